/* Hands primitives back to the caller in place of drawing them. A stored vertex has its varyings by slot here. */
#include "core/geometry/geometry.h"
#include "simd/vector.h"

#include <string.h>

enum { CAPTURED_SLOTS = VARYING_POINT_COORD };

_Static_assert(sizeof(float[MAX_CLIPPED_CORNERS][CAPTURED_SLOTS][4]) <= TS_STAGE_SCRATCH, "the copies must fit");

void find_captured_windows(Geometry *geometry, int first, int count)
{
    const RasterState *raster = geometry->raster;
    for (int vertex = first; vertex < first + count; vertex += LANES) {
        f32x8 window[4] = {[3] = f32x8_load(&geometry->position[3][vertex])};
        SIMD_UNROLL
        for (int c = 0; c < 3; c++)
            window[c] = f32x8_load(&geometry->position[c][vertex]) / window[3] * geometry->view->scale[c] +
                        geometry->view->offset[c];
        if (raster->clamps_depth)
            window[2] = f32x8_clamp(window[2], f32x8_splat(geometry->depth_low), f32x8_splat(geometry->depth_high));
        f32x8_transpose(window);
        SIMD_UNROLL
        for (int i = 0; i < 4; i++)
            f32x8_store_halves(geometry->captured_window[vertex + i], geometry->captured_window[vertex + i + 4],
                               window[i]);
    }
}

/* Gives corner number `index` a copy of its varyings, in the stage's scratch memory, with the colours at `colors`. */
static void recolor(Geometry *geometry, int index, float (*colors)[4])
{
    float(*copy)[4] = (float(*)[4])geometry->batch.vertex.scratch + (size_t)index * CAPTURED_SLOTS;
    memcpy(copy, geometry->captured[index].varyings, CAPTURED_SLOTS * sizeof *copy);
    memcpy(copy, colors, COLOR_VARYINGS * sizeof *copy);
    geometry->captured[index].varyings = (const float(*)[4])copy;
}

void capture_corners(Geometry *geometry, const Corner *corners, int count, int provoking, unsigned flags)
{
    if (geometry->unshaded_blocks)
        shade_blocks(geometry, UINT64_MAX);
    int side = flags & ELEMENT_BACK ? back_color_offset(geometry) : 0;
    bool is_flat = geometry->raster->flat_shaded && geometry->interpolant_count > 0;
    for (int i = 0; i < count; i++) {
        int vertex = corners[i] & CORNER_VERTEX;
        geometry->captured[i] = (CapturedVertex){geometry->captured_window[vertex],
                                                 (const float(*)[4])stored_vertex(&geometry->varyings, vertex)};
        if (is_flat || side)
            recolor(geometry, i, stored_vertex(&geometry->varyings, is_flat ? provoking : vertex) + side);
    }
    geometry->capture(geometry->capture_user, geometry->captured, count, flags & ELEMENT_RESTARTS);
}
