/* What facet.h and depth.h define, for sixteen lanes of AVX-512. */
#pragma once

#include "core/raster/depth.h"
#include "simd/wide_masks.h"

#ifdef SIMD_WIDE

WIDE_INLINE f32x16 counting_from(size_t first)
{
    return f32x16_load(&tile_numbers[first]);
}

WIDE_INLINE f32x16 wide_column_terms(const Facet *facet, size_t left, int sample)
{
    return facet->z + facet->dzdx * (counting_from(left) + facet_x(facet, sample));
}

WIDE_INLINE void store_wide_row_terms(float terms[TS_TILE_SIZE], const Facet *facet, int sample)
{
    SIMD_UNROLL
    for (size_t y = 0; y < TS_TILE_SIZE; y += WIDE_LANES)
        f32x16_store(&terms[y], facet->dzdy * (counting_from(y) + facet_y(facet, sample)));
}

/* A Range, and the lanes whose depths are rounded: all, unless the buffer holds floats. */
typedef struct {
    u32x16 shift;
    i32x16 end;
    LaneBits rounded;
} WideTest;

WIDE_INLINE WideTest wide_test(Range range, bool is_float)
{
    return (WideTest){u32x16_splat((uint32_t)range.shift[0]), (i32x16)u32x16_splat((uint32_t)range.end[0]),
                      is_float ? 0 : UINT16_MAX};
}

WIDE_INLINE u32x16 wide_depth_words(const WideTest *test, f32x16 depth)
{
    return f32x16_round_lanes(test->rounded, depth);
}

WIDE_INLINE LaneBits wide_passes(const WideTest *test, LaneBits among, u32x16 value, u32x16 other)
{
    return i32x16_less_among(among, (i32x16)(value + test->shift - other), test->end);
}

#endif
