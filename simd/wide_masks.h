/* Sixteen lanes under a mask register, which has a bit for each. The rules are those of simd/wide.h. */
#pragma once

#include "simd/wide.h"

#ifdef SIMD_WIDE

typedef uint16_t LaneBits;

/* Those of `among` in which a < b. */
WIDE_INLINE LaneBits i32x16_less_among(LaneBits among, i32x16 a, i32x16 b)
{
    return _mm512_mask_cmplt_epi32_mask(among, (__m512i)a, (__m512i)b);
}

WIDE_INLINE LaneBits i32x16_at_most_among(LaneBits among, i32x16 a, i32x16 b)
{
    return _mm512_mask_cmple_epi32_mask(among, (__m512i)a, (__m512i)b);
}

WIDE_INLINE LaneBits u32x16_nonzero_bits(u32x16 v)
{
    return _mm512_test_epi32_mask((__m512i)v, (__m512i)v);
}

WIDE_INLINE uint32_t u16x32_nonzero_bits(u16x32 v)
{
    return _mm512_test_epi16_mask((__m512i)v, (__m512i)v);
}

WIDE_INLINE void u32x16_store_lanes(void *to, LaneBits lanes, u32x16 v)
{
    _mm512_mask_storeu_epi32(to, lanes, (__m512i)v);
}

/* As f32x8_round_to_int() in those lanes. The others keep their bits. */
WIDE_INLINE u32x16 f32x16_round_lanes(LaneBits lanes, f32x16 v)
{
    return (u32x16)_mm512_mask_cvtps_epi32((__m512i)v, lanes, (__m512)v);
}

/* Those lanes side by side, from the first lane. */
WIDE_INLINE u32x16 u32x16_compress(LaneBits lanes, u32x16 v)
{
    return (u32x16)_mm512_mask_compress_epi32((__m512i)v, lanes, (__m512i)v);
}

/* Zeros in the others. */
WIDE_INLINE u32x16 u32x16_keep_lanes(LaneBits lanes, u32x16 v)
{
    return (u32x16)_mm512_maskz_mov_epi32(lanes, (__m512i)v);
}

WIDE_INLINE u32x16 u32x16_shift_right(u32x16 v, u32x16 count)
{
    return (u32x16)_mm512_srlv_epi32((__m512i)v, (__m512i)count);
}

/* The other way: the first lanes, spread over those. The rest are zero. */
WIDE_INLINE u32x16 u32x16_expand(LaneBits lanes, u32x16 v)
{
    return (u32x16)_mm512_maskz_expand_epi32(lanes, (__m512i)v);
}

/* As u32x16_permute_two(), in those lanes. The others keep what `from` has. */
WIDE_INLINE u32x16 u32x16_permute_two_where(LaneBits lanes, u32x16 low, u32x16 high, u32x16 from)
{
    return (u32x16)_mm512_mask2_permutex2var_epi32((__m512i)low, (__m512i)from, lanes, (__m512i)high);
}

#endif
