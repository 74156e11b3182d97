/* The level of detail: how many texels a pixel spans, and so which levels and which filter each lane uses. */
#include "core/texture/cube.h"

/* A parabola between the powers of two: exact at those, and within 0.008 elsewhere. */
SIMD_INLINE f32xn rough_log2(f32xn v)
{
    f32xn fraction = (f32xn)(((i32xn)v & 0x7FFFFF) | 0x3F800000) - 1.0f;
    return f32xn_from_int(((i32xn)v >> 23) - 127) + fraction * (1.3466f - 0.3466f * fraction);
}

/* The squared length, in texels, of the step to the next pixel. */
typedef struct {
    f32xn along[2];
} Steps;

/* NaN counts as no step. */
SIMD_INLINE f32xn longer_step(Steps steps)
{
    return f32xn_max(f32xn_max(steps.along[0], steps.along[1]), f32xn_splat(0));
}

SIMD_INLINE f32xn lod_of_step(f32xn squared_step)
{
    return 0.5f * rough_log2(squared_step);
}

SIMD_INLINE f32xn texels_per_unit(const Sampler *sampler, int axis)
{
    return f32xn_splat(sampler->key.shape == SHAPE_RECTANGLE ? 1 : (float)sampler->levels.size[axis][0]);
}

/* Of one coordinate, along x if `direction` is 0 and y if it is 1. */
SIMD_INLINE f32xn load_gradient(const Lookup *lookup, int direction, int axis, size_t vector)
{
    if (lookup->operation == LOOKUP_GRADIENTS)
        return floats_at(lookup->gradient[direction][axis], vector);
    f32xn coord = floats_at(lookup->coord[axis], vector);
    return (direction ? F32XN_QUAD_LANE(coord, 2) : F32XN_QUAD_LANE(coord, 1)) - F32XN_QUAD_LANE(coord, 0);
}

/* Here the level differs from lane to lane anyway, so each takes the difference in its own row or column. */
SIMD_INLINE f32xn load_fine_gradient(const Lookup *lookup, int direction, int axis, size_t vector)
{
    if (lookup->operation == LOOKUP_GRADIENTS)
        return load_gradient(lookup, direction, axis, vector);
    f32xn coord = floats_at(lookup->coord[axis], vector);
    return direction ? F32XN_PICK(coord, 2, 3, coord, 2, 3) - F32XN_PICK(coord, 0, 1, coord, 0, 1)
                     : F32XN_PICK(coord, 1, 1, coord, 3, 3) - F32XN_PICK(coord, 0, 0, coord, 2, 2);
}

/* A quad may straddle faces. So gradients are those of the direction, and each lane sees them on its own face, where
 * the derivative of direction / major has no component along the major axis. */
SIMD_INLINE Steps measure_on_cube(const Sampler *sampler, const Lookup *lookup, size_t vector)
{
    f32xn direction[3];
    load_direction(lookup, vector, direction);
    MajorAxis axis = major_axis(direction);
    f32xn inverse = 1.0f / by_axis(axis, direction[0], direction[1], direction[2]);
    f32xn scale = inverse * (0.5f * texels_per_unit(sampler, 0));
    Steps steps;
    SIMD_UNROLL
    for (int i = 0; i < 2; i++) {
        f32xn x = load_fine_gradient(lookup, i, 0, vector), y = load_fine_gradient(lookup, i, 1, vector);
        f32xn z = load_fine_gradient(lookup, i, 2, vector), outward = by_axis(axis, x, y, z) * inverse;
        x -= direction[0] * outward;
        y -= direction[1] * outward;
        z -= direction[2] * outward;
        steps.along[i] = (x * x + y * y + z * z) * (scale * scale);
    }
    return steps;
}

SIMD_INLINE Steps measure_lanes(const Sampler *sampler, const Lookup *lookup, size_t vector)
{
    if (shape_is_cube(sampler->key.shape))
        return measure_on_cube(sampler, lookup, vector);
    Steps steps = {{f32xn_splat(0), f32xn_splat(0)}};
    for (int axis = 0; axis < sampler->axes; axis++) {
        SIMD_UNROLL
        for (int i = 0; i < 2; i++) {
            f32xn step = load_gradient(lookup, i, axis, vector) * texels_per_unit(sampler, axis);
            steps.along[i] += step * step;
        }
    }
    return steps;
}

/* longer_step() for the quads of four vectors at once. Lane i of each four is for that quad of vector `first` + i. One
 * of `vectors` stands in for any that is not. */
SIMD_INLINE f32xn measure_quads(const Sampler *sampler, const Lookup *lookup, int axes, size_t first, VectorSet vectors)
{
    Steps steps = {{f32xn_splat(0), f32xn_splat(0)}};
    SIMD_UNROLL
    for (int axis = 0; axis < 3; axis++) {
        if (axis >= axes)
            break;
        f32xn corner[4];
        SIMD_UNROLL
        for (size_t i = 0; i < 4; i++)
            corner[i] =
                floats_at(lookup->coord[axis], vectors >> (first + i) & 1 ? first + i : (size_t)__builtin_ctz(vectors));
        f32xn_transpose(corner);
        SIMD_UNROLL
        for (int i = 0; i < 2; i++) {
            f32xn step = (corner[i + 1] - corner[0]) * texels_per_unit(sampler, axis);
            steps.along[i] = axis ? steps.along[i] + step * step : step * step;
        }
    }
    return longer_step(steps);
}

SIMD_INLINE void spread_over_quads(Row *row, size_t first, i32xn quads)
{
    store_floats(row, first, F32XN_QUAD_LANE(quads, 0));
    store_floats(row, first + 1, F32XN_QUAD_LANE(quads, 1));
    store_floats(row, first + 2, F32XN_QUAD_LANE(quads, 2));
    store_floats(row, first + 3, F32XN_QUAD_LANE(quads, 3));
}

/* Turns levels of detail into positions among the levels, and keeps their range. */
typedef struct {
    f32xn bias, low, high;
    i32xn last, rounding, kept_bits;
    i32xn least, greatest; /* of the levels of detail so far, in fixed point */
    bool filters_differ;
    i32xn magnifies_linearly;
} Chooser;

SIMD_INLINE f32xn total_bias(const Sampler *sampler, f32xn lookup_bias)
{
    f32xn most = f32xn_splat(sampler->lod.max_bias);
    return f32xn_clamp(f32xn_splat(sampler->lod.bias) + lookup_bias, -most, most);
}

SIMD_INLINE Chooser start_choosing(const Sampler *sampler)
{
    const SamplerKey *key = &sampler->key;
    bool rounds = key->mipmap == MIPMAP_NEAREST;
    return (Chooser){.bias = total_bias(sampler, f32xn_splat(0)),
                     .low = f32xn_splat(sampler->lod.min),
                     .high = f32xn_splat(sampler->lod.max),
                     .last = i32xn_splat(key->mipmap == MIPMAP_NONE ? 0 : (sampler->level_count - 1) * POSITION_ONE),
                     .rounding = i32xn_splat(rounds ? POSITION_ONE / 2 - 1 : 0),
                     .kept_bits = i32xn_splat(rounds ? ~FRACTION_MASK : -1),
                     .least = i32xn_splat(INT32_MAX),
                     .greatest = i32xn_splat(INT32_MIN),
                     .filters_differ = key->magnifies_linearly != key->minifies_linearly,
                     .magnifies_linearly = i32xn_splat(-key->magnifies_linearly)};
}

SIMD_INLINE i32xn limit_lod(Chooser *chooser, f32xn biased_lod)
{
    i32xn lod = f32xn_round_to_int(f32xn_clamp(biased_lod, chooser->low, chooser->high) * (float)POSITION_ONE);
    chooser->least = i32xn_min(chooser->least, lod);
    chooser->greatest = i32xn_max(chooser->greatest, lod);
    return lod;
}

SIMD_INLINE i32xn position_of(const Chooser *chooser, i32xn lod)
{
    return (i32xn_clamp(lod, i32xn_splat(0), chooser->last) + chooser->rounding) & chooser->kept_bits;
}

/* Where the two filters differ. */
SIMD_INLINE i32xn is_linear(const Chooser *chooser, i32xn lod)
{
    return -lod >> 31 ^ chooser->magnifies_linearly;
}

SIMD_INLINE void choose_for_vector(Chooser *chooser, LevelChoice *choice, size_t vector, f32xn biased_lod)
{
    i32xn lod = limit_lod(chooser, biased_lod), position = position_of(chooser, lod);
    store_ints(&choice->position, vector, position);
    choice->blended |= (VectorSet)i32xn_any_has(position, FRACTION_MASK) << vector;
    if (chooser->filters_differ)
        store_ints(&choice->is_linear, vector, is_linear(chooser, lod));
}

SIMD_INLINE void choose_for_quads(Chooser *chooser, LevelChoice *choice, size_t first, f32xn biased_lod)
{
    i32xn lod = limit_lod(chooser, biased_lod), position = position_of(chooser, lod);
    spread_over_quads(&choice->position, first, position);
    unsigned quads = maskn_bits(i32xn_has(position, FRACTION_MASK));
    quads |= quads >> 8;
    choice->blended |= ((quads | quads >> 4) & 15) << first;
    if (chooser->filters_differ)
        spread_over_quads(&choice->is_linear, first, is_linear(chooser, lod));
}

SIMD_INLINE void finish_choosing(const Chooser *chooser, const Sampler *sampler, const Lookup *lookup,
                                 LevelChoice *choice)
{
    const SamplerKey *key = &sampler->key;
    i32xn least = position_of(chooser, chooser->least), first = i32xn_splat_first(least), zero = i32xn_splat(0);
    choice->level = first[0] >> POSITION_BITS;
    choice->varies = i32xn_any_has((least ^ first) | (position_of(chooser, chooser->greatest) ^ first), ~FRACTION_MASK);
    choice->blended &= vectors_of(lookup);
    choice->filter = key->magnifies_linearly ? FILTER_LINEAR : FILTER_NEAREST;
    if (chooser->filters_differ && (maskn_any(i32xn_less(zero, chooser->greatest)) || sampler->general_only))
        choice->filter = !maskn_all(i32xn_less(zero, chooser->least)) || sampler->general_only ? FILTER_BY_LANE
                         : key->minifies_linearly                                              ? FILTER_LINEAR
                                                                                               : FILTER_NEAREST;
    if (sampler->general_only && key->mipmap != MIPMAP_NONE) {
        choice->varies = true;
        choice->blended = key->mipmap == MIPMAP_LINEAR ? vectors_of(lookup) : 0;
    }
}

SIMD_INLINE f32xn lookup_bias(const Chooser *chooser, const Sampler *sampler, const Lookup *lookup, size_t vector)
{
    return lookup->level ? total_bias(sampler, floats_at(lookup->level, vector)) : chooser->bias;
}

/* The commonest case. It leaves the choice as it is if nothing is minified. */
SIMD_INLINE void choose_by_quad(const Sampler *sampler, const Lookup *lookup, int axes, LevelChoice *restrict choice)
{
    const VectorSet vectors = vectors_of(lookup);
    f32xn steps[BATCH_VECTORS / 4], longest = f32xn_splat(0);
    for (size_t first = 0; vectors >> first; first += 4) {
        steps[first / 4] = measure_quads(sampler, lookup, axes, first, vectors);
        longest = f32xn_max(longest, steps[first / 4]);
    }
    if (sampler->lod.bias <= 0 && sampler->lod.min <= 0 && !maskn_any(f32xn_less(f32xn_splat(1), longest)))
        return;
    Chooser chooser = start_choosing(sampler);
    for (size_t first = 0; vectors >> first; first += 4)
        choose_for_quads(&chooser, choice, first, lod_of_step(steps[first / 4]) + chooser.bias);
    finish_choosing(&chooser, sampler, lookup, choice);
}

__attribute__((noinline)) static void choose_by_lane(const Sampler *sampler, const Lookup *lookup,
                                                     LevelChoice *restrict choice)
{
    Chooser chooser = start_choosing(sampler);
    if (lookup->operation == LOOKUP_LEVEL) {
        const Row *levels = lookup->level;
        FOR_EACH_BIT (vector, vectors_of(lookup))
            choose_for_vector(&chooser, choice, vector, floats_or_zeros(levels, vector) + chooser.bias);
    } else {
        FOR_EACH_BIT (vector, vectors_of(lookup)) {
            f32xn lod = lod_of_step(longer_step(measure_lanes(sampler, lookup, vector)));
            choose_for_vector(&chooser, choice, vector, lod + lookup_bias(&chooser, sampler, lookup, vector));
        }
    }
    finish_choosing(&chooser, sampler, lookup, choice);
}

void choose_levels(const Sampler *sampler, const Lookup *lookup, LevelChoice *restrict choice)
{
    if (lookup->operation != LOOKUP_IMPLICIT || lookup->level || shape_is_cube(sampler->key.shape) ||
        sampler->general_only)
        choose_by_lane(sampler, lookup, choice);
    else if (sampler->axes == 2)
        choose_by_quad(sampler, lookup, 2, choice);
    else
        choose_by_quad(sampler, lookup, sampler->axes, choice);
}

/* EXT_texture_filter_anisotropic's scheme: as many taps as the longer step holds the shorter, each from the level that
 * suits their spacing. Taps closer than a texel would add nothing, and a tenth of a tap is not worth one. */
SIMD_INLINE f32xn count_taps(const Sampler *sampler, Steps steps)
{
    f32xn one = f32xn_splat(1), shorter = f32xn_max(f32xn_min(steps.along[0], steps.along[1]), one);
    return f32xn_clamp(f32xn_floor(f32xn_sqrt(longer_step(steps) / shorter) + 0.9f), one,
                       f32xn_splat(sampler->lod.max_anisotropy));
}

void choose_taps(const Sampler *sampler, const Lookup *lookup, LevelChoice *restrict choice, Taps *restrict taps)
{
    Chooser chooser = start_choosing(sampler);
    f32xn one = f32xn_splat(1), most = one;
    choice->blended = 0;
    FOR_EACH_BIT (vector, vectors_of(lookup)) {
        Steps steps = measure_lanes(sampler, lookup, vector);
        f32xn count = count_taps(sampler, steps);
        store_floats(&taps->count, vector, count);
        most = f32xn_max(most, count);

        maskn y_is_longer = f32xn_less(steps.along[0], steps.along[1]), has_line = f32xn_less(one, count);
        for (int axis = 0; axis < shape_gradients(sampler->key.shape); axis++) {
            f32xn line = f32xn_select(y_is_longer, load_gradient(lookup, 1, axis, vector),
                                      load_gradient(lookup, 0, axis, vector));
            store_floats(&taps->line[axis], vector, f32xn_keep(has_line, line));
        }
        f32xn lod = lod_of_step(longer_step(steps) / (count * count));
        choose_for_vector(&chooser, choice, vector, lod + lookup_bias(&chooser, sampler, lookup, vector));
    }
    taps->has_several = maskn_any(f32xn_less(one, most));
    finish_choosing(&chooser, sampler, lookup, choice);
}

void query_lod(const Sampler *sampler, const Lookup *lookup)
{
    Chooser chooser = start_choosing(sampler);
    FOR_EACH_BIT (vector, vectors_of(lookup)) {
        Steps steps = measure_lanes(sampler, lookup, vector);
        f32xn taps = sampler->key.is_anisotropic ? count_taps(sampler, steps) : f32xn_splat(1);
        f32xn lod = lod_of_step(longer_step(steps) / (taps * taps)) + chooser.bias;
        f32xn level = f32xn_from_int(position_of(&chooser, limit_lod(&chooser, lod))) * (1.0f / POSITION_ONE);
        for (int c = 0; c < 4; c++) {
            if (lookup->color[c])
                store_floats(lookup->color[c], vector, c ? lod : level);
        }
    }
}
