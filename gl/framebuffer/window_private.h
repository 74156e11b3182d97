/* A window's insides. Other files than window.c and present.c use only what comes before the lock. */
#pragma once

#include "gl/framebuffer/surfaces.h"
#include "gl/framebuffer/window.h"

enum { COLOR_SLOTS = SLOT_BACK + 1 };

/* Which of a multisampled buffer's two images has its picture. */
typedef enum { NEWEST_BOTH, NEWEST_SAMPLES, NEWEST_PIXELS } Newest;

struct WindowBuffers {
    Resource resource;
    WindowConfig config;
    WindowHooks hooks;
    void *user;
    atomic_uint_fast64_t version; /* changes when drawing has to be prepared again */
    atomic_bool was_read_outside_band, has_unclamped_floats;

    pthread_mutex_t lock;      /* for all that follows */
    Image *shown[COLOR_SLOTS]; /* the window system's */
    Image *own[SLOT_COUNT];    /* depth, stencil, and multisampled colour */
    Image *accum;
    Newest newest[COLOR_SLOTS];
    bool front_is_unshown;
    bool back_is_behind; /* it should have the front's picture, and gets it unless it is cleared first */
    int first_row, window_height;
};

static inline void exchange_images(Image **a, Image **b)
{
    Image *old_a = *a;
    *a = *b;
    *b = old_a;
}

void window_check_size(WindowBuffers *window);
/* Fills in all but the choice of buffers. */
void window_get_surfaces(WindowBuffers *window, Surfaces *surfaces);
/* Notes that these colour slots are drawn to from now until the version changes. */
void window_begin_drawing(GlContext *gl, WindowBuffers *window, unsigned slots);
/* Has the front buffer shown, if it was drawn to. */
void window_flush_front(GlContext *gl, WindowBuffers *window);
/* A reference to the accumulation image, which is made when first asked for. NULL if memory runs out. */
Image *window_accum_image(WindowBuffers *window);
