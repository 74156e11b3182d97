/* Immediate mode. Vertices wait here, from one glBegin to the next, until a command of another kind comes: so they all
 * have the same state, and make one draw. */
#pragma once

#include "gl/values.h"

bool immediate_init(GlContext *gl);
void immediate_destroy(GlContext *gl);

/* Draws the primitives that are waiting. A command that calls gl_end() itself, and then changes state, needs it. */
void immediate_flush(GlContext *gl);
