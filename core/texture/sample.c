/* Sampling and fetching: it runs the passes over slices and levels, and skips those that nothing needs. */
#include "core/texture/cube.h"
#include "core/texture/texels.h"
#include "simd/wide.h"

/* The next four are kept out of line, as their rows would spread the callers' frames over many more cache lines. */

/* It spoils the footprints. */
__attribute__((noinline)) static void filter_wrapping(const Sampler *sampler, const SamplePoints *points,
                                                      const LevelChoice *choice, int step, Footprints *footprints,
                                                      const Filtered *result)
{
    VectorSet wrapping = vectors_with(&footprints->staged);
    footprints->vectors &= ~wrapping;
    if (footprints->vectors)
        filter_footprints(sampler, sampler->key.kind, footprints, result);
    StagedImage image;
    footprints->vectors = wrapping;
    stage_vectors(&image, sampler, points, choice, step, footprints);
    filter_footprints(sampler, sampler->key.kind, footprints, result);
}

__attribute__((noinline)) void filter_staging(const Sampler *sampler, TexelKind kind, const Staging *staging,
                                              const Filtered *result)
{
    IntRow rows[4];
    Filtered staged = filtered_like(result, rows);
    filter_footprints(sampler, kind, &staging->footprints, &staged);
    FOR_EACH_BIT (c, result->wanted) {
        for (int i = 0; i < staging->count; i++)
            result->row[c]->lane[staging->lane[i]] = rows[c].lane[i];
    }
}

__attribute__((noinline)) static void filter_staged(const Sampler *sampler, TexelKind kind, const SamplePoints *points,
                                                    const Footprints *footprints, int slice, const Filtered *result)
{
    Staging staging;
    stage_lanes(&staging, sampler, points, footprints, slice);
    filter_staging(sampler, kind, &staging, result);
}

__attribute__((noinline)) void filter_outside(const Sampler *sampler, TexelKind kind, const uint32_t *texel,
                                              const Footprints *footprints, const Filtered *result)
{
    static const int32_t no_stride = 0;
    uint32_t image[2 * MAX_PIXEL_WORDS] = {texel[0], texel[1], texel[2], texel[3]};
    const uint8_t *origin = (const uint8_t *)image;
    VectorSet vectors = vectors_with(&footprints->outside);
    Footprints on_texel = {
        .vectors = vectors, .origin = &origin, .row_stride = &no_stride, .reference = footprints->reference};

    IntRow rows[4];
    Filtered border = filtered_like(result, rows);
    filter_footprints(sampler, kind, &on_texel, &border);
    FOR_EACH_BIT (c, result->wanted) {
        FOR_EACH_VECTOR_IN (lane, vectors) {
            int32_t *to = &result->row[c]->lane[lane];
            i32x8 is_outside = i32x8_load_signs(&footprints->outside.of_vector[lane / LANES]);
            i32x8_store(to, i32x8_select(is_outside, i32x8_load(&rows[c].lane[lane]), i32x8_load(to)));
        }
    }
}

SIMD_INLINE void filter_slice(const Sampler *sampler, TexelKind kind, const SamplePoints *points,
                              const Footprints *footprints, int slice, const Filtered *result)
{
    filter_footprints(sampler, kind, footprints, result);
    if (!lane_set_is_empty(&footprints->staged))
        filter_staged(sampler, kind, points, footprints, slice, result);
}

/* It has read the coordinates before it writes the result. */
SIMD_INLINE void sample_level(const Sampler *sampler, const SamplePoints *points, const LevelChoice *choice, int step,
                              VectorSet vectors, const Filtered *result)
{
    TexelKind kind = sampler->key.kind;
    Footprints footprints;
    footprints.vectors = vectors;
    locate_footprints(sampler, points, choice, step, &footprints);
    if (!lane_set_is_empty(&footprints.staged) && sampler->stays_inside && !sampler->general_only) {
        filter_wrapping(sampler, points, choice, step, &footprints, result);
        return;
    }
    filter_slice(sampler, kind, points, &footprints, 0, result);
    if (footprints.blends[2]) {
        IntRow rows[4];
        Filtered farther = filtered_like(result, rows);
        step_to_next_slice(sampler, &footprints);
        filter_slice(sampler, kind, points, &footprints, 1, &farther);
        mix_filtered(kind, vectors, result, &farther, &footprints.position[2]);
    }
    if (!lane_set_is_empty(&footprints.outside))
        filter_outside(sampler, kind, sampler->border_texel, &footprints, result);
}

static void find_faces(const Lookup *lookup, VectorSet vectors, Row *restrict on_face, IntRow *restrict faces)
{
    FOR_EACH_VECTOR_IN (lane, vectors) {
        f32x8 direction[3];
        load_direction(lookup, (int)lane, direction);
        FacePoint point = project_on_cube(direction);
        f32x8 scale = 0.5f / point.depth;
        f32x8_store(&on_face[0].lane[lane], point.s * scale + 0.5f);
        f32x8_store(&on_face[1].lane[lane], point.t * scale + 0.5f);
        i32x8_store(&faces->lane[lane], point.face);
    }
}

SIMD_INLINE i32x8 nearest_layer(const Row *coord, size_t lane, int count)
{
    return f32x8_truncate_to_int(
        f32x8_clamp(f32x8_load(&coord->lane[lane]) + 0.5f, f32x8_splat(0), f32x8_splat((float)(count - 1))));
}

static void find_layers(const Sampler *sampler, const Row *coord, VectorSet vectors, IntRow *restrict layers)
{
    int count = sampler->levels.size[2][0];
    FOR_EACH_VECTOR_IN (lane, vectors)
        i32x8_store(&layers->lane[lane], nearest_layer(coord, lane, count));
}

/* Turns faces into layers. */
static void add_cubes(const Sampler *sampler, const Row *coord, VectorSet vectors, IntRow *restrict faces)
{
    int count = sampler->levels.size[2][0] / CUBE_FACES;
    FOR_EACH_VECTOR_IN (lane, vectors)
        i32x8_store(&faces->lane[lane],
                    i32x8_load(&faces->lane[lane]) + CUBE_FACES * nearest_layer(coord, lane, count));
}

static void encode_references(const Sampler *sampler, const Row *given, VectorSet vectors, IntRow *restrict references)
{
    bool is_float = format_is_float(sampler->key.format);
    f32x8 one = f32x8_splat(sampler->channel[0].one);
    FOR_EACH_VECTOR_IN (lane, vectors) {
        f32x8 reference = given ? f32x8_load(&given->lane[lane]) : f32x8_splat(0);
        /* Against floats it is not clamped to 0..1: whatever is negative becomes the integer -1. Adding zero turns -0
         * into 0. */
        i32x8 bits = is_float ? i32x8_max((i32x8)(f32x8_clamp(reference, f32x8_splat(-1), f32x8_splat(2)) + 0.0f),
                                          i32x8_splat(-1))
                              : f32x8_round_to_int(f32x8_saturate(reference) * one);
        i32x8_store(&references->lane[lane], bits);
    }
}

SamplePoints find_sample_points(const Sampler *sampler, const Lookup *lookup, VectorSet vectors, PointRows *rows)
{
    TextureShape shape = sampler->key.shape;
    const int8_t *offset = lookup->offset;
    SamplePoints points = {.coord = {lookup->coord[0], lookup->coord[1], lookup->coord[2]},
                           .offset = offset[0] | offset[1] | offset[2] ? offset : NULL};
    if (shape_is_cube(shape)) {
        find_faces(lookup, vectors, rows->on_face, &rows->layers);
        if (shape_is_array(shape))
            add_cubes(sampler, lookup->coord[3], vectors, &rows->layers);
        points = (SamplePoints){.coord = {&rows->on_face[0], &rows->on_face[1]}, .layer = &rows->layers};
    } else if (shape_is_array(shape)) {
        find_layers(sampler, lookup->coord[shape_axes(shape)], vectors, &rows->layers);
        points.layer = &rows->layers;
    }
    if (sampler->key.compares) {
        encode_references(sampler, lookup->reference, vectors, &rows->references);
        points.reference = &rows->references;
    }
    return points;
}

__attribute__((noinline)) static void sample_in_passes(const Sampler *sampler, const Lookup *lookup,
                                                       const LevelChoice *choice, VectorSet vectors,
                                                       const Filtered *result)
{
    PointRows point_rows;
    SamplePoints points = find_sample_points(sampler, lookup, vectors, &point_rows);

    /* The smaller level goes first, because the other's result may overwrite the coordinates. */
    IntRow rows[4];
    Filtered smaller = filtered_like(result, rows);
    VectorSet blended = vectors & choice->blended;
    for (int step = blended != 0; step >= 0; step--)
        sample_level(sampler, &points, choice, step, step ? blended : vectors, step ? &smaller : result);
    if (blended)
        mix_filtered(sampler->key.kind, blended, result, &smaller, &choice->position);
}

void sample_texture(const Sampler *sampler, const Lookup *lookup, const LevelChoice *choice, VectorSet vectors,
                    const Filtered *result)
{
#ifdef SIMD_WIDE
    if (sampler->samples_widely && lookup->count > LANES && choice->filter != FILTER_BY_LANE &&
        (!choice->varies || sampler->axes == 2)) {
        sample_widely(sampler, lookup, choice, vectors, result);
        return;
    }
#endif
    sample_in_passes(sampler, lookup, choice, vectors, result);
}

void fetch_texels(const Sampler *sampler, const Lookup *lookup, const Filtered *result)
{
    static const uint32_t zeros[MAX_PIXEL_WORDS];
    TexelKind kind = sampler->key.kind == TEXELS_BYTES ? TEXELS_BYTES : TEXELS_DECODED;
    LevelChoice choice;
    Footprints footprints;
    footprints.vectors = all_vectors(lookup->count);
    locate_fetches(sampler, lookup, &choice, &footprints);

    IntRow layers;
    SamplePoints points = {0};
    if (shape_is_array(sampler->key.shape) && !lane_set_is_empty(&footprints.staged)) {
        FOR_EACH_VECTOR (lane, lookup->count)
            i32x8_store(&layers.lane[lane], i32x8_load(&footprints.position[2].lane[lane]) >> POSITION_BITS);
        points.layer = &layers;
    }
    filter_slice(sampler, kind, &points, &footprints, 0, result);
    if (!lane_set_is_empty(&footprints.outside))
        filter_outside(sampler, kind, zeros, &footprints, result);
}
