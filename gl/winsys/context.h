/* A GL context as the window systems see it, and which one each thread has current. A thread has one at most, whichever
 * window system made it. Reference-counted: being current holds a reference. */
#pragma once

#include "core/renderer.h"
#include "gl/winsys/request.h"
#include "gl/winsys/surface.h"

/* The other models would need a library besides libc. */
#define THREAD_LOCAL _Thread_local __attribute__((tls_model("initial-exec")))

typedef struct {
    Handle handle; /* its kind tells the window system */
    GlContext *gl;
    Config config;
    ContextRequest request;       /* as settled */
    _Atomic(const void *) thread; /* that has it current, or NULL */
    Surface *draw, *read;         /* while it is current */
} Context;

/* Allocates `bytes` of zeros that start with a Context. Returns one reference, or NULL if memory runs out. */
void *create_context(size_t bytes, const Config *config, const Context *share, const ContextRequest *request);
/* For an object that has more to destroy, to call last. */
void destroy_context(Resource *resource);

/* The calling thread's context, if it is of that kind; with no new reference. */
void *current_context(HandleKind kind);
/* Its renderer, or NULL. A thread that waits with it draws meanwhile: the pool leaves one CPU for that. */
Renderer *current_renderer(void);
/* False if another thread has taken it over since, as OSMesa allows. */
bool is_own_context(Context *context);
/* Do what glFlush and glFinish do, for the calling thread's context of whatever kind. Each returns it, or NULL if there
 * is none. */
GlContext *flush_current_context(void);
GlContext *finish_current_context(void);
/* The flush that comes with releasing the context, or binding it to other buffers. */
void flush_before_release(void);
/* A reference to a fence after the drawing of the calling thread's context. NULL if memory runs out. */
Fence *fence_current_context(void);

/* False if another thread has it current. Otherwise bind_context() must follow. */
bool claim_context(Context *context);
/* Flushes and releases the thread's context, and makes this one current in its place. Both surfaces may be NULL. */
__attribute__((nonnull(1))) void bind_context(Context *context, Surface *draw, Surface *read);
/* Releases the thread's context if it is of that kind, flushing it first. */
void unbind_context(HandleKind kind);
/* Releases the thread's context, and leaves its recorded drawing undrawn. */
void abandon_context(void);

/* Raises a GL error in the thread's context, if it has one. */
void raise_current_error(unsigned error, const char *cause);
