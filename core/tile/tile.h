/* A tile while it is drawn: its buffers, and the work that waits on them. For this folder's kernel files. */
#pragma once

#include "core/raster/depth.h"
#include "core/shade/shading.h"
#include "core/tile/storage.h"

enum {
    MAX_OWNERS = 4096,
    MAX_LAYERS = 256,
    PREFETCH_AHEAD = 12, /* primitives of a list */
    /* The depth bounds are found anew after this much drawing, in rough units of one small primitive. */
    STALE_LIMIT = 64,
    LARGE_WORK = 8,
};

/* A primitive that has passed its tests, and waits to be blended over the owners. */
typedef struct {
    const Primitive *primitive;
    int last_owner; /* any that came later hides it */
    Coverage coverage;
} Layer;

/* The visibility buffer. Where a sample's owner is not 0, its colour is still to come from that primitive. */
typedef struct {
    int count;
    int layer_count; /* 0 unless there are owners */
    bool is_mixed;   /* the owners may have more than one pipeline */
    bool is_settled; /* nothing that follows in the list can hide the primitive in hand */
    Plane owner[TS_MAX_SAMPLES];
    const Primitive *primitive[MAX_OWNERS + 1]; /* by owner, in the order of drawing */
} Visibility;

/* No depth in the tile lies outside these, when XORed with `flip`: the last pipeline's depth_flip. */
typedef struct {
    int32_t nearest, farthest, flip;
    int stale_work; /* done since they were found */
} DepthBound;

typedef struct {
    const Pipeline *pipeline; /* of the primitive in hand; NULL for a clear */
    Counts *counts;           /* NULL unless they are wanted */
    DepthBound bound;
    const Primitive *const *next_opaque; /* in the list, or its end; stale once it has been passed */
    Storage storage;
    Visibility visibility;
    TileBuffers buffers;
    Shading shading;
    Layer layer[MAX_LAYERS]; /* in the order of drawing */
} TileDrawing;

/* Part of a tile's list. It may be read PREFETCH_AHEAD entries past its end, where there are only addresses. */
typedef const Primitive *const *PrimitiveList;

typedef void DrawCovered(TileDrawing *tile, const Primitive *primitive, Coverage *coverage);

#define draw_tile KERNEL(draw_tile)
#define draw_specks KERNEL(draw_specks)
#define draw_stamps KERNEL(draw_stamps)
#define draw_in_occlusion_order KERNEL(draw_in_occlusion_order)
#define find_bounds KERNEL(find_bounds)
#define carry_bounds KERNEL(carry_bounds)
#define needs_depth_test KERNEL(needs_depth_test)
#define clear_covered KERNEL(clear_covered)

/* Loads, draws and stores the tile at that place in its images. */
void draw_tile(TileDrawing *tile, TileAddress address, PrimitiveList list, int count);

/* Each draws some primitives from the front of the list, and returns how many: none if they do not suit it. */
int draw_specks(TileDrawing *tile, PrimitiveList list, int count);
int draw_stamps(TileDrawing *tile, PrimitiveList list, int count);
int draw_in_occlusion_order(TileDrawing *tile, PrimitiveList list, int count, DrawCovered *draw);

void find_bounds(TileDrawing *tile);
/* Call it when the pipeline has changed, and its buffers are loaded. `old` is NULL at the start, and after a clear. */
void carry_bounds(TileDrawing *tile, const Pipeline *old);
/* False if all that is covered passes, and is written as the pipeline asks. If true, the caller must run the test. */
bool needs_depth_test(TileDrawing *tile, const Primitive *primitive, const Coverage *coverage);

void clear_covered(TileDrawing *tile, const Clear *clear, const Coverage *coverage);

/* A record further on is taken to be as long as the one in hand. */
SIMD_INLINE void prefetch_record(PrimitiveList list)
{
    enum { USUAL_SHAPE = 48, LONGEST = 6 * CACHE_LINE };
    const uintptr_t record = (uintptr_t)list[PREFETCH_AHEAD], shape = list[0]->flags >> PRIMITIVE_SHAPE_SHIFT;
    __builtin_prefetch((const void *)record);
    __builtin_prefetch((const void *)(record + shape));
    __builtin_prefetch((const void *)(record + shape + USUAL_SHAPE - 1));
    for (uintptr_t at = CACHE_LINE; at < shape && at < LONGEST; at += CACHE_LINE)
        __builtin_prefetch((const void *)(record + at));
}

/* The nearer end of a primitive's depth range, comparable with DepthBound.farthest. */
SIMD_INLINE int32_t nearest_depth(const TileDrawing *tile, const Primitive *primitive)
{
    int32_t flip = tile->pipeline->depth_flip;
    return depth_word(f32x8_splat(flip ? primitive->z_high : primitive->z_low), tile->buffers.depth_is_float)[0] ^ flip;
}

SIMD_INLINE void refresh_bound(TileDrawing *tile)
{
    if (tile->bound.stale_work >= STALE_LIMIT && pipeline_takes(tile->pipeline, ROUTE_BOUNDS))
        find_bounds(tile);
}

SIMD_INLINE bool is_behind_everything(TileDrawing *tile, const Primitive *primitive)
{
    refresh_bound(tile);
    return nearest_depth(tile, primitive) > tile->bound.farthest;
}

/* The early tests, of a pipeline that has some. False if nothing is left. */
SIMD_INLINE bool pass_tests(TileDrawing *tile, const Primitive *primitive, Coverage *coverage)
{
    const OutputState *output = &tile->pipeline->output;
    bool tests_depth = output->tests_depth && needs_depth_test(tile, primitive, coverage);
    return (!tests_depth && !output->tests_stencil && !output->passed_samples) ||
           test_coverage(&tile->buffers, tile->pipeline, primitive, coverage, tests_depth);
}

/* For when depth is written with no regard for the bounds. */
SIMD_INLINE void open_depth(TileDrawing *tile)
{
    expand_depth(&tile->storage, &tile->buffers);
    tile->bound.nearest = INT32_MIN;
}

static inline void forget_bounds(DepthBound *bound)
{
    bound->nearest = INT32_MIN;
    bound->farthest = INT32_MAX;
}
