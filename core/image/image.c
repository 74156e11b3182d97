#include "core/image/image.h"

#include <stdlib.h>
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

Image *image_create_sampled(Format format, int width, int height, int layers, int samples)
{
    size_t row_bytes = (size_t)width * format_info(format)->bytes, layer_bytes, bytes;
    if (__builtin_mul_overflow(row_bytes, (size_t)height, &layer_bytes) ||
        __builtin_mul_overflow(layer_bytes, (size_t)layers * (size_t)samples, &bytes) || bytes > PTRDIFF_MAX / 2)
        return NULL;
    Image *image = image_wrap(format, width, height, NULL, (ptrdiff_t)row_bytes);
    if (!image)
        return NULL;
    image->allocation_bytes = bytes + row_bytes + CACHE_LINE + 2 * (size_t)IMAGE_PADDING;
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
    image->samples = samples;
    image->sample_stride = layer_bytes * (size_t)layers;
    image->is_borrowed = false;
    return image;
}

Image *image_create(Format format, int width, int height, int layers)
{
    return image_create_sampled(format, width, height, layers, 1);
}

Image *image_view_layers(Image *parent, Rect rect, int first_layer, int layers)
{
    Image *view = image_wrap(parent->format, rect.x1 - rect.x0, rect.y1 - rect.y0,
                             image_pixel(parent, rect.x0, rect.y0, first_layer), parent->row_stride);
    if (!view)
        return NULL;
    view->layers = layers;
    view->layer_stride = parent->layer_stride;
    view->samples = parent->samples;
    view->sample_stride = parent->sample_stride;
    view->parent = image_retain(image_root(parent));
    return view;
}
