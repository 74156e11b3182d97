/* Which stages a program must have, and what each says of itself. */
#include "gl/glsl/link/linker.h"

#include <GL/glcorearb.h>

static bool writes(Linker *linker, GlslStage stage, const char *name)
{
    const Global *global = find_global(linker, stage, name);
    return global && global->is_active && global->is_written;
}

/* ---- The layouts of whole stages ---- */

static Layout stage_layout(Linker *linker, const LinkedStage *stage, Storage storage)
{
    Layout layout = {0};
    for (int i = 0; i < stage->units.count; i++) {
        const GlslUnit *unit = stage->units.items[i]->unit;
        const Layout *given = storage == STORAGE_INPUT ? &unit->input_layout : &unit->output_layout;
        if (layouts_conflict(&layout, given))
            LINK_FAIL(linker, "the %s shaders have different layouts", stage_name(stage->kind));
        inherit_layout(&layout, given);
    }
    return layout;
}

static int required(Linker *linker, const LinkedStage *stage, const Layout *layout, LayoutKey key, const char *example)
{
    if (!has_layout(layout, key))
        LINK_FAIL(linker, "no %s shader has a declaration such as `%s'", stage_name(stage->kind), example);
    return layout->value[key];
}

static void check_vertex_count(Linker *linker, const char *name, int length, int needed_length, int vertices)
{
    if ((length && length != vertices) || needed_length > vertices)
        LINK_FAIL(linker, "`%s' has %d elements, but there are %d vertices", name, max_int(length, needed_length),
                  vertices);
}

/* Gives a size to the arrays that have an element for each vertex. */
static void size_per_vertex(Linker *linker, const LinkedStage *stage, Storage storage, int vertices)
{
    for (int i = 0; i < stage->blocks.count; i++) {
        LinkedBlock *linked = stage->blocks.items[i];
        const Block *block = linked->block;
        if (block->storage != storage || block->is_patch || linked->length == NO_ARRAY)
            continue;
        int inner = block->inner_sizes->size;
        check_vertex_count(linker, block->instance, linked->length / inner, linked->needed_length, vertices);
        linked->length = vertices * inner;
        linked->vertices = vertices;
    }
    for (int i = 0; i < stage->globals.count; i++) {
        Global *global = stage->globals.items[i];
        if (global->block)
            global->vertices = global->block->vertices;
        if (!is_user_variable(global, storage) || global->block || is_patch(global))
            continue;
        check_vertex_count(linker, global->variable->name, global->type->length, global->needed_length, vertices);
        global->type = array_type(linker->job, NOWHERE, global->type->element, vertices);
        global->vertices = vertices;
    }
}

static void describe_control(Linker *linker, const LinkedStage *stage)
{
    Layout output = stage_layout(linker, stage, STORAGE_OUTPUT);
    linker->tessellation.vertices = required(linker, stage, &output, LAYOUT_VERTICES, "layout(vertices = 3) out;");
    size_per_vertex(linker, stage, STORAGE_INPUT, GLSL_MAX_PATCH_VERTICES);
    size_per_vertex(linker, stage, STORAGE_OUTPUT, linker->tessellation.vertices);
}

static void describe_evaluation(Linker *linker, const LinkedStage *stage)
{
    Layout input = stage_layout(linker, stage, STORAGE_INPUT);
    int primitive = required(linker, stage, &input, LAYOUT_PRIMITIVE, "layout(triangles) in;");
    int spacing = input.value[LAYOUT_SPACING];
    linker->tessellation.mode = (TessellationMode){
        .domain = primitive == GL_TRIANGLES ? DOMAIN_TRIANGLES
                  : primitive == GL_QUADS   ? DOMAIN_QUADS
                                            : DOMAIN_ISOLINES,
        .spacing = spacing == GL_FRACTIONAL_EVEN  ? SPACING_FRACTIONAL_EVEN
                   : spacing == GL_FRACTIONAL_ODD ? SPACING_FRACTIONAL_ODD
                                                  : SPACING_EQUAL,
        .is_clockwise = input.value[LAYOUT_VERTEX_ORDER] == GL_CW,
        .makes_points = has_layout(&input, LAYOUT_POINT_MODE),
    };
    size_per_vertex(linker, stage, STORAGE_INPUT, GLSL_MAX_PATCH_VERTICES);
}

static void describe_geometry(Linker *linker, const LinkedStage *stage)
{
    Layout input = stage_layout(linker, stage, STORAGE_INPUT), output = stage_layout(linker, stage, STORAGE_OUTPUT);
    GlslGeometry *geometry = &linker->geometry;
    geometry->input = (unsigned)required(linker, stage, &input, LAYOUT_PRIMITIVE, "layout(triangles) in;");
    geometry->output = (unsigned)required(linker, stage, &output, LAYOUT_PRIMITIVE, "layout(triangle_strip) out;");
    geometry->max_vertices = required(linker, stage, &output, LAYOUT_MAX_VERTICES, "layout(max_vertices = 3) out;");
    geometry->input_vertices = input_vertex_count(&input);
    geometry->invocations = max_int(input.value[LAYOUT_INVOCATIONS], 1);
    size_per_vertex(linker, stage, STORAGE_INPUT, geometry->input_vertices);
}

static bool is_of_one_sample(const Global *global)
{
    const BuiltInVariable *row = global->variable->built_in;
    return global->variable->storage == STORAGE_INPUT &&
           (global->qualifiers.is_sample ||
            (row && (row->slot == IR_INPUT_SAMPLE_ID || row->slot == IR_INPUT_SAMPLE_POSITION)));
}

static void describe_fragment(Linker *linker, const LinkedStage *stage)
{
    Layout input = stage_layout(linker, stage, STORAGE_INPUT);
    linker->has_early_tests = has_layout(&input, LAYOUT_EARLY_FRAGMENT_TESTS);
    const Variable *first = NULL;
    for (int i = 0; i < stage->globals.count; i++) {
        const Global *global = stage->globals.items[i];
        linker->shades_each_sample |= global->is_used && is_of_one_sample(global);
        if (!global->is_active || !global->is_written || !is_color_output(global->variable))
            continue;
        if (first && first->built_in != global->variable->built_in)
            LINK_FAIL(linker, "the fragment shaders write to both %s and %s", first->name, global->variable->name);
        first = global->variable;
    }
}

static void describe_compute(Linker *linker, const LinkedStage *stage)
{
    Layout input = stage_layout(linker, stage, STORAGE_INPUT);
    for (int axis = 0; axis < 3; axis++)
        linker->compute.local_size[axis] =
            required(linker, stage, &input, LAYOUT_LOCAL_SIZE_X + axis, "layout(local_size_x = 64) in;");
}

/* ---- Built-in outputs ---- */

static int output_length(Linker *linker, GlslStage stage, const char *name)
{
    const Global *array = find_global(linker, stage, name);
    return array ? max_int(array->type->length, array->needed_length) : 0;
}

static void check_vertex_outputs(Linker *linker, const LinkedStage *stage)
{
    int distances =
        output_length(linker, stage->kind, "gl_ClipDistance") + output_length(linker, stage->kind, "gl_CullDistance");
    if ((writes(linker, stage->kind, "gl_ClipDistance") || writes(linker, stage->kind, "gl_CullDistance")) &&
        writes(linker, stage->kind, "gl_ClipVertex"))
        LINK_FAIL(linker, "the %s shader writes to both gl_ClipVertex and gl_ClipDistance or gl_CullDistance",
                  stage_name(stage->kind));
    if (distances > GLSL_MAX_CULL_DISTANCES)
        LINK_FAIL(linker, "the %s shader has more than %d clip and cull distances", stage_name(stage->kind),
                  GLSL_MAX_CULL_DISTANCES);
    for (int i = 0; i < stage->globals.count; i++) {
        const Variable *variable = stage->globals.items[i]->variable;
        if (variable->built_in && variable->built_in->flags & IS_PER_VERTEX && !variable->block &&
            find_block(linker, stage->kind, STORAGE_OUTPUT, "gl_PerVertex"))
            LINK_FAIL(linker, "gl_PerVertex is redeclared in only some of the shaders that use it");
    }
}

/* ---- The whole program ---- */

static void check_presence(Linker *linker)
{
    unsigned stages = linker->stage_mask;
    if (!stages && linker->options->api != API_COMPAT)
        LINK_FAIL(linker, "no shader is attached");
    if (stages & IN_COMPUTE && stages != IN_COMPUTE)
        LINK_FAIL(linker, "a compute shader links with no other kind");
    if (linker->options->is_separable || stages == IN_COMPUTE)
        return;
    if (linker->options->api == API_ES && (stages & ~IN_GEOMETRY) != (IN_VERTEX | IN_FRAGMENT))
        LINK_FAIL(linker, "OpenGL ES needs both a vertex shader and a fragment shader");
    if (stages & (IN_TESSELLATION | IN_GEOMETRY) && !(stages & IN_VERTEX))
        LINK_FAIL(linker, "a %s shader needs a vertex shader", stage_name((GlslStage)__builtin_ctz(stages)));
    if ((stages & IN_TESSELLATION) == IN_TESS_CONTROL)
        LINK_FAIL(linker, "a tessellation control shader needs an evaluation shader");
}

void check_stages(Linker *linker)
{
    static void (*const describe[GLSL_STAGES])(Linker *, const LinkedStage *) = {
        NULL, describe_control, describe_evaluation, describe_geometry, describe_fragment, describe_compute};
    Dialect versions = linker->versions;
    if (versions & ES && versions & (versions - 1))
        LINK_FAIL(linker, "a shader in GLSL ES links only with others of the same version");
    check_presence(linker);
    if (linker->stage_mask & IN_VERTEX && !(versions & (SINCE_140 | ES)) && !writes(linker, GLSL_VERTEX, "gl_Position"))
        LINK_FAIL(linker, "the vertex shader does not write to `gl_Position'");

    LinkedStage *previous = NULL;
    FOR_EACH_BIT (kind, linker->stage_mask) {
        LinkedStage *stage = &linker->stages[kind];
        stage->previous = previous;
        if (previous)
            previous->next = stage;
        previous = stage;
        if (kind < GLSL_FRAGMENT)
            check_vertex_outputs(linker, stage);
        if (describe[kind])
            describe[kind](linker, stage);
    }
}
