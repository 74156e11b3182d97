#include "core/shade/output.h"

#include "core/raster/smooth.h"

static void add_pair(Pairs *pairs, int quad, uint16_t first, uint16_t second, uint32_t masks)
{
    Pair *pair = &pairs->pair[pairs->count++];
    *pair = (Pair){.lane = quad * 4, .place = {first, second}};
    memcpy(pair->mask, &masks, sizeof masks);
}

static void pair_up(const Quads *quads, Pairs *pairs)
{
    pairs->count = 0;
    for (int q = 0; q < quads->count; q += 2) {
        if (quads->place[q] != quads->place[q + 1]) {
            add_pair(pairs, q, quads->place[q], quads->place[q + 1], quads->mask[q] | quads->mask[q + 1] << 4);
        } else {
            add_pair(pairs, q, quads->place[q], SPARE_QUAD, quads->mask[q]);
            add_pair(pairs, q, SPARE_QUAD, quads->place[q], quads->mask[q + 1] << 4);
        }
    }
}

static void fade_smooth_quads(const Quads *quads, Row *alpha)
{
    for (int q = 0; q < quads->count; q++) {
        if (!(quads->primitive[q]->flags & PRIMITIVE_SMOOTH))
            continue;
        const float *x = &quads->x.lane[(size_t)q * 4], *y = &quads->y.lane[(size_t)q * 4];
        float *at = &alpha->lane[(size_t)q * 4];
        f32x8 share =
            smooth_alpha(primitive_extras(quads->primitive[q]), f32x8_load_halves(x, x), f32x8_load_halves(y, y));
        i32x4_store(at, i32x8_low((i32x8)(f32x8_saturate(f32x8_load_halves(at, at)) * share)));
    }
}

static bool samples_agree(const Pairs *pairs)
{
    uint32_t differences = 0;
    for (int i = 0; i < pairs->count; i++) {
        uint32_t masks;
        memcpy(&masks, pairs->pair[i].mask, sizeof masks);
        differences |= masks ^ pairs->pair[i].mask[0] * 0x01010101u;
    }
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
    Pairs pairs;
    pair_up(&tile->quads, &pairs);

    if (tile->quads.any_flags & PRIMITIVE_SMOOTH)
        FOR_EACH_BIT (buffer, pipeline->stage->color_per_buffer ? buffers | 1 : 1)
            fade_smooth_quads(&tile->quads, &color_rows(tile, (int)buffer)[3]);
    if (pipeline->tests_late)
        test_late(tile, &pairs, &color_rows(tile, 0)[3]);
    if (tile->one_sample & buffers && !samples_agree(&pairs))
        split_samples(tile, buffers);

    FOR_EACH_BIT (buffer, buffers) {
        Row *color = color_rows(tile, (int)buffer);
        for (int lane = 0; lane < tile->batch.count && pipeline->output.alpha_to_one; lane += LANES)
            f32x8_store(&color[3].lane[lane], f32x8_splat(1));
        if (format_is_bytes(tile->target->color[buffer]->format))
            write_bytes(tile, &pairs, (int)buffer, color);
        else
            write_floats(tile, &pairs, (int)buffer, color);
    }
}
