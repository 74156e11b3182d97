/* Immediate mode. Vertices wait here, from one glBegin to the next, until a command of another kind comes: so they all
 * have the same state, and make one draw. */
#pragma once

#include "gl/values.h"

bool immediate_init(GlContext *gl);
void immediate_destroy(GlContext *gl);

/* Primitive ids count from each glBegin, so for a program that may read them blocks are neither joined nor split. */
bool counts_primitives(const GlContext *gl);

/* Draws the primitives that are waiting. A command that calls gl_end() itself, and then changes state, needs it. */
void immediate_flush(GlContext *gl);

/* glBegin leaves the framebuffer and the program unchecked until its vertices are drawn. This checks them now, inside
 * the block. If glBegin should have failed, it raises that error, leaves the block, and returns true. */
bool immediate_undo_invalid_begin(GlContext *gl);
