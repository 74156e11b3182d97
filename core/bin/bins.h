/* Sorting a chunk's primitives by where they fall. A bin is a strip of up to eight tiles, side by side.
 *
 * One worker fills a chunk's Bins through its own Binner, so binning takes no lock. Once they are closed, any worker
 * may read them. A tile keeps the order of drawing by reading the chunks in turn. */
#pragma once

#include "core/bin/primitive.h"
#include "simd/cpu.h"

enum { TILE_SHIFT = 5, MAX_BIN_TILES = 8 };

typedef struct {
    int first_tile_row;
    int tile_columns, tile_rows;
    int width_shift; /* a bin is 1 << width_shift tiles wide */
    int columns, count;
} BinGrid;

BinGrid bin_grid(const Target *target);

/* The low byte has a bit for each tile of the bin that the primitive may touch. The rest locates its record. */
typedef uint32_t BinEntry;

typedef struct {
    char *records; /* then the two tables below */
    size_t size, capacity;
    uint32_t first_bin, bin_count;
    const uint32_t *starts; /* bin_count + 1 places in `entries` */
    const BinEntry *entries;
    size_t tile_visits; /* a measure of the work that they hold */
} Bins;

/* An entry, and above it the number of its bin. */
typedef uint64_t Ticket;
enum { TICKET_BIN_SHIFT = 32 };

typedef struct {
    Bins *bins;
    BinGrid grid;
    Ticket *tickets; /* in the order of drawing */
    size_t ticket_count, ticket_capacity;
    size_t extra_visits;
    bool out_of_memory;
} Binner;

void binner_open(Binner *binner, Bins *bins, const BinGrid *grid);
/* False if any primitive was lost. */
bool binner_close(Binner *binner);
void binner_destroy(Binner *binner);
void bins_destroy(Bins *bins);

bool binner_grow(Binner *binner, size_t bytes, size_t tickets);
void binner_add_spread(Binner *binner, const Primitive *primitive);

/* Makes room for records of `bytes` in all, and for `count` tickets. It may move earlier records.
 * Returns where the new ones go, or NULL. The caller then adds what it used to bins->size. */
static inline char *binner_reserve(Binner *binner, size_t bytes, size_t count)
{
    Bins *bins = binner->bins;
    bool fits = bins->size + bytes <= bins->capacity && binner->ticket_count + count <= binner->ticket_capacity;
    return fits || binner_grow(binner, bytes, count) ? bins->records + bins->size : NULL;
}

static inline BinEntry bin_entry(const Bins *bins, const Primitive *primitive, uint32_t tiles)
{
    return (uint32_t)((const char *)primitive - bins->records) / alignof(Primitive) << MAX_BIN_TILES | tiles;
}

static inline const Primitive *bin_entry_primitive(const Bins *bins, BinEntry entry)
{
    return (const Primitive *)(bins->records + (entry >> MAX_BIN_TILES) * alignof(Primitive));
}
