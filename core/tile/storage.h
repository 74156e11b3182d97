/* Loads and stores a tile's buffers. What an image's TileState says is not read, or not written. For this folder's
 * kernel files. */
#pragma once

#include "core/tile/transfer.h"

/* A facet stands for the planes until something needs them. An old one is what the image holds already. */
typedef enum { DEPTH_IN_PLANES, DEPTH_OLD_FACET, DEPTH_NEW_FACET } DepthForm;

/* Where the tile in hand comes from. */
typedef struct {
    const Target *target;
    TileAddress address;
    unsigned loaded, written, invalidated; /* a bit for each buffer */
    bool has_neighbour;                    /* the tile to its right is drawn next */
    DepthForm depth_form;
    Facet facet;
} Storage;

#define load_image_tile KERNEL(load_image_tile)
#define load_buffers KERNEL(load_buffers)
#define store_buffers KERNEL(store_buffers)
#define store_clears KERNEL(store_clears)
#define settle_row KERNEL(settle_row)
#define resolve_row KERNEL(resolve_row)

static inline void begin_tile(Storage *storage, TileBuffers *buffers, TileAddress address)
{
    storage->address = address;
    storage->loaded = storage->written = buffers->one_sample = 0;
    storage->depth_form = DEPTH_IN_PLANES;
    buffers->prefetch.left = buffers->prefetch.columns = 0;
    buffers->x = address.x;
    buffers->y = address.y + storage->target->first_row;
}

SIMD_INLINE void expand_depth(Storage *storage, TileBuffers *buffers)
{
    if (storage->depth_form == DEPTH_IN_PLANES)
        return;
    storage->depth_form = DEPTH_IN_PLANES;
    for (int s = 0; s < buffers->samples; s++)
        load_facet(&buffers->depth[s], &storage->facet, buffers->depth_is_float, s);
}

/* Into one of the buffers. Returns whether it loaded only the first sample, which the others equal. */
bool load_image_tile(TileBuffers *buffers, int buffer, const Image *image, TileAddress address);
/* Loads those that are `used`, unless they are loaded, and notes those that must be stored. */
void load_buffers(Storage *storage, TileBuffers *buffers, unsigned used, unsigned written);
void store_buffers(Storage *storage, TileBuffers *buffers);
/* Stores the pending clears of the tiles from that one up to column `end`. */
void store_clears(Image *image, TileAddress first, int end);

/* See TileKernels. */
void settle_row(Image *image, int tile_row);
void resolve_row(TileBuffers *buffers, const Image *from, Image *to, Rect rect, int tile_row);
