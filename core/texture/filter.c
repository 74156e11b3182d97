/* Filtering footprints, where the texels are bytes or depths to compare. */
#include "core/texture/mix.h"
#include "core/texture/texels.h"

SIMD_INLINE void pick_bytes(TexelLoader loader, const Sampler *sampler, VectorSet vectors, size_t bytes,
                            IntRow *restrict result)
{
    u8x32 order = lane_order(sampler->byte_order);
    u32x8 ones = u32x8_splat(sampler->byte_ones);
    FOR_EACH_VECTOR_IN (lane, vectors) {
        u32x8 texels;
        aim_at_vector(&loader, lane, bytes);
        load_first_texels(&texels, &loader, bytes);
        u32x8_store(&result->lane[lane], (u32x8)u8x32_shuffle((u8x32)texels, order) | ones);
    }
}

SIMD_INLINE void mix_bytes(TexelLoader loader, const Sampler *sampler, const Footprints *footprints, size_t bytes,
                           bool blends_rows, IntRow *restrict result)
{
    u8x32 order = lane_order(sampler->byte_order);
    u32x8 ones = u32x8_splat(sampler->byte_ones);
    FOR_EACH_VECTOR_IN (lane, footprints->vectors) {
        aim_at_vector(&loader, lane, bytes);
        u32x8 first[2], second[2] = {0};
        load_texel_pairs(first, &loader, 0, bytes);
        if (blends_rows)
            load_texel_pairs(second, &loader, 1, bytes);
        u16x16 weight = paired_weight(position_at(footprints, 0, lane));
        WideBytes mixed = mix_wide(widen_bytes(first[0]), widen_bytes(first[1]), weight);
        if (blends_rows)
            mixed = mix_wide(mixed, mix_wide(widen_bytes(second[0]), widen_bytes(second[1]), weight),
                             paired_weight(position_at(footprints, 1, lane)));
        u32x8 texels = bytes == 1 ? (u32x8)mixed.even : narrow_bytes(mixed);
        u32x8_store(&result->lane[lane], (u32x8)u8x32_shuffle((u8x32)texels, order) | ones);
    }
}

SIMD_INLINE void filter_bytes(const Sampler *sampler, const Footprints *footprints, size_t bytes,
                              IntRow *restrict result)
{
    TexelLoader loader = start_loading(footprints, bytes);
    /* The two commonest cases get copies of the loop in which the compiler knows the answer to every test. */
    if (footprints->blends[1] && !loader.is_in_windows && !loader.levels)
        mix_bytes(loader, sampler, footprints, bytes, true, result); /* NOLINT(bugprone-branch-clone) */
    else if (footprints->blends[1] && !loader.is_in_windows)
        mix_bytes(loader, sampler, footprints, bytes, true, result);
    else if (footprints->blends[0] || footprints->blends[1])
        mix_bytes(loader, sampler, footprints, bytes, footprints->blends[1], result);
    else
        pick_bytes(loader, sampler, footprints->vectors, bytes, result);
}

#define FILTER_BYTES(bytes)                                                                                            \
    __attribute__((noinline)) static void filter_##bytes##_bytes(const Sampler *sampler, const Footprints *footprints, \
                                                                 IntRow *result)                                       \
    {                                                                                                                  \
        filter_bytes(sampler, footprints, bytes, result);                                                              \
    }

FILTER_BYTES(1)
FILTER_BYTES(2)
FILTER_BYTES(4)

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

__attribute__((noinline)) static void filter_srgb(const Sampler *sampler, const Footprints *footprints,
                                                  const Filtered *result)
{
    IntRow *row_of_byte[4] = {0};
    FOR_EACH_BIT (c, result->wanted)
        row_of_byte[sampler->channel[c].shift / 8] = result->row[c];
    TexelLoader loader = start_loading(footprints, 4);
    bool blends_rows = footprints->blends[1];
    i32x8 fraction_x = i32x8_splat(footprints->blends[0] ? FRACTION_MASK : 0);
    FOR_EACH_VECTOR_IN (lane, footprints->vectors) {
        u32x8 first[2], second[2];
        aim_at_vector(&loader, lane, 4);
        load_texel_pairs(first, &loader, 0, 4);
        load_texel_pairs(second, &loader, 1, 4);
        u16x16 weight_x = paired_weight(position_at(footprints, 0, lane) & fraction_x);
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

__attribute__((noinline)) static void filter_compared(const Sampler *sampler, const Footprints *footprints,
                                                      IntRow *restrict result)
{
    TexelLoader loader = start_loading(footprints, 4);
    u32x8 shift = (u32x8)i32x8_splat(passing_ranges[sampler->key.compare].shift);
    DepthTest test = {.depth_bits = u32x8_splat(sampler->channel[0].mask & INT32_MAX),
                      .end = i32x8_splat(passing_ranges[sampler->key.compare].end)};
    bool blends_rows = footprints->blends[1], blends = footprints->blends[0] || blends_rows;
    FOR_EACH_VECTOR_IN (lane, footprints->vectors) {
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

void filter_footprints(const Sampler *sampler, TexelKind kind, const Footprints *footprints, const Filtered *result)
{
    if (kind == TEXELS_BYTES && sampler->texel_bytes == 4)
        filter_4_bytes(sampler, footprints, result->row[0]);
    else if (kind == TEXELS_BYTES && sampler->texel_bytes == 1)
        filter_1_bytes(sampler, footprints, result->row[0]);
    else if (kind == TEXELS_BYTES)
        filter_2_bytes(sampler, footprints, result->row[0]);
    else if (kind == TEXELS_SRGB)
        filter_srgb(sampler, footprints, result);
    else if (kind == TEXELS_COMPARED)
        filter_compared(sampler, footprints, result->row[0]);
    else
        filter_floats(sampler, kind, footprints, result);
}

void mix_filtered(TexelKind kind, VectorSet vectors, const Filtered *from, const Filtered *to, const IntRow *positions)
{
    FOR_EACH_BIT (c, from->wanted) {
        int32_t *mixed = from->row[c]->lane;
        const int32_t *other = to->row[c]->lane;
        if (kind == TEXELS_BYTES) {
            FOR_EACH_VECTOR_IN (lane, vectors) {
                WideBytes wide = mix_wide(widen_bytes(u32x8_load(&mixed[lane])), widen_bytes(u32x8_load(&other[lane])),
                                          paired_weight(i32x8_load(&positions->lane[lane])));
                u32x8_store(&mixed[lane], narrow_bytes(wide));
            }
        } else {
            FOR_EACH_VECTOR_IN (lane, vectors)
                f32x8_store(&mixed[lane], mix_floats(f32x8_load(&mixed[lane]), f32x8_load(&other[lane]),
                                                     float_weight(i32x8_load(&positions->lane[lane]))));
        }
    }
}
