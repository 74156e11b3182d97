/* Filtering footprints in floats, for any format. */
#include "core/texture/mix.h"
#include "core/texture/texels.h"

/* ---- Whole texels. A row of a footprint is eight numbers, and so one vector. ---- */

/* Normalised ones are not yet scaled. */
SIMD_INLINE f32x8 load_row(Coding coding, size_t bytes, const uint8_t *texels)
{
    if (coding == CODING_FLOAT)
        return f32x8_load(texels);
    if (coding == CODING_HALF)
        return f32x8_load_from_half(texels);
    i32x8 fields = bytes == 4 ? i32x8_load_bytes(texels) : i32x8_load_shorts(texels);
    if (coding == CODING_UNORM)
        return f32x8_from_int(fields);
    int bits = 2 * (int)bytes;
    return f32x8_from_int(
        i32x8_max((i32x8)((u32x8)fields << (32 - bits)) >> (32 - bits), i32x8_splat(1 - (1 << (bits - 1)))));
}

/* One lane's two columns, each mixed along its length. */
SIMD_INLINE i32x8 mix_columns(Coding coding, size_t bytes, const TexelLoader *loader, int lane, const float *weights)
{
    return (i32x8)mix_as(coding, load_row(coding, bytes, texel_address(loader, 0, lane, bytes)),
                         load_row(coding, bytes, texel_address(loader, 1, lane, bytes)), f32x8_splat(weights[lane]));
}

SIMD_INLINE void filter_whole_as(Coding coding, size_t bytes, const Sampler *sampler, const Footprints *footprints,
                                 const Filtered *result)
{
    IntRow unwanted, *rows[4] = {&unwanted, &unwanted, &unwanted, &unwanted};
    FOR_EACH_BIT (c, result->wanted)
        rows[format_info(sampler->key.format)->channel[c].shift / (2 * bytes)] = result->row[c];
    Row weights_y;
    FOR_EACH_VECTOR_IN (lane, footprints->vectors)
        f32x8_store(&weights_y.lane[lane],
                    footprints->blends[1] ? float_weight(position_at(footprints, 1, lane)) : f32x8_splat(0));

    TexelLoader loader = start_loading(footprints, bytes);
    f32x8 unit = f32x8_splat(1 / (float)low_bits(2 * (int)bytes - (coding == CODING_SNORM)));
    FOR_EACH_VECTOR_IN (lane, footprints->vectors) {
        f32x8 weight_x[4], texels[4];
        aim_at_vector(&loader, lane, bytes);
        f32x8_spread(weight_x, float_weight(position_at(footprints, 0, lane)));
        SIMD_UNROLL
        for (int i = 0; i < 4; i++) {
            i32x8 low = mix_columns(coding, bytes, &loader, i, &weights_y.lane[lane]);
            i32x8 high = mix_columns(coding, bytes, &loader, i + 4, &weights_y.lane[lane]);
            texels[i] =
                mix_as(coding, (f32x8)i32x8_low_halves(low, high), (f32x8)i32x8_high_halves(low, high), weight_x[i]);
        }
        f32x8_transpose(texels);
        SIMD_UNROLL
        for (int i = 0; i < 4; i++)
            f32x8_store(&rows[i]->lane[lane],
                        coding == CODING_UNORM || coding == CODING_SNORM ? texels[i] * unit : texels[i]);
    }
}

__attribute__((noinline)) static void filter_whole(const Sampler *sampler, const Footprints *footprints,
                                                   const Filtered *result)
{
    Coding coding = sampler->channel[0].coding;
    if (coding == CODING_HALF)
        filter_whole_as(CODING_HALF, 8, sampler, footprints, result);
    else if (coding == CODING_FLOAT)
        filter_whole_as(CODING_FLOAT, 16, sampler, footprints, result);
    else if (coding == CODING_UNORM)
        filter_whole_as(CODING_UNORM, 8, sampler, footprints, result);
    else if (sampler->texel_bytes == 8)
        filter_whole_as(CODING_SNORM, 8, sampler, footprints, result);
    else
        filter_whole_as(CODING_SNORM, 4, sampler, footprints, result);
}

/* ---- A channel at a time ---- */

/* This takes two steps, so that there is a loop for each size of texel and one for each coding, not one for
 * each format. The first loads the words of each corner, whose number has its column in bit 0 and its row in bit 1. */
typedef struct {
    int count; /* 1, 2 or 4 */
    /* Then each row's first corner is its whole window, and corner 1 is where in that each lane's footprint starts. So
     * a magnified picture has each texel decoded, and each column mixed, once for a vector. */
    bool is_by_columns;
    Row weight[2];
    IntRow words[MAX_PIXEL_WORDS][4];
} Corners;

/* Whether each window holds its footprints' second columns too, and all its lanes weigh the second row alike. */
static bool shares_columns(const Footprints *footprints)
{
    i32x8 unshared = i32x8_splat(0);
    FOR_EACH_VECTOR_IN (lane, footprints->vectors) {
        const int32_t *offset = &footprints->offset.lane[lane], *y = &footprints->position[1].lane[lane];
        unshared |= ((i32x8_load(offset) + 1 - i32x8_splat(offset[0])) & LANES) | (i32x8_load(y) ^ i32x8_splat(y[0]));
    }
    return !i32x8_any(unshared);
}

SIMD_INLINE void load_columns(const Footprints *footprints, size_t bytes, Corners *restrict corners)
{
    TexelLoader loader = start_loading(footprints, bytes);
    FOR_EACH_VECTOR_IN (lane, footprints->vectors) {
        aim_at_vector(&loader, lane, bytes);
        i32x8_store(&corners->words[0][1].lane[lane], place_in_window(&loader));
        SIMD_UNROLL
        for (int row = 0; row < 2; row++) {
            u32x8 run[MAX_PIXEL_WORDS];
            load_run(run, &loader, row, 0, bytes);
            u32x8_store(&corners->words[0][2 * row].lane[lane], run[0]);
            f32x8_store(&corners->weight[row].lane[lane], float_weight(position_at(footprints, row, lane)));
        }
    }
}

SIMD_INLINE void load_corners(const Footprints *footprints, size_t bytes, Corners *restrict corners)
{
    TexelLoader loader = start_loading(footprints, bytes);
    size_t count = (bytes + 3) / 4;
    u32x8 words[2 * MAX_PIXEL_WORDS];
    corners->is_by_columns = count == 1 && corners->count == 4 && loader.is_in_windows && shares_columns(footprints);
    if (corners->is_by_columns) {
        load_columns(footprints, bytes, corners);
        return;
    }
    if (corners->count == 1) {
        FOR_EACH_VECTOR_IN (lane, footprints->vectors) {
            aim_at_vector(&loader, lane, bytes);
            load_first_texels(words, &loader, bytes);
            SIMD_UNROLL
            for (size_t w = 0; w < count; w++)
                u32x8_store(&corners->words[w][0].lane[lane], words[w]);
        }
        return;
    }
    int rows = corners->count / 2;
    FOR_EACH_VECTOR_IN (lane, footprints->vectors) {
        aim_at_vector(&loader, lane, bytes);
        SIMD_UNROLL
        for (int row = 0; row < 2; row++) {
            if (row == rows)
                break;
            f32x8_store(&corners->weight[row].lane[lane], float_weight(position_at(footprints, row, lane)));
            load_texel_pairs(words, &loader, row, bytes);
            SIMD_UNROLL
            for (size_t w = 0; w < count; w++) {
                u32x8_store(&corners->words[w][2 * row].lane[lane], words[w]);
                u32x8_store(&corners->words[w][2 * row + 1].lane[lane], words[count + w]);
            }
        }
    }
}

/* Texels of three words, which only a buffer has. */
static void load_triples(const Footprints *footprints, Corners *restrict corners)
{
    enum { BYTES = 12 };
    TexelLoader loader = start_loading(footprints, BYTES);
    corners->is_by_columns = false;
    FOR_EACH_VECTOR_IN (lane, footprints->vectors) {
        u32x8 words[3];
        aim_at_vector(&loader, lane, BYTES);
        gather_words(words, 2, &loader, 0, 0, BYTES);
        gather_words(&words[2], 1, &loader, 0, 2 * sizeof(uint32_t), BYTES);
        for (int w = 0; w < 3; w++)
            u32x8_store(&corners->words[w][0].lane[lane], words[w]);
    }
}

SIMD_INLINE void filter_channel_as(Coding coding, ChannelCodec channel, const Corners *corners, VectorSet vectors,
                                   IntRow *restrict result)
{
    const IntRow *words = corners->words[channel.word];
    int count = coding == CODING_UINT || coding == CODING_SINT ? 1 : corners->count;
    bool is_by_columns = corners->is_by_columns;
    f32x8 unit = unit_of_mixed(&channel);
#define CORNER(i) value_to_mix(coding, &channel, u32x8_load(&words[i].lane[lane]))
    FOR_EACH_VECTOR_IN (lane, vectors) {
        f32x8 value;
        if (count > 1) {
            f32x8 first = CORNER(0), second;
            if (count > 2)
                first = mix_as(coding, first, CORNER(2), f32x8_load(&corners->weight[1].lane[lane]));
            if (is_by_columns) {
                i32x8 place = i32x8_load(&words[1].lane[lane]);
                second = f32x8_permute(&first, place + 1);
                first = f32x8_permute(&first, place);
            } else {
                second = CORNER(1);
                if (count > 2)
                    second = mix_as(coding, second, CORNER(3), f32x8_load(&corners->weight[1].lane[lane]));
            }
            value = mix_as(coding, first, second, f32x8_load(&corners->weight[0].lane[lane]));
        } else {
            value = CORNER(0);
        }
        f32x8_store(&result->lane[lane], coding == CODING_UNORM ? value * unit : value);
    }
#undef CORNER
}

static void filter_channel(const ChannelCodec *channel, const Corners *corners, VectorSet vectors, IntRow *result)
{
#define CASE(coding)                                                   \
    case coding:                                                       \
        filter_channel_as(coding, *channel, corners, vectors, result); \
        break
    switch (channel->coding) {
        CASE(CODING_UNORM);
        CASE(CODING_SNORM);
        CASE(CODING_SRGB);
        CASE(CODING_FLOAT);
        CASE(CODING_HALF);
        CASE(CODING_SMALL_FLOAT);
        CASE(CODING_SHARED_EXPONENT);
        CASE(CODING_UNORM24);
        CASE(CODING_SINT);
    default:
        filter_channel_as(CODING_UINT, *channel, corners, vectors, result);
    }
#undef CASE
}

__attribute__((noinline)) static void filter_decoded(const Sampler *sampler, const Footprints *footprints,
                                                     const Filtered *result)
{
    Corners corners;
    corners.count = footprints->blends[1] ? 4 : footprints->blends[0] ? 2 : 1;
    if (sampler->texel_bytes == 8)
        load_corners(footprints, 8, &corners);
    else if (sampler->texel_bytes == 4)
        load_corners(footprints, 4, &corners);
    else if (sampler->texel_bytes == 2)
        load_corners(footprints, 2, &corners);
    else if (sampler->texel_bytes == 16)
        load_corners(footprints, 16, &corners);
    else if (sampler->texel_bytes == 12)
        load_triples(footprints, &corners);
    else
        load_corners(footprints, 1, &corners);
    FOR_EACH_BIT (c, result->wanted)
        filter_channel(&sampler->channel[c], &corners, footprints->vectors, result->row[c]);
}

void filter_floats(const Sampler *sampler, TexelKind kind, const Footprints *footprints, const Filtered *result)
{
    if (kind == TEXELS_WHOLE && (footprints->blends[0] || footprints->blends[1]))
        filter_whole(sampler, footprints, result);
    else
        filter_decoded(sampler, footprints, result);
}
