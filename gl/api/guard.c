#include "gl/api/guard.h"

#include "gl/draw/immediate.h"

void share_lock(GlContext *gl)
{
    if (gl->lock_depth++ == 0)
        pthread_mutex_lock(&gl->shared->lock);
}

/* What the command has submitted is drawn, or waited for, only now that no other context waits for us. */
void share_unlock(GlContext *gl)
{
    if (--gl->lock_depth > 0)
        return;
    pthread_mutex_unlock(&gl->shared->lock);
    if (gl->renderer)
        renderer_keep_pace(gl->renderer);
}

bool command_enter(GlContext *gl, Guard guard)
{
    REQUIRE_OR(gl, !(guard & GUARD_OUTSIDE) || !gl->in_primitive || immediate_undo_invalid_begin(gl), false,
               GL_INVALID_OPERATION, "not allowed between glBegin and glEnd");

    if ((guard & GUARD_FLOATS) && gl->command_depth++ == 0)
        gl->caller_float_mode = float_mode_enter();
    /* Under a lock of their own, so that the renderer keeps pace before the command adds to what is in flight. */
    if ((guard & GUARD_OUTSIDE) && gl->has_waiting_vertices)
        immediate_flush(gl);
    if (guard & GUARD_LOCK)
        share_lock(gl);
    return true;
}

void command_leave(GlContext *gl, Guard guard)
{
    if (guard & GUARD_LOCK)
        share_unlock(gl);
    if ((guard & GUARD_FLOATS) && --gl->command_depth == 0) {
        float_mode_leave(gl->caller_float_mode);
        if (atomic_load_explicit(&gl->program.cut_loop, memory_order_relaxed))
            program_report_cut_loop(gl);
    }
}
