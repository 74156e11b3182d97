/* The longer recipes of composites.h. Private to this folder.
 *
 * Whoever includes this file first defines what simd/maths_recipes.h asks for, and WHERE(mask, value): the value, which
 * need not be computed if the mask is empty. */
#pragma once

#include "simd/maths_recipes.h"

#include <stdint.h>

#define SIGN_BIT 0x80000000U
#define CANONICAL_NAN 0x7FC00000U

/* ---- Without the divider, which takes as long for one vector as twenty multiplications ---- */

/* Halving the exponent gives a guess whose square, times x, is within 3/64 of 51/64, and a polynomial in what is left
 * corrects it. The relative error is below 2^-22, and powers of four are exact. */
RECIPE recipe_rough_inverse_sqrt(Maker m, Lanes x)
{
    Lanes guess = OP(INT_SUBTRACT, BITS(0x5F200000), OP(LOGICAL_RIGHT, x, BITS(1)));
    Lanes rest = OP(SUBTRACT_PRODUCT, OP(MULTIPLY, x, guess), guess, NUMBER(51.0f / 64));
    Lanes factor = HORNER(HORNER(NUMBER(0.762844563f), rest, 0.69416976f), rest, 0.661536872f);
    return OP(MULTIPLY, guess, HORNER(HORNER(factor, rest, 0.702884376f), rest, 1.12022412f));
}

/* The reciprocal is kept in two parts, which depend on the divisor alone. Before it is rounded the result is good to
 * 2^-43, so a quotient that a float can hold is exact. The high part is made short, so both have one sign and neither
 * is zero, and infinities come out right. Where the quotient or the reciprocal is below 2^-78, the low part may be
 * lost. */
RECIPE recipe_quotient(Maker m, Lanes a, Lanes b)
{
    Lanes nearest = OP(DIVIDE, NUMBER(1), b);
    Lanes high = OP(MULTIPLY, nearest, NUMBER(1 - 0x1p-23f));
    Lanes low = OP(MULTIPLY, nearest, OP(HIGHER, OP(SUBTRACT_PRODUCT, high, b, NUMBER(1)), NUMBER(0x1p-48f)));
    return OP(MULTIPLY_ADD, a, high, OP(MULTIPLY, a, low));
}

/* ---- Powers ---- */

enum { WHOLE_EXPONENT_BITS = 8, MAX_SIGNED_EXPONENT = 8 };

/* By repeated squaring. Shaders square a difference with pow(), so small exponents keep the base's sign. They also
 * raise an unclamped cosine to a shininess, so for large ones a negative base counts as 0. */
RECIPE recipe_whole_power(Maker m, Lanes base, Lanes exponent)
{
    Lanes is_large = OP(INT_LESS, BITS(MAX_SIGNED_EXPONENT), exponent);
    Lanes square = OP(SELECT, is_large, OP(HIGHER, base, NUMBER(0)), base), power = NUMBER(1);
    for (int bit = 0; bit < WHOLE_EXPONENT_BITS; bit++) {
        Lanes is_clear = OP(INT_EQUAL, OP(AND, exponent, BITS(1U << bit)), BITS(0));
        power = OP(MULTIPLY, power, OP(SELECT, is_clear, NUMBER(1), square));
        square = OP(MULTIPLY, square, square);
    }
    return power;
}

/* The exponent's value chooses the method, be it constant, uniform or varying. */
RECIPE recipe_pow(Maker m, Lanes base, Lanes exponent)
{
    Lanes whole = OP(AND, OP(FLOAT_TO_INT, exponent), BITS((1U << WHOLE_EXPONENT_BITS) - 1));
    Lanes is_whole = OP(EQUAL, OP(INT_TO_FLOAT, whole), exponent), is_not = OP(XOR, is_whole, BITS(UINT32_MAX));
    Lanes product = WHERE(is_whole, recipe_whole_power(m, base, whole));
    Lanes general = WHERE(is_not, recipe_power_by_logarithm(m, base, exponent));
    return OP(SELECT, is_whole, product, general);
}

/* ---- Unsigned integers ---- */

RECIPE recipe_uint_less(Maker m, Lanes a, Lanes b)
{
    return OP(INT_LESS, OP(XOR, a, BITS(SIGN_BIT)), OP(XOR, b, BITS(SIGN_BIT)));
}

RECIPE recipe_float_to_uint(Maker m, Lanes x)
{
    Lanes is_large = OP(LESS_EQUAL, NUMBER(0x1p31f), x);
    Lanes rest = OP(FLOAT_TO_INT, OP(SUBTRACT, x, OP(AND, is_large, NUMBER(0x1p31f))));
    return OP(XOR, rest, OP(AND, is_large, BITS(SIGN_BIT)));
}

/* Both halves convert exactly, so there is one rounding. */
RECIPE recipe_uint_to_float(Maker m, Lanes x)
{
    Lanes high = OP(INT_TO_FLOAT, OP(LOGICAL_RIGHT, x, BITS(16)));
    return OP(MULTIPLY_ADD, high, NUMBER(0x1p16f), OP(INT_TO_FLOAT, OP(AND, x, BITS(0xFFFF))));
}

RECIPE recipe_remainder(Maker m, Lanes a, Lanes b, Lanes quotient)
{
    return OP(INT_SUBTRACT, a, OP(INT_MULTIPLY, quotient, b));
}

/* The reciprocal is made short by 2^-20, which outweighs four roundings, so no estimate is too large. The first one
 * leaves a quotient below 2^13, the second leaves at most 1, and a comparison finds that. */
RECIPE recipe_uint_divide(Maker m, Lanes a, Lanes b)
{
    Lanes reciprocal = OP(DIVIDE, NUMBER(1 - 0x1p-20f), recipe_uint_to_float(m, b));
    Lanes quotient = recipe_float_to_uint(m, OP(MULTIPLY, recipe_uint_to_float(m, a), reciprocal));
    Lanes rest = recipe_uint_to_float(m, recipe_remainder(m, a, b, quotient));
    quotient = OP(INT_ADD, quotient, OP(FLOAT_TO_INT, OP(MULTIPLY, rest, reciprocal)));
    Lanes is_short = OP(INT_EQUAL, OP(UINT_MIN, recipe_remainder(m, a, b, quotient), b), b);
    return OP(AND_NOT, OP(INT_SUBTRACT, quotient, is_short), OP(INT_EQUAL, b, BITS(0)));
}

/* `x`, negated where `like` is negative. */
RECIPE recipe_with_sign(Maker m, Lanes x, Lanes like)
{
    Lanes sign = OP(ARITHMETIC_RIGHT, like, BITS(31));
    return OP(INT_SUBTRACT, OP(XOR, x, sign), sign);
}

RECIPE recipe_int_divide(Maker m, Lanes a, Lanes b)
{
    Lanes size = recipe_uint_divide(m, recipe_with_sign(m, a, a), recipe_with_sign(m, b, b));
    return recipe_with_sign(m, size, OP(XOR, a, b));
}

/* ---- Half floats ---- */

enum { HALF_REBIAS = (127 - 15) << 23, HALF_SHIFT = 13, HALF_INFINITY = 0x7C00, HALF_LEAST_NORMAL = 0x400 };

RECIPE recipe_half_to_float(Maker m, Lanes half)
{
    Lanes size = OP(AND, half, BITS(0x7FFF));
    Lanes normal = OP(INT_ADD, OP(LOGICAL_LEFT, size, BITS(HALF_SHIFT)), BITS(HALF_REBIAS));
    normal = OP(INT_ADD, normal, OP(AND, OP(INT_LESS, BITS(HALF_INFINITY - 1), size), BITS(HALF_REBIAS)));
    Lanes subnormal = OP(MULTIPLY, OP(INT_TO_FLOAT, size), NUMBER(0x1p-24f));
    Lanes result = OP(SELECT, OP(INT_LESS, size, BITS(HALF_LEAST_NORMAL)), subnormal, normal);
    return OP(OR, result, OP(LOGICAL_LEFT, OP(AND, half, BITS(0x8000)), BITS(16)));
}

RECIPE recipe_float_to_half(Maker m, Lanes x)
{
    Lanes size = OP(AND, x, BITS(~SIGN_BIT));
    /* Ties go to even: a normal number's by adding just under half, and its last bit; a subnormal one's by a sum whose
     * last place is 2^-24. */
    Lanes last_bit = OP(AND, OP(LOGICAL_RIGHT, size, BITS(HALF_SHIFT)), BITS(1));
    Lanes rounded = OP(INT_ADD, OP(INT_ADD, size, BITS(0xFFFU - HALF_REBIAS)), last_bit);
    Lanes normal = OP(INT_MIN, OP(LOGICAL_RIGHT, rounded, BITS(HALF_SHIFT)), BITS(HALF_INFINITY));
    Lanes subnormal = OP(INT_SUBTRACT, OP(ADD, size, NUMBER(0.5f)), NUMBER(0.5f));
    Lanes result = OP(SELECT, OP(LESS, size, NUMBER(0x1p-14f)), subnormal, normal);
    result = OP(OR, result, OP(AND, OP(LOGICAL_RIGHT, x, BITS(16)), BITS(0x8000)));
    return OP(SELECT, OP(EQUAL, x, x), result, BITS(0x7E00));
}
