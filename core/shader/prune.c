/* Finds out which nodes are scalars, which are needed, and what they cost. */
#include "core/shader/graph.h"

#include <stdlib.h>

enum { MAX_RATE_PASSES = 12 };
enum { LOOKUP_COST = 50, CALL_COST = 16, GATHER_COST = 8, LOOP_WEIGHT = 8, MEMORY_WEIGHT = 3, MIN_COST_TO_SKIP = 8 };

static bool follows_its_operands(const Node *node)
{
    if (node->stays_row || node_zips(node))
        return false;
    return node->kind < OPERATION_KINDS || node->kind == NODE_WORD || node->kind == NODE_SAMPLER_WORD ||
           node->kind == NODE_STORAGE_SIZE || node->kind == NODE_STORAGE_WORD || node->kind == NODE_UNIFORM_AT ||
           node->kind == NODE_BUFFER_WORD || node->kind == NODE_PHI || node->kind == NODE_ASSIGN ||
           node->kind == NODE_ARGUMENTS || node->kind == NODE_RESULT || node_is_call(node, CALL_IGNORES_LANE);
}

/* Returns whether an assignment raised the rate of a phi, which earlier nodes may have read. */
static bool raise_rates(Nodes *nodes)
{
    bool raised = false;
    for (Node *node = nodes->at; node < nodes->at + nodes->count; node++) {
        if (!follows_its_operands(node))
            continue;
        for (int i = 0; i < node->count; i++)
            node->rate = max_int(node->rate, nodes->at[node->operand[i]].rate);
        Node *phi = &nodes->at[node->operand[0]];
        if (node->kind == NODE_ASSIGN && phi->rate < node->rate) {
            phi->rate = node->rate;
            raised = true;
        }
    }
    return raised;
}

/* Assumes the best and corrects it. A chain of phis could take a pass each, so in the end all become rows. */
void find_scalars(Nodes *nodes)
{
    for (Node *node = nodes->at; node < nodes->at + nodes->count; node++)
        if (follows_its_operands(node) && node->rate == RATE_ROW)
            node->rate = RATE_SCALAR;
    for (int pass = 0; raise_rates(nodes); pass++) {
        for (uint32_t i = 0; pass == MAX_RATE_PASSES && i < nodes->count; i++)
            if (nodes->at[i].kind == NODE_PHI)
                nodes->at[i].rate = RATE_ROW;
    }
}

static uint32_t cost_of(const Node *node)
{
    if (node->rate != RATE_ROW)
        return 0;
    switch (node->kind) {
    case NODE_LOOKUP:
    case NODE_EMIT_VERTEX:
    case NODE_END_PRIMITIVE:
        return LOOKUP_COST;
    case NODE_CALL:
        return CALL_COST;
    case NODE_UNIFORM_AT:
    case NODE_ARRAY_LOAD:
    case NODE_ARRAY_STORE:
    case NODE_BUFFER_WORD:
    case NODE_TEXELS:
    case NODE_STORAGE_WORD:
    case NODE_REPEAT:
    case NODE_CUT:
        return GATHER_COST;
    case NODE_UNIFORM_QUAD:
        return GATHER_COST / 2;
    case NODE_ASSIGN:
    case NODE_OUTPUT:
    case NODE_DISCARD:
        return 1;
    default:
        return node->kind < OPERATION_KINDS ? operation_info[node->kind].cost : 0;
    }
}

uint64_t estimate_cost(const Nodes *nodes)
{
    uint64_t cost = 0;
    int loops = 0;
    for (const Node *node = nodes->at; node < nodes->at + nodes->count; node++) {
        loops += (node->kind == NODE_LOOP) - (node->kind == NODE_REPEAT);
        cost += cost_of(node) * (loops ? LOOP_WEIGHT : 1);
    }
    return cost;
}

typedef struct {
    bool is_needed;
    bool has_lookup;    /* of a loop, which then keeps its phis in memory */
    IrValue writer;     /* of a phi, array or loop: its last writer; of a writer: the one before */
    IrValue loop;       /* the innermost LOOP around it */
    IrValue next_to_do; /* links the nodes whose own needs are not marked yet */
    IrValue moved_to;
    uint32_t cost_at_test; /* of an OPEN, for keep_narrowing_that_pays() */
} Need;

static void link_needs(const Nodes *nodes, Need *needs)
{
    IrValue loop = 0;
    for (IrValue i = 0; i < nodes->count; i++) {
        const Node *node = &nodes->at[i];
        needs[i].loop = node->rate > RATE_UNIFORM && !node_is_leaf(node) ? loop : 0;
        if (node->kind == NODE_LOOP)
            loop = i;
        needs[loop].has_lookup |= loop && node->kind == NODE_LOOKUP;
        if (node->kind == NODE_REPEAT)
            loop = needs[node->data].loop;
        if (node->kind == NODE_ASSIGN || node->kind == NODE_ARRAY_STORE || node->kind == NODE_CUT) {
            IrValue written = node->kind == NODE_CUT ? node->data : node->operand[0];
            needs[i].writer = needs[written].writer;
            needs[written].writer = i;
        }
    }
}

static void push_need(Need *needs, IrValue *to_do, IrValue value)
{
    if (needs[value].is_needed)
        return;
    needs[value].is_needed = true;
    needs[value].next_to_do = *to_do;
    *to_do = value;
}

/* Node 0 is needed from the start, so it can stand for "none". */
static void mark_needed(const Nodes *nodes, Need *needs, IrValue root)
{
    IrValue to_do = 0;
    push_need(needs, &to_do, root);
    while (to_do) {
        const Node *node = &nodes->at[to_do];
        const Need *need = &needs[to_do];
        to_do = need->next_to_do;
        for (int i = 0; i < node->count; i++)
            push_need(needs, &to_do, node->operand[i]);
        push_need(needs, &to_do, need->writer);
        push_need(needs, &to_do, need->loop);
        if (node->kind == NODE_LOOP)
            push_need(needs, &to_do, node->extent);
    }
}

/* Walks backward, and knows what a NARROW would skip up to its CLOSE, or up to the next test of a mask. */
static void keep_narrowing_that_pays(const Nodes *nodes, Need *needs)
{
    uint32_t cost = 0;
    for (IrValue i = nodes->count; i-- > 0;) {
        const Node *node = &nodes->at[i];
        if (node->kind == NODE_CLOSE)
            needs[node->data].cost_at_test = cost;
        if (needs[i].is_needed)
            cost += cost_of(node) * (node->kind == NODE_ASSIGN && needs[needs[i].loop].has_lookup ? MEMORY_WEIGHT : 1);
        if (node->kind == NODE_REPEAT)
            needs[nodes->at[node->data].data].cost_at_test = cost;
        if (node->kind != NODE_NARROW || node->operand[0] == IR_TRUE)
            continue;
        bool tests_row = nodes->at[node->operand[0]].rate == RATE_ROW;
        if (cost - needs[node->data].cost_at_test >= (tests_row ? MIN_COST_TO_SKIP : 1)) {
            mark_needed(nodes, needs, i);
            needs[node->data].cost_at_test = cost;
        }
    }
}

/* The standard constants keep their numbers, and the results of a lookup or a call their distance from it. */
static void close_up(Nodes *nodes, Need *needs)
{
    uint32_t count = 0;
    for (IrValue i = 0; i < nodes->count; i++) {
        Node node = nodes->at[i];
        if (!needs[i].is_needed && i > IR_ONE) {
            if ((node.kind == NODE_CHANNEL || node.kind == NODE_RESULT) && needs[node.operand[0]].is_needed)
                nodes->at[count++] = (Node){node.kind, .operand = {needs[node.operand[0]].moved_to}};
            continue;
        }
        for (int k = 0; k < node.count; k++)
            node.operand[k] = needs[node.operand[k]].moved_to;
        if (node_has_partner(&node))
            node.data = needs[node.data].moved_to;
        if (node.kind == NODE_REPEAT)
            nodes->at[node.data].extent = count;
        needs[i].moved_to = count;
        nodes->at[count++] = node;
    }
    nodes->count = count;
}

void prune(Nodes *nodes, bool keeps_narrowing)
{
    Need *needs = calloc(nodes->count, sizeof *needs);
    if (!needs) {
        nodes_fail(nodes, IR_OUT_OF_MEMORY);
        return;
    }
    needs[0].is_needed = true;
    link_needs(nodes, needs);
    for (IrValue i = 0; i < nodes->count; i++)
        if ((nodes->at[i].kind >= NODE_OUTPUT && nodes->at[i].kind <= NODE_END_PRIMITIVE) ||
            node_is_call(&nodes->at[i], CALL_EFFECT))
            mark_needed(nodes, needs, i);
    if (keeps_narrowing)
        keep_narrowing_that_pays(nodes, needs);

    for (IrValue i = 0; i < nodes->count; i++) {
        const Node *node = &nodes->at[i];
        if ((node->kind == NODE_NARROW || node->kind == NODE_LOOP) && needs[i].is_needed)
            needs[node->data].is_needed = true;
        if (node->kind == NODE_CLOSE)
            needs[i].is_needed = needs[node->data].is_needed;
    }
    close_up(nodes, needs);
    free(needs);
}
