/* Filtering footprints, in each kind of arithmetic. */
#include "core/image/lanes.h"
#include "core/texture/mix.h"
#include "core/texture/texels.h"

SIMD_INLINE i32x8 position_at(const Footprints *footprints, int axis, size_t lane)
{
    return i32x8_load(&footprints->position[axis].lane[lane]);
}

SIMD_INLINE WideBytes mix_row_of_bytes(const TexelLoader *loader, int row, u16x16 weight, size_t bytes)
{
    u32x8 pair[2];
    load_texel_pairs(pair, loader, row, bytes);
    return mix_wide(widen_bytes(pair[0]), widen_bytes(pair[1]), weight);
}

SIMD_INLINE void filter_bytes(const Sampler *sampler, const Footprints *footprints, size_t bytes,
                              IntRow *restrict result)
{
    TexelLoader loader = start_loading(footprints, bytes);
    u8x32 order = lane_order(sampler->byte_order);
    u32x8 ones = u32x8_splat(sampler->byte_ones);
    bool blends_rows = footprints->blends[1];
    if (!footprints->blends[0] && !blends_rows) {
        FOR_EACH_VECTOR_IN(lane, footprints->vectors)
        {
            u32x8 texels;
            aim_at_vector(&loader, lane, bytes);
            load_first_texels(&texels, &loader, bytes);
            u32x8_store(&result->lane[lane], (u32x8)u8x32_shuffle((u8x32)texels, order) | ones);
        }
        return;
    }
    FOR_EACH_VECTOR_IN(lane, footprints->vectors)
    {
        aim_at_vector(&loader, lane, bytes);
        u16x16 weight = paired_weight(position_at(footprints, 0, lane));
        WideBytes mixed = mix_row_of_bytes(&loader, 0, weight, bytes);
        if (blends_rows)
            mixed = mix_wide(mixed, mix_row_of_bytes(&loader, 1, weight, bytes),
                             paired_weight(position_at(footprints, 1, lane)));
        u32x8 texels = bytes == 1 ? (u32x8)mixed.even : narrow_bytes(mixed);
        u32x8_store(&result->lane[lane], (u32x8)u8x32_shuffle((u8x32)texels, order) | ones);
    }
}

enum { FIXED_ONE = 255 << 7 };

/* From codes times 256 to linear values, with FIXED_ONE for 1. Filtering decodes twelve codes for each lane, so it has
 * a curve of its own, which does sixteen at once: the toe's line, plus a quartic in what lies past the toe. It is
 * within a tenth of a code, and exact at both ends. */
SIMD_INLINE u16x16 srgb_to_fixed(u16x16 code)
{
    u16x16 past = u16x16_subtract_saturated(code, u16x16_splat(2782));
    u16x16 bend = 20725 + u16x16_multiply_high(past, 16356 - u16x16_multiply_high(past, u16x16_splat(3582)));
    return u16x16_multiply_high(code, u16x16_splat(2580)) +
           u16x16_multiply_high(u16x16_multiply_high(past, past), bend);
}

/* Two bytes of a column's texels: the first row's in the low half of each lane, and the second row's in the high. */
SIMD_INLINE u16x16 column_bytes(u32x8 first, u32x8 second, int byte)
{
    u16x16 both = (u16x16)(byte < 2 ? (first & 0xFFFF) | second << 16 : first >> 16 | (second & 0xFFFF0000));
    return byte & 1 ? both & 0xFF00 : both << 8;
}

static void filter_srgb(const Sampler *sampler, const Footprints *footprints, const Filtered *result)
{
    IntRow *row_of_byte[4] = {0};
    FOR_EACH_BIT (c, result->wanted)
        row_of_byte[sampler->channel[c].shift / 8] = result->row[c];
    TexelLoader loader = start_loading(footprints, 4);
    bool blends_rows = footprints->blends[1];
    FOR_EACH_VECTOR_IN(lane, footprints->vectors)
    {
        u32x8 first[2], second[2];
        aim_at_vector(&loader, lane, 4);
        load_texel_pairs(first, &loader, 0, 4);
        load_texel_pairs(second, &loader, 1, 4);
        u16x16 weight_x = paired_weight(position_at(footprints, 0, lane));
        i32x8 weight_y = blends_rows ? position_at(footprints, 1, lane) & FRACTION_MASK : i32x8_splat(0);
        u16x16 row_weights = (u16x16)((POSITION_ONE - weight_y) | weight_y << 16);
        SIMD_UNROLL
        for (int byte = 0; byte < 4; byte++) {
            if (!row_of_byte[byte])
                continue;
            u16x16 left = column_bytes(first[0], second[0], byte), right = column_bytes(first[1], second[1], byte);
            u16x16 rows = byte < 3 ? mix_shorts(srgb_to_fixed(left), srgb_to_fixed(right), weight_x)
                                   : mix_shorts(left >> 1, right >> 1, weight_x);
            f32x8_store(&row_of_byte[byte]->lane[lane],
                        f32x8_from_int(u16x16_dot_pairs(rows, row_weights)) * (1.0f / (FIXED_ONE * POSITION_ONE)));
        }
    }
}

/* Depths, as floats too, are never negative, so they are ordered as their bits are. Each comparison passes one range of
 * depth - reference, if that may wrap around. Adding `shift` moves the range to the bottom of the integers. */
static const struct {
    int32_t shift, end;
} passing_ranges[] = {[COMPARE_NEVER] = {0, INT32_MIN},
                      [COMPARE_LESS] = {INT32_MAX, 0},
                      [COMPARE_EQUAL] = {INT32_MIN, INT32_MIN + 1},
                      [COMPARE_LESS_EQUAL] = {INT32_MIN, 0},
                      [COMPARE_GREATER] = {0, 0},
                      [COMPARE_NOT_EQUAL] = {INT32_MAX, INT32_MAX},
                      [COMPARE_GREATER_EQUAL] = {0, 1},
                      [COMPARE_ALWAYS] = {0, INT32_MAX}};

typedef struct {
    u32x8 depth_bits, shift;
    i32x8 end;
} DepthTest;

SIMD_INLINE f32x8 passes(DepthTest test, u32x8 stored)
{
    return f32x8_keep(i32x8_less((i32x8)((stored & test.depth_bits) + test.shift), test.end), f32x8_splat(1));
}

SIMD_INLINE f32x8 mix_row_of_tests(const TexelLoader *loader, int row, DepthTest test, f32x8 weight)
{
    u32x8 pair[2];
    load_texel_pairs(pair, loader, row, 4);
    return mix_finite(passes(test, pair[0]), passes(test, pair[1]), weight);
}

static void filter_compared(const Sampler *sampler, const Footprints *footprints, IntRow *restrict result)
{
    TexelLoader loader = start_loading(footprints, 4);
    u32x8 shift = (u32x8)i32x8_splat(passing_ranges[sampler->key.compare].shift);
    DepthTest test = {.depth_bits = u32x8_splat(sampler->channel[0].mask & INT32_MAX),
                      .end = i32x8_splat(passing_ranges[sampler->key.compare].end)};
    bool blends_rows = footprints->blends[1], blends = footprints->blends[0] || blends_rows;
    FOR_EACH_VECTOR_IN(lane, footprints->vectors)
    {
        aim_at_vector(&loader, lane, 4);
        test.shift = shift - u32x8_load(&footprints->reference->lane[lane]);
        f32x8 mixed;
        if (blends) {
            f32x8 weight = float_weight(position_at(footprints, 0, lane));
            mixed = mix_row_of_tests(&loader, 0, test, weight);
            if (blends_rows)
                mixed = mix_finite(mixed, mix_row_of_tests(&loader, 1, test, weight),
                                   float_weight(position_at(footprints, 1, lane)));
        } else {
            u32x8 stored;
            load_first_texels(&stored, &loader, 4);
            mixed = passes(test, stored);
        }
        f32x8_store(&result->lane[lane], mixed);
    }
}

/* Any other format takes two steps, so that there is a loop for each size of texel and one for each coding, not one for
 * each format. The first loads the words of each corner, whose number has its column in bit 0 and its row in bit 1. */
typedef struct {
    int count; /* 1, 2 or 4 */
    Row weight[2];
    IntRow words[MAX_PIXEL_WORDS][4];
} Corners;

SIMD_INLINE void load_corners(const Footprints *footprints, size_t bytes, Corners *restrict corners)
{
    TexelLoader loader = start_loading(footprints, bytes);
    size_t count = (bytes + 3) / 4;
    u32x8 words[2 * MAX_PIXEL_WORDS];
    if (corners->count == 1) {
        FOR_EACH_VECTOR_IN(lane, footprints->vectors)
        {
            aim_at_vector(&loader, lane, bytes);
            load_first_texels(words, &loader, bytes);
            SIMD_UNROLL
            for (size_t w = 0; w < count; w++)
                u32x8_store(&corners->words[w][0].lane[lane], words[w]);
        }
        return;
    }
    int rows = corners->count / 2;
    FOR_EACH_VECTOR_IN(lane, footprints->vectors)
    {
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

SIMD_INLINE f32x8 mix_as(Coding coding, f32x8 from, f32x8 to, f32x8 weight)
{
    bool is_finite = coding != CODING_FLOAT && coding != CODING_HALF && coding != CODING_SMALL_FLOAT;
    return is_finite ? mix_finite(from, to, weight) : mix_floats(from, to, weight);
}

SIMD_INLINE void filter_channel_as(Coding coding, ChannelCodec channel, const Corners *corners, VectorSet vectors,
                                   IntRow *restrict result)
{
    const IntRow *words = corners->words[channel.word];
    int count = coding == CODING_UINT || coding == CODING_SINT ? 1 : corners->count;
#define CORNER(i) decode_channel_as(coding, &channel, u32x8_load(&words[i].lane[lane]))
    FOR_EACH_VECTOR_IN(lane, vectors)
    {
        f32x8 value = CORNER(0);
        if (count > 1) {
            f32x8 weight = f32x8_load(&corners->weight[0].lane[lane]);
            value = mix_as(coding, value, CORNER(1), weight);
            if (count > 2)
                value = mix_as(coding, value, mix_as(coding, CORNER(2), CORNER(3), weight),
                               f32x8_load(&corners->weight[1].lane[lane]));
        }
        f32x8_store(&result->lane[lane], value);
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

static void filter_decoded(const Sampler *sampler, const Footprints *footprints, const Filtered *result)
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
    else
        load_corners(footprints, 1, &corners);
    FOR_EACH_BIT (c, result->wanted)
        filter_channel(&sampler->channel[c], &corners, footprints->vectors, result->row[c]);
}

void filter_footprints(const Sampler *sampler, TexelKind kind, const Footprints *footprints, const Filtered *result)
{
    if (kind == TEXELS_BYTES && sampler->texel_bytes == 4)
        filter_bytes(sampler, footprints, 4, result->row[0]);
    else if (kind == TEXELS_BYTES && sampler->texel_bytes == 1)
        filter_bytes(sampler, footprints, 1, result->row[0]);
    else if (kind == TEXELS_BYTES)
        filter_bytes(sampler, footprints, 2, result->row[0]);
    else if (kind == TEXELS_SRGB)
        filter_srgb(sampler, footprints, result);
    else if (kind == TEXELS_COMPARED)
        filter_compared(sampler, footprints, result->row[0]);
    else
        filter_decoded(sampler, footprints, result);
}

void mix_filtered(TexelKind kind, VectorSet vectors, const Filtered *from, const Filtered *to, const IntRow *positions)
{
    FOR_EACH_BIT (c, from->wanted) {
        int32_t *mixed = from->row[c]->lane;
        const int32_t *other = to->row[c]->lane;
        if (kind == TEXELS_BYTES) {
            FOR_EACH_VECTOR_IN(lane, vectors)
            {
                WideBytes wide = mix_wide(widen_bytes(u32x8_load(&mixed[lane])), widen_bytes(u32x8_load(&other[lane])),
                                          paired_weight(i32x8_load(&positions->lane[lane])));
                u32x8_store(&mixed[lane], narrow_bytes(wide));
            }
        } else {
            FOR_EACH_VECTOR_IN(lane, vectors)
            f32x8_store(&mixed[lane], mix_floats(f32x8_load(&mixed[lane]), f32x8_load(&other[lane]),
                                                 float_weight(i32x8_load(&positions->lane[lane]))));
        }
    }
}
