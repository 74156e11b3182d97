/* Copies and fills of images, byte for byte and with all their samples. Each is a pass of its own, so nothing need wait
 * before it, and large ones are spread over the threads. */
#pragma once

#include "core/renderer.h"

/* Some of an image's pixels. The third axis is its layers. */
typedef struct {
    int at[3], size[3];
} Box;

static inline Box image_box(const Image *image)
{
    return (Box){.size = {image->width, image->height, image->layers}};
}

static inline Rect box_rect(Box box)
{
    return (Rect){box.at[0], box.at[1], box.at[0] + box.size[0], box.at[1] + box.size[1]};
}

/* The images have pixels of one size, and as many samples. Boxes that overlap give the same bytes on every run. */
void copy_box(Renderer *renderer, Image *to, const int at[3], Image *from, Box box);
void fill_box(Renderer *renderer, Image *to, Box box, const uint8_t pixel[MAX_PIXEL_BYTES]);
