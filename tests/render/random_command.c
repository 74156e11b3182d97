/* Random shapes, on grids coarse enough that edges often run through pixel centres and diamonds' corners. */
#include "tests/render/command.h"

#include <math.h>

/* Beyond these, primitives are clipped, which may move their edges by a fraction of a subpixel. */
enum { GUARD_LOW = -8192, GUARD_HIGH = 32768 + 8192 };

typedef struct {
    Random *random;
    double x, y;   /* the centre */
    double radius; /* no vertex is further from it, along either axis */
    double grid;
} Placement;

static double random_offset(const Placement *place, double radius)
{
    int steps = (int)(radius / place->grid);
    return random_int(place->random, -steps, steps) * place->grid;
}

static Placement random_placement(Random *random, Rect region, bool may_be_vast)
{
    static const double radii[] = {1, 2, 4, 8, 20, 50, 280}, grids[] = {1, 0.5, 0.25, 1.0 / SUBPIXELS, 1.0 / SUBPIXELS};
    int room = min_int(min_int(region.x0, region.y0) - GUARD_LOW, GUARD_HIGH - max_int(region.x1, region.y1)) - 2;
    Placement place = {.random = random};
    place.radius = may_be_vast ? random_int(random, room / 2, room) : RANDOM_PICK(random, radii);
    place.grid = RANDOM_PICK(random, grids);
    place.x = random_int(random, 2 * region.x0, 2 * region.x1) / 2.0;
    place.y = random_int(random, 2 * region.y0, 2 * region.y1) / 2.0;
    return place;
}

static double turn(const Vertex *a, const Vertex *b, const Vertex *c)
{
    return (b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x);
}

/* Now and then, an edge is level, upright or diagonal, or runs through the centre. */
static void scatter(const Placement *place, Vertex *vertex, int count)
{
    for (int i = 0; i < count; i++) {
        double dx = random_offset(place, place->radius), dy = random_offset(place, place->radius);
        double last_dx = i ? vertex[i - 1].x - place->x : dx, last_dy = i ? vertex[i - 1].y - place->y : dy;
        int kind = random_int(place->random, 0, 9);
        if (kind == 0)
            dx = last_dx;
        else if (kind == 1)
            dy = last_dy;
        else if (kind == 2 && fabs(last_dy + dx - last_dx) <= place->radius)
            dy = last_dy + dx - last_dx;
        vertex[i].x = place->x + (kind == 3 ? -last_dx : dx);
        vertex[i].y = place->y + (kind == 3 ? -last_dy : dy);
    }
}

/* Rows of two vertices, as a quad strip takes them. Half of the time they make upright rectangles. */
static void make_ladder(const Placement *place, Vertex *vertex, int rungs)
{
    double along[2], across[2];
    do {
        for (int axis = 0; axis < 2; axis++) {
            along[axis] = random_offset(place, fmax(place->radius / (2 * (rungs - 1)), 1));
            across[axis] = random_offset(place, fmax(place->radius / 2, 1));
        }
        int upright = random_int(place->random, 0, 3);
        if (upright < 2)
            along[upright] = across[1 - upright] = 0;
    } while (along[0] * across[1] == along[1] * across[0]);
    for (int i = 0; i < 2 * rungs; i++) {
        int rung = i / 2;
        double side = i % 2 ? 1 : -1;
        vertex[i].x = place->x + rung * along[0] + side * across[0];
        vertex[i].y = place->y + rung * along[1] + side * across[1];
    }
}

static bool is_convex(const Vertex *vertex, int count)
{
    double sign = turn(&vertex[0], &vertex[1], &vertex[2]);
    for (int i = 0; i < count; i++) {
        if (turn(&vertex[i], &vertex[(i + 1) % count], &vertex[(i + 2) % count]) * sign <= 0)
            return false;
    }
    return true;
}

static void make_convex(Placement place, Vertex *vertex, int count)
{
    do {
        double angle = random_float(place.random, 0, 7);
        double step = (random_one_in(place.random, 2) ? 2 : -2) * M_PI / count;
        for (int i = 0; i < count; i++) {
            double at = angle + step * (i + (double)random_float(place.random, 0, 0.8f));
            vertex[i].x = place.x + round(cos(at) * place.radius / place.grid) * place.grid;
            vertex[i].y = place.y + round(sin(at) * place.radius / place.grid) * place.grid;
        }
        place.grid = fmax(place.grid / 2, 1.0 / SUBPIXELS);
        place.radius = fmax(place.radius, count / 2.0);
    } while (!is_convex(vertex, count));
}

static void make_quad(const Placement *place, Vertex *vertex)
{
    if (random_one_in(place->random, 2)) {
        make_convex(*place, vertex, 4);
        return;
    }
    make_ladder(place, vertex, 2);
    Vertex third = vertex[2];
    vertex[2] = vertex[3];
    vertex[3] = third;
}

static GLenum random_mode(Random *random, unsigned features)
{
    static const unsigned needs[] = {
        [GL_POINTS] = WITH_POINTS,          [GL_LINES] = WITH_LINES,         [GL_LINE_LOOP] = WITH_LINES,
        [GL_LINE_STRIP] = WITH_LINES,       [GL_TRIANGLES] = WITH_TRIANGLES, [GL_TRIANGLE_STRIP] = WITH_TRIANGLES,
        [GL_TRIANGLE_FAN] = WITH_TRIANGLES, [GL_QUADS] = WITH_POLYGONS,      [GL_QUAD_STRIP] = WITH_POLYGONS,
        [GL_POLYGON] = WITH_POLYGONS,
    };
    for (;;) {
        GLenum mode = (GLenum)random_int(random, GL_POINTS, GL_POLYGON);
        if (features & needs[mode])
            return mode;
    }
}

static bool has_flat_triangle(const Command *command)
{
    const Vertex *v = command->vertex;
    for (int i = 2; i < command->count; i += command->mode == GL_TRIANGLES ? 3 : 1) {
        if (turn(&v[command->mode == GL_TRIANGLE_FAN ? 0 : i - 2], &v[i - 1], &v[i]) == 0)
            return true;
    }
    return false;
}

static void place_vertices(Random *random, Command *command, Rect region, unsigned features)
{
    Placement place = random_placement(random, region, features & WITH_GUARD_BAND);
    int count = command->count = random_int(random, 3, random_one_in(random, 4) ? MAX_VERTICES : 9);
    if (command->mode == GL_POLYGON) {
        make_convex(place, command->vertex, count);
    } else if (command->mode == GL_QUAD_STRIP) {
        make_ladder(&place, command->vertex, (count + 1) / 2);
    } else if (command->mode == GL_QUADS) {
        for (int i = 0; i < count; i += 4) {
            make_quad(&place, &command->vertex[i]);
            place = random_placement(random, region, features & WITH_GUARD_BAND);
        }
    } else {
        scatter(&place, command->vertex, count);
    }
}

static void decorate_vertices(Random *random, Command *command, unsigned features)
{
    /* How a polygon is cut into triangles is not specified, so only constant values are compared across one. */
    bool varies = command->mode < GL_QUADS;
    bool slopes = varies && !random_one_in(random, 3);
    if (!varies)
        command->state.shade_model = GL_FLAT;
    double depth = random_int(random, 1, 15) / 16.0;
    for (Vertex *v = command->vertex; v < command->vertex + command->count; v++) {
        v->z = slopes ? random_int(random, 64, 960) / 1024.0 : depth;
        v->w = features & WITH_PERSPECTIVE ? (float)(1 << random_int(random, 0, 3)) / 2 : 1;
        random_bytes(random, v->color, sizeof v->color);
        v->starts_edge = !random_one_in(random, 4);
        if (features & WITH_SNAPPING) {
            v->x += random_int(random, -3, 3) / (8.0 * SUBPIXELS);
            v->y += random_int(random, -3, 3) / (8.0 * SUBPIXELS);
        }
    }
}

Command random_command(Random *random, const State *state, Rect region, unsigned features)
{
    Command command = {.state = *state};
    if (features & WITH_CLEARS && random_one_in(random, 4)) {
        static const GLbitfield buffers[] = {GL_COLOR_BUFFER_BIT, GL_DEPTH_BUFFER_BIT, GL_STENCIL_BUFFER_BIT};
        for (int i = 0; i < 3; i++)
            command.clears |= RANDOM_PICK(random, buffers);
        command.clear_stencil = (uint8_t)random_int(random, -2, 2);
        command.count = 1;
        decorate_vertices(random, &command, 0);
        return command;
    }
    command.mode = random_mode(random, features);
    command.submission = (Submission)random_int(random, 0, SUBMISSION_COUNT - 1);
    bool is_triangles = command.mode >= GL_TRIANGLES && command.mode <= GL_TRIANGLE_FAN;
    /* Which way a triangle of no area faces is left open, and its outline would show it. */
    do
        place_vertices(random, &command, region, features);
    while (features & WITH_POLYGON_MODE && is_triangles && has_flat_triangle(&command));
    /* So is the corner at which the outline of a strip's or a fan's polygon starts. */
    if (command.mode == GL_TRIANGLE_STRIP || command.mode == GL_TRIANGLE_FAN || command.mode == GL_QUAD_STRIP)
        command.state.stipples_lines = false;
    decorate_vertices(random, &command, features);
    return command;
}
