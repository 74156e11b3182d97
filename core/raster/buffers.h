/* The pixels of one tile, which stay in the first-level cache while it is drawn. For kernel files. */
#pragma once

#include "core/pipeline/writer.h"
#include "core/sizes.h"
#include "simd/vector.h"

enum {
    TILE_PIXELS = TS_TILE_SIZE * TS_TILE_SIZE,
    SPARE_PIXEL = TILE_PIXELS, /* outside the tile, for idle lanes to write to */
};

/* A word for each pixel, row by row: part of a colour, a depth or an owner. Stencil has only a byte. */
typedef struct {
    alignas(CACHE_LINE) uint32_t at[PLANE_WORDS];
} Plane;

/* Rows of a colour buffer, two cache lines wide. Pixels of several words make several such columns. */
typedef struct {
    uintptr_t next, stride;
} PrefetchColumn;

/* The rows that the tile will be stored to, and that have not been prefetched yet. */
typedef struct {
    int left, columns;
    PrefetchColumn column[TS_MAX_COLOR_BUFFERS * MAX_PIXEL_WORDS];
} RowsToPrefetch;

typedef struct {
    int x, y; /* in the window */
    int samples;
    float depth_scale;
    bool depth_is_float;
    bool is_wide;                         /* as the pipeline in hand */
    uint8_t planes[TS_MAX_COLOR_BUFFERS]; /* of each sample of a colour buffer */
    unsigned one_sample; /* a bit for each colour buffer whose samples all equal the first, and are not kept */
    uint64_t passed_samples;
    RowsToPrefetch prefetch;

    Plane depth[TS_MAX_SAMPLES], stencil[TS_MAX_SAMPLES];
    Plane color[TS_MAX_COLOR_BUFFERS][TS_MAX_SAMPLES][MAX_PIXEL_WORDS]; /* see tile_format() */
} TileBuffers;

static inline uint8_t *stencil_bytes(Plane *plane)
{
    return (uint8_t *)plane->at;
}

/* How many samples of a colour buffer are kept. */
static inline int color_samples(const TileBuffers *buffers, size_t buffer)
{
    return buffers->one_sample >> buffer & 1 ? 1 : buffers->samples;
}

/* Gives each sample of those colour buffers its own copy. */
static inline void split_samples(TileBuffers *buffers, unsigned which)
{
    FOR_EACH_BIT (buffer, which & buffers->one_sample)
        for (int s = 1; s < TS_MAX_SAMPLES; s++)
            memcpy(buffers->color[buffer][s], buffers->color[buffer][0], buffers->planes[buffer] * sizeof(Plane));
    buffers->one_sample &= ~which;
}

SIMD_INLINE void prefetch_to_second_cache(uintptr_t address)
{
    __builtin_prefetch((const void *)address, 0, 2);
}

/* A row that starts inside a cache line shares that line with the tile before, which has fetched it. */
SIMD_INLINE void prefetch_column(PrefetchColumn *column, int count)
{
    uintptr_t row = column->next, stride = column->stride;
    SIMD_UNROLL
    for (int i = 0; i < count; i++, row += stride) {
        prefetch_to_second_cache(row + CACHE_LINE - 1);
        prefetch_to_second_cache(row + CACHE_LINE + CACHE_LINE - 1);
    }
    column->next = row;
}

/* Prefetches a few of the target's rows. Spread over the tile's drawing, that hides the latency of its store. */
SIMD_INLINE void prefetch_target_rows(TileBuffers *buffers, int count)
{
    RowsToPrefetch *rows = &buffers->prefetch;
    if (rows->left <= 0)
        return;
    rows->left -= count;
    prefetch_column(&rows->column[0], count);
    for (int i = 1; __builtin_expect(i < rows->columns, false); i++)
        prefetch_column(&rows->column[i], count);
}
