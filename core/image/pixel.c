/* One pixel at a time: the definition of each coding. */
#include "core/image/codec.h"

#include <math.h>
#include <string.h>

typedef union {
    float f;
    int32_t i;
    uint32_t u;
} Value;

enum { CANONICAL_NAN = 0x7FC00000 };

/* Small floats have five bits of exponent, with a bias of 15, and `precision` bits of fraction. */
static float small_float_value(uint32_t field, int precision)
{
    uint32_t exponent = field >> precision, fraction = field & low_bits(precision);
    if (exponent == 31)
        return fraction ? (Value){.u = CANONICAL_NAN | fraction << (23 - precision)}.f : INFINITY;
    if (exponent == 0)
        return ldexpf((float)fraction, -14 - precision);
    return ldexpf((float)(fraction | 1u << precision), (int)exponent - 15 - precision);
}

/* Of a value that is not negative. What is too great becomes infinity. */
static uint32_t small_float_field(float value, int precision)
{
    uint32_t infinity = 31u << precision;
    if (isnan(value))
        return infinity | 1u << (precision - 1);
    if (value >= 0x1p16f)
        return infinity;
    int exponent = value < 0x1p-14f ? -14 : ilogbf(value);
    return ((uint32_t)(exponent + 14) << precision) + (uint32_t)lrintf(ldexpf(value, precision - exponent));
}

static float polynomial(const float *coefficients, int count, float x)
{
    float sum = coefficients[0];
    for (int i = 1; i < count; i++)
        sum = fmaf(sum, x, coefficients[i]);
    return sum;
}

static float srgb_decode(float x)
{
    return x < SRGB_TOE_END_ENCODED ? x * (1 / SRGB_TOE_SLOPE)
                                    : polynomial(srgb_decode_curve, COUNT_OF(srgb_decode_curve), x);
}

static float srgb_encode(float x)
{
    return x < SRGB_TOE_END ? x * (255 * SRGB_TOE_SLOPE)
                            : fmaf(sqrtf(x), polynomial(srgb_encode_odd, COUNT_OF(srgb_encode_odd), x),
                                   polynomial(srgb_encode_even, COUNT_OF(srgb_encode_even), x));
}

static Value decode(const ChannelCodec *channel, uint32_t word)
{
    if (channel->coding == CODING_CONSTANT)
        return (Value){.u = channel->constant};
    uint32_t field = word >> channel->shift & channel->mask;
    int32_t signed_field = (int32_t)(field << (32 - channel->bits)) >> (32 - channel->bits);
    switch ((Coding)channel->coding) {
    case CODING_UNORM:
    case CODING_UNORM32:
        return (Value){(float)field * channel->unit};
    case CODING_SNORM:
    case CODING_SNORM32:
        return (Value){fmaxf((float)signed_field * channel->unit, -1)};
    case CODING_SRGB:
        return (Value){srgb_decode((float)field * channel->unit)};
    case CODING_HALF:
        return (Value){.u = (Value){small_float_value(field & 0x7FFF, 10)}.u | field >> 15 << 31};
    case CODING_SMALL_FLOAT:
        return (Value){small_float_value(field, channel->bits - 5)};
    case CODING_SHARED_EXPONENT:
        return (Value){ldexpf((float)field, (int)(word >> 27) - 24)};
    case CODING_SINT:
        return (Value){.i = signed_field};
    case CODING_UNORM24:
        return (Value){(float)field / channel->one};
    case CODING_USCALED:
        return (Value){(float)field};
    case CODING_SSCALED:
        return (Value){(float)signed_field};
    default:
        return (Value){.u = field};
    }
}

static uint32_t encode(const ChannelCodec *channel, Value value)
{
    bool is_nan = isnan(value.f);
    int32_t greatest = (int32_t)(channel->mask >> 1);
    switch ((Coding)channel->coding) {
    case CODING_UNORM:
    case CODING_UNORM24:
        return (uint32_t)lrintf(clamp_float(value.f, 0, 1) * channel->one);
    case CODING_SNORM:
        return is_nan ? 0 : (uint32_t)lrintf(clamp_float(value.f, -1, 1) * channel->one);
    case CODING_SRGB:
        return (uint32_t)lrintf(srgb_encode(clamp_float(value.f, 0, 1)));
    case CODING_FLOAT:
        return is_nan ? CANONICAL_NAN : value.u;
    case CODING_HALF:
        return small_float_field(fabsf(value.f), 10) | (is_nan ? 0 : value.u >> 31 << 15);
    case CODING_SMALL_FLOAT:
        if (!is_nan && value.f != INFINITY)
            value.f = clamp_float(value.f, 0, small_float_max(channel->bits));
        return small_float_field(value.f, channel->bits - 5);
    case CODING_UINT:
        return value.u < channel->mask ? value.u : channel->mask;
    case CODING_SINT:
        return (uint32_t)clamp_int(value.i, ~greatest, greatest);
    default: /* no image has the other codings, and a shared exponent takes all three channels */
        return 0;
    }
}

static uint32_t round_half_up(float value)
{
    return (uint32_t)((double)value + 0.5);
}

static uint32_t encode_shared_exponent(const float color[3])
{
    float clamped[3], greatest = 0;
    for (int c = 0; c < 3; c++) {
        clamped[c] = clamp_float(color[c], 0, SHARED_EXPONENT_MAX);
        greatest = fmaxf(greatest, clamped[c]);
    }
    int exponent = greatest < 0x1p-16f ? 0 : ilogbf(greatest) + 16;
    exponent += round_half_up(ldexpf(greatest, 24 - exponent)) == 512;
    uint32_t word = (uint32_t)exponent << 27;
    for (int c = 0; c < 3; c++)
        word |= round_half_up(ldexpf(clamped[c], 24 - exponent)) << 9 * c;
    return word;
}

void format_write_pixel(Format format, void *pixel, const void *value)
{
    Codec codec = format_codec(format);
    uint32_t words[MAX_PIXEL_WORDS];
    memcpy(words, codec.constant_bits, sizeof words);
    FOR_EACH_BIT (c, codec.written) {
        const ChannelCodec *channel = &codec.channel[c];
        words[channel->word] |= (encode(channel, ((const Value *)value)[channel->source]) & channel->mask)
                                << channel->shift;
    }
    if (codec.channel[0].coding == CODING_SHARED_EXPONENT)
        words[0] = encode_shared_exponent(value);
    memcpy(pixel, words, codec.bytes);
}

void codec_read_pixel(const Codec *codec, const void *pixel, void *value)
{
    uint32_t words[MAX_PIXEL_WORDS] = {0};
    memcpy(words, pixel, codec->bytes);
    for (int c = 0; c < 4; c++)
        ((Value *)value)[c] = decode(&codec->channel[c], words[codec->channel[c].word]);
}

void format_read_pixel(Format format, const void *pixel, void *value)
{
    Codec codec = format_codec(format);
    codec_read_pixel(&codec, pixel, value);
}
