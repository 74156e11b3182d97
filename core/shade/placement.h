/* Where the vectors of a batch lie in the tile, and which of their samples are still alive. For kernel files. */
#pragma once

#include "core/raster/coverage.h"
#include "simd/bits.h"

/* A loop over vectors takes this as a constant, and is compiled for each. */
typedef enum { LAYOUT_QUADS, LAYOUT_SPANS } Layout;

typedef struct {
    Layout layout;
    size_t count;
    const uint32_t *quad; /* two for each vector: the bottom left pixels */
    const uint8_t *span;  /* or one: the span's number */
    /* Bytes, with a bit for each lane. For spans they are a Coverage's, and for quads there is one in each pair of
     * words of Quads.mask. */
    uint8_t *mask[TS_MAX_SAMPLES];
} Placement;

typedef struct {
    size_t count;
    uint8_t number[TILE_SPANS + LANES];
} SpanList;

/* Every span that has a sample covered. It may be more than a batch holds. */
static inline Placement place_spans(Coverage *coverage, SpanList *spans)
{
    uint32_t merged[TS_TILE_SIZE + SPAN_ROWS];
    const uint32_t *rows = coverage->samples > 1 ? merge_samples(coverage, merged) : coverage->sample[0].row;
    uint8_t *end = spans->number;
    for (int y = coverage->first_row; y < coverage->first_row + coverage->row_count; y += SPAN_ROWS) {
        int first = y * ROW_SPANS;
        for (uint64_t left = occupied_spans(rows + y); left; left >>= 8, first += 8)
            end = list_set_bits_as_bytes(end, (uint8_t)left, (uint8_t)first);
    }
    spans->count = (size_t)(end - spans->number);
    Placement placement = {.layout = LAYOUT_SPANS, .count = spans->count, .span = spans->number};
    for (int s = 0; s < TS_MAX_SAMPLES; s++)
        placement.mask[s] = (uint8_t *)sample_rows(coverage, s);
    return placement;
}

SIMD_INLINE uint8_t *vector_mask(const Placement *placement, Layout layout, size_t vector, int sample)
{
    return placement->mask[sample] + (layout == LAYOUT_SPANS ? placement->span[vector] : vector * sizeof(uint64_t));
}

/* A bit for each lane of which any sample is alive. */
SIMD_INLINE unsigned alive_lanes(const Placement *placement, size_t vector, int samples)
{
    unsigned lanes = 0;
    for (int s = 0; s < samples; s++)
        lanes |= *vector_mask(placement, placement->layout, vector, s);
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

SIMD_INLINE bool are_side_by_side(VectorPixels quads)
{
    return quads.second == quads.first + 2;
}

/* Such quads take half as many stores. */
SIMD_INLINE void store_side_by_side(Plane *plane, VectorPixels quads, u32x8 v)
{
    uint32_t *a = &plane->at[quads.first];
    RowPairs pairs = (RowPairs)v;
    f32x8_store_halves(a, a + TS_TILE_SIZE, (f32x8)(RowPairs){pairs[0], pairs[2], pairs[1], pairs[3]});
}
