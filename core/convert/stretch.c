/* Scaled and flipped copies: finds the source pixels under each destination pixel, and has them converted. */
#include "core/convert/plan.h"

#include <math.h>
#include <string.h>

typedef struct {
    ConvertPlan plan;
    const ConvertKernels *kernels;
    PixelRows to; /* from the first pixel of `area` */
    const PixelRows *from;
    const Stretch *stretch;
    Rect area;
} StretchJob;

/* The source pixels on each side of a position, and the weight of the second. */
typedef struct {
    int before, after;
    float weight;
} Neighbors;

static double source_position(const StretchAxis *axis, int pixel)
{
    return axis->from_start + (pixel + 0.5 - axis->to_start) * axis->from_length / axis->to_length;
}

static bool is_drawn(const StretchAxis *axis, int pixel)
{
    double low = axis->to_start + (axis->to_length < 0 ? axis->to_length : 0), center = pixel + 0.5;
    double position = source_position(axis, pixel);
    return center >= low && center < low + fabs(axis->to_length) && position >= 0 && position < axis->from_size;
}

/* What is drawn is one run, because the position only ever grows, or only falls. */
static void trim_to_drawn(const StretchAxis *axis, int *first, int *end)
{
    while (*first < *end && !is_drawn(axis, *first))
        ++*first;
    while (*first < *end && !is_drawn(axis, *end - 1))
        --*end;
}

static Neighbors neighbors_of(const StretchAxis *axis, int pixel, bool filters)
{
    double position = source_position(axis, pixel);
    if (!filters)
        return (Neighbors){.before = (int)position};
    int after = (int)(position + 0.5);
    return (Neighbors){max_int(after - 1, 0), min_int(after, axis->from_size - 1), (float)(position + 0.5 - after)};
}

static void gather(uint8_t *to, const PixelRows *from, int row, const int *columns, int count)
{
    const uint8_t *pixels = from->first + row * from->stride;
    size_t size = from->layout.pixel.bytes;
    if (size == sizeof(uint32_t)) { /* a constant size is one load */
        for (int i = 0; i < count; i++)
            memcpy(to + (size_t)i * sizeof(uint32_t), pixels + (size_t)columns[i] * sizeof(uint32_t), sizeof(uint32_t));
        return;
    }
    for (int i = 0; i < count; i++)
        memcpy(to + (size_t)i * size, pixels + (size_t)columns[i] * size, size);
}

static void stretch_band(const void *user, int first_row, int end_row)
{
    const StretchJob *job = user;
    const Stretch *stretch = job->stretch;
    FilterTaps taps = {0};
    for (int x = job->area.x0; x < job->area.x1; x += SPAN) {
        int count = min_int(job->area.x1 - x, SPAN), columns[2][SPAN];
        for (int i = 0; i < count; i++) {
            Neighbors across = neighbors_of(&stretch->x, x + i, stretch->filters);
            columns[0][i] = across.before;
            columns[1][i] = across.after;
            taps.right_weight[i] = across.weight;
        }
        for (int row = first_row; row < end_row; row++) {
            Neighbors up = neighbors_of(&stretch->y, job->area.y0 + row, stretch->filters);
            for (int tap = 0; tap < (stretch->filters ? 4 : 1); tap++)
                gather(taps.tap[tap], job->from, tap < 2 ? up.before : up.after, columns[tap % 2], count);
            taps.above_weight = up.weight;
            uint8_t *to = rows_from(job->to, x - job->area.x0, row).first;
            if (stretch->filters)
                job->kernels->filter_span(&job->plan, to, &taps, count);
            else
                job->plan.convert_row(&job->plan, to, taps.tap[0], count);
        }
    }
}

/* Whether each destination pixel's centre falls on a source pixel's centre, and the next on the next. */
static bool is_unscaled(const StretchAxis *axis)
{
    return fabs(axis->to_length) == fabs(axis->from_length) && axis->to_start == floor(axis->to_start) &&
           axis->from_start == floor(axis->from_start);
}

static bool is_flipped(const StretchAxis *axis)
{
    return (axis->to_length < 0) != (axis->from_length < 0);
}

static void stretch_area(const Converter *converter, const PixelRows *to, Rect area, const PixelRows *from,
                         const Stretch *stretch)
{
    int width = area.x1 - area.x0, height = area.y1 - area.y0;
    PixelRows first_to = rows_from(*to, area.x0, area.y0);
    if (!converter->general_only && is_unscaled(&stretch->x) && is_unscaled(&stretch->y) && !is_flipped(&stretch->x)) {
        PixelRows first_from =
            rows_from(*from, (int)source_position(&stretch->x, area.x0), (int)source_position(&stretch->y, area.y0));
        if (is_flipped(&stretch->y))
            first_from.stride = -first_from.stride;
        convert_pixels(converter, &first_to, &first_from, width, height, NULL);
        return;
    }
    StretchJob job = {.plan = convert_plan(converter, &to->layout, &from->layout, NULL),
                      .kernels = convert_kernels(converter->kernels),
                      .to = first_to,
                      .from = from,
                      .stretch = stretch,
                      .area = area};
    convert_in_bands(converter, to, width, height, stretch_band, &job);
}

void stretch_pixels(const Converter *converter, const PixelRows *to, Rect clip, const PixelRows *from,
                    const Stretch *stretch)
{
    FloatMode mode = float_mode_enter();
    trim_to_drawn(&stretch->x, &clip.x0, &clip.x1);
    trim_to_drawn(&stretch->y, &clip.y0, &clip.y1);
    if (!rect_is_empty(clip))
        stretch_area(converter, to, clip, from, stretch);
    float_mode_leave(mode);
}
