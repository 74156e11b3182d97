#include "gl/winsys/x11/target.h"

#include "core/sizes.h"
#include "gl/api/guard.h"
#include "gl/api/lifetime.h"
#include "gl/context.h"
#include "gl/winsys/context.h"
#include "gl/winsys/x11/courier.h"
#include "gl/winsys/x11/trap.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* A window's size is taken on trust for so long, while the program gives no sign that it may have changed. */
enum { TRUST_NANOSECONDS = 5000000 };

/* What we learnt when we last asked for the size, and how things stood then. */
typedef struct {
    int width, height;
    int64_t time;
    unsigned long next_request;
    uint32_t viewport[4]; /* as bits */
} Measurement;

/* A frame that is being drawn, or that the server is copying, while the program goes on with the next. */
typedef struct {
    X11Picture *picture;
    Delivery *delivery; /* NULL if we sent it ourselves, under the trap */
    ErrorTrap trap;
} Showing;

struct X11Target {
    X11Drawable drawable; /* its size is the first */
    atomic_bool is_lost;
    _Atomic(Showing *) showing;

    pthread_mutex_t mutex; /* guards the rest; Xlib is never called under it */
    X11Picture *pictures[2];
    Measurement measurement;
};

static int64_t nanoseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

static const void *current_viewport(void)
{
    static const float none[4];
    const GlContext *gl = context_current();
    return gl ? gl->viewport.box[0] : none;
}

static bool is_reachable(X11Target *target)
{
    X11_TURN(target->drawable.connection);
    return !target->is_lost && x11_is_usable(target->drawable.connection);
}

static unsigned long next_request(const X11Target *target)
{
    X11_TURN(target->drawable.connection);
    return xlib.XNextRequest(target->drawable.connection->display);
}

static Measurement last_measurement(X11Target *target)
{
    pthread_mutex_lock(&target->mutex);
    Measurement measurement = target->measurement;
    pthread_mutex_unlock(&target->mutex);
    return measurement;
}

static X11Drawable measured_drawable(X11Target *target)
{
    X11Drawable drawable = target->drawable;
    Measurement measurement = last_measurement(target);
    drawable.width = measurement.width;
    drawable.height = measurement.height;
    return drawable;
}

/* Takes NULL too. */
static void end_showing(Showing *showing)
{
    if (!showing)
        return;
    if (showing->delivery)
        delivery_await(showing->delivery);
    else
        trap_end(&showing->trap);
    handle_release(showing->delivery);
    handle_release(showing->picture);
    free(showing);
}

/* By the end of the round trip, the server has done with `showing`, which may be NULL. */
static bool measure_after(X11Target *target, Showing *showing)
{
    X11_TURN(target->drawable.connection);
    X11Drawable drawable = target->drawable;
    bool asks = showing ? x11_is_usable(drawable.connection) : is_reachable(target);
    bool exists = asks && courier_measure(&drawable);
    end_showing(showing);
    if (!exists) {
        target->is_lost = true;
        return false;
    }
    Measurement measurement = {drawable.width, drawable.height, nanoseconds(), next_request(target), {0}};
    memcpy(measurement.viewport, current_viewport(), sizeof measurement.viewport);
    pthread_mutex_lock(&target->mutex);
    target->measurement = measurement;
    pthread_mutex_unlock(&target->mutex);
    return true;
}

static bool measure(X11Target *target)
{
    return measure_after(target, atomic_exchange(&target->showing, NULL));
}

/* A program that resizes its window makes a request, and one that hears of a resize sets the viewport. */
static bool size_is_trusted(X11Target *target)
{
    Measurement last = last_measurement(target);
    return memcmp(last.viewport, current_viewport(), sizeof last.viewport) == 0 &&
           nanoseconds() - last.time < TRUST_NANOSECONDS && next_request(target) == last.next_request;
}

static bool pictures_fit(X11Target *target)
{
    pthread_mutex_lock(&target->mutex);
    const Image *image = target->pictures[0] ? target->pictures[0]->image : NULL;
    bool fits = image && image->width == target->measurement.width && image->height == target->measurement.height;
    pthread_mutex_unlock(&target->mutex);
    return fits;
}

/* If memory runs out, the surface keeps its size. */
static bool fit_pictures(Surface *surface)
{
    X11Target *target = surface->target;
    if (pictures_fit(target))
        return true;
    X11Drawable drawable = measured_drawable(target);
    if (max_int(drawable.width, drawable.height) > TS_MAX_TARGET_SIZE)
        return false;
    Format format = config_color_format(&surface->config, ORDER_BGRA);
    bool has_back = surface->config.double_buffered;
    X11Picture *pictures[2] = {x11_picture_create(&drawable, format),
                               has_back ? x11_picture_create(&drawable, format) : NULL};
    bool done = pictures[0] && (pictures[1] || !has_back);
    pthread_mutex_lock(&target->mutex);
    done = done && window_set_images(surface->buffers, pictures[0]->image, pictures[1] ? pictures[1]->image : NULL);
    for (int i = 0; done && i < 2; i++) {
        X11Picture *old = target->pictures[i];
        target->pictures[i] = pictures[i];
        pictures[i] = old;
    }
    pthread_mutex_unlock(&target->mutex);
    for (int i = 0; i < 2; i++)
        handle_release(pictures[i]);
    return done;
}

void x11_target_follow_size(Surface *surface)
{
    if (!surface || surface->kind != SURFACE_WINDOW)
        return;
    X11Target *target = surface->target;
    if (is_reachable(target) && (size_is_trusted(target) || measure_after(target, NULL)))
        fit_pictures(surface);
}

/* The two hooks run inside OpenGL's commands, which may hold the share group's lock. */
static void check_size(void *user, GlContext *gl)
{
    int depth = share_suspend(gl);
    x11_target_follow_size(user);
    share_resume(gl, depth);
}

/* Returns a reference, or NULL if another thread has resized the surface since the image was drawn. */
static X11Picture *picture_of(X11Target *target, const Image *image)
{
    X11Picture *found = NULL;
    pthread_mutex_lock(&target->mutex);
    for (int i = 0; i < 2; i++)
        if (target->pictures[i] && target->pictures[i]->image == image)
            found = handle_retain(target->pictures[i]);
    pthread_mutex_unlock(&target->mutex);
    return found;
}

static void send_now(Showing *showing, const X11Drawable *drawable, const Image *image)
{
    X11_TURN(drawable->connection);
    X11Picture *picture = showing->picture;
    trap_begin(&showing->trap, drawable->connection, drawable->id, picture ? &picture->segment : NULL);
    if (picture)
        x11_picture_show(picture, drawable);
    else
        x11_drawable_write(drawable, image);
    trap_close(&showing->trap);
    xlib.XFlush(drawable->connection->display);
}

/* `renderer` may still be drawing the image. It is NULL if the image is complete. */
static void start_showing(X11Target *target, Image *image, Renderer *renderer)
{
    Showing *showing = (target->showing ? measure(target) : is_reachable(target)) ? calloc(1, sizeof *showing) : NULL;
    if (!showing)
        return;
    showing->picture = picture_of(target, image);
    if (renderer && showing->picture)
        showing->delivery = courier_send(renderer, showing->picture, &target->drawable);
    if (!showing->delivery) {
        if (renderer)
            renderer_read_image(renderer, image);
        send_now(showing, &target->drawable, image);
    }
    Showing *another_threads = atomic_exchange(&target->showing, showing);
    if (another_threads)
        measure_after(target, another_threads);

    /* Our own requests are no sign of a resize. */
    unsigned long next = next_request(target);
    pthread_mutex_lock(&target->mutex);
    target->measurement.next_request = next;
    pthread_mutex_unlock(&target->mutex);
}

static void show_front(void *user, GlContext *gl, Image *front)
{
    X11Target *target = ((Surface *)user)->target;
    int depth = share_suspend(gl);
    start_showing(target, front, NULL);
    measure(target); /* the program is about to draw into this very image */
    share_resume(gl, depth);
}

/* A delivery tells when the server is done, so then the round trip is needed only for the size. */
static void await_last_frame(X11Target *target)
{
    Showing *showing = atomic_exchange(&target->showing, NULL);
    if (showing && showing->delivery && is_reachable(target) && size_is_trusted(target))
        end_showing(showing);
    else
        measure_after(target, showing);
}

void x11_target_swap(Surface *surface, GlContext *gl)
{
    await_last_frame(surface->target); /* the next frame goes where that one is */
    Image *front = window_swap(gl, surface->buffers, !surface->may_lose_back);
    if (front)
        start_showing(surface->target, front, gl ? gl->renderer : NULL);
    image_release(front);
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
    GlContext *gl = finish_current_context();
    Image *front = gl ? window_finish(gl, surface->buffers, false) : NULL;
    if (!front)
        return;
    renderer_write_image(gl->renderer, front);
    if (measure(target)) {
        X11Drawable drawable = measured_drawable(target);
        x11_drawable_read(&drawable, front);
    }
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
    target->measurement = (Measurement){.width = drawable->width, .height = drawable->height};
    handle_retain(drawable->connection);
    surface->target = target;
    if (!fit_pictures(surface)) {
        handle_release(surface);
        return NULL;
    }
    if (!is_window)
        x11_drawable_read(drawable, target->pictures[0]->image);
    return surface;
}

void x11_target_destroy(X11Target *target)
{
    if (!target)
        return;
    if (target->showing)
        measure(target);
    for (int i = 0; i < 2; i++)
        handle_release(target->pictures[i]);
    x11_drawable_close(&target->drawable);
    handle_release(target->drawable.connection);
    pthread_mutex_destroy(&target->mutex);
    free(target);
}

void x11_target_get_size(X11Target *target, int *width, int *height)
{
    measure(target);
    Measurement measurement = last_measurement(target);
    *width = measurement.width;
    *height = measurement.height;
}

bool x11_target_exists(X11Target *target)
{
    return measure(target);
}

bool x11_target_is_lost(X11Target *target)
{
    return !is_reachable(target);
}
