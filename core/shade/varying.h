/* A varying at a fragment: the one definition, for batches and for the fast path alike. See Interpolant. */
#pragma once

#include "core/pipeline/color.h"
#include "core/pipeline/planes.h"
#include "core/raster/tile.h"

/* Whether these slopes are all zero. A colour is never -0, so then adding their terms to it changes no bit. */
SIMD_INLINE bool is_constant(f32x8 slopes)
{
    return !i32x8_any((i32x8)slopes & INT32_MAX);
}

/* What plain colour needs of eight pixels' primitives. */
typedef struct {
    f32x8 anchor[4]; /* x, y, qx, qy */
    f32x8 base[4], dx[4], dy[4];
} Shading;

/* x and y are offsets from the anchor. */
SIMD_INLINE u32x8 plain_color_at(const Shading *shading, f32x8 x, f32x8 y)
{
    f32x8 w = 1.0f / relative_q(shading->anchor[2], shading->anchor[3], x, y), color[4];
    SIMD_UNROLL
    for (int c = 0; c < 4; c++)
        color[c] = varying_at(shading->base[c], shading->dx[c], shading->dy[c], x * w, y * w);
    return pack_colors(color);
}

SIMD_INLINE void pack_rows(FragmentBatch *batch, const Row color[4])
{
    FOR_EACH_VECTOR (lane, batch->count) {
        f32x8 channels[4] = {f32x8_load(&color[0].lane[lane]), f32x8_load(&color[1].lane[lane]),
                             f32x8_load(&color[2].lane[lane]), f32x8_load(&color[3].lane[lane])};
        u32x8_store(&batch->packed[lane], pack_colors(channels));
    }
}
