/* The linker. It joins each stage's shaders, lays out the program's interface, and has each stage lowered to IR.
 * Shaders are immutable, so all that it learns goes into tables of its own. */
#pragma once

#include "gl/glsl/lower/place.h"
#include "gl/glsl/names.h"

typedef struct Global Global;

/* An interface block of one stage, merged from all its declarations there. */
typedef struct LinkedBlock {
    const Block *block; /* the first declaration */
    LIST(Global *) members;
    Layout layout;
    int length, needed_length;
    struct LinkedBlock *original; /* of a uniform block: the same one in the first stage that has it */
    int buffer;                   /* the first of its uniform buffers; -1 if it has none */
} LinkedBlock;

/* A global variable of one stage, likewise. */
struct Global {
    const Variable *variable; /* the first declaration */
    const Type *type;
    Qualifiers qualifiers;
    const Expression *initializer;
    LinkedBlock *block;
    int needed_length;
    uint32_t elements;
    bool is_used, is_written, is_redeclared, is_captured;
    bool is_active; /* main, or something that it calls, names it */
    Global *source; /* of an input, the output that feeds it; of a uniform, the same one in the first stage with it */
    /* A uniform's first word, in the program or in its block; the location of an attribute or of a fragment shader's
     * own output; or else the first IR input or output. -1 if it has none. */
    int location;
    Place place;
};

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
    LIST(LinkedBlock *) blocks;
    Routine *main; /* NULL if the program has no such stage */
    bool all_invariant;
} LinkedStage;

typedef struct {
    Job *job;
    Dictionary names;
    LinkedStage stages[GLSL_STAGES];
    const GlslLinkOptions *options;
    Dialect versions;   /* of all the shaders */
    int varying_end;    /* the first IR output that the last vertex stage has free */
    int varying_floats; /* how many it has given out */
    uint64_t captured_slots;
    int target_height_word;

    LIST(GlslAttribute) attributes;
    LIST(GlslUniform) uniforms;
    LIST(GlslBlock) blocks;
    LIST(GlslOutput) outputs;
    LIST(GlslSampler) samplers;
    LIST(GlslStateUse) states;
    LIST(GlslWord) words;
    VaryingModes modes;
    GlslGeometry geometry;
    GlslFeedback feedback;
    bool has_vector_shadows;
    IrBuilder *function[GLSL_STAGES];
} Linker;

#define LINK_FAIL(linker, ...) job_fail((linker)->job, NOWHERE, __VA_ARGS__)

/* The one that feeds the rasterizer. */
static inline LinkedStage *last_vertex_stage(Linker *linker)
{
    return &linker->stages[linker->stages[GLSL_GEOMETRY].main ? GLSL_GEOMETRY : GLSL_VERTEX];
}

/* With those of every element, if it is in an array of blocks. */
static inline int scalars_in(const Global *global)
{
    return global->type->size * (global->block ? max_int(global->block->length, 1) : 1);
}

static inline BufferLayout layout_of(const Global *member)
{
    const int *value = member->qualifiers.layout.value;
    return (BufferLayout)(value[LAYOUT_MATRIX_ORDER] | (value[LAYOUT_PACKING] == PACKING_STD430 ? STD430 : 0));
}

static inline bool is_user_variable(const Global *global, Storage storage)
{
    return global->variable->storage == storage && !global->variable->built_in;
}

/* A copy that outlives the shaders. */
static inline const char *keep_text(Linker *linker, const char *text)
{
    return job_join(linker->job, &linker->job->kept, text, "", "");
}

/* globals.c */
void merge_globals(Linker *linker, LinkedStage *stage);
void match_uniforms(Linker *linker);
/* An array that nothing gave a size is as long as its highest index needs. */
void size_array(Linker *linker, Global *global);
void size_arrays(Linker *linker);
Global *find_global(Linker *linker, GlslStage stage, const char *name);
/* Gives both the type that they agree on, where an array has no size in one. */
void merge_types(Linker *linker, Global *global, Global *other);

/* blocks.c */
void merge_block(Linker *linker, LinkedStage *stage, const Block *block);
LinkedBlock *find_block(Linker *linker, GlslStage stage, Storage storage, const char *name);
void check_blocks_match(Linker *linker, const Block *a, const Block *b);
void match_uniform_blocks(Linker *linker);

/* call_graph.c: resolves calls, refuses recursion, and marks the active globals. */
void resolve_calls(Linker *linker, LinkedStage *stage);

/* stages.c */
void check_stages(Linker *linker); /* also finds what a geometry shader takes and makes */
void match_stages(Linker *linker, LinkedStage *producer, LinkedStage *consumer);

/* locations.c, varyings.c, feedback.c, uniforms.c */
void assign_attributes(Linker *linker);
void assign_fragment_outputs(Linker *linker);
void assign_varyings(Linker *linker);
int add_varying(Linker *linker, const Global *global, int floats);       /* returns its first IR output */
void check_unwritten_varyings(Linker *linker, const LinkedStage *stage); /* once it is lowered */
void assign_feedback(Linker *linker);
void assign_uniforms(Linker *linker);
void assign_uniform_blocks(Linker *linker);
void check_sampler_count(Linker *linker, GlslStage stage);

/* lower/stage.c: fills linker->function[]. */
void lower_stage(Linker *linker, LinkedStage *stage);
void check_ir_status(Linker *linker, IrStatus status);
