/* Loading the texels of a vector of footprints, as words. Only the sampler's kernel files include it.
 * `bytes` is a texel's size, and a constant. Bits past a texel's end are left in its word. */
#pragma once

#include "core/image/words.h"
#include "core/texture/passes.h"

SIMD_INLINE VectorSet vectors_with(const LaneSet *lanes)
{
    return u8x32_nonzero_bits((u8x32)f32x8_load_halves(lanes, lanes)) & all_vectors(TS_BATCH);
}

/* Where a vector's footprints lie: for each of its quads, where offsets count from in the first and the second row. */
typedef struct {
    const uint8_t *row[2][2];
    const uint32_t *offset;
} TexelSource;

/* A copy of what a loop over footprints reads, which the compiler can keep in registers. */
typedef struct {
    const uint8_t *const *origin;
    const int32_t *row_stride;
    const IntRow *levels, *offset;
    bool is_in_windows;
    uintptr_t prefetch_distance;
    TexelSource source;
} TexelLoader;

SIMD_INLINE void aim_at_level(TexelLoader *loader, size_t quad, size_t level, size_t bytes)
{
    loader->source.row[0][quad] = loader->origin[level];
    loader->source.row[1][quad] = loader->origin[level] + (ptrdiff_t)loader->row_stride[level] * (ptrdiff_t)bytes;
}

/* A tile reads short runs of many rows, which no CPU foresees. Batches go up a tile, so the next ones are likely to lie
 * further along the way from this one's start to its middle. Returns how many texels to look ahead. */
SIMD_INLINE ptrdiff_t progress_of(const IntRow *offset)
{
    return 3 * ((ptrdiff_t)offset->lane[TS_BATCH / 2] - offset->lane[0]);
}

SIMD_INLINE ptrdiff_t guess_progress(const Footprints *footprints)
{
    const VectorSet both = 1 | 1 << BATCH_VECTORS / 2;
    if ((footprints->vectors & both) != both || footprints->levels)
        return 0;
    return progress_of(&footprints->offset);
}

SIMD_INLINE TexelLoader start_loading(const Footprints *footprints, size_t bytes)
{
    TexelLoader loader = {.origin = footprints->origin,
                          .row_stride = footprints->row_stride,
                          .levels = footprints->levels,
                          .offset = &footprints->offset,
                          .is_in_windows = footprints->is_in_windows,
                          .prefetch_distance = (uintptr_t)guess_progress(footprints) * bytes};
    aim_at_level(&loader, 0, 0, bytes);
    aim_at_level(&loader, 1, 0, bytes);
    return loader;
}

SIMD_INLINE void aim_at_vector(TexelLoader *loader, size_t lane, size_t bytes)
{
    loader->source.offset = (const uint32_t *)&loader->offset->lane[lane];
    if (loader->levels) {
        aim_at_level(loader, 0, (uint32_t)loader->levels->lane[lane] >> POSITION_BITS, bytes);
        aim_at_level(loader, 1, (uint32_t)loader->levels->lane[lane + 4] >> POSITION_BITS, bytes);
    } else {
        uintptr_t ahead = (uintptr_t)loader->source.row[1][0] + loader->prefetch_distance;
        __builtin_prefetch((const void *)(ahead + loader->source.offset[0] * bytes));
    }
}

SIMD_INLINE const uint8_t *texel_address(const TexelLoader *loader, int row, int lane, size_t bytes)
{
    return loader->source.row[row][lane / 4] + loader->source.offset[lane] * bytes;
}

/* Eight texels in a row, from the vector's first. `column` is 0 to start at that footprint's first, and 1 at its
 * second. */
SIMD_INLINE void load_run(u32x8 run[MAX_PIXEL_WORDS], const TexelLoader *loader, int row, size_t column, size_t bytes)
{
    load_pixel_words(run, texel_address(loader, row, 0, bytes) + column * bytes, bytes);
}

SIMD_INLINE i32x8 place_in_window(const TexelLoader *loader)
{
    return (i32x8)(u32x8_load(loader->source.offset) - u32x8_splat(loader->source.offset[0]));
}

/* A run, dealt out to the lanes. */
SIMD_INLINE void load_window(u32x8 *words, const TexelLoader *loader, int row, size_t column, size_t bytes)
{
    u32x8 run[MAX_PIXEL_WORDS];
    load_run(run, loader, row, column, bytes);
    SIMD_UNROLL
    for (size_t w = 0; w < (bytes + 3) / 4; w++)
        words[w] = (u32x8)f32x8_permute((const f32x8 *)&run[w], place_in_window(loader));
}

/* `count` words, which is 1, 2 or 4, from `skipped` bytes after the start of each footprint's row. */
SIMD_INLINE void gather_words(u32x8 *words, size_t count, const TexelLoader *loader, int row, size_t skipped,
                              size_t bytes)
{
    const char *at[LANES];
    SIMD_UNROLL
    for (int i = 0; i < LANES; i++)
        at[i] = (const char *)texel_address(loader, row, i, bytes) + skipped;
    if (count == 4) {
        f32x8_load_records((f32x8 *)words, at, 0);
    } else if (count == 2) {
        split_pairs(words, (f32x8)i32x8_load_pairs(at[0], at[1], at[4], at[5]),
                    (f32x8)i32x8_load_pairs(at[2], at[3], at[6], at[7]));
    } else {
        typedef int32_t word __attribute__((aligned(1)));
#define WORD(i) *(const word *)at[i]
        words[0] =
            (u32x8)i32x8_join((i32x4){WORD(0), WORD(1), WORD(2), WORD(3)}, (i32x4){WORD(4), WORD(5), WORD(6), WORD(7)});
#undef WORD
    }
}

/* Each footprint's first texel. */
SIMD_INLINE void load_first_texels(u32x8 *words, const TexelLoader *loader, size_t bytes)
{
    if (loader->is_in_windows)
        load_window(words, loader, 0, 0, bytes);
    else
        gather_words(words, (bytes + 3) / 4, loader, 0, 0, bytes);
}

/* The two texels of one row of each footprint: all the first one's words, then all the second's. */
SIMD_INLINE void load_texel_pairs(u32x8 *words, const TexelLoader *loader, int row, size_t bytes)
{
    size_t count = (bytes + 3) / 4;
    if (loader->is_in_windows) {
        load_window(words, loader, row, 0, bytes);
        load_window(words + count, loader, row, 1, bytes);
    } else if (bytes < 4) {
        gather_words(words, 1, loader, row, 0, bytes);
        words[1] = words[0] >> 8 * bytes;
    } else if (bytes < 16) {
        gather_words(words, 2 * count, loader, row, 0, bytes);
    } else {
        gather_words(words, count, loader, row, 0, bytes);
        gather_words(words + count, count, loader, row, bytes, bytes);
    }
}
