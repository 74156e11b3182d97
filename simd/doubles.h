/* Four doubles, each in two neighbouring lanes. Every kernel set gives the same results, but for the bits of a NaN. */
#pragma once

#include "simd/floats.h"

#include <math.h>

#ifdef SIMD_AVX2
#include <simde/x86/fma.h>
#endif

typedef double f64x4 __attribute__((vector_size(32)));

#ifdef SIMD_AVX2
#define SIMD_COMPARE_DOUBLES(name, predicate, a, b) SIMD_BINARY_IMMEDIATE(cmp_pd, d, a, b, SIMDE_CMP_##predicate##_OQ)
#else
#define SIMD_COMPARE_DOUBLES(name, predicate, a, b) SIMD_BINARY(name, d, a, b)
#endif

/* These set both lanes of a double. A comparison with NaN is false. */
SIMD_INLINE i32x8 f64x4_less(f64x4 a, f64x4 b)
{
    return SIMD_COMPARE_DOUBLES(cmplt_pd, LT, a, b);
}

SIMD_INLINE i32x8 f64x4_less_equal(f64x4 a, f64x4 b)
{
    return SIMD_COMPARE_DOUBLES(cmple_pd, LE, a, b);
}

SIMD_INLINE i32x8 f64x4_equal(f64x4 a, f64x4 b)
{
    return SIMD_COMPARE_DOUBLES(cmpeq_pd, EQ, a, b);
}

SIMD_INLINE f64x4 f64x4_splat(double x)
{
    return (f64x4){x, x, x, x};
}

SIMD_INLINE f64x4 f64x4_sqrt(f64x4 v)
{
    return (f64x4)SIMD_UNARY(sqrt_pd, d, v);
}

SIMD_INLINE i32x8 f64x4_sign(f64x4 v)
{
    return (i32x8)v & (i32x8)f64x4_splat(-0.0);
}

SIMD_INLINE f64x4 f64x4_abs(f64x4 v)
{
    return (f64x4)((i32x8)v ^ f64x4_sign(v));
}

/* To the nearest whole number, ties to even. */
SIMD_INLINE f64x4 f64x4_round(f64x4 v)
{
#ifdef SIMD_AVX2
    return (f64x4)simde_mm256_round_pd((simde__m256d)v, SIMDE_MM_FROUND_TO_NEAREST_INT | SIMDE_MM_FROUND_NO_EXC);
#else
    /* From 2^52 on, doubles have no fraction, so the addition rounds. */
    f64x4 size = f64x4_abs(v);
    i32x8 rounded = (i32x8)((size + 0x1p52) - 0x1p52) | f64x4_sign(v);
    return (f64x4)i32x8_select(f64x4_less(size, f64x4_splat(0x1p52)), rounded, (i32x8)v);
#endif
}

SIMD_INLINE f64x4 f64x4_floor(f64x4 v)
{
#ifdef SIMD_AVX2
    return (f64x4)SIMD_UNARY(floor_pd, d, v);
#else
    f64x4 rounded = f64x4_round(v);
    return rounded - (f64x4)(f64x4_less(v, rounded) & (i32x8)f64x4_splat(1));
#endif
}

SIMD_INLINE f64x4 f64x4_truncate(f64x4 v)
{
    return (f64x4)((i32x8)f64x4_floor(f64x4_abs(v)) | f64x4_sign(v));
}

/* a * b + c, rounded once. */
SIMD_INLINE f64x4 f64x4_multiply_add(f64x4 a, f64x4 b, f64x4 c)
{
#ifdef SIMD_AVX2
    return (f64x4)simde_mm256_fmadd_pd((simde__m256d)a, (simde__m256d)b, (simde__m256d)c);
#else
    return (f64x4){fma(a[0], b[0], c[0]), fma(a[1], b[1], c[1]), fma(a[2], b[2], c[2]), fma(a[3], b[3], c[3])};
#endif
}
