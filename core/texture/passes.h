/* The passes of a lookup, each a loop over the batch. Private to this folder.
 *
 *     choose levels -> locate footprints in a level -> load and filter them -> mix with the next level -> spread
 *
 * A *footprint* is the 2x2 texels around a sample. Nearly all lie inside the image, and are then one offset, with each
 * row a single load. The rest are *staged*: their texels, wherever wrapping, a border or a cube's edge takes them from,
 * are copied into a small image, which goes through the same filter. So filtering knows nothing of wrap modes. Where a
 * picture is drawn upright and not shrunk, a vector's footprints lie in a *window* of eight texels in a row, and one
 * load and one shuffle serve them all.
 *
 * Every filter gives exactly the first texel where the second has no weight. That makes a nearest filter a linear one
 * whose positions are rounded down, and lets a batch that needs no second texel skip it. */
#pragma once

#include "core/texture/sampler.h"

typedef struct {
    alignas(32) int32_t lane[TS_BATCH];
} IntRow;

/* Bit i stands for lanes 8i to 8i + 7 of the batch. */
typedef uint32_t VectorSet;
enum { BATCH_VECTORS = TS_BATCH / 8 };
_Static_assert(BATCH_VECTORS < 32, "a VectorSet has a bit for each vector");

static inline VectorSet all_vectors(int count)
{
    return (1u << (count + 7) / 8) - 1;
}

/* Visits the first lane of each vector of a set. */
#define FOR_EACH_VECTOR_IN(lane, vectors)          \
    for (size_t lane##_left = (vectors), lane = 0; \
         lane##_left && (lane = (size_t)__builtin_ctzll(lane##_left) * 8, true); lane##_left &= lane##_left - 1)

/* A bit for each lane. */
typedef union {
    uint8_t of_vector[BATCH_VECTORS];
    uint64_t word[TS_BATCH / 64];
} LaneSet;

static inline bool lane_set_is_empty(const LaneSet *set)
{
    return !(set->word[0] | set->word[1]);
}

_Static_assert(TS_BATCH == 128, "a LaneSet is two words");

/* A *position* counts texels along an axis, or levels, in fixed point. Its whole part is the first that a filter
 * reads, and its fraction the weight of the second. It has 8 bits, as on graphics cards: so the rounding noise of
 * drawing at 1:1 gives the second none. */
enum { POSITION_BITS = 8, POSITION_ONE = 1 << POSITION_BITS, FRACTION_MASK = POSITION_ONE - 1 };

/* Where each lane looks, whatever the level. */
typedef struct {
    const Row *coord[3];     /* along each axis of an image; not yet wrapped */
    const int8_t *offset;    /* NULL if it is zero */
    const IntRow *layer;     /* of the image, so counting faces; NULL if there is only one */
    const IntRow *reference; /* as a depth texel would hold it */
} SamplePoints;

/* Room for the rows of SamplePoints that are not a lookup's own. */
typedef struct {
    Row on_face[2];
    IntRow layers, references;
} PointRows;

typedef enum { FILTER_NEAREST, FILTER_LINEAR, FILTER_BY_LANE } FilterChoice;

/* Which levels and which filter each lane uses. */
typedef struct {
    int least, greatest; /* of all the lanes' first levels */
    bool varies;         /* each lane's own must be read */
    bool is_by_quad;     /* the lanes of each quad have the same */
    VectorSet blended;   /* some lane mixes in the level after its first */
    FilterChoice filter;
    IntRow position;  /* among the levels; may be unset if it neither varies nor is blended */
    IntRow is_linear; /* a mask, under FILTER_BY_LANE */
} LevelChoice;

/* Footprints, and the images that they lie in. */
typedef struct {
    VectorSet vectors;
    int first_level;              /* of the sampler: the one that the next two tables start from */
    const uint8_t *const *origin; /* by level */
    const int32_t *row_stride;    /* likewise */
    const IntRow *levels;         /* a position, of which each quad's first counts; NULL if all use the tables' first */
    const IntRow *reference;
    bool blends[3]; /* along this axis, some lane may give its second texel a weight; if not, fractions mean nothing */
    bool is_in_windows; /* no footprint starts before its vector's first, or 8 or more texels after it */
    IntRow offset;      /* of each first texel from the origin; a harmless one for the two sets below */
    IntRow position[3];
    LaneSet staged;
    LaneSet outside; /* the footprint is nothing but the border colour */
} Footprints;

/* Where filtered values go: a row for each wanted channel of the format, or for TEXELS_BYTES a single one of RGBA8. */
typedef struct {
    unsigned wanted;
    IntRow *row[4];
} Filtered;

/* Footprints, side by side in two rows. */
enum { STAGING_WIDTH = 2 * TS_BATCH };
typedef struct {
    const uint8_t *origin;
    alignas(32) uint8_t texels[2 * STAGING_WIDTH * MAX_PIXEL_BYTES + 32];
} StagedImage;

/* A batch of nothing but the lanes that were staged. */
typedef struct {
    int count;
    uint8_t lane[TS_BATCH]; /* that each came from */
    IntRow reference;
    Footprints footprints;
    StagedImage image;
} Staging;

/* The taps of an anisotropic filter: they are spread evenly along a line through each lane's sample. */
typedef struct {
    int most;
    Row count;
    Row line[3]; /* the change of each coordinate from one end to the other */
} Taps;

#define choose_levels KERNEL(choose_levels)
#define choose_taps KERNEL(choose_taps)
#define locate_footprints KERNEL(locate_footprints)
#define stage_lanes KERNEL(stage_lanes)
#define stage_vectors KERNEL(stage_vectors)
#define filter_floats KERNEL(filter_floats)
#define locate_fetches KERNEL(locate_fetches)
#define step_to_next_slice KERNEL(step_to_next_slice)
#define filter_footprints KERNEL(filter_footprints)
#define mix_filtered KERNEL(mix_filtered)
#define sample_directly KERNEL(sample_directly)
#define sample_bilinearly KERNEL(sample_bilinearly)
#define sample_widely KERNEL(sample_widely)
#define sample_texture KERNEL(sample_texture)
#define sample_anisotropically KERNEL(sample_anisotropically)
#define fetch_texels KERNEL(fetch_texels)
#define gather_texels KERNEL(gather_texels)
#define query_lod KERNEL(query_lod)
#define find_sample_points KERNEL(find_sample_points)
#define filter_staging KERNEL(filter_staging)
#define filter_outside KERNEL(filter_outside)

SamplePoints find_sample_points(const Sampler *sampler, const Lookup *lookup, VectorSet vectors, PointRows *rows);
void choose_levels(const Sampler *sampler, const Lookup *lookup, LevelChoice *choice);
void choose_taps(const Sampler *sampler, const Lookup *lookup, LevelChoice *choice, Taps *taps);

/* In each lane's first level if `step` is 0, or the next if it is 1. `footprints->vectors` says which lanes. */
void locate_footprints(const Sampler *sampler, const SamplePoints *points, const LevelChoice *choice, int step,
                       Footprints *footprints);
/* Sets `choice` too. A texel that is out of range is `outside`. */
void locate_fetches(const Sampler *sampler, const Lookup *lookup, LevelChoice *choice, Footprints *footprints);
void step_to_next_slice(const Sampler *sampler, Footprints *footprints);

/* Stages `footprints->staged`. `slice` is 0 for the nearer slice of a 3D texture's footprint, and 1 for the farther. */
void stage_lanes(Staging *staging, const Sampler *sampler, const SamplePoints *points, const Footprints *footprints,
                 int slice);

/* Stages every lane of `footprints->vectors`, and aims the footprints at the copies. In a small level that repeats,
 * most may wrap, and this is quicker. It needs `sampler->stays_inside`. */
void stage_vectors(StagedImage *image, const Sampler *sampler, const SamplePoints *points, const LevelChoice *choice,
                   int step, Footprints *footprints);

/* Within one layer. It takes no notice of which lanes are staged or outside. */
void filter_footprints(const Sampler *sampler, TexelKind kind, const Footprints *footprints, const Filtered *result);
/* Its part for TEXELS_WHOLE and TEXELS_DECODED. */
void filter_floats(const Sampler *sampler, TexelKind kind, const Footprints *footprints, const Filtered *result);
/* Filters what was staged, into the lanes that it came from. */
void filter_staging(const Sampler *sampler, TexelKind kind, const Staging *staging, const Filtered *result);
/* Gives the lanes that are outside what an image of nothing but `texel` would. */
void filter_outside(const Sampler *sampler, TexelKind kind, const uint32_t *texel, const Footprints *footprints,
                    const Filtered *result);
/* Moves `from` toward `to` by the fractions of `positions`. */
void mix_filtered(TexelKind kind, VectorSet vectors, const Filtered *from, const Filtered *to, const IntRow *positions);

/* Under `sampler->is_direct`: a linear filter in one level, with no offset. Returns the vectors that it has left as
 * they were, because they wrap. */
VectorSet sample_directly(const Sampler *sampler, const Lookup *lookup, int level, const Filtered *result);

/* Under `sampler->is_bilinear`: a linear filter with no offset, in more than one vector, with a level for each quad. */
void sample_bilinearly(const Sampler *sampler, const Lookup *lookup, const LevelChoice *choice, IntRow *result);

/* sample_texture() under `sampler->samples_widely`, for one filter and more than one vector. Levels may vary only with
 * two axes. It may write other vectors than `vectors`. */
void sample_widely(const Sampler *sampler, const Lookup *lookup, const LevelChoice *choice, VectorSet vectors,
                   const Filtered *result);

/* Whole lookups, but for the spreading. The result may overwrite the lookup's rows. */
void sample_texture(const Sampler *sampler, const Lookup *lookup, const LevelChoice *choice, VectorSet vectors,
                    const Filtered *result);
void sample_anisotropically(const Sampler *sampler, const Lookup *lookup, const Filtered *result);
void fetch_texels(const Sampler *sampler, const Lookup *lookup, const Filtered *result);

/* These write the lookup's own rows. The gathered channel is not a constant one. */
void gather_texels(const Sampler *sampler, const Lookup *lookup, int channel);
void query_lod(const Sampler *sampler, const Lookup *lookup);

/* Rows for the same channels as `like`. */
static inline Filtered filtered_like(const Filtered *like, IntRow rows[4])
{
    return (Filtered){like->wanted, {&rows[0], &rows[1], &rows[2], &rows[3]}};
}
