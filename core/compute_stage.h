/* The compute stage: what core/stage.h says of snapshots holds for it too. */
#pragma once

#include "core/basics.h"

enum { MAX_WORK_GROUP_SIZE = 1024, MAX_WORK_GROUP_COUNT = 65535 /* along each axis */ };

typedef struct {
    uint32_t size[3];
    uint32_t shared_words;
} WorkGroupShape;

static inline uint32_t work_group_invocations(const WorkGroupShape *shape)
{
    return shape->size[0] * shape->size[1] * shape->size[2];
}

/* Work groups, numbered with x fastest: those from `first` up to `end`, of a grid. */
typedef struct {
    uint32_t grid[3];
    uint64_t first, end;
} WorkGroups;

typedef struct ComputeStage ComputeStage;
struct ComputeStage {
    /* `scratch` is TS_STAGE_SCRATCH bytes, aligned to 64. Returns false, with nothing done, when out of memory. */
    bool (*run)(const ComputeStage *stage, const WorkGroups *groups, void *scratch);
    WorkGroupShape shape;
    unsigned inputs; /* its provider's own: a bit for each that it reads */
    uint64_t cost;   /* roughly the cycles that eight invocations take */
};
