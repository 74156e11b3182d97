/* Hands primitives back to the caller in place of drawing them. Every varying is an interpolant here, so that a
 * vertex's varyings are already in the order of their slots. */
#include "core/geometry/geometry.h"

#include <string.h>

static CapturedVertex captured_vertex(Geometry *geometry, int vertex)
{
    const RasterState *raster = geometry->raster;
    float w = geometry->clip[3][vertex];
    CapturedVertex captured = {.window[3] = w};
    for (int c = 0; c < 3; c++)
        captured.window[c] = geometry->clip[c][vertex] / w * raster->viewport_scale[c] + raster->viewport_offset[c];
    return captured;
}

/* Copies a vertex's varyings to row `spare` of the stage's scratch memory, with the colours that the primitive gives
 * it. */
static const float (*recolor(Geometry *geometry, int vertex, int provoking, unsigned flags, int spare))[4]
{
    float(*copy)[4] = (float(*)[4])geometry->batch.scratch + (size_t)spare * VARYING_POINT_COORD;
    int colored = geometry->raster->flat_shaded ? provoking : vertex;
    memcpy(copy, vertex_varyings(geometry, vertex), VARYING_POINT_COORD * sizeof *copy);
    memcpy(copy, vertex_varyings(geometry, colored) + side_offset(geometry, flags), COLOR_VARYINGS * sizeof *copy);
    return (const float(*)[4])copy;
}

_Static_assert(sizeof(float[MAX_CLIPPED_CORNERS][VARYING_POINT_COORD][4]) <= TS_STAGE_SCRATCH, "the copies must fit");

void capture_corners(Geometry *geometry, const Corner *corners, int count, int provoking, unsigned flags)
{
    shade_blocks(geometry, UINT64_MAX);
    for (int i = 0; i < count; i++) {
        geometry->captured[i] = captured_vertex(geometry, corners[i] & CORNER_VERTEX);
        geometry->captured[i].varyings = recolor(geometry, corners[i] & CORNER_VERTEX, provoking, flags, i);
    }
    geometry->capture(geometry->capture_user, geometry->captured, count, flags & ELEMENT_RESTARTS);
}
