/* Draws a bin: deals its primitives out to a list for each of its tiles, and draws those in turn. */
#include "core/tile/tile.h"

enum { CHUNKS_AT_ONCE = 64, LIST_SIZE = 32768 };

struct Tile {
    TileDrawing work;
    bool maps_heat;
    const Primitive *lists[MAX_BIN_TILES][LIST_SIZE + 8 * 9]; /* the odd length spreads them over the cache */
};

/* The lists of a bin's tiles, while its entries are dealt out to them. */
typedef struct {
    TileAddress first;
    const Primitive **end[MAX_BIN_TILES];
    uint32_t room; /* that each of them has at least */
} Lists;

static void empty_lists(Tile *tile, Lists *lists)
{
    for (int i = 0; i < MAX_BIN_TILES; i++)
        lists->end[i] = tile->lists[i];
    lists->room = LIST_SIZE;
}

/* The routes run unchanged, so coverage is worked out once more for counting. That is left out of the tiles' time. */
static void count_fragments(const TileBuffers *buffers, PrimitiveList list, int count, Counts *counts)
{
    uint64_t start = monotonic_ns();
    counts->of[COUNT_TILE_VISITS] += (uint64_t)count;
    for (int i = 0; i < count; i++) {
        if (list[i]->style->clear || list[i]->flags & PRIMITIVE_SPECKS)
            continue;
        Coverage coverage;
        cover_unstippled(buffers, list[i], &coverage);
        uint64_t covered = count_covered(&coverage);
        counts->of[COUNT_COVERED] += covered;
        counts->of[COUNT_STIPPLED_OUT] += covered - (cover(buffers, list[i], &coverage) ? count_covered(&coverage) : 0);
    }
    counts->of[COUNT_TILES_NS] -= monotonic_ns() - start;
}

static void draw_list(Tile *tile, TileAddress address, PrimitiveList list, int count)
{
    TileDrawing *work = &tile->work;
    uint64_t start = tile->maps_heat ? monotonic_ns() : 0;
    draw_tile(work, address, list, count);
    if (tile->maps_heat)
        heat_map_add(work->buffers.x >> TILE_SHIFT, work->buffers.y >> TILE_SHIFT, monotonic_ns() - start);
    if (work->counts)
        count_fragments(&work->buffers, list, count, work->counts);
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
    TileAddress address = lists->first;
    for (int i = 0; i < MAX_BIN_TILES; i++, address.x += TS_TILE_SIZE) {
        tile->work.storage.has_neighbour = i + 1 < MAX_BIN_TILES && lists->end[i + 1] > tile->lists[i + 1];
        if (lists->end[i] > tile->lists[i])
            draw_list(tile, address, tile->lists[i], (int)(lists->end[i] - tile->lists[i]));
    }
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

static void begin_pass(TileDrawing *work, void *stage_scratch, const Target *target, Counts *counts)
{
    work->storage.target = target;
    work->storage.invalidated = 0;
    work->counts = work->shading.counts = counts;
    work->buffers.samples = target->samples;
    work->buffers.depth_scale = target_depth_scale(target);
    work->buffers.depth_is_float = !target->depth || target_depth_is_float(target);
    work->shading.buffers = &work->buffers;
    work->shading.batch.scratch = stage_scratch;
}

static void draw_bin(Tile *tile, void *stage_scratch, const TilePass *pass, int bin, Counts *counts)
{
    const Target *target = pass->target;
    begin_pass(&tile->work, stage_scratch, target, pass->counts ? counts : NULL);
    tile->maps_heat = pass->maps_heat;

    int width = TS_TILE_SIZE << pass->grid.width_shift, row = bin / pass->grid.columns,
        rows = tiles_for(target->height);
    Lists lists = {.first = {bin % pass->grid.columns * width, row % rows * TS_TILE_SIZE, row / rows}};
    empty_lists(tile, &lists);
    for (int chunk = 0; chunk < pass->chunk_count; chunk += CHUNKS_AT_ONCE) {
        Entries found[CHUNKS_AT_ONCE];
        int count = find_entries(pass->chunks + chunk, min_int(pass->chunk_count - chunk, CHUNKS_AT_ONCE), bin, found);
        for (int i = 0; i < count; i++)
            deal(tile, &lists, pass->blocks, found[i]);
    }
    /* Lists that filled up were drawn on the way, and those tiles had to be stored whole. */
    tile->work.storage.invalidated = pass->invalidated;
    draw_lists(tile, &lists);
    stream_fence();

    FOR_EACH_BIT (buffer, pass->completes)
        store_clears(target_buffer(target, (int)buffer), lists.first, min_int(lists.first.x + width, target->width));
}

static size_t scratch_bytes(void)
{
    return sizeof(Tile);
}

static void resolve(Tile *tile, const Image *from, Image *to, Rect rect, int tile_row)
{
    resolve_row(&tile->work.buffers, from, to, rect, tile_row);
}

const TileKernels KERNEL(tile_kernels) = {scratch_bytes, draw_bin, settle_row, resolve};
