/* The tessellator: from a patch's levels to points of its domain, and the primitives that join them. */
#pragma once

#include "core/stage.h"

enum {
    MAX_PATTERN_POINTS = (TS_MAX_TESSELLATION_LEVEL + 1) * (TS_MAX_TESSELLATION_LEVEL + 1),
    MAX_PATTERN_PRIMITIVES = 2 * TS_MAX_TESSELLATION_LEVEL * TS_MAX_TESSELLATION_LEVEL,
    PATTERN_PADDING = 8, /* its lists are read by whole vectors */
};

typedef struct {
    float outer[4], inner[2];
} Levels;

/* It starts as zero bytes. */
typedef struct {
    TessellationMode mode;
    Levels levels; /* clamped, and rounded if the spacing is equal */
    int point_count, corner_count;
    float coordinate[3][MAX_PATTERN_POINTS + PATTERN_PADDING];
    uint32_t corner[3 * MAX_PATTERN_PRIMITIVES + PATTERN_PADDING]; /* one, two or three points for each primitive */
} Pattern;

/* False if the levels discard the patch. It costs little if the pattern is the one that is needed already. */
bool tessellate(TessellationMode mode, Levels levels, Pattern *pattern);
