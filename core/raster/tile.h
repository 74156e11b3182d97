/* One tile while it is drawn: its pixels, which stay in the first-level cache for its whole list of primitives, and
 * the work that is waiting on them. For kernel files only. */
#pragma once

#include "core/pipeline/pipeline.h"
#include "core/tile/job.h"
#include "simd/vector.h"

enum {
    TILE_PIXELS = TS_TILE_SIZE * TS_TILE_SIZE,
    ROW_SPANS = TS_TILE_SIZE / LANES,
    SPARE_QUAD = TILE_PIXELS, /* a place outside the tile, for the idle half of a vector of quads */
    PLANE_SIZE = TILE_PIXELS + 2 * TS_TILE_SIZE,
    BATCH_QUADS = TS_BATCH / 4,
    EVERY_SAMPLE = 0x01010101, /* times the mask of one, in a quad */
    MAX_OWNERS = 4096,
    LIST_SIZE = 32768,
    PREFETCH_AHEAD = 12, /* primitives of a list */
    /* The farthest depth is found anew after this much drawing, in rough units of one small primitive. */
    STALE_LIMIT = 64,
    SPAN_ROWS = 16, /* whose spans one 64-bit word lists */
};

/* A word for each pixel, row by row: RGBA8, one float channel, depth or an owner. Stencil has only a byte. */
typedef struct {
    alignas(64) uint32_t at[PLANE_SIZE];
} Plane;

/* What a primitive covers of the tile. Bit x of row y is pixel (x, y), so each byte is a span of eight pixels, which is
 * one vector of a plane. Only `row_count` rows from `first_row` mean anything; those past the tile's top are zero. */
typedef struct {
    struct {
        alignas(32) uint32_t row[TS_TILE_SIZE + SPAN_ROWS];
    } sample[TS_MAX_SAMPLES];
    int samples;   /* 1 if all agree */
    int first_row; /* even */
    int row_count; /* a multiple of SPAN_ROWS */
} Coverage;

/* Quads that wait to be shaded together. */
typedef struct {
    int count;
    unsigned any_flags; /* of their primitives */
    bool is_mixed;      /* they have more than one */
    const Primitive *primitive[BATCH_QUADS + LANES];
    uint32_t place[BATCH_QUADS + LANES]; /* of the bottom left pixel, in a plane */
    uint32_t mask[BATCH_QUADS + LANES];  /* byte s has a bit for each of the four pixels whose sample s is covered */
    Row offset[2];                       /* each fragment's x and y from its primitive's anchor */
    Row projected[2];                    /* the same, times w */
} Quads;

/* The rows of the first colour buffer that the tile will be stored to, and that have not been prefetched yet. */
typedef struct {
    uintptr_t next, stride;
    int left;
} ColdRows;

struct Tile {
    const Target *target;
    Counts *counts; /* NULL unless they are wanted */
    int x, y;       /* in the window */
    int samples;
    bool maps_heat;
    float depth_scale;
    bool depth_is_float;

    const Pipeline *pipeline;
    unsigned loaded, written; /* a bit for each buffer */
    unsigned one_sample;      /* a bit for each colour buffer whose samples all equal the first, and are not kept */
    uint64_t passed_samples;
    ColdRows cold_rows;

    /* No depth in the tile is farther than this, when XORed with the pipeline's depth_flip. */
    int32_t farthest;
    int stale_work; /* done since it was found */

    /* The visibility buffer. Where `owner` is not 0, the pixel's colour is still to come from that primitive. */
    int owner_count;

    Plane owner;
    Plane depth[TS_MAX_SAMPLES];
    const Primitive *owners[MAX_OWNERS + 1];

    Quads quads;
    Plane stencil[TS_MAX_SAMPLES];
    Plane color[TS_MAX_COLOR_BUFFERS][4][TS_MAX_SAMPLES]; /* one plane of RGBA8, or four of floats */
    FragmentBatch batch;
    const Primitive *lists[MAX_BIN_TILES][LIST_SIZE + 8 * 9]; /* the odd length spreads them over the cache */
};

#define cover KERNEL(cover)
#define test_coverage KERNEL(test_coverage)
#define keep_nearest KERNEL(keep_nearest)
#define find_farthest KERNEL(find_farthest)
#define draw_in_occlusion_order KERNEL(draw_in_occlusion_order)
#define draw_tile KERNEL(draw_tile)
#define draw_specks KERNEL(draw_specks)
#define draw_stamps KERNEL(draw_stamps)
#define draw_covered KERNEL(draw_covered)
#define clear_covered KERNEL(clear_covered)
#define load_buffers KERNEL(load_buffers)
#define claim_cleared_depth KERNEL(claim_cleared_depth)
#define stream_depth KERNEL(stream_depth)
#define store_buffers KERNEL(store_buffers)
#define store_clears KERNEL(store_clears)
#define settle_row KERNEL(settle_row)
#define resolve_row KERNEL(resolve_row)
#define split_samples KERNEL(split_samples)
#define samples_to_paint KERNEL(samples_to_paint)
#define paint_value KERNEL(paint_value)
#define paint_blended KERNEL(paint_blended)
#define paint_logic KERNEL(paint_logic)
#define paint_image KERNEL(paint_image)
#define shade_owned KERNEL(shade_owned)
#define gather_quads KERNEL(gather_quads)
#define shade_quads KERNEL(shade_quads)
#define write_quads KERNEL(write_quads)

/* Coverage, stipple and dashes. False if nothing is left. */
bool cover(Tile *tile, const Primitive *primitive, Coverage *coverage);

/* The stencil and depth tests, which narrow the coverage. Unless they are final, this only looks at depth. */
bool test_coverage(Tile *tile, const Primitive *primitive, Coverage *coverage, bool is_final);
/* The whole of a simple depth test, which also sets `plane`, unless it is NULL, to `value` where it passes. */
void keep_nearest(Tile *tile, const Primitive *primitive, const Coverage *coverage, Plane *plane, uint32_t value);
void find_farthest(Tile *tile);
/* Draws and stores a tile's whole list. False if it does not suit. */
bool stream_depth(Tile *tile, const Primitive *const *list, int count);

/* (x, y) is its corner in the window. */
void draw_tile(Tile *tile, int x, int y, const Primitive *const *list, int count);
/* Each draws some primitives from the front of the list, and returns how many; none if they do not suit it. */
int draw_specks(Tile *tile, const Primitive *const *list, int count);
int draw_stamps(Tile *tile, const Primitive *const *list, int count);
int draw_in_occlusion_order(Tile *tile, const Primitive *const *list, int count);
void draw_covered(Tile *tile, const Primitive *primitive, Coverage *coverage);
void clear_covered(Tile *tile, const Clear *clear, const Coverage *coverage);

void load_buffers(Tile *tile, unsigned buffers);
void store_buffers(Tile *tile);
/* If the depth buffer is large, and this whole tile lies in it and still holds its clear value, it returns the tile's
 * first pixel, and the caller must store them all. Otherwise NULL. */
uint8_t *claim_cleared_depth(Tile *tile);
/* Stores the pending clears of the tiles in row y of the image, between those columns. */
void store_clears(Image *image, int from, int to, int y);
void settle_row(Image *image, int tile_row);
void resolve_row(Tile *tile, const Image *from, Image *to, Rect rect, int tile_row);
/* Gives each sample of those colour buffers its own copy. */
void split_samples(Tile *tile, unsigned buffers);

/* How many samples of the first colour buffer must be written for that coverage. It splits them if need be. */
int samples_to_paint(Tile *tile, const Coverage *coverage);
/* These set a plane, or combine a value with it, where one sample is covered. */
void paint_value(Plane *plane, const Coverage *coverage, int sample, uint32_t value);
void paint_blended(Plane *plane, const Coverage *coverage, int sample, uint32_t color, const BufferBlend *blend);
void paint_logic(Plane *plane, const Coverage *coverage, int sample, uint32_t color, const Pipeline *pipeline);
void paint_image(Tile *tile, const PixelRect *pixels, const Coverage *coverage);

void shade_owned(Tile *tile);
void gather_quads(Tile *tile, const Primitive *primitive, const Coverage *coverage);
void shade_quads(Tile *tile);
void write_quads(Tile *tile);

/* A list may be read a little past its end: what is there is only an address. */
SIMD_INLINE void prefetch_record(const Primitive *const *list)
{
    uintptr_t record = (uintptr_t)list[PREFETCH_AHEAD];
    SIMD_UNROLL
    for (uintptr_t line = 0; line < 4; line++)
        __builtin_prefetch((const void *)(record + line * CACHE_LINE));
}

/* Into the second-level cache. */
SIMD_INLINE void prefetch_far(uintptr_t address)
{
    __builtin_prefetch((const void *)address, 0, 2);
}

/* Storing a tile would wait for memory to give up each line. Asked for all at once they would wait as long, so each
 * piece of drawing asks for a few. A row that starts inside a line shares that with the tile before. */
SIMD_INLINE void warm_rows(Tile *tile, int count)
{
    ColdRows *rows = &tile->cold_rows;
    if (rows->left <= 0)
        return;
    rows->left -= count;
    uintptr_t row = rows->next, stride = rows->stride;
    SIMD_UNROLL
    for (int i = 0; i < count; i++, row += stride) {
        prefetch_far(row + CACHE_LINE - 1);
        prefetch_far(row + CACHE_LINE + CACHE_LINE - 1);
    }
    rows->next = row;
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

/* Where a span's pixels are in the tile. */
SIMD_INLINE f32x8 span_x(size_t span)
{
    static const float columns[TS_TILE_SIZE] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15,
                                                16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
    return f32x8_load(&columns[span % 4 * LANES]);
}

SIMD_INLINE f32x8 span_y(size_t span)
{
    static const float rows[TS_TILE_SIZE] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15,
                                             16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
    return f32x8_splat(rows[span / 4]);
}

/* base + dx * x + dy * y over the tile, as the two terms that are added last. */
typedef struct {
    f32x8 column[ROW_SPANS];
    float row[TS_TILE_SIZE];
} Terms;

/* (x, y) is the tile's first pixel. */
SIMD_INLINE void find_terms(Terms *terms, float base, float dx, float dy, float x, float y)
{
    SIMD_UNROLL
    for (size_t i = 0; i < ROW_SPANS; i++) {
        terms->column[i] = f32x8_splat(base) + f32x8_splat(dx) * (span_x(i) + f32x8_splat(x));
        f32x8_store(&terms->row[i * LANES], f32x8_splat(dy) * (span_x(i) + f32x8_splat(y)));
    }
}

SIMD_INLINE f32x8 sum_of_terms(const Terms *terms, size_t row, size_t column)
{
    return terms->column[column] + f32x8_splat(terms->row[row]);
}

static inline uint8_t *stencil_bytes(Plane *plane)
{
    return (uint8_t *)plane->at;
}

/* The two quads at those places of a plane, in the order of a batch's lanes. */
SIMD_INLINE i32x8 load_quads(const Plane *plane, const uint32_t place[2])
{
    const uint32_t *a = &plane->at[place[0]], *b = &plane->at[place[1]];
    return i32x8_load_pairs(a, a + TS_TILE_SIZE, b, b + TS_TILE_SIZE);
}

SIMD_INLINE void store_quads(Plane *plane, const uint32_t place[2], i32x8 v)
{
    uint32_t *a = &plane->at[place[0]], *b = &plane->at[place[1]];
    i32x8_store_pairs(a, a + TS_TILE_SIZE, b, b + TS_TILE_SIZE, v);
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

/* These two count pixels, for statistics. */
SIMD_INLINE uint64_t count_rows(u32x8 rows)
{
    typedef uint64_t u64x4 __attribute__((vector_size(32)));
    u64x4 words = (u64x4)rows;
    return (uint64_t)(__builtin_popcountll(words[0]) + __builtin_popcountll(words[1]) + __builtin_popcountll(words[2]) +
                      __builtin_popcountll(words[3]));
}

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
