/* The shader and program state of a context. */
#pragma once

#include "gl/names.h"

enum { PROGRAM_STAGES = 6, SUBROUTINE_LOCATIONS = 1024 }; /* as gl/glsl has them */

/* The last snapshot of one stage. */
typedef struct {
    const void *stage;
    const struct Sampler *const *samplers;
    const void *buffers; /* a ShaderBuffer for each uniform block */
    const void *storage; /* likewise, for each storage block and buffer of counters */
} ProgramSnapshot;

/* What runs at one stage. Both are NULL if nothing does. The program in use, or the pipeline, holds the references. */
typedef struct {
    struct Executable *executable;
    const struct ExecutableStage *code;
    uint64_t version; /* under a pipeline, the executable's at the last draw */
    ProgramSnapshot snapshot;
} ActiveStage;

typedef struct {
    struct ProgramObject *current;
    /* The current program's. It outlasts a failed link. */
    struct Executable *executable;
    uint64_t uniform_version;         /* that executable's, at the last draw */
    struct ProgramPipeline *pipeline; /* it counts only while no program is current */

    unsigned stages;                    /* a bit for each GlslStage that is active */
    const struct ProgramLayout *layout; /* NULL with neither a program nor a pipeline */
    ActiveStage stage[PROGRAM_STAGES];
    atomic_bool cut_loop; /* set by a worker whose shader met the limit on loops */

    unsigned chosen_subroutines; /* a bit for each stage whose row below is set */
    uint8_t subroutines[PROGRAM_STAGES][SUBROUTINE_LOCATIONS];
} ProgramState;

struct ShareGroup;
void program_free_cache(struct ShareGroup *group);

/* Tells whoever listens for errors that a loop was cut, and clears the flag. */
void program_report_cut_loop(GlContext *gl);
