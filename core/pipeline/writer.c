#include "core/pipeline/writer.h"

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

static bool reads_dest(BlendFactor factor)
{
    return (factor >= FACTOR_DEST_COLOR && factor <= FACTOR_ONE_MINUS_DEST_ALPHA) ||
           factor == FACTOR_SOURCE_ALPHA_SATURATE;
}

static bool is_linear(BlendFunction function)
{
    return function.equation < BLEND_MIN && !reads_dest(function.source) && !reads_dest(function.dest);
}

static bool suits_bytes(BlendFunction function)
{
    return function.source < FACTOR_SECOND_COLOR && function.dest < FACTOR_SECOND_COLOR;
}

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

static bool is_constant_factor(BlendFactor factor)
{
    return factor >= FACTOR_CONSTANT_COLOR && factor <= FACTOR_ONE_MINUS_CONSTANT_ALPHA;
}

/* A channel that is masked off is one that keeps its destination. */
static void plan_byte_blend(Writer *writer, const BlendFunction function[2], unsigned mask, const float constant[4])
{
    uint8_t constant_bytes[4] = {0};
    if (is_constant_factor(function[0].source) || is_constant_factor(function[0].dest) ||
        is_constant_factor(function[1].source) || is_constant_factor(function[1].dest))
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
    bool mixes = blend.source.from_source == blend.dest.from_source && blend.source.flips == ~blend.dest.flips;
    writer->combine = !only_adds || picks_dest ? COMBINE_WORDS_BLEND : mixes ? COMBINE_WORDS_MIX : COMBINE_WORDS_SUM;
    writer->is_linear = writer->combine != COMBINE_WORDS_BLEND;
}

static void plan_blend(Writer *writer, Format format, unsigned mask, const FragmentStage *stage, BlendState blend,
                       const float constant[4], bool alpha_is_one)
{
    const BlendFunction function[2] = {simplify(blend.color, format, stage, alpha_is_one),
                                       simplify(blend.alpha, format, stage, alpha_is_one)};
    /* Zero times an infinite destination is not zero, so a float buffer is blended all the same. */
    if (is_replacement(function[0]) && is_replacement(function[1]) && !format_is_float(format))
        return;
    writer->is_linear = is_linear(function[0]) && is_linear(function[1]);
    if (writer->format == FORMAT_RGBA8 && suits_bytes(function[0]) && suits_bytes(function[1])) {
        plan_byte_blend(writer, function, mask, constant);
        return;
    }
    writer->blends_floats = true;
    writer->function[0] = function[0];
    writer->function[1] = function[1];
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
        plan_blend(writer, format, mask, stage, output->blend[buffer], output->blend_constant, alpha_is_one);
    writer->limit = (uint8_t)color_limit(writer, stage, output);
    return true;
}
