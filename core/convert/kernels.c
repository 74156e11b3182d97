/* Converting one row: the general route (decode, transfer, encode), and the shortcut where bytes only move. */
#include "core/convert/span.h"

static void shift_indices(f32x8 *indices, const ConvertPlan *plan, int vectors)
{
    int shift = clamp_int(plan->transfer->index_shift, -32, 32);
    float power = shift < 0 ? 1 / (float)(UINT64_C(1) << -shift) : (float)(UINT64_C(1) << shift);
    for (int v = 0; v < vectors; v++) {
        u32x8 index = (u32x8)indices[v];
        if (plan->from.pixel.is_float)
            index = (u32x8)f32x8_truncate_to_int(f32x8_floor(indices[v] * power));
        else if (shift < 0 && plan->from.is_signed)
            index = (u32x8)((i32x8)index >> min_int(-shift, 31));
        else if (shift == 32 || shift == -32)
            index = u32x8_splat(0);
        else
            index = shift < 0 ? index >> -shift : index << shift;
        indices[v] = (f32x8)(index + (uint32_t)plan->transfer->index_offset);
    }
}

SIMD_INLINE f32x8 look_up_index(const PixelMap *map, f32x8 index)
{
    return (f32x8)i32x8_gather(map->entry, (i32x8)index & (map->size - 1));
}

static void transfer_indices(Span *span, const ConvertPlan *plan, int vectors)
{
    const Transfer *transfer = plan->transfer;
    f32x8 *indices = span->channel[0];
    shift_indices(indices, plan, vectors);
    if (plan->to.pixel.aspect == ASPECT_COLOR) {
        for (int c = 3; c >= 0; c--)
            for (int v = 0; v < vectors; v++)
                span->channel[c][v] = look_up_index(&transfer->index_colors[c], indices[v]);
    } else if (transfer->index_map) {
        for (int v = 0; v < vectors; v++)
            indices[v] = (f32x8)f32x8_round_to_int(look_up_index(transfer->index_map, indices[v]));
    }
}

static void transfer_values(Span *span, const ConvertPlan *plan, int vectors)
{
    const Transfer *transfer = plan->transfer;
    int channels = channel_count(&plan->from);
    for (int c = 0; c < channels && transfer->scales; c++)
        for (int v = 0; v < vectors; v++)
            span->channel[c][v] = span->channel[c][v] * transfer->scale[c] + transfer->bias[c];

    for (int c = 0; c < channels && transfer->color_maps; c++) {
        const PixelMap *map = &transfer->color_maps[c];
        for (int v = 0; v < vectors; v++) {
            i32x8 nearest = f32x8_round_to_int(f32x8_saturate(span->channel[c][v]) * (float)(map->size - 1));
            span->channel[c][v] = (f32x8)i32x8_gather(map->entry, nearest);
        }
    }
    for (int v = 0; v < vectors && transfer->sums_luminance; v++)
        span->channel[0][v] += span->channel[1][v] + span->channel[2][v];
}

static void add_destination(Span *span, const ConvertPlan *plan, const uint8_t *to, int count)
{
    Span old;
    decode_span(&old, &plan->to, to, count);
    for (int c = 0; c < channel_count(&plan->to); c++)
        for (int v = 0; v < vectors_for(count); v++)
            span->channel[c][v] += old.channel[c][v];
}

static void convert_row(const ConvertPlan *plan, uint8_t *to, const uint8_t *from, int count)
{
    for (; count > 0; count -= SPAN) {
        int length = min_int(count, SPAN);
        Span span;
        decode_span(&span, &plan->from, from, length);
        if (plan->from.pixel.aspect == ASPECT_STENCIL)
            transfer_indices(&span, plan, vectors_for(length));
        else
            transfer_values(&span, plan, vectors_for(length));
        if (plan->transfer->accumulates)
            add_destination(&span, plan, to, length);
        encode_span(to, &plan->to, &span, length);
        from += (size_t)length * plan->from.pixel.bytes;
        to += (size_t)length * plan->to.pixel.bytes;
    }
}

static void shuffle_row(const ConvertPlan *plan, uint8_t *to, const uint8_t *from, int count)
{
    size_t to_size = plan->to.pixel.bytes, from_size = plan->from.pixel.bytes;
    u8x32 order = (u8x32)f32x8_load_halves(plan->byte_order, plan->byte_order);
    u8x32 fill = (u8x32)f32x8_load_halves(plan->byte_fill, plan->byte_fill);

    /* Each half takes four pixels, but reads and writes 16 bytes. They must stay inside the row. */
    int smaller = min_int((int)to_size, (int)from_size);
    int reach = 4 + (16 + smaller - 1) / smaller;
    for (; count >= reach; count -= LANES, to += LANES * to_size, from += LANES * from_size) {
        u8x32 pixels = (u8x32)f32x8_load_halves(from, from + 4 * from_size);
        f32x8_store_halves(to, to + 4 * to_size, (f32x8)(u8x32_shuffle(pixels, order) | fill));
    }
    for (; count > 0; count--, to += to_size, from += from_size)
        for (size_t i = 0; i < to_size; i++)
            to[i] = plan->byte_order[i] < from_size ? from[plan->byte_order[i]] : plan->byte_fill[i];
}

/* Decodes a pair of taps, and leaves the values between them in `span`. */
static void filter_across(Span *span, const ConvertPlan *plan, const FilterTaps *taps, int first_tap, int count)
{
    Span right;
    decode_span(span, &plan->from, taps->tap[first_tap], count);
    decode_span(&right, &plan->from, taps->tap[first_tap + 1], count);
    for (int c = 0; c < channel_count(&plan->from); c++)
        for (int v = 0; v < vectors_for(count); v++)
            span->channel[c][v] +=
                (right.channel[c][v] - span->channel[c][v]) * f32x8_load(taps->right_weight + (size_t)v * LANES);
}

static void filter_span(const ConvertPlan *plan, uint8_t *to, const FilterTaps *taps, int count)
{
    Span below, above;
    filter_across(&below, plan, taps, 0, count);
    filter_across(&above, plan, taps, 2, count);
    for (int c = 0; c < channel_count(&plan->from); c++)
        for (int v = 0; v < vectors_for(count); v++)
            below.channel[c][v] += (above.channel[c][v] - below.channel[c][v]) * taps->above_weight;
    encode_span(to, &plan->to, &below, count);
}

const ConvertKernels KERNEL(convert_kernels) = {
    .convert_row = convert_row,
    .shuffle_row = shuffle_row,
    .filter_span = filter_span,
};
