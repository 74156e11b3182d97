/* What surrounds a command, so that its implementation need not think of it. */
#pragma once

#include "gl/context.h"
#include "gl/dispatch.h"

typedef enum {
    GUARD_FLOATS = 1,  /* enters our floating-point mode */
    GUARD_OUTSIDE = 2, /* refuses to run inside glBegin, and draws the vertices that are waiting */
    GUARD_LOCK = 4,    /* locks the share group */
    GUARD_SHARED = GUARD_FLOATS | GUARD_OUTSIDE | GUARD_LOCK,
} Guard;

/* They nest. After false, which has raised its error, do not leave. */
bool command_enter(GlContext *gl, Guard guard);
void command_leave(GlContext *gl, Guard guard);

/* They nest too, and may be called inside glBegin. */
void share_lock(GlContext *gl);
void share_unlock(GlContext *gl);
