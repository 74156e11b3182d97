/* The general route: shades the quads that were gathered across primitives. */
#include "core/raster/pixels.h"
#include "core/raster/smooth.h"
#include "core/shade/steps.h"

/* A pixel rectangle's anchor is the origin, so the offsets are window coordinates. */
static void give_pixel_values(Shading *shading)
{
    const TileBuffers *buffers = shading->buffers;
    const Row *offset = shading->offset[AT_NOPERSPECTIVE];
    FragmentBatch *batch = &shading->batch;
    for (int lane = 0; lane < batch->count; lane += 4) {
        const PixelRect *pixels = shading->quads.primitive[lane / 4]->style->pixels;
        if (!pixels)
            continue;
        const float *x = &offset[0].lane[lane], *y = &offset[1].lane[lane];
        i32x8 index = source_index(pixels, f32x8_load_halves(x, x), f32x8_load_halves(y, y));
        f32x8 color[4];
        if (pixels->colors) {
            const char *record[LANES];
            for (int i = 0; i < LANES; i++)
                record[i] = (const char *)&pixels->colors[(size_t)index[i] * 4];
            f32x8_load_records(color, record, 0);
        }
        for (int c = 0; c < 4 && pixels->colors8; c++)
            color[c] = f32x8_from_int(i32x8_gather(pixels->colors8, index) >> 8 * c & 0xFF) / 255.0f;
        for (int c = 0; c < 4 && (pixels->colors8 || pixels->colors); c++)
            i32x4_store(&batch->varying[VARYING_COLOR][c].lane[lane], i32x8_low((i32x8)color[c]));
        if (!pixels->depths)
            continue;
        f32x8 depth = (f32x8)i32x8_gather(pixels->depths, index);
        i32x4_store(&batch->position[2].lane[lane], i32x8_low((i32x8)depth));
        for (int s = 0; s < buffers->samples; s++)
            i32x4_store(&shading->depth[s].lane[lane],
                        i32x8_low(depth_word(f32x8_saturate(depth) * buffers->depth_scale, buffers->depth_is_float)));
    }
}

static void fade_smooth_quads(const Shading *shading, Row *alpha)
{
    const Quads *quads = &shading->quads;
    const Row *offset = shading->offset[AT_NOPERSPECTIVE];
    for (size_t q = 0; q < (size_t)quads->count; q++) {
        if (!(quads->primitive[q]->flags & PRIMITIVE_SMOOTH))
            continue;
        const float *x = &offset[0].lane[q * 4], *y = &offset[1].lane[q * 4];
        float *at = &alpha->lane[q * 4];
        f32x8 share =
            smooth_alpha(primitive_extras(quads->primitive[q]), f32x8_load_halves(x, x), f32x8_load_halves(y, y));
        i32x4_store(at, i32x8_low((i32x8)(f32x8_saturate(f32x8_load_halves(at, at)) * share)));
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
                       .may_overlap = quads->is_mixed,
                       .count = (size_t)quads->count / 2,
                       .quad = quads->pixel,
                       .mask = {bytes, bytes + 1, bytes + 2, bytes + 3}};
}

void shade_quads(Shading *shading)
{
    Quads *quads = &shading->quads;
    Placement placement = place_quads(quads);
    bool has_smooth = quads->any_flags & PRIMITIVE_SMOOTH;
    prefetch_target_rows(shading->buffers, 4);
    give_inputs(shading, &placement, quads->primitive, quads->is_mixed);
    if (quads->any_flags & PRIMITIVE_PIXELS)
        give_pixel_values(shading);
    run_stage(shading, !has_smooth);
    FOR_EACH_BIT (buffer, has_smooth ? colors_with_alpha(shading->pipeline) : 0)
        fade_smooth_quads(shading, &color_rows(shading, buffer)[3]);
    write_batch(shading, &placement);
    quads->count = 0;
    quads->is_mixed = false;
}
