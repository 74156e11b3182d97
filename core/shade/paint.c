#include "core/shade/paint.h"

#include "core/shade/steps.h"
#include "simd/wide_masks.h"
#include "simd/wide_pixels.h"

/* With a flat colour, a writer does the same to every covered word. */
typedef struct {
    WordCombine kind;
    u32x8 value;     /* replaces it, or is XORed with or added to what is kept of it */
    u32x8 kept_bits; /* under COMBINE_WORDS_BITS */
    Weights kept;    /* under COMBINE_WORDS_SUM */
} FlatWrite;

SIMD_INLINE void paint_span(uint32_t *pixels, i32x8 covered, const FlatWrite *write)
{
    u32x8 old = u32x8_load(pixels), painted = write->value;
    if (write->kind == COMBINE_WORDS_SUM)
        painted = (u32x8)u8x32_add_saturated((u8x32)painted, weigh(old, write->kept));
    else if (write->kind == COMBINE_WORDS_BITS)
        painted ^= old & write->kept_bits;
    u32x8_store(pixels, u32x8_select(covered, painted, old));
}

SIMD_INLINE void paint(Plane *plane, const Coverage *coverage, int sample, FlatWrite write)
{
    const uint32_t *rows = sample_rows(coverage, sample);
    uint32_t dense = dense_rows(coverage, rows);
    if (!dense) {
        FOR_EACH_SPAN (span, coverage, rows)
            paint_span(&plane->at[span * LANES], span_signs(rows, span), &write);
    }
    FOR_EACH_BIT (y, dense) {
        uint32_t covered = rows[y], *pixels = &plane->at[y * TS_TILE_SIZE];
        SIMD_UNROLL
        for (size_t i = 0; i < ROW_SPANS; i++)
            paint_span(pixels + i * LANES, i32x8_signs_of_byte(covered, i), &write);
    }
}

SIMD_INLINE FlatWrite replacing(uint32_t value)
{
    return (FlatWrite){.kind = COMBINE_WORDS_REPLACE, .value = u32x8_splat(value)};
}

/* Of a factor that does not read the destination. */
SIMD_INLINE Weights flat_weights(const ByteFactor *factor, u32x8 source)
{
    return weights_of((u32x8)u8x32_shuffle((u8x32)source, pixel_order(factor->from_source)) ^ factor->flips);
}

SIMD_INLINE FlatWrite summing(uint32_t value, const ByteBlend *blend)
{
    u32x8 source = u32x8_splat(value), added = (u32x8)weigh(source, flat_weights(&blend->source, source));
    return (FlatWrite){.kind = COMBINE_WORDS_SUM, .value = added, .kept = flat_weights(&blend->dest, source)};
}

#ifdef SIMD_WIDE

/* Half a row of coverage is the mask of a vector. It replaces, or it sums. */
WIDE_INLINE void paint_half_row(Plane *plane, const uint32_t *rows, size_t half, const FlatWrite *write)
{
    LaneBits covered;
    memcpy(&covered, (const uint8_t *)rows + half * sizeof covered, sizeof covered);
    uint32_t *pixels = &plane->at[half * WIDE_LANES];
    u32x16 old = (u32x16)f32x16_load(pixels), painted = u32x16_join(write->value, write->value);
    if (write->kind == COMBINE_WORDS_SUM) {
        u16x32 kept = (u16x32)u32x16_join((u32x8)write->kept.low, (u32x8)write->kept.low);
        painted = u8x64_add_saturated(painted, u16x32_narrow(u16x32_multiply_q15(u8x64_widen_low(old), kept),
                                                             u16x32_multiply_q15(u8x64_widen_high(old), kept)));
    }
    u32x16_store_lanes(pixels, covered, painted);
}

WIDE_INLINE void paint_widely(Plane *plane, const Coverage *coverage, int sample, FlatWrite write)
{
    const uint32_t *rows = sample_rows(coverage, sample);
    uint64_t halves = 0;
    for (int y = coverage->first_row; y < coverage->first_row + coverage->row_count; y += SPAN_ROWS)
        halves |= (uint64_t)u16x32_nonzero_bits((u16x32)u32x16_join(u32x8_load(rows + y), u32x8_load(rows + y + LANES)))
                  << 2 * y;
    if (halves != UINT64_MAX) {
        FOR_EACH_BIT (half, halves)
            paint_half_row(plane, rows, half, &write);
        return;
    }
    for (size_t half = 0; half < TILE_PIXELS / WIDE_LANES; half += 4) {
        SIMD_UNROLL
        for (size_t i = 0; i < 4; i++)
            paint_half_row(plane, rows, half + i, &write);
    }
}

WIDE_FUNCTION static void replace_widely(Plane *plane, const Coverage *coverage, int sample, uint32_t value)
{
    paint_widely(plane, coverage, sample, replacing(value));
}

WIDE_FUNCTION static void sum_widely(Plane *plane, const Coverage *coverage, int sample, uint32_t value,
                                     const ByteBlend *blend)
{
    paint_widely(plane, coverage, sample, summing(value, blend));
}

#endif

void paint_value(const TileBuffers *tile, Plane *plane, const Coverage *coverage, int sample, uint32_t value)
{
#ifdef SIMD_WIDE
    if (tile->is_wide) {
        replace_widely(plane, coverage, sample, value);
        return;
    }
#endif
    (void)tile;
    paint(plane, coverage, sample, replacing(value));
}

static void paint_sum(const TileBuffers *tile, Plane *plane, const Coverage *coverage, int sample, uint32_t value,
                      const ByteBlend *blend)
{
#ifdef SIMD_WIDE
    if (tile->is_wide) {
        sum_widely(plane, coverage, sample, value, blend);
        return;
    }
#endif
    (void)tile;
    paint(plane, coverage, sample, summing(value, blend));
}

static void paint_bits(Plane *plane, const Coverage *coverage, int sample, uint32_t kept, uint32_t flipped)
{
    paint(plane, coverage, sample,
          (FlatWrite){.kind = COMBINE_WORDS_BITS, .value = u32x8_splat(flipped), .kept_bits = u32x8_splat(kept)});
}

void paint_masked(Plane *plane, const Coverage *coverage, int sample, uint32_t value, uint32_t mask)
{
    paint_bits(plane, coverage, sample, ~mask, value & mask);
}

void paint_word(const TileBuffers *tile, Plane *planes, int word, const Coverage *coverage, int sample, uint32_t value,
                const Writer *writer)
{
    if (writer->combine == COMBINE_WORDS_REPLACE) {
        paint_value(tile, &planes[word], coverage, sample, value);
    } else if (writer->combine == COMBINE_WORDS_BITS) {
        BitFunction bits = bit_function(writer->logic_table, writer->mask[word]);
        paint_bits(&planes[word], coverage, sample, (value & bits.by_both) ^ bits.by_dest,
                   (value & bits.by_source) ^ bits.constant);
    } else {
        paint_sum(tile, &planes[word], coverage, sample, value, &writer->bytes);
    }
}

static __attribute__((noinline)) void paint_encoded(Shading *shading, const Primitive *primitive, Coverage *coverage)
{
    const Pipeline *pipeline = shading->pipeline;
    const float *flat = pipeline->stage->is_constant ? pipeline->stage->color : primitive->interpolant[0].base;
    const f32x8 color[4] = {f32x8_splat(flat[0]), f32x8_splat(flat[1]), f32x8_splat(flat[2]), f32x8_splat(flat[3])};
    FOR_EACH_BIT (buffer, pipeline->writes & COLOR_BUFFERS) {
        const Writer *writer = &pipeline->writer[buffer];
        if (writer->blends_floats) {
            SpanList spans;
            Placement placement;
            place_spans(&placement, &spans, coverage);
            write_colors(shading, &placement, buffer, flat, COLORS_FLAT);
            continue;
        }
        u32x8 words[MAX_PIXEL_WORDS];
        encode_colors(writer, buffer_codec(shading, buffer, writer->format), words, color);
        for (int s = 0; s < color_samples(shading->buffers, buffer); s++)
            for (int w = 0; w < writer->planes; w++)
                paint_word(shading->buffers, shading->buffers->color[buffer][s], w, coverage, s, words[w][0], writer);
    }
}

void paint_buffers(Shading *shading, const Primitive *primitive, Coverage *coverage)
{
    const Pipeline *pipeline = shading->pipeline;
    TileBuffers *buffers = shading->buffers;
    if (buffers->one_sample & pipeline->writes && !samples_agree(coverage))
        split_samples(buffers, pipeline->writes);
    if (!(primitive->flags & PRIMITIVE_FLAT)) {
        paint_encoded(shading, primitive, coverage);
        return;
    }
    for (int s = 0, samples = color_samples(buffers, 0); s < samples; s++)
        paint_word(buffers, buffers->color[0][s], 0, coverage, s, primitive->color, &pipeline->writer[0]);
}
