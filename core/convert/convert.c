/* Picks the route for a conversion, and spreads its rows over the threads. */
#include "core/convert/plan.h"

#include <stdlib.h>
#include <string.h>

enum {
    NO_BYTE = 128,
    BAND_PIXELS = 1 << 15,
    FEWEST_SHARED_BANDS = 4, /* less work than this is done before another thread could join in */
};

static const Transfer no_transfer;

static bool changes_values(const Transfer *transfer)
{
    return transfer->index_shift || transfer->index_offset || transfer->index_map || transfer->scales ||
           transfer->color_maps || transfer->sums_luminance || transfer->accumulates;
}

static bool is_plain_bytes(const PixelLayout *layout)
{
    for (int c = 0; c < 4; c++) {
        Channel channel = layout->pixel.channel[c];
        if (channel.bits && (channel.bits != 8 || channel.shift % 8))
            return false;
    }
    return layout->pixel.bytes <= 4 && !layout->is_signed && !layout->keeps_rest;
}

static int byte_of(const PixelLayout *layout, Channel channel)
{
    return channel.shift / 8 ^ (layout->swapped_unit ? layout->swapped_unit - 1 : 0);
}

/* What reading gives for a source: the source itself if it is stored, else the constant that stands for it. */
static ChannelSource stored_source(const PixelLayout *layout, ChannelSource source)
{
    if (source >= SOURCE_ZERO)
        return source;
    Channel channel = layout->pixel.channel[source];
    if (!channel.bits)
        return source == SOURCE_ALPHA ? SOURCE_ONE : SOURCE_ZERO;
    return channel.source >= SOURCE_ZERO ? channel.source : source;
}

static void plan_shuffle(ConvertPlan *plan)
{
    memset(plan->byte_order, NO_BYTE, sizeof plan->byte_order);
    for (int c = 0; c < 4; c++) {
        Channel channel = plan->to.pixel.channel[c];
        ChannelSource source = stored_source(&plan->from, channel.source);
        for (int pixel = 0; pixel < 4 && channel.bits; pixel++) {
            int at = pixel * plan->to.pixel.bytes + byte_of(&plan->to, channel);
            if (source < SOURCE_ZERO)
                plan->byte_order[at] =
                    (uint8_t)(pixel * plan->from.pixel.bytes + byte_of(&plan->from, plan->from.pixel.channel[source]));
            plan->byte_fill[at] = source == SOURCE_ONE ? UINT8_MAX : 0;
        }
    }
}

ConvertPlan convert_plan(const Converter *converter, const PixelLayout *to, const PixelLayout *from,
                         const Transfer *transfer)
{
    const ConvertKernels *kernels = convert_kernels(converter->kernels);
    ConvertPlan plan = {
        .convert_row = kernels->convert_row, .to = *to, .from = *from, .transfer = transfer ? transfer : &no_transfer};
    if (!converter->general_only && !changes_values(plan.transfer) && to->pixel.aspect == from->pixel.aspect &&
        is_plain_bytes(to) && is_plain_bytes(from)) {
        plan.convert_row = kernels->shuffle_row;
        plan_shuffle(&plan);
    }
    return plan;
}

typedef struct {
    void (*job)(const void *user, int first_row, int end_row);
    const void *user;
    int rows, height;
} Bands;

static void run_band(void *user, int index)
{
    const Bands *bands = user;
    int first_row = index * bands->rows;
    FloatMode mode = float_mode_enter();
    bands->job(bands->user, first_row, first_row + min_int(bands->rows, bands->height - first_row));
    float_mode_leave(mode);
}

void convert_in_bands(const Converter *converter, const PixelRows *to, int width, int height,
                      void (*job)(const void *user, int first_row, int end_row), const void *user)
{
    if (width <= 0 || height <= 0)
        return;
    Bands bands = {job, user, max_int(BAND_PIXELS / width, 1), height};
    int count = (height - 1) / bands.rows + 1;
    bool rows_overlap = llabs(to->stride) < (long long)width * to->layout.pixel.bytes;
    if (converter->renderer && count >= FEWEST_SHARED_BANDS && !rows_overlap) {
        renderer_parallel_for(converter->renderer, count, run_band, &bands);
        return;
    }
    bands.rows = height;
    run_band(&bands, 0);
}

typedef struct {
    ConvertPlan plan;
    const PixelRows *to, *from;
    int width;
} Conversion;

static void convert_band(const void *user, int first_row, int end_row)
{
    const Conversion *job = user;
    for (int y = first_row; y < end_row; y++)
        job->plan.convert_row(&job->plan, job->to->first + y * job->to->stride,
                              job->from->first + y * job->from->stride, job->width);
}

void convert_pixels(const Converter *converter, const PixelRows *to, const PixelRows *from, int width, int height,
                    const Transfer *transfer)
{
    Conversion job = {convert_plan(converter, &to->layout, &from->layout, transfer), to, from, width};
    convert_in_bands(converter, to, width, height, convert_band, &job);
}
