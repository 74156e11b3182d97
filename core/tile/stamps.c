/* Draws a run of stamps, a span at a time. */
#include "core/tile/stamps.h"

#include "simd/wide.h"

enum { VECTORS = SPAN_ROWS / LANES };

/* What the primitives of a run share. */
typedef struct {
    f32x8 columns[ROW_SPANS], tile_y;
    Range range;
    bool is_float;
} Run;

/* One of them, ready for its spans. */
typedef struct {
    f32x8 column[ROW_SPANS]; /* the terms of depth that do not depend on the row */
    f32x8 dzdy, low, high;
    f32x8 y; /* the tile's first row, from the anchor */
    u32x8 value;
    uint32_t *marks;
    const TileMask *stipple;
} Stamp;

/* SPAN_ROWS rows from `y`. It keeps which pixels of them are *not* covered: that way round, each select
 * takes the old value straight from memory. */
SIMD_INLINE void draw_rows(TileDrawing *tile, const Run *run, const Stamp *stamp, size_t y,
                           const u32x8 covered[VECTORS], DepthKind kind)
{
    uint32_t missed[SPAN_ROWS];
    float row_depth[SPAN_ROWS];
    size_t spans = 0;
    SIMD_UNROLL
    for (int i = 0; i < VECTORS; i++) {
        u32x8_store(&missed[i * LANES], ~covered[i]);
        if (kind != DEPTH_NONE)
            f32x8_store(&row_depth[i * LANES],
                        row_term(stamp->dzdy, f32x8_from_int(i32x8_lane_numbers() + (int)y + i * LANES) + stamp->y));
        spans |= (size_t)u8x32_nonzero_bits((u8x32)covered[i]) << 32 * i;
    }
    uint32_t *depths = &tile->buffers.depth[0].at[y * TS_TILE_SIZE], *marks = &stamp->marks[y * TS_TILE_SIZE];
    FOR_EACH_BIT (span, spans) {
        i32x8 keeps = span_signs(missed, span);
        u32x8 marked = u32x8_load(&marks[span * LANES]);
        if (kind == DEPTH_NONE) {
            u32x8_store(&marks[span * LANES], u32x8_select(keeps, marked, stamp->value));
            continue;
        }
        f32x8 depth = depth_from_terms(stamp->column[span % ROW_SPANS], f32x8_splat(row_depth[span / ROW_SPANS]),
                                       stamp->low, stamp->high);
        i32x8 z = depth_word(depth, kind == DEPTH_ANY && run->is_float);
        i32x8 old = i32x8_load(&depths[span * LANES]), nearer;
        if (kind == DEPTH_ANY) {
            keeps |= ~passes(run->range, z, old);
            nearer = i32x8_select(keeps, old, z);
        } else {
            z |= keeps >> 31; /* farther than any depth */
            nearer = (i32x8)u32x8_min((u32x8)z, (u32x8)old);
            keeps = i32x8_equal(nearer, old);
        }
        i32x8_store(&depths[span * LANES], nearer);
        u32x8_store(&marks[span * LANES], kind == DEPTH_LESS_EQUAL
                                              ? u32x8_select(i32x8_equal(nearer, z), stamp->value, marked)
                                              : u32x8_select(keeps, marked, stamp->value));
    }
}

/* Sixteen rows hold most stamps, so the only branch that is hard to predict is the end of the spans. */
SIMD_INLINE void draw_stamp(TileDrawing *tile, const Run *run, const Primitive *primitive, Stamp *stamp, DepthKind kind)
{
    DepthPlane plane = depth_plane(primitive);
    SIMD_UNROLL
    for (size_t i = 0; i < ROW_SPANS; i++)
        stamp->column[i] = column_term(plane.z, plane.dzdx, run->columns[i] - f32x8_splat(primitive->x));
    stamp->dzdy = plane.dzdy;
    stamp->low = plane.low;
    stamp->high = plane.high;
    stamp->y = run->tile_y - primitive->y;
    int shift = primitive->x0 - tile->buffers.x;
    ptrdiff_t bottom = primitive->y0 - tile->buffers.y, top = min_int(primitive->y1 - tile->buffers.y, TS_TILE_SIZE),
              y = bottom < 0 ? 0 : bottom;
    const uint32_t *shape = primitive_shape(primitive);
    do {
        u32x8 rows[VECTORS];
        SIMD_UNROLL
        for (int i = 0; i < VECTORS; i++) {
            u32x8 is_below_top = (u32x8)i32x8_less(i32x8_lane_numbers() + i * LANES, i32x8_splat((int)(top - y)));
            u32x8 covered = u32x8_load(shape + (y - bottom) + i * LANES) & is_below_top;
            covered = covered << max_int(shift, 0) >> max_int(-shift, 0);
            rows[i] = stamp->stipple ? covered & u32x8_load(stamp->stipple->row + y + i * LANES) : covered;
        }
        draw_rows(tile, run, stamp, (size_t)y, rows, kind);
    } while ((y += SPAN_ROWS) < top);
}

SIMD_INLINE int draw_run(TileDrawing *tile, PrimitiveList list, int count, DepthKind kind)
{
    const float x = (float)tile->buffers.x;
    const Run shared = {{span_x(0) + x, span_x(1) + x, span_x(2) + x, span_x(3) + x},
                        f32x8_splat((float)tile->buffers.y),
                        passing_range(tile->pipeline->output.depth_compare),
                        tile->buffers.depth_is_float};
    StampRun run = begin_stamps(tile, list, count);
    while (next_stamp(tile, &run, kind, 1)) {
        Stamp stamp;
        stamp.value = u32x8_splat(run.value);
        stamp.marks = run.marks->at;
        stamp.stipple = primitive_stipple(run.primitive);
        draw_stamp(tile, &shared, run.primitive, &stamp, kind);
    }
    return end_stamps(tile, &run, list);
}

static DepthKind depth_kind(const Pipeline *pipeline, bool is_float)
{
    if (!pipeline->has_tests)
        return DEPTH_NONE;
    if (is_float || pipeline->depth_flip)
        return DEPTH_ANY;
    return pipeline->output.depth_compare == COMPARE_LESS ? DEPTH_LESS : DEPTH_LESS_EQUAL;
}

int draw_stamps(TileDrawing *tile, PrimitiveList list, int count)
{
    DepthKind kind = depth_kind(tile->pipeline, tile->buffers.depth_is_float);
    if (kind != DEPTH_NONE)
        refresh_bound(tile);
#ifdef SIMD_WIDE
    if (tile->pipeline->is_wide)
        return draw_stamps_widely(tile, list, count, kind);
#endif
    if (tile->buffers.samples > 1)
        return 0;
    return kind == DEPTH_NONE   ? draw_run(tile, list, count, DEPTH_NONE)
           : kind == DEPTH_ANY  ? draw_run(tile, list, count, DEPTH_ANY)
           : kind == DEPTH_LESS ? draw_run(tile, list, count, DEPTH_LESS)
                                : draw_run(tile, list, count, DEPTH_LESS_EQUAL);
}
