/* The early tests: a primitive's coverage against the tile's stencil and depth, a span at a time. */
#include "core/raster/depth.h"

#include "core/raster/stencil.h"
#include "core/raster/wide_depth.h"

/* What passes is left in the coverage, or else, under `marks`, is set to `value` in its sample's plane of `marked`. */
typedef struct {
    Range range;
    bool writes, is_float;
    bool marks;
    Plane *marked;
    uint32_t value;
} Test;

SIMD_INLINE Test narrowing_test(const TileBuffers *tile, Compare compare, bool writes)
{
    return (Test){.range = passing_range(compare), .writes = writes, .is_float = tile->depth_is_float};
}

SIMD_INLINE Test marking_test(const TileBuffers *tile, Compare compare, Plane *marked, uint32_t value)
{
    return (Test){passing_range(compare), true, tile->depth_is_float, true, marked, value};
}

/* Returns the lanes of `covered` that pass, as bits, unless it marks them. */
SIMD_INLINE unsigned test_span(Test test, TileBuffers *tile, int sample, size_t span, i32x8 covered, f32x8 exact)
{
    uint32_t *depths = &tile->depth[sample].at[span * LANES];
    i32x8 z = depth_word(exact, test.is_float), old = i32x8_load(depths);
    i32x8 passed = covered & passes(test.range, z, old);
    if (test.writes)
        i32x8_store(depths, i32x8_select(passed, z, old));
    if (!test.marks)
        return i32x8_sign_bits(passed);
    uint32_t *marks = &test.marked[sample].at[span * LANES];
    u32x8_store(marks, u32x8_select(passed, u32x8_splat(test.value), u32x8_load(marks)));
    return 0;
}

/* A stamp has too few spans to repay finding terms, and one loop for all its samples has one end to mispredict. */
SIMD_INLINE void test_stamp(Test test, TileBuffers *tile, const Facet *facet, Coverage *coverage, int samples)
{
    DepthPlane plane = facet_plane(facet);
    float left[TS_MAX_SAMPLES], bottom[TS_MAX_SAMPLES];
    SIMD_UNROLL
    for (int s = 0; s < samples; s++) {
        left[s] = facet_x(facet, s);
        bottom[s] = facet_y(facet, s);
    }
    uint32_t merged[TS_TILE_SIZE + SPAN_ROWS];
    const uint32_t *any = samples > 1 ? merge_samples(coverage, merged) : coverage->sample[0].row;
    FOR_EACH_SPAN (span, coverage, any) {
        SIMD_UNROLL
        for (int s = 0; s < samples; s++) {
            uint32_t *rows = coverage->sample[s].row;
            f32x8 exact = depth_at(&plane, span_x(span) + left[s], span_y(span) + bottom[s]);
            unsigned passed = test_span(test, tile, s, span, span_signs(rows, span), exact);
            if (!test.marks)
                ((uint8_t *)rows)[span] = (uint8_t)passed;
        }
    }
}

SIMD_INLINE void test_large(Test test, TileBuffers *tile, const Facet *facet, Coverage *coverage, int sample)
{
    const DepthPlane plane = facet_plane(facet);
    DepthTerms terms;
    find_depth_terms(&terms, facet, sample);
    uint32_t *rows = coverage->sample[sample].row, dense = dense_rows(coverage, rows);
    if (!dense) {
        FOR_EACH_SPAN (span, coverage, rows) {
            f32x8 exact = depth_of_span(&plane, &terms, span / ROW_SPANS, span % ROW_SPANS);
            unsigned passed = test_span(test, tile, sample, span, span_signs(rows, span), exact);
            if (!test.marks)
                ((uint8_t *)rows)[span] = (uint8_t)passed;
        }
    }
    FOR_EACH_BIT (y, dense) {
        uint32_t covered = rows[y], passed = 0;
        SIMD_UNROLL
        for (size_t i = 0; i < ROW_SPANS; i++)
            passed |= test_span(test, tile, sample, y * ROW_SPANS + i, i32x8_signs_of_byte(covered, i),
                                depth_of_span(&plane, &terms, y, i))
                      << i * LANES;
        if (!test.marks)
            rows[y] = passed;
    }
}

SIMD_INLINE Test with_depth_type(Test test, bool is_float)
{
    test.is_float = is_float;
    return test;
}

/* The coverage has a mask for each sample. Each call here is a loop of its own, compiled for what it knows. */
SIMD_INLINE void run_test(Test test, TileBuffers *tile, const Primitive *primitive, Coverage *coverage)
{
    const Facet facet = facet_of(tile, primitive);
    if (primitive->flags & PRIMITIVE_STAMP) {
        if (tile->samples > 1)
            test_stamp(test, tile, &facet, coverage, TS_MAX_SAMPLES);
        else
            test_stamp(test, tile, &facet, coverage, 1);
        return;
    }
    for (int s = 0; s < tile->samples; s++) {
        if (test.is_float)
            test_large(with_depth_type(test, true), tile, &facet, coverage, s);
        else
            test_large(with_depth_type(test, false), tile, &facet, coverage, s);
    }
}

#ifdef SIMD_WIDE

/* Half a row of coverage is the mask of a vector. One loop serves every size of primitive. */
WIDE_INLINE void test_half_rows(Test test, TileBuffers *tile, const Primitive *primitive, Coverage *coverage,
                                int samples)
{
    typedef LaneBits __attribute__((may_alias)) HalfRow;
    const Facet facet = facet_of(tile, primitive);
    f32x16 column[TS_MAX_SAMPLES][2];
    alignas(CACHE_LINE) float row[TS_MAX_SAMPLES][TS_TILE_SIZE];
    SIMD_UNROLL
    for (int s = 0; s < samples; s++) {
        column[s][0] = wide_column_terms(&facet, 0, s);
        column[s][1] = wide_column_terms(&facet, WIDE_LANES, s);
        store_wide_row_terms(row[s], &facet, s);
    }
    uint64_t halves = 0;
    for (int y = coverage->first_row; y < coverage->first_row + coverage->row_count; y += SPAN_ROWS) {
        u32x8 any[2] = {0};
        SIMD_UNROLL
        for (int i = 0; i < 2 * samples; i++)
            any[i % 2] |= u32x8_load(&coverage->sample[i / 2].row[y + i % 2 * LANES]);
        halves |= (uint64_t)u16x32_nonzero_bits((u16x32)u32x16_join(any[0], any[1])) << 2 * y;
    }
    const f32x16 low = f32x16_splat(facet.low), high = f32x16_splat(facet.high);
    const u32x16 value = u32x16_splat(test.value);
    const WideTest wide = wide_test(test.range, test.is_float);
    FOR_EACH_BIT (half, halves) {
        SIMD_UNROLL
        for (int s = 0; s < samples; s++) {
            HalfRow *covered = (HalfRow *)coverage->sample[s].row + half;
            uint32_t *depths = &tile->depth[s].at[half * WIDE_LANES];
            u32x16 z = wide_depth_words(&wide, f32x16_clamp(column[s][half % 2] + row[s][half / 2], low, high));
            LaneBits passed = wide_passes(&wide, *covered, z, (u32x16)f32x16_load(depths));
            if (test.writes)
                u32x16_store_lanes(depths, passed, z);
            if (test.marks)
                u32x16_store_lanes(&test.marked[s].at[half * WIDE_LANES], passed, value);
            else
                *covered = passed;
        }
    }
}

WIDE_INLINE void run_test_widely(Test test, TileBuffers *tile, const Primitive *primitive, Coverage *coverage)
{
    if (tile->samples > 1)
        test_half_rows(test, tile, primitive, coverage, TS_MAX_SAMPLES);
    else
        test_half_rows(test, tile, primitive, coverage, 1);
}

WIDE_FUNCTION static void narrow_widely(TileBuffers *tile, Compare compare, const Primitive *primitive,
                                        Coverage *coverage, bool writes)
{
    run_test_widely(narrowing_test(tile, compare, writes), tile, primitive, coverage);
}

WIDE_FUNCTION static void mark_widely(TileBuffers *tile, Compare compare, const Primitive *primitive,
                                      Coverage *coverage, Plane *marked, uint32_t value)
{
    run_test_widely(marking_test(tile, compare, marked, value), tile, primitive, coverage);
}

#endif

static void test_depth(TileBuffers *tile, const Pipeline *pipeline, const Primitive *primitive, Coverage *coverage,
                       bool writes)
{
    Compare compare = pipeline->output.depth_compare;
#ifdef SIMD_WIDE
    if (pipeline->is_wide) {
        narrow_widely(tile, compare, primitive, coverage, writes);
        return;
    }
#endif
    run_test(narrowing_test(tile, compare, writes), tile, primitive, coverage);
}

void mark_nearest(TileBuffers *tile, const Pipeline *pipeline, const Primitive *primitive, Coverage *coverage,
                  Plane *marked, uint32_t value)
{
    split_coverage(coverage, tile->samples);
    Compare compare = pipeline->output.depth_compare;
#ifdef SIMD_WIDE
    if (pipeline->is_wide) {
        mark_widely(tile, compare, primitive, coverage, marked, value);
        return;
    }
#endif
    run_test(marking_test(tile, compare, marked, value), tile, primitive, coverage);
}

static void test_stencil_and_depth(TileBuffers *tile, const Pipeline *pipeline, const Primitive *primitive,
                                   Coverage *coverage, bool tests_depth)
{
    const OutputState *output = &pipeline->output;
    const StencilFace *face = stencil_face(output, primitive);
    test_stencil(tile, face, coverage);
    if (tests_depth && face->on_depth_fail != STENCIL_KEEP) {
        Coverage failed = *coverage;
        test_depth(tile, pipeline, primitive, coverage, output->writes_depth);
        for (int s = 0; s < tile->samples; s++)
            for (int y = failed.first_row; y < failed.first_row + failed.row_count; y += LANES)
                u32x8_store(&failed.sample[s].row[y],
                            u32x8_load(&failed.sample[s].row[y]) ^ u32x8_load(&coverage->sample[s].row[y]));
        update_stencil(tile, face, face->on_depth_fail, &failed);
    } else if (tests_depth) {
        test_depth(tile, pipeline, primitive, coverage, output->writes_depth);
    }
    update_stencil(tile, face, face->on_pass, coverage);
}

bool test_coverage(TileBuffers *tile, const Pipeline *pipeline, const Primitive *primitive, Coverage *coverage,
                   bool tests_depth)
{
    const OutputState *output = &pipeline->output;
    split_coverage(coverage, tile->samples);
    if (output->tests_stencil)
        test_stencil_and_depth(tile, pipeline, primitive, coverage, tests_depth);
    else if (tests_depth)
        test_depth(tile, pipeline, primitive, coverage, output->writes_depth);
    for (int s = 0; s < tile->samples && output->passed_samples; s++)
        FOR_EACH_VECTOR (y, coverage->row_count)
            tile->passed_samples += count_rows(u32x8_load(&coverage->sample[s].row[coverage->first_row + y]));
    return any_covered(coverage);
}

bool look_at_depth(TileBuffers *tile, const Pipeline *pipeline, const Primitive *primitive, Coverage *coverage)
{
    split_coverage(coverage, tile->samples);
    test_depth(tile, pipeline, primitive, coverage, false);
    return any_covered(coverage);
}
