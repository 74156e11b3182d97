/* One primitive's depth over a tile. For kernel files. */
#pragma once

#include "core/raster/coverage.h"

/* Where a primitive has won every sample, this stands for the tile's depths: in the tile, and then in its image. */
typedef struct {
    float x, y;       /* of the tile's first pixel, from the anchor */
    float per_sample; /* times sample_x and sample_y, it gives a sample's place in pixels */
    float z, dzdx, dzdy, low, high;
} Facet;

SIMD_INLINE Facet facet_of(const TileBuffers *tile, const Primitive *primitive)
{
    return (Facet){(float)tile->x - primitive->x,
                   (float)tile->y - primitive->y,
                   primitive->flags & PRIMITIVE_PER_SAMPLE ? 1.0f / SUBPIXELS : 0,
                   primitive->z,
                   primitive->dzdx,
                   primitive->dzdy,
                   primitive->z_low,
                   primitive->z_high};
}

/* A float holds any word of a fixed-point buffer exactly. */
static inline void make_level(Facet *facet, int32_t word, bool is_float)
{
    facet->x = facet->y = facet->per_sample = facet->dzdx = facet->dzdy = 0;
    facet->z = facet->low = facet->high = is_float ? ((f32x8)i32x8_splat(word))[0] : (float)word;
}

SIMD_INLINE float facet_x(const Facet *facet, int sample)
{
    return facet->x + (float)sample_x[sample] * facet->per_sample;
}

SIMD_INLINE float facet_y(const Facet *facet, int sample)
{
    return facet->y + (float)sample_y[sample] * facet->per_sample;
}

SIMD_INLINE DepthPlane facet_plane(const Facet *facet)
{
    return (DepthPlane){f32x8_splat(facet->z), f32x8_splat(facet->dzdx), f32x8_splat(facet->dzdy),
                        f32x8_splat(facet->low), f32x8_splat(facet->high)};
}

/* The depth of one sample of each pixel, as the two terms that are added last. */
typedef struct {
    f32x8 column[ROW_SPANS];
    float row[TS_TILE_SIZE];
} DepthTerms;

SIMD_INLINE void find_depth_terms(DepthTerms *terms, const Facet *facet, int sample)
{
    DepthPlane plane = facet_plane(facet);
    SIMD_UNROLL
    for (size_t i = 0; i < ROW_SPANS; i++) {
        terms->column[i] = column_term(plane.z, plane.dzdx, span_x(i) + facet_x(facet, sample));
        f32x8_store(&terms->row[i * LANES], row_term(plane.dzdy, span_x(i) + facet_y(facet, sample)));
    }
}

SIMD_INLINE f32x8 depth_of_span(const DepthPlane *plane, const DepthTerms *terms, size_t row, size_t column)
{
    return depth_from_terms(terms->column[column], f32x8_splat(terms->row[row]), plane->low, plane->high);
}

/* Words of depth, XORed with a pipeline's depth_flip. */
typedef struct {
    int32_t nearest, farthest;
} DepthRange;

/* Half a pixel beyond the corners' centres takes in every sample. The slopes say which corners to look at. */
SIMD_INLINE DepthRange facet_range(const Facet *facet, bool is_float, int32_t flip)
{
    const float low = -0.5f, high = TS_TILE_SIZE - 0.5f;
    const f32x8 rising = {low, high, low, high, low, high, low, high};
    const f32x8 falling = {high, low, high, low, high, low, high, low};
    DepthPlane plane = facet_plane(facet);
    f32x8 x = f32x8_select((i32x8)plane.dzdx ^ flip, falling, rising) + facet->x;
    f32x8 y = f32x8_select((i32x8)plane.dzdy ^ flip, falling, rising) + facet->y;
    i32x8 corners = depth_word(depth_at(&plane, x, y), is_float) ^ flip;
    return (DepthRange){corners[0], corners[1]};
}
