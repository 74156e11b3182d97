/* More for sixteen lanes: loading words from scattered places, taking their fields, and masks of bits. */
#pragma once

#include "simd/wide_lanes.h"

#ifdef SIMD_WIDE

typedef uint64_t u64x8 __attribute__((vector_size(64)));

/* This takes no shuffle. */
WIDE_INLINE u32x16 u32x16_load_splat(const uint32_t *from)
{
    __asm__("" : "+r"(from)); /* or a scalar load of the same word would be used, and moved across */
    return u32x16_splat(*from);
}

/* Sixteen numbers of 1, 2 or 4 bytes. */
WIDE_INLINE u32x16 u32x16_load_widened(const void *from, size_t bytes)
{
    return bytes == 1   ? u32x16_load_bytes(from)
           : bytes == 2 ? (u32x16)_mm512_cvtepu16_epi32((__m256i)u32x8_load(from))
                        : u32x16_load(from);
}

/* `into`, with its piece number `piece` read from memory. A piece is 8 or 16 bytes. The first sets all the others too.
 */
WIDE_INLINE u32x16 u32x16_load_piece(u32x16 into, const void *from, size_t piece, size_t bytes)
{
    if (bytes == 16)
        return (u32x16)(piece ? _mm512_mask_broadcast_i32x4((__m512i)into, 15 << 4 * piece, (__m128i)i32x4_load(from))
                              : _mm512_broadcast_i32x4((__m128i)i32x4_load(from)));
    int64_t words;
    memcpy(&words, from, sizeof words);
    return (u32x16)(piece ? _mm512_mask_set1_epi64((__m512i)into, 1 << piece, words) : _mm512_set1_epi64(words));
}

WIDE_INLINE f32x16 f32x16_select_bits(uint16_t bits, f32x16 yes, f32x16 no)
{
    return (f32x16)_mm512_mask_mov_ps((__m512)no, bits, (__m512)yes);
}

WIDE_INLINE u64x8 u64x8_permute_two(u64x8 low, u64x8 high, u64x8 lanes)
{
    return (u64x8)_mm512_permutex2var_epi64((__m512i)low, (__m512i)lanes, (__m512i)high);
}

WIDE_INLINE u64x8 u32x16_widen_half(u32x16 v, int half)
{
    return (u64x8)_mm512_cvtepu32_epi64(half ? _mm512_extracti64x4_epi64((__m512i)v, 1)
                                             : _mm512_castsi512_si256((__m512i)v));
}

/* Transposes the 4x4 matrix in each quarter. */
WIDE_INLINE void u32x16_transpose(u32x16 v[4])
{
    __m512i a = (__m512i)v[0], b = (__m512i)v[1], c = (__m512i)v[2], d = (__m512i)v[3];
    __m512i low_ab = _mm512_unpacklo_epi32(a, b), high_ab = _mm512_unpackhi_epi32(a, b);
    __m512i low_cd = _mm512_unpacklo_epi32(c, d), high_cd = _mm512_unpackhi_epi32(c, d);
    v[0] = (u32x16)_mm512_unpacklo_epi64(low_ab, low_cd);
    v[1] = (u32x16)_mm512_unpackhi_epi64(low_ab, low_cd);
    v[2] = (u32x16)_mm512_unpacklo_epi64(high_ab, high_cd);
    v[3] = (u32x16)_mm512_unpackhi_epi64(high_ab, high_cd);
}

WIDE_INLINE u32x16 u32x16_lane_numbers(void)
{
    return (u32x16){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
}

WIDE_INLINE uint16_t i32x16_less_bits(i32x16 a, i32x16 b)
{
    return _mm512_cmplt_epi32_mask((__m512i)a, (__m512i)b);
}

WIDE_INLINE uint16_t f32x16_less_bits(f32x16 a, f32x16 b)
{
    return _mm512_cmp_ps_mask((__m512)a, (__m512)b, _CMP_LT_OQ);
}

/* The lanes in which `v` has any of `mask`. */
WIDE_INLINE uint16_t u32x16_test_bits(u32x16 v, uint32_t mask)
{
    return u32x16_common_bits(v, u32x16_splat(mask));
}

WIDE_INLINE u32x16 u32x16_min(u32x16 a, u32x16 b)
{
    return (u32x16)_mm512_min_epu32((__m512i)a, (__m512i)b);
}

WIDE_INLINE u32x16 u32x16_rotate_left(u32x16 v, uint32_t count)
{
    return (u32x16)_mm512_rolv_epi32((__m512i)v, (__m512i)u32x16_splat(count));
}

WIDE_INLINE f32x16 f32x16_abs(f32x16 v)
{
    return (f32x16)((u32x16)v & INT32_MAX);
}

WIDE_INLINE f32x16 f32x16_round(f32x16 v)
{
    return (f32x16)_mm512_roundscale_ps((__m512)v, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}

WIDE_INLINE f32x16 f32x16_from_unsigned(u32x16 v)
{
    return (f32x16)_mm512_cvtepu32_ps((__m512i)v);
}

/* From the halves of `v` that the first sixteen of `shorts` name. */
WIDE_INLINE f32x16 f32x16_from_halves(u32x16 v, u16x32 shorts)
{
    return (f32x16)_mm512_cvtph_ps(_mm512_castsi512_si256(_mm512_permutexvar_epi16((__m512i)shorts, (__m512i)v)));
}

/* a * b + c, rounded once, in the lanes of `bits`; in the others, c. */
WIDE_INLINE f32x16 f32x16_multiply_add_where(uint16_t bits, f32x16 a, f32x16 b, f32x16 c)
{
    return (f32x16)_mm512_mask3_fmadd_ps((__m512)a, (__m512)b, (__m512)c, bits);
}

WIDE_INLINE u16x32 u16x32_multiply_high(u16x32 a, u16x32 b)
{
    return (u16x32)_mm512_mulhi_epu16((__m512i)a, (__m512i)b);
}

WIDE_INLINE u16x32 u16x32_subtract_saturated(u16x32 a, uint16_t b)
{
    return (u16x32)_mm512_subs_epu16((__m512i)a, _mm512_set1_epi16((short)b));
}

/* In each lane, bytes 1 and 2 of `low` and then of `high`. */
WIDE_INLINE u16x32 u16x32_join_middles(u32x16 low, u32x16 high)
{
    __m512i order = _mm512_set4_epi32(0x0E0D0E0D, 0x0A090A09, 0x06050605, 0x02010201);
    return (u16x32)_mm512_mask_shuffle_epi8(_mm512_shuffle_epi8((__m512i)low, order), 0xCCCCCCCCCCCCCCCC, (__m512i)high,
                                            order);
}

WIDE_INLINE uint16_t u32x16_equal_among(uint16_t among, u32x16 a, u32x16 b)
{
    return _mm512_mask_cmpeq_epi32_mask(among, (__m512i)a, (__m512i)b);
}

WIDE_INLINE bool all_sixteen(uint16_t bits)
{
    return _mm512_kortestc(bits, bits);
}

#endif
