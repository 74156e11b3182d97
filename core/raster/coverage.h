/* What a primitive covers of a tile, as bits. For kernel files. */
#pragma once

#include "core/bin/primitive.h"
#include "core/pipeline/planes.h"
#include "core/raster/buffers.h"

enum {
    ROW_SPANS = TS_TILE_SIZE / LANES,
    TILE_SPANS = TILE_PIXELS / LANES,
    SPAN_ROWS = 16, /* whose spans one 64-bit word lists */
};

/* Bit x of row y is pixel (x, y), so each byte is a span of eight pixels, which is
 * one vector of a plane. Only `row_count` rows from `first_row` mean anything; those past the tile's top are zero. */
typedef struct {
    struct {
        alignas(32) uint32_t row[TS_TILE_SIZE + SPAN_ROWS];
    } sample[TS_MAX_SAMPLES];
    int samples;   /* 1 if all agree */
    int first_row; /* even */
    int row_count; /* a multiple of SPAN_ROWS */
} Coverage;

#define cover KERNEL(cover)
#define cover_unstippled KERNEL(cover_unstippled)
#define cover_widely KERNEL(cover_widely)

/* Edges or stamp, dashes, and the polygon stipple. False if nothing is left. */
bool cover(const TileBuffers *tile, const Primitive *primitive, Coverage *coverage);
/* All but the last. */
void cover_unstippled(const TileBuffers *tile, const Primitive *primitive, Coverage *coverage);
/* Under TileBuffers.is_wide: edges or stamp, and a stipple or NULL. */
bool cover_widely(const TileBuffers *tile, const Primitive *primitive, const TileMask *stipple, Coverage *coverage);

SIMD_INLINE Rect box_in_tile(const TileBuffers *tile, const Primitive *primitive)
{
    return (Rect){primitive->x0 - tile->x, primitive->y0 - tile->y, primitive->x1 - tile->x, primitive->y1 - tile->y};
}

SIMD_INLINE Rect part_in_tile(Rect box)
{
    return rect_intersect(box, (Rect){0, 0, TS_TILE_SIZE, TS_TILE_SIZE});
}

/* A bit for each span that has any pixel, in SPAN_ROWS rows. */
SIMD_INLINE uint64_t occupied_spans(const uint32_t *rows)
{
    return u8x32_nonzero_bits((u8x32)u32x8_load(rows)) | (uint64_t)u8x32_nonzero_bits((u8x32)u32x8_load(rows + 8))
                                                             << 32;
}

/* A bit for each row of the tile that has any pixel, in one sample of a Coverage. */
SIMD_INLINE uint32_t occupied_rows(const Coverage *coverage, const uint32_t *rows)
{
    uint32_t empty = 0;
    FOR_EACH_VECTOR (y, coverage->row_count)
        empty |= i32x8_sign_bits(i32x8_equal(i32x8_load(rows + coverage->first_row + y), i32x8_splat(0))) << y;
    return (~empty & UINT32_MAX >> (TS_TILE_SIZE - coverage->row_count)) << coverage->first_row;
}

/* A bit for each row that has any pixel, or else 0 if it is quicker to look for each span than to take whole rows. */
SIMD_INLINE uint32_t dense_rows(const Coverage *coverage, const uint32_t *rows)
{
    if (coverage->row_count < TS_TILE_SIZE || coverage->first_row > 0)
        return 0;
    uint32_t occupied = occupied_rows(coverage, rows);
    int spans = __builtin_popcountll(occupied_spans(rows)) + __builtin_popcountll(occupied_spans(rows + SPAN_ROWS));
    return spans > 2 * __builtin_popcount(occupied) ? occupied : 0;
}

/* Visits the number of each span in which a sample of a Coverage has any pixel. Span n starts at word 8n of a plane. */
#define FOR_EACH_SPAN(span, coverage, rows)                                                     \
    for (size_t span##_first = (size_t)(coverage)->first_row * 4,                               \
                span##_end = span##_first + (size_t)(coverage)->row_count * 4;                  \
         span##_first < span##_end; span##_first += 64)                                         \
        for (size_t span##_left = occupied_spans((rows) + span##_first / 4), span = 0;          \
             span##_left && (span = span##_first + (size_t)__builtin_ctzll(span##_left), true); \
             span##_left &= span##_left - 1)

/* Negative in the lanes that are covered. */
SIMD_INLINE i32x8 span_signs(const uint32_t *rows, size_t span)
{
    return i32x8_load_signs((const uint8_t *)rows + span);
}

/* Of a tile's columns, or rows. */
alignas(CACHE_LINE) static const
    float tile_numbers[TS_TILE_SIZE] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15,
                                        16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31};

/* Where a span's pixels are in the tile. */
SIMD_INLINE f32x8 span_x(size_t span)
{
    return f32x8_load(&tile_numbers[span % ROW_SPANS * LANES]);
}

SIMD_INLINE f32x8 span_y(size_t span)
{
    return f32x8_splat(tile_numbers[span / ROW_SPANS]);
}

static inline bool any_covered(const Coverage *coverage)
{
    u32x8 any = u32x8_splat(0);
    for (int s = 0; s < coverage->samples; s++)
        FOR_EACH_VECTOR (y, coverage->row_count)
            any |= u32x8_load(&coverage->sample[s].row[coverage->first_row + y]);
    return u32x8_any(any);
}

/* Makes those rows, as far as they lie in the tile, the ones that mean something. */
static inline void take_rows(Coverage *coverage, int from, int to)
{
    coverage->first_row = max_int(from, 0) & ~1;
    coverage->row_count = (min_int(to, TS_TILE_SIZE) - coverage->first_row + SPAN_ROWS - 1) & -SPAN_ROWS;
}

static inline const uint32_t *sample_rows(const Coverage *coverage, int sample)
{
    return coverage->sample[coverage->samples > 1 ? sample : 0].row;
}

/* The pixels of which any sample is covered, when each has its own mask. Returns `merged`. */
SIMD_INLINE const uint32_t *merge_samples(const Coverage *coverage, uint32_t merged[TS_TILE_SIZE + SPAN_ROWS])
{
    for (int y = coverage->first_row; y < coverage->first_row + coverage->row_count; y += LANES)
        u32x8_store(&merged[y], u32x8_load(&coverage->sample[0].row[y]) | u32x8_load(&coverage->sample[1].row[y]) |
                                    u32x8_load(&coverage->sample[2].row[y]) | u32x8_load(&coverage->sample[3].row[y]));
    return merged;
}

/* Gives each sample its own mask. */
static inline void split_coverage(Coverage *coverage, int samples)
{
    for (; coverage->samples < samples; coverage->samples++)
        coverage->sample[coverage->samples] = coverage->sample[0];
}

static inline bool samples_agree(const Coverage *coverage)
{
    u32x8 differences = u32x8_splat(0);
    for (int s = 1; s < coverage->samples; s++)
        for (int y = coverage->first_row; y < coverage->first_row + coverage->row_count; y += LANES)
            differences |= u32x8_load(&coverage->sample[s].row[y]) ^ u32x8_load(&coverage->sample[0].row[y]);
    return !u32x8_any(differences);
}

typedef uint64_t RowPairs __attribute__((vector_size(32)));

SIMD_INLINE uint64_t count_rows(u32x8 rows)
{
    RowPairs words = (RowPairs)rows;
    return (uint64_t)(__builtin_popcountll(words[0]) + __builtin_popcountll(words[1]) + __builtin_popcountll(words[2]) +
                      __builtin_popcountll(words[3]));
}

/* Those that have any pixel in these rows of the coverage. */
SIMD_INLINE uint64_t count_spans(const Coverage *coverage, const uint32_t *rows)
{
    uint64_t spans = 0;
    for (int y = coverage->first_row; y < coverage->first_row + coverage->row_count; y += SPAN_ROWS)
        spans += (uint64_t)__builtin_popcountll(occupied_spans(rows + y));
    return spans;
}

SIMD_INLINE uint64_t count_quads(const Coverage *coverage, const uint32_t *rows)
{
    uint64_t quads = 0;
    for (int y = coverage->first_row; y < coverage->first_row + coverage->row_count; y += LANES) {
        RowPairs pairs = (RowPairs)u32x8_load(rows + y);
        pairs |= pairs >> 32;
        quads += count_rows((u32x8)((pairs | pairs >> 1) & 0x55555555));
    }
    return quads;
}

/* The pixels of which any sample is covered. */
static inline uint64_t count_covered(const Coverage *coverage)
{
    uint64_t count = 0;
    FOR_EACH_VECTOR (y, coverage->row_count) {
        u32x8 any = u32x8_splat(0);
        for (int s = 0; s < coverage->samples; s++)
            any |= u32x8_load(&coverage->sample[s].row[coverage->first_row + y]);
        count += count_rows(any);
    }
    return count;
}
