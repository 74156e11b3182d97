/* Sixteen 16-bit and thirty-two 8-bit lanes. Widening and narrowing work inside each 128-bit half,
 * so u8x32_narrow(u8x32_widen_low(v), u8x32_widen_high(v)) is v again. */
#pragma once

#include "simd/integers.h"

SIMD_INLINE u16x16 u16x16_splat(uint16_t x)
{
    return (u16x16){0} + x;
}

SIMD_INLINE u8x32 u8x32_splat(uint8_t x)
{
    return (u8x32)u32x8_splat(x * 0x01010101u);
}

/* Bytes 0..7 of each half. */
SIMD_INLINE u16x16 u8x32_widen_low(u8x32 v)
{
    return (u16x16)SIMD_BINARY(unpacklo_epi8, i, v, i32x8_splat(0));
}

/* Bytes 8..15 of each half. */
SIMD_INLINE u16x16 u8x32_widen_high(u8x32 v)
{
    return (u16x16)SIMD_BINARY(unpackhi_epi8, i, v, i32x8_splat(0));
}

/* Takes the lanes as signed, and clamps them to 0..255. */
SIMD_INLINE u8x32 u8x32_narrow(u16x16 low, u16x16 high)
{
    return (u8x32)SIMD_BINARY(packus_epi16, i, low, high);
}

/* Clamps to the range of a signed 16-bit lane. */
SIMD_INLINE u16x16 u16x16_narrow_signed(i32x8 low, i32x8 high)
{
    return (u16x16)SIMD_BINARY(packs_epi32, i, low, high);
}

/* (a * b + 2^14) >> 15 on signed lanes, which must not both be -32768. */
SIMD_INLINE u16x16 u16x16_multiply_q15(u16x16 a, u16x16 b)
{
#if defined(SIMD_AVX2)
    return (u16x16)SIMD_BINARY(mulhrs_epi16, i, a, b);
#elif defined(SIMD_NEON)
    return (u16x16)i32x8_join((i32x4)vqrdmulhq_s16((int16x8_t)i32x8_low((i32x8)a), (int16x8_t)i32x8_low((i32x8)b)),
                              (i32x4)vqrdmulhq_s16((int16x8_t)i32x8_high((i32x8)a), (int16x8_t)i32x8_high((i32x8)b)));
#else
    u16x16 high = (u16x16)SIMD_BINARY(mulhi_epi16, i, a, b);
    return (high << 1) + ((((a * b) >> 14) + 1) >> 1);
#endif
}

/* a * b >> 16. */
SIMD_INLINE u16x16 u16x16_multiply_high(u16x16 a, u16x16 b)
{
    return (u16x16)SIMD_BINARY(mulhi_epu16, i, a, b);
}

/* The sum of the two products in each 32-bit lane. The halves are signed. */
SIMD_INLINE i32x8 u16x16_dot_pairs(u16x16 a, u16x16 b)
{
    return SIMD_BINARY(madd_epi16, i, a, b);
}

SIMD_INLINE u16x16 u16x16_subtract_saturated(u16x16 a, u16x16 b)
{
    return (u16x16)SIMD_BINARY(subs_epu16, i, a, b);
}

SIMD_INLINE u8x32 u8x32_add_saturated(u8x32 a, u8x32 b)
{
    return (u8x32)SIMD_BINARY(adds_epu8, i, a, b);
}

SIMD_INLINE u8x32 u8x32_subtract_saturated(u8x32 a, u8x32 b)
{
    return (u8x32)SIMD_BINARY(subs_epu8, i, a, b);
}

SIMD_INLINE u8x32 u8x32_min(u8x32 a, u8x32 b)
{
    return (u8x32)SIMD_BINARY(min_epu8, i, a, b);
}

SIMD_INLINE u8x32 u8x32_max(u8x32 a, u8x32 b)
{
    return (u8x32)SIMD_BINARY(max_epu8, i, a, b);
}

/* Each byte of `order` picks byte 0..15 from the same half of `v`, or zero if it is 128. */
SIMD_INLINE u8x32 u8x32_shuffle(u8x32 v, u8x32 order)
{
    return (u8x32)SIMD_BINARY(shuffle_epi8, i, v, order);
}

/* Each lane's low 16 bits, in both its halves. */
SIMD_INLINE u32x8 u32x8_repeat_low_half(u32x8 v)
{
#if defined(SIMD_AVX2) || defined(SIMD_NEON)
    const u32x8 order = {0x01000100, 0x05040504, 0x09080908, 0x0D0C0D0C,
                         0x01000100, 0x05040504, 0x09080908, 0x0D0C0D0C};
    return (u32x8)u8x32_shuffle((u8x32)v, (u8x32)order);
#else
    return (v & UINT16_MAX) | v << 16;
#endif
}

/* Bit i is set where byte i of a mask is. */
SIMD_INLINE uint32_t u8x32_mask_bits(i32x8 mask)
{
#if defined(SIMD_AVX2)
    return (uint32_t)simde_mm256_movemask_epi8((simde__m256i)mask);
#elif defined(SIMD_NEON)
    i32x8 bits = mask & (i32x8)(u32x8){0x08040201, 0x80402010, 0x08040201, 0x80402010,
                                       0x08040201, 0x80402010, 0x08040201, 0x80402010};
    uint8x16_t sums = vpaddq_u8((uint8x16_t)i32x8_low(bits), (uint8x16_t)i32x8_high(bits));
    sums = vpaddq_u8(sums, sums);
    return vgetq_lane_u32((uint32x4_t)vpaddq_u8(sums, sums), 0);
#else
    return (uint32_t)simde_mm_movemask_epi8(SIMD_HALF(low, i, mask)) |
           (uint32_t)simde_mm_movemask_epi8(SIMD_HALF(high, i, mask)) << 16;
#endif
}

/* Bit i is set where byte i is not zero. */
SIMD_INLINE uint32_t u8x32_nonzero_bits(u8x32 v)
{
    return ~u8x32_mask_bits(SIMD_BINARY(cmpeq_epi8, i, v, i32x8_splat(0)));
}

/* A bit for each lane of `low` and `high` that equals `value`'s, in the order of u8x32_narrow(low, high). */
SIMD_INLINE uint32_t u16x16_equal_bits(u16x16 low, u16x16 high, u16x16 value)
{
    i32x8 first = SIMD_BINARY(cmpeq_epi16, i, low, value), second = SIMD_BINARY(cmpeq_epi16, i, high, value);
    return u8x32_mask_bits(SIMD_BINARY(packs_epi16, i, first, second));
}

/* Byte i is all ones where bit i is set. */
SIMD_INLINE u8x32 u8x32_from_bits(uint32_t bits)
{
    const u32x8 source = {0, 0, 0x01010101, 0x01010101, 0x02020202, 0x02020202, 0x03030303, 0x03030303};
    const u32x8 bit = {0x08040201, 0x80402010, 0x08040201, 0x80402010, 0x08040201, 0x80402010, 0x08040201, 0x80402010};
    u32x8 spread = (u32x8)u8x32_shuffle((u8x32)u32x8_splat(bits), (u8x32)source);
    return (u8x32)SIMD_BINARY(cmpeq_epi8, i, spread & bit, bit);
}

/* Lane i is negative where bit i of the byte is set: not a whole mask, but enough to select by. */
SIMD_INLINE i32x8 i32x8_load_signs(const uint8_t *byte)
{
#ifdef SIMD_AVX2
    return (i32x8)u32x8_shift_left((u32x8)((u8x32){0} + *byte), 7 - i32x8_lane_numbers());
#else
    return i32x8_from_bits(*byte);
#endif
}

/* The same, for one byte of a word that is at hand. */
SIMD_INLINE i32x8 i32x8_signs_of_byte(uint32_t word, size_t byte)
{
#ifdef SIMD_AVX2
    return (i32x8)u32x8_shift_left(u32x8_splat(word), 31 - (int)byte * 8 - i32x8_lane_numbers());
#else
    return i32x8_from_bits(word >> byte * 8);
#endif
}

/* Eight unsigned 16-bit numbers, one to a lane. */
SIMD_INLINE i32x8 i32x8_load_shorts(const void *from)
{
    simde__m128i shorts = (simde__m128i)i32x4_load(from);
#ifdef SIMD_AVX2
    return (i32x8)simde_mm256_cvtepu16_epi32(shorts);
#else
    simde__m128i zero = simde_mm_setzero_si128();
    return i32x8_join((i32x4)simde_mm_unpacklo_epi16(shorts, zero), (i32x4)simde_mm_unpackhi_epi16(shorts, zero));
#endif
}

/* Eight unsigned bytes, likewise. */
SIMD_INLINE i32x8 i32x8_load_bytes(const void *from)
{
    simde__m128i bytes = simde_mm_loadl_epi64(from);
#ifdef SIMD_AVX2
    return (i32x8)simde_mm256_cvtepu8_epi32(bytes);
#else
    simde__m128i shorts = simde_mm_unpacklo_epi8(bytes, simde_mm_setzero_si128());
    return i32x8_load_shorts(&shorts);
#endif
}
