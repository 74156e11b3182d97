/* Adding quads to the batch, a strip at a time: two rows of sixteen pixels, which is a vector of quads. */
#pragma once

#include "core/raster/tile.h"

enum { STRIP_WIDTH = 2 * LANES, LEFT_COLUMNS = 0x55555555 };

SIMD_INLINE uint32_t quad_bits(uint32_t lower, uint32_t upper, uint64_t x)
{
    return (lower >> x & 3) | (upper >> x & 3) << 2;
}

SIMD_INLINE void make_room(Tile *tile, const Primitive *primitive, int count)
{
    if (tile->quads.count + count > BATCH_QUADS)
        shade_quads(tile);
    tile->quads.any_flags |= primitive->flags;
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
    uint32_t any = lower | upper, columns = (any | any >> 1) & LEFT_COLUMNS;
    uint32_t spread = tile->samples > 1 ? EVERY_SAMPLE : 1;
    if (!columns)
        return;
    make_room(tile, primitive, __builtin_popcount(columns));
    Quads *quads = &tile->quads;
    int count = quads->count;
    if (columns == (uint16_t)LEFT_COLUMNS) {
        i32x8 x = 2 * i32x8_lane_numbers();
        u32x8 masks = u32x8_shift_left(u32x8_splat(lower), 30 - x) >> 30 |
                      u32x8_shift_left(u32x8_splat(upper), 30 - x) >> 30 << 2;
        u32x8_store(&quads->mask[count], masks * spread);
        u32x8_store(&quads->place[count], (u32x8)x + place);
        SIMD_UNROLL
        for (int i = 0; i < LANES; i++)
            quads->primitive[count + i] = primitive;
        count += LANES;
    } else {
        FOR_EACH_BIT (x, columns)
            add_quad(quads, count++, primitive, place + (uint32_t)x, quad_bits(lower, upper, x) * spread);
    }
    quads->count = count;
}
