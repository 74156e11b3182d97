/* An X window or pixmap, and copying pixels to and from it through the connection. That works with any TrueColor or
 * DirectColor layout, and any server. Copies of a drawable may be used by several threads at once. */
#pragma once

#include "core/image/image.h"
#include "gl/winsys/x11/connection.h"

typedef struct {
    X11Connection *connection;
    Drawable id;
    GC gc;
    int screen, width, height;
    VisualID visual; /* a window's */
    XImage layout;   /* of its pixels, with no size or data */
} X11Drawable;

typedef enum { DRAWABLE_OPENED, DRAWABLE_MISSING, DRAWABLE_UNUSABLE } DrawableStatus;

/* Missing unless `id` is a window, or a pixmap, as asked. The caller keeps the connection alive. */
DrawableStatus x11_drawable_open(X11Drawable *drawable, X11Connection *connection, Drawable id, bool is_window);
void x11_drawable_close(X11Drawable *drawable);

/* Makes a round trip to renew the width and height. False if the drawable is gone. */
bool x11_drawable_measure(X11Drawable *drawable);

/* Whether its pixels are laid out as FORMAT_BGRA8's are. */
bool x11_drawable_is_bgra(const X11Drawable *drawable);
/* Describes a top-down BGRA image to Xlib, for such a drawable. */
XImage x11_drawable_describe(const X11Drawable *drawable, const Image *image);

/* Converts an image to the drawable's layout, in rows of so many bytes, and describes the result. */
size_t x11_drawable_row_bytes(const X11Drawable *drawable, int width);
XImage x11_drawable_convert(const X11Drawable *drawable, const Image *image, void *converted);

/* Each takes an image of four bytes a pixel, and lines the top left corners up. For a write, the caller traps errors.
 */
void x11_drawable_write(const X11Drawable *drawable, const Image *image);
void x11_drawable_read(const X11Drawable *drawable, Image *image);
