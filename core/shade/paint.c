/* What needs no shading, painted through a mask: flat colours, owners, images of bytes and clears. */
#include "core/pipeline/color.h"
#include "core/raster/pixels.h"
#include "core/raster/stencil.h"
#include "core/shade/output.h"

static bool samples_agree(const Coverage *coverage)
{
    u32x8 differences = u32x8_splat(0);
    for (int s = 1; s < coverage->samples; s++)
        for (int y = coverage->first_row; y < coverage->first_row + coverage->row_count; y += LANES)
            differences |= u32x8_load(&coverage->sample[s].row[y]) ^ u32x8_load(&coverage->sample[0].row[y]);
    return !u32x8_any(differences);
}

int samples_to_paint(Tile *tile, const Coverage *coverage)
{
    if (tile->one_sample & 1 && !samples_agree(coverage))
        split_samples(tile, 1);
    return tile->one_sample & 1 ? 1 : tile->samples;
}

/* What becomes of a covered pixel. */
typedef struct {
    Paint kind;
    u32x8 value;     /* it is replaced by this, or else this is added to, or XORed with, what is kept of it */
    u32x8 kept_bits; /* under PAINT_LOGIC */
    Weights kept;    /* under PAINT_BLEND */
} Coat;

SIMD_INLINE void paint_span(uint32_t *pixels, i32x8 covered, const Coat *coat)
{
    u32x8 old = u32x8_load(pixels), painted = coat->value;
    if (coat->kind == PAINT_BLEND)
        painted = (u32x8)u8x32_add_saturated((u8x32)painted, weigh(old, coat->kept));
    else if (coat->kind == PAINT_LOGIC)
        painted ^= old & coat->kept_bits;
    u32x8_store(pixels, u32x8_select(covered, painted, old));
}

SIMD_INLINE void paint(Plane *plane, const Coverage *coverage, int sample, Coat coat)
{
    const uint32_t *rows = sample_rows(coverage, sample);
    uint32_t dense = dense_rows(coverage, rows);
    if (!dense) {
        FOR_EACH_SPAN (span, coverage, rows)
            paint_span(&plane->at[span * LANES], span_signs(rows, span), &coat);
    }
    FOR_EACH_BIT (y, dense) {
        uint32_t covered = rows[y], *pixels = &plane->at[y * TS_TILE_SIZE];
        SIMD_UNROLL
        for (size_t i = 0; i < ROW_SPANS; i++)
            paint_span(pixels + i * LANES, i32x8_signs_of_byte(covered, i), &coat);
    }
}

void paint_value(Plane *plane, const Coverage *coverage, int sample, uint32_t value)
{
    paint(plane, coverage, sample, (Coat){.kind = PAINT_REPLACE, .value = u32x8_splat(value)});
}

static void paint_bits(Plane *plane, const Coverage *coverage, int sample, u32x8 kept, u32x8 flipped)
{
    paint(plane, coverage, sample, (Coat){.kind = PAINT_LOGIC, .value = flipped, .kept_bits = kept});
}

void paint_logic(Plane *plane, const Coverage *coverage, int sample, uint32_t color, const Pipeline *pipeline)
{
    u32x8 source = u32x8_splat(color), zero = u32x8_splat(0);
    u32x8 over_zeros = combine_bits(pipeline, source, zero), over_ones = combine_bits(pipeline, source, ~zero);
    paint_bits(plane, coverage, sample, over_zeros ^ over_ones, over_zeros);
}

SIMD_INLINE Weights flat_weights(BlendFactor color, BlendFactor alpha, u32x8 source)
{
    u32x8 factors = blend_factors(color, source, source, 0);
    return weights_of(alpha == color ? factors
                                     : join_color_and_alpha(factors, blend_factors(alpha, source, source, 0)));
}

void paint_blended(Plane *plane, const Coverage *coverage, int sample, uint32_t color, const BufferBlend *blend)
{
    u32x8 source = u32x8_splat(color);
    u8x32 added = weigh(source, flat_weights(blend->color.source, blend->alpha.source, source));
    Weights kept = flat_weights(blend->color.dest, blend->alpha.dest, source);
    paint(plane, coverage, sample, (Coat){.kind = PAINT_BLEND, .value = (u32x8)added, .kept = kept});
}

void paint_image(Tile *tile, const PixelRect *pixels, const Coverage *coverage)
{
    if (tile->quads.count > 0)
        shade_quads(tile);
    const uint32_t *rows = coverage->sample[0].row;
    FOR_EACH_SPAN (span, coverage, rows) {
        i32x8 index = source_index(pixels, span_x(span) + (float)tile->x, span_y(span) + (float)tile->y);
        i32x8 colors =
            are_consecutive(index) ? i32x8_load(pixels->colors8 + index[0]) : i32x8_gather(pixels->colors8, index);
        uint32_t *at = &tile->color[0][0][0].at[span * LANES];
        i32x8_store(at, i32x8_select(span_signs(rows, span), colors, i32x8_load(at)));
    }
    if (tile->counts)
        tile->counts->of[COUNT_PAINTED] += count_covered(coverage);
}

static void clear_color(Tile *tile, int buffer, const Clear *clear, const Coverage *coverage)
{
    Format format = tile->target->color[buffer]->format;
    uint8_t pixel[MAX_PIXEL_BYTES];
    union {
        float channel[4];
        uint32_t word[4];
    } stored;
    format_write_pixel(format, pixel, clear->color);
    format_read_pixel(format, pixel, stored.channel);
    for (int s = 0; s < (tile->one_sample >> buffer & 1 ? 1 : tile->samples); s++) {
        u32x8 channels = u32x8_splat(channel_bytes(clear->color_mask[buffer]));
        if (format_is_bytes(format))
            paint_bits(&tile->color[buffer][0][s], coverage, 0, ~channels, channels & pack_one_color(stored.channel));
        FOR_EACH_BIT (c, format_is_bytes(format) ? 0 : clear->color_mask[buffer] & 15)
            paint_value(&tile->color[buffer][c][s], coverage, 0, stored.word[c]);
    }
}

void clear_covered(Tile *tile, const Clear *clear, const Coverage *coverage)
{
    unsigned buffers = cleared_buffers(clear, tile->target);
    load_buffers(tile, buffers);
    tile->written |= buffers;
    FOR_EACH_BIT (buffer, buffers & COLOR_BUFFERS)
        clear_color(tile, (int)buffer, clear, coverage);
    uint32_t depth[MAX_PIXEL_BYTES / 4] = {0};
    if (buffers >> BUFFER_DEPTH & 1)
        format_write_pixel(tile->target->depth->format, depth, (float[4]){clear->depth});
    for (int s = 0; s < tile->samples && buffers >> BUFFER_DEPTH & 1; s++)
        paint_value(&tile->depth[s], coverage, 0, depth[0]);
    const StencilFace face = {.reference = clear->stencil, .write_mask = clear->stencil_mask};
    if (buffers >> BUFFER_STENCIL & 1)
        update_stencil(tile, &face, STENCIL_REPLACE, coverage);
}
