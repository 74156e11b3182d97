/* Packs a colour for a target of bytes while it is still in registers. A channel that is a texel's byte need not pass
 * through floats at all, and that is all that most compositors' shaders do. */
#include "core/shader/expand.h"

typedef struct {
    IrValue word; /* or IR_ZERO if the channel is not a byte of one */
    int byte;
} SourceByte;

static bool has_constant(const Graph *graph, const Node *node, int kind, uint32_t bits)
{
    const Node *second = graph_node(graph, node->operand[1]);
    return node->kind == kind && second->kind == NODE_CONSTANT && second->data == bits;
}

/* Recognises a byte that was unpacked as unpack_colors() does it. Packing gives the same byte back. */
static SourceByte find_source_byte(const Graph *graph, IrValue channel)
{
    const Node *product = graph_node(graph, channel), *number = graph_node(graph, product->operand[0]);
    const Node *field = graph_node(graph, number->operand[0]);
    for (int byte = 0; byte < 4 && number->kind == IR_INT_TO_FLOAT; byte++) {
        int shift = byte < 3 ? 8 * byte : 0;
        bool is_field = byte < 3 ? has_constant(graph, field, IR_AND, 0xFFU << shift)
                                 : has_constant(graph, field, IR_LOGICAL_RIGHT, 24);
        if (is_field && has_constant(graph, product, IR_MULTIPLY, float_bits(1.0f / 255 / (float)(1 << shift))))
            return (SourceByte){field->operand[0], byte};
    }
    return (SourceByte){0};
}

/* As pack_colors() does it. Adding 2^23 rounds to a whole number, which is then the low byte. The float's exponent is
 * in the top byte, where any shift pushes it out. */
static IrValue round_to_byte(Graph *m, IrValue channel, int place)
{
    IrValue scaled = OP(LOWER, OP(HIGHER, OP(MULTIPLY, channel, NUMBER(255)), NUMBER(0)), NUMBER(255));
    IrValue biased = OP(ADD, scaled, NUMBER(0x1p23f));
    return place ? biased : OP(AND, biased, BITS(0xFF));
}

/* Narrowing takes all four channels at once. That is quicker, unless two are bytes already, constant or the same. */
static bool is_worth_narrowing(const Graph *graph, const IrValue color[4], const SourceByte source[4])
{
    int spared = 0;
    for (int c = 0; c < 4; c++)
        spared +=
            source[c].word || graph_node(graph, color[c])->kind == NODE_CONSTANT || (c > 0 && color[c] == color[0]);
    return spared < 2;
}

static IrValue narrow_color(Graph *m, const IrValue color[4])
{
    Node bytes = {NODE_BYTES, .count = 4};
    for (int c = 0; c < 4; c++)
        bytes.operand[c] = OP(LOWER, NUMBER(255), OP(MULTIPLY, color[c], NUMBER(255)));
    return graph_share(m, bytes);
}

IrValue pack_color(Graph *m, const IrValue color[4])
{
    SourceByte source[4];
    for (int c = 0; c < 4; c++)
        source[c] = find_source_byte(m, color[c]);
    if (is_worth_narrowing(m, color, source))
        return narrow_color(m, color);
    uint32_t in_place = 0; /* the bytes that the first channel's word has where they belong */
    IrValue others = IR_ZERO;
    for (int c = 0; c < 4; c++) {
        if (source[c].word && source[c].word == source[0].word && source[c].byte == c) {
            in_place |= 0xFFU << 8 * c;
            continue;
        }
        IrValue byte = source[c].word ? OP(AND, OP(LOGICAL_RIGHT, source[c].word, BITS(8 * source[c].byte)), BITS(0xFF))
                                      : round_to_byte(m, color[c], c);
        others = OP(OR, others, OP(LOGICAL_LEFT, byte, BITS(8 * c)));
    }
    return OP(OR, OP(AND, source[0].word, BITS(in_place)), others);
}
