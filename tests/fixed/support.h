/* What the fixed-function tests share. */
#pragma once

#include "simd/cpu.h"
#include "tests/support/pixels.h"

#include <math.h>
#include <stdlib.h>

/* Runs `check` on a new canvas for each kernel set that this CPU has. */
static inline void with_each_kernel_set(void (*check)(void))
{
    for (KernelSet set = 0; set < KERNEL_SET_COUNT; set++) {
        if (!kernel_set_is_available(set))
            continue;
        setenv("TESSERA_SIMD", kernel_set_name(set), 1);
        Canvas canvas = canvas_open(CANVAS_SIZE, CANVAS_SIZE);
        unsetenv("TESSERA_SIMD");
        check();
        assert_gl_error(GL_NO_ERROR);
        canvas_close(&canvas);
    }
}

static inline void set_enabled(GLenum name, bool enabled)
{
    (enabled ? glEnable : glDisable)(name);
}

/* A vertex of GL_4D_COLOR_TEXTURE. */
typedef struct {
    float window[4], color[4], texcoord[4];
} FedVertex;

typedef struct {
    float token;
    FedVertex vertex;
} FedPoint;

static inline void start_feedback(void *buffer, size_t bytes)
{
    glFeedbackBuffer((GLsizei)(bytes / sizeof(float)), GL_4D_COLOR_TEXTURE, buffer);
    glRenderMode(GL_FEEDBACK);
}

/* Fails unless exactly so much was written. */
static inline void end_feedback(size_t bytes)
{
    assert_int_equal(glRenderMode(GL_RENDER), bytes / sizeof(float));
}

static inline FedVertex feed_point(float x, float y, float z, float w)
{
    FedPoint point = {0};
    start_feedback(&point, sizeof point);
    glBegin(GL_POINTS);
    glVertex4f(x, y, z, w);
    glEnd();
    end_feedback(sizeof point);
    return point.vertex;
}

#define assert_floats(actual, ...)                                                                                     \
    check_floats(actual, (const double[]){__VA_ARGS__}, (int)(sizeof((const double[]){__VA_ARGS__}) / sizeof(double)), \
                 __FILE__, __LINE__)

#define assert_state(name, ...)             \
    do {                                    \
        float answer[16] = {0};             \
        glGetFloatv(name, answer);          \
        assert_floats(answer, __VA_ARGS__); \
    } while (0)

static inline void check_floats(const float *actual, const double *expected, int count, const char *file, int line)
{
    for (int i = 0; i < count; i++)
        check_near(actual[i], expected[i], 1e-5 * fmax(1, fabs(expected[i])), file, line);
}

static inline double saturate(double x)
{
    return fmin(fmax(x, 0), 1);
}
