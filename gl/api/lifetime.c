#include "gl/api/lifetime.h"

#include "gl/api/debug.h"
#include "gl/api/guard.h"
#include "gl/api/share_group.h"
#include "gl/api/thread.h"
#include "gl/draw/immediate.h"
#include "gl/framebuffer/target.h"
#include "gl/state/viewport.h"

#include <stdlib.h>
#include <string.h>

_Thread_local GlThread tessera_thread = {.dispatch = &no_context_dispatch};

const Module *const modules[MODULE_COUNT] = {
    &api_module,   &state_module,   &objects_module, &draw_module,        &list_module,
    &fixed_module, &texture_module, &pixels_module,  &framebuffer_module, &program_module,
};

static bool init_modules(GlContext *gl)
{
    bool succeeded = true;
    command_enter(gl, GUARD_SHARED);
    for (int i = 0; i < MODULE_COUNT && succeeded; i++)
        succeeded = !modules[i]->init || modules[i]->init(gl);
    command_leave(gl, GUARD_SHARED);
    return succeeded;
}

GlContext *context_create(GlContext *share, const ContextOptions *options)
{
    GlContext *gl = aligned_alloc(64, round_up(sizeof *gl, 64));
    if (!gl)
        return NULL;
    memset(gl, 0, sizeof *gl);
    gl->shared = share_group_join(share);
    if (!gl->shared) {
        free(gl);
        return NULL;
    }
    gl->settings = settings_from_environment();
    gl->options = *options;
    gl->api = options->api;
    gl->dispatch = dispatch_of(gl->api);
    gl->dirty = DIRTY_ALL;
    gl->render_mode = GL_RENDER;
    gl->debug_output = options->is_debug;
    gl->renderer = renderer_create(&gl->settings);
    if (gl->renderer && init_modules(gl))
        return gl;
    context_destroy(gl);
    return NULL;
}

void context_destroy(GlContext *gl)
{
    if (tessera_thread.gl == gl)
        context_make_current(NULL);
    if (gl->renderer)
        renderer_destroy(gl->renderer);
    gl->renderer = NULL;

    share_lock(gl);
    for (int i = MODULE_COUNT - 1; i >= 0; i--) {
        if (modules[i]->destroy)
            modules[i]->destroy(gl);
    }
    for (int i = 0; i < COUNT_OF(gl->own_names); i++)
        name_table_destroy(&gl->own_names[i]);
    share_unlock(gl);
    debug_destroy(gl);
    share_group_leave(gl->shared);
    free(gl);
}

void context_make_current(GlContext *gl)
{
    tessera_thread.gl = gl;
    tessera_thread.dispatch = gl ? gl->dispatch : &no_context_dispatch;
}

GlContext *context_current(void)
{
    return tessera_thread.gl;
}

void context_submit(GlContext *gl)
{
    if (gl->has_waiting_vertices && !gl->in_primitive)
        immediate_flush(gl);
}

void context_flush(GlContext *gl)
{
    command_enter(gl, GUARD_FLOATS);
    context_submit(gl);
    gl_finish(gl);
    command_leave(gl, GUARD_FLOATS);
}

void gl_flush(GlContext *gl)
{
    framebuffer_flush(gl);
}

void gl_finish(GlContext *gl)
{
    if (!renderer_finish(gl->renderer))
        raise_out_of_memory(gl);
    framebuffer_flush(gl);
}

void context_bind_windows(GlContext *gl, WindowBuffers *draw, WindowBuffers *read)
{
    context_submit(gl);
    share_lock(gl);
    framebuffer_bind_windows(gl, draw, read);
    share_unlock(gl);
    if (!draw || gl->has_had_window)
        return;

    int width = 0, height = 0;
    window_get_size(draw, &width, &height);
    gl->has_had_window = width > 0 && height > 0;
    viewports_fit_window(gl, width, height);
}
