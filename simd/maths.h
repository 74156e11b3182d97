/* Transcendental functions of eight floats. They are our own, because libraries disagree in the last bit.
 * Every input has a defined result, and none is NaN. The polynomials are minimax fits. */
#pragma once

#include "simd/floats.h"

#include <math.h>

#define LOG2_OF_E 1.44269504f
#define LOG_OF_2 0.693147181f

/* Adding this leaves the nearest whole number in a float's low bits, for sizes below 2^22. */
#define ROUNDING_BIAS 0x1.8p23f

/* The relative error is below 2^-22, and whole numbers are exact. Below -126, and for NaN, it is 0. */
SIMD_INLINE f32x8 f32x8_exp2(f32x8 x)
{
    i32x8 in_range = f32x8_less_equal(f32x8_splat(-126), x);
    x = f32x8_min(x, f32x8_splat(128));
    f32x8 whole = x + ROUNDING_BIAS;
    f32x8 f = x - (whole - ROUNDING_BIAS);
    f32x8 f2 = f * f;
    f32x8 tail = (0.240222463f + f * 0.0555073737f) + f2 * (0.00967123585f + f * 0.0013262114f);
    f32x8 power = 1 + (f * 0.693146978f + f2 * tail);
    /* At 128 the power is 1, and the sum is the bits of infinity. */
    return f32x8_keep(in_range, (f32x8)((u32x8)power + ((u32x8)whole << 23)));
}

/* For x > 0 only. Infinity counts as 2^128. */
SIMD_INLINE f32x8 f32x8_log2_of_positive(f32x8 x)
{
    enum { BITS_OF_SQRT_HALF = 0x3F3504F3 };
    i32x8 exponent = (i32x8)((u32x8)x - BITS_OF_SQRT_HALF) >> 23;
    f32x8 mantissa = (f32x8)((u32x8)x - ((u32x8)exponent << 23));
    f32x8 s = (mantissa - 1) / (mantissa + 1);
    f32x8 s2 = s * s;
    return f32x8_from_int(exponent) + s * (2.88539042f + s2 * (0.96158911f + s2 * 0.595740031f));
}

/* The relative error is below 2^-21, and powers of two are exact. Zero, negatives and NaN give minus infinity. */
SIMD_INLINE f32x8 f32x8_log2(f32x8 x)
{
    f32x8 result = f32x8_select(f32x8_equal(x, f32x8_splat(INFINITY)), x, f32x8_log2_of_positive(x));
    return f32x8_select(f32x8_less(f32x8_splat(0), x), result, f32x8_splat(-INFINITY));
}

/* A base that is negative or NaN counts as 0, and 0^0 is 1. */
SIMD_INLINE f32x8 f32x8_pow(f32x8 base, f32x8 exponent)
{
    /* A finite stand-in for the logarithm of 0 keeps its product with 0 a number. */
    i32x8 positive = f32x8_less(f32x8_splat(0), base);
    return f32x8_exp2(exponent * f32x8_select(positive, f32x8_log2_of_positive(base), f32x8_splat(-0x1p127f)));
}

SIMD_INLINE f32x8 f32x8_exp(f32x8 x)
{
    return f32x8_exp2(x * LOG2_OF_E);
}

SIMD_INLINE f32x8 f32x8_log(f32x8 x)
{
    return f32x8_log2(x) * LOG_OF_2;
}

/* What is left of an angle after the nearest multiple of pi. `flip` gets the sign bit where the multiple is odd. */
SIMD_INLINE f32x8 f32x8_reduce_angle(f32x8 x, u32x8 *flip)
{
    f32x8 biased = x * 0.318309886f + ROUNDING_BIAS;
    f32x8 half_turns = biased - ROUNDING_BIAS;
    *flip = (u32x8)biased << 31;
    /* Pi in three parts. The first two have 8 bits, so their products are exact up to 2^16 half turns. */
    return ((x - half_turns * 3.140625f) - half_turns * 0x1.fcp-11f) + half_turns * 1.27951568e-6f;
}

/* The absolute error of these two is below 2^-21 up to 10^5 radians. Any other input gives some value in -1..1. */
SIMD_INLINE f32x8 f32x8_sin(f32x8 x)
{
    u32x8 flip;
    f32x8 r = f32x8_reduce_angle(x, &flip);
    f32x8 r2 = r * r;
    f32x8 tail = (-0.166666595f + r2 * 0.00833306442f) + r2 * r2 * (-0.000198094596f + r2 * 2.60544582e-6f);
    return f32x8_clamp((f32x8)((u32x8)(r + r * r2 * tail) ^ flip), f32x8_splat(-1), f32x8_splat(1));
}

SIMD_INLINE f32x8 f32x8_cos(f32x8 x)
{
    u32x8 flip;
    f32x8 r = f32x8_reduce_angle(x, &flip);
    f32x8 r2 = r * r;
    f32x8 tail = (-0.499999317f + r2 * 0.0416639717f) + r2 * r2 * (-0.00138557822f + r2 * 2.31908898e-5f);
    return f32x8_clamp((f32x8)((u32x8)(1 + r2 * tail) ^ flip), f32x8_splat(-1), f32x8_splat(1));
}
