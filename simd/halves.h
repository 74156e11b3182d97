/* Floats of 16 bits. Their subnormal values are kept, whatever the floating-point mode. */
#pragma once

#include "simd/floats.h"
#include "simd/narrow.h"

/* For floats with five bits of exponent and `precision` bits of fraction. Takes 0 to 2^16, which gives infinity.
 * Adding a power of two that is 23 - precision places higher rounds the value, and leaves its digits in the sum's
 * lowest bits. They include the leading one, which counts as 1 in the exponent. */
SIMD_INLINE u32x8 f32x8_to_small_float(f32x8 v, int precision)
{
    u32x8 exponent = (u32x8)f32x8_max(v, f32x8_splat(0x1p-14f)) & 0x7F800000;
    u32x8 power = exponent + u32x8_splat((uint32_t)(23 - precision) << 23);
    return ((u32x8)(v + (f32x8)power) - power) + ((exponent - ((127 - 14) << 23)) >> (23 - precision));
}

/* From the low 16 bits of each lane. The others must be zero. */
SIMD_INLINE f32x8 f32x8_from_half(u32x8 v)
{
#if defined(SIMD_AVX2)
    return (f32x8)_mm256_cvtph_ps(_mm_packus_epi32((__m128i)i32x8_low((i32x8)v), (__m128i)i32x8_high((i32x8)v)));
#elif defined(SIMD_NEON)
    return (f32x8)i32x8_join((i32x4)vcvt_f32_f16((float16x4_t)vmovn_s32((int32x4_t)i32x8_low((i32x8)v))),
                             (i32x4)vcvt_f32_f16((float16x4_t)vmovn_s32((int32x4_t)i32x8_high((i32x8)v))));
#else
    i32x8 size = (i32x8)v & 0x7FFF;
    i32x8 bits = i32x8_select(size - 0x400, (i32x8)(f32x8_from_int(size) * 0x1p-24f), (size << 13) + (112 << 23));
    bits |= (i32x8_less(i32x8_splat(0x7BFF), size) & 0x7F800000) | (i32x8_less(i32x8_splat(0x7C00), size) & 0x400000);
    return (f32x8)((u32x8)bits | v >> 15 << 31);
#endif
}

/* From eight of them in memory. */
SIMD_INLINE f32x8 f32x8_load_from_half(const void *from)
{
#ifdef SIMD_AVX2
    return (f32x8)_mm256_cvtph_ps((__m128i)i32x4_load(from));
#else
    return f32x8_from_half((u32x8)i32x8_load_shorts(from));
#endif
}

/* To the nearest, ties to even, in the low 16 bits. What is too great becomes infinity, and NaN the canonical one. */
SIMD_INLINE u32x8 f32x8_to_half(f32x8 v)
{
    v = f32x8_canonical(v);
#if defined(SIMD_AVX2)
    return (u32x8)_mm256_cvtepu16_epi32(_mm256_cvtps_ph((__m256)v, _MM_FROUND_TO_NEAREST_INT));
#elif defined(SIMD_NEON)
    return (u32x8)i32x8_join((i32x4)vmovl_u16((uint16x4_t)vcvt_f16_f32((float32x4_t)i32x8_low((i32x8)v))),
                             (i32x4)vmovl_u16((uint16x4_t)vcvt_f16_f32((float32x4_t)i32x8_high((i32x8)v))));
#else
    u32x8 size = f32x8_to_small_float(f32x8_min(f32x8_abs(v), f32x8_splat(0x1p16f)), 10);
    return size | ((u32x8)~f32x8_equal(v, v) & 0x200) | (u32x8)v >> 31 << 15;
#endif
}

/* The same for both halves of each lane, the low one first. */
SIMD_INLINE void f32x8_from_half_pairs(f32x8 pair[2], u32x8 v)
{
#ifdef SIMD_AVX2
    const u32x8 order = {0x05040100, 0x0D0C0908, 0x07060302, 0x0F0E0B0A,
                         0x05040100, 0x0D0C0908, 0x07060302, 0x0F0E0B0A};
    i32x8 apart = (i32x8)_mm256_permute4x64_epi64((__m256i)u8x32_shuffle((u8x32)v, (u8x32)order), 0xD8);
    pair[0] = (f32x8)_mm256_cvtph_ps((__m128i)i32x8_low(apart));
    pair[1] = (f32x8)_mm256_cvtph_ps((__m128i)i32x8_high(apart));
#else
    pair[0] = f32x8_from_half(v & 0xFFFF);
    pair[1] = f32x8_from_half(v >> 16);
#endif
}

SIMD_INLINE u32x8 f32x8_to_half_pairs(const f32x8 pair[2])
{
#ifdef SIMD_AVX2
    __m128i low = _mm256_cvtps_ph((__m256)f32x8_canonical(pair[0]), _MM_FROUND_TO_NEAREST_INT);
    __m128i high = _mm256_cvtps_ph((__m256)f32x8_canonical(pair[1]), _MM_FROUND_TO_NEAREST_INT);
    return (u32x8)i32x8_join((i32x4)_mm_unpacklo_epi16(low, high), (i32x4)_mm_unpackhi_epi16(low, high));
#else
    return f32x8_to_half(pair[0]) | f32x8_to_half(pair[1]) << 16;
#endif
}
