/* What surrounds a command, so that its implementation need not think of it. */
#pragma once

#include "gl/context.h"
#include "gl/dispatch.h"

/* Each does what the ones before it do. */
typedef enum {
    GUARD_IN_PRIMITIVE, /* enters our floating-point mode */
    GUARD_PRIVATE,      /* refuses to run inside glBegin, and draws the vertices that are waiting */
    GUARD_SHARED,       /* locks the share group */
} Guard;

/* They nest. After false, which has raised its error, do not leave. */
bool command_enter(GlContext *gl, Guard guard);
void command_leave(GlContext *gl, Guard guard);

/* They nest too, and may be called inside glBegin. */
void share_lock(GlContext *gl);
void share_unlock(GlContext *gl);
