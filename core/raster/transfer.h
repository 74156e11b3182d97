/* Moves one sample of a tile between its planes and an image's format. For kernel files only. */
#pragma once

#include "core/raster/tile.h"

/* The planes of one sample: one of words, or one for each float channel. */
typedef struct {
    Plane *first;
    bool is_wide;
} Sample;

static inline bool is_wide(Format format)
{
    return format_info(format)->aspect == ASPECT_COLOR && !format_is_bytes(format);
}

static inline uint32_t *channel_words(Sample sample, int channel)
{
    return sample.first[(size_t)channel * TS_MAX_SAMPLES].at;
}

/* Storing through the caches first reads what it overwrites. That pays only if the pixels will be used again while they
 * are there: which colour often is, and depth seldom. */
static inline bool is_worth_streaming(const Image *image)
{
    enum { LARGE_DEPTH = 4 << 20, LARGE_COLOR = 16 << 20 };
    size_t large = format_info(image->format)->aspect == ASPECT_COLOR ? LARGE_COLOR : LARGE_DEPTH;
    return image->layer_stride >= large && ((uintptr_t)image->pixels | (uintptr_t)image->row_stride) % CACHE_LINE == 0;
}

#define load_sample KERNEL(load_sample)
#define store_sample KERNEL(store_sample)
#define load_cleared KERNEL(load_cleared)

/* `rect` lies inside one tile of the image; for a load, it starts at the tile's corner. */
void load_sample(Sample sample, const Image *image, Rect rect, int layer);
void store_sample(Sample sample, Image *image, Rect rect, int layer);
/* Fills the planes with the image's clear value. */
void load_cleared(Sample sample, const Image *image);
