/* A context and its pixels, for tests that go through the public API. It needs no cmocka. */
#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>

#include <GL/glext.h>
#include <stdbool.h>
#include <stdint.h>

/* The desktop's headers lack it. */
void glPointSizePointerOES(GLenum type, GLsizei stride, const void *pointer);

/* A pixel as it lies in a canvas. */
#define RGBA(r, g, b, a) ((uint32_t)(r) | (uint32_t)(g) << 8 | (uint32_t)(b) << 16 | (uint32_t)(a) << 24)

typedef struct {
    OSMesaContext context;
    void *egl_context, *egl_surface; /* in place of `context` and `pixels` */
    int width, height;
    uint32_t *pixels; /* bottom row first; complete after glFinish() */
} Canvas;

/* RGBA8 with 24 bits of depth, 8 of stencil and an accumulation buffer. It is current and all zeros, with depth 1.
 * The projection is glOrtho(0, width, 0, height, -1, 1), so that vertices are in pixels. Exits if it cannot be made. */
Canvas canvas_open(int width, int height);
/* The same for the core profile or for OpenGL ES, on a pbuffer with no accumulation buffer. A vertex array object is
 * bound. */
Canvas canvas_open_core(int width, int height);
Canvas canvas_open_es(int width, int height);
/* OpenGL ES 1, likewise, but with the projection of the first and the default vertex arrays. */
Canvas canvas_open_es1(int width, int height);
void canvas_close(Canvas *canvas);

/* Sets the viewport and the projection that a new canvas of this size has, and an identity modelview matrix. */
void use_pixel_coordinates(int width, int height);

/* Either source may be NULL. Returns 0, and prints the logs, if the program does not link. */
GLuint build_program(const char *vertex_source, const char *fragment_source);
/* The same in two steps, with a geometry shader. An attribute named "position" is number 0. */
GLuint attach_program(const char *vertex_source, const char *geometry_source, const char *fragment_source);
void attach_shader(GLuint program, GLenum type, const char *source); /* of another stage, unless it is NULL */
GLuint link_program(GLuint program);

/* Draws a rectangle in clip space from attribute 0, in any API. It leaves that array disabled. */
void draw_rect(float x0, float y0, float x1, float y1);
