/* Fetching: from integers to footprints of one texel. */
#include "core/texture/passes.h"

SIMD_INLINE i32xn nearest_level(const Sampler *sampler, i32xn level)
{
    return i32xn_clamp(level, i32xn_splat(0), i32xn_splat(sampler->level_count - 1));
}

/* A texel that is out of range is made up. `axes` counts an array's layers too. */
SIMD_INLINE void place_fetches(int axes, bool varies, const Sampler *sampler, const Lookup *lookup,
                               Footprints *restrict footprints)
{
    const SamplerLevels *tables = &sampler->levels;
    const bool has_rows = sampler->axes > 1;
    const int32_t *sizes[3] = {tables->size[0], tables->size[has_rows ? 1 : 2], tables->size[2]};
    const int32_t *strides[3] = {NULL, has_rows ? tables->row_stride : tables->layer_stride, tables->layer_stride};
    const Row *coords[3] = {lookup->coord[0], lookup->coord[1], lookup->coord[2]};
    const Row *given_levels = lookup->level, *samples = lookup->sample;
    const int level = footprints->level;
    const i32xn zero = i32xn_splat(0), last_level = i32xn_splat(sampler->level_count - 1);
    i32xn is_any_past = zero, last[3];
    u32xn shift[3], stride[3];
    SIMD_UNROLL
    for (int a = 0; a < axes; a++) {
        shift[a] = (u32xn)i32xn_splat(a < sampler->axes ? lookup->offset[a] : 0);
        last[a] = i32xn_splat(sizes[a][level] - 1);
        stride[a] = (u32xn)i32xn_splat(a ? strides[a][level] : 1);
    }

    FOR_EACH_BIT (v, footprints->vectors) {
        Footprint *footprint = opaque(&footprints->of[v]);
        i32xn is_outside = given_levels ? past_range(ints_at(given_levels, v), last_level) : zero;
        i32xn levels = varies ? nearest_level(sampler, ints_at(given_levels, v)) : zero;
        u32xn offset = (u32xn)zero;
        if (samples) {
            is_outside |= past_range(ints_at(samples, v), i32xn_splat(sampler->samples - 1));
            offset = (u32xn)ints_at(samples, v) * (u32xn)i32xn_splat(sampler->sample_stride);
        }
        SIMD_UNROLL
        for (int a = 0; a < axes; a++) {
            u32xn texel = (u32xn)ints_at(coords[a], v) + shift[a];
            is_outside |= past_range((i32xn)texel, varies ? i32xn_look_up(sizes[a], levels) - 1 : last[a]);
            offset += !a ? texel : texel * (varies ? (u32xn)i32xn_look_up(strides[a], levels) : stride[a]);
        }
        if (varies)
            footprint->level = levels;
        footprint->is_made_up[0] = i32xn_is_negative(is_outside);
        footprint->offset[0] = (i32xn)offset & ~(is_outside >> 31);
        is_any_past |= footprint->is_past = varies ? is_outside | past_first_level(levels) : is_outside;
    }
    find_vectors_apart(sampler, footprints, is_any_past, INT32_MIN);
}

static void start_fetching(const Sampler *sampler, const Lookup *lookup, Footprints *footprints)
{
    start_footprints(footprints, vectors_of(lookup), 0, false);
    if (!lookup->level || sampler->level_count == 1)
        return;
    i32xn first =
        i32xn_splat_first(nearest_level(sampler, ints_at(lookup->level, (size_t)__builtin_ctz(footprints->vectors))));
    i32xn differences = i32xn_splat(0);
    FOR_EACH_BIT (v, footprints->vectors)
        differences |= nearest_level(sampler, ints_at(lookup->level, v)) ^ first;
    footprints->level = first[0];
    footprints->varies = i32xn_any_has(differences, -1);
}

void fetch_texels(const Sampler *sampler, const Lookup *lookup, const Filtered *result)
{
    static const uint32_t zeros[MAX_PIXEL_WORDS];
    Footprints footprints;
    start_fetching(sampler, lookup, &footprints);
    int axes = sampler->axes + shape_is_array(sampler->key.shape);
#define PLACE(axes)                                                              \
    (footprints.varies ? place_fetches(axes, true, sampler, lookup, &footprints) \
                       : place_fetches(axes, false, sampler, lookup, &footprints))
    if (axes == 2)
        PLACE(2);
    else if (axes == 1)
        PLACE(1);
    else
        PLACE(3);
#undef PLACE

    if (sampler->texel_bytes == 12)
        footprints.apart = footprints.vectors;
    load_footprints(sampler, &footprints);
    if (footprints.apart) {
        load_corners_apart(sampler, &footprints);
        fill_made_up(sampler, &footprints, zeros);
    }
    mix_corners(sampler, &footprints,
                &(Mixing){sampler->yields_bytes ? TEXELS_BYTES : TEXELS_DECODED, .result = result});
}
