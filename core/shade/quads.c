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

/* The masks of a batch, as a Placement has them. A write routine reads a little past the last. */
typedef struct {
    uint8_t of_sample[TS_MAX_SAMPLES + 1][BATCH_VECTORS];
} VectorMasks;

/* The second quad's bits join the first's. Narrowing works within each half of a vector, so each takes half a batch. */
SIMD_INLINE void join_masks(uint8_t *masks, const Quads *quads, int sample)
{
    i32x8 words[4];
    SIMD_UNROLL
    for (size_t i = 0; i < 4; i++)
        words[i] =
            (i32x8)f32x8_load_halves(&quads->mask[4 * i], &quads->mask[BATCH_QUADS / 2 + 4 * i]) >> 8 * sample & 15;
    u16x16 pairs =
        (u16x16)u8x32_narrow(u16x16_narrow_signed(words[0], words[1]), u16x16_narrow_signed(words[2], words[3]));
    pairs = (pairs | pairs >> 4) & 0xFF;
    RowPairs bytes = (RowPairs)u8x32_narrow(pairs, pairs);
    memcpy(masks, (uint64_t[]){bytes[0], bytes[2]}, BATCH_VECTORS);
}

/* Whether a quad lies where one of its four does, in the other vector. */
static bool any_quads_meet(const Quads *quads)
{
    i32x8 any = i32x8_splat(0);
    FOR_EACH_VECTOR (q, quads->primitive_count > 1 ? quads->count : 0) {
        f32x8 at = f32x8_load(&quads->pixel[q]);
        any |= i32x8_equal((i32x8)F32X8_PICK(at, 0, 0, at, 1, 1), (i32x8)F32X8_PICK(at, 2, 3, at, 2, 3)) &
               i32x8_less(i32x8_lane_numbers(), i32x8_splat(quads->count - q));
    }
    return i32x8_any(any);
}

/* The list ends with quads outside the tile, for idle lanes to write to. */
static void place_quads(Placement *placement, Shading *shading, VectorMasks *masks)
{
    Quads *quads = &shading->quads;
    if (quads->count % 2)
        add_empty_quad(quads);
    if (quads->count % 4) {
        quads->pixel[quads->count] = SPARE_PIXEL;
        quads->pixel[quads->count + 1] = SPARE_PIXEL;
    }
    *placement =
        (Placement){.layout = LAYOUT_QUADS,
                    .count = (size_t)quads->count / 2,
                    .quad = quads->pixel,
                    .quads_meet = !shading->pipeline->is_wide || any_quads_meet(quads),
                    .mask = {masks->of_sample[0], masks->of_sample[1], masks->of_sample[2], masks->of_sample[3]}};
    for (int s = 0; s < shading->buffers->samples; s++)
        join_masks(masks->of_sample[s], quads, s);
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
    if (stage->tests_early && shading->pipeline->tests_late)
        test_before_stage(shading, placement);
    run_stage(shading, !has_smooth);
    FOR_EACH_BIT (buffer, has_smooth ? colors_with_alpha(shading->pipeline) : 0)
        fade_smooth_quads(shading, &color_rows(shading, buffer)[3]);
    write_batch(shading, placement);
}

/* Runs the batch once for each sample, with the others masked off. */
static void shade_each_sample(Shading *shading, const Placement *placement)
{
    for (shading->sample = 0; shading->sample < TS_MAX_SAMPLES; shading->sample++) {
        for (int s = 0; s < TS_MAX_SAMPLES; s++)
            memset(placement->mask[s], 0, BATCH_VECTORS);
        join_masks(placement->mask[shading->sample], &shading->quads, shading->sample);
        shade_placed_quads(shading, placement);
    }
}

void shade_quads(Shading *shading)
{
    Quads *quads = &shading->quads;
    VectorMasks masks;
    Placement placement;
    place_quads(&placement, shading, &masks);
    prefetch_target_rows(shading->buffers, 4);
    if (shading->pipeline->shades_each_sample)
        shade_each_sample(shading, &placement);
    else
        shade_placed_quads(shading, &placement);
    quads->count = 0;
    quads->primitive_count = 1;
}
