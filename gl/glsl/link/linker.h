/* The linker. It joins each stage's shaders, lays out the program's interface, and has each stage lowered to IR.
 * Shaders are immutable, so all that it learns goes into tables of its own. */
#pragma once

#include "gl/glsl/lower/place.h"
#include "gl/glsl/names.h"
#include "gl/glsl/program.h"

typedef struct Global Global;

/* An interface block of one stage, merged from all its declarations there. */
typedef struct LinkedBlock {
    const Block *block; /* the first declaration */
    LIST(Global *) members;
    Layout layout;
    int length, needed_length;
    int vertices; /* if its outermost array has an element for each vertex; else 0 */

    /* Of a uniform or storage block. */
    struct LinkedBlock *original; /* the same one in the first stage that has it */
    int index;                    /* of the original's first element, among the program's resources */
    int buffer;                   /* the stage's number for its first element; -1 if the stage does not refer to it */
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
    /* Of an input, the output that feeds it; of a uniform or buffer variable, its twin in the first stage with one. */
    Global *source;
    unsigned stages; /* in that first one, a bit for each stage in which it is active */
    int vertices;    /* if it, or its block, is an array with an element for each vertex; else 0 */
    /* The first word in the program, its block, its buffer or shared memory; the location of an attribute or of a
     * fragment shader's own output; or else the first IR input or output. -1 if it has none. */
    int location;
    int room;   /* of an input, how many IR inputs are set aside for it */
    int buffer; /* of an atomic counter, the stage's storage buffer */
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
    int subroutine_index;
};

/* What has been given out between two stages: for each vertex, and then for the whole patch. */
typedef struct {
    int end[2]; /* counted from first_varying() */
    int components[2];
} VaryingSlots;

typedef struct LinkedStage {
    GlslStage kind;
    LIST(LinkedUnit *) units;
    LIST(Global *) globals;
    LIST(LinkedBlock *) blocks;
    LIST(Routine *) subroutines;
    Routine *main;                       /* NULL if the program has no such stage */
    struct LinkedStage *previous, *next; /* in this program, or NULL */
    VaryingSlots output_slots;
    bool all_invariant;
} LinkedStage;

/* The locations of the program's uniforms, or of one stage's subroutine uniforms. */
typedef struct {
    LIST(GlslLocation) locations;
    int limit, next_free;
} LocationTable;

typedef struct {
    Job *job;
    Dictionary names;
    LinkedStage stages[GLSL_STAGES];
    unsigned stage_mask;
    const GlslLinkOptions *options;
    Dialect versions; /* of all the shaders */
    uint64_t captured_slots;
    unsigned counter_bindings; /* a bit for each that an atomic counter names */
    int target_height_word;

    /* These become the GlslProgram. */
    LIST(GlslResource) resources[GLSL_INTERFACES];
    LocationTable uniform_locations;
    GlslStageTables tables[GLSL_STAGES];
    LIST(GlslSampler) samplers;
    LIST(GlslStateUse) states;
    LIST(GlslWord) words;
    VaryingModes modes;
    GlslTessellation tessellation;
    GlslGeometry geometry;
    GlslCompute compute;
    FeedbackLayout feedback;
    GlslVaryings varyings_in, varyings_out;
    bool separates_feedback, has_early_tests, shades_each_sample, has_vector_shadows;
    IrBuilder *function[GLSL_STAGES];
} Linker;

#define LINK_FAIL(linker, ...) job_fail((linker)->job, NOWHERE, __VA_ARGS__)

enum { WORD_BYTES = sizeof(GlslWord) };

/* The one that feeds the rasterizer. */
static inline LinkedStage *last_vertex_stage(Linker *linker)
{
    GlslStage kind = GLSL_GEOMETRY;
    while (kind != GLSL_VERTEX && !linker->stages[kind].main)
        kind--;
    return &linker->stages[kind];
}

/* Its size; in an array of blocks, that of the member in all the elements together. */
static inline int scalars_in(const Global *global)
{
    return global->type->size * (global->block ? max_int(global->block->length, 1) : 1);
}

/* The same for one vertex. */
static inline int vertex_scalars(const Global *global)
{
    return scalars_in(global) / max_int(global->vertices, 1);
}

static inline const Type *vertex_type(const Global *global)
{
    return global->vertices && !global->block ? global->type->element : global->type;
}

static inline bool is_patch(const Global *global)
{
    return global->qualifiers.is_patch;
}

static inline int first_varying(bool of_patch)
{
    return 4 * (of_patch ? PATCH_GENERIC : VARYING_GENERIC);
}

static inline Interpolation interpolation_of(const Global *global)
{
    Interpolation given = global->qualifiers.interpolation;
    return given || global->variable->built_in ? given : INTERPOLATE_SMOOTH;
}

/* Whether all stages share such variables. */
static inline bool is_of_program(Storage storage)
{
    return storage == STORAGE_UNIFORM || storage == STORAGE_BUFFER;
}

static inline bool is_aggregate_array(const Type *type)
{
    return is_array(type) && (is_array(type->element) || type->element->fields);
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
void match_buffer_blocks(Linker *linker);
/* The block's array sizes, as a type: float[2][3] for an instance b[2][3], and float if it is no array. */
const Type *instance_type(Linker *linker, const LinkedBlock *block);

/* call_graph.c: resolves calls, refuses recursion, and marks the active globals. */
void resolve_calls(Linker *linker, LinkedStage *stage);
bool signatures_link(Job *job, const Function *a, const Function *b);

/* stages.c: also finds what each stage's layouts say, and sizes the arrays of vertices. */
void check_stages(Linker *linker);

/* matching.c */
void match_stages(Linker *linker, const LinkedStage *producer, const LinkedStage *consumer);
GlslVaryings describe_varyings(Linker *linker, const LinkedStage *stage, Storage storage);
/* Gives outputs the slots of GlslLinkOptions.next_inputs. */
void feed_next_program(Linker *linker, const LinkedStage *producer, VaryingSlots *slots);

/* locations.c */
void check_varying_locations(Linker *linker, const LinkedStage *stage, Storage storage);
void assign_attributes(Linker *linker);
void assign_fragment_outputs(Linker *linker);

/* varyings.c, feedback.c, uniforms.c, buffers.c, subroutines.c */
void assign_varyings(Linker *linker);
int add_varying(Linker *linker, VaryingSlots *slots, const Global *global, int room); /* returns its first IR output */
void check_unwritten_varyings(Linker *linker, const LinkedStage *stage);              /* once it is lowered */
void assign_feedback(Linker *linker);
void assign_uniforms(Linker *linker);
void check_sampler_count(Linker *linker, GlslStage stage);
void assign_buffers(Linker *linker);
void assign_subroutines(Linker *linker, const LinkedStage *stage);
bool routine_implements(Job *job, const Routine *routine, const Type *subroutine_type);

/* resources.c */

/* A part of a variable that has a basic type, or is an array of one. */
typedef struct {
    const char *name;
    const Type *type;
    int scalar, word; /* where it starts within the variable: as a value, and in a buffer */
} Leaf;
typedef LIST(Leaf) Leaves;

/* The leaves' names are in kept memory if `name` is. */
Leaves take_apart(Linker *linker, const char *name, const Type *type, BufferLayout layout);
const char *listed_name(Linker *linker, const Global *global);                         /* "Block.member" */
const char *block_element_name(Linker *linker, const LinkedBlock *block, int element); /* "Block[1][2]" */
/* What these return lasts until the next is added to that list. */
GlslResource *add_resource(Linker *linker, GlslInterface interface, const char *name);
GlslResource *add_variable(Linker *linker, GlslInterface interface, const Leaf *leaf, unsigned stages);
/* For a buffer of counters or of feedback. */
void gather_members(Linker *linker, GlslResource *buffer, GlslInterface variables, int owner);
void list_inputs_and_outputs(Linker *linker);
GlslResources finish_resources(Linker *linker, GlslInterface interface);
/* Sets aside all that a uniform's layout asks for, be it active or not. */
void reserve_locations(Linker *linker, LocationTable *table, const Global *uniform);
/* Gives the list's latest uniform that location, or any if it is -1. */
void locate_uniform(Linker *linker, LocationTable *table, GlslInterface interface, int location);

/* lower/stage.c: fills linker->function[]. */
void lower_stage(Linker *linker, LinkedStage *stage);
void check_ir_status(Linker *linker, IrStatus status);
