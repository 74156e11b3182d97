/* Runs of small opaque primitives. Coverage, stipple, a simple depth test and the marking of owners are one loop, with
 * nearly every question about state asked once for the run. This is what the loop and its twin for AVX-512 share. */
#pragma once

#include "core/tile/tile.h"

/* The second and third are for fixed-point depth. */
typedef enum { DEPTH_NONE, DEPTH_LESS, DEPTH_LESS_EQUAL, DEPTH_ANY } DepthKind;

#define draw_stamps_widely KERNEL(draw_stamps_widely)

/* Under Pipeline.is_wide. It also draws into multisampled tiles. */
int draw_stamps_widely(TileDrawing *tile, PrimitiveList list, int count, DepthKind kind);

/* The flags that the primitives of a run share. */
enum { RUN_FLAGS = PRIMITIVE_STAMP | PRIMITIVE_BARE | PRIMITIVE_SMOOTH };

typedef struct {
    PrimitiveList next, end;
    const Pipeline *pipeline;
    unsigned flags;
    int owners, drawn;

    /* The one in hand. Where it passes, `value` goes into `marks`: a colour, or an owner. */
    const Primitive *primitive;
    uint32_t value;
    Plane *marks;
} StampRun;

SIMD_INLINE StampRun begin_stamps(const TileDrawing *tile, PrimitiveList list, int count)
{
    return (StampRun){list, list + count, tile->pipeline, list[0]->flags, .owners = tile->visibility.count};
}

SIMD_INLINE bool is_hidden(const TileDrawing *tile, const Primitive *primitive, DepthKind kind)
{
    if (kind == DEPTH_ANY)
        return nearest_depth(tile, primitive) > tile->bound.farthest;
    return kind != DEPTH_NONE && depth_word(f32x8_splat(primitive->z_low), false)[0] > tile->bound.farthest;
}

/* Moves to the next that may be seen. False at the end of the run. */
SIMD_INLINE bool next_stamp(TileDrawing *tile, StampRun *run, DepthKind kind, int samples)
{
    const unsigned telling = RUN_FLAGS | (samples > 1 ? PRIMITIVE_PER_SAMPLE : 0);
    const Primitive *primitive;
    do {
        if (run->next == run->end || run->drawn == STALE_LIMIT)
            return false;
        primitive = *run->next;
        prefetch_record(run->next);
        if (primitive->style->pipeline != run->pipeline || (primitive->flags ^ run->flags) & telling)
            return false;
        run->next++;
    } while (is_hidden(tile, primitive, kind));

    run->primitive = primitive;
    run->value = 0;
    run->marks = tile->visibility.owner;
    if (samples == 1 && primitive->flags & PRIMITIVE_FLAT && run->owners == 0) {
        run->value = primitive->color;
        run->marks = tile->buffers.color[0][0];
    } else if (run->pipeline->shades) {
        tile->visibility.primitive[++run->owners] = primitive;
        run->value = (uint32_t)run->owners;
    }
    run->drawn++;
    prefetch_target_rows(&tile->buffers, 1);
    return true;
}

/* Returns how many of the list were taken. */
SIMD_INLINE int end_stamps(TileDrawing *tile, const StampRun *run, PrimitiveList list)
{
    tile->visibility.count = run->owners;
    tile->bound.stale_work += run->drawn;
    return (int)(run->next - list);
}
