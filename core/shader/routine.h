/* From a pruned graph to the steps that run it. Private to this folder. */
#pragma once

#include "core/shader/graph.h"
#include "core/shader/shader.h"
#include "core/shader/step.h"

/* What a fragment snapshot works out about itself. These are its first words. */
enum { FACT_MAY_DISCARD, FACT_ALPHA_IS_ONE, FACT_COLOR, FACT_WORDS = FACT_COLOR + 4 };
/* The outputs after the IR's. */
enum { OUTPUT_PACKED_COLOR = IR_OUTPUT_COUNT, OUTPUT_FACTS = OUTPUT_PACKED_COLOR + TS_MAX_COLOR_BUFFERS };

typedef struct {
    ShaderStage stage;
    const Shader *shader;
    const Sampler *const *samplers;
    int sampler_count, storage_count;
    const StorageView *storage;
    atomic_bool *cut_loop;
    /* The one thing that changes: workers note here what variants_choose() has settled for each routine; or in
     * a fragment shader, for batches without and with `may_pack`. */
    _Atomic(const Routine *) chosen[2];
    /* The facts, a BufferView for each buffer that is read, a range of the uniforms, and what the prologues compute. */
    alignas(BufferView) uint32_t words[];
} Snapshot;

static inline uint32_t first_uniform_word(const Shader *shader)
{
    return FACT_WORDS + (uint32_t)__builtin_popcountll(shader->buffers) * sizeof(BufferView) / sizeof(uint32_t);
}

typedef struct {
    Step *at;
    uint32_t count, capacity;
} Steps;

enum { MAX_CONDITIONS = 64, MAX_KEYED_SAMPLERS = 32 };

typedef struct Variant Variant;
typedef struct Generation Generation;

/* See variant.h. Only what is atomic changes once the shader is compiled, and `count`, which `may_grow` guards. */
typedef struct {
    Settings settings;
    Nodes source; /* the routine's nodes, or none if it is never to have a variant */
    /* What a key is made of: the snapshot's words that decide branches, FACT_MAY_DISCARD first, and its samplers. */
    uint32_t condition[MAX_CONDITIONS], sampler[MAX_KEYED_SAMPLERS];
    int condition_count, sampler_count;

    _Atomic(Variant *) first;
    atomic_uint heat, lanes; /* the batches on the executor since the last variant, and their lanes */
    atomic_uint iterations;  /* of their loops, which are heat too */
    atomic_bool may_grow;
    int count;
} Variants;

/* The sampler's place in a key, or -1. */
static inline int keyed_sampler(const Variants *variants, uint32_t number)
{
    for (int i = 0; i < variants->sampler_count; i++)
        if (variants->sampler[i] == number)
            return i;
    return -1;
}

struct Routine {
    Steps prologue; /* what is uniform: it runs once, on a new snapshot */
    Steps body;
    uint32_t *constants;
    uint32_t constant_count, constant_capacity;
    LookupStep *lookups;
    uint32_t lookup_count, lookup_capacity;
    CallStep *calls;
    uint32_t call_count, call_capacity;
    uint32_t row_count; /* of scratch memory, up to the last that it uses */
    bool has_barrier;
    uint32_t word_count; /* of the snapshot, up to the last that the prologue writes */
    JitCode code;
    /* In lanes. Every region covers the lanes that such strips would, because an index that one has clamped may be
     * another's address. */
    int widest_strip;
    bool packs; /* it leaves the colour in the batch's `packed` */
    Variants variants;
};

/* Its words come after shader->word_count. NULL on failure, which nodes->status explains. */
Routine *routine_create(Nodes *nodes, const Shader *shader, const Settings *settings);
/* The same for a variant, whose nodes are expanded. */
Routine *routine_generate(Nodes *nodes, const Shader *shader, const Generation *generation);
void routine_destroy(Routine *routine);

/* stages.c: sets the functions of shader->description. */
void shader_connect_stage(Shader *shader);

/* The routine of that number, or a variant of it, for a batch of so many lanes. */
const Routine *snapshot_routine(const void *stage, int number, bool may_pack, int lanes);
void begin_batch(Frame *frame, const Snapshot *snapshot, const Routine *routine, void *batch, void *scratch, int count);
void end_batch(const Snapshot *snapshot, const Routine *routine, const Frame *frame);

static inline void run_steps(const Step *step, Frame *frame)
{
    while (step)
        step = step->run(step, frame);
}

/* work_groups.c: ComputeStage.run. */
bool run_work_groups(const ComputeStage *stage, const WorkGroups *groups, void *scratch);

/* facts.c: uniform booleans that say what a snapshot of a fragment shader cannot do. */
IrValue find_may_discard(Graph *graph);
IrValue find_is_one(Graph *graph, IrValue value);
