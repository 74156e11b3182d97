/* The renderer's innermost kernels, set up to run alone on one tile. */
#pragma once

#include "core/tile/job.h"

typedef enum { WORK_COVER, WORK_PAINT, WORK_DEPTH, WORK_BLEND, WORK_COUNT } TileWork;

typedef struct {
    /* Does the work `count` times, for a triangle whose three edges cut the tile. The stipple may be NULL.
     * Returns the pixels that the triangle covers there, before stipple. */
    int (*repeat)(Tile *tile, TileWork work, const TileMask *stipple, int count);
} TileWorkKernels;

DECLARE_KERNEL_TABLE(TileWorkKernels, tile_work_kernels)
