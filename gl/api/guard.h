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

/* They nest too, and may be called inside glBegin. A command lets go of the lock around whatever takes long: waiting,
 * converting pixels, compiling. Other contexts then change shared objects, so until it has the lock again it touches
 * only what it holds a reference to and they never change, such as an Image or a Store, and afterwards it trusts
 * nothing that it had read from a shared object. */
void share_lock(GlContext *gl);
void share_unlock(GlContext *gl);

/* Lets go of the lock however deep it is held. Returns what share_resume() takes. */
static inline int share_suspend(GlContext *gl)
{
    int depth = gl->lock_depth;
    if (depth > 0) {
        gl->lock_depth = 1;
        share_unlock(gl);
    }
    return depth;
}

static inline void share_resume(GlContext *gl, int depth)
{
    if (depth > 0) {
        share_lock(gl);
        gl->lock_depth = depth;
    }
}

/* Between the draws of one command, which may be many passes: the renderer keeps pace while the lock is let go. */
static inline void share_yield(GlContext *gl)
{
    share_resume(gl, share_suspend(gl));
}
