/* Getting a window's picture into the window system's images: resolving, swapping and showing. */
#include "gl/framebuffer/target.h"
#include "gl/framebuffer/window_private.h"
#include "gl/pixels/client.h"

/* Gives every sample of `to` the colour of the pixel in `from`. */
static void copy_color(const Converter *converter, Image *to, Image *from)
{
    renderer_read_image(converter->renderer, from);
    renderer_write_image(converter->renderer, to);
    PixelRows from_rows = image_rows(from, 0, 0, 0);
    for (int sample = 0; sample < to->samples; sample++) {
        PixelRows to_rows = image_rows(to, 0, 0, sample);
        convert_pixels(converter, &to_rows, &from_rows, from->width, from->height, NULL);
    }
}

static void catch_up_back(const Converter *converter, WindowBuffers *window)
{
    if (window->back_is_behind)
        copy_color(converter, window->shown[SLOT_BACK], window->shown[SLOT_FRONT]);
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
    Converter converter = pixels_converter(gl);
    pthread_mutex_lock(&window->lock);
    FOR_EACH_BIT (slot, slots) {
        catch_up_back(&converter, window);
        if (window->own[slot] && window->newest[slot] == NEWEST_PIXELS)
            copy_color(&converter, window->own[slot], window->shown[slot]);
        window->newest[slot] = NEWEST_SAMPLES;
        window->front_is_unshown |= slot == SLOT_FRONT;
    }
    pthread_mutex_unlock(&window->lock);
}

/* Makes the window system's image whole. The lock is held. */
static void complete(const Converter *converter, WindowBuffers *window, int slot)
{
    Image *shown = window->shown[slot];
    if (!shown)
        return;
    if (slot == SLOT_BACK)
        catch_up_back(converter, window);
    if (window->own[slot] && window->newest[slot] == NEWEST_SAMPLES) {
        renderer_resolve(converter->renderer, window->own[slot], shown, (Rect){0, 0, shown->width, shown->height});
        window->newest[slot] = NEWEST_BOTH;
        window->version++;
    }
    renderer_read_image(converter->renderer, shown);
}

static void move_back_to_front(const Converter *converter, WindowBuffers *window, bool keeps_back)
{
    if (!window->shown[SLOT_BACK] || window->back_is_behind)
        return;
    complete(converter, window, SLOT_BACK);
    exchange_images(&window->shown[SLOT_FRONT], &window->shown[SLOT_BACK]);
    window->newest[SLOT_FRONT] = NEWEST_PIXELS;
    window->newest[SLOT_BACK] = NEWEST_SAMPLES;
    window->back_is_behind = keeps_back && !window->own[SLOT_BACK]; /* samples keep the picture by themselves */
    window->front_is_unshown = false;
    window->version++;
}

/* Finishes drawing and takes the lock. False if memory runs out. */
static bool begin_finish(GlContext *gl, WindowBuffers *window, Converter *converter)
{
    /* Deferred clears and samples take a renderer, even if the thread has no context. */
    *converter = gl ? pixels_converter(gl) : (Converter){.renderer = renderer_create(&(Settings){.threads = 1})};
    if (!converter->renderer)
        return false;
    if (gl && !renderer_finish(gl->renderer))
        raise_out_of_memory(gl);
    pthread_mutex_lock(&window->lock);
    return true;
}

static Image *end_finish(GlContext *gl, WindowBuffers *window, const Converter *converter, Image *result)
{
    image_retain(result);
    pthread_mutex_unlock(&window->lock);
    if (!gl)
        renderer_destroy(converter->renderer);
    return result;
}

Image *window_finish(GlContext *gl, WindowBuffers *window, bool back)
{
    Converter converter;
    if (!begin_finish(gl, window, &converter))
        return NULL;
    int slot = back && window->shown[SLOT_BACK] ? SLOT_BACK : SLOT_FRONT;
    complete(&converter, window, slot);
    return end_finish(gl, window, &converter, window->shown[slot]);
}

Image *window_finish_depth(GlContext *gl, WindowBuffers *window)
{
    Converter converter;
    if (!begin_finish(gl, window, &converter))
        return NULL;
    if (window->own[SLOT_DEPTH])
        renderer_read_image(converter.renderer, window->own[SLOT_DEPTH]);
    return end_finish(gl, window, &converter, window->own[SLOT_DEPTH]);
}

Image *window_swap(GlContext *gl, WindowBuffers *window, bool keeps_back)
{
    Converter converter;
    if (!begin_finish(gl, window, &converter))
        return NULL;
    if (gl)
        framebuffer_suspect_resize(gl);
    move_back_to_front(&converter, window, keeps_back);
    complete(&converter, window, SLOT_FRONT);
    return end_finish(gl, window, &converter, window->shown[SLOT_FRONT]);
}

void window_flush_front(GlContext *gl, WindowBuffers *window)
{
    Converter converter = pixels_converter(gl);
    Image *front = NULL;
    pthread_mutex_lock(&window->lock);
    if (window->front_is_unshown) {
        complete(&converter, window, SLOT_FRONT);
        front = image_retain(window->shown[SLOT_FRONT]);
        window->front_is_unshown = false;
        window->version++;
    }
    pthread_mutex_unlock(&window->lock);
    if (front && window->hooks.show_front)
        window->hooks.show_front(window->user, gl, front);
    image_release(front);
}
