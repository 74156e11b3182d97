/* The codec for a vector of pixels: between their words and a lane for each value. For kernel files.
 *
 * A value is a float, or the bits of an integer. Bits of a word that are in no field are ignored. A hot loop passes a
 * constant coding to the _as forms, and so keeps only that arithmetic; runs.h has such loops ready. */
#pragma once

#include "core/image/codec.h"
#include "simd/maths.h"
#include "simd/vector.h"

#include <math.h>

SIMD_INLINE f32x8 polynomial_lanes(const float *coefficients, int count, f32x8 x)
{
    f32x8 sum = f32x8_splat(coefficients[0]);
    SIMD_UNROLL
    for (int i = 1; i < count; i++)
        sum = f32x8_multiply_add(sum, x, f32x8_splat(coefficients[i]));
    return sum;
}

/* From code / 255 to a linear value. */
SIMD_INLINE f32x8 srgb_decode(f32x8 x)
{
    return f32x8_select(f32x8_less(x, f32x8_splat(SRGB_TOE_END_ENCODED)), x * (1 / SRGB_TOE_SLOPE),
                        polynomial_lanes(srgb_decode_curve, COUNT_OF(srgb_decode_curve), x));
}

/* From a linear value in 0..1 to a code, not yet rounded. */
SIMD_INLINE f32x8 srgb_encode(f32x8 x)
{
    return f32x8_select(f32x8_less(x, f32x8_splat(SRGB_TOE_END)), x * (255 * SRGB_TOE_SLOPE),
                        f32x8_multiply_add(f32x8_sqrt(x),
                                           polynomial_lanes(srgb_encode_odd, COUNT_OF(srgb_encode_odd), x),
                                           polynomial_lanes(srgb_encode_even, COUNT_OF(srgb_encode_even), x)));
}

SIMD_INLINE u32x8 unsigned_field(const ChannelCodec *channel, u32x8 word)
{
    return word >> channel->shift & u32x8_splat(channel->mask);
}

SIMD_INLINE i32x8 signed_field(const ChannelCodec *channel, u32x8 word)
{
    return (i32x8)(word << (32 - channel->shift - channel->bits)) >> (32 - channel->bits);
}

/* `word` is the pixels' word number channel->word. */
SIMD_INLINE f32x8 decode_channel_as(Coding coding, const ChannelCodec *channel, u32x8 word)
{
    switch (coding) {
    case CODING_UNORM:
        return f32x8_from_int((i32x8)unsigned_field(channel, word)) * f32x8_splat(channel->unit);
    case CODING_SNORM:
    case CODING_SNORM32:
        return f32x8_max(f32x8_from_int(signed_field(channel, word)) * f32x8_splat(channel->unit), f32x8_splat(-1));
    case CODING_SRGB:
        return srgb_decode(f32x8_from_int((i32x8)(word >> channel->shift & 0xFF)) * (1.0f / 255));
    case CODING_FLOAT:
        return (f32x8)word;
    case CODING_HALF:
        return f32x8_from_half(word >> channel->shift & 0xFFFF);
    case CODING_SMALL_FLOAT:
        return f32x8_from_half(unsigned_field(channel, word) << (15 - channel->bits));
    case CODING_SHARED_EXPONENT:
        return f32x8_from_int((i32x8)unsigned_field(channel, word)) * (f32x8)(((word >> 27) + (127 - 24)) << 23);
    case CODING_UINT:
        return (f32x8)unsigned_field(channel, word);
    case CODING_SINT:
        return (f32x8)signed_field(channel, word);
    case CODING_UNORM24:
        return f32x8_from_int((i32x8)unsigned_field(channel, word)) / f32x8_splat(channel->one);
    case CODING_UNORM32:
        return f32x8_from_unsigned(word) * 0x1p-32f;
    case CODING_USCALED:
        return f32x8_from_unsigned(unsigned_field(channel, word));
    case CODING_SSCALED:
        return f32x8_from_int(signed_field(channel, word));
    default:
        return (f32x8)u32x8_splat(channel->constant);
    }
}

/* NaN becomes 0. */
SIMD_INLINE f32x8 clamp_to_snorm(f32x8 v)
{
    return f32x8_clamp(f32x8_keep(f32x8_equal(v, v), v), f32x8_splat(-1), f32x8_splat(1));
}

SIMD_INLINE u32x8 encode_small_float(f32x8 v, int bits)
{
    int precision = bits - 5;
    u32x8 finite = f32x8_to_small_float(f32x8_clamp(v, f32x8_splat(0), f32x8_splat(small_float_max(bits))), precision);
    u32x8 special = u32x8_select(f32x8_equal(v, v), u32x8_splat(31u << precision), u32x8_splat(63u << (precision - 1)));
    return u32x8_select(f32x8_less(v, f32x8_splat(INFINITY)), finite, special);
}

/* For v in 0..1. v * (2^32 - 1) is v * 2^32, taken 16 bits at a time, less v, which rounds to 1 above a half. */
SIMD_INLINE u32x8 encode_unorm32(f32x8 v)
{
    f32x8 scaled = v * 0x1p16f;
    i32x8 high = f32x8_truncate_to_int(scaled);
    i32x8 low = f32x8_round_to_int((scaled - f32x8_from_int(high)) * 0x1p16f);
    return ((u32x8)high << 16) + (u32x8)(low + f32x8_less(f32x8_splat(0.5f), v));
}

SIMD_INLINE u32x8 encode_snorm32(f32x8 v)
{
    u32x8 negative = (u32x8)((i32x8)v >> 31);
    return ((encode_unorm32(f32x8_abs(v)) >> 1) ^ negative) - negative;
}

/* The field, in the low bits. */
SIMD_INLINE u32x8 encode_field_as(Coding coding, const ChannelCodec *channel, f32x8 v)
{
    u32x8 mask = u32x8_splat(channel->mask);
    switch (coding) {
    case CODING_UNORM:
    case CODING_UNORM24:
        return (u32x8)f32x8_round_to_int(f32x8_saturate(v) * f32x8_splat(channel->one));
    case CODING_SNORM:
        return (u32x8)f32x8_round_to_int(clamp_to_snorm(v) * f32x8_splat(channel->one)) & mask;
    case CODING_SRGB:
        return (u32x8)f32x8_round_to_int(srgb_encode(f32x8_saturate(v)));
    case CODING_FLOAT:
        return (u32x8)f32x8_canonical(v);
    case CODING_HALF:
        return f32x8_to_half(v);
    case CODING_SMALL_FLOAT:
        return encode_small_float(v, channel->bits);
    case CODING_UINT:
        return u32x8_min((u32x8)v, mask);
    case CODING_SINT:
        return (u32x8)i32x8_clamp((i32x8)v, (i32x8) ~(mask >> 1), (i32x8)(mask >> 1)) & mask;
    case CODING_UNORM32:
        return encode_unorm32(f32x8_saturate(v));
    case CODING_SNORM32:
        return encode_snorm32(clamp_to_snorm(v));
    default:
        return u32x8_splat(0);
    }
}

/* The field in its place, to be ORed into word number channel->word. */
SIMD_INLINE u32x8 encode_channel_as(Coding coding, const ChannelCodec *channel, f32x8 v)
{
    return encode_field_as(coding, channel, v) << channel->shift;
}

/* The one coding whose channels are encoded together. Halves round up: one more bit is kept, and then carried. */
SIMD_INLINE u32x8 encode_shared_exponent(const f32x8 color[3])
{
    f32x8 clamped[3], greatest = f32x8_splat(0x1p-16f);
    SIMD_UNROLL
    for (int c = 0; c < 3; c++) {
        clamped[c] = f32x8_clamp(color[c], f32x8_splat(0), f32x8_splat(SHARED_EXPONENT_MAX));
        greatest = f32x8_max(greatest, clamped[c]);
    }
    u32x8 exponent = (((u32x8)greatest + (1 << 14)) >> 23) - (127 - 16); /* once rounded to nine digits */
    f32x8 scale = (f32x8)((127 + 25 - exponent) << 23);
    u32x8 word = exponent << 27;
    SIMD_UNROLL
    for (int c = 0; c < 3; c++)
        word |= (u32x8)(f32x8_truncate_to_int(clamped[c] * scale) + 1) >> 1 << 9 * c;
    return word;
}

/* Any format. The loops stay loops, so a caller has one copy of each coding. */
SIMD_INLINE void decode_pixels(const Codec *codec, f32x8 color[4], const u32x8 *words)
{
    for (int c = 0; c < 4; c++)
        color[c] = decode_channel_as(codec->channel[c].coding, &codec->channel[c], words[codec->channel[c].word]);
}

/* Writes codec->words words. */
SIMD_INLINE void encode_pixels(const Codec *codec, u32x8 *words, const f32x8 color[4])
{
    if (codec->channel[0].coding == CODING_SHARED_EXPONENT) {
        words[0] = encode_shared_exponent(color);
        return;
    }
    for (int w = 0; w < codec->words; w++)
        words[w] = u32x8_splat(codec->constant_bits[w]);
    FOR_EACH_BIT (c, codec->written) {
        const ChannelCodec *channel = &codec->channel[c];
        words[channel->word] |= encode_channel_as(channel->coding, channel, color[channel->source]);
    }
}
