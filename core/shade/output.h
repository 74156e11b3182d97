/* The general path after the fragment stage: late tests, then blending into each buffer. For kernel files only. */
#pragma once

#include "core/raster/tile.h"

/* One vector of the batch on its way into the tile. Two quads at one place go in turn, each beside SPARE_QUAD, because
 * the second must see what the first left. */
typedef struct {
    int lane;
    uint16_t place[2];
    uint8_t mask[TS_MAX_SAMPLES]; /* a bit for each lane */
} Pair;

typedef struct {
    int count;
    Pair pair[BATCH_QUADS];
} Pairs;

#define test_late KERNEL(test_late)
#define write_bytes KERNEL(write_bytes)
#define write_floats KERNEL(write_floats)

/* Narrows the masks by discard, alpha to coverage, and the alpha, stencil and depth tests. */
void test_late(Tile *tile, Pairs *pairs, const Row *alpha);
void write_bytes(Tile *tile, const Pairs *pairs, int buffer, const Row color[4]);
void write_floats(Tile *tile, const Pairs *pairs, int buffer, const Row color[4]);

static inline int color_samples(const Tile *tile, int buffer)
{
    return tile->one_sample >> buffer & 1 ? 1 : tile->samples;
}

SIMD_INLINE u32x8 apply_logic(unsigned table, u32x8 source, u32x8 dest)
{
    return (source & dest & -(table & 1)) | (source & ~dest & -(table >> 1 & 1)) |
           (~source & dest & -(table >> 2 & 1)) | (~source & ~dest & -(table >> 3 & 1));
}
