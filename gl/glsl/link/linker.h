/* The linker. It joins each stage's shaders, lays out the program's interface, and has each stage lowered to IR.
 * Shaders are immutable, so all that it learns goes into tables of its own. */
#pragma once

#include "gl/glsl/lower/place.h"
#include "gl/glsl/names.h"

/* A global variable of one stage, merged from all its declarations there. */
typedef struct Global {
    const Variable *variable; /* the first declaration */
    const Type *type;
    const Expression *initializer;
    int needed_length;
    uint32_t elements;
    bool is_written;
    bool is_active;         /* main, or something that it calls, names it */
    struct Global *partner; /* the same uniform or varying in the other stage */
    int location;           /* its first uniform word, IR input or IR output; -1 if it has none */
    Place place;
} Global;

typedef struct Routine Routine;

/* One shader. The arrays are indexed by the numbers of its variables and functions. */
typedef struct {
    const GlslUnit *unit;
    Global **globals;
    Place *locals;
    Routine **routines; /* NULL for a function that no shader defines */
} LinkedUnit;

/* A function's definition. */
struct Routine {
    const Function *function;
    LinkedUnit *unit;
    enum { UNSEEN, BEING_WALKED, WALKED } state;
    Routine *caller; /* these two are the walk's stack */
    int next_callee;
};

typedef struct {
    GlslStage kind;
    LIST(LinkedUnit *) units;
    LIST(Global *) globals;
    Routine *main;
    bool all_invariant;
} LinkedStage;

typedef struct {
    Job *job;
    Dictionary names;
    LinkedStage stages[GLSL_STAGES];
    const GlslBinding *bindings;
    int binding_count;

    LIST(GlslAttribute) attributes;
    LIST(GlslUniform) uniforms;
    LIST(GlslSampler) samplers;
    LIST(GlslStateUse) states;
    LIST(GlslWord) words;
    IrBuilder *function[GLSL_STAGES];
} Linker;

#define LINK_FAIL(linker, ...) job_fail((linker)->job, NOWHERE, __VA_ARGS__)

static inline const char *stage_name(GlslStage stage)
{
    return stage == GLSL_VERTEX ? "vertex" : "fragment";
}

/* globals.c */
void merge_globals(Linker *linker, LinkedStage *stage);
void match_stages(Linker *linker);
Global *find_global(Linker *linker, GlslStage stage, const char *name);

/* call_graph.c: resolves calls, refuses recursion, and marks the active globals. */
void resolve_calls(Linker *linker, LinkedStage *stage);

/* interface.c, uniforms.c */
void assign_attributes(Linker *linker);
void assign_varyings(Linker *linker);
void assign_uniforms(Linker *linker);
void check_sampler_count(Linker *linker, GlslStage stage);

/* lower/stage.c: fills linker->function[]. */
void lower_stage(Linker *linker, LinkedStage *stage);
