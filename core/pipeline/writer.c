#include "core/pipeline/writer.h"

#include <string.h>

_Static_assert(FORMAT_COUNT <= 256, "a format is a byte of a key");

enum { ALPHA = 3, ALL_CHANNELS = 15, LOGIC_COPY = 3 };

/* A bit for each channel of a colour that the format stores. */
static unsigned stored_channels(Format format)
{
    unsigned channels = 0;
    for (int c = 0; c < 4; c++) {
        Channel channel = format_info(format)->channel[c];
        channels |= channel.bits && channel.source < SOURCE_ZERO ? 1u << channel.source : 0;
    }
    return channels;
}

/* Replaces what is known of a factor. A tile of bytes keeps whatever alpha is drawn to it, so a format that stores
 * another must not have it read back. */
static BlendFactor simplify_factor(BlendFactor factor, Format format, const FragmentStage *stage, bool alpha_is_one)
{
    ChannelSource stored_alpha = format_info(format)->channel[ALPHA].source;
    unsigned inverts = factor & 1;
    switch (factor & ~1u) {
    case FACTOR_SOURCE_ALPHA:
        return alpha_is_one ? FACTOR_ONE ^ inverts : factor;
    case FACTOR_DEST_ALPHA:
        return !format_has_alpha(format)    ? FACTOR_ONE ^ inverts
               : stored_alpha == SOURCE_RED ? FACTOR_DEST_COLOR ^ inverts
                                            : factor;
    case FACTOR_SECOND_COLOR:
    case FACTOR_SECOND_ALPHA:
        return stage->writes_second_color ? factor : FACTOR_ZERO ^ inverts;
    case FACTOR_SOURCE_ALPHA_SATURATE:
        return !format_has_alpha(format) && format_is_unit_range(format) ? FACTOR_ZERO : factor;
    default:
        return factor;
    }
}

static BlendFunction simplify(BlendFunction function, Format format, const FragmentStage *stage, bool alpha_is_one)
{
    if (function.equation == BLEND_MIN || function.equation == BLEND_MAX)
        return (BlendFunction){function.equation, FACTOR_ONE, FACTOR_ONE};
    return (BlendFunction){function.equation, simplify_factor(function.source, format, stage, alpha_is_one),
                           simplify_factor(function.dest, format, stage, alpha_is_one)};
}

static bool is_replacement(BlendFunction function)
{
    return function.equation == BLEND_ADD && function.source == FACTOR_ONE && function.dest == FACTOR_ZERO;
}

/* A bit for each BlendFactor. */
enum {
    DEST_FACTORS = 15 << FACTOR_DEST_COLOR | 1 << FACTOR_SOURCE_ALPHA_SATURATE,
    CONSTANT_FACTORS = 15 << FACTOR_CONSTANT_COLOR,
    SECOND_FACTORS = 15 << FACTOR_SECOND_COLOR,
};

static void add_byte_factor(ByteFactor *bytes, int channel, BlendFactor factor, const uint8_t constant[4])
{
    unsigned base = factor & ~1u;
    bool is_alpha = base == FACTOR_SOURCE_ALPHA || base == FACTOR_DEST_ALPHA || base == FACTOR_CONSTANT_ALPHA;
    uint32_t picked = is_alpha ? ALPHA : (uint32_t)channel;
    bool of_source = base == FACTOR_SOURCE_COLOR || base == FACTOR_SOURCE_ALPHA;
    bool of_dest = base == FACTOR_DEST_COLOR || base == FACTOR_DEST_ALPHA;
    uint32_t value = base >= FACTOR_CONSTANT_COLOR ? constant[picked] : 0;
    bytes->from_source |= (of_source ? picked : PICKS_NOTHING) << 8 * channel;
    bytes->from_dest |= (of_dest ? picked : PICKS_NOTHING) << 8 * channel;
    bytes->flips |= (factor & 1 ? value ^ 0xFF : value) << 8 * channel;
}

/* A channel that is masked off is one that keeps its destination. */
static void plan_byte_blend(Writer *writer, const BlendFunction function[2], unsigned mask, const float constant[4])
{
    uint8_t constant_bytes[4] = {0};
    if (writer->reads_constant)
        format_write_pixel(FORMAT_RGBA8, constant_bytes, constant);
    ByteBlend blend = {0};
    for (int c = 0; c < 4; c++) {
        BlendFunction own = mask >> c & 1 ? function[c == ALPHA] : (BlendFunction){BLEND_ADD, FACTOR_ZERO, FACTOR_ONE};
        uint32_t byte = 0xFFu << 8 * c;
        add_byte_factor(&blend.source, c, own.source, constant_bytes);
        add_byte_factor(&blend.dest, c, own.dest, constant_bytes);
        blend.subtracts_source |= own.equation == BLEND_REVERSE_SUBTRACT ? byte : 0;
        blend.subtracts_dest |= own.equation == BLEND_SUBTRACT ? byte : 0;
        blend.takes_min |= own.equation == BLEND_MIN ? byte : 0;
        blend.takes_max |= own.equation == BLEND_MAX ? byte : 0;
    }
    bool picks_dest = (blend.source.from_dest & blend.dest.from_dest) != PICKS_NOTHING * 0x01010101u;
    bool only_adds = !(blend.subtracts_source | blend.subtracts_dest | blend.takes_min | blend.takes_max);
    writer->bytes = blend;
    for (int i = 0; i < 4; i++)
        writer->constant[i] = doubled_pair(i < 2 ? blend.source.flips : blend.dest.flips, i % 2) >> 1 & 0x7FFF7FFF;
    writer->combine = !only_adds || picks_dest ? COMBINE_WORDS_BLEND : COMBINE_WORDS_SUM;
    writer->is_linear = writer->combine != COMBINE_WORDS_BLEND;
}

static void add_to_key(Writer *writer, unsigned value, int bits)
{
    writer->key = writer->key << bits | value;
}

static void plan_blend(Writer *writer, Format format, int buffer, unsigned mask, const FragmentStage *stage,
                       const OutputState *output, bool alpha_is_one)
{
    const BlendFunction function[2] = {simplify(output->blend[buffer].color, format, stage, alpha_is_one),
                                       simplify(output->blend[buffer].alpha, format, stage, alpha_is_one)};
    /* Zero times an infinite destination is not zero, so a float buffer is blended all the same. */
    if (is_replacement(function[0]) && is_replacement(function[1]) && !format_is_float(format))
        return;
    unsigned factors = 0;
    for (int i = 0; i < 2; i++) {
        factors |= 1u << function[i].source | 1u << function[i].dest;
        add_to_key(writer, (unsigned)(function[i].equation + 1) << 10 | function[i].source << 5 | function[i].dest, 13);
    }
    writer->reads_constant = factors & CONSTANT_FACTORS;
    if (writer->format == FORMAT_RGBA8 && factors < 1u << FACTOR_SECOND_COLOR) {
        plan_byte_blend(writer, function, mask, output->blend_constant);
        return;
    }
    writer->blends_floats = true;
    writer->is_linear =
        !(factors & DEST_FACTORS) && function[0].equation < BLEND_MIN && function[1].equation < BLEND_MIN;
    writer->function[0] = function[0];
    writer->function[1] = function[1];
    if (factors & SECOND_FACTORS)
        writer->second_color = (uint8_t)(SECOND_COLOR - (stage->color_per_buffer ? buffer : 0));
    if (format_is_float(format) && output->normalizes_floats)
        writer->result_limit = LIMIT_UNIT;
}

/* A float buffer takes the constant colour as it is, even where the fragment's is clamped. */
static void limit_constant(Writer *writer, const float given[4])
{
    ColorLimit limit = format_is_float(writer->format) ? writer->result_limit : writer->limit;
    for (int c = 0; c < 4; c++) {
        float value = limit == LIMIT_NONE ? given[c] : clamp_float(given[c], limit == LIMIT_SIGNED ? -1 : 0, 1);
        memcpy(&writer->constant[c], &value, sizeof value);
    }
}

/* Encoding clamps to a normalised format's range by itself. Interpolating a constant -0 gives either zero, so a colour
 * that is passed through has +0 added, and then painting it flat gives the same bits. */
static ColorLimit color_limit(const Writer *writer, const FragmentStage *stage, const OutputState *output)
{
    Format format = writer->format;
    if (format_is_integer(format))
        return LIMIT_NONE;
    if (format_is_unit_range(format))
        return writer->blends_floats ? LIMIT_UNIT : LIMIT_NONE;
    if (output->clamps_color || (output->normalizes_floats && format_is_float(format)))
        return LIMIT_UNIT;
    if (!format_is_float(format))
        return writer->blends_floats ? LIMIT_SIGNED : LIMIT_NONE;
    return stage->run ? LIMIT_NONE : LIMIT_PLUS_ZERO;
}

bool writer_init(Writer *writer, Format format, int buffer, const FragmentStage *stage, const OutputState *output,
                 bool alpha_is_one)
{
    unsigned mask = output->color_mask[buffer] & ALL_CHANNELS;
    if (mask != ALL_CHANNELS) {
        unsigned stored = stored_channels(format);
        if (!(mask & stored))
            return false;
        mask |= ALL_CHANNELS & ~stored;
    }
    Format held = tile_format(output->encodes_srgb ? format : format_linear(format));
    bool has_logic = output->applies_logic && !format_is_float(held) && !format_is_srgb(held);
    *writer = (Writer){.format = held,
                       .planes = (uint8_t)format_words(held),
                       .is_linear = true,
                       .logic_table = has_logic ? output->logic_table : LOGIC_COPY,
                       .mask = {UINT32_MAX, UINT32_MAX, UINT32_MAX, UINT32_MAX}};
    if (mask != ALL_CHANNELS)
        format_write_mask(held, mask, writer->mask);
    if (mask != ALL_CHANNELS || writer->logic_table != LOGIC_COPY)
        writer->combine = COMBINE_WORDS_BITS;
    if (output->blended_buffers >> buffer & 1 && !output->applies_logic && !format_is_integer(format))
        plan_blend(writer, format, buffer, mask, stage, output, alpha_is_one);
    writer->limit = (uint8_t)color_limit(writer, stage, output);
    if (writer->blends_floats && writer->reads_constant)
        limit_constant(writer, output->blend_constant);
    add_to_key(writer, held, 8);
    add_to_key(writer, mask, 4);
    add_to_key(writer, writer->logic_table, 4);
    add_to_key(writer, writer->limit, 2);
    add_to_key(writer, writer->result_limit, 2);
    add_to_key(writer, writer->second_color, 4);
    return true;
}
