/* The arithmetic of filtering, defined once for every route. Only the sampler's kernel files include it. */
#pragma once

#include "core/texture/passes.h"
#include "core/texture/srgb.h"

enum { FULL_WEIGHT = ONE_TEXEL - 1 };

/* How far a filter's footprint starts before the sample. */
SIMD_INLINE i32x8 filter_lag(bool is_linear)
{
    return i32x8_splat(is_linear * (ONE_TEXEL / 2));
}

/* The whole part is the first texel that the filter reads, and the fraction is the weight of the second. Folded
 * coordinates lie within -1..2 images of at most 2^14 texels, so positions lie within +-2^30. */
SIMD_INLINE i32x8 texel_position(f32x8 coord, f32x8 scale, i32x8 lag)
{
    return f32x8_truncate_to_int(coord * scale) - lag;
}

/* The greatest position that reads nothing past the edge. For a linear filter it gives the last texel the full
 * weight, or on an axis of one texel gives the second none. */
SIMD_INLINE i32x8 last_position(i32x8 size, i32x8 lag)
{
    return i32x8_max((i32x8)(((u32x8)size << TEXEL_BITS) - (u32x8)(lag + lag + 1)), i32x8_splat(0));
}

/* Whether positions are simply kept within 0..last_position(). */
static inline bool stops_at_edge(const SamplerState *state, int axis, bool is_linear)
{
    Wrap wrap = state->wrap[axis];
    return is_linear ? wrap == WRAP_CLAMP_TO_EDGE || wrap == WRAP_MIRROR : wrap != WRAP_CLAMP_TO_BORDER;
}

/* A position's fraction, in both 16-bit halves of its lane. */
SIMD_INLINE i32x8 paired_weight(i32x8 position)
{
    return (i32x8)u32x8_repeat_low_half((u32x8)position) & FULL_WEIGHT * 0x10001;
}

/* Four bytes a lane, each in 16 bits of its own. */
typedef struct {
    u16x16 red_blue, green_alpha;
} WideTexels;

SIMD_INLINE WideTexels widen_texels(i32x8 texels)
{
    return (WideTexels){(u16x16)texels & 0xFF, (u16x16)texels >> 8};
}

SIMD_INLINE i32x8 narrow_texels(WideTexels wide)
{
    return (i32x8)(wide.red_blue | wide.green_alpha << 8);
}

/* Rounds to the nearest byte. The full weight gives exactly `to`. */
SIMD_INLINE WideTexels mix_wide(WideTexels from, WideTexels to, i32x8 weight)
{
    return (WideTexels){from.red_blue + u16x16_multiply_q15(to.red_blue - from.red_blue, (u16x16)weight),
                        from.green_alpha + u16x16_multiply_q15(to.green_alpha - from.green_alpha, (u16x16)weight)};
}

SIMD_INLINE i32x8 mix_texels(TexelKind kind, i32x8 from, i32x8 to, i32x8 weight)
{
    if (kind == TEXEL_BYTES)
        return narrow_texels(mix_wide(widen_texels(from), widen_texels(to), weight));
    f32x8 share = f32x8_from_int(weight >> 16) * (1.0f / FULL_WEIGHT);
    return (i32x8)((f32x8)from + ((f32x8)to - (f32x8)from) * share);
}

/* Bit 0 of a corner's number is its column, and bit 1 its row. */
SIMD_INLINE i32x8 mix_corners(TexelKind kind, const i32x8 corner[4], i32x8 weight_x, i32x8 weight_y)
{
    if (kind == TEXEL_BYTES)
        return narrow_texels(mix_wide(mix_wide(widen_texels(corner[0]), widen_texels(corner[1]), weight_x),
                                      mix_wide(widen_texels(corner[2]), widen_texels(corner[3]), weight_x), weight_y));
    return mix_texels(kind, mix_texels(kind, corner[0], corner[1], weight_x),
                      mix_texels(kind, corner[2], corner[3], weight_x), weight_y);
}

/* What depth 1 is stored as, in a format that is not floating-point. */
static inline int32_t full_depth(Format format)
{
    return format == FORMAT_DEPTH16 ? 0xFFFF : 0xFFFFFF;
}

/* Depths, as floats too, are never negative, so they are ordered as their bits are. */
SIMD_INLINE i32x8 depth_bits(Format format, i32x8 stored)
{
    return stored & (format == FORMAT_DEPTH32F ? INT32_MAX : full_depth(format));
}

SIMD_INLINE f32x8 compare_depths(Compare compare, i32x8 reference, i32x8 depth)
{
    f32x8 if_less = f32x8_splat((compare & COMPARE_LESS) != 0);
    f32x8 if_equal = f32x8_splat((compare & COMPARE_EQUAL) != 0);
    f32x8 if_greater = f32x8_splat((compare & COMPARE_GREATER) != 0);
    return f32x8_select(i32x8_less(reference, depth), if_less,
                        f32x8_select(i32x8_less(depth, reference), if_greater, if_equal));
}

/* From the stored words of the vector at `lane` to what is filtered. */
SIMD_INLINE i32x8 decode_texels(const Filter *filter, TexelKind kind, size_t lane, i32x8 stored)
{
    if (kind == TEXEL_BYTES)
        return stored;
    if (kind == TEXEL_SRGB_CHANNEL) {
        i32x8 byte = stored >> 8 * filter->channel & 0xFF;
        return filter->channel < 3 ? i32x8_gather(srgb_to_linear, byte) : (i32x8)(f32x8_from_int(byte) * (1.0f / 255));
    }
    Format format = filter->sampler->format;
    i32x8 depth = depth_bits(format, stored);
    if (kind == TEXEL_COMPARISON)
        return (i32x8)compare_depths(filter->sampler->state.compare, i32x8_load(&filter->places->reference.lane[lane]),
                                     depth);
    return format == FORMAT_DEPTH32F ? depth : (i32x8)(f32x8_from_int(depth) * (1.0f / (float)full_depth(format)));
}

SIMD_INLINE const SamplerLevel *level_of_lane(const Filter *filter, size_t lane)
{
    return filter->first_level + (filter->levels ? filter->levels->lane[lane] : 0);
}

SIMD_INLINE int face_of_lane(const Filter *filter, size_t lane)
{
    return filter->faces ? filter->faces->lane[lane] : filter->face;
}
