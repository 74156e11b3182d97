/* A region is a run of nodes that the generator takes, with whole scopes only. Values pass between regions in the
 * executor's rows. */
#include "core/shader/regions.h"

#include <stdlib.h>

enum { MAX_CLEARED_ROWS = 32 };
/* Fewer scalars than this do not repay a function of their own. */
enum { MIN_TO_RUN_ONCE = 12 };
/* A spill costs no arithmetic, so four vectors are quickest while their code fits the instruction cache: that is, up to
 * so many instructions a vector. Longer routines get four only where few values are alive. */
enum { MAX_SHORT_ROUTINE = 600, MAX_PRESSURE = 16 };

static bool is_step_only(const Nodes *nodes, const Node *node)
{
    switch (node->kind) {
    case NODE_LOOKUP:
    case NODE_CHANNEL:
    case NODE_CALL:
    case NODE_RESULT:
    case NODE_BARRIER:
    case NODE_EMIT_VERTEX:
    case NODE_END_PRIMITIVE:
        return true;
    case NODE_ARRAY:
        return node->extent > MAX_CLEARED_ROWS;
    case NODE_ARRAY_STORE:
        return nodes->at[node->operand[1]].rate == RATE_ROW;
    default:
        return false;
    }
}

/* The executor keeps a scope that has any step inside it. If that is a loop, it keeps the phis too: a scalar one must
 * be stepped once for the batch, and not once for each strip. */
static void find_steps(Regions *regions)
{
    const Nodes *nodes = regions->allocator->nodes;
    Lowered *of = regions->of;
    IrValue last_step = 0;
    for (IrValue i = 0; i < nodes->count; i++) {
        const Node *node = &nodes->at[i];
        of[i].needs_executor = is_step_only(nodes, node);
        last_step = of[i].needs_executor ? i : last_step;
        if (node->kind == NODE_CLOSE)
            of[node->data].needs_executor = last_step > node->data;
    }
    for (IrValue i = 0, open = 0; i < nodes->count; i++) {
        const Node *node = &nodes->at[i];
        open = node->kind == NODE_OPEN ? i : open;
        if (node->kind == NODE_PHI && node->data != PHI_EXIT)
            of[i].needs_executor = of[open].needs_executor;
        else if (node->kind == NODE_ASSIGN)
            of[i].needs_executor = of[node->operand[0]].needs_executor && nodes->at[node->operand[0]].rate != RATE_ROW;
        else if (node_has_partner(node) && node->kind != NODE_CUT)
            of[i].needs_executor = of[node->data].needs_executor;
    }
}

static bool is_long(const Nodes *nodes)
{
    enum { QUAD_LOAD_INSTRUCTIONS = 10 };
    uint32_t instructions = 0;
    for (const Node *node = nodes->at; node < nodes->at + nodes->count; node++)
        if (node->rate == RATE_ROW && node_is_pure(node) && !node_is_leaf(node))
            instructions += node->kind == NODE_UNIFORM_QUAD || node->kind == NODE_TEXELS ? QUAD_LOAD_INSTRUCTIONS : 1;
    return instructions > MAX_SHORT_ROUTINE;
}

Regions *regions_create(Allocator *allocator, const Generation *generation)
{
    Regions *regions = malloc(sizeof *regions);
    if (!regions)
        return NULL;
    *regions = (Regions){allocator, generation, jit_create(generation->target),
                         .of = calloc(allocator->nodes->count, sizeof(Lowered)), .is_long = is_long(allocator->nodes)};
    if (!regions->jit || !regions->of) {
        regions_destroy(regions);
        return NULL;
    }
    find_steps(regions);
    return regions;
}

void regions_destroy(Regions *regions)
{
    if (!regions)
        return;
    jit_destroy(regions->jit);
    free(regions->of);
    free(regions);
}

bool regions_install(const Regions *regions, JitCode *installed)
{
    if (regions->functions)
        *installed = jit_install(jit_code(regions->jit), regions->generation->name);
    return !regions->functions || installed->bytes;
}

IrValue region_end(const Regions *regions, IrValue first)
{
    while (first < regions->allocator->nodes->count && !regions->of[first].needs_executor)
        first++;
    return first;
}

static bool needs_code(const Allocator *allocator, IrValue value)
{
    const Node *node = &allocator->nodes->at[value];
    if (node->kind == NODE_OUTPUT)
        return allocator->of[node->operand[0]].location != output_location((int)node->data);
    if (node->kind == NODE_ASSIGN)
        return allocator->of[node->operand[1]].coalesced != node->operand[0];
    return !node_is_leaf(node) && node->kind != NODE_ARGUMENTS;
}

/* The most rows that are alive at once, of those that the region makes and uses up. */
static int register_pressure(const Allocator *allocator, IrValue first, IrValue end)
{
    int alive = 0, most = 0;
    for (IrValue i = first; i < end; i++) {
        const Node *node = &allocator->nodes->at[i];
        const Allocation *allocation = &allocator->of[i];
        for (IrValue dying = allocation->dying; dying; dying = allocator->of[dying].also_dying)
            alive -= dying >= first && !node_is_leaf(&allocator->nodes->at[dying]);
        alive += node->rate == RATE_ROW && !node_is_leaf(node) && !allocation->coalesced && allocation->last_use &&
                 allocation->last_use < end;
        most = max_int(most, alive);
    }
    return most;
}

/* More vectors hide more latency, until they outgrow the batches. */
static int choose_vectors(const Regions *regions, IrValue first, IrValue end)
{
    const Generation *generation = regions->generation;
    int lanes = jit_lanes(generation->target), vectors = JIT_MAX_VECTORS;
    int most_lanes = generation->usual_lanes > 3 * GROUP_LANES ? 2 * GROUP_LANES
                                                               : min_int(GROUP_LANES, generation->usual_lanes * 3 / 2);
    if (regions->is_long && register_pressure(regions->allocator, first, end) > MAX_PRESSURE)
        vectors /= 2;
    while (vectors * lanes > max_int(most_lanes, max_int(lanes, VECTOR_LANES)))
        vectors /= 2;
    return vectors;
}

/* Marks the scalars that depend on nothing else in the region, and are outside its scopes. Returns how many. */
static uint32_t find_scalars_to_run_once(Regions *regions, IrValue first, IrValue end)
{
    const Node *nodes = regions->allocator->nodes->at;
    Lowered *of = regions->of;
    uint32_t count = 0;
    for (IrValue i = first, depth = 0; i < end; i++) {
        const Node *node = &nodes[i];
        depth += (node->kind == NODE_OPEN) - (node->kind == NODE_CLOSE);
        of[i].runs_once = !depth && node->rate != RATE_ROW && node_is_pure(node) && !node_is_leaf(node);
        for (int k = 0; k < node->count; k++) {
            IrValue operand = node->operand[k];
            of[i].runs_once &= operand < first || of[operand].runs_once || node_is_leaf(&nodes[operand]);
        }
        count += of[i].runs_once;
    }
    return count;
}

/* Returns how many nodes it has taken from the strips. */
static uint32_t generate_once(Regions *regions, IrValue first, IrValue end, uint32_t work, GeneratedStep *step)
{
    Allocator *allocator = regions->allocator;
    Lowered *of = regions->of;
    uint32_t count = find_scalars_to_run_once(regions, first, end);
    if (count == 0 || (count < work && count < MIN_TO_RUN_ONCE)) {
        for (IrValue i = first; i < end; i++)
            of[i].runs_once = false;
        return 0;
    }
    for (IrValue i = first; i < end; i++) {
        const Node *node = &allocator->nodes->at[i];
        for (int k = 0; k < node->count && !of[i].runs_once; k++)
            if (of[node->operand[k]].runs_once)
                allocate_value(allocator, node->operand[k]);
    }
    jit_begin_function(regions->jit, 1);
    lower_region(regions, first, end, 0);
    step->once = jit_end_function(regions->jit);
    return count;
}

static void generate_strip(Regions *regions, IrValue first, IrValue end, GeneratedStep *step)
{
    Routine *routine = regions->allocator->routine;
    int vectors = choose_vectors(regions, first, end), lanes = vectors * jit_lanes(regions->generation->target);
    jit_begin_function(regions->jit, vectors);
    lower_region(regions, first, end, vectors);
    step->entry = jit_end_function(regions->jit);
    for (int lane = 0; lane < TS_BATCH; lane += lanes)
        step->starts |= 1U << lane / VECTOR_LANES;
    routine->widest_strip = max_int(routine->widest_strip, lanes);
}

bool region_generate(Regions *regions, IrValue first, IrValue end, GeneratedStep *step)
{
    Allocator *allocator = regions->allocator;
    uint32_t work = 0;
    for (IrValue i = first; i < end; i++) {
        const Node *node = &allocator->nodes->at[i];
        work += needs_code(allocator, i);
        step->discards |= node->kind == NODE_DISCARD;
        if (node_is_leaf(node) || allocator->of[i].coalesced)
            allocate_value(allocator, i);
    }
    if (generate_once(regions, first, end, work, step) < work)
        generate_strip(regions, first, end, step);
    /* Only now, because the code may read a row at any time before its end. */
    for (IrValue i = first; i < end; i++)
        allocator_retire(allocator, i);
    return work > 0;
}
