/* The buffers of a window, pixmap, pbuffer or OSMesa context: what framebuffer 0 stands for.
 *
 * The window system supplies the colour images. Depth, stencil, multisample and accumulation images belong to this
 * module. Any thread may call it, and any number of contexts may be bound to one window; a `gl` argument is current
 * in the calling thread. */
#pragma once

#include "core/image/image.h"

typedef struct GlContext GlContext;
typedef struct WindowBuffers WindowBuffers;

typedef struct {
    int depth_bits;   /* 0, 16 or 24; 32 gives floats */
    int stencil_bits; /* 0 or 8 */
    int accum_bits;   /* for each channel: 0 or 16 */
    int samples;      /* 0, or TS_MAX_SAMPLES */
    bool double_buffered;
    bool back_is_front; /* GL_BACK names its only buffer too */
} WindowConfig;

/* Each may be NULL. They run with no lock of this module held, in the thread of the context that needs them. */
typedef struct {
    /* Runs before the first drawing or reading after a bind, flush, swap or glViewport. It may set new images. */
    void (*check_size)(void *user, GlContext *gl);
    /* Runs at a flush, if the front buffer was drawn to since the last one. `front` is complete. */
    void (*show_front)(void *user, GlContext *gl, Image *front);
    /* Runs when the last reference goes. */
    void (*destroy)(void *user);
} WindowHooks;

/* Returns one reference, or NULL if memory runs out. Both structs are copied, and `hooks` may be NULL. Until it has
 * images, the window has no pixels. */
WindowBuffers *window_create(const WindowConfig *config, const WindowHooks *hooks, void *user);
WindowBuffers *window_retain(WindowBuffers *window);
void window_release(WindowBuffers *window);

/* Retains one-sample colour images of one size, which becomes the window's. `back` is NULL unless the window is
 * double-buffered; if it is `front`, the two buffers are one. The other buffers keep their contents if the size stays.
 * Flush first if the old images are wrapped memory that is going away. False if memory runs out, and then nothing
 * changed. */
bool window_set_images(WindowBuffers *window, Image *front, Image *back);
/* Says that the images hold only the rows from `first_row`, a multiple of the tile size, of a window that is
 * `window_height` high. A height of 0 makes them the whole window again. */
void window_set_band(WindowBuffers *window, int first_row, int window_height);
/* Whether a read was ever refused for that. Unlike the GL error, the application cannot clear it. */
bool window_was_read_outside_band(const WindowBuffers *window);
/* At first, colour images of floats are held to 0..1 like normalised ones. Flush before changing that. */
void window_clamp_floats(WindowBuffers *window, bool clamps);
void window_get_size(WindowBuffers *window, int *width, int *height);

/* Exchanges the two images. Under `keeps_back`, the back buffer keeps its picture too. Returns a reference to the front
 * image, which may still be being drawn, for the caller to show and release; or NULL if there is none. show_front is
 * not called. `gl` is NULL if the thread has no context, and then the image is complete. */
Image *window_swap(GlContext *gl, WindowBuffers *window, bool keeps_back);
/* A reference to the front or back image, once what it lacks has been submitted. `gl` is not NULL. */
Image *window_resolve(GlContext *gl, WindowBuffers *window, bool back);
/* The same, but it waits until the image is complete, and `gl` may be NULL. */
Image *window_finish(GlContext *gl, WindowBuffers *window, bool back);
/* Likewise for the depth image. */
Image *window_finish_depth(GlContext *gl, WindowBuffers *window);

/* Retains the context's windows and releases those it had; flush the context first. Both are NULL for a context with
 * no surface. The first window that a context draws to sets its draw and read buffers, but not its viewport. */
void framebuffer_bind_windows(GlContext *gl, WindowBuffers *draw, WindowBuffers *read);
