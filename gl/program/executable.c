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
    free(executable);
}

static bool assign_locations(Executable *executable)
{
    const GlslUniform *first = executable->interface->uniforms;
    int uniform_count = executable->interface->uniform_count;
    size_t elements = 1;
    for (int i = 0; i < uniform_count; i++)
        elements += first[i].count;
    executable->slots = calloc(elements, sizeof *executable->slots);
    if (!executable->slots)
        return false;
    for (int i = 0; i < uniform_count; i++)
        for (int element = 0; element < first[i].count && !first[i].is_built_in; element++)
            executable->slots[executable->slot_count++] = (UniformSlot){&first[i], element};
    return true;
}

static uint32_t find_dependencies(const GlslProgram *linked, GlslStage stage, const Shader *shader)
{
    uint32_t bits = DIRTY_PROGRAM | (shader->uniform_count ? DIRTY_UNIFORMS : 0);
    for (int i = 0; i < linked->state_count; i++)
        if (built_in_is_read_by(&linked->states[i], shader))
            bits |= built_in_depends_on(linked->states[i].state);
    for (int i = 0; i < linked->sampler_count; i++)
        if (linked->samplers[i].stages >> stage & 1)
            bits |= DIRTY_TEXTURE;
    return bits;
}

/* The fragment shader goes first, so that the vertex shader can drop what it does not read. */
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
        stage->depends_on = find_dependencies(linked, number, stage->shader);
        next = stage->shader;
    }
    return IR_OK;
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
    if (word_bytes)
        memcpy(made->words, linked->initial_words, word_bytes);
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
    executable->conflicting_units = 0;
    for (int i = 0; i < executable->interface->sampler_count; i++) {
        const GlslSampler *sampler = &executable->interface->samplers[i];
        int unit = executable->words[sampler->offset].i;
        if (!sampler->stages)
            continue;
        if (user[unit] && (user[unit]->target != sampler->target || user[unit]->shadow != sampler->shadow))
            executable->conflicting_units |= 1U << unit;
        user[unit] = sampler;
    }
}
