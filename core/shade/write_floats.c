/* Blending, logic operations and the colour mask for any other format. The tile holds floats, rounded after each write
 * to what the format can store, so that it does not matter when a tile is stored and loaded again. */
#include "core/shade/output.h"

static f32x8 factor_value(BlendFactor factor, int c, const f32x8 source[4], const f32x8 dest[4],
                          const float constant[4])
{
    f32x8 value;
    switch (factor & ~1u) {
    case FACTOR_SOURCE_COLOR:
    case FACTOR_SOURCE_ALPHA:
        value = source[factor < FACTOR_SOURCE_ALPHA ? c : 3];
        break;
    case FACTOR_DEST_COLOR:
    case FACTOR_DEST_ALPHA:
        value = dest[factor < FACTOR_DEST_ALPHA ? c : 3];
        break;
    case FACTOR_CONSTANT_COLOR:
    case FACTOR_CONSTANT_ALPHA:
        value = f32x8_splat(constant[factor < FACTOR_CONSTANT_ALPHA ? c : 3]);
        break;
    case FACTOR_SOURCE_ALPHA_SATURATE:
        return c == 3 ? f32x8_splat(1) : f32x8_min(source[3], 1.0f - dest[3]);
    default:
        value = f32x8_splat(0);
    }
    return factor & 1 ? 1.0f - value : value;
}

static f32x8 blend(BlendFunction function, int c, const f32x8 source[4], const f32x8 dest[4], const float constant[4])
{
    f32x8 from_source = source[c] * factor_value(function.source, c, source, dest, constant);
    f32x8 from_dest = dest[c] * factor_value(function.dest, c, source, dest, constant);
    switch (function.equation) {
    case BLEND_MIN:
        return f32x8_min(source[c], dest[c]);
    case BLEND_MAX:
        return f32x8_max(source[c], dest[c]);
    case BLEND_SUBTRACT:
        return from_source - from_dest;
    case BLEND_REVERSE_SUBTRACT:
        return from_dest - from_source;
    default:
        return from_source + from_dest;
    }
}

static f32x8 combine(const Tile *tile, int buffer, int c, const f32x8 source[4], const f32x8 dest[4])
{
    const OutputState *output = &tile->pipeline->output;
    const BufferBlend *functions = &tile->pipeline->blend[buffer];
    const FormatInfo *info = format_info(tile->target->color[buffer]->format);
    f32x8 result = source[c];
    if (output->blended_buffers)
        result = f32x8_saturate(
            blend(c == 3 ? functions->alpha : functions->color, c, source, dest, output->blend_constant));
    if (info->is_float || !info->channel[c].bits)
        return result;

    uint32_t one = (1u << info->channel[c].bits) - 1;
    u32x8 stored = (u32x8)f32x8_round_to_int(result * (float)one);
    if (output->applies_logic)
        stored = apply_logic(output->logic_table, stored, (u32x8)f32x8_round_to_int(dest[c] * (float)one)) & one;
    return f32x8_from_int((i32x8)stored) / (float)one;
}

void write_floats(Tile *tile, int buffer, const Row color[4])
{
    for (int s = 0; s < color_samples(tile, buffer); s++) {
        for (size_t next = 0; next < (size_t)tile->quads.count;) {
            Pair pair = take_pair(&tile->quads, &next);
            f32x8 source[4], dest[4];
            for (int c = 0; c < 4; c++) {
                source[c] = f32x8_saturate(f32x8_load(&color[c].lane[pair.lane]));
                dest[c] = (f32x8)load_quads(&tile->color[buffer][c][s], pair.place);
            }
            FOR_EACH_BIT (c, tile->pipeline->output.color_mask[buffer] & 15) {
                f32x8 result = f32x8_select(pair_mask(pair, s), combine(tile, buffer, (int)c, source, dest), dest[c]);
                store_quads(&tile->color[buffer][c][s], pair.place, (i32x8)result);
            }
        }
    }
}
