/* The fragment stage: what core/stage.h says of stages holds for it too. */
#pragma once

#include "core/stage.h"

/* A batch has a colour for each buffer, and then the second source of blending. */
enum { SECOND_COLOR = TS_MAX_COLOR_BUFFERS, FRAGMENT_COLORS };

/* The arguments are an offset from the pixel's centre, x and y; an integer; and nothing. */
typedef enum { POINT_AT_OFFSET, POINT_AT_SAMPLE, POINT_AT_CENTROID, POINT_COUNT } InterpolationPoint;

/* Lanes 4q..4q+3 are a 2x2 quad of one primitive: (x, y), (x+1, y), (x, y+1), (x+1, y+1). Fragments that are not
 * drawn still get their varyings, so differences inside a quad are derivatives. */
typedef struct FragmentBatch FragmentBatch;
struct FragmentBatch {
    int count; /* a multiple of 8 */
    Row varying[TS_MAX_VARYINGS][4];
    Row position[4];  /* window x, y, z and 1/w, under `reads_position` */
    Row front_facing; /* 1 or 0, likewise */
    /* Under `reads_samples`. The first and last are integers; the mask is 0 for a lane that only helps its quad. */
    Row sample_id, sample_position[2], sample_mask;
    /* -1 or 0. Set on entry under `discards` or `has_effects`, and cleared to discard. */
    alignas(Row) int32_t alive[TS_BATCH];
    Row color[FRAGMENT_COLORS][4]; /* not clamped; for an integer buffer, the integers' bits */
    Row depth, kept_samples;       /* the second is an integer: a bit for each */
    /* Under `may_pack`, a stage may leave its colours here as RGBA8, in place of the rows, and set `is_packed`. */
    bool may_pack, is_packed;
    alignas(Row) uint32_t packed[TS_MAX_COLOR_BUFFERS][TS_BATCH];
    void *scratch; /* TS_STAGE_SCRATCH bytes, aligned to 64 */
    /* Under `interpolates`: a varying that the stage reads (4 * slot + component), at another point of the pixel. */
    void (*interpolate)(FragmentBatch *batch, int input, InterpolationPoint point, const Row *const argument[2],
                        Row *result);
};

enum { POSITION_Z = 1 << 2, POSITION_W = 1 << 3, POSITION_FACING = 1 << 4 };

/* It describes a snapshot, so it may promise whatever that snapshot's uniforms and textures make true. */
typedef struct FragmentStage FragmentStage;
struct FragmentStage {
    /* It may overwrite the batch's varyings. NULL if there is nothing to compute: then every buffer gets `color` if
     * `is_constant`, and otherwise the varying `color_slot`. Such a stage takes the quickest routes. */
    void (*run)(const FragmentStage *stage, FragmentBatch *batch);
    bool is_constant;
    uint8_t color_slot;
    float color[4];

    uint8_t components[TS_MAX_VARYINGS]; /* of each varying, a bit for each component that it reads */
    VaryingModes modes;

    uint8_t reads_position; /* a bit for each row of the position, and then front_facing */
    bool reads_samples, interpolates;
    bool shades_each_sample;  /* and there, rather than at the centre, it takes its varyings and position */
    bool has_effects;         /* it writes memory, so it runs for every fragment that the tests do not drop before it */
    bool tests_early;         /* the stencil and depth tests come first, whatever it does */
    bool needs_only_varyings; /* it takes no derivative, so lanes need not form quads */
    bool discards;            /* false if it cannot happen in this snapshot */
    bool writes_depth, keeps_samples;
    bool alpha_is_one;         /* in the first colour of every fragment */
    bool color_per_buffer;     /* otherwise color[0] goes to every buffer */
    bool writes_second_color;  /* otherwise blending takes it as zero */
    uint8_t unwritten_buffers; /* a bit for each colour buffer that it leaves as it is */
};
