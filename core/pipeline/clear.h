/* What a clear does to each buffer, whether it is deferred or drawn. */
#pragma once

#include "core/output_state.h"
#include "core/target.h"

/* A bit for each buffer that it changes. */
unsigned cleared_buffers(const Clear *clear, const Target *target);
/* Whether it overwrites all of each pixel of that buffer. The mask of a channel that it lacks does not count. */
bool clear_is_unmasked(const Clear *clear, int buffer, Format format);
/* What it stores in an image of that format. Call it in our floating-point mode. */
void clear_pixel_for(const Clear *clear, Format format, uint8_t pixel[MAX_PIXEL_BYTES]);
