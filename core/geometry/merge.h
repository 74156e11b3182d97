/* Small primitives that only paint one opaque colour may as well be one. Neighbours in a vector that fit in one stamp
 * together become one record: the halves of a rectangle, the sides of its outline, or a stretch of a curve. */
#pragma once

#include "core/geometry/stamps.h"

SIMD_INLINE i32x8 of_lanes(i32x8 v, i32x8 lanes)
{
    return (i32x8)f32x8_permute((const f32x8 *)&v, lanes);
}

/* A quick test, so that scattered primitives pay little. */
SIMD_INLINE bool has_close_neighbours(const Setup *setup)
{
    const i32x8 next = {1, 2, 3, 4, 5, 6, 7, 7};
    i32x8 distance =
        i32x8_max(i32x8_abs(of_lanes(setup->x0, next) - setup->x0), i32x8_abs(of_lanes(setup->y0, next) - setup->y0));
    return i32x8_sign_bits(distance - STAMP_SIZE) & setup->live & setup->live >> 1;
}

/* Gives every lane its group's bounds, and returns its group's first lane. Every live lane must be small. Groups are
 * found as in a tournament: of two lanes, of four, and of all eight. Dead lanes go along with any. */
SIMD_INLINE i32x8 share_bounds(Setup *setup)
{
    const i32x8 lanes = i32x8_lane_numbers(), live = i32x8_from_bits(setup->live), far = i32x8_splat(1 << 20);
    i32x8 bounds[4] = {i32x8_select(live, setup->x0, far), i32x8_select(live, setup->y0, far), setup->x1 & live,
                       setup->y1 & live};
    i32x8 both[4] = {bounds[0], bounds[1], bounds[2], bounds[3]}, first = lanes, last = lanes;
    SIMD_UNROLL
    for (int step = 1; step < LANES; step *= 2) {
        SIMD_UNROLL
        for (int k = 0; k < 4; k++)
            both[k] = k < 2 ? i32x8_min(both[k], of_lanes(both[k], lanes ^ step))
                            : i32x8_max(both[k], of_lanes(both[k], lanes ^ step));
        i32x8 fits = i32x8_less(i32x8_max(both[2] - both[0], both[3] - both[1]), i32x8_splat(STAMP_SIZE + 1));
        SIMD_UNROLL
        for (int k = 0; k < 4; k++)
            bounds[k] = i32x8_select(fits, both[k], bounds[k]);
        first &= ~(fits & step);
        last |= fits & step;
    }

    /* Each is covered from its group's corner, within its own bounds. */
    const u32x8 ones = u32x8_splat(UINT32_MAX);
    i32x8 x0 = bounds[0], y0 = bounds[1];
    u32x8 columns = setup->columns & ~u32x8_shift_left(ones, setup->x1 - setup->x0);
    setup->columns = u32x8_shift_left(columns & (u32x8)live, setup->x0 - x0);
    setup->rows = u32x8_shift_left(setup->rows & ~u32x8_shift_left(ones, setup->y1 - setup->y0), setup->y0 - y0);
    setup->x0 = x0;
    setup->y0 = y0;
    setup->x1 = bounds[2];
    setup->y1 = bounds[3];
    setup->small = i32x8_splat(-1);
    setup->live = i32x8_sign_bits(i32x8_equal(last, lanes) & (x0 - bounds[2]));
    return first;
}

/* ORs each group's stamps into its last lane. Returns the lanes that are still empty. */
SIMD_INLINE unsigned merge_stamps(Stamps *stamps, i32x8 first)
{
    i32x8 any = i32x8_splat(0);
    for (int row = 0; row < stamps->rows; row++) {
        i32x8 covered = (i32x8)stamps->row[row];
        SIMD_UNROLL
        for (int step = 1; step < LANES; step *= 2)
            covered |= of_lanes(covered, i32x8_max(i32x8_lane_numbers() - step, first));
        stamps->row[row] = (u32x8)covered;
        any |= covered;
    }
    return i32x8_sign_bits(i32x8_equal(any, i32x8_splat(0)));
}
