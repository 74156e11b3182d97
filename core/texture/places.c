/* Places the footprints of a direct lookup, and sorts the vectors by how theirs are spread. */
#include "core/texture/places.h"

#include "core/texture/axes.h"
#include "core/texture/mix.h"
#include "core/texture/texels.h"

#include <math.h>

/* position_along(), where the footprint is inside the image; else something greater, as an unsigned number, than the
 * last such position. Adding 2^23 rounds to a whole number. */
SIMD_INLINE i32x8 repeating_position(const Axis *axis, f32x8 coord)
{
    f32x8 biased = (coord - f32x8_floor(coord)) * axis->scale + (0x1p23f - POSITION_ONE * 0.5f);
    return (i32x8)((u32x8)biased - (u32x8)f32x8_splat(0x1p23f));
}

SIMD_INLINE bool any_past(u32x8 position, i32x8 last)
{
    return u32x8_any(u32x8_max(position, (u32x8)last) ^ (u32x8)last);
}

SIMD_INLINE VectorSet find_wrapping(const Places *places, const Axis axis[2], size_t count)
{
    VectorSet wrapping = 0;
    for (size_t v = 0; v < count; v++) {
        for (int a = 0; a < 2; a++)
            wrapping |= (VectorSet)any_past(u32x8_load(&places->position[a].lane[v * LANES]), axis[a].last) << v;
    }
    return wrapping;
}

SIMD_INLINE bool has_weights(const Places *places, VectorSet vectors)
{
    FOR_EACH_VECTOR_IN (lane, vectors) {
        if (i32x8_any((i32x8_load(&places->position[0].lane[lane]) | i32x8_load(&places->position[1].lane[lane])) &
                      FRACTION_MASK))
            return true;
    }
    return false;
}

SIMD_INLINE void sort_vectors(int axes, Spread tightest, VectorSet inside, VectorSet scattered, VectorSet unshared,
                              Places *places)
{
    VectorSet in_window = tightest == SPREAD_ANYWHERE ? 0 : inside & ~scattered;
    VectorSet on_texels = axes == 2 && !has_weights(places, in_window) ? in_window : 0;
    VectorSet in_columns = tightest == SPREAD_IN_COLUMNS ? in_window & ~on_texels & ~unshared : 0;
    places->vectors[SPREAD_ANYWHERE] = inside & ~in_window;
    places->vectors[SPREAD_IN_WINDOW] = in_window & ~in_columns & ~on_texels;
    places->vectors[SPREAD_IN_COLUMNS] = in_columns;
    places->vectors[SPREAD_ON_TEXELS] = on_texels;
}

/* `tightest` is the last spread that is worth looking for, up to SPREAD_IN_COLUMNS. Returns the vectors that wrap. */
SIMD_INLINE VectorSet place_as(int axes, Wrap wrap, Spread tightest, bool is_bytes, const Sampler *sampler,
                               const Lookup *lookup, int level, Places *restrict places)
{
    const SamplerLevels *levels = &sampler->levels;
    const Row *coord[3] = {lookup->coord[0], lookup->coord[1], lookup->coord[2]};
    const i32x8 stride[3] = {{0}, i32x8_splat(levels->row_stride[level]), i32x8_splat(levels->layer_stride[level])};
    i32x8 zero = i32x8_splat(0);
    u32x8 greatest[3] = {0};
    Axis axis[3];
    SIMD_UNROLL
    for (int a = 0; a < 3; a++)
        axis[a] = measure_axis(i32x8_splat(levels->size[a][level]), wrap, zero);

    size_t count = ((size_t)lookup->count + LANES - 1) / LANES;
    LaneSet scattered = {0}, unshared = {0};
    for (size_t v = 0; v < count; v++) {
        i32x8 position[3];
        u32x8 offset = {0};
        SIMD_UNROLL
        for (int a = 0; a < axes; a++) {
            f32x8 along = f32x8_load(&coord[a]->lane[v * LANES]);
            position[a] = wrap == WRAP_REPEAT ? repeating_position(&axis[a], along)
                                              : position_along(&axis[a], wrap, f32x8_splat(POSITION_ONE * 0.5f), along);
            i32x8_store(&places->position[a].lane[v * LANES], position[a]);
            if (!is_bytes)
                f32x8_store(&places->weight[a].lane[v * LANES], float_weight(position[a]));
            u32x8 texel = (u32x8)position[a] >> POSITION_BITS;
            offset += a ? texel * (u32x8)stride[a] : texel;
            greatest[a] = u32x8_max(greatest[a], (u32x8)position[a]);
        }
        u32x8_store(&places->offset[0].lane[v * LANES], offset);
        if (axes == 3)
            i32x8_store(&places->offset[1].lane[v * LANES],
                        (i32x8)offset + (stride[2] & i32x8_less(position[2], axis[2].last)));
        if (tightest == SPREAD_ANYWHERE)
            continue;
        u32x8 place = offset - u32x8_splat(offset[0]);
        scattered.of_vector[v] = (uint8_t)i32x8_sign_bits((i32x8)(place | (LANES - 1 - place)));
        if (tightest == SPREAD_IN_COLUMNS)
            unshared.of_vector[v] = (uint8_t)i32x8_sign_bits((i32x8)(LANES - 2 - place) |
                                                             ~i32x8_equal(position[1], i32x8_splat(position[1][0])));
    }

    bool wraps = wrap == WRAP_REPEAT && (any_past(greatest[0], axis[0].last) || any_past(greatest[1], axis[1].last));
    VectorSet left = wraps ? find_wrapping(places, axis, count) : 0;
    sort_vectors(axes, tightest, all_vectors(lookup->count) & ~left, vectors_with(&scattered), vectors_with(&unshared),
                 places);
    return left;
}

/* A guess from the first vector's ends. Only speed depends on it. */
static bool may_find_windows(const Sampler *sampler, const Lookup *lookup, int level)
{
    const float *s = lookup->coord[0]->lane, *t = lookup->coord[1]->lane;
    return fabsf(t[LANES - 1] - t[0]) * (float)sampler->levels.size[1][level] < 0.6f &&
           (s[LANES - 1] - s[0]) * (float)sampler->levels.size[0][level] < LANES;
}

VectorSet place_footprints(const Sampler *sampler, const Lookup *lookup, int level, Places *places)
{
#define PLACE(axes, wrap, tightest)                                                                                    \
    (is_bytes                                                                                                          \
         ? place_as(axes, wrap, (tightest) ? SPREAD_IN_WINDOW : SPREAD_ANYWHERE, true, sampler, lookup, level, places) \
         : place_as(axes, wrap, tightest, false, sampler, lookup, level, places))
#define PLACE_FLAT(tightest) \
    (sampler->common_wrap == WRAP_REPEAT ? PLACE(2, WRAP_REPEAT, tightest) : PLACE(2, WRAP_CLAMP_TO_EDGE, tightest))
    bool is_bytes = sampler->key.kind == TEXELS_BYTES;
    if (sampler->axes == 3)
        return PLACE(3, WRAP_CLAMP_TO_EDGE, SPREAD_IN_COLUMNS);
    if (!may_find_windows(sampler, lookup, level))
        return PLACE_FLAT(SPREAD_ANYWHERE);
    return PLACE_FLAT(SPREAD_IN_COLUMNS);
#undef PLACE_FLAT
#undef PLACE
}
