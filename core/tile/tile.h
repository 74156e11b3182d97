/* A tile while it is drawn: its buffers, and the work that waits on them. For this folder's kernel files. */
#pragma once

#include "core/raster/depth.h"
#include "core/shade/shading.h"
#include "core/tile/storage.h"

enum {
    MAX_OWNERS = 4096,
    PREFETCH_AHEAD = 12, /* primitives of a list */
    /* The depth bound is found anew after this much drawing, in rough units of one small primitive. */
    STALE_LIMIT = 64,
};

/* The visibility buffer. Where a sample's owner is not 0, its colour is still to come from that primitive. */
typedef struct {
    int count;
    bool is_mixed;   /* the owners may have more than one pipeline */
    bool is_settled; /* nothing that follows in the list can hide the primitive in hand */
    Plane owner[TS_MAX_SAMPLES];
    const Primitive *primitive[MAX_OWNERS + 1]; /* by owner, in the order of drawing */
} Visibility;

/* No depth in the tile is farther than `farthest`, when XORed with the pipeline's depth_flip. */
typedef struct {
    int32_t farthest;
    int stale_work; /* done since it was found */
} DepthBound;

typedef struct {
    const Pipeline *pipeline; /* of the primitive in hand; NULL for a clear */
    Counts *counts;           /* NULL unless they are wanted */
    DepthBound bound;
    Storage storage;
    Visibility visibility;
    TileBuffers buffers;
    Shading shading;
} TileDrawing;

/* Part of a tile's list. It may be read PREFETCH_AHEAD entries past its end, where there are only addresses. */
typedef const Primitive *const *PrimitiveList;

typedef void DrawCovered(TileDrawing *tile, const Primitive *primitive, Coverage *coverage);

#define draw_tile KERNEL(draw_tile)
#define draw_specks KERNEL(draw_specks)
#define draw_stamps KERNEL(draw_stamps)
#define draw_in_occlusion_order KERNEL(draw_in_occlusion_order)
#define find_farthest KERNEL(find_farthest)
#define clear_covered KERNEL(clear_covered)

/* Loads, draws and stores the tile at that place in its images. */
void draw_tile(TileDrawing *tile, TileAddress address, PrimitiveList list, int count);

/* Each draws some primitives from the front of the list, and returns how many: none if they do not suit it. */
int draw_specks(TileDrawing *tile, PrimitiveList list, int count);
int draw_stamps(TileDrawing *tile, PrimitiveList list, int count);
int draw_in_occlusion_order(TileDrawing *tile, PrimitiveList list, int count, DrawCovered *draw);

void find_farthest(TileDrawing *tile);
void clear_covered(TileDrawing *tile, const Clear *clear, const Coverage *coverage);

SIMD_INLINE void prefetch_record(PrimitiveList list)
{
    uintptr_t record = (uintptr_t)list[PREFETCH_AHEAD];
    SIMD_UNROLL
    for (uintptr_t line = 0; line < 4; line++)
        __builtin_prefetch((const void *)(record + line * CACHE_LINE));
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
        find_farthest(tile);
}

SIMD_INLINE bool is_behind_everything(TileDrawing *tile, const Primitive *primitive)
{
    refresh_bound(tile);
    return nearest_depth(tile, primitive) > tile->bound.farthest;
}
