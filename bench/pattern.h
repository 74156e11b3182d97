/* Reads a stipple pattern from a PBM or XBM file. Black is drawn. A smaller image is repeated to fill 32 by 32. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { PATTERN_SIZE = 32, MAX_PATTERN_FILE = 1 << 20 };

/* As glPolygonStipple() takes it: the bottom row first, and the leftmost pixel in the high bit. */
typedef struct {
    uint8_t row[PATTERN_SIZE][PATTERN_SIZE / 8];
} Pattern;

typedef struct {
    char text[200];
} PatternError;

/* On failure, these say why and leave the pattern alone. */
bool pattern_parse(const uint8_t *bytes, size_t size, Pattern *pattern, PatternError *error);
bool pattern_load(const char *path, Pattern *pattern, PatternError *error);

static inline bool pattern_is_set(const Pattern *pattern, int x, int y)
{
    return pattern->row[y][x / 8] >> (7 - x % 8) & 1;
}
