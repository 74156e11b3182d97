/* A row of the smaller level is made a run at a time: the rows that it covers are decoded and summed, that sum is
 * narrowed, and the result encoded. Halving bytes has a loop of its own. */
#include "core/texture/mipmap.h"

#include "core/image/runs.h"
#include "simd/vector.h"

enum { TEXELS_PER_JOB = 1 << 15, RUN = 128, SOURCE_RUN = 2 * RUN + 2 * LANES };

/* The texels along one axis that a reduced texel covers. */
typedef struct {
    int first, count;
    float weight[3];
} Cover;

/* `index` and both sizes count the border. */
static Cover cover_of(int index, int from_size, int to_size, int border)
{
    int from = from_size - 2 * border, to = to_size - 2 * border, inner = index - border;
    if (inner >= to)
        return (Cover){from_size - 1, 1, {1}};
    if (inner < 0 || from == 1)
        return (Cover){index, 1, {1}};
    if (from % 2 == 0)
        return (Cover){border + 2 * inner, 2, {0.5f, 0.5f}};
    float share = 1 / (float)from;
    return (Cover){border + 2 * inner, 3, {(float)(to - inner) * share, (float)to * share, (float)(inner + 1) * share}};
}

/* A row of `to`, and what it covers. */
typedef struct {
    const Reduction *reduction;
    const Codec *codec;
    unsigned channels; /* those that encoding reads */
    int y, layer;
    Cover rows, layers;
} ReducedRow;

static void sum_rows(const ReducedRow *row, int x, int count, float sum[4][SOURCE_RUN])
{
    alignas(32) float decoded[4][SOURCE_RUN];
    for (int k = 0; k < row->layers.count; k++) {
        for (int j = 0; j < row->rows.count; j++) {
            const uint8_t *texels = image_pixel(row->reduction->from, x, row->rows.first + j, row->layers.first + k);
            f32x8 weight = f32x8_splat(row->layers.weight[k] * row->rows.weight[j]);
            decode_run(row->codec, PLANES(decoded), row->channels, texels, count);
            FOR_EACH_BIT (c, row->channels) {
                FOR_EACH_VECTOR (i, count) {
                    f32x8 part = f32x8_load(&decoded[c][i]) * weight;
                    f32x8_store(&sum[c][i], j || k ? f32x8_load(&sum[c][i]) + part : part);
                }
            }
        }
    }
}

/* Every other one of sixteen values. */
SIMD_INLINE f32x8 load_alternate(const float *values)
{
    return F32X8_PICK(f32x8_load_halves(values, values + 8), 0, 2, f32x8_load_halves(values + 4, values + 12), 0, 2);
}

/* Makes `count` texels from `x` on, which are all border or all not. */
static void reduce_run(const ReducedRow *row, int x, int count)
{
    const Reduction *reduction = row->reduction;
    int border = reduction->border[0];
    Cover columns = cover_of(x, reduction->from->width, reduction->to->width, border);
    alignas(32) float sum[4][SOURCE_RUN], mean[4][RUN];
    int covered = 2 * (count - 1) + columns.count;
    FOR_EACH_BIT (c, row->channels)
        memset(&sum[c][covered / LANES * LANES], 0, sizeof(float) * (size_t)(SOURCE_RUN - covered / LANES * LANES));
    sum_rows(row, columns.first, covered, sum);

    float to = (float)(reduction->to->width - 2 * border), share = 1 / (float)(reduction->from->width - 2 * border);
    FOR_EACH_BIT (c, row->channels) {
        FOR_EACH_VECTOR (i, count) {
            const float *values = &sum[c][2 * i];
            f32x8 value = load_alternate(values), inner = f32x8_from_int(i32x8_lane_numbers() + (x - border + i));
            if (columns.count == 2)
                value = value * 0.5f + load_alternate(values + 1) * 0.5f;
            else if (columns.count == 3)
                value = value * ((to - inner) * share) + load_alternate(values + 1) * (to * share) +
                        load_alternate(values + 2) * ((inner + 1) * share);
            f32x8_store(&mean[c][i], value);
        }
    }
    encode_run(row->codec, image_pixel(reduction->to, x, row->y, row->layer), PLANES(mean), count);
}

static bool halves_bytes(const Reduction *reduction)
{
    const Image *from = reduction->from;
    return format_is_unorm8(from->format) && !reduction->border[0] && from->width % 2 == 0 && from->height % 2 == 0 &&
           !(reduction->is_volume && from->layers > 1) && !reduction->general_only;
}

/* Of 2x2 texels, for 16 bytes from each of two places in a row. `order` puts neighbours' channels side by side. Ties go
 * to even, as in the codec. */
SIMD_INLINE u16x16 mean_of_bytes(const uint8_t *low, const uint8_t *high, ptrdiff_t row_stride, u8x32 order)
{
    u16x16 first = (u16x16)u8x32_shuffle((u8x32)f32x8_load_halves(low, high), order);
    u16x16 second = (u16x16)u8x32_shuffle((u8x32)f32x8_load_halves(low + row_stride, high + row_stride), order);
    u16x16 sum = (first & 0xFF) + (first >> 8) + (second & 0xFF) + (second >> 8);
    return (sum + 1 + (sum >> 2 & 1)) >> 2;
}

/* Under halves_bytes(). Returns how many texels it made: as many whole vectors as fit. */
static int halve_row(const ReducedRow *row)
{
    static const uint32_t orders[5][4] = {[1] = {0x03020100, 0x07060504, 0x0B0A0908, 0x0F0E0D0C},
                                          [2] = {0x03010200, 0x07050604, 0x0B090A08, 0x0F0D0E0C},
                                          [4] = {0x05010400, 0x07030602, 0x0D090C08, 0x0F0B0E0A}};
    const Reduction *reduction = row->reduction;
    int bytes = row->codec->bytes, end = reduction->to->width * bytes / 32 * 32;
    u8x32 order = (u8x32)f32x8_load_halves(orders[bytes], orders[bytes]);
    u32x8 constants = u32x8_splat(row->codec->constant_bits[0]);
    ptrdiff_t row_stride = reduction->from->row_stride;
    const uint8_t *from = image_pixel(reduction->from, 0, row->rows.first, row->layers.first);
    uint8_t *to = image_pixel(reduction->to, 0, row->y, row->layer);
    for (int i = 0; i < end; i += 32, from += 64) {
        u8x32 mean = u8x32_narrow(mean_of_bytes(from, from + 32, row_stride, order),
                                  mean_of_bytes(from + 16, from + 48, row_stride, order));
        u32x8_store(to + i, (u32x8)mean | constants);
    }
    return end / bytes;
}

static void reduce_row(const ReducedRow *row)
{
    int border = row->reduction->border[0], end = row->reduction->to->width - border;
    for (int x = halves_bytes(row->reduction) ? halve_row(row) : border; x < end; x += RUN)
        reduce_run(row, x, min_int(RUN, end - x));
    if (border) {
        reduce_run(row, 0, 1);
        reduce_run(row, end, 1);
    }
}

/* Normalised fields are scaled by a power of two, so that the mean of two or four is exact. */
static Codec exact_codec(Format format)
{
    Codec codec = format_codec(format);
    for (ChannelCodec *channel = codec.channel; channel < codec.channel + 4; channel++) {
        if (channel->coding == CODING_UNORM) {
            channel->one += 1;
            channel->unit = 1 / channel->one;
        }
    }
    return codec;
}

static int rows_per_job(const Image *to)
{
    return max_int(TEXELS_PER_JOB / to->width, 1);
}

/* Rows are numbered on through the layers. */
static void reduce_rows(const void *arguments, int job)
{
    const Reduction *reduction = arguments;
    const Image *from = reduction->from, *to = reduction->to;
    FloatMode mode = float_mode_enter();
    Codec codec = exact_codec(from->format);
    ReducedRow row = {.reduction = reduction, .codec = &codec};
    FOR_EACH_BIT (c, codec.written)
        row.channels |= 1u << codec.channel[c].source;

    int first = job * rows_per_job(to), end = min_int(first + rows_per_job(to), to->height * reduction->layers);
    for (int number = first; number < end; number++) {
        row.y = number % to->height;
        row.layer = reduction->first_layer + number / to->height;
        row.rows = cover_of(row.y, from->height, to->height, reduction->border[1]);
        row.layers = reduction->is_volume ? cover_of(row.layer, from->layers, to->layers, reduction->border[2])
                                          : (Cover){row.layer, 1, {1}};
        reduce_row(&row);
    }
    float_mode_leave(mode);
}

static void reduce(Renderer *renderer, const Reduction *reduction)
{
    Image *to = reduction->to;
    int rows = to->height * reduction->layers;
    renderer_submit_job(renderer, &(Job){.run = reduce_rows,
                                         .count = (rows + rows_per_job(to) - 1) / rows_per_job(to),
                                         .arguments = reduction,
                                         .argument_bytes = sizeof *reduction,
                                         .pixels = 4 * (size_t)rows * (size_t)to->width,
                                         .reads = {reduction->from},
                                         .writes = {to}});
}

const MipmapKernels KERNEL(mipmap_kernels) = {.reduce = reduce};
