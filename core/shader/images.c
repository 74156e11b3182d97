/* The kernels of the calls in images.h. */
#include "core/shader/images.h"

#include "core/image/runs.h"
#include "core/image/words.h"
#include "core/shader/call_kernels.h"

/* The texels that a batch names, counted from the image's first. */
typedef struct {
    alignas(32) uint32_t index[TS_BATCH];
    uint8_t inside[TS_BATCH / LANES]; /* a bit for each lane */
} Texels;

static const Sampler *image_of(const Call *call)
{
    return sampler_numbered(call->frame, call->object);
}

/* Up to the end of the last vector to compute. */
static int lane_count(const Call *call)
{
    return call->vectors ? LANES * (32 - __builtin_clz(call->vectors)) : 0;
}

static void locate_texels(const Call *call, const Sampler *image, Texels *restrict texels)
{
    const SamplerLevels *levels = &image->levels;
    const int32_t size[] = {levels->size[0][0], levels->size[1][0], levels->size[2][0], image->samples};
    const int32_t stride[] = {1, levels->row_stride[0], levels->layer_stride[0], image->sample_stride};
    FOR_EACH_CALL_LANE (lane, call) {
        u32x8 index = u32x8_splat(0);
        i32x8 is_inside = i32x8_splat(-1);
        SIMD_UNROLL
        for (int axis = 0; axis <= IMAGE_SAMPLE; axis++) {
            i32x8 at = i32x8_load(call->operand[axis] + lane);
            is_inside &= i32x8_less(at, i32x8_splat(size[axis])) & ~at;
            index += (u32x8)at * (uint32_t)stride[axis];
        }
        u32x8_store(&texels->index[lane], index);
        texels->inside[lane / LANES] = (uint8_t)i32x8_sign_bits(is_inside);
    }
}

void CALL_KERNEL(load_texels)(const Call *call)
{
    const Sampler *image = image_of(call);
    Lookup lookup = {.count = lane_count(call), .operation = LOOKUP_FETCH};
    for (int axis = 0; axis < 3; axis++)
        lookup.coord[axis] = (const Row *)call->operand[axis];
    if (image->samples > 1)
        lookup.sample = (const Row *)call->operand[IMAGE_SAMPLE];
    FOR_EACH_BIT (c, call->wanted)
        lookup.color[c] = (Row *)call->result[c];
    sampler_lookup(image, &lookup);
}

/* ---- Stores. They touch no other texel, which another thread may be writing. ---- */

MAY_RACE SIMD_INLINE void scatter_as(size_t bytes, const Call *call, uint8_t *origin, const Texels *texels,
                                     const Row *planes)
{
    FOR_EACH_CALL_LANE (first, call) {
        const uint32_t *index = &texels->index[first];
        unsigned lanes = call->lanes[first / LANES] & texels->inside[first / LANES];
        u32x8 words[MAX_PIXEL_WORDS];
        SIMD_UNROLL
        for (size_t w = 0; w < (bytes + 3) / 4; w++)
            words[w] = u32x8_load(&planes[w].lane[first]);
        if (lanes == UINT8_MAX && have_stride(index, 1)) {
            store_pixel_words(origin + index[0] * bytes, words, bytes);
            continue;
        }
        uint8_t pixels[LANES * MAX_PIXEL_BYTES];
        store_pixel_words(pixels, words, bytes);
        FOR_EACH_BIT (lane, lanes)
            memcpy(origin + index[lane] * bytes, pixels + lane * bytes, bytes);
    }
}

MAY_RACE void CALL_KERNEL(store_texels)(const Call *call)
{
    const Sampler *image = image_of(call);
    const Codec *codec = image->store_codec;
    if (!codec)
        return;
    Texels texels;
    Row color[4], words[MAX_PIXEL_WORDS];
    int count = lane_count(call);
    locate_texels(call, image, &texels);
    FOR_EACH_BIT (c, codec->written)
        memcpy(&color[c], call->operand[IMAGE_DATA + c], (size_t)count * sizeof(float));
    encode_planes(codec, PLANES(words), PLANES(color), count);

    uint8_t *origin = (uint8_t *)image->levels.origin[0];
    if (codec->bytes == 4)
        scatter_as(4, call, origin, &texels, words);
    else if (codec->bytes == 8)
        scatter_as(8, call, origin, &texels, words);
    else if (codec->bytes == 16)
        scatter_as(16, call, origin, &texels, words);
    else if (codec->bytes == 2)
        scatter_as(2, call, origin, &texels, words);
    else
        scatter_as(1, call, origin, &texels, words);
}

void CALL_KERNEL(change_texels_atomically)(const Call *call)
{
    const Sampler *image = image_of(call);
    uint32_t *words = (uint32_t *)image->levels.origin[0];
    Texels texels;
    locate_texels(call, image, &texels);
    FOR_EACH_CALL_LANE (first, call) {
        unsigned changing = image->store_codec ? call->lanes[first / LANES] : 0;
        u32x8_store(call->result[0] + first, u32x8_splat(0));
        FOR_EACH_BIT (i, image->texel_bytes == sizeof *words ? texels.inside[first / LANES] : 0) {
            size_t lane = first + i;
            uint32_t *word = &words[texels.index[lane]];
            /* A helper gets the texel too, or it would never leave a loop that compares and swaps. */
            call->result[0][lane] = changing >> i & 1
                                        ? atomic_apply(call->immediate, word, call->operand[IMAGE_DATA][lane],
                                                       call->operand[IMAGE_DATA + 1][lane])
                                        : __atomic_load_n(word, __ATOMIC_RELAXED);
        }
    }
}
