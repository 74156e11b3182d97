/* Clipping, one plane at a time.  */
#include "core/geometry/geometry.h"

/* Cuts land this many pixels inside the guard band, so that rounding cannot leave them outside. */
enum { GUARD_MARGIN = 64, NO_VERTEX = -1 };

/* Negative outside. In doubles, because the vertices that need clipping are often far away. */
static double distance(const Geometry *geometry, int plane, int vertex)
{
    const RasterState *raster = geometry->raster;
    double z = geometry->clip[2][vertex], w = geometry->clip[3][vertex];
    if (plane == PLANE_NEAR)
        return raster->clips_depth_at_zero ? z : z + w;
    if (plane == PLANE_FAR)
        return w - z;
    if (plane >= PLANE_USER) {
        double sum = 0;
        for (int c = 0; c < 4; c++)
            sum += (double)raster->clip_plane[plane - PLANE_USER][c] * geometry->clip[4 + c][vertex];
        return sum;
    }
    int axis = (plane - PLANE_VIEW) / 2 % 2;
    bool is_upper = (plane - PLANE_VIEW) % 2;
    double along = geometry->clip[axis][vertex];
    if (plane < PLANE_GUARD)
        return is_upper ? w - along : w + along;
    double window = along * raster->viewport_scale[axis] + w * raster->viewport_offset[axis];
    return is_upper ? (GUARD_HIGH - GUARD_MARGIN) * w - window : window - (GUARD_LOW + GUARD_MARGIN) * w;
}

/* Always from the inside out, so that two primitives which share an edge make the same vertex on it. */
static int cut_edge(Geometry *geometry, int inside, double inside_distance, int outside, double outside_distance)
{
    if (geometry->clip_count == MAX_CLIP_VERTICES)
        return NO_VERTEX;
    double t = inside_distance / (inside_distance - outside_distance);
    int made = MAX_SOURCE_VERTICES + geometry->clip_count++;
    for (int c = 0; c < (geometry->raster->clip_planes ? 8 : 4); c++) {
        double from = geometry->clip[c][inside];
        geometry->clip[c][made] = (float)(from + (geometry->clip[c][outside] - from) * t);
    }
    geometry->point_size[made] = geometry->point_size[inside];
    project_clip_vertex(geometry, made);
    shade_vertex(geometry, inside);
    shade_vertex(geometry, outside);
    for (int i = 0; i < geometry->varying_stride; i++) {
        const float *from = vertex_varyings(geometry, inside)[i], *to = vertex_varyings(geometry, outside)[i];
        for (int c = 0; c < 4; c++)
            vertex_varyings(geometry, made)[i][c] = from[c] + (to[c] - from[c]) * (float)t;
    }
    return made;
}

void make_room_to_clip(Geometry *geometry, int corner_count)
{
    int most = 2 * PLANE_COUNT + corner_count;
    if (geometry->clip_count + most <= MAX_CLIP_VERTICES)
        return;
    flush_queue(geometry);
    geometry->clip_count = 0;
}

static bool is_in_front(const Geometry *geometry, int vertex)
{
    return geometry->clip[3][vertex] > 0;
}

bool clip_line(Geometry *geometry, Element *line, uint32_t planes)
{
    int end[2] = {(int)line->vertex[0], (int)line->vertex[1]};
    FOR_EACH_BIT (plane, planes) {
        double d[2] = {distance(geometry, (int)plane, end[0]), distance(geometry, (int)plane, end[1])};
        if (d[0] >= 0 && d[1] >= 0)
            continue;
        int in = d[1] >= 0, out = !in;
        if (!(d[in] >= 0))
            return false;
        end[out] = cut_edge(geometry, end[in], d[in], end[out], d[out]);
        if (end[out] == NO_VERTEX)
            return false;
    }
    line->vertex[0] = (uint32_t)end[0];
    line->vertex[1] = (uint32_t)end[1];
    return is_in_front(geometry, end[0]) && is_in_front(geometry, end[1]);
}

/* The edge along a user plane is a boundary. The edge along the view volume is not, on purpose: it would frame the
 * window with lines. */
static int clip_to_plane(Geometry *geometry, int plane, const Corner *from, int count, Corner *to)
{
    Corner leaving = plane >= PLANE_USER ? CORNER_BOUNDARY : CORNER_ON_VIEW_PLANE;
    int kept = 0;
    double here = distance(geometry, plane, from[0] & CORNER_VERTEX);
    for (int i = 0; i < count; i++) {
        int vertex = from[i] & CORNER_VERTEX, following = from[i + 1 < count ? i + 1 : 0] & CORNER_VERTEX;
        double next = distance(geometry, plane, following);
        if (here >= 0)
            to[kept++] = from[i];
        if ((here >= 0) != (next >= 0)) {
            int made = here >= 0 ? cut_edge(geometry, vertex, here, following, next)
                                 : cut_edge(geometry, following, next, vertex, here);
            if (made == NO_VERTEX)
                return 0;
            Corner entering = (from[i] & CORNER_BOUNDARY) | (leaving & CORNER_ON_VIEW_PLANE);
            to[kept++] = (Corner)made | (here >= 0 ? leaving : entering);
        }
        here = next;
    }
    return kept;
}

int clip_polygon(Geometry *geometry, const Corner **corners, int count, uint32_t planes)
{
    int turn = 0;
    FOR_EACH_BIT (plane, planes) {
        count = clip_to_plane(geometry, (int)plane, *corners, count, geometry->clipped[turn]);
        *corners = geometry->clipped[turn];
        turn ^= 1;
        if (count < 3)
            return 0;
    }
    for (int i = 0; i < count; i++)
        if (!is_in_front(geometry, (*corners)[i] & CORNER_VERTEX))
            return 0;
    return count;
}
