/* More for sixteen lanes: moving them about, and treating each as a pair of 16-bit numbers. */
#pragma once

#include "simd/wide.h"

#ifdef SIMD_WIDE

#define F32X16_PICK(a, i, j, b, k, l) \
    ((f32x16)_mm512_shuffle_ps((__m512)(a), (__m512)(b), (i) | (j) << 2 | (k) << 4 | (l) << 6))

WIDE_INLINE u32x16 u32x16_load(const void *from)
{
    return (u32x16)_mm512_loadu_si512(from);
}

/* Reads only the lanes of `bits`. */
WIDE_INLINE u32x16 u32x16_load_over(u32x16 others, uint16_t bits, const void *from)
{
    return (u32x16)_mm512_mask_loadu_epi32((__m512i)others, bits, from);
}

WIDE_INLINE uint16_t u32x16_common_bits(u32x16 a, u32x16 b)
{
    return _mm512_test_epi32_mask((__m512i)a, (__m512i)b);
}

WIDE_INLINE u32x16 u32x16_select_bits(uint16_t bits, u32x16 yes, u32x16 no)
{
    return (u32x16)_mm512_mask_blend_epi32(bits, (__m512i)no, (__m512i)yes);
}

WIDE_INLINE f32x16 f32x16_interleave_low(f32x16 a, f32x16 b)
{
    return (f32x16)_mm512_unpacklo_ps((__m512)a, (__m512)b);
}

WIDE_INLINE f32x16 f32x16_interleave_high(f32x16 a, f32x16 b)
{
    return (f32x16)_mm512_unpackhi_ps((__m512)a, (__m512)b);
}

WIDE_INLINE u32x8 u32x16_low(u32x16 v)
{
    return (u32x8)_mm512_castsi512_si256((__m512i)v);
}

WIDE_INLINE u32x8 u32x16_high(u32x16 v)
{
    return (u32x8)_mm512_extracti64x4_epi64((__m512i)v, 1);
}

WIDE_INLINE f32x16 f32x16_min(f32x16 a, f32x16 b)
{
    return (f32x16)_mm512_min_ps((__m512)a, (__m512)b);
}

WIDE_INLINE i32x16 i32x16_min(i32x16 a, i32x16 b)
{
    return (i32x16)_mm512_min_epi32((__m512i)a, (__m512i)b);
}

WIDE_INLINE i32x16 i32x16_max(i32x16 a, i32x16 b)
{
    return (i32x16)_mm512_max_epi32((__m512i)a, (__m512i)b);
}

WIDE_INLINE u16x32 u16x32_min(u16x32 a, u16x32 b)
{
    return (u16x32)_mm512_min_epu16((__m512i)a, (__m512i)b);
}

WIDE_INLINE u16x32 u16x32_max(u16x32 a, u16x32 b)
{
    return (u16x32)_mm512_max_epu16((__m512i)a, (__m512i)b);
}

WIDE_INLINE u32x16 u16x32_dot_pairs(u16x32 a, u16x32 b)
{
    return (u32x16)_mm512_madd_epi16((__m512i)a, (__m512i)b);
}

/* A bit for each of the 32 numbers, of those that are in `among`. */
WIDE_INLINE uint32_t u16x32_less_bits(uint32_t among, u16x32 a, u16x32 b)
{
    return _mm512_mask_cmplt_epu16_mask(among, (__m512i)a, (__m512i)b);
}

/* Of four vectors of masks, a bit for each eight lanes of which any is set. */
WIDE_INLINE uint8_t u32x16_occupied_halves(const u32x16 masks[4])
{
    const u32x16 in_order = {0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15};
    __m512i bytes = _mm512_packs_epi16(_mm512_packs_epi32((__m512i)masks[0], (__m512i)masks[1]),
                                       _mm512_packs_epi32((__m512i)masks[2], (__m512i)masks[3]));
    bytes = (__m512i)u32x16_permute((u32x16)bytes, in_order);
    return _mm512_test_epi64_mask(bytes, bytes);
}

/* The bits of `yes` where those of `mask` are set, else those of `no`. */
WIDE_INLINE u32x16 u32x16_blend_bits(u32x16 mask, u32x16 yes, u32x16 no)
{
    return (u32x16)_mm512_ternarylogic_epi32((__m512i)yes, (__m512i)mask, (__m512i)no, 0xE2);
}

#endif
