/* A plain colour as one word, which is how a record and a speck carry it. For kernel files. */
#pragma once

#include "core/pipeline/color.h"
#include "core/pipeline/pipeline.h"

SIMD_INLINE u32x8 pipeline_pack(const Pipeline *pipeline, const f32x8 color[4])
{
    (void)pipeline;
    return pack_colors(color);
}

SIMD_INLINE uint32_t pipeline_pack_one(const Pipeline *pipeline, const float color[4])
{
    (void)pipeline;
    return pack_one_color(color);
}
