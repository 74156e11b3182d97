/* The share of a pixel that an antialiased primitive covers, from the four distances in its Extras. */
#pragma once

#include "core/raster/coverage.h"

/* x and y are offsets from the anchor. */
SIMD_INLINE f32x8 smooth_coverage(const Extras *extras, f32x8 x, f32x8 y)
{
    const Interpolant *smoothing = &extras->smoothing;
    f32x8 d[4], inside[4];
    SIMD_UNROLL
    for (int i = 0; i < 4; i++) {
        d[i] = smoothing->base[i] + smoothing->dx[i] * x + smoothing->dy[i] * y;
        inside[i] = f32x8_saturate(d[i]);
    }
    switch (extras->smooth_kind) {
    case SMOOTH_POLYGON: /* inside each edge */
        return inside[0] * inside[1] * inside[2];
    case SMOOTH_LINE: /* between the sides, and between the ends */
        return f32x8_saturate(inside[0] + inside[1] - 1.0f) * f32x8_saturate(inside[2] + inside[3] - 1.0f);
    default: /* x and y, the radius, and how far the point has faded */
        return f32x8_saturate(d[2] - f32x8_sqrt(d[0] * d[0] + d[1] * d[1]));
    }
}

/* What a fragment's alpha is multiplied by. */
SIMD_INLINE f32x8 smooth_alpha(const Extras *extras, f32x8 x, f32x8 y)
{
    return extras->smooth_kind == ROUND_POINT ? f32x8_splat(extras->smoothing.base[3]) : smooth_coverage(extras, x, y);
}
