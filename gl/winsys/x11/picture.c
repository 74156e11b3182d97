#include "gl/winsys/x11/picture.h"

#include <stdlib.h>
#include <sys/shm.h>
#include <time.h>

static void detach_memory(void *address)
{
    shmdt(address);
}

static void show_shared(X11Picture *picture, const X11Drawable *drawable, Drawable to, int width, int height)
{
    XImage described = x11_drawable_describe(drawable, picture->image);
    described.obdata = (XPointer)&picture->segment;
    xlib.XShmPutImage(drawable->connection->display, to, drawable->gc, &described, 0, 0, 0, 0, (unsigned)width,
                      (unsigned)height, False);
}

/* A server on another machine, or outside our container, may attach some other segment that has the same number. So we
 * have it copy a pixel that nobody could guess, and see whether that comes back. */
static bool server_sees_segment(X11Picture *picture, const X11Drawable *drawable)
{
    Display *display = drawable->connection->display;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    uint32_t secret = ((uint32_t)now.tv_nsec & 0xFFFFFF) | 0x010101;
    uint32_t *corner = (uint32_t *)image_pixel(picture->image, 0, picture->image->height - 1, 0);
    *corner = secret;

    Pixmap probe =
        xlib.XCreatePixmap(display, RootWindow(display, drawable->screen), 1, 1, (unsigned)drawable->layout.depth);
    xlib.XFillRectangle(display, probe, drawable->gc, 0, 0, 1, 1);
    show_shared(picture, drawable, probe, 1, 1);
    XImage *echo = xlib.XGetImage(display, probe, 0, 0, 1, 1, AllPlanes, ZPixmap);
    xlib.XFreePixmap(display, probe);
    *corner = 0;
    if (!echo)
        return false;
    bool is_same = (XGetPixel(echo, 0, 0) & 0xFFFFFF) == secret;
    XDestroyImage(echo);
    return is_same;
}

static bool share_with_server(X11Picture *picture, const X11Drawable *drawable)
{
    X11Connection *connection = drawable->connection;
    ErrorTrap trap;
    trap_begin(&trap, connection);
    xlib.XShmAttach(connection->display, &picture->segment);
    bool is_shared = server_sees_segment(picture, drawable);
    if (!is_shared) {
        xlib.XShmDetach(connection->display, &picture->segment);
        xlib.XSync(connection->display, False);
        connection->has_shm = false;
    }
    trap_end(&trap);
    return is_shared;
}

/* Returns NULL if there is no such memory to be had. */
static void *allocate_segment(XShmSegmentInfo *segment, size_t bytes)
{
    int id = shmget(IPC_PRIVATE, bytes, IPC_CREAT | 0600);
    if (id < 0)
        return NULL;
    void *address = shmat(id, NULL, 0);
    /* It goes when its last user does. Linux lets the server attach it until then. */
    shmctl(id, IPC_RMID, NULL);
    *segment = (XShmSegmentInfo){.shmid = id, .shmaddr = address, .readOnly = True};
    return (intptr_t)address == -1 ? NULL : address;
}

/* Rows start on cache lines, and not so far apart that all of a tile's fall into the same few cache sets. */
static size_t row_bytes_for(int width)
{
    size_t bytes = round_up((size_t)width * 4, CACHE_LINE);
    return bytes % 1024 ? bytes : bytes + CACHE_LINE;
}

bool x11_picture_create(X11Picture *picture, const X11Drawable *drawable, bool has_alpha)
{
    size_t row_bytes = row_bytes_for(drawable->width);
    size_t bytes = row_bytes * (size_t)drawable->height + CACHE_LINE + 2 * (size_t)IMAGE_PADDING;
    Format format = has_alpha ? FORMAT_BGRA8 : FORMAT_BGRX8;
    Image *image = image_wrap(format, drawable->width, drawable->height, NULL, -(ptrdiff_t)row_bytes);
    *picture = (X11Picture){.image = image};
    if (!image)
        return false;

    if (drawable->connection->has_shm && x11_drawable_is_bgra(drawable))
        image->allocation = allocate_segment(&picture->segment, bytes);
    bool is_segment = image->allocation != NULL;
    if (is_segment)
        image->free_allocation = detach_memory;
    else
        image->allocation = calloc(1, bytes);
    if (!image->allocation) {
        x11_picture_destroy(picture, drawable);
        return false;
    }
    uintptr_t top_row = round_up((uintptr_t)image->allocation + IMAGE_PADDING, CACHE_LINE);
    image->pixels = (uint8_t *)top_row + row_bytes * (size_t)(drawable->height - 1);
    image->allocation_bytes = bytes;
    image->is_borrowed = false; /* the server only reads it, and only when we ask */
    picture->is_shared = is_segment && share_with_server(picture, drawable);
    return true;
}

void x11_picture_destroy(X11Picture *picture, const X11Drawable *drawable)
{
    if (picture->is_shared && !drawable->connection->is_closed)
        xlib.XShmDetach(drawable->connection->display, &picture->segment);
    image_release(picture->image);
    *picture = (X11Picture){0};
}

void x11_picture_show(X11Picture *picture, const X11Drawable *drawable)
{
    if (picture->is_shared)
        show_shared(picture, drawable, drawable->id, picture->image->width, picture->image->height);
    else
        x11_drawable_write(drawable, picture->image);
}
