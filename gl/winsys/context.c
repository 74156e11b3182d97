#include "gl/winsys/context.h"

#include "gl/api/guard.h"
#include "gl/api/lifetime.h"
#include "gl/context.h"
#include "gl/winsys/glvnd.h"
#include "gl/winsys/x11/target.h"

#include <pthread.h>
#include <stdlib.h>

/* Its address also tells one thread from another. */
static THREAD_LOCAL Context *current;

void destroy_context(Resource *resource)
{
    Context *context = (Context *)resource;
    context_destroy(context->gl);
    free(context);
}

void *create_context(size_t bytes, const Config *config, const Context *share, const ContextRequest *request)
{
    Context *context = calloc(1, bytes);
    if (!context)
        return NULL;
    context->gl = context_create(share ? share->gl : NULL, &request->options);
    if (!context->gl) {
        free(context);
        return NULL;
    }
    resource_init(&context->handle.resource, destroy_context);
    context->config = *config;
    context->request = *request;
    return context;
}

bool is_own_context(Context *context)
{
    return atomic_load(&context->thread) == &current;
}

static Context *own_context(void)
{
    return current && is_own_context(current) ? current : NULL;
}

Renderer *current_renderer(void)
{
    Context *context = own_context();
    return context ? context->gl->renderer : NULL;
}

void *current_context(HandleKind kind)
{
    return current && current->handle.kind == kind ? current : NULL;
}

GlContext *finish_current_context(void)
{
    Context *context = own_context();
    if (!context)
        return NULL;
    context_flush(context->gl);
    return context->gl;
}

GlContext *flush_current_context(void)
{
    Context *context = own_context();
    if (!context)
        return NULL;
    GlContext *gl = context->gl;
    command_enter(gl, GUARD_FLOATS);
    context_submit(gl);
    gl_flush(gl);
    renderer_keep_pace(gl->renderer);
    command_leave(gl, GUARD_FLOATS);
    return gl;
}

void flush_before_release(void)
{
    const Context *context = own_context();
    if (context && context->request.options.skips_release_flush)
        return;
    if (context && context->draw && context->draw->before_release)
        context->draw->before_release(context->draw);
    flush_current_context();
}

Fence *fence_current_context(void)
{
    Renderer *renderer = flush_current_context()->renderer;
    Fence *fence = renderer_fence(renderer);
    renderer_keep_pace(renderer);
    return fence;
}

static void replace_surface(Surface **slot, Surface *surface)
{
    if (handle_retain(surface))
        atomic_fetch_add(&surface->bindings, 1);
    if (*slot)
        atomic_fetch_sub(&(*slot)->bindings, 1);
    handle_release(*slot);
    *slot = surface;
}

static void set_surfaces(Context *context, Surface *draw, Surface *read)
{
    context_bind_windows(context->gl, draw ? draw->buffers : NULL, read ? read->buffers : NULL);
    replace_surface(&context->draw, draw);
    replace_surface(&context->read, read);
}

void abandon_context(void)
{
    Context *context = own_context();
    if (context) {
        set_surfaces(context, NULL, NULL);
        atomic_store(&context->thread, NULL);
    }
    context_make_current(NULL);
    handle_release(current);
    current = NULL;
}

void unbind_context(HandleKind kind)
{
    if (!current_context(kind))
        return;
    flush_before_release();
    abandon_context();
}

static pthread_key_t exit_key;
static bool has_exit_key;

static void release_at_thread_exit(void *unused)
{
    (void)unused;
    abandon_context();
}

static void create_exit_key(void)
{
    has_exit_key = pthread_key_create(&exit_key, release_at_thread_exit) == 0;
}

static void watch_for_thread_exit(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, create_exit_key);
    if (has_exit_key)
        pthread_setspecific(exit_key, &current);
}

bool claim_context(Context *context)
{
    const void *thread = NULL;
    return atomic_compare_exchange_strong(&context->thread, &thread, (const void *)&current) || thread == &current;
}

void bind_context(Context *context, Surface *draw, Surface *read)
{
    flush_before_release();
    if (context != current) {
        abandon_context();
        watch_for_thread_exit();
        current = handle_retain(context);
    }
    atomic_store(&context->thread, (const void *)&current);
    context_make_current(context->gl);
    glvnd_follow_thread();
    if (!context->gl->has_had_window)
        x11_target_follow_size(draw); /* for the first viewport */
    set_surfaces(context, draw, read);
}

void raise_current_error(unsigned error, const char *cause)
{
    if (current)
        raise_error(current->gl, error, "%s", cause);
}
