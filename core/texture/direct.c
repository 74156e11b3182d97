/* The commonest lookups by a shorter way: a linear filter in one level of a 2D or 3D texture whose texels fit a word.
 *
 * It gives the same bytes as the passes. One loop places the footprints, and sorts the vectors by how theirs are
 * spread. Then a loop for each spread takes texels all the way to results, both slices at once. */
#include "core/texture/axes.h"
#include "core/texture/mix.h"
#include "core/texture/texels.h"

typedef enum {
    SPREAD_ANYWHERE,
    SPREAD_IN_WINDOW,
    SPREAD_IN_COLUMNS, /* the window holds the second columns too, and all lanes weigh the second row alike */
    SPREAD_ON_TEXELS,  /* of a window: no lane weighs a second one */
    SPREAD_COUNT,
} Spread;

typedef struct {
    IntRow position[3];
    IntRow offset[2]; /* in the nearer slice, and the farther */
    Row weight[3];    /* for texels that are mixed in floats */
    VectorSet vectors[SPREAD_COUNT];
    const uint8_t *row[2];
    uintptr_t prefetch_distance;
} Places;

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
        if (i32x8_any((i32x8_load(&places->position[0].lane[lane]) | i32x8_load(&places->position[1].lane[lane])) & FRACTION_MASK))
            return true;
    }
    return false;
}

/* `tightest` is the last spread that is worth looking for, up to SPREAD_IN_COLUMNS. Returns the vectors that wrap. */
SIMD_INLINE VectorSet place_as(int axes, Wrap wrap, Spread tightest, bool is_bytes, const Sampler *sampler, const Lookup *lookup,
                               int level, Places *restrict places)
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
            i32x8_store(&places->offset[1].lane[v * LANES], (i32x8)offset + (stride[2] & i32x8_less(position[2], axis[2].last)));
        if (tightest == SPREAD_ANYWHERE)
            continue;
        u32x8 place = offset - u32x8_splat(offset[0]);
        scattered.of_vector[v] = (uint8_t)i32x8_sign_bits((i32x8)(place | (LANES - 1 - place)));
        if (tightest == SPREAD_IN_COLUMNS)
            unshared.of_vector[v] =
                (uint8_t)i32x8_sign_bits((i32x8)(LANES - 2 - place) | ~i32x8_equal(position[1], i32x8_splat(position[1][0])));
    }

    bool wraps = wrap == WRAP_REPEAT && (any_past(greatest[0], axis[0].last) || any_past(greatest[1], axis[1].last));
    VectorSet left = wraps ? find_wrapping(places, axis, count) : 0, inside = all_vectors(lookup->count) & ~left;
    VectorSet in_window = tightest == SPREAD_ANYWHERE ? 0 : inside & ~vectors_with(&scattered);
    VectorSet on_texels = axes == 2 && !has_weights(places, in_window) ? in_window : 0;
    VectorSet in_columns = tightest == SPREAD_IN_COLUMNS ? in_window & ~on_texels & ~vectors_with(&unshared) : 0;
    places->vectors[SPREAD_ANYWHERE] = inside & ~in_window;
    places->vectors[SPREAD_IN_WINDOW] = in_window & ~in_columns & ~on_texels;
    places->vectors[SPREAD_IN_COLUMNS] = in_columns;
    places->vectors[SPREAD_ON_TEXELS] = on_texels;
    return left;
}

/* A guess from the first vector's ends. Only speed depends on it. */
static bool may_find_windows(const Sampler *sampler, const Lookup *lookup, int level)
{
    const float *s = lookup->coord[0]->lane, *t = lookup->coord[1]->lane;
    return fabsf(t[LANES - 1] - t[0]) * (float)sampler->levels.size[1][level] < 0.6f &&
           (s[LANES - 1] - s[0]) * (float)sampler->levels.size[0][level] < LANES;
}

__attribute__((noinline)) static VectorSet place_footprints(const Sampler *sampler, const Lookup *lookup, int level,
                                                            Places *places)
{
#define PLACE(axes, wrap, tightest) (is_bytes ? place_as(axes, wrap, (tightest) ? SPREAD_IN_WINDOW : SPREAD_ANYWHERE, true, sampler, lookup, level, places) : place_as(axes, wrap, tightest, false, sampler, lookup, level, places))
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

/* What an instance of filter() takes as constant. */
typedef struct {
    int axes;
    size_t bytes;
    bool is_bytes; /* TEXELS_BYTES; if not, every channel has `coding` */
    Coding coding;
} Traits;

/* One slice's texels, by row and then column. In columns, a row's first is its whole run. */
typedef struct {
    u32x8 word[2][2];
} Slice;

SIMD_INLINE Slice load_slice(Traits traits, Spread spread, TexelLoader loader)
{
    Slice slice = {0};
    loader.is_in_windows = spread != SPREAD_ANYWHERE;
    SIMD_UNROLL
    for (int row = 0; row < 2; row++) {
        u32x8 words[MAX_PIXEL_WORDS] = {0};
        if (spread == SPREAD_IN_COLUMNS)
            load_run(words, &loader, row, 0, traits.bytes);
        else
            load_texel_pairs(words, &loader, row, traits.bytes);
        slice.word[row][0] = words[0];
        slice.word[row][1] = words[1];
    }
    return slice;
}

SIMD_INLINE WideBytes mix_slice_of_bytes(const Slice *slice, const i32x8 position[3])
{
    u16x16 weight = paired_weight(position[0]);
    return mix_wide(mix_wide(widen_bytes(slice->word[0][0]), widen_bytes(slice->word[0][1]), weight),
                    mix_wide(widen_bytes(slice->word[1][0]), widen_bytes(slice->word[1][1]), weight),
                    paired_weight(position[1]));
}

SIMD_INLINE f32x8 mix_slice_of_floats(Coding coding, const ChannelCodec *channel, Spread spread, const Slice *slice,
                                      i32x8 place, const f32x8 weight[3])
{
#define CORNER(row, column) value_to_mix(coding, channel, slice->word[row][column])
    if (spread == SPREAD_ON_TEXELS)
        return CORNER(0, 0);
    f32x8 weight_x = weight[0], weight_y = weight[1];
    f32x8 first = mix_as(coding, CORNER(0, 0), CORNER(1, 0), weight_y);
    if (spread == SPREAD_IN_COLUMNS)
        return mix_as(coding, f32x8_permute(&first, place), f32x8_permute(&first, place + 1), weight_x);
    return mix_as(coding, first, mix_as(coding, CORNER(0, 1), CORNER(1, 1), weight_y), weight_x);
#undef CORNER
}

/* A vector's footprints, loaded. */
typedef struct {
    Slice slice[2];
    i32x8 position[3], place;
    f32x8 weight[3];
} Loaded;

SIMD_INLINE Loaded load_vector(Traits traits, Spread spread, const Places *restrict places, size_t lane)
{
    TexelLoader loader = {.source = {{{places->row[0], places->row[0]}, {places->row[1], places->row[1]}},
                                     (const uint32_t *)&places->offset[0].lane[lane]}};
    __builtin_prefetch((const void *)((uintptr_t)texel_address(&loader, 1, 0, traits.bytes) + places->prefetch_distance));
    Loaded loaded = {.slice = {load_slice(traits, spread, loader)}, .place = place_in_window(&loader)};
    loader.source.offset = (const uint32_t *)&places->offset[1].lane[lane];
    if (traits.axes == 3)
        loaded.slice[1] = load_slice(traits, spread, loader);
    SIMD_UNROLL
    for (int a = 0; a < traits.axes; a++) {
        if (traits.is_bytes)
            loaded.position[a] = i32x8_load(&places->position[a].lane[lane]);
        else
            loaded.weight[a] = f32x8_load(&places->weight[a].lane[lane]);
    }
    return loaded;
}

SIMD_INLINE void filter_bytes(Traits traits, Spread spread, const Sampler *sampler, const Places *restrict places,
                              IntRow *restrict result)
{
    u8x32 order = lane_order(sampler->byte_order);
    u32x8 ones = u32x8_splat(sampler->byte_ones);
    /* Where each byte is once the even ones and the odd ones are narrowed side by side. */
    const u8x32 narrowed = {0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15, 0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15};
    if (traits.bytes == 4 && spread != SPREAD_ON_TEXELS)
        order = u8x32_shuffle(narrowed, order) | (order & 0x80);
    FOR_EACH_VECTOR_IN (lane, places->vectors[spread]) {
        Loaded loaded = load_vector(traits, spread, places, lane);
        WideBytes mixed = mix_slice_of_bytes(&loaded.slice[0], loaded.position);
        if (traits.axes == 3)
            mixed = mix_wide(mixed, mix_slice_of_bytes(&loaded.slice[1], loaded.position),
                             paired_weight(loaded.position[2]));
        u32x8 texels = traits.bytes == 1 ? (u32x8)mixed.even : (u32x8)u8x32_narrow(mixed.even, mixed.odd);
        texels = spread == SPREAD_ON_TEXELS ? loaded.slice[0].word[0][0] : texels;
        u32x8_store(&result->lane[lane], (u32x8)u8x32_shuffle((u8x32)texels, order) | ones);
    }
}

SIMD_INLINE f32x8 mix_channel(Traits traits, Spread spread, const ChannelCodec *channel, f32x8 unit, const Loaded *loaded)
{
    f32x8 value[2];
    SIMD_UNROLL
    for (int i = 0; i < traits.axes - 1; i++) {
        value[i] = mix_slice_of_floats(traits.coding, channel, spread, &loaded->slice[i], loaded->place, loaded->weight);
        value[i] = traits.coding == CODING_UNORM ? value[i] * unit : value[i];
    }
    return traits.axes == 3 ? mix_as(traits.coding, value[0], value[1], loaded->weight[2]) : value[0];
}

/* A window is cheap to load again for each channel, and then the channel's constants stay in registers. */
SIMD_INLINE void filter_channels(Traits traits, Spread spread, const Sampler *sampler, const Places *restrict places,
                                 const Filtered *result)
{
    if (spread == SPREAD_ANYWHERE && (result->wanted & (result->wanted - 1))) {
        f32x8 unit[4] = {0};
        FOR_EACH_BIT (c, traits.coding == CODING_UNORM ? result->wanted : 0)
            unit[c] = unit_of_mixed(&sampler->channel[c]);
        FOR_EACH_VECTOR_IN (lane, places->vectors[spread]) {
            Loaded loaded = load_vector(traits, spread, places, lane);
            FOR_EACH_BIT (c, result->wanted)
                f32x8_store(&result->row[c]->lane[lane], mix_channel(traits, spread, &sampler->channel[c], unit[c], &loaded));
        }
        return;
    }
    FOR_EACH_BIT (c, result->wanted) {
        ChannelCodec channel = sampler->channel[c];
        f32x8 unit = unit_of_mixed(&channel);
        IntRow *row = result->row[c];
        FOR_EACH_VECTOR_IN (lane, places->vectors[spread]) {
            Loaded loaded = load_vector(traits, spread, places, lane);
            f32x8_store(&row->lane[lane], mix_channel(traits, spread, &channel, unit, &loaded));
        }
    }
}

SIMD_INLINE void filter(Traits traits, const Sampler *sampler, const Places *restrict places, const Filtered *result)
{
    SIMD_UNROLL
    for (Spread spread = 0; spread < SPREAD_COUNT; spread++) {
        if (!places->vectors[spread] || (spread == SPREAD_ON_TEXELS && traits.axes == 3))
            continue;
        if (!traits.is_bytes)
            filter_channels(traits, spread, sampler, places, result);
        else if (spread != SPREAD_IN_COLUMNS)
            filter_bytes(traits, spread, sampler, places, result->row[0]);
    }
}

#define INSTANCE(name, ...) \
    __attribute__((noinline)) static void name(const Sampler *sampler, const Places *restrict places, const Filtered *result) \
    { \
        filter((Traits){__VA_ARGS__}, sampler, places, result); \
    }
#define INSTANCES(name, ...) \
    INSTANCE(name##_2d, .axes = 2, __VA_ARGS__) \
    INSTANCE(name##_3d, .axes = 3, __VA_ARGS__)

INSTANCES(direct_4_bytes, .bytes = 4, .is_bytes = true)
INSTANCES(direct_byte, .bytes = 1, .is_bytes = true)
INSTANCES(direct_short, .bytes = 2, .coding = CODING_UNORM)
INSTANCES(direct_fields, .bytes = 4, .coding = CODING_UNORM)
INSTANCES(direct_half, .bytes = 2, .coding = CODING_HALF)
INSTANCES(direct_halves, .bytes = 4, .coding = CODING_HALF)
INSTANCES(direct_float, .bytes = 4, .coding = CODING_FLOAT)
INSTANCES(direct_small_floats, .bytes = 4, .coding = CODING_SMALL_FLOAT)

typedef void Filter(const Sampler *, const Places *, const Filtered *);

static Filter *filter_for(const Sampler *sampler)
{
#define BY_AXES(name) (sampler->axes == 2 ? name##_2d : name##_3d)
    bool is_word = sampler->texel_bytes == 4;
    if (sampler->key.kind == TEXELS_BYTES)
        return is_word ? BY_AXES(direct_4_bytes) : BY_AXES(direct_byte);
    switch (sampler->channel[0].coding) {
    case CODING_UNORM:
        return is_word ? BY_AXES(direct_fields) : BY_AXES(direct_short);
    case CODING_HALF:
        return is_word ? BY_AXES(direct_halves) : BY_AXES(direct_half);
    case CODING_FLOAT:
        return BY_AXES(direct_float);
    default:
        return BY_AXES(direct_small_floats);
    }
#undef BY_AXES
}

VectorSet sample_directly(const Sampler *sampler, const Lookup *lookup, int level, const Filtered *result)
{
    Places places;
    VectorSet left = place_footprints(sampler, lookup, level, &places);
    ptrdiff_t bytes = sampler->texel_bytes;
    places.row[0] = sampler->levels.origin[level];
    places.row[1] = places.row[0] + sampler->levels.row_stride[level] * bytes;
    places.prefetch_distance = lookup->count > TS_BATCH / 2 ? (uintptr_t)(progress_of(&places.offset[0]) * bytes) : 0;
    filter_for(sampler)(sampler, &places, result);
    return left;
}
