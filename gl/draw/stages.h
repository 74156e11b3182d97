/* What drawing asks of the providers of stages: gl/fixed and gl/program define these.
 *
 * The stage functions run between renderer_begin() and the draw, fragment stage first, with the share group locked.
 * `dirty` is not 0, and has all that changed since that same function last succeeded. It is DIRTY_ALL if the pass is
 * new, if the program changed or if the last call failed: then earlier snapshots are gone. Each returns pass memory,
 * the same as last time if nothing that it cares for changed, or NULL if memory ran out or buffer_hold() has to
 * wait. */
#pragma once

#include "core/renderer.h"
#include "gl/values.h"

/* DIRTY_VERTEX_NEEDS says when it changes. */
typedef struct {
    uint32_t varyings; /* the slots that the fragment stage, or a capture, reads */
    uint64_t arrays;   /* the slots of materials and of the point size that come as arrays, and not from state */
} VertexNeeds;

const FragmentStage *fixed_fragment_stage(GlContext *gl, uint32_t dirty);
const VertexStage *fixed_vertex_stage(GlContext *gl, uint32_t dirty, const VertexNeeds *needs);
/* A bit for each of GL_CLIP_DISTANCE0 and up. */
unsigned fixed_enabled_clip_planes(const GlContext *gl);
/* Sets sprite_varyings, and two_sided as fixed-function lighting has it. */
void fixed_raster_state(GlContext *gl, RasterState *raster);
/* Takes the place of renderer_draw() under GL_SELECT and GL_FEEDBACK. */
void fixed_capture(GlContext *gl, const Draw *draw);

enum {
    PROGRAM_HAS_VERTEX = 1 << 0,
    PROGRAM_HAS_CONTROL = 1 << 1,
    PROGRAM_HAS_EVALUATION = 1 << 2,
    PROGRAM_HAS_GEOMETRY = 1 << 3,
    PROGRAM_HAS_FRAGMENT = 1 << 4,
    PROGRAM_IS_INVALID = 1 << 5,
};

/* What linking settled, that draws and transform feedback are checked against. */
typedef struct ProgramLayout {
    int geometry_input, geometry_output; /* as in GeometryStage; 0 if there is none */
    int tessellation_output;             /* likewise, from tessellation_corners() */
    bool takes_patches;                  /* it has either tessellation stage */
    bool reads_primitive_id;             /* or may, in any stage */
    bool clips_position_itself;          /* see translate_clipping() */
    Effects effects;                     /* of the stages that draw */
    FeedbackLayout feedback;
} ProgramLayout;

/* The stages of the program in use, or 0. With PROGRAM_IS_INVALID it has raised the error, and nothing is drawn. It is
 * quick, unless a pipeline's programs have to be joined: then other contexts run meanwhile. */
int program_check(GlContext *gl);
const FragmentStage *program_fragment_stage(GlContext *gl, uint32_t dirty);
const VertexStage *program_vertex_stage(GlContext *gl, uint32_t dirty, const VertexNeeds *needs);
const ControlStage *program_control_stage(GlContext *gl, uint32_t dirty);
const EvaluationStage *program_evaluation_stage(GlContext *gl, uint32_t dirty);
const GeometryStage *program_geometry_stage(GlContext *gl, uint32_t dirty);
/* Of the program or pipeline in use, or NULL. It needs no lock, and lasts until another is in use or one is linked
 * again. The words of `feedback` are right only after program_check(). */
const ProgramLayout *program_layout(const GlContext *gl);
/* The program object whose outputs transform feedback would capture, or NULL. */
void *program_feedback_source(const GlContext *gl);
