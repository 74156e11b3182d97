/* Clipping: one primitive and one plane at a time. Vertices are tested eight to a vector, and the guard band leaves few
 * primitives to cut. */
#include "core/geometry/geometry.h"
#include "simd/vector.h"

/* Cuts land this many pixels inside the guard band, so that rounding cannot leave them outside. */
enum { GUARD_MARGIN = 64, NO_VERTEX = -1 };

/* Negative outside. In doubles, because the vertices that need clipping are often far away. */
static double distance(const Geometry *geometry, int plane, int vertex)
{
    const RasterState *raster = geometry->raster;
    double z = geometry->position[2][vertex], w = geometry->position[3][vertex];
    if (plane == PLANE_NEAR)
        return raster->clips_depth_at_zero ? z : z + w;
    if (plane == PLANE_FAR)
        return w - z;
    if (plane >= PLANE_USER)
        return geometry->clip_distance[plane - PLANE_USER][vertex];
    int axis = (plane - PLANE_VIEW) / 2 % 2;
    bool is_upper = (plane - PLANE_VIEW) % 2;
    double along = geometry->position[axis][vertex];
    if (plane < PLANE_GUARD)
        return is_upper ? w - along : w + along;
    double window = along * geometry->view->scale[axis] + w * geometry->view->offset[axis];
    return is_upper ? (GUARD_HIGH - GUARD_MARGIN) * w - window : window - (GUARD_LOW + GUARD_MARGIN) * w;
}

static void cut_row(float *row, int made, int from, int to, double t)
{
    row[made] = (float)(row[from] + ((double)row[to] - row[from]) * t);
}

/* A noperspective varying is linear in the window, where the cut lies at another share of the edge. */
static void cut_varyings(Geometry *geometry, int made, int inside, int outside, double t)
{
    OutputStore *store = &geometry->varyings;
    double in_window =
        geometry->noperspective_slots ? t * geometry->position[3][outside] / geometry->position[3][made] : t;
    shade_vertex(geometry, inside);
    shade_vertex(geometry, outside);
    for (int i = 0; i < store->stride; i++) {
        int slot = store->slot[i] % OUTPUT_BACK_COLOR; /* a back colour has the mode of the front one */
        float share = (float)(geometry->noperspective_slots >> slot & 1 ? in_window : t);
        f32x4 from = f32x4_load(stored_vertex(store, inside)[i]), to = f32x4_load(stored_vertex(store, outside)[i]);
        f32x4_store(stored_vertex(store, made)[i], from + (to - from) * share);
    }
}

/* Always from the inside out, so that two primitives which share an edge make the same vertex on it. */
static int cut_edge(Geometry *geometry, int inside, double inside_distance, int outside, double outside_distance)
{
    if (geometry->clip_count == MAX_CLIP_VERTICES)
        return NO_VERTEX;
    double t = inside_distance / (inside_distance - outside_distance);
    int made = MAX_SOURCE_VERTICES + geometry->clip_count++;
    for (int c = 0; c < 4; c++)
        cut_row(geometry->position[c], made, inside, outside, t);
    FOR_EACH_BIT (i, geometry->raster->clip_distances)
        cut_row(geometry->clip_distance[i], made, inside, outside, t);
    geometry->point_size[made] = geometry->point_size[inside];
    project_clip_vertex(geometry, made);
    if (geometry->sink == SINK_CAPTURE)
        find_captured_windows(geometry, made, 1);
    cut_varyings(geometry, made, inside, outside, t);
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
    return geometry->position[3][vertex] > 0;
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
