/* The nearest and the farthest depth in a tile. A primitive behind them is hidden, and needs no coverage. One in front
 * of them needs no comparisons, and if it covers the tile, no writes either: it becomes the tile's facet. */
#include "core/tile/tile.h"

/* What lies outside the target may be stale, which only makes the bounds looser. */
static DepthRange scan_depths(const TileBuffers *buffers, int32_t flip)
{
    i32x8 least = i32x8_splat(INT32_MAX), greatest = i32x8_splat(INT32_MIN);
    for (int s = 0; s < buffers->samples; s++) {
        const uint32_t *depths = buffers->depth[s].at;
        for (int i = 0; i < TILE_PIXELS; i += 2 * LANES) {
            i32x8 a = i32x8_load(&depths[i]), b = i32x8_load(&depths[i + LANES]);
            least = i32x8_min(least, i32x8_min(a, b));
            greatest = i32x8_max(greatest, i32x8_max(a, b));
        }
    }
    int32_t low = i32x8_least(least), high = i32x8_greatest(greatest);
    return flip ? (DepthRange){~high, ~low} : (DepthRange){low, high};
}

void find_bounds(TileDrawing *tile)
{
    int32_t flip = tile->pipeline->depth_flip;
    DepthRange range = tile->storage.depth_form == DEPTH_IN_PLANES
                           ? scan_depths(&tile->buffers, flip)
                           : facet_range(&tile->storage.facet, tile->buffers.depth_is_float, flip);
    tile->bound = (DepthBound){range.nearest, range.farthest, flip, 0};
}

void carry_bounds(TileDrawing *tile, const Pipeline *old)
{
    const Pipeline *next = tile->pipeline;
    DepthBound *bound = &tile->bound;
    /* The bounds may have been found while some of its late writes still waited. */
    if (old && old->tests_late && old->output.writes_depth)
        bound->nearest = INT32_MIN;
    if (!next->output.tests_depth)
        return;
    bool keeps_bounds = pipeline_takes(next, ROUTE_BOUNDS);
    if (!keeps_bounds || bound->flip != next->depth_flip)
        forget_bounds(bound);
    bound->flip = next->depth_flip;
    if (keeps_bounds && tile->storage.depth_form != DEPTH_IN_PLANES && bound->farthest == INT32_MAX)
        find_bounds(tile);
    if (!keeps_bounds || next->tests_late)
        expand_depth(&tile->storage, &tile->buffers);
}

static bool covers_tile(const Coverage *coverage)
{
    if (coverage->first_row > 0 || coverage->row_count < TS_TILE_SIZE)
        return false;
    u32x8 all = u32x8_splat(UINT32_MAX);
    for (int s = 0; s < coverage->samples; s++) {
        SIMD_UNROLL
        for (size_t y = 0; y < TS_TILE_SIZE; y += LANES)
            all &= u32x8_load(&coverage->sample[s].row[y]);
    }
    return !u32x8_any(~all);
}

/* Whether a depth that is no farther than this passes everywhere. */
SIMD_INLINE bool is_in_front(const TileDrawing *tile, int32_t farthest)
{
    return farthest < tile->bound.nearest + (tile->pipeline->output.depth_compare & COMPARE_EQUAL ? 1 : 0);
}

/* For a primitive that writes its depth, early and wherever it passes. True if that is done. */
static bool write_whole_tile(TileDrawing *tile, const Primitive *primitive)
{
    DepthBound *bound = &tile->bound;
    Facet facet = facet_of(&tile->buffers, primitive);
    DepthRange range = facet_range(&facet, tile->buffers.depth_is_float, bound->flip);
    if (!is_in_front(tile, range.farthest)) {
        bound->farthest = min_int(bound->farthest, range.farthest);
        return false;
    }
    *bound = (DepthBound){range.nearest, range.farthest, bound->flip, 0};
    tile->storage.facet = facet;
    tile->storage.depth_form = DEPTH_NEW_FACET;
    return true;
}

bool needs_depth_test(TileDrawing *tile, const Primitive *primitive, const Coverage *coverage)
{
    const Pipeline *pipeline = tile->pipeline;
    DepthBound *bound = &tile->bound;
    if (!pipeline->output.writes_depth) {
        f32x8 far_end = f32x8_splat(bound->flip ? primitive->z_low : primitive->z_high);
        if (is_in_front(tile, depth_word(far_end, tile->buffers.depth_is_float)[0] ^ bound->flip))
            return false;
    } else {
        bool may_win_all = pipeline->simple_depth && pipeline_takes(pipeline, ROUTE_BOUNDS);
        if (may_win_all && !(primitive->flags & PRIMITIVE_STAMP) && covers_tile(coverage) &&
            write_whole_tile(tile, primitive))
            return false;
        bound->nearest = min_int(bound->nearest, nearest_depth(tile, primitive));
    }
    bound->stale_work += primitive->flags & PRIMITIVE_STAMP ? 1 : LARGE_WORK;
    expand_depth(&tile->storage, &tile->buffers);
    return true;
}
