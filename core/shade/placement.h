/* Where the vectors of a batch lie in the tile, and which of their samples are still alive. For kernel files. */
#pragma once

#include "core/raster/coverage.h"
#include "simd/bits.h"

/* Where a vector of eight lanes lies in a tile. A loop over vectors takes this as a constant, and is compiled for each.
 */
typedef enum { LAYOUT_QUADS, LAYOUT_SPANS } Layout;

typedef struct {
    Layout layout;
    size_t count;
    const uint32_t *quad;          /* two for each vector: the bottom left pixels */
    const uint8_t *span;           /* or one: the span's number */
    bool quads_meet;               /* false if each four quads are known to lie apart, and to be worth taking at once */
    uint8_t *mask[TS_MAX_SAMPLES]; /* a byte for each vector, with a bit for each lane; and room for a whole batch */
} Placement;

/* The list ends with spans outside the tile, for idle lanes to write to. */
typedef struct {
    size_t count;
    uint8_t number[TILE_SPANS + LANES];
    uint8_t mask[TS_MAX_SAMPLES][TILE_SPANS + LANES];
} SpanList;

/* Of eight bytes, those that have their bit set. It writes eight. */
SIMD_INLINE void copy_chosen_bytes(uint8_t *to, const uint8_t *from, uint8_t bits)
{
    uint64_t bytes;
    memcpy(&bytes, from, sizeof bytes);
    bytes =
        ((RowPairs)u8x32_shuffle((u8x32)((RowPairs){0} + bytes), (u8x32)((RowPairs){0} + set_bits_of_byte[bits])))[0];
    memcpy(to, &bytes, sizeof bytes);
}

/* Those that have a bit in `any`, with the masks of so many samples. */
SIMD_INLINE size_t list_spans(SpanList *spans, const Coverage *coverage, const uint32_t *any, int samples)
{
    size_t count = 0;
    for (int y = coverage->first_row, end = y + coverage->row_count; y < end; y += SPAN_ROWS) {
        int first = y * ROW_SPANS;
        for (uint64_t left = occupied_spans(any + y); left; left >>= 8, first += 8) {
            SIMD_UNROLL
            for (int s = 0; s < samples; s++)
                copy_chosen_bytes(&spans->mask[s][count], (const uint8_t *)coverage->sample[s].row + first,
                                  (uint8_t)left);
            count =
                (size_t)(list_set_bits_as_bytes(&spans->number[count], (uint8_t)left, (uint8_t)first) - spans->number);
        }
    }
    memset(&spans->number[count], SPARE_PIXEL / LANES, LANES);
    return count;
}

/* All the spans of a tile that has one mask are listed by counting, and have its rows as their masks. */
SIMD_INLINE bool list_all_spans(SpanList *spans, const Coverage *coverage)
{
    const uint32_t *rows = coverage->sample[0].row;
    if (coverage->first_row > 0 || coverage->row_count < TS_TILE_SIZE ||
        ~(occupied_spans(rows) & occupied_spans(rows + SPAN_ROWS)))
        return false;
    const u32x8 counting = (u32x8)i32x8_lane_numbers() * 0x04040404 + 0x03020100;
    SIMD_UNROLL
    for (uint32_t first = 0; first < TILE_SPANS; first += sizeof counting) {
        u32x8_store(&spans->number[first], counting + first * 0x01010101);
        u32x8_store(&spans->mask[0][first], u32x8_load(rows + first / ROW_SPANS));
    }
    return true;
}

/* Every span that has a sample covered. It may be more than a batch holds. */
static inline void place_spans(Placement *placement, SpanList *spans, const Coverage *coverage)
{
    uint32_t merged[TS_TILE_SIZE + SPAN_ROWS];
    const bool has_samples = coverage->samples > 1;
    if (has_samples)
        spans->count = list_spans(spans, coverage, merge_samples(coverage, merged), TS_MAX_SAMPLES);
    else if (list_all_spans(spans, coverage))
        spans->count = TILE_SPANS;
    else
        spans->count = list_spans(spans, coverage, coverage->sample[0].row, 1);
    *placement = (Placement){.layout = LAYOUT_SPANS, .count = spans->count, .span = spans->number};
    SIMD_UNROLL
    for (int s = 0; s < TS_MAX_SAMPLES; s++)
        placement->mask[s] = spans->mask[has_samples ? s : 0];
}

SIMD_INLINE void pass_spans(Placement *placement, size_t count)
{
    placement->span += count;
    SIMD_UNROLL
    for (int s = 0; s < TS_MAX_SAMPLES; s++)
        placement->mask[s] += count;
}

/* A bit for each lane of which any sample is alive. */
SIMD_INLINE unsigned alive_lanes(const Placement *placement, size_t vector, int samples)
{
    unsigned lanes = 0;
    for (int s = 0; s < samples; s++)
        lanes |= placement->mask[s][vector];
    return lanes;
}

/* The first pixels of a vector's two quads, or of its span. Read before any store, so that they are read once. */
typedef struct {
    size_t first, second;
} VectorPixels;

SIMD_INLINE VectorPixels vector_pixels(const Placement *placement, Layout layout, size_t vector)
{
    if (layout == LAYOUT_SPANS)
        return (VectorPixels){(size_t)placement->span[vector] * LANES, 0};
    return (VectorPixels){placement->quad[2 * vector], placement->quad[2 * vector + 1]};
}

SIMD_INLINE u32x8 load_vector(const Plane *plane, Layout layout, VectorPixels at)
{
    const uint32_t *a = &plane->at[at.first], *b = &plane->at[at.second];
    return layout == LAYOUT_SPANS ? u32x8_load(a) : (u32x8)i32x8_load_pairs(a, a + TS_TILE_SIZE, b, b + TS_TILE_SIZE);
}

/* Of two quads at one place, the second is stored last. */
SIMD_INLINE void store_vector(Plane *plane, Layout layout, VectorPixels at, u32x8 v)
{
    uint32_t *a = &plane->at[at.first], *b = &plane->at[at.second];
    if (layout == LAYOUT_SPANS)
        u32x8_store(a, v);
    else
        i32x8_store_pairs(a, a + TS_TILE_SIZE, b, b + TS_TILE_SIZE, (i32x8)v);
}
