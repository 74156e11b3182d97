#include "core/shader/node.h"

#include "core/shader/composites.h"
#include "simd/maths_primitives.h"

#include <stdlib.h>

#define PRIMITIVE_INFO(name, operands, cost, ...) [IR_##name] = {operands, cost, true},
#define COMPOSITE_INFO(name, operands, cost, ...) [IR_##name] = {operands, cost, false},
const OperationInfo operation_info[OPERATION_KINDS] = {PRIMITIVES(PRIMITIVE_INFO) COMPOSITES(COMPOSITE_INFO)};

static const uint32_t standard_constants[] = {[IR_ZERO] = 0, [IR_TRUE] = UINT32_MAX, [IR_ONE] = 0x3F800000};

void *make_room(void *array, uint32_t count, uint32_t *capacity, size_t element_bytes)
{
    if (count < *capacity)
        return array;
    uint32_t larger = count < 64 ? 128 : 2 * count;
    array = realloc(array, larger * element_bytes);
    if (array)
        *capacity = larger;
    return array;
}

void nodes_init(Nodes *nodes)
{
    *nodes = (Nodes){0};
    for (int i = 0; i < COUNT_OF(standard_constants); i++)
        nodes_add(nodes, &(Node){NODE_CONSTANT, .data = standard_constants[i]});
}

void nodes_fail(Nodes *nodes, IrStatus status)
{
    if (nodes->status == IR_OK)
        nodes->status = status;
}

IrValue nodes_add(Nodes *nodes, const Node *node)
{
    if (nodes->count == IR_MAX_INSTRUCTIONS)
        nodes_fail(nodes, IR_TOO_LONG);
    if (nodes->status != IR_OK)
        return IR_ZERO;
    Node *at = make_room(nodes->at, nodes->count, &nodes->capacity, sizeof *at);
    if (!at) {
        nodes_fail(nodes, IR_OUT_OF_MEMORY);
        return IR_ZERO;
    }
    nodes->at = at;
    at[nodes->count] = *node;
    return nodes->count++;
}

void nodes_move(Nodes *nodes, const IrValue *places)
{
    Node *moved = malloc(nodes->count * sizeof *moved);
    if (!moved) {
        nodes_fail(nodes, IR_OUT_OF_MEMORY);
        return;
    }
    for (IrValue i = 0; i < nodes->count; i++) {
        Node *node = memcpy(&moved[places[i]], &nodes->at[i], sizeof *node);
        for (int k = 0; k < node->count; k++)
            node->operand[k] = places[node->operand[k]];
        if (node_has_partner(node))
            node->data = places[node->data];
        if (node->kind == NODE_LOOP)
            node->extent = places[node->extent];
    }
    free(nodes->at);
    *nodes = (Nodes){moved, nodes->count, nodes->count, nodes->status};
}

bool find_standard_constant(uint32_t bits, IrValue *value)
{
    for (int i = 0; i < COUNT_OF(standard_constants); i++) {
        if (standard_constants[i] == bits) {
            *value = i;
            return true;
        }
    }
    return false;
}

bool nodes_fold(const Nodes *nodes, const Node *node, uint32_t *bits)
{
    if (node->kind >= OPERATION_KINDS || node->kind == IR_COPY || node_zips(node))
        return false;
    uint32_t operand[3] = {0};
    for (int i = 0; i < node->count; i++) {
        const Node *source = &nodes->at[node->operand[i]];
        if (source->kind != NODE_CONSTANT)
            return false;
        operand[i] = source->data;
    }
    *bits = ir_evaluate(node->kind, operand[0], operand[1], operand[2]);
    return true;
}

/* The common arguments come first, so that the list is short. */
#define ARGUMENT(member) offsetof(IrLookup, member)
static const uint8_t argument_offsets[LOOKUP_VALUES] = {
    ARGUMENT(coordinate[0]),  ARGUMENT(coordinate[1]),    ARGUMENT(level),
    ARGUMENT(coordinate[2]),  ARGUMENT(reference),        ARGUMENT(sample),
    ARGUMENT(coordinate[3]),  ARGUMENT(gradient[0][0]),   ARGUMENT(gradient[0][1]),
    ARGUMENT(gradient[0][2]), ARGUMENT(gradient[1][0]),   ARGUMENT(gradient[1][1]),
    ARGUMENT(gradient[1][2]), ARGUMENT(gather_offset[0]), ARGUMENT(gather_offset[1]),
};

IrValue *lookup_argument(IrLookup *lookup, int number)
{
    return (IrValue *)((char *)lookup + argument_offsets[number]);
}

IrValue nodes_add_list(const IrValue *values, int count, IrValue (*add)(void *owner, Node node), void *owner)
{
    IrValue list = IR_ZERO;
    for (int first = (count - 1) / 3 * 3; first >= 0; first -= 3) {
        Node node = {NODE_ARGUMENTS, 4, .operand[3] = list};
        for (int i = 0; i < 3 && first + i < count; i++)
            node.operand[i] = values[first + i];
        if (node.operand[0] || node.operand[1] || node.operand[2] || list)
            list = add(owner, node);
    }
    return list;
}

void nodes_read_list(const Nodes *nodes, IrValue list, IrValue *values, int count)
{
    for (int i = 0; i < count; i++) {
        values[i] = list == IR_ZERO ? IR_ZERO : nodes->at[list].operand[i % 3];
        list = i % 3 == 2 ? nodes->at[list].operand[3] : list;
    }
}

Node lookup_to_node(IrLookup lookup, IrValue (*add)(void *owner, Node node), void *owner)
{
    IrValue values[LOOKUP_VALUES];
    for (int i = 0; i < LOOKUP_VALUES; i++)
        values[i] = *lookup_argument(&lookup, i);
    IrValue list = nodes_add_list(values, LOOKUP_VALUES, add, owner);
    uint32_t data = lookup.operation;
    for (int axis = 0; axis < 3; axis++)
        data |= (uint32_t)(uint8_t)lookup.offset[axis] << 8 * (axis + 1);
    return (Node){NODE_LOOKUP, 2, .data = data, .operand = {lookup.sampler, list}};
}

IrLookup nodes_read_lookup(const Nodes *nodes, const Node *node)
{
    IrLookup lookup = {node->data & UINT8_MAX, .sampler = node->operand[0]};
    for (int axis = 0; axis < 3; axis++)
        lookup.offset[axis] = (int8_t)(node->data >> 8 * (axis + 1));
    IrValue values[LOOKUP_VALUES];
    nodes_read_list(nodes, node->operand[1], values, LOOKUP_VALUES);
    for (int i = 0; i < LOOKUP_VALUES; i++)
        *lookup_argument(&lookup, i) = values[i];
    return lookup;
}
