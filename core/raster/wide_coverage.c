/* The twin of coverage.c's edges and stamps for AVX-512. In doubles, where an edge crosses a row needs no correction,
 * and an edge that misses the tile needs no branch, which a CPU could not predict. */
#include "core/raster/coverage.h"
#include "simd/wide_lanes.h"
#include "simd/wide_sizes.h"

#ifdef SIMD_WIDE

enum { TILE_VECTORS = TS_TILE_SIZE / LANES }; /* of rows */

/* An edge in each of the first four lanes. A point is inside where value + a * x + b * y is positive, with x and y in
 * subpixels from the tile's first pixel. `value` is a whole number and a half, under 2^50, so it is exact. */
typedef struct {
    f64x8 value, a, b;
} Edges;

WIDE_INLINE f64x8 field_of_edges(u32x16 words, size_t offset)
{
    u32x16 fields = u32x16_permute(words, (u32x16){0, 4, 8, 12} + (uint32_t)(offset / sizeof(int32_t)));
    return f64x8_from_int((i32x8)u32x16_low(fields));
}

WIDE_INLINE Edges load_edges(const TileBuffers *tile, const Primitive *primitive)
{
    const uint32_t x = (uint32_t)tile->x * SUBPIXELS, y = (uint32_t)tile->y * SUBPIXELS;
    u32x16 words = (u32x16)f32x16_load(primitive_shape(primitive));
    f64x8 a = field_of_edges(words, offsetof(Edge, a)), b = field_of_edges(words, offsetof(Edge, b));
    f64x8 half = f64x8_select_bits((uint8_t)(primitive->flags >> PRIMITIVE_OPEN_EDGE_SHIFT), f64x8_splat(-0.5),
                                   f64x8_splat(0.5));
    f64x8 value = f64x8_multiply_add(a, field_of_edges(x - words, offsetof(Edge, x)), half);
    return (Edges){f64x8_multiply_add(b, field_of_edges(y - words, offsetof(Edge, y)), value), a, b};
}

/* Whether no edge comes within `margin` subpixels of a centre in the tile. */
WIDE_INLINE bool fills_tile(const Edges *edges, int count, int margin)
{
    const double middle = (TS_TILE_SIZE - 1) * HALF_PIXEL;
    f64x8 at_middle = f64x8_multiply_add(edges->a + edges->b, f64x8_splat(middle), edges->value);
    return !(f64x8_less_bits(at_middle, (f64x8_abs(edges->a) + f64x8_abs(edges->b)) * (middle + margin)) &
             low_bits(count));
}

/* Each edge crosses row y at column first + step * y. The columns past that are inside, or under `inverts` outside. */
typedef struct {
    f64x8 first[TS_MAX_SAMPLES], step;
    i64x8 inverts;
} Crossings;

/* The half in `value` keeps a crossing 2^-9 / |a| from a whole column. Where it lies in the tile, both its terms are
 * under 2^30 / |a|, so its error is under 2^-20 / |a|. A level edge gets a slope so slight that it crosses no row. */
WIDE_INLINE void find_crossings(Crossings *crossings, const Edges *edges, int samples)
{
    f64x8 a = f64x8_select_bits(f64x8_less_bits(f64x8_abs(edges->a), f64x8_splat(1)), f64x8_splat(0x1p-15), edges->a);
    f64x8 scale = (-1.0 / SUBPIXELS) / a;
    crossings->step = edges->b * SUBPIXELS * scale;
    crossings->inverts = (i64x8)edges->a >> 63;
    crossings->first[0] = edges->value * scale;
    SIMD_UNROLL
    for (int s = 0; s < samples && samples > 1; s++)
        crossings->first[s] = (edges->value + edges->a * (double)sample_x[s] + edges->b * (double)sample_y[s]) * scale;
    __asm__("" : "+m"(*crossings)); /* each is broadcast from memory, which takes no shuffle */
}

/* So many vectors of rows, from `first_row`. Returns their union. */
WIDE_INLINE u32x16 cover_rows(const Crossings *crossings, int count, int sample, const u32x16 *allowed, int first_row,
                              int vectors, uint32_t *covered)
{
    const f64x8 y = (f64x8){0, 1, 2, 3, 4, 5, 6, 7} + (double)first_row;
    i64x8 rows[TILE_VECTORS];
    SIMD_UNROLL
    for (int i = 0; i < vectors; i++)
        rows[i] = (i64x8){0} - 1;
    for (int e = 0; e < count; e++) {
        f64x8 first = f64x8_splat(crossings->first[sample][e]), step = f64x8_splat(crossings->step[e]);
        SIMD_UNROLL
        for (int i = 0; i < vectors; i++)
            rows[i] &=
                f64x8_ones_from(f64x8_multiply_add(y + (double)(i * LANES), step, first)) ^ crossings->inverts[e];
    }
    u32x16 any = {0};
    SIMD_UNROLL
    for (int i = 0; i < vectors / 2; i++) {
        u32x16 kept = i64x8_narrow(rows[2 * i], rows[2 * i + 1]) & allowed[i];
        u32x16_store(&covered[first_row + i * WIDE_LANES], kept);
        any |= kept;
    }
    return any;
}

/* A bit for each of sixteen rows. The box lies in the tile. */
SIMD_INLINE LaneBits rows_of_box(Rect box, int y)
{
    return (LaneBits)((((uint64_t)1 << box.y1) - ((uint64_t)1 << box.y0)) >> y);
}

/* What the box and the stipple leave of sixteen rows. */
WIDE_INLINE u32x16 allowed_rows(Rect box, const TileMask *stipple, int y)
{
    uint32_t columns = (uint32_t)(((uint64_t)1 << box.x1) - ((uint64_t)1 << box.x0));
    u32x16 allowed = u32x16_keep_lanes(rows_of_box(box, y), u32x16_splat(columns));
    return stipple ? allowed & (u32x16)f32x16_load(&stipple->row[y]) : allowed;
}

WIDE_INLINE bool cover_samples(const Edges *edges, int count, Rect box, const TileMask *stipple, Coverage *coverage,
                               int samples)
{
    Crossings crossings;
    find_crossings(&crossings, edges, samples);
    int first = min_int(box.y0 & -LANES, SPAN_ROWS);
    bool takes_half = box.y1 <= first + SPAN_ROWS;
    coverage->samples = samples;
    coverage->first_row = takes_half ? first : 0;
    coverage->row_count = takes_half ? SPAN_ROWS : TS_TILE_SIZE;
    u32x16 any = {0};
    if (takes_half) {
        const u32x16 allowed = allowed_rows(box, stipple, first);
        for (int s = 0; s < samples; s++) {
            u32x16_store(coverage->sample[s].row, u32x16_splat(0));
            u32x16_store(coverage->sample[s].row + WIDE_LANES, u32x16_splat(0));
            any |= cover_rows(&crossings, count, s, &allowed, first, TILE_VECTORS / 2, coverage->sample[s].row);
        }
    } else {
        const u32x16 allowed[2] = {allowed_rows(box, stipple, 0), allowed_rows(box, stipple, WIDE_LANES)};
        for (int s = 0; s < samples; s++)
            any |= cover_rows(&crossings, count, s, allowed, 0, TILE_VECTORS, coverage->sample[s].row);
    }
    return u32x16_nonzero_bits(any);
}

WIDE_FUNCTION static bool cover_edges(const TileBuffers *tile, const Primitive *primitive, const TileMask *stipple,
                                      Coverage *coverage)
{
    const Rect box = part_in_tile(box_in_tile(tile, primitive));
    const int count = primitive_edge_count(primitive);
    const bool per_sample = primitive->flags & PRIMITIVE_PER_SAMPLE;
    const Edges edges = load_edges(tile, primitive);
    if (!(per_sample && primitive->flags & PRIMITIVE_SMOOTH) &&
        (count == 0 || fills_tile(&edges, count, per_sample ? SAMPLE_REACH : 0))) {
        u32x16 low = allowed_rows(box, stipple, 0), high = allowed_rows(box, stipple, WIDE_LANES);
        u32x16_store(coverage->sample[0].row, low);
        u32x16_store(coverage->sample[0].row + WIDE_LANES, high);
        coverage->samples = 1;
        coverage->first_row = 0;
        coverage->row_count = TS_TILE_SIZE;
        return u32x16_nonzero_bits(low | high);
    }
    return per_sample ? cover_samples(&edges, count, box, stipple, coverage, TS_MAX_SAMPLES)
                      : cover_samples(&edges, count, box, stipple, coverage, 1);
}

/* Sixteen rows of each sample's stamp, from `first`. Only those of `wanted` are read, and the others are zero. Two
 * vectors hold eight rows of all the samples. */
WIDE_INLINE void load_stamps(u32x16 rows[TS_MAX_SAMPLES], const uint32_t *shape, int first, LaneBits wanted)
{
    const u32x16 row = (u32x16){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15} + (uint32_t)first;
    const u32x16 word = (row & STAMP_ROWS) * TS_MAX_SAMPLES + row % STAMP_ROWS;
    SIMD_UNROLL
    for (int s = 0; s < TS_MAX_SAMPLES; s++)
        rows[s] = u32x16_splat(0);
    for (int start = max_int(first, 0) & -LANES; wanted; start += LANES) {
        const uint32_t *words = &shape[(size_t)start * TS_MAX_SAMPLES];
        const LaneBits these = wanted & (LaneBits)low_bits(start + LANES - first);
        SIMD_UNROLL
        for (uint32_t s = 0; s < TS_MAX_SAMPLES; s++)
            rows[s] = u32x16_select_bits(
                these, u32x16_permute_two(u32x16_load(words), u32x16_load(words + WIDE_LANES), word + s * STAMP_ROWS),
                rows[s]);
        wanted ^= these;
    }
}

WIDE_INLINE bool place_stamps(const TileBuffers *tile, const Primitive *primitive, const TileMask *stipple,
                              Coverage *coverage, int samples)
{
    const Rect box = box_in_tile(tile, primitive), part = part_in_tile(box);
    const uint32_t *shape = primitive_shape(primitive);
    coverage->samples = samples;
    take_rows(coverage, box.y0, box.y1);
    u32x16 any = {0};
    for (int y = coverage->first_row, end = y + coverage->row_count; y < end; y += SPAN_ROWS) {
        const LaneBits wanted = rows_of_box(part, y);
        u32x16 rows[TS_MAX_SAMPLES], kept = u32x16_splat(UINT32_MAX);
        if (samples > 1)
            load_stamps(rows, shape, y - box.y0, wanted);
        else
            rows[0] = u32x16_load_over(u32x16_splat(0), wanted, shape + (y - box.y0));
        if (stipple)
            kept = u32x16_load_over(kept, wanted, &stipple->row[y]);
        SIMD_UNROLL
        for (int s = 0; s < samples; s++) {
            any |= rows[s] = rows[s] << part.x0 >> (part.x0 - box.x0) & kept;
            u32x16_store(&coverage->sample[s].row[y], rows[s]);
        }
    }
    return u32x16_nonzero_bits(any);
}

WIDE_FUNCTION bool cover_widely(const TileBuffers *tile, const Primitive *primitive, const TileMask *stipple,
                                Coverage *coverage)
{
    if (!(primitive->flags & PRIMITIVE_STAMP))
        return cover_edges(tile, primitive, stipple, coverage);
    return primitive->flags & PRIMITIVE_PER_SAMPLE ? place_stamps(tile, primitive, stipple, coverage, TS_MAX_SAMPLES)
                                                   : place_stamps(tile, primitive, stipple, coverage, 1);
}

#endif
