#include "core/image/codec.h"

static Coding coding_of(Numeric numeric, int c, int bits)
{
    switch (numeric) {
    case NUMERIC_UNORM:
        return bits <= 16 ? CODING_UNORM : bits < 32 ? CODING_UNORM24 : CODING_UNORM32;
    case NUMERIC_SRGB:
        return c == SOURCE_ALPHA ? CODING_UNORM : CODING_SRGB;
    case NUMERIC_SNORM:
        return bits < 32 ? CODING_SNORM : CODING_SNORM32;
    case NUMERIC_FLOAT:
        if (bits >= 16)
            return bits == 32 ? CODING_FLOAT : CODING_HALF;
        return bits == 9 ? CODING_SHARED_EXPONENT : CODING_SMALL_FLOAT;
    case NUMERIC_UINT:
        return CODING_UINT;
    case NUMERIC_SINT:
        return CODING_SINT;
    case NUMERIC_USCALED:
        return CODING_USCALED;
    default:
        return CODING_SSCALED;
    }
}

enum { FLOAT_ONE = 0x3F800000, HALF_ONE = 0x3C00 };

uint32_t field_of_one(Numeric numeric, int bits)
{
    if (numeric == NUMERIC_FLOAT)
        return bits == 32 ? FLOAT_ONE : HALF_ONE >> max_int(15 - bits, 0);
    return numeric <= NUMERIC_SNORM ? low_bits(bits - (numeric == NUMERIC_SNORM)) : 1;
}

static bool repeats_a_field(const FormatInfo *info, int c)
{
    for (int before = 0; before < c; before++) {
        if (info->channel[before].bits && info->channel[before].shift == info->channel[c].shift)
            return true;
    }
    return false;
}

Codec codec_for(const FormatInfo *info)
{
    Codec codec = {.bytes = info->bytes, .words = (uint8_t)((info->bytes + 3) / 4)};
    for (int c = 0; c < 4; c++) {
        Channel channel = info->channel[c];
        ChannelCodec *to = &codec.channel[c];
        *to = (ChannelCodec){.word = channel.shift / 32,
                             .shift = channel.shift % 32,
                             .bits = channel.bits,
                             .source = channel.source,
                             .mask = low_bits(channel.bits)};
        if (channel.bits && channel.source < SOURCE_ZERO) {
            to->coding = (uint8_t)coding_of(info->numeric, c, channel.bits);
            to->one = (float)field_of_one(info->numeric, channel.bits);
            to->unit = 1 / to->one;
            codec.written |= (uint8_t)(!repeats_a_field(info, c) << c);
        } else if (channel.bits ? channel.source == SOURCE_ONE : c == SOURCE_ALPHA) {
            to->constant = numeric_is_integer(info->numeric) ? 1 : FLOAT_ONE;
            if (channel.bits)
                codec.constant_bits[to->word] |= field_of_one(info->numeric, channel.bits) << to->shift;
        }
    }
    return codec;
}
