/* Snapshots of the active stages. */
#include "gl/draw/stages.h"

#include "core/shader/memory.h"
#include "gl/framebuffer/target.h"
#include "gl/objects/bindings.h"
#include "gl/program/objects.h"
#include "gl/texture/texture.h"

#include <string.h>

static const Sampler *snapshot_sampler(GlContext *gl, const ActiveStage *stage, const GlslSampler *sampler)
{
    const Executable *executable = stage->executable;
    int unit = executable->words[sampler->offset].i;
    if (sampler->is_image)
        return texture_snapshot_image(gl, unit, stage->code->shader->has_effects && !sampler->is_read_only);
    SamplerKind shadow = executable->interface->has_vector_shadows ? SAMPLER_SHADOW : SAMPLER_SCALAR_SHADOW;
    SamplerKind floats = sampler->is_fetched ? SAMPLER_FETCHED : SAMPLER_FLOAT;
    SamplerKind kind = sampler->shadow ? shadow : sampler->texel == GLSL_FLOAT ? floats : SAMPLER_INTEGER;
    return texture_snapshot_for_shader(gl, gl->pass, unit, sampler->target, kind);
}

/* Keeps the last list while the samplers are the same. False if memory runs out. */
static bool snapshot_samplers(GlContext *gl, GlslStage number, bool has_list)
{
    ActiveStage *stage = &gl->program.stage[number];
    const GlslProgram *interface = stage->executable->interface;
    size_t bytes = interface->sampler_count * sizeof(Sampler *);
    const Sampler **samplers = renderer_allocate(gl->renderer, bytes);
    if (!samplers)
        return false;
    for (int i = 0; i < interface->sampler_count; i++) {
        const GlslSampler *sampler = &interface->samplers[i];
        samplers[i] = sampler->stages >> number & 1 ? snapshot_sampler(gl, stage, sampler) : sampler_black();
        if (!samplers[i])
            return false;
    }
    if (!has_list || memcmp(samplers, stage->snapshot.samplers, bytes) != 0)
        stage->snapshot.samplers = samplers;
    if (number != GLSL_FRAGMENT)
        renderer_samples_in_geometry(gl->renderer);
    return true;
}

/* Holds what the stage's blocks are bound to. A held range changes only through a persistent mapping, so while they all
 * stay where they were the last list is kept. False if memory runs out. */
static bool hold_buffers(GlContext *gl, GlslStage number, bool has_list)
{
    ActiveStage *stage = &gl->program.stage[number];
    const GlslProgram *interface = stage->executable->interface;
    const GlslStageTables *tables = &interface->tables[number];
    const ShaderBuffer *last = stage->snapshot.buffers;
    ShaderBuffer buffers[GLSL_MAX_UNIFORM_BLOCKS];
    bool is_same = has_list;
    for (int i = 0; i < tables->uniform_buffer_count; i++) {
        GlslBufferUse use = tables->uniform_buffers[i];
        HeldBytes held = {0};
        if (stage->code->shader->buffers >> i & 1 &&
            !buffer_hold(gl, &gl->buffers->uniform_ranges[binding_of(stage->executable, use)],
                         interface->resources[use.interface].items[use.index].bytes, DIRTY_UNIFORM_BUFFERS, &held))
            return false;
        buffers[i] = (ShaderBuffer){(const uint32_t *)held.bytes, held.size / sizeof(uint32_t)};
        is_same = is_same && !held.may_change && buffers[i].words == last[i].words && buffers[i].count == last[i].count;
        gl->dirty |= held.may_change ? DIRTY_UNIFORM_BUFFERS : 0;
    }
    if (!is_same)
        last = renderer_copy(gl->renderer, buffers, tables->uniform_buffer_count * sizeof *buffers);
    stage->snapshot.buffers = last;
    return last;
}

static bool hold_storage_range(GlContext *gl, const ActiveStage *stage, GlslBufferUse use, int number,
                               StorageView *view)
{
    const Shader *shader = stage->code->shader;
    const BufferRange *ranges =
        use.interface == GLSL_STORAGE_BLOCKS ? gl->buffers->storage_ranges : gl->buffers->atomic_ranges;
    HeldBytes held = {0};
    bool writes = shader->written_storage >> number & 1;
    if ((writes || shader->read_storage >> number & 1) &&
        !(writes ? buffer_hold_written : buffer_hold_in_place)(gl, &ranges[binding_of(stage->executable, use)],
                                                               DIRTY_UNIFORM_BUFFERS, &held))
        return false;
    size_t count = held.size / sizeof(uint32_t);
    *view = (StorageView){(uint32_t *)held.bytes, count < MAX_STORAGE_WORDS ? count : MAX_STORAGE_WORDS};
    return true;
}

/* The same for storage blocks and counters, which are read in place. */
static bool hold_storage(GlContext *gl, GlslStage number, bool has_list)
{
    ActiveStage *stage = &gl->program.stage[number];
    const GlslStageTables *tables = &stage->executable->interface->tables[number];
    const StorageView *last = stage->snapshot.storage;
    StorageView views[COUNT_OF(tables->storage_buffers)];
    bool is_same = has_list || tables->storage_buffer_count == 0;
    for (int i = 0; i < tables->storage_buffer_count; i++) {
        if (!hold_storage_range(gl, stage, tables->storage_buffers[i], i, &views[i]))
            return false;
        is_same = is_same && views[i].words == last[i].words && views[i].count == last[i].count;
    }
    if (!is_same)
        stage->snapshot.storage = renderer_copy(gl->renderer, views, tables->storage_buffer_count * sizeof *views);
    return is_same || stage->snapshot.storage;
}

static void write_built_ins(GlContext *gl, GlslStage number, uint32_t dirty)
{
    const ActiveStage *stage = &gl->program.stage[number];
    Executable *executable = stage->executable;
    /* The stages share words, so another context's state is gone for all. */
    if (executable->state_of != gl)
        executable->stages_with_state = 0;
    if (!(executable->stages_with_state >> number & 1))
        dirty = DIRTY_ALL;
    executable->state_of = gl;
    executable->stages_with_state |= 1U << number;
    for (int i = 0; i < executable->interface->state_count; i++) {
        const GlslStateUse *use = &executable->interface->states[i];
        if (dirty & built_in_depends_on(use->state) && built_in_is_read_by(use, stage->code->shader))
            built_in_write(gl, use, executable->words);
    }
}

/* Brings up to date what the stage reads besides its own uniforms. False if memory runs out. */
static bool refresh_inputs(GlContext *gl, GlslStage number, uint32_t dirty)
{
    ActiveStage *stage = &gl->program.stage[number];
    Shader *shader = stage->code->shader;
    bool is_new = dirty & DIRTY_PROGRAM;
    if (is_new) {
        stage->snapshot = (ProgramSnapshot){0};
        if (!renderer_hold(gl->renderer, &shader->resource, shader_code_bytes(shader)))
            return false;
    }
    write_built_ins(gl, number, dirty);
    if (stage->executable->interface->tables[number].subroutine_locations.count)
        write_subroutines(gl, number);
    dirty &= stage->code->depends_on;
    return (!(dirty & DIRTY_TEXTURE) || snapshot_samplers(gl, number, !is_new)) &&
           (!(dirty & DIRTY_UNIFORM_BUFFERS) ||
            (hold_buffers(gl, number, !is_new) && hold_storage(gl, number, !is_new)));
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
    ActiveStage *stage = &gl->program.stage[number];
    const Executable *executable = stage->executable;
    const Shader *shader = stage->code->shader;
    ProgramSnapshot *snapshot = &stage->snapshot;
    const ProgramSnapshot last = *snapshot;
    if (!(dirty & (stage->code->depends_on | fatal_changes)))
        return last.stage;
    if (!refresh_inputs(gl, number, dirty))
        return NULL;
    if (!(dirty & (fatal_changes | DIRTY_PROGRAM)) && snapshot->samplers == last.samplers &&
        snapshot->buffers == last.buffers && snapshot->storage == last.storage &&
        shader_snapshot_matches(last.stage, executable->words))
        return last.stage;

    ShaderBindings bindings = {
        .samplers = snapshot->samplers,
        .sampler_count = snapshot->samplers ? executable->interface->sampler_count : 0,
        .buffers = snapshot->buffers,
        .cut_loop = &gl->program.cut_loop,
        .storage = snapshot->storage,
        .storage_count = snapshot->storage ? executable->interface->tables[number].storage_buffer_count : 0,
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

const ControlStage *program_control_stage(GlContext *gl, uint32_t dirty)
{
    return (const ControlStage *)snapshot_stage(gl, GLSL_TESS_CONTROL, dirty, 0);
}

const EvaluationStage *program_evaluation_stage(GlContext *gl, uint32_t dirty)
{
    return (const EvaluationStage *)snapshot_stage(gl, GLSL_TESS_EVALUATION, dirty, 0);
}

const GeometryStage *program_geometry_stage(GlContext *gl, uint32_t dirty)
{
    return (const GeometryStage *)snapshot_stage(gl, GLSL_GEOMETRY, dirty, 0);
}

const FragmentStage *program_fragment_stage(GlContext *gl, uint32_t dirty)
{
    bool writes_data = gl->program.stage[GLSL_FRAGMENT].code->shader->description.fragment.color_per_buffer;
    return (const FragmentStage *)snapshot_stage(gl, GLSL_FRAGMENT, dirty, writes_data ? DIRTY_TARGET : 0);
}

const ComputeStage *program_compute_stage(GlContext *gl)
{
    return (const ComputeStage *)snapshot_stage(gl, GLSL_COMPUTE, DIRTY_ALL, 0);
}
