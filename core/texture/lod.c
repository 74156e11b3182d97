/* The level of detail: how many texels a pixel spans, and so which levels and which filter each lane uses. */
#include "core/texture/cube.h"
#include "simd/wide_lanes.h"

/* A vector holds one value for each quad of this many lanes. */
enum { QUAD_GROUP = 4 * LANES };

/* A parabola between the powers of two: exact at those, and within 0.008 elsewhere. */
SIMD_INLINE f32x8 rough_log2(f32x8 v)
{
    f32x8 fraction = (f32x8)(((i32x8)v & 0x7FFFFF) | 0x3F800000) - 1.0f;
    return f32x8_from_int(((i32x8)v >> 23) - 127) + fraction * (1.3466f - 0.3466f * fraction);
}

/* The squared length, in texels, of the step to the next pixel. */
typedef struct {
    f32x8 along[2];
} Steps;

/* NaN counts as no step. */
SIMD_INLINE f32x8 longer_step(Steps steps)
{
    return f32x8_max(f32x8_max(steps.along[0], steps.along[1]), f32x8_splat(0));
}

SIMD_INLINE f32x8 lod_of_step(f32x8 squared_step)
{
    return 0.5f * rough_log2(squared_step);
}

SIMD_INLINE f32x8 texels_per_unit(const Sampler *sampler, int axis)
{
    return f32x8_splat(sampler->key.shape == SHAPE_RECTANGLE ? 1 : (float)sampler->levels.size[axis][0]);
}

SIMD_INLINE f32x8 load_or_zero(const Row *row, int lane)
{
    return row ? f32x8_load(&row->lane[lane]) : f32x8_splat(0);
}

/* Of one coordinate, along x if `direction` is 0 and y if it is 1. */
SIMD_INLINE f32x8 load_gradient(const Lookup *lookup, int direction, int axis, int lane)
{
    if (lookup->operation == LOOKUP_GRADIENTS)
        return f32x8_load(&lookup->gradient[direction][axis]->lane[lane]);
    f32x8 coord = f32x8_load(&lookup->coord[axis]->lane[lane]);
    return (direction ? QUAD_LANE(coord, 2) : QUAD_LANE(coord, 1)) - QUAD_LANE(coord, 0);
}

/* Here the level differs from lane to lane anyway, so each takes the difference in its own row or column. */
SIMD_INLINE f32x8 load_fine_gradient(const Lookup *lookup, int direction, int axis, int lane)
{
    if (lookup->operation == LOOKUP_GRADIENTS)
        return load_gradient(lookup, direction, axis, lane);
    f32x8 coord = f32x8_load(&lookup->coord[axis]->lane[lane]);
    return direction ? F32X8_PICK(coord, 2, 3, coord, 2, 3) - F32X8_PICK(coord, 0, 1, coord, 0, 1)
                     : F32X8_PICK(coord, 1, 1, coord, 3, 3) - F32X8_PICK(coord, 0, 0, coord, 2, 2);
}

/* A quad may straddle faces. So gradients are those of the direction, and each lane sees them on its own face, where
 * the derivative of direction / major has no component along the major axis. */
SIMD_INLINE Steps measure_on_cube(const Sampler *sampler, const Lookup *lookup, int lane)
{
    f32x8 direction[3];
    load_direction(lookup, lane, direction);
    MajorAxis axis = major_axis(direction);
    f32x8 inverse = 1.0f / by_axis(axis, direction[0], direction[1], direction[2]);
    f32x8 scale = inverse * (0.5f * texels_per_unit(sampler, 0));
    Steps steps;
    SIMD_UNROLL
    for (int i = 0; i < 2; i++) {
        f32x8 x = load_fine_gradient(lookup, i, 0, lane), y = load_fine_gradient(lookup, i, 1, lane);
        f32x8 z = load_fine_gradient(lookup, i, 2, lane), outward = by_axis(axis, x, y, z) * inverse;
        x -= direction[0] * outward;
        y -= direction[1] * outward;
        z -= direction[2] * outward;
        steps.along[i] = (x * x + y * y + z * z) * (scale * scale);
    }
    return steps;
}

SIMD_INLINE Steps measure_lanes(const Sampler *sampler, const Lookup *lookup, int lane)
{
    if (shape_is_cube(sampler->key.shape))
        return measure_on_cube(sampler, lookup, lane);
    Steps steps = {{f32x8_splat(0), f32x8_splat(0)}};
    for (int axis = 0; axis < sampler->axes; axis++) {
        SIMD_UNROLL
        for (int i = 0; i < 2; i++) {
            f32x8 step = load_gradient(lookup, i, axis, lane) * texels_per_unit(sampler, axis);
            steps.along[i] += step * step;
        }
    }
    return steps;
}

/* The same for a group of quads at once. Lane i of each half is for that half's quad in vector i of the group. The last
 * vector of a batch stands in for any after it. */
SIMD_INLINE Steps measure_quads(const Sampler *sampler, const Lookup *lookup, int axes, int group)
{
    Steps steps = {{f32x8_splat(0), f32x8_splat(0)}};
    SIMD_UNROLL
    for (int axis = 0; axis < 3; axis++) {
        if (axis >= axes)
            break;
        const float *coords = &lookup->coord[axis]->lane[group];
        f32x8 corner[4];
        SIMD_UNROLL
        for (int i = 0; i < 4; i++)
            corner[i] = i == 0 || group + i * LANES < lookup->count ? f32x8_load(coords + i * LANES) : corner[i - 1];
        f32x8_transpose(corner);
        SIMD_UNROLL
        for (int i = 0; i < 2; i++) {
            f32x8 step = (corner[i + 1] - corner[0]) * texels_per_unit(sampler, axis);
            steps.along[i] = axis ? steps.along[i] + step * step : step * step;
        }
    }
    return steps;
}

SIMD_INLINE void spread_over_quads(int32_t *group, i32x8 quads)
{
    f32x8_store(group, QUAD_LANE(quads, 0));
    f32x8_store(group + 8, QUAD_LANE(quads, 1));
    f32x8_store(group + 16, QUAD_LANE(quads, 2));
    f32x8_store(group + 24, QUAD_LANE(quads, 3));
}

/* Turns levels of detail into positions among the levels, and keeps their range. */
typedef struct {
    f32x8 bias, low, high;
    i32x8 last, rounding, kept_bits;
    i32x8 least, greatest; /* of the levels of detail so far, in fixed point */
    bool filters_differ;
    i32x8 magnifies_linearly;
} Chooser;

SIMD_INLINE f32x8 total_bias(const Sampler *sampler, f32x8 lookup_bias)
{
    f32x8 most = f32x8_splat(sampler->lod.max_bias);
    return f32x8_clamp(f32x8_splat(sampler->lod.bias) + lookup_bias, -most, most);
}

SIMD_INLINE Chooser start_choosing(const Sampler *sampler)
{
    const SamplerKey *key = &sampler->key;
    bool rounds = key->mipmap == MIPMAP_NEAREST;
    return (Chooser){.bias = total_bias(sampler, f32x8_splat(0)),
                     .low = f32x8_splat(sampler->lod.min),
                     .high = f32x8_splat(sampler->lod.max),
                     .last = i32x8_splat(key->mipmap == MIPMAP_NONE ? 0 : (sampler->level_count - 1) * POSITION_ONE),
                     .rounding = i32x8_splat(rounds ? POSITION_ONE / 2 - 1 : 0),
                     .kept_bits = i32x8_splat(rounds ? ~FRACTION_MASK : -1),
                     .least = i32x8_splat(INT32_MAX),
                     .greatest = i32x8_splat(INT32_MIN),
                     .filters_differ = key->magnifies_linearly != key->minifies_linearly,
                     .magnifies_linearly = i32x8_splat(-key->magnifies_linearly)};
}

SIMD_INLINE i32x8 limit_lod(Chooser *chooser, f32x8 biased_lod)
{
    i32x8 lod = f32x8_round_to_int(f32x8_clamp(biased_lod, chooser->low, chooser->high) * (float)POSITION_ONE);
    chooser->least = i32x8_min(chooser->least, lod);
    chooser->greatest = i32x8_max(chooser->greatest, lod);
    return lod;
}

SIMD_INLINE i32x8 position_of(const Chooser *chooser, i32x8 lod)
{
    return (i32x8_clamp(lod, i32x8_splat(0), chooser->last) + chooser->rounding) & chooser->kept_bits;
}

/* Where the two filters differ. */
SIMD_INLINE i32x8 is_linear(const Chooser *chooser, i32x8 lod)
{
    return i32x8_less(i32x8_splat(0), lod) ^ chooser->magnifies_linearly;
}

SIMD_INLINE unsigned lanes_with_weight(i32x8 position)
{
    return i32x8_sign_bits(i32x8_less(i32x8_splat(0), position & FRACTION_MASK));
}

SIMD_INLINE void choose_for_vector(Chooser *chooser, LevelChoice *choice, int lane, f32x8 biased_lod)
{
    i32x8 lod = limit_lod(chooser, biased_lod), position = position_of(chooser, lod);
    i32x8_store(&choice->position.lane[lane], position);
    choice->blended |= (VectorSet)(lanes_with_weight(position) != 0) << lane / LANES;
    if (chooser->filters_differ)
        i32x8_store(&choice->is_linear.lane[lane], is_linear(chooser, lod));
}

SIMD_INLINE void choose_for_quads(Chooser *chooser, LevelChoice *choice, int group, f32x8 biased_lod)
{
    i32x8 lod = limit_lod(chooser, biased_lod), position = position_of(chooser, lod);
    spread_over_quads(&choice->position.lane[group], position);
    unsigned quads = lanes_with_weight(position);
    choice->blended |= ((quads | quads >> 4) & 15) << group / LANES;
    if (chooser->filters_differ)
        spread_over_quads(&choice->is_linear.lane[group], is_linear(chooser, lod));
}

SIMD_INLINE void finish_choosing(const Chooser *chooser, const Sampler *sampler, int count, LevelChoice *choice)
{
    const SamplerKey *key = &sampler->key;
    i32x4 ends = i32x8_least_of_each(chooser->least, ~chooser->greatest, chooser->least, chooser->least);
    i32x8 range = i32x8_join(ends, ends) ^ (i32x8) { 0, -1 }, levels = position_of(chooser, range) >> POSITION_BITS;
    bool magnifies = range[0] <= 0, minifies = range[1] > 0;
    choice->least = levels[0];
    choice->greatest = levels[1];
    choice->varies = levels[0] != levels[1];
    choice->blended &= all_vectors(count);
    choice->filter = (minifies ? key->minifies_linearly : key->magnifies_linearly) ? FILTER_LINEAR : FILTER_NEAREST;
    if (chooser->filters_differ && ((magnifies && minifies) || sampler->general_only))
        choice->filter = FILTER_BY_LANE;
    if (sampler->general_only && key->mipmap != MIPMAP_NONE) {
        choice->varies = true;
        choice->blended = key->mipmap == MIPMAP_LINEAR ? all_vectors(count) : 0;
    }
}

SIMD_INLINE f32x8 lookup_bias(const Chooser *chooser, const Sampler *sampler, const Lookup *lookup, int lane)
{
    return lookup->level ? total_bias(sampler, f32x8_load(&lookup->level->lane[lane])) : chooser->bias;
}

#ifdef SIMD_WIDE

/* Where each of four pairs of vectors starts. Those that would pass the end of the batch end with it. */
typedef struct {
    int lane[4];
} WideGroup;

SIMD_INLINE WideGroup wide_group(int group, int last_lane)
{
    return (WideGroup){{min_int(group, last_lane), min_int(group + WIDE_LANES, last_lane),
                        min_int(group + 2 * WIDE_LANES, last_lane), min_int(group + 3 * WIDE_LANES, last_lane)}};
}

/* longer_step() of measure_quads(), in two axes. */
WIDE_INLINE f32x16 measure_quads_widely(const Sampler *sampler, const Lookup *lookup, WideGroup group)
{
    f32x16 along[2];
    SIMD_UNROLL
    for (int axis = 0; axis < 2; axis++) {
        f32x16 v[4];
        SIMD_UNROLL
        for (int i = 0; i < 4; i++)
            v[i] = (f32x16)u32x16_load(&lookup->coord[axis]->lane[group.lane[i]]);
        f32x16 low[2] = {f32x16_interleave_low(v[0], v[1]), f32x16_interleave_low(v[2], v[3])};
        f32x16 corner = F32X16_PICK(low[0], 0, 1, low[1], 0, 1);
        f32x16 next[2] = {
            F32X16_PICK(low[0], 2, 3, low[1], 2, 3),
            F32X16_PICK(f32x16_interleave_high(v[0], v[1]), 0, 1, f32x16_interleave_high(v[2], v[3]), 0, 1)};
        SIMD_UNROLL
        for (int i = 0; i < 2; i++) {
            f32x16 step = (next[i] - corner) * texels_per_unit(sampler, axis)[0];
            along[i] = axis ? along[i] + step * step : step * step;
        }
    }
    return f32x16_max(f32x16_max(along[0], along[1]), (f32x16){0});
}

/* choose_for_quads() for a whole batch of more than one vector. */
WIDE_FUNCTION static void choose_widely(const Sampler *sampler, const Lookup *lookup, LevelChoice *restrict choice)
{
    int last_lane = (int)round_up((size_t)lookup->count, LANES) - WIDE_LANES;
    const WideGroup groups[2] = {wide_group(0, last_lane), wide_group(TS_BATCH / 2, last_lane)};
    const f32x16 steps[2] = {measure_quads_widely(sampler, lookup, groups[0]),
                             measure_quads_widely(sampler, lookup, groups[1])};
    if (sampler->lod.bias <= 0 && sampler->lod.min <= 0 &&
        !u32x16_less_bits((u32x16)((f32x16){0} + 1), (u32x16)f32x16_max(steps[0], steps[1]))) {
        choice->least = choice->greatest = 0;
        choice->varies = false;
        choice->filter = sampler->key.magnifies_linearly ? FILTER_LINEAR : FILTER_NEAREST;
        return;
    }
    Chooser chooser = start_choosing(sampler);
    i32x16 lod[2];
    uint16_t has_weight = 0;
    SIMD_UNROLL
    for (int g = 0; g < 2; g++) {
        f32x16 fraction = (f32x16)(((i32x16)steps[g] & 0x7FFFFF) | 0x3F800000) - 1.0f;
        f32x16 log =
            __builtin_convertvector(((i32x16)steps[g] >> 23) - 127, f32x16) + fraction * (1.3466f - 0.3466f * fraction);
        f32x16 limited =
            f32x16_clamp(0.5f * log + chooser.bias[0], chooser.low[0] - (f32x16){0}, chooser.high[0] - (f32x16){0});
        lod[g] = f32x16_round_to_int(limited * (float)POSITION_ONE);
        i32x16 position = i32x16_min(i32x16_max(lod[g], (i32x16){0}), (i32x16){0} + chooser.last[0]);
        position = (position + chooser.rounding[0]) & chooser.kept_bits[0];
        has_weight |= u32x16_common_bits((u32x16)position, u32x16_splat(FRACTION_MASK));
        u32x16_store(&choice->position.lane[groups[g].lane[0]], (u32x16)F32X16_PICK(position, 0, 0, position, 0, 0));
        u32x16_store(&choice->position.lane[groups[g].lane[1]], (u32x16)F32X16_PICK(position, 1, 1, position, 1, 1));
        u32x16_store(&choice->position.lane[groups[g].lane[2]], (u32x16)F32X16_PICK(position, 2, 2, position, 2, 2));
        u32x16_store(&choice->position.lane[groups[g].lane[3]], (u32x16)F32X16_PICK(position, 3, 3, position, 3, 3));
    }
    u32x16 least = (u32x16)i32x16_min(lod[0], lod[1]), greatest = (u32x16)i32x16_max(lod[0], lod[1]);
    chooser.least = i32x8_min((i32x8)u32x16_low(least), (i32x8)u32x16_high(least));
    chooser.greatest = i32x8_max((i32x8)u32x16_low(greatest), (i32x8)u32x16_high(greatest));
    choice->blended = has_weight ? all_vectors(TS_BATCH) : 0;
    finish_choosing(&chooser, sampler, lookup->count, choice);
}

#endif

static void choose_by_vector(const Sampler *sampler, const Lookup *lookup, LevelChoice *restrict choice)
{
    Chooser chooser = start_choosing(sampler);
    TextureShape shape = sampler->key.shape;
    choice->blended = 0;
    choice->is_by_quad = false;
    if (lookup->operation == LOOKUP_LEVEL) {
        FOR_EACH_VECTOR (lane, lookup->count)
            choose_for_vector(&chooser, choice, lane, load_or_zero(lookup->level, lane) + chooser.bias);
    } else if (lookup->operation == LOOKUP_GRADIENTS || lookup->level || shape_is_cube(shape) ||
               sampler->general_only) {
        FOR_EACH_VECTOR (lane, lookup->count) {
            f32x8 lod = lod_of_step(longer_step(measure_lanes(sampler, lookup, lane)));
            choose_for_vector(&chooser, choice, lane, lod + lookup_bias(&chooser, sampler, lookup, lane));
        }
    } else {
        choice->is_by_quad = true;
        for (int group = 0, axes = sampler->axes; group < lookup->count; group += QUAD_GROUP) {
            f32x8 lod = lod_of_step(longer_step(measure_quads(sampler, lookup, axes, group)));
            choose_for_quads(&chooser, choice, group, lod + chooser.bias);
        }
    }
    finish_choosing(&chooser, sampler, lookup->count, choice);
}

void choose_levels(const Sampler *sampler, const Lookup *lookup, LevelChoice *restrict choice)
{
#ifdef SIMD_WIDE
    const SamplerKey *key = &sampler->key;
    if (sampler->is_wide && !sampler->general_only && key->shape == SHAPE_2D && lookup->operation == LOOKUP_IMPLICIT &&
        !lookup->level && key->magnifies_linearly == key->minifies_linearly && lookup->count > LANES) {
        choice->blended = 0;
        choice->is_by_quad = true;
        choose_widely(sampler, lookup, choice);
        return;
    }
#endif
    choose_by_vector(sampler, lookup, choice);
}

/* EXT_texture_filter_anisotropic's scheme: as many taps as the longer step holds the shorter, each from the level that
 * suits their spacing. Taps closer than a texel would add nothing, and a tenth of a tap is not worth one. */
SIMD_INLINE f32x8 count_taps(const Sampler *sampler, Steps steps)
{
    f32x8 one = f32x8_splat(1), shorter = f32x8_max(f32x8_min(steps.along[0], steps.along[1]), one);
    return f32x8_clamp(f32x8_floor(f32x8_sqrt(longer_step(steps) / shorter) + 0.9f), one,
                       f32x8_splat(sampler->lod.max_anisotropy));
}

void choose_taps(const Sampler *sampler, const Lookup *lookup, LevelChoice *restrict choice, Taps *restrict taps)
{
    Chooser chooser = start_choosing(sampler);
    f32x8 one = f32x8_splat(1), most = one;
    choice->blended = 0;
    choice->is_by_quad = false;
    FOR_EACH_VECTOR (lane, lookup->count) {
        Steps steps = measure_lanes(sampler, lookup, lane);
        f32x8 count = count_taps(sampler, steps);
        f32x8_store(&taps->count.lane[lane], count);
        most = f32x8_max(most, count);

        i32x8 y_is_longer = f32x8_less(steps.along[0], steps.along[1]), has_line = f32x8_less(one, count);
        for (int axis = 0; axis < shape_gradients(sampler->key.shape); axis++) {
            f32x8 line =
                f32x8_select(y_is_longer, load_gradient(lookup, 1, axis, lane), load_gradient(lookup, 0, axis, lane));
            f32x8_store(&taps->line[axis].lane[lane], f32x8_keep(has_line, line));
        }
        f32x8 lod = lod_of_step(longer_step(steps) / (count * count));
        choose_for_vector(&chooser, choice, lane, lod + lookup_bias(&chooser, sampler, lookup, lane));
    }
    taps->most = i32x8_greatest(f32x8_truncate_to_int(most));
    finish_choosing(&chooser, sampler, lookup->count, choice);
}

void query_lod(const Sampler *sampler, const Lookup *lookup)
{
    Chooser chooser = start_choosing(sampler);
    FOR_EACH_VECTOR (lane, lookup->count) {
        Steps steps = measure_lanes(sampler, lookup, lane);
        f32x8 taps = sampler->key.is_anisotropic ? count_taps(sampler, steps) : f32x8_splat(1);
        f32x8 lod = lod_of_step(longer_step(steps) / (taps * taps)) + chooser.bias;
        f32x8 level = f32x8_from_int(position_of(&chooser, limit_lod(&chooser, lod))) * (1.0f / POSITION_ONE);
        for (int c = 0; c < 4; c++) {
            if (lookup->color[c])
                f32x8_store(&lookup->color[c]->lane[lane], c ? lod : level);
        }
    }
}
