/* Getting a window's picture into the window system's images: resolving, swapping and showing. */
#include "gl/framebuffer/target.h"
#include "gl/framebuffer/window_private.h"

#include <string.h>

enum { COPIED_ROWS = 64 };

typedef struct {
    Image *to, *from;
} ColorCopy;

static void copy_rows(const void *arguments, int index)
{
    const ColorCopy *copy = arguments;
    const Image *from = copy->from;
    size_t row_bytes = (size_t)from->width * format_info(from->format)->bytes;
    for (int y = index * COPIED_ROWS; y < min_int(from->height, (index + 1) * COPIED_ROWS); y++)
        for (int sample = 0; sample < copy->to->samples; sample++)
            memcpy(image_sample(copy->to, 0, y, 0, sample), image_pixel(from, 0, y, 0), row_bytes);
}

/* Gives every sample of `to` the colour of the pixel in `from`, which has the same format and may still be drawn to. */
static void copy_color(Renderer *renderer, Image *to, Image *from)
{
    renderer_submit_job(renderer, &(Job){.run = copy_rows,
                                         .count = (from->height + COPIED_ROWS - 1) / COPIED_ROWS,
                                         .arguments = &(ColorCopy){to, from},
                                         .argument_bytes = sizeof(ColorCopy),
                                         .pixels = (size_t)from->width * (size_t)from->height,
                                         .reads = {from},
                                         .writes = {to},
                                         .overwrites = true});
}

static void catch_up_back(Renderer *renderer, WindowBuffers *window)
{
    if (window->back_is_behind)
        copy_color(renderer, window->shown[SLOT_BACK], window->shown[SLOT_FRONT]);
    window->back_is_behind = false;
}

void framebuffer_discard_color(GlContext *gl)
{
    const FramebufferState *state = &gl->framebuffer;
    WindowBuffers *window = state->window[FOR_DRAWING];
    if (!window || state->object[FOR_DRAWING] || !(window_buffer_slots(state->window_choice.draw[0]) & 1u << SLOT_BACK))
        return;
    pthread_mutex_lock(&window->lock);
    window->back_is_behind = false;
    pthread_mutex_unlock(&window->lock);
}

void window_begin_drawing(GlContext *gl, WindowBuffers *window, unsigned slots)
{
    pthread_mutex_lock(&window->lock);
    FOR_EACH_BIT (slot, slots) {
        catch_up_back(gl->renderer, window);
        if (window->own[slot] && window->newest[slot] == NEWEST_PIXELS)
            copy_color(gl->renderer, window->own[slot], window->shown[slot]);
        window->newest[slot] = NEWEST_SAMPLES;
        window->front_is_unshown |= slot == SLOT_FRONT;
    }
    pthread_mutex_unlock(&window->lock);
}

/* Has the picture brought into the window system's image. The lock is held. */
static void resolve(Renderer *renderer, WindowBuffers *window, int slot)
{
    Image *shown = window->shown[slot];
    if (slot == SLOT_BACK)
        catch_up_back(renderer, window);
    if (shown && window->own[slot] && window->newest[slot] == NEWEST_SAMPLES) {
        renderer_resolve(renderer, window->own[slot], shown, (Rect){0, 0, shown->width, shown->height});
        window->newest[slot] = NEWEST_BOTH;
        window->version++;
    }
}

static void move_back_to_front(Renderer *renderer, WindowBuffers *window, bool keeps_back)
{
    if (!window->shown[SLOT_BACK] || window->back_is_behind)
        return;
    resolve(renderer, window, SLOT_BACK);
    exchange_images(&window->shown[SLOT_FRONT], &window->shown[SLOT_BACK]);
    window->newest[SLOT_FRONT] = NEWEST_PIXELS;
    window->newest[SLOT_BACK] = NEWEST_SAMPLES;
    window->back_is_behind = keeps_back && !window->own[SLOT_BACK]; /* samples keep the picture by themselves */
    window->front_is_unshown = false;
    window->version++;
}

/* Deferred clears and samples take a renderer, even if the thread has no context. NULL if memory runs out. */
static Renderer *lock_with_renderer(GlContext *gl, WindowBuffers *window)
{
    Renderer *renderer = gl ? gl->renderer : renderer_create(&(Settings){.threads = 1});
    if (renderer)
        pthread_mutex_lock(&window->lock);
    return renderer;
}

/* Returns a reference to the image, which may be NULL. */
static Image *unlock_with(WindowBuffers *window, Image *image)
{
    image_retain(image);
    pthread_mutex_unlock(&window->lock);
    return image;
}

static Image *complete(GlContext *gl, Renderer *renderer, Image *image)
{
    if (image)
        renderer_read_image(renderer, image);
    if (!gl)
        renderer_destroy(renderer);
    return image;
}

static Image *resolved_image(Renderer *renderer, WindowBuffers *window, bool back)
{
    int slot = back && window->shown[SLOT_BACK] ? SLOT_BACK : SLOT_FRONT;
    resolve(renderer, window, slot);
    return unlock_with(window, window->shown[slot]);
}

Image *window_resolve(GlContext *gl, WindowBuffers *window, bool back)
{
    return resolved_image(lock_with_renderer(gl, window), window, back);
}

Image *window_finish(GlContext *gl, WindowBuffers *window, bool back)
{
    Renderer *renderer = lock_with_renderer(gl, window);
    return renderer ? complete(gl, renderer, resolved_image(renderer, window, back)) : NULL;
}

Image *window_finish_depth(GlContext *gl, WindowBuffers *window)
{
    Renderer *renderer = lock_with_renderer(gl, window);
    return renderer ? complete(gl, renderer, unlock_with(window, window->own[SLOT_DEPTH])) : NULL;
}

Image *window_swap(GlContext *gl, WindowBuffers *window, bool keeps_back)
{
    Renderer *renderer = lock_with_renderer(gl, window);
    if (!renderer)
        return NULL;
    if (gl)
        framebuffer_suspect_resize(gl);
    move_back_to_front(renderer, window, keeps_back);
    resolve(renderer, window, SLOT_FRONT);
    Image *front = unlock_with(window, window->shown[SLOT_FRONT]);
    return gl ? front : complete(gl, renderer, front);
}

void window_flush_front(GlContext *gl, WindowBuffers *window)
{
    pthread_mutex_lock(&window->lock);
    bool is_unshown = window->front_is_unshown;
    window->front_is_unshown = false;
    window->version += is_unshown;
    pthread_mutex_unlock(&window->lock);
    Image *front = is_unshown && window->hooks.show_front ? window_finish(gl, window, false) : NULL;
    if (front)
        window->hooks.show_front(window->user, gl, front);
    image_release(front);
}
