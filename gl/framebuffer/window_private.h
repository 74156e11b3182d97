/* What the rest of this folder needs from a window. */
#pragma once

#include "gl/framebuffer/surfaces.h"
#include "gl/framebuffer/window.h"

const WindowConfig *window_config(const WindowBuffers *window);
/* Changes when drawing has to be prepared again. */
uint64_t window_version(WindowBuffers *window);
void window_check_size(WindowBuffers *window);
/* Fills in all but the choice of buffers. */
void window_get_surfaces(WindowBuffers *window, Surfaces *surfaces);
/* Notes that these colour slots are drawn to from now until the version changes. */
void window_begin_drawing(GlContext *gl, WindowBuffers *window, unsigned slots);
/* Has the front buffer shown, if it was drawn to. */
void window_flush_front(GlContext *gl, WindowBuffers *window);
/* A reference to the accumulation image, which is made when first asked for. NULL if memory runs out. */
Image *window_accum_image(WindowBuffers *window);
