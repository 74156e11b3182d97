/* The model: shells turned about the axis, and rings of blades. Angles are in degrees, from +y toward +z. */
#include "tools/demo/demo.h"

#include <math.h>
#include <stdbool.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

enum { CUT_FROM = -8, CUT_TO = 112, STEPS = 5 /* of a shell, between two stations */, SIDES = 72 /* of a circle */ };

typedef enum { INNER, OUTER } Wall;

typedef struct {
    float x, radius[2];
} Station;

typedef struct {
    GLfloat color[2][3], section_color[3];
    int count;
    Station station[10];
} Shell;

static const Shell nacelle = {
    {{0.42f, 0.47f, 0.55f}, {0.93f, 0.95f, 0.98f}},
    {0.98f, 0.36f, 0.25f},
    8,
    {{-3.3f, {1.86f, 1.88f}},
     {-3.2f, {1.76f, 1.99f}},
     {-2.8f, {1.72f, 2.10f}},
     {-2.0f, {1.80f, 2.18f}},
     {-1.1f, {1.83f, 2.19f}},
     {-0.2f, {1.83f, 2.12f}},
     {0.6f, {1.80f, 1.98f}},
     {1.3f, {1.76f, 1.79f}}},
};
static const Shell core_cowl = {
    {{0.50f, 0.52f, 0.58f}, {0.72f, 0.76f, 0.82f}},
    {1.0f, 0.76f, 0.22f},
    9,
    {{-1.55f, {1.00f, 1.02f}},
     {-1.0f, {0.98f, 1.14f}},
     {-0.2f, {0.80f, 1.24f}},
     {0.7f, {0.66f, 1.29f}},
     {1.3f, {0.90f, 1.29f}},
     {1.9f, {0.80f, 1.25f}},
     {2.6f, {0.98f, 1.19f}},
     {3.3f, {1.00f, 1.08f}},
     {3.8f, {0.90f, 0.92f}}},
};
static const Shell spool = {
    {{0}, {0.30f, 0.33f, 0.40f}},
    {0},
    8,
    {{-2.3f, {0, 0.52f}},
     {-1.6f, {0, 0.64f}},
     {-0.8f, {0, 0.60f}},
     {0.1f, {0, 0.48f}},
     {0.8f, {0, 0.44f}},
     {1.35f, {0, 0.32f}},
     {2.0f, {0, 0.48f}},
     {3.3f, {0, 0.52f}}},
};
static const Shell spinner = {
    {{0}, {0.95f, 0.33f, 0.22f}},
    {0},
    4,
    {{-3.15f, {0, 0}}, {-3.05f, {0, 0.13f}}, {-2.72f, {0, 0.36f}}, {-2.3f, {0, 0.52f}}},
};
static const Shell tail_cone = {
    {{0}, {0.80f, 0.78f, 0.80f}},
    {0},
    4,
    {{3.3f, {0, 0.52f}}, {3.8f, {0, 0.48f}}, {4.4f, {0, 0.27f}}, {4.95f, {0, 0}}},
};
static const Shell burner = {
    {{0}, {1.0f, 0.45f, 0.10f}},
    {0},
    5,
    {{0.92f, {0, 0}}, {0.96f, {0, 0.09f}}, {1.2f, {0, 0.15f}}, {1.55f, {0, 0.13f}}, {1.8f, {0, 0.07f}}},
};

/* A Catmull-Rom spline through the stations. Gives x and the radius. */
static void profile_at(const Shell *shell, Wall wall, float step, float point[2])
{
    int first = (int)(step / STEPS);
    float t = step / STEPS - (float)first;
    const float weight[4] = {t * (t * (2 - t) - 1), t * t * (3 * t - 5) + 2, t * (t * (4 - 3 * t) + 1),
                             t * t * (t - 1)};
    point[0] = point[1] = 0;
    for (int i = 0; i < 4; i++) {
        int at = first + i - 1;
        const Station *station = &shell->station[at < 0 ? 0 : at < shell->count ? at : shell->count - 1];
        point[0] += weight[i] / 2 * station->x;
        point[1] += weight[i] / 2 * station->radius[wall];
    }
}

static int last_step(const Shell *shell)
{
    return (shell->count - 1) * STEPS;
}

static float radius_at(const Shell *shell, Wall wall, float x)
{
    float point[2] = {-INFINITY, 0};
    for (int i = 0; i <= 8 * last_step(shell) && point[0] < x; i++)
        profile_at(shell, wall, (float)i / 8, point);
    return point[1];
}

static void turn(const float point[2], float degrees, GLfloat turned[3])
{
    turned[0] = point[0];
    turned[1] = point[1] * cosf(degrees * (float)M_PI / 180);
    turned[2] = point[1] * sinf(degrees * (float)M_PI / 180);
}

static void wall_vertex(const Shell *shell, Wall wall, int step, float degrees)
{
    float point[2];
    GLfloat position[3];
    profile_at(shell, wall, (float)step, point);
    turn(point, degrees, position);
    glVertex3fv(position);
}

static void wall_normal(const Shell *shell, Wall wall, int step, float degrees)
{
    float before[2], after[2], sign = wall == OUTER ? 1 : -1;
    GLfloat normal[3];
    profile_at(shell, wall, fmaxf((float)step - 0.1f, 0), before);
    profile_at(shell, wall, fminf((float)step + 0.1f, (float)last_step(shell)), after);
    turn((float[]){sign * (before[1] - after[1]), sign * (after[0] - before[0])}, degrees, normal);
    glNormal3fv(normal);
}

static void draw_wall(const Shell *shell, Wall wall, int steps, float from, float to)
{
    int sides = (int)ceilf((to - from) / 360 * SIDES);
    for (int step = 0; step < steps; step++) {
        glBegin(GL_QUAD_STRIP);
        for (int i = 0; i < 2 * (sides + 1); i++) {
            int side = i / 2, along = step + (i % 2 == (wall == INNER));
            float degrees = from + (to - from) * (float)side / (float)sides;
            wall_normal(shell, wall, along, degrees);
            wall_vertex(shell, wall, along, degrees);
        }
        glEnd();
    }
}

static void draw_cut_shell(const Shell *shell)
{
    for (Wall wall = INNER; wall <= OUTER; wall++) {
        glColor3fv(shell->color[wall]);
        draw_wall(shell, wall, last_step(shell), CUT_TO, CUT_FROM + 360);
    }
}

static void draw_solid(const Shell *shell)
{
    glColor3fv(shell->color[OUTER]);
    draw_wall(shell, OUTER, last_step(shell), 0, 360);
}

static void draw_section(const Shell *shell, float degrees)
{
    glColor3fv(shell->section_color);
    glBegin(GL_QUAD_STRIP);
    for (int step = 0; step <= last_step(shell); step++) {
        wall_vertex(shell, INNER, step, degrees);
        wall_vertex(shell, OUTER, step, degrees);
    }
    glEnd();
}

static void draw_profile(const Shell *shell, float degrees)
{
    glBegin(GL_LINE_LOOP);
    for (int step = 0; step <= last_step(shell); step++)
        wall_vertex(shell, INNER, step, degrees);
    for (int step = last_step(shell); step >= 0; step--)
        wall_vertex(shell, OUTER, step, degrees);
    glEnd();
}

static void draw_arc(const Shell *shell, Wall wall, int step, float from, float to)
{
    glBegin(GL_LINE_STRIP);
    for (int side = 0; side <= SIDES; side++)
        wall_vertex(shell, wall, step, from + (to - from) * (float)side / SIDES);
    glEnd();
}

typedef struct {
    float x, chord, root, tip;
    float root_pitch, tip_pitch; /* in radians, from the axis */
    int count, segments;
} Blades;

/* `along` runs from root to tip, and `across` from -0.5 at the leading edge to 0.5. */
static void blade_point(const Blades *blades, float degrees, float along, float across, GLfloat point[3])
{
    float radius = blades->root + (blades->tip - blades->root) * along;
    float pitch = blades->root_pitch + (blades->tip_pitch - blades->root_pitch) * along;
    float chord = blades->chord * (1 + 0.3f * sinf(2.4f * along)), camber = 0.45f * (0.25f - across * across);
    float sweep = 0.35f * blades->chord * along * along;
    float sideways = chord * (across * sinf(pitch) + camber * cosf(pitch)) + sweep;
    float x = blades->x + chord * (across * cosf(pitch) - camber * sinf(pitch));
    turn((float[]){x, radius}, degrees + sideways / radius * 180 / (float)M_PI, point);
}

static void blade_vertex(const Blades *blades, float degrees, float along, float across)
{
    GLfloat point[3], u[3], v[3];
    blade_point(blades, degrees, along, across, point);
    blade_point(blades, degrees, along + 0.01f, across, u);
    blade_point(blades, degrees, along, across + 0.01f, v);
    for (int c = 0; c < 3; c++) {
        u[c] -= point[c];
        v[c] -= point[c];
    }
    glNormal3f(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]);
    glVertex3fv(point);
}

static void draw_blades(Blades blades, const GLfloat color[3])
{
    float step = 1 / (float)blades.segments;
    for (int blade = 0; blade < blades.count; blade++) {
        float degrees = 360 * (float)blade / (float)blades.count;
        for (int row = 0; row < blades.segments; row++) {
            glBegin(GL_QUAD_STRIP);
            for (int i = 0; i < 2 * (blades.segments + 1); i++) {
                int column = i / 2;
                float along = (float)(row + i % 2) * step, across = (float)column * step - 0.5f;
                float light = (0.6f + 0.4f * along) * (0.72f - 0.7f * across); /* as if in each other's shade */
                glColor3f(color[0] * light, color[1] * light, color[2] * light);
                blade_vertex(&blades, degrees, along, across);
            }
            glEnd();
        }
    }
}

/* Rings of blades that fill the core's duct, and shade from one colour to another. */
static void draw_stages(float from, float to, int count, const GLfloat first[3], const GLfloat last[3])
{
    for (int stage = 0; stage < count; stage++) {
        float t = (float)stage / (float)(count - 1), x = from + (to - from) * t, pitch = 0.6f;
        GLfloat color[3];
        for (int c = 0; c < 3; c++)
            color[c] = first[c] + (last[c] - first[c]) * t;
        draw_blades((Blades){x, 0.5f * (to - from) / (float)count, radius_at(&spool, OUTER, x) - 0.02f,
                             radius_at(&core_cowl, INNER, x) - 0.03f, pitch, pitch * 1.3f, 44, 2},
                    color);
    }
}

static void draw_rotors(void)
{
    draw_solid(&spinner);
    draw_solid(&spool);
    draw_solid(&tail_cone);
    draw_blades((Blades){-2.05f, 0.46f, 0.5f, 1.77f, 0.35f, 1.0f, 18, 8}, (GLfloat[]){0.80f, 0.92f, 1.1f});
    draw_stages(-1.4f, 0.72f, 8, (GLfloat[]){0.15f, 0.55f, 1}, (GLfloat[]){0.35f, 1, 0.85f});
    draw_stages(1.95f, 3.2f, 5, (GLfloat[]){1, 0.85f, 0.3f}, (GLfloat[]){1, 0.3f, 0.3f});
    for (int can = 0; can < 12; can++) {
        glPushMatrix();
        glRotatef(30 * (float)can, 1, 0, 0);
        glTranslatef(0, 0.6f, 0);
        draw_solid(&burner);
        glPopMatrix();
    }
}

static void begin_part(Part part)
{
    if (part != PART_CASINGS)
        glEndList();
    glNewList(part, GL_COMPILE);
}

void build_engine(void)
{
    const Shell *const cut[] = {&nacelle, &core_cowl};
    begin_part(PART_CASINGS);
    draw_cut_shell(&nacelle);
    draw_cut_shell(&core_cowl);
    begin_part(PART_ROTORS);
    draw_rotors();
    begin_part(PART_SECTIONS);
    for (int i = 0; i < 2 * COUNT_OF(cut); i++)
        draw_section(cut[i / 2], i % 2 ? CUT_TO : CUT_FROM);
    begin_part(PART_GHOST);
    draw_wall(&nacelle, OUTER, 3 * STEPS, CUT_FROM, CUT_TO);
    begin_part(PART_EDGES);
    for (int i = 0; i < 2 * COUNT_OF(cut); i++)
        draw_profile(cut[i / 2], i % 2 ? CUT_TO : CUT_FROM);
    begin_part(PART_HIDDEN_EDGES);
    for (int i = 0; i < COUNT_OF(cut); i++)
        draw_arc(cut[i], OUTER, last_step(cut[i]), CUT_TO, CUT_FROM + 360);
    draw_arc(&nacelle, OUTER, 0, 0, 360);
    draw_arc(&nacelle, OUTER, 3 * STEPS, CUT_TO, CUT_FROM + 360);
    draw_arc(&core_cowl, OUTER, 0, CUT_TO, CUT_FROM + 360);
    begin_part(PART_SHADOW);
    draw_wall(&nacelle, OUTER, last_step(&nacelle), -90, 90);
    draw_wall(&core_cowl, OUTER, last_step(&core_cowl), -90, 90);
    draw_wall(&tail_cone, OUTER, last_step(&tail_cone), -90, 90);
    glEndList();
}
