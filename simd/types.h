/* The vector types, and how an operation on them reaches SIMDe: whole under AVX2, else a half at a time. */
#pragma once

#include "simd/cpu.h"

#include <stdalign.h>
#include <string.h>

#ifdef SIMD_AVX2
#include <simde/x86/avx2.h>
#else
#include <simde/x86/sse4.1.h>
#endif

#define SIMD_INLINE static inline __attribute__((always_inline))

/* For a short loop whose vectors should stay in registers. */
#define SIMD_UNROLL _Pragma("GCC unroll 8")

enum { LANES = 8 };

typedef float f32x8 __attribute__((vector_size(32)));
typedef int32_t i32x8 __attribute__((vector_size(32))); /* also a mask: each lane is 0 or -1 */
typedef uint32_t u32x8 __attribute__((vector_size(32)));
typedef uint16_t u16x16 __attribute__((vector_size(32)));
typedef uint8_t u8x32 __attribute__((vector_size(32)));
typedef float f32x4 __attribute__((vector_size(16)));
typedef int32_t i32x4 __attribute__((vector_size(16)));
typedef int64_t i64x2 __attribute__((vector_size(16)));

#ifdef SIMD_AVX2

SIMD_INLINE i32x4 i32x8_low(i32x8 v)
{
    return (i32x4)simde_mm256_castsi256_si128((simde__m256i)v);
}

SIMD_INLINE i32x4 i32x8_high(i32x8 v)
{
    return (i32x4)simde_mm256_extracti128_si256((simde__m256i)v, 1);
}

SIMD_INLINE i32x8 i32x8_join(i32x4 low, i32x4 high)
{
    return (i32x8)simde_mm256_inserti128_si256(simde_mm256_castsi128_si256((simde__m128i)low), (simde__m128i)high, 1);
}

/* `kind` is the suffix of SIMDe's type: nothing for floats, i for integers. */
#define SIMD_UNARY(op, kind, a) (i32x8) simde_mm256_##op((simde__m256##kind)(a))
#define SIMD_BINARY(op, kind, a, b) (i32x8) simde_mm256_##op((simde__m256##kind)(a), (simde__m256##kind)(b))
#define SIMD_BINARY_IMMEDIATE(op, kind, a, b, immediate) \
    (i32x8) simde_mm256_##op((simde__m256##kind)(a), (simde__m256##kind)(b), immediate)

#else

typedef union {
    i32x8 whole;
    i32x4 half[2];
} Halves;

SIMD_INLINE i32x4 i32x8_low(i32x8 v)
{
    return (Halves){.whole = v}.half[0];
}

SIMD_INLINE i32x4 i32x8_high(i32x8 v)
{
    return (Halves){.whole = v}.half[1];
}

SIMD_INLINE i32x8 i32x8_join(i32x4 low, i32x4 high)
{
    return (Halves){.half = {low, high}}.whole;
}

#define SIMD_HALF(which, kind, a) (simde__m128##kind) i32x8_##which((i32x8)(a))
#define SIMD_UNARY(op, kind, a) \
    i32x8_join((i32x4)simde_mm_##op(SIMD_HALF(low, kind, a)), (i32x4)simde_mm_##op(SIMD_HALF(high, kind, a)))
#define SIMD_BINARY(op, kind, a, b)                                                    \
    i32x8_join((i32x4)simde_mm_##op(SIMD_HALF(low, kind, a), SIMD_HALF(low, kind, b)), \
               (i32x4)simde_mm_##op(SIMD_HALF(high, kind, a), SIMD_HALF(high, kind, b)))
#define SIMD_BINARY_IMMEDIATE(op, kind, a, b, immediate)                                          \
    i32x8_join((i32x4)simde_mm_##op(SIMD_HALF(low, kind, a), SIMD_HALF(low, kind, b), immediate), \
               (i32x4)simde_mm_##op(SIMD_HALF(high, kind, a), SIMD_HALF(high, kind, b), immediate))

#endif

/* Steps `lane` over the first `count` lanes of a batch, a vector at a time. */
#define FOR_EACH_VECTOR(lane, count) for (int lane = 0, lane##_end = (count); lane < lane##_end; lane += LANES)
