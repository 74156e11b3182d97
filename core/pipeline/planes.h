/* Depth and varyings at a fragment: the one definition of each, for setup and for every route through a tile.
 *
 * Each is a plane, taken from its primitive's anchor: (base + dx * x) + dy * y. A loop may work out the two terms
 * apart, once for each column and once for each row, and still gets the same bits. Depth rounds every step; a varying
 * takes two fused multiply-adds. */
#pragma once

#include "simd/maths.h"
#include "simd/vector.h"

SIMD_INLINE f32x8 column_term(f32x8 base, f32x8 dx, f32x8 x)
{
    return base + dx * x;
}

SIMD_INLINE f32x8 row_term(f32x8 dy, f32x8 y)
{
    return dy * y;
}

SIMD_INLINE f32x8 varying_in_column(f32x8 base, f32x8 dx, f32x8 across)
{
    return f32x8_multiply_add(dx, across, base);
}

SIMD_INLINE f32x8 varying_from_column(f32x8 column, f32x8 dy, f32x8 up)
{
    return f32x8_multiply_add(dy, up, column);
}

/* `across` and `up` are the offsets from the anchor; under perspective, times w. */
SIMD_INLINE f32x8 varying_at(f32x8 base, f32x8 dx, f32x8 dy, f32x8 across, f32x8 up)
{
    return varying_from_column(varying_in_column(base, dx, across), dy, up);
}

#define LEAST_RELATIVE_Q 0x1p-60f

/* 1/w as a share of the anchor's. A fragment outside its primitive can lie beyond the horizon, so it has a floor. */
SIMD_INLINE f32x8 relative_q(f32x8 qx, f32x8 qy, f32x8 x, f32x8 y)
{
    return f32x8_max(varying_at(f32x8_splat(1), qx, qy, x, y), f32x8_splat(LEAST_RELATIVE_Q));
}

typedef struct {
    f32x8 z, dzdx, dzdy, low, high;
} DepthPlane;

SIMD_INLINE f32x8 depth_from_terms(f32x8 column, f32x8 row, f32x8 low, f32x8 high)
{
    return f32x8_clamp(column + row, low, high);
}

/* x and y are offsets from the anchor: multiples of 1/256 under 2^16, so they are exact however they were reached.
 * Each operation here is monotonic, so over a rectangle depth is least and greatest at corners. */
SIMD_INLINE f32x8 depth_at(const DepthPlane *plane, f32x8 x, f32x8 y)
{
    return depth_from_terms(column_term(plane->z, plane->dzdx, x), row_term(plane->dzdy, y), plane->low, plane->high);
}

/* As the buffer stores it. Floats that are not negative compare as their bits do. */
SIMD_INLINE i32x8 depth_word(f32x8 depth, bool is_float)
{
    return is_float ? (i32x8)depth : f32x8_round_to_int(depth);
}
