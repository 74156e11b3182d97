/* A fragment's depth, and the depth test, for eight samples. Early and late tests both use these. */
#pragma once

#include "core/pipeline/planes.h"
#include "core/raster/tile.h"

SIMD_INLINE DepthPlane depth_plane(const Primitive *primitive)
{
    return (DepthPlane){f32x8_splat(primitive->z), f32x8_splat(primitive->dzdx), f32x8_splat(primitive->dzdy),
                        f32x8_splat(primitive->z_low), f32x8_splat(primitive->z_high)};
}

SIMD_INLINE float sample_offset(const Primitive *primitive, const int8_t *offsets, int sample)
{
    return primitive->flags & PRIMITIVE_PER_SAMPLE ? (float)offsets[sample] * (1.0f / SUBPIXELS) : 0;
}

/* For values from 0 to 2^30, the differences that pass a comparison are one range, if it may wrap around. */
typedef struct {
    i32x8 shift, end;
} Range;

SIMD_INLINE Range passing_range(Compare compare)
{
    static const struct {
        int32_t shift, end;
    } ranges[] = {
        [COMPARE_NEVER] = {0, INT32_MIN},
        [COMPARE_LESS] = {0, 0},
        [COMPARE_EQUAL] = {INT32_MIN, INT32_MIN + 1},
        [COMPARE_LESS_EQUAL] = {0, 1},
        [COMPARE_GREATER] = {INT32_MAX, -1},
        [COMPARE_NOT_EQUAL] = {INT32_MAX, INT32_MAX},
        [COMPARE_GREATER_EQUAL] = {INT32_MIN, 0},
        [COMPARE_ALWAYS] = {0, INT32_MAX},
    };
    return (Range){i32x8_splat(ranges[compare].shift), i32x8_splat(ranges[compare].end)};
}

SIMD_INLINE i32x8 passes(Range range, i32x8 value, i32x8 other)
{
    return i32x8_less((i32x8)((u32x8)value - (u32x8)other + (u32x8)range.shift), range.end);
}

/* What depth_at() gives for one sample of each pixel of the tile. */
typedef struct {
    Terms terms;
    f32x8 low, high;
} TileDepth;

SIMD_INLINE void find_tile_depth(TileDepth *depth, const Tile *tile, const Primitive *primitive, int sample)
{
    depth->low = f32x8_splat(primitive->z_low);
    depth->high = f32x8_splat(primitive->z_high);
    find_terms(&depth->terms, primitive->z, primitive->dzdx, primitive->dzdy,
               (float)tile->x - primitive->x + sample_offset(primitive, sample_x, sample),
               (float)tile->y - primitive->y + sample_offset(primitive, sample_y, sample));
}

SIMD_INLINE f32x8 exact_depth(const TileDepth *depth, size_t row, size_t column)
{
    return f32x8_clamp(sum_of_terms(&depth->terms, row, column), depth->low, depth->high);
}

/* The nearer end of a primitive's depth range, comparable with Tile.farthest. */
SIMD_INLINE int32_t nearest_depth(const Tile *tile, const Primitive *primitive)
{
    int32_t flip = tile->pipeline->depth_flip;
    return depth_word(f32x8_splat(flip ? primitive->z_high : primitive->z_low), tile->depth_is_float)[0] ^ flip;
}

SIMD_INLINE bool is_behind_everything(Tile *tile, const Primitive *primitive)
{
    if (!tile->pipeline->keeps_nearest)
        return false;
    if (tile->stale_work >= STALE_LIMIT)
        find_farthest(tile);
    return nearest_depth(tile, primitive) > tile->farthest;
}

/* Depths are under 2^30, so the sign of a difference is a comparison. With this added, it lets equal depths pass if the
 * test does; XORed with depth_flip, it is the opposite test. */
SIMD_INLINE int32_t depth_ties(const Pipeline *pipeline)
{
    return -(int32_t)(pipeline->output.depth_compare >> 1 & 1) ^ pipeline->depth_flip;
}
