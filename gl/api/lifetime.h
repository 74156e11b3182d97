/* Contexts, as a window system sees them. It keeps a context from being current in two threads at once. */
#pragma once

#include "gl/api/functions.h"
#include "gl/framebuffer/window.h"
#include "gl/values.h"

/* Any thread may call these. `share` may be NULL, or current in another thread. NULL if memory runs out. */
GlContext *context_create(GlContext *share, const ContextOptions *options);
/* It is current in no other thread. What was not drawn yet is dropped, and no image is touched. */
void context_destroy(GlContext *gl);

/* `gl` may be NULL. It flushes nothing. */
void context_make_current(GlContext *gl);
GlContext *context_current(void);

/* These take a context that is current in this thread or in none. They work inside glBegin too. */

/* What glFlush and glFinish do. Call it before swapping, or changing a window's images. */
void context_flush(GlContext *gl);
/* Hands waiting vertices to the renderer, and no more. */
void context_submit(GlContext *gl);
/* Both are NULL for no surface. The first window that has a size sets the viewport and the scissor box. */
void context_bind_windows(GlContext *gl, WindowBuffers *draw, WindowBuffers *read);
/* Copies the attribute groups in `mask`. False if memory runs out. */
bool context_copy_state(GlContext *from, GlContext *to, GLbitfield mask);

/* For a public function that we lack: raises GL_INVALID_OPERATION in the current context, if there is one. */
void context_refuse_call(void);
