/* Program pipelines. They belong to their context, but are touched only while the share group is locked. */
#pragma once

#include "gl/program/objects.h"

typedef struct ProgramPipeline {
    GlObject object;
    ProgramObject *programs[GLSL_STAGES], *active; /* it is a user of each */
    Executable *executables[GLSL_STAGES];          /* references, which outlast a failed link */
    bool is_validated;
    const char *log; /* a constant, or NULL */

    /* What follows from the executables. */
    const ExecutableStage *code[GLSL_STAGES];
    Joint *joints[GLSL_STAGES]; /* references, where `code` is one's */
    ProgramLayout layout;
    bool is_joined;    /* they suit each other, and `code` has their joints */
    const char *fault; /* why they do not, once that is known */
} ProgramPipeline;

/* Takes the latest executable of each program. Returns a bit for each stage that changed. */
unsigned pipeline_follow_links(ProgramPipeline *pipeline);
/* Checks the stages against each other, and joins them. Returns what is wrong, or NULL. Other contexts may run
 * meanwhile. */
const char *pipeline_join(GlContext *gl, ProgramPipeline *pipeline);
UnitUsers pipeline_unit_users(const ProgramPipeline *pipeline);
void pipelines_destroy(GlContext *gl);

/* use.c: makes the bound pipeline's stages the active ones, unless a program is current. */
void install_pipeline(GlContext *gl);
