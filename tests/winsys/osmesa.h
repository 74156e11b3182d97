/* What the tests of OSMesa share. */
#pragma once

#include "tests/support/pixels.h"

enum { WIDTH = 37, HEIGHT = 35, UNTOUCHED = 0x5A };

static inline OSMesaContext bind_new(GLenum format, void *pixels, GLenum type)
{
    OSMesaContext context = OSMesaCreateContext(format, NULL);
    assert_true(OSMesaMakeCurrent(context, pixels, type, WIDTH, HEIGHT));
    use_pixel_coordinates(WIDTH, HEIGHT);
    return context;
}

static inline void clear_to(float red, float green, float blue, float alpha)
{
    glClearColor(red, green, blue, alpha);
    glClear(GL_COLOR_BUFFER_BIT);
}

/* Red, but for the bottom left pixel, which is green. */
static inline void mark_corner(void)
{
    clear_to(1, 0, 0, 1);
    glColor3f(0, 1, 0);
    glRecti(0, 0, 1, 1);
}
