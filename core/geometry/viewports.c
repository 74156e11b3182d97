/* The viewport in hand, and primitives that choose their own.
 *
 * Clipping and setup know of one viewport. So a batch that uses several is routed in parts, and the vertices of each
 * part are projected again. A part is a run of primitives with the same viewport; or all of them, if the viewports do
 * not overlap, since then no one can tell the order. */
#include "core/geometry/geometry.h"

#include <math.h>
#include <string.h>

static int viewport_side(const Viewport *view, int axis, float side)
{
    float at = view->offset[axis] + side * fabsf(view->scale[axis]);
    return (int)ceilf(clamp_float(at, GUARD_LOW, GUARD_HIGH) - 0.5f);
}

/* Where filled polygons may fall. */
static Rect visible_rect(const Viewport *view)
{
    Rect whole = {viewport_side(view, 0, -1), viewport_side(view, 1, -1), viewport_side(view, 0, 1),
                  viewport_side(view, 1, 1)};
    return rect_intersect(whole, view->scissor);
}

static void choose_depth_range(Geometry *geometry, const Viewport *view)
{
    float low = 0, high = 1;
    if (geometry->raster->clamps_depth) {
        float far = view->offset[2] + view->scale[2];
        float near = view->offset[2] - (geometry->raster->clips_depth_at_zero ? 0 : view->scale[2]);
        low = clamp_float(near < far ? near : far, 0, 1);
        high = clamp_float(near < far ? far : near, 0, 1);
    }
    geometry->depth_low = low * geometry->depth_scale;
    geometry->depth_high = high * geometry->depth_scale;
}

bool choose_viewport(Geometry *geometry, const Viewport *view)
{
    geometry->view = view;
    choose_depth_range(geometry, view);
    if (geometry->sink != SINK_BINS)
        return true;
    geometry->viewport = rect_intersect(visible_rect(view), geometry->bounds);
    geometry->scissor =
        geometry->raster->crops_points_and_lines ? geometry->viewport : rect_intersect(view->scissor, geometry->bounds);
    return !rect_is_empty(geometry->scissor);
}

static bool are_apart(const Viewport *views, unsigned used)
{
    Rect rects[TS_MAX_VIEWPORTS];
    int count = 0;
    FOR_EACH_BIT (index, used) {
        rects[count] = visible_rect(&views[index]);
        for (int i = 0; i < count; i++)
            if (!rect_is_empty(rect_intersect(rects[i], rects[count])))
                return false;
        count++;
    }
    return true;
}

/* Moves those of the unrouted primitives from `first` to `end` that have this viewport back, and routes them. */
static void route_part(Geometry *geometry, int first, int end, unsigned index)
{
    const Unrouted *unrouted = &geometry->unrouted;
    if (!choose_viewport(geometry, &geometry->raster->viewports[index]))
        return;
    uint32_t *vertices = geometry->section;
    int count = 0, vertex_count = 0;
    for (int i = first; i < end; i++) {
        if (unrouted->viewport[i] != index)
            continue;
        if (geometry->kind == ELEMENT_POLYGONS) {
            Polygon polygon = geometry->polygons[count++] = unrouted->polygons[i];
            for (int k = 0; k < polygon.corner_count; k++)
                vertices[vertex_count++] = geometry->corners[polygon.first_corner + k] & CORNER_VERTEX;
        } else {
            geometry->elements[count++] = unrouted->elements[i];
            memcpy(&vertices[vertex_count], &unrouted->elements[i], 3 * sizeof *vertices);
            vertex_count += (int)geometry->kind - ELEMENT_POINTS + 1;
        }
    }
    geometry->element_count = count;
    project_again(geometry, vertices, vertex_count);
    route_batch(geometry);
}

void route_by_viewport(Geometry *geometry)
{
    Unrouted *unrouted = &geometry->unrouted;
    int count = geometry->element_count;
    unsigned used = 0;
    for (int i = 0; i < count; i++) {
        uint16_t provoking = geometry->kind == ELEMENT_POLYGONS
                                 ? (unrouted->polygons[i] = geometry->polygons[i]).provoking
                                 : (unrouted->elements[i] = geometry->elements[i]).provoking;
        uint32_t index = geometry->viewport_index[provoking];
        unrouted->viewport[i] = (uint8_t)(index < TS_MAX_VIEWPORTS ? index : 0); /* any other is undefined */
        used |= 1u << unrouted->viewport[i];
    }
    bool stays_inside = geometry->sink == SINK_BINS && geometry->kind == ELEMENT_TRIANGLES;
    if (stays_inside && are_apart(geometry->raster->viewports, used)) {
        FOR_EACH_BIT (index, used)
            route_part(geometry, 0, count, index);
        return;
    }
    for (int first = 0, end = 1; first < count; end++) {
        if (end < count && unrouted->viewport[end] == unrouted->viewport[first])
            continue;
        route_part(geometry, first, end, unrouted->viewport[first]);
        first = end;
    }
}
