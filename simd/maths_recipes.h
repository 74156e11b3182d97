/* The transcendental functions, as recipes over the primitives. They are our own, because libraries disagree in the
 * last bit. Every input has a defined result, and none is NaN. The polynomials are minimax fits.
 *
 * A recipe is written once and read two ways: simd/maths.h computes it on vectors, and a compiler expands it into
 * instructions. Whoever includes this file first defines:
 *
 *     Lanes, Maker      the type of a value, and of whatever making one needs
 *     RECIPE            how a recipe is declared, up to its name
 *     OP(name, ...)     a primitive, by way of the Maker `m`
 *     NUMBER(), BITS()  a constant, likewise */
#pragma once

#include <math.h>

/* Adding this leaves the nearest whole number in a float's low bits, for sizes below 2^22. */
#define ROUNDING_BIAS 0x1.8p23f

/* One step of Horner's rule. */
#define HORNER(sum, x, coefficient) OP(MULTIPLY_ADD, sum, x, NUMBER(coefficient))

/* The relative error is below 2^-22, and whole numbers are exact. Below -126, and for NaN, it is 0. */
RECIPE recipe_exp2(Maker m, Lanes x)
{
    Lanes in_range = OP(LESS_EQUAL, NUMBER(-126), x);
    x = OP(LOWER, x, NUMBER(128));
    Lanes whole = OP(ADD, x, NUMBER(ROUNDING_BIAS));
    Lanes f = OP(SUBTRACT, x, OP(SUBTRACT, whole, NUMBER(ROUNDING_BIAS)));
    Lanes power = HORNER(NUMBER(0.0013262114f), f, 0.00967123585f);
    power = HORNER(HORNER(power, f, 0.0555073737f), f, 0.240222463f);
    power = HORNER(HORNER(power, f, 0.693146978f), f, 1);
    /* At 128 the power is 1, and the sum is the bits of infinity. */
    return OP(AND, in_range, OP(INT_ADD, power, OP(LOGICAL_LEFT, whole, BITS(23))));
}

/* For x > 0 only. Infinity counts as 2^128. */
RECIPE recipe_log2_of_positive(Maker m, Lanes x)
{
    enum { BITS_OF_SQRT_HALF = 0x3F3504F3 };
    Lanes exponent = OP(ARITHMETIC_RIGHT, OP(INT_SUBTRACT, x, BITS(BITS_OF_SQRT_HALF)), BITS(23));
    Lanes mantissa = OP(INT_SUBTRACT, x, OP(LOGICAL_LEFT, exponent, BITS(23)));
    Lanes s = OP(DIVIDE, OP(SUBTRACT, mantissa, NUMBER(1)), OP(ADD, mantissa, NUMBER(1)));
    Lanes s2 = OP(MULTIPLY, s, s);
    Lanes series = HORNER(HORNER(NUMBER(0.595740031f), s2, 0.96158911f), s2, 2.88539042f);
    return OP(MULTIPLY_ADD, s, series, OP(INT_TO_FLOAT, exponent));
}

/* The relative error is below 2^-21, and powers of two are exact. Zero, negatives and NaN give minus infinity. */
RECIPE recipe_log2(Maker m, Lanes x)
{
    Lanes finite = recipe_log2_of_positive(m, x);
    Lanes result = OP(SELECT, OP(EQUAL, x, NUMBER(INFINITY)), x, finite);
    return OP(SELECT, OP(LESS, NUMBER(0), x), result, NUMBER(-INFINITY));
}

/* A base that is negative or NaN counts as 0, and 0^0 is 1. */
RECIPE recipe_power_by_logarithm(Maker m, Lanes base, Lanes exponent)
{
    /* A finite stand-in for the logarithm of 0 keeps its product with 0 a number. */
    Lanes logarithm = recipe_log2_of_positive(m, base);
    logarithm = OP(SELECT, OP(LESS, NUMBER(0), base), logarithm, NUMBER(-0x1p127f));
    return recipe_exp2(m, OP(MULTIPLY, exponent, logarithm));
}

/* The number of half turns nearest to an angle, plus ROUNDING_BIAS. */
RECIPE recipe_half_turns(Maker m, Lanes x)
{
    return HORNER(x, NUMBER(0.318309886f), ROUNDING_BIAS);
}

/* What is left of the angle after those. Pi is in two parts, and neither product is rounded. */
RECIPE recipe_reduce_angle(Maker m, Lanes x, Lanes half_turns)
{
    Lanes count = OP(SUBTRACT, half_turns, NUMBER(ROUNDING_BIAS));
    return OP(MULTIPLY_ADD, count, NUMBER(8.74227766e-8f), OP(MULTIPLY_ADD, count, NUMBER(-3.14159274f), x));
}

/* An odd number of half turns changes the sign. */
RECIPE recipe_restore_turns(Maker m, Lanes value, Lanes half_turns)
{
    Lanes turned = OP(XOR, value, OP(LOGICAL_LEFT, half_turns, BITS(31)));
    return OP(LOWER, OP(HIGHER, turned, NUMBER(-1)), NUMBER(1));
}

/* The absolute error of these two is below 2^-21 up to 10^5 radians. Any other input gives some value in -1..1. */
RECIPE recipe_sin(Maker m, Lanes x)
{
    Lanes half_turns = recipe_half_turns(m, x), r = recipe_reduce_angle(m, x, half_turns);
    Lanes r2 = OP(MULTIPLY, r, r);
    Lanes tail = HORNER(NUMBER(2.60544582e-6f), r2, -0.000198094596f);
    tail = HORNER(HORNER(tail, r2, 0.00833306442f), r2, -0.166666595f);
    return recipe_restore_turns(m, OP(MULTIPLY_ADD, OP(MULTIPLY, r, r2), tail, r), half_turns);
}

RECIPE recipe_cos(Maker m, Lanes x)
{
    Lanes half_turns = recipe_half_turns(m, x), r = recipe_reduce_angle(m, x, half_turns);
    Lanes r2 = OP(MULTIPLY, r, r);
    Lanes tail = HORNER(NUMBER(2.31908898e-5f), r2, -0.00138557822f);
    tail = HORNER(HORNER(tail, r2, 0.0416639717f), r2, -0.499999317f);
    return recipe_restore_turns(m, HORNER(tail, r2, 1), half_turns);
}
