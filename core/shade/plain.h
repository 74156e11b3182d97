/* A colour that is passed through, from its interpolant to RGBA8 in registers. For kernel files. */
#pragma once

#include "core/pipeline/color.h"
#include "core/raster/coverage.h"

/* What it needs of eight pixels' primitives. */
typedef struct {
    f32x8 anchor[4]; /* x, y, qx, qy */
    f32x8 base[4], dx[4], dy[4];
} ColorPlanes;

/* x and y are offsets from the anchor. Without perspective w is exactly 1. */
SIMD_INLINE u32x8 plain_color_at(const ColorPlanes *planes, f32x8 x, f32x8 y, bool has_perspective)
{
    if (has_perspective) {
        f32x8 w = 1.0f / relative_q(planes->anchor[2], planes->anchor[3], x, y);
        x *= w;
        y *= w;
    }
    f32x8 color[4];
    SIMD_UNROLL
    for (int c = 0; c < 4; c++)
        color[c] = varying_at(planes->base[c], planes->dx[c], planes->dy[c], x, y);
    return pack_colors(color);
}

static inline bool has_no_slope(const Interpolant *interpolant)
{
    _Static_assert(offsetof(Interpolant, dy) == offsetof(Interpolant, dx) + sizeof(f32x4), "one load has both");
    return !i32x8_any(i32x8_load((const char *)interpolant + offsetof(Interpolant, dx)) & INT32_MAX);
}
