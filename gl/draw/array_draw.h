/* Drawing from arrays. */
#pragma once

#include "gl/draw/gather.h"

/* Raises the errors of a call's arguments, and of the state that they must suit. */
bool array_call_check(GlContext *gl, const ArrayCall *call, GLsizei instances);
/* Draws a call of one draw that has passed that check. With no instances it still raises the errors of the framebuffer
 * and the program. False if the state is such that no other call would draw either. */
bool array_call_draw_instances(GlContext *gl, ArrayCall call, uint32_t instances);
