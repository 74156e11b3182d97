/* The converter's insides: how a conversion will be done, and the kernels that do it. Any thread may run a plan. */
#pragma once

#include "core/convert/convert.h"
#include "core/image/codec.h"

/* Rows are converted in pieces of this many pixels, which stay in the first cache. */
enum { PIECE_PIXELS = 256 };

typedef struct {
    alignas(32) uint32_t channel[4][PIECE_PIXELS];
} PieceValues;

typedef struct ConvertPlan ConvertPlan;
typedef void ConvertRow(const ConvertPlan *plan, uint8_t *to, const uint8_t *from, int count);

struct ConvertPlan {
    ConvertRow *convert_row;
    PixelLayout to, from;
    Transfer transfer;
    Codec decoder, encoder;
    unsigned channels;                   /* those that are decoded */
    bool moves_bits;                     /* every field goes as it is, so both codecs take it for an integer */
    uint32_t kept_bits[MAX_PIXEL_WORDS]; /* of the destination */
    ptrdiff_t to_ahead, from_ahead;      /* from a pixel to one that is worth prefetching */
    bool only_copies;

    /* Where whole bytes only move: how many pixels fit in 16 bytes, the byte that each of theirs takes (128 for
     * none), and what is then set. */
    int pixels_in_16_bytes;
    uint8_t byte_order[16], byte_fill[16];
};

typedef struct {
    ConvertRow *convert_row; /* the general route: decode, transfer, encode */
    ConvertRow *shuffle_row;
} ConvertKernels;

DECLARE_KERNEL_TABLE(ConvertKernels, convert_kernels)

/* In our floating-point mode. A plan that `filters` always has values to decode. */
ConvertPlan convert_plan(const Converter *converter, const PixelLayout *to, const PixelLayout *from,
                         const Transfer *transfer, bool filters);

/* The source pixels on each side of a position, and the weight of the second. */
typedef struct {
    int before, after;
    float weight;
} Neighbors;

/* Some destination columns of a stretch, and the source columns that they show. */
typedef struct {
    alignas(32) float weight[PIECE_PIXELS];
    int before[PIECE_PIXELS];
    int to_after; /* 1, or 0 if the source has one column */
    int count;
    const Neighbors *rows; /* the source rows of each destination row */
    int row_count;
    uint8_t *to;
    ptrdiff_t to_stride;
    const PixelRows *from;
} Strip;

typedef void StretchStrip(const ConvertPlan *plan, const Strip *strip);

typedef struct {
    StretchStrip *nearest;
    StretchStrip *filter_values;
    StretchStrip *filter_bytes; /* of pixels of four linear bytes, in at least two columns */
} StretchKernels;

DECLARE_KERNEL_TABLE(StretchKernels, stretch_kernels)

/* A conversion, cut into bands of rows. It holds no pointer to its caller's stack, so a pass can keep a copy. */
typedef struct Bands Bands;
struct Bands {
    void (*convert)(const Bands *bands, int first_row, int end_row);
    ConvertPlan plan;
    PixelRows to, from;
    int width, height;
    int rows; /* in a band */

    /* Of a stretch, where `to` starts at the window's pixel (x, y). */
    StretchStrip *stretch_strip;
    Stretch stretch;
    int x, y;
};

/* Converts every band, in our floating-point mode: as a pass, or on several threads if that pays. It sets `rows`. */
void convert_bands(const Converter *converter, Bands *bands);
