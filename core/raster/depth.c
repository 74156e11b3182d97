/* The early tests: a primitive's coverage against the tile's stencil and depth, a span at a time. */
#include "core/raster/depth.h"

enum { ROW_SPANS = TS_TILE_SIZE / LANES };

/* A primitive's depth at one sample of each pixel of the tile. */
typedef struct {
    DepthPlane plane;
    float x, y; /* the tile's first, from the anchor */
    bool is_float;
} TileDepth;

SIMD_INLINE TileDepth tile_depth(const Tile *tile, const Primitive *primitive, int sample, bool is_float)
{
    return (TileDepth){depth_plane(primitive),
                       (float)tile->x - primitive->x + sample_offset(primitive, sample_x, sample),
                       (float)tile->y - primitive->y + sample_offset(primitive, sample_y, sample), is_float};
}

/* In a loop over whole rows, the compiler keeps what depends on the column alone. */
SIMD_INLINE i32x8 span_depth(const TileDepth *depth, size_t row, size_t column)
{
    f32x8 x = span_x(column) + depth->x, y = span_y(row * ROW_SPANS) + depth->y;
    return depth_word(depth_at(&depth->plane, x, y), depth->is_float);
}

/* A bit for each row that has any pixel, or else 0 if it is quicker to look for each span than to take whole rows. */
SIMD_INLINE uint32_t dense_rows(const Coverage *coverage, const uint32_t *rows)
{
    if (coverage->row_count < TS_TILE_SIZE || coverage->first_row > 0)
        return 0;
    uint32_t empty = 0;
    SIMD_UNROLL
    for (int y = 0; y < TS_TILE_SIZE; y += LANES)
        empty |= i32x8_sign_bits(i32x8_equal(i32x8_load(rows + y), i32x8_splat(0))) << y;
    int spans = __builtin_popcountll(occupied_spans(rows)) + __builtin_popcountll(occupied_spans(rows + SPAN_ROWS));
    return spans > 2 * __builtin_popcount(~empty) ? ~empty : 0;
}

SIMD_INLINE bool is_full(const uint32_t *rows)
{
    return !u32x8_any(~(u32x8_load(rows) & u32x8_load(rows + 8) & u32x8_load(rows + 16) & u32x8_load(rows + 24)));
}

/* Returns the bits of the span that pass. */
SIMD_INLINE unsigned test_span(Tile *tile, const Tests *tests, bool writes, int sample, size_t span, i32x8 covered,
                               i32x8 z)
{
    uint32_t *depths = &tile->depth[sample].at[span * LANES], *stencils = &tile->stencil[sample].at[span * LANES];
    i32x8 depth = i32x8_load(depths), stencil = tests->tests_stencil ? i32x8_load(stencils) : z;
    unsigned passed = i32x8_sign_bits(test_samples(tests, covered, z, &depth, &stencil));
    if (writes)
        i32x8_store(depths, depth);
    if (tests->tests_stencil)
        i32x8_store(stencils, stencil);
    return passed;
}

SIMD_INLINE void test_sample(Tile *tile, const Primitive *primitive, Coverage *coverage, int sample, bool has_stencil)
{
    const Pipeline *pipeline = tile->pipeline;
    bool writes = pipeline->output.writes_depth && !pipeline->tests_late;
    Tests tests = tests_for(&pipeline->output, primitive);
    tests.tests_stencil = has_stencil;
    TileDepth depth = tile_depth(tile, primitive, sample, tile->depth_is_float);
    uint32_t *rows = coverage->sample[sample].row;
    uint32_t dense = has_stencil ? 0 : dense_rows(coverage, rows);
    if (!dense) {
        FOR_EACH_SPAN (span, coverage, rows)
            ((uint8_t *)rows)[span] = (uint8_t)test_span(tile, &tests, writes, sample, span, span_mask(rows, span),
                                                         span_depth(&depth, span / ROW_SPANS, span % ROW_SPANS));
        return;
    }
    FOR_EACH_BIT (y, dense) {
        uint32_t passed = 0;
        SIMD_UNROLL
        for (size_t i = 0; i < ROW_SPANS; i++)
            passed |= test_span(tile, &tests, writes, sample, y * ROW_SPANS + i, span_signs(rows, y * ROW_SPANS + i),
                                span_depth(&depth, y, i))
                      << i * LANES;
        rows[y] = passed;
    }
}

/* A pipeline that tests late comes here only if it has no stencil. */
bool test_coverage(Tile *tile, const Primitive *primitive, Coverage *coverage)
{
    const Pipeline *pipeline = tile->pipeline;
    split_coverage(coverage, tile->samples);
    for (int s = 0; s < coverage->samples; s++) {
        if (pipeline->output.tests_stencil)
            test_sample(tile, primitive, coverage, s, true);
        else
            test_sample(tile, primitive, coverage, s, false);
        for (int y = 0; y < coverage->row_count && pipeline->output.passed_samples && !pipeline->tests_late; y++)
            tile->passed_samples += (uint64_t)__builtin_popcount(coverage->sample[s].row[coverage->first_row + y]);
    }
    return any_covered(coverage);
}

/* What a simple depth test works on. */
typedef struct {
    uint32_t *depths;
    Plane *marked;
    uint32_t value;
    int32_t ties, flip;
} Nearest;

SIMD_INLINE void keep_nearest_span(const Nearest *nearest, size_t span, i32x8 covered, i32x8 z)
{
    i32x8 old = i32x8_load(&nearest->depths[span * LANES]);
    i32x8 passed = ((z - old + i32x8_splat(nearest->ties)) ^ i32x8_splat(nearest->flip)) & covered;
    i32x8_store(&nearest->depths[span * LANES], i32x8_select(passed, z, old));
    if (nearest->marked) {
        uint32_t *at = &nearest->marked->at[span * LANES];
        u32x8_store(at, u32x8_select(passed, u32x8_splat(nearest->value), u32x8_load(at)));
    }
}

SIMD_INLINE void keep_nearest_everywhere(const Nearest *nearest, const TileDepth *depth)
{
    for (size_t y = 0; y < TS_TILE_SIZE; y++) {
        SIMD_UNROLL
        for (size_t i = 0; i < ROW_SPANS; i++) {
            uint32_t *at = &nearest->depths[y * TS_TILE_SIZE + i * LANES];
            i32x8 z = span_depth(depth, y, i);
            i32x8_store(at, nearest->flip ? i32x8_max(z, i32x8_load(at)) : i32x8_min(z, i32x8_load(at)));
        }
    }
}

SIMD_INLINE void keep_nearest_sample(Tile *tile, const Primitive *primitive, const Coverage *coverage, int sample,
                                     Plane *marked, uint32_t value, bool is_float)
{
    Nearest nearest = {tile->depth[sample].at, marked, value, depth_ties(tile->pipeline), tile->pipeline->depth_flip};
    TileDepth depth = tile_depth(tile, primitive, sample, is_float);
    const uint32_t *rows = coverage->sample[coverage->samples > 1 ? sample : 0].row;
    uint32_t dense = dense_rows(coverage, rows);
    if (!dense) {
        FOR_EACH_SPAN (span, coverage, rows)
            keep_nearest_span(&nearest, span, span_signs(rows, span),
                              span_depth(&depth, span / ROW_SPANS, span % ROW_SPANS));
    } else if (!marked && is_full(rows)) {
        keep_nearest_everywhere(&nearest, &depth);
    } else {
        FOR_EACH_BIT (y, dense) {
            SIMD_UNROLL
            for (size_t i = 0; i < ROW_SPANS; i++)
                keep_nearest_span(&nearest, y * ROW_SPANS + i, span_signs(rows, y * ROW_SPANS + i),
                                  span_depth(&depth, y, i));
        }
    }
}

void keep_nearest(Tile *tile, const Primitive *primitive, const Coverage *coverage, Plane *plane, uint32_t value)
{
    if (plane && !tile->depth_is_float)
        keep_nearest_sample(tile, primitive, coverage, 0, plane, value, false);
    else if (plane)
        keep_nearest_sample(tile, primitive, coverage, 0, plane, value, true);
    for (int s = 0; s < tile->samples && !plane; s++) {
        if (tile->depth_is_float)
            keep_nearest_sample(tile, primitive, coverage, s, NULL, 0, true);
        else
            keep_nearest_sample(tile, primitive, coverage, s, NULL, 0, false);
    }
}

/* Most tiles of a shadow map. Their depths go straight to memory, which works while the next are computed. */
bool stream_depth(Tile *tile, const Primitive *primitive)
{
    const Pipeline *pipeline = primitive->style->pipeline;
    Coverage coverage;
    if (!pipeline || pipeline->shades || !pipeline->simple_depth || tile->counts ||
        primitive->flags & (PRIMITIVE_STAMP | PRIMITIVE_SPECKS) || !cover(tile, primitive, &coverage) ||
        !is_full(coverage.sample[0].row))
        return false;
    uint8_t *row = claim_cleared_depth(tile);
    if (!row)
        return false;
    TileDepth depth = tile_depth(tile, primitive, 0, tile->depth_is_float);
    i32x8 cleared = i32x8_splat(i32x4_load(tile->target->depth->clear_pixel)[0]);
    ptrdiff_t stride = tile->target->depth->row_stride;
    for (size_t y = 0, is_flipped = pipeline->depth_flip & 1; y < TS_TILE_SIZE; y++, row += stride) {
        SIMD_UNROLL
        for (size_t i = 0; i < ROW_SPANS; i++) {
            i32x8 z = span_depth(&depth, y, i);
            u32x8_stream(row + i * sizeof z, (u32x8)(is_flipped ? i32x8_max(z, cleared) : i32x8_min(z, cleared)));
        }
    }
    return true;
}

/* What lies outside the target may be stale, which only makes the bound looser. */
void find_farthest(Tile *tile)
{
    i32x8 flip = i32x8_splat(tile->pipeline->depth_flip);
    i32x8 farthest[2] = {i32x8_splat(INT32_MIN), i32x8_splat(INT32_MIN)};
    for (int s = 0; s < tile->samples; s++) {
        for (int i = 0; i < TILE_PIXELS; i += 2 * LANES) {
            farthest[0] = i32x8_max(farthest[0], i32x8_load(&tile->depth[s].at[i]) ^ flip);
            farthest[1] = i32x8_max(farthest[1], i32x8_load(&tile->depth[s].at[i + LANES]) ^ flip);
        }
    }
    tile->farthest = i32x8_greatest(i32x8_max(farthest[0], farthest[1]));
    tile->stale_work = 0;
}
