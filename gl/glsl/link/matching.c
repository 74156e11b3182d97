/* Which output feeds each input of the next stage, be that in the same program or in another. */
#include "gl/glsl/link/linker.h"

#include <string.h>

/* ---- Keys for the linker's dictionary. Each has a space in it, so none is a variable's name. ---- */

static const char *name_key(Linker *linker, Arena *arena, const Global *global)
{
    const Block *block = global->variable->block;
    return job_join(linker->job, arena, block ? block->name : "", " ", global->variable->name);
}

static bool is_located(const Global *global)
{
    return has_layout(&global->qualifiers.layout, LAYOUT_LOCATION);
}

static const char *key_of(Linker *linker, Arena *arena, const Global *global)
{
    const int *value = global->qualifiers.layout.value;
    if (!is_located(global))
        return name_key(linker, arena, global);
    return job_format(linker->job, arena, "@ %d %d %d", value[LAYOUT_LOCATION], value[LAYOUT_COMPONENT],
                      is_patch(global));
}

static void file_outputs(Linker *linker, const LinkedStage *stage)
{
    Arena *arena = &linker->job->scratch;
    for (int i = 0; i < stage->globals.count; i++) {
        Global *output = stage->globals.items[i];
        if (!is_user_variable(output, STORAGE_OUTPUT))
            continue;
        intern_text(&linker->names, name_key(linker, arena, output))->linked[stage->kind] = output;
        if (is_located(output))
            intern_text(&linker->names, key_of(linker, arena, output))->linked[stage->kind] = output;
    }
}

/* Locations decide if both sides have them. Outside GLSL ES, names still do if only one side has. */
static Global *find_output(Linker *linker, const LinkedStage *producer, const char *key, const char *name)
{
    bool has_location = strcmp(key, name) != 0;
    Global *output = has_location ? find_global(linker, producer->kind, key) : NULL;
    if (output)
        return output;
    output = find_global(linker, producer->kind, name);
    bool by_name =
        output && (linker->versions & ES ? !has_location && !is_located(output) : !has_location || !is_located(output));
    return by_name ? output : NULL;
}

/* Only in GLSL ES does a structure's own name count. */
static const char *spell_type(Linker *linker, const Type *type, Precision precision)
{
    Job *job = linker->job;
    if (is_array(type))
        return job_format(job, &job->scratch, "%s[%d]", spell_type(linker, type->element, precision), type->length);
    if (!type->fields)
        return job_format(job, &job->scratch, "%d %s", precision, type->name);
    const char *text = job_join(job, &job->scratch, linker->versions & ES ? type->name : "", "{", "");
    for (const Field *field = type->fields; field < type->fields + type->field_count; field++)
        text = job_format(job, &job->scratch, "%s%s %s;", text, spell_type(linker, field->type, field->precision),
                          field->name);
    return job_join(job, &job->scratch, text, "}", "");
}

/* ---- Within a program ---- */

/* Outside GLSL ES, the two sides may give a structure different names. */
static bool have_same_fields(Linker *linker, const Type *a, const Type *b)
{
    return contains(a, GLSL_STRUCT) && !is_unsized(a) && a->size == b->size && a->size <= GLSL_MAX_VARYING_FLOATS &&
           !(linker->versions & ES) &&
           strcmp(spell_type(linker, a, PRECISION_NONE), spell_type(linker, b, PRECISION_NONE)) == 0;
}

static void check_interpolation(Linker *linker, const Global *output, const Global *input)
{
    if (interpolation_of(output) != interpolation_of(input) && !(linker->versions & SINCE_440))
        LINK_FAIL(linker, "`%s' is written with one interpolation qualifier, and read with another",
                  input->variable->name);
}

static void match_types(Linker *linker, Global *output, Global *input)
{
    const char *name = input->variable->name;
    if (is_patch(output) != is_patch(input))
        LINK_FAIL(linker, "`%s' belongs to the patch in only one stage", name);
    if (input->block) {
        size_array(linker, input);
        size_array(linker, output);
    }
    bool is_alike = have_same_fields(linker, vertex_type(output), vertex_type(input));
    if (!is_alike && !output->vertices && !input->vertices) {
        merge_types(linker, output, input);
    } else if (!is_alike) {
        size_array(linker, output);
        if (!types_link(linker->job, vertex_type(output), vertex_type(input)))
            LINK_FAIL(linker, "`%s' is written as `%s', but read as `%s'", name, vertex_type(output)->name,
                      vertex_type(input)->name);
    }
    if (vertex_scalars(output) != vertex_scalars(input))
        LINK_FAIL(linker, "`%s' is in an array of blocks in only one stage", name);
    if (output->qualifiers.layout.value[LAYOUT_STREAM] && input->is_used)
        LINK_FAIL(linker, "the fragment shader reads `%s', which is not in stream 0", name);
    input->source = output;
}

static void match_variable(Linker *linker, const LinkedStage *producer, Global *input)
{
    Arena *arena = &linker->job->scratch;
    Global *output = find_output(linker, producer, key_of(linker, arena, input), name_key(linker, arena, input));
    if (!output)
        return;
    match_types(linker, output, input);
    check_interpolation(linker, output, input);
    if (output->qualifiers.is_sample != input->qualifiers.is_sample && !(linker->versions & SINCE_430))
        LINK_FAIL(linker, "`%s' has the qualifier `sample' in only one stage", input->variable->name);
    if (output->qualifiers.is_invariant != input->qualifiers.is_invariant && !producer->all_invariant &&
        !(linker->versions & (SINCE_420 | SINCE_ES300)))
        LINK_FAIL(linker, "`%s' is invariant in only one stage", input->variable->name);
}

static const Type *vertex_instance_type(Linker *linker, const LinkedBlock *block)
{
    return block->vertices ? block->block->inner_sizes : instance_type(linker, block);
}

static void match_block(Linker *linker, const LinkedStage *producer, const LinkedBlock *input)
{
    const LinkedBlock *output = find_block(linker, producer->kind, STORAGE_OUTPUT, input->block->name);
    if (input->block->is_open && linker->options->is_separable && !(linker->versions & ES))
        LINK_FAIL(linker, "in a separable program, gl_in must be redeclared");
    /* With a location, the members are matched as variables are. */
    if (!output || output->block->is_open ||
        (has_layout(&input->layout, LAYOUT_LOCATION) && has_layout(&output->layout, LAYOUT_LOCATION)))
        return;
    if (input->block->is_open) {
        if (linker->stage_mask & IN_TESSELLATION || linker->versions & ES)
            return;
        LINK_FAIL(linker, "the vertex shader redeclares gl_PerVertex, so the geometry shader must redeclare gl_in");
    }
    check_blocks_match(linker, output->block, input->block);
    if (!types_link(linker->job, vertex_instance_type(linker, output), vertex_instance_type(linker, input)))
        LINK_FAIL(linker, "the block `%s' has another array size in each stage", input->block->name);
    /* Each stage may use as much of a built-in array as it likes. */
    for (int i = 0; !input->block->is_built_in && i < input->members.count; i++)
        match_types(linker, output->members.items[i], input->members.items[i]);
}

static void match_built_ins(Linker *linker, const LinkedStage *producer)
{
    static const char *const pairs[][2] = {{"gl_FrontColor", "gl_Color"},
                                           {"gl_BackColor", "gl_Color"},
                                           {"gl_FrontSecondaryColor", "gl_SecondaryColor"},
                                           {"gl_BackSecondaryColor", "gl_SecondaryColor"},
                                           {"gl_Position", "gl_FragCoord"},
                                           {"gl_PointSize", "gl_PointCoord"}};
    for (int i = 0; i < COUNT_OF(pairs); i++) {
        const Global *output = find_global(linker, producer->kind, pairs[i][0]);
        const Global *input = find_global(linker, GLSL_FRAGMENT, pairs[i][1]);
        if (output && input && output->is_written && input->is_used)
            check_interpolation(linker, output, input);
        if (linker->versions & ES100 && input && input->qualifiers.is_invariant &&
            !(output && output->qualifiers.is_invariant) && !producer->all_invariant)
            LINK_FAIL(linker, "%s can be invariant only if %s is", pairs[i][1], pairs[i][0]);
    }
}

void match_stages(Linker *linker, const LinkedStage *producer, const LinkedStage *consumer)
{
    file_outputs(linker, producer);
    for (int i = 0; i < consumer->blocks.count; i++) {
        if (consumer->blocks.items[i]->block->storage == STORAGE_INPUT)
            match_block(linker, producer, consumer->blocks.items[i]);
    }
    for (int i = 0; i < consumer->globals.count; i++) {
        Global *input = consumer->globals.items[i];
        if (is_user_variable(input, STORAGE_INPUT) && !input->source)
            match_variable(linker, producer, input);
    }
    if (consumer->kind == GLSL_FRAGMENT)
        match_built_ins(linker, producer);
}

/* ---- Between programs ---- */

/* A member's position in its block; 0 if it has a location, or is in no block. */
static int place_in_block(const Global *global)
{
    int place = 0;
    while (global->block && !is_located(global) && global->block->members.items[place] != global)
        place++;
    return place;
}

GlslVaryings describe_varyings(Linker *linker, const LinkedStage *stage, Storage storage)
{
    Job *job = linker->job;
    LIST(GlslVarying) varyings = {0};
    VaryingSlots declared = {0}; /* they all count against the limits */
    for (int i = 0; i < stage->globals.count; i++) {
        const Global *global = stage->globals.items[i];
        if (!is_user_variable(global, storage))
            continue;
        add_varying(linker, &declared, global, vertex_scalars(global));
        GlslVarying varying = {
            .key = key_of(linker, &job->kept, global),
            .name_key = name_key(linker, &job->kept, global),
            .type = job_format(job, &job->kept, "%d %d %d %s", interpolation_of(global), place_in_block(global),
                               vertex_scalars(global),
                               spell_type(linker, vertex_type(global), global->qualifiers.precision)),
            .slot = storage == STORAGE_INPUT ? global->location : -1,
            .room = storage == STORAGE_INPUT ? global->room : 0,
            .is_patch = is_patch(global),
        };
        APPEND(job, kept, varyings, varying);
    }
    return (GlslVaryings){varyings.items, varyings.count};
}

static void feed(Global *output, const GlslVarying *input)
{
    if (is_patch(output) == input->is_patch && vertex_scalars(output) <= input->room)
        output->location = input->slot;
}

void feed_next_program(Linker *linker, const LinkedStage *producer, VaryingSlots *slots)
{
    const GlslVaryings *inputs = &linker->options->next_inputs;
    if (!inputs->count)
        return;
    const GlslVarying *end = inputs->items + inputs->count;
    file_outputs(linker, producer);
    bool any_match = false;
    for (const GlslVarying *input = inputs->items; input < end; input++) {
        Global *output = find_output(linker, producer, input->key, input->name_key);
        any_match |= output != NULL;
        if (output)
            feed(output, input);
        int *taken = &slots->end[input->is_patch];
        *taken = max_int(*taken, input->slot + input->room - first_varying(input->is_patch));
    }
    /* If nothing matches the inputs are undefined, but some programs count on the order of their declarations. */
    const GlslVarying *input = inputs->items;
    for (int i = 0; !any_match && i < producer->globals.count && input < end; i++) {
        if (is_user_variable(producer->globals.items[i], STORAGE_OUTPUT))
            feed(producer->globals.items[i], input++);
    }
}
