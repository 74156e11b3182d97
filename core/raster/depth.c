/* The early tests: a primitive's coverage against the tile's stencil and depth, a span at a time. */
#include "core/raster/depth.h"

#include "core/raster/stencil.h"

/* What passes is left in the coverage, or else, under `marks`, is set to `value` in its sample's plane of `marked`. */
typedef struct {
    Range range;
    bool writes, is_float;
    bool marks;
    Plane *marked;
    uint32_t value;
} Test;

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

/* Where a sample of the tile's first pixel lies from the anchor, along one axis. */
SIMD_INLINE float from_anchor(const Primitive *primitive, int tile, float anchor, int8_t sample)
{
    return (float)tile - anchor + (primitive->flags & PRIMITIVE_PER_SAMPLE ? (float)sample * (1.0f / SUBPIXELS) : 0);
}

/* A stamp has too few spans to repay finding terms, and one loop for all its samples has one end to mispredict. */
SIMD_INLINE void test_stamp(Test test, TileBuffers *tile, const Primitive *primitive, Coverage *coverage, int samples)
{
    DepthPlane plane = depth_plane(primitive);
    float left[TS_MAX_SAMPLES], bottom[TS_MAX_SAMPLES];
    SIMD_UNROLL
    for (int s = 0; s < samples; s++) {
        left[s] = from_anchor(primitive, tile->x, primitive->x, sample_x[s]);
        bottom[s] = from_anchor(primitive, tile->y, primitive->y, sample_y[s]);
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

SIMD_INLINE f32x8 depth_of_span(const DepthPlane *plane, const Terms *terms, size_t row, size_t column)
{
    return depth_from_terms(terms->column[column], f32x8_splat(terms->row[row]), plane->low, plane->high);
}

SIMD_INLINE void test_large(Test test, TileBuffers *tile, const Primitive *primitive, Coverage *coverage, int sample)
{
    const DepthPlane plane = depth_plane(primitive);
    Terms terms;
    find_terms(&terms, primitive->z, primitive->dzdx, primitive->dzdy,
               from_anchor(primitive, tile->x, primitive->x, sample_x[sample]),
               from_anchor(primitive, tile->y, primitive->y, sample_y[sample]));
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
    if (primitive->flags & PRIMITIVE_STAMP) {
        if (tile->samples > 1)
            test_stamp(test, tile, primitive, coverage, TS_MAX_SAMPLES);
        else
            test_stamp(test, tile, primitive, coverage, 1);
        return;
    }
    for (int s = 0; s < tile->samples; s++) {
        if (test.is_float)
            test_large(with_depth_type(test, true), tile, primitive, coverage, s);
        else
            test_large(with_depth_type(test, false), tile, primitive, coverage, s);
    }
}

static void test_depth(TileBuffers *tile, const OutputState *output, const Primitive *primitive, Coverage *coverage,
                       bool writes)
{
    Test test = {.range = passing_range(output->depth_compare), .writes = writes, .is_float = tile->depth_is_float};
    run_test(test, tile, primitive, coverage);
}

void mark_nearest(TileBuffers *tile, Compare compare, const Primitive *primitive, Coverage *coverage, Plane *marked,
                  uint32_t value)
{
    Test test = {.range = passing_range(compare),
                 .writes = true,
                 .is_float = tile->depth_is_float,
                 .marks = true,
                 .marked = marked,
                 .value = value};
    split_coverage(coverage, tile->samples);
    run_test(test, tile, primitive, coverage);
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
