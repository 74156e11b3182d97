/* Spreads the rows of a conversion over the threads. */
#include "core/convert/plan.h"

#include <stdlib.h>

enum {
    BAND_PIXELS = 1 << 15,
    FEWEST_SHARED_BANDS = 4, /* less work than this is done before another thread could join in */
};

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
    if (width <= 0 || height <= 0)
        return;
    FloatMode mode = float_mode_enter();
    Conversion job = {convert_plan(converter, &to->layout, &from->layout, transfer, false), to, from, width};
    float_mode_leave(mode);
    convert_in_bands(converter, to, width, height, convert_band, &job);
}
