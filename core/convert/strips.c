/* Stretching a strip of columns. A source row is picked or filtered across once, however many rows show it. */
#include "core/convert/plan.h"
#include "core/image/runs.h"
#include "core/image/words.h"

static const uint8_t *source_row(const Strip *strip, int row)
{
    return strip->from->first + row * strip->from->stride;
}

/* `taken` bytes from each of the strip's source columns. */
SIMD_INLINE void gather_sized(uint8_t *to, const uint8_t *row, const Strip *strip, size_t size, size_t taken)
{
    SIMD_UNROLL
    for (size_t i = 0, count = (size_t)strip->count; i < count; i++)
        memcpy(to + i * taken, row + (size_t)strip->before[i] * size, taken);
}

/* With a constant size, a pixel is one load and one store. */
static void gather(uint8_t *to, const uint8_t *row, const Strip *strip, size_t size)
{
#define CASE(bytes)                                 \
    case bytes:                                     \
        gather_sized(to, row, strip, bytes, bytes); \
        break;
    switch (size) {
        FOR_EACH_PIXEL_SIZE(CASE)
    default:
        break;
    }
#undef CASE
}

static void nearest(const ConvertPlan *plan, const Strip *strip)
{
    alignas(32) uint8_t pixels[PIECE_PIXELS * MAX_PIXEL_BYTES];
    for (int y = 0; y < strip->row_count; y++) {
        uint8_t *to = strip->to + y * strip->to_stride;
        bool repeats = y > 0 && strip->rows[y].before == strip->rows[y - 1].before;
        if (repeats && !plan->to.keeps_rest) {
            memmove(to, to - strip->to_stride, (size_t)strip->count * plan->to.pixel.bytes);
            continue;
        }
        if (!repeats)
            gather(pixels, source_row(strip, strip->rows[y].before), strip, plan->from.pixel.bytes);
        plan->convert_row(plan, to, pixels, strip->count);
    }
}

/* The last two source rows that were filtered across. Neighbours differ in their lowest bit, which picks the slot. */
typedef struct {
    PieceValues filtered[2];
    int row[2];
} RowCache;

typedef void FilterAcross(PieceValues *to, const ConvertPlan *plan, const Strip *strip, const uint8_t *row);

static const PieceValues *filtered_row(RowCache *cache, FilterAcross *filter, const ConvertPlan *plan,
                                       const Strip *strip, int row)
{
    if (cache->row[row & 1] != row)
        filter(&cache->filtered[row & 1], plan, strip, source_row(strip, row));
    cache->row[row & 1] = row;
    return &cache->filtered[row & 1];
}

/* A pixel that has no weight is left out, because it may be infinite. */
SIMD_INLINE f32x8 mix_values(f32x8 first, f32x8 second, f32x8 weight)
{
    f32x8 rest = 1 - weight, zero = f32x8_splat(0);
    return f32x8_keep(f32x8_less(zero, rest), first * rest) + f32x8_keep(f32x8_less(zero, weight), second * weight);
}

/* Two neighbours of one or two words are fetched as one pixel of twice the size. */
static void decode_neighbors(PieceValues *left, PieceValues *right, const ConvertPlan *plan, const Strip *strip,
                             const uint8_t *row)
{
    alignas(32) uint8_t pixels[PIECE_PIXELS * MAX_PIXEL_BYTES];
    const Codec *codec = &plan->decoder;
    size_t size = codec->bytes;
    if (!strip->to_after || (size != 4 && size != 8)) {
        gather(pixels, row, strip, size);
        decode_run(codec, PLANES(left->channel), plan->channels, pixels, strip->count);
        gather(pixels, row + (size_t)strip->to_after * size, strip, size);
        decode_run(codec, PLANES(right->channel), plan->channels, pixels, strip->count);
        return;
    }
    PieceValues words;
    if (size == 4)
        gather_sized(pixels, row, strip, 4, 8);
    else
        gather_sized(pixels, row, strip, 8, 16);
    split_pixels(PLANES(words.channel), pixels, 2 * size, strip->count);
    decode_planes(codec, PLANES(left->channel), plan->channels, PLANES(words.channel), strip->count);
    decode_planes(codec, PLANES(right->channel), plan->channels, PLANES(&words.channel[codec->words]), strip->count);
}

static void filter_values_across(PieceValues *to, const ConvertPlan *plan, const Strip *strip, const uint8_t *row)
{
    PieceValues right;
    decode_neighbors(to, &right, plan, strip, row);
    FOR_EACH_BIT (c, plan->channels)
        FOR_EACH_VECTOR (lane, strip->count)
            f32x8_store(to->channel[c] + lane,
                        mix_values(f32x8_load(to->channel[c] + lane), f32x8_load(right.channel[c] + lane),
                                   f32x8_load(strip->weight + lane)));
}

static void filter_values(const ConvertPlan *plan, const Strip *strip)
{
    RowCache cache;
    cache.row[0] = cache.row[1] = -1;
    for (int y = 0; y < strip->row_count; y++) {
        const PieceValues *below = filtered_row(&cache, filter_values_across, plan, strip, strip->rows[y].before);
        const PieceValues *above = filtered_row(&cache, filter_values_across, plan, strip, strip->rows[y].after);
        f32x8 weight = f32x8_splat(strip->rows[y].weight);
        PieceValues values;
        FOR_EACH_BIT (c, plan->channels)
            FOR_EACH_VECTOR (lane, strip->count)
                f32x8_store(values.channel[c] + lane, mix_values(f32x8_load(below->channel[c] + lane),
                                                                 f32x8_load(above->channel[c] + lane), weight));
        encode_run(&plan->encoder, strip->to + y * strip->to_stride, PLANES(values.channel), strip->count);
    }
}

/* Bytes are filtered in 16 bits, of which 7 are a fraction, so the result is within 0.52 of the exact one. The even
 * and the odd bytes of a pixel have a plane each. */
enum { FRACTION_BITS = 7 };

SIMD_INLINE u16x16 byte_weight(f32x8 weight)
{
    return (u16x16)u32x8_repeat_low_half((u32x8)i32x8_min(f32x8_round_to_int(weight * 0x1p15f), i32x8_splat(0x7FFF)));
}

SIMD_INLINE u16x16 mix_bytes(u16x16 first, u16x16 second, u16x16 weight)
{
    return first + u16x16_multiply_q15(second - first, weight);
}

static void filter_bytes_across(PieceValues *to, const ConvertPlan *plan, const Strip *strip, const uint8_t *row)
{
    (void)plan;
    const uint32_t *pixels = (const uint32_t *)row;
    FOR_EACH_VECTOR (lane, strip->count) {
        const int *at = strip->before + lane;
        u32x8 pair[2];
        split_pairs(pair, (f32x8)i32x8_load_pairs(pixels + at[0], pixels + at[1], pixels + at[4], pixels + at[5]),
                    (f32x8)i32x8_load_pairs(pixels + at[2], pixels + at[3], pixels + at[6], pixels + at[7]));
        u16x16 left = (u16x16)pair[0], right = (u16x16)pair[1], weight = byte_weight(f32x8_load(strip->weight + lane));
        u32x8_store(to->channel[0] + lane,
                    (u32x8)mix_bytes((left & 0xFF) << FRACTION_BITS, (right & 0xFF) << FRACTION_BITS, weight));
        u32x8_store(to->channel[1] + lane,
                    (u32x8)mix_bytes(left >> 8 << FRACTION_BITS, right >> 8 << FRACTION_BITS, weight));
    }
}

static void filter_bytes(const ConvertPlan *plan, const Strip *strip)
{
    RowCache cache;
    cache.row[0] = cache.row[1] = -1;
    for (int y = 0; y < strip->row_count; y++) {
        const PieceValues *below = filtered_row(&cache, filter_bytes_across, plan, strip, strip->rows[y].before);
        const PieceValues *above = filtered_row(&cache, filter_bytes_across, plan, strip, strip->rows[y].after);
        u16x16 weight = byte_weight(f32x8_splat(strip->rows[y].weight));
        alignas(32) uint32_t pixels[PIECE_PIXELS];
        FOR_EACH_VECTOR (lane, strip->count) {
            u16x16 bytes[2];
            SIMD_UNROLL
            for (int i = 0; i < 2; i++) {
                u16x16 mixed = mix_bytes((u16x16)u32x8_load(below->channel[i] + lane),
                                         (u16x16)u32x8_load(above->channel[i] + lane), weight);
                bytes[i] = (mixed + (1 << (FRACTION_BITS - 1))) >> FRACTION_BITS;
            }
            u32x8_store(pixels + lane, (u32x8)(bytes[0] | bytes[1] << 8));
        }
        plan->convert_row(plan, strip->to + y * strip->to_stride, (const uint8_t *)pixels, strip->count);
    }
}

const StretchKernels KERNEL(stretch_kernels) = {
    .nearest = nearest,
    .filter_values = filter_values,
    .filter_bytes = filter_bytes,
};
