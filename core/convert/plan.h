/* The converter's insides: how a conversion will be done, and the kernels that do it. Any thread may run a plan. */
#pragma once

#include "core/convert/convert.h"

/* The general route takes this many pixels at a time. */
enum { SPAN = 128 };

typedef struct ConvertPlan ConvertPlan;
typedef void ConvertRow(const ConvertPlan *plan, uint8_t *to, const uint8_t *from, int count);

struct ConvertPlan {
    ConvertRow *convert_row;
    PixelLayout to, from;
    const Transfer *transfer; /* never NULL */
    /* Where whole bytes only move: for four pixels, the byte that each takes (128 for none), and what is then set. */
    uint8_t byte_order[16], byte_fill[16];
};

/* A span's pixels, each between four source pixels: left and right in the row below, then in the row above. */
typedef struct {
    uint8_t tap[4][SPAN * MAX_PIXEL_BYTES];
    float right_weight[SPAN];
    float above_weight;
} FilterTaps;

typedef struct {
    ConvertRow *convert_row; /* the general route */
    ConvertRow *shuffle_row;
    void (*filter_span)(const ConvertPlan *plan, uint8_t *to, const FilterTaps *taps, int count);
} ConvertKernels;

DECLARE_KERNEL_TABLE(ConvertKernels, convert_kernels)

ConvertPlan convert_plan(const Converter *converter, const PixelLayout *to, const PixelLayout *from,
                         const Transfer *transfer);

/* Calls `job` for bands that make up `height` rows of `to`, in our floating-point mode, and on several threads if
 * that pays. */
void convert_in_bands(const Converter *converter, const PixelRows *to, int width, int height,
                      void (*job)(const void *user, int first_row, int end_row), const void *user);
