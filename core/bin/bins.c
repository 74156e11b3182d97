#include "core/bin/bins.h"

#include <stdlib.h>
#include <string.h>

enum {
    READ_AHEAD = 128,   /* vector loads may pass the end of the last record */
    SPARE_ENTRIES = 64, /* always left by binner_add_spread(), for what its caller has reserved */
};

BinGrid bin_grid(const Target *target)
{
    BinGrid grid = {
        .first_tile_row = target->first_row >> TILE_SHIFT,
        .tile_columns = (target->width + TS_TILE_SIZE - 1) >> TILE_SHIFT,
        .tile_rows = (target->height + TS_TILE_SIZE - 1) >> TILE_SHIFT,
    };
    /* A bin is also a job, so a small target gets narrow ones. */
    while (1 << grid.width_shift < MAX_BIN_TILES && grid.tile_columns >> grid.width_shift > 8)
        grid.width_shift++;
    grid.columns = (grid.tile_columns + (1 << grid.width_shift) - 1) >> grid.width_shift;
    grid.layers = max_int(target->layers, 1);
    grid.layer_bins = grid.columns * grid.tile_rows;
    grid.count = grid.layers * grid.layer_bins;
    return grid;
}

void binner_open(Binner *binner, Blocks *blocks, const BinGrid *grid)
{
    *binner = (Binner){
        .blocks = blocks, .grid = *grid, .unsorted = binner->unsorted, .entry_capacity = binner->entry_capacity};
}

static bool grow_records(Binner *binner, size_t bytes)
{
    uint32_t offset;
    if (bytes <= (size_t)(binner->end - binner->next))
        return true;
    if (binner->out_of_memory || !blocks_take(binner->blocks, &offset))
        return false;
    binner->next = blocks_address(binner->blocks, offset);
    binner->end = binner->next + BLOCK_BYTES - READ_AHEAD;
    binner->end_offset = offset + BLOCK_BYTES - READ_AHEAD;
    return true;
}

static bool grow_entries(Binner *binner, size_t count)
{
    if (binner->entry_count + count <= binner->entry_capacity)
        return true;
    size_t capacity = (binner->entry_count + count) * 2 + 1024;
    KeyedEntry *unsorted = realloc(binner->unsorted, capacity * sizeof *unsorted);
    if (!unsorted)
        return false;
    binner->unsorted = unsorted;
    binner->entry_capacity = capacity;
    return true;
}

bool binner_grow(Binner *binner, size_t bytes, size_t entries)
{
    bool grown = grow_records(binner, bytes) && grow_entries(binner, entries);
    binner->out_of_memory |= !grown;
    return grown;
}

/* Narrows [*first, *last] to the tiles of a row that may reach inside an edge. A margin of a pixel covers the
 * samples, and the rounding of doubles. */
static void narrow_to_edge(const Edge *edge, int tile_row, int *first, int *last)
{
    int best_y = tile_row * TS_TILE_SIZE + (edge->b > 0 ? TS_TILE_SIZE : -1);
    double across = (double)edge->b * (best_y * SUBPIXELS - edge->y);
    if (edge->a == 0) {
        *last = across < 0 ? -1 : *last;
        return;
    }
    double crossing = (edge->x - across / edge->a) / SUBPIXELS;
    int x = crossing < GUARD_LOW ? GUARD_LOW : crossing > GUARD_HIGH ? GUARD_HIGH : (int)crossing;
    if (edge->a > 0)
        *first = max_int(*first, (x - 2) >> TILE_SHIFT);
    else
        *last = min_int(*last, (x + 2) >> TILE_SHIFT);
}

static void add_tile_run(Binner *binner, BinEntry entry, int tile_row, int first, int last)
{
    int shift = binner->grid.width_shift;
    int row_start = (tile_row - binner->grid.first_tile_row) * binner->grid.columns;
    while (first <= last) {
        int column = first >> shift, origin = column << shift;
        int end = min_int(last + 1, origin + (1 << shift));
        uint32_t tiles = (1u << (end - origin)) - (1u << (first - origin));
        binner->unsorted[binner->entry_count++] = (KeyedEntry)(row_start + column) << BIN_KEY_SHIFT | entry | tiles;
        binner->extra_visits += (size_t)(end - first - 1);
        first = end;
    }
}

void binner_add_spread(Binner *binner, const Primitive *primitive, int layer)
{
    int left = primitive->x0 >> TILE_SHIFT, right = (primitive->x1 - 1) >> TILE_SHIFT;
    int bottom = primitive->y0 >> TILE_SHIFT, top = (primitive->y1 - 1) >> TILE_SHIFT;
    size_t most = (size_t)(top - bottom + 1) * (size_t)(((right - left) >> binner->grid.width_shift) + 2);
    if (!grow_entries(binner, most + SPARE_ENTRIES)) {
        binner->out_of_memory = true;
        return;
    }
    bool worth_narrowing = !(primitive->flags & PRIMITIVE_STAMP) && right > left && top > bottom;
    int edge_count = worth_narrowing ? primitive_edge_count(primitive) : 0;
    const Edge *edges = primitive_shape(primitive);
    for (int row = bottom; row <= top; row++) {
        int first = left, last = right;
        for (int i = 0; i < edge_count; i++)
            narrow_to_edge(&edges[i], row, &first, &last);
        add_tile_run(binner, bin_entry(binner, primitive), layer * binner->grid.tile_rows + row, first, last);
    }
}

static uint32_t key_of(KeyedEntry keyed)
{
    return (uint32_t)(keyed >> BIN_KEY_SHIFT);
}

/* The table of starts covers the whole grid, unless it is quicker to find which part of it the entries touch. */
static void choose_bin_range(const Binner *binner, Bins *bins)
{
    uint32_t first = 0, last = (uint32_t)binner->grid.count - 1;
    if (binner->entry_count < last) {
        first = last;
        last = 0;
        for (size_t i = 0; i < binner->entry_count; i++) {
            uint32_t bin = key_of(binner->unsorted[i]);
            first = bin < first ? bin : first;
            last = bin > last ? bin : last;
        }
    }
    bins->first_bin = first;
    bins->bin_count = last - first + 1;
}

/* A counting sort. */
bool binner_close(Binner *binner, Bins *bins)
{
    const KeyedEntry *unsorted = binner->unsorted;
    size_t count = binner->entry_count;
    *bins = (Bins){.starts = bins->starts, .capacity = bins->capacity};
    if (count == 0 || binner->out_of_memory)
        return !binner->out_of_memory;
    choose_bin_range(binner, bins);
    size_t first = bins->first_bin, slots = (size_t)bins->bin_count + 2;
    if (bins->capacity < slots + count) {
        free(bins->starts);
        bins->capacity = round_up(slots + count, 1024);
        bins->starts = malloc(bins->capacity * sizeof *bins->starts);
    }
    if (!bins->starts) {
        *bins = (Bins){0};
        return false;
    }

    uint32_t *starts = bins->starts;
    BinEntry *entries = starts + slots;
    memset(starts, 0, slots * sizeof *starts);
    for (size_t i = 0; i < count; i++)
        starts[key_of(unsorted[i]) - first + 2]++;
    for (size_t bin = 2; bin < slots; bin++)
        starts[bin] += starts[bin - 1];
    for (size_t i = 0; i < count; i++)
        entries[starts[key_of(unsorted[i]) - first + 1]++] = (BinEntry)unsorted[i];

    bins->entries = entries;
    bins->tile_visits = count + binner->extra_visits;
    return true;
}

void binner_destroy(Binner *binner)
{
    free(binner->unsorted);
    *binner = (Binner){0};
}

void bins_destroy(Bins *bins)
{
    free(bins->starts);
    *bins = (Bins){0};
}
