/* From coordinates to footprints: wrapping, positions, offsets, and which lanes must be staged. */
#include "core/texture/axes.h"
#include "core/texture/levels.h"

#include <math.h>

/* From an Axis whose lanes are levels. */
SIMD_INLINE Axis pick_axis(const Axis *levels, i32x8 index)
{
    return (Axis){f32x8_permute(&levels->scale, index), levels->low, f32x8_permute(&levels->high, index),
                  (i32x8)f32x8_permute((const f32x8 *)&levels->last, index)};
}

/* What an instance of locate() may take as constant. */
typedef struct {
    int axes;
    bool varies;
    /* Any but WRAP_MIXED also promises no offset, one filter, and levels within a shuffle's reach. */
    Wrap wrap;
    bool watches; /* for windows, and for axes with no weights */
} Traits;

typedef struct {
    Traits traits;
    LevelTables tables;
    SamplePoints points;
    const SamplerLevels *levels;
    Wrap wrap[3];
    Axis axis[3]; /* if levels vary, a lane for each */
    f32x8 lag;
    i32x8 kept_bits;
    bool has_border;                  /* that is a colour, which some axis goes on to */
    i32x8 fractions[3], past_windows; /* ORed over the batch */
} Locator;

/* One vector's footprints, as each axis adds to them. */
typedef struct {
    size_t lane;
    i32x8 level, offset;
    i32x8 is_inside;
    i32x8 is_outside; /* by its sign */
} Located;

SIMD_INLINE void locate_along(Locator *locator, int a, Located *located, Footprints *restrict footprints)
{
    Traits traits = locator->traits;
    bool is_mixed = traits.wrap == WRAP_MIXED;
    Axis axis = locator->axis[a];
    if (traits.varies)
        axis = is_mixed ? measure_axis(pick(&locator->tables, locator->levels->size[a], true, located->level),
                                       locator->wrap[a], i32x8_splat(0))
                        : pick_axis(&axis, located->level);
    f32x8 coord = f32x8_load(&locator->points.coord[a]->lane[located->lane]);
    if (is_mixed && locator->points.offset)
        coord += (float)(locator->points.offset[a] * POSITION_ONE) / axis.scale;
    i32x8 position = position_along(&axis, locator->wrap[a], locator->lag, coord);
    if (is_mixed)
        position &= locator->kept_bits;
    i32x8_store(&footprints->position[a].lane[located->lane], position);
    locator->fractions[a] |= position;
    if (locator->has_border)
        located->is_outside |= (position + FRACTION_MASK) | (axis.last + FRACTION_MASK - position);

    i32x8 inside = position;
    if (traits.wrap != WRAP_CLAMP_TO_EDGE) {
        inside = (i32x8)u32x8_min((u32x8)position, (u32x8)axis.last);
        located->is_inside &= i32x8_equal(inside, position);
    }
    const int32_t *strides = a == 1 ? locator->levels->row_stride : locator->levels->layer_stride;
    i32x8 texel = inside >> POSITION_BITS;
    located->offset += a ? texel * pick(&locator->tables, strides, traits.varies, located->level) : texel;
}

SIMD_INLINE void locate_vector(Locator *locator, size_t lane, Located located, Footprints *restrict footprints)
{
    Traits traits = locator->traits;
    located.lane = lane;
    if (traits.varies)
        located.level = level_index(&locator->tables, lane);
    SIMD_UNROLL
    for (int a = 0; a < 3; a++) {
        if (a < traits.axes)
            locate_along(locator, a, &located, footprints);
    }
    if (traits.axes < 3 && locator->points.layer)
        located.offset += i32x8_load(&locator->points.layer->lane[lane]) *
                          pick(&locator->tables, locator->levels->layer_stride, traits.varies, located.level);
    bool checks_quads = traits.varies && !locator->tables.is_by_quad;
    if (checks_quads) {
        located.is_inside &= has_level_of_quad(located.level);
        located.offset &= located.is_inside;
    }
    i32x8_store(&footprints->offset.lane[lane], located.offset);
    if (traits.watches)
        locator->past_windows |= past_window(located.offset);

    unsigned outside = locator->has_border ? i32x8_sign_bits(located.is_outside) : 0;
    if (locator->has_border)
        footprints->outside.of_vector[lane / LANES] = (uint8_t)outside;
    if (traits.wrap != WRAP_CLAMP_TO_EDGE || checks_quads)
        footprints->staged.of_vector[lane / LANES] = (uint8_t) ~(i32x8_sign_bits(located.is_inside) | outside);
}

static bool goes_on_to_border(const SamplerKey *key)
{
    return !key->border && (key->wrap[0] == WRAP_CLAMP_TO_BORDER || key->wrap[1] == WRAP_CLAMP_TO_BORDER ||
                            key->wrap[2] == WRAP_CLAMP_TO_BORDER);
}

SIMD_INLINE void locate(Traits traits, const Sampler *sampler, const SamplePoints *points, const LevelChoice *choice,
                        int step, Footprints *restrict footprints)
{
    bool is_mixed = traits.wrap == WRAP_MIXED, is_general = is_mixed && sampler->general_only;
    i32x8 zero = i32x8_splat(0), is_linear = i32x8_splat(-(choice->filter == FILTER_LINEAR));
    Locator locator = {.traits = traits,
                       .tables = tables_of(choice, step),
                       .points = *points,
                       .levels = &sampler->levels,
                       .lag = lag_of(is_linear),
                       .kept_bits = is_linear | ~FRACTION_MASK,
                       .has_border = is_mixed && goes_on_to_border(&sampler->key)};
    locator.tables.is_wide &= is_mixed;
    SIMD_UNROLL
    for (int a = 0; a < 3; a++) {
        const int32_t *sizes = &sampler->levels.size[a][locator.tables.least];
        locator.wrap[a] = is_mixed ? sampler->key.wrap[a] : traits.wrap;
        locator.axis[a] = measure_axis(traits.varies ? i32x8_load(sizes) : i32x8_splat(*sizes), locator.wrap[a],
                                       is_mixed ? zero : ~locator.kept_bits);
        if (!traits.varies && traits.wrap != WRAP_REPEAT && sampler->key.shape == SHAPE_RECTANGLE)
            locator.axis[a].scale = f32x8_splat(POSITION_ONE);
    }

    bool is_by_lane = is_mixed && choice->filter == FILTER_BY_LANE;
    FOR_EACH_VECTOR_IN (lane, footprints->vectors) {
        if (is_by_lane) {
            is_linear = i32x8_load(&choice->is_linear.lane[lane]);
            locator.lag = lag_of(is_linear);
            locator.kept_bits = is_linear | ~FRACTION_MASK;
        }
        locate_vector(&locator, lane, (Located){.is_inside = i32x8_splat(is_general ? 0 : -1)}, footprints);
    }

    bool has_watched = traits.watches && !is_general;
    SIMD_UNROLL
    for (int a = 0; a < 3; a++)
        footprints->blends[a] = a < traits.axes && choice->filter != FILTER_NEAREST &&
                                (!has_watched || i32x8_any(locator.fractions[a] & FRACTION_MASK));
    footprints->is_in_windows = has_watched && !i32x8_any(locator.past_windows);
}

#define INSTANCE(name, ...)                                                                                 \
    __attribute__((noinline)) static void name(const Sampler *sampler, const SamplePoints *points,          \
                                               const LevelChoice *choice, int step, Footprints *footprints) \
    {                                                                                                       \
        locate((Traits){__VA_ARGS__}, sampler, points, choice, step, footprints);                           \
    }

INSTANCE(locate_repeating, .axes = 2, .wrap = WRAP_REPEAT)
INSTANCE(locate_repeating_upright, .axes = 2, .wrap = WRAP_REPEAT, .watches = true)
INSTANCE(locate_repeating_in_levels, .axes = 2, .wrap = WRAP_REPEAT, .varies = true)
INSTANCE(locate_clamped, .axes = 2, .wrap = WRAP_CLAMP_TO_EDGE)
INSTANCE(locate_clamped_upright, .axes = 2, .wrap = WRAP_CLAMP_TO_EDGE, .watches = true)
INSTANCE(locate_clamped_in_levels, .axes = 2, .wrap = WRAP_CLAMP_TO_EDGE, .varies = true)
INSTANCE(locate_on_face, .axes = 2, .wrap = WRAP_CLAMP, .watches = true)
INSTANCE(locate_on_face_in_levels, .axes = 2, .wrap = WRAP_CLAMP, .varies = true)
INSTANCE(locate_clamped_line, .axes = 1, .wrap = WRAP_CLAMP_TO_EDGE)
INSTANCE(locate_clamped_volume, .axes = 3, .wrap = WRAP_CLAMP_TO_EDGE)
INSTANCE(locate_in_plane, .axes = 2, .wrap = WRAP_MIXED, .watches = true)
INSTANCE(locate_in_planes, .axes = 2, .wrap = WRAP_MIXED, .varies = true)
INSTANCE(locate_in_level, .axes = sampler->axes, .wrap = WRAP_MIXED)
INSTANCE(locate_in_levels, .axes = sampler->axes, .wrap = WRAP_MIXED, .varies = true)

/* A guess from the first two lanes, at whether the picture's rows run along the texture's. Only speed depends on it. */
static bool looks_upright(const SamplePoints *points, VectorSet vectors)
{
    const float *t = &points->coord[1]->lane[__builtin_ctz(vectors) * LANES];
    return fabsf(t[1] - t[0]) <= fabsf(t[0]) * 0x1p-20f;
}

typedef void Locate(const Sampler *, const SamplePoints *, const LevelChoice *, int, Footprints *);

/* For two axes. A seamless cube's are WRAP_CLAMP. */
static const struct {
    Locate *in_level, *upright, *in_levels;
} flat_instances[] = {
    [WRAP_REPEAT] = {locate_repeating, locate_repeating_upright, locate_repeating_in_levels},
    [WRAP_CLAMP_TO_EDGE] = {locate_clamped, locate_clamped_upright, locate_clamped_in_levels},
    [WRAP_CLAMP] = {locate_on_face, locate_on_face, locate_on_face_in_levels},
    [WRAP_MIRROR] = {locate_in_plane, locate_in_plane, locate_in_planes},
    [WRAP_CLAMP_TO_BORDER] = {locate_in_plane, locate_in_plane, locate_in_planes},
    [WRAP_MIRROR_ONCE] = {locate_in_plane, locate_in_plane, locate_in_planes},
    [WRAP_MIXED] = {locate_in_plane, locate_in_plane, locate_in_planes},
};

void locate_footprints(const Sampler *sampler, const SamplePoints *points, const LevelChoice *choice, int step,
                       Footprints *footprints)
{
    bool is_plain =
        !points->offset && choice->filter != FILTER_BY_LANE && !levels_are_wide(choice) && !sampler->general_only;
    Wrap wrap = is_plain ? sampler->common_wrap : WRAP_MIXED;
    Locate *instance;
    if (choice->varies)
        instance = sampler->axes == 2 ? flat_instances[wrap].in_levels : locate_in_levels;
    else if (sampler->axes == 2)
        instance =
            looks_upright(points, footprints->vectors) ? flat_instances[wrap].upright : flat_instances[wrap].in_level;
    else if (wrap == WRAP_CLAMP_TO_EDGE)
        instance = sampler->axes == 1 ? locate_clamped_line : locate_clamped_volume;
    else
        instance = locate_in_level;
    start_footprints(footprints, sampler, choice, step);
    footprints->reference = points->reference;
    instance(sampler, points, choice, step, footprints);
}

void step_to_next_slice(const Sampler *sampler, Footprints *footprints)
{
    const int32_t *layer_stride = &sampler->levels.layer_stride[footprints->first_level];
    i32x8 stride = i32x8_splat(layer_stride[0]);
    FOR_EACH_VECTOR_IN (lane, footprints->vectors) {
        if (footprints->levels) {
            const int32_t *position = &footprints->levels->lane[lane];
            stride = i32x8_join(i32x8_low(i32x8_splat(layer_stride[position[0] >> POSITION_BITS])),
                                i32x8_low(i32x8_splat(layer_stride[position[4] >> POSITION_BITS])));
        }
        /* A lane that gives the next slice no weight may be in the last, and one that is not inside must stay put. */
        i32x8 steps =
            i32x8_less(i32x8_splat(0), i32x8_load(&footprints->position[2].lane[lane]) & FRACTION_MASK) &
            ~i32x8_from_bits(footprints->staged.of_vector[lane / LANES] | footprints->outside.of_vector[lane / LANES]);
        i32x8_store(&footprints->offset.lane[lane], i32x8_load(&footprints->offset.lane[lane]) + (stride & steps));
    }
    footprints->is_in_windows = false;
}
