#include "core/image/image.h"

#include "core/sizes.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20 };

static void destroy_image(Resource *resource)
{
    Image *image = (Image *)resource;
    image_release(image->parent);
    (image->free_allocation ? image->free_allocation : free)(image->allocation);
    free(image->tile_states);
    free(image);
}

Image *image_wrap(Format format, int width, int height, void *pixels, ptrdiff_t row_stride)
{
    Image *image = malloc(sizeof *image);
    if (!image)
        return NULL;
    *image = (Image){.format = format,
                     .width = width,
                     .height = height,
                     .layers = 1,
                     .samples = 1,
                     .pixels = pixels,
                     .row_stride = row_stride,
                     .is_borrowed = true};
    resource_init(&image->resource, destroy_image);
    return image;
}

/* With small pages, each row of a tile would be on a page of its own. */
static void ask_for_huge_pages(uint8_t *memory, size_t bytes)
{
    size_t before = -(uintptr_t)memory % HUGE_PAGE;
    if (bytes >= before + HUGE_PAGE)
        madvise(memory + before, (bytes - before) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
}

Image *image_create(Format format, int width, int height, int layers)
{
    size_t row_bytes = (size_t)width * format_info(format)->bytes, layer_bytes, bytes;
    if (__builtin_mul_overflow(row_bytes, (size_t)height, &layer_bytes) ||
        __builtin_mul_overflow(layer_bytes, (size_t)layers, &bytes) || bytes > PTRDIFF_MAX / 2)
        return NULL;
    Image *image = image_wrap(format, width, height, NULL, (ptrdiff_t)row_bytes);
    if (!image)
        return NULL;
    image->allocation_bytes = bytes + CACHE_LINE + 2 * (size_t)IMAGE_PADDING;
    image->allocation = calloc(1, image->allocation_bytes);
    if (!image->allocation) {
        image_release(image);
        return NULL;
    }
    uint8_t *first = (uint8_t *)image->allocation + IMAGE_PADDING;
    image->pixels = first + (-(uintptr_t)first & (CACHE_LINE - 1));
    ask_for_huge_pages(image->pixels, bytes);
    image->layers = layers;
    image->layer_stride = layer_bytes;
    image->is_borrowed = false;
    return image;
}

Image *image_create_multisampled(Format format, int width, int height)
{
    Image *image = image_create(format, width, height, TS_MAX_SAMPLES);
    if (image)
        image->samples = TS_MAX_SAMPLES;
    return image;
}

Image *image_view(Image *parent, Rect rect, int layer)
{
    Image *view = image_wrap(parent->format, rect.x1 - rect.x0, rect.y1 - rect.y0,
                             image_pixel(parent, rect.x0, rect.y0, layer), parent->row_stride);
    if (view)
        view->parent = image_retain(parent);
    return view;
}

Image *image_clone(const Image *image)
{
    Image *clone = image_create(image->format, image->width, image->height, image->layers);
    if (!clone)
        return NULL;
    clone->samples = image->samples;
    memcpy(clone->pixels, image->pixels, image->layer_stride * (size_t)image->layers);
    return clone;
}
