/* From covered fragments to colours in the tile. For kernel files.
 *
 * Fragments are shaded a batch at a time. The three ways in differ only in how they fill its vectors: with two 2 x 2
 * quads, with a span of eight pixels in a row, or with any eight pixels. */
#pragma once

#include "core/pipeline/pipeline.h"
#include "core/raster/coverage.h"
#include "core/stats.h"

enum { BATCH_QUADS = TS_BATCH / 4, BATCH_VECTORS = TS_BATCH / LANES, SPILLED_QUADS = 2 * LANES };

/* Quads that wait to be shaded together. The two of one vector lie apart, or else the first is empty. */
typedef struct {
    int count;
    int primitive_count;
    unsigned any_flags; /* of those primitives */
    alignas(CACHE_LINE) const Primitive *primitive[BATCH_QUADS + LANES];
    uint32_t pixel[BATCH_QUADS + SPILLED_QUADS]; /* the bottom left one, in a plane */
    uint32_t
        mask[BATCH_QUADS + SPILLED_QUADS]; /* byte s has a bit for each of the four pixels whose sample s is covered */
} Quads;

/* One worker's state. It starts as zero bytes. */
typedef struct {
    TileBuffers *buffers;
    const Pipeline *pipeline; /* change it only while no quad waits */
    Counts *counts;           /* NULL unless they are wanted */
    Quads quads;
    int sample; /* the one in hand, under Pipeline.shades_each_sample */

    /* Each fragment's x and y from its primitive's anchor, by Pipeline.location. Under perspective, times w. */
    Row offset[AT_PROVOKING_VERTEX][2];
    Row depth[TS_MAX_SAMPLES];         /* for late tests, as the buffer stores it */
    uint8_t back_lanes[BATCH_VECTORS]; /* for late tests, a bit for each lane that faces back */
    Row words[MAX_PIXEL_WORDS];        /* an encoded colour */
    struct {
        Format format;
        Codec codec;
    } known[TS_MAX_COLOR_BUFFERS]; /* the last codec of each buffer */
    FragmentBatch batch;
} Shading;

/* A pixel, the samples of it that one primitive owns, and a number for that primitive, in one word. */
enum {
    OWNED_NUMBER_SHIFT = 12,
    OWNED_SAMPLES_SHIFT = 28,
    PIXEL_BITS = (1 << OWNED_NUMBER_SHIFT) - 1,
    NUMBER_BITS = (1 << (OWNED_SAMPLES_SHIFT - OWNED_NUMBER_SHIFT)) - 1,
};

#define gather_quads KERNEL(gather_quads)
#define shade_quads KERNEL(shade_quads)
#define suits_spans KERNEL(suits_spans)
#define shade_spans KERNEL(shade_spans)
#define shade_pixels KERNEL(shade_pixels)
#define shade_listed_quads KERNEL(shade_listed_quads)
#define suits_sparse KERNEL(suits_sparse)
#define shade_sparse KERNEL(shade_sparse)

/* Adds what is covered to the waiting quads, and shades them whenever they fill a batch. */
void gather_quads(Shading *shading, const Primitive *primitive, const Coverage *coverage);
/* Shades those that wait, of which there must be some. */
void shade_quads(Shading *shading);

/* Whether spans can shade it, and are likely to be quicker than quads. */
bool suits_spans(const Pipeline *pipeline, const Primitive *primitive, const Coverage *coverage);
void shade_spans(Shading *shading, const Primitive *primitive, Coverage *coverage);

/* For an opaque pipeline. The numbers in `owned` index `primitives`. It has room for a vector past `count`. */
void shade_pixels(Shading *shading, const Primitive *const *primitives, uint32_t *owned, size_t count);
/* The same for a target of one sample, with quads in place of pixels, and their pixels in place of samples. Each two
 * must suit one vector; see Quads. */
void shade_listed_quads(Shading *shading, const Primitive *const *primitives, uint32_t *owned, size_t count);

/* Whether so many lanes of its spans and quads would be idle that it pays to pack its pixels. There is one sample. */
bool suits_sparse(const Primitive *primitive, const Coverage *coverage);
/* For an opaque pipeline. */
void shade_sparse(Shading *shading, const Primitive *primitive, const Coverage *coverage);

/* Whether its fragments have colours or alphas that its interpolants do not give. */
static inline bool has_own_colors(const Primitive *primitive)
{
    if (!(primitive->flags & (PRIMITIVE_SMOOTH | PRIMITIVE_PIXELS)))
        return false;
    const PixelRect *pixels = primitive->style->pixels;
    return primitive->flags & PRIMITIVE_SMOOTH || pixels->colors8 || pixels->colors;
}

static inline const Codec *buffer_codec(Shading *shading, size_t buffer, Format format)
{
    if (shading->known[buffer].format != format || !shading->known[buffer].codec.bytes) {
        shading->known[buffer].format = format;
        shading->known[buffer].codec = format_codec(format);
    }
    return &shading->known[buffer].codec;
}
