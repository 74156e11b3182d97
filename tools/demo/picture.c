/* Stipple draws the ghost of the cowl, the hatching and the soft shadow; none of them needs blending or sorting. */
#include "tools/demo/demo.h"

#include <math.h>
#include <stdbool.h>

enum { REFLECTION_SIZE = 128, GRID_LINES = 24 };
static const float floor_height = -2.45f;

/* The ordered-dither matrix of 4 by 4: each level from 0 to 15 once. */
static int dither_level(int x, int y)
{
    return ((x ^ y) & 1) << 3 | (y & 1) << 2 | ((x ^ y) & 2) | (y & 2) >> 1;
}

static bool is_in_screen_door(int x, int y, int sixteenths)
{
    return dither_level(x, y) < sixteenths;
}

static bool is_in_hatching(int x, int y, int period)
{
    return (x + y) % period < 2;
}

static void use_stipple(bool (*is_set)(int x, int y, int parameter), int parameter)
{
    GLubyte rows[32][4] = {0};
    for (int y = 0; y < 32; y++) {
        for (int x = 0; x < 32; x++)
            rows[y][x / 8] |= is_set(x, y, parameter) << (7 - x % 8);
    }
    glPolygonStipple(rows[0]);
    glEnable(GL_POLYGON_STIPPLE);
}

/* A sphere map of a studio: a bright ceiling, a dark horizon and a cool floor. */
static void load_reflection(void)
{
    static GLfloat texels[REFLECTION_SIZE][REFLECTION_SIZE][3];
    for (int j = 0; j < REFLECTION_SIZE; j++) {
        for (int i = 0; i < REFLECTION_SIZE; i++) {
            float x = 2 * (float)i / REFLECTION_SIZE - 1, y = 2 * (float)j / REFLECTION_SIZE - 1;
            float height = y + 0.15f * x * x + 0.1f, horizon = expf(-40 * height * height);
            float light = 0.88f + 0.12f * tanhf(6 * height) - 0.22f * horizon;
            texels[j][i][0] = light * (0.95f + 0.05f * y);
            texels[j][i][1] = light * (0.98f + 0.02f * y);
            texels[j][i][2] = light;
        }
    }
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, REFLECTION_SIZE, REFLECTION_SIZE, 0, GL_RGB, GL_FLOAT, texels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
    glTexGeni(GL_T, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
    glEnable(GL_TEXTURE_GEN_S);
    glEnable(GL_TEXTURE_GEN_T);
}

static void add_light(GLenum light, const GLfloat direction[4], const GLfloat color[4])
{
    glLightfv(light, GL_POSITION, direction);
    glLightfv(light, GL_DIFFUSE, color);
    glLightfv(light, GL_SPECULAR, color);
    glEnable(light);
}

void prepare_picture(int width, int height)
{
    load_reflection();
    add_light(GL_LIGHT0, (GLfloat[]){-0.4f, 0.7f, 0.8f, 0}, (GLfloat[]){0.85f, 0.82f, 0.76f, 1});
    add_light(GL_LIGHT1, (GLfloat[]){0.9f, -0.3f, 0.5f, 0}, (GLfloat[]){0.28f, 0.36f, 0.50f, 1});
    add_light(GL_LIGHT2, (GLfloat[]){-0.5f, -0.6f, 0.6f, 0}, (GLfloat[]){0.42f, 0.40f, 0.38f, 1});
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (GLfloat[]){0.30f, 0.32f, 0.36f, 1});
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR);
    glMaterialfv(GL_FRONT_AND_BACK, GL_SPECULAR, (GLfloat[]){0.55f, 0.55f, 0.55f, 1});
    glMaterialf(GL_FRONT_AND_BACK, GL_SHININESS, 36);
    glEnable(GL_COLOR_MATERIAL);
    glEnable(GL_NORMALIZE);
    glFogi(GL_FOG_MODE, GL_LINEAR);
    glFogf(GL_FOG_START, 13);
    glFogf(GL_FOG_END, 24);
    glBlendFunc(GL_ONE, GL_ONE);
    glPolygonOffset(1, 2);
    glEnable(GL_POLYGON_OFFSET_FILL);

    double aspect = (double)width / height;
    glViewport(0, 0, width, height);
    glMatrixMode(GL_PROJECTION);
    glFrustum(-aspect, aspect, -1, 1, 5.2, 60);
    glMatrixMode(GL_MODELVIEW);
    glTranslatef(0.3f, 0.33f, -15);
    glRotatef(19, 1, 0, 0);
    glRotatef(31, 0, 1, 0);
    glTranslatef(-0.1f, 0, 0);
}

static void draw_backdrop(void)
{
    glMatrixMode(GL_PROJECTION);
    glPushMatrix();
    glLoadIdentity();
    glMatrixMode(GL_MODELVIEW);
    glPushMatrix();
    glLoadIdentity();
    glBegin(GL_TRIANGLE_FAN);
    glColor3f(0.14f, 0.27f, 0.47f);
    glVertex2f(0, -0.2f);
    glColor3f(0.02f, 0.05f, 0.13f);
    for (int i = 0; i <= 48; i++)
        glVertex2d(1.6 * cos(i * M_PI / 24), 1.7 * sin(i * M_PI / 24));
    glEnd();
    glPopMatrix();
    glMatrixMode(GL_PROJECTION);
    glPopMatrix();
    glMatrixMode(GL_MODELVIEW);
}

static void draw_grid(void)
{
    glEnable(GL_FOG);
    glEnable(GL_BLEND);
    glColor3f(0.06f, 0.10f, 0.14f);
    glBegin(GL_LINES);
    for (int line = -GRID_LINES; line <= GRID_LINES; line++) {
        float at = (float)line / 2, end = GRID_LINES / 2.0f;
        glVertex3f(at, floor_height, -end);
        glVertex3f(at, floor_height, end);
        glVertex3f(-end, floor_height, at);
        glVertex3f(end, floor_height, at);
    }
    glEnd();
}

/* The engine is pressed flat several times, each smaller and denser. */
static void draw_shadow(void)
{
    glColor3f(0.01f, 0.03f, 0.08f);
    for (int layer = 1; layer <= 6; layer++) {
        use_stipple(is_in_screen_door, 2 * layer);
        glPushMatrix();
        glTranslatef(0, floor_height, 0);
        glScalef(1.12f - 0.03f * (float)layer, 0, 1.25f - 0.07f * (float)layer);
        glCallList(PART_SHADOW);
        glPopMatrix();
    }
}

static void draw_metal(void)
{
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_LIGHTING);
    glEnable(GL_TEXTURE_2D);
    glCallList(PART_CASINGS);
    glCallList(PART_ROTORS);
}

static void draw_sections(void)
{
    glEnable(GL_DEPTH_TEST);
    glCallList(PART_SECTIONS);

    /* Fog with no visibility paints the same faces in one colour. */
    glFogfv(GL_FOG_COLOR, (GLfloat[]){0.25f, 0.07f, 0.05f, 1});
    glFogf(GL_FOG_START, 0);
    glFogf(GL_FOG_END, 1);
    glEnable(GL_FOG);
    glPolygonOffset(0.5f, 1);
    use_stipple(is_in_hatching, 8);
    glCallList(PART_SECTIONS);
    glLineWidth(1.5f);
    glCallList(PART_EDGES);
}

static void draw_lines(void)
{
    glEnable(GL_DEPTH_TEST);
    glDepthMask(GL_FALSE);
    glLineWidth(1.5f);
    glColor3f(0.80f, 0.93f, 1);
    glCallList(PART_HIDDEN_EDGES);

    glDepthFunc(GL_GREATER);
    glEnable(GL_LINE_STIPPLE);
    glLineStipple(1, 0x01FF);
    glColor3f(0.45f, 0.80f, 1);
    glCallList(PART_HIDDEN_EDGES);

    glDepthFunc(GL_LESS);
    glLineStipple(3, 0x27FF);
    glBegin(GL_LINES);
    glVertex3f(-4.6f, 0, 0);
    glVertex3f(6.4f, 0, 0);
    glEnd();
}

static void draw_ghost(void)
{
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_LIGHTING);
    glColor3f(0.75f, 0.90f, 1);
    glEnable(GL_CLIP_PLANE0);
    for (int band = 0; band < 6; band++) { /* it fades toward the tail */
        glClipPlane(GL_CLIP_PLANE0, (GLdouble[]){-1, 0, 0, -3.12 + 0.09 * band});
        use_stipple(is_in_screen_door, 6 - band);
        glCallList(PART_GHOST);
    }
}

void draw_picture(void)
{
    static void (*const passes[])(void) = {draw_backdrop, draw_grid,  draw_shadow, draw_metal,
                                           draw_sections, draw_lines, draw_ghost};
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    for (unsigned i = 0; i < sizeof passes / sizeof passes[0]; i++) {
        glPushAttrib(GL_ENABLE_BIT | GL_DEPTH_BUFFER_BIT | GL_FOG_BIT | GL_LINE_BIT | GL_POLYGON_BIT);
        passes[i]();
        glPopAttrib();
    }
}
