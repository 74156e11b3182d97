/* Copies a routine's source into a new graph. The key's conditions become constants, so the branches that they decide
 * go, and composite operations become their recipes. No rewriting here may change a bit of any result. */
#include "core/shader/expand.h"

#include "core/shader/composites.h"

#include <stdlib.h>

typedef struct {
    Graph *graph;
    const Variants *variants;
    const VariantKey *key;
    IrValue *value;        /* by source node; IR_ZERO for what is skipped */
    IrValue skipped_to;    /* the source's OPEN whose NARROW has no lanes, or 0 */
    uint32_t word_of_four; /* which the last NODE_UNIFORM_AT was */

    IrValue color[TS_MAX_COLOR_BUFFERS][4]; /* held back, under may_pack */
    unsigned colors;                        /* a bit for each of those */
} Expander;

IrValue expand_operation(Graph *m, int kind, IrValue a, IrValue b, IrValue c)
{
#define EXPAND(name, operands, cost, recipe) \
    case IR_##name:                          \
        return (recipe);
    switch (kind) {
        COMPOSITES(EXPAND)
    case IR_COPY:
        return graph_add(m, (Node){IR_COPY, 1, .operand = {a}});
    default:
        return graph_operation(m, kind, a, b, c);
    }
}

/* Leaves are made where they are used, because the source may have them in a branch that is now skipped. */
static IrValue value_of(void *expander, IrValue source)
{
    Expander *e = expander;
    Graph *graph = e->graph;
    Node node = e->variants->source.at[source];
    if (node.kind == NODE_WORD && node.extent && !e->key->is_general)
        return e->key->conditions >> (node.extent - 1) & 1 ? IR_TRUE : IR_FALSE;
    if (node.kind == NODE_CONSTANT)
        return graph_constant(graph, node.data);
    if (node.kind == NODE_WORD || node.kind == NODE_INPUT)
        return graph_share(graph, (Node){node.kind, .data = node.data});
    return e->value[source];
}

/* The sampler takes only rows. A node that makes one can be shared, and moved out of a loop. */
static IrValue row_of(Expander *e, IrValue source)
{
    IrValue value = value_of(e, source);
    bool is_ready = value == IR_ZERO || e->variants->source.at[source].rate == RATE_ROW;
    return is_ready ? value : graph_share(e->graph, (Node){NODE_SPREAD, 1, .operand = {value}});
}

static void expand_source_lookup(Expander *e, IrValue position)
{
    const Variants *variants = e->variants;
    IrLookup lookup = nodes_read_lookup(&variants->source, &variants->source.at[position]);
    const Node *sampler = &variants->source.at[lookup.sampler];
    int keyed = sampler->kind == NODE_CONSTANT && !e->key->is_general ? keyed_sampler(variants, sampler->data) : -1;
    lookup.sampler = value_of(e, lookup.sampler);
    for (int i = 0; i < LOOKUP_VALUES; i++)
        *lookup_argument(&lookup, i) = row_of(e, *lookup_argument(&lookup, i));
    expand_lookup(e->graph, &lookup, keyed < 0 ? NULL : &e->key->sampler[keyed], &e->value[position + 1]);
}

static void expand_call(Expander *e, IrValue position, IrValue mask)
{
    const Nodes *source = &e->variants->source;
    const Node *call = &source->at[position];
    IrValue *result = &e->value[position + 1], index;
    if (!load_is_inlined(source, position, e->key)) {
        graph_call(e->graph, source, call, value_of, e, mask, result);
        return;
    }
    nodes_read_list(source, call->operand[1], &index, 1);
    for (uint32_t i = 0; i < IR_CALL_RESULTS; i++)
        if (call[1 + i].count)
            result[i] = expand_load(e->graph, source->at[call->operand[0]].data, value_of(e, index), i);
}

/* Neighbouring words are loaded four at a time, which is several times as quick as a gather for each. */
static IrValue expand_uniform_at(Expander *e, IrValue position, Node node)
{
    const Node *load = &e->variants->source.at[position];
    e->word_of_four = uniforms_are_neighbours(load - 1, load) ? (e->word_of_four + 1) % 4 : 0;
    if (load->rate != RATE_ROW || (e->word_of_four == 0 && !uniforms_are_neighbours(load, load + 1)))
        return graph_add(e->graph, node);
    return expand_uniform_of_four(e->graph, node.data - e->word_of_four, node.extent, node.operand[0], e->word_of_four);
}

static IrValue expand_control(Expander *e, Node node)
{
    Graph *graph = e->graph;
    IrValue partner = e->value[node.data], mask = node.operand[0];
    if (node.kind == NODE_NARROW && mask == IR_FALSE) {
        e->skipped_to = node.data;
    } else if (node.kind == NODE_NARROW) {
        graph_narrow(graph, partner, mask);
    } else if (node.kind == NODE_CLOSE) {
        graph_close(graph, partner);
    } else {
        node.data = partner;
        IrValue made = graph_add(graph, node);
        if (node.kind == NODE_LOOP)
            graph->scope = partner;
        return made;
    }
    return IR_ZERO;
}

static IrValue expand_node(Expander *e, IrValue position)
{
    Graph *graph = e->graph;
    Node node = e->variants->source.at[position];
    IrValue *operand = node.operand;
    for (int i = 0; i < node.count; i++)
        operand[i] = value_of(e, operand[i]);
    if (node.kind < OPERATION_KINDS)
        return expand_operation(graph, node.kind, operand[0], operand[1], operand[2]);
    if (node_has_partner(&node))
        return expand_control(e, node);

    switch (node.kind) {
    case NODE_CONSTANT:
    case NODE_WORD:
    case NODE_INPUT:
    case NODE_ARGUMENTS:
        return IR_ZERO;
    case NODE_UNIFORM_AT:
        return expand_uniform_at(e, position, node);
    case NODE_LOOKUP:
        expand_source_lookup(e, position);
        return IR_ZERO;
    case NODE_CALL:
        expand_call(e, position, operand[2]);
        return IR_ZERO;
    case NODE_CHANNEL:
    case NODE_RESULT:
        return e->value[position];
    case NODE_OUTPUT: {
        bool is_color = node.data >= IR_OUTPUT_COLOR && node.data < IR_OUTPUT_SECOND_COLOR;
        if (!is_color || !e->key->may_pack)
            return graph_add(graph, node);
        uint32_t buffer = node.data < IR_OUTPUT_DATA ? 0 : (node.data - IR_OUTPUT_DATA) / 4;
        e->color[buffer][node.data % 4] = operand[0];
        e->colors |= 1U << buffer;
        return IR_ZERO;
    }
    case NODE_OPEN:
        return graph_open(graph);
    case NODE_PHI:
        node.stays_row = node.data == PHI_EXIT;
        return graph_add(graph, node);
    case NODE_DISCARD: {
        bool cannot_fire = !e->key->is_general && !(e->key->conditions & 1);
        return cannot_fire || operand[0] == IR_FALSE ? IR_ZERO : graph_add(graph, node);
    }
    case NODE_ASSIGN:
    case NODE_ARRAY_STORE:
        return operand[node.count - 1] == IR_FALSE ? IR_ZERO : graph_add(graph, node);
    default:
        return graph_add(graph, node);
    }
}

/* A loop that has begun has to end, even if its end is skipped. */
static void skip_node(Expander *e, const Node *node)
{
    if (node->kind == NODE_REPEAT && e->value[node->data])
        graph_add(e->graph, (Node){NODE_REPEAT, 2, .data = e->value[node->data]});
    if (node->kind == NODE_CLOSE && node->data == e->skipped_to) {
        graph_close(e->graph, e->value[node->data]);
        e->skipped_to = 0;
    }
}

void expand(Graph *graph, const Variants *variants, const VariantKey *key)
{
    const Nodes *source = &variants->source;
    Expander e = {graph, variants, key, .value = calloc(source->count, sizeof(IrValue))};
    graph->is_variant = true;
    for (IrValue i = 0; i < source->count; i++)
        graph->has_effects |= node_is_call(&source->at[i], CALL_EFFECT);
    if (!e.value)
        nodes_fail(&graph->nodes, IR_OUT_OF_MEMORY);
    for (IrValue i = 0; i < source->count && graph->nodes.status == IR_OK; i++) {
        if (e.skipped_to)
            skip_node(&e, &source->at[i]);
        else
            e.value[i] = expand_node(&e, i);
    }
    free(e.value);
    FOR_EACH_BIT (buffer, key->may_pack ? e.colors | 1 : 0) {
        IrValue packed = pack_color(graph, e.color[buffer]);
        graph_add(graph, (Node){NODE_OUTPUT, 1, .data = OUTPUT_PACKED_COLOR + (uint32_t)buffer, .operand = {packed}});
    }
}
