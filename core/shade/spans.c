#include "core/shade/spans.h"

#include "core/raster/depth.h"
#include "core/shade/varying.h"
#include "simd/bits.h"

enum {
    BATCH_SPANS = TS_BATCH / LANES,
    /* A stage pays for every lane and for each batch, and quads of many primitives can share one. */
    LEAST_STAGE_PIXELS = 64,
    LEAST_PIXELS_PER_SPAN = 3,
    LEAST_SPANS_FOR_TERMS = 6, /* fewer do not repay finding them */
};

static bool has_perspective(const Primitive *primitive)
{
    return primitive->qx != 0 || primitive->qy != 0;
}

static void list_spans(const Coverage *coverage, Spans *spans)
{
    uint32_t merged[TS_TILE_SIZE + SPAN_ROWS];
    const uint32_t *rows = coverage->samples > 1 ? merge_samples(coverage, merged) : coverage->sample[0].row;
    uint8_t *end = spans->number;
    for (int y = coverage->first_row; y < coverage->first_row + coverage->row_count; y += SPAN_ROWS) {
        int first = y * ROW_SPANS;
        for (uint64_t left = occupied_spans(rows + y); left; left >>= 8, first += 8)
            end = list_set_bits_as_bytes(end, (uint8_t)left, (uint8_t)first);
    }
    spans->count = (size_t)(end - spans->number);
}

SIMD_INLINE void find_components(Terms terms[4], int components, const Tile *tile, const Primitive *primitive,
                                 int index)
{
    const Interpolant *plane = &primitive->interpolant[index];
    for (int c = 0; c < components; c++)
        find_terms(&terms[c], plane->base[c], plane->dx[c], plane->dy[c], (float)tile->x - primitive->x,
                   (float)tile->y - primitive->y);
}

static void shade_affine(const Tile *tile, const Primitive *primitive, Spans *spans)
{
    Terms terms[4];
    find_components(terms, 4, tile, primitive, 0);
    for (size_t i = 0, count = spans->count; i < count; i++) {
        size_t row = spans->number[i] / ROW_SPANS, column = spans->number[i] % ROW_SPANS;
        f32x8 color[4];
        SIMD_UNROLL
        for (int c = 0; c < 4; c++)
            color[c] = sum_of_terms(&terms[c], row, column);
        spans->color[i] = pack_colors(color);
    }
}

SIMD_INLINE Shading shading_of_one(const Primitive *primitive)
{
    Shading shading = {.anchor = {f32x8_splat(primitive->x), f32x8_splat(primitive->y), f32x8_splat(primitive->qx),
                                  f32x8_splat(primitive->qy)}};
    SIMD_UNROLL
    for (int c = 0; c < 4; c++) {
        shading.base[c] = f32x8_splat(primitive->interpolant[0].base[c]);
        shading.dx[c] = f32x8_splat(primitive->interpolant[0].dx[c]);
        shading.dy[c] = f32x8_splat(primitive->interpolant[0].dy[c]);
    }
    return shading;
}

static void shade_projected(const Tile *tile, const Primitive *primitive, Spans *spans)
{
    Shading shading = shading_of_one(primitive);
    f32x8 left = f32x8_splat((float)tile->x - primitive->x), bottom = f32x8_splat((float)tile->y - primitive->y);
    for (size_t i = 0, count = spans->count; i < count; i++)
        spans->color[i] = plain_color_at(&shading, span_x(spans->number[i]) + left, span_y(spans->number[i]) + bottom);
}

static void shade_plain(const Tile *tile, const Primitive *primitive, Spans *spans)
{
    if (is_constant(f32x8_load(primitive->interpolant[0].dx))) {
        u32x8 color = u32x8_splat(pack_one_color(primitive->interpolant[0].base));
        for (size_t i = 0, count = spans->count; i < count; i++)
            spans->color[i] = color;
    } else if (has_perspective(primitive) || spans->count < LEAST_SPANS_FOR_TERMS) {
        shade_projected(tile, primitive, spans);
    } else {
        shade_affine(tile, primitive, spans);
    }
}

SIMD_INLINE void give_components(Row *rows, const Terms *terms, int components, const uint8_t *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        size_t span = numbers[i];
        SIMD_UNROLL
        for (int c = 0; c < components; c++)
            f32x8_store(&rows[c].lane[i * LANES], sum_of_terms(&terms[c], span / ROW_SPANS, span % ROW_SPANS));
    }
}

static void give_varyings(Tile *tile, Terms (*terms)[4], const uint8_t *numbers, size_t count)
{
    const Pipeline *pipeline = tile->pipeline;
    for (int i = 0; i < pipeline->interpolant_count; i++) {
        Row *rows = tile->batch.varying[pipeline->slot[i]];
        if (pipeline->components[i] < 1 << 2)
            give_components(rows, terms[i], 2, numbers, count);
        else
            give_components(rows, terms[i], 4, numbers, count);
    }
}

static void run_stage(Tile *tile, const Primitive *primitive, Spans *spans)
{
    const Pipeline *pipeline = tile->pipeline;
    FragmentBatch *batch = &tile->batch;
    Terms terms[MAX_SPAN_INTERPOLANTS][4];
    for (int i = 0; i < pipeline->interpolant_count; i++)
        find_components(terms[i], pipeline->components[i] < 1 << 2 ? 2 : 4, tile, primitive, i);
    for (size_t first = 0; first < spans->count; first += BATCH_SPANS) {
        size_t count = (size_t)min_int((int)(spans->count - first), BATCH_SPANS);
        give_varyings(tile, terms, &spans->number[first], count);
        batch->count = (int)count * LANES;
        batch->may_pack = true;
        batch->is_packed = false;
        pipeline->stage->run(pipeline->stage, batch);
        if (!batch->is_packed)
            pack_rows(batch, batch->color[0]);
        SIMD_UNROLL
        for (size_t i = 0; i < BATCH_SPANS; i++)
            spans->color[first + i] = u32x8_load(&batch->packed[i * LANES]);
    }
}

static void test_alpha(const OutputState *output, const Spans *spans, Coverage *coverage)
{
    Range range = passing_range(output->alpha_compare);
    i32x8 reference = scale_to_byte(f32x8_saturate(f32x8_splat(output->alpha_reference)));
    for (int s = 0; s < coverage->samples; s++)
        for (size_t i = 0, count = spans->count; i < count; i++)
            ((uint8_t *)coverage->sample[s].row)[spans->number[i]] &=
                (uint8_t)i32x8_sign_bits(passes(range, (i32x8)(spans->color[i] >> 24), reference));
}

bool draw_spans(Tile *tile, const Primitive *primitive, Coverage *coverage)
{
    const Pipeline *pipeline = tile->pipeline;
    bool has_stage = pipeline->stage->run;
    if (!pipeline->shades_spans || (has_stage && has_perspective(primitive)))
        return false;
    uint64_t pixels = has_stage || tile->counts ? count_covered(coverage) : 0;
    if (has_stage && pixels < LEAST_STAGE_PIXELS)
        return false;
    Spans spans;
    list_spans(coverage, &spans);
    if (has_stage && pixels < spans.count * LEAST_PIXELS_PER_SPAN)
        return false;

    if (tile->quads.count > 0)
        shade_quads(tile);
    if (has_stage)
        run_stage(tile, primitive, &spans);
    else
        shade_plain(tile, primitive, &spans);
    if (tile->counts)
        tile->counts->of[has_stage ? COUNT_BATCHED : COUNT_PAINTED] += pixels;
    if (pipeline->output.tests_alpha)
        test_alpha(&pipeline->output, &spans, coverage);
    if (pipeline->tests_late && pipeline->has_tests && !test_coverage(tile, primitive, coverage, true))
        return true;
    for (int s = 0, samples = pipeline->writes & 1 ? samples_to_paint(tile, coverage) : 0; s < samples; s++)
        write_spans(tile, &spans, s, sample_rows(coverage, s));
    return true;
}
