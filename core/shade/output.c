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

/* A bit for each vector of which any sample is alive. */
static uint32_t alive_vectors(const Placement *placement, int samples)
{
    u32x8 any = u32x8_splat(0);
    for (int s = 0; s < samples; s++)
        any |= (u32x8)f32x8_load_halves(placement->mask[s], placement->mask[s]);
    return u8x32_nonzero_bits((u8x32)any) & low_bits((int)placement->count);
}

/* The placement starts at that lane of the batch. */
SIMD_INLINE void write_buffers(Shading *shading, const Placement *placement, size_t lane)
{
    const Pipeline *pipeline = shading->pipeline;
    const FragmentBatch *batch = &shading->batch;
    const unsigned colors = pipeline->writes & COLOR_BUFFERS;
    if (shading->buffers->one_sample & colors && !masks_agree(placement))
        split_samples(shading->buffers, colors);
    FOR_EACH_BIT (buffer, colors) {
        if (batch->is_packed)
            write_colors(shading, placement, buffer,
                         &batch->packed[pipeline->stage->color_per_buffer ? buffer : 0][lane], COLORS_PACKED);
        else
            write_colors(shading, placement, buffer, &color_rows(shading, buffer)->lane[lane], COLORS_IN_ROWS);
    }
}

/* What dies tends to lie together, so the strips at either end are left out if they are empty. */
static void write_survivors(Shading *shading, const Placement *whole)
{
    uint32_t alive = alive_vectors(whole, shading->buffers->samples);
    if (!alive)
        return;
    const size_t first = (size_t)__builtin_ctz(alive) & ~(size_t)1,
                 end = (size_t)(33 - __builtin_clz(alive)) & ~(size_t)1;
    Placement part = {whole->layout, (end < whole->count ? end : whole->count) - first,
                      .quads_meet = whole->quads_meet};
    if (whole->layout == LAYOUT_SPANS)
        part.span = whole->span + first;
    else
        part.quad = whole->quad + 2 * first;
    SIMD_UNROLL
    for (int s = 0; s < TS_MAX_SAMPLES; s++)
        part.mask[s] = whole->mask[s] + first;
    write_buffers(shading, &part, first * LANES);
}

void write_batch(Shading *shading, const Placement *placement)
{
    const Pipeline *pipeline = shading->pipeline;
    if (pipeline->output.alpha_to_coverage)
        cover_by_alpha(placement, &color_rows(shading, 0)[3]);
    if (pipeline->output.alpha_to_one)
        set_alphas_to_one(shading);
    if (pipeline->kills || pipeline->tests_late) {
        test_late(shading, placement);
        write_survivors(shading, placement);
    } else {
        write_buffers(shading, placement, 0);
    }
}
