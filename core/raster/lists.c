/* Draws a bin: deals its primitives out to a list for each of its tiles, and draws those in turn. */
#include "core/raster/tile.h"

enum { CHUNKS_AT_ONCE = 64 };

/* The lists of a bin's tiles, while its entries are dealt out to them. */
typedef struct {
    int x, y;
    const Primitive **end[MAX_BIN_TILES];
    uint32_t room; /* that each of them has at least */
} Lists;

static void empty_lists(Tile *tile, Lists *lists)
{
    for (int i = 0; i < MAX_BIN_TILES; i++)
        lists->end[i] = tile->lists[i];
    lists->room = LIST_SIZE;
}

/* Each list is followed by the start of the next, so that prefetching runs on from one tile into the other. */
static void draw_lists(Tile *tile, Lists *lists)
{
    const Primitive *const *following = tile->lists[0];
    for (int i = MAX_BIN_TILES - 1; i >= 0; i--)
        following = lists->end[i] > tile->lists[i] ? tile->lists[i] : following;
    for (int i = MAX_BIN_TILES - 1; i >= 0; i--) {
        if (lists->end[i] == tile->lists[i])
            continue;
        memmove(lists->end[i], following, sizeof(const Primitive *[PREFETCH_AHEAD]));
        following = tile->lists[i];
    }
    for (int i = 0; i < MAX_BIN_TILES; i++)
        if (lists->end[i] > tile->lists[i])
            draw_tile(tile, lists->x + i * TS_TILE_SIZE, lists->y, tile->lists[i],
                      (int)(lists->end[i] - tile->lists[i]));
    empty_lists(tile, lists);
}

typedef struct {
    const BinEntry *first;
    uint32_t count;
} Entries;

/* Nearly every read here misses the cache. Done apart from dealing, many are under way at once. */
static int find_entries(const Bins *const *chunks, int chunk_count, int bin, Entries *found)
{
    int count = 0;
    for (int i = 0; i < chunk_count; i++) {
        const Bins *bins = chunks[i];
        uint32_t place = (uint32_t)bin - bins->first_bin;
        if (place >= bins->bin_count)
            continue;
        found[count] = (Entries){bins->entries + bins->starts[place], bins->starts[place + 1] - bins->starts[place]};
        __builtin_prefetch(found[count].first);
        count += found[count].count > 0 ? 1 : 0;
    }
    return count;
}

static void deal(Tile *tile, Lists *lists, const Blocks *blocks, Entries entries)
{
    while (entries.count > 0) {
        uint32_t count = entries.count < lists->room ? entries.count : lists->room;
        for (const BinEntry *end = entries.first + count; entries.first < end; entries.first++) {
            const Primitive *primitive = bin_entry_primitive(blocks, *entries.first);
            unsigned tiles = (uint8_t)*entries.first;
            do
                *lists->end[__builtin_ctz(tiles)]++ = primitive;
            while (tiles &= tiles - 1);
        }
        entries.count -= count;
        lists->room -= count;
        if (lists->room == 0)
            draw_lists(tile, lists);
    }
}

static void draw_bin(Tile *tile, void *stage_scratch, const TilePass *pass, int bin, Counts *counts)
{
    const Target *target = pass->target;
    tile->target = target;
    tile->counts = pass->counts ? counts : NULL;
    tile->samples = target->samples;
    tile->maps_heat = pass->maps_heat;
    tile->depth_scale = target_depth_scale(target);
    tile->depth_is_float = !target->depth || target_depth_is_float(target);
    tile->batch.scratch = stage_scratch;

    int width = TS_TILE_SIZE << pass->grid.width_shift;
    int x = bin % pass->grid.columns * width, stored_y = bin / pass->grid.columns * TS_TILE_SIZE;
    Lists lists = {.x = x, .y = target->first_row + stored_y};
    empty_lists(tile, &lists);
    for (int chunk = 0; chunk < pass->chunk_count; chunk += CHUNKS_AT_ONCE) {
        Entries found[CHUNKS_AT_ONCE];
        int count = find_entries(pass->chunks + chunk, min_int(pass->chunk_count - chunk, CHUNKS_AT_ONCE), bin, found);
        for (int i = 0; i < count; i++)
            deal(tile, &lists, pass->blocks, found[i]);
    }
    draw_lists(tile, &lists);
    stream_fence();

    FOR_EACH_BIT (buffer, pass->completes)
        store_clears(target_buffer(target, (int)buffer), x, min_int(x + width, target->width), stored_y);
}

static size_t scratch_bytes(void)
{
    return sizeof(Tile);
}

const TileKernels KERNEL(tile_kernels) = {scratch_bytes, draw_bin, settle_row, resolve_row};
