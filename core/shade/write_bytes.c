/* Blending, logic operations and the colour mask for a buffer of bytes. The colour is quantised first, and all the rest
 * is done in integers. */
#include "core/shade/color.h"
#include "core/shade/output.h"

static u32x8 blend(BlendFunction function, u32x8 source, u32x8 dest, uint32_t constant)
{
    if (function.equation == BLEND_MIN)
        return (u32x8)u8x32_min((u8x32)source, (u8x32)dest);
    if (function.equation == BLEND_MAX)
        return (u32x8)u8x32_max((u8x32)source, (u8x32)dest);
    u8x32 from_source = weigh(source, weights_of(blend_factors(function.source, source, dest, constant)));
    u8x32 from_dest = weigh(dest, weights_of(blend_factors(function.dest, source, dest, constant)));
    if (function.equation == BLEND_ADD)
        return (u32x8)u8x32_add_saturated(from_source, from_dest);
    return (u32x8)(function.equation == BLEND_SUBTRACT ? u8x32_subtract_saturated(from_source, from_dest)
                                                       : u8x32_subtract_saturated(from_dest, from_source));
}

/* The weight of one minus a factor is the complement of the factor's own. */
SIMD_INLINE u32x8 blend_over(u32x8 source, u32x8 dest)
{
    u32x8 alpha = source >> 24;
    alpha = alpha << 7 | alpha >> 1;
    alpha |= alpha << 16;
    Weights share = {(u16x16)F32X8_PICK(alpha, 0, 0, alpha, 1, 1), (u16x16)F32X8_PICK(alpha, 2, 2, alpha, 3, 3)};
    Weights rest = {share.low ^ INT16_MAX, share.high ^ INT16_MAX};
    return (u32x8)u8x32_add_saturated(weigh(source, share), weigh(dest, rest));
}

static u32x8 combine(const Pipeline *pipeline, int buffer, u32x8 source, u32x8 dest)
{
    const BufferBlend *functions = &pipeline->blend[buffer];
    u32x8 result = source;
    if (pipeline->output.applies_logic) {
        result = apply_logic(pipeline->output.logic_table, source, dest);
    } else if (pipeline->output.blends) {
        result = blend(functions->color, source, dest, pipeline->blend_constant8);
        if (memcmp(&functions->color, &functions->alpha, sizeof functions->color) != 0)
            result = join_color_and_alpha(result, blend(functions->alpha, source, dest, pipeline->blend_constant8));
    }
    return dest ^ ((dest ^ result) & pipeline->color_mask8);
}

typedef enum { WRITE_REPLACE, WRITE_OVER, WRITE_ADD, WRITE_ANY } WriteKind;

SIMD_INLINE void write_sample(Tile *tile, int buffer, int sample, const uint32_t *colors, WriteKind kind)
{
    Plane *plane = &tile->color[buffer][0][sample];
    for (size_t next = 0, count = (size_t)tile->quads.count; next < count;) {
        Pair pair = take_pair(&tile->quads, &next);
        u32x8 source = u32x8_load(&colors[pair.lane]), dest = (u32x8)load_quads(plane, pair.place);
        u32x8 result = kind == WRITE_REPLACE ? source
                       : kind == WRITE_OVER  ? blend_over(source, dest)
                       : kind == WRITE_ADD   ? (u32x8)u8x32_add_saturated((u8x32)source, (u8x32)dest)
                                             : combine(tile->pipeline, buffer, source, dest);
        store_quads(plane, pair.place, (i32x8)u32x8_select(pair_mask(pair, sample), result, dest));
    }
}

void write_bytes(Tile *tile, int buffer, const Row color[4])
{
    const Pipeline *pipeline = tile->pipeline;
    alignas(32) uint32_t packed[TS_BATCH];
    FOR_EACH_VECTOR (lane, tile->batch.count) {
        f32x8 channels[4] = {f32x8_load(&color[0].lane[lane]), f32x8_load(&color[1].lane[lane]),
                             f32x8_load(&color[2].lane[lane]), f32x8_load(&color[3].lane[lane])};
        u32x8_store(&packed[lane], pack_colors(channels));
    }
    for (int s = 0; s < color_samples(tile, buffer); s++) {
        if (pipeline->replaces)
            write_sample(tile, buffer, s, packed, WRITE_REPLACE);
        else if (pipeline->blends_over)
            write_sample(tile, buffer, s, packed, WRITE_OVER);
        else if (pipeline->blends_by_adding)
            write_sample(tile, buffer, s, packed, WRITE_ADD);
        else
            write_sample(tile, buffer, s, packed, WRITE_ANY);
    }
}
