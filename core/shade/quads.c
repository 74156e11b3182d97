/* The general route: shades the quads that were gathered across primitives. */
#include "core/pipeline/color.h"
#include "core/raster/pixels.h"
#include "core/raster/smooth.h"
#include "core/shade/steps.h"

SIMD_INLINE void store_lanes(void *to, i32x8 mask, f32x8 values)
{
    f32x8_store(to, f32x8_select(mask, values, f32x8_load(to)));
}

/* For the lanes of `mask`. A pixel rectangle's anchor is the origin, so the offsets are window coordinates. */
static void give_pixel_vector(Shading *shading, const PixelRect *pixels, int lane, i32x8 mask)
{
    const TileBuffers *buffers = shading->buffers;
    const Row *offset = shading->offset[AT_NOPERSPECTIVE];
    FragmentBatch *batch = &shading->batch;
    i32x8 index = source_index(pixels, f32x8_load(&offset[0].lane[lane]), f32x8_load(&offset[1].lane[lane]));
    if (pixels->colors8 || pixels->colors) {
        f32x8 color[4];
        if (pixels->colors8) {
            unpack_colors(color, (u32x8)i32x8_gather(pixels->colors8, index));
        } else {
            const char *record[LANES];
            SIMD_UNROLL
            for (int i = 0; i < LANES; i++)
                record[i] = (const char *)&pixels->colors[(size_t)index[i] * 4];
            f32x8_load_records(color, record, 0);
        }
        SIMD_UNROLL
        for (int c = 0; c < 4; c++)
            store_lanes(&batch->varying[VARYING_COLOR][c].lane[lane], mask, color[c]);
    }
    if (!pixels->depths)
        return;
    f32x8 depth = (f32x8)i32x8_gather(pixels->depths, index);
    store_lanes(&batch->position[2].lane[lane], mask, depth);
    i32x8 word = depth_word(f32x8_saturate(depth) * buffers->depth_scale, buffers->depth_is_float);
    for (int s = 0; s < buffers->samples; s++)
        store_lanes(&shading->depth[s].lane[lane], mask, (f32x8)word);
}

/* A vector is two quads, which nearly always have the same rectangle. */
static void give_pixel_values(Shading *shading)
{
    const i32x8 first_quad = i32x8_from_bits(0x0F);
    FOR_EACH_VECTOR (lane, shading->batch.count) {
        const Primitive *const *quads = &shading->quads.primitive[lane / 4];
        const PixelRect *first = quads[0]->style->pixels;
        const PixelRect *second = quads[1]->style->pixels;
        if (first)
            give_pixel_vector(shading, first, lane, first == second ? i32x8_splat(-1) : first_quad);
        if (second && second != first)
            give_pixel_vector(shading, second, lane, ~first_quad);
    }
}

/* For the lanes of `mask`, if the primitive is antialiased. */
SIMD_INLINE void fade_vector(const Shading *shading, const Primitive *primitive, Row *alpha, int lane, i32x8 mask)
{
    if (!(primitive->flags & PRIMITIVE_SMOOTH))
        return;
    const Row *offset = shading->offset[AT_NOPERSPECTIVE];
    f32x8 share =
        smooth_alpha(primitive_extras(primitive), f32x8_load(&offset[0].lane[lane]), f32x8_load(&offset[1].lane[lane]));
    store_lanes(&alpha->lane[lane], mask, f32x8_saturate(f32x8_load(&alpha->lane[lane])) * share);
}

static void fade_smooth_quads(const Shading *shading, Row *alpha)
{
    const i32x8 first_quad = i32x8_from_bits(0x0F);
    FOR_EACH_VECTOR (lane, shading->batch.count) {
        const Primitive *first = shading->quads.primitive[lane / 4], *second = shading->quads.primitive[lane / 4 + 1];
        fade_vector(shading, first, alpha, lane, first == second ? i32x8_splat(-1) : first_quad);
        if (second != first)
            fade_vector(shading, second, alpha, lane, ~first_quad);
    }
}

/* The second quad's bits join the first's, which makes a byte for each sample of a vector. */
static Placement place_quads(Quads *quads)
{
    if (quads->count % 2)
        add_empty_quad(quads);
    SIMD_UNROLL
    for (int q = 0; q < BATCH_QUADS; q += LANES) {
        RowPairs masks = (RowPairs)u32x8_load(&quads->mask[q]);
        u32x8_store(&quads->mask[q], (u32x8)(masks | masks >> (32 - 4)));
    }
    uint8_t *bytes = (uint8_t *)quads->mask;
    return (Placement){.layout = LAYOUT_QUADS,
                       .count = (size_t)quads->count / 2,
                       .quad = quads->pixel,
                       .mask = {bytes, bytes + 1, bytes + 2, bytes + 3}};
}

static void shade_placed_quads(Shading *shading, const Placement *placement)
{
    const Quads *quads = &shading->quads;
    const FragmentStage *stage = shading->pipeline->stage;
    bool has_smooth = quads->any_flags & PRIMITIVE_SMOOTH;
    give_inputs(shading, placement, quads->primitive, quads->primitive_count);
    if (quads->any_flags & PRIMITIVE_PIXELS)
        give_pixel_values(shading);
    if (stage->reads_samples || stage->interpolates) {
        give_samples(shading, placement);
        shading->batch.interpolate = interpolate_again;
    }
    run_stage(shading, !has_smooth);
    FOR_EACH_BIT (buffer, has_smooth ? colors_with_alpha(shading->pipeline) : 0)
        fade_smooth_quads(shading, &color_rows(shading, buffer)[3]);
    write_batch(shading, placement);
}

/* Runs the batch once for each sample, with the others masked off. */
static void shade_each_sample(Shading *shading, const Placement *placement)
{
    uint32_t *masks = shading->quads.mask, all[BATCH_QUADS];
    memcpy(all, masks, sizeof all);
    for (shading->sample = 0; shading->sample < TS_MAX_SAMPLES; shading->sample++) {
        for (int q = 0; q < BATCH_QUADS; q += LANES)
            u32x8_store(&masks[q], u32x8_load(&all[q]) & u32x8_splat(0xFFu << 8 * shading->sample));
        shade_placed_quads(shading, placement);
    }
}

void shade_quads(Shading *shading)
{
    Quads *quads = &shading->quads;
    Placement placement = place_quads(quads);
    prefetch_target_rows(shading->buffers, 4);
    if (shading->pipeline->shades_each_sample)
        shade_each_sample(shading, &placement);
    else
        shade_placed_quads(shading, &placement);
    quads->count = 0;
    quads->primitive_count = 1;
}
