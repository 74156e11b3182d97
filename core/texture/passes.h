/* The passes of a lookup, each a loop over the batch. Only the sampler's kernel files include it.
 *
 *     fold coordinates -> choose levels -> filter a level -> filter the next, and mix -> spread into rows of floats
 *
 * Filtering has a quick route for footprints that lie inside one image, and a general route for the vectors that it
 * leaves. Both are built from the arithmetic in texels.h, so they give the same bits. */
#pragma once

#include "core/texture/sampler.h"
#include "simd/vector.h"

typedef struct {
    alignas(32) int32_t lane[TS_BATCH];
} IntRow;

/* A vector holds one value for each quad of this many lanes. */
enum { QUAD_GROUP = 4 * LANES };

/* Bit i stands for lanes 8i to 8i + 7 of the batch. */
typedef uint32_t VectorSet;
_Static_assert(TS_BATCH / LANES < 32, "a VectorSet has a bit for each vector");

static inline VectorSet all_vectors(int count)
{
    return (1u << (count + LANES - 1) / LANES) - 1;
}

/* Where each lane looks, whatever the level. */
typedef struct {
    Row coord[3];     /* finite, and inside the image unless the wrap mode goes on to the border colour */
    IntRow face;      /* of a cube */
    IntRow reference; /* as a depth texel would hold it */
    bool has_many_faces;
} Places;

/* Which filter and which levels each lane uses. If both filters are alike, a magnified lane may count as minified. */
typedef struct {
    VectorSet minified, magnified; /* some lane is */
    IntRow is_minified;            /* a mask; set for the vectors that are in both */

    /* The rest is set only if any lane is minified. */
    int least_level, greatest_level;
    IntRow level;      /* set if those differ */
    VectorSet blended; /* some lane mixes in the level after its own */
    IntRow weight;     /* of that level, as paired_weight() gives it */
} Detail;

/* What a lane holds once a texel is read: four bytes of colour, or else one float. */
typedef enum { TEXEL_BYTES, TEXEL_DEPTH, TEXEL_COMPARISON, TEXEL_SRGB_CHANNEL } TexelKind;

/* One filter, applied at one level in each lane. */
typedef struct {
    const Sampler *sampler;
    const Places *places;
    TexelKind kind;
    int channel; /* of an sRGB texel */
    bool is_linear;
    const SamplerLevel *first_level;
    const IntRow *levels; /* counted from the first; NULL if all are 0 */
    const IntRow *faces;  /* NULL if all are `face` */
    int face;
} Filter;

void KERNEL(fold_coordinates)(const Sampler *sampler, const Lookup *lookup, Places *places);
void KERNEL(choose_levels)(const Sampler *sampler, const Lookup *lookup, Detail *detail);

/* Returns the vectors that it got wrong, for the general route to do again. */
VectorSet KERNEL(filter_interior)(const Filter *filter, VectorSet vectors, IntRow *result);
void KERNEL(filter_general)(const Filter *filter, VectorSet vectors, IntRow *result);
/* Moves `from` toward `to`, by paired weights. */
void KERNEL(mix_rows)(TexelKind kind, VectorSet vectors, IntRow *from, const IntRow *to, const IntRow *weights);
