/* Triangles that share their edges draw each pixel once, whatever rounding and clipping do to them. */
#include "tests/support/effort.h"
#include "tests/support/pixels.h"

#include <math.h>

enum { WIDTH = 150, HEIGHT = 110, MAX_CELLS = 90 };

static Canvas open_counting_canvas(void)
{
    Canvas canvas = canvas_open(WIDTH, HEIGHT);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glColor4ub(1, 1, 1, 1);
    return canvas;
}

static void assert_drawn_once(void)
{
    assert_rect(0, 0, WIDTH, HEIGHT, RGBA(1, 1, 1, 1));
    glClear(GL_COLOR_BUFFER_BIT);
}

/* A square of this half side about the origin. The vertices stray too little to fold a triangle over. */
static void draw_mesh(Random *random, int cells, float half_side)
{
    static GLfloat grid[MAX_CELLS + 1][MAX_CELLS + 1][2];
    for (int j = 0; j <= cells; j++) {
        for (int i = 0; i <= cells; i++) {
            grid[j][i][0] = half_side * (2 * ((float)i + random_float(random, -0.2f, 0.2f)) / (float)cells - 1);
            grid[j][i][1] = half_side * (2 * ((float)j + random_float(random, -0.2f, 0.2f)) / (float)cells - 1);
        }
    }
    for (int j = 0; j < cells; j++) {
        glBegin(j % 2 ? GL_TRIANGLE_STRIP : GL_QUAD_STRIP);
        for (int i = 0; i <= cells; i++) {
            glVertex2fv(grid[j][i]);
            glVertex2fv(grid[j + 1][i]);
        }
        glEnd();
    }
}

TEST(meshes_are_watertight)
{
    Canvas canvas = open_counting_canvas();
    Random random = {1};
    for (int seed = 0; seed < seeds_to_try(12); seed++) {
        glLoadIdentity();
        glTranslatef(WIDTH / 2.0f, HEIGHT / 2.0f, 0);
        glRotatef(random_float(&random, 0, 360), 0, 0, 1);
        draw_mesh(&random, random_int(&random, 4, MAX_CELLS), 110);
        assert_drawn_once();
    }
    canvas_close(&canvas);
}

TEST(fans_are_watertight_far_beyond_the_guard_band)
{
    Canvas canvas = open_counting_canvas();
    Random random = {2};
    for (int seed = 0; seed < seeds_to_try(40); seed++) {
        int blades = random_int(&random, 5, 40);
        float radius = 1000 * powf(2, (float)(seed % 40)), start = random_float(&random, 0, 7);
        glBegin(GL_TRIANGLE_FAN);
        float x = random_float(&random, 0, WIDTH), y = random_float(&random, 0, HEIGHT);
        glVertex2f(x, y);
        for (int i = 0; i <= blades; i++) {
            float angle = start + (float)(2 * M_PI * (i % blades) / blades);
            glVertex2f(radius * cosf(angle), radius * sinf(angle));
        }
        glEnd();
        assert_drawn_once();
    }
    canvas_close(&canvas);
}

/* Seen from inside, the walls cross the near plane and pass behind the eye. */
TEST(room_around_the_eye_is_watertight)
{
    static const GLubyte walls[] = {0, 1, 3, 2, 4, 6, 7, 5, 0, 4, 5, 1, 2, 3, 7, 6, 0, 2, 6, 4, 1, 5, 7, 3};
    Canvas canvas = open_counting_canvas();
    Random random = {3};
    glMatrixMode(GL_PROJECTION);
    for (int seed = 0; seed < seeds_to_try(60); seed++) {
        float near = powf(10, random_float(&random, -4, -1)), turn[4], shift[3];
        random_floats(&random, turn, 4, -180, 180);
        random_floats(&random, shift, 3, -0.6f, 0.6f);
        glLoadIdentity();
        glFrustum(-near, near, -near, near, near, 100);
        glRotatef(turn[0], turn[1], turn[2], turn[3]);
        glTranslatef(shift[0], shift[1], shift[2]);
        glBegin(GL_QUADS);
        for (int i = 0; i < COUNT_OF(walls); i++)
            glVertex3i(walls[i] & 1 ? 1 : -1, walls[i] & 2 ? 1 : -1, walls[i] & 4 ? 1 : -1);
        glEnd();
        assert_drawn_once();
    }
    canvas_close(&canvas);
}

TEST_GROUP(watertight, cmocka_unit_test(meshes_are_watertight),
           cmocka_unit_test(fans_are_watertight_far_beyond_the_guard_band),
           cmocka_unit_test(room_around_the_eye_is_watertight))
