/* Colours as RGBA8: how floats are quantised, and how they blend. Every path that writes bytes goes through these
 * definitions, which is why they all agree. */
#pragma once

#include "core/output_state.h"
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

SIMD_INLINE uint32_t pack_one_color(const float color[4])
{
    i32x8 scaled = scale_to_byte(f32x8_load_halves(color, color));
    u16x16 narrow = u16x16_narrow_signed(scaled, scaled);
    return ((u32x8)u8x32_narrow(narrow, narrow))[0];
}

SIMD_INLINE u32x8 spread_alpha(u32x8 color)
{
    u32x8 alpha = color >> 24;
    alpha |= alpha << 8;
    return alpha | alpha << 16;
}

/* Eight colours' factors, as fractions of 2^15: 255 becomes 32767, which leaves any byte as it is. */
typedef struct {
    u16x16 low, high;
} Weights;

SIMD_INLINE Weights weights_of(u32x8 factors)
{
    u16x16 low = u8x32_widen_low((u8x32)factors), high = u8x32_widen_high((u8x32)factors);
    return (Weights){low << 7 | low >> 1, high << 7 | high >> 1};
}

/* Each byte times its factor, rounded. */
SIMD_INLINE u8x32 weigh(u32x8 color, Weights weights)
{
    return u8x32_narrow(u16x16_multiply_q15(u8x32_widen_low((u8x32)color), weights.low),
                        u16x16_multiply_q15(u8x32_widen_high((u8x32)color), weights.high));
}

enum { RGB_BYTES = 0xFFFFFF };

SIMD_INLINE u32x8 blend_factors(BlendFactor factor, u32x8 source, u32x8 dest, uint32_t constant)
{
    u32x8 value;
    switch (factor & ~1u) {
    case FACTOR_SOURCE_COLOR:
        value = source;
        break;
    case FACTOR_SOURCE_ALPHA:
        value = spread_alpha(source);
        break;
    case FACTOR_DEST_COLOR:
        value = dest;
        break;
    case FACTOR_DEST_ALPHA:
        value = spread_alpha(dest);
        break;
    case FACTOR_CONSTANT_COLOR:
        value = u32x8_splat(constant);
        break;
    case FACTOR_CONSTANT_ALPHA:
        value = spread_alpha(u32x8_splat(constant));
        break;
    case FACTOR_SOURCE_ALPHA_SATURATE:
        return spread_alpha((u32x8)u8x32_min((u8x32)source, (u8x32)~dest)) | ~(uint32_t)RGB_BYTES;
    default:
        value = u32x8_splat(0);
    }
    return factor & 1 ? ~value : value;
}

SIMD_INLINE u32x8 join_color_and_alpha(u32x8 color, u32x8 alpha)
{
    return (color & RGB_BYTES) | (alpha & ~(uint32_t)RGB_BYTES);
}
