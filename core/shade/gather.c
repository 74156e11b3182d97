/* Adds a primitive's covered quads to the batch, a strip at a time: two rows of sixteen pixels, a vector of quads. */
#include "core/raster/tile.h"
#include "simd/bits.h"

/* From a bit for each span to a bit for the first span of each strip that has any pixel. */
SIMD_INLINE uint64_t occupied_strips(uint64_t spans)
{
    spans |= spans >> 4;
    return (spans | spans >> 1) & 0x0505050505050505;
}

/* For each quad of the strip that starts at that byte of the rows, a bit for each pixel. */
SIMD_INLINE u32x8 quad_masks(const uint32_t *rows, size_t byte)
{
    const uint8_t *lower = (const uint8_t *)rows + byte;
    i32x8 to_top = 30 - 2 * i32x8_lane_numbers();
    uint32_t words[2];
    memcpy(&words[0], lower, sizeof words[0]);
    memcpy(&words[1], lower + sizeof *rows, sizeof words[1]);
    return u32x8_shift_left(u32x8_splat(words[0]), to_top) >> 30 |
           u32x8_shift_left(u32x8_splat(words[1]), to_top) >> 30 << 2;
}

/* A batch is filled to the brim, so that its loops all have one length, which a CPU learns. What spills starts the
 * next. */
static int shade_full_batch(Tile *tile, const Primitive *primitive, int count)
{
    Quads *quads = &tile->quads;
    quads->count = BATCH_QUADS;
    shade_quads(tile);
    u32x8_store(quads->place, u32x8_load(&quads->place[BATCH_QUADS]));
    u32x8_store(quads->mask, u32x8_load(&quads->mask[BATCH_QUADS]));
    SIMD_UNROLL
    for (int i = 0; i < LANES; i++)
        quads->primitive[i] = primitive;
    quads->any_flags = primitive->flags;
    return count - BATCH_QUADS;
}

/* `masks_kept` is how many samples have a mask of their own, and `copies` turns one mask into those of all. */
SIMD_INLINE void gather(Tile *tile, const Primitive *primitive, const Coverage *coverage, const uint32_t *any,
                        int masks_kept, uint32_t copies)
{
    Quads *quads = &tile->quads;
    size_t count = (size_t)quads->count;
    for (size_t y = (size_t)coverage->first_row, end = y + (size_t)coverage->row_count; y < end; y += SPAN_ROWS) {
        FOR_EACH_BIT (strip, occupied_strips(occupied_spans(any + y))) {
            size_t span = y * ROW_SPANS + strip;
            u32x8 masks = quad_masks(coverage->sample[0].row, span);
            SIMD_UNROLL
            for (int s = 1; s < masks_kept; s++)
                masks |= quad_masks(coverage->sample[s].row, span) << 8 * s;
            uint8_t occupied = (uint8_t)i32x8_sign_bits(-(i32x8)masks);
            masks *= copies;
            i32x8 kept = i32x8_set_bits(occupied);
            f32x8_store(&quads->mask[count], f32x8_permute((const f32x8 *)&masks, kept));
            u32x8_store(&quads->place[count], (u32x8)(kept + kept) + (uint32_t)span * LANES);
            SIMD_UNROLL
            for (size_t i = 0; i < LANES; i++)
                quads->primitive[count + i] = primitive;
            count += (size_t)__builtin_popcount(occupied);
            if (count >= BATCH_QUADS)
                count = (size_t)shade_full_batch(tile, primitive, (int)count);
        }
    }
    quads->count = (int)count;
}

void gather_quads(Tile *tile, const Primitive *primitive, const Coverage *coverage)
{
    Quads *quads = &tile->quads;
    quads->is_mixed = quads->count > 0;
    quads->any_flags = (quads->is_mixed ? quads->any_flags : 0) | primitive->flags;
    uint32_t merged[TS_TILE_SIZE + SPAN_ROWS];
    if (coverage->samples > 1)
        gather(tile, primitive, coverage, merge_samples(coverage, merged), TS_MAX_SAMPLES, 1);
    else if (tile->samples > 1)
        gather(tile, primitive, coverage, coverage->sample[0].row, 1, EVERY_SAMPLE);
    else
        gather(tile, primitive, coverage, coverage->sample[0].row, 1, 1);
}
