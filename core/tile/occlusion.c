/* Hidden surfaces removed with masks alone. In a run of large opaque primitives, each pixel ends as the nearest one
 * leaves it, or with no depth test the last one. So the run is drawn from the front, each primitive only where nothing
 * that is wholly in front of it has been, and it ends as soon as the tile is full.
 *
 * Primitives whose depth ranges overlap form a layer, and meet in the depth buffer in their own order, as usual.
 *
 * Primitives that an alpha test or a discard cuts holes in close nothing. They are still drawn from the front, so that
 * the depth test drops what they hide before it is shaded. */
#include "core/tile/tile.h"

enum { MAX_RUN = 64 };

typedef struct {
    int32_t nearest, farthest;
    int index;
} Entry;

static bool can_reorder(const TileDrawing *tile, const Primitive *primitive)
{
    unsigned telling =
        PRIMITIVE_SPECKS | PRIMITIVE_FILLED | PRIMITIVE_SMOOTH | (tile->pipeline->kills ? 0 : PRIMITIVE_STAMP);
    return primitive->style->pipeline == tile->pipeline && (primitive->flags & telling) == PRIMITIVE_FILLED;
}

static Entry depth_range(const TileDrawing *tile, const Primitive *primitive, int index)
{
    Facet facet = facet_of(&tile->buffers, primitive);
    DepthRange range = facet_range(&facet, tile->buffers.depth_is_float, tile->pipeline->depth_flip);
    return (Entry){range.nearest, range.farthest, index};
}

/* Each finds its place by counting those before it, which takes no branch that a CPU could mispredict. */
static void sort_by_depth(const TileDrawing *tile, PrimitiveList list, int count, Entry *entries)
{
    Entry unsorted[MAX_RUN];
    int32_t nearest[MAX_RUN + LANES], places[MAX_RUN];
    for (int i = 0; i < count; i++) {
        unsorted[i] = depth_range(tile, list[i], i);
        nearest[i] = unsorted[i].nearest;
    }
    i32x8_store(&nearest[count], i32x8_splat(0));
    FOR_EACH_VECTOR (first, count) {
        i32x8 own = i32x8_load(&nearest[first]), index = i32x8_lane_numbers() + first, place = i32x8_splat(0);
        for (int i = 0; i < count; i++) /* of two as near, the earlier comes first */
            place -= i32x8_less(i32x8_splat(nearest[i]), own - i32x8_less(i32x8_splat(i), index));
        i32x8_store(&places[first], place);
    }
    for (int i = 0; i < count; i++)
        entries[places[i]] = unsorted[i];
}

/* The samples that nothing in front has covered. */
typedef struct {
    u32x8 rows[TS_MAX_SAMPLES][TS_TILE_SIZE / LANES];
} OpenMask;

SIMD_INLINE void open_all(OpenMask *open, int samples)
{
    for (int s = 0; s < samples; s++) {
        SIMD_UNROLL
        for (size_t i = 0; i < TS_TILE_SIZE / LANES; i++)
            open->rows[s][i] = u32x8_splat(UINT32_MAX);
    }
}

SIMD_INLINE bool any_open(const OpenMask *open, int samples)
{
    u32x8 any = u32x8_splat(0);
    for (int s = 0; s < samples; s++)
        any |= (open->rows[s][0] | open->rows[s][1]) | (open->rows[s][2] | open->rows[s][3]);
    return u32x8_any(any);
}

/* Draws where `open` allows, and takes what the primitive covers out of `left`. The two may be one. */
SIMD_INLINE void draw_where_open(TileDrawing *tile, const Primitive *primitive, const OpenMask *open, OpenMask *left,
                                 int samples, DrawCovered *draw)
{
    Coverage coverage;
    if (!cover(&tile->buffers, primitive, &coverage))
        return;
    if (tile->pipeline->kills) {
        draw(tile, primitive, &coverage);
        return;
    }
    if (samples > 1)
        split_coverage(&coverage, samples);
    u32x8 any = u32x8_splat(0);
    for (int s = 0; s < samples; s++) {
        SIMD_UNROLL
        for (size_t i = 0; i < TS_TILE_SIZE / LANES; i++) {
            u32x8 rows = u32x8_load(&coverage.sample[s].row[i * LANES]) & open->rows[s][i];
            u32x8_store(&coverage.sample[s].row[i * LANES], rows);
            left->rows[s][i] &= ~rows;
            any |= rows;
        }
    }
    if (u32x8_any(any))
        draw(tile, primitive, &coverage);
}

SIMD_INLINE void draw_last_first(TileDrawing *tile, PrimitiveList list, int count, int samples, DrawCovered *draw)
{
    OpenMask open;
    open_all(&open, samples);
    for (int i = count - 1; i >= 0 && any_open(&open, samples); i--)
        draw_where_open(tile, list[i], &open, &open, samples, draw);
}

SIMD_INLINE void draw_by_layers(TileDrawing *tile, PrimitiveList list, int count, int samples, DrawCovered *draw)
{
    Entry entries[MAX_RUN];
    sort_by_depth(tile, list, count, entries);
    OpenMask open, left;
    open_all(&left, samples);
    const bool ends_list = tile->visibility.is_settled;
    int next = 0;
    while (next < count && entries[next].nearest <= tile->bound.farthest && any_open(&left, samples)) {
        memcpy(open.rows, left.rows, (size_t)samples * sizeof left.rows[0]);
        uint64_t layer = 0;
        for (int32_t reach = entries[next].nearest; next < count && entries[next].nearest <= reach; next++) {
            reach = max_int(reach, entries[next].farthest);
            layer |= (uint64_t)1 << entries[next].index;
        }
        tile->visibility.is_settled = ends_list && !(layer & (layer - 1));
        FOR_EACH_BIT (index, layer)
            draw_where_open(tile, list[index], &open, &left, samples, draw);
    }
}

SIMD_INLINE void draw_from_front(TileDrawing *tile, PrimitiveList list, int count, int samples, DrawCovered *draw)
{
    if (tile->pipeline->has_tests)
        draw_by_layers(tile, list, count, samples, draw);
    else
        draw_last_first(tile, list, count, samples, draw);
}

int draw_in_occlusion_order(TileDrawing *tile, PrimitiveList list, int count, DrawCovered *draw)
{
    int run = 0;
    for (; run < min_int(count, MAX_RUN) && can_reorder(tile, list[run]); run++)
        prefetch_record(list + run);
    if (run < 2)
        return 0;
    tile->visibility.is_settled = run == count;
    if (tile->buffers.samples > 1)
        draw_from_front(tile, list, run, TS_MAX_SAMPLES, draw);
    else
        draw_from_front(tile, list, run, 1, draw);
    tile->visibility.is_settled = false;
    return run;
}
