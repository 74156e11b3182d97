/* Which source pixel of a PixelRect lands on a pixel of the window. */
#pragma once

#include "core/raster/coverage.h"

SIMD_INLINE i32x8 source_coordinate(f32x8 window, float origin, float zoom, int length)
{
    f32x8 place = f32x8_floor((window + 0.5f - origin) / zoom);
    return f32x8_round_to_int(f32x8_clamp(place, f32x8_splat(0), f32x8_splat((float)(length - 1))));
}

/* Always inside the source. renderer_draw_pixels() refuses one with more than 2^31 pixels. */
SIMD_INLINE i32x8 source_index(const PixelRect *pixels, f32x8 x, f32x8 y)
{
    return source_coordinate(y, pixels->y, pixels->zoom_y, pixels->height) * pixels->width +
           source_coordinate(x, pixels->x, pixels->zoom_x, pixels->width);
}
