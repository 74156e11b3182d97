#include "core/schedule/drawing.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* Each round loads and stores the tiles again, which costs more than keeping the bins out of the cache. */
    BIN_BUDGET = 32 << 20,
    BIN_BUDGET_PER_THREAD = 1 << 20,
    LARGEST_BIN_BUDGET = 128 << 20,
    KEPT_TABLE_BYTES = 8 << 20,
    COST_CLASSES = 8,
};

void bin_set_init(BinSet *set, int threads)
{
    resource_init(&set->resource, NULL);
    set->budget = (size_t)min_int(BIN_BUDGET + threads * BIN_BUDGET_PER_THREAD, LARGEST_BIN_BUDGET);
}

void bin_set_recycle(BinSet *set)
{
    size_t kept = 0;
    for (int i = 0; i < MAX_ROUND_CHUNKS && (i < set->bins_used || set->bins[i].starts); i++) {
        kept += set->bins[i].capacity * sizeof(uint32_t);
        if (kept > KEPT_TABLE_BYTES)
            bins_destroy(&set->bins[i]);
    }
    blocks_reset(&set->blocks, set->budget * 5 / 4);
    set->bins_used = 0;
    set->table_bytes = 0;
}

void bin_set_destroy(BinSet *set)
{
    for (int i = 0; i < MAX_ROUND_CHUNKS; i++)
        free(set->bins[i].starts);
    blocks_reset(&set->blocks, 0);
    free(set->bin_order);
}

typedef struct {
    size_t first, count;
} BinRange;

/* A few small draws on a large target then cost no more than on a small one. */
static BinRange touched_bins(const TilePass *tiles)
{
    size_t first = tiles->completes ? 0 : SIZE_MAX, end = tiles->completes ? (size_t)tiles->grid.count : 0;
    for (int i = 0; i < tiles->chunk_count; i++) {
        const Bins *bins = tiles->chunks[i];
        first = bins->first_bin < first ? bins->first_bin : first;
        end = bins->first_bin + bins->bin_count > end ? bins->first_bin + bins->bin_count : end;
    }
    return first < end ? (BinRange){first, end - first} : (BinRange){0};
}

/* Returns the sum. */
static size_t count_entries(const TilePass *tiles, BinRange range, uint32_t *counts)
{
    size_t total = 0;
    memset(counts, 0, range.count * sizeof *counts);
    for (int i = 0; i < tiles->chunk_count; i++) {
        const Bins *bins = tiles->chunks[i];
        const uint32_t *restrict starts = bins->starts;
        uint32_t *restrict own = counts + (bins->first_bin - range.first);
        for (size_t bin = 0, count = bins->bin_count; bin < count; bin++)
            own[bin] += starts[bin + 1] - starts[bin];
        total += starts[bins->bin_count] - starts[0];
    }
    return total;
}

/* The last class has the bins up to the mean, and each one before it those that cost twice as much. */
static uint32_t cost_class(uint32_t entries, size_t mean)
{
    uint32_t rank = COST_CLASSES - 1;
    for (size_t limit = mean + 1; rank > 0 && entries > limit; limit *= 2)
        rank--;
    return rank;
}

/* A costly bin that started last would keep every other thread waiting. The sort is coarse and stable, so that most
 * bins stay in the order of their memory. */
int bin_set_order(BinSet *set, const TilePass *tiles)
{
    BinRange range = touched_bins(tiles);
    if (range.count == 0)
        return 0;
    if (set->bin_order_capacity < range.count) {
        free(set->bin_order);
        set->bin_order = malloc(2 * (size_t)tiles->grid.count * sizeof *set->bin_order);
        set->bin_order_capacity = set->bin_order ? (size_t)tiles->grid.count : 0;
    }
    if (!set->bin_order)
        return -1;

    uint32_t *costs = set->bin_order + range.count, places[COST_CLASSES + 2] = {0};
    size_t mean = count_entries(tiles, range, costs) / range.count;
    for (size_t i = 0; i < range.count; i++) {
        costs[i] = costs[i] || tiles->completes ? cost_class(costs[i], mean) : COST_CLASSES;
        places[costs[i] + 1]++;
    }
    for (int i = 1; i <= COST_CLASSES; i++)
        places[i] += places[i - 1];
    int drawn = (int)places[COST_CLASSES];
    for (size_t i = 0; i < range.count; i++)
        set->bin_order[places[costs[i]]++] = (uint32_t)(range.first + i);
    return drawn;
}
