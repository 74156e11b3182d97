/* Which pixels of a tile a primitive covers, as a word for each row. */
#include "core/raster/coverage.h"

#include "core/bin/dashes.h"
#include "core/raster/smooth.h"
#include "simd/wide.h"

#include <stdlib.h>

enum { TILE_VECTORS = TS_TILE_SIZE / LANES }; /* of rows */

SIMD_INLINE u32x8 rows_between(int y, int from, int to)
{
    i32x8 row = i32x8_lane_numbers() + y;
    return (u32x8)((~(row - i32x8_splat(from)) & (row - i32x8_splat(to))) >> 31);
}

/* A small primitive was covered during setup, and its stamp only has to be moved into place. */
SIMD_INLINE u32x8 stamp_rows(const uint32_t *stamp, Rect box, int y)
{
    u32x8 words = u32x8_load(stamp + (y - box.y0)) << max_int(box.x0, 0) >> max_int(-box.x0, 0);
    return words & rows_between(y, box.y0, min_int(box.y1, TS_TILE_SIZE));
}

SIMD_INLINE void place_stamp(const uint32_t *stamp, Rect box, const Coverage *coverage, uint32_t *rows)
{
    for (int y = coverage->first_row, end = y + coverage->row_count; y < end; y += LANES)
        u32x8_store(&rows[y], stamp_rows(stamp, box, y));
}

/* Each sample's rows are gathered first. What lies around them is masked off, so it may be anything. */
static void place_stamps(const Primitive *primitive, Rect box, Coverage *coverage)
{
    const uint32_t *shape = primitive_shape(primitive);
    uint32_t stamps[TS_MAX_SAMPLES][STAMP_ROWS + 2 * STAMP_SIZE];
    for (int row = 0; row < box.y1 - box.y0; row += STAMP_ROWS) {
        SIMD_UNROLL
        for (int s = 0; s < TS_MAX_SAMPLES; s++)
            i32x4_store(&stamps[s][STAMP_ROWS + row], i32x4_load(&shape[row * TS_MAX_SAMPLES + s * STAMP_ROWS]));
    }
    for (int s = 0; s < TS_MAX_SAMPLES; s++)
        place_stamp(&stamps[s][STAMP_ROWS], box, coverage, coverage->sample[s].row);
}

/* Keeps the pixels where value + a * x + b * y is not negative. Each lane takes a row: it estimates where the edge
 * crosses, to well within half a pixel, tests the one pixel that is in doubt, and shifts a word of ones.
 * |a| and |b| are under 2^24 and the edge crosses the tile, so no value is further than 63 * 2^24 from zero. */
SIMD_INLINE void cut_by_edge(u32x8 *rows, int vectors, int32_t value, int32_t a, int32_t b)
{
    int32_t invert = a >> 31; /* an edge that faces left is the complement of one that faces right */
    value ^= invert;
    a = (a ^ invert) - invert;
    b = (b ^ invert) - invert;
    float scale = a ? -1.0f / (float)a : -2.0f * TS_TILE_SIZE;
    i32x8 at_left = i32x8_lane_numbers() * b + value;
    SIMD_UNROLL
    for (int i = 0; i < vectors; i++, at_left += i32x8_splat(LANES * b)) {
        f32x8 crossing = f32x8_clamp(f32x8_from_int(at_left) * scale, f32x8_splat(0), f32x8_splat(TS_TILE_SIZE));
        i32x8 column = f32x8_round_to_int(crossing);
        column -= (at_left + column * i32x8_splat(a)) >> 31;
        rows[i] &= u32x8_shift_left(u32x8_splat(UINT32_MAX), column) ^ u32x8_splat((uint32_t)invert);
    }
}

/* An edge over the part of a primitive's bounds that lies in the tile. */
typedef struct {
    int64_t value;         /* at the tile's first pixel */
    int64_t middle, reach; /* twice the value in the middle of that part, and twice how far it strays from that */
} EdgeInBox;

/* (x, y) is where the sample of the tile's first pixel lies. The edge is evaluated there once, in 64 bits. Samples are
 * whole pixels apart, so the subpixel bits cannot change a sign, and are shifted out. */
SIMD_INLINE EdgeInBox edge_in_box(const Edge *edge, unsigned is_open, Rect box, int x, int y)
{
    int64_t a = edge->a, b = edge->b;
    int64_t value = (a * (x - edge->x) + b * (y - edge->y) - is_open) >> TS_SUBPIXEL_BITS;
    return (EdgeInBox){value, 2 * value + a * (box.x0 + box.x1 - 1) + b * (box.y0 + box.y1 - 1),
                       labs(a) * (box.x1 - box.x0 - 1) + labs(b) * (box.y1 - box.y0 - 1)};
}

/* Fills vectors of rows, from `first_row`. False if an edge rejects the whole box. */
SIMD_INLINE bool cover_edges(const Primitive *primitive, Rect box, int x, int y, int first_row, u32x8 *rows,
                             int vectors)
{
    const Edge *edge = primitive_shape(primitive);
    uint32_t columns = (uint32_t)(((uint64_t)1 << box.x1) - ((uint64_t)1 << box.x0));
    bool has_every_row = box.y0 == 0 && box.y1 == TS_TILE_SIZE;
    SIMD_UNROLL
    for (int i = 0; i < vectors; i++)
        rows[i] = has_every_row ? u32x8_splat(columns)
                                : rows_between(first_row + i * LANES, box.y0, box.y1) & u32x8_splat(columns);

    unsigned open = primitive->flags >> PRIMITIVE_OPEN_EDGE_SHIFT;
    for (const Edge *end = edge + primitive_edge_count(primitive); edge < end; edge++, open >>= 1) {
        EdgeInBox at = edge_in_box(edge, open & 1, box, x, y);
        if (at.middle >= at.reach)
            continue;
        if (at.middle < -at.reach)
            return false;
        cut_by_edge(rows, vectors, (int32_t)at.value + first_row * edge->b, edge->a, edge->b);
    }
    return true;
}

/* The rows are still in registers when they meet the stipple. False if nothing is left. */
SIMD_INLINE bool keep_rows(uint32_t *covered, const u32x8 *rows, int first_row, int vectors, const TileMask *stipple)
{
    u32x8 any = u32x8_splat(0);
    SIMD_UNROLL
    for (int i = 0; i < vectors; i++) {
        int y = first_row + i * LANES;
        u32x8 kept = stipple ? rows[i] & u32x8_load(&stipple->row[y]) : rows[i];
        u32x8_store(&covered[y], kept);
        any |= kept;
    }
    return u32x8_any(any);
}

/* Takes half the rows, if the box lies in them. The others are set to zero all the same. */
SIMD_INLINE bool cover_large(const Primitive *primitive, Rect box, int x, int y, const TileMask *stipple,
                             Coverage *coverage, int sample)
{
    uint32_t *covered = coverage->sample[sample].row;
    int first = min_int(box.y0 & -LANES, SPAN_ROWS);
    bool takes_half = box.y1 <= first + SPAN_ROWS;
    coverage->first_row = takes_half ? first : 0;
    coverage->row_count = takes_half ? SPAN_ROWS : TS_TILE_SIZE;
    SIMD_UNROLL
    for (size_t i = 0; i < TILE_VECTORS; i++)
        u32x8_store(&covered[i * LANES], u32x8_splat(0));
    u32x8 rows[TILE_VECTORS];
    if (takes_half)
        return cover_edges(primitive, box, x, y, first, rows, TILE_VECTORS / 2) &&
               keep_rows(covered, rows, first, TILE_VECTORS / 2, stipple);
    return cover_edges(primitive, box, x, y, 0, rows, TILE_VECTORS) &&
           keep_rows(covered, rows, 0, TILE_VECTORS, stipple);
}

/* Whether every sample in the box is covered: none lies half a pixel from its centre. */
static bool fills_box(const TileBuffers *tile, const Primitive *primitive, Rect box)
{
    const Edge *edge = primitive_shape(primitive);
    for (const Edge *end = edge + primitive_edge_count(primitive); edge < end; edge++) {
        EdgeInBox at = edge_in_box(edge, 1, box, tile->x * SUBPIXELS, tile->y * SUBPIXELS);
        if (at.middle < at.reach + abs(edge->a) + abs(edge->b))
            return false;
    }
    return true;
}

/* The mask of those of eight columns, or rows, where a line's stipple is on. */
SIMD_INLINE i32x8 dashes_at(const Primitive *primitive, int first)
{
    const Extras *extras = primitive_extras(primitive);
    f32x8 counter =
        f32x8_from_int(i32x8_lane_numbers() + first) * (float)extras->dash.step + (float)extras->dash.origin;
    return dash_signs(dashes_of(primitive->style), counter) >> 31;
}

static void apply_dashes(const TileBuffers *tile, const Primitive *primitive, const Coverage *coverage, uint32_t *rows)
{
    bool along_y = primitive_extras(primitive)->dash.along_y;
    uint32_t columns = 0;
    for (int x = 0; x < TS_TILE_SIZE && !along_y; x += LANES)
        columns |= i32x8_sign_bits(dashes_at(primitive, tile->x + x)) << x;
    for (int y = coverage->first_row; y < coverage->first_row + coverage->row_count; y += LANES)
        u32x8_store(&rows[y],
                    u32x8_load(&rows[y]) & (along_y ? (u32x8)dashes_at(primitive, tile->y + y) : u32x8_splat(columns)));
}

static void apply_smoothing(const TileBuffers *tile, const Primitive *primitive, Coverage *coverage, int sample)
{
    const Extras *extras = primitive_extras(primitive);
    bool per_sample = primitive->flags & PRIMITIVE_PER_SAMPLE;
    float x = (float)tile->x - primitive->x + (per_sample ? (float)sample_x[sample] / SUBPIXELS : 0);
    float y = (float)tile->y - primitive->y + (per_sample ? (float)sample_y[sample] / SUBPIXELS : 0);
    uint32_t *rows = coverage->sample[sample].row;
    FOR_EACH_SPAN (span, coverage, rows) {
        f32x8 share = smooth_coverage(extras, span_x(span) + x, span_y(span) + y);
        ((uint8_t *)rows)[span] &= (uint8_t)i32x8_sign_bits(f32x8_less(f32x8_splat(0), share));
    }
}

static void apply_bitmap(const TileBuffers *tile, const Primitive *primitive, Coverage *coverage)
{
    const PixelRect *pixels = primitive->style->pixels;
    Rect box = part_in_tile(box_in_tile(tile, primitive));
    ptrdiff_t left = tile->x + box.x0 - (ptrdiff_t)pixels->x, bottom = tile->y - (ptrdiff_t)pixels->y;
    for (int y = box.y0; y < box.y1; y++) {
        u8x32 bytes = (u8x32)u32x8_load(pixels->coverage + (bottom + y) * pixels->width + left);
        coverage->sample[0].row[y] &= u8x32_nonzero_bits(bytes) << box.x0;
    }
}

static void apply_extras(const TileBuffers *tile, const Primitive *primitive, Coverage *coverage)
{
    for (int s = 0; s < coverage->samples; s++) {
        if (primitive->flags & PRIMITIVE_DASHED)
            apply_dashes(tile, primitive, coverage, coverage->sample[s].row);
        /* A line's edges lie where its share ends. */
        if (primitive->flags & PRIMITIVE_SMOOTH && primitive_extras(primitive)->smooth_kind != SMOOTH_LINE)
            apply_smoothing(tile, primitive, coverage, s);
    }
    if (primitive->flags & PRIMITIVE_PIXELS && primitive->style->pixels->coverage)
        apply_bitmap(tile, primitive, coverage);
}

/* The tile is one period of the stipple, so row y meets row y. Rows past the top are empty, whatever they meet. */
SIMD_INLINE void apply_stipple(Coverage *coverage, const TileMask *stipple)
{
    for (int s = 0; s < coverage->samples; s++) {
        uint32_t *rows = coverage->sample[s].row;
        for (int y = coverage->first_row; y < TS_TILE_SIZE && y < coverage->first_row + coverage->row_count; y += LANES)
            u32x8_store(&rows[y], u32x8_load(&rows[y]) & u32x8_load(stipple->row + y));
    }
}

static void cover_shape(const TileBuffers *tile, const Primitive *primitive, Coverage *coverage)
{
#ifdef SIMD_WIDE
    if (tile->is_wide) {
        cover_widely(tile, primitive, NULL, coverage);
        return;
    }
#endif
    Rect box = box_in_tile(tile, primitive);
    bool per_sample = primitive->flags & PRIMITIVE_PER_SAMPLE;
    coverage->samples = per_sample ? TS_MAX_SAMPLES : 1;
    if (primitive->flags & PRIMITIVE_STAMP) {
        take_rows(coverage, box.y0, box.y1);
        if (per_sample)
            place_stamps(primitive, box, coverage);
        else
            place_stamp(primitive_shape(primitive), box, coverage, coverage->sample[0].row);
        return;
    }
    box = part_in_tile(box);
    if (per_sample && !(primitive->flags & PRIMITIVE_SMOOTH) && fills_box(tile, primitive, box))
        coverage->samples = 1;
    for (int s = 0; s < coverage->samples; s++)
        cover_large(primitive, box, tile->x * SUBPIXELS + (per_sample ? sample_x[s] : 0),
                    tile->y * SUBPIXELS + (per_sample ? sample_y[s] : 0), NULL, coverage, s);
}

void cover_unstippled(const TileBuffers *tile, const Primitive *primitive, Coverage *coverage)
{
    cover_shape(tile, primitive, coverage);
    if (primitive->flags & (PRIMITIVE_DASHED | PRIMITIVE_SMOOTH | PRIMITIVE_PIXELS))
        apply_extras(tile, primitive, coverage);
}

static __attribute__((noinline)) bool cover_in_steps(const TileBuffers *tile, const Primitive *primitive,
                                                     Coverage *coverage)
{
    cover_unstippled(tile, primitive, coverage);
    const TileMask *stipple = primitive_stipple(primitive);
    if (stipple)
        apply_stipple(coverage, stipple);
    return any_covered(coverage);
}

static __attribute__((noinline)) bool cover_stamp(const TileBuffers *tile, const Primitive *primitive,
                                                  Coverage *coverage)
{
    Rect box = box_in_tile(tile, primitive);
    const uint32_t *stamp = primitive_shape(primitive);
    const TileMask *stipple = primitive_stipple(primitive);
    coverage->samples = 1;
    take_rows(coverage, box.y0, box.y1);
    u32x8 any = u32x8_splat(0);
    for (int y = coverage->first_row, end = y + coverage->row_count; y < end; y += SPAN_ROWS) {
        SIMD_UNROLL
        for (int i = 0; i < SPAN_ROWS; i += LANES) {
            u32x8 rows = stamp_rows(stamp, box, y + i);
            if (stipple && y + i < TS_TILE_SIZE)
                rows &= u32x8_load(stipple->row + y + i);
            u32x8_store(&coverage->sample[0].row[y + i], rows);
            any |= rows;
        }
    }
    return u32x8_any(any);
}

static __attribute__((noinline)) bool cover_one_sample(const TileBuffers *tile, const Primitive *primitive,
                                                       Coverage *coverage)
{
    coverage->samples = 1;
    const Rect box = box_in_tile(tile, primitive), whole = {0, 0, TS_TILE_SIZE, TS_TILE_SIZE};
    const TileMask *stipple = primitive_stipple(primitive);
    int x = tile->x * SUBPIXELS, y = tile->y * SUBPIXELS;
    if ((-box.x0 | -box.y0 | (box.x1 - whole.x1) | (box.y1 - whole.y1)) < 0)
        return cover_large(primitive, part_in_tile(box), x, y, stipple, coverage, 0);
    /* Inside a large primitive's bounds, only its edges need any work. */
    u32x8 rows[TILE_VECTORS];
    coverage->first_row = 0;
    coverage->row_count = TS_TILE_SIZE;
    return cover_edges(primitive, whole, x, y, 0, rows, TILE_VECTORS) &&
           keep_rows(coverage->sample[0].row, rows, 0, TILE_VECTORS, stipple);
}

bool cover(const TileBuffers *tile, const Primitive *primitive, Coverage *coverage)
{
    unsigned kind = primitive->flags &
                    (PRIMITIVE_STAMP | PRIMITIVE_PER_SAMPLE | PRIMITIVE_SMOOTH | PRIMITIVE_DASHED | PRIMITIVE_PIXELS);
#ifdef SIMD_WIDE
    if (tile->is_wide && !(kind & ~(PRIMITIVE_STAMP | PRIMITIVE_PER_SAMPLE)))
        return cover_widely(tile, primitive, primitive_stipple(primitive), coverage);
#endif
    if (kind == PRIMITIVE_STAMP)
        return cover_stamp(tile, primitive, coverage);
    return kind ? cover_in_steps(tile, primitive, coverage) : cover_one_sample(tile, primitive, coverage);
}
