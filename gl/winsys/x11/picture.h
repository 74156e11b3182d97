/* A colour buffer for an X drawable. Where it can, it lies in memory that the server shares (MIT-SHM), so that tiles
 * are stored straight into what the server copies to the screen. One thread at a time may use a picture. */
#pragma once

#include "gl/winsys/x11/drawable.h"

typedef struct {
    Image *image; /* top-down BGRA or BGRX; it owns the memory, and may outlive the picture */
    bool is_shared;
    XShmSegmentInfo segment;
} X11Picture;

/* Of the drawable's size. False if memory runs out. */
bool x11_picture_create(X11Picture *picture, const X11Drawable *drawable, bool has_alpha);
/* Also takes a picture of all zeros. */
void x11_picture_destroy(X11Picture *picture, const X11Drawable *drawable);

/* The server may read the pixels until the next round trip. The caller traps errors. */
void x11_picture_show(X11Picture *picture, const X11Drawable *drawable);
