#include "tests/support/pixels.h"

#include <stdlib.h>
#include <string.h>

static int set_up(void **state, Canvas (*open)(int width, int height))
{
    static Canvas canvas;
    canvas = open(CANVAS_SIZE, CANVAS_SIZE);
    *state = &canvas;
    return 0;
}

int canvas_set_up(void **state)
{
    return set_up(state, canvas_open);
}

int core_set_up(void **state)
{
    return set_up(state, canvas_open_core);
}

int es_set_up(void **state)
{
    return set_up(state, canvas_open_es);
}

int es1_set_up(void **state)
{
    return set_up(state, canvas_open_es1);
}

int canvas_tear_down(void **state)
{
    GLenum error = glGetError();
    canvas_close(*state);
    if (error != GL_NO_ERROR)
        print_error("the test left GL error 0x%04X\n", error);
    return error == GL_NO_ERROR ? 0 : -1;
}

/* Whatever the test did to the pixel store and the pack buffer. */
static void read_tightly(int x, int y, int width, int height, GLenum format, GLenum type, void *pixels)
{
    static const GLenum names[] = {GL_PACK_ALIGNMENT, GL_PACK_ROW_LENGTH, GL_PACK_SKIP_ROWS, GL_PACK_SKIP_PIXELS,
                                   GL_PACK_SWAP_BYTES};
    const char *version = (const char *)glGetString(GL_VERSION);
    int count = COUNT_OF(names) - (version && strstr(version, "OpenGL ES")); /* which swaps no bytes */
    if (version && strstr(version, "OpenGL ES-CM")) {                        /* which has only the alignment */
        glReadPixels(x, y, width, height, format, type, pixels);
        return;
    }
    GLint buffer = 0, saved[COUNT_OF(names)] = {0};
    glGetIntegerv(GL_PIXEL_PACK_BUFFER_BINDING, &buffer);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    for (int i = 0; i < count; i++) {
        glGetIntegerv(names[i], &saved[i]);
        glPixelStorei(names[i], names[i] == GL_PACK_ALIGNMENT);
    }
    glReadPixels(x, y, width, height, format, type, pixels);
    for (int i = 0; i < count; i++)
        glPixelStorei(names[i], saved[i]);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, (GLuint)buffer);
}

/* If the read fails, these stand out. */
enum { UNREAD_BYTE = 0xA5, UNREAD_PIXEL = 0x5AA5C33C };

uint32_t read_pixel(int x, int y)
{
    uint32_t pixel = UNREAD_PIXEL;
    read_tightly(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
    return pixel;
}

float read_depth(int x, int y)
{
    float depth = -1;
    read_tightly(x, y, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
    return depth;
}

int read_stencil(int x, int y)
{
    uint8_t stencil = UNREAD_BYTE;
    read_tightly(x, y, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &stencil);
    return stencil;
}

static uint32_t *read_rect(int x, int y, int width, int height)
{
    uint32_t *pixels = malloc((size_t)width * (size_t)height * sizeof *pixels);
    if (!pixels)
        abort();
    for (int i = 0; i < width * height; i++)
        pixels[i] = UNREAD_PIXEL;
    read_tightly(x, y, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    return pixels;
}

int count_pixels(int x, int y, int width, int height, uint32_t color)
{
    uint32_t *pixels = read_rect(x, y, width, height);
    int count = 0;
    for (int i = 0; i < width * height; i++)
        count += pixels[i] == color;
    free(pixels);
    return count;
}

static bool colors_are_near(uint32_t a, uint32_t b, int tolerance)
{
    for (int shift = 0; shift < 32; shift += 8) {
        if (abs((int)(a >> shift & 255) - (int)(b >> shift & 255)) > tolerance)
            return false;
    }
    return true;
}

void check_rect(int x, int y, int width, int height, uint32_t color, int tolerance, const char *file, int line)
{
    uint32_t *pixels = read_rect(x, y, width, height);
    int i = 0;
    while (i < width * height && colors_are_near(pixels[i], color, tolerance))
        i++;
    bool differs = i < width * height;
    if (differs)
        print_error("pixel (%d, %d) is #%08x, not #%08x (RGBA)\n", x + i % width, y + i / width,
                    __builtin_bswap32(pixels[i]), __builtin_bswap32(color));
    free(pixels);
    if (differs)
        _fail(file, line);
}
