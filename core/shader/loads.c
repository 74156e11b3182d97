/* What a variant makes of a load from storage or shared memory. One word for each lane, or any for the whole batch, is
 * loaded by the generated code: so a loop that only reads stays in registers. Several words for each lane stay a call,
 * whose loads and transposition are quicker than as many gathers. */
#include "core/shader/expand.h"
#include "core/shader/memory.h"

bool load_is_inlined(const Nodes *source, IrValue position, const VariantKey *key)
{
    const Node *call = &source->at[position], *object = &source->at[call->operand[0]];
    if (node_call_kind(call).kernel != IR_CALL_LOAD || object->kind != NODE_CONSTANT ||
        (object->data != IR_SHARED && object->data >= (uint32_t)key->storage_count))
        return false;
    int wanted = 0;
    for (int i = 0; i < IR_CALL_RESULTS; i++)
        wanted += call[1 + i].count;
    return wanted == 1 || call->rate != RATE_ROW;
}

/* An index that is outside goes to the first word past the end, which may be read. */
IrValue expand_load(Graph *m, uint32_t object, IrValue index, uint32_t distance)
{
    IrValue end = graph_share(m, (Node){NODE_STORAGE_SIZE, .extent = object});
    if (distance)
        end = graph_binary(m, IR_INT_MAX, OP(INT_SUBTRACT, end, BITS(distance)), IR_ZERO);
    index = OP(UINT_MIN, index, end);
    Node load = {NODE_STORAGE_WORD, 1, .extent = object, .operand = {OP(INT_ADD, index, BITS(distance))}};
    IrValue word = m->has_effects ? graph_add(m, load) : graph_share(m, load);
    return OP(AND_NOT, word, OP(INT_EQUAL, index, end));
}
