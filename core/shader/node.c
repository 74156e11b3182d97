#include "core/shader/node.h"

#include <stdlib.h>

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
    if (node->kind >= IR_OPERATION_COUNT)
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
