/* Blending, logic operations and the colour mask for a buffer of bytes. The colour is quantised first, and all the rest
 * is done in integers. */
#include "core/shade/output.h"
#include "core/shade/spans.h"
#include "core/shade/varying.h"

static u32x8 blend(BlendFunction function, u32x8 source, u32x8 dest, uint32_t constant)
{
    if (function.equation == BLEND_MIN)
        return (u32x8)u8x32_min((u8x32)source, (u8x32)dest);
    if (function.equation == BLEND_MAX)
        return (u32x8)u8x32_max((u8x32)source, (u8x32)dest);
    u8x32 from_source = weigh(source, weights_of(blend_factors(function.source, source, dest, constant)));
    u8x32 from_dest = weigh(dest, weights_of(blend_factors(function.dest, source, dest, constant)));
    if (function.equation == BLEND_ADD)
        return (u32x8)u8x32_add_saturated(from_source, from_dest);
    return (u32x8)(function.equation == BLEND_SUBTRACT ? u8x32_subtract_saturated(from_source, from_dest)
                                                       : u8x32_subtract_saturated(from_dest, from_source));
}

/* The weight of one minus a factor is the complement of the factor's own. */
SIMD_INLINE u32x8 blend_over(u32x8 source, u32x8 dest)
{
    const u8x32 low = {3, 3, 3, 3, 3, 3, 3, 3, 7, 7, 7, 7, 7, 7, 7, 7, 3, 3, 3, 3, 3, 3, 3, 3, 7, 7, 7, 7, 7, 7, 7, 7};
    Weights share = {(u16x16)u8x32_shuffle((u8x32)source, low) >> 1,
                     (u16x16)u8x32_shuffle((u8x32)source, low + 8) >> 1};
    Weights rest = {share.low ^ INT16_MAX, share.high ^ INT16_MAX};
    return (u32x8)u8x32_add_saturated(weigh(source, share), weigh(dest, rest));
}

static u32x8 combine(const Pipeline *pipeline, int buffer, u32x8 source, u32x8 dest)
{
    const BufferBlend *functions = &pipeline->blend[buffer];
    if (!pipeline->output.blended_buffers)
        return combine_bits(pipeline, source, dest);
    u32x8 result = blend(functions->color, source, dest, pipeline->blend_constant8);
    if (memcmp(&functions->color, &functions->alpha, sizeof functions->color) != 0)
        result = join_color_and_alpha(result, blend(functions->alpha, source, dest, pipeline->blend_constant8));
    return combine_bits(pipeline, result, dest);
}

/* Any function of two bits, under a mask, is constant ^ (s & by_source) ^ (d & by_dest) ^ (s & d & by_both). */
typedef struct {
    u32x8 constant, by_source, by_dest, by_both;
} BitFunction;

static BitFunction bit_function(const Pipeline *pipeline)
{
    u32x8 zero = u32x8_splat(0), neither = combine_bits(pipeline, zero, zero);
    u32x8 source = combine_bits(pipeline, ~zero, zero), dest = combine_bits(pipeline, zero, ~zero);
    return (BitFunction){neither, source ^ neither, dest ^ neither,
                         combine_bits(pipeline, ~zero, ~zero) ^ source ^ dest ^ neither};
}

SIMD_INLINE u32x8 written(const Tile *tile, int buffer, u32x8 source, u32x8 dest, Write kind)
{
    if (kind == WRITE_REPLACE)
        return source;
    if (kind == WRITE_ADD)
        return (u32x8)u8x32_add_saturated((u8x32)source, (u8x32)dest);
    return kind == WRITE_OVER ? blend_over(source, dest) : combine(tile->pipeline, buffer, source, dest);
}

/* Bit q is set where quad q starts four that lie side by side. */
static uint32_t find_fours(const Quads *quads)
{
    uint32_t continues = 0;
    SIMD_UNROLL
    for (int q = 0; q < BATCH_QUADS; q += LANES)
        continues |= i32x8_sign_bits(i32x8_equal(i32x8_load(&quads->place[q]) + 2, i32x8_load(&quads->place[q + 1])))
                     << q;
    continues &= (1u << (quads->count - 1)) - 1;
    return continues & continues >> 1 & continues >> 2;
}

/* Such four are two whole spans of the tile. */
SIMD_INLINE void write_four(Tile *tile, int buffer, int sample, size_t q, Write kind)
{
    const uint32_t *colors = &tile->batch.packed[q * 4];
    f32x8 even = f32x8_load_halves(colors, colors + 8), odd = f32x8_load_halves(colors + 4, colors + 12);
    f32x8 source[2] = {F32X8_PICK(even, 0, 1, odd, 0, 1), F32X8_PICK(even, 2, 3, odd, 2, 3)};
    f32x8 each = f32x8_load(&tile->quads.mask[q]);
    u32x8 masks = (u32x8)f32x8_permute(&each, i32x8_lane_numbers() / 2);
    uint32_t *at = &tile->color[buffer][0][sample].at[tile->quads.place[q]];
    SIMD_UNROLL
    for (int row = 0; row < 2; row++, at += TS_TILE_SIZE) {
        i32x8 covered = (i32x8)u32x8_shift_left(masks, 31 - 8 * sample - 2 * row - i32x8_lane_numbers() % 2);
        u32x8 dest = u32x8_load(at);
        u32x8_store(at, u32x8_select(covered, written(tile, buffer, (u32x8)source[row], dest, kind), dest));
    }
}

SIMD_INLINE void write_sample(Tile *tile, int buffer, int sample, uint64_t fours, Write kind)
{
    Plane *plane = &tile->color[buffer][0][sample];
    for (size_t next = 0, count = (size_t)tile->quads.count; next < count;) {
        if (kind != WRITE_ANY && fours >> next & 1) {
            write_four(tile, buffer, sample, next, kind);
            next += 4;
            continue;
        }
        Pair pair = take_pair(&tile->quads, &next);
        u32x8 dest = (u32x8)load_quads(plane, pair.place);
        u32x8 result = written(tile, buffer, u32x8_load(&tile->batch.packed[pair.lane]), dest, kind);
        store_quads(plane, pair.place, (i32x8)u32x8_select(pair_mask(pair, sample), result, dest));
    }
}

void write_bytes(Tile *tile, int buffer, const Row color[4])
{
    const Pipeline *pipeline = tile->pipeline;
    if (!tile->batch.is_packed)
        pack_rows(&tile->batch, color);
    uint32_t fours = find_fours(&tile->quads);
    for (int s = 0; s < color_samples(tile, buffer); s++) {
        if (pipeline->write == WRITE_REPLACE)
            write_sample(tile, buffer, s, fours, WRITE_REPLACE);
        else if (pipeline->write == WRITE_OVER)
            write_sample(tile, buffer, s, fours, WRITE_OVER);
        else if (pipeline->write == WRITE_ADD)
            write_sample(tile, buffer, s, fours, WRITE_ADD);
        else
            write_sample(tile, buffer, s, fours, WRITE_ANY);
    }
}

SIMD_INLINE void write_spans_as(Tile *tile, const Spans *spans, int sample, const uint32_t *rows, Write kind)
{
    uint32_t *pixels = tile->color[0][0][sample].at;
    BitFunction bits = kind == WRITE_BITS ? bit_function(tile->pipeline) : (BitFunction){0};
    for (size_t i = 0, count = spans->count; i < count; i++) {
        size_t span = spans->number[i];
        u32x8 source = spans->color[i], dest = u32x8_load(&pixels[span * LANES]);
        u32x8 result = kind == WRITE_BITS ? bits.constant ^ (source & bits.by_source) ^
                                                (dest & (bits.by_dest ^ (source & bits.by_both)))
                                          : written(tile, 0, source, dest, kind);
        u32x8_store(&pixels[span * LANES], u32x8_select(span_signs(rows, span), result, dest));
    }
}

void write_spans(Tile *tile, const Spans *spans, int sample, const uint32_t *rows)
{
    Write kind = tile->pipeline->write;
    if (kind == WRITE_REPLACE)
        write_spans_as(tile, spans, sample, rows, WRITE_REPLACE);
    else if (kind == WRITE_OVER)
        write_spans_as(tile, spans, sample, rows, WRITE_OVER);
    else if (kind == WRITE_ADD)
        write_spans_as(tile, spans, sample, rows, WRITE_ADD);
    else if (kind == WRITE_BITS)
        write_spans_as(tile, spans, sample, rows, WRITE_BITS);
    else
        write_spans_as(tile, spans, sample, rows, WRITE_ANY);
}
