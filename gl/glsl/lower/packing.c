/* Vectors packed into one unsigned integer, the first component in the lowest bits. */
#include "gl/glsl/lower/built_ins.h"

static Scalar greatest_code(Emitter *e, Packed packed, int bits)
{
    return emit_float(e, (float)((1 << (bits - (packed == PACKED_SNORM))) - 1));
}

static Scalar encode(Emitter *e, Packed packed, int bits, Scalar value)
{
    if (packed == PACKED_HALF)
        return emit_unary(e, IR_FLOAT_TO_HALF, value);
    value = emit_clamp(e, (Scalar[]){value, emit_float(e, packed == PACKED_SNORM ? -1 : 0), emit_float(e, 1)});
    Scalar code = emit_unary(e, IR_ROUND, multiply(e, value, greatest_code(e, packed, bits)));
    code = emit_unary(e, IR_FLOAT_TO_INT, code);
    return emit_binary(e, IR_AND, code, emit_bits(e, (1U << bits) - 1));
}

void emit_pack(Emitter *e, const Call *call)
{
    int bits = 32 / call->size;
    Scalar word = emit_bits(e, 0);
    for (int i = 0; i < call->size; i++) {
        Scalar code = encode(e, call->expression->built_in->code, bits, call->arguments[0][i]);
        word = emit_binary(e, IR_OR, word, emit_binary(e, IR_SHIFT_LEFT, code, emit_bits(e, (uint32_t)(i * bits))));
    }
    call->result[0] = word;
}

static Scalar decode(Emitter *e, Packed packed, int bits, Scalar code)
{
    if (packed == PACKED_HALF)
        return emit_unary(e, IR_HALF_TO_FLOAT, code);
    Scalar value = emit_unary(e, IR_INT_TO_FLOAT, code);
    value = divide(e, value, greatest_code(e, packed, bits));
    return packed == PACKED_SNORM ? emit_binary(e, IR_MAX, value, emit_float(e, -1)) : value;
}

void emit_unpack(Emitter *e, const Call *call)
{
    Packed packed = call->expression->built_in->code;
    int count = call->expression->type->size, bits = 32 / count;
    IrOperation down = packed == PACKED_SNORM ? IR_INT_SHIFT_RIGHT : IR_UINT_SHIFT_RIGHT;
    for (int i = 0; i < count; i++) {
        Scalar at_top =
            emit_binary(e, IR_SHIFT_LEFT, call->arguments[0][0], emit_bits(e, (uint32_t)(32 - (i + 1) * bits)));
        call->result[i] = decode(e, packed, bits, emit_binary(e, down, at_top, emit_bits(e, (uint32_t)(32 - bits))));
    }
}

/* Between a double and its two words. */
void emit_same_words(Emitter *e, const Call *call)
{
    (void)e;
    call->result[0] = call->arguments[0][0];
    call->result[1] = call->arguments[0][1];
}
