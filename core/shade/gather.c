/* Adds a primitive's covered quads to the batch, a strip at a time: two rows of sixteen pixels, a vector of quads. */
#include "core/shade/steps.h"
#include "simd/bits.h"

enum { EVERY_SAMPLE = 0x01010101 }; /* times the mask of one, in a quad */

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
static int shade_full_batch(Shading *shading, const Primitive *primitive, int count)
{
    Quads *quads = &shading->quads;
    quads->count = BATCH_QUADS;
    shade_quads(shading);
    u32x8_store(quads->pixel, u32x8_load(&quads->pixel[BATCH_QUADS]));
    u32x8_store(quads->mask, u32x8_load(&quads->mask[BATCH_QUADS]));
    SIMD_UNROLL
    for (int i = 0; i < LANES; i++)
        quads->primitive[i] = primitive;
    quads->any_flags = primitive->flags;
    return count - BATCH_QUADS;
}

/* `masks_kept` is how many samples have a mask of their own, and `copies` turns one mask into those of all. */
SIMD_INLINE void gather(Shading *shading, const Primitive *primitive, const Coverage *coverage, const uint32_t *any,
                        int masks_kept, uint32_t copies)
{
    Quads *quads = &shading->quads;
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
            u32x8_store(&quads->pixel[count], (u32x8)(kept + kept) + (uint32_t)span * LANES);
            SIMD_UNROLL
            for (size_t i = 0; i < LANES; i++)
                quads->primitive[count + i] = primitive;
            count += (size_t)__builtin_popcount(occupied);
            if (count >= BATCH_QUADS)
                count = (size_t)shade_full_batch(shading, primitive, (int)count);
        }
    }
    quads->count = (int)count;
}

static bool covers_quad(const Coverage *coverage, const uint32_t *any, uint32_t pixel)
{
    uint32_t y = pixel / TS_TILE_SIZE;
    return y - (uint32_t)coverage->first_row < (uint32_t)coverage->row_count &&
           (any[y] | any[y + 1]) >> pixel % TS_TILE_SIZE & 3;
}

void gather_quads(Shading *shading, const Primitive *primitive, const Coverage *coverage)
{
    Quads *quads = &shading->quads;
    uint32_t merged[TS_TILE_SIZE + SPAN_ROWS];
    const uint32_t *any = coverage->samples > 1 ? merge_samples(coverage, merged) : coverage->sample[0].row;
    /* A quad must see what an earlier one at its place has left, so the two cannot share a vector. */
    if (quads->count % 2 && covers_quad(coverage, any, quads->pixel[quads->count - 1]))
        add_empty_quad(quads);
    quads->primitive_count = quads->count > 0 ? quads->primitive_count + 1 : 1;
    quads->any_flags = (quads->count > 0 ? quads->any_flags : 0) | primitive->flags;
    if (coverage->samples > 1)
        gather(shading, primitive, coverage, any, TS_MAX_SAMPLES, 1);
    else if (shading->buffers->samples > 1)
        gather(shading, primitive, coverage, any, 1, EVERY_SAMPLE);
    else
        gather(shading, primitive, coverage, any, 1, 1);
}
