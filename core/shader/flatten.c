#include "core/shader/flatten.h"

#include <stdlib.h>

static IrValue flatten_uniform_at(Flattener *f, Node node)
{
    uint32_t index;
    if (is_constant_index(f, node.operand[0], node.extent, &index))
        node = (Node){NODE_UNIFORM, .data = node.data + index, .extent = 1};
    return graph_share(f->graph, node);
}

/* The size of a uniform level is uniform, and so is whatever a shader derives from it. */
static IrValue flatten_channel(Flattener *f, IrValue lookup, uint32_t channel)
{
    Graph *graph = f->graph;
    if (flatten_has_failed(f))
        return IR_ZERO;
    IrLookup read = nodes_read_lookup(&graph->nodes, graph_node(graph, lookup));
    if (read.operation == LOOKUP_SIZE && graph_node(graph, read.sampler)->rate <= RATE_UNIFORM &&
        graph_node(graph, read.level)->rate <= RATE_UNIFORM)
        return graph_share(graph, (Node){NODE_SIZE, 2, .data = channel, .operand = {read.sampler, read.level}});
    return lookup + 1 + channel;
}

/* Bits that no arithmetic has touched are the same on every CPU, and programs pass integers in floats that way. */
static bool has_certain_bits(const Flattener *f, IrValue value)
{
    const Node *node = graph_node(f->graph, value);
    if (node->kind == NODE_CHANNEL)
        return nodes_read_lookup(&f->graph->nodes, graph_node(f->graph, node->operand[0])).operation == LOOKUP_FETCH;
    if (node->kind == NODE_RESULT)
        return node_is_call(graph_node(f->graph, node->operand[0]), CALL_READ | CALL_EFFECT);
    if (node->kind == NODE_INPUT)
        return f->source->stage == IR_VERTEX;
    return node->kind == NODE_UNIFORM || node->kind == NODE_UNIFORM_AT || node->kind == NODE_BUFFER_WORD ||
           (node->kind >= IR_INT_ADD && node->kind <= IR_XOR);
}

/* An emitted vertex takes the outputs as they are now. */
static void flatten_emit(Flattener *f)
{
    Graph *graph = f->graph;
    for (int slot = 0; slot < OUTPUT_COUNT; slot++) {
        for (int c = 0; c < 4 && graph_writes_vector(graph, 4 * slot); c++) {
            IrValue value = graph_output(graph, 4 * slot + c);
            graph_add(graph, (Node){NODE_OUTPUT, 1, .data = 4 * slot + c, .operand = {value}});
        }
    }
    graph_add(graph, (Node){NODE_EMIT_VERTEX, 1, .operand = {f->mask}});
}

/* A recorded constant may be used where we have not been. */
static IrValue value_of(void *flattener, IrValue recorded)
{
    Flattener *f = flattener;
    const Node *node = &f->source->nodes.at[recorded];
    return node->kind == NODE_CONSTANT ? graph_constant(f->graph, node->data) : f->value[recorded];
}

static void flatten_call(Flattener *f, uint32_t position)
{
    const Nodes *source = &f->source->nodes;
    IrValue result[IR_CALL_RESULTS];
    graph_call(f->graph, source, &source->at[position], value_of, f, f->mask, result);
    if (position + 1 < source->count && source->at[position + 1].kind == NODE_RESULT)
        memcpy(&f->value[position + 1], result, sizeof result);
}

/* Returns the node's value, if it has one. Not inline, to keep the frames of the recursion small. */
__attribute__((noinline)) static IrValue flatten_node(Flattener *f, uint32_t position)
{
    Node node = f->source->nodes.at[position];
    IrValue *operand = node.operand;
    for (int i = 0; i < node.count; i++)
        operand[i] = value_of(f, operand[i]);

    switch (node.kind) {
    case NODE_CONSTANT:
        return IR_ZERO;
    case NODE_INPUT:
    case NODE_UNIFORM:
    case NODE_BUFFER_WORD:
    case NODE_ARGUMENTS:
        return graph_share(f->graph, node);
    case NODE_UNIFORM_AT:
        return flatten_uniform_at(f, node);
    case NODE_LOOKUP:
        return graph_share_lookup(f->graph, node);
    case NODE_CHANNEL:
        return flatten_channel(f, operand[0], node.data);
    case NODE_CALL:
        flatten_call(f, position);
        return IR_ZERO;
    case NODE_RESULT:
        return f->value[position];
    case NODE_BARRIER:
        return graph_add(f->graph, node);
    case IR_FLOAT_BITS:
        return has_certain_bits(f, operand[0]) ? operand[0] : graph_unary(f->graph, node.kind, operand[0]);
    case NODE_EMIT_VERTEX:
        flatten_emit(f);
        return IR_ZERO;
    case NODE_END_PRIMITIVE:
        return graph_add(f->graph, (Node){NODE_END_PRIMITIVE, 1, .operand = {f->mask}});
    case NODE_LOAD:
        return flatten_load(f, (IrVariables){node.data, node.extent}, operand[0]);
    case NODE_STORE:
        flatten_store(f, (IrVariables){node.data, node.extent}, operand[0], operand[1]);
        return IR_ZERO;
    case NODE_DECLARE:
        flatten_declaration(f, node.data);
        return IR_ZERO;
    case NODE_OUTPUT:
        f->graph->output[node.data] = operand[0];
        f->graph->writes[node.data] = true;
        return IR_ZERO;
    default:
        return graph_operation(f->graph, node.kind, operand[0], operand[1], operand[2]);
    }
}

void flatten_nodes(Flattener *f, uint32_t first, uint32_t end)
{
    for (uint32_t position = first, next; position < end; position = next) {
        spend(f, 1);
        if (f->mask == IR_FALSE || f->leaving || flatten_has_failed(f))
            return;
        const Node *node = &f->source->nodes.at[position];
        next = position + 1;
        if (node->kind == NODE_BEGIN_IF) {
            f->value[position] = value_of(f, node->operand[0]);
            flatten_if(f, position);
            next = node->extent;
        } else if (node->kind == NODE_BEGIN_LOOP || (node->kind == NODE_BEGIN_BLOCK && node->data)) {
            flatten_block(f, position);
            next = node->extent;
        } else if (node->kind == NODE_LEAVE) {
            flatten_leave(f, node->data);
        } else if (node->kind == NODE_DISCARD) {
            flatten_discard(f);
        } else if (node->kind != NODE_BEGIN_BLOCK) {
            f->value[position] = flatten_node(f, position);
        }
        /* Outside all control flow, even lanes that were discarded or cut off go on to the outputs. */
        if (!f->block && !f->branch_depth)
            f->mask = IR_TRUE;
    }
}

/* Returns whether another attempt is needed. */
static bool attempt(Flattener *f)
{
    const IrBuilder *source = f->source;
    f->graph->nodes.count = IR_ONE + 1;
    f->mask = IR_TRUE;
    f->variable[f->iterations] = IR_ZERO;
    flatten_nodes(f, 0, source->nodes.count);

    bool again = false;
    for (uint32_t d = 0; d < source->declaration_count; d++) {
        if (f->storage[d] == STORAGE_WANTS_ROWS) {
            f->storage[d] = STORAGE_ROWS;
            again = true;
        }
    }
    return again && !flatten_has_failed(f);
}

void flatten(Graph *graph, const IrBuilder *builder)
{
    Flattener f = {
        .graph = graph,
        .source = builder,
        .iterations = builder->variable_count,
        .value = calloc(builder->nodes.count, sizeof *f.value),
        .stays_rolled = calloc(builder->nodes.count, sizeof *f.stays_rolled),
        .variable = calloc(builder->variable_count + 1, sizeof *f.variable),
        .declaration_of = calloc(builder->variable_count + 1, sizeof *f.declaration_of),
        .last_noted = calloc(builder->variable_count + 1, sizeof *f.last_noted),
        .storage = calloc(builder->declaration_count + 1, sizeof *f.storage),
    };
    graph->has_effects = builder->has_effects;
    graph->allows_quotients = builder->allows_quotients;
    if (f.value && f.stays_rolled && f.variable && f.declaration_of && f.last_noted && f.storage) {
        for (uint32_t d = 0; d < builder->declaration_count; d++) {
            IrVariables variables = builder->declarations[d].variables;
            for (uint32_t i = 0; i < variables.count; i++)
                f.declaration_of[variables.first + i] = d;
        }
        while (attempt(&f))
            continue;
    } else {
        nodes_fail(&graph->nodes, IR_OUT_OF_MEMORY);
    }
    free(f.value);
    free(f.stays_rolled);
    free(f.variable);
    free(f.declaration_of);
    free(f.last_noted);
    free(f.storage);
    free(f.changes);
}
