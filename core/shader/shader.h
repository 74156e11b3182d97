/* Compiled shaders, and the stages that they provide.
 *
 * A Shader is immutable and reference-counted, so any thread may use it. Its uniforms and samplers come with each
 * snapshot, which is scene memory; the scene must hold the Shader. */
#pragma once

#include "core/fixed/matrix.h"
#include "core/resource.h"
#include "core/shader/ir.h"
#include "core/texture/sampler.h"

typedef struct Routine Routine;

typedef union {
    VertexStage vertex;
    FragmentStage fragment;
} ShaderStage;

typedef struct {
    Resource resource;
    IrStage stage;
    ShaderStage description; /* what every snapshot starts with */
    bool writes_clip_vertex;
    uint64_t buffers;     /* a bit for each uniform buffer that it reads */
    atomic_bool cut_loop; /* see shader_take_cut_loop() */
    Routine *routine[2];  /* the second, if there is one, is VertexStage.shade */
    /* A snapshot's words: a range of the uniforms, then what is computed from them. */
    uint32_t first_uniform, uniform_count, word_count;
} Shader;

/* `next` is the shader that this one feeds, or NULL. Sets `shader` to NULL if it fails. */
IrStatus shader_compile(const IrBuilder *builder, const Settings *settings, const Shader *next, Shader **shader);

/* The bound range of a uniform buffer. With no buffer, it is all zero. */
typedef struct {
    const uint32_t *words;
    uint32_t count;
} ShaderBuffer;

/* What the pointers point to must last as long as the snapshot. */
typedef struct {
    const Sampler *const *samplers;
    int sampler_count;
    const Matrix *eye_from_clip; /* if set, makes the clip vertex from the position */
    /* Read in place, both by shader_snapshot() and by the workers: so no write to them may be pending, and new contents
     * call for a new snapshot. Only those of Shader.buffers are looked at. */
    const ShaderBuffer *buffers;
    uint8_t clip_planes; /* a bit for each that is enabled */
} ShaderBindings;

/* The memory that the compiled code takes. */
size_t shader_code_bytes(const Shader *shader);
size_t shader_snapshot_bytes(const Shader *shader);
/* Fills that much memory, and copies what it needs of `uniforms`. Call it in our floating-point mode. */
ShaderStage *shader_snapshot(const Shader *shader, const void *uniforms, const ShaderBindings *bindings, void *memory);
/* Whether the snapshot has the same values, for all that it reads, as `uniforms`. */
bool shader_snapshot_matches(const ShaderStage *snapshot, const void *uniforms);

/* Whether a loop has met IR_MAX_LOOP_ITERATIONS since the last call. Workers report it as they draw. */
static inline bool shader_take_cut_loop(Shader *shader)
{
    return atomic_load_explicit(&shader->cut_loop, memory_order_relaxed) && atomic_exchange(&shader->cut_loop, false);
}
