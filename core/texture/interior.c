/* The quick route of filtering. It supposes that each quad reads one image, and that no footprint wraps around or
 * meets a border. So a footprint is one offset, and each of its rows is one 64-bit load. */
#include "core/texture/texels.h"

typedef struct {
    IntRow offset; /* of the first texel, from the image's origin */
    IntRow weight[3];
} Footprints;

/* The two rows that a quad's offsets count from. */
typedef struct {
    const uint32_t *row[2];
} Source;

SIMD_INLINE Source source_of(const Filter *filter, size_t lane)
{
    const SamplerLevel *level = level_of_lane(filter, lane);
    const uint32_t *origin = level->origin[face_of_lane(filter, lane)];
    return (Source){{origin, origin + level->row_stride}};
}

/* One axis of each quad's image. */
typedef struct {
    f32x8 scale;
    i32x8 last; /* position */
    i32x8 stride;
} Axis;

SIMD_INLINE void measure_axes(const SamplerLevel *low, const SamplerLevel *high, i32x8 lag, Axis axis[3])
{
    f32x8 scales = f32x8_load_halves(low->scale, high->scale), sizes = f32x8_load_halves(low->size, high->size);
    f32x8 last = (f32x8)last_position((i32x8)sizes, lag);
    axis[0] = (Axis){QUAD_LANE(scales, 0), (i32x8)QUAD_LANE(last, 0), i32x8_splat(1)};
    axis[1] = (Axis){QUAD_LANE(scales, 1), (i32x8)QUAD_LANE(last, 1), (i32x8)QUAD_LANE(scales, 3)};
    axis[2] = (Axis){QUAD_LANE(scales, 2), (i32x8)QUAD_LANE(last, 2), (i32x8)QUAD_LANE(sizes, 3)};
}

SIMD_INLINE i32x8 equals_first_of_quad(const IntRow *row, size_t lane)
{
    f32x8 v = f32x8_load(&row->lane[lane]);
    return i32x8_equal((i32x8)v, (i32x8)QUAD_LANE(v, 0));
}

typedef struct {
    const Places *places;
    Footprints *footprints;
    bool needs_weights, always_goes_on;
    i32x8 lag;
    i32x8 stops[3]; /* a mask: past this axis's edge lies only the edge texel */
    Axis axis[3];
} Locator;

/* Returns the first texel along one axis, and clears the lanes of `is_true` where that is a lie. */
SIMD_INLINE i32x8 locate_along(const Locator *locator, int axis, size_t lane, i32x8 *is_true)
{
    f32x8 coord = f32x8_load(&locator->places->coord[axis].lane[lane]);
    i32x8 position = texel_position(coord, locator->axis[axis].scale, locator->lag), last = locator->axis[axis].last;
    i32x8 inside = locator->always_goes_on ? (i32x8)u32x8_min((u32x8)position, (u32x8)last)
                                           : i32x8_clamp(position, i32x8_splat(0), last);
    *is_true &= i32x8_equal(position, inside) | (locator->always_goes_on ? i32x8_splat(0) : locator->stops[axis]);
    if (locator->needs_weights)
        i32x8_store(&locator->footprints->weight[axis].lane[lane], paired_weight(inside));
    return inside >> TEXEL_BITS;
}

/* `is_simple` promises one 2D image for the whole batch, and `always_goes_on` that neither of its axes stops at the
 * edge. Returns the vectors that break the suppositions. */
SIMD_INLINE VectorSet locate(Filter filter, bool is_simple, bool needs_weights, bool always_goes_on, VectorSet vectors,
                             Footprints *footprints)
{
    const SamplerState *state = &filter.sampler->state;
    bool is_volume = state->shape == SHAPE_3D;
    Locator locator = {.places = filter.places,
                       .footprints = footprints,
                       .needs_weights = needs_weights,
                       .lag = filter_lag(filter.is_linear),
                       .always_goes_on = always_goes_on,
                       .stops = {i32x8_splat(-stops_at_edge(state, 0, filter.is_linear)),
                                 i32x8_splat(-stops_at_edge(state, 1, filter.is_linear)),
                                 i32x8_splat(-stops_at_edge(state, 2, filter.is_linear))}};
    measure_axes(filter.first_level, filter.first_level, locator.lag, locator.axis);

    VectorSet wrong = 0;
    FOR_EACH_BIT (vector, vectors) {
        size_t lane = vector * LANES;
        i32x8 is_true = i32x8_splat(-1);
        if (!is_simple && filter.levels) {
            measure_axes(level_of_lane(&filter, lane), level_of_lane(&filter, lane + 4), locator.lag, locator.axis);
            is_true = equals_first_of_quad(filter.levels, lane);
        }
        if (!is_simple && filter.faces)
            is_true &= equals_first_of_quad(filter.faces, lane);
        i32x8 offset = locate_along(&locator, 0, lane, &is_true);
        offset += locate_along(&locator, 1, lane, &is_true) * locator.axis[1].stride;
        if (!is_simple && is_volume)
            offset += locate_along(&locator, 2, lane, &is_true) * locator.axis[2].stride;
        i32x8_store(&footprints->offset.lane[lane], offset);
        wrong |= (VectorSet)(i32x8_sign_bits(is_true) != 0xFF) << vector;
    }
    return wrong;
}

SIMD_INLINE void load_pairs(const uint32_t *low, const uint32_t *high, const uint32_t at[LANES], i32x8 column[2])
{
    f32x8 first = (f32x8)i32x8_load_pairs(low + at[0], low + at[1], high + at[4], high + at[5]);
    f32x8 second = (f32x8)i32x8_load_pairs(low + at[2], low + at[3], high + at[6], high + at[7]);
    column[0] = (i32x8)F32X8_PICK(first, 0, 2, second, 0, 2);
    column[1] = (i32x8)F32X8_PICK(first, 1, 3, second, 1, 3);
}

SIMD_INLINE i32x8 load_singles(const uint32_t *low, const uint32_t *high, const uint32_t at[LANES])
{
    const int32_t *first = (const int32_t *)low, *second = (const int32_t *)high;
    return i32x8_join((i32x4){first[at[0]], first[at[1]], first[at[2]], first[at[3]]},
                      (i32x4){second[at[4]], second[at[5]], second[at[6]], second[at[7]]});
}

SIMD_INLINE void read_linear(Filter filter, TexelKind kind, bool has_one_image, const Footprints *footprints,
                             VectorSet vectors, IntRow *restrict result)
{
    Source low = source_of(&filter, 0), high = low;
    FOR_EACH_BIT (vector, vectors) {
        size_t lane = vector * LANES;
        if (!has_one_image) {
            low = source_of(&filter, lane);
            high = source_of(&filter, lane + 4);
        }
        const uint32_t *at = (const uint32_t *)&footprints->offset.lane[lane];
        i32x8 stored[4];
        load_pairs(low.row[0], high.row[0], at, &stored[0]);
        load_pairs(low.row[1], high.row[1], at, &stored[2]);
        i32x8 corner[4] = {decode_texels(&filter, kind, lane, stored[0]), decode_texels(&filter, kind, lane, stored[1]),
                           decode_texels(&filter, kind, lane, stored[2]),
                           decode_texels(&filter, kind, lane, stored[3])};
        i32x8_store(&result->lane[lane], mix_corners(kind, corner, i32x8_load(&footprints->weight[0].lane[lane]),
                                                     i32x8_load(&footprints->weight[1].lane[lane])));
    }
}

SIMD_INLINE void read_nearest(Filter filter, bool has_one_image, const Footprints *footprints, VectorSet vectors,
                              IntRow *restrict result)
{
    Source low = source_of(&filter, 0), high = low;
    FOR_EACH_BIT (vector, vectors) {
        size_t lane = vector * LANES;
        if (!has_one_image) {
            low = source_of(&filter, lane);
            high = source_of(&filter, lane + 4);
        }
        i32x8 stored = load_singles(low.row[0], high.row[0], (const uint32_t *)&footprints->offset.lane[lane]);
        i32x8_store(&result->lane[lane], decode_texels(&filter, filter.kind, lane, stored));
    }
}

/* Filters within the footprints' layer. */
static void read_layer(const Filter *filter, const Footprints *footprints, VectorSet vectors, IntRow *result)
{
    bool has_one_image = !filter->levels && !filter->faces;
    if (!filter->is_linear && has_one_image)
        read_nearest(*filter, true, footprints, vectors, result);
    else if (!filter->is_linear)
        read_nearest(*filter, false, footprints, vectors, result);
    else if (filter->kind == TEXEL_BYTES && has_one_image)
        read_linear(*filter, TEXEL_BYTES, true, footprints, vectors, result);
    else if (filter->kind == TEXEL_BYTES)
        read_linear(*filter, TEXEL_BYTES, false, footprints, vectors, result);
    else if (filter->kind == TEXEL_COMPARISON && has_one_image)
        read_linear(*filter, TEXEL_COMPARISON, true, footprints, vectors, result);
    else
        read_linear(*filter, filter->kind, false, footprints, vectors, result);
}

static void step_to_next_layer(const Filter *filter, VectorSet vectors, Footprints *footprints)
{
    FOR_EACH_BIT (vector, vectors) {
        size_t lane = vector * LANES;
        f32x8 sizes = f32x8_load_halves(level_of_lane(filter, lane)->size, level_of_lane(filter, lane + 4)->size);
        int32_t *offset = &footprints->offset.lane[lane];
        i32x8_store(offset, i32x8_load(offset) + (i32x8)QUAD_LANE(sizes, 3));
    }
}

VectorSet KERNEL(filter_interior)(const Filter *filter, VectorSet vectors, IntRow *result)
{
    const SamplerState *state = &filter->sampler->state;
    bool is_volume = state->shape == SHAPE_3D;
    Footprints footprints;
    VectorSet wrong;
    if (filter->levels || filter->faces || is_volume)
        wrong = locate(*filter, false, true, false, vectors, &footprints);
    else if (filter->is_linear && !stops_at_edge(state, 0, true) && !stops_at_edge(state, 1, true))
        wrong = locate(*filter, true, true, true, vectors, &footprints);
    else if (filter->is_linear)
        wrong = locate(*filter, true, true, false, vectors, &footprints);
    else
        wrong = locate(*filter, true, false, false, vectors, &footprints);
    if (wrong == vectors)
        return wrong;

    read_layer(filter, &footprints, vectors, result);
    if (is_volume && filter->is_linear) {
        IntRow behind;
        step_to_next_layer(filter, vectors, &footprints);
        read_layer(filter, &footprints, vectors, &behind);
        KERNEL(mix_rows)(filter->kind, vectors, result, &behind, &footprints.weight[2]);
    }
    return wrong;
}

void KERNEL(mix_rows)(TexelKind kind, VectorSet vectors, IntRow *from, const IntRow *to, const IntRow *weights)
{
    FOR_EACH_BIT (vector, vectors) {
        size_t lane = vector * LANES;
        i32x8_store(&from->lane[lane], mix_texels(kind, i32x8_load(&from->lane[lane]), i32x8_load(&to->lane[lane]),
                                                  i32x8_load(&weights->lane[lane])));
    }
}
