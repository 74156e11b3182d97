#include "tests/pixels/codec_kernel.h"

#include "core/image/lanes.h"
#include "core/image/runs.h"
#include "core/image/words.h"

static void decode_by_run(const Codec *codec, Values *values, const void *pixels, int count)
{
    decode_run(codec, PLANES(values->channel), 15, pixels, count);
}

static void encode_by_run(const Codec *codec, void *pixels, const Values *values, int count)
{
    encode_run(codec, pixels, PLANES(values->channel), count);
}

static void decode_inline(const Codec *codec, Values *values, const void *pixels, int count)
{
    FOR_EACH_VECTOR (lane, count) {
        u32x8 words[MAX_PIXEL_WORDS] = {0};
        f32x8 color[4];
        gather_pixel_words(words, pixels, (u32x8)(i32x8_lane_numbers() + lane) * codec->bytes, codec->bytes);
        decode_pixels(codec, color, words);
        for (int c = 0; c < 4; c++)
            f32x8_store(&values->channel[c][lane], color[c]);
    }
}

static void encode_inline(const Codec *codec, void *pixels, const Values *values, int count)
{
    FOR_EACH_VECTOR (lane, count) {
        u32x8 words[MAX_PIXEL_WORDS] = {0};
        f32x8 color[4];
        for (int c = 0; c < 4; c++)
            color[c] = f32x8_load(&values->channel[c][lane]);
        encode_pixels(codec, words, color);
        store_pixel_words((uint8_t *)pixels + (size_t)lane * codec->bytes, words, codec->bytes);
    }
}

const CodecRoute KERNEL(codec_routes)[2] = {{decode_by_run, encode_by_run}, {decode_inline, encode_inline}};
