/* Where the footprints of a direct lookup lie. Private to this folder. */
#pragma once

#include "core/texture/passes.h"

typedef enum {
    SPREAD_ANYWHERE,
    SPREAD_IN_WINDOW,
    SPREAD_IN_COLUMNS, /* the window holds the second columns too, and all lanes weigh the second row alike */
    SPREAD_ON_TEXELS,  /* of a window: no lane weighs a second one */
    SPREAD_COUNT,
} Spread;

typedef struct {
    alignas(64) IntRow position[3];
    IntRow offset[2]; /* in the nearer slice, and the farther */
    Row weight[3];    /* for texels that are mixed in floats */
    VectorSet vectors[SPREAD_COUNT];
    const uint8_t *row[2];
    uintptr_t prefetch_distance;
} Places;

#define place_footprints KERNEL(place_footprints)

/* Sets all up to `vectors`. Returns the vectors that are in none of those sets, because they wrap. */
VectorSet place_footprints(const Sampler *sampler, const Lookup *lookup, int level, Places *places);
