/* The commonest lookups by a shorter way: a linear filter in one level of a 2D or 3D texture whose texels fit a word.
 *
 * It gives the same bytes as the passes. Once places.c has sorted the vectors by how their footprints are spread, a
 * loop for each spread takes texels all the way to results, both slices at once. */
#include "core/texture/mix.h"
#include "core/texture/places.h"
#include "core/texture/texels.h"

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
    __builtin_prefetch(
        (const void *)((uintptr_t)texel_address(&loader, 1, 0, traits.bytes) + places->prefetch_distance));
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
    if (traits.bytes == 4 && spread != SPREAD_ON_TEXELS)
        order = order_once_narrowed(order);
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

SIMD_INLINE f32x8 mix_channel(Traits traits, Spread spread, const ChannelCodec *channel, f32x8 unit,
                              const Loaded *loaded)
{
    f32x8 value[2];
    SIMD_UNROLL
    for (int i = 0; i < traits.axes - 1; i++) {
        value[i] =
            mix_slice_of_floats(traits.coding, channel, spread, &loaded->slice[i], loaded->place, loaded->weight);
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
                f32x8_store(&result->row[c]->lane[lane],
                            mix_channel(traits, spread, &sampler->channel[c], unit[c], &loaded));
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

#define INSTANCE(name, ...)                                                                           \
    __attribute__((noinline)) static void name(const Sampler *sampler, const Places *restrict places, \
                                               const Filtered *result)                                \
    {                                                                                                 \
        filter((Traits){__VA_ARGS__}, sampler, places, result);                                       \
    }
#define INSTANCES(name, ...)                    \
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
