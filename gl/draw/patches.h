/* Drawing patches. */
#pragma once

#include "core/draw.h"
#include "gl/values.h"

static inline bool has_patches(const Draw *draw)
{
    bool found = false;
    for (int i = 0; i < draw->range_count; i++)
        found |= draw->ranges[i].topology == TOPOLOGY_PATCHES;
    return found;
}

/* Gives the draw its tessellation, and ranges that count patches, in the pass's memory. False if that runs out. */
bool patches_complete_draw(GlContext *gl, const ControlStage *control, const EvaluationStage *evaluation, Draw *draw);
