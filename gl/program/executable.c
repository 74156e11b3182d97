#include "gl/program/executable.h"

#include "gl/module.h"
#include "gl/names.h"

#include <stdlib.h>
#include <string.h>

void release_joints(Joint **link)
{
    for (Joint *joint; (joint = *link);) {
        *link = joint->next;
        object_release(joint);
    }
}

static void destroy(Resource *resource)
{
    Executable *executable = (Executable *)resource;
    for (int stage = 0; stage < GLSL_STAGES; stage++)
        object_release(executable->stage[stage].shader);
    release_joints(&executable->joints);
    link_inputs_free(&executable->inputs);
    object_release(executable->interface);
    free(executable);
}

static uint32_t find_dependencies(const GlslProgram *linked, GlslStage stage, const Shader *shader)
{
    uint32_t bits = DIRTY_PROGRAM | (shader->uniform_count ? DIRTY_UNIFORMS : 0) |
                    (shader->buffers || shader->read_storage || shader->written_storage ? DIRTY_UNIFORM_BUFFERS : 0);
    for (int i = 0; i < linked->state_count; i++)
        if (built_in_is_read_by(&linked->states[i], shader))
            bits |= built_in_depends_on(linked->states[i].state);
    for (int i = 0; i < linked->sampler_count; i++)
        if (linked->samplers[i].stages >> stage & 1)
            bits |= DIRTY_TEXTURE;
    return bits;
}

static int geometry_output_vertices(const GlslGeometry *geometry)
{
    return geometry->output == GL_POINTS ? 1 : geometry->output == GL_LINE_STRIP ? 2 : 3;
}

/* Adds to a stage's description what the linker knows and the IR does not. */
static void describe_stage(const GlslProgram *linked, GlslStage number, ShaderStage *description)
{
    if (number == GLSL_FRAGMENT) {
        description->fragment.modes = linked->modes;
        description->fragment.tests_early = linked->has_early_tests;
        description->fragment.shades_each_sample = linked->shades_each_sample;
    } else if (number == GLSL_TESS_CONTROL) {
        description->control.vertices = linked->tessellation.vertices;
    } else if (number == GLSL_TESS_EVALUATION) {
        description->evaluation.mode = linked->tessellation.mode;
    } else if (number == GLSL_GEOMETRY) {
        description->geometry.input_vertices = linked->geometry.input_vertices;
        description->geometry.output_vertices = geometry_output_vertices(&linked->geometry);
        description->geometry.max_vertices = linked->geometry.max_vertices;
        description->geometry.further_invocations = linked->geometry.invocations - 1;
    }
}

IrStatus executable_compile_stage(GlslProgram *linked, GlslStage number, const Settings *settings, const Shader *next,
                                  ExecutableStage *stage)
{
    IrStatus status = shader_compile(linked->function[number], settings, next, &stage->shader);
    ir_destroy(linked->function[number]);
    linked->function[number] = NULL;
    if (status == IR_OK) {
        describe_stage(linked, number, &stage->shader->description);
        stage->depends_on = find_dependencies(linked, number, stage->shader);
    }
    return status;
}

/* The last stage goes first, so that each can drop what the next does not read. */
static IrStatus compile_stages(Executable *executable, const Settings *settings)
{
    const Shader *next = NULL;
    for (int number = GLSL_STAGES - 1; number >= 0; number--) {
        if (!(executable->interface->stages >> number & 1))
            continue;
        IrStatus status =
            executable_compile_stage(executable->interface, number, settings, next, &executable->stage[number]);
        if (status != IR_OK)
            return status;
        next = executable->stage[number].shader;
    }
    return IR_OK;
}

void layout_add_stage(ProgramLayout *layout, const Executable *executable, GlslStage stage)
{
    const GlslProgram *linked = executable->interface;
    const ShaderStage *description = &executable->stage[stage].shader->description;
    if (stage < GLSL_FRAGMENT) {
        layout->clips_position_itself = linked->clips_position_itself;
        layout->feedback = linked->feedback;
    }
    if (executable->stage[stage].shader->has_effects && stage != GLSL_COMPUTE && !layout->effects)
        layout->effects = stage == GLSL_FRAGMENT ? EFFECTS_IN_FRAGMENTS : EFFECTS_IN_GEOMETRY;
    layout->reads_primitive_id |= stage > GLSL_VERTEX && stage < GLSL_FRAGMENT;
    layout->takes_patches |= stage == GLSL_TESS_CONTROL || stage == GLSL_TESS_EVALUATION;
    if (stage == GLSL_TESS_EVALUATION) {
        layout->tessellation_output = tessellation_corners(linked->tessellation.mode);
    } else if (stage == GLSL_GEOMETRY) {
        layout->geometry_input = description->geometry.input_vertices;
        layout->geometry_output = description->geometry.output_vertices;
    } else if (stage == GLSL_FRAGMENT) {
        layout->reads_primitive_id |= description->fragment.components[VARYING_PRIMITIVE_ID] != 0;
    }
}

/* All but the code. */
static Executable *allocate(GlslProgram *linked)
{
    size_t word_bytes = linked->word_count * sizeof(GlslWord);
    Executable *made = calloc(1, sizeof *made + word_bytes);
    if (!made)
        return NULL;
    resource_init(&made->resource, destroy);
    made->interface = object_retain(linked);
    if (word_bytes)
        memcpy(made->words, linked->initial_words, word_bytes);
    for (int interface = 0; interface < BOUND_INTERFACES; interface++) {
        for (int i = 0; i < linked->resources[interface].count; i++)
            made->bindings[interface][i] = (uint8_t)linked->resources[interface].items[i].binding;
    }
    executable_check_samplers(made);
    return made;
}

Executable *executable_create_like(const Executable *model)
{
    Executable *made = allocate(model->interface);
    if (!made)
        return NULL;
    made->layout = model->layout;
    FOR_EACH_BIT (stage, model->interface->stages) {
        made->stage[stage] = model->stage[stage];
        object_retain(made->stage[stage].shader);
    }
    return made;
}

IrStatus executable_create(GlslProgram *linked, LinkInputs *inputs, const Settings *settings, Executable **executable)
{
    Executable *made = allocate(linked);
    *executable = NULL;
    if (!made)
        return IR_OUT_OF_MEMORY;
    if (linked->varyings_out.count) {
        made->inputs = *inputs;
        *inputs = (LinkInputs){0};
    }

    IrStatus status = compile_stages(made, settings);
    if (status != IR_OK) {
        object_release(made);
        return status;
    }
    FOR_EACH_BIT (stage, linked->stages)
        layout_add_stage(&made->layout, made, (GlslStage)stage);
    *executable = made;
    return IR_OK;
}

/* ---- Texture units ---- */

void add_unit_users(UnitUsers *users, const Executable *executable)
{
    for (int i = 0; i < executable->interface->sampler_count; i++) {
        const GlslSampler *sampler = &executable->interface->samplers[i];
        int unit = executable->words[sampler->offset].i;
        if (!sampler->stages || sampler->is_image)
            continue;
        const GlslSampler *other = users->user[unit];
        if (other && other->gl_type != sampler->gl_type) {
            users->has_conflict = true;
            /* Samplers that are never set stay on unit 0, and many programs count on that being harmless. */
            users->cannot_draw |= unit != 0 || (other->has_binding && sampler->has_binding);
        }
        users->user[unit] = sampler;
    }
}

void executable_check_samplers(Executable *executable)
{
    UnitUsers users = {0};
    add_unit_users(&users, executable);
    executable->has_unit_conflict = users.has_conflict;
    executable->cannot_draw = users.cannot_draw;
}
