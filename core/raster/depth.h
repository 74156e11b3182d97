/* The depth test, for eight samples, and the early tests of a whole primitive. For kernel files. */
#pragma once

#include "core/pipeline/pipeline.h"
#include "core/raster/facet.h"

SIMD_INLINE DepthPlane depth_plane(const Primitive *primitive)
{
    return (DepthPlane){f32x8_splat(primitive->z), f32x8_splat(primitive->dzdx), f32x8_splat(primitive->dzdy),
                        f32x8_splat(primitive->z_low), f32x8_splat(primitive->z_high)};
}

/* Any comparison of values from 0 to 2^30 is a subtraction, an addition and a signed "less than": the differences that
 * pass are one range, if it may wrap around. */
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

#define test_coverage KERNEL(test_coverage)
#define look_at_depth KERNEL(look_at_depth)
#define mark_nearest KERNEL(mark_nearest)

/* The stencil and depth tests, which narrow the coverage, and their writes. Unless `tests_depth`, every depth passes.
 * False if nothing is left. */
bool test_coverage(TileBuffers *tile, const Pipeline *pipeline, const Primitive *primitive, Coverage *coverage,
                   bool tests_depth);
/* The depth test alone, and with no write. */
bool look_at_depth(TileBuffers *tile, const Pipeline *pipeline, const Primitive *primitive, Coverage *coverage);
/* The depth test and its write. Where a sample passes, it sets that sample's plane of `marked` to `value`. */
void mark_nearest(TileBuffers *tile, const Pipeline *pipeline, const Primitive *primitive, Coverage *coverage,
                  Plane *marked, uint32_t value);
