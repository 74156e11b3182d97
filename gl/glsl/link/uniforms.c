/* Lays out the active uniforms that are outside blocks in the program's words, and lists them. */
#include "gl/glsl/link/linker.h"

static void add_samplers(Linker *linker, const Global *global, const GlslResource *uniform)
{
    GlslSampler sampler = {.target = uniform->shape.target,
                           .shadow = uniform->shape.shadow,
                           .texel = uniform->shape.texel,
                           .gl_type = uniform->shape.gl_type,
                           .has_binding = has_layout(&global->qualifiers.layout, LAYOUT_BINDING),
                           .is_image = uniform->shape.kind == GLSL_IMAGE,
                           .is_read_only = global->qualifiers.memory & MEMORY_READONLY};
    for (int i = 0; i < uniform->count; i++) {
        sampler.offset = uniform->word + i;
        APPEND(linker->job, kept, linker->samplers, sampler);
    }
}

static void list_uniform(Linker *linker, const Global *global)
{
    const Layout *layout = &global->qualifiers.layout;
    bool is_built_in = global->variable->built_in, is_located = has_layout(layout, LAYOUT_LOCATION);
    int location = layout->value[LAYOUT_LOCATION];
    Leaves leaves = take_apart(linker, listed_name(linker, global), global->type, COLUMN_MAJOR);
    for (const Leaf *leaf = leaves.items; leaf < leaves.items + leaves.count; leaf++) {
        if (is_built_in && is_aggregate_array(global->type) &&
            !(global->elements >> leaf->scalar / global->type->element->size & 1))
            continue;
        GlslResource *uniform = add_variable(linker, GLSL_UNIFORMS, leaf, global->stages);
        uniform->word = global->location + leaf->scalar;
        if (!is_built_in)
            locate_uniform(linker, &linker->uniform_locations, GLSL_UNIFORMS, is_located ? location : -1);
        location += uniform->count;
        if (contains_opaque(leaf->type))
            add_samplers(linker, global, uniform);
    }
}

static void list_state(Linker *linker, const Global *global)
{
    int count = max_int(global->type->length, 1);
    for (int i = 0; i < count; i++) {
        GlslStateUse use = {(GlslState)global->variable->built_in->slot, i,
                            global->location + i * global->type->size / count};
        if (global->elements >> i & 1)
            APPEND(linker->job, kept, linker->states, use);
    }
}

/* An array ends at the last element that can be read. */
static void drop_unused_elements(Linker *linker, Global *global)
{
    if (is_array(global->type) && global->elements != UINT32_MAX && !global->initializer &&
        !has_layout(&global->qualifiers.layout, LAYOUT_LOCATION))
        global->type = array_type(linker->job, NOWHERE, global->type->element, max_int(global->needed_length, 1));
}

static void add_uniform(Linker *linker, Global *global)
{
    const Variable *variable = global->variable;
    global->location = linker->words.count;
    const Layout *layout = &global->qualifiers.layout;
    /* The array may have had no size where its binding was checked. */
    int units = contains(global->type, GLSL_IMAGE) ? GLSL_MAX_IMAGE_UNITS : GLSL_MAX_COMBINED_TEXTURE_IMAGE_UNITS;
    if (has_layout(layout, LAYOUT_BINDING) && layout->value[LAYOUT_BINDING] > units - global->type->size)
        LINK_FAIL(linker, "the binding of `%s' goes past the %d that there are", variable->name, units);
    const Scalar *initial = constant_of(global->initializer);
    job_spend(linker->job, global->type->size / 8);
    for (int i = 0; i < global->type->size; i++) {
        GlslWord word = {.i = initial                              ? (int32_t)initial[i]
                              : has_layout(layout, LAYOUT_BINDING) ? layout->value[LAYOUT_BINDING] + i
                                                                   : 0};
        if (word.i && kind_at(global->type, i) == GLSL_BOOL)
            word.i = 1;
        APPEND(linker->job, kept, linker->words, word);
    }
    list_uniform(linker, global);
    if (variable->built_in)
        list_state(linker, global);
}

/* The height of the target turns gl_FragCoord upside down. */
static void add_target_height(Linker *linker)
{
    const Global *coord = find_global(linker, GLSL_FRAGMENT, "gl_FragCoord");
    if (!coord || !has_layout(&coord->qualifiers.layout, LAYOUT_ORIGIN_UPPER_LEFT))
        return;
    linker->target_height_word = linker->words.count;
    GlslStateUse use = {GLSL_STATE_TARGET_HEIGHT, 0, linker->target_height_word};
    APPEND(linker->job, kept, linker->states, use);
    APPEND(linker->job, kept, linker->words, (GlslWord){0});
}

static bool has_words(const Global *global)
{
    return global->variable->storage == STORAGE_UNIFORM && !global->block &&
           !contains(global->type, GLSL_ATOMIC_COUNTER);
}

static void assign_stage_uniforms(Linker *linker, const LinkedStage *stage)
{
    int components = 0;
    for (int i = 0; i < stage->globals.count; i++) {
        Global *global = stage->globals.items[i], *first = global->source;
        if (!has_words(global) || !(global->is_active || global->initializer))
            continue;
        if (first->location < 0)
            drop_unused_elements(linker, first);
        bool is_opaque = contains_opaque(first->type) && !contains(first->type, GLSL_STRUCT);
        components += global->variable->built_in || is_opaque ? 0 : first->type->size;
        if (components > GLSL_MAX_UNIFORM_COMPONENTS)
            LINK_FAIL(linker, "the uniforms of the %s shader have more than %d components", stage_name(stage->kind),
                      GLSL_MAX_UNIFORM_COMPONENTS);
        if (first->location < 0)
            add_uniform(linker, first);
        global->location = first->location;
    }
}

void assign_uniforms(Linker *linker)
{
    linker->uniform_locations.limit = GLSL_MAX_UNIFORM_LOCATIONS;
    for (const LinkedStage *stage = linker->stages; stage < linker->stages + GLSL_STAGES; stage++) {
        for (int i = 0; i < stage->globals.count; i++) {
            const Global *global = stage->globals.items[i];
            if (has_words(global) && global->source == global &&
                has_layout(&global->qualifiers.layout, LAYOUT_LOCATION))
                reserve_locations(linker, &linker->uniform_locations, global);
        }
    }
    for (const LinkedStage *stage = linker->stages; stage < linker->stages + GLSL_STAGES; stage++)
        assign_stage_uniforms(linker, stage);
    add_target_height(linker);
}

void check_sampler_count(Linker *linker, GlslStage stage)
{
    unsigned samplers = 0, images = 0;
    for (int i = 0; i < linker->samplers.count; i++)
        *(linker->samplers.items[i].is_image ? &images : &samplers) += linker->samplers.items[i].stages >> stage & 1;
    if (samplers > GLSL_MAX_TEXTURE_IMAGE_UNITS)
        LINK_FAIL(linker, "the %s shader uses more than %d samplers", stage_name(stage), GLSL_MAX_TEXTURE_IMAGE_UNITS);
    if (images > GLSL_MAX_IMAGE_UNIFORMS)
        LINK_FAIL(linker, "the %s shader uses more than %d images", stage_name(stage), GLSL_MAX_IMAGE_UNIFORMS);
}
