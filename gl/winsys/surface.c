#include "gl/winsys/surface.h"

#include "gl/winsys/context.h"
#include "gl/winsys/x11/target.h"

#include <stdlib.h>

static void destroy_surface(Resource *resource)
{
    Surface *surface = (Surface *)resource;
    if (surface->clean_up)
        surface->clean_up(surface);
    x11_target_destroy(surface->target);
    window_release(surface->buffers);
    free(surface);
}

void *surface_create(size_t bytes, SurfaceKind kind, const Config *config, const WindowHooks *hooks)
{
    Surface *surface = calloc(1, bytes);
    if (!surface)
        return NULL;
    resource_init(&surface->handle.resource, destroy_surface);
    surface->kind = kind;
    surface->config = *config;
    surface->swap_interval = 1;
    WindowConfig buffers = {.depth_bits = config->depth_bits,
                            .stencil_bits = config->stencil_bits,
                            .accum_bits = config->accum_bits,
                            .samples = config->samples,
                            .double_buffered = config->double_buffered,
                            .back_is_front = kind == SURFACE_MEMORY};
    surface->buffers = window_create(&buffers, hooks, surface);
    if (!surface->buffers) {
        free(surface);
        return NULL;
    }
    return surface;
}

static bool allocate_pbuffer(Surface *surface, PbufferRequest request)
{
    if (max_int(request.width, request.height) > TS_MAX_TARGET_SIZE)
        return false;
    Format format = config_color_format(&surface->config, ORDER_RGBA);
    Image *front = image_create(format, request.width, request.height, 1);
    Image *back = NULL;
    if (surface->config.double_buffered)
        back = request.has_one_image ? image_retain(front) : image_create(format, request.width, request.height, 1);
    bool done = front && (back || !surface->config.double_buffered) && window_set_images(surface->buffers, front, back);
    image_release(front);
    image_release(back);
    return done;
}

void *surface_create_pbuffer(size_t bytes, const Config *config, PbufferRequest request)
{
    Surface *surface = surface_create(bytes, SURFACE_PBUFFER, config, NULL);
    if (request.may_shrink) {
        request.width = min_int(request.width, TS_MAX_TARGET_SIZE);
        request.height = min_int(request.height, TS_MAX_TARGET_SIZE);
    }
    while (surface && !allocate_pbuffer(surface, request)) {
        int *longer = request.width > request.height ? &request.width : &request.height;
        *longer /= 2;
        if (!request.may_shrink || *longer == 0) {
            handle_release(surface);
            return NULL;
        }
    }
    return surface;
}

void surface_swap(Surface *surface)
{
    GlContext *gl = flush_current_context();
    if (!surface->config.double_buffered)
        return;
    if (surface->target)
        x11_target_swap(surface, gl);
    else
        image_release(window_swap(gl, surface->buffers, true));
}

void surface_get_size(Surface *surface, int *width, int *height)
{
    if (surface->kind == SURFACE_WINDOW)
        x11_target_get_size(surface->target, width, height);
    else
        window_get_size(surface->buffers, width, height);
}
