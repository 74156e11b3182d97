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
    if (geometry->sink == SINK_CAPTURE) {
        Corner ends[2] = {(Corner)element.vertex[0], (Corner)element.vertex[1]};
        capture_corners(geometry, ends, kind == ELEMENT_LINES ? 2 : 1, element.provoking, element.flags);
        return;
    }
    if (kind != geometry->queue_kind || geometry->queue_count == QUEUE_SIZE) {
        flush_queue(geometry);
        geometry->queue_kind = kind;
    }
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
    any &= ~(uint32_t)OUTSIDE_CULL;
    if (!to_view)
        return any & ~(uint32_t)OUTSIDE_VIEW;
    return any & OUTSIDE_GUARD ? any | OUTSIDE_VIEW : any;
}

static uint32_t point_and_line_planes(const Geometry *geometry)
{
    return geometry->raster->crops_points_and_lines ? ~(uint32_t)OUTSIDE_VIEW : UINT32_MAX;
}

static void route_point(Geometry *geometry, const Element *point)
{
    if (!(geometry->outside[point->vertex[0]] & point_and_line_planes(geometry)))
        enqueue(geometry, ELEMENT_POINTS, *point);
}

/* A line that is dropped passes its reset of the stipple on to the next. */
static void route_line(Geometry *geometry, Element line, uint32_t *restarts)
{
    uint32_t planes = point_and_line_planes(geometry);
    uint32_t from = geometry->outside[line.vertex[0]] & planes, to = geometry->outside[line.vertex[1]] & planes;
    line.flags |= (uint16_t)*restarts;
    *restarts = line.flags & ELEMENT_RESTARTS;
    if (is_rejected(from | to, from & to))
        return;
    if (from | to) {
        make_room_to_clip(geometry, 2);
        if (!clip_line(geometry, &line, planes_to_clip(from | to, true) & planes))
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
        Element triangle = {
            {corner[0] & CORNER_VERTEX, corner[1] & CORNER_VERTEX}, {corner[2] & CORNER_VERTEX}, 0, provoking};
        for (int k = 0; k < 3; k++)
            triangle.flags |= is_outer[k] && corner[k] & CORNER_BOUNDARY ? 0 : ELEMENT_INNER_EDGE << k;
        enqueue(geometry, ELEMENT_TRIANGLES, triangle);
    }
}

static void clip_triangle(Geometry *geometry, const Element *triangle, uint32_t planes)
{
    Corner own[3] = {(Corner)triangle->vertex[0], (Corner)triangle->vertex[1], (Corner)triangle->third_vertex};
    for (int k = 0; k < 3; k++)
        own[k] |= triangle->flags & ELEMENT_INNER_EDGE << k ? 0 : CORNER_BOUNDARY;
    const Corner *corners = own;
    make_room_to_clip(geometry, 3);
    int count = clip_polygon(geometry, &corners, 3, planes);
    fill_polygon(geometry, corners, count, triangle->provoking);
}

/* Filled triangles are not clipped to the sides of the view: setup bounds them by the viewport instead. */
static void route_triangle(Geometry *geometry, const Element *triangle)
{
    uint32_t a = geometry->outside[triangle->vertex[0]], b = geometry->outside[triangle->vertex[1]];
    uint32_t c = geometry->outside[triangle->third_vertex];
    if (is_rejected(a | b | c, a & b & c))
        return;
    uint32_t planes = planes_to_clip(a | b | c, false);
    if (planes)
        clip_triangle(geometry, triangle, planes);
    else
        enqueue(geometry, ELEMENT_TRIANGLES, *triangle);
}

static const WindowVertex *corner_vertex(const Geometry *geometry, Corner corner)
{
    return &geometry->window[corner & CORNER_VERTEX];
}

/* Each term is under 2^49, and there are under 2^13 of them. */
static int64_t doubled_area(const Geometry *geometry, const Corner *corners, int count)
{
    const WindowVertex *last = corner_vertex(geometry, corners[count - 1]);
    int64_t sum = 0;
    for (int i = 0; i < count; i++) {
        const WindowVertex *here = corner_vertex(geometry, corners[i]);
        sum += (int64_t)(last->x + here->x) * (here->y - last->y);
        last = here;
    }
    return sum;
}

/* The slopes of depth are the polygon's areas as seen along x and y, over its area in the window. */
static float outline_offset(const Geometry *geometry, const Corner *corners, int count, int64_t area)
{
    const WindowVertex *last = corner_vertex(geometry, corners[count - 1]);
    double along_x = 0, along_y = 0;
    float greatest = 0;
    for (int i = 0; i < count; i++) {
        const WindowVertex *here = corner_vertex(geometry, corners[i]);
        along_x += (double)(last->y + here->y) * ((double)here->z - last->z);
        along_y += (double)(last->x + here->x) * ((double)here->z - last->z);
        greatest = here->z > greatest ? here->z : greatest;
        last = here;
    }
    double per_pixel = area ? SUBPIXELS / (double)area : 0;
    return polygon_offset(geometry, f32x8_splat((float)(along_x * per_pixel)),
                          f32x8_splat((float)(along_y * per_pixel)), f32x8_splat(greatest))[0];
}

static void draw_outline(Geometry *geometry, const Corner *corners, int count, Element line)
{
    for (int i = 0; i < count; i++) {
        if (!(corners[i] & CORNER_BOUNDARY))
            continue;
        line.vertex[0] = corners[i] & CORNER_VERTEX;
        line.vertex[1] = corners[i + 1 < count ? i + 1 : 0] & CORNER_VERTEX;
        enqueue(geometry, ELEMENT_LINES, line);
        line.flags &= (uint16_t)~ELEMENT_RESTARTS;
    }
}

static void draw_corners(Geometry *geometry, const Corner *corners, int count, Element point)
{
    for (int i = 0; i < count; i++) {
        point.vertex[0] = point.vertex[1] = corners[i] & CORNER_VERTEX;
        if ((corners[i] & ~CORNER_VERTEX) == CORNER_BOUNDARY)
            enqueue(geometry, ELEMENT_POINTS, point);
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
    int64_t area = geometry->needs_facing ? doubled_area(geometry, corners, count) : 0;
    Face face = (raster->front_is_clockwise ? area < 0 : area > 0) ? FACE_FRONT : FACE_BACK;
    if (raster->culls[face])
        return;

    PolygonMode mode = raster->mode[face];
    Element element = {.flags = polygon->flags | (face == FACE_BACK ? ELEMENT_BACK : 0),
                       .provoking = polygon->provoking};
    if (mode != POLYGON_FILL && raster->offsets[mode])
        element.depth_offset = outline_offset(geometry, corners, count, area);
    if (mode == POLYGON_LINE)
        draw_outline(geometry, corners, count, element);
    else if (mode == POLYGON_POINT)
        draw_corners(geometry, corners, count, element);
    else if (geometry->sink == SINK_CAPTURE)
        capture_corners(geometry, corners, count, element.provoking, element.flags);
    else
        fill_polygon(geometry, corners, count, polygon->provoking);
}

/* Points are never cut, so those that are left can go to setup together. */
static int drop_outside_points(Geometry *geometry)
{
    const uint32_t planes = point_and_line_planes(geometry);
    Element *elements = geometry->elements, *kept = elements;
    for (const Element *point = elements, *end = point + geometry->element_count; point < end; point++) {
        bool is_inside = !(geometry->outside[point->vertex[0]] & planes);
        *kept = *point;
        kept += is_inside;
    }
    return (int)(kept - elements);
}

void route_batch(Geometry *geometry)
{
    ElementKind kind = geometry->kind;
    geometry->clip_count = 0;
    /* Lines that are dropped may still have to reset the stipple. */
    if (kind >= ELEMENT_TRIANGLES && is_rejected(0, geometry->all_outside))
        return;
    if (geometry->sink == SINK_CAPTURE)
        find_captured_windows(geometry, 0, geometry->source_count);
    uint32_t trouble = kind == ELEMENT_TRIANGLES ? geometry->any_outside & ~(uint32_t)OUTSIDE_VIEW
                                                 : geometry->any_outside & point_and_line_planes(geometry);
    if (kind != ELEMENT_POLYGONS && !trouble && geometry->sink == SINK_BINS) {
        set_up(geometry, kind, geometry->elements, geometry->element_count);
        return;
    }
    if (kind == ELEMENT_POINTS && geometry->sink == SINK_BINS) {
        set_up(geometry, kind, geometry->elements, drop_outside_points(geometry));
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
