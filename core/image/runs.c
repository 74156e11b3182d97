#include "core/image/runs.h"

#include "core/image/lanes.h"
#include "core/image/words.h"

/* A run goes through its words in pieces that stay in the first cache. */
enum { PIECE = 256 };

/* clang-format off */
#define FOR_EACH_ENCODED_CODING(CASE) \
    CASE(CODING_UNORM) CASE(CODING_SNORM) CASE(CODING_SRGB) CASE(CODING_FLOAT) CASE(CODING_HALF) \
    CASE(CODING_SMALL_FLOAT) CASE(CODING_UINT) CASE(CODING_SINT) CASE(CODING_UNORM24) CASE(CODING_UNORM32) \
    CASE(CODING_SNORM32)
#define FOR_EACH_CODING(CASE) \
    FOR_EACH_ENCODED_CODING(CASE) \
    CASE(CODING_CONSTANT) CASE(CODING_SHARED_EXPONENT) CASE(CODING_USCALED) CASE(CODING_SSCALED)
/* clang-format on */

static Planes planes_from(Planes planes, int lane)
{
    return (Planes){plane_at(planes, 0) + lane, planes.stride};
}

SIMD_INLINE void split_sized(Planes words, const uint8_t *pixels, size_t bytes, int count)
{
    FOR_EACH_VECTOR (lane, count) {
        u32x8 word[MAX_PIXEL_WORDS];
        load_pixel_words(word, pixels + (size_t)lane * bytes, bytes);
        SIMD_UNROLL
        for (size_t w = 0; 4 * w < bytes; w++)
            u32x8_store(plane_at(words, w) + lane, word[w]);
    }
}

SIMD_INLINE void join_sized(uint8_t *pixels, Planes words, size_t bytes, int count)
{
    FOR_EACH_VECTOR (lane, count) {
        u32x8 word[MAX_PIXEL_WORDS];
        SIMD_UNROLL
        for (size_t w = 0; 4 * w < bytes; w++)
            word[w] = u32x8_load(plane_at(words, w) + lane);
        store_pixel_words(pixels + (size_t)lane * bytes, word, bytes);
    }
}

static void split_vectors(Planes words, const uint8_t *pixels, size_t bytes, int count)
{
#define CASE(size)                               \
    case size:                                   \
        split_sized(words, pixels, size, count); \
        break;
    switch (bytes) {
        FOR_EACH_PIXEL_SIZE(CASE)
    default:
        break;
    }
#undef CASE
}

static void join_vectors(uint8_t *pixels, Planes words, size_t bytes, int count)
{
#define CASE(size)                              \
    case size:                                  \
        join_sized(pixels, words, size, count); \
        break;
    switch (bytes) {
        FOR_EACH_PIXEL_SIZE(CASE)
    default:
        break;
    }
#undef CASE
}

void split_pixels(Planes words, const void *pixels, size_t bytes, int count)
{
    int whole = count / LANES * LANES;
    split_vectors(words, pixels, bytes, whole);
    if (whole < count) {
        uint8_t last[LANES * MAX_PIXEL_BYTES] = {0};
        memcpy(last, (const uint8_t *)pixels + (size_t)whole * bytes, (size_t)(count - whole) * bytes);
        split_vectors(planes_from(words, whole), last, bytes, LANES);
    }
}

void join_pixels(void *pixels, Planes words, size_t bytes, int count)
{
    int whole = count / LANES * LANES;
    join_vectors(pixels, words, bytes, whole);
    if (whole < count) {
        uint8_t last[LANES * MAX_PIXEL_BYTES];
        join_vectors(last, planes_from(words, whole), bytes, LANES);
        memcpy((uint8_t *)pixels + (size_t)whole * bytes, last, (size_t)(count - whole) * bytes);
    }
}

/* `channel` is a copy, so that the compiler knows that the stores leave it alone. */
SIMD_INLINE void decode_plane_as(Coding coding, ChannelCodec channel, uint32_t *values, const uint32_t *words,
                                 int count)
{
    FOR_EACH_VECTOR (lane, count)
        f32x8_store(values + lane, decode_channel_as(coding, &channel, u32x8_load(words + lane)));
}

void decode_planes(const Codec *codec, Planes color, unsigned channels, Planes words, int count)
{
    FOR_EACH_BIT (c, channels & 15) {
        const ChannelCodec *channel = &codec->channel[c];
#define CASE(coding)                                                                                  \
    case coding:                                                                                      \
        decode_plane_as(coding, *channel, plane_at(color, c), plane_at(words, channel->word), count); \
        break;
        switch ((Coding)channel->coding) {
            FOR_EACH_CODING(CASE)
        }
#undef CASE
    }
}

/* A word's first field is ORed with `start`, and each later one with what is there. */
SIMD_INLINE void encode_plane_as(Coding coding, ChannelCodec channel, uint32_t *words, const uint32_t *values,
                                 const uint32_t *start, int count)
{
    if (start) {
        u32x8 constant = u32x8_splat(*start);
        FOR_EACH_VECTOR (lane, count)
            u32x8_store(words + lane, constant | encode_channel_as(coding, &channel, f32x8_load(values + lane)));
        return;
    }
    FOR_EACH_VECTOR (lane, count)
        u32x8_store(words + lane,
                    u32x8_load(words + lane) | encode_channel_as(coding, &channel, f32x8_load(values + lane)));
}

static void encode_shared_exponents(uint32_t *words, Planes color, int count)
{
    FOR_EACH_VECTOR (lane, count) {
        f32x8 rgb[3];
        SIMD_UNROLL
        for (size_t c = 0; c < 3; c++)
            rgb[c] = f32x8_load(plane_at(color, c) + lane);
        u32x8_store(words + lane, encode_shared_exponent(rgb));
    }
}

void encode_planes(const Codec *codec, Planes words, Planes color, int count)
{
    if (codec->channel[0].coding == CODING_SHARED_EXPONENT) {
        encode_shared_exponents(plane_at(words, 0), color, count);
        return;
    }
    unsigned untouched = low_bits(codec->words);
    FOR_EACH_BIT (c, codec->written) {
        const ChannelCodec *channel = &codec->channel[c];
        const uint32_t *start = untouched >> channel->word & 1 ? &codec->constant_bits[channel->word] : NULL;
        untouched &= ~(1u << channel->word);
#define CASE(coding)                                                                                               \
    case coding:                                                                                                   \
        encode_plane_as(coding, *channel, plane_at(words, channel->word), plane_at(color, channel->source), start, \
                        count);                                                                                    \
        break;
        switch (channel->coding) {
            FOR_EACH_ENCODED_CODING(CASE)
        default:
            break;
        }
#undef CASE
    }
    FOR_EACH_BIT (w, untouched)
        FOR_EACH_VECTOR (lane, count)
            u32x8_store(plane_at(words, w) + lane, u32x8_splat(codec->constant_bits[w]));
}

/* Whole vectors of four-byte pixels are a plane of words as they lie. */
static bool is_a_plane(const Codec *codec, const void *pixels, int count)
{
    return codec->bytes == 4 && count % LANES == 0 && (uintptr_t)pixels % 4 == 0;
}

void decode_run(const Codec *codec, Planes color, unsigned channels, const void *pixels, int count)
{
    if (is_a_plane(codec, pixels, count)) {
        decode_planes(codec, color, channels, (Planes){(void *)pixels, 0}, count);
        return;
    }
    alignas(32) uint32_t words[MAX_PIXEL_WORDS][PIECE];
    for (int first = 0; first < count; first += PIECE) {
        int length = min_int(count - first, PIECE);
        split_pixels(PLANES(words), (const uint8_t *)pixels + (size_t)first * codec->bytes, codec->bytes, length);
        decode_planes(codec, planes_from(color, first), channels, PLANES(words), length);
    }
}

void encode_run(const Codec *codec, void *pixels, Planes color, int count)
{
    if (is_a_plane(codec, pixels, count) && count <= PIECE) {
        encode_planes(codec, (Planes){pixels, 0}, color, count);
        return;
    }
    alignas(32) uint32_t words[MAX_PIXEL_WORDS][PIECE];
    for (int first = 0; first < count; first += PIECE) {
        int length = min_int(count - first, PIECE);
        encode_planes(codec, PLANES(words), planes_from(color, first), length);
        join_pixels((uint8_t *)pixels + (size_t)first * codec->bytes, PLANES(words), codec->bytes, length);
    }
}
