#include "core/shader/patch_calls.h"

#include "core/shader/calls.h"

_Static_assert(MAX_PRELOADS * sizeof(Row) <= sizeof((GeometryBatch *)NULL)->input, "they borrow these rows");

static IrValue access_patch(IrBuilder *builder, IrKernel kernel, const IrPatchWord *word, IrValue value)
{
    PatchAccess access = {.bits = 0};
    access.area = (uint8_t)word->area;
    access.first_slot = (uint8_t)(word->first / 4);
    access.last_slot = (uint8_t)((word->first + word->span) / 4);
    IrValue number = ir_binary(builder, IR_INT_ADD, word->span ? word->index : IR_ZERO, ir_int(builder, word->first));
    IrValue result[IR_CALL_RESULTS];
    ir_call(builder, &(IrCall){kernel, access.bits, IR_ZERO, {word->vertex, number, value}}, result);
    return result[0];
}

IrValue ir_patch_load(IrBuilder *builder, const IrPatchWord *word)
{
    bool may_change = builder->stage == IR_TESS_CONTROL && word->area != PATCH_INPUTS;
    return access_patch(builder, may_change ? IR_CALL_PATCH_READ_BACK : IR_CALL_PATCH_LOAD, word, IR_ZERO);
}

void ir_patch_store(IrBuilder *builder, const IrPatchWord *word, IrValue value)
{
    access_patch(builder, IR_CALL_PATCH_STORE, word, value);
}

static bool is_call_to(const Node *node, IrKernel kernel)
{
    return node->kind == NODE_CALL && node_call_kind(node).kernel == kernel;
}

uint64_t find_patch_slots(const Nodes *nodes, PatchArea area)
{
    uint64_t slots = 0;
    for (const Node *node = nodes->at; node < nodes->at + nodes->count; node++) {
        PatchAccess access = {.bits = node->data};
        if (access.area == area && (is_call_to(node, IR_CALL_PATCH_LOAD) || is_call_to(node, IR_CALL_PATCH_READ_BACK) ||
                                    is_call_to(node, IR_CALL_PATCH_STORE)))
            slots |= slot_bit(min_int(access.last_slot + 1, OUTPUT_COUNT)) - slot_bit(access.first_slot);
    }
    return slots;
}

void choose_preloads(Nodes *nodes, Preloads *preloads)
{
    for (Node *call = nodes->at; call < nodes->at + nodes->count && preloads->count < MAX_PRELOADS; call++) {
        if (!is_call_to(call, IR_CALL_PATCH_LOAD))
            continue;
        IrValue operands[IR_CALL_OPERANDS];
        nodes_read_list(nodes, call->operand[1], operands, IR_CALL_OPERANDS);
        const Node *vertex = &nodes->at[operands[0]], *word = &nodes->at[operands[1]];
        if (vertex->kind != NODE_CONSTANT || word->kind != NODE_CONSTANT || vertex->data >= TS_MAX_PATCH_VERTICES ||
            word->data >= 4 * OUTPUT_COUNT)
            continue;
        int number = preloads->count++;
        preloads->at[number].area = (PatchAccess){.bits = call->data}.area;
        preloads->at[number].vertex = (uint8_t)vertex->data;
        preloads->at[number].word = (uint8_t)word->data;
        for (int i = 0; i <= IR_CALL_RESULTS; i++)
            call[i] = (Node){.kind = NODE_NONE};
        call[1] = (Node){NODE_INPUT, 0, RATE_ROW, .data = (uint32_t)(INPUT_OF_VERTEX + number)};
    }
}
