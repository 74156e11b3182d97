/* Adds a primitive's covered quads to the batch, a strip at a time: two rows of sixteen pixels, a vector of quads. */
#include "core/shade/steps.h"
#include "simd/bits.h"
#include "simd/wide_sizes.h"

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
    memcpy(quads->pixel, &quads->pixel[BATCH_QUADS], sizeof(uint32_t[SPILLED_QUADS]));
    memcpy(quads->mask, &quads->mask[BATCH_QUADS], sizeof(uint32_t[SPILLED_QUADS]));
    for (int i = 0; i < BATCH_QUADS; i++)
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

#ifdef SIMD_WIDE

/* Here a vector takes a block of 8 x 8 pixels. Blocks start at the primitive's left, so most small ones have one. */
WIDE_INLINE void gather_blocks(Shading *shading, const Primitive *primitive, const Coverage *coverage, int masks_kept,
                               uint32_t copies)
{
    const u32x16 quad_x = {0, 2, 4, 6, 0, 2, 4, 6, 0, 2, 4, 6, 0, 2, 4, 6};
    const u32x16 quad_y = {0, 0, 0, 0, 2, 2, 2, 2, 4, 4, 4, 4, 6, 6, 6, 6};
    const uint32_t left = (uint32_t)max_int(primitive->x0 - shading->buffers->x, 0) & ~1u;
    Quads *quads = &shading->quads;
    size_t count = (size_t)quads->count;
    SIMD_UNROLL
    for (size_t q = 0; q < BATCH_QUADS; q += LANES) /* it takes all that are left, with aligned stores */
        i64x8_store_lanes(&quads->primitive[q], (uint8_t)(UINT64_MAX << count >> q), (i64x8){0} + (intptr_t)primitive);
    for (size_t y = (size_t)coverage->first_row, end = y + (size_t)coverage->row_count; y < end; y += SPAN_ROWS) {
        u32x16 rows[TS_MAX_SAMPLES], any = {0};
        SIMD_UNROLL
        for (int s = 0; s < masks_kept; s++) {
            const uint32_t *from = &coverage->sample[s].row[y];
            any |= rows[s] = u32x16_join(u32x8_load(from), u32x8_load(from + LANES)) >> left;
        }
        uint64_t spans = u8x64_nonzero_bits((u8x64)any);
        spans |= spans >> 16;
        spans |= spans >> 8;
        FOR_EACH_BIT (span, (spans | spans >> 4) & 0x0000000F0000000F) {
            const u32x16 x = quad_x + (uint32_t)(span % ROW_SPANS * LANES), row = quad_y + (uint32_t)(span / ROW_SPANS);
            u32x16 masks = {0};
            SIMD_UNROLL
            for (int s = 0; s < masks_kept; s++) {
                u32x16 lower = u32x16_shift_right(u32x16_permute(rows[s], row), x);
                u32x16 upper = u32x16_shift_right(u32x16_permute(rows[s], row + 1), x);
                masks |= ((lower & 3) | (upper & 3) << 2) << 8 * s;
            }
            LaneBits occupied = u32x16_nonzero_bits(masks);
            u32x16 pixels = quad_y * TS_TILE_SIZE + quad_x + (uint32_t)(y * TS_TILE_SIZE + span * LANES + left);
            u32x16_store(&quads->mask[count], u32x16_compress(occupied, masks * copies));
            u32x16_store(&quads->pixel[count], u32x16_compress(occupied, pixels));
            count += (size_t)__builtin_popcount(occupied);
            if (count >= BATCH_QUADS)
                count = (size_t)shade_full_batch(shading, primitive, (int)count);
        }
    }
    quads->count = (int)count;
}

WIDE_FUNCTION static void gather_widely(Shading *shading, const Primitive *primitive, const Coverage *coverage)
{
    if (coverage->samples > 1)
        gather_blocks(shading, primitive, coverage, TS_MAX_SAMPLES, 1);
    else if (shading->buffers->samples > 1)
        gather_blocks(shading, primitive, coverage, 1, EVERY_SAMPLE);
    else
        gather_blocks(shading, primitive, coverage, 1, 1);
}

#endif

/* A quad must see what an earlier one at its place has left, so the two cannot share a vector. Whether they would is a
 * toss-up, so this has no branch on it. */
SIMD_INLINE void keep_apart(Quads *quads, const Coverage *coverage, const uint32_t *any)
{
    size_t last = (size_t)quads->count - 1;
    uint32_t pixel = quads->pixel[last], mask = quads->mask[last], y = pixel / TS_TILE_SIZE;
    uint32_t meets = (uint32_t)quads->count & (y - (uint32_t)coverage->first_row < (uint32_t)coverage->row_count) &
                     (((any[y] | any[y + 1]) >> pixel % TS_TILE_SIZE & 3) != 0);
    quads->primitive[last + 1] = quads->primitive[last];
    quads->pixel[last + 1] = pixel;
    quads->mask[last + 1] = mask;
    quads->mask[last] = mask & (meets - 1);
    quads->count += (int)meets;
}

void gather_quads(Shading *shading, const Primitive *primitive, const Coverage *coverage)
{
    Quads *quads = &shading->quads;
    uint32_t merged[TS_TILE_SIZE + SPAN_ROWS];
    const uint32_t *any = coverage->samples > 1 ? merge_samples(coverage, merged) : coverage->sample[0].row;
    if (quads->count > 0) {
        keep_apart(quads, coverage, any);
        quads->primitive_count++;
        quads->any_flags |= primitive->flags;
    } else {
        quads->primitive_count = 1;
        quads->any_flags = primitive->flags;
    }
#ifdef SIMD_WIDE
    if (shading->pipeline->is_wide) {
        gather_widely(shading, primitive, coverage);
        return;
    }
#endif
    if (coverage->samples > 1)
        gather(shading, primitive, coverage, any, TS_MAX_SAMPLES, 1);
    else if (shading->buffers->samples > 1)
        gather(shading, primitive, coverage, any, 1, EVERY_SAMPLE);
    else
        gather(shading, primitive, coverage, any, 1, 1);
}

void shade_listed_quads(Shading *shading, const Primitive *const *primitives, uint32_t *owned, size_t count)
{
    Quads *quads = &shading->quads;
    u32x8_store(&owned[count], u32x8_splat(0));
    for (const uint32_t *next = owned; next < owned + count; next += BATCH_QUADS) {
        quads->count = quads->primitive_count = min_int((int)(owned + count - next), BATCH_QUADS);
        quads->any_flags = 0;
        FOR_EACH_VECTOR (q, quads->count) {
            u32x8_store(&quads->pixel[q], u32x8_load(&next[q]) & PIXEL_BITS);
            u32x8_store(&quads->mask[q], u32x8_load(&next[q]) >> OWNED_SAMPLES_SHIFT);
            SIMD_UNROLL
            for (int i = q; i < q + LANES; i++)
                quads->primitive[i] = primitives[next[i] >> OWNED_NUMBER_SHIFT & NUMBER_BITS];
        }
        shade_quads(shading);
    }
}
