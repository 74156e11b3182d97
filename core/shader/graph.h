/* A shader in SSA form, and the passes that make and refine it. Private to this folder.
 *
 * Branches are gone: every lane computes every node, and masks, which are ordinary values, pick the results. What is
 * left of control flow is small:
 *
 *   - A phi is a value that is assigned again, under a mask. It carries a variable round a loop, or
 *     collects it from lanes that leave a block at different times.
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
    bool is_variant; /* then no rewriting may change a bit of a result, not even the sign of a zero */
    bool has_effects, allows_quotients;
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
/* The same for a NODE_LOOKUP, with its channels. */
IrValue graph_share_lookup(Graph *graph, Node node);
/* calls.c: copies a NODE_CALL of another list, whose values `value_of` translates. The mask is for an effect. */
typedef IrValue ValueMap(void *owner, IrValue source);
void graph_call(Graph *graph, const Nodes *source, const Node *call, ValueMap *value_of, void *owner, IrValue mask,
                IrValue result[IR_CALL_RESULTS]);
/* Begins a scope, and returns its OPEN. What is made after a NARROW or a LOOP is not shared once the scope is closed.
 */
IrValue graph_open(Graph *graph);
void graph_narrow(Graph *graph, IrValue open, IrValue mask);
void graph_close(Graph *graph, IrValue open);

static inline const Node *graph_node(const Graph *graph, IrValue value)
{
    return &graph->nodes.at[value];
}

static inline bool graph_writes_vector(const Graph *graph, int first)
{
    return graph->writes[first] || graph->writes[first + 1] || graph->writes[first + 2] || graph->writes[first + 3];
}

/* The missing components of a vector are 0, 0, 0, 1. */
static inline IrValue graph_output(const Graph *graph, int output)
{
    return graph->writes[output] ? graph->output[output] : output % 4 == 3 ? IR_ONE : IR_ZERO;
}

/* ---- simplify.c: the same, after algebra. Only the sign of a zero may come out differently, and what
 * ir_allow_quotients() allows. ---- */

IrValue graph_operation(Graph *graph, int operation, IrValue a, IrValue b, IrValue c);

static inline IrValue graph_unary(Graph *graph, int operation, IrValue a)
{
    return graph_operation(graph, operation, a, IR_ZERO, IR_ZERO);
}

static inline IrValue graph_binary(Graph *graph, int operation, IrValue a, IrValue b)
{
    return graph_operation(graph, operation, a, b, IR_ZERO);
}

static inline IrValue graph_select(Graph *graph, IrValue condition, IrValue yes, IrValue no)
{
    return graph_operation(graph, IR_SELECT, condition, yes, no);
}

/* expand.c: the operation as primitives. */
IrValue expand_operation(Graph *m, int kind, IrValue a, IrValue b, IrValue c);

/* ---- The passes, in order. ---- */

/* Fills an empty graph from what a builder recorded. */
void flatten(Graph *graph, const IrBuilder *builder);
/* Lowers to RATE_SCALAR whatever is the same in all lanes. */
void find_scalars(Nodes *nodes);
/* Removes what no output or effect needs, and each NARROW that would not pay. It renumbers the nodes. */
void prune(Nodes *nodes, bool keeps_narrowing);
/* Roughly the cycles that a vector takes. */
uint64_t estimate_cost(const Nodes *nodes);
