/* Spreads the rows of a conversion over the threads. */
#include "core/convert/plan.h"

#include <stdlib.h>
#include <string.h>

enum {
    BAND_PIXELS = 1 << 14,
    FEWEST_STRETCHED_ROWS = 64,
    PREFETCHED_BYTES = 2048,
    FEWEST_SHARED_BANDS = 4, /* less work than this is done before another thread could join in */
};

static void run_band(const void *arguments, int index)
{
    const Bands *bands = arguments;
    int first_row = index * bands->rows;
    FloatMode mode = float_mode_enter();
    bands->convert(bands, first_row, first_row + min_int(bands->rows, bands->height - first_row));
    float_mode_leave(mode);
}

static void run_shared_band(void *bands, int index)
{
    run_band(bands, index);
}

static bool writes_all_of(const Bands *bands, const Image *image)
{
    return bands->width == image->width && bands->height == image->height && image->layers * image->samples == 1 &&
           !bands->to.layout.keeps_rest && !bands->plan.transfer.accumulates;
}

void convert_bands(const Converter *converter, Bands *bands)
{
    /* A stretch finds its columns anew for each band. */
    bands->rows = max_int(BAND_PIXELS / bands->width, bands->stretch_strip ? FEWEST_STRETCHED_ROWS : 1);
    int count = (bands->height - 1) / bands->rows + 1;
    bool rows_overlap = llabs(bands->to.stride) < (long long)bands->width * bands->to.layout.pixel.bytes;
    if (!converter->renderer || count < FEWEST_SHARED_BANDS || rows_overlap) {
        bands->rows = bands->height;
        count = 1;
    }
    if (converter->pass) {
        Job job = *converter->pass;
        job.run = run_band;
        job.count = count;
        job.overwrites = job.writes[0] && writes_all_of(bands, job.writes[0]);
        job.arguments = bands;
        job.argument_bytes = sizeof *bands;
        job.pixels = (size_t)bands->width * (size_t)bands->height;
        renderer_submit_job(converter->renderer, &job);
    } else if (count > 1) {
        renderer_parallel_for(converter->renderer, count, run_shared_band, bands);
    } else {
        run_band(bands, 0);
    }
}

static void convert_rows(const Bands *bands, int first_row, int end_row)
{
    /* The C library copies a long run without first reading what it overwrites. */
    ptrdiff_t row_bytes = (ptrdiff_t)bands->width * bands->to.layout.pixel.bytes;
    if (bands->plan.only_copies && bands->to.stride == row_bytes && bands->from.stride == row_bytes) {
        memmove(bands->to.first + first_row * row_bytes, bands->from.first + first_row * row_bytes,
                (size_t)((end_row - first_row) * row_bytes));
        return;
    }
    for (int y = first_row; y < end_row; y++)
        bands->plan.convert_row(&bands->plan, bands->to.first + y * bands->to.stride,
                                bands->from.first + y * bands->from.stride, bands->width);
}

void convert_pixels(const Converter *converter, const PixelRows *to, const PixelRows *from, int width, int height,
                    const Transfer *transfer)
{
    if (width <= 0 || height <= 0)
        return;
    FloatMode mode = float_mode_enter();
    Bands bands = {.convert = convert_rows,
                   .plan = convert_plan(converter, &to->layout, &from->layout, transfer, false),
                   .to = *to,
                   .from = *from,
                   .width = width,
                   .height = height};
    float_mode_leave(mode);
    int rows_ahead = (PREFETCHED_BYTES / from->layout.pixel.bytes - 1) / width + 1;
    rows_ahead = rows_ahead < height ? rows_ahead : 0;
    bands.plan.to_ahead = rows_ahead * to->stride;
    bands.plan.from_ahead = rows_ahead * from->stride;
    convert_bands(converter, &bands);
}
