/* The built-in functions that work on bits: fields, carries, and the exponents of floats and doubles. */
#include "gl/glsl/lower/built_ins.h"

static bool is_signed(const Call *call)
{
    return call->expression->operands[0]->type->shape.kind == GLSL_INT;
}

static Scalar is_zero(Emitter *e, Scalar x)
{
    return emit_binary(e, IR_INT_EQUAL, x, emit_bits(e, 0));
}

/* ---- Fields. A shift by 32 is no shift, so a field of no bits is a case of its own. ---- */

void emit_extract_field(Emitter *e, const Call *call)
{
    Scalar offset = call->arguments[1][0], width = call->arguments[2][0];
    Scalar down = emit_binary(e, IR_INT_SUBTRACT, emit_bits(e, 32), width);
    Scalar up = emit_binary(e, IR_INT_SUBTRACT, down, offset);
    for (int i = 0; i < call->size; i++) {
        Scalar at_top = emit_binary(e, IR_SHIFT_LEFT, call->arguments[0][i], up);
        Scalar field = emit_binary(e, is_signed(call) ? IR_INT_SHIFT_RIGHT : IR_UINT_SHIFT_RIGHT, at_top, down);
        call->result[i] = emit_binary(e, IR_AND_NOT, field, is_zero(e, width));
    }
}

Scalar emit_insert_field(Emitter *e, const Scalar *x)
{
    Scalar ones = emit_unary(e, IR_NOT, is_zero(e, x[3]));
    ones = emit_binary(e, IR_UINT_SHIFT_RIGHT, ones, emit_binary(e, IR_INT_SUBTRACT, emit_bits(e, 32), x[3]));
    Scalar mask = emit_binary(e, IR_SHIFT_LEFT, ones, x[2]);
    Scalar field = emit_binary(e, IR_AND, emit_binary(e, IR_SHIFT_LEFT, x[1], x[2]), mask);
    return emit_binary(e, IR_OR, field, emit_binary(e, IR_AND_NOT, x[0], mask));
}

/* The lower of each two neighbouring fields of 1, 2, 4, 8 and 16 bits. */
static const uint32_t lower_fields[] = {0x55555555, 0x33333333, 0x0F0F0F0F, 0x00FF00FF, 0x0000FFFF};

static Scalar upper_fields_of(Emitter *e, Scalar x, int level)
{
    return with_bits(e, IR_AND, with_bits(e, IR_UINT_SHIFT_RIGHT, x, 1U << level), lower_fields[level]);
}

Scalar emit_reverse_bits(Emitter *e, const Scalar *x)
{
    Scalar word = x[0];
    for (int level = 0; level < COUNT_OF(lower_fields); level++) {
        Scalar raised = with_bits(e, IR_SHIFT_LEFT, with_bits(e, IR_AND, word, lower_fields[level]), 1U << level);
        word = emit_binary(e, IR_OR, raised, upper_fields_of(e, word, level));
    }
    return word;
}

/* Sums neighbouring fields up to bytes. A product then sums those in its top byte. */
Scalar emit_count_bits(Emitter *e, const Scalar *x)
{
    Scalar sums = x[0];
    for (int level = 0; level < 3; level++) {
        Scalar lower = with_bits(e, IR_AND, sums, lower_fields[level]);
        sums = emit_binary(e, IR_INT_ADD, lower, upper_fields_of(e, sums, level));
    }
    return with_bits(e, IR_UINT_SHIFT_RIGHT, with_bits(e, IR_INT_MULTIPLY, sums, 0x01010101), 24);
}

/* The number's exponent as a float; -1 for zero. The bit after the highest is cleared, so no rounding reaches it. */
Scalar emit_highest_bit(Emitter *e, const Scalar *x)
{
    Scalar sparse = emit_binary(e, IR_AND_NOT, x[0], with_bits(e, IR_UINT_SHIFT_RIGHT, x[0], 1));
    Scalar biased = with_bits(e, IR_UINT_SHIFT_RIGHT, emit_unary(e, IR_UINT_TO_FLOAT, sparse), 23);
    return with_bits(e, IR_INT_MAX, with_bits(e, IR_INT_SUBTRACT, biased, 127), UINT32_MAX);
}

/* The highest that differs from the sign. */
Scalar emit_highest_signed_bit(Emitter *e, const Scalar *x)
{
    return emit_highest_bit(e, (Scalar[]){emit_binary(e, IR_XOR, x[0], with_bits(e, IR_INT_SHIFT_RIGHT, x[0], 31))});
}

Scalar emit_lowest_bit(Emitter *e, const Scalar *x)
{
    return emit_highest_bit(e, (Scalar[]){emit_binary(e, IR_AND_NOT, x[0], with_bits(e, IR_INT_SUBTRACT, x[0], 1))});
}

/* ---- Results of more than a word ---- */

/* The code is IR_INT_ADD or IR_INT_SUBTRACT. */
void emit_carry(Emitter *e, const Call *call)
{
    IrOperation operation = call->expression->built_in->code;
    for (int i = 0; i < call->size; i++) {
        Scalar a = call->arguments[0][i], b = call->arguments[1][i];
        call->result[i] = emit_binary(e, operation, a, b);
        Scalar wraps = emit_binary(e, IR_UINT_LESS, operation == IR_INT_ADD ? call->result[i] : a, b);
        call->outputs[0][i] = with_bits(e, IR_AND, wraps, 1);
    }
}

/* Long multiplication, with digits of 16 bits. No partial sum passes 32. */
static Scalar upper_product(Emitter *e, Scalar a, Scalar b)
{
    Scalar a_low = with_bits(e, IR_AND, a, 0xFFFF), a_high = with_bits(e, IR_UINT_SHIFT_RIGHT, a, 16);
    Scalar b_low = with_bits(e, IR_AND, b, 0xFFFF), b_high = with_bits(e, IR_UINT_SHIFT_RIGHT, b, 16);
    Scalar carry = with_bits(e, IR_UINT_SHIFT_RIGHT, emit_binary(e, IR_INT_MULTIPLY, a_low, b_low), 16);
    Scalar first = emit_binary(e, IR_INT_ADD, carry, emit_binary(e, IR_INT_MULTIPLY, a_high, b_low));
    Scalar second = emit_binary(e, IR_INT_MULTIPLY, a_low, b_high);
    second = emit_binary(e, IR_INT_ADD, second, with_bits(e, IR_AND, first, 0xFFFF));
    Scalar sum = emit_binary(e, IR_INT_MULTIPLY, a_high, b_high);
    sum = emit_binary(e, IR_INT_ADD, sum, with_bits(e, IR_UINT_SHIFT_RIGHT, first, 16));
    return emit_binary(e, IR_INT_ADD, sum, with_bits(e, IR_UINT_SHIFT_RIGHT, second, 16));
}

void emit_extended_product(Emitter *e, const Call *call)
{
    for (int i = 0; i < call->size; i++) {
        Scalar factor[] = {call->arguments[0][i], call->arguments[1][i]};
        Scalar upper = upper_product(e, factor[0], factor[1]);
        /* Read as unsigned, a negative factor is 2^32 too large. */
        for (int k = 0; k < 2 && is_signed(call); k++) {
            Scalar is_negative = with_bits(e, IR_INT_SHIFT_RIGHT, factor[k], 31);
            upper = emit_binary(e, IR_INT_SUBTRACT, upper, emit_binary(e, IR_AND, is_negative, factor[1 - k]));
        }
        call->outputs[0][i] = upper;
        call->outputs[1][i] = emit_binary(e, IR_INT_MULTIPLY, factor[0], factor[1]);
    }
}

/* ---- Exponents. A subnormal number counts as zero. ---- */

/* Where the exponent is, in the last word of a number. */
typedef struct {
    int words;
    uint32_t shift, of_infinity;
} Encoding;

static Encoding encoding_of(const Call *call)
{
    return call->expression->type->shape.kind == GLSL_DOUBLE ? (Encoding){2, 20, 0x7FF} : (Encoding){1, 23, 0xFF};
}

static Scalar exponent_of(Emitter *e, Encoding encoding, const Scalar *x)
{
    return with_bits(e, IR_AND, with_bits(e, IR_UINT_SHIFT_RIGHT, x[encoding.words - 1], encoding.shift),
                     encoding.of_infinity);
}

/* Adds to the biased exponent of a finite number that is not zero. The result may be zero or infinite. */
static void scale(Emitter *e, Encoding encoding, const Scalar *x, Scalar change, Scalar *result)
{
    Scalar old = exponent_of(e, encoding, x), is_infinite = with_bits(e, IR_INT_EQUAL, old, encoding.of_infinity);
    change = emit_binary(e, IR_AND_NOT, change, emit_binary(e, IR_OR, is_zero(e, old), is_infinite));
    Scalar exponent = emit_binary(e, IR_INT_ADD, old, with_bits(e, IR_INT_MIN, change, encoding.of_infinity));
    exponent = with_bits(e, IR_INT_MIN, with_bits(e, IR_INT_MAX, exponent, 0), encoding.of_infinity);
    Scalar overflows = emit_binary(e, IR_XOR, with_bits(e, IR_INT_EQUAL, exponent, encoding.of_infinity), is_infinite);
    Scalar loses_fraction = emit_binary(e, IR_OR, is_zero(e, exponent), overflows);
    for (int i = 0; i < encoding.words; i++)
        result[i] = emit_binary(e, IR_AND_NOT, x[i], loses_fraction);

    int last = encoding.words - 1;
    Scalar top = with_bits(e, IR_AND, result[last], (1U << encoding.shift) - 1);
    top = emit_binary(e, IR_OR, top, with_bits(e, IR_SHIFT_LEFT, exponent, encoding.shift));
    result[last] = emit_binary(e, IR_OR, top, with_bits(e, IR_AND, x[last], 1U << 31));
}

/* The words of the first argument, with no NaN whose bits depend on the CPU. */
static const Scalar *number_at(Emitter *e, const Call *call, int word, Scalar words[2])
{
    const Scalar *given = &call->arguments[0][word];
    if (call->expression->type->shape.kind == GLSL_DOUBLE)
        return given;
    words[0] = emit_unary(e, IR_FLOAT_BITS, *given);
    return words;
}

void emit_frexp(Emitter *e, const Call *call)
{
    Encoding encoding = encoding_of(call);
    for (int word = 0, i = 0; word < call->size; word += encoding.words, i++) {
        const Scalar *x = number_at(e, call, word, (Scalar[2]){0});
        Scalar biased = exponent_of(e, encoding, x);
        Scalar exponent = with_bits(e, IR_INT_SUBTRACT, biased, encoding.of_infinity / 2 - 1);
        call->outputs[0][i] = emit_binary(e, IR_AND_NOT, exponent, is_zero(e, biased));
        scale(e, encoding, x, emit_binary(e, IR_INT_SUBTRACT, emit_bits(e, 0), exponent), &call->result[word]);
    }
}

void emit_ldexp(Emitter *e, const Call *call)
{
    Encoding encoding = encoding_of(call);
    for (int word = 0, i = 0; word < call->size; word += encoding.words, i++)
        scale(e, encoding, number_at(e, call, word, (Scalar[2]){0}), call->arguments[1][i], &call->result[word]);
}
