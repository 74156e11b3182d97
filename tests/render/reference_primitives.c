/* Chapter 3: which fragments a primitive makes. Where the specification leaves a choice, we promise this one:
 * vertices snap to the nearest 1/256 of a pixel, and a centre on a left or bottom edge is inside. */
#include "tests/render/reference.h"

#include <math.h>
#include <stdlib.h>

enum { HALF_PIXEL = SUBPIXELS / 2 };

typedef struct {
    int64_t x, y; /* in subpixels */
} Point;

typedef struct {
    Surface *surface;
    const State *state;
    const Vertex *provoking;
    bool faces_back;
    double offset, offset_slack;
    int stipple_counter;
} Primitive;

static Point snap(const Vertex *vertex)
{
    return (Point){llround(vertex->x * SUBPIXELS), llround(vertex->y * SUBPIXELS)};
}

static Point centre_of(int x, int y)
{
    return (Point){(int64_t)x * SUBPIXELS + HALF_PIXEL, (int64_t)y * SUBPIXELS + HALF_PIXEL};
}

static int pixel_of(int64_t subpixels)
{
    return (int)floor((double)subpixels / SUBPIXELS);
}

/* Twice the area; positive if the points run counter-clockwise. */
static int64_t area_of(Point a, Point b, Point c)
{
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

static int whole_width(float width)
{
    return max_int((int)lroundf(width), 1);
}

/* Equations 3.6 to 3.8. An implementation's weights may be off by `weight_slack`. */
static void emit(const Primitive *primitive, int x, int y, const Vertex *const vertex[3], const double weight[3],
                 double weight_slack)
{
    Fragment fragment = {x, y, primitive->faces_back, .depth = vertex[0]->z + primitive->offset,
                         .depth_slack = primitive->offset_slack};
    bool is_flat = primitive->state->shade_model == GL_FLAT;
    double inverse_w = 0, nearest = INFINITY, furthest = 0;
    for (int i = 0; i < 3; i++) {
        double rise = vertex[i]->z - vertex[0]->z;
        fragment.depth += weight[i] * rise;
        fragment.depth_slack += rise != 0 ? fabs(rise) * weight_slack + 0x1p-22 : 0;
        inverse_w += weight[i] / vertex[i]->w;
        nearest = fmin(nearest, vertex[i]->w);
        furthest = fmax(furthest, vertex[i]->w);
    }
    for (int c = 0; c < 4; c++) {
        for (int i = 0; i < 3; i++)
            fragment.color[c] += weight[i] / vertex[i]->w * vertex[i]->color[c] / inverse_w;
        if (is_flat)
            fragment.color[c] = primitive->provoking->color[c];
    }
    fragment.color_slack = is_flat ? 0 : 0.6 + 255 * weight_slack * furthest / nearest;
    reference_fragment(primitive->surface, primitive->state, &fragment);
}

/* Section 3.3.1. */
static void draw_point(const Primitive *primitive, const Vertex *vertex)
{
    int size = whole_width(primitive->state->point_size), nudge = size % 2 ? 0 : HALF_PIXEL;
    int left = pixel_of(snap(vertex).x + nudge) - size / 2, bottom = pixel_of(snap(vertex).y + nudge) - size / 2;
    for (int y = bottom; y < bottom + size; y++) {
        for (int x = left; x < left + size; x++)
            emit(primitive, x, y, (const Vertex *[]){vertex, vertex, vertex}, (double[]){1, 0, 0}, 0);
    }
}

/* The one latitude that we take, as docs/opengl.md says: an end of a horizontal line on the corner that two diamonds
 * share is in neither, so the line makes the fragments between its ends. */
static int end_shift(Point a, Point b, Point end)
{
    Point origin = centre_of(0, 0);
    bool is_shared = (end.y - origin.y) % SUBPIXELS == 0 && llabs(end.x - origin.x) % SUBPIXELS == HALF_PIXEL;
    return is_shared && b.y == a.y && b.x > a.x ? 1 : -1;
}

/* The diamond-exit rule of section 3.4.1. The ends move by (-e, -e^2); here a subpixel is 2^48 and e is 2^24, which
 * is small enough for lines under 2^23 subpixels. */
static bool exits_diamond(Point a, Point b, Point centre)
{
    const __int128 unit = (__int128)1 << 48, epsilon = 1 << 24, radius = HALF_PIXEL * unit;
    __int128 ax = (a.x - centre.x) * unit + end_shift(a, b, a) * epsilon, ay = (a.y - centre.y) * unit - 1;
    __int128 bx = (b.x - centre.x) * unit + end_shift(a, b, b) * epsilon, by = (b.y - centre.y) * unit - 1;
    bool holds_end = true;
    for (int side = 0; side < 4; side++) {
        int sx = side & 1 ? 1 : -1, sy = side & 2 ? 1 : -1;
        bool end_is_beyond = sx * bx + sy * by >= radius;
        if (end_is_beyond && sx * ax + sy * ay >= radius)
            return false;
        holds_end &= !end_is_beyond;
    }
    int64_t dx = b.x - a.x, dy = b.y - a.y;
    __int128 distance = dx * ay - dy * ax, reach = radius * (llabs(dx) > llabs(dy) ? llabs(dx) : llabs(dy));
    return !holds_end && distance < reach && -distance < reach;
}

static bool line_stipple_passes(Primitive *primitive)
{
    const State *state = primitive->state;
    int bit = primitive->stipple_counter++ / state->line_stipple_factor % 16;
    return !state->stipples_lines || state->line_stipple >> bit & 1;
}

/* Sections 3.4.1 and 3.4.2. A wide line is a thin one, moved down or left, whose fragments are repeated. */
static void draw_line(Primitive *primitive, const Vertex *from, const Vertex *to)
{
    Point a = snap(from), b = snap(to);
    double dx = (double)(b.x - a.x), dy = (double)(b.y - a.y), length = hypot(dx, dy);
    bool is_x_major = fabs(dx) >= fabs(dy);
    int width = whole_width(primitive->state->line_width);
    *(is_x_major ? &a.y : &a.x) -= (width - 1) * HALF_PIXEL;
    *(is_x_major ? &b.y : &b.x) -= (width - 1) * HALF_PIXEL;
    if (length == 0)
        return;

    int step = (is_x_major ? dx : dy) > 0 ? 1 : -1, end = pixel_of(is_x_major ? b.x : b.y) + 2 * step;
    for (int major = pixel_of(is_x_major ? a.x : a.y) - step; major != end; major += step) {
        double along = (major + 0.5) * SUBPIXELS - (double)(is_x_major ? a.x : a.y);
        int near = pixel_of(is_x_major ? a.y + llround(along * dy / dx) : a.x + llround(along * dx / dy));
        for (int minor = near - 1; minor <= near + 1; minor++) {
            int x = is_x_major ? major : minor, y = is_x_major ? minor : major;
            Point centre = centre_of(x, y);
            if (!exits_diamond(a, b, centre) || !line_stipple_passes(primitive))
                continue;
            double t = ((double)(centre.x - a.x) * dx + (double)(centre.y - a.y) * dy) / (length * length);
            t = fmin(fmax(t, 0), 1);
            for (int i = 0; i < width; i++)
                emit(primitive, x + (is_x_major ? 0 : i), y + (is_x_major ? i : 0), (const Vertex *[]){from, to, to},
                     (double[]){1 - t, t, 0}, 0.75 * width * SUBPIXELS / length);
        }
    }
}

/* The triangle runs counter-clockwise, so an edge that falls is a left one, and one that runs right is the bottom. */
static bool is_inside(Point a, Point b, Point sample)
{
    int64_t area = area_of(a, b, sample);
    return area > 0 || (area == 0 && (b.y < a.y || (b.y == a.y && b.x > a.x)));
}

/* Sections 3.5.1 and 3.5.2. */
static void fill_triangle(const Primitive *primitive, const Vertex *first, const Vertex *second, const Vertex *third)
{
    bool is_clockwise = area_of(snap(first), snap(second), snap(third)) < 0;
    const Vertex *vertex[3] = {first, is_clockwise ? third : second, is_clockwise ? second : third};
    Point a = snap(vertex[0]), b = snap(vertex[1]), c = snap(vertex[2]);
    double area = (double)area_of(a, b, c);
    if (area == 0)
        return;
    /* Single precision, times how fast the weights change, times how far away their plane may be anchored. */
    double extent = (double)(llabs(b.x - a.x) + llabs(b.y - a.y) + llabs(c.x - a.x) + llabs(c.y - a.y));
    double weight_slack = 0x1p-22 * extent / area * (extent + 64 * SUBPIXELS);

    const State *state = primitive->state;
    Rect bounds = {pixel_of(min_int(a.x, min_int(b.x, c.x))), pixel_of(min_int(a.y, min_int(b.y, c.y))),
                   pixel_of(max_int(a.x, max_int(b.x, c.x))) + 1, pixel_of(max_int(a.y, max_int(b.y, c.y))) + 1};
    bounds = rect_intersect(bounds, rect_intersect(primitive->surface->region, state->viewport));
    for (int y = bounds.y0; y < bounds.y1; y++) {
        for (int x = bounds.x0; x < bounds.x1; x++) {
            Point p = centre_of(x, y);
            if (!is_inside(a, b, p) || !is_inside(b, c, p) || !is_inside(c, a, p))
                continue;
            if (state->stipples_polygons && !(state->polygon_stipple[y % 32] >> x % 32 & 1))
                continue;
            double weight[3] = {(double)area_of(p, b, c) / area, (double)area_of(a, p, c) / area,
                                (double)area_of(a, b, p) / area};
            emit(primitive, x, y, vertex, weight, weight_slack);
        }
    }
}

/* Section 3.5.5, which allows either measure of the slope. The unit may be one step of 24 bits, or two. */
static void find_offset(Primitive *primitive, const Vertex *a, const Vertex *b, const Vertex *c)
{
    const State *state = primitive->state;
    double area = (b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x);
    if (area == 0 || (state->offset_factor == 0 && state->offset_units == 0))
        return;
    double along_x = fabs(((b->z - a->z) * (c->y - a->y) - (c->z - a->z) * (b->y - a->y)) / area);
    double along_y = fabs(((c->z - a->z) * (b->x - a->x) - (b->z - a->z) * (c->x - a->x)) / area);
    double least = fmax(along_x, along_y), most = hypot(along_x, along_y);
    primitive->offset = state->offset_factor * (least + most) / 2 + state->offset_units * 0x1.8p-24;
    primitive->offset_slack = fabsf(state->offset_factor) * ((most - least) / 2 + most / 100) +
                              fabsf(state->offset_units) * 0x1p-25 + 0x1p-22;
}

/* Sections 3.5.1 and 3.5.4. */
static void draw_polygon(Primitive primitive, const Vertex *const vertex[], int count, bool uses_edge_flags)
{
    const State *state = primitive.state;
    int64_t area = 0;
    for (int i = 2; i < count; i++)
        area += area_of(snap(vertex[0]), snap(vertex[i - 1]), snap(vertex[i]));
    primitive.faces_back = (state->front_face == GL_CCW ? area : -area) <= 0;
    if (state->cull_face == GL_FRONT_AND_BACK || state->cull_face == (primitive.faces_back ? GL_BACK : GL_FRONT))
        return;
    find_offset(&primitive, vertex[0], vertex[1], vertex[2]);
    GLenum mode = state->polygon_mode[primitive.faces_back];
    for (int i = 0; i < count; i++) {
        bool is_boundary = !uses_edge_flags || vertex[i]->starts_edge;
        if (mode == GL_FILL && i >= 2)
            fill_triangle(&primitive, vertex[0], vertex[i - 1], vertex[i]);
        else if (mode == GL_LINE && is_boundary)
            draw_line(&primitive, vertex[i], vertex[(i + 1) % count]);
        else if (mode == GL_POINT && is_boundary)
            draw_point(&primitive, vertex[i]);
    }
}

/* Section 2.6.1 and table 2.12: the primitive that vertex `i` completes, if any. */
static void assemble(Primitive *primitive, GLenum mode, const Vertex *v, int i)
{
    primitive->provoking = &v[i];
    if (mode == GL_LINES)
        primitive->stipple_counter = 0;
    if (mode == GL_POINTS)
        draw_point(primitive, &v[i]);
    else if (mode == GL_LINES ? i % 2 == 1 : mode <= GL_LINE_STRIP && i >= 1)
        draw_line(primitive, &v[i - 1], &v[i]);
    else if (mode == GL_TRIANGLES && i % 3 == 2)
        draw_polygon(*primitive, (const Vertex *[]){&v[i - 2], &v[i - 1], &v[i]}, 3, true);
    else if (mode == GL_TRIANGLE_STRIP && i >= 2)
        draw_polygon(*primitive, (const Vertex *[]){&v[i - 2 + i % 2], &v[i - 1 - i % 2], &v[i]}, 3, false);
    else if (mode == GL_TRIANGLE_FAN && i >= 2)
        draw_polygon(*primitive, (const Vertex *[]){&v[0], &v[i - 1], &v[i]}, 3, false);
    else if (mode == GL_QUADS && i % 4 == 3)
        draw_polygon(*primitive, (const Vertex *[]){&v[i - 3], &v[i - 2], &v[i - 1], &v[i]}, 4, true);
    else if (mode == GL_QUAD_STRIP && i >= 3 && i % 2 == 1)
        draw_polygon(*primitive, (const Vertex *[]){&v[i - 3], &v[i - 2], &v[i], &v[i - 1]}, 4, false);
}

void reference_draw(Surface *surface, const Command *command)
{
    Primitive primitive = {.surface = surface, .state = &command->state};
    const Vertex *all[MAX_VERTICES];
    for (int i = 0; i < command->count; i++) {
        assemble(&primitive, command->mode, command->vertex, i);
        all[i] = &command->vertex[i];
    }
    primitive.provoking = &command->vertex[0];
    if (command->mode == GL_LINE_LOOP && command->count >= 2)
        draw_line(&primitive, all[command->count - 1], all[0]);
    if (command->mode == GL_POLYGON && command->count >= 3)
        draw_polygon(primitive, all, command->count, true);
}
