/* A fragment's depth, and the stencil and depth tests, for eight samples. Early and late tests both use these. */
#pragma once

#include "core/raster/tile.h"

typedef struct {
    f32x8 z, dzdx, dzdy, low, high;
} DepthPlane;

SIMD_INLINE DepthPlane depth_plane(const Primitive *primitive)
{
    return (DepthPlane){f32x8_splat(primitive->z), f32x8_splat(primitive->dzdx), f32x8_splat(primitive->dzdy),
                        f32x8_splat(primitive->z_low), f32x8_splat(primitive->z_high)};
}

/* x and y are offsets from the anchor: multiples of 1/256 under 2^16, so they are exact however they were reached.
 * Each operation here is monotonic, so over a rectangle depth is least and greatest at corners. */
SIMD_INLINE f32x8 depth_at(const DepthPlane *plane, f32x8 x, f32x8 y)
{
    return f32x8_clamp(plane->z + plane->dzdx * x + plane->dzdy * y, plane->low, plane->high);
}

/* As the buffer stores it. Floats that are not negative compare as their bits do. */
SIMD_INLINE i32x8 depth_word(f32x8 depth, bool is_float)
{
    return is_float ? (i32x8)depth : f32x8_round_to_int(depth);
}

SIMD_INLINE float sample_offset(const Primitive *primitive, const int8_t *offsets, int sample)
{
    return primitive->flags & PRIMITIVE_PER_SAMPLE ? (float)offsets[sample] * (1.0f / SUBPIXELS) : 0;
}

/* For values from 0 to 2^30. The differences that pass are one range, if it may wrap around. */
SIMD_INLINE i32x8 passes(Compare compare, i32x8 value, i32x8 other)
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
    u32x8 shifted = (u32x8)value - (u32x8)other + (uint32_t)ranges[compare].shift;
    return i32x8_less((i32x8)shifted, i32x8_splat(ranges[compare].end));
}

SIMD_INLINE i32x8 stencil_result(StencilOp op, i32x8 stencil, int reference)
{
    switch (op) {
    case STENCIL_ZERO:
        return i32x8_splat(0);
    case STENCIL_REPLACE:
        return i32x8_splat(reference);
    case STENCIL_INCREMENT:
        return i32x8_min(stencil + 1, i32x8_splat(UINT8_MAX));
    case STENCIL_DECREMENT:
        return i32x8_max(stencil - 1, i32x8_splat(0));
    case STENCIL_INVERT:
        return ~stencil;
    case STENCIL_INCREMENT_WRAP:
        return stencil + 1;
    case STENCIL_DECREMENT_WRAP:
        return stencil - 1;
    default:
        return stencil;
    }
}

/* Updates the stencil values of `covered`, and returns the lanes that pass the stencil test. */
SIMD_INLINE i32x8 test_stencil(const StencilFace *face, i32x8 covered, i32x8 depth_passes, i32x8 *stencil)
{
    i32x8 old = *stencil;
    i32x8 passed = passes(face->compare, i32x8_splat(face->reference & face->read_mask), old & face->read_mask);
    if (!face->write_mask)
        return passed;
    i32x8 result = stencil_result(face->on_pass, old, face->reference);
    if (face->on_depth_fail != face->on_pass)
        result = i32x8_select(depth_passes, result, stencil_result(face->on_depth_fail, old, face->reference));
    if (face->compare != COMPARE_ALWAYS)
        result = i32x8_select(passed, result, stencil_result(face->on_fail, old, face->reference));
    *stencil = old ^ ((old ^ result) & covered & face->write_mask);
    return passed;
}

/* What the tests need of the state, for one primitive. A copy of it can stay in registers. */
typedef struct {
    bool tests_depth, tests_stencil;
    Compare depth_compare;
    StencilFace face;
} Tests;

SIMD_INLINE Tests tests_for(const OutputState *output, const Primitive *primitive)
{
    return (Tests){output->tests_depth, output->tests_stencil, output->depth_compare,
                   output->stencil[primitive->flags & PRIMITIVE_BACK ? FACE_BACK : FACE_FRONT]};
}

/* Returns the lanes of `covered` that pass. `depth` and `stencil` hold the buffers' values, and get the new ones. */
SIMD_INLINE i32x8 test_samples(const Tests *tests, i32x8 covered, i32x8 z, i32x8 *depth, i32x8 *stencil)
{
    i32x8 passed = tests->tests_depth ? covered & passes(tests->depth_compare, z, *depth) : covered;
    if (tests->tests_stencil)
        passed &= test_stencil(&tests->face, covered, passed, stencil);
    *depth = i32x8_select(passed, z, *depth);
    return passed;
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
