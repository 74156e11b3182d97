#include "gl/winsys/x11/picture.h"

#include "gl/winsys/x11/trap.h"

#include <stdlib.h>
#include <string.h>
#include <sys/shm.h>
#include <time.h>

static void detach_memory(void *address)
{
    shmdt(address);
}

static void put_shared(X11Picture *picture, const X11Drawable *drawable, Drawable to, XImage described, int width)
{
    described.obdata = (XPointer)&picture->segment;
    xlib.XShmPutImage(drawable->connection->display, to, drawable->gc, &described, 0, 0, 0, 0, (unsigned)width,
                      (unsigned)described.height, False);
}

/* A server on another machine, or outside our container, may attach some other segment that has the same number. So we
 * have it copy a pixel that nobody could guess, and see whether that comes back. */
static bool server_sees_segment(X11Picture *picture, const X11Drawable *drawable)
{
    Display *display = drawable->connection->display;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    XImage first_pixel = drawable->layout;
    unsigned long colors = first_pixel.red_mask | first_pixel.green_mask | first_pixel.blue_mask;
    uint32_t secret = (uint32_t)(((unsigned long)now.tv_nsec | (colors & -colors)) & colors);
    first_pixel.data = picture->segment.shmaddr;
    first_pixel.width = first_pixel.height = 1;
    memcpy(first_pixel.data, &secret, sizeof secret);

    Pixmap probe =
        xlib.XCreatePixmap(display, RootWindow(display, drawable->screen), 1, 1, (unsigned)drawable->layout.depth);
    xlib.XFillRectangle(display, probe, drawable->gc, 0, 0, 1, 1);
    put_shared(picture, drawable, probe, first_pixel, 1);
    XImage *echo = xlib.XGetImage(display, probe, 0, 0, 1, 1, AllPlanes, ZPixmap);
    xlib.XFreePixmap(display, probe);
    if (!echo)
        return false;
    bool is_same = (XGetPixel(echo, 0, 0) & colors) == secret;
    XDestroyImage(echo);
    return is_same;
}

static bool share_with_server(X11Picture *picture, const X11Drawable *drawable)
{
    X11Connection *connection = drawable->connection;
    ErrorTrap trap;
    trap_begin(&trap, connection, None, &picture->segment);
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

static void destroy_picture(Resource *resource)
{
    X11Picture *picture = (X11Picture *)resource;
    {
        X11_TURN(picture->connection);
        if (picture->is_shared && x11_is_usable(picture->connection))
            xlib.XShmDetach(picture->connection->display, &picture->segment);
    }
    if (picture->converted)
        detach_memory(picture->converted);
    image_release(picture->image);
    handle_release(picture->connection);
    free(picture);
}

/* The padding before the first pixel also takes the probe's pixel. */
static bool allocate_pixels(X11Picture *picture, const X11Drawable *drawable)
{
    Image *image = picture->image;
    size_t row_bytes = (size_t)-image->row_stride;
    size_t bytes = row_bytes * (size_t)image->height + CACHE_LINE + 2 * (size_t)IMAGE_PADDING;
    if (drawable->connection->has_shm && x11_drawable_is_bgra(drawable))
        image->allocation = allocate_segment(&picture->segment, bytes);
    else if (drawable->connection->has_shm)
        picture->converted =
            allocate_segment(&picture->segment, x11_drawable_row_bytes(drawable, image->width) * (size_t)image->height);
    bool has_segment = image->allocation || picture->converted;
    if (image->allocation)
        image->free_allocation = detach_memory;
    else
        image->allocation = calloc(1, bytes);
    if (!image->allocation)
        return false;
    uintptr_t top_row = round_up((uintptr_t)image->allocation + IMAGE_PADDING, CACHE_LINE);
    image->pixels = (uint8_t *)top_row + row_bytes * (size_t)(image->height - 1);
    image->allocation_bytes = bytes;
    image->is_borrowed = false; /* the server only reads it, and only when we ask */
    picture->is_shared = has_segment && share_with_server(picture, drawable);
    return true;
}

X11Picture *x11_picture_create(const X11Drawable *drawable, Format format)
{
    X11_TURN(drawable->connection);
    X11Picture *picture = calloc(1, sizeof *picture);
    if (!picture)
        return NULL;
    resource_init(&picture->resource, destroy_picture);
    picture->connection = handle_retain(drawable->connection);
    picture->image =
        image_wrap(format, drawable->width, drawable->height, NULL, -(ptrdiff_t)row_bytes_for(drawable->width));
    if (picture->image && allocate_pixels(picture, drawable))
        return picture;
    handle_release(picture);
    return NULL;
}

void x11_picture_show(X11Picture *picture, const X11Drawable *drawable)
{
    const Image *image = picture->image;
    if (!picture->is_shared)
        x11_drawable_write(drawable, image);
    else if (picture->converted)
        put_shared(picture, drawable, drawable->id, x11_drawable_convert(drawable, image, picture->converted),
                   image->width);
    else
        put_shared(picture, drawable, drawable->id, x11_drawable_describe(drawable, image), image->width);
}
