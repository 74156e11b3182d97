/* The shader and program state of a context. */
#pragma once

#include "gl/names.h"

/* The last snapshot of one stage. */
typedef struct {
    const void *stage;
    const struct Sampler *const *samplers;
    const void *buffers; /* a ShaderBuffer for each block */
} ProgramSnapshot;

typedef struct {
    struct ProgramObject *current;
    /* What draws run. It outlasts a failed link of the current program. */
    struct Executable *executable;
    uint64_t uniform_version;    /* the executable's, at the last draw */
    ProgramSnapshot snapshot[6]; /* by GlslStage */
    atomic_bool cut_loop;        /* set by a worker whose shader met the limit on loops */
} ProgramState;

/* Tells whoever listens for errors that a loop was cut, and clears the flag. */
void program_report_cut_loop(GlContext *gl);
