/* Lookups sixteen lanes at a time, with AVX-512. They give the same bytes as the passes. Private to this folder.
 *
 *     place footprints -> load their corners -> correct the corners that wrap -> mix
 *
 * A *corner* is one of the 1, 2, 4 or 8 texels of a footprint. Bit 0 of its number is its column, bit 1 its row, and
 * bit 2 its slice. Corners are kept as rows of words, so there is a loop for each size of texel and one for each
 * coding, and neither knows of shapes or wrap modes. */
#pragma once

#include "core/texture/passes.h"
#include "simd/wide_words.h"

#ifdef SIMD_WIDE

/* A VectorSet that has only even bits. Each stands for a *pair*: its vector, and the next. */
typedef VectorSet PairSet;

typedef struct {
    alignas(64) IntRow position[3];        /* only the fractions count, unless some lane wraps */
    IntRow offset;                         /* of each first texel from its level's origin, and always inside */
    IntRow level;                          /* if they vary */
    const uint8_t *address[2][TS_BATCH];   /* likewise: of each row */
    uint16_t wraps[TS_BATCH / WIDE_LANES]; /* the lanes that have a corner elsewhere than beside the first */
    PairSet pairs, wrapping;
    /* These pairs' footprints lie within sixteen texels of one row, and weigh the next row alike. Each row's first
     * corner is then those texels, and the second where among them each lane starts. So a magnified picture has each
     * texel decoded, and each column mixed, only once. */
    PairSet in_columns;
    size_t last_lane; /* see callers_lane() */
    int only_level, corners;
    bool varies;
    bool descends; /* a guess that the lanes go from right to left. Only speed depends on it. */
} WideFootprints;

/* By corner, and then by word. */
typedef struct {
    alignas(64) IntRow row[16];
} CornerWords;

/* Where a pair starts in the caller's rows. If the vectors are odd in number, the last pair overlaps the one before. */
SIMD_INLINE size_t callers_lane(size_t lane, size_t last_lane)
{
    return lane < last_lane ? lane : last_lane;
}

WIDE_INLINE u32x16 load_pair(const void *row, size_t lane)
{
    return u32x16_load((const uint32_t *)row + lane);
}

WIDE_INLINE void store_pair(void *row, size_t lane, u32x16 v)
{
    u32x16_store((uint32_t *)row + lane, v);
}

/* u32x16_shuffle_bytes() within each lane: see lane_order(). */
WIDE_INLINE u32x16 wide_order(uint32_t order)
{
    return u32x16_lane_numbers() % 4 * 0x04040404 + order;
}

SIMD_INLINE size_t words_in_texel(const Sampler *sampler)
{
    return (sampler->texel_bytes + 3u) / 4;
}

#define load_corners_widely KERNEL(load_corners_widely)
#define wrap_corners_widely KERNEL(wrap_corners_widely)
#define mix_corners_widely KERNEL(mix_corners_widely)

WIDE_FUNCTION void load_corners_widely(const Sampler *sampler, WideFootprints *footprints, CornerWords *words);
WIDE_FUNCTION void wrap_corners_widely(const Sampler *sampler, const SamplePoints *points, WideFootprints *footprints,
                                       CornerWords *words);
/* `reference` is the lookup's. */
WIDE_FUNCTION void mix_corners_widely(const Sampler *sampler, const WideFootprints *footprints,
                                      const CornerWords *words, const Row *reference, const Filtered *result);

#endif
