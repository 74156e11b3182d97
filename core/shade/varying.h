/* A varying at a fragment: the one definition, for batches and for the fast path alike. See Interpolant. */
#pragma once

#include "core/raster/tile.h"

/* 1/w as a share of the anchor's. A fragment outside its primitive can lie beyond the horizon, so it has a floor. */
SIMD_INLINE f32x8 relative_q(f32x8 qx, f32x8 qy, f32x8 x, f32x8 y)
{
    return f32x8_max(1.0f + qx * x + qy * y, f32x8_splat(0x1p-60f));
}

/* `across` and `up` are the offsets from the anchor, times w. */
SIMD_INLINE f32x8 varying_at(f32x8 base, f32x8 dx, f32x8 dy, f32x8 across, f32x8 up)
{
    return base + dx * across + dy * up;
}
