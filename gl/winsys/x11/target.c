#include "gl/winsys/x11/target.h"

#include "core/sizes.h"
#include "gl/api/lifetime.h"
#include "gl/context.h"
#include "gl/winsys/context.h"
#include "gl/winsys/x11/picture.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* A window's size is taken on trust for so long, while the program gives no sign that it may have changed. */
enum { TRUST_NANOSECONDS = 5000000 };

struct X11Target {
    pthread_mutex_t mutex; /* guards all of this */
    X11Drawable drawable;
    X11Picture pictures[2];
    bool is_lost;

    /* A swap does not wait for the server, which copies one frame while we draw the next. */
    bool is_showing;
    ErrorTrap showing;

    /* As they were when we last asked for the size. */
    int64_t measured_at;
    unsigned long next_request;
    int viewport[4];
};

static int64_t nanoseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

static const int *current_viewport(void)
{
    static const int none[4];
    const GlContext *gl = context_current();
    return gl ? gl->viewport.box : none;
}

static bool is_reachable(const X11Target *target)
{
    return !target->is_lost && !target->drawable.connection->is_closed;
}

static Display *display_of(const X11Target *target)
{
    return target->drawable.connection->display;
}

/* The round trip also proves that the server has done with the picture that it was last shown. */
static bool measure(X11Target *target)
{
    if (!is_reachable(target))
        return false;
    target->is_lost = !x11_drawable_measure(&target->drawable);
    if (target->is_showing)
        trap_end(&target->showing);
    target->is_showing = false;
    target->measured_at = nanoseconds();
    target->next_request = xlib.XNextRequest(display_of(target));
    memcpy(target->viewport, current_viewport(), sizeof target->viewport);
    return !target->is_lost;
}

/* A program that resizes its window makes a request, and one that hears of a resize sets the viewport. */
static bool size_is_trusted(const X11Target *target)
{
    return memcmp(target->viewport, current_viewport(), sizeof target->viewport) == 0 &&
           nanoseconds() - target->measured_at < TRUST_NANOSECONDS &&
           xlib.XNextRequest(display_of(target)) == target->next_request;
}

/* If memory runs out, the surface keeps its size. */
static bool fit_pictures(Surface *surface)
{
    X11Target *target = surface->target;
    X11Drawable *drawable = &target->drawable;
    const Image *old = target->pictures[0].image;
    if (old && old->width == drawable->width && old->height == drawable->height)
        return true;
    X11Picture pictures[2] = {0};
    bool done = max_int(drawable->width, drawable->height) <= TS_MAX_TARGET_SIZE;
    for (int i = 0; done && i <= surface->config.double_buffered; i++)
        done = x11_picture_create(&pictures[i], drawable, surface->config.alpha_bits > 0);
    done = done && window_set_images(surface->buffers, pictures[0].image, pictures[1].image);
    for (int i = 0; i < 2; i++) {
        x11_picture_destroy(done ? &target->pictures[i] : &pictures[i], drawable);
        if (done)
            target->pictures[i] = pictures[i];
    }
    return done;
}

static void check_size(void *user, WindowBuffers *window)
{
    (void)window;
    Surface *surface = user;
    X11Target *target = surface->target;
    pthread_mutex_lock(&target->mutex);
    if (is_reachable(target) && (size_is_trusted(target) || measure(target)))
        fit_pictures(surface);
    pthread_mutex_unlock(&target->mutex);
}

void x11_target_follow_size(Surface *surface)
{
    if (surface && surface->kind == SURFACE_WINDOW)
        check_size(surface, surface->buffers);
}

static void start_showing(X11Target *target, const Image *image)
{
    if (!is_reachable(target) || (target->is_showing && !measure(target)))
        return;
    trap_begin(&target->showing, target->drawable.connection);
    X11Picture *picture = &target->pictures[image == target->pictures[1].image];
    if (image == picture->image)
        x11_picture_show(picture, &target->drawable);
    else
        x11_drawable_write(&target->drawable, image); /* another thread has resized the surface meanwhile */
    trap_close(&target->showing);
    target->is_showing = true;
}

static void show_front(void *user, Image *front)
{
    X11Target *target = ((Surface *)user)->target;
    pthread_mutex_lock(&target->mutex);
    start_showing(target, front);
    measure(target); /* the program is about to draw into this very image */
    pthread_mutex_unlock(&target->mutex);
}

void x11_target_swap(Surface *surface, GlContext *gl)
{
    X11Target *target = surface->target;
    x11_target_exists(target);
    Image *front = window_swap(gl, surface->buffers, true);
    pthread_mutex_lock(&target->mutex);
    if (front && is_reachable(target)) {
        start_showing(target, front);
        xlib.XFlush(display_of(target));
        target->next_request = xlib.XNextRequest(display_of(target));
    }
    pthread_mutex_unlock(&target->mutex);
    image_release(front);
}

static void read_drawable(X11Target *target, Image *image)
{
    ErrorTrap trap;
    trap_begin(&trap, target->drawable.connection);
    x11_drawable_read(&target->drawable, image);
    trap_end(&trap);
}

void x11_target_wait_for_x(Surface *surface)
{
    if (!surface || !surface->target)
        return;
    X11Target *target = surface->target;
    if (surface->config.double_buffered || surface->config.samples) {
        x11_target_exists(target);
        return;
    }
    GlContext *gl = flush_current_context();
    Image *front = gl ? window_finish(gl, surface->buffers, false) : NULL;
    if (!front)
        return;
    renderer_write_image(gl->renderer, front);
    pthread_mutex_lock(&target->mutex);
    if (measure(target))
        read_drawable(target, front);
    pthread_mutex_unlock(&target->mutex);
    image_release(front);
}

void *x11_surface_create(size_t bytes, const Config *config, X11Drawable *drawable)
{
    bool is_window = drawable->visual != 0;
    Config actual = *config;
    actual.double_buffered &= is_window;
    WindowHooks hooks = {.check_size = is_window ? check_size : NULL, .show_front = show_front};
    Surface *surface = surface_create(bytes, is_window ? SURFACE_WINDOW : SURFACE_PIXMAP, &actual, &hooks);
    X11Target *target = surface ? calloc(1, sizeof *target) : NULL;
    if (!target) {
        handle_release(surface);
        x11_drawable_close(drawable);
        return NULL;
    }
    pthread_mutex_init(&target->mutex, NULL);
    target->drawable = *drawable;
    handle_retain(drawable->connection);
    surface->target = target;
    if (!fit_pictures(surface)) {
        handle_release(surface);
        return NULL;
    }
    if (!is_window)
        read_drawable(target, target->pictures[0].image);
    return surface;
}

void x11_target_destroy(X11Target *target)
{
    if (!target)
        return;
    if (target->is_showing)
        measure(target);
    for (int i = 0; i < 2; i++)
        x11_picture_destroy(&target->pictures[i], &target->drawable);
    x11_drawable_close(&target->drawable);
    handle_release(target->drawable.connection);
    pthread_mutex_destroy(&target->mutex);
    free(target);
}

void x11_target_get_size(X11Target *target, int *width, int *height)
{
    pthread_mutex_lock(&target->mutex);
    measure(target);
    *width = target->drawable.width;
    *height = target->drawable.height;
    pthread_mutex_unlock(&target->mutex);
}

bool x11_target_exists(X11Target *target)
{
    pthread_mutex_lock(&target->mutex);
    bool exists = measure(target);
    pthread_mutex_unlock(&target->mutex);
    return exists;
}

bool x11_target_is_lost(X11Target *target)
{
    pthread_mutex_lock(&target->mutex);
    bool is_lost = !is_reachable(target);
    pthread_mutex_unlock(&target->mutex);
    return is_lost;
}
