/* A span of pixels as a row of values for each channel, and the way there from memory and back. For kernel files. */
#pragma once

#include "core/convert/words.h"

/* Floats; but an index is an integer in the first channel. */
typedef struct {
    f32x8 channel[4][SPAN_VECTORS];
} Span;

static inline int channel_count(const PixelLayout *layout)
{
    return layout->pixel.aspect == ASPECT_COLOR ? 4 : 1;
}

SIMD_INLINE i32x8 extract_field(u32x8 word, Channel channel, bool is_signed)
{
    u32x8 at_top = word << (32 - channel.shift % 32 - channel.bits);
    return is_signed ? (i32x8)at_top >> (32 - channel.bits) : (i32x8)(at_top >> (32 - channel.bits));
}

/* A float cannot hold 2^32 - 1, and cannot tell it from 2^32 either. The sum is the only step that rounds. */
SIMD_INLINE f32x8 normalize_wide(u32x8 field, bool is_signed)
{
    if (is_signed)
        return f32x8_from_int((i32x8)field) * 0x1p-31f + 0x1p-32f;
    return f32x8_from_int((i32x8)(field >> 16)) * 0x1p-16f + f32x8_from_int((i32x8)(field & 0xFFFF)) * 0x1p-32f;
}

/* v * (2^32 - 1) is v * 2^32, taken 16 bits at a time, less v, which rounds to 1 above a half. */
SIMD_INLINE u32x8 quantize_wide(f32x8 v, bool is_signed)
{
    f32x8 scaled = f32x8_saturate(v) * 0x1p16f;
    i32x8 high = f32x8_truncate_to_int(scaled);
    i32x8 low = f32x8_round_to_int((scaled - f32x8_from_int(high)) * 0x1p16f);
    return (((u32x8)high << 16) + (u32x8)(low + f32x8_less(f32x8_splat(0.5f), v))) >> (int)is_signed;
}

static void decode_channel(f32x8 *to, const SpanWords *words, const PixelLayout *layout, int c, int vectors)
{
    Channel channel = layout->pixel.channel[c];
    const u32x8 *from = words->word[channel.shift / 32];
    float largest = (float)low_bits(channel.bits);
    if (!channel.bits || channel.source >= SOURCE_ZERO) {
        f32x8 constant = f32x8_splat((float)(channel.bits ? channel.source == SOURCE_ONE : c == SOURCE_ALPHA));
        for (int v = 0; v < vectors; v++)
            to[v] = constant;
    } else if (layout->pixel.is_float) {
        memcpy(to, from, (size_t)vectors * sizeof *to);
    } else if (layout->pixel.aspect == ASPECT_STENCIL) {
        for (int v = 0; v < vectors; v++)
            to[v] = (f32x8)extract_field(from[v], channel, layout->is_signed);
    } else if (channel.bits == 32) {
        for (int v = 0; v < vectors; v++)
            to[v] = normalize_wide(from[v], layout->is_signed);
    } else if (layout->is_signed) {
        for (int v = 0; v < vectors; v++)
            to[v] = f32x8_from_int(extract_field(from[v], channel, true) * 2 + 1) / largest;
    } else {
        for (int v = 0; v < vectors; v++)
            to[v] = f32x8_from_int(extract_field(from[v], channel, false)) / largest;
    }
}

/* A floating-point index stays a float, because a shift may need its fraction. */
static void decode_span(Span *span, const PixelLayout *layout, const uint8_t *from, int count)
{
    SpanWords words;
    load_words(&words, layout, from, count);
    for (int c = 0; c < channel_count(layout); c++)
        decode_channel(span->channel[c], &words, layout, c, vectors_for(count));
}

static void quantize_channel(u32x8 *to, const Span *span, const PixelLayout *layout, Channel channel, int vectors)
{
    float largest = (float)low_bits(channel.bits);
    if (channel.source >= SOURCE_ZERO) {
        for (int v = 0; v < vectors; v++)
            to[v] = u32x8_splat(channel.source == SOURCE_ONE ? low_bits(channel.bits) : 0);
        return;
    }
    const f32x8 *from = span->channel[channel.source];
    if (layout->pixel.aspect == ASPECT_STENCIL) {
        for (int v = 0; v < vectors; v++)
            to[v] = layout->pixel.is_float ? (u32x8)f32x8_from_int((i32x8)from[v])
                                           : (u32x8)from[v] & low_bits(channel.bits - layout->is_signed);
    } else if (layout->pixel.is_float) {
        for (int v = 0; v < vectors; v++)
            to[v] = (u32x8)f32x8_clamp(from[v], f32x8_splat(layout->is_signed ? -1 : 0), f32x8_splat(1));
    } else if (channel.bits == 32) {
        for (int v = 0; v < vectors; v++)
            to[v] = quantize_wide(from[v], layout->is_signed);
    } else if (layout->is_signed) {
        for (int v = 0; v < vectors; v++)
            to[v] = (u32x8)f32x8_round_to_int((f32x8_saturate(from[v]) * largest - 1) * 0.5f);
    } else {
        for (int v = 0; v < vectors; v++)
            to[v] = (u32x8)f32x8_round_to_int(f32x8_saturate(from[v]) * largest);
    }
}

static void encode_span(uint8_t *to, const PixelLayout *layout, const Span *span, int count)
{
    int vectors = vectors_for(count);
    SpanWords words;
    if (layout->keeps_rest)
        load_words(&words, layout, to, count);
    else
        memset(&words, 0, (layout->pixel.bytes + 3u) / 4 * sizeof words.word[0]);

    for (int c = 0; c < channel_count(layout); c++) {
        Channel channel = layout->pixel.channel[c];
        if (!channel.bits)
            continue;
        u32x8 field[SPAN_VECTORS], *word = words.word[channel.shift / 32];
        quantize_channel(channel.bits == 32 ? word : field, span, layout, channel, vectors);
        if (channel.bits == 32)
            continue;
        int shift = channel.shift % 32;
        uint32_t written = (low_bits(channel.bits) & ~(uint32_t)layout->protected_bits) << shift;
        for (int v = 0; v < vectors; v++)
            word[v] = (word[v] & ~written) | (field[v] << shift & written);
    }
    store_words(to, layout, &words, count);
}
