/* From colours to the words that a tile holds, a vector at a time. For kernel files. */
#pragma once

#include "core/pipeline/color.h"
#include "core/pipeline/pipeline.h"

SIMD_INLINE f32x8 limit_color(ColorLimit limit, f32x8 value)
{
    switch (limit) {
    case LIMIT_UNIT:
        return f32x8_saturate(value);
    case LIMIT_SIGNED:
        return f32x8_clamp(value, f32x8_splat(-1), f32x8_splat(1));
    case LIMIT_PLUS_ZERO:
        return value + 0.0f;
    default:
        return value;
    }
}

#define encode_colors KERNEL(encode_colors)

/* For a writer that does not blend floats, and `codec` of its format. It writes writer->planes words. */
void encode_colors(const Writer *writer, const Codec *codec, u32x8 *words, const f32x8 color[4]);

/* A plain colour as one word, which is how a record and a speck carry it. Only under Pipeline.paint. */
SIMD_INLINE u32x8 pipeline_pack(const Pipeline *pipeline, const f32x8 color[4])
{
    if (__builtin_expect(pipeline->writer[0].format == FORMAT_RGBA8, true))
        return pack_colors(color);
    const f32x8 copy[4] = {color[0], color[1], color[2], color[3]}; /* so that the caller's can stay in registers */
    u32x8 word;
    encode_colors(&pipeline->writer[0], &pipeline->packing, &word, copy);
    return word;
}

SIMD_INLINE uint32_t pipeline_pack_one(const Pipeline *pipeline, const float color[4])
{
    const f32x8 lanes[4] = {f32x8_splat(color[0]), f32x8_splat(color[1]), f32x8_splat(color[2]), f32x8_splat(color[3])};
    return pipeline_pack(pipeline, lanes)[0];
}
