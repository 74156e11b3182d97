/* Small primitives are rasterized during setup, all eight at once, a row at a time. Those that hit no sample then cost
 * nothing more, and the others reach their tiles as ready masks. */
#pragma once

#include "core/geometry/setup.h"

typedef struct {
    int rows; /* of each sample; a multiple of STAMP_ROWS */
    u32x8 row[TS_MAX_SAMPLES * STAMP_SIZE];
} Stamps;

/* An edge as it goes up the rows of a stamp. Columns from ceil(value * scale) on are inside, or outside if `invert`. */
typedef struct {
    f32x8 value, step, scale;
    u32x8 invert;
} EdgeWalk;

/* A small primitive spans under 35 pixels, and its stamp starts within 32 more. So |a| and |b| are under 2^14, and the
 * products under 2^28. With the subpixel bits shifted out, a float holds every value exactly. The added half keeps the
 * quotient at least 2^-15 from a whole number, while its error, where it matters (below 34), is under 2^-16. So the
 * crossing is exact. */
SIMD_INLINE EdgeWalk start_walk(const Edges *edge, i32x8 x, i32x8 y)
{
    u32x8 at_start = (u32x8)edge->a * (u32x8)(x - edge->x) + (u32x8)edge->b * (u32x8)(y - edge->y) + (u32x8)edge->open;
    f32x8 a = f32x8_from_int(edge->a);
    f32x8 never_zero = f32x8_select(i32x8_equal(edge->a, i32x8_splat(0)), f32x8_splat(1.0f / 128), a);
    return (EdgeWalk){f32x8_from_int((i32x8)at_start >> TS_SUBPIXEL_BITS) + 0.5f, f32x8_from_int(edge->b),
                      -1.0f / never_zero, (u32x8)(edge->a >> 31)};
}

SIMD_INLINE u32x8 walk_row(EdgeWalk *walk)
{
    i32x8 column = f32x8_round_to_int(f32x8_max(walk->value * walk->scale + 0.5f, f32x8_splat(0)));
    walk->value += walk->step;
    return u32x8_shift_left(u32x8_splat(UINT32_MAX), column) ^ walk->invert;
}

/* Returns the union of the rows. */
SIMD_INLINE u32x8 stamp_sample(const Setup *setup, int edge_count, int sample, int rows, u32x8 *out)
{
    i32x8 x = setup->x0 * SUBPIXELS + (setup->per_sample ? sample_x[sample] : 0);
    i32x8 y = setup->y0 * SUBPIXELS + (setup->per_sample ? sample_y[sample] : 0);
    EdgeWalk walk[MAX_EDGES] = {0};
    SIMD_UNROLL
    for (int i = 0; i < edge_count; i++)
        walk[i] = start_walk(&setup->edge[i], x, y);

    u32x8 columns = setup->columns & ~u32x8_shift_left(u32x8_splat(UINT32_MAX), setup->x1 - setup->x0);
    u32x8 rows_left = setup->rows & ~u32x8_shift_left(u32x8_splat(UINT32_MAX), setup->y1 - setup->y0),
          any = u32x8_splat(0);
    for (int row = 0; row < rows; row++, rows_left >>= 1) {
        u32x8 covered = columns & -(rows_left & 1);
        SIMD_UNROLL
        for (int i = 0; i < edge_count; i++)
            covered &= walk_row(&walk[i]);
        out[row] = covered;
        any |= covered;
    }
    for (int row = rows; row % STAMP_ROWS; row++)
        out[row] = u32x8_splat(0);
    return any;
}

/* Returns the lanes whose stamps are empty. */
SIMD_INLINE unsigned make_stamps(const Setup *setup, unsigned small, Stamps *stamps)
{
    int tallest = i32x8_greatest((setup->y1 - setup->y0) & i32x8_from_bits(small));
    stamps->rows = (tallest + STAMP_ROWS - 1) & -STAMP_ROWS;
    u32x8 any = u32x8_splat(0), *out = stamps->row;
    for (int sample = 0; sample < (setup->per_sample ? TS_MAX_SAMPLES : 1); sample++, out += stamps->rows) {
        if (setup->edge_count == 3)
            any |= stamp_sample(setup, 3, sample, tallest, out);
        else if (setup->edge_count == 2)
            any |= stamp_sample(setup, 2, sample, tallest, out);
        else
            any |= stamp_sample(setup, setup->edge_count, sample, tallest, out);
    }
    return small & i32x8_sign_bits(i32x8_equal((i32x8)any, i32x8_splat(0)));
}
