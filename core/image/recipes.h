/* The codec for what can be drawn to, as recipes: generated code has it this way. It gives the bits that pixel.c does.
 *
 * Whoever includes this file first defines what simd/maths_recipes.h asks for, with the primitives of
 * simd/pixel_primitives.h too. */
#pragma once

#include "core/image/codec.h"

#include <math.h>

/* In each quad of lanes. */
RECIPE recipe_quad(Maker m, uint32_t a, uint32_t b, uint32_t c, uint32_t d)
{
    return OP(ZIP_LOW, OP(ZIP_LOW, BITS(a), BITS(c)), OP(ZIP_LOW, BITS(b), BITS(d)));
}

/* NaN becomes `low`. */
RECIPE recipe_clamp(Maker m, Lanes x, float low, float high)
{
    return OP(LOWER, OP(HIGHER, x, NUMBER(low)), NUMBER(high));
}

RECIPE recipe_canonical(Maker m, Lanes x)
{
    return OP(SELECT, OP(EQUAL, x, x), x, BITS(0x7FC00000));
}

RECIPE recipe_polynomial(Maker m, const float *coefficients, int count, Lanes x)
{
    Lanes sum = NUMBER(coefficients[0]);
    for (int i = 1; i < count; i++)
        sum = OP(MULTIPLY_ADD, sum, x, NUMBER(coefficients[i]));
    return sum;
}

/* ---- Decoding ---- */

/* From code / 255. */
RECIPE recipe_from_srgb(Maker m, Lanes x)
{
    return OP(SELECT, OP(LESS, x, NUMBER(SRGB_TOE_END_ENCODED)), OP(MULTIPLY, x, NUMBER(1 / SRGB_TOE_SLOPE)),
              recipe_polynomial(m, srgb_decode_curve, COUNT_OF(srgb_decode_curve), x));
}

/* Powers of two scale exactly, so only the top field needs a shift. */
RECIPE recipe_from_unorm(Maker m, const ChannelCodec *channel, Lanes word)
{
    if (channel->shift + channel->bits == 32)
        return OP(MULTIPLY, OP(INT_TO_FLOAT, OP(LOGICAL_RIGHT, word, BITS(channel->shift))), NUMBER(channel->unit));
    Lanes field = OP(AND, word, BITS(channel->mask << channel->shift));
    return OP(MULTIPLY, OP(INT_TO_FLOAT, field), NUMBER(channel->unit / (float)(1 << channel->shift)));
}

RECIPE recipe_from_half(Maker m, Lanes word, bool is_high)
{
    Lanes apart = OP(SHUFFLE_BYTES, word, recipe_quad(m, 0x05040100, 0x0D0C0908, 0x07060302, 0x0F0E0B0A));
    return is_high ? OP(WIDEN_HIGH, apart) : OP(WIDEN_LOW, apart);
}

/* Of a format that is not of integers. `word` is the pixels' word number channel->word. */
RECIPE recipe_decode(Maker m, const ChannelCodec *channel, Lanes word)
{
    const int top = channel->shift + channel->bits;
    switch (channel->coding) {
    case CODING_UNORM:
        return recipe_from_unorm(m, channel, word);
    case CODING_SRGB:
        return recipe_from_srgb(m, recipe_from_unorm(m, channel, word));
    case CODING_SNORM:
        word = OP(ARITHMETIC_RIGHT, OP(LOGICAL_LEFT, word, BITS(32 - top)), BITS(32 - channel->bits));
        return OP(HIGHER, OP(MULTIPLY, OP(INT_TO_FLOAT, word), NUMBER(channel->unit)), NUMBER(-1));
    case CODING_FLOAT:
        return word;
    case CODING_HALF:
        return recipe_from_half(m, word, channel->shift > 0);
    case CODING_SMALL_FLOAT:
        word = top < 15 ? OP(LOGICAL_LEFT, word, BITS(15 - top)) : OP(LOGICAL_RIGHT, word, BITS(top - 15));
        return recipe_from_half(m, OP(AND, word, BITS(channel->mask << (15 - channel->bits))), false);
    case CODING_SHARED_EXPONENT:
        return OP(MULTIPLY,
                  OP(INT_TO_FLOAT, OP(AND, OP(LOGICAL_RIGHT, word, BITS(channel->shift)), BITS(channel->mask))),
                  OP(LOGICAL_LEFT, OP(INT_ADD, OP(LOGICAL_RIGHT, word, BITS(27)), BITS(127 - 24)), BITS(23)));
    default:
        return BITS(channel->constant);
    }
}

/* ---- Encoding ---- */

/* From a value up to 1 to a code, not yet rounded. */
RECIPE recipe_to_srgb(Maker m, Lanes x)
{
    Lanes odd = recipe_polynomial(m, srgb_encode_odd, COUNT_OF(srgb_encode_odd), x);
    Lanes even = recipe_polynomial(m, srgb_encode_even, COUNT_OF(srgb_encode_even), x);
    return OP(SELECT, OP(LESS, x, NUMBER(SRGB_TOE_END)), OP(MULTIPLY, x, NUMBER(255 * SRGB_TOE_SLOPE)),
              OP(MULTIPLY_ADD, OP(SQRT, x), odd, even));
}

/* It rounds as f32x8_to_small_float() does. Infinity is the field after the greatest, and clamping makes NaN zero. */
RECIPE recipe_to_small_float(Maker m, Lanes x, int bits)
{
    const uint32_t precision = (uint32_t)bits - 5, dropped = 23 - precision;
    Lanes finite = recipe_clamp(m, x, 0, small_float_max(bits));
    Lanes exponent = OP(AND, OP(HIGHER, finite, NUMBER(0x1p-14f)), BITS(0x7F800000));
    Lanes power = OP(INT_ADD, exponent, BITS(dropped << 23));
    Lanes field = OP(INT_ADD, OP(INT_SUBTRACT, OP(ADD, finite, power), power),
                     OP(LOGICAL_RIGHT, OP(INT_SUBTRACT, exponent, BITS((127 - 14) << 23)), BITS(dropped)));
    field = OP(INT_SUBTRACT, field, OP(EQUAL, x, NUMBER(INFINITY)));
    return OP(OR, field, OP(AND, OP(NOT_EQUAL, x, x), BITS(63u << (precision - 1))));
}

/* The field, in the low bits. */
RECIPE recipe_encode(Maker m, const ChannelCodec *channel, Lanes x)
{
    switch (channel->coding) {
    case CODING_UNORM:
        return OP(ROUND_TO_INT, OP(MULTIPLY, recipe_clamp(m, x, 0, 1), NUMBER(channel->one)));
    case CODING_SRGB:
        return OP(ROUND_TO_INT, recipe_to_srgb(m, recipe_clamp(m, x, 0, 1)));
    case CODING_SNORM:
        x = recipe_clamp(m, OP(AND, x, OP(EQUAL, x, x)), -1, 1);
        return OP(AND, OP(ROUND_TO_INT, OP(MULTIPLY, x, NUMBER(channel->one))), BITS(channel->mask));
    case CODING_FLOAT:
        return recipe_canonical(m, x);
    case CODING_HALF:
        return OP(TO_HALF, recipe_canonical(m, x));
    case CODING_SMALL_FLOAT:
        return recipe_to_small_float(m, x, channel->bits);
    case CODING_UINT:
        return channel->bits == 32 ? x : OP(UINT_MIN, x, BITS(channel->mask));
    default:
        x = OP(INT_MIN, OP(INT_MAX, x, BITS(~(channel->mask >> 1))), BITS(channel->mask >> 1));
        return OP(AND, x, BITS(channel->mask));
    }
}

/* The one coding whose channels are encoded together. Halves round up: one more bit is kept, and then carried. */
RECIPE recipe_to_shared_exponent(Maker m, const Lanes color[3])
{
    Lanes clamped[3], greatest = NUMBER(0x1p-16f);
    for (int c = 0; c < 3; c++) {
        clamped[c] = recipe_clamp(m, color[c], 0, SHARED_EXPONENT_MAX);
        greatest = OP(HIGHER, greatest, clamped[c]);
    }
    Lanes rounded = OP(INT_ADD, greatest, BITS(1 << 14)); /* to nine digits */
    Lanes exponent = OP(INT_SUBTRACT, OP(LOGICAL_RIGHT, rounded, BITS(23)), BITS(127 - 16));
    Lanes scale = OP(LOGICAL_LEFT, OP(INT_SUBTRACT, BITS(127 + 25), exponent), BITS(23));
    Lanes word = OP(LOGICAL_LEFT, exponent, BITS(27));
    for (int c = 0; c < 3; c++) {
        Lanes doubled = OP(INT_ADD, OP(FLOAT_TO_INT, OP(MULTIPLY, clamped[c], scale)), BITS(1));
        word = OP(OR, word, OP(LOGICAL_LEFT, OP(LOGICAL_RIGHT, doubled, BITS(1)), BITS(9 * c)));
    }
    return word;
}

/* For RGBA8 or sRGB. Narrowing clamps at zero, and leaves each quad's bytes channel by channel. */
RECIPE recipe_to_bytes(Maker m, const Codec *codec, const Lanes color[4])
{
    Lanes code[4];
    for (int c = 0; c < 4; c++) {
        Lanes x = OP(LOWER, NUMBER(1), color[c]);
        code[c] = OP(ROUND_TO_INT,
                     codec->channel[c].coding == CODING_SRGB ? recipe_to_srgb(m, x) : OP(MULTIPLY, x, NUMBER(255)));
    }
    Lanes bytes = OP(NARROW_SHORTS, OP(NARROW_WORDS, code[0], code[1]), OP(NARROW_WORDS, code[2], code[3]));
    return OP(SHUFFLE_BYTES, bytes, recipe_quad(m, 0x0C080400, 0x0D090501, 0x0E0A0602, 0x0F0B0703));
}

/* Word number `w` of the pixels. A field with no bit in `wanted` may be anything. */
RECIPE recipe_encode_word(Maker m, const Codec *codec, int w, uint32_t wanted, const Lanes color[4])
{
    if (codec->channel[0].coding == CODING_SHARED_EXPONENT)
        return recipe_to_shared_exponent(m, color);
    Lanes word = BITS(codec->constant_bits[w]);
    FOR_EACH_BIT (c, codec->written) {
        const ChannelCodec *channel = &codec->channel[c];
        if (channel->word == w && wanted & channel->mask << channel->shift)
            word =
                OP(OR, word, OP(LOGICAL_LEFT, recipe_encode(m, channel, color[channel->source]), BITS(channel->shift)));
    }
    return word;
}
