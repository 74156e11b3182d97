/* From coordinates to footprints: positions, the offset of each first texel, and which vectors are apart. */
#include "core/texture/passes.h"

/* How far inside the image's edges samples stop, in positions. The far edge itself belongs to the texel beyond, so a
 * mode that stops at the edges stops just short of them, by less than a linear filter can tell. */
static const float margins[WRAP_MIXED] = {[WRAP_REPEAT] = 0.25f,
                                          [WRAP_CLAMP] = 0.25f,
                                          [WRAP_MIRROR] = POSITION_ONE * 0.5f,
                                          [WRAP_MIRROR_ONCE] = POSITION_ONE * 0.5f,
                                          [WRAP_CLAMP_TO_EDGE] = POSITION_ONE * 0.5f,
                                          [WRAP_CLAMP_TO_BORDER] = POSITION_ONE * -0.5f};

/* One axis of a level, in positions. */
typedef struct {
    i32xn extent;
    f32xn scale;     /* from a coordinate */
    f32xn low, high; /* where the wrap mode stops a sample */
} Axis;

/* What an instance of place() takes as constant. */
typedef struct {
    int axes;
    Wrap wrap; /* any but WRAP_MIXED also promises no offset, one filter, and no gaps between rows */
    bool varies;
} Traits;

/* Each lane's level. Quick instances keep a column and a row in the halves of one lane, as a *point*. */
typedef struct {
    Axis axis[3];
    u16xn size, strides; /* points */
    i32xn row_stride;
} Level;

SIMD_INLINE Level measure_level(Traits traits, const Sampler *sampler, int number, i32xn numbers)
{
    const SamplerLevels *tables = &sampler->levels;
    const bool is_mixed = traits.wrap == WRAP_MIXED;
    const bool may_count_texels =
        traits.axes < 3 && !traits.varies && traits.wrap != WRAP_REPEAT && traits.wrap != WRAP_BY_MASK;
    u32xn size = (u32xn)of_level(tables->width_and_height, traits.varies, number, numbers);
    Level level = {.size = (u16xn)size,
                   .strides = (u16xn)(size << 16 | 1),
                   .row_stride = of_level(tables->row_stride, traits.varies, number, numbers)};
    SIMD_UNROLL
    for (int a = 0; a < traits.axes; a++) {
        i32xn extent = a < 2 && traits.varies && !is_mixed
                           ? (i32xn)u32xn_shuffle_bytes(size, u32xn_lane_order(a ? 0x80030280 : 0x80010080))
                           : of_level(tables->size[a], traits.varies, number, numbers) << POSITION_BITS;
        f32xn end = f32xn_from_int(extent), margin = f32xn_splat(margins[is_mixed ? sampler->wrap[a] : traits.wrap]);
        bool counts_texels = may_count_texels && sampler->key.shape == SHAPE_RECTANGLE;
        level.axis[a] = (Axis){extent, counts_texels ? f32xn_splat(POSITION_ONE) : end, margin, end - margin};
    }
    return level;
}

/* A position is a sample, stepped back by this and rounded to nearest. A linear filter steps back half a texel. A
 * nearest one rounds down, by stepping back half a unit, and ignores the fraction. */
SIMD_INLINE f32xn lag_of(i32xn is_linear)
{
    return f32xn_select(i32xn_is_negative(is_linear), f32xn_splat(POSITION_ONE * 0.5f), f32xn_splat(0.5f));
}

/* NaN goes to one end. */
SIMD_INLINE i32xn position_along(Traits traits, const Axis *axis, Wrap wrap, f32xn lag, f32xn coord)
{
    if (wrap == WRAP_BY_MASK)
        return f32xn_round_to_int(f32xn_multiply_add(coord, axis->scale, -lag)) & (axis->extent - 1);
    f32xn sample;
    if (wrap == WRAP_REPEAT) {
        sample = (coord - f32xn_floor(coord)) * axis->scale;
    } else {
        if (wrap == WRAP_MIRROR || wrap == WRAP_MIRROR_ONCE)
            coord = f32xn_abs(wrap == WRAP_MIRROR ? coord - 2 * f32xn_round(coord * 0.5f) : coord);
        sample = f32xn_max(coord * axis->scale, axis->low);
    }
    sample = f32xn_min(sample, axis->high);
    /* Adding 2^23 rounds too, but leaves rubbish in the top byte, which only wrapping would read. */
    if (traits.wrap == WRAP_CLAMP_TO_EDGE && !traits.varies)
        return (i32xn)(sample + (0x1p23f - lag));
    return f32xn_round_to_int(sample - lag);
}

/* A position's whole part, in the low or the high 16 bits of its lane. */
SIMD_INLINE u32xn index_in_half(i32xn position, int half)
{
    return u32xn_shuffle_bytes((u32xn)position, u32xn_lane_order(half ? 0x02018080 : 0x80800201));
}

/* Returns the first texel's offset in its slice. A footprint that leaves the slice sets the sign of a half of
 * `is_past`. */
SIMD_INLINE u32xn locate_in_slice(Traits traits, const Level *level, const i32xn position[2], i32xn is_linear,
                                  i32xn *is_past)
{
    if (traits.wrap == WRAP_MIXED)
        return (u32xn)(position[0] >> POSITION_BITS) + (u32xn)(position[1] >> POSITION_BITS) * (u32xn)level->row_stride;
    if (traits.axes == 1)
        return index_in_half(position[0], 0);
    u16xn point = (u16xn)(index_in_half(position[0], 0) | index_in_half(position[1], 1));
    u16xn room = level->size + ((u16xn)is_linear - 1) - point;
    if (traits.wrap != WRAP_CLAMP_TO_EDGE)
        *is_past |= (i32xn)(traits.wrap == WRAP_BY_MASK ? room : room | point);
    return (u32xn)u16xn_dot_pairs(point, level->strides);
}

/* The axes up to the last along which some lane gives its second texel a weight. */
SIMD_INLINE int count_mixed_axes(int axes, const Footprints *footprints)
{
    if (i32xn_any_has(footprints->of[__builtin_ctz(footprints->vectors)].position[axes - 1], FRACTION_MASK))
        return axes;
    i32xn fractions[3] = {0};
    FOR_EACH_BIT (v, footprints->vectors) {
        SIMD_UNROLL
        for (int a = 0; a < axes; a++)
            fractions[a] |= footprints->of[v].position[a];
    }
    int count = 0;
    SIMD_UNROLL
    for (int a = 0; a < axes; a++)
        count = i32xn_any_has(fractions[a], FRACTION_MASK) ? a + 1 : count;
    return count;
}

SIMD_INLINE void place(Traits traits, const Sampler *sampler, const SamplePoints *points, const LevelChoice *choice,
                       int step, Footprints *restrict footprints)
{
    const bool is_mixed = traits.wrap == WRAP_MIXED, may_be_apart = traits.wrap != WRAP_CLAMP_TO_EDGE || traits.varies;
    const Row *coords[3] = {points->coord[0], points->coord[1], points->coord[2]}, *layer = points->layer;
    const i32xn zero = i32xn_splat(0), layer_stride = i32xn_splat(sampler->levels.layer_stride[footprints->level]);
    i32xn is_linear = i32xn_splat(-(choice->filter == FILTER_LINEAR)), is_any_past = zero;
    f32xn lag = lag_of(is_linear);
    Level level = measure_level(traits, sampler, footprints->level, zero);
    FOR_EACH_BIT (v, footprints->vectors) {
        Footprint *footprint = opaque(&footprints->of[v]);
        i32xn numbers = zero, is_past = zero, position[3] = {0};
        if (traits.varies) {
            footprint->level = numbers = (ints_at(&choice->position, v) >> POSITION_BITS) + i32xn_splat(step);
            is_past = past_first_level(numbers);
            level = measure_level(traits, sampler, 0, numbers);
        }
        if (is_mixed && choice->filter == FILTER_BY_LANE) {
            is_linear = ints_at(&choice->is_linear, v);
            lag = lag_of(is_linear);
        }
        SIMD_UNROLL
        for (int a = 0; a < traits.axes; a++) {
            const Axis *axis = &level.axis[a];
            f32xn coord = floats_at(coords[a], v);
            if (is_mixed && points->offset)
                coord += (float)(points->offset[a] * POSITION_ONE) / axis->scale;
            position[a] = position_along(traits, axis, is_mixed ? sampler->wrap[a] : traits.wrap, lag, coord);
            if (is_mixed) {
                position[a] &= is_linear | ~FRACTION_MASK;
                is_past |= past_range(position[a], axis->extent - POSITION_ONE);
            }
            footprint->position[a] = position[a];
        }
        u32xn offset = locate_in_slice(traits, &level, position, is_linear, &is_past);
        if (traits.axes == 3 || layer)
            offset += (traits.axes == 3 ? index_in_half(position[2], 0) : (u32xn)ints_at(layer, v)) *
                      (u32xn)(traits.varies ? i32xn_look_up(sampler->levels.layer_stride, numbers) : layer_stride);
        footprint->offset[0] = (i32xn)offset;
        if (may_be_apart)
            is_any_past |= footprint->is_past = is_past;
    }

    if (may_be_apart)
        find_vectors_apart(sampler, footprints, is_any_past, is_mixed ? INT32_MIN : INT32_MIN | 1 << 15);
    if (choice->filter != FILTER_NEAREST)
        footprints->mixed_axes =
            (uint8_t)(is_mixed && sampler->general_only ? traits.axes : count_mixed_axes(traits.axes, footprints));
}

#define INSTANCE(name, ...)                                                                                   \
    static void name(const Sampler *sampler, const SamplePoints *points, const LevelChoice *choice, int step, \
                     Footprints *footprints)                                                                  \
    {                                                                                                         \
        place((Traits){__VA_ARGS__}, sampler, points, choice, step, footprints);                              \
    }

INSTANCE(place_in_line, 1, WRAP_MIXED, .varies = false)
INSTANCE(place_in_lines, 1, WRAP_MIXED, .varies = true)
INSTANCE(place_in_plane, 2, WRAP_MIXED, .varies = false)
INSTANCE(place_in_planes, 2, WRAP_MIXED, .varies = true)
INSTANCE(place_in_volume, 3, WRAP_MIXED, .varies = false)
INSTANCE(place_in_volumes, 3, WRAP_MIXED, .varies = true)
INSTANCE(place_in_clamped_line, 1, WRAP_CLAMP_TO_EDGE, .varies = false)
INSTANCE(place_in_clamped_plane, 2, WRAP_CLAMP_TO_EDGE, .varies = false)
INSTANCE(place_in_clamped_planes, 2, WRAP_CLAMP_TO_EDGE, .varies = true)
INSTANCE(place_in_clamped_volume, 3, WRAP_CLAMP_TO_EDGE, .varies = false)
INSTANCE(place_in_repeating_plane, 2, WRAP_REPEAT, .varies = false)
INSTANCE(place_in_masked_plane, 2, WRAP_BY_MASK, .varies = false)
INSTANCE(place_in_masked_planes, 2, WRAP_BY_MASK, .varies = true)
INSTANCE(place_on_face, 2, WRAP_CLAMP, .varies = false)
INSTANCE(place_on_faces, 2, WRAP_CLAMP, .varies = true)

typedef void Place(const Sampler *, const SamplePoints *, const LevelChoice *, int, Footprints *);

/* By wrap mode, axes, and whether levels vary. A seamless cube's mode is WRAP_CLAMP. */
static Place *const instances[][3][2] = {[WRAP_MIXED] = {{place_in_line, place_in_lines},
                                                         {place_in_plane, place_in_planes},
                                                         {place_in_volume, place_in_volumes}},
                                         [WRAP_CLAMP_TO_EDGE] = {{place_in_clamped_line},
                                                                 {place_in_clamped_plane, place_in_clamped_planes},
                                                                 {place_in_clamped_volume}},
                                         [WRAP_REPEAT][1] = {place_in_repeating_plane},
                                         [WRAP_BY_MASK][1] = {place_in_masked_plane, place_in_masked_planes},
                                         [WRAP_CLAMP][1] = {place_on_face, place_on_faces}};

void place_footprints(const Sampler *sampler, const SamplePoints *points, const LevelChoice *choice, int step,
                      Footprints *footprints)
{
    const float *s = &points->coord[0]->lane[(size_t)__builtin_ctz(footprints->vectors) * N_LANES];
    footprints->descends = s[1] < s[0];
    footprints->axes = sampler->placed_axes;
    footprints->layer = points->layer;
    Place *instance = instances[sampler->common_wrap][sampler->placed_axes - 1][choice->varies];
    if (!instance || points->offset || choice->filter == FILTER_BY_LANE)
        instance = instances[WRAP_MIXED][sampler->placed_axes - 1][choice->varies];
    instance(sampler, points, choice, step, footprints);
}
