/* From coordinates to footprints: wrapping, positions, offsets, and which lanes must be staged. */
#include "core/texture/passes.h"
#include "simd/vector.h"

/* Which levels a pass over the batch reads. */
typedef struct {
    int least;
    bool is_wide;           /* some lane is eight or more levels past the least, beyond the reach of a shuffle */
    const IntRow *position; /* among the levels, if lanes differ in theirs */
    i32x8 least_position;
} LevelTables;

SIMD_INLINE LevelTables tables_of(const LevelChoice *choice, int step)
{
    return (LevelTables){choice->least + step, choice->greatest - choice->least >= LANES, &choice->position,
                         i32x8_splat(choice->least * POSITION_ONE)};
}

/* Each lane's level, counted from the least. Loads take a quad's level from its first lane, so a lane that has another
 * becomes negative in `is_staged`. */
SIMD_INLINE i32x8 level_index(const LevelTables *tables, size_t lane, i32x8 *is_staged)
{
    i32x8 index = (i32x8_load(&tables->position->lane[lane]) - tables->least_position) >> POSITION_BITS;
    *is_staged |= ~i32x8_equal(index, (i32x8)QUAD_LANE(index, 0));
    return index;
}

/* From one of the sampler's tables by level. `index` counts only if `varies`. */
SIMD_INLINE i32x8 pick(const LevelTables *tables, const int32_t *table, bool varies, i32x8 index)
{
    if (!varies)
        return i32x8_splat(table[tables->least]);
    if (tables->is_wide)
        return i32x8_gather(&table[tables->least], index);
    f32x8 entries = f32x8_load(&table[tables->least]);
    return (i32x8)f32x8_permute(&entries, index);
}

/* What a pass has seen of the footprints so far. */
typedef struct {
    i32x8 positions[3]; /* ORed together */
    i32x8 spread;       /* likewise, of each offset from its vector's first */
} Summary;

SIMD_INLINE void store_offsets(Footprints *footprints, Summary *summary, size_t lane, i32x8 offset)
{
    i32x8_store(&footprints->offset.lane[lane], offset);
    summary->spread |= offset - i32x8_splat(offset[0]);
}

SIMD_INLINE void start_footprints(Footprints *footprints, const Sampler *sampler, const LevelChoice *choice, int step)
{
    int first = step + (choice->varies ? 0 : choice->least);
    footprints->first_level = first;
    footprints->origin = &sampler->levels.origin[first];
    footprints->row_stride = &sampler->levels.row_stride[first];
    footprints->levels = choice->varies ? &choice->position : NULL;
    footprints->staged = footprints->outside = (LaneSet){0};
}

SIMD_INLINE bool fits_windows(const Sampler *sampler, const Summary *summary)
{
    return !i32x8_any(summary->spread & -LANES) && !sampler->general_only;
}

/* One axis of a level, in positions. */
typedef struct {
    f32x8 scale;     /* from a coordinate */
    f32x8 low, high; /* where the wrap mode stops a sample */
    i32x8 last;      /* the greatest whose footprint is inside */
} Axis;

SIMD_INLINE Axis measure_axis(i32x8 size, f32x8 margin)
{
    i32x8 extent = size << POSITION_BITS;
    f32x8 scale = f32x8_from_int(extent);
    return (Axis){scale, margin, scale - margin, extent - POSITION_ONE};
}

/* How far inside the image's edges samples stop. The far edge itself belongs to the texel beyond, so a mode that stops
 * at the edges stops just short of them, by less than a linear filter can tell. */
static const float margins[] = {[WRAP_REPEAT] = 0.25f,
                                [WRAP_CLAMP] = 0.25f,
                                [WRAP_MIRROR] = POSITION_ONE * 0.5f,
                                [WRAP_CLAMP_TO_EDGE] = POSITION_ONE * 0.5f,
                                [WRAP_CLAMP_TO_BORDER] = POSITION_ONE * -0.5f};

/* How a filter turns a sample into a position: it steps back, rounds to nearest, and keeps some bits. A linear filter
 * steps back half a texel. A nearest one rounds down, by stepping back half a unit, and keeps the whole part. */
typedef struct {
    f32x8 lag;
    i32x8 kept_bits;
} Rounding;

SIMD_INLINE Rounding rounding_of(i32x8 is_linear)
{
    return (Rounding){f32x8_select(is_linear, f32x8_splat(POSITION_ONE * 0.5f), f32x8_splat(0.5f)),
                      is_linear | ~FRACTION_MASK};
}

/* NaN goes to the low end. */
SIMD_INLINE i32x8 position_along(const Axis *axis, Wrap wrap, Rounding rounding, f32x8 coord)
{
    if (wrap == WRAP_REPEAT)
        coord -= f32x8_floor(coord);
    else if (wrap == WRAP_MIRROR)
        coord = f32x8_abs(coord - 2 * f32x8_round(coord * 0.5f));
    return f32x8_round_to_int(f32x8_clamp(coord * axis->scale, axis->low, axis->high) - rounding.lag) &
           rounding.kept_bits;
}

static bool goes_on_to_border(const SamplerKey *key)
{
    return !key->border && (key->wrap[0] == WRAP_CLAMP_TO_BORDER || key->wrap[1] == WRAP_CLAMP_TO_BORDER ||
                            key->wrap[2] == WRAP_CLAMP_TO_BORDER);
}

/* `is_plain` promises no offset, one filter, no border colour to go on to, and levels within a shuffle's reach. */
SIMD_INLINE void locate(const Sampler *sampler, SamplePoints points, const LevelChoice *choice, int step, int axes,
                        bool varies, bool is_plain, Footprints *restrict footprints)
{
    const SamplerLevels *levels = &sampler->levels;
    const SamplerKey key = sampler->key;
    LevelTables tables = tables_of(choice, step);
    tables.is_wide &= !is_plain;
    Rounding rounding = rounding_of(i32x8_splat(-(choice->filter == FILTER_LINEAR)));
    bool filters_differ = !is_plain && choice->filter == FILTER_BY_LANE,
         has_border = !is_plain && goes_on_to_border(&key);
    i32x8 zero = i32x8_splat(0), index = zero, stages_all = i32x8_splat(-(!is_plain && sampler->general_only));
    Summary summary = {{zero, zero, zero}, zero};
    Axis axis[3];
    f32x8 margin[3];
    SIMD_UNROLL
    for (int a = 0; a < axes; a++) {
        margin[a] = f32x8_splat(margins[key.wrap[a]]);
        axis[a] = measure_axis(pick(&tables, levels->size[a], false, index), margin[a]);
        if (key.shape == SHAPE_RECTANGLE)
            axis[a].scale = f32x8_splat(POSITION_ONE);
    }

    FOR_EACH_VECTOR_IN(lane, footprints->vectors)
    {
        i32x8 is_staged = stages_all, is_outside = zero, offset = zero; /* by their signs */
        if (varies)
            index = level_index(&tables, lane, &is_staged);
        if (filters_differ)
            rounding = rounding_of(i32x8_load(&choice->is_linear.lane[lane]));
        SIMD_UNROLL
        for (int a = 0; a < axes; a++) {
            if (varies)
                axis[a] = measure_axis(pick(&tables, levels->size[a], true, index), margin[a]);
            f32x8 coord = f32x8_load(&points.coord[a]->lane[lane]);
            if (!is_plain && points.offset)
                coord += (float)(points.offset[a] * POSITION_ONE) / axis[a].scale;
            i32x8 position = position_along(&axis[a], key.wrap[a], rounding, coord);
            i32x8_store(&footprints->position[a].lane[lane], position);
            summary.positions[a] |= position;
            is_staged |= position | (axis[a].last - position);
            if (has_border)
                is_outside |= (position + FRACTION_MASK) | (axis[a].last + FRACTION_MASK - position);
            u32x8 texel = (u32x8)(position >> POSITION_BITS);
            const int32_t *stride = a == 1 ? levels->row_stride : levels->layer_stride;
            offset = (i32x8)((u32x8)offset + (a ? texel * (u32x8)pick(&tables, stride, varies, index) : texel));
        }
        if (axes < 3 && points.layer)
            offset += i32x8_load(&points.layer->lane[lane]) * pick(&tables, levels->layer_stride, varies, index);
        store_offsets(footprints, &summary, lane, i32x8_select(is_staged, zero, offset));
        unsigned outside = has_border ? i32x8_sign_bits(is_outside) : 0;
        footprints->staged.of_vector[lane / LANES] = (uint8_t)(i32x8_sign_bits(is_staged) & ~outside);
        if (has_border)
            footprints->outside.of_vector[lane / LANES] = (uint8_t)outside;
    }

    bool always_blends = sampler->general_only && (key.magnifies_linearly || key.minifies_linearly);
    SIMD_UNROLL
    for (int a = 0; a < 3; a++)
        footprints->blends[a] = a < axes && (i32x8_any(summary.positions[a] & FRACTION_MASK) || always_blends);
    footprints->is_in_windows = !varies && fits_windows(sampler, &summary);
}

void locate_footprints(const Sampler *sampler, const SamplePoints *points, const LevelChoice *choice, int step,
                       Footprints *footprints)
{
    int axes = shape_axes(sampler->key.shape);
    bool is_plain = !points->offset && choice->filter != FILTER_BY_LANE && !goes_on_to_border(&sampler->key) &&
                    !tables_of(choice, step).is_wide && !sampler->general_only;
    start_footprints(footprints, sampler, choice, step);
    footprints->reference = points->reference;
#define LOCATE(axes, varies, is_plain) locate(sampler, *points, choice, step, axes, varies, is_plain, footprints)
    if (axes == 2 && is_plain)
        choice->varies ? LOCATE(2, true, true) : LOCATE(2, false, true);
    else if (axes == 2)
        choice->varies ? LOCATE(2, true, false) : LOCATE(2, false, false);
    else if (axes == 3)
        choice->varies ? LOCATE(3, true, false) : LOCATE(3, false, false);
    else
        choice->varies ? LOCATE(1, true, false) : LOCATE(1, false, false);
#undef LOCATE
}

void step_to_next_slice(const Sampler *sampler, Footprints *footprints)
{
    const int32_t *layer_stride = &sampler->levels.layer_stride[footprints->first_level];
    i32x8 stride = i32x8_splat(layer_stride[0]);
    FOR_EACH_VECTOR_IN(lane, footprints->vectors)
    {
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

/* Negative unless 0 <= value < count. */
SIMD_INLINE i32x8 out_of_range(i32x8 value, i32x8 count)
{
    return value | (i32x8)((u32x8)count - 1 - (u32x8)value);
}

static void choose_fetched_levels(const Sampler *sampler, const Lookup *lookup, LevelChoice *choice)
{
    choice->least = choice->greatest = 0;
    choice->varies = false;
    if (!lookup->level || sampler->level_count == 1)
        return;
    i32x8 last = i32x8_splat(sampler->level_count - 1), least = last, greatest = i32x8_splat(0);
    FOR_EACH_VECTOR (lane, lookup->count) {
        i32x8 level = i32x8_clamp(i32x8_load(&lookup->level->lane[lane]), i32x8_splat(0), last);
        i32x8_store(&choice->position.lane[lane], level << POSITION_BITS);
        least = i32x8_min(least, level);
        greatest = i32x8_max(greatest, level);
    }
    choice->least = i32x8_least(least);
    choice->greatest = i32x8_greatest(greatest);
    choice->varies = choice->least != choice->greatest;
}

SIMD_INLINE void locate_fetched(const Sampler *sampler, const Lookup *lookup, const LevelChoice *choice, bool varies,
                                Footprints *restrict footprints)
{
    const SamplerLevels *levels = &sampler->levels;
    TextureShape shape = sampler->key.shape;
    LevelTables tables = tables_of(choice, 0);
    const Row *coord[3] = {lookup->coord[0], shape_axes(shape) > 1 ? lookup->coord[1] : NULL,
                           shape_is_array(shape) || shape == SHAPE_3D ? lookup->coord[shape_coordinates(shape) - 1]
                                                                      : NULL};
    i32x8 zero = i32x8_splat(0), index = zero;
    Summary summary = {.spread = zero};
    FOR_EACH_VECTOR (lane, lookup->count) {
        i32x8 is_staged = zero, is_outside = zero;
        u32x8 offset = (u32x8)zero;
        if (varies)
            index = level_index(&tables, (size_t)lane, &is_staged);
        if (lookup->level)
            is_outside = out_of_range(i32x8_load(&lookup->level->lane[lane]), i32x8_splat(sampler->level_count));
        if (lookup->sample) {
            i32x8 sample = i32x8_load(&lookup->sample->lane[lane]);
            is_outside |= out_of_range(sample, i32x8_splat(sampler->samples));
            offset = (u32x8)sample * u32x8_splat((uint32_t)sampler->sample_stride);
        }
        SIMD_UNROLL
        for (int a = 0; a < 3; a++) {
            u32x8 texel = (u32x8)zero;
            if (coord[a]) {
                texel = u32x8_load(&coord[a]->lane[lane]) +
                        (u32x8)i32x8_splat(a < shape_axes(shape) ? lookup->offset[a] : 0);
                is_outside |= out_of_range((i32x8)texel, pick(&tables, levels->size[a], varies, index));
                const int32_t *stride = a == 1 ? levels->row_stride : levels->layer_stride;
                offset += a ? texel * (u32x8)pick(&tables, stride, varies, index) : texel;
            }
            if (varies)
                u32x8_store(&footprints->position[a].lane[lane], texel << POSITION_BITS);
        }
        store_offsets(footprints, &summary, (size_t)lane, i32x8_select(is_staged | is_outside, zero, (i32x8)offset));
        footprints->outside.of_vector[lane / LANES] = (uint8_t)i32x8_sign_bits(is_outside);
        if (varies)
            footprints->staged.of_vector[lane / LANES] = (uint8_t)i32x8_sign_bits(is_staged & ~is_outside);
    }
    /* A buffer has no room after it for a window. */
    footprints->is_in_windows = !varies && shape != SHAPE_BUFFER && fits_windows(sampler, &summary);
}

void locate_fetches(const Sampler *sampler, const Lookup *lookup, LevelChoice *choice, Footprints *footprints)
{
    choose_fetched_levels(sampler, lookup, choice);
    start_footprints(footprints, sampler, choice, 0);
    footprints->reference = NULL;
    footprints->blends[0] = footprints->blends[1] = footprints->blends[2] = false;
    if (choice->varies)
        locate_fetched(sampler, lookup, choice, true, footprints);
    else
        locate_fetched(sampler, lookup, choice, false, footprints);
}
