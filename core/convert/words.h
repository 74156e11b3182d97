/* From a span of pixels in memory to a row of 32-bit words for each part of a pixel, and back. For kernel files. */
#pragma once

#include "core/convert/plan.h"
#include "simd/vector.h"

enum { SPAN_VECTORS = SPAN / LANES, PIXEL_WORDS = MAX_PIXEL_BYTES / 4 };

/* No channel lies across two words. What lies past the end of a pixel is of no meaning. */
typedef struct {
    u32x8 word[PIXEL_WORDS][SPAN_VECTORS];
} SpanWords;

/* A copy of the pixels, with room to take 16 bytes from any of them. */
typedef struct {
    alignas(32) uint8_t byte[SPAN * MAX_PIXEL_BYTES + 16];
} SpanBytes;

/* For pixels of 1, 2 and 3 bytes: the shuffles from four pixels to four words, and back. */
static const uint8_t widening[3][16] = {{0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3},
                                        {0, 1, 1, 1, 2, 3, 3, 3, 4, 5, 5, 5, 6, 7, 7, 7},
                                        {0, 1, 2, 2, 3, 4, 5, 5, 6, 7, 8, 8, 9, 10, 11, 11}};
static const uint8_t narrowing[3][16] = {
    {0, 4, 8, 12}, {0, 1, 4, 5, 8, 9, 12, 13}, {0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14}};

static inline int vectors_for(int count)
{
    return (count + LANES - 1) / LANES;
}

/* Whether whole vectors of pixels can be moved where they lie, touching no byte but theirs. */
static bool needs_no_copy(const PixelLayout *layout, int count)
{
    return count % LANES == 0 && !layout->swapped_unit && (layout->pixel.bytes == 4 || layout->pixel.bytes == 16);
}

static void swap_units(SpanBytes *bytes, size_t size, int unit)
{
    for (size_t at = 0; unit && at < size; at += sizeof(u32x8)) {
        u32x8 v = u32x8_load(bytes->byte + at);
        v = (v >> 8 & 0x00FF00FF) | (v & 0x00FF00FF) << 8;
        u32x8_store(bytes->byte + at, unit == 4 ? v >> 16 | v << 16 : v);
    }
}

SIMD_INLINE u8x32 shuffle_by(u8x32 v, const uint8_t order[16])
{
    return u8x32_shuffle(v, (u8x32)f32x8_load_halves(order, order));
}

static void split_pixels(SpanWords *words, const uint8_t *from, size_t size, int vectors)
{
    for (int v = 0; v < vectors; v++, from += LANES * size) {
        if (size == 4) {
            words->word[0][v] = u32x8_load(from);
        } else if (size < 4) {
            words->word[0][v] = (u32x8)shuffle_by((u8x32)f32x8_load_halves(from, from + 4 * size), widening[size - 1]);
        } else {
            f32x8 parts[4];
            SIMD_UNROLL
            for (size_t i = 0; i < 4; i++)
                parts[i] = f32x8_load_halves(from + i * size, from + (i + 4) * size);
            f32x8_transpose(parts);
            SIMD_UNROLL
            for (int w = 0; w < 4; w++)
                words->word[w][v] = (u32x8)parts[w];
        }
    }
}

/* A store may run into the pixels that follow, so they go from left to right. */
static void join_pixels(uint8_t *to, const SpanWords *words, size_t size, int vectors)
{
    for (int v = 0; v < vectors; v++, to += LANES * size) {
        if (size == 4) {
            u32x8_store(to, words->word[0][v]);
        } else if (size < 4) {
            f32x8_store_halves(to, to + 4 * size, (f32x8)shuffle_by((u8x32)words->word[0][v], narrowing[size - 1]));
        } else {
            f32x8 pixels[4];
            SIMD_UNROLL
            for (size_t w = 0; w < 4; w++)
                pixels[w] = (f32x8)words->word[4 * w < size ? w : 0][v];
            f32x8_transpose(pixels);
            SIMD_UNROLL
            for (size_t i = 0; i < LANES; i++)
                i32x4_store(to + i * size, i < 4 ? i32x8_low((i32x8)pixels[i]) : i32x8_high((i32x8)pixels[i - 4]));
        }
    }
}

static void load_words(SpanWords *words, const PixelLayout *layout, const uint8_t *from, int count)
{
    size_t size = layout->pixel.bytes, used = size * (size_t)count;
    SpanBytes bytes;
    if (!needs_no_copy(layout, count)) {
        memcpy(bytes.byte, from, used);
        memset(bytes.byte + used, 0, size * (size_t)vectors_for(count) * LANES + 16 - used);
        swap_units(&bytes, used, layout->swapped_unit);
        from = bytes.byte;
    }
    split_pixels(words, from, size, vectors_for(count));
}

static void store_words(uint8_t *to, const PixelLayout *layout, const SpanWords *words, int count)
{
    size_t size = layout->pixel.bytes, used = size * (size_t)count;
    SpanBytes bytes;
    join_pixels(needs_no_copy(layout, count) ? to : bytes.byte, words, size, vectors_for(count));
    if (!needs_no_copy(layout, count)) {
        swap_units(&bytes, used, layout->swapped_unit);
        memcpy(to, bytes.byte, used);
    }
}
