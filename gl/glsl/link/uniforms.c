/* Lays out the active uniforms in the program's words, and lists them as OpenGL does. */
#include "gl/glsl/link/linker.h"

static void add_samplers(Linker *linker, const GlslUniform *uniform)
{
    for (int i = 0; i < uniform->count; i++) {
        GlslSampler sampler = {uniform->shape.target, uniform->shape.shadow, uniform->shape.gl_type, 0,
                               uniform->offset + i};
        APPEND(linker->job, kept, linker->samplers, sampler);
    }
}

/* `name` is in kept memory. */
static void list_uniform(Linker *linker, const Global *global, const char *name, const Type *type, int offset)
{
    Job *job = linker->job;
    bool is_built_in = global->variable->is_built_in;
    if (type->fields) {
        for (const Field *field = type->fields; field < type->fields + type->field_count; field++)
            list_uniform(linker, global, job_format(job, &job->kept, "%s.%s", name, field->name), field->type,
                         offset + field->offset);
    } else if (is_array(type) && type->element->fields) {
        for (int i = 0; i < type->length; i++) {
            if (!is_built_in || global->elements >> i & 1)
                list_uniform(linker, global, job_format(job, &job->kept, "%s[%d]", name, i), type->element,
                             offset + i * type->element->size);
        }
    } else {
        GlslUniform uniform = {name,
                               (is_array(type) ? type->element : type)->shape,
                               is_array(type),
                               is_built_in,
                               max_int(type->length, 1),
                               offset,
                               -1,
                               -1,
                               -1,
                               -1,
                               false};
        APPEND(job, kept, linker->uniforms, uniform);
        if (type->has_sampler)
            add_samplers(linker, &uniform);
    }
}

static void list_state(Linker *linker, const Global *global)
{
    int count = max_int(global->type->length, 1);
    for (int i = 0; i < count; i++) {
        GlslStateUse use = {(GlslState)global->variable->slot, i, global->location + i * global->type->size / count};
        if (global->elements >> i & 1)
            APPEND(linker->job, kept, linker->states, use);
    }
}

/* An array ends at the last element that can be read. */
static void drop_unused_elements(Linker *linker, Global *global)
{
    if (is_array(global->type) && global->elements != UINT32_MAX && !global->initializer)
        global->type = array_type(linker->job, NOWHERE, global->type->element, max_int(global->needed_length, 1));
}

static void add_uniform(Linker *linker, Global *global)
{
    const Variable *variable = global->variable;
    global->location = linker->words.count;
    const Scalar *initial = constant_of(global->initializer);
    for (int i = 0; i < global->type->size; i++) {
        GlslWord word = {.i = initial ? (int32_t)initial[i] : 0};
        if (word.i && kind_at(global->type, i) == GLSL_BOOL)
            word.i = 1;
        APPEND(linker->job, kept, linker->words, word);
    }
    list_uniform(linker, global, job_format(linker->job, &linker->job->kept, "%s", variable->name), global->type,
                 global->location);
    if (variable->is_built_in)
        list_state(linker, global);
    if (global->partner)
        global->partner->location = global->location;
}

void assign_uniforms(Linker *linker)
{
    for (const LinkedStage *stage = linker->stages; stage < linker->stages + GLSL_STAGES; stage++) {
        int components = 0;
        for (int i = 0; i < stage->globals.count; i++) {
            Global *global = stage->globals.items[i];
            if (global->variable->storage != STORAGE_UNIFORM || !(global->is_active || global->initializer))
                continue;
            drop_unused_elements(linker, global);
            components += global->variable->is_built_in ? 0 : global->type->size;
            if (components > GLSL_MAX_UNIFORM_COMPONENTS)
                LINK_FAIL(linker, "the uniforms of the %s shader have more than %d components", stage_name(stage->kind),
                          GLSL_MAX_UNIFORM_COMPONENTS);
            if (global->location < 0)
                add_uniform(linker, global);
        }
    }
}

void check_sampler_count(Linker *linker, GlslStage stage)
{
    unsigned count = 0;
    for (int i = 0; i < linker->samplers.count; i++)
        count += linker->samplers.items[i].stages >> stage & 1;
    if (count > GLSL_MAX_TEXTURE_IMAGE_UNITS)
        LINK_FAIL(linker, "the %s shader uses more than %d samplers", stage_name(stage), GLSL_MAX_TEXTURE_IMAGE_UNITS);
}
