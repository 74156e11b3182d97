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

/* Half a pixel beyond the corners' centres takes in every sample. */
static Entry depth_range(const TileDrawing *tile, const Primitive *primitive, int index)
{
    const float low = -0.5f, high = TS_TILE_SIZE - 0.5f;
    f32x8 x = (f32x8){low, high, low, high, low, high, low, high} + ((float)tile->buffers.x - primitive->x);
    f32x8 y = (f32x8){low, low, high, high, low, low, high, high} + ((float)tile->buffers.y - primitive->y);
    DepthPlane plane = depth_plane(primitive);
    i32x8 corners = depth_word(depth_at(&plane, x, y), tile->buffers.depth_is_float) ^ tile->pipeline->depth_flip;
    return (Entry){i32x8_least(corners), i32x8_greatest(corners), index};
}

static void sort_by_depth(const TileDrawing *tile, PrimitiveList list, int count, Entry *entries)
{
    /* An insertion sort is quick if it starts from the nearer end. */
    bool goes_away = tile->pipeline->has_tests && nearest_depth(tile, list[0]) < nearest_depth(tile, list[count - 1]);
    for (int n = 0; n < count; n++) {
        int index = goes_away ? n : count - 1 - n, place = n;
        Entry entry = tile->pipeline->has_tests ? depth_range(tile, list[index], index) : (Entry){n, n, index};
        for (; place > 0 && entries[place - 1].nearest > entry.nearest; place--)
            entries[place] = entries[place - 1];
        entries[place] = entry;
    }
}

/* Draws where `open` allows, and takes what the primitive covers out of `left`. */
static void draw_where_open(TileDrawing *tile, const Primitive *primitive, const TileMask *open, TileMask *left,
                            DrawCovered *draw)
{
    Coverage coverage;
    if (!cover(&tile->buffers, primitive, &coverage))
        return;
    if (tile->pipeline->kills) {
        draw(tile, primitive, &coverage);
        return;
    }
    split_coverage(&coverage, tile->buffers.samples);
    u32x8 any = u32x8_splat(0);
    for (int s = 0; s < tile->buffers.samples; s++) {
        FOR_EACH_VECTOR (y, TS_TILE_SIZE) {
            u32x8 rows = u32x8_load(&coverage.sample[s].row[y]) & u32x8_load(&open[s].row[y]);
            u32x8_store(&coverage.sample[s].row[y], rows);
            u32x8_store(&left[s].row[y], u32x8_load(&left[s].row[y]) & ~rows);
            any |= rows;
        }
    }
    if (u32x8_any(any))
        draw(tile, primitive, &coverage);
}

/* Returns whether any sample is left. */
static bool copy_masks(TileMask *to, const TileMask *from, int samples)
{
    u32x8 any = u32x8_splat(0);
    for (int s = 0; s < samples; s++) {
        FOR_EACH_VECTOR (y, TS_TILE_SIZE) {
            u32x8 rows = u32x8_load(&from[s].row[y]);
            u32x8_store(&to[s].row[y], rows);
            any |= rows;
        }
    }
    return u32x8_any(any);
}

int draw_in_occlusion_order(TileDrawing *tile, PrimitiveList list, int count, DrawCovered *draw)
{
    int run = 0;
    for (; run < min_int(count, MAX_RUN) && can_reorder(tile, list[run]); run++)
        prefetch_record(list + run);
    if (run < 2)
        return 0;
    Entry entries[MAX_RUN];
    sort_by_depth(tile, list, run, entries);

    TileMask open[TS_MAX_SAMPLES], left[TS_MAX_SAMPLES];
    for (int s = 0; s < tile->buffers.samples; s++)
        FOR_EACH_VECTOR (y, TS_TILE_SIZE)
            u32x8_store(&left[s].row[y], u32x8_splat(UINT32_MAX));
    int next = 0;
    while (next < run && entries[next].nearest <= tile->bound.farthest &&
           copy_masks(open, left, tile->buffers.samples)) {
        uint64_t layer = 0;
        for (int32_t reach = entries[next].nearest; next < run && entries[next].nearest <= reach; next++) {
            reach = max_int(reach, entries[next].farthest);
            layer |= (uint64_t)1 << entries[next].index;
        }
        FOR_EACH_BIT (index, layer)
            draw_where_open(tile, list[index], open, left, draw);
    }
    return run;
}
