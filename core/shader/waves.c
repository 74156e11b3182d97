/* Instruction scheduling around lookups, and calls, which count as lookups here. Each lookup ends a region, and
 * whatever is alive across it goes through a row. So in straight code, lookups that do not depend on each other are
 * gathered into a *wave*, and all other work is put off until the wave that needs it, or until after the last. A blur
 * then sums its taps in registers. */
#include "core/shader/variant.h"

#include <stdlib.h>

/* More results than this would not stay in the first-level cache. */
enum { MAX_LOOKUPS_IN_WAVE = 9 };

typedef struct {
    uint32_t wave; /* the first that it can come before, and then the one that it does */
    uint32_t latest;
    uint32_t phase_start; /* not of this node: the n-th entry is of phase n */
} Timing;

/* Whether the node depends on nothing but its operands, as long as no effect comes between. */
static bool may_move(const Node *nodes, const Node *node)
{
    if (node->kind == NODE_CALL || node->kind == NODE_RESULT)
        return !node_is_call(node->kind == NODE_CALL ? node : &nodes[node->operand[0]], CALL_EFFECT);
    return node_is_pure(node) || node->kind == NODE_STORAGE_WORD ||
           (node->kind >= NODE_ARGUMENTS && node->kind <= NODE_CHANNEL);
}

static bool is_lookup(const Node *node)
{
    return node->kind == NODE_LOOKUP || node->kind == NODE_CALL;
}

static bool is_channel(const Node *node)
{
    return node->kind == NODE_CHANNEL || node->kind == NODE_RESULT;
}

/* Returns how many waves there are. */
static uint32_t assign_lookups(const Node *nodes, Timing *timing, IrValue first, IrValue end)
{
    uint32_t open_wave = 0, in_open_wave = 0, waves = 0;
    for (IrValue i = first; i < end; i++) {
        uint32_t wave = 0;
        for (int k = 0; k < nodes[i].count; k++) {
            IrValue operand = nodes[i].operand[k];
            uint32_t ready = operand < first ? 0 : timing[operand].wave + is_channel(&nodes[operand]);
            wave = ready > wave ? ready : wave;
        }
        if (is_lookup(&nodes[i])) {
            wave = wave > open_wave ? wave : open_wave;
            waves = wave >= waves ? wave + 1 : waves;
            if (wave == open_wave && ++in_open_wave == MAX_LOOKUPS_IN_WAVE) {
                open_wave++;
                in_open_wave = 0;
            }
        }
        timing[i] = (Timing){is_channel(&nodes[i]) ? timing[i - 1].wave : wave, .latest = UINT32_MAX};
    }
    return waves;
}

static bool is_part_of_lookup(const Node *node)
{
    return is_lookup(node) || is_channel(node);
}

static void put_off_the_rest(const Node *nodes, Timing *timing, IrValue first, IrValue end, uint32_t waves)
{
    for (IrValue i = end; i-- > first;) {
        if (!is_part_of_lookup(&nodes[i]))
            timing[i].wave = timing[i].latest < waves ? timing[i].latest : waves;
        for (int k = 0; k < nodes[i].count; k++) {
            Timing *operand = &timing[nodes[i].operand[k]];
            operand->latest = timing[i].wave < operand->latest ? timing[i].wave : operand->latest;
        }
    }
}

/* The work before a wave, and the wave, are a phase each. */
static uint32_t phase_of(const Node *nodes, const Timing *timing, IrValue i)
{
    return 2 * timing[i].wave + is_part_of_lookup(&nodes[i]);
}

/* A counting sort, which keeps the order within a phase. A lookup is five nodes, so there are entries enough. */
static void order_by_phase(const Node *nodes, Timing *timing, IrValue first, IrValue end, uint32_t waves,
                           IrValue *places)
{
    Timing *phases = &timing[first];
    for (IrValue i = first; i < end; i++)
        phases[phase_of(nodes, timing, i)].phase_start++;
    for (uint32_t phase = 0, start = first; phase <= 2 * waves; phase++) {
        uint32_t count = phases[phase].phase_start;
        phases[phase].phase_start = start;
        start += count;
    }
    for (IrValue i = first; i < end; i++)
        places[i] = phases[phase_of(nodes, timing, i)].phase_start++;
}

static void find_places(const Nodes *nodes, Timing *timing, IrValue *places)
{
    for (IrValue first = 0, end = 0; first < nodes->count; first = end) {
        while (first > IR_ONE && end < nodes->count && may_move(nodes->at, &nodes->at[end]))
            end++;
        if (end == first) {
            places[end++] = first;
            continue;
        }
        uint32_t waves = assign_lookups(nodes->at, timing, first, end);
        put_off_the_rest(nodes->at, timing, first, end, waves);
        order_by_phase(nodes->at, timing, first, end, waves, places);
    }
}

void gather_lookups(Nodes *nodes)
{
    Timing *timing = calloc(nodes->count, sizeof *timing);
    IrValue *places = malloc(nodes->count * sizeof *places);
    if (!timing || !places) {
        nodes_fail(nodes, IR_OUT_OF_MEMORY);
    } else if (nodes->status == IR_OK) {
        find_places(nodes, timing, places);
        nodes_move(nodes, places);
    }
    free(timing);
    free(places);
}
