/* A wide lookup from end to end, and its first step: from coordinates to footprints. */
#include "core/texture/axes.h"
#include "core/texture/wide.h"

#ifdef SIMD_WIDE

/* As project_on_cube() and find_faces(). */
WIDE_FUNCTION static void find_faces_widely(const Lookup *lookup, PairSet pairs, size_t last_lane,
                                            PointRows *restrict rows)
{
    FOR_EACH_VECTOR_IN (first, pairs) {
        size_t lane = callers_lane(first, last_lane);
        f32x16 x = (f32x16)load_pair(lookup->coord[0], lane);
        f32x16 y = (f32x16)load_pair(lookup->coord[1], lane);
        f32x16 z = (f32x16)load_pair(lookup->coord[2], lane);
        uint16_t is_x = f32x16_less_bits(f32x16_abs(y), f32x16_abs(x)) & f32x16_less_bits(f32x16_abs(z), f32x16_abs(x));
        uint16_t is_y = ~is_x & f32x16_less_bits(f32x16_abs(z), f32x16_abs(y));
        f32x16 major = f32x16_select_bits(is_x, x, f32x16_select_bits(is_y, y, z));
        uint16_t is_negative = f32x16_less_bits(major, f32x16_splat(0));
        f32x16 s = f32x16_select_bits(is_x, -z, x), scale = 0.5f / f32x16_abs(major);
        s = f32x16_select_bits(is_negative & ~is_y, -s, s);
        f32x16 t = f32x16_select_bits(is_y, f32x16_select_bits(is_negative, -z, z), -y);
        u32x16 face =
            u32x16_select_bits(is_x, u32x16_splat(0), u32x16_select_bits(is_y, u32x16_splat(2), u32x16_splat(4)));
        u32x16_store(&rows->on_face[0].lane[lane], (u32x16)(s * scale + 0.5f));
        u32x16_store(&rows->on_face[1].lane[lane], (u32x16)(t * scale + 0.5f));
        u32x16_store(&rows->layers.lane[lane], u32x16_select_bits(is_negative, face + 1, face));
    }
}

/* What an instance of place() may take as constant. */
typedef struct {
    int axes;
    bool varies;
    bool is_plain; /* the filter is linear, every axis stops at its edges, and there is no offset and no layer */
} Traits;

/* As an Axis. */
typedef struct {
    f32x16 scale, high;
    u32x16 last;
} WideAxis;

/* The arguments are by lane, or a table by level. */
WIDE_INLINE WideAxis measure_widely(u32x16 size, Wrap wrap, bool is_linear)
{
    u32x16 extent = size << POSITION_BITS;
    f32x16 scale = f32x16_from_unsigned(extent);
    return (WideAxis){scale, scale - margins[wrap], extent - (is_linear ? POSITION_ONE : 1)};
}

WIDE_INLINE WideAxis pick_widely(const WideAxis *levels, u32x16 level)
{
    return (WideAxis){(f32x16)u32x16_permute((u32x16)levels->scale, level),
                      (f32x16)u32x16_permute((u32x16)levels->high, level), u32x16_permute(levels->last, level)};
}

/* As position_along(). */
WIDE_INLINE u32x16 position_widely(const WideAxis *axis, Wrap wrap, f32x16 lag, f32x16 coord)
{
    f32x16 sample;
    if (wrap == WRAP_REPEAT) {
        sample = (coord - f32x16_floor(coord)) * axis->scale;
    } else {
        if (__builtin_expect(wrap == WRAP_MIRROR || wrap == WRAP_MIRROR_ONCE, 0))
            coord = f32x16_abs(wrap == WRAP_MIRROR ? coord - 2 * f32x16_round(coord * 0.5f) : coord);
        sample = f32x16_max(coord * axis->scale, f32x16_splat(margins[wrap]));
    }
    return (u32x16)f32x16_round_to_int(f32x16_min(sample, axis->high) - lag);
}

/* The same for a plain one, but for the top byte. Adding 2^23 rounds to a whole number. */
WIDE_INLINE u32x16 plain_position(const WideAxis *axis, f32x16 coord)
{
    const float half = POSITION_ONE * 0.5f;
    return (u32x16)(f32x16_clamp(coord * axis->scale, f32x16_splat(half), axis->high) + (0x1p23f - half));
}

WIDE_INLINE u32x16 whole_part(u32x16 position)
{
    return u32x16_shuffle_bytes(position, wide_order(0x80800201));
}

WIDE_INLINE u32x16 from_table(const int32_t *table, bool varies, int level)
{
    return varies ? u32x16_load(table) : u32x16_splat((uint32_t)table[level]);
}

WIDE_INLINE void find_addresses(const Sampler *sampler, u32x16 level, u32x16 offset, u32x16 row_stride, size_t lane,
                                WideFootprints *restrict footprints)
{
    const uint8_t *const *origins = sampler->levels.origin;
    int shift = __builtin_ctz(sampler->texel_bytes);
    u32x16_store(&footprints->level.lane[lane], level);
    SIMD_UNROLL
    for (int half = 0; half < 2; half++) {
        u64x8 first = u64x8_permute_two((u64x8)u32x16_load(origins), (u64x8)u32x16_load(origins + LANES),
                                        u32x16_widen_half(level, half)) +
                      (u32x16_widen_half(offset, half) << shift);
        u32x16_store(&footprints->address[0][lane + (size_t)half * LANES], (u32x16)first);
        u32x16_store(&footprints->address[1][lane + (size_t)half * LANES],
                     (u32x16)(first + (u32x16_widen_half(row_stride, half) << shift)));
    }
}

WIDE_INLINE void place(Traits traits, const Sampler *sampler, const SamplePoints *given, const LevelChoice *choice,
                       int step, WideFootprints *restrict footprints)
{
    const SamplerLevels *levels = &sampler->levels;
    const SamplePoints points = *given;
    const bool is_linear = traits.is_plain || choice->filter == FILTER_LINEAR;
    const int only_level = footprints->only_level;
    const size_t last_lane = footprints->last_lane;
    const u32x16 zero = u32x16_splat(0), layer_strides = from_table(levels->layer_stride, traits.varies, only_level);
    const u32x16 strides = from_table(levels->row_stride, traits.varies, only_level) << 16 | 1;
    const f32x16 lag = f32x16_splat(is_linear ? POSITION_ONE * 0.5f : 0.5f);
    Wrap wrap[3];
    WideAxis measured[3];
    SIMD_UNROLL
    for (int a = 0; a < traits.axes; a++) {
        wrap[a] = traits.is_plain ? WRAP_CLAMP_TO_EDGE : sampler->key.wrap[a];
        measured[a] = measure_widely(from_table(levels->size[a], traits.varies, only_level), wrap[a], is_linear);
        if (!traits.is_plain && !traits.varies && sampler->key.shape == SHAPE_RECTANGLE)
            measured[a].scale = f32x16_splat(POSITION_ONE);
    }

    u32x16 fractions[3] = {0};
    PairSet wrapping = 0;
    FOR_EACH_VECTOR_IN (lane, footprints->pairs) {
        size_t from = callers_lane(lane, last_lane);
        u32x16 level = traits.varies ? (load_pair(&choice->position, from) >> POSITION_BITS) + step : zero;
        u32x16 inside[3] = {0};
        uint16_t is_inside = UINT16_MAX;
        SIMD_UNROLL
        for (int a = 0; a < traits.axes; a++) {
            WideAxis axis = traits.varies ? pick_widely(&measured[a], level) : measured[a];
            f32x16 coord = (f32x16)load_pair(points.coord[a], from);
            if (!traits.is_plain && __builtin_expect(points.offset != NULL, 0))
                coord += (float)(points.offset[a] * POSITION_ONE) / axis.scale;
            u32x16 position =
                traits.is_plain ? plain_position(&axis, coord) : position_widely(&axis, wrap[a], lag, coord);
            store_pair(&footprints->position[a], lane, position);
            fractions[a] |= position;
            inside[a] = traits.is_plain ? position : u32x16_min(position, axis.last);
            is_inside = u32x16_equal_among(is_inside, inside[a], position);
        }
        u32x16 own_strides = traits.varies ? u32x16_permute(strides, level) : strides;
        u32x16 offset = traits.axes == 1
                            ? whole_part(inside[0])
                            : u16x32_dot_pairs(u16x32_join_middles(inside[0], inside[1]), (u16x32)own_strides);
        if (traits.axes == 3)
            offset += whole_part(inside[2]) * layer_strides;
        else if (!traits.is_plain && points.layer)
            offset +=
                load_pair(points.layer, from) * (traits.varies ? u32x16_permute(layer_strides, level) : layer_strides);
        if (!traits.is_plain) {
            footprints->wraps[lane / WIDE_LANES] = (uint16_t)~is_inside;
            wrapping |= (PairSet)(is_inside != UINT16_MAX) << lane / LANES;
        }
        if (traits.varies)
            find_addresses(sampler, level, offset, own_strides >> 16, lane, footprints);
        else
            store_pair(&footprints->offset, lane, offset);
    }

    footprints->wrapping = wrapping;
    footprints->corners = 1;
    SIMD_UNROLL
    for (int a = 0; a < traits.axes; a++) {
        if (is_linear && (traits.axes == 3 || u32x16_test_bits(fractions[a], FRACTION_MASK)))
            footprints->corners = 2 << a;
    }
}

#define INSTANCE(name, ...)                                                                                       \
    WIDE_FUNCTION static void name(const Sampler *sampler, const SamplePoints *points, const LevelChoice *choice, \
                                   int step, WideFootprints *footprints)                                          \
    {                                                                                                             \
        place((Traits){__VA_ARGS__}, sampler, points, choice, step, footprints);                                  \
    }

INSTANCE(place_on_plain_line, .axes = 1, .is_plain = true)
INSTANCE(place_in_plain_plane, .axes = 2, .is_plain = true)
INSTANCE(place_in_plain_volume, .axes = 3, .is_plain = true)
INSTANCE(place_on_line, .axes = 1)
INSTANCE(place_in_plane, .axes = 2)
INSTANCE(place_in_volume, .axes = 3)
INSTANCE(place_in_planes, .axes = 2, .varies = true)

typedef void Place(const Sampler *, const SamplePoints *, const LevelChoice *, int, WideFootprints *);

static Place *instance_for(const Sampler *sampler, const SamplePoints *points, const LevelChoice *choice)
{
    static Place *const by_axes[3][2] = {{place_on_line, place_on_plain_line},
                                         {place_in_plane, place_in_plain_plane},
                                         {place_in_volume, place_in_plain_volume}};
    if (choice->varies)
        return place_in_planes;
    bool is_plain = sampler->common_wrap == WRAP_CLAMP_TO_EDGE && choice->filter == FILTER_LINEAR && !points->offset &&
                    !points->layer && sampler->key.shape != SHAPE_RECTANGLE;
    /* Tables of colours are often images of one row. */
    bool is_line = is_plain && sampler->axes == 2 && sampler->levels.size[1][0] == 1;
    return by_axes[is_line ? 0 : sampler->axes - 1][is_plain];
}

WIDE_INLINE PairSet pairs_with(VectorSet vectors)
{
    return (vectors | vectors >> 1) & 0x5555;
}

WIDE_FUNCTION void sample_widely(const Sampler *sampler, const Lookup *lookup, const LevelChoice *choice,
                                 VectorSet vectors, const Filtered *result)
{
    const size_t last_lane = round_up((size_t)lookup->count, LANES) - WIDE_LANES;
    alignas(64) PointRows point_rows;
    SamplePoints points = {.coord = {lookup->coord[0], lookup->coord[1], lookup->coord[2]},
                           .offset = lookup->offset[0] | lookup->offset[1] | lookup->offset[2] ? lookup->offset : NULL};
    if (sampler->key.shape == SHAPE_CUBE) {
        find_faces_widely(lookup, pairs_with(vectors), last_lane, &point_rows);
        points = (SamplePoints){.coord = {&point_rows.on_face[0], &point_rows.on_face[1]}, .layer = &point_rows.layers};
    } else if (shape_is_array(sampler->key.shape)) {
        points = find_sample_points(sampler, lookup, all_vectors(lookup->count), &point_rows);
    }

    WideFootprints footprints;
    CornerWords words;
    alignas(64) IntRow rows[4];
    Filtered smaller = filtered_like(result, rows);
    VectorSet blended = vectors & choice->blended;
    Place *instance = instance_for(sampler, &points, choice);
    footprints.last_lane = last_lane;
    footprints.varies = choice->varies;
    const float *s =
        &points.coord[0]->lane[callers_lane((size_t)__builtin_ctz(pairs_with(vectors)) * LANES, last_lane)];
    footprints.descends = s[1] < s[0];
    /* The smaller level goes first, because the other's result may overwrite the coordinates. */
    for (int step = blended != 0; step >= 0; step--) {
        footprints.pairs = pairs_with(step ? blended : vectors);
        footprints.only_level = choice->least + step;
        instance(sampler, &points, choice, step, &footprints);
        load_corners_widely(sampler, &footprints, &words);
        if (footprints.wrapping)
            wrap_corners_widely(sampler, &points, &footprints, &words);
        mix_corners_widely(sampler, &footprints, &words, lookup->reference, step ? &smaller : result);
    }
    if (blended)
        mix_filtered(sampler->key.kind, blended, result, &smaller, &choice->position);
}

#endif
