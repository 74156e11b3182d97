/* Colours as RGBA8: how floats are quantised, and how they blend. Every path that writes bytes goes through these
 * definitions, which is why they all agree. */
#pragma once

#include "core/basics.h"
#include "simd/vector.h"

/* The narrowing clamps at zero; NaN becomes zero there too. */
SIMD_INLINE i32x8 scale_to_byte(f32x8 channel)
{
    return f32x8_round_to_int(f32x8_min(f32x8_splat(255), channel * 255.0f));
}

SIMD_INLINE u32x8 pack_colors(const f32x8 color[4])
{
#if defined(SIMD_AVX2) || defined(SIMD_NEON)
    const u8x32 interleave = {0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15,
                              0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15};
    u16x16 red_green = u16x16_narrow_signed(scale_to_byte(color[0]), scale_to_byte(color[1]));
    u16x16 blue_alpha = u16x16_narrow_signed(scale_to_byte(color[2]), scale_to_byte(color[3]));
    return (u32x8)u8x32_shuffle(u8x32_narrow(red_green, blue_alpha), interleave);
#else
    u32x8 packed = u32x8_splat(0); /* SSE2 has no shuffle of bytes */
    SIMD_UNROLL
    for (int c = 0; c < 4; c++)
        packed |= (u32x8)scale_to_byte(f32x8_max(color[c], f32x8_splat(0))) << 8 * c;
    return packed;
#endif
}

/* Each byte times 1.0f / 255. Powers of two scale exactly, so the middle bytes need no shift. */
SIMD_INLINE void unpack_colors(f32x8 color[4], u32x8 bytes)
{
    const float unit = 1.0f / 255;
    color[0] = f32x8_from_int((i32x8)(bytes & 0xFF)) * unit;
    color[1] = f32x8_from_int((i32x8)(bytes & 0xFF00)) * (unit / 0x100);
    color[2] = f32x8_from_int((i32x8)(bytes & 0xFF0000)) * (unit / 0x10000);
    color[3] = f32x8_from_int((i32x8)(bytes >> 24)) * unit;
}

/* The shuffle that repeats each of the first eight bytes of each half. */
SIMD_INLINE u8x32 doubled_bytes(void)
{
    return (u8x32){0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7};
}

/* Rearranges the bytes of each pixel. Each byte of `order` names one of the four, or has its top bit set for zero. */
SIMD_INLINE u8x32 pixel_order(uint32_t order)
{
    return (u8x32)((u32x8){0, 0x04040404, 0x08080808, 0x0C0C0C0C, 0, 0x04040404, 0x08080808, 0x0C0C0C0C} + order);
}

/* Eight colours' factors, as fractions of 2^15: 255 becomes 32767, which leaves any byte as it is. */
typedef struct {
    u16x16 low, high;
} Weights;

SIMD_INLINE Weights weights_of(u32x8 factors)
{
    return (Weights){(u16x16)u8x32_shuffle((u8x32)factors, doubled_bytes()) >> 1,
                     (u16x16)u8x32_shuffle((u8x32)factors, doubled_bytes() + 8) >> 1};
}

/* Each byte times its factor, rounded. */
SIMD_INLINE u8x32 weigh(u32x8 color, Weights weights)
{
    return u8x32_narrow(u16x16_multiply_q15(u8x32_widen_low((u8x32)color), weights.low),
                        u16x16_multiply_q15(u8x32_widen_high((u8x32)color), weights.high));
}
