/* Picks the route for a conversion: a copy, a shuffle of bytes, or decoding and encoding. */
#include "core/convert/plan.h"

#include <string.h>

enum { NO_BYTE = 128 };

static bool changes_values(const ConvertPlan *plan)
{
    const Transfer *transfer = &plan->transfer;
    if (plan->from.pixel.aspect == ASPECT_STENCIL)
        return transfer->index_shift || transfer->index_offset || transfer->index_map;
    if (numeric_is_integer(plan->from.pixel.numeric))
        return transfer->sums_luminance;
    return transfer->scales || transfer->color_maps || transfer->sums_luminance || transfer->accumulates ||
           (transfer->clamp != CLAMP_NONE && plan->from.pixel.numeric > NUMERIC_SRGB);
}

/* Whether each field that is written has a field of its own kind to come from, or is a constant. */
static bool fields_match(const ConvertPlan *plan)
{
    if (plan->to.pixel.numeric != plan->from.pixel.numeric || plan->to.pixel.aspect != plan->from.pixel.aspect)
        return false;
    FOR_EACH_BIT (c, plan->encoder.written) {
        const ChannelCodec *to = &plan->encoder.channel[c], *from = &plan->decoder.channel[to->source];
        if (from->coding != CODING_CONSTANT && (from->coding != to->coding || from->bits != to->bits))
            return false;
    }
    return true;
}

static void take_fields_as_integers(ConvertPlan *plan)
{
    FOR_EACH_BIT (c, plan->encoder.written) {
        ChannelCodec *to = &plan->encoder.channel[c], *from = &plan->decoder.channel[to->source];
        if (from->coding != CODING_CONSTANT)
            from->coding = CODING_UINT;
        else if (from->constant)
            from->constant = field_of_one(plan->to.pixel.numeric, to->bits);
        to->coding = CODING_UINT;
    }
}

/* Whether a copy would leave what the general route does. A constant field of the source may hold anything. */
static bool is_copy(const ConvertPlan *plan)
{
    const FormatInfo *to = &plan->to.pixel, *from = &plan->from.pixel;
    bool is_same = to->bytes == from->bytes && plan->to.swapped_unit == plan->from.swapped_unit && !plan->to.keeps_rest;
    for (int c = 0; c < 4; c++) {
        Channel a = to->channel[c], b = from->channel[c];
        is_same &=
            a.bits == b.bits && (!a.bits || (a.shift == b.shift && a.source == b.source && a.source < SOURCE_ZERO));
    }
    return is_same;
}

static void copy_row(const ConvertPlan *plan, uint8_t *to, const uint8_t *from, int count)
{
    memmove(to, from, (size_t)count * plan->to.pixel.bytes);
}

static bool has_whole_bytes(const PixelLayout *layout)
{
    for (int c = 0; c < 4; c++) {
        if (layout->pixel.channel[c].bits % 8 || layout->pixel.channel[c].shift % 8)
            return false;
    }
    return true;
}

/* Where in memory byte i of a field lies. */
static int byte_of(const PixelLayout *layout, const ChannelCodec *channel, int i)
{
    return (channel->word * 4 + channel->shift / 8 + i) ^ (layout->swapped_unit ? layout->swapped_unit - 1 : 0);
}

static void plan_shuffle(ConvertPlan *plan)
{
    int to_size = plan->to.pixel.bytes, from_size = plan->from.pixel.bytes;
    memset(plan->byte_order, NO_BYTE, sizeof plan->byte_order);
    for (int c = 0; c < 4; c++) {
        const ChannelCodec *to = &plan->encoder.channel[c], *from = &plan->decoder.channel[to->source % 4];
        uint32_t fill =
            to->coding == CODING_CONSTANT ? plan->encoder.constant_bits[to->word] >> to->shift : from->constant;
        for (int i = 0; i < to->bits / 8; i++) {
            if (to->coding == CODING_CONSTANT || from->coding == CODING_CONSTANT)
                plan->byte_fill[byte_of(&plan->to, to, i)] = (uint8_t)(fill >> 8 * i);
            else
                plan->byte_order[byte_of(&plan->to, to, i)] = (uint8_t)byte_of(&plan->from, from, i);
        }
    }
    plan->pixels_in_16_bytes = 16 / max_int(to_size, from_size);
    for (int at = to_size; at < plan->pixels_in_16_bytes * to_size; at++) {
        int before = plan->byte_order[at - to_size];
        plan->byte_order[at] = (uint8_t)(before == NO_BYTE ? NO_BYTE : before + from_size);
        plan->byte_fill[at] = plan->byte_fill[at - to_size];
    }
}

static void plan_channels(ConvertPlan *plan)
{
    memset(plan->kept_bits, plan->to.keeps_rest ? 0xFF : 0, sizeof plan->kept_bits);
    for (int c = 0; c < 4; c++) {
        const ChannelCodec *to = &plan->encoder.channel[c];
        plan->kept_bits[to->word] &= ~((to->mask & ~(uint32_t)plan->to.protected_bits) << to->shift);
        if (plan->encoder.written >> c & 1)
            plan->channels |= 1u << to->source;
    }
    if (plan->transfer.sums_luminance)
        plan->channels |= 7;
    if (plan->from.pixel.aspect == ASPECT_STENCIL)
        plan->channels = 1;
}

ConvertPlan convert_plan(const Converter *converter, const PixelLayout *to, const PixelLayout *from,
                         const Transfer *transfer, bool filters)
{
    const ConvertKernels *kernels = convert_kernels(converter->kernels);
    ConvertPlan plan = {.convert_row = kernels->convert_row,
                        .to = *to,
                        .from = *from,
                        .transfer = transfer ? *transfer : (Transfer){0},
                        .decoder = codec_for(&from->pixel),
                        .encoder = codec_for(&to->pixel)};
    plan_channels(&plan);
    if (filters || changes_values(&plan) || !fields_match(&plan))
        return plan;

    /* The fields of a shared exponent mean nothing apart, so they move all together or not at all. */
    if (plan.encoder.channel[0].coding == CODING_SHARED_EXPONENT) {
        plan.convert_row = is_copy(&plan) ? copy_row : plan.convert_row;
        return plan;
    }
    plan.moves_bits = true;
    take_fields_as_integers(&plan);
    if (converter->general_only)
        return plan;
    if (is_copy(&plan)) {
        plan.convert_row = copy_row;
        plan.only_copies = true;
    } else if (!to->keeps_rest && has_whole_bytes(to) && has_whole_bytes(from)) {
        plan.convert_row = kernels->shuffle_row;
        plan_shuffle(&plan);
    }
    return plan;
}
