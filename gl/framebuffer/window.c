#include "gl/framebuffer/window_private.h"

#include "gl/framebuffer/target.h"
#include "gl/pixels/client.h"

#include <stdlib.h>

enum { COLOR_SLOTS = SLOT_BACK + 1 };

/* Which of a multisampled buffer's two images has its picture. */
typedef enum { NEWEST_BOTH, NEWEST_SAMPLES, NEWEST_PIXELS } Newest;

struct WindowBuffers {
    Resource resource;
    WindowConfig config;
    WindowHooks hooks;
    void *user;
    atomic_uint_fast64_t version;

    pthread_mutex_t lock;      /* for all that follows */
    Image *shown[COLOR_SLOTS]; /* the window system's */
    Image *own[SLOT_COUNT];    /* depth, stencil, and multisampled colour */
    Image *accum;
    Newest newest[COLOR_SLOTS];
    bool front_is_unshown;
    int first_row, window_height;
};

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

const WindowConfig *window_config(const WindowBuffers *window)
{
    return &window->config;
}

uint64_t window_version(WindowBuffers *window)
{
    return atomic_load_explicit(&window->version, memory_order_relaxed);
}

void window_check_size(WindowBuffers *window)
{
    if (window->hooks.check_size)
        window->hooks.check_size(window->user, window);
}

static bool has_size_of(const Image *image, const Image *other)
{
    return image && other && image->width == other->width && image->height == other->height;
}

/* The format of the window's own image in a slot, or FORMAT_COUNT if it needs none. */
static Format own_format(const WindowConfig *config, int slot, const Image *front)
{
    if (slot == SLOT_DEPTH && config->depth_bits)
        return config->depth_bits <= 16 ? FORMAT_DEPTH16 : config->depth_bits <= 24 ? FORMAT_DEPTH24 : FORMAT_DEPTH32F;
    if (slot == SLOT_STENCIL && config->stencil_bits)
        return FORMAT_STENCIL8;
    if (config->samples > 1 && (slot == SLOT_FRONT || (slot == SLOT_BACK && config->double_buffered)))
        return front->format;
    return FORMAT_COUNT;
}

/* References to the images that go with `front`: the old ones where they still fit. */
static bool make_own_images(const WindowBuffers *window, const Image *front, Image *images[SLOT_COUNT])
{
    for (int slot = 0; slot < SLOT_COUNT && front; slot++) {
        Format format = own_format(&window->config, slot, front);
        if (format == FORMAT_COUNT)
            continue;
        if (has_size_of(window->own[slot], front) && window->own[slot]->format == format)
            images[slot] = image_retain(window->own[slot]);
        else if (window->config.samples > 1)
            images[slot] = image_create_multisampled(format, front->width, front->height);
        else
            images[slot] = image_create(format, front->width, front->height, 1);
        if (!images[slot])
            return false;
    }
    return true;
}

static void exchange(Image **a, Image **b)
{
    Image *old_a = *a;
    *a = *b;
    *b = old_a;
}

bool window_set_images(WindowBuffers *window, Image *front, Image *back)
{
    Image *shown[COLOR_SLOTS] = {image_retain(front), image_retain(back)}, *own[SLOT_COUNT] = {0}, *accum = NULL;
    pthread_mutex_lock(&window->lock);
    bool is_made = make_own_images(window, front, own);
    if (is_made) {
        for (int slot = 0; slot < COLOR_SLOTS; slot++)
            exchange(&window->shown[slot], &shown[slot]);
        for (int slot = 0; slot < SLOT_COUNT; slot++)
            exchange(&window->own[slot], &own[slot]);
        if (!has_size_of(window->accum, front))
            exchange(&window->accum, &accum);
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

Image *window_depth_image(WindowBuffers *window)
{
    pthread_mutex_lock(&window->lock);
    Image *depth = image_retain(window->own[SLOT_DEPTH]);
    pthread_mutex_unlock(&window->lock);
    return depth;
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

void window_begin_drawing(GlContext *gl, WindowBuffers *window, unsigned slots)
{
    Converter converter = pixels_converter(gl);
    pthread_mutex_lock(&window->lock);
    FOR_EACH_BIT (slot, slots) {
        if (window->own[slot] && window->newest[slot] == NEWEST_PIXELS)
            copy_color(&converter, window->own[slot], window->shown[slot]);
        window->newest[slot] = NEWEST_SAMPLES;
        window->front_is_unshown |= slot == SLOT_FRONT;
    }
    pthread_mutex_unlock(&window->lock);
}

/* Makes the window system's image whole. The lock is held. */
static void complete(Renderer *renderer, WindowBuffers *window, int slot)
{
    Image *shown = window->shown[slot];
    if (!shown)
        return;
    if (window->own[slot] && window->newest[slot] == NEWEST_SAMPLES) {
        renderer_resolve(renderer, window->own[slot], shown, (Rect){0, 0, shown->width, shown->height});
        window->newest[slot] = NEWEST_BOTH;
        window->version++;
    }
    renderer_read_image(renderer, shown);
}

static void move_back_to_front(const Converter *converter, WindowBuffers *window, bool keeps_back)
{
    complete(converter->renderer, window, SLOT_BACK);
    if (keeps_back) {
        copy_color(converter, window->shown[SLOT_FRONT], window->shown[SLOT_BACK]);
    } else {
        exchange(&window->shown[SLOT_FRONT], &window->shown[SLOT_BACK]);
        window->newest[SLOT_BACK] = NEWEST_SAMPLES;
    }
    window->newest[SLOT_FRONT] = NEWEST_PIXELS;
    window->front_is_unshown = false;
    window->version++;
}

typedef enum { SWAP_NOTHING, SWAP_BY_EXCHANGE, SWAP_BY_COPY } Swap;

static Image *finish(GlContext *gl, WindowBuffers *window, Swap swap, int slot)
{
    /* Deferred clears and samples take a renderer, even if the thread has no context. */
    Converter converter =
        gl ? pixels_converter(gl) : (Converter){.renderer = renderer_create(&(Settings){.threads = 1})};
    if (!converter.renderer)
        return NULL;
    if (gl && !renderer_finish(gl->renderer))
        raise_out_of_memory(gl);

    pthread_mutex_lock(&window->lock);
    if (swap != SWAP_NOTHING && window->shown[SLOT_BACK])
        move_back_to_front(&converter, window, swap == SWAP_BY_COPY);
    complete(converter.renderer, window, slot);
    Image *image = image_retain(window->shown[slot]);
    pthread_mutex_unlock(&window->lock);

    if (!gl)
        renderer_destroy(converter.renderer);
    return image;
}

Image *window_finish(GlContext *gl, WindowBuffers *window, bool back)
{
    return finish(gl, window, SWAP_NOTHING, back ? SLOT_BACK : SLOT_FRONT);
}

Image *window_swap(GlContext *gl, WindowBuffers *window, bool keeps_back)
{
    if (gl)
        framebuffer_suspect_resize(gl);
    return finish(gl, window, keeps_back ? SWAP_BY_COPY : SWAP_BY_EXCHANGE, SLOT_FRONT);
}

void window_flush_front(GlContext *gl, WindowBuffers *window)
{
    Image *front = NULL;
    pthread_mutex_lock(&window->lock);
    if (window->front_is_unshown) {
        complete(gl->renderer, window, SLOT_FRONT);
        front = image_retain(window->shown[SLOT_FRONT]);
        window->front_is_unshown = false;
        window->version++;
    }
    pthread_mutex_unlock(&window->lock);
    if (front && window->hooks.show_front)
        window->hooks.show_front(window->user, front);
    image_release(front);
}
