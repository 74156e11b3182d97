/* Eight 32-bit integers, and masks. Loads and stores need no alignment. */
#pragma once

#include "simd/types.h"

/* Where registers are narrower, gcc would put a whole vector together piece by piece, in memory. */
SIMD_INLINE i32x8 i32x8_splat(int32_t x)
{
#ifdef SIMD_AVX2
    return (i32x8){x, x, x, x, x, x, x, x};
#else
    return i32x8_join((i32x4){x, x, x, x}, (i32x4){x, x, x, x});
#endif
}

SIMD_INLINE u32x8 u32x8_splat(uint32_t x)
{
    return (u32x8)i32x8_splat((int32_t)x);
}

SIMD_INLINE i32x8 i32x8_lane_numbers(void)
{
    return (i32x8){0, 1, 2, 3, 4, 5, 6, 7};
}

typedef int32_t unaligned_i32x8 __attribute__((vector_size(32), aligned(1)));
typedef int32_t unaligned_i32x4 __attribute__((vector_size(16), aligned(1)));

SIMD_INLINE i32x8 i32x8_load(const void *from)
{
    return *(const unaligned_i32x8 *)from;
}

SIMD_INLINE void i32x8_store(void *to, i32x8 v)
{
    *(unaligned_i32x8 *)to = v;
}

SIMD_INLINE u32x8 u32x8_load(const void *from)
{
    return (u32x8)i32x8_load(from);
}

SIMD_INLINE void u32x8_store(void *to, u32x8 v)
{
    i32x8_store(to, (i32x8)v);
}

SIMD_INLINE i32x4 i32x4_load(const void *from)
{
    return *(const unaligned_i32x4 *)from;
}

SIMD_INLINE void i32x4_store(void *to, i32x4 v)
{
    *(unaligned_i32x4 *)to = v;
}

SIMD_INLINE i32x8 i32x8_equal(i32x8 a, i32x8 b)
{
    return SIMD_BINARY(cmpeq_epi32, i, a, b);
}

SIMD_INLINE i32x8 i32x8_less(i32x8 a, i32x8 b)
{
    return SIMD_BINARY(cmpgt_epi32, i, b, a);
}

SIMD_INLINE i32x8 i32x8_min(i32x8 a, i32x8 b)
{
    return SIMD_BINARY(min_epi32, i, a, b);
}

SIMD_INLINE i32x8 i32x8_max(i32x8 a, i32x8 b)
{
    return SIMD_BINARY(max_epi32, i, a, b);
}

SIMD_INLINE u32x8 u32x8_min(u32x8 a, u32x8 b)
{
    return (u32x8)SIMD_BINARY(min_epu32, i, a, b);
}

SIMD_INLINE u32x8 u32x8_max(u32x8 a, u32x8 b)
{
    return (u32x8)SIMD_BINARY(max_epu32, i, a, b);
}

SIMD_INLINE i32x8 i32x8_clamp(i32x8 v, i32x8 low, i32x8 high)
{
    return i32x8_min(i32x8_max(v, low), high);
}

SIMD_INLINE i32x8 i32x8_abs(i32x8 v)
{
    return SIMD_UNARY(abs_epi32, i, v);
}

/* `yes` in the lanes where `condition` is negative, as a set mask lane is, and `no` in the others. */
SIMD_INLINE i32x8 i32x8_select(i32x8 condition, i32x8 yes, i32x8 no)
{
#ifdef SIMD_AVX2
    /* In assembly, because gcc puts a needless comparison before the intrinsic. */
    i32x8 result;
    __asm__("vblendvps %3, %2, %1, %0" : "=x"(result) : "x"(no), "xm"(yes), "x"(condition));
    return result;
#else
    i32x8 mask = condition >> 31;
    return (yes & mask) | (no & ~mask);
#endif
}

SIMD_INLINE u32x8 u32x8_select(i32x8 condition, u32x8 yes, u32x8 no)
{
    return (u32x8)i32x8_select(condition, (i32x8)yes, (i32x8)no);
}

/* Shifts each lane by its own count. A count outside 0..31 gives zero. */
SIMD_INLINE u32x8 u32x8_shift_left(u32x8 v, i32x8 count)
{
#if defined(SIMD_AVX2)
    return (u32x8)SIMD_BINARY(sllv_epi32, i, v, count);
#elif defined(SIMD_NEON)
    count = (i32x8)u32x8_min((u32x8)count, u32x8_splat(32));
    return (u32x8)i32x8_join((i32x4)vshlq_u32((uint32x4_t)i32x8_low((i32x8)v), (int32x4_t)i32x8_low(count)),
                             (i32x4)vshlq_u32((uint32x4_t)i32x8_high((i32x8)v), (int32x4_t)i32x8_high(count)));
#else
    /* SSE2 cannot shift lanes apart, so each bit of the count shifts in turn. */
    for (int bit = 0; bit < 5; bit++)
        v = u32x8_select((i32x8)((u32x8)count << (31 - bit)), v << (1 << bit), v);
    return v & (u32x8)i32x8_equal(count & ~31, i32x8_splat(0));
#endif
}

/* Bit i is set where lane i is negative. */
SIMD_INLINE unsigned i32x8_sign_bits(i32x8 v)
{
#if defined(SIMD_AVX2)
    return (unsigned)simde_mm256_movemask_ps((simde__m256)v);
#elif defined(SIMD_NEON)
    i32x8 bits = (v >> 31) & (i32x8){1, 2, 4, 8, 16, 32, 64, 128};
    return (unsigned)vaddvq_s32((int32x4_t)(i32x8_low(bits) | i32x8_high(bits)));
#else
    return (unsigned)(simde_mm_movemask_ps(SIMD_HALF(low, , v)) | simde_mm_movemask_ps(SIMD_HALF(high, , v)) << 4);
#endif
}

/* The mask whose lane i is set where bit i is. */
SIMD_INLINE i32x8 i32x8_from_bits(uint32_t bits)
{
    i32x8 lane_bit = {1, 2, 4, 8, 16, 32, 64, 128};
    return i32x8_equal((i32x8)u32x8_splat(bits) & lane_bit, lane_bit);
}

/* Whether any bit is set. */
SIMD_INLINE bool i32x8_any(i32x8 v)
{
#if defined(SIMD_AVX2)
    return !simde_mm256_testz_si256((simde__m256i)v, (simde__m256i)v);
#elif defined(SIMD_NEON)
    return vmaxvq_u32((uint32x4_t)(i32x8_low(v) | i32x8_high(v))) != 0;
#else
    return i32x8_sign_bits(i32x8_equal(v, i32x8_splat(0))) != 0xFF;
#endif
}

SIMD_INLINE bool u32x8_any(u32x8 v)
{
    return i32x8_any((i32x8)v);
}

/* Loads lane by lane, because hardware gathers are slow on AMD. */
SIMD_INLINE i32x8 i32x8_gather(const void *base, i32x8 index)
{
    const int32_t *words = base;
    return i32x8_join((i32x4){words[index[0]], words[index[1]], words[index[2]], words[index[3]]},
                      (i32x4){words[index[4]], words[index[5]], words[index[6]], words[index[7]]});
}

/* A store that goes past the caches, to an aligned address. Other threads see it after stream_fence(). */
SIMD_INLINE void u32x8_stream(void *to, u32x8 v)
{
#ifdef SIMD_AVX2
    simde_mm256_stream_si256(to, (simde__m256i)v);
#else
    u32x8_store(to, v);
#endif
}

SIMD_INLINE void stream_fence(void)
{
#ifdef SIMD_AVX2
    simde_mm_sfence();
#endif
}
