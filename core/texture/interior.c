/* The quick route of filtering. It supposes that each quad reads one image, and that no footprint wraps around or
 * meets a border. So a footprint is one offset, and each of its rows is one 64-bit load. */
#include "core/texture/texels.h"

typedef struct {
    IntRow offset; /* of the first texel, from the image's origin */
    IntRow weight[3];
} Footprints;

/* The measures of each quad's image. */
typedef struct {
    f32x8 scale[3];
    i32x8 size[3];
    i32x8 row_stride, layer_stride;
} Measures;

SIMD_INLINE Measures measures_of(const SamplerLevel *low, const SamplerLevel *high)
{
    f32x8 scales = f32x8_load_halves(low->scale, high->scale), sizes = f32x8_load_halves(low->size, high->size);
    return (Measures){.scale = {QUAD_LANE(scales, 0), QUAD_LANE(scales, 1), QUAD_LANE(scales, 2)},
                      .size = {(i32x8)QUAD_LANE(sizes, 0), (i32x8)QUAD_LANE(sizes, 1), (i32x8)QUAD_LANE(sizes, 2)},
                      .row_stride = (i32x8)QUAD_LANE(scales, 3),
                      .layer_stride = (i32x8)QUAD_LANE(sizes, 3)};
}

/* Not zero in the lanes that differ from their quad's first. */
SIMD_INLINE i32x8 differs_in_quad(const IntRow *row, int lane)
{
    f32x8 v = f32x8_load(&row->lane[lane]);
    return (i32x8)v ^ (i32x8)QUAD_LANE(v, 0);
}

typedef struct {
    const Places *places;
    Footprints *footprints;
    bool is_linear;
    i32x8 goes_on[3]; /* a mask: past this axis's edge lies something else than the edge texel */
} Locator;

/* Returns the first texel along one axis, and sets bits of `strays` where that is a lie. */
SIMD_INLINE i32x8 locate_axis(const Locator *locator, const Measures *image, int axis, int lane, i32x8 *strays)
{
    f32x8 coord = f32x8_load(&locator->places->coord[axis].lane[lane]);
    i32x8 position = texel_position(coord, image->scale[axis], locator->is_linear);
    i32x8 inside = i32x8_clamp(position, i32x8_splat(0), last_position(image->size[axis], locator->is_linear));
    *strays |= (position ^ inside) & locator->goes_on[axis];
    i32x8_store(&locator->footprints->weight[axis].lane[lane], paired_weight(inside));
    return inside >> TEXEL_BITS;
}

/* `is_simple` promises one 2D image for the whole batch. Returns the vectors that break the suppositions. */
SIMD_INLINE VectorSet locate(const Filter *filter, bool is_simple, VectorSet vectors, Footprints *footprints)
{
    const SamplerState *state = &filter->sampler->state;
    Locator locator = {.places = filter->places, .footprints = footprints, .is_linear = filter->is_linear};
    locator.goes_on[0] = i32x8_splat(stops_at_edge(state, 0, filter->is_linear) ? 0 : -1);
    locator.goes_on[1] = i32x8_splat(stops_at_edge(state, 1, filter->is_linear) ? 0 : -1);
    locator.goes_on[2] = i32x8_splat(stops_at_edge(state, 2, filter->is_linear) ? 0 : -1);
    const SamplerLevel *only = &filter->sampler->level[min_int(filter->first_level, filter->sampler->level_count - 1)];
    Measures image = measures_of(only, only);

    VectorSet wrong = 0;
    FOR_EACH_BIT (vector, vectors) {
        int lane = (int)vector * LANES;
        i32x8 strays = i32x8_splat(0);
        if (!is_simple && filter->levels) {
            image = measures_of(level_of_lane(filter, lane), level_of_lane(filter, lane + 4));
            strays = differs_in_quad(filter->levels, lane);
        }
        if (!is_simple && state->shape == SHAPE_CUBE)
            strays |= differs_in_quad(&filter->places->face, lane);
        i32x8 offset = locate_axis(&locator, &image, 0, lane, &strays);
        offset += locate_axis(&locator, &image, 1, lane, &strays) * image.row_stride;
        if (!is_simple && state->shape == SHAPE_3D)
            offset += locate_axis(&locator, &image, 2, lane, &strays) * image.layer_stride;
        i32x8_store(&footprints->offset.lane[lane], offset);
        wrong |= (VectorSet)i32x8_any(strays) << vector;
    }
    return wrong;
}

/* The two rows that a quad's offsets count from. */
typedef struct {
    const uint32_t *row[2];
} Source;

SIMD_INLINE Source source_of(const Filter *filter, int lane, int layer)
{
    const SamplerLevel *level = level_of_lane(filter, lane);
    const uint32_t *origin = level->origin[face_of_lane(filter, lane)] + (ptrdiff_t)layer * level->layer_stride;
    return (Source){{origin, origin + level->row_stride}};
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
    return (i32x8)(u32x8){low[at[0]],  low[at[1]],  low[at[2]],  low[at[3]],
                          high[at[4]], high[at[5]], high[at[6]], high[at[7]]};
}

/* Filters within one layer: the footprints' first (0) or second (1). */
SIMD_INLINE void read_layer(const Filter *filter, TexelKind kind, bool is_simple, const Footprints *footprints,
                            int layer, VectorSet vectors, IntRow *restrict result)
{
    Source low = source_of(filter, __builtin_ctz(vectors) * LANES, layer), high = low;
    bool is_linear = filter->is_linear;
    FOR_EACH_BIT (vector, vectors) {
        int lane = (int)vector * LANES;
        const uint32_t *at = (const uint32_t *)&footprints->offset.lane[lane];
        if (!is_simple) {
            low = source_of(filter, lane, layer);
            high = source_of(filter, lane + 4, layer);
        }
        if (!is_linear) {
            i32x8 stored = load_singles(low.row[0], high.row[0], at);
            i32x8_store(&result->lane[lane], decode_texels(filter, kind, lane, stored));
            continue;
        }
        i32x8 stored[4];
        load_pairs(low.row[0], high.row[0], at, &stored[0]);
        load_pairs(low.row[1], high.row[1], at, &stored[2]);
        i32x8 corner[4] = {decode_texels(filter, kind, lane, stored[0]), decode_texels(filter, kind, lane, stored[1]),
                           decode_texels(filter, kind, lane, stored[2]), decode_texels(filter, kind, lane, stored[3])};
        i32x8_store(&result->lane[lane], mix_corners(kind, corner, i32x8_load(&footprints->weight[0].lane[lane]),
                                                     i32x8_load(&footprints->weight[1].lane[lane])));
    }
}

static void read_any_layer(const Filter *filter, bool is_simple, const Footprints *footprints, int layer,
                           VectorSet vectors, IntRow *result)
{
    if (filter->kind == TEXEL_BYTES && is_simple)
        read_layer(filter, TEXEL_BYTES, true, footprints, layer, vectors, result);
    else if (filter->kind == TEXEL_BYTES)
        read_layer(filter, TEXEL_BYTES, false, footprints, layer, vectors, result);
    else if (filter->kind == TEXEL_COMPARISON && is_simple)
        read_layer(filter, TEXEL_COMPARISON, true, footprints, layer, vectors, result);
    else
        read_layer(filter, filter->kind, false, footprints, layer, vectors, result);
}

VectorSet KERNEL(filter_interior)(const Filter *filter, VectorSet vectors, IntRow *result)
{
    TextureShape shape = filter->sampler->state.shape;
    bool is_simple = !filter->levels && shape != SHAPE_CUBE && shape != SHAPE_3D;
    Footprints footprints;
    VectorSet wrong =
        is_simple ? locate(filter, true, vectors, &footprints) : locate(filter, false, vectors, &footprints);
    if (wrong == vectors)
        return wrong;

    read_any_layer(filter, is_simple, &footprints, 0, vectors, result);
    if (shape == SHAPE_3D && filter->is_linear) {
        IntRow behind;
        read_any_layer(filter, false, &footprints, 1, vectors, &behind);
        KERNEL(mix_rows)(filter->kind, vectors, result, &behind, &footprints.weight[2]);
    }
    return wrong;
}

void KERNEL(mix_rows)(TexelKind kind, VectorSet vectors, IntRow *from, const IntRow *to, const IntRow *weights)
{
    FOR_EACH_BIT (vector, vectors) {
        int lane = (int)vector * LANES;
        i32x8_store(&from->lane[lane], mix_texels(kind, i32x8_load(&from->lane[lane]), i32x8_load(&to->lane[lane]),
                                                  i32x8_load(&weights->lane[lane])));
    }
}
