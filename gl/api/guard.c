#include "gl/api/guard.h"

#include "gl/draw/immediate.h"

void share_lock(GlContext *gl)
{
    if (gl->lock_depth++ == 0)
        pthread_mutex_lock(&gl->shared->lock);
}

void share_unlock(GlContext *gl)
{
    if (--gl->lock_depth == 0)
        pthread_mutex_unlock(&gl->shared->lock);
}

bool command_enter(GlContext *gl, Guard guard)
{
    REQUIRE_OR(gl, guard == GUARD_IN_PRIMITIVE || !gl->in_primitive, false, GL_INVALID_OPERATION,
               "not allowed between glBegin and glEnd");

    if (gl->command_depth++ == 0)
        gl->caller_float_mode = float_mode_enter();
    if (guard == GUARD_SHARED)
        share_lock(gl);
    if (guard != GUARD_IN_PRIMITIVE && gl->has_waiting_vertices)
        immediate_flush(gl);
    return true;
}

void command_leave(GlContext *gl, Guard guard)
{
    if (guard == GUARD_SHARED)
        share_unlock(gl);
    if (--gl->command_depth == 0)
        float_mode_leave(gl->caller_float_mode);
}
