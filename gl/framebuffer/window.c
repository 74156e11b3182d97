/* A window's life, and its images. */
#include "gl/framebuffer/window_private.h"

#include "gl/api/lifetime.h"

#include <stdlib.h>

static void release_images(Image **images, int count)
{
    for (int i = 0; i < count; i++)
        image_release(images[i]);
}

static void destroy_window(Resource *resource)
{
    WindowBuffers *window = (WindowBuffers *)resource;
    release_images(window->shown, COLOR_SLOTS);
    release_images(window->own, SLOT_COUNT);
    image_release(window->accum);
    if (window->hooks.destroy)
        window->hooks.destroy(window->user);
    pthread_mutex_destroy(&window->lock);
    free(window);
}

WindowBuffers *window_create(const WindowConfig *config, const WindowHooks *hooks, void *user)
{
    WindowBuffers *window = malloc(sizeof *window);
    if (!window)
        return NULL;
    *window = (WindowBuffers){
        .config = *config, .hooks = hooks ? *hooks : (WindowHooks){0}, .user = user, .lock = PTHREAD_MUTEX_INITIALIZER};
    resource_init(&window->resource, destroy_window);
    return window;
}

WindowBuffers *window_retain(WindowBuffers *window)
{
    if (window)
        resource_retain(&window->resource);
    return window;
}

void window_release(WindowBuffers *window)
{
    if (window)
        resource_release(&window->resource);
}

void window_check_size(WindowBuffers *window)
{
    if (window->hooks.check_size)
        window->hooks.check_size(window->user, context_current());
}

static bool has_size_of(const Image *image, const Image *other)
{
    return image && other && image->width == other->width && image->height == other->height;
}

/* The format of the window's own image in a slot, or FORMAT_COUNT if it needs none. */
static Format own_format(const WindowConfig *config, int slot, const Image *front, const Image *back)
{
    if (slot == SLOT_DEPTH && config->depth_bits)
        return config->depth_bits <= 16 ? FORMAT_DEPTH16 : config->depth_bits <= 24 ? FORMAT_DEPTH24 : FORMAT_DEPTH32F;
    if (slot == SLOT_STENCIL && config->stencil_bits)
        return FORMAT_STENCIL8;
    if (config->samples > 1 && (slot == SLOT_FRONT || (slot == SLOT_BACK && back)))
        return front->format;
    return FORMAT_COUNT;
}

/* References to the images that go with `front`: the old ones where they still fit. */
static bool make_own_images(const WindowBuffers *window, const Image *front, const Image *back,
                            Image *images[SLOT_COUNT])
{
    for (int slot = 0; slot < SLOT_COUNT && front; slot++) {
        Format format = own_format(&window->config, slot, front, back);
        if (format == FORMAT_COUNT)
            continue;
        if (has_size_of(window->own[slot], front) && window->own[slot]->format == format)
            images[slot] = image_retain(window->own[slot]);
        else if (window->config.samples > 1)
            images[slot] = image_create_sampled(format, front->width, front->height, 1, TS_MAX_SAMPLES);
        else
            images[slot] = image_create(format, front->width, front->height, 1);
        if (!images[slot])
            return false;
    }
    return true;
}

bool window_set_images(WindowBuffers *window, Image *front, Image *back)
{
    if (back == front)
        back = NULL;
    Image *shown[COLOR_SLOTS] = {image_retain(front), image_retain(back)}, *own[SLOT_COUNT] = {0}, *accum = NULL;
    pthread_mutex_lock(&window->lock);
    bool is_made = make_own_images(window, front, back, own);
    if (is_made) {
        for (int slot = 0; slot < COLOR_SLOTS; slot++)
            exchange_images(&window->shown[slot], &shown[slot]);
        for (int slot = 0; slot < SLOT_COUNT; slot++)
            exchange_images(&window->own[slot], &own[slot]);
        if (!has_size_of(window->accum, front))
            exchange_images(&window->accum, &accum);
        window->back_is_behind = false;
        window->version++;
    }
    pthread_mutex_unlock(&window->lock);
    release_images(shown, COLOR_SLOTS);
    release_images(own, SLOT_COUNT);
    image_release(accum);
    return is_made;
}

void window_set_band(WindowBuffers *window, int first_row, int window_height)
{
    pthread_mutex_lock(&window->lock);
    window->first_row = window_height ? first_row : 0;
    window->window_height = window_height;
    window->version++;
    pthread_mutex_unlock(&window->lock);
}

bool window_was_read_outside_band(const WindowBuffers *window)
{
    return window->was_read_outside_band;
}

void window_clamp_floats(WindowBuffers *window, bool clamps)
{
    window->has_unclamped_floats = !clamps;
    window->version++;
}

void window_get_surfaces(WindowBuffers *window, Surfaces *surfaces)
{
    pthread_mutex_lock(&window->lock);
    for (int slot = 0; slot < SLOT_COUNT; slot++)
        surfaces->image[slot] =
            image_retain(slot < COLOR_SLOTS && !window->own[slot] ? window->shown[slot] : window->own[slot]);
    const Image *front = window->shown[SLOT_FRONT];
    if (front)
        surfaces->stored = (Rect){0, window->first_row, front->width, window->first_row + front->height};
    surfaces->window_height = max_int(window->window_height, surfaces->stored.y1);
    pthread_mutex_unlock(&window->lock);
    surfaces->status = GL_FRAMEBUFFER_COMPLETE;
    surfaces->samples = window->config.samples > 1 ? TS_MAX_SAMPLES : 1;
    surfaces->window = window;
}

void window_get_size(WindowBuffers *window, int *width, int *height)
{
    Surfaces surfaces = {0};
    window_get_surfaces(window, &surfaces);
    *width = surfaces.stored.x1;
    *height = surfaces.window_height;
    surfaces_release(&surfaces);
}

Image *window_accum_image(WindowBuffers *window)
{
    pthread_mutex_lock(&window->lock);
    const Image *front = window->shown[SLOT_FRONT];
    if (!window->accum && front)
        window->accum = image_create(FORMAT_RGBA32F, front->width, front->height, 1);
    Image *accum = image_retain(window->accum);
    pthread_mutex_unlock(&window->lock);
    return accum;
}
