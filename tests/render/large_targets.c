/* Some shortcuts apply only to targets far larger than the random scenes'. They change no byte either. */
#include "tests/support/canvas.h"
#include "tests/support/effort.h"
#include "tests/support/random.h"
#include "tests/support/test.h"

#include <string.h>

enum { WIDTH = 1072, HEIGHT = 1000, PIXELS = WIDTH * HEIGHT };

typedef struct {
    uint32_t color[PIXELS], depth[PIXELS];
    uint8_t stencil[PIXELS];
} Buffers;

static void use_framebuffer(GLenum depth_format)
{
    const GLenum formats[] = {GL_RGBA8, depth_format}, places[] = {GL_COLOR_ATTACHMENT0, GL_DEPTH_STENCIL_ATTACHMENT};
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    for (GLuint i = 0; i < 2; i++) {
        glBindRenderbuffer(GL_RENDERBUFFER, i + 1);
        glRenderbufferStorage(GL_RENDERBUFFER, formats[i], WIDTH, HEIGHT);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, places[i], GL_RENDERBUFFER, i + 1);
    }
    glViewport(0, 0, WIDTH, HEIGHT);
    glLoadIdentity();
}

/* Nearly all of the target, to one of two values, so that a clear often meets tiles that hold another. */
static void clear_most(Random *random)
{
    int margin[4], value = random_int(random, 1, 2);
    for (int i = 0; i < 4; i++)
        margin[i] = random_one_in(random, 2) ? 0 : random_int(random, -20, 150);
    glScissor(margin[0], margin[1], WIDTH - margin[0] - margin[2], HEIGHT - margin[1] - margin[3]);
    glClearColor((float)value / 4, 0, 1, 1);
    glClearDepth(value / 3.0);
    glClearStencil(value);
    glEnable(GL_SCISSOR_TEST);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glDisable(GL_SCISSOR_TEST);
}

/* As into a shadow map. Their depths pass through the clear value, and through each other. */
static void draw_depth_alone(Random *random)
{
    glColorMask(false, false, false, false);
    glDepthFunc(random_one_in(random, 2) ? GL_LESS : GL_GEQUAL);
    glBegin(GL_TRIANGLES);
    for (int vertex = 0, count = 3 * random_int(random, 1, 10); vertex < count; vertex++) {
        int i = vertex % 3;
        float jitter[2];
        random_floats(random, jitter, 2, -1, 1);
        glVertex3f((i == 1 ? 2.0f : -1.0f) + jitter[0], (i == 2 ? 2.0f : -1.0f) + jitter[1],
                   0.99f * (float)((i == 2) - (i == 1)));
    }
    glEnd();
    glColorMask(true, true, true, true);
}

static void render(Buffers *buffers, int seed, const char *debug)
{
    setenv("TESSERA_DEBUG", debug, true);
    Canvas canvas = canvas_open(1, 1);
    unsetenv("TESSERA_DEBUG");
    glMatrixMode(GL_PROJECTION);
    use_framebuffer(seed % 2 ? GL_DEPTH32F_STENCIL8 : GL_DEPTH24_STENCIL8);
    glEnable(GL_DEPTH_TEST);
    Random random = {(uint64_t)seed};
    for (int round = 0; round < 3; round++) {
        clear_most(&random);
        if (round != 1)
            draw_depth_alone(&random);
    }
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, buffers->color);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_DEPTH_COMPONENT, GL_FLOAT, buffers->depth);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, buffers->stencil);
    assert_int_equal(glGetError(), GL_NO_ERROR);
    canvas_close(&canvas);
}

TEST(shadow_maps_and_scissored_clears_equal_the_general_path)
{
    static Buffers quick, general;
    int edges = 0;
    for (int seed = 0; seed < 3 + seeds_to_try(4); seed++) {
        render(&quick, seed, "");
        render(&general, seed, "general");
        for (int i = 1; i < PIXELS; i++)
            edges += general.depth[i] != general.depth[i - 1];

        assert_true(memcmp(&quick, &general, sizeof quick) == 0);
    }
    assert_true(edges > PIXELS / 10);
}

TEST_GROUP(large_targets, cmocka_unit_test(shadow_maps_and_scissored_clears_equal_the_general_path))
