/* The program in use, as stages for a draw. */
#include "gl/draw/stages.h"

#include "gl/framebuffer/target.h"
#include "gl/program/objects.h"
#include "gl/texture/texture.h"

int program_check(GlContext *gl)
{
    const Executable *executable = gl->program.current ? current_executable(gl) : NULL;
    if (!executable)
        return 0;
    /* Samplers that are never set stay on unit 0, and many programs count on that being harmless. */
    REQUIRE_OR(gl, executable->conflicting_units <= 1, PROGRAM_IS_INVALID, GL_INVALID_OPERATION,
               "samplers of different types use the same texture unit");

    if (gl->program.uniform_version != executable->version)
        gl->dirty |= DIRTY_UNIFORMS | DIRTY_TEXTURE;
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
    static const TextureShape shapes[GLSL_SAMPLER_TARGETS] = {
        [GLSL_SAMPLER_1D] = SHAPE_1D,
        [GLSL_SAMPLER_2D] = SHAPE_2D,
        [GLSL_SAMPLER_3D] = SHAPE_3D,
        [GLSL_SAMPLER_CUBE] = SHAPE_CUBE,
        [GLSL_SAMPLER_RECTANGLE] = SHAPE_RECTANGLE,
        [GLSL_SAMPLER_1D_ARRAY] = SHAPE_1D_ARRAY,
        [GLSL_SAMPLER_2D_ARRAY] = SHAPE_2D_ARRAY,
        [GLSL_SAMPLER_BUFFER] = SHAPE_BUFFER,
        [GLSL_SAMPLER_2D_MULTISAMPLE] = SHAPE_MULTISAMPLE,
        [GLSL_SAMPLER_2D_MULTISAMPLE_ARRAY] = SHAPE_MULTISAMPLE_ARRAY,
        [GLSL_SAMPLER_EXTERNAL] = SHAPE_EXTERNAL,
    };
    bool is_integer = sampler->gl_type >= GL_INT_SAMPLER_1D && sampler->gl_type != GL_SAMPLER_2D_MULTISAMPLE &&
                      sampler->gl_type != GL_SAMPLER_2D_MULTISAMPLE_ARRAY;
    SamplerKind kind = sampler->shadow ? SAMPLER_SHADOW : is_integer ? SAMPLER_INTEGER : SAMPLER_FLOAT;
    int unit = gl->program.executable->words[sampler->offset].i;
    return texture_snapshot_for_shader(gl, gl->scene, unit, shapes[sampler->target], kind);
}

static bool snapshot_samplers(GlContext *gl, GlslStage stage)
{
    const Executable *executable = gl->program.executable;
    int count = executable->interface->sampler_count;
    const Sampler **samplers = count ? renderer_allocate(gl->renderer, count * sizeof(Sampler *)) : NULL;
    gl->program.snapshot[stage].samplers = samplers;
    for (int i = 0; samplers && i < count; i++) {
        const GlslSampler *sampler = &executable->interface->samplers[i];
        samplers[i] = sampler->stages >> stage & 1 ? snapshot_sampler(gl, sampler) : sampler_black();
        if (!samplers[i])
            return false;
    }
    return samplers || count == 0;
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

/* Brings the built-in state up to date, and says whether the last snapshot still serves. Often it does, because what
 * changed belongs to the other stage; and fragments are batched across draws only while their stage stays the same. */
static bool keeps_snapshot(GlContext *gl, GlslStage number, uint32_t dirty, uint32_t fatal_changes)
{
    Executable *executable = gl->program.executable;
    ExecutableStage *stage = &executable->stage[number];
    if (!(dirty & (stage->depends_on | fatal_changes)))
        return true;
    write_built_ins(gl, stage, dirty);
    fatal_changes |= stage->depends_on & (DIRTY_PROGRAM | DIRTY_TEXTURE);
    return !(dirty & fatal_changes) && shader_snapshot_matches(gl->program.snapshot[number].stage, executable->words);
}

static ShaderStage *take_snapshot(GlContext *gl, GlslStage number, uint32_t dirty, const Matrix *eye_from_clip)
{
    Executable *executable = gl->program.executable;
    ExecutableStage *stage = &executable->stage[number];
    ProgramSnapshot *snapshot = &gl->program.snapshot[number];
    if (dirty & DIRTY_PROGRAM &&
        !renderer_hold(gl->renderer, &stage->shader->resource, shader_code_bytes(stage->shader)))
        return NULL;
    if (dirty & (DIRTY_PROGRAM | DIRTY_TEXTURE) && !snapshot_samplers(gl, number))
        return NULL;
    void *memory = renderer_allocate(gl->renderer, shader_snapshot_bytes(stage->shader));
    if (!memory)
        return NULL;

    ShaderBindings bindings = {snapshot->samplers, executable->interface->sampler_count,
                               .eye_from_clip = eye_from_clip};
    snapshot->stage = memory;
    return shader_snapshot(stage->shader, executable->words, &bindings, memory);
}

const FragmentStage *program_fragment_stage(GlContext *gl, uint32_t dirty)
{
    bool writes_data = gl->program.executable->stage[GLSL_FRAGMENT].shader->description.fragment.color_per_buffer;
    if (keeps_snapshot(gl, GLSL_FRAGMENT, dirty, writes_data ? DIRTY_TARGET : 0))
        return gl->program.snapshot[GLSL_FRAGMENT].stage;

    FragmentStage *stage = (FragmentStage *)take_snapshot(gl, GLSL_FRAGMENT, dirty, NULL);
    if (stage && writes_data && framebuffer_shares_first_color(gl)) {
        stage->color_per_buffer = false;
        stage->unwritten_buffers = stage->unwritten_buffers & 1 ? UINT8_MAX : 0;
    }
    return stage;
}

static bool clips(const GlContext *gl)
{
    bool any = false;
    for (int plane = 0; plane < TS_MAX_CLIP_PLANES; plane++)
        any |= gl->fixed.transform.clips[plane];
    return any;
}

const VertexStage *program_vertex_stage(GlContext *gl, uint32_t dirty, const VertexNeeds *needs)
{
    (void)needs;
    const ExecutableStage *stage = &gl->program.executable->stage[GLSL_VERTEX];
    if (keeps_snapshot(gl, GLSL_VERTEX, dirty, DIRTY_POINT | DIRTY_CLIP_PLANES | DIRTY_PROJECTION))
        return gl->program.snapshot[GLSL_VERTEX].stage;

    /* With no gl_ClipVertex, user planes act on gl_Position, taken back into eye space. */
    Matrix *eye_from_clip = NULL;
    if (!stage->shader->writes_clip_vertex && clips(gl)) {
        eye_from_clip = renderer_allocate(gl->renderer, sizeof *eye_from_clip);
        if (!eye_from_clip)
            return NULL;
        matrix_invert(eye_from_clip, projection_matrix(gl));
    }
    ShaderStage *snapshot = take_snapshot(gl, GLSL_VERTEX, dirty, eye_from_clip);
    if (snapshot)
        snapshot->vertex.writes_point_size &= gl->program_point_size;
    return (const VertexStage *)snapshot;
}

const GeometryStage *program_geometry_stage(GlContext *gl, uint32_t dirty)
{
    if (keeps_snapshot(gl, GLSL_GEOMETRY, dirty, DIRTY_POINT | DIRTY_CLIP_PLANES))
        return gl->program.snapshot[GLSL_GEOMETRY].stage;
    return (const GeometryStage *)take_snapshot(gl, GLSL_GEOMETRY, dirty, NULL);
}
