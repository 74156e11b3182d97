/* The framebuffer state of a context. */
#pragma once

#include "core/target.h"
#include "gl/names.h"

typedef struct Framebuffer Framebuffer;
typedef struct Renderbuffer Renderbuffer;
typedef struct WindowBuffers WindowBuffers;

/* What glDrawBuffers and glReadBuffer chose. */
typedef struct {
    GLenum draw[TS_MAX_COLOR_BUFFERS], read;
} BufferChoice;

typedef enum { FOR_DRAWING, FOR_READING, BINDING_COUNT } FramebufferBinding;

/* Stays the same for as long as a framebuffer's images and draw buffers do. */
typedef struct {
    uint64_t own, attached;
} FramebufferVersion;

typedef struct {
    Framebuffer *object[BINDING_COUNT]; /* NULL for the window */
    WindowBuffers *window[BINDING_COUNT];
    BufferChoice window_choice;
    bool has_window_choice;
    bool suspects_resize;
    Renderbuffer *renderbuffer;
    float accum_clear[4];
    bool encodes_srgb;                               /* GL_FRAMEBUFFER_SRGB; always, in ES */
    GLenum clamp_vertex, clamp_fragment, clamp_read; /* GL_TRUE, GL_FALSE or GL_FIXED_ONLY */

    /* The renderer's target, whose images it holds. */
    Target target;
    int target_window_height;
    FramebufferVersion target_version;
    bool target_is_current, target_has_floats;
} FramebufferState;
