/* Polygon offset, for filled triangles and for outlines alike. */
#pragma once

#include "core/geometry/geometry.h"
#include "simd/vector.h"

/* From the slopes of depth and the greatest depth, all in the units of the depth buffer. */
SIMD_INLINE f32x8 polygon_offset(const Geometry *geometry, f32x8 dzdx, f32x8 dzdy, f32x8 greatest)
{
    /* Depth is interpolated in floats, so the least step that always shows is two of theirs, or else a little over
     * one of the buffer's: two ties that are exactly one apart may round to the same even number. */
    enum { EXPONENT = 0x7F800000 };
    f32x8 step = geometry->depth_is_float ? (f32x8)((i32x8)greatest & EXPONENT) * 0x1p-22f
                                          : f32x8_splat(geometry->depth_scale > 0x1p16f ? 2 : 1 + 0x1p-6f);
    f32x8 slope = f32x8_max(f32x8_abs(dzdx), f32x8_abs(dzdy));
    return slope * geometry->raster->offset_factor + step * geometry->raster->offset_units;
}
