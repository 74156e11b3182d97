/* What a fragment stage may ask about samples, and its varyings at points of its own choosing. For batches of quads. */
#include "core/shade/steps.h"

void give_samples(Shading *shading, const Placement *placement)
{
    const Pipeline *pipeline = shading->pipeline;
    FragmentBatch *batch = &shading->batch;
    int sample = pipeline->shades_each_sample ? shading->sample : 0;
    SamplePoint point = pipeline->shades_each_sample ? sample_point(sample) : centroid_of(i32x8_splat(0));
    FOR_EACH_VECTOR (lane, batch->count) {
        i32x8 samples = alive_samples(placement, (size_t)lane / LANES, shading->buffers->samples);
        if (!pipeline->output.multisamples)
            samples = i32x8_min(samples, i32x8_splat(1));
        i32x8_store(&batch->sample_id.lane[lane], i32x8_splat(sample));
        f32x8_store(&batch->sample_position[0].lane[lane], point.x + 0.5f);
        f32x8_store(&batch->sample_position[1].lane[lane], point.y + 0.5f);
        i32x8_store(&batch->sample_mask.lane[lane], samples);
    }
}

static SamplePoint find_point(const Shading *shading, InterpolationPoint point, const Row *const argument[2], int lane)
{
    if (point == POINT_AT_OFFSET)
        return (SamplePoint){f32x8_load(&argument[0]->lane[lane]), f32x8_load(&argument[1]->lane[lane])};
    if (!shading->pipeline->output.multisamples)
        return centroid_of(i32x8_splat(0));
    if (point == POINT_AT_CENTROID)
        return centroid_of(i32x8_load(&shading->batch.sample_mask.lane[lane]));
    /* One sample is its own centroid. */
    i32x8 sample = i32x8_load(&argument[0]->lane[lane]), bit = i32x8_splat(0);
    for (int s = 0; s < TS_MAX_SAMPLES; s++)
        bit |= i32x8_equal(sample, i32x8_splat(s)) & i32x8_splat(1 << s);
    return centroid_of(bit);
}

/* One float of the records of a vector's two quads. */
SIMD_INLINE f32x8 field_of_quads(const Primitive *const quads[2], size_t offset)
{
    float a = *(const float *)((const char *)quads[0] + offset), b = *(const float *)((const char *)quads[1] + offset);
    return (f32x8){a, a, a, a, b, b, b, b};
}

void interpolate_again(FragmentBatch *batch, int input, InterpolationPoint point, const Row *const argument[2],
                       Row *result)
{
    const Shading *shading = (const Shading *)((const char *)batch - offsetof(Shading, batch));
    const Pipeline *pipeline = shading->pipeline;
    const Row *center = shading->offset[AT_NOPERSPECTIVE];
    int i = 0;
    while (i < pipeline->interpolant_count - 1 && pipeline->slot[i] != input / 4)
        i++;
    size_t field = sizeof(Primitive) + (size_t)i * sizeof(Interpolant) + (size_t)input % 4 * sizeof(float);
    FOR_EACH_VECTOR (lane, batch->count) {
        const Primitive *const *quads = &shading->quads.primitive[lane / 4];
        f32x8 value = field_of_quads(quads, field + offsetof(Interpolant, base));
        if (pipeline->location[i] != AT_PROVOKING_VERTEX) {
            SamplePoint at = find_point(shading, point, argument, lane);
            f32x8 x = f32x8_load(&center[0].lane[lane]) + at.x, y = f32x8_load(&center[1].lane[lane]) + at.y;
            f32x8 w = f32x8_splat(1);
            if (!(pipeline->location[i] & AT_NOPERSPECTIVE))
                w /= relative_q(field_of_quads(quads, offsetof(Primitive, qx)),
                                field_of_quads(quads, offsetof(Primitive, qy)), x, y);
            value = varying_at(value, field_of_quads(quads, field + offsetof(Interpolant, dx)),
                               field_of_quads(quads, field + offsetof(Interpolant, dy)), x * w, y * w);
        }
        f32x8_store(&result->lane[lane], value);
    }
}
