/* A span of pixels as a row of values for each channel, and the way there from memory and back. For kernel files. */
#pragma once

#include "core/convert/plan.h"
#include "simd/vector.h"

enum { SPAN_VECTORS = SPAN / LANES, PIXEL_WORDS = MAX_PIXEL_BYTES / 4 };

/* Floats; but an index is an integer in the first channel. */
typedef struct {
    f32x8 channel[4][SPAN_VECTORS];
} Span;

/* Each pixel as 32-bit words. No channel lies across two. */
typedef struct {
    u32x8 word[PIXEL_WORDS][SPAN_VECTORS];
} SpanWords;

/* Room for whole vectors of pixels, and for a whole word at the end of the last. */
typedef struct {
    alignas(32) uint8_t byte[SPAN * MAX_PIXEL_BYTES + 4];
} SpanBytes;

static inline int vectors_for(int count)
{
    return (count + LANES - 1) / LANES;
}

static inline int channel_count(const PixelLayout *layout)
{
    return layout->pixel.aspect == ASPECT_COLOR ? 4 : 1;
}

static inline uint32_t low_bits(int bits)
{
    return (uint32_t)((UINT64_C(1) << bits) - 1);
}

static void swap_units(SpanBytes *bytes, int size, int unit)
{
    for (int at = 0; unit && at < size; at += (int)sizeof(u32x8)) {
        u32x8 v = u32x8_load(bytes->byte + at);
        v = (v >> 8 & 0x00FF00FF) | (v & 0x00FF00FF) << 8;
        u32x8_store(bytes->byte + at, unit == 4 ? v >> 16 | v << 16 : v);
    }
}

SIMD_INLINE uint32_t word_at(const uint8_t *at)
{
    uint32_t word;
    memcpy(&word, at, sizeof word);
    return word;
}

static void load_words(SpanWords *words, const PixelLayout *layout, const uint8_t *from, int count)
{
    size_t size = layout->pixel.bytes, used = size * (size_t)count;
    int vectors = vectors_for(count);
    if (size == 4 && count % LANES == 0 && !layout->swapped_unit) {
        memcpy(words->word[0], from, used);
        return;
    }
    SpanBytes bytes;
    memcpy(bytes.byte, from, used);
    memset(bytes.byte + used, 0, size * (size_t)vectors * LANES + 4 - used);
    swap_units(&bytes, (int)used, layout->swapped_unit);
    for (size_t w = 0; 4 * w < size; w++) {
        const uint8_t *at = bytes.byte + 4 * w;
        for (int v = 0; v < vectors; v++, at += LANES * size)
            words->word[w][v] = (u32x8){word_at(at),
                                        word_at(at + size),
                                        word_at(at + 2 * size),
                                        word_at(at + 3 * size),
                                        word_at(at + 4 * size),
                                        word_at(at + 5 * size),
                                        word_at(at + 6 * size),
                                        word_at(at + 7 * size)};
    }
}

static void store_words(uint8_t *to, const PixelLayout *layout, const SpanWords *words, int count)
{
    size_t size = layout->pixel.bytes, used = size * (size_t)count;
    if (size == 4 && !layout->swapped_unit) {
        memcpy(to, words->word[0], used);
        return;
    }
    /* A pixel's last word may run into the next pixel, so the last words go first, from left to right. */
    SpanBytes bytes;
    for (size_t w = (size + 3) / 4; w-- > 0;)
        for (size_t i = 0; i < (size_t)count; i++)
            memcpy(bytes.byte + i * size + 4 * w, (const uint32_t *)words->word[w] + i, 4);
    swap_units(&bytes, (int)used, layout->swapped_unit);
    memcpy(to, bytes.byte, used);
}

SIMD_INLINE i32x8 extract_field(u32x8 word, Channel channel, bool is_signed)
{
    u32x8 at_top = word << (32 - channel.shift % 32 - channel.bits);
    return is_signed ? (i32x8)at_top >> (32 - channel.bits) : (i32x8)(at_top >> (32 - channel.bits));
}

/* A float cannot hold 2^32 - 1, so fields of 32 bits go through doubles. */
static void normalize_wide(float *to, const uint32_t *from, int count, bool is_signed)
{
    for (int i = 0; i < count; i++)
        to[i] = (float)((is_signed ? 2.0 * (int32_t)from[i] + 1 : from[i]) / UINT32_MAX);
}

/* Ties round down, which keeps the 24 bits of any depth at the top of the 32. */
static void quantize_wide(uint32_t *to, const float *from, int count, bool is_signed)
{
    for (int i = 0; i < count; i++) {
        double scaled = (double)clamp_float(from[i], 0, 1) * UINT32_MAX;
        to[i] = (uint32_t)(is_signed ? scaled / 2 : scaled + (0.5 - 0x1p-20));
    }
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
        normalize_wide((float *)to, (const uint32_t *)from, vectors * LANES, layout->is_signed);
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
        quantize_wide((uint32_t *)to, (const float *)from, vectors * LANES, layout->is_signed);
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
        u32x8 field[SPAN_VECTORS];
        quantize_channel(field, span, layout, channel, vectors);
        u32x8 *word = words.word[channel.shift / 32];
        int shift = channel.shift % 32;
        uint32_t written = (low_bits(channel.bits) & ~(uint32_t)layout->protected_bits) << shift;
        for (int v = 0; v < vectors; v++)
            word[v] = (word[v] & ~written) | (field[v] << shift & written);
    }
    store_words(to, layout, &words, count);
}
