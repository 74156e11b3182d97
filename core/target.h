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
    /* The images may hold only a band of a larger window: `height` rows from this one, a multiple of the tile size. */
    int first_row;
} Target;

/* The stored pixels, in window coordinates. */
static inline Rect target_rect(const Target *target)
{
    return (Rect){0, target->first_row, target->width, target->first_row + target->height};
}
