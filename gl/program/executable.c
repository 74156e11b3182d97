#include "gl/program/executable.h"

#include "gl/module.h"
#include "gl/names.h"

#include <stdlib.h>
#include <string.h>

static void destroy(Resource *resource)
{
    Executable *executable = (Executable *)resource;
    for (int stage = 0; stage < GLSL_STAGES; stage++)
        object_release(executable->stage[stage].shader);
    object_release(executable->interface);
    free(executable->slots);
    free(executable->by_name);
    free(executable);
}

static int location_count(const GlslUniform *uniform)
{
    return uniform->is_built_in || uniform->offset < 0 ? 0 : uniform->count;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(((const NamedUniform *)a)->uniform->name, ((const NamedUniform *)b)->uniform->name);
}

static bool assign_locations(Executable *executable)
{
    const GlslUniform *uniforms = executable->interface->uniforms;
    int uniform_count = executable->interface->uniform_count;
    size_t locations = 0;
    for (int i = 0; i < uniform_count; i++)
        locations += location_count(&uniforms[i]);
    executable->slots = calloc(locations + 1, sizeof *executable->slots);
    executable->by_name = calloc(uniform_count + 1, sizeof *executable->by_name);
    if (!executable->slots || !executable->by_name)
        return false;

    for (int i = 0; i < uniform_count; i++) {
        int count = location_count(&uniforms[i]);
        executable->by_name[i] = (NamedUniform){&uniforms[i], count ? executable->slot_count : -1};
        for (int element = 0; element < count; element++)
            executable->slots[executable->slot_count++] = (UniformSlot){&uniforms[i], element};
    }
    qsort(executable->by_name, uniform_count, sizeof *executable->by_name, compare_names);
    return true;
}

static uint32_t find_dependencies(const GlslProgram *linked, GlslStage stage, const Shader *shader)
{
    uint32_t bits =
        DIRTY_PROGRAM | (shader->uniform_count ? DIRTY_UNIFORMS : 0) | (shader->buffers ? DIRTY_UNIFORM_BUFFERS : 0);
    for (int i = 0; i < linked->state_count; i++)
        if (built_in_is_read_by(&linked->states[i], shader))
            bits |= built_in_depends_on(linked->states[i].state);
    for (int i = 0; i < linked->sampler_count; i++)
        if (linked->samplers[i].stages >> stage & 1)
            bits |= DIRTY_TEXTURE;
    return bits;
}

/* Adds to a stage's description what the linker knows and the IR does not. */
static void describe_stage(Executable *executable, GlslStage number)
{
    const GlslProgram *linked = executable->interface;
    ShaderStage *description = &executable->stage[number].shader->description;
    if (number == GLSL_FRAGMENT) {
        description->fragment.modes = linked->modes;
        executable->layout.reads_primitive_id |= description->fragment.components[VARYING_PRIMITIVE_ID] != 0;
    } else if (number == GLSL_GEOMETRY) {
        description->geometry.input_vertices = executable->layout.geometry_input;
        description->geometry.output_vertices = executable->layout.geometry_output;
        description->geometry.max_vertices = linked->geometry.max_vertices;
    }
}

/* The last stage goes first, so that each can drop what the next does not read. */
static IrStatus compile_stages(Executable *executable, const Settings *settings)
{
    GlslProgram *linked = executable->interface;
    const Shader *next = NULL;
    for (int number = GLSL_FRAGMENT; number >= GLSL_VERTEX; number--) {
        ExecutableStage *stage = &executable->stage[number];
        if (!linked->function[number])
            continue;
        IrStatus status = shader_compile(linked->function[number], settings, next, &stage->shader);
        ir_destroy(linked->function[number]);
        linked->function[number] = NULL;
        if (status != IR_OK)
            return status;
        describe_stage(executable, number);
        stage->depends_on = find_dependencies(linked, number, stage->shader);
        next = stage->shader;
    }
    return IR_OK;
}

static ProgramLayout layout_of(const GlslProgram *linked)
{
    ProgramLayout layout = {.clips_position_itself = linked->clips_position_itself,
                            .feedback.buffer_count = linked->feedback.buffer_count};
    if (linked->function[GLSL_GEOMETRY]) {
        layout.reads_primitive_id = true;
        GLenum output = linked->geometry.output;
        layout.geometry_input = linked->geometry.input_vertices;
        layout.geometry_output = output == GL_POINTS ? 1 : output == GL_LINE_STRIP ? 2 : 3;
    }
    for (int i = 0; i < linked->feedback.buffer_count; i++)
        layout.feedback.buffer[i].word_count = linked->feedback.strides[i];
    for (int i = 0; i < linked->feedback.capture_count; i++) {
        const GlslCapture *capture = &linked->feedback.captures[i];
        layout.feedback.buffer[capture->buffer].word[capture->offset] = (uint8_t)capture->output;
    }
    return layout;
}

IrStatus executable_create(GlslProgram *linked, const Settings *settings, Executable **executable)
{
    size_t word_bytes = linked->word_count * sizeof(GlslWord);
    Executable *made = calloc(1, sizeof *made + word_bytes);
    *executable = NULL;
    if (!made)
        return IR_OUT_OF_MEMORY;
    resource_init(&made->resource, destroy);
    made->interface = object_retain(linked);
    made->layout = layout_of(linked);
    if (word_bytes)
        memcpy(made->words, linked->initial_words, word_bytes);
    for (int i = 0; i < linked->block_count; i++)
        made->block_bindings[i] = (uint8_t)linked->blocks[i].binding;
    executable_check_samplers(made);

    IrStatus status = assign_locations(made) ? compile_stages(made, settings) : IR_OUT_OF_MEMORY;
    if (status == IR_OK)
        *executable = made;
    else
        object_release(made);
    return status;
}

void executable_check_samplers(Executable *executable)
{
    const GlslSampler *user[GLSL_MAX_COMBINED_TEXTURE_IMAGE_UNITS] = {0};
    executable->has_unit_conflict = executable->cannot_draw = false;
    for (int i = 0; i < executable->interface->sampler_count; i++) {
        const GlslSampler *sampler = &executable->interface->samplers[i];
        int unit = executable->words[sampler->offset].i;
        if (!sampler->stages)
            continue;
        const GlslSampler *other = user[unit];
        if (other && other->gl_type != sampler->gl_type) {
            executable->has_unit_conflict = true;
            /* Samplers that are never set stay on unit 0, and many programs count on that being harmless. */
            executable->cannot_draw |= unit != 0 || (other->has_binding && sampler->has_binding);
        }
        user[unit] = sampler;
    }
}
