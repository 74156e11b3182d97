/* The program in use, as stages for a draw. */
#include "gl/draw/stages.h"

#include "gl/framebuffer/target.h"
#include "gl/objects/bindings.h"
#include "gl/program/objects.h"
#include "gl/texture/texture.h"

#include <string.h>

int program_check(GlContext *gl)
{
    const Executable *executable = gl->program.current ? current_executable(gl) : NULL;
    if (!executable)
        return 0;
    REQUIRE_OR(gl, !executable->cannot_draw, PROGRAM_IS_INVALID, GL_INVALID_OPERATION,
               "samplers of different types use the same texture unit");

    if (gl->program.uniform_version != executable->version)
        gl->dirty |= DIRTY_UNIFORMS | DIRTY_UNIFORM_BUFFERS | DIRTY_TEXTURE;
    gl->program.uniform_version = executable->version;
    /* No bit says that the current colour has changed. */
    if (gl->fixed.lighting.color_material)
        gl->dirty |= DIRTY_MATERIAL;
    return (executable->stage[GLSL_VERTEX].shader ? PROGRAM_HAS_VERTEX : 0) |
           (executable->stage[GLSL_GEOMETRY].shader ? PROGRAM_HAS_GEOMETRY : 0) |
           (executable->stage[GLSL_FRAGMENT].shader ? PROGRAM_HAS_FRAGMENT : 0);
}

const ProgramLayout *program_layout(const GlContext *gl)
{
    return gl->program.executable ? &gl->program.executable->layout : NULL;
}

static const Sampler *snapshot_sampler(GlContext *gl, const GlslSampler *sampler)
{
    SamplerKind shadow = gl->program.executable->interface->has_vector_shadows ? SAMPLER_SHADOW : SAMPLER_SCALAR_SHADOW;
    SamplerKind kind = sampler->shadow ? shadow : sampler->texel == GLSL_FLOAT ? SAMPLER_FLOAT : SAMPLER_INTEGER;
    int unit = gl->program.executable->words[sampler->offset].i;
    return texture_snapshot_for_shader(gl, gl->pass, unit, sampler->target, kind);
}

/* Keeps the last list while the samplers are the same. False if memory runs out. */
static bool snapshot_samplers(GlContext *gl, GlslStage stage, bool has_list)
{
    const GlslProgram *interface = gl->program.executable->interface;
    size_t bytes = interface->sampler_count * sizeof(Sampler *);
    const Sampler **samplers = renderer_allocate(gl->renderer, bytes);
    if (!samplers)
        return false;
    for (int i = 0; i < interface->sampler_count; i++) {
        const GlslSampler *sampler = &interface->samplers[i];
        samplers[i] = sampler->stages >> stage & 1 ? snapshot_sampler(gl, sampler) : sampler_black();
        if (!samplers[i])
            return false;
    }
    if (!has_list || memcmp(samplers, gl->program.snapshot[stage].samplers, bytes) != 0)
        gl->program.snapshot[stage].samplers = samplers;
    if (stage != GLSL_FRAGMENT)
        renderer_samples_in_geometry(gl->renderer);
    return true;
}

/* Holds what the stage's blocks are bound to. A held range never changes, so while they all stay where they were the
 * last list is kept. False if memory runs out. */
static bool hold_buffers(GlContext *gl, GlslStage stage, bool has_list)
{
    const Executable *executable = gl->program.executable;
    const ShaderBuffer *last = gl->program.snapshot[stage].buffers;
    ShaderBuffer buffers[GLSL_MAX_COMBINED_UNIFORM_BLOCKS];
    bool is_same = has_list;
    for (int i = 0; i < executable->interface->block_count; i++) {
        HeldBytes held = {0};
        if (executable->stage[stage].shader->buffers >> i & 1 &&
            !buffer_hold(gl, &gl->buffers->uniform_ranges[executable->block_bindings[i]],
                         executable->interface->blocks[i].bytes, DIRTY_UNIFORM_BUFFERS, &held))
            return false;
        buffers[i] = (ShaderBuffer){(const uint32_t *)held.bytes, held.size / sizeof(uint32_t)};
        is_same = is_same && buffers[i].words == last[i].words && buffers[i].count == last[i].count;
    }
    if (!is_same)
        last = renderer_copy(gl->renderer, buffers, executable->interface->block_count * sizeof *buffers);
    gl->program.snapshot[stage].buffers = last;
    return last;
}

static void write_built_ins(GlContext *gl, ExecutableStage *stage, uint32_t dirty)
{
    Executable *executable = gl->program.executable;
    if (stage->state_of != gl)
        dirty = DIRTY_ALL;
    /* The stages share words, so another context's state may be gone for both. */
    for (int other = 0; other < GLSL_STAGES; other++)
        if (executable->stage[other].state_of != gl)
            executable->stage[other].state_of = NULL;
    stage->state_of = gl;
    for (int i = 0; i < executable->interface->state_count; i++) {
        const GlslStateUse *use = &executable->interface->states[i];
        if (dirty & built_in_depends_on(use->state) && built_in_is_read_by(use, stage->shader))
            built_in_write(gl, use, executable->words);
    }
}

/* Brings up to date what the stage reads besides its own uniforms. False if memory runs out. */
static bool refresh_inputs(GlContext *gl, GlslStage number, uint32_t dirty)
{
    ExecutableStage *stage = &gl->program.executable->stage[number];
    bool is_new = dirty & DIRTY_PROGRAM;
    if (is_new) {
        gl->program.snapshot[number] = (ProgramSnapshot){0};
        if (!renderer_hold(gl->renderer, &stage->shader->resource, shader_code_bytes(stage->shader)))
            return false;
    }
    write_built_ins(gl, stage, dirty);
    dirty &= stage->depends_on;
    return (!(dirty & DIRTY_TEXTURE) || snapshot_samplers(gl, number, !is_new)) &&
           (!(dirty & DIRTY_UNIFORM_BUFFERS) || hold_buffers(gl, number, !is_new));
}

/* Fits a new snapshot to the state that its stage's description depends on. */
static void adapt_snapshot(const GlContext *gl, GlslStage number, ShaderStage *snapshot)
{
    FragmentStage *fragment = &snapshot->fragment;
    if (number == GLSL_FRAGMENT && fragment->color_per_buffer && framebuffer_shares_first_color(gl)) {
        fragment->color_per_buffer = false;
        fragment->unwritten_buffers = fragment->unwritten_buffers & 1 ? UINT8_MAX : 0;
    }
}

/* The last snapshot often still serves, because what changed belongs to another stage or was set to what it was. That
 * matters: fragments are batched across draws only while their stage stays the same. `fatal_changes` always call for a
 * new one. */
static const ShaderStage *snapshot_stage(GlContext *gl, GlslStage number, uint32_t dirty, uint32_t fatal_changes)
{
    Executable *executable = gl->program.executable;
    const Shader *shader = executable->stage[number].shader;
    ProgramSnapshot *snapshot = &gl->program.snapshot[number];
    const ProgramSnapshot last = *snapshot;
    if (!(dirty & (executable->stage[number].depends_on | fatal_changes)))
        return last.stage;
    if (!refresh_inputs(gl, number, dirty))
        return NULL;
    if (!(dirty & (fatal_changes | DIRTY_PROGRAM)) && snapshot->samplers == last.samplers &&
        snapshot->buffers == last.buffers && shader_snapshot_matches(last.stage, executable->words))
        return last.stage;

    ShaderBindings bindings = {
        .samplers = snapshot->samplers,
        .sampler_count = snapshot->samplers ? executable->interface->sampler_count : 0,
        .buffers = snapshot->buffers,
        .cut_loop = &gl->program.cut_loop,
    };
    void *memory = renderer_allocate(gl->renderer, shader_snapshot_bytes(shader));
    if (!memory)
        return NULL;
    adapt_snapshot(gl, number, shader_snapshot(shader, executable->words, &bindings, memory));
    return snapshot->stage = memory;
}

const VertexStage *program_vertex_stage(GlContext *gl, uint32_t dirty, const VertexNeeds *needs)
{
    (void)needs;
    return (const VertexStage *)snapshot_stage(gl, GLSL_VERTEX, dirty, 0);
}

const GeometryStage *program_geometry_stage(GlContext *gl, uint32_t dirty)
{
    return (const GeometryStage *)snapshot_stage(gl, GLSL_GEOMETRY, dirty, 0);
}

const FragmentStage *program_fragment_stage(GlContext *gl, uint32_t dirty)
{
    bool writes_data = gl->program.executable->stage[GLSL_FRAGMENT].shader->description.fragment.color_per_buffer;
    return (const FragmentStage *)snapshot_stage(gl, GLSL_FRAGMENT, dirty, writes_data ? DIRTY_TARGET : 0);
}
