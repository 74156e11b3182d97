/* The tests that wait for the fragment stage (OpenGL 4.5, 17.3), each a loop over the batch. */
#include "core/raster/stencil.h"
#include "core/shade/steps.h"
#include "simd/wide.h"

void cover_by_alpha(const Placement *placement, const Row *alphas)
{
    for (size_t v = 0; v < placement->count; v++) {
        f32x8 alpha = f32x8_load(&alphas->lane[v * LANES]);
        SIMD_UNROLL
        for (int s = 0; s < TS_MAX_SAMPLES; s++)
            placement->mask[s][v] &=
                (uint8_t)i32x8_sign_bits(f32x8_less(f32x8_splat(((float)s + 0.5f) / TS_MAX_SAMPLES), alpha));
    }
}

static void test_packed_alpha(const OutputState *output, const FragmentBatch *batch, uint8_t *alive)
{
    Range range = passing_range(output->alpha_compare);
    i32x8 reference = scale_to_byte(f32x8_splat(output->alpha_reference));
    FOR_EACH_VECTOR (lane, batch->count)
        *alive++ &=
            (uint8_t)i32x8_sign_bits(passes(range, (i32x8)(u32x8_load(&batch->packed[0][lane]) >> 24), reference));
}

SIMD_INLINE f32x8 comparable_alpha(const Pipeline *pipeline, f32x8 alpha)
{
    alpha = pipeline->alpha_is_clamped ? f32x8_saturate(alpha) : alpha;
    return pipeline->alpha_is_byte ? f32x8_from_int(scale_to_byte(alpha)) : alpha;
}

static void test_float_alpha(const Pipeline *pipeline, const Row *alphas, int count, uint8_t *alive)
{
    Compare compare = pipeline->output.alpha_compare;
    f32x8 reference = comparable_alpha(pipeline, f32x8_splat(pipeline->output.alpha_reference));
    FOR_EACH_VECTOR (lane, count) {
        f32x8 alpha = comparable_alpha(pipeline, f32x8_load(&alphas->lane[lane]));
        unsigned less = i32x8_sign_bits(f32x8_less(alpha, reference));
        unsigned equal = i32x8_sign_bits(f32x8_equal(alpha, reference));
        *alive++ &= (uint8_t)((compare & COMPARE_LESS ? less : 0) | (compare & COMPARE_EQUAL ? equal : 0) |
                              (compare & COMPARE_GREATER ? ~(less | equal) : 0));
    }
}

static void kill_fragments(Shading *shading, const Placement *placement)
{
    const Pipeline *pipeline = shading->pipeline;
    const FragmentBatch *batch = &shading->batch;
    uint8_t alive[BATCH_VECTORS];
    _Static_assert(sizeof alive == sizeof(i32x4), "one vector has them all");
    memset(alive, UINT8_MAX, sizeof alive);
    FOR_EACH_VECTOR (lane, pipeline->stage->discards ? batch->count : 0)
        alive[lane / LANES] = (uint8_t)i32x8_sign_bits(i32x8_load(&batch->alive[lane]));
    if (pipeline->output.tests_alpha && batch->is_packed)
        test_packed_alpha(&pipeline->output, batch, alive);
    else if (pipeline->output.tests_alpha)
        test_float_alpha(pipeline, &color_rows(shading, 0)[3], batch->count, alive);
    for (int s = 0; s < shading->buffers->samples; s++)
        i32x4_store(placement->mask[s], i32x4_load(placement->mask[s]) & i32x4_load(alive));
}

static void keep_samples(const Placement *placement, const Row *kept)
{
    for (size_t v = 0; v < placement->count; v++) {
        SIMD_UNROLL
        for (int s = 0; s < TS_MAX_SAMPLES; s++)
            placement->mask[s][v] &= (uint8_t)i32x8_sign_bits((i32x8)(u32x8_load(&kept->lane[v * LANES]) << (31 - s)));
    }
}

static void take_stage_depths(Shading *shading)
{
    const TileBuffers *buffers = shading->buffers;
    const OutputState *output = &shading->pipeline->output;
    FOR_EACH_VECTOR (lane, shading->batch.count) {
        f32x8 low = f32x8_splat(output->depth_low), high = f32x8_splat(output->depth_high);
        if (output->depth_ranges) {
            i32x8 index = i32x8_load(&shading->batch.varying[VARYING_VIEWPORT_INDEX][0].lane[lane]);
            index &= TS_MAX_VIEWPORTS - 1;
            low = (f32x8)i32x8_gather(output->depth_ranges, index * 2);
            high = (f32x8)i32x8_gather(output->depth_ranges, index * 2 + 1);
        }
        f32x8 depth = f32x8_clamp(f32x8_load(&shading->batch.depth.lane[lane]), low, high);
        for (int s = 0; s < buffers->samples; s++)
            i32x8_store(&shading->depth[s].lane[lane],
                        depth_word(depth * buffers->depth_scale, buffers->depth_is_float));
    }
}

/* Tests and updates the stencil of one vector, and returns the lanes of `covered` that pass. */
static unsigned test_vector_stencil(Plane *plane, Layout layout, VectorPixels pixels, const StencilFace *face,
                                    unsigned covered, unsigned depth_passes)
{
    uint8_t *a = stencil_bytes(plane) + pixels.first, *b = stencil_bytes(plane) + pixels.second;
    uint8_t *const of_quads[4] = {a, a + TS_TILE_SIZE, b, b + TS_TILE_SIZE}, *const of_span[4] = {a, a + 2, a + 4,
                                                                                                  a + 6};
    uint8_t *const *at = layout == LAYOUT_SPANS ? of_span : of_quads;
    u16x16 pairs = u16x16_splat(0);
    SIMD_UNROLL
    for (int i = 0; i < 4; i++)
        pairs[i] = (uint16_t)(at[i][0] | at[i][1] << 8);
    u8x32 values = (u8x32)pairs;
    unsigned passed = covered & stencil_passes(face, values);
    if (!face->write_mask)
        return passed;
    values = stencil_updated(face, face->on_fail, values, covered & ~passed);
    values = stencil_updated(face, face->on_depth_fail, values, passed & ~depth_passes);
    pairs = (u16x16)stencil_updated(face, face->on_pass, values, passed & depth_passes);
    SIMD_UNROLL
    for (int i = 0; i < 4; i++)
        memcpy(at[i], &(uint16_t){pairs[i]}, sizeof(uint16_t));
    return passed;
}

SIMD_INLINE void test_sample(Shading *shading, Placement placement, Layout layout, int sample, bool has_stencil)
{
    const OutputState *output = &shading->pipeline->output;
    const Range range = passing_range(output->depth_compare);
    const i32x8 ignores_depth = i32x8_splat(output->tests_depth ? 0 : -1);
    const bool writes = output->writes_depth;
    Plane *depths = &shading->buffers->depth[sample], *stencils = &shading->buffers->stencil[sample];
    uint64_t passed_samples = 0;
    for (size_t v = 0; v < placement.count; v++) {
        VectorPixels at = vector_pixels(&placement, layout, v);
        uint8_t *mask = &placement.mask[sample][v];
        i32x8 z = i32x8_load(&shading->depth[sample].lane[v * LANES]), old = (i32x8)load_vector(depths, layout, at);
        i32x8 passed = passes(range, z, old) | ignores_depth;
        if (has_stencil) {
            unsigned back = *mask & shading->back_lanes[v], front = *mask & ~back, nearer = i32x8_sign_bits(passed);
            front = front ? test_vector_stencil(stencils, layout, at, &output->stencil[FACE_FRONT], front, nearer) : 0;
            back = back ? test_vector_stencil(stencils, layout, at, &output->stencil[FACE_BACK], back, nearer) : 0;
            *mask = (uint8_t)(front | back);
        }
        passed &= i32x8_load_signs(mask);
        if (writes)
            store_vector(depths, layout, at, (u32x8)i32x8_select(passed, z, old));
        unsigned lanes = i32x8_sign_bits(passed);
        *mask = (uint8_t)lanes;
        passed_samples += (uint64_t)__builtin_popcount(lanes);
    }
    shading->buffers->passed_samples += output->passed_samples ? passed_samples : 0;
}

static void test_samples(Shading *shading, const Placement *placement)
{
    for (int s = 0; s < shading->buffers->samples; s++) {
        if (shading->pipeline->output.tests_stencil)
            test_sample(shading, *placement, placement->layout, s, true);
        else if (placement->layout == LAYOUT_SPANS)
            test_sample(shading, *placement, LAYOUT_SPANS, s, false);
        else
            test_sample(shading, *placement, LAYOUT_QUADS, s, false);
    }
}

void test_before_stage(Shading *shading, const Placement *placement)
{
    FragmentBatch *batch = &shading->batch;
    test_samples(shading, placement);
    FOR_EACH_VECTOR (lane, batch->count) {
        i32x8 alive = i32x8_from_bits(alive_lanes(placement, (size_t)lane / LANES, shading->buffers->samples));
        i32x8_store(&batch->alive[lane], alive);
        i32x8_store(&batch->sample_mask.lane[lane], i32x8_load(&batch->sample_mask.lane[lane]) & alive);
    }
}

SIMD_INLINE bool suits_wide_tests(const Shading *shading, const Placement *placement)
{
    const Pipeline *pipeline = shading->pipeline;
    const OutputState *output = &pipeline->output;
    bool tests_depth_alone = output->tests_depth && !output->tests_stencil && !output->passed_samples &&
                             !output->depth_ranges && !pipeline->stage->tests_early && !placement->quads_meet;
    return pipeline->is_wide && (tests_depth_alone || !pipeline->tests_late) &&
           (!output->tests_alpha || shading->batch.is_packed);
}

void test_late(Shading *shading, const Placement *placement)
{
    const Pipeline *pipeline = shading->pipeline;
    if (pipeline->stage->keeps_samples && pipeline->output.multisamples)
        keep_samples(placement, &shading->batch.kept_samples);
#ifdef SIMD_WIDE
    if (suits_wide_tests(shading, placement)) {
        test_late_widely(shading, placement);
        return;
    }
#endif
    if (pipeline->stage->discards || pipeline->output.tests_alpha)
        kill_fragments(shading, placement);
    if (!pipeline->tests_late || pipeline->stage->tests_early)
        return;
    if (pipeline->stage->writes_depth)
        take_stage_depths(shading);
    test_samples(shading, placement);
}
