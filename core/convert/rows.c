/* Converting one row: the general route (decode, transfer, encode), and the shortcut where bytes only move. */
#include "core/convert/plan.h"
#include "core/image/runs.h"
#include "simd/vector.h"

/* Replaces each vector `v` of a channel by the expression. */
#define UPDATE(channel, count, v, expression)                   \
    do {                                                        \
        FOR_EACH_VECTOR (lane, count) {                         \
            f32x8 v = f32x8_load((channel) + lane);             \
            f32x8_store((channel) + lane, (f32x8)(expression)); \
        }                                                       \
    } while (0)

/* A floating-point index is still a float here, because a shift may need its fraction. */
static void shift_indices(uint32_t *indices, const ConvertPlan *plan, int count)
{
    int shift = clamp_int(plan->transfer.index_shift, -32, 32);
    float power = shift < 0 ? 1 / (float)(UINT64_C(1) << -shift) : (float)(UINT64_C(1) << shift);
    FOR_EACH_VECTOR (lane, count) {
        u32x8 index = u32x8_load(indices + lane);
        if (plan->from.pixel.numeric == NUMERIC_FLOAT)
            index = (u32x8)f32x8_truncate_to_int(f32x8_floor((f32x8)index * power));
        else if (shift < 0 && plan->from.pixel.numeric == NUMERIC_SINT)
            index = (u32x8)((i32x8)index >> min_int(-shift, 31));
        else if (shift == 32 || shift == -32)
            index = u32x8_splat(0);
        else
            index = shift < 0 ? index >> -shift : index << shift;
        u32x8_store(indices + lane, index + (uint32_t)plan->transfer.index_offset);
    }
}

SIMD_INLINE f32x8 look_up_index(const PixelMap *map, f32x8 index)
{
    return (f32x8)i32x8_gather(map->entry, (i32x8)index & (map->size - 1));
}

static void transfer_indices(PieceValues *values, const ConvertPlan *plan, int count)
{
    const Transfer *transfer = &plan->transfer;
    uint32_t *indices = values->channel[0];
    shift_indices(indices, plan, count);
    if (plan->to.pixel.aspect == ASPECT_COLOR) {
        for (int c = 3; c >= 0; c--)
            FOR_EACH_VECTOR (lane, count)
                f32x8_store(values->channel[c] + lane,
                            look_up_index(&transfer->index_colors[c], f32x8_load(indices + lane)));
        return;
    }
    if (transfer->index_map)
        UPDATE(indices, count, index, f32x8_round_to_int(look_up_index(transfer->index_map, index)));
    Numeric numeric = plan->to.pixel.numeric;
    uint32_t mask = plan->encoder.channel[0].mask >> (numeric == NUMERIC_SINT);
    UPDATE(indices, count, index, numeric == NUMERIC_FLOAT ? (u32x8)f32x8_from_int((i32x8)index) : (u32x8)index & mask);
}

/* The sum of red, green and blue, within 32 bits. Rare enough to go lane by lane. */
static void sum_integers(PieceValues *values, bool is_signed, int count)
{
    int64_t low = is_signed ? INT32_MIN : 0, high = is_signed ? INT32_MAX : UINT32_MAX;
    for (int i = 0; i < count; i++) {
        int64_t sum = 0;
        for (int c = 0; c < 3; c++)
            sum += is_signed ? (int64_t)(int32_t)values->channel[c][i] : (int64_t)values->channel[c][i];
        values->channel[0][i] = (uint32_t)(sum < low ? low : sum > high ? high : sum);
    }
}

/* Encoding clamps within a signedness, and this across. */
static void transfer_integers(PieceValues *values, const ConvertPlan *plan, int count)
{
    bool is_signed = plan->from.pixel.numeric == NUMERIC_SINT;
    if (plan->transfer.sums_luminance)
        sum_integers(values, is_signed, count);
    if (plan->to.pixel.numeric == plan->from.pixel.numeric)
        return;
    FOR_EACH_BIT (c, plan->channels)
        UPDATE(values->channel[c], count, v,
               is_signed ? (u32x8)i32x8_max((i32x8)v, i32x8_splat(0)) : u32x8_min((u32x8)v, u32x8_splat(INT32_MAX)));
}

static void add_destination(PieceValues *values, const ConvertPlan *plan, const uint8_t *to, int count)
{
    PieceValues old;
    decode_run(&plan->encoder, PLANES(old.channel), plan->channels, to, count);
    FOR_EACH_BIT (c, plan->channels)
        UPDATE(values->channel[c], count, v, v + f32x8_load(old.channel[c] + lane));
}

static void transfer_floats(PieceValues *values, const ConvertPlan *plan, const uint8_t *to, int count)
{
    const Transfer *transfer = &plan->transfer;
    FOR_EACH_BIT (c, plan->channels) {
        const float scale = transfer->scale[c], bias = transfer->bias[c];
        const PixelMap *map = transfer->color_maps ? &transfer->color_maps[c] : NULL;
        if (transfer->scales)
            UPDATE(values->channel[c], count, v, (v * scale) + bias);
        if (map)
            UPDATE(values->channel[c], count, v,
                   i32x8_gather(map->entry, f32x8_round_to_int(f32x8_saturate(v) * (float)(map->size - 1))));
    }
    if (transfer->sums_luminance)
        UPDATE(values->channel[0], count, red,
               red + (f32x8_load(values->channel[1] + lane) + f32x8_load(values->channel[2] + lane)));
    if (transfer->accumulates)
        add_destination(values, plan, to, count);
    if (transfer->clamp == CLAMP_NONE || plan->to.pixel.numeric <= NUMERIC_SRGB)
        return;
    f32x8 low = f32x8_splat(transfer->clamp == CLAMP_SIGNED ? -1 : 0);
    FOR_EACH_BIT (c, plan->channels)
        UPDATE(values->channel[c], count, v, f32x8_clamp(v, low, f32x8_splat(1)));
}

static void transfer_values(PieceValues *values, const ConvertPlan *plan, const uint8_t *to, int count)
{
    if (plan->from.pixel.aspect == ASPECT_STENCIL)
        transfer_indices(values, plan, count);
    else if (numeric_is_integer(plan->from.pixel.numeric))
        transfer_integers(values, plan, count);
    else
        transfer_floats(values, plan, to, count);
}

/* `unit` is 2 or 4, and divides `size`. */
static void swap_units(uint8_t *to, const uint8_t *from, size_t size, size_t unit)
{
    const u32x8 lane_start = {0, 0x04040404, 0x08080808, 0x0C0C0C0C, 0, 0x04040404, 0x08080808, 0x0C0C0C0C};
    u8x32 order = (u8x32)(lane_start + (unit == 4 ? 0x00010203 : 0x02030001));
    size_t at = 0;
    for (; at + sizeof order <= size; at += sizeof order)
        u32x8_store(to + at, (u32x8)u8x32_shuffle((u8x32)u32x8_load(from + at), order));
    for (; at < size; at++)
        to[at] = from[at ^ (unit - 1)];
}

static void encode_keeping_rest(const ConvertPlan *plan, uint8_t *to, const PieceValues *values, int count)
{
    PieceValues old, words;
    split_pixels(PLANES(old.channel), to, plan->encoder.bytes, count);
    encode_planes(&plan->encoder, PLANES(words.channel), PLANES(values->channel), count);
    for (int w = 0; w < plan->encoder.words; w++) {
        u32x8 kept = u32x8_splat(plan->kept_bits[w]);
        UPDATE(words.channel[w], count, word, ((u32x8)word & ~kept) | (u32x8_load(old.channel[w] + lane) & kept));
    }
    join_pixels(to, PLANES(words.channel), plan->encoder.bytes, count);
}

/* It may lie outside the image. */
SIMD_INLINE void prefetch_ahead(const uint8_t *pixel, ptrdiff_t ahead)
{
    __builtin_prefetch((const void *)((uintptr_t)pixel + (uintptr_t)ahead));
}

static void prefetch_piece(const uint8_t *first, ptrdiff_t ahead, int bytes)
{
    for (int at = 0; at < bytes && ahead; at += CACHE_LINE)
        prefetch_ahead(first + at, ahead);
}

/* Each step works while the lines that were asked for before it arrive. */
static void convert_piece(const ConvertPlan *plan, uint8_t *to, const uint8_t *from, int count)
{
    PieceValues values;
    prefetch_piece(from, plan->from_ahead, count * plan->from.pixel.bytes);
    decode_run(&plan->decoder, PLANES(values.channel), plan->channels, from, count);
    prefetch_piece(to, plan->to_ahead, count * plan->to.pixel.bytes);
    if (!plan->moves_bits)
        transfer_values(&values, plan, to, count);
    if (plan->to.keeps_rest)
        encode_keeping_rest(plan, to, &values, count);
    else
        encode_run(&plan->encoder, to, PLANES(values.channel), count);
}

static void convert_swapped_piece(const ConvertPlan *plan, uint8_t *to, const uint8_t *from, int count)
{
    uint8_t native_from[PIECE_PIXELS * MAX_PIXEL_BYTES], native_to[PIECE_PIXELS * MAX_PIXEL_BYTES];
    if (plan->from.swapped_unit) {
        swap_units(native_from, from, (size_t)count * plan->from.pixel.bytes, plan->from.swapped_unit);
        from = native_from;
    }
    if (!plan->to.swapped_unit) {
        convert_piece(plan, to, from, count);
        return;
    }
    size_t to_bytes = (size_t)count * plan->to.pixel.bytes;
    if (plan->to.keeps_rest)
        swap_units(native_to, to, to_bytes, plan->to.swapped_unit);
    convert_piece(plan, native_to, from, count);
    swap_units(to, native_to, to_bytes, plan->to.swapped_unit);
}

static void convert_row(const ConvertPlan *plan, uint8_t *to, const uint8_t *from, int count)
{
    ConvertRow *convert = plan->to.swapped_unit || plan->from.swapped_unit ? convert_swapped_piece : convert_piece;
    for (int x = 0; x < count; x += PIECE_PIXELS)
        convert(plan, to + (size_t)x * plan->to.pixel.bytes, from + (size_t)x * plan->from.pixel.bytes,
                min_int(count - x, PIECE_PIXELS));
}

static void shuffle_row(const ConvertPlan *plan, uint8_t *to, const uint8_t *from, int count)
{
    size_t to_size = plan->to.pixel.bytes, from_size = plan->from.pixel.bytes;
    u8x32 order = (u8x32)f32x8_load_halves(plan->byte_order, plan->byte_order);
    u8x32 fill = (u8x32)f32x8_load_halves(plan->byte_fill, plan->byte_fill);
    int half = plan->pixels_in_16_bytes;
    size_t to_half = (size_t)half * to_size, from_half = (size_t)half * from_size;
    const ptrdiff_t to_ahead = plan->to_ahead, from_ahead = plan->from_ahead;
    if (to_half == 16 && from_half == 16) {
        for (; count >= 2 * half; count -= 2 * half, to += 32, from += 32) {
            prefetch_ahead(from, from_ahead);
            prefetch_ahead(to, to_ahead);
            u32x8_store(to, (u32x8)(u8x32_shuffle((u8x32)u32x8_load(from), order) | fill));
        }
    }

    /* Each half reads and writes 16 bytes, however few are its pixels'. They must stay inside the row. */
    int smaller = min_int((int)to_size, (int)from_size);
    int reach = half + (16 + smaller - 1) / smaller;
    for (; count >= reach; count -= 2 * half, to += 2 * to_half, from += 2 * from_half) {
        prefetch_ahead(from, from_ahead);
        prefetch_ahead(to, to_ahead);
        u8x32 pixels = (u8x32)f32x8_load_halves(from, from + from_half);
        f32x8_store_halves(to, to + to_half, (f32x8)(u8x32_shuffle(pixels, order) | fill));
    }
    /* The last few pixels go through padded copies. */
    uint8_t last_from[16] = {0}, last_to[32];
    for (; count > 0; count -= half, to += to_half, from += from_half) {
        size_t pixels = (size_t)min_int(count, half);
        memcpy(last_from, from, pixels * from_size);
        u32x8_store(last_to, (u32x8)(u8x32_shuffle((u8x32)f32x8_load_halves(last_from, last_from), order) | fill));
        memcpy(to, last_to, pixels * to_size);
    }
}

const ConvertKernels KERNEL(convert_kernels) = {.convert_row = convert_row, .shuffle_row = shuffle_row};
