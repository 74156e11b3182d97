/* What a snapshot can promise about a fragment shader before any fragment runs. Each promise is a uniform boolean in
 * the graph, so the prologue computes it. */
#include "core/shader/routine.h"

#include <stdlib.h>

#define UNKNOWN UINT32_MAX

enum { MAX_SUBSTITUTION_DEPTH = 4, MAX_BOUND_DEPTH = 64 };

static bool is_uniform(const Graph *graph, IrValue value)
{
    return graph_node(graph, value)->rate <= RATE_UNIFORM;
}

/* The value as a uniform, supposing that the textures whose alpha it reads have none, or else UNKNOWN.
 * `holds` gains the supposition. */
static IrValue suppose_opaque(Graph *graph, IrValue value, int depth, IrValue *holds)
{
    Node node = *graph_node(graph, value);
    if (is_uniform(graph, value))
        return value;
    if (node.kind == NODE_CHANNEL && node.data == 3) {
        IrLookup lookup = nodes_read_lookup(&graph->nodes, graph_node(graph, node.operand[0]));
        if (lookup.operation > LOOKUP_GRADIENTS || !is_uniform(graph, lookup.sampler))
            return UNKNOWN;
        IrValue is_opaque = graph_share(graph, (Node){NODE_IS_OPAQUE, 1, .operand = {lookup.sampler}});
        *holds = graph_binary(graph, IR_AND, *holds, is_opaque);
        return IR_ONE;
    }
    if (node.kind >= OPERATION_KINDS || node.kind == IR_COPY || node_zips(&node) || depth == MAX_SUBSTITUTION_DEPTH)
        return UNKNOWN;
    for (int i = 0; i < node.count; i++)
        if ((node.operand[i] = suppose_opaque(graph, node.operand[i], depth + 1, holds)) == UNKNOWN)
            return UNKNOWN;
    return graph_share(graph, node);
}

/* A uniform that is true only if the boolean is `wanted` in every lane. */
static IrValue is_surely(Graph *graph, IrValue boolean, bool wanted)
{
    IrValue holds = IR_TRUE, supposed = suppose_opaque(graph, boolean, 0, &holds);
    return supposed == UNKNOWN ? IR_FALSE : graph_binary(graph, wanted ? IR_AND : IR_AND_NOT, holds, supposed);
}

/* A uniform that is true if any lane of the mask may be set. `known` remembers the answers, each plus 1. */
static IrValue may_be_set(Graph *graph, IrValue mask, int depth, IrValue *known)
{
    Node node = *graph_node(graph, mask);
    if (is_uniform(graph, mask) || depth == MAX_BOUND_DEPTH)
        return is_uniform(graph, mask) ? mask : IR_TRUE;
    if (known[mask])
        return known[mask] - 1;

    IrValue result;
    if (node.kind == IR_AND || node.kind == IR_OR) {
        result = may_be_set(graph, node.operand[0], depth + 1, known);
        result = graph_binary(graph, node.kind, result, may_be_set(graph, node.operand[1], depth + 1, known));
    } else if (node.kind == IR_AND_NOT) {
        result = may_be_set(graph, node.operand[0], depth + 1, known);
        result = graph_binary(graph, IR_AND_NOT, result, is_surely(graph, node.operand[1], true));
    } else if (node.kind == NODE_PHI && node.data == PHI_LOOP_MASK) {
        result = may_be_set(graph, node.operand[0], depth + 1, known);
    } else {
        result = graph_unary(graph, IR_NOT, is_surely(graph, mask, false));
    }
    known[mask] = result + 1;
    return result;
}

IrValue find_may_discard(Graph *graph)
{
    uint32_t count = graph->nodes.count;
    IrValue *known = calloc(count, sizeof *known), result = IR_FALSE;
    if (!known)
        nodes_fail(&graph->nodes, IR_OUT_OF_MEMORY);
    for (IrValue i = 0; known && i < count; i++)
        if (graph_node(graph, i)->kind == NODE_DISCARD)
            result = graph_binary(graph, IR_OR, result, may_be_set(graph, graph_node(graph, i)->operand[0], 0, known));
    free(known);
    return result;
}

IrValue find_is_one(Graph *graph, IrValue value)
{
    return is_surely(graph, graph_binary(graph, IR_EQUAL, value, IR_ONE), true);
}
