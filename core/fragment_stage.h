/* The fragment stage: what core/stage.h says of stages holds for it too. */
#pragma once

#include "core/stage.h"

/* Lanes 4q..4q+3 are a 2x2 quad of one primitive: (x, y), (x+1, y), (x, y+1), (x+1, y+1). Fragments that are not
 * drawn still get their varyings, so differences inside a quad are derivatives. */
typedef struct {
    int count; /* a multiple of 8 */
    Row varying[TS_MAX_VARYINGS][4];
    Row position[4];                     /* window x, y, z and 1/w, under `reads_position` */
    Row front_facing;                    /* 1 or 0, likewise */
    alignas(32) int32_t alive[TS_BATCH]; /* -1 or 0. Set on entry under `discards`, and cleared to discard. */
    Row color[TS_MAX_COLOR_BUFFERS][4];  /* the pipeline clamps it */
    Row depth;
    /* Under `may_pack`, a stage may leave its colour here as RGBA8, in place of the rows, and set `is_packed`. */
    bool may_pack, is_packed;
    alignas(32) uint32_t packed[TS_BATCH];
    void *scratch; /* TS_STAGE_SCRATCH bytes, aligned to 64 */
} FragmentBatch;

typedef struct FragmentStage FragmentStage;
struct FragmentStage {
    /* NULL means that the colour is VARYING_COLOR, unchanged. It may overwrite the batch's varyings. */
    void (*run)(const FragmentStage *stage, FragmentBatch *batch);
    uint8_t components[TS_MAX_VARYINGS]; /* of each varying, a bit for each component that it reads */
    bool reads_position;
    bool needs_only_varyings; /* of each lane alone, and gives only a colour: so lanes need not form quads */
    bool discards;
    bool writes_depth;
    bool color_per_buffer;     /* otherwise color[0] goes to every buffer */
    uint8_t unwritten_buffers; /* a bit for each colour buffer that it leaves as it is */
};
