/* Framebuffers in which commands leave the bytes that they leave in a window, however they store them. */
#pragma once

#include "tests/support/canvas.h"

typedef struct {
    GLenum format; /* GL_NONE for the window */
    int buffers;   /* the last is read */
    int samples;   /* they all follow the pixel's centre */
    bool is_integer;
    bool is_layered; /* a geometry shader sends triangles to one of three layers, and has no edge flags */
} TargetKind;

/* Makes it, with depth and stencil, and binds it with any program that it needs. */
void target_open(const TargetKind *kind, int width, int height);
/* Binds a framebuffer for reading that has one sample and one layer. */
void target_prepare_read(const TargetKind *kind, int width, int height);

/* Attaches a new renderbuffer to the draw framebuffer. */
void attach_renderbuffer(GLenum attachment, GLenum format, int samples, int width, int height);
/* Binds a new framebuffer that draws in `buffers` colour buffers of that format, and reads the last. */
void use_new_framebuffer(GLenum format, int buffers, int samples, int width, int height);
