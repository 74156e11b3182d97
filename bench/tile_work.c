#include "bench/tile_work.h"

#include "core/raster/depth.h"
#include "core/shade/paint.h"

typedef struct {
    alignas(Primitive) char primitive[sizeof(Primitive)];
    Edge edge[3];
} Record;

/* The triangle holds the tile, but for three corners. */
static Primitive *make_triangle(Record *record, const Style *style)
{
    static const int corner[3][2] = {{-20, 2}, {44, -3}, {22, 54}};
    for (int i = 0; i < 3; i++) {
        const int *from = corner[i], *to = corner[(i + 1) % 3];
        record->edge[i] = (Edge){(from[1] - to[1]) * SUBPIXELS, (to[0] - from[0]) * SUBPIXELS, from[0] * SUBPIXELS,
                                 from[1] * SUBPIXELS};
    }
    Primitive *primitive = (Primitive *)record->primitive;
    *primitive = (Primitive){
        .x1 = TS_TILE_SIZE,
        .y1 = TS_TILE_SIZE,
        .flags = PRIMITIVE_FILLED | PRIMITIVE_FLAT | 3 << PRIMITIVE_EDGE_COUNT_SHIFT |
                 offsetof(Record, edge) << PRIMITIVE_SHAPE_SHIFT,
        .color = 0xA0336699,
        .z = 1000,
        .dzdx = 3,
        .dzdy = 5,
        .z_high = 2000,
        .style = style,
    };
    return primitive;
}

static int repeat(Tile *memory, TileWork work, const TileMask *stipple, int count)
{
    TileBuffers *tile = (TileBuffers *)memory; /* which is larger */
    static const OutputState blending = {
        .blended_buffers = 1,
        .blend[0].color = {BLEND_ADD, FACTOR_SOURCE_ALPHA, FACTOR_ONE_MINUS_SOURCE_ALPHA},
        .blend[0].alpha = {BLEND_ADD, FACTOR_SOURCE_ALPHA, FACTOR_ONE_MINUS_SOURCE_ALPHA},
        .color_mask = {15}};
    static const Pipeline nearer = {.output.depth_compare = COMPARE_LESS_EQUAL};
    Writer over;
    writer_init(&over, FORMAT_RGBA8, 0, &(FragmentStage){0}, &blending, false);
    Style style = {0};
    Record record;
    Coverage coverage = {0};
    const Primitive *triangle = make_triangle(&record, &style);
    Plane *color = &tile->color[0][0][0];
    tile->samples = 1;
    cover(tile, triangle, &coverage);
    int pixels = (int)count_covered(&coverage);
    paint_value(tile, &tile->depth[0], &coverage, 0, (uint32_t)triangle->z_high);
    style.stipple = stipple;
    cover(tile, triangle, &coverage);

    for (int i = 0; i < count; i++) {
        if (work == WORK_COVER)
            cover(tile, triangle, &coverage);
        else if (work == WORK_PAINT)
            paint_value(tile, color, &coverage, 0, triangle->color);
        else if (work == WORK_DEPTH)
            mark_nearest(tile, &nearer, triangle, &coverage, color, triangle->color);
        else
            paint_word(tile, color, 0, &coverage, 0, triangle->color, &over);
    }
    return pixels;
}

const TileWorkKernels KERNEL(tile_work_kernels) = {repeat};
