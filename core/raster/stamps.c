/* The fast path for runs of small opaque primitives. Coverage, stipple, a simple depth test and the marking of owners
 * are one loop, with nearly every question about state asked once for the run. It does just what cover() and
 * draw_covered() do. */
#include "core/raster/depth.h"

enum { VECTORS = SPAN_ROWS / LANES };

/* The second and third are for fixed-point depth. */
typedef enum { DEPTH_NONE, DEPTH_LESS, DEPTH_LESS_EQUAL, DEPTH_ANY } DepthKind;

/* What the primitives of a run share. */
typedef struct {
    f32x8 columns[ROW_SPANS], tile_y;
    i32x8 ties, flip;
    Counts *counts;
    bool is_float;
} Run;

/* What one of them brings to its spans. */
typedef struct {
    f32x8 column[ROW_SPANS]; /* the terms of depth that do not depend on the row */
    f32x8 dzdy, low, high;
    f32x8 y; /* the tile's first row, from the anchor */
    u32x8 value;
    uint32_t *marks;
    const TileMask *stipple;
} Brush;

/* SPAN_ROWS rows from `y`. It keeps which pixels of them are *not* covered: that way round, each select
 * takes the old value straight from memory. */
SIMD_INLINE void draw_rows(Tile *tile, const Run *run, const Brush *brush, size_t y, const u32x8 covered[VECTORS],
                           DepthKind kind)
{
    uint32_t missed[SPAN_ROWS];
    float row_depth[SPAN_ROWS];
    size_t spans = 0;
    SIMD_UNROLL
    for (int i = 0; i < VECTORS; i++) {
        u32x8_store(&missed[i * LANES], ~covered[i]);
        if (kind != DEPTH_NONE)
            f32x8_store(&row_depth[i * LANES],
                        brush->dzdy * (f32x8_from_int(i32x8_lane_numbers() + (int)y + i * LANES) + brush->y));
        spans |= (size_t)u8x32_nonzero_bits((u8x32)covered[i]) << 32 * i;
    }
    uint32_t *depths = &tile->depth[0].at[y * TS_TILE_SIZE], *marks = &brush->marks[y * TS_TILE_SIZE];
    FOR_EACH_BIT (span, spans) {
        i32x8 keeps = span_signs(missed, span);
        u32x8 marked = u32x8_load(&marks[span * LANES]);
        if (kind == DEPTH_NONE) {
            u32x8_store(&marks[span * LANES], u32x8_select(keeps, marked, brush->value));
            continue;
        }
        f32x8 depth = brush->column[span % ROW_SPANS] + f32x8_splat(row_depth[span / ROW_SPANS]);
        i32x8 z = depth_word(f32x8_clamp(depth, brush->low, brush->high), kind == DEPTH_ANY && run->is_float);
        i32x8 old = i32x8_load(&depths[span * LANES]), nearer;
        if (kind == DEPTH_ANY) {
            keeps |= ~((z - old + run->ties) ^ run->flip);
            nearer = i32x8_select(keeps, old, z);
        } else {
            z |= keeps >> 31; /* farther than any depth */
            nearer = (i32x8)u32x8_min((u32x8)z, (u32x8)old);
            keeps = i32x8_equal(nearer, old);
        }
        i32x8_store(&depths[span * LANES], nearer);
        u32x8_store(&marks[span * LANES], kind == DEPTH_LESS_EQUAL
                                              ? u32x8_select(i32x8_equal(nearer, z), brush->value, marked)
                                              : u32x8_select(keeps, marked, brush->value));
    }
}

/* Sixteen rows hold most stamps, so the only branch that is hard to predict is the end of the spans. */
SIMD_INLINE void draw_stamp(Tile *tile, const Run *run, const Primitive *primitive, Brush *brush, DepthKind kind)
{
    DepthPlane plane = depth_plane(primitive);
    SIMD_UNROLL
    for (size_t i = 0; i < ROW_SPANS; i++)
        brush->column[i] = plane.z + plane.dzdx * (run->columns[i] - f32x8_splat(primitive->x));
    brush->dzdy = plane.dzdy;
    brush->low = plane.low;
    brush->high = plane.high;
    brush->y = run->tile_y - primitive->y;
    int shift = primitive->x0 - tile->x;
    ptrdiff_t bottom = primitive->y0 - tile->y, top = min_int(primitive->y1 - tile->y, TS_TILE_SIZE),
              y = bottom < 0 ? 0 : bottom;
    const uint32_t *stamp = primitive_shape(primitive);
    do {
        u32x8 rows[VECTORS];
        SIMD_UNROLL
        for (int i = 0; i < VECTORS; i++) {
            u32x8 is_below_top = (u32x8)i32x8_less(i32x8_lane_numbers() + i * LANES, i32x8_splat((int)(top - y)));
            u32x8 covered = u32x8_load(stamp + (y - bottom) + i * LANES) & is_below_top;
            covered = covered << max_int(shift, 0) >> max_int(-shift, 0);
            rows[i] = brush->stipple ? covered & u32x8_load(brush->stipple->row + y + i * LANES) : covered;
            if (run->counts) {
                run->counts->of[COUNT_COVERED] += count_rows(covered);
                run->counts->of[COUNT_STIPPLED_OUT] += count_rows(covered & ~rows[i]);
                run->counts->of[COUNT_PAINTED] += brush->marks == tile->owner.at ? 0 : count_rows(rows[i]);
            }
        }
        draw_rows(tile, run, brush, (size_t)y, rows, kind);
    } while ((y += SPAN_ROWS) < top);
}

/* `flat` has the flags that let a primitive's colour be painted at once. */
SIMD_INLINE int draw_run(Tile *tile, const Primitive *const *list, int count, unsigned flat, DepthKind kind,
                         Counts *counts)
{
    const Pipeline *pipeline = tile->pipeline;

    const unsigned telling = PRIMITIVE_STAMP | PRIMITIVE_BARE | PRIMITIVE_SMOOTH, wanted = list[0]->flags & telling;
    int32_t flip = pipeline->depth_flip, ties = depth_ties(pipeline);
    const float x = (float)tile->x;
    Run run = {{span_x(0) + x, span_x(1) + x, span_x(2) + x, span_x(3) + x},
               f32x8_splat((float)tile->y),
               i32x8_splat(ties),
               i32x8_splat(flip),
               counts,
               tile->depth_is_float};
    int owners = tile->owner_count, drawn = 0, done = 0;
    for (; done < count && drawn < STALE_LIMIT; done++) {
        const Primitive *primitive = list[done];
        prefetch_record(list + done);
        if (primitive->style->pipeline != pipeline || (primitive->flags & telling) != wanted)
            break;
        if (kind == DEPTH_ANY
                ? nearest_depth(tile, primitive) > tile->farthest
                : kind != DEPTH_NONE && depth_word(f32x8_splat(primitive->z_low), false)[0] > tile->farthest)
            continue;
        Brush brush;
        brush.value = u32x8_splat(0);
        brush.marks = tile->owner.at;
        brush.stipple = primitive_stipple(primitive);
        if (primitive->flags & flat && owners == 0) {
            brush.value = u32x8_splat(primitive->color);
            brush.marks = tile->color[0][0][0].at;
        } else if (pipeline->shades) {
            tile->owners[++owners] = primitive;
            brush.value = u32x8_splat((uint32_t)owners);
        }
        warm_rows(tile, 1);
        draw_stamp(tile, &run, primitive, &brush, kind);
        drawn++;
    }
    tile->owner_count = owners;
    tile->stale_work += drawn;
    if (counts)
        counts->of[COUNT_VISITS_SKIPPED] += (uint64_t)(done - drawn);
    return done;
}

int draw_stamps(Tile *tile, const Primitive *const *list, int count)
{
    const Pipeline *pipeline = tile->pipeline;
    if (!pipeline->occludes || tile->samples > 1 || list[0]->flags & PRIMITIVE_SMOOTH)
        return 0;
    if (tile->owner_count > 0 && (tile->owner_count > MAX_OWNERS - STALE_LIMIT || list[0]->flags & PRIMITIVE_BARE))
        shade_owned(tile);
    if (tile->quads.count > 0 && pipeline->paint)
        shade_quads(tile);
    unsigned flat = pipeline->paint ? PRIMITIVE_FLAT : 0;
    if (pipeline->has_tests && tile->stale_work >= STALE_LIMIT)
        find_farthest(tile);
    if (tile->counts)
        return draw_run(tile, list, count, flat, pipeline->has_tests ? DEPTH_ANY : DEPTH_NONE, tile->counts);
    if (!pipeline->has_tests)
        return draw_run(tile, list, count, flat, DEPTH_NONE, NULL);
    if (tile->depth_is_float || pipeline->depth_flip)
        return draw_run(tile, list, count, flat, DEPTH_ANY, NULL);
    if (pipeline->output.depth_compare == COMPARE_LESS)
        return draw_run(tile, list, count, flat, DEPTH_LESS, NULL);
    return draw_run(tile, list, count, flat, DEPTH_LESS_EQUAL, NULL);
}
