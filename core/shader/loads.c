/* What a variant makes of loads with an index.
 *
 * From storage or shared memory, one word for each lane, or any for the whole batch, is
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

bool uniforms_are_neighbours(const Node *load, const Node *next)
{
    return load->kind == NODE_UNIFORM_AT && next->kind == NODE_UNIFORM_AT && next->operand[0] == load->operand[0] &&
           next->extent == load->extent && next->data == load->data + 1;
}

/* Each lane loads its four words at once, and each quad transposes them. The four calls share nearly all of this. */
IrValue expand_uniform_of_four(Graph *m, uint32_t first, uint32_t count, IrValue index, uint32_t which)
{
    index = OP(INT_MIN, OP(INT_MAX, index, BITS(0)), BITS(count - 1));
    IrValue right = OP(QUAD_RIGHT, index), of_lane[4] = {index, right, OP(QUAD_TOP, index), OP(QUAD_TOP, right)};
    for (int lane = 0; lane < 4; lane++)
        of_lane[lane] = graph_share(m, (Node){NODE_UNIFORM_QUAD, 1, .data = first, .operand = {of_lane[lane]}});
    int inner = which & 1 ? IR_ODD_LANES : IR_EVEN_LANES, outer = which & 2 ? IR_ODD_LANES : IR_EVEN_LANES;
    IrValue low = graph_binary(m, inner, of_lane[0], of_lane[1]), high = graph_binary(m, inner, of_lane[2], of_lane[3]);
    return graph_binary(m, outer, low, high);
}
