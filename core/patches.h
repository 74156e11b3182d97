/* The patches that the tessellation stages have in hand: as many as give each of their vertices a lane.
 *
 * All invocations of a patch are in one batch, and take each step together. So one sees what another has written, and
 * a barrier has nothing to wait for. */
#pragma once

#include "core/stage.h"

typedef enum {
    PATCH_INPUTS,  /* what the vertex stage wrote, for the control stage */
    PATCH_OUTPUTS, /* what the control stage wrote for each vertex; or with no such stage, the vertex stage */
    PATCH_SHARED,  /* what it wrote for the whole patch, which counts as one vertex here */
    PATCH_AREAS,
} PatchArea;

/* Vertex v of patch p is in lane p * vertices + v. */
typedef struct {
    int vertices;
    Row slot[OUTPUT_COUNT][4];
} PatchRows;

_Static_assert((int)PATCH_SLOT_COUNT <= OUTPUT_COUNT, "every area has room for its slots");

typedef struct Patches {
    PatchRows area[PATCH_AREAS];
} Patches;
