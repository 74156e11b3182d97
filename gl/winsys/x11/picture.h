/* A colour buffer for an X drawable. Where it can, it lies in memory that the server shares (MIT-SHM), so that tiles
 * are stored straight into what the server copies to the screen. For a drawable of another layout, the shared memory
 * holds a converted copy. Reference-counted. */
#pragma once

#include "gl/winsys/x11/drawable.h"

typedef struct {
    Resource resource;
    X11Connection *connection;
    Image *image; /* top-down, with blue first; it owns its memory, and may outlive the picture */
    bool is_shared;
    XShmSegmentInfo segment;
    void *converted; /* the segment, if the image is not in it */
} X11Picture;

/* Of the drawable's size. Returns one reference, or NULL if memory runs out. */
X11Picture *x11_picture_create(const X11Drawable *drawable, Format format);

/* The server may read the pixels until the next round trip. The caller traps errors. */
void x11_picture_show(X11Picture *picture, const X11Drawable *drawable);
