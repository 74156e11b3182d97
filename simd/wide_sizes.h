/* AVX-512 vectors with lanes of other sizes. The rules are those of simd/wide.h. */
#pragma once

#include "simd/wide_masks.h"

#ifdef SIMD_WIDE

/* ---- 64 bytes, with a word for a mask ---- */

typedef uint8_t u8x64 __attribute__((vector_size(64)));

WIDE_INLINE u8x64 u8x64_splat(uint8_t x)
{
    return (u8x64)_mm512_set1_epi8((char)x);
}

WIDE_INLINE uint64_t u8x64_nonzero_bits(u8x64 v)
{
    return _mm512_test_epi8_mask((__m512i)v, (__m512i)v);
}

WIDE_INLINE uint64_t u8x64_less_bits(u8x64 a, u8x64 b)
{
    return _mm512_cmplt_epu8_mask((__m512i)a, (__m512i)b);
}

WIDE_INLINE u8x64 u8x64_subtract_saturated(u8x64 a, u8x64 b)
{
    return (u8x64)_mm512_subs_epu8((__m512i)a, (__m512i)b);
}

WIDE_INLINE u8x64 u8x64_select_bits(uint64_t bits, u8x64 yes, u8x64 no)
{
    return (u8x64)_mm512_mask_mov_epi8((__m512i)no, bits, (__m512i)yes);
}

/* ---- Eight lanes of 64 bits ---- */

typedef double f64x8 __attribute__((vector_size(64)));
typedef int64_t i64x8 __attribute__((vector_size(64)));

WIDE_INLINE f64x8 f64x8_from_int(i32x8 v)
{
    return (f64x8)_mm512_cvtepi32_pd((__m256i)v);
}

WIDE_INLINE f64x8 f64x8_splat(double x)
{
    return (f64x8)_mm512_set1_pd(x);
}

WIDE_INLINE f64x8 f64x8_multiply_add(f64x8 a, f64x8 b, f64x8 c)
{
    return (f64x8)_mm512_fmadd_pd((__m512d)a, (__m512d)b, (__m512d)c);
}

WIDE_INLINE f64x8 f64x8_abs(f64x8 v)
{
    return (f64x8)((i64x8)v & INT64_MAX);
}

WIDE_INLINE uint8_t f64x8_less_bits(f64x8 a, f64x8 b)
{
    return _mm512_cmp_pd_mask((__m512d)a, (__m512d)b, _CMP_LT_OQ);
}

WIDE_INLINE f64x8 f64x8_select_bits(uint8_t bits, f64x8 yes, f64x8 no)
{
    return (f64x8)_mm512_mask_mov_pd((__m512d)no, bits, (__m512d)yes);
}

/* A word of ones from bit ceil(first) up: all of them if that is negative. */
WIDE_INLINE i64x8 f64x8_ones_from(f64x8 first)
{
    __m512i count = _mm512_cvt_roundpd_epi64(_mm512_max_pd((__m512d)first, _mm512_setzero_pd()),
                                             _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC);
    return (i64x8)_mm512_sllv_epi64(_mm512_set1_epi64(-1), count);
}

WIDE_INLINE void i64x8_store_lanes(void *to, uint8_t lanes, i64x8 v)
{
    _mm512_mask_storeu_epi64(to, lanes, (__m512i)v);
}

/* The low 32 bits of each lane. */
WIDE_INLINE u32x16 i64x8_narrow(i64x8 low, i64x8 high)
{
    const u32x16 even = {0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30};
    return u32x16_permute_two((u32x16)low, (u32x16)high, even);
}

#endif
