/* The general path after the fragment stage: late tests, then blending into each buffer. For kernel files only. */
#pragma once

#include "core/raster/tile.h"

/* One vector of the batch on its way into the tile. Two quads at one place go in turn, each beside SPARE_QUAD, because
 * the second must see what the first left. */
typedef struct {
    size_t lane;
    uint32_t place[2];
    uint32_t masks; /* for each sample, a byte with a bit for each lane */
} Pair;

/* Takes the pair that starts at quad *next, and moves on. */
SIMD_INLINE Pair take_pair(const Quads *quads, size_t *next)
{
    size_t q = (*next)++;
    if (q % 2)
        return (Pair){(q - 1) * 4, {SPARE_QUAD, quads->place[q]}, quads->mask[q] << 4};
    if (quads->place[q] == quads->place[q + 1])
        return (Pair){q * 4, {quads->place[q], SPARE_QUAD}, quads->mask[q]};
    ++*next;
    return (Pair){q * 4, {quads->place[q], quads->place[q + 1]}, quads->mask[q] | quads->mask[q + 1] << 4};
}

SIMD_INLINE i32x8 pair_mask(Pair pair, int sample)
{
    return i32x8_from_bits(pair.masks >> 8 * sample);
}

#define test_late KERNEL(test_late)
#define write_bytes KERNEL(write_bytes)
#define write_floats KERNEL(write_floats)

/* Narrows the masks by discard, alpha to coverage, and the alpha, stencil and depth tests. */
void test_late(Tile *tile, const Row *alpha);
void write_bytes(Tile *tile, int buffer, const Row color[4]);
void write_floats(Tile *tile, int buffer, const Row color[4]);

static inline int color_samples(const Tile *tile, int buffer)
{
    return tile->one_sample >> buffer & 1 ? 1 : tile->samples;
}

SIMD_INLINE u32x8 apply_logic(unsigned table, u32x8 source, u32x8 dest)
{
    return (source & dest & -(table & 1)) | (source & ~dest & -(table >> 1 & 1)) |
           (~source & dest & -(table >> 2 & 1)) | (~source & ~dest & -(table >> 3 & 1));
}

/* What RGBA8 becomes when there is no blending: the logic operation, if any, under the colour mask. */
SIMD_INLINE u32x8 combine_bits(const Pipeline *pipeline, u32x8 source, u32x8 dest)
{
    u32x8 result = pipeline->output.applies_logic ? apply_logic(pipeline->output.logic_table, source, dest) : source;
    return dest ^ ((dest ^ result) & pipeline->color_mask8);
}
