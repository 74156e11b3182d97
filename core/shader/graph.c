#include "core/shader/graph.h"

#include <stdlib.h>

enum { MIN_TABLE_SIZE = 4096, MAX_PROBES = 8 };

bool graph_init(Graph *graph, uint32_t expected_nodes)
{
    uint32_t size = MIN_TABLE_SIZE;
    while (size < 2 * expected_nodes)
        size *= 2;
    *graph = (Graph){.recent = calloc(size, sizeof(IrValue)), .recent_mask = size - 1};
    nodes_init(&graph->nodes);
    if (!graph->recent)
        nodes_fail(&graph->nodes, IR_OUT_OF_MEMORY);
    return graph->nodes.status == IR_OK;
}

void graph_destroy(Graph *graph)
{
    free(graph->nodes.at);
    free(graph->recent);
}

/* Until find_scalars(), whatever is not uniform counts as a row. */
static Rate first_rate(const Graph *graph, const Node *node)
{
    if (node->kind == NODE_CONSTANT)
        return RATE_CONSTANT;
    bool reads_snapshot = node->kind == NODE_UNIFORM || node->kind == NODE_UNIFORM_AT ||
                          node->kind == NODE_BUFFER_WORD || node->kind == NODE_SIZE || node->kind == NODE_IS_OPAQUE;
    /* A list and a result only pass rates on. */
    reads_snapshot |= node->kind == NODE_ARGUMENTS || node->kind == NODE_RESULT || node_is_call(node, CALL_OF_SNAPSHOT);
    /* A variant comes after the snapshots that use it, so it has no prologue. */
    if (graph->is_variant || node->kind == IR_COPY || node_zips(node) ||
        (node->kind >= OPERATION_KINDS && !reads_snapshot))
        return RATE_ROW;
    int rate = RATE_UNIFORM;
    for (int i = 0; i < node->count; i++)
        rate = max_int(rate, graph_node(graph, node->operand[i])->rate);
    return rate;
}

static bool is_out_of_scope(const Graph *graph, IrValue value)
{
    uint32_t scope = graph_node(graph, value)->scope;
    return scope && graph_node(graph, scope)->data;
}

IrValue graph_add(Graph *graph, Node node)
{
    /* Generated code may skip a scope for some strips only, so what outlives the scope cannot be one word for all. */
    for (int i = 0; i < node.count && graph->is_variant; i++)
        graph->nodes.at[node.operand[i]].stays_row |= is_out_of_scope(graph, node.operand[i]);
    node.rate = first_rate(graph, &node);
    node.scope = node.rate == RATE_ROW && !node_is_leaf(&node) ? graph->scope : 0;
    IrValue value = nodes_add(&graph->nodes, &node);
    if (node.kind == NODE_REPEAT && value)
        graph->nodes.at[node.data].extent = value;
    return value;
}

static uint32_t hash_node(const Node *node)
{
    uint64_t hash = ((uint64_t)node->data << 8 | node->kind) + ((uint64_t)node->extent << 40);
    for (int i = 0; i < node->count; i++)
        hash = hash * 0x100000001B3 + node->operand[i];
    return (uint32_t)((hash * 0x9E3779B97F4A7C15) >> 40);
}

static bool are_alike(const Node *a, const Node *b)
{
    return a->kind == b->kind && a->data == b->data && a->extent == b->extent &&
           memcmp(a->operand, b->operand, sizeof a->operand) == 0;
}

static bool is_usable(const Graph *graph, IrValue value)
{
    return value != IR_ZERO && value < graph->nodes.count && !is_out_of_scope(graph, value);
}

IrValue graph_share(Graph *graph, Node node)
{
    uint32_t bits;
    if (nodes_fold(&graph->nodes, &node, &bits))
        return graph_constant(graph, bits);

    uint32_t hash = hash_node(&node);
    IrValue *vacancy = NULL;
    for (uint32_t probe = 0; probe < MAX_PROBES; probe++) {
        IrValue *entry = &graph->recent[(hash + probe) & graph->recent_mask];
        if (!is_usable(graph, *entry))
            vacancy = vacancy ? vacancy : entry;
        else if (are_alike(graph_node(graph, *entry), &node))
            return *entry;
        if (*entry == IR_ZERO)
            break;
    }
    if (!vacancy)
        vacancy = &graph->recent[hash & graph->recent_mask];
    *vacancy = graph_add(graph, node);
    return *vacancy;
}

IrValue graph_constant(Graph *graph, uint32_t bits)
{
    IrValue value;
    return find_standard_constant(bits, &value) ? value : graph_share(graph, (Node){NODE_CONSTANT, .data = bits});
}

IrValue graph_share_lookup(Graph *graph, Node node)
{
    uint32_t count = graph->nodes.count;
    IrValue lookup = graph_share(graph, node);
    if (lookup == count)
        for (int c = 0; c < 4; c++)
            graph_add(graph, (Node){NODE_CHANNEL, 1, .data = c, .operand = {lookup}});
    return lookup;
}

IrValue graph_open(Graph *graph)
{
    return graph_add(graph, (Node){.kind = NODE_OPEN});
}

void graph_narrow(Graph *graph, IrValue open, IrValue mask)
{
    graph_add(graph, (Node){NODE_NARROW, 1, .data = open, .operand = {mask}});
    graph->scope = open;
}

void graph_close(Graph *graph, IrValue open)
{
    graph_add(graph, (Node){NODE_CLOSE, .data = open});
    if (graph->nodes.status == IR_OK)
        graph->nodes.at[open].data = true;
    graph->scope = graph->nodes.at[open].scope;
}
