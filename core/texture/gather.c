/* Gathering: one channel of each texel of a footprint, unfiltered.
 *
 * A filter may read any texel where it has no weight, so its positions do not serve. Here they are whole texels, to
 * which offsets are added before they wrap. */
#include "core/texture/passes.h"

/* Far enough outside any image that no offset leads back. */
enum { FAR_POSITION = 2 * MAX_TEXTURE_SIZE * POSITION_ONE };

/* Before wrapping. A coordinate that repeats is first brought into one period, so that it keeps its precision. */
SIMD_INLINE i32xn first_index(Wrap wrap, f32xn coord, float texels_per_unit, int size)
{
    if (wrap == WRAP_REPEAT)
        coord -= f32xn_floor(coord);
    else if (wrap == WRAP_MIRROR)
        coord -= 2 * f32xn_floor(coord * 0.5f);
    f32xn low = f32xn_splat(wrap == WRAP_CLAMP ? 0 : -FAR_POSITION);
    f32xn high = f32xn_splat((float)(wrap == WRAP_CLAMP ? size * POSITION_ONE : FAR_POSITION));
    f32xn sample = f32xn_clamp(coord * (texels_per_unit * POSITION_ONE), low, high);
    return f32xn_round_to_int(sample - POSITION_ONE * 0.5f) >> POSITION_BITS;
}

/* Exact, as an index is never far from its first period. */
SIMD_INLINE i32xn modulo(i32xn index, int period)
{
    f32xn value = f32xn_from_int(index);
    return f32xn_truncate_to_int(value - f32xn_floor((value + 0.5f) * (1 / (float)period)) * (float)period);
}

SIMD_INLINE i32xn index_along(const Sampler *sampler, const Lookup *lookup, const SamplePoints *points, int axis,
                              size_t vector)
{
    const SamplerKey *key = &sampler->key;
    int size = sampler->levels.size[axis][0];
    Wrap wrap = key->wrap[axis];
    i32xn first = first_index(wrap, floats_at(points->coord[axis], vector),
                              key->shape == SHAPE_RECTANGLE ? 1 : (float)size, size);
    if (points->offset)
        first += i32xn_splat(points->offset[axis]);
    if (lookup->gather_offset[axis] && !shape_is_cube(key->shape))
        first +=
            i32xn_clamp(ints_at(lookup->gather_offset[axis], vector), i32xn_splat(INT8_MIN), i32xn_splat(INT8_MAX));
    return wrap == WRAP_REPEAT || wrap == WRAP_MIRROR ? modulo(first, wrap == WRAP_MIRROR ? 2 * size : size) : first;
}

static void place_gathered(const Sampler *sampler, const Lookup *lookup, const SamplePoints *points,
                           Footprints *restrict footprints)
{
    const SamplerLevels *levels = &sampler->levels;
    i32xn is_any_past = i32xn_splat(0);
    start_footprints(footprints, vectors_of(lookup), 0, false);
    footprints->is_gather = true;
    footprints->axes = footprints->mixed_axes = 2;
    footprints->layer = points->layer;
    FOR_EACH_BIT (v, footprints->vectors) {
        Footprint *footprint = &footprints->of[v];
        i32xn x = index_along(sampler, lookup, points, 0, v), y = index_along(sampler, lookup, points, 1, v);
        u32xn offset = (u32xn)x + (u32xn)y * (u32xn)i32xn_splat(levels->row_stride[0]);
        if (points->layer)
            offset += (u32xn)(ints_at(points->layer, v) * i32xn_splat(levels->layer_stride[0]));
        footprint->position[0] = x * POSITION_ONE;
        footprint->position[1] = y * POSITION_ONE;
        footprint->offset[0] = (i32xn)offset;
        is_any_past |= footprint->is_past =
            past_range(x, i32xn_splat(levels->size[0][0] - 2)) | past_range(y, i32xn_splat(levels->size[1][0] - 2));
    }
    find_vectors_apart(sampler, footprints, is_any_past, INT32_MIN);
}

void gather_texels(const Sampler *sampler, const Lookup *lookup, int channel)
{
    static const size_t corner_of_result[4] = {2, 3, 1, 0};
    PointRows rows;
    SamplePoints points;
    Footprints footprints;
    find_sample_points(sampler, lookup, vectors_of(lookup), &rows, &points);
    place_gathered(sampler, lookup, &points, &footprints);
    load_footprints(sampler, &footprints);
    if (footprints.apart)
        load_wrapped(sampler, &footprints);

    const SamplerKey *key = &sampler->key;
    TexelKind kind = key->kind == TEXELS_SRGB ? TEXELS_DECODED : key->kind;
    int source = kind == TEXELS_BYTES ? 0 : key->swizzle[channel];
    Row reference; /* the first result may overwrite the lookup's own */
    FOR_EACH_BIT (v, key->compares ? footprints.vectors : 0)
        store_floats(&reference, v, floats_or_zeros(lookup->reference, v));
    for (int i = 0; i < 4; i++) {
        Row *row = lookup->color[i];
        if (!row)
            continue;
        Filtered result = {.wanted = 1u << source};
        result.row[source] = row;
        mix_corners(sampler, &footprints, &(Mixing){kind, 0, corner_of_result[i], &reference, &result});
        FOR_EACH_BIT (v, kind == TEXELS_BYTES ? footprints.vectors : 0)
            store_floats(row, v, unit_from_byte(ints_at(row, v), channel));
    }
}
