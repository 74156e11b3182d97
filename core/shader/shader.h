/* Compiled shaders, and the stages that they provide.
 *
 * A Shader is immutable and reference-counted, so any thread may use it. Its uniforms and samplers come with each
 * snapshot, which is a pass's memory; the pass must hold the Shader. */
#pragma once

#include "core/compute_stage.h"
#include "core/resource.h"
#include "core/shader/ir.h"
#include "core/texture/sampler.h"

typedef struct Routine Routine;

typedef union {
    VertexStage vertex;
    ControlStage control;
    EvaluationStage evaluation;
    GeometryStage geometry;
    FragmentStage fragment;
    ComputeStage compute;
} ShaderStage;

typedef struct {
    Resource resource;
    IrStage stage;
    ShaderStage description; /* what every snapshot starts with */
    enum { PLAIN_COLOR_NONE, PLAIN_COLOR_UNIFORM, PLAIN_COLOR_VARYING } plain_color; /* unless it discards */
    bool has_effects;                       /* it may write a buffer or an image */
    uint32_t read_storage, written_storage; /* a bit for each storage buffer that it may use so */
    uint64_t implicit_samplers;             /* a bit for each sampler that may need derivatives */
    uint64_t buffers;                       /* a bit for each uniform buffer that it reads */
    uint32_t first_uniform, uniform_count;  /* the range that it reads */
    uint32_t word_count;                    /* of a snapshot */
    Routine *routine[2];                    /* the second, if there is one, is VertexStage.shade_varyings */
    struct Preloads *preloads;              /* of an evaluation shader, for each routine */
} Shader;

/* `next` is the shader that this one feeds, or NULL. Sets `shader` to NULL if it fails. */
IrStatus shader_compile(const IrBuilder *builder, const Settings *settings, const Shader *next, Shader **shader);

/* The bound range of a uniform buffer. With no buffer, it is all zero. */
typedef struct {
    const uint32_t *words;
    uint32_t count;
} ShaderBuffer;

/* The bound range of a storage buffer, or of one with atomic counters. Even if it is empty, eight words past its end
 * may be read. */
typedef struct {
    uint32_t *words;
    uint32_t count;
} StorageView;

/* What the pointers point to must last as long as the snapshot. */
typedef struct {
    const Sampler *const *samplers;
    int sampler_count;
    /* Read in place, both by shader_snapshot() and by the workers: so no write to them may be pending, and new contents
     * call for a new snapshot. Only those of Shader.buffers are looked at. */
    const ShaderBuffer *buffers;
    atomic_bool *cut_loop;      /* if not NULL, workers set it when a loop meets IR_MAX_LOOP_ITERATIONS */
    const StorageView *storage; /* only workers read the words */
    int storage_count;          /* the same in all of a shader's snapshots */
} ShaderBindings;

/* The memory that the compiled code takes. */
size_t shader_code_bytes(const Shader *shader);
size_t shader_snapshot_bytes(const Shader *shader);
/* Fills that much memory, and copies what it needs of `uniforms`. Call it in our floating-point mode. */
ShaderStage *shader_snapshot(const Shader *shader, const void *uniforms, const ShaderBindings *bindings, void *memory);
/* Whether the snapshot has the same values, for all that it reads, as `uniforms`. */
bool shader_snapshot_matches(const ShaderStage *snapshot, const void *uniforms);
