/* A batch from its stage to the tile's buffers. */
#include "core/shade/steps.h"

static void pack_rows(uint32_t *packed, const Row color[4], int count)
{
    FOR_EACH_VECTOR (lane, count) {
        f32x8 channels[4] = {f32x8_load(&color[0].lane[lane]), f32x8_load(&color[1].lane[lane]),
                             f32x8_load(&color[2].lane[lane]), f32x8_load(&color[3].lane[lane])};
        u32x8_store(&packed[lane], pack_colors(channels));
    }
}

void run_stage(Shading *shading, bool may_pack)
{
    const FragmentStage *stage = shading->pipeline->stage;
    FragmentBatch *batch = &shading->batch;
    batch->may_pack = may_pack && shading->pipeline->takes_bytes;
    batch->is_packed = false;
    if (stage->run)
        stage->run(stage, batch);
    else if (stage->is_constant)
        for (int c = 0; c < 4; c++)
            fill_row(&batch->color[0][c], batch->count, stage->color[c]);
    if (batch->may_pack && !batch->is_packed) {
        FOR_EACH_BIT (buffer, colors_with_alpha(shading->pipeline))
            pack_rows(batch->packed[buffer], color_rows(shading, buffer), batch->count);
        batch->is_packed = true;
    }
}

Planes encode_batch(Shading *shading, size_t buffer)
{
    const Writer *writer = &shading->pipeline->writer[buffer];
    FragmentBatch *batch = &shading->batch;
    Row *color = color_rows(shading, buffer), limited[4];
    if (writer->format == FORMAT_RGBA8) {
        uint32_t *packed = batch->packed[shading->pipeline->stage->color_per_buffer ? buffer : 0];
        if (!batch->is_packed)
            pack_rows(packed, color, batch->count);
        return (Planes){packed, 0};
    }
    if (writer->limit != LIMIT_NONE) {
        limit_rows(limited, color, writer->limit, batch->count);
        color = limited;
    }
    encode_planes(buffer_codec(shading, buffer, writer->format), PLANES(shading->words), PLANES(color), batch->count);
    return PLANES(shading->words);
}

void set_alphas_to_one(Shading *shading)
{
    FragmentBatch *batch = &shading->batch;
    FOR_EACH_BIT (buffer, colors_with_alpha(shading->pipeline))
        fill_row(&color_rows(shading, buffer)[3], batch->count, 1);
    if (shading->pipeline->stage->writes_second_color)
        fill_row(&batch->color[SECOND_COLOR][3], batch->count, 1);
}

static bool masks_agree(const Placement *placement)
{
    unsigned differences = 0;
    for (size_t v = 0; v < placement->count; v++)
        for (int s = 1; s < TS_MAX_SAMPLES; s++)
            differences |= placement->mask[s][v] ^ placement->mask[0][v];
    return !differences;
}

static bool any_alive(const Placement *placement, int samples)
{
    for (size_t v = 0; v < placement->count; v++)
        if (alive_lanes(placement, v, samples))
            return true;
    return false;
}

void write_batch(Shading *shading, const Placement *placement)
{
    const Pipeline *pipeline = shading->pipeline;
    TileBuffers *buffers = shading->buffers;
    unsigned colors = pipeline->writes & COLOR_BUFFERS;
    if (pipeline->output.alpha_to_coverage)
        cover_by_alpha(placement, &color_rows(shading, 0)[3]);
    if (pipeline->output.alpha_to_one)
        set_alphas_to_one(shading);
    if (pipeline->kills || pipeline->tests_late) {
        test_late(shading, placement);
        if (!any_alive(placement, buffers->samples))
            return;
    }
    if (buffers->one_sample & colors && !masks_agree(placement))
        split_samples(buffers, colors);
    const FragmentBatch *batch = &shading->batch;
    FOR_EACH_BIT (buffer, colors) {
        if (batch->is_packed)
            write_colors(shading, placement, buffer, batch->packed[pipeline->stage->color_per_buffer ? buffer : 0],
                         COLORS_PACKED);
        else
            write_colors(shading, placement, buffer, color_rows(shading, buffer), COLORS_IN_ROWS);
    }
}
