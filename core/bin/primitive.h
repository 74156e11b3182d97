/* A primitive as geometry leaves it for the tiles: all that is needed to cover, test and shade its pixels.
 *
 * A record is a Primitive, an Interpolant for each varying that the pipeline reads, any extras that the flags name,
 * and its shape. One worker writes it into the bins of its chunk; afterwards any worker may read it. */
#pragma once

#include "core/draw.h"

/* Snapped coordinates count 1/256 pixels from the centre of pixel (0, 0), so pixel centres are multiples of 256. */
enum { SUBPIXELS = 1 << TS_SUBPIXEL_BITS, HALF_PIXEL = SUBPIXELS / 2 };

/* Snapped vertices lie inside this guard band, in pixels. So two differ by less than 2^24 subpixels, which a float
 * holds exactly, and which leaves an edge function room to cross a tile in 32 bits. */
enum { GUARD_LOW = -8192, GUARD_HIGH = TS_MAX_TARGET_SIZE + 8192 };

enum { SAMPLE_REACH = 96 }; /* the farthest that sample_x and sample_y go */

/* What the primitives of one draw share. */
typedef struct {
    const Pipeline *pipeline; /* NULL for a clear */
    const TileMask *stipple;
    uint16_t line_stipple, line_stipple_factor;
    const PixelRect *pixels;
    const Clear *clear;
} Style;

enum {
    /* The shape is a stamp: for each sample, a word for each row of the bounds, padded to STAMP_ROWS. Bit 0 is the
     * left column. Otherwise it is up to four Edges, and what lies inside them and the bounds is covered. */
    PRIMITIVE_STAMP = 1 << 0,
    PRIMITIVE_PER_SAMPLE = 1 << 1, /* otherwise every sample follows the pixel's centre */
    PRIMITIVE_BACK = 1 << 2,
    PRIMITIVE_FILLED = 1 << 3,      /* a filled polygon, which the stipple applies to */
    PRIMITIVE_FLAT = 1 << 4,        /* the first interpolant is constant, and `color` holds it */
    PRIMITIVE_DASHED = 1 << 5,      /* has Extras.dash; a stamp has its dashes already */
    PRIMITIVE_SMOOTH = 1 << 6,      /* has Extras.smoothing */
    PRIMITIVE_PIXELS = 1 << 7,      /* Style.pixels gives coverage, colour or depth */
    PRIMITIVE_EDGE_COUNT_SHIFT = 8, /* three bits */
    PRIMITIVE_OPEN_EDGE_SHIFT = 11, /* a bit for each edge that leaves out the points on it */
    PRIMITIVE_BARE = 1 << 15,       /* flat, and with no interpolants, so it can only be painted */
    PRIMITIVE_SPECKS = 1 << 16,     /* not one primitive, but the fragments of several; see Specks */
    PRIMITIVE_SHAPE_SHIFT = 17,     /* the rest is where the shape is, in bytes from the start of the record */
};

enum { STAMP_SIZE = 32, STAMP_ROWS = 4, MAX_EDGES = 4 };

/* Inside is where a * (X - x) + b * (Y - y) is not negative, in snapped coordinates. */
typedef struct {
    int32_t a, b, x, y;
} Edge;

/* With (fx, fy) a pixel's offset from the anchor, and w = 1 / (1 + qx * fx + qy * fy), a varying is
 * base + dx * (fx * w) + dy * (fy * w). Taken from the anchor like this, a constant stays exactly constant.
 * For a noperspective varying w is 1. A flat one has its bits in `base`, and slopes of zero. */
typedef struct {
    alignas(16) float base[4];
    float dx[4], dy[4];
} Interpolant;

typedef enum { SMOOTH_POLYGON, SMOOTH_LINE, SMOOTH_POINT, ROUND_POINT } SmoothKind;

typedef struct {
    /* At column or row i, the line-stipple counter is origin + step * i. */
    struct {
        int32_t origin, step;
        bool along_y;
    } dash;
    SmoothKind smooth_kind;
    Interpolant smoothing; /* four distances, without perspective; see smooth_coverage() */
} Extras;

typedef struct {
    uint16_t x0, y0, x1, y1; /* the bounds, after scissoring */
    uint32_t flags;
    uint32_t color;

    float z_low, z_high; /* depth is clamped to these, which makes them exact bounds */
    union {
        const Style *style;
        uint32_t style_words[2];
    };

    /* A bare record that meets no test has none of the rest. */
    float x, y; /* the anchor, in pixels from the centre of pixel (0, 0) */
    float qx, qy;

    float z, dzdx, dzdy; /* in the units of the depth buffer */
    union {
        float inverse_w; /* at the anchor */
        uint32_t speck_count;
    };

    Interpolant interpolant[];
} Primitive;

_Static_assert(sizeof(Primitive) == 64, "setup writes it as four groups of four words");

static inline const void *primitive_shape(const Primitive *primitive)
{
    return (const char *)primitive + (primitive->flags >> PRIMITIVE_SHAPE_SHIFT);
}

static inline Extras *primitive_extras(const Primitive *primitive)
{
    return (Extras *)primitive_shape(primitive) - 1;
}

/* NULL if none applies. */
static inline const TileMask *primitive_stipple(const Primitive *primitive)
{
    return primitive->flags & PRIMITIVE_FILLED ? primitive->style->stipple : NULL;
}

static inline int primitive_edge_count(const Primitive *primitive)
{
    return primitive->flags >> PRIMITIVE_EDGE_COUNT_SHIFT & 7;
}

/* Specks are the finished fragments of up to eight tiny, opaque primitives, in the order of drawing. Of the record's
 * head, only the bounds, the flags, the count, the depth range, the style and a bare record's colour mean anything. */
typedef struct {
    uint32_t *addresses; /* as SPECK_ADDRESS gives them */
    int32_t *depths;     /* as the buffer stores them */
    uint32_t *colors;    /* RGBA8, unless the record is bare or the pipeline does not shade */
} Specks;

enum { MAX_SPECKS = 64 }; /* in a record; past this, shading only what is visible does as well */

static inline Specks primitive_specks(const Primitive *primitive)
{
    uint32_t *words = (uint32_t *)(primitive + 1);
    size_t count = primitive->speck_count;
    return (Specks){words, (int32_t *)words + count, words + 2 * count};
}

/* For scalars and vectors. XOR with the address of a tile's corner leaves the pixel's number in that tile, or else 1024
 * or more. */
#define SPECK_ADDRESS(x, y) (((x)&31) | ((y) << 5) | ((x) >> 5 << 20))
