/* A shortcut past the quads, for colours that need no derivatives: one primitive is shaded and written along the spans
 * that it covers, which are the tile's own vectors. */
#include "core/raster/pixels.h"
#include "core/shade/plain.h"
#include "core/shade/steps.h"

enum {
    LEAST_SPANS_FOR_STAGE = BATCH_VECTORS / 2, /* it pays for each batch, and the quads of many primitives share one */
    LEAST_AREA = 192,                          /* of its bounds, for the same reason */
    LEAST_SPANS_FOR_TERMS = 6,                 /* fewer do not repay finding them */
};

static void color_affine(const TileBuffers *tile, const Primitive *primitive, const SpanList *spans, u32x8 *colors)
{
    const Interpolant *plane = primitive->interpolant;
    f32x8 left = f32x8_splat((float)tile->x - primitive->x), bottom = f32x8_splat((float)tile->y - primitive->y);
    f32x8 column[ROW_SPANS][4], dy[4];
    find_columns(column, dy, 4, plane, left);
    for (size_t i = 0, count = spans->count; i < count; i++) {
        size_t span = spans->number[i];
        f32x8 color[4];
        SIMD_UNROLL
        for (int c = 0; c < 4; c++)
            color[c] = varying_from_column(column[span % ROW_SPANS][c], dy[c], span_y(span) + bottom);
        colors[i] = pack_colors(color);
    }
}

/* A gradient that runs straight up has one colour in each row of the tile. */
static void color_by_row(const TileBuffers *tile, const Primitive *primitive, const SpanList *spans, u32x8 *colors)
{
    const Interpolant *plane = primitive->interpolant;
    uint32_t of_row[TS_TILE_SIZE];
    for (size_t i = 0; i < ROW_SPANS; i++) {
        f32x8 color[4], up = span_x(i) + ((float)tile->y - primitive->y);
        SIMD_UNROLL
        for (int c = 0; c < 4; c++)
            color[c] = varying_from_column(f32x8_splat(plane->base[c]), f32x8_splat(plane->dy[c]), up);
        u32x8_store(&of_row[i * LANES], pack_colors(color));
    }
    for (size_t i = 0, count = spans->count; i < count; i++)
        colors[i] = u32x8_splat(of_row[spans->number[i] / ROW_SPANS]);
}

static void color_projected(const TileBuffers *tile, const Primitive *primitive, const SpanList *spans, u32x8 *colors)
{
    ColorPlanes planes = {.anchor = {[2] = f32x8_splat(primitive->qx), f32x8_splat(primitive->qy)}};
    SIMD_UNROLL
    for (int c = 0; c < 4; c++) {
        planes.base[c] = f32x8_splat(primitive->interpolant[0].base[c]);
        planes.dx[c] = f32x8_splat(primitive->interpolant[0].dx[c]);
        planes.dy[c] = f32x8_splat(primitive->interpolant[0].dy[c]);
    }
    f32x8 left = f32x8_splat((float)tile->x - primitive->x), bottom = f32x8_splat((float)tile->y - primitive->y);
    for (size_t i = 0, count = spans->count; i < count; i++)
        colors[i] = plain_color_at(&planes, span_x(spans->number[i]) + left, span_y(spans->number[i]) + bottom, true);
}

/* Source rows and columns are found once for the tile. Unless the image is shrunk, the pixels of a span lie within
 * eight of each other, so one load and a permutation fetch them. */
static void color_from_image(const TileBuffers *tile, const PixelRect *pixels, const SpanList *spans, u32x8 *colors)
{
    int32_t row_start[TS_TILE_SIZE], first[ROW_SPANS];
    i32x8 from_first[ROW_SPANS];
    bool are_near = true;
    for (size_t i = 0; i < ROW_SPANS; i++) {
        i32x8 rows = source_coordinate(span_x(i) + (float)tile->y, pixels->y, pixels->zoom_y, pixels->height);
        i32x8_store(&row_start[i * LANES], rows * pixels->width);
        i32x8 columns = source_coordinate(span_x(i) + (float)tile->x, pixels->x, pixels->zoom_x, pixels->width);
        first[i] = i32x8_least(columns);
        from_first[i] = columns - first[i];
        are_near &= !i32x8_any(from_first[i] & ~(LANES - 1));
    }
    for (size_t i = 0, count = spans->count; i < count; i++) {
        size_t row = spans->number[i] / ROW_SPANS, column = spans->number[i] % ROW_SPANS;
        const uint32_t *source = pixels->colors8 + row_start[row] + first[column];
        __builtin_prefetch(source + TS_TILE_SIZE); /* for the next tile: rows lie too far apart to be foreseen */
        f32x8 near = f32x8_load(source);
        colors[i] = are_near ? (u32x8)f32x8_permute(&near, from_first[column])
                             : (u32x8)i32x8_gather(source, from_first[column]);
    }
}

SIMD_INLINE bool is_level(const float slopes[4])
{
    return !i32x8_any((i32x8)f32x8_load_halves(slopes, slopes) & INT32_MAX);
}

/* A colour that is passed through as bytes needs no batch. */
static void write_plain(Shading *shading, const Primitive *primitive, const Coverage *coverage, const SpanList *spans,
                        const Placement *placement)
{
    TileBuffers *buffers = shading->buffers;
    alignas(CACHE_LINE) u32x8 colors[TILE_SPANS];
    if (has_own_colors(primitive))
        color_from_image(buffers, primitive->style->pixels, spans, colors);
    else if (primitive->qx != 0 || primitive->qy != 0 || spans->count < LEAST_SPANS_FOR_TERMS)
        color_projected(buffers, primitive, spans, colors);
    else if (is_level(primitive->interpolant->dx))
        color_by_row(buffers, primitive, spans, colors);
    else
        color_affine(buffers, primitive, spans, colors);
    if (shading->counts)
        shading->counts->of[COUNT_SHADED] += count_covered(coverage);
    if (buffers->one_sample & 1 && !samples_agree(coverage))
        split_samples(buffers, 1);
    write_colors(shading, placement, 0, colors, COLORS_PACKED);
}

/* A stage pays for every lane, covered or not. Quads also cost more to fill and to write. */
static bool has_fewer_lanes_as_spans(const Coverage *coverage)
{
    uint32_t merged[TS_TILE_SIZE + SPAN_ROWS];
    const uint32_t *rows = coverage->samples > 1 ? merge_samples(coverage, merged) : coverage->sample[0].row;
    uint64_t spans = count_spans(coverage, rows);
    return spans >= LEAST_SPANS_FOR_STAGE && spans * LANES <= count_quads(coverage, rows) * 5;
}

bool suits_spans(const Pipeline *pipeline, const Primitive *primitive, const Coverage *coverage)
{
    bool is_small = (primitive->x1 - primitive->x0) * (primitive->y1 - primitive->y0) < LEAST_AREA;
    if (!has_own_colors(primitive))
        return !is_small && (pipeline->passes_bytes || has_fewer_lanes_as_spans(coverage));
    return pipeline_rounds_pixels(pipeline) && primitive->flags & PRIMITIVE_PIXELS && primitive->style->pixels->colors8;
}

void shade_spans(Shading *shading, const Primitive *primitive, Coverage *coverage)
{
    const Pipeline *pipeline = shading->pipeline;
    if (pipeline->kills || pipeline->tests_late)
        split_coverage(coverage, shading->buffers->samples);
    SpanList spans;
    Placement placement;
    place_spans(&placement, &spans, coverage);
    if (pipeline->passes_bytes) {
        write_plain(shading, primitive, coverage, &spans, &placement);
        return;
    }
    RunWrite run;
    const bool is_run = spans.count > BATCH_VECTORS && prepare_run(&run, shading, &placement);
    for (size_t first = 0; first < spans.count; first += BATCH_VECTORS) {
        placement.count = (size_t)min_int((int)(spans.count - first), BATCH_VECTORS);
        prefetch_target_rows(shading->buffers, 4);
        give_inputs(shading, &placement, &primitive, 1);
        run_stage(shading, true);
        if (is_run)
            write_run(&run, shading, &placement);
        else
            write_batch(shading, &placement);
        pass_spans(&placement, placement.count);
    }
}
