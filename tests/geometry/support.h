/* What the tests of geometry share: comparing two ways of drawing, and reading vertices back. */
#pragma once

#include "tests/support/pixels.h"

#include <string.h>

#define RED RGBA(255, 0, 0, 255)
#define GREEN RGBA(0, 255, 0, 255)
#define BLUE RGBA(0, 0, 255, 255)

typedef struct {
    uint32_t pixel[CANVAS_SIZE * CANVAS_SIZE];
} Picture;

/* Reads the canvas and clears it. It fails if nothing was drawn. */
void take_picture(Picture *picture);
/* Takes another, and compares them. */
void assert_same_picture(const Picture *expected);

/* Looks that every way of making primitives must keep: plain, stippled, outlined with dashes, and as corners. Each adds
 * its colours to the canvas, so that a primitive too many or too few shows. */
enum { LOOKS = 4 };
void use_look(int look);

void use_program(const char *vertex, const char *geometry, const char *fragment);
/* Uses a program with no fragment shader that records `names`, interleaved, and turns the rasterizer off. */
GLuint use_recorder(const char *vertex, const char *geometry, int count, const char *const *names);

/* A new buffer, bound to `target`. */
GLuint make_buffer(GLenum target, const void *data, size_t bytes);
/* Begins feedback into a new buffer of `bytes`, each of which is UNWRITTEN. */
enum { UNWRITTEN = 0xCD };
void begin_recording(GLenum mode, size_t bytes);
/* Ends it, reads `bytes` of the buffer, deletes that, and returns how many primitives were written. */
GLuint end_recording(void *data, size_t bytes);
