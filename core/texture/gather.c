/* Gathering: one channel of each texel of a footprint, unfiltered.
 *
 * A filter may read any texel where it has no weight, so its footprints do not serve. Here each column and row is
 * wrapped as an integer, and each corner is then loaded as a nearest filter would load it. */
#include "core/texture/levels.h"

enum { FAR_POSITION = 1 << 30 };

/* A footprint's two columns, or its two rows. They count from the first stored texel, or are negative for the border
 * colour. */
typedef struct {
    IntRow index[2];
} Indices;

/* Before wrapping. A coordinate that repeats is first brought into one period, so that it keeps its precision. */
SIMD_INLINE i32x8 first_index(Wrap wrap, f32x8 coord, float texels_per_unit, int size)
{
    if (wrap == WRAP_REPEAT)
        coord -= f32x8_floor(coord);
    else if (wrap == WRAP_MIRROR)
        coord -= 2 * f32x8_floor(coord * 0.5f);
    f32x8 low = f32x8_splat(wrap == WRAP_CLAMP ? 0 : -FAR_POSITION);
    f32x8 high = f32x8_splat((float)(wrap == WRAP_CLAMP ? size * POSITION_ONE : FAR_POSITION));
    f32x8 sample = f32x8_clamp(coord * (texels_per_unit * POSITION_ONE), low, high);
    return f32x8_round_to_int(sample - POSITION_ONE * 0.5f) >> POSITION_BITS;
}

/* Exact, as an index is never far from its first period. */
SIMD_INLINE i32x8 modulo(i32x8 index, int period)
{
    f32x8 value = f32x8_from_int(index);
    return f32x8_truncate_to_int(value - f32x8_floor((value + 0.5f) * (1 / (float)period)) * (float)period);
}

SIMD_INLINE i32x8 wrap_index(Wrap wrap, i32x8 index, int size, int border)
{
    if (wrap == WRAP_REPEAT) {
        index = modulo(index, size);
    } else if (wrap == WRAP_MIRROR) {
        index = modulo(index, 2 * size);
        index = i32x8_min(index, 2 * size - 1 - index);
    } else if (wrap == WRAP_MIRROR_ONCE) {
        index ^= index >> 31;
    }
    bool leaves = wrap == WRAP_CLAMP || wrap == WRAP_CLAMP_TO_BORDER;
    int reach = leaves ? border : 0;
    i32x8 kept = i32x8_clamp(index, i32x8_splat(-reach), i32x8_splat(size - 1 + reach));
    return leaves && !border ? kept | ~i32x8_equal(kept, index) : kept + border;
}

/* It leaves each first index, unwrapped, in `positions`. */
static void find_indices(const Sampler *sampler, const Lookup *lookup, const SamplePoints *points, int axis,
                         Indices *restrict indices, IntRow *restrict positions)
{
    const SamplerKey *key = &sampler->key;
    int size = sampler->levels.size[axis][0];
    float texels_per_unit = key->shape == SHAPE_RECTANGLE ? 1 : (float)size;
    bool has_offset = !shape_is_cube(key->shape);
    Wrap wrap = key->wrap[axis];
    FOR_EACH_VECTOR (lane, lookup->count) {
        i32x8 first = first_index(wrap, f32x8_load(&points->coord[axis]->lane[lane]), texels_per_unit, size);
        if (has_offset)
            first += lookup->offset[axis];
        if (has_offset && lookup->gather_offset[axis])
            first += i32x8_clamp(i32x8_load(&lookup->gather_offset[axis]->lane[lane]), i32x8_splat(INT8_MIN),
                                 i32x8_splat(INT8_MAX));
        i32x8_store(&positions->lane[lane], first * POSITION_ONE);
        for (int i = 0; i < 2; i++)
            i32x8_store(&indices->index[i].lane[lane],
                        wrap_index(wrap, first + i, size, key->is_seamless ? 0 : key->border));
    }
}

/* Bit 0 of a corner's number is its column, and bit 1 its row. */
static void locate_corner(const Sampler *sampler, const SamplePoints *points, const Indices indices[2], int corner,
                          Footprints *restrict footprints)
{
    i32x8 past_windows = i32x8_splat(0);
    FOR_EACH_VECTOR_IN (lane, footprints->vectors) {
        i32x8 x = i32x8_load(&indices[0].index[corner & 1].lane[lane]);
        i32x8 y = i32x8_load(&indices[1].index[corner >> 1].lane[lane]), is_outside = (x | y) >> 31;
        i32x8 offset = x + y * sampler->levels.row_stride[0];
        if (points->layer)
            offset += i32x8_load(&points->layer->lane[lane]) * sampler->levels.layer_stride[0];
        offset &= ~is_outside;
        i32x8_store(&footprints->offset.lane[lane], offset);
        past_windows |= past_window(offset);
        footprints->outside.of_vector[lane / LANES] = (uint8_t)i32x8_sign_bits(is_outside);
    }
    footprints->is_in_windows = !i32x8_any(past_windows) && !sampler->general_only;
}

/* The lanes whose footprints cross an edge of a seamless cube's face. */
static void find_staged(const Indices indices[2], Footprints *footprints)
{
    FOR_EACH_VECTOR_IN (lane, footprints->vectors) {
        i32x8 any = i32x8_splat(0);
        for (int i = 0; i < 4; i++)
            any |= i32x8_load(&indices[i >> 1].index[i & 1].lane[lane]);
        footprints->staged.of_vector[lane / LANES] = (uint8_t)i32x8_sign_bits(any);
    }
}

static void load_staged_corner(const Sampler *sampler, TexelKind kind, Staging *staging, int corner,
                               const Filtered *result)
{
    size_t texel = (size_t)(corner >> 1) * STAGING_WIDTH + (corner & 1);
    staging->image.origin = staging->image.texels + texel * sampler->texel_bytes;
    filter_staging(sampler, kind, staging, result);
}

static void decode_byte(IntRow *row, int byte, int count)
{
    FOR_EACH_VECTOR (lane, count) {
        u32x8 field = u32x8_load(&row->lane[lane]) >> 8 * byte & 0xFF;
        f32x8_store(&row->lane[lane], f32x8_from_int((i32x8)field) * (1.0f / 255));
    }
}

void gather_texels(const Sampler *sampler, const Lookup *lookup, int channel)
{
    static const int corner_of_result[4] = {2, 3, 1, 0};
    static const LevelChoice first_level;
    const SamplerKey *key = &sampler->key;
    TexelKind kind = key->kind == TEXELS_BYTES || key->kind == TEXELS_COMPARED ? key->kind : TEXELS_DECODED;
    int source = kind == TEXELS_BYTES ? 0 : key->swizzle[channel];

    Footprints footprints;
    PointRows rows;
    Indices indices[2];
    footprints.vectors = all_vectors(lookup->count);
    SamplePoints points = find_sample_points(sampler, lookup, footprints.vectors, &rows);
    start_footprints(&footprints, sampler, &first_level, 0);
    footprints.reference = points.reference;
    footprints.blends[0] = footprints.blends[1] = footprints.blends[2] = false;
    for (int axis = 0; axis < 2; axis++)
        find_indices(sampler, lookup, &points, axis, &indices[axis], &footprints.position[axis]);

    Staging staging;
    if (key->is_seamless)
        find_staged(indices, &footprints);
    bool has_staged = !lane_set_is_empty(&footprints.staged);
    if (has_staged)
        stage_lanes(&staging, sampler, &points, &footprints, 0);

    ptrdiff_t before_origin = key->is_seamless ? 0 : key->border * (sampler->levels.row_stride[0] + 1);
    const uint8_t *first_stored = sampler->levels.origin[0] - before_origin * sampler->texel_bytes;
    footprints.origin = &first_stored;
    for (int i = 0; i < 4; i++) {
        if (!lookup->color[i])
            continue;
        Filtered result = {.wanted = 1u << source};
        result.row[source] = (IntRow *)lookup->color[i];
        locate_corner(sampler, &points, indices, corner_of_result[i], &footprints);
        filter_footprints(sampler, kind, &footprints, &result);
        if (has_staged)
            load_staged_corner(sampler, kind, &staging, corner_of_result[i], &result);
        else if (!lane_set_is_empty(&footprints.outside))
            filter_outside(sampler, kind, sampler->border_texel, &footprints, &result);
        if (kind == TEXELS_BYTES)
            decode_byte(result.row[0], channel, lookup->count);
    }
}
