/* The twin of stamps.c for AVX-512. A row of a stamp is a mask as it stands, so the vectors go where the stamp is, and
 * need not be aligned. */
#include "core/raster/wide_depth.h"
#include "core/tile/stamps.h"

#ifdef SIMD_WIDE

/* The part of a stamp that lies in the tile. */
typedef struct {
    const uint32_t *shape, *stipple;
    ptrdiff_t x, y; /* of the whole stamp, in the tile */
    ptrdiff_t bottom, top;
} Stamp;

static const TileMask no_stipple = {{~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u,
                                     ~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u, ~0u}};

SIMD_INLINE Stamp stamp_in_tile(const TileBuffers *tile, const Primitive *primitive)
{
    const TileMask *stipple = primitive_stipple(primitive);
    int y = primitive->y0 - tile->y;
    return (Stamp){.shape = primitive_shape(primitive),
                   .stipple = (stipple ? stipple : &no_stipple)->row,
                   .x = primitive->x0 - tile->x,
                   .y = y,
                   .bottom = max_int(y, 0),
                   .top = min_int(primitive->y1 - tile->y, TS_TILE_SIZE)};
}

/* What it covers of a row of the tile, from column `left`. */
SIMD_INLINE uint32_t covered_from(const Stamp *stamp, ptrdiff_t left, ptrdiff_t y, int sample, int samples)
{
    size_t row = (size_t)(y - stamp->y);
    size_t word = samples > 1 ? (row & -STAMP_ROWS) * (size_t)samples + row % STAMP_ROWS : row;
    uint64_t covered = stamp->shape[word + (size_t)sample * STAMP_ROWS];
    return (uint32_t)(covered << STAMP_SIZE >> (STAMP_SIZE + left - stamp->x)) & stamp->stipple[y] >> left;
}

WIDE_INLINE void mark_rows(const StampRun *run, const Stamp *stamp, int samples)
{
    const u32x16 value = u32x16_splat(run->value);
    ptrdiff_t y = stamp->bottom;
    do {
        SIMD_UNROLL
        for (int s = 0; s < samples; s++) {
            uint32_t covered = covered_from(stamp, 0, y, s, samples), *marks = &run->marks[s].at[y * TS_TILE_SIZE];
            u32x16_store_lanes(marks, (LaneBits)covered, value);
            u32x16_store_lanes(marks + WIDE_LANES, (LaneBits)(covered >> WIDE_LANES), value);
        }
    } while (++y < stamp->top);
}

/* Sixteen columns from `left`. `row_terms` has each sample's, for all the tile. */
WIDE_INLINE void test_columns(TileBuffers *tile, const StampRun *run, const Stamp *stamp, const Facet *facet,
                              const float *row_terms, ptrdiff_t left, const WideTest *test, DepthKind kind, int samples)
{
    const f32x16 low = f32x16_splat(facet->low), high = f32x16_splat(facet->high);
    const u32x16 value = u32x16_splat(run->value);
    f32x16 column[TS_MAX_SAMPLES];
    SIMD_UNROLL
    for (int s = 0; s < samples; s++)
        column[s] = wide_column_terms(facet, (size_t)left, s);
    ptrdiff_t y = stamp->bottom;
    do {
        SIMD_UNROLL
        for (int s = 0; s < samples; s++) {
            uint32_t *depths = &tile->depth[s].at[y * TS_TILE_SIZE + left];
            LaneBits covered = (LaneBits)covered_from(stamp, left, y, s, samples);
            f32x16 exact = f32x16_clamp(column[s] + row_terms[s * TS_TILE_SIZE + y], low, high);
            u32x16 z = kind == DEPTH_ANY ? wide_depth_words(test, exact) : (u32x16)f32x16_round_to_int(exact);
            u32x16 old = (u32x16)f32x16_load(depths);
            LaneBits passed = kind == DEPTH_ANY    ? wide_passes(test, covered, z, old)
                              : kind == DEPTH_LESS ? i32x16_less_among(covered, (i32x16)z, (i32x16)old)
                                                   : i32x16_at_most_among(covered, (i32x16)z, (i32x16)old);
            u32x16_store_lanes(depths, passed, z);
            u32x16_store_lanes(&run->marks[s].at[y * TS_TILE_SIZE + left], passed, value);
        }
    } while (++y < stamp->top);
}

WIDE_INLINE void test_rows(TileBuffers *tile, const StampRun *run, const Stamp *stamp, const WideTest *test,
                           DepthKind kind, int samples)
{
    Facet facet = facet_of(tile, run->primitive);
    facet.per_sample = samples > 1 ? 1.0f / SUBPIXELS : 0;
    alignas(CACHE_LINE) float row_terms[TS_MAX_SAMPLES * TS_TILE_SIZE];
    SIMD_UNROLL
    for (int s = 0; s < samples; s++)
        store_wide_row_terms(&row_terms[s * TS_TILE_SIZE], &facet, s);
    /* What fits in one vector takes one, and an aligned one if it can. */
    int from = max_int((int)stamp->x, 0), to = min_int(run->primitive->x1 - tile->x, TS_TILE_SIZE);
    int left = min_int(from, WIDE_LANES) & -((to > WIDE_LANES) & (to - from <= WIDE_LANES));
    do
        test_columns(tile, run, stamp, &facet, row_terms, left, test, kind, samples);
    while ((left += WIDE_LANES) < to);
}

WIDE_INLINE int draw_run(TileDrawing *tile, PrimitiveList list, int count, DepthKind kind, int samples)
{
    const WideTest test = wide_test(passing_range(tile->pipeline->output.depth_compare), tile->buffers.depth_is_float);
    StampRun run = begin_stamps(tile, list, count);
    while (next_stamp(tile, &run, kind, samples)) {
        const Stamp stamp = stamp_in_tile(&tile->buffers, run.primitive);
        if (kind == DEPTH_NONE)
            mark_rows(&run, &stamp, samples);
        else
            test_rows(&tile->buffers, &run, &stamp, &test, kind, samples);
    }
    return end_stamps(tile, &run, list);
}

WIDE_FUNCTION int draw_stamps_widely(TileDrawing *tile, PrimitiveList list, int count, DepthKind kind)
{
    if (tile->buffers.samples > 1) {
        if (!(list[0]->flags & PRIMITIVE_PER_SAMPLE))
            return 0;
        return kind == DEPTH_NONE ? draw_run(tile, list, count, DEPTH_NONE, TS_MAX_SAMPLES)
                                  : draw_run(tile, list, count, DEPTH_ANY, TS_MAX_SAMPLES);
    }
    return kind == DEPTH_NONE   ? draw_run(tile, list, count, DEPTH_NONE, 1)
           : kind == DEPTH_ANY  ? draw_run(tile, list, count, DEPTH_ANY, 1)
           : kind == DEPTH_LESS ? draw_run(tile, list, count, DEPTH_LESS, 1)
                                : draw_run(tile, list, count, DEPTH_LESS_EQUAL, 1);
}

#endif
