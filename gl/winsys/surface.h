/* What a context draws to: a window, pixmap or pbuffer, or an OSMesa caller's memory. Reference-counted. Each window
 * system starts its own kind of drawable with a Surface. */
#pragma once

#include "core/sizes.h"
#include "gl/framebuffer/window.h"
#include "gl/winsys/config.h"
#include "gl/winsys/handle.h"

typedef enum { SURFACE_WINDOW, SURFACE_PIXMAP, SURFACE_PBUFFER, SURFACE_MEMORY } SurfaceKind;

enum { MAX_PBUFFER_PIXELS = TS_MAX_TARGET_SIZE * TS_MAX_TARGET_SIZE };

typedef struct X11Target X11Target;

typedef struct Surface Surface;
struct Surface {
    Handle handle;
    SurfaceKind kind;
    Config config;
    WindowBuffers *buffers;
    X11Target *target;   /* of a window or pixmap */
    atomic_int bindings; /* how many current contexts use it */
    int swap_interval;
    bool may_lose_back; /* its picture, at a swap */
    /* Optional. Runs before the flush that comes with releasing the context. */
    void (*before_release)(Surface *surface);
    void (*clean_up)(Surface *surface); /* optional */
};

/* Allocates `bytes` of zeros that start with a Surface of no pixels yet. The hooks get it as their `user`. Returns one
 * reference, or NULL if memory runs out. */
void *surface_create(size_t bytes, SurfaceKind kind, const Config *config, const WindowHooks *hooks);

typedef struct {
    int width, height;
    bool may_shrink;    /* to the largest that can be had */
    bool has_one_image; /* for both the front and the back buffer */
} PbufferRequest;

/* The same, for a surface with pixels of its own. Also NULL if it is too large. */
void *surface_create_pbuffer(size_t bytes, const Config *config, PbufferRequest request);

/* Makes the back buffer's picture the front buffer's too, and shows it. */
void surface_swap(Surface *surface);
/* For a window, asks the X server. */
void surface_get_size(Surface *surface, int *width, int *height);
