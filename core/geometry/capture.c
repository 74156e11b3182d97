/* Hands primitives back to the caller in place of drawing them. A stored vertex has its varyings by slot here. */
#include "core/geometry/geometry.h"
#include "simd/vector.h"

#include <string.h>

enum { CAPTURED_SLOTS = VARYING_POINT_COORD };

_Static_assert(sizeof(float[MAX_CLIPPED_CORNERS][CAPTURED_SLOTS][4]) <= TS_STAGE_SCRATCH, "the copies must fit");

static void capture_vertex(Geometry *geometry, int vertex, CapturedVertex *captured)
{
    const float *scale = geometry->raster->viewport_scale, *offset = geometry->raster->viewport_offset;
    float(*position)[MAX_VERTICES + OVERRUN] = geometry->position, w = position[3][vertex];
    f32x4 window = (f32x4){position[0][vertex], position[1][vertex], position[2][vertex], 0} / w *
                       (f32x4){scale[0], scale[1], scale[2], 0} +
                   (f32x4){offset[0], offset[1], offset[2], w};
    f32x4_store(captured->window, window);
    if (geometry->raster->clamps_depth)
        captured->window[2] = clamp_float(window[2], geometry->depth_low, geometry->depth_high);
    captured->varyings = (const float(*)[4])stored_vertex(&geometry->varyings, vertex);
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
        capture_vertex(geometry, vertex, &geometry->captured[i]);
        if (is_flat || side)
            recolor(geometry, i, stored_vertex(&geometry->varyings, is_flat ? provoking : vertex) + side);
    }
    geometry->capture(geometry->capture_user, geometry->captured, count, flags & ELEMENT_RESTARTS);
}
