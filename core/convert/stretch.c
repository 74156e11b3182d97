/* Scaled and flipped copies: finds the source pixels under each destination pixel, and has them converted. */
#include "core/convert/plan.h"

#include <math.h>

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

/* A filter's two neighbours are two pixels wherever the source has two: at an edge, one has all the weight. */
static Neighbors neighbors_of(const StretchAxis *axis, int pixel, bool filters)
{
    double position = source_position(axis, pixel);
    if (!filters || axis->from_size == 1)
        return (Neighbors){.before = (int)position};
    int after = clamp_int((int)(position + 0.5), 1, axis->from_size - 1);
    return (Neighbors){after - 1, after, clamp_float((float)(position + 0.5 - after), 0, 1)};
}

/* Lanes past the last column repeat it. */
static void find_columns(Strip *strip, const Stretch *stretch, int x)
{
    for (int i = 0; i < (int)round_up((size_t)strip->count, 8); i++) {
        Neighbors across = neighbors_of(&stretch->x, x + min_int(i, strip->count - 1), stretch->filters);
        strip->before[i] = across.before;
        strip->to_after = across.after - across.before;
        strip->weight[i] = across.weight;
    }
}

static void stretch_rows(const Bands *bands, int first_row, int end_row)
{
    enum { STRIP_ROWS = 128 };
    const Stretch *stretch = &bands->stretch;
    Neighbors rows[STRIP_ROWS];
    Strip strip = {.rows = rows, .to_stride = bands->to.stride, .from = &bands->from};
    for (int y = first_row; y < end_row; y += STRIP_ROWS) {
        strip.row_count = min_int(end_row - y, STRIP_ROWS);
        for (int i = 0; i < strip.row_count; i++)
            rows[i] = neighbors_of(&stretch->y, bands->y + y + i, stretch->filters);
        for (int x = 0; x < bands->width; x += PIECE_PIXELS) {
            strip.count = min_int(bands->width - x, PIECE_PIXELS);
            strip.to = rows_from(bands->to, x, y).first;
            find_columns(&strip, stretch, bands->x + x);
            bands->stretch_strip(&bands->plan, &strip);
        }
    }
}

static bool is_linear_bytes(const PixelLayout *layout)
{
    return layout->pixel.numeric == NUMERIC_UNORM &&
           (layout->pixel.channel[0].bits == 8 || layout->pixel.channel[3].bits == 8);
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
    if (!converter->general_only && !stretch->filters && is_unscaled(&stretch->x) && is_unscaled(&stretch->y) &&
        !is_flipped(&stretch->x)) {
        PixelRows first_from =
            rows_from(*from, (int)source_position(&stretch->x, area.x0), (int)source_position(&stretch->y, area.y0));
        if (is_flipped(&stretch->y))
            first_from.stride = -first_from.stride;
        convert_pixels(converter, &first_to, &first_from, width, height, NULL);
        return;
    }
    const StretchKernels *kernels = stretch_kernels(converter->kernels);
    bool as_bytes = is_linear_bytes(&to->layout) && is_linear_bytes(&from->layout) && from->layout.pixel.bytes == 4 &&
                    stretch->x.from_size > 1;
    Bands bands = {.convert = stretch_rows,
                   .plan = convert_plan(converter, &to->layout, &from->layout, NULL, stretch->filters && !as_bytes),
                   .to = first_to,
                   .from = *from,
                   .width = width,
                   .height = height,
                   .stretch_strip = !stretch->filters ? kernels->nearest
                                    : as_bytes        ? kernels->filter_bytes
                                                      : kernels->filter_values,
                   .stretch = *stretch,
                   .x = area.x0,
                   .y = area.y0};
    convert_bands(converter, &bands);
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
