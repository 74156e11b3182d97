/* What a program's stages need of each other: which there must be, and which output feeds each input. */
#include "gl/glsl/link/linker.h"

#include <string.h>

static bool writes(Linker *linker, GlslStage stage, const char *name)
{
    const Global *global = find_global(linker, stage, name);
    return global && global->is_active && global->is_written;
}

/* ---- The geometry shader's primitives ---- */

static void merge_geometry_layout(Linker *linker, Layout *layout, const Layout *given)
{
    if (layouts_conflict(layout, given))
        LINK_FAIL(linker, "the geometry shaders have different layouts");
    inherit_layout(layout, given);
}

static int checked_input_length(Linker *linker, const char *name, int length, int needed_length)
{
    int vertices = linker->geometry.input_vertices;
    if ((length && length != vertices) || needed_length > vertices)
        LINK_FAIL(linker, "`%s' has %d elements, but the input has %d vertices", name, max_int(length, needed_length),
                  vertices);
    return vertices;
}

static void size_geometry_inputs(Linker *linker, const LinkedStage *stage)
{
    for (int i = 0; i < stage->globals.count; i++) {
        Global *input = stage->globals.items[i];
        if (!is_user_variable(input, STORAGE_INPUT) || input->block)
            continue;
        int length = checked_input_length(linker, input->variable->name, input->type->length, input->needed_length);
        input->type = array_type(linker->job, NOWHERE, input->type->element, length);
    }
    for (int i = 0; i < stage->blocks.count; i++) {
        LinkedBlock *linked = stage->blocks.items[i];
        if (linked->block->storage == STORAGE_INPUT)
            linked->length =
                checked_input_length(linker, linked->block->instance, linked->length, linked->needed_length);
    }
}

static void describe_geometry(Linker *linker, const LinkedStage *stage)
{
    Layout input = {0}, output = {0};
    for (int i = 0; i < stage->units.count; i++) {
        merge_geometry_layout(linker, &input, &stage->units.items[i]->unit->input_layout);
        merge_geometry_layout(linker, &output, &stage->units.items[i]->unit->output_layout);
    }
    if (!has_layout(&input, LAYOUT_PRIMITIVE))
        LINK_FAIL(linker, "no geometry shader declares its input primitive, as in `layout(triangles) in;'");
    if (!has_layout(&output, LAYOUT_PRIMITIVE) || !has_layout(&output, LAYOUT_MAX_VERTICES))
        LINK_FAIL(linker, "a geometry shader must declare its output primitive and `max_vertices'");
    linker->geometry = (GlslGeometry){(unsigned)input.value[LAYOUT_PRIMITIVE], (unsigned)output.value[LAYOUT_PRIMITIVE],
                                      input_vertex_count(&input), output.value[LAYOUT_MAX_VERTICES]};
    size_geometry_inputs(linker, stage);
}

/* ---- Each stage alone ---- */

static void check_color_outputs(Linker *linker, const LinkedStage *stage)
{
    const Variable *first = NULL;
    for (int i = 0; i < stage->globals.count; i++) {
        const Global *global = stage->globals.items[i];
        if (!global->is_active || !global->is_written || !is_color_output(global->variable))
            continue;
        if (first && first->built_in != global->variable->built_in)
            LINK_FAIL(linker, "the fragment shaders write to both %s and %s", first->name, global->variable->name);
        first = global->variable;
    }
}

static void check_vertex_outputs(Linker *linker, const LinkedStage *stage)
{
    if (writes(linker, stage->kind, "gl_ClipVertex") && writes(linker, stage->kind, "gl_ClipDistance"))
        LINK_FAIL(linker, "the %s shader writes to both gl_ClipVertex and gl_ClipDistance", stage_name(stage->kind));
    for (int i = 0; i < stage->globals.count; i++) {
        const Variable *variable = stage->globals.items[i]->variable;
        if (variable->built_in && variable->built_in->flags & IS_PER_VERTEX && !variable->block &&
            find_block(linker, stage->kind, STORAGE_OUTPUT, "gl_PerVertex"))
            LINK_FAIL(linker, "gl_PerVertex is redeclared in only some of the shaders that use it");
    }
}

void check_stages(Linker *linker)
{
    const LinkedStage *vertex = &linker->stages[GLSL_VERTEX], *geometry = &linker->stages[GLSL_GEOMETRY];
    const LinkedStage *fragment = &linker->stages[GLSL_FRAGMENT];
    Dialect versions = linker->versions;
    if (versions & ES && versions & (versions - 1))
        LINK_FAIL(linker, "a shader in GLSL ES links only with others of the same version");
    if (!versions && linker->options->api != API_COMPAT)
        LINK_FAIL(linker, "no shader is attached");
    if (linker->options->api == API_ES && !(vertex->main && fragment->main))
        LINK_FAIL(linker, "OpenGL ES needs both a vertex shader and a fragment shader");
    if (geometry->main && !vertex->main)
        LINK_FAIL(linker, "a geometry shader needs a vertex shader");
    if (vertex->main && !(versions & (SINCE_140 | ES)) && !writes(linker, GLSL_VERTEX, "gl_Position"))
        LINK_FAIL(linker, "the vertex shader does not write to `gl_Position'");

    check_vertex_outputs(linker, vertex);
    check_vertex_outputs(linker, geometry);
    check_color_outputs(linker, fragment);
    if (geometry->main)
        describe_geometry(linker, geometry);
}

/* ---- From one stage to the next ---- */

static Interpolation interpolation_of(const Global *global)
{
    Interpolation given = global->qualifiers.interpolation;
    return given || global->variable->built_in ? given : INTERPOLATE_SMOOTH;
}

static void check_interpolation(Linker *linker, const Global *output, const Global *input)
{
    if (interpolation_of(output) != interpolation_of(input))
        LINK_FAIL(linker, "`%s' is written with one interpolation qualifier, and read with another",
                  input->variable->name);
}

static void match_variable(Linker *linker, const LinkedStage *producer, const LinkedStage *consumer, Global *input)
{
    const char *name = input->variable->name;
    Global *output = find_global(linker, producer->kind, name);
    if (!output || output->variable->storage != STORAGE_OUTPUT || output->block)
        return;
    input->source = output;
    if (consumer->kind != GLSL_GEOMETRY)
        merge_types(linker, output, input);
    else if (!types_link(linker->job, output->type, input->type->element))
        LINK_FAIL(linker, "`%s' is written as `%s', but read as `%s'", name, output->type->name,
                  input->type->element->name);
    check_interpolation(linker, output, input);
    if (output->qualifiers.is_invariant != input->qualifiers.is_invariant && !producer->all_invariant &&
        !(linker->versions & SINCE_ES300))
        LINK_FAIL(linker, "`%s' is invariant in only one stage", name);
}

static void match_block(Linker *linker, const LinkedStage *producer, const LinkedStage *consumer,
                        const LinkedBlock *input)
{
    const LinkedBlock *output = find_block(linker, producer->kind, STORAGE_OUTPUT, input->block->name);
    if (!output)
        return;
    if (input->block->is_open)
        LINK_FAIL(linker, "the vertex shader redeclares gl_PerVertex, so the geometry shader must redeclare gl_in");
    check_blocks_match(linker, output->block, input->block);
    if (output->length != (consumer->kind == GLSL_GEOMETRY ? NO_ARRAY : input->length))
        LINK_FAIL(linker, "the block `%s' has another array size in each stage", input->block->name);
    for (int i = 0; i < input->members.count; i++) {
        Global *member = input->members.items[i];
        member->source = output->members.items[i];
        if (member->variable->built_in) /* each stage may use as much of it as it likes */
            continue;
        size_array(linker, member);
        size_array(linker, member->source);
        merge_types(linker, member->source, member);
    }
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

void match_stages(Linker *linker, LinkedStage *producer, LinkedStage *consumer)
{
    for (int i = 0; i < consumer->blocks.count; i++) {
        if (consumer->blocks.items[i]->block->storage == STORAGE_INPUT)
            match_block(linker, producer, consumer, consumer->blocks.items[i]);
    }
    for (int i = 0; i < consumer->globals.count; i++) {
        Global *input = consumer->globals.items[i];
        if (is_user_variable(input, STORAGE_INPUT) && !input->block)
            match_variable(linker, producer, consumer, input);
    }
    if (consumer->kind == GLSL_FRAGMENT)
        match_built_ins(linker, producer);
}
