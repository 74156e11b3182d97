/* Between a vector of pixels in memory and a vector for each of their 32-bit words. For kernel files.
 * `bytes` is a pixel's size; where it is a constant, only its own case is left. */
#pragma once

#include "core/image/format.h"
#include "simd/vector.h"

#define FOR_EACH_PIXEL_SIZE(CASE) CASE(1) CASE(2) CASE(3) CASE(4) CASE(6) CASE(8) CASE(12) CASE(16)

SIMD_INLINE i32x4 load_12_bytes(const uint8_t *from)
{
    int64_t low;
    int32_t high;
    memcpy(&low, from, sizeof low);
    memcpy(&high, from + sizeof low, sizeof high);
    i32x4 v = (i32x4)(i64x2){low, 0};
    v[2] = high;
    return v;
}

SIMD_INLINE f32x8 load_12_byte_halves(const uint8_t *low, const uint8_t *high)
{
    return (f32x8)i32x8_join(load_12_bytes(low), load_12_bytes(high));
}

SIMD_INLINE void store_12_bytes(uint8_t *to, i32x4 v)
{
    int64_t low = ((i64x2)v)[0];
    int32_t high = v[2];
    memcpy(to, &low, sizeof low);
    memcpy(to + sizeof low, &high, sizeof high);
}

SIMD_INLINE void store_12_byte_halves(uint8_t *low, uint8_t *high, f32x8 v)
{
    store_12_bytes(low, i32x8_low((i32x8)v));
    store_12_bytes(high, i32x8_high((i32x8)v));
}

/* u8x32_shuffle() with one order for both halves, given as four words. */
SIMD_INLINE f32x8 shuffle_halves(f32x8 v, uint32_t a, uint32_t b, uint32_t c, uint32_t d)
{
    return (f32x8)u8x32_shuffle((u8x32)v, (u8x32)(u32x8){a, b, c, d, a, b, c, d});
}

/* `first` holds the two-word pixels 0, 1, 4 and 5, and `second` the others. */
SIMD_INLINE void split_pairs(u32x8 words[2], f32x8 first, f32x8 second)
{
    words[0] = (u32x8)F32X8_PICK(first, 0, 2, second, 0, 2);
    words[1] = (u32x8)F32X8_PICK(first, 1, 3, second, 1, 3);
}

/* Eight pixels in a row. It reads no other byte. Bits past a pixel's end are zero. */
SIMD_INLINE void load_pixel_words(u32x8 words[MAX_PIXEL_WORDS], const uint8_t *from, size_t bytes)
{
    if (bytes == 4) {
        words[0] = u32x8_load(from);
    } else if (bytes <= 2) {
        words[0] = (u32x8)(bytes == 1 ? i32x8_load_bytes(from) : i32x8_load_shorts(from));
    } else if (bytes == 3) {
        f32x8 packed = load_12_byte_halves(from, from + 12);
        words[0] = (u32x8)shuffle_halves(packed, 0x80020100, 0x80050403, 0x80080706, 0x800B0A09);
    } else if (bytes == 6) {
        f32x8 first = load_12_byte_halves(from, from + 24), second = load_12_byte_halves(from + 12, from + 36);
        split_pairs(words, shuffle_halves(first, 0x03020100, 0x80800504, 0x09080706, 0x80800B0A),
                    shuffle_halves(second, 0x03020100, 0x80800504, 0x09080706, 0x80800B0A));
    } else if (bytes == 8) {
        split_pairs(words, f32x8_load_halves(from, from + 32), f32x8_load_halves(from + 16, from + 48));
    } else {
        f32x8 pixels[4];
        SIMD_UNROLL
        for (size_t i = 0; i < 4; i++)
            pixels[i] = bytes == 12 ? load_12_byte_halves(from + i * 12, from + (i + 4) * 12)
                                    : f32x8_load_halves(from + i * 16, from + (i + 4) * 16);
        f32x8_transpose(pixels);
        SIMD_UNROLL
        for (int w = 0; w < 4; w++)
            words[w] = (u32x8)pixels[w];
    }
}

/* The reverse. It writes no other byte. */
SIMD_INLINE void store_pixel_words(uint8_t *to, const u32x8 words[MAX_PIXEL_WORDS], size_t bytes)
{
    f32x8 word = (f32x8)words[0];
    if (bytes == 4) {
        f32x8_store(to, word);
    } else if (bytes == 1) {
        i32x8 packed = (i32x8)shuffle_halves(word, 0x0C080400, 0, 0, 0);
        memcpy(to, (int32_t[]){i32x8_low(packed)[0], i32x8_high(packed)[0]}, 8);
    } else if (bytes == 2) {
        i32x8 packed = (i32x8)shuffle_halves(word, 0x05040100, 0x0D0C0908, 0, 0);
        i32x4_store(to, (i32x4)(i64x2){((i64x2)i32x8_low(packed))[0], ((i64x2)i32x8_high(packed))[0]});
    } else if (bytes == 3) {
        store_12_byte_halves(to, to + 12, shuffle_halves(word, 0x04020100, 0x09080605, 0x0E0D0C0A, 0));
    } else if (bytes <= 8) {
        f32x8 first = f32x8_interleave_low(word, (f32x8)words[1]);
        f32x8 second = f32x8_interleave_high(word, (f32x8)words[1]);
        if (bytes == 8) {
            f32x8_store_halves(to, to + 32, first);
            f32x8_store_halves(to + 16, to + 48, second);
        } else {
            store_12_byte_halves(to, to + 24, shuffle_halves(first, 0x03020100, 0x09080504, 0x0D0C0B0A, 0));
            store_12_byte_halves(to + 12, to + 36, shuffle_halves(second, 0x03020100, 0x09080504, 0x0D0C0B0A, 0));
        }
    } else {
        f32x8 pixels[4] = {word, (f32x8)words[1], (f32x8)words[2], bytes == 12 ? word : (f32x8)words[3]};
        f32x8_transpose(pixels);
        SIMD_UNROLL
        for (size_t i = 0; i < 4; i++) {
            if (bytes == 12)
                store_12_byte_halves(to + i * 12, to + (i + 4) * 12, pixels[i]);
            else
                f32x8_store_halves(to + i * 16, to + (i + 4) * 16, pixels[i]);
        }
    }
}

/* Eight pixels at any byte offsets. Each read is rounded up to 4, 8 or 16 bytes, and what it takes from past the
 * pixel's end is left in the words. Offsets go through memory, because that is quicker than extracting each lane. */
SIMD_INLINE void gather_pixel_words(u32x8 words[MAX_PIXEL_WORDS], const uint8_t *base, u32x8 offsets, size_t bytes)
{
    if (bytes > 8) {
        f32x8_gather_records((f32x8 *)words, base, offsets);
        return;
    }
    uint32_t at[LANES];
    u32x8_store(at, offsets);
    __asm__("" : "+m"(at));
    if (bytes > 4) {
        split_pairs(words, (f32x8)i32x8_load_pairs(base + at[0], base + at[1], base + at[4], base + at[5]),
                    (f32x8)i32x8_load_pairs(base + at[2], base + at[3], base + at[6], base + at[7]));
        return;
    }
    typedef int32_t word __attribute__((aligned(1)));
#define WORD(i) *(const word *)(base + at[i])
    words[0] =
        (u32x8)i32x8_join((i32x4){WORD(0), WORD(1), WORD(2), WORD(3)}, (i32x4){WORD(4), WORD(5), WORD(6), WORD(7)});
#undef WORD
}
