/* Immediate mode. Vertices wait here, from one glBegin to the next, until a command of another kind comes. */
#pragma once

#include "gl/values.h"

/* Draws the primitives that are waiting. A command that calls gl_end() itself, and then changes state, needs it. */
void immediate_flush(GlContext *gl);
