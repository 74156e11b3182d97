/* The early tests: a primitive's coverage against the tile's stencil and depth, a span at a time. */
#include "core/raster/depth.h"

static void test_sample(Tile *tile, const Primitive *primitive, Coverage *coverage, int sample)
{
    const OutputState *output = &tile->pipeline->output;
    bool only_looks = tile->pipeline->tests_late;
    DepthPlane plane = depth_plane(primitive);
    float x = (float)tile->x - primitive->x + sample_offset(primitive, sample_x, sample);
    float y = (float)tile->y - primitive->y + sample_offset(primitive, sample_y, sample);
    uint32_t *rows = coverage->sample[sample].row;
    FOR_EACH_SPAN (span, coverage, rows) {
        uint32_t *depth_at_span = &tile->depth[sample].at[span * LANES],
                 *stencil_at_span = &tile->stencil[sample].at[span * LANES];
        i32x8 z = depth_word(depth_at(&plane, span_x(span) + x, span_y(span) + y), tile->depth_is_float);
        i32x8 depth = i32x8_load(depth_at_span), stencil = output->tests_stencil ? i32x8_load(stencil_at_span) : z;
        unsigned passed = i32x8_sign_bits(test_samples(output, primitive, span_mask(rows, span), z, &depth, &stencil));
        ((uint8_t *)rows)[span] = (uint8_t)passed;
        if (only_looks)
            continue;
        if (output->writes_depth)
            i32x8_store(depth_at_span, depth);
        if (output->tests_stencil)
            i32x8_store(stencil_at_span, stencil);
        if (output->passed_samples)
            tile->passed_samples += (uint64_t)__builtin_popcount(passed);
    }
}

bool test_coverage(Tile *tile, const Primitive *primitive, Coverage *coverage)
{
    split_coverage(coverage, tile->samples);
    for (int s = 0; s < coverage->samples; s++)
        test_sample(tile, primitive, coverage, s);
    return any_covered(coverage);
}

SIMD_INLINE void keep_nearest_sample(Tile *tile, const Primitive *primitive, const Coverage *coverage, int sample,
                                     Plane *marked, uint32_t value, bool is_float)
{
    int32_t flip = tile->pipeline->depth_flip;
    int32_t ties = depth_ties(tile->pipeline);
    DepthPlane plane = depth_plane(primitive);
    float x = (float)tile->x - primitive->x + sample_offset(primitive, sample_x, sample);
    float y = (float)tile->y - primitive->y + sample_offset(primitive, sample_y, sample);
    const uint32_t *rows = coverage->sample[coverage->samples > 1 ? sample : 0].row;
    uint32_t *depths = tile->depth[sample].at;
    FOR_EACH_SPAN (span, coverage, rows) {
        i32x8 z = depth_word(depth_at(&plane, span_x(span) + x, span_y(span) + y), is_float);
        i32x8 old = i32x8_load(&depths[span * LANES]);
        i32x8 passed = ((z - old + ties) ^ flip) & span_signs(rows, span);
        i32x8_store(&depths[span * LANES], i32x8_select(passed, z, old));
        if (marked) {
            uint32_t *at = &marked->at[span * LANES];
            u32x8_store(at, u32x8_select(passed, u32x8_splat(value), u32x8_load(at)));
        }
    }
}

void keep_nearest(Tile *tile, const Primitive *primitive, const Coverage *coverage, Plane *plane, uint32_t value)
{
    if (plane && !tile->depth_is_float) {
        keep_nearest_sample(tile, primitive, coverage, 0, plane, value, false);
        return;
    }
    for (int s = 0; s < tile->samples; s++)
        keep_nearest_sample(tile, primitive, coverage, s, plane, value, tile->depth_is_float);
}

/* What lies outside the target may be stale, which only makes the bound looser. */
void find_farthest(Tile *tile)
{
    int32_t flip = tile->pipeline->depth_flip;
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
