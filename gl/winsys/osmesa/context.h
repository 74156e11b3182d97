/* An OSMesa context, and the caller's buffer that it draws into. The caller keeps threads from using one at once. */
#pragma once

#include "gl/winsys/attributes.h"
#include "gl/winsys/context.h"

#include <GL/osmesa.h>

/* How the caller's buffer is laid out. */
typedef struct {
    void *pixels;
    GLenum type;
    int width, height;
    int row_length;
    bool y_up;
} CallerBuffer;

typedef struct {
    Surface surface;
    OSMesaContext context;
    GLenum format;
    CallerBuffer buffer;
    Image *image;     /* around the buffer */
    bool was_drawn;   /* set by a flush that had something to write */
    void *depth_copy; /* once the caller has asked for it */
} MemorySurface;

struct osmesa_context {
    Context context;
    MemorySurface *memory;
};

/* Returns one reference, or NULL if memory runs out. */
MemorySurface *memory_surface_create(OSMesaContext context, GLenum format, const Config *config);
/* FORMAT_COUNT if the pair makes no format. */
Format osmesa_pixel_format(GLenum format, GLenum type);
