#include "gl/winsys/x11/courier.h"

#include "gl/winsys/context.h"

#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

/* A server that a client has grabbed answers no other. If the program itself has, it would wait for ever. */
enum { PATIENCE_MILLISECONDS = 1000 };

/* Each of the program's connections has one, from its first swap. */
typedef struct {
    Handle handle;
    char *server;
    atomic_uint swaps;
    _Atomic(X11Connection *) line; /* the second connection, once it is open */
    _XAsyncHandler error_handler;
    Delivery *latest; /* guarded by the lock of the program's display */
} Courier;

struct Delivery {
    Handle handle;       /* which the job writes */
    X11Connection *line; /* the courier's, which outlasts every delivery that is not done */
    X11Picture *picture;
    X11Drawable drawable;
    unsigned long request; /* once it is sent */
    atomic_bool is_done;
};

static THREAD_LOCAL bool may_overtake;

/* Reads what the server has sent, which is only that it has copied a picture, or an error. */
static bool has_processed(Display *line, unsigned long request)
{
    XEvent event;
    while (xlib.XCheckTypedEvent(line, xlib.XShmGetEventBase(line) + ShmCompletion, &event))
        continue;
    LockDisplay(line);
    bool is_processed = (long)(line->last_request_read - request) >= 0;
    UnlockDisplay(line);
    return is_processed;
}

void delivery_await(Delivery *delivery)
{
    if (delivery->is_done)
        return;
    renderer_wait(current_renderer(), &delivery->handle.resource, ACCESS_READ, WAIT_FOR_EVER);
    Display *line = delivery->line->display;
    /* Another thread may read the answer first, so no poll is long. */
    for (int waited = 0; x11_is_usable(delivery->line) && !has_processed(line, delivery->request); waited++) {
        if (waited == PATIENCE_MILLISECONDS) {
            delivery->line->has_shm = false; /* from now on, swaps wait */
            break;
        }
        poll(&(struct pollfd){.fd = ConnectionNumber(line), .events = POLLIN}, 1, 1);
    }
    delivery->is_done = true;
}

/* Xlib calls it with the display locked, before it sends anything. */
static void keep_order(Display *display, XExtCodes *codes, const char *data, long length)
{
    (void)codes;
    (void)data;
    (void)length;
    SCOPED Courier *courier = may_overtake ? NULL : handle_find(HANDLE_X11_COURIER, NULL, (uintptr_t)display);
    if (courier && courier->latest)
        delivery_await(courier->latest);
}

bool courier_measure(X11Drawable *drawable)
{
    Display *display = drawable->connection->display;
    LockDisplay(display);
    may_overtake = display->bufptr == display->buffer;
    UnlockDisplay(display);
    bool exists = x11_drawable_measure(drawable);
    may_overtake = false;
    return exists;
}

/* A window may be gone by the time that its frame is drawn. */
static Bool ignore_error(Display *display, xReply *reply, char *data, int length, XPointer user)
{
    (void)display;
    (void)data;
    (void)length;
    (void)user;
    return reply->generic.type == X_Error;
}

static void destroy_courier(Resource *resource)
{
    Courier *courier = (Courier *)resource;
    if (courier->latest)
        delivery_await(courier->latest);
    handle_release(courier->latest);
    X11Connection *line = courier->line;
    if (line)
        line->display->flags |= XlibDisplayIOError; /* so that it closes with no round trip */
    handle_release(line);
    free(courier->server);
    free(courier);
}

static void *open_line(void *reference)
{
    SCOPED Courier *courier = reference;
    X11Connection *line = x11_connection_open(courier->server);
    courier->error_handler.handler = ignore_error;
    if (line)
        line->display->async_handlers = &courier->error_handler;
    courier->line = line;
    return NULL;
}

/* On a thread of its own, which takes none of the program's signals: it lasts as long as any grab of the server. */
static void start_opening(Courier *courier)
{
    sigset_t all, programs;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &programs);
    pthread_t thread;
    if (pthread_create(&thread, NULL, open_line, handle_retain(courier)) == 0)
        pthread_detach(thread);
    else
        handle_release(courier);
    pthread_sigmask(SIG_SETMASK, &programs, NULL);
}

/* Returns a reference, or NULL. Threads need Xlib's own locks, which it has by default from libX11 1.8. */
static Courier *courier_of(X11Connection *connection)
{
    Display *display = connection->display;
    Courier *courier = handle_find(HANDLE_X11_COURIER, connection, (uintptr_t)display);
    /* Nothing keeps the program's requests behind a connection that it does not know of. */
    if (courier || connection->opener || !display->lock_fns || !(courier = handle_allocate(sizeof *courier)))
        return courier;
    courier->handle.resource.destroy = destroy_courier;
    courier->server = strdup(DisplayString(display));
    handle_publish(&courier->handle, HANDLE_X11_COURIER, connection, (uintptr_t)display);
    return handle_find(HANDLE_X11_COURIER, connection, (uintptr_t)display);
}

/* NULL until it is open, and for a program that shows only a frame or two. */
static X11Connection *line_of(Courier *courier, const X11Connection *connection)
{
    if (!courier->line && courier->swaps++ == 2) {
        xlib.XESetBeforeFlush(connection->display, connection->extension, keep_order);
        start_opening(courier);
    }
    X11Connection *line = courier->line;
    return line && line->has_shm ? line : NULL;
}

/* The segment and the graphics context are the server's, so any connection may name them. */
static void deliver(const void *arguments, int index)
{
    (void)index;
    Delivery *delivery = *(Delivery *const *)arguments;
    Display *line = delivery->line->display;
    const Image *image = delivery->picture->image;
    XImage described = x11_drawable_describe(&delivery->drawable, image);
    described.obdata = (XPointer)&delivery->picture->segment;
    if (!x11_is_usable(delivery->line))
        return;
    xlib.XShmPutImage(line, delivery->drawable.id, delivery->drawable.gc, &described, 0, 0, 0, 0,
                      (unsigned)image->width, (unsigned)image->height, True);
    delivery->request = xlib.XNextRequest(line) - 1;
    xlib.XFlush(line);
}

Delivery *courier_send(Renderer *renderer, X11Picture *picture, const X11Drawable *drawable)
{
    SCOPED Courier *courier = picture->is_shared && !picture->converted ? courier_of(drawable->connection) : NULL;
    Delivery *delivery = courier && line_of(courier, drawable->connection) ? handle_allocate(sizeof *delivery) : NULL;
    if (!delivery)
        return NULL;
    delivery->line = courier->line;
    delivery->picture = picture;
    delivery->drawable = *drawable;
    Image *image = picture->image;
    renderer_submit_job(renderer, &(Job){.run = deliver,
                                         .count = 1,
                                         .arguments = &delivery,
                                         .argument_bytes = sizeof(Delivery *),
                                         .pixels = (size_t)image->width * (size_t)image->height,
                                         .reads = {image},
                                         .written_buffer = &delivery->handle.resource});
    renderer_keep_pace(renderer);

    Display *display = drawable->connection->display;
    LockDisplay(display);
    Delivery *earlier = courier->latest;
    courier->latest = handle_retain(delivery);
    UnlockDisplay(display);
    if (earlier)
        delivery_await(earlier);
    handle_release(earlier);
    return delivery;
}
