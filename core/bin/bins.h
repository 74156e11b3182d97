/* Sorting a chunk's primitives by where they fall. A bin is a strip of up to eight tiles, side by side. The
 * bins of each layer of a target follow those of the layer before.
 *
 * One worker fills a chunk's Bins through its own Binner, so binning takes no lock. Once they are closed, any worker
 * may read them. A tile keeps the order of drawing by reading the chunks in turn. */
#pragma once

#include "core/bin/blocks.h"
#include "core/bin/primitive.h"
#include "simd/cpu.h"

enum { TILE_SHIFT = 5, MAX_BIN_TILES = 8, WRITE_AHEAD = 2048 };

typedef struct {
    int first_tile_row;
    int tile_columns, tile_rows;
    int width_shift; /* a bin is 1 << width_shift tiles wide */
    int columns;
    int layers, layer_bins; /* at least one layer, of this many bins */
    int count;
} BinGrid;

BinGrid bin_grid(const Target *target);

/* The low byte has a bit for each tile of the bin that the primitive may touch. The rest locates its record. */
typedef uint32_t BinEntry;

_Static_assert((uint64_t)MAX_SLABS *SLAB_BYTES / alignof(Primitive) << MAX_BIN_TILES <= (uint64_t)1 << 32,
               "an entry must reach every record");

typedef struct {
    uint32_t first_bin, bin_count;
    uint32_t *starts; /* bin_count + 1 positions in `entries`, which share its allocation */
    BinEntry *entries;
    size_t capacity;    /* of that allocation, in words; it is kept from one use to the next */
    size_t tile_visits; /* a measure of the work that they hold */
} Bins;

/* An entry, and above it the key that it is sorted by: the number of its bin. */
typedef uint64_t KeyedEntry;
enum { BIN_KEY_SHIFT = 32 };

typedef struct {
    Blocks *blocks;
    BinGrid grid;
    char *next, *end; /* what is left of the block in hand */
    uint32_t end_offset;
    KeyedEntry *unsorted; /* in the order of drawing */
    size_t entry_count, entry_capacity;
    size_t extra_visits;
    bool out_of_memory;
} Binner;

void binner_open(Binner *binner, Blocks *blocks, const BinGrid *grid);
/* False if memory ran out, and then the bins are of no use. */
bool binner_close(Binner *binner, Bins *bins);
void binner_destroy(Binner *binner);
void bins_destroy(Bins *bins);

bool binner_grow(Binner *binner, size_t bytes, size_t entries);
/* Adds the entries for a record in the block in hand. */
void binner_add_spread(Binner *binner, const Primitive *primitive, int layer);

/* Makes room for records of `bytes` in all, well under a block, and for `count` entries. Returns where the records go,
 * or NULL. The caller then moves `next` past what it used. */
static inline char *binner_reserve(Binner *binner, size_t bytes, size_t count)
{
    bool fits = bytes <= (size_t)(binner->end - binner->next) && binner->entry_count + count <= binner->entry_capacity;
    if (!fits && !binner_grow(binner, bytes, count))
        return NULL;
    /* Records seldom stay in a cache from frame to frame, and a store that misses holds up all that follow it. */
    for (size_t at = 0; at < bytes; at += CACHE_LINE)
        __builtin_prefetch((const void *)((uintptr_t)binner->next + WRITE_AHEAD + at), 1);
    return binner->next;
}

static inline BinEntry bin_entry(const Binner *binner, const void *record)
{
    return (binner->end_offset - (uint32_t)(binner->end - (const char *)record)) / alignof(Primitive) << MAX_BIN_TILES;
}

static inline const Primitive *bin_entry_primitive(const Blocks *blocks, BinEntry entry)
{
    return (const Primitive *)blocks_address(blocks, (entry >> MAX_BIN_TILES) * (uint32_t)alignof(Primitive));
}

/* The entries of a record that lies in one column of bins, and in one or two rows of them. Returns their end. It always
 * writes two. */
static inline KeyedEntry *write_entries(const Binner *binner, KeyedEntry *keyed, const void *record, uint32_t bin,
                                        uint32_t tiles, uint32_t rows)
{
    KeyedEntry first = bin_entry(binner, record) | tiles | (KeyedEntry)bin << BIN_KEY_SHIFT;
    keyed[0] = first;
    keyed[1] = first + ((KeyedEntry)binner->grid.columns << BIN_KEY_SHIFT);
    return keyed + rows;
}

/* binner_add_spread() to layer 0, and quicker for a small record, whose two entries must have been reserved. */
static inline void binner_add(Binner *binner, const Primitive *primitive)
{
    uint32_t left = primitive->x0 >> TILE_SHIFT, right = (primitive->x1 - 1u) >> TILE_SHIFT;
    uint32_t bottom = primitive->y0 >> TILE_SHIFT, rows = ((primitive->y1 - 1u) >> TILE_SHIFT) - bottom + 1;
    uint32_t column = left >> binner->grid.width_shift, origin = column << binner->grid.width_shift;
    if (rows > 2 || right >> binner->grid.width_shift != column) {
        binner_add_spread(binner, primitive, 0);
        return;
    }
    uint32_t bin = (bottom - (uint32_t)binner->grid.first_tile_row) * (uint32_t)binner->grid.columns + column;
    write_entries(binner, binner->unsorted + binner->entry_count, primitive, bin,
                  (2u << (right - origin)) - (1u << (left - origin)), rows);
    binner->entry_count += rows;
}
