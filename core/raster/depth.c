/* The early tests: a primitive's coverage against the tile's stencil and depth, a span at a time. */
#include "core/raster/depth.h"

#include "core/raster/stencil.h"

SIMD_INLINE bool is_full(const uint32_t *rows)
{
    return !u32x8_any(~(u32x8_load(rows) & u32x8_load(rows + 8) & u32x8_load(rows + 16) & u32x8_load(rows + 24)));
}

/* What any depth test works on. */
typedef struct {
    Range range;
    bool writes, is_float;
} Test;

/* Returns the lanes of `covered` that pass, as signs. */
SIMD_INLINE i32x8 test_span(Test test, Plane *plane, size_t span, i32x8 covered, f32x8 exact)
{
    i32x8 z = depth_word(exact, test.is_float), old = i32x8_load(&plane->at[span * LANES]);
    i32x8 passed = covered & passes(test.range, z, old);
    if (test.writes)
        i32x8_store(&plane->at[span * LANES], i32x8_select(passed, z, old));
    return passed;
}

SIMD_INLINE void mark_span(Plane *plane, size_t span, i32x8 passed, uint32_t value)
{
    uint32_t *at = &plane->at[span * LANES];
    u32x8_store(at, u32x8_select(passed, u32x8_splat(value), u32x8_load(at)));
}

SIMD_INLINE void test_spans(Test test, TileBuffers *tile, const TileDepth *depth, int samples, const uint32_t *any,
                            Coverage *coverage)
{
    FOR_EACH_SPAN (span, coverage, any) {
        SIMD_UNROLL
        for (int s = 0; s < samples; s++) {
            uint32_t *rows = coverage->sample[s].row;
            ((uint8_t *)rows)[span] =
                (uint8_t)i32x8_sign_bits(test_span(test, &tile->depth[s], span, span_signs(rows, span),
                                                   exact_depth(&depth[s], span / ROW_SPANS, span % ROW_SPANS)));
        }
    }
}

SIMD_INLINE void test_every_sample(Test test, TileBuffers *tile, const Primitive *primitive, Coverage *coverage)
{
    TileDepth depth[TS_MAX_SAMPLES];
    for (int s = 0; s < TS_MAX_SAMPLES; s++)
        find_tile_depth(&depth[s], tile, primitive, s);
    uint32_t merged[TS_TILE_SIZE + SPAN_ROWS];
    test_spans(test, tile, depth, TS_MAX_SAMPLES, merge_samples(coverage, merged), coverage);
}

SIMD_INLINE void test_one_sample(Test test, TileBuffers *tile, const Primitive *primitive, Coverage *coverage)
{
    TileDepth depth;
    find_tile_depth(&depth, tile, primitive, 0);
    uint32_t *rows = coverage->sample[0].row, dense = dense_rows(coverage, rows);
    if (!dense)
        test_spans(test, tile, &depth, 1, rows, coverage);
    FOR_EACH_BIT (y, dense) {
        uint32_t covered = rows[y], passed = 0;
        SIMD_UNROLL
        for (size_t i = 0; i < ROW_SPANS; i++)
            passed |= i32x8_sign_bits(test_span(test, &tile->depth[0], y * ROW_SPANS + i,
                                                i32x8_signs_of_byte(covered, i), exact_depth(&depth, y, i)))
                      << i * LANES;
        rows[y] = passed;
    }
}

/* A stamp has too few spans to repay finding terms, and one loop for all its samples ends only once. What passes is
 * marked, or if `marked` is NULL is left in the coverage. */
SIMD_INLINE void test_stamp(Test test, TileBuffers *tile, const Primitive *primitive, Coverage *coverage, int samples,
                            Plane *marked, uint32_t value)
{
    DepthPlane plane = depth_plane(primitive);
    float left[TS_MAX_SAMPLES], bottom[TS_MAX_SAMPLES];
    SIMD_UNROLL
    for (int s = 0; s < samples; s++) {
        left[s] = (float)tile->x - primitive->x + sample_offset(primitive, sample_x, s);
        bottom[s] = (float)tile->y - primitive->y + sample_offset(primitive, sample_y, s);
    }
    uint32_t merged[TS_TILE_SIZE + SPAN_ROWS];
    const uint32_t *any = samples > 1 ? merge_samples(coverage, merged) : coverage->sample[0].row;
    FOR_EACH_SPAN (span, coverage, any) {
        SIMD_UNROLL
        for (int s = 0; s < samples; s++) {
            uint32_t *rows = coverage->sample[s].row;
            f32x8 exact = depth_at(&plane, span_x(span) + left[s], span_y(span) + bottom[s]);
            i32x8 passed = test_span(test, &tile->depth[s], span, span_signs(rows, span), exact);
            if (marked)
                mark_span(&marked[s], span, passed, value);
            else
                ((uint8_t *)rows)[span] = (uint8_t)i32x8_sign_bits(passed);
        }
    }
}

static void test_depth(TileBuffers *tile, const OutputState *output, const Primitive *primitive, Coverage *coverage,
                       bool writes)
{
    Range range = passing_range(output->depth_compare);
    if (primitive->flags & PRIMITIVE_STAMP && tile->samples > 1)
        test_stamp((Test){range, writes, tile->depth_is_float}, tile, primitive, coverage, TS_MAX_SAMPLES, NULL, 0);
    else if (primitive->flags & PRIMITIVE_STAMP)
        test_stamp((Test){range, writes, tile->depth_is_float}, tile, primitive, coverage, 1, NULL, 0);
    else if (tile->samples > 1 && tile->depth_is_float)
        test_every_sample((Test){range, writes, true}, tile, primitive, coverage);
    else if (tile->samples > 1)
        test_every_sample((Test){range, writes, false}, tile, primitive, coverage);
    else if (tile->depth_is_float)
        test_one_sample((Test){range, writes, true}, tile, primitive, coverage);
    else
        test_one_sample((Test){range, writes, false}, tile, primitive, coverage);
}

static void test_stencil_and_depth(TileBuffers *tile, const OutputState *output, const Primitive *primitive,
                                   Coverage *coverage)
{
    const StencilFace *face = stencil_face(output, primitive);
    test_stencil(tile, face, coverage);
    if (output->tests_depth && face->on_depth_fail != STENCIL_KEEP) {
        Coverage failed = *coverage;
        test_depth(tile, output, primitive, coverage, output->writes_depth);
        for (int s = 0; s < tile->samples; s++)
            for (int y = failed.first_row; y < failed.first_row + failed.row_count; y += LANES)
                u32x8_store(&failed.sample[s].row[y],
                            u32x8_load(&failed.sample[s].row[y]) ^ u32x8_load(&coverage->sample[s].row[y]));
        update_stencil(tile, face, face->on_depth_fail, &failed);
    } else if (output->tests_depth) {
        test_depth(tile, output, primitive, coverage, output->writes_depth);
    }
    update_stencil(tile, face, face->on_pass, coverage);
}

bool test_coverage(TileBuffers *tile, const OutputState *output, const Primitive *primitive, Coverage *coverage)
{
    split_coverage(coverage, tile->samples);
    if (output->tests_stencil)
        test_stencil_and_depth(tile, output, primitive, coverage);
    else if (output->tests_depth)
        test_depth(tile, output, primitive, coverage, output->writes_depth);
    for (int s = 0; s < tile->samples && output->passed_samples; s++)
        FOR_EACH_VECTOR (y, coverage->row_count)
            tile->passed_samples += count_rows(u32x8_load(&coverage->sample[s].row[coverage->first_row + y]));
    return any_covered(coverage);
}

bool look_at_depth(TileBuffers *tile, const OutputState *output, const Primitive *primitive, Coverage *coverage)
{
    split_coverage(coverage, tile->samples);
    test_depth(tile, output, primitive, coverage, false);
    return any_covered(coverage);
}

/* What a simple depth test works on. */
typedef struct {
    Test test;
    Plane *depths, *marked;
    uint32_t value;
} Nearest;

SIMD_INLINE void keep_nearest_span(const Nearest *nearest, size_t span, i32x8 covered, f32x8 exact)
{
    i32x8 passed = test_span(nearest->test, nearest->depths, span, covered, exact);
    if (nearest->marked)
        mark_span(nearest->marked, span, passed, nearest->value);
}

SIMD_INLINE void keep_nearest_everywhere(const Nearest *nearest, const TileDepth *depth, bool is_flipped)
{
    for (size_t y = 0; y < TS_TILE_SIZE; y++) {
        SIMD_UNROLL
        for (size_t i = 0; i < ROW_SPANS; i++) {
            uint32_t *at = &nearest->depths->at[y * TS_TILE_SIZE + i * LANES];
            i32x8 z = depth_word(exact_depth(depth, y, i), nearest->test.is_float);
            i32x8_store(at, is_flipped ? i32x8_max(z, i32x8_load(at)) : i32x8_min(z, i32x8_load(at)));
        }
    }
}

SIMD_INLINE void keep_nearest_sample(TileBuffers *tile, const Pipeline *pipeline, const Primitive *primitive,
                                     const Coverage *coverage, int sample, Plane *marked, uint32_t value, bool is_float)
{
    Nearest nearest = {
        {passing_range(pipeline->output.depth_compare), true, is_float}, &tile->depth[sample], marked, value};
    TileDepth depth;
    find_tile_depth(&depth, tile, primitive, sample);
    const uint32_t *rows = sample_rows(coverage, sample);
    uint32_t dense = dense_rows(coverage, rows);
    if (!dense) {
        FOR_EACH_SPAN (span, coverage, rows)
            keep_nearest_span(&nearest, span, span_signs(rows, span),
                              exact_depth(&depth, span / ROW_SPANS, span % ROW_SPANS));
    } else if (!marked && is_full(rows)) {
        keep_nearest_everywhere(&nearest, &depth, pipeline->depth_flip);
    } else {
        FOR_EACH_BIT (y, dense) {
            uint32_t covered = rows[y];
            SIMD_UNROLL
            for (size_t i = 0; i < ROW_SPANS; i++)
                keep_nearest_span(&nearest, y * ROW_SPANS + i, i32x8_signs_of_byte(covered, i),
                                  exact_depth(&depth, y, i));
        }
    }
}

void keep_nearest(TileBuffers *tile, const Pipeline *pipeline, const Primitive *primitive, Coverage *coverage,
                  Plane *marked, uint32_t value)
{
    if (primitive->flags & PRIMITIVE_STAMP && coverage->samples > 1) {
        Test test = {passing_range(pipeline->output.depth_compare), true, tile->depth_is_float};
        test_stamp(test, tile, primitive, coverage, TS_MAX_SAMPLES, marked, value);
        return;
    }
    for (int s = 0; s < tile->samples; s++) {
        if (marked && !tile->depth_is_float)
            keep_nearest_sample(tile, pipeline, primitive, coverage, s, &marked[s], value, false);
        else if (marked)
            keep_nearest_sample(tile, pipeline, primitive, coverage, s, &marked[s], value, true);
        else if (tile->depth_is_float)
            keep_nearest_sample(tile, pipeline, primitive, coverage, s, NULL, 0, true);
        else
            keep_nearest_sample(tile, pipeline, primitive, coverage, s, NULL, 0, false);
    }
}
