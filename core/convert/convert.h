/* The one converter between pixel layouts: an image's, or any that a caller's memory may have.
 *
 * It owns no memory and keeps no state. It may be called by the thread that uses the renderer, in any floating-point
 * mode. */
#pragma once

#include "core/renderer.h"

/* How a pixel lies in memory. Channels may share their bits, as luminance does. Stencil values and colour indices
 * both have ASPECT_STENCIL: they are whole numbers, not fractions of one. */
typedef struct {
    FormatInfo pixel;
    uint8_t swapped_unit;   /* 2 or 4 if the bytes of each such unit are reversed, else 0 */
    bool keeps_rest;        /* a write leaves alone the bits that are in no channel, */
    uint8_t protected_bits; /* and these bits of an index */
} PixelLayout;

typedef struct {
    PixelLayout layout;
    uint8_t *first; /* it needs no alignment */
    ptrdiff_t stride;
} PixelRows;

enum { MAX_MAP_SIZE = 256 };

/* A table that is looked up by index has a power of two for its size. */
typedef struct {
    int size;
    float entry[MAX_MAP_SIZE];
} PixelMap;

typedef enum { CLAMP_NONE, CLAMP_UNIT, CLAMP_SIGNED } Clamp; /* to 0..1, or to -1..1 */

/* What happens to a pixel on its way, in this order. All zero means nothing. Integer colours are only summed. */
typedef struct {
    int index_shift, index_offset;
    const PixelMap *index_map;
    const PixelMap *index_colors; /* four; needed if indices become colours, which then skip the rest */

    bool scales; /* colour, or depth as the first channel */
    float scale[4], bias[4];
    const PixelMap *color_maps; /* four */
    bool sums_luminance;        /* red becomes red + green + blue */
    bool accumulates;           /* the destination's colour is added */
    Clamp clamp;
} Transfer;

typedef struct {
    Renderer *renderer; /* lends its threads to large conversions; may be NULL */
    KernelSet kernels;
    bool general_only;
    /* If set, the conversion is submitted as a pass that uses this job's images and buffers, and the call does not
     * wait. The transfer then has no maps. */
    const Job *pass;
} Converter;

/* Colour and depth are clamped and rounded as format_write_pixel() does, and indices lose their high bits. Where
 * nothing changes a value and the fields are of one kind, their bits go as they are. Colours are integers on both sides
 * or on neither. The two sides are either apart or the very same. `transfer` may be NULL. */
void convert_pixels(const Converter *converter, const PixelRows *to, const PixelRows *from, int width, int height,
                    const Transfer *transfer);

/* Along one axis, `to_length` destination pixels from `to_start` show `from_length` source pixels from `from_start`.
 * Either length may be negative, and neither is zero. */
typedef struct {
    double to_start, to_length;
    double from_start, from_length;
    int from_size; /* the source has pixels 0 to from_size - 1 */
} StretchAxis;

typedef struct {
    StretchAxis x, y;
    bool filters; /* bilinear, for colour; otherwise the nearest pixel */
} Stretch;

/* Converts into the pixels of `clip` whose centres are in the stretch and fall on the source. Both `to` and `from`
 * start at their pixel (0, 0), and they are apart. */
void stretch_pixels(const Converter *converter, const PixelRows *to, Rect clip, const PixelRows *from,
                    const Stretch *stretch);

/* The same rows, from pixel (x, y) on. */
static inline PixelRows rows_from(PixelRows rows, int x, int y)
{
    rows.first += y * rows.stride + (ptrdiff_t)x * rows.layout.pixel.bytes;
    return rows;
}

/* sRGB codes are taken as they are, like linear bytes. */
static inline PixelRows format_rows(Format format, void *first, ptrdiff_t stride)
{
    return (PixelRows){.layout.pixel = *format_info(format_linear(format)), .first = first, .stride = stride};
}

static inline PixelRows image_rows(const Image *image, int x, int y, int layer)
{
    return format_rows(image->format, image_pixel(image, x, y, layer), image->row_stride);
}

/* Of the first layer. */
static inline PixelRows sample_rows(const Image *image, int x, int y, int sample)
{
    return format_rows(image->format, image_sample(image, x, y, 0, sample), image->row_stride);
}
