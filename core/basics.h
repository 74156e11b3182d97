/* Small things that every module needs. */
#pragma once

#include <stdalign.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { CACHE_LINE = 64 };

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* Visits the number of each set bit, lowest first. */
#define FOR_EACH_BIT(bit, bits)                                                                                    \
    for (uint64_t bit##_left = (bits), bit = 0; bit##_left && (bit = (uint64_t)__builtin_ctzll(bit##_left), true); \
         bit##_left &= bit##_left - 1)

static inline int min_int(int a, int b)
{
    return a < b ? a : b;
}

static inline int max_int(int a, int b)
{
    return a > b ? a : b;
}

static inline int clamp_int(int value, int low, int high)
{
    return min_int(max_int(value, low), high);
}

/* NaN becomes `low`. */
static inline float clamp_float(float value, float low, float high)
{
    return value > low ? (value < high ? value : high) : low;
}

static inline size_t round_up(size_t value, size_t multiple)
{
    return (value + multiple - 1) / multiple * multiple;
}

/* The pixels with x0 <= x < x1 and y0 <= y < y1. Row 0 is at the bottom. */
typedef struct {
    int x0, y0, x1, y1;
} Rect;

static inline Rect rect_intersect(Rect a, Rect b)
{
    return (Rect){max_int(a.x0, b.x0), max_int(a.y0, b.y0), min_int(a.x1, b.x1), min_int(a.y1, b.y1)};
}

static inline bool rect_is_empty(Rect rect)
{
    return rect.x0 >= rect.x1 || rect.y0 >= rect.y1;
}

/* Bits 0, 1 and 2 say whether a value passes when it is less than, equal to or greater than another. */
typedef enum {
    COMPARE_NEVER,
    COMPARE_LESS,
    COMPARE_EQUAL,
    COMPARE_LESS_EQUAL,
    COMPARE_GREATER,
    COMPARE_NOT_EQUAL,
    COMPARE_GREATER_EQUAL,
    COMPARE_ALWAYS,
} Compare;
