/* The one image type: a texture level, a renderbuffer or a window's buffer.
 *
 * Images are reference-counted. Drawing is recorded, and clears are deferred, so call renderer_read_image() or
 * renderer_write_image() before touching the pixels of an image that may have been drawn to or sampled. */
#pragma once

#include "core/image/format.h"
#include "core/resource.h"

/* What an image's memory holds for one tile. */
typedef enum {
    TILE_STORED,        /* its pixels */
    TILE_ONE_SAMPLE,    /* the first sample, which the others equal */
    TILE_FACET,         /* nothing: its depths are those of one primitive, which is kept behind the states */
    TILE_CLEAR_PENDING, /* nothing: every pixel is the clear value */
    TILE_CLEAR_STORED,  /* the clear value, so that clearing to it again costs nothing */
} TileState;

typedef struct Image Image;
struct Image {
    Resource resource;
    Format format;
    int width, height, layers;
    int samples;          /* 1 or TS_MAX_SAMPLES */
    uint8_t *pixels;      /* the bottom left pixel of the first layer and sample */
    ptrdiff_t row_stride; /* in bytes; negative if the top row comes first in memory */
    size_t layer_stride;  /* in bytes */
    size_t sample_stride; /* in bytes: all the layers of one sample come before the next sample */
    bool is_borrowed;     /* others may use the memory, so nothing stays deferred once drawing has finished */
    Image *parent;        /* of a view; never a view itself */
    void *allocation;     /* if the image owns its pixels */
    size_t allocation_bytes;
    void (*free_allocation)(void *allocation); /* NULL for free() */

    /* The renderer's own, from the image's first use as a target. */
    uint8_t *_Atomic tile_states; /* a TileState for each tile, by layer, then row, then column */
    atomic_bool has_deferred;     /* the submitted passes may leave a tile whose memory lacks something */
    uint8_t clear_pixel[MAX_PIXEL_BYTES];
};

/* An owned image's memory may be read this far before its first pixel, and a row and this far after its last. */
enum { IMAGE_PADDING = 192 };

/* Each returns one reference, or NULL if memory runs out. New pixels are zero bytes. */
Image *image_create(Format format, int width, int height, int layers);
Image *image_create_sampled(Format format, int width, int height, int layers, int samples);
/* Around memory that the caller owns. `pixels` is the bottom left one. */
Image *image_wrap(Format format, int width, int height, void *pixels, ptrdiff_t row_stride);
/* A rectangle of some layers, with all their samples, as an image of its own that keeps `parent` alive. */
Image *image_view_layers(Image *parent, Rect rect, int first_layer, int layers);

static inline Image *image_view(Image *parent, Rect rect, int layer)
{
    return image_view_layers(parent, rect, layer, 1);
}

static inline Image *image_retain(Image *image)
{
    if (image)
        resource_retain(&image->resource);
    return image;
}

static inline void image_release(Image *image)
{
    if (image)
        resource_release(&image->resource);
}

static inline uint8_t *image_pixel(const Image *image, int x, int y, int layer)
{
    return image->pixels + (size_t)layer * image->layer_stride + y * image->row_stride +
           (size_t)x * format_info(image->format)->bytes;
}

static inline uint8_t *image_sample(const Image *image, int x, int y, int layer, int sample)
{
    return image_pixel(image, x, y, layer) + (size_t)sample * image->sample_stride;
}

/* The image that owns the memory. */
static inline Image *image_root(Image *image)
{
    return image->parent ? image->parent : image;
}

static inline size_t image_bytes(const Image *image)
{
    return image->layer_stride * (size_t)image->layers * (size_t)image->samples;
}
