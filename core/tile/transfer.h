/* Moves one sample of a tile between an image and planes, a plane for each word of a pixel. For this folder's kernel
 * files. */
#pragma once

#include "core/raster/facet.h"
#include "core/tile/job.h"

/* A tile's first pixel in an image. */
typedef struct {
    int x, y, layer;
} TileAddress;

static inline Rect tile_rect(const Image *image, TileAddress at)
{
    return (Rect){at.x, at.y, min_int(at.x + TS_TILE_SIZE, image->width), min_int(at.y + TS_TILE_SIZE, image->height)};
}

/* Storing through the caches first reads what it overwrites. That pays only if the pixels will be used again while they
 * are there: which colour often is, and depth seldom. */
static inline bool is_worth_streaming(const Image *image)
{
    enum { LARGE_DEPTH = 4 << 20, LARGE_COLOR = 16 << 20 };
    size_t large = format_info(image->format)->aspect == ASPECT_COLOR ? LARGE_COLOR : LARGE_DEPTH;
    return image->layer_stride >= large && ((uintptr_t)image->pixels | (uintptr_t)image->row_stride) % CACHE_LINE == 0;
}

static inline uintptr_t tile_row_bytes(const Image *image)
{
    return (uintptr_t)TS_TILE_SIZE * format_info(image->format)->bytes;
}

#define load_sample KERNEL(load_sample)
#define store_sample KERNEL(store_sample)
#define load_cleared KERNEL(load_cleared)
#define load_facet KERNEL(load_facet)
#define store_facet KERNEL(store_facet)

void load_sample(Plane *planes, const Image *image, TileAddress at, int sample);
/* `rect` lies inside one tile of the image. Meanwhile it prefetches as much, `ahead` bytes further on. */
void store_sample(Plane *planes, Image *image, Rect rect, int layer, int sample, uintptr_t ahead);
/* Fills the planes with the image's clear value. */
void load_cleared(Plane *planes, const Image *image);
/* Each works out a facet's depths: into a plane, or into a whole tile of the image. */
void load_facet(Plane *plane, const Facet *facet, bool is_float, int sample);
void store_facet(const Facet *facet, Image *image, TileAddress at, int sample);
