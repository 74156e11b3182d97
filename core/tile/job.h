/* The tile kernels, as the scheduler calls them. Any worker may run any job, with a Tile of its own. */
#pragma once

#include "core/bin/bins.h"
#include "core/stats.h"

/* A worker's memory for drawing tiles. It starts as zero bytes. */
typedef struct Tile Tile;

/* Drawing the binned chunks into the target. */
typedef struct {
    const Target *target;
    BinGrid grid;
    const Blocks *blocks;
    const Bins *const *chunks; /* in the order of drawing */
    int chunk_count;
    unsigned completes;   /* a bit for each buffer whose deferred clears must be stored as well */
    unsigned invalidated; /* a bit for each buffer that need not be stored */
    bool counts;          /* fragments, into the worker's Counts */
    bool maps_heat;
} TilePass;

typedef struct {
    size_t (*scratch_bytes)(void);
    void (*draw_bin)(Tile *tile, void *stage_scratch, const TilePass *pass, int bin, Counts *counts);
    /* Stores whatever is deferred in one row of an image's tiles. The rows are counted through its layers. */
    void (*settle_row)(Image *image, int tile_row);
    /* See renderer_resolve(). The formats have one aspect. */
    void (*resolve_row)(Tile *tile, const Image *from, Image *to, Rect rect, int tile_row);
} TileKernels;

DECLARE_KERNEL_TABLE(TileKernels, tile_kernels)

static inline int tiles_for(int pixels)
{
    return (pixels + TS_TILE_SIZE - 1) >> TILE_SHIFT;
}

static inline size_t image_tile_count(const Image *image)
{
    return (size_t)tiles_for(image->width) * (size_t)tiles_for(image->height) * (size_t)image->layers;
}

enum { FACET_BYTES = 32 };

/* In the memory of Image.tile_states. An image of depth has a facet for each tile from here on. */
static inline size_t first_facet_offset(const Image *image)
{
    return round_up(image_tile_count(image) + 1, FACET_BYTES);
}

static inline size_t tile_state_bytes(const Image *image)
{
    bool has_facets = format_info(image->format)->aspect == ASPECT_DEPTH;
    return first_facet_offset(image) + (has_facets ? image_tile_count(image) * FACET_BYTES : 0);
}
