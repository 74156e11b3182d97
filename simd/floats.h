/* Eight floats. There is no approximate reciprocal, on which CPUs disagree, and nothing is fused unasked. */
#pragma once

#include "simd/integers.h"

SIMD_INLINE f32x8 f32x8_splat(float x)
{
#ifdef SIMD_AVX2
    return (f32x8){x, x, x, x, x, x, x, x};
#else
    return (f32x8)i32x8_join((i32x4)(f32x4){x, x, x, x}, (i32x4)(f32x4){x, x, x, x});
#endif
}

SIMD_INLINE f32x8 f32x8_load(const void *from)
{
    return (f32x8)i32x8_load(from);
}

SIMD_INLINE void f32x8_store(void *to, f32x8 v)
{
    i32x8_store(to, (i32x8)v);
}

SIMD_INLINE f32x4 f32x4_load(const void *from)
{
    return (f32x4)i32x4_load(from);
}

SIMD_INLINE void f32x4_store(void *to, f32x4 v)
{
    i32x4_store(to, (i32x4)v);
}

#ifdef SIMD_AVX2
#define SIMD_COMPARE(name, predicate, a, b) SIMD_BINARY_IMMEDIATE(cmp_ps, , a, b, SIMDE_CMP_##predicate##_OQ)
#else
#define SIMD_COMPARE(name, predicate, a, b) SIMD_BINARY(name, , a, b)
#endif

/* A comparison with NaN is false. */
SIMD_INLINE i32x8 f32x8_less(f32x8 a, f32x8 b)
{
    return SIMD_COMPARE(cmplt_ps, LT, a, b);
}

SIMD_INLINE i32x8 f32x8_less_equal(f32x8 a, f32x8 b)
{
    return SIMD_COMPARE(cmple_ps, LE, a, b);
}

SIMD_INLINE i32x8 f32x8_equal(f32x8 a, f32x8 b)
{
    return SIMD_COMPARE(cmpeq_ps, EQ, a, b);
}

SIMD_INLINE f32x8 f32x8_select(i32x8 condition, f32x8 yes, f32x8 no)
{
    return (f32x8)i32x8_select(condition, (i32x8)yes, (i32x8)no);
}

/* `v` where `mask` is set, else zero. */
SIMD_INLINE f32x8 f32x8_keep(i32x8 mask, f32x8 v)
{
    return (f32x8)(mask & (i32x8)v);
}

/* a < b ? a : b, so NaN in either gives b. */
SIMD_INLINE f32x8 f32x8_min(f32x8 a, f32x8 b)
{
#ifdef __x86_64__
    return (f32x8)SIMD_BINARY(min_ps, , a, b);
#else
    return f32x8_select(f32x8_less(a, b), a, b);
#endif
}

/* a > b ? a : b, so NaN in either gives b. */
SIMD_INLINE f32x8 f32x8_max(f32x8 a, f32x8 b)
{
#ifdef __x86_64__
    return (f32x8)SIMD_BINARY(max_ps, , a, b);
#else
    return f32x8_select(f32x8_less(b, a), a, b);
#endif
}

/* NaN becomes `low`. */
SIMD_INLINE f32x8 f32x8_clamp(f32x8 v, f32x8 low, f32x8 high)
{
    return f32x8_min(f32x8_max(v, low), high);
}

SIMD_INLINE f32x8 f32x8_saturate(f32x8 v)
{
    return f32x8_clamp(v, f32x8_splat(0), f32x8_splat(1));
}

SIMD_INLINE f32x8 f32x8_abs(f32x8 v)
{
    return (f32x8)((i32x8)v & INT32_MAX);
}

SIMD_INLINE f32x8 f32x8_sqrt(f32x8 v)
{
    return (f32x8)SIMD_UNARY(sqrt_ps, , v);
}

SIMD_INLINE f32x8 f32x8_from_int(i32x8 v)
{
    return (f32x8)SIMD_UNARY(cvtepi32_ps, i, v);
}

/* The sum is the only step that rounds. */
SIMD_INLINE f32x8 f32x8_from_unsigned(u32x8 v)
{
    return f32x8_from_int((i32x8)(v >> 16)) * 0x1p16f + f32x8_from_int((i32x8)(v & 0xFFFF));
}

/* CPUs make different NaNs. This gives them all one pattern, for where the bits can be seen. */
SIMD_INLINE f32x8 f32x8_canonical(f32x8 v)
{
    return f32x8_select(f32x8_equal(v, v), v, (f32x8)i32x8_splat(0x7FC00000));
}

#ifdef SIMD_NEON
#define SIMD_NEON_UNARY(op, v) \
    i32x8_join((i32x4)op((float32x4_t)i32x8_low((i32x8)(v))), (i32x4)op((float32x4_t)i32x8_high((i32x8)(v))))
#endif

SIMD_INLINE i32x8 f32x8_fits_int(f32x8 v)
{
    return f32x8_less(f32x8_abs(v), f32x8_splat(0x1p31f));
}

/* Toward zero. NaN and values out of range give INT32_MIN. */
SIMD_INLINE i32x8 f32x8_truncate_to_int(f32x8 v)
{
#if defined(__x86_64__)
    return SIMD_UNARY(cvttps_epi32, , v);
#elif defined(SIMD_NEON)
    return i32x8_select(f32x8_fits_int(v), SIMD_NEON_UNARY(vcvtq_s32_f32, v), i32x8_splat(INT32_MIN));
#else
    i32x8 fits = f32x8_fits_int(v);
    return i32x8_select(fits, __builtin_convertvector(f32x8_keep(fits, v), i32x8), i32x8_splat(INT32_MIN));
#endif
}

/* To the nearest whole number, ties to even. */
SIMD_INLINE f32x8 f32x8_round(f32x8 v)
{
#if defined(SIMD_AVX2)
    return (f32x8)simde_mm256_round_ps((simde__m256)v, SIMDE_MM_FROUND_TO_NEAREST_INT | SIMDE_MM_FROUND_NO_EXC);
#elif defined(SIMD_NEON)
    return (f32x8)SIMD_NEON_UNARY(vrndnq_f32, v);
#else
    /* From 2^23 on, floats have no fraction, so the addition rounds. */
    f32x8 size = f32x8_abs(v);
    f32x8 rounded = (f32x8)((i32x8)((size + 0x1p23f) - 0x1p23f) | ((i32x8)v & INT32_MIN));
    return f32x8_select(f32x8_less(size, f32x8_splat(0x1p23f)), rounded, v);
#endif
}

SIMD_INLINE f32x8 f32x8_floor(f32x8 v)
{
#if defined(SIMD_AVX2)
    return (f32x8)SIMD_UNARY(floor_ps, , v);
#elif defined(SIMD_NEON)
    return (f32x8)SIMD_NEON_UNARY(vrndmq_f32, v);
#else
    f32x8 rounded = f32x8_round(v);
    return rounded - f32x8_keep(f32x8_less(v, rounded), f32x8_splat(1));
#endif
}

/* To the nearest, ties to even. NaN and values out of range give INT32_MIN. */
SIMD_INLINE i32x8 f32x8_round_to_int(f32x8 v)
{
#if defined(__x86_64__)
    return SIMD_UNARY(cvtps_epi32, , v);
#elif defined(SIMD_NEON)
    return i32x8_select(f32x8_fits_int(v), SIMD_NEON_UNARY(vcvtnq_s32_f32, v), i32x8_splat(INT32_MIN));
#else
    return f32x8_truncate_to_int(f32x8_round(v));
#endif
}
