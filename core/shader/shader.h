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
    Routine *routine[2]; /* the second, if there is one, is VertexStage.shade */
    /* A snapshot's words: a range of the uniforms, then what is computed from them. */
    uint32_t first_uniform, uniform_count, word_count;
} Shader;

/* `next` is the fragment shader that a vertex shader feeds, or NULL. Sets `shader` to NULL if it fails. */
IrStatus shader_compile(const IrBuilder *builder, const Settings *settings, const Shader *next, Shader **shader);

/* What the pointers point to must last as long as the snapshot. */
typedef struct {
    const Sampler *const *samplers;
    int sampler_count;
    const Matrix *eye_from_clip; /* if set, makes the clip vertex from the position */
} ShaderBindings;

/* The memory that the compiled code takes. */
size_t shader_code_bytes(const Shader *shader);
size_t shader_snapshot_bytes(const Shader *shader);
/* Fills that much memory, and copies what it needs of `uniforms`. Call it in our floating-point mode. */
ShaderStage *shader_snapshot(const Shader *shader, const void *uniforms, const ShaderBindings *bindings, void *memory);
/* Whether the snapshot has the same values, for all that it reads, as `uniforms`. */
bool shader_snapshot_matches(const ShaderStage *snapshot, const void *uniforms);
