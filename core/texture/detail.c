/* The level of detail: how many texels a pixel spans, and so which levels and which filter each lane uses. */
#include "core/texture/cube.h"
#include "core/texture/texels.h"

/* Levels of detail are fixed-point, so that rounding noise at 1:1 does not cost a second level. */
enum { DETAIL_BITS = 8, ONE_LEVEL = 1 << DETAIL_BITS };

/* Levels of detail after the biases and limits, in fixed point. */
typedef struct {
    IntRow row;
    int least, greatest;
} Lods;

/* A parabola between the powers of two: exact at those, and within 0.008 elsewhere. */
SIMD_INLINE f32x8 rough_log2(f32x8 v)
{
    f32x8 fraction = (f32x8)(((i32x8)v & 0x7FFFFF) | 0x3F800000) - 1.0f;
    return f32x8_from_int(((i32x8)v >> 23) - 127) + fraction * (1.3466f - 0.3466f * fraction);
}

/* From the squared steps to the next pixel in x and in y. NaN counts as no step. */
SIMD_INLINE f32x8 lod_of_steps(f32x8 along_x, f32x8 along_y)
{
    return 0.5f * rough_log2(f32x8_max(f32x8_max(along_x, along_y), f32x8_splat(0)));
}

/* The derivative of direction / major, squared and times major^2. Its component along the major axis is zero. */
SIMD_INLINE f32x8 squared_step_on_face(const f32x8 step[3], const f32x8 projected[3], MajorAxis axis)
{
    f32x8 outward = by_axis(axis, step[0], step[1], step[2]);
    f32x8 x = step[0] - projected[0] * outward, y = step[1] - projected[1] * outward,
          z = step[2] - projected[2] * outward;
    return x * x + y * y + z * z;
}

/* A quad may straddle faces. So differences are taken of the direction, and each lane sees them on its own face. */
static void measure_cube(const Sampler *sampler, const Lookup *lookup, Row *restrict lods)
{
    float half_size = 0.5f * (float)sampler->level[0].size[0];
    FOR_EACH_VECTOR (lane, lookup->count) {
        f32x8 direction[3], projected[3], step_x[3], step_y[3];
        load_direction(lookup, lane, direction);
        MajorAxis axis = major_axis(direction);
        f32x8 inverse = 1.0f / by_axis(axis, direction[0], direction[1], direction[2]);
        SIMD_UNROLL
        for (int i = 0; i < 3; i++) {
            projected[i] = direction[i] * inverse;
            step_x[i] = QUAD_LANE(direction[i], 1) - QUAD_LANE(direction[i], 0);
            step_y[i] = QUAD_LANE(direction[i], 2) - QUAD_LANE(direction[i], 0);
        }
        f32x8 scale = inverse * half_size;
        scale *= scale;
        f32x8_store(&lods->lane[lane], lod_of_steps(squared_step_on_face(step_x, projected, axis) * scale,
                                                    squared_step_on_face(step_y, projected, axis) * scale));
    }
}

/* Adds the squared steps, in texels, of one coordinate. Lane i of each half is for that half's quad in vector i of the
 * group. The last vector of a batch stands in for any after it. */
SIMD_INLINE void add_steps(f32x8 steps[2], const float *coords, int lanes_left, float scale)
{
    f32x8 corner[4];
    SIMD_UNROLL
    for (int i = 0; i < 4; i++)
        corner[i] = i == 0 || i * LANES < lanes_left ? f32x8_load(coords + i * LANES) : corner[i - 1];
    f32x8_transpose(corner);
    SIMD_UNROLL
    for (int i = 0; i < 2; i++) {
        f32x8 step = (corner[i + 1] - corner[0]) * (scale * (1.0f / ONE_TEXEL));
        steps[i] += step * step;
    }
}

SIMD_INLINE f32x8 lod_of_quads(const Sampler *sampler, const Lookup *lookup, int group)
{
    f32x8 steps[2] = {f32x8_splat(0), f32x8_splat(0)};
    SIMD_UNROLL
    for (int axis = 0; axis < 3; axis++)
        if (axis < shape_axes(sampler->state.shape))
            add_steps(steps, &lookup->coord[axis]->lane[group], lookup->count - group, sampler->level[0].scale[axis]);
    return lod_of_steps(steps[0], steps[1]);
}

SIMD_INLINE void spread_over_quads(void *group, f32x8 quads)
{
    float *lanes = group;
    f32x8_store(lanes, QUAD_LANE(quads, 0));
    f32x8_store(lanes + 8, QUAD_LANE(quads, 1));
    f32x8_store(lanes + 16, QUAD_LANE(quads, 2));
    f32x8_store(lanes + 24, QUAD_LANE(quads, 3));
}

static void measure_lanes(const Sampler *sampler, const Lookup *lookup, Row *lods)
{
    if (sampler->state.shape == SHAPE_CUBE) {
        measure_cube(sampler, lookup, lods);
        return;
    }
    for (int lane = 0; lane < lookup->count; lane += QUAD_GROUP)
        spread_over_quads(&lods->lane[lane], lod_of_quads(sampler, lookup, lane));
}

SIMD_INLINE f32x8 load_or_zero(const Row *row, int lane)
{
    return row ? f32x8_load(&row->lane[lane]) : f32x8_splat(0);
}

typedef struct {
    f32x8 bias, most_bias, low, high;
    i32x8 least, greatest; /* of the results so far */
} Limiter;

SIMD_INLINE i32x8 limit_lod(Limiter *limiter, f32x8 lod, f32x8 more_bias)
{
    lod += f32x8_clamp(limiter->bias + more_bias, -limiter->most_bias, limiter->most_bias);
    i32x8 fixed = f32x8_round_to_int(f32x8_clamp(lod, limiter->low, limiter->high) * (float)ONE_LEVEL);
    limiter->least = i32x8_min(limiter->least, fixed);
    limiter->greatest = i32x8_max(limiter->greatest, fixed);
    return fixed;
}

static void find_lods(const Sampler *sampler, const Lookup *lookup, Lods *restrict lods)
{
    const SamplerState *state = &sampler->state;
    Limiter limiter = {.bias = f32x8_splat(state->lod_bias),
                       .most_bias = f32x8_splat(state->max_lod_bias),
                       .low = f32x8_splat(clamp_float(state->min_lod, -1, MAX_TEXTURE_LEVELS)),
                       .high = f32x8_splat(clamp_float(state->max_lod, -1, MAX_TEXTURE_LEVELS)),
                       .least = i32x8_splat(INT32_MAX),
                       .greatest = i32x8_splat(INT32_MIN)};
    const Row *given = lookup->level;
    f32x8 zero = f32x8_splat(0);
    Row measured;
    if (lookup->is_explicit || lookup->operation == LOOKUP_LEVEL) {
        FOR_EACH_VECTOR (lane, lookup->count)
            i32x8_store(&lods->row.lane[lane], limit_lod(&limiter, load_or_zero(given, lane), zero));
    } else if (given || state->shape == SHAPE_CUBE) {
        measure_lanes(sampler, lookup, &measured);
        FOR_EACH_VECTOR (lane, lookup->count)
            i32x8_store(&lods->row.lane[lane],
                        limit_lod(&limiter, f32x8_load(&measured.lane[lane]), load_or_zero(given, lane)));
    } else {
        for (int lane = 0; lane < lookup->count; lane += QUAD_GROUP)
            spread_over_quads(&lods->row.lane[lane],
                              (f32x8)limit_lod(&limiter, lod_of_quads(sampler, lookup, lane), zero));
    }
    lods->least = i32x8_least(limiter.least);
    lods->greatest = i32x8_greatest(limiter.greatest);
}

static void sort_by_filter(const Lods *lods, int count, int threshold, Detail *restrict detail)
{
    detail->minified = detail->magnified = 0;
    FOR_EACH_VECTOR (lane, count) {
        i32x8 is_minified = i32x8_less(i32x8_splat(threshold), i32x8_load(&lods->row.lane[lane]));
        i32x8_store(&detail->is_minified.lane[lane], is_minified);
        unsigned minified_lanes = i32x8_sign_bits(is_minified);
        detail->minified |= (VectorSet)(minified_lanes != 0) << lane / LANES;
        detail->magnified |= (VectorSet)(minified_lanes != 0xFF) << lane / LANES;
    }
}

/* Returns the vectors that have any. */
static VectorSet find_weights(const Lods *lods, int count, int last, IntRow *restrict weights)
{
    VectorSet blended = 0, bit = 1;
    FOR_EACH_VECTOR (lane, count) {
        i32x8 lod = i32x8_clamp(i32x8_load(&lods->row.lane[lane]), i32x8_splat(0), i32x8_splat(last));
        i32x8 weight = paired_weight(lod << (TEXEL_BITS - DETAIL_BITS));
        i32x8_store(&weights->lane[lane], weight);
        blended |= i32x8_any(weight) ? bit : 0;
        bit <<= 1;
    }
    return blended;
}

void KERNEL(choose_levels)(const Sampler *sampler, const Lookup *lookup, Detail *detail)
{
    const SamplerState *state = &sampler->state;
    int count = lookup->count;
    Lods lods;
    find_lods(sampler, lookup, &lods);
    if (sampler->general_only) { /* a range this wide lets nothing be skipped */
        lods.least = -ONE_LEVEL;
        lods.greatest = MAX_TEXTURE_LEVELS * ONE_LEVEL;
    }

    /* The specification's c: such a texture must not look sharper minified than magnified. */
    bool switches_late = state->magnifies_linearly && !state->minifies_linearly && state->mipmap != MIPMAP_NONE;
    int threshold = switches_late ? ONE_LEVEL / 2 : 0;
    detail->minified = lods.greatest > threshold ? all_vectors(count) : 0;
    detail->magnified = all_vectors(count) & ~detail->minified;
    if (detail->minified && lods.least <= threshold && state->magnifies_linearly != state->minifies_linearly)
        sort_by_filter(&lods, count, threshold, detail);
    if (!detail->minified)
        return;

    int last = (sampler->level_count - 1) * ONE_LEVEL;
    int rounding = state->mipmap == MIPMAP_NEAREST ? ONE_LEVEL / 2 - 1 : 0;
    detail->least_level = (clamp_int(lods.least, 0, last) + rounding) >> DETAIL_BITS;
    detail->greatest_level = (clamp_int(lods.greatest, 0, last) + rounding) >> DETAIL_BITS;
    FOR_EACH_VECTOR (lane, detail->least_level < detail->greatest_level ? count : 0) {
        i32x8 lod = i32x8_clamp(i32x8_load(&lods.row.lane[lane]), i32x8_splat(0), i32x8_splat(last));
        i32x8_store(&detail->level.lane[lane], (lod + rounding) >> DETAIL_BITS);
    }
    detail->blended = state->mipmap == MIPMAP_LINEAR ? find_weights(&lods, count, last, &detail->weight) : 0;
}
