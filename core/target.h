/* The images that a pass draws on. */
#pragma once

#include "core/image/image.h"
#include "core/sizes.h"

/* Where drawing goes. Any image may be NULL. All have the same number of samples, and are at least as large as the
 * stored rows. */
typedef struct {
    Image *color[TS_MAX_COLOR_BUFFERS];
    Image *depth, *stencil;
    int width, height;
    int samples;
    int layers; /* 0 if it is not layered. Otherwise every image has at least as many, and each is more rows of bins. */
    /* The images may hold only a band of a larger window: `height` rows from this one, a multiple of the tile size. */
    int first_row;
} Target;

/* The stored pixels, in window coordinates. */
static inline Rect target_rect(const Target *target)
{
    return (Rect){0, target->first_row, target->width, target->first_row + target->height};
}

static inline int target_layers(const Target *target)
{
    return max_int(target->layers, 1);
}
