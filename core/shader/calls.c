/* Calls as nodes: recording them, and copying them into a graph. */
#include "core/shader/calls.h"

#include "core/shader/graph.h"
#include "core/shader/memory.h"

#define TRAITS_OF_CALL(NAME, name, traits) [IR_CALL_##NAME] = (traits),
static const uint8_t traits_of[IR_CALL_COUNT] = {CALLS(TRAITS_OF_CALL)};

void ir_call(IrBuilder *builder, const IrCall *call, IrValue result[IR_CALL_RESULTS])
{
    Nodes *nodes = &builder->nodes;
    CallKind kind = {(uint8_t)call->kernel, traits_of[call->kernel], call->immediate};
    IrValue list = nodes_add_list(call->operand, IR_CALL_OPERANDS, builder_add, builder);
    Node node = call_to_node(kind, call->object, list);
    IrValue made = nodes_add(nodes, &node);
    builder->has_effects |= (kind.traits & CALL_EFFECT) != 0;
    for (uint32_t i = 0; result && i < IR_CALL_RESULTS; i++)
        result[i] = nodes_add(nodes, &(Node){NODE_RESULT, 1, .data = i, .operand = {made}});
}

/* The input itself is an operand, so that the stages before go on providing it. */
IrValue ir_interpolate(IrBuilder *builder, IrValue input, InterpolationPoint point, const IrValue argument[2])
{
    const Node *node = &builder->nodes.at[input];
    if (node->kind != NODE_INPUT || node->data >= IR_INPUT_FRAG_COORD)
        return input;
    IrValue result[IR_CALL_RESULTS];
    uint32_t immediate = node->data * POINT_COUNT + point;
    ir_call(builder, &(IrCall){IR_CALL_INTERPOLATE, immediate, .operand = {argument[0], argument[1], input}}, result);
    return result[0];
}

static IrValue share_arguments(void *graph, Node node)
{
    return graph_share(graph, node);
}

void graph_call(Graph *graph, const Nodes *source, const Node *call, ValueMap *value_of, void *owner, IrValue mask,
                IrValue result[IR_CALL_RESULTS])
{
    IrValue operands[IR_CALL_OPERANDS];
    nodes_read_list(source, call->operand[1], operands, IR_CALL_OPERANDS);
    for (int i = 0; i < IR_CALL_OPERANDS; i++)
        operands[i] = value_of(owner, operands[i]);
    CallKind kind = node_call_kind(call);
    IrValue object = value_of(owner, call->operand[0]);
    Node node = call_to_node(kind, object, nodes_add_list(operands, IR_CALL_OPERANDS, share_arguments, graph));
    if (kind.traits & CALL_EFFECT)
        node.operand[node.count++] = mask;

    memset(result, 0, sizeof(IrValue[IR_CALL_RESULTS]));
    if (graph->nodes.status != IR_OK || (kind.traits & CALL_EFFECT && mask == IR_FALSE))
        return;
    /* What no invocation writes cannot change between two reads. */
    bool is_ordered = kind.traits & CALL_EFFECT || (kind.traits & CALL_READ && graph->has_effects);
    uint32_t count = graph->nodes.count;
    IrValue made = is_ordered ? graph_add(graph, node) : graph_share(graph, node);
    for (uint32_t i = 0; i < IR_CALL_RESULTS && made == count; i++)
        graph_add(graph, (Node){NODE_RESULT, 1, .data = i, .operand = {made}});
    for (uint32_t i = 0; i < IR_CALL_RESULTS && graph->nodes.status == IR_OK; i++)
        result[i] = made + 1 + i;
}

void ir_set_work_group(IrBuilder *builder, const WorkGroupShape *shape)
{
    builder->work_group = *shape;
}
