/* Adding quads to the batch, a strip at a time: two rows of sixteen pixels, which is a vector of quads. */
#pragma once

#include "core/raster/tile.h"

enum { STRIP_WIDTH = 2 * LANES, LEFT_COLUMNS = 0x55555555 };

SIMD_INLINE uint32_t quad_bits(uint32_t lower, uint32_t upper, uint64_t x)
{
    return (lower >> x & 3) | (upper >> x & 3) << 2;
}

/* A batch is filled to the brim, so that its loops all have one length, which a CPU learns. What spills starts the
 * next. */
SIMD_INLINE void count_quads(Tile *tile, const Primitive *primitive, int added)
{
    Quads *quads = &tile->quads;
    quads->any_flags |= primitive->flags;
    quads->is_mixed |= primitive != quads->primitive[0];
    quads->count += added;
    int spilled = quads->count - BATCH_QUADS;
    if (spilled < 0)
        return;
    quads->count = BATCH_QUADS;
    shade_quads(tile);
    u32x8_store(quads->place, u32x8_load(&quads->place[BATCH_QUADS]));
    u32x8_store(quads->mask, u32x8_load(&quads->mask[BATCH_QUADS]));
    SIMD_UNROLL
    for (int i = 0; i < LANES; i++)
        quads->primitive[i] = primitive;
    quads->count = spilled;
    quads->any_flags = spilled ? primitive->flags : 0;
}

SIMD_INLINE void add_quad(Quads *quads, int index, const Primitive *primitive, uint32_t place, uint32_t mask)
{
    quads->primitive[index] = primitive;
    quads->place[index] = place;
    quads->mask[index] = mask;
}

/* `place` is that of the strip's first pixel. Every sample of a pixel is covered alike. */
SIMD_INLINE void gather_strip(Tile *tile, const Primitive *primitive, uint32_t place, uint32_t lower, uint32_t upper)
{
    i32x8 to_top = 30 - 2 * i32x8_lane_numbers();
    u32x8 masks =
        u32x8_shift_left(u32x8_splat(lower), to_top) >> 30 | u32x8_shift_left(u32x8_splat(upper), to_top) >> 30 << 2;
    uint8_t occupied = (uint8_t)i32x8_sign_bits(-(i32x8)masks);
    if (tile->samples > 1)
        masks *= EVERY_SAMPLE;

    Quads *quads = &tile->quads;
    int count = quads->count;
    i32x8 kept = i32x8_set_bits(occupied);
    f32x8_store(&quads->mask[count], f32x8_permute((const f32x8 *)&masks, kept));
    u32x8_store(&quads->place[count], (u32x8)(kept + kept) + place);
    SIMD_UNROLL
    for (int i = 0; i < LANES; i++)
        quads->primitive[count + i] = primitive;
    count_quads(tile, primitive, __builtin_popcount(occupied));
}
