#include "core/shade/output.h"

#include "core/raster/smooth.h"

static void fade_smooth_quads(const Quads *quads, Row *alpha)
{
    for (int q = 0; q < quads->count; q++) {
        if (!(quads->primitive[q]->flags & PRIMITIVE_SMOOTH))
            continue;
        const float *x = &quads->offset[0].lane[(size_t)q * 4], *y = &quads->offset[1].lane[(size_t)q * 4];
        float *at = &alpha->lane[(size_t)q * 4];
        f32x8 share =
            smooth_alpha(primitive_extras(quads->primitive[q]), f32x8_load_halves(x, x), f32x8_load_halves(y, y));
        i32x4_store(at, i32x8_low((i32x8)(f32x8_saturate(f32x8_load_halves(at, at)) * share)));
    }
}

static bool samples_agree(const Quads *quads)
{
    uint32_t differences = 0;
    for (int q = 0; q < quads->count; q++)
        differences |= quads->mask[q] ^ (quads->mask[q] & 15) * EVERY_SAMPLE;
    return !differences;
}

static Row *color_rows(Tile *tile, int buffer)
{
    const FragmentStage *stage = tile->pipeline->stage;
    return !stage->run ? tile->batch.varying[VARYING_COLOR] : tile->batch.color[stage->color_per_buffer ? buffer : 0];
}

void write_quads(Tile *tile)
{
    const Pipeline *pipeline = tile->pipeline;
    unsigned buffers = pipeline->writes & COLOR_BUFFERS;

    if (tile->quads.any_flags & PRIMITIVE_SMOOTH)
        FOR_EACH_BIT (buffer, pipeline->stage->color_per_buffer ? buffers | 1 : 1)
            fade_smooth_quads(&tile->quads, &color_rows(tile, (int)buffer)[3]);
    if (pipeline->tests_late)
        test_late(tile, &color_rows(tile, 0)[3]);
    if (tile->one_sample & buffers && !samples_agree(&tile->quads))
        split_samples(tile, buffers);

    FOR_EACH_BIT (buffer, buffers) {
        Row *color = color_rows(tile, (int)buffer);
        for (int lane = 0; lane < tile->batch.count && pipeline->output.alpha_to_one; lane += LANES)
            f32x8_store(&color[3].lane[lane], f32x8_splat(1));
        if (format_is_bytes(tile->target->color[buffer]->format))
            write_bytes(tile, (int)buffer, color);
        else
            write_floats(tile, (int)buffer, color);
    }
}
