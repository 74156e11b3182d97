/* The passes of a lookup, each a loop over the batch. Private to this folder, whose kernels use the widest vectors.
 *
 *     choose levels -> place footprints in a level -> load their corners -> mix those -> mix with the next level
 *
 * A *footprint* is the 1, 2, 4 or 8 texels around a sample, its *corners*. Bit 0 of a corner's number is its column,
 * bit 1 its row, and bit 2 its slice. Loading knows only how large a texel is, and mixing only how it is coded.
 *
 * Nearly every footprint lies inside its image, and is then one offset, with each row a single load. A vector that has
 * any other, or lanes in different levels, is taken *apart*: each corner is wrapped, and loaded, by itself.
 *
 * Every mix gives exactly the first texel where the second has no weight. That makes a nearest filter a linear one
 * whose positions are rounded down, and lets a batch that needs no second texel skip it. */
#pragma once

#include "core/texture/sampler.h"
#include "simd/widest_shuffle.h"

/* Bit i stands for vector i of the batch. */
typedef uint32_t VectorSet;
enum { BATCH_VECTORS = TS_BATCH / N_LANES };

SIMD_INLINE VectorSet vectors_of(const Lookup *lookup)
{
    unsigned eights = ((1u << ((unsigned)lookup->count + LANES - 1) / LANES) - 1) & ~lookup->skipped;
    return BY_WIDTH(eights, _pext_u32(eights | eights >> 1, 0x5555));
}

SIMD_INLINE f32xn floats_at(const Row *row, size_t vector)
{
    return f32xn_load(&row->lane[vector * N_LANES]);
}

SIMD_INLINE i32xn ints_at(const Row *row, size_t vector)
{
    return (i32xn)floats_at(row, vector);
}

SIMD_INLINE f32xn floats_or_zeros(const Row *row, size_t vector)
{
    return row ? floats_at(row, vector) : f32xn_splat(0);
}

SIMD_INLINE void store_floats(Row *row, size_t vector, f32xn v)
{
    f32xn_store(&row->lane[vector * N_LANES], v);
}

SIMD_INLINE void store_ints(Row *row, size_t vector, i32xn v)
{
    store_floats(row, vector, (f32xn)v);
}

/* Hides where a pointer comes from. The compiler then keeps it in a register, and reads each lane behind it from memory
 * where it is needed, which is quicker than extracting it from a vector. */
SIMD_INLINE void *opaque(const void *pointer)
{
    __asm__("" : "+r"(pointer));
    return (void *)pointer;
}

/* Where each lane looks, whatever the level. */
typedef struct {
    const Row *coord[3];  /* along each axis of an image; not yet wrapped */
    const int8_t *offset; /* NULL if it is zero */
    const Row *layer;     /* of the image, so counting faces; NULL if there is only one */
} SamplePoints;

/* Room for the rows of SamplePoints that are not a lookup's own. */
typedef struct {
    Row on_face[2], layers;
} PointRows;

typedef enum { FILTER_NEAREST, FILTER_LINEAR, FILTER_BY_LANE } FilterChoice;

/* Which levels and which filter each lane uses. */
typedef struct {
    int level;         /* the first of every lane's two, unless it varies */
    bool varies;       /* each lane's own must be read */
    VectorSet blended; /* some lane mixes in the level after its first */
    FilterChoice filter;
    Row position;  /* among the levels; may be unset if it neither varies nor is blended */
    Row is_linear; /* all ones or zero, under FILTER_BY_LANE */
} LevelChoice;

enum { MAX_CORNERS = 8 };

/* One vector's footprints. */
typedef struct {
    i32xn position[3];
    i32xn level;   /* if it varies */
    i32xn is_past; /* see find_vectors_apart() */
    /* From the level's origin, in texels: of the first corner, or of each if the vector is apart. If it is in columns,
     * where in the runs each lane's footprint starts. */
    i32xn offset[MAX_CORNERS];
    /* Bits past a texel's end are left in its word. */
    u32xn word[MAX_PIXEL_WORDS][MAX_CORNERS];
    maskn is_made_up[MAX_CORNERS]; /* if apart: the texel is in no image */
} Footprint;

typedef struct {
    VectorSet vectors, apart;
    /* Where a picture is drawn upright and magnified, a vector's footprints lie in a *run* of as many texels in a row,
     * and weigh the next row alike. Each row's first corner then holds that run. So a texel is decoded, and a column
     * mixed, only once. */
    VectorSet in_columns;
    int level; /* unless it varies */
    bool varies;
    bool descends; /* a guess that the lanes go from right to left. Only speed depends on it. */
    bool is_gather;
    uint8_t axes;       /* that have a position */
    uint8_t mixed_axes; /* that many have two texels in a footprint. Along the others, fractions mean nothing. */
    const Row *layer;
    Footprint of[BATCH_VECTORS];
} Footprints;

SIMD_INLINE void start_footprints(Footprints *footprints, VectorSet vectors, int level, bool varies)
{
    footprints->vectors = vectors;
    footprints->apart = footprints->in_columns = 0;
    footprints->level = level;
    footprints->varies = varies;
    footprints->descends = footprints->is_gather = false;
    footprints->mixed_axes = 0;
}

/* An entry of one of the sampler's tables by level. */
SIMD_INLINE i32xn of_level(const int32_t *table, bool varies, int level, i32xn levels)
{
    return varies ? i32xn_look_up(table, levels) : i32xn_splat(table[level]);
}

/* Negative unless 0 <= value <= last. */
SIMD_INLINE i32xn past_range(i32xn value, i32xn last)
{
    return value | (i32xn)((u32xn)last - (u32xn)value);
}

/* Negative in the lanes that have another level than the first. */
SIMD_INLINE i32xn past_first_level(i32xn level)
{
    return -(level ^ i32xn_splat_first(level));
}

/* `is_any_past` is the OR of every vector's `is_past`, in which only `bits` count. */
SIMD_INLINE void find_vectors_apart(const Sampler *sampler, Footprints *footprints, i32xn is_any_past, int32_t bits)
{
    if (sampler->general_only) {
        footprints->apart = footprints->vectors;
    } else if (i32xn_any_has(is_any_past, bits)) {
        FOR_EACH_BIT (v, footprints->vectors)
            footprints->apart |= (VectorSet)i32xn_any_has(footprints->of[v].is_past, bits) << v;
    }
}

/* Where filtered values go: a row for each wanted channel of the format, or for TEXELS_BYTES a single one of RGBA8. */
typedef struct {
    unsigned wanted;
    Row *row[4];
} Filtered;

/* Rows for the same channels as `like`. */
SIMD_INLINE Filtered filtered_like(const Filtered *like, Row rows[4])
{
    return (Filtered){like->wanted, {&rows[0], &rows[1], &rows[2], &rows[3]}};
}

/* What to make of loaded corners. */
typedef struct {
    TexelKind kind;
    int mixed_axes;
    size_t first_corner;
    const Row *reference; /* optional */
    const Filtered *result;
} Mixing;

/* The taps of an anisotropic filter: they are spread evenly along a line through each lane's sample. */
typedef struct {
    bool has_several;
    Row count;
    Row line[3]; /* the change of each coordinate from one end to the other */
} Taps;

#define choose_levels KERNEL(choose_levels)
#define choose_taps KERNEL(choose_taps)
#define find_sample_points KERNEL(find_sample_points)
#define place_footprints KERNEL(place_footprints)
#define load_footprints KERNEL(load_footprints)
#define load_corners_apart KERNEL(load_corners_apart)
#define load_wrapped KERNEL(load_wrapped)
#define fill_made_up KERNEL(fill_made_up)
#define mix_corners KERNEL(mix_corners)
#define mix_levels KERNEL(mix_levels)
#define sample_texture KERNEL(sample_texture)
#define sample_anisotropically KERNEL(sample_anisotropically)
#define fetch_texels KERNEL(fetch_texels)
#define gather_texels KERNEL(gather_texels)
#define query_lod KERNEL(query_lod)

/* `choice` starts as that of a magnified picture. */
void choose_levels(const Sampler *sampler, const Lookup *lookup, LevelChoice *choice);
void choose_taps(const Sampler *sampler, const Lookup *lookup, LevelChoice *choice, Taps *taps);
void find_sample_points(const Sampler *sampler, const Lookup *lookup, VectorSet vectors, PointRows *rows,
                        SamplePoints *points);

/* After start_footprints(). `step` is 0 for each lane's first level, and 1 for the next. */
void place_footprints(const Sampler *sampler, const SamplePoints *points, const LevelChoice *choice, int step,
                      Footprints *footprints);

/* Those that are not apart. */
void load_footprints(const Sampler *sampler, Footprints *footprints);
/* Those that are, from their positions. */
void load_wrapped(const Sampler *sampler, Footprints *footprints);
/* Two steps of that: from each corner's offset, and then from a texel where it is made up. */
void load_corners_apart(const Sampler *sampler, Footprints *footprints);
void fill_made_up(const Sampler *sampler, Footprints *footprints, const uint32_t *texel);

/* It spoils the corners that it reads. */
void mix_corners(const Sampler *sampler, Footprints *footprints, const Mixing *mixing);
/* Moves `from` toward `to` by the fractions of `positions`. */
void mix_levels(TexelKind kind, VectorSet vectors, const Filtered *from, const Filtered *to, const Row *positions);

/* Whole lookups, but for the spreading. The result may overwrite the lookup's rows. */
void sample_texture(const Sampler *sampler, const Lookup *lookup, const LevelChoice *choice, VectorSet vectors,
                    const Filtered *result);
void sample_anisotropically(const Sampler *sampler, const Lookup *lookup, const Filtered *result);
void fetch_texels(const Sampler *sampler, const Lookup *lookup, const Filtered *result);

/* These write the lookup's own rows. The gathered channel is not a constant one. */
void gather_texels(const Sampler *sampler, const Lookup *lookup, int channel);
void query_lod(const Sampler *sampler, const Lookup *lookup);

/* A byte of each lane, as a normalised number. */
SIMD_INLINE f32xn unit_from_byte(i32xn bytes, int byte)
{
    return f32xn_from_int(bytes >> 8 * byte & 0xFF) * (1.0f / 255);
}
