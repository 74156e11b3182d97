/* Instruction scheduling within straight code. A shader is mostly long chains, such as a normalisation or a power, in
 * which each instruction waits for the last. A CPU looks too few instructions ahead to find the next chain, so this
 * interleaves them: it plays a simple CPU, and fills each wait with the earliest node that is ready. */
#include "core/shader/lowering.h"

/* Time counts instructions, of which two start in a cycle. */
enum { INSTRUCTIONS_IN_A_CYCLE = 2 };
/* How many nodes ahead it looks, and how many registers their results may take before their turn. */
enum { WINDOW = 96, EARLY_REGISTERS = 16 };

typedef struct {
    Lowering *l;
    IrValue first, oldest, end; /* all before `oldest` are done */
    uint32_t now;
    int early; /* how many values after `oldest` are alive */
} Scheduler;

/* In cycles. */
static uint32_t latency_of(const Node *node)
{
    switch (node->kind) {
    case IR_DIVIDE:
    case IR_SQRT:
        return 24;
    case IR_FLOOR:
    case IR_CEIL:
    case IR_TRUNCATE:
    case IR_ROUND:
    case IR_INT_MULTIPLY:
        return 8;
    case IR_INT_ADD:
    case IR_INT_SUBTRACT:
    case IR_LOGICAL_LEFT:
    case IR_LOGICAL_RIGHT:
    case IR_ARITHMETIC_RIGHT:
    case IR_AND:
    case IR_AND_NOT:
    case IR_OR:
    case IR_XOR:
    case IR_SELECT:
        return 1;
    default:
        return node->kind < OPERATION_KINDS ? 4 : 16;
    }
}

/* When its operands are ready, which is never while one is still to do. */
static uint32_t earliest_start(const Scheduler *s, IrValue value)
{
    const Node *node = &s->l->nodes[value];
    uint32_t start = s->now;
    for (int k = 0; k < node->count; k++) {
        uint32_t ready = node->operand[k] < s->first ? 0 : s->l->of[node->operand[k]].ready;
        start = ready > start ? ready : start;
    }
    return start;
}

static bool is_early(const Scheduler *s, IrValue value)
{
    return value > s->oldest && s->l->of[value].readers > 0;
}

static bool frees_a_register(const Scheduler *s, IrValue value)
{
    const Node *node = &s->l->nodes[value];
    for (int k = 0; k < node->count; k++) {
        IrValue operand = node->operand[k];
        if (is_early(s, operand) && s->l->of[operand].readers <= 1U + (operand == node->operand[k ^ 1]))
            return true;
    }
    return false;
}

/* A value that is computed straight into a phi must wait for whatever reads the old one. */
static IrValue choose(const Scheduler *s)
{
    const Lowering *l = s->l;
    IrValue best = s->oldest;
    uint32_t soonest = earliest_start(s, best);
    bool has_room = (s->early + 1) * l->vectors <= EARLY_REGISTERS;
    for (IrValue i = best + 1; soonest > s->now && i < s->end && i < s->oldest + WINDOW; i++) {
        if (l->of[i].ready != NOT_YET || l->allocator->of[i].coalesced)
            continue;
        uint32_t start = earliest_start(s, i);
        if (start < soonest && (has_room || frees_a_register(s, i))) {
            best = i;
            soonest = start;
        }
    }
    return best;
}

static void issue(Scheduler *s, IrValue value)
{
    Lowered *of = s->l->of;
    const Node *node = &s->l->nodes[value];
    uint32_t start = earliest_start(s, value);
    of[value].ready = start + latency_of(node) * INSTRUCTIONS_IN_A_CYCLE;
    s->now = start + (node->rate == RATE_ROW ? s->l->vectors : 1);
    s->early += is_early(s, value);
    for (int k = 0; k < node->count; k++) {
        IrValue operand = node->operand[k];
        if (operand >= s->first && is_to_lower(s->l, operand))
            s->early -= --of[operand].readers == 0 && operand > s->oldest;
    }
    lower_node(s->l, value);
}

void lower_straight_code(Lowering *l, IrValue first, IrValue end)
{
    Scheduler s = {l, first, first, .end = end};
    for (IrValue i = first; i < end; i++) {
        const Node *node = &l->nodes[i];
        l->of[i].ready = is_to_lower(l, i) ? NOT_YET : 0;
        for (int k = 0; k < node->count && l->of[i].ready; k++)
            l->of[node->operand[k]].readers += node->operand[k] >= first && is_to_lower(l, node->operand[k]);
    }
    while (s.oldest < end) {
        if (l->of[s.oldest].ready == NOT_YET) {
            issue(&s, choose(&s));
        } else if (++s.oldest < end) {
            s.early -= l->of[s.oldest].ready != NOT_YET && l->of[s.oldest].readers > 0;
        }
    }
}
