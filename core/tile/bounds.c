/* The farthest depth in a tile. A primitive that lies behind it is hidden, and needs no coverage. */
#include "core/tile/tile.h"

/* What lies outside the target may be stale, which only makes the bound looser. */
void find_farthest(TileDrawing *tile)
{
    i32x8 flip = i32x8_splat(tile->pipeline->depth_flip);
    i32x8 farthest[2] = {i32x8_splat(INT32_MIN), i32x8_splat(INT32_MIN)};
    for (int s = 0; s < tile->buffers.samples; s++) {
        const uint32_t *depths = tile->buffers.depth[s].at;
        for (int i = 0; i < TILE_PIXELS; i += 2 * LANES) {
            farthest[0] = i32x8_max(farthest[0], i32x8_load(&depths[i]) ^ flip);
            farthest[1] = i32x8_max(farthest[1], i32x8_load(&depths[i + LANES]) ^ flip);
        }
    }
    tile->bound = (DepthBound){i32x8_greatest(i32x8_max(farthest[0], farthest[1])), 0};
}
