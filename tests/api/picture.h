/* Comparing two ways of drawing what the specification says is one picture. */
#pragma once

#include "tests/support/pixels.h"

#define BLACK RGBA(0, 0, 0, 0)
#define WHITE RGBA(255, 255, 255, 255)
#define RED RGBA(255, 0, 0, 255)
#define GREEN RGBA(0, 255, 0, 255)
#define BLUE RGBA(0, 0, 255, 255)

typedef struct {
    uint32_t pixel[CANVAS_SIZE * CANVAS_SIZE];
} Picture;

/* Reads the canvas, and clears it. */
static inline void take_picture(Picture *picture)
{
    glReadPixels(0, 0, CANVAS_SIZE, CANVAS_SIZE, GL_RGBA, GL_UNSIGNED_BYTE, picture->pixel);
    glClear(GL_COLOR_BUFFER_BIT);
}

/* The canvas, which it then clears, must not be empty. */
static inline void assert_picture(const Picture *expected)
{
    assert_true(count_pixels(0, 0, CANVAS_SIZE, CANVAS_SIZE, BLACK) < CANVAS_SIZE * CANVAS_SIZE);
    Picture actual;
    take_picture(&actual);
    for (int i = 0; i < COUNT_OF(actual.pixel); i++) {
        if (actual.pixel[i] != expected->pixel[i])
            fail_msg("(%d, %d) is %08X, not %08X", i % CANVAS_SIZE, i / CANVAS_SIZE, actual.pixel[i],
                     expected->pixel[i]);
    }
}

/* Every fragment then leaves its mark, so that none can be lost or doubled unseen. */
static inline void draw_with_xor(void)
{
    glEnable(GL_COLOR_LOGIC_OP);
    glLogicOp(GL_XOR);
}

static inline GLint get_integer(GLenum name)
{
    GLint values[16] = {-12345};
    glGetIntegerv(name, values);
    return values[0];
}

static inline const void *buffer_offset(uintptr_t bytes)
{
    return (const void *)bytes; /* NOLINT(performance-no-int-to-ptr): OpenGL's way */
}
