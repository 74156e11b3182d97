/* The primitives of maths_primitives.h and the functions of maths_recipes.h, on eight floats. */
#pragma once

#include "simd/doubles.h"
#include "simd/maths_primitives.h"
#include "simd/shuffle.h"

#define LOG2_OF_E 1.44269504f

/* a * b + c, rounded once. */
SIMD_INLINE f32x8 f32x8_multiply_add(f32x8 a, f32x8 b, f32x8 c)
{
#if defined(SIMD_AVX2)
    return (f32x8)simde_mm256_fmadd_ps((simde__m256)a, (simde__m256)b, (simde__m256)c);
#elif defined(SIMD_NEON)
#define FUSED_HALF(which)                                                                         \
    (i32x4) vfmaq_f32((float32x4_t)i32x8_##which((i32x8)c), (float32x4_t)i32x8_##which((i32x8)a), \
                      (float32x4_t)i32x8_##which((i32x8)b))
    return (f32x8)i32x8_join(FUSED_HALF(low), FUSED_HALF(high));
#else
    /* In doubles the product is exact. An inexact sum is moved to its odd neighbour, which cannot be a tie for floats,
     * so rounding it a second time does no harm. */
    f32x8 result = c;
    for (int i = 0; i < LANES; i++) {
        double product = (double)a[i] * b[i], sum = product + c[i], part = sum - product;
        double error = (product - (sum - part)) + (c[i] - part);
        uint64_t bits;
        memcpy(&bits, &sum, sizeof bits);
        if ((error < 0 || error > 0) && !(bits & 1))
            bits += (error < 0) == (sum < 0) ? 1 : UINT64_MAX;
        memcpy(&sum, &bits, sizeof bits);
        result[i] = (float)sum;
    }
    return result;
#endif
}

#define DEFINE_PRIMITIVE(name, operands, cost, meaning)           \
    SIMD_INLINE f32x8 primitive_##name(f32x8 a, f32x8 b, f32x8 c) \
    {                                                             \
        (void)b, (void)c;                                         \
        return (f32x8)(meaning);                                  \
    }
PRIMITIVES(DEFINE_PRIMITIVE)

typedef f32x8 Lanes;
typedef const void *Maker; /* vectors need none */
#define RECIPE SIMD_INLINE f32x8
#define OP(name, ...) OP_OF_THREE(primitive_##name, __VA_ARGS__, (f32x8){0}, (f32x8){0}, )
#define OP_OF_THREE(primitive, a, b, c, ...) ((void)m, primitive(a, b, c))
#define NUMBER(x) f32x8_splat(x)
#define BITS(x) ((f32x8)u32x8_splat(x))

#include "simd/maths_recipes.h"

SIMD_INLINE f32x8 f32x8_exp2(f32x8 x)
{
    return recipe_exp2(NULL, x);
}

SIMD_INLINE f32x8 f32x8_log2(f32x8 x)
{
    return recipe_log2(NULL, x);
}

SIMD_INLINE f32x8 f32x8_pow(f32x8 base, f32x8 exponent)
{
    return recipe_power_by_logarithm(NULL, base, exponent);
}

SIMD_INLINE f32x8 f32x8_sin(f32x8 x)
{
    return recipe_sin(NULL, x);
}

SIMD_INLINE f32x8 f32x8_cos(f32x8 x)
{
    return recipe_cos(NULL, x);
}
