/* A shader in SSA form, and the passes that make and refine it. Private to this folder.
 *
 * Branches are gone: every lane computes every node, and masks, which are ordinary values, pick the results. What is
 * left of control flow is small:
 *
 *   - A cell is a value with several definitions, the "phi" of other compilers. It carries a variable round a loop,
 *     or collects it from lanes that leave a block at different times.
 *   - The nodes between LOOP and REPEAT run again while any lane of REPEAT's mask is set.
 *   - NARROW says that, until its CLOSE, only the lanes of its mask matter. The executor skips groups that have none.
 *     Dropping a NARROW never changes a result. */
#pragma once

#include "core/shader/node.h"

typedef struct {
    Nodes nodes;
    uint32_t scope;
    IrValue *recent; /* a hash table of nodes to share; any entry may be out of date */
    uint32_t recent_mask;
    IrValue output[IR_OUTPUT_COUNT];
    bool writes[IR_OUTPUT_COUNT];
} Graph;

/* ---- graph.c: adding nodes. Failure shows in nodes.status, and values are harmless after it. ---- */

bool graph_init(Graph *graph, uint32_t expected_nodes);
void graph_destroy(Graph *graph);
/* Adds the node as it is. */
IrValue graph_add(Graph *graph, Node node);
/* For a node that depends only on its fields: folds it, or finds its like, or adds it. */
IrValue graph_share(Graph *graph, Node node);
IrValue graph_constant(Graph *graph, uint32_t bits);

static inline const Node *graph_node(const Graph *graph, IrValue value)
{
    return &graph->nodes.at[value];
}

/* ---- simplify.c: the same, after algebra. Only the sign of a zero may come out differently. ---- */

IrValue graph_operation(Graph *graph, IrOperation operation, IrValue a, IrValue b, IrValue c);
bool operation_commutes(int kind);

static inline IrValue graph_binary(Graph *graph, IrOperation operation, IrValue a, IrValue b)
{
    return graph_operation(graph, operation, a, b, IR_ZERO);
}

static inline IrValue graph_select(Graph *graph, IrValue condition, IrValue yes, IrValue no)
{
    return graph_operation(graph, IR_SELECT, condition, yes, no);
}

/* ---- The passes, in order. ---- */

/* Fills an empty graph from what a builder recorded. */
void flatten(Graph *graph, const IrBuilder *builder);
/* Lowers to RATE_SCALAR whatever is the same in all lanes. */
void find_scalars(Nodes *nodes);
/* Turns what no output or discard needs into NODE_NONE, and likewise each NARROW that would not pay. */
void prune(Nodes *nodes, bool keeps_narrowing);
/* Roughly the cycles that a vector takes. */
uint64_t estimate_cost(const Nodes *nodes);
/* Merges operations into those of FUSED_FORMULAS. */
void fuse(Nodes *nodes);
