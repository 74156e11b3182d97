/* Decides what becomes of each assembled element: it is dropped, clipped, or turned into the lines or points of its
 * polygon mode. What is left queues up, in order, for setup. */
#include "core/geometry/offset.h"

static void set_up(Geometry *geometry, ElementKind kind, Element *elements, int count)
{
    for (int i = 0; i < LANES && count > 0; i++)
        elements[count + i] = elements[count - 1];
    if (kind == ELEMENT_TRIANGLES)
        set_up_triangles(geometry, elements, count);
    else if (kind == ELEMENT_LINES)
        set_up_lines(geometry, elements, count);
    else
        set_up_points(geometry, elements, count);
}

void flush_queue(Geometry *geometry)
{
    if (geometry->queue_count > 0)
        set_up(geometry, geometry->queue_kind, geometry->queue, geometry->queue_count);
    geometry->queue_count = 0;
}

static inline void enqueue(Geometry *geometry, ElementKind kind, Element element)
{
    if (geometry->capture) {
        capture_corners(geometry, element.vertex, kind == ELEMENT_LINES ? 2 : 1, &element);
        return;
    }
    if (kind != geometry->queue_kind || geometry->queue_count == QUEUE_SIZE)
        flush_queue(geometry);
    geometry->queue_kind = kind;
    geometry->queue[geometry->queue_count++] = element;
}

/* The guard bits do not say which side a vertex is on, so they prove nothing. */
static bool is_rejected(uint32_t any, uint32_t all)
{
    return (any & NOT_A_NUMBER) | (all & ~(uint32_t)OUTSIDE_GUARD);
}

/* A vertex behind the eye can bring new crossings of planes that no vertex was outside of. */
static uint32_t planes_to_clip(uint32_t any, bool to_view)
{
    if (!to_view)
        return any & ~(uint32_t)OUTSIDE_VIEW;
    return any & OUTSIDE_GUARD ? any | OUTSIDE_VIEW : any;
}

static void route_point(Geometry *geometry, const Element *point)
{
    if (!geometry->outside[point->vertex[0]])
        enqueue(geometry, ELEMENT_POINTS, *point);
}

/* A line that is dropped passes its reset of the stipple on to the next. */
static void route_line(Geometry *geometry, Element line, uint32_t *restarts)
{
    uint32_t from = geometry->outside[line.vertex[0]], to = geometry->outside[line.vertex[1]];
    line.flags |= *restarts;
    *restarts = line.flags & ELEMENT_RESTARTS;
    if (is_rejected(from | to, from & to))
        return;
    if (from | to) {
        make_room_to_clip(geometry, 2);
        if (!clip_line(geometry, &line, planes_to_clip(from | to, true)))
            return;
    }
    enqueue(geometry, ELEMENT_LINES, line);
    *restarts = 0;
}

static void fill_polygon(Geometry *geometry, const Corner *corners, int count, uint16_t provoking)
{
    for (int i = 1; i + 1 < count; i++) {
        Corner corner[3] = {corners[0], corners[i], corners[i + 1]};
        bool is_outer[3] = {i == 1, true, i + 2 == count};
        Element triangle = {.provoking = provoking};
        for (int k = 0; k < 3; k++) {
            triangle.vertex[k] = corner[k] & CORNER_VERTEX;
            triangle.flags |= is_outer[k] && corner[k] & CORNER_BOUNDARY ? 0 : ELEMENT_INNER_EDGE << k;
        }
        enqueue(geometry, ELEMENT_TRIANGLES, triangle);
    }
}

static void clip_triangle(Geometry *geometry, const Element *triangle, uint32_t planes)
{
    Corner own[3];
    for (int k = 0; k < 3; k++)
        own[k] = triangle->vertex[k] | (triangle->flags & ELEMENT_INNER_EDGE << k ? 0 : CORNER_BOUNDARY);
    const Corner *corners = own;
    make_room_to_clip(geometry, 3);
    int count = clip_polygon(geometry, &corners, 3, planes);
    fill_polygon(geometry, corners, count, triangle->provoking);
}

/* Filled triangles are not clipped to the sides of the view: setup bounds them by the viewport instead. */
static void route_triangle(Geometry *geometry, const Element *triangle)
{
    uint32_t a = geometry->outside[triangle->vertex[0]], b = geometry->outside[triangle->vertex[1]];
    uint32_t c = geometry->outside[triangle->vertex[2]];
    if (is_rejected(a | b | c, a & b & c))
        return;
    uint32_t planes = planes_to_clip(a | b | c, false);
    if (planes)
        clip_triangle(geometry, triangle, planes);
    else
        enqueue(geometry, ELEMENT_TRIANGLES, *triangle);
}

/* Twice the polygon's area as seen along each axis of the window. */
typedef struct {
    double x, y, z;
} Normal;

static Normal polygon_normal(const Geometry *geometry, const Corner *corners, int count)
{
    const WindowVertex *origin = &geometry->window[corners[0] & CORNER_VERTEX];
    Normal sum = {0}, last = {0};
    for (int i = 1; i < count; i++) {
        const WindowVertex *vertex = &geometry->window[corners[i] & CORNER_VERTEX];
        Normal here = {vertex->x - origin->x, vertex->y - origin->y, vertex->z - origin->z};
        sum.x += last.y * here.z - last.z * here.y;
        sum.y += last.z * here.x - last.x * here.z;
        sum.z += last.x * here.y - last.y * here.x;
        last = here;
    }
    return sum;
}

static float outline_offset(const Geometry *geometry, const Corner *corners, int count, Normal normal)
{
    float greatest = 0;
    for (int i = 0; i < count; i++) {
        float z = geometry->window[corners[i] & CORNER_VERTEX].z;
        greatest = z > greatest ? z : greatest;
    }
    double per_pixel = normal.z != 0 ? SUBPIXELS / normal.z : 0;
    return polygon_offset(geometry, f32x8_splat((float)(normal.x * per_pixel)),
                          f32x8_splat((float)(normal.y * per_pixel)), f32x8_splat(greatest))[0];
}

static void outline_polygon(Geometry *geometry, const Corner *corners, int count, PolygonMode mode, Element traits)
{
    for (int i = 0; i < count; i++) {
        if (!(corners[i] & CORNER_BOUNDARY) || (mode == POLYGON_POINT && corners[i] & CORNER_ON_VIEW_PLANE))
            continue;
        int end = mode == POLYGON_POINT ? i : i + 1 < count ? i + 1 : 0;
        traits.vertex[0] = corners[i] & CORNER_VERTEX;
        traits.vertex[1] = traits.vertex[2] = corners[end] & CORNER_VERTEX;
        enqueue(geometry, mode == POLYGON_POINT ? ELEMENT_POINTS : ELEMENT_LINES, traits);
        traits.flags &= ~(uint32_t)ELEMENT_RESTARTS;
    }
}

/* Returns how many corners are left. */
static int clip_to_volume(Geometry *geometry, const Corner **corners, int count)
{
    uint32_t any = 0, all = UINT32_MAX;
    for (int i = 0; i < count; i++) {
        any |= geometry->outside[(*corners)[i] & CORNER_VERTEX];
        all &= geometry->outside[(*corners)[i] & CORNER_VERTEX];
    }
    if (!any)
        return count;
    if (is_rejected(any, all))
        return 0;
    make_room_to_clip(geometry, count);
    return clip_polygon(geometry, corners, count, planes_to_clip(any, true));
}

static void route_polygon(Geometry *geometry, const Polygon *polygon)
{
    const RasterState *raster = geometry->raster;
    const Corner *corners = &geometry->corners[polygon->first_corner];
    int count =
        geometry->any_outside ? clip_to_volume(geometry, &corners, polygon->corner_count) : polygon->corner_count;
    if (count < 3)
        return;
    Normal normal = polygon_normal(geometry, corners, count);
    Face face = (raster->front_is_clockwise ? normal.z < 0 : normal.z > 0) ? FACE_FRONT : FACE_BACK;
    if (raster->culls[face])
        return;

    PolygonMode mode = raster->mode[face];
    Element traits = {.provoking = polygon->provoking,
                      .flags = polygon->flags | (face == FACE_BACK ? ELEMENT_BACK : 0)};
    if (mode == POLYGON_FILL && geometry->capture) {
        capture_corners(geometry, corners, count, &traits);
    } else if (mode == POLYGON_FILL) {
        fill_polygon(geometry, corners, count, polygon->provoking);
    } else {
        traits.depth_offset = raster->offsets[mode] ? outline_offset(geometry, corners, count, normal) : 0;
        outline_polygon(geometry, corners, count, mode, traits);
    }
}

void route_batch(Geometry *geometry)
{
    ElementKind kind = geometry->kind;
    uint32_t trouble = kind == ELEMENT_TRIANGLES ? planes_to_clip(geometry->any_outside, false) : geometry->any_outside;
    if (kind != ELEMENT_POLYGONS && !trouble && !geometry->capture) {
        set_up(geometry, kind, geometry->elements, geometry->element_count);
        return;
    }
    uint32_t restarts = 0;
    for (int i = 0; i < geometry->element_count; i++) {
        if (kind == ELEMENT_TRIANGLES)
            route_triangle(geometry, &geometry->elements[i]);
        else if (kind == ELEMENT_POLYGONS)
            route_polygon(geometry, &geometry->polygons[i]);
        else if (kind == ELEMENT_LINES)
            route_line(geometry, geometry->elements[i], &restarts);
        else
            route_point(geometry, &geometry->elements[i]);
    }
    flush_queue(geometry);
    if (restarts)
        geometry->dash_counter = 0;
}
