/* What the two halves of gl/draw/submit.h share: snapshots.c makes the snapshots, and submit.c draws with them. */
#pragma once

#include "gl/draw/stages.h"
#include "gl/draw/submit.h"

enum { FIXED_VARYINGS = (1 << VARYING_POINT_COORD) - 1 };

/* What the last draw used. Pixel rectangles refresh only the fragment side, so each side has its own dirty bits. */
typedef struct Snapshots {
    int program_stages;
    Effects effects;
    uint32_t fragment_dirty, vertex_dirty, raster_dirty;

    const FragmentStage *fragment_stage;
    uint32_t fragment_varyings;
    OutputState output;
    const Pipeline *pipeline;

    VertexNeeds needs;
    const VertexStage *vertex_stage;
    const ControlStage *control_stage;
    const EvaluationStage *evaluation_stage;
    const GeometryStage *geometry_stage;
    uint64_t vertex_inputs;

    const RasterState *raster;
    const TileMask *stipple;
    uint64_t read_slots;
} Snapshots;

/* Calls renderer_begin(), and refreshes only the vertex stages. False after raising an error. */
bool snapshot_for_raster_position(GlContext *gl);
