/* Layouts on their own, which set defaults or describe the stage, and the per-vertex arrays that they give a size. */
#include "gl/glsl/parse/parser.h"

#include <GL/gl.h>
#include <GL/glext.h>

int input_vertex_count(const Layout *input)
{
    static const int counts[] = {
        [GL_POINTS] = 1, [GL_LINES] = 2, [GL_TRIANGLES] = 3, [GL_LINES_ADJACENCY] = 4, [GL_TRIANGLES_ADJACENCY] = 6};
    int primitive = input->value[LAYOUT_PRIMITIVE];
    return has_layout(input, LAYOUT_PRIMITIVE) && primitive < COUNT_OF(counts) ? counts[primitive] : 0;
}

/* ---- Arrays with an element for each vertex ---- */

int declared_vertex_count(const Parser *p, Storage storage)
{
    if (p->stage == GLSL_GEOMETRY)
        return input_vertex_count(&p->unit->input_layout);
    return storage == STORAGE_INPUT ? GLSL_MAX_PATCH_VERTICES : p->unit->output_layout.value[LAYOUT_VERTICES];
}

/* Checks a length against the layout and the other arrays. Returns the length that the array has from now on. */
static int size_per_vertex(Parser *p, Location at, Storage storage, const char *name, int length, int needed_length)
{
    const char *side = storage == STORAGE_INPUT ? "input" : "output";
    int vertices = declared_vertex_count(p, storage);
    int *agreed = storage == STORAGE_INPUT ? &p->input_length : &p->output_length;
    *agreed = vertices ? vertices : *agreed ? *agreed : length;
    if (length == NO_ARRAY)
        FAIL(p, at, "`%s' must be an array, with an element for each vertex", name);
    if (length && length != *agreed)
        FAIL(p, at, "`%s' has %d elements, but the %s has %d vertices", name, length, side, *agreed);
    if (vertices && needed_length > vertices)
        FAIL(p, at, "`%s' has been indexed by %d, but the %s has %d vertices", name, needed_length - 1, side, vertices);
    return length ? length : vertices;
}

void size_per_vertex_variable(Parser *p, Location at, Variable *variable)
{
    const Type *type = variable->type;
    int length = size_per_vertex(p, at, variable->storage, variable->name, is_array(type) ? type->length : NO_ARRAY,
                                 variable->needed_length);
    variable->type = array_type(p->job, at, type->element, length);
}

void size_per_vertex_block(Parser *p, Location at, Block *block)
{
    int inner = flat_length(block->inner_sizes);
    const char *name = block->instance ? block->instance : block->name;
    int length = block->length == NO_ARRAY ? NO_ARRAY : block->length / inner;
    block->length = inner * size_per_vertex(p, at, block->storage, name, length, block->needed_length);
}

static void size_earlier_arrays(Parser *p, Location at, Storage storage)
{
    for (int i = 0; i < p->unit->globals.count; i++) {
        Variable *variable = p->unit->globals.items[i];
        if (variable->storage == storage && !variable->qualifiers.is_patch && !variable->block && !variable->built_in)
            size_per_vertex_variable(p, at, variable);
    }
    for (int i = 0; i < p->unit->blocks.count; i++) {
        Block *block = p->unit->blocks.items[i];
        if (block->storage == storage && !block->is_patch)
            size_per_vertex_block(p, at, block);
    }
}

/* ---- Describing the stage ---- */

static void complete_local_size(Parser *p, const Declaration *d, Layout *layout)
{
    int invocations = 1;
    for (LayoutKey key = LAYOUT_LOCAL_SIZE_X; key <= LAYOUT_LOCAL_SIZE_Z; key++) {
        check_layout_range(p, d, key, 1, GLSL_MAX_WORK_GROUP_SIZE);
        set_layout(layout, key, max_int(layout->value[key], 1));
        invocations *= layout->value[key];
    }
    if (invocations > GLSL_MAX_WORK_GROUP_INVOCATIONS)
        FAIL(p, d->at, "a work group cannot have more than %d invocations", GLSL_MAX_WORK_GROUP_INVOCATIONS);
}

static void describe_stage(Parser *p, const Declaration *d, Storage storage)
{
    Layout layout = d->qualifiers.layout;
    layout.given &= ~(unsigned)FEEDBACK_KEYS;
    check_layout_range(p, d, LAYOUT_MAX_VERTICES, 0, GLSL_MAX_GEOMETRY_OUTPUT_VERTICES);
    check_layout_range(p, d, LAYOUT_INVOCATIONS, 1, GLSL_MAX_GEOMETRY_INVOCATIONS);
    check_layout_range(p, d, LAYOUT_VERTICES, 1, GLSL_MAX_PATCH_VERTICES);
    if (p->stage == GLSL_COMPUTE)
        complete_local_size(p, d, &layout);

    Layout *described = storage == STORAGE_INPUT ? &p->unit->input_layout : &p->unit->output_layout;
    if (layouts_conflict(&layout, described))
        FAIL(p, d->at, "this layout contradicts an earlier one");
    int vertices = declared_vertex_count(p, storage);
    inherit_layout(described, &layout);
    if (is_per_vertex(p->stage, storage, false) && declared_vertex_count(p, storage) != vertices)
        size_earlier_arrays(p, d->at, storage);
}

void declare_layout(Parser *p, const Declaration *d)
{
    static const unsigned on_input[GLSL_STAGES] = {[GLSL_TESS_EVALUATION] = ON_EVALUATION_INPUT,
                                                   [GLSL_GEOMETRY] = ON_GEOMETRY_INPUT,
                                                   [GLSL_FRAGMENT] = ON_FRAGMENT_INPUT,
                                                   [GLSL_COMPUTE] = ON_COMPUTE_INPUT};
    static const unsigned on_output[GLSL_STAGES] = {[GLSL_VERTEX] = ON_CAPTURE_DEFAULTS,
                                                    [GLSL_TESS_CONTROL] = ON_CAPTURE_DEFAULTS | ON_CONTROL_OUTPUT,
                                                    [GLSL_TESS_EVALUATION] = ON_CAPTURE_DEFAULTS,
                                                    [GLSL_GEOMETRY] = ON_CAPTURE_DEFAULTS | ON_GEOMETRY_OUTPUT};
    allow_qualifiers(p, d, 1U << QUALIFIER_LAYOUT | 1U << QUALIFIER_STORAGE, "a layout on its own");
    Storage storage = storage_of(p, d);
    if (storage == STORAGE_UNIFORM && has_layout(&d->qualifiers.layout, LAYOUT_OFFSET) && speaks(p, DESKTOP)) {
        set_counter_offset(p, d); /* as ARB_shader_atomic_counters spells it, which also makes the binding a default */
        set_layout(&p->counter_defaults, LAYOUT_BINDING, d->qualifiers.layout.value[LAYOUT_BINDING]);
    } else if (storage == STORAGE_UNIFORM) {
        check_layout(p, d, ON_UNIFORM_DEFAULTS);
        override_layout(&p->uniform_defaults, &d->qualifiers.layout);
    } else if (storage == STORAGE_BUFFER) {
        check_layout(p, d, ON_STORAGE_DEFAULTS);
        override_layout(&p->storage_defaults, &d->qualifiers.layout);
    } else {
        check_layout(p, d,
                     storage == STORAGE_INPUT    ? on_input[p->stage]
                     : storage == STORAGE_OUTPUT ? on_output[p->stage]
                                                 : 0);
        describe_stage(p, d, storage);
        if (storage == STORAGE_OUTPUT)
            set_feedback_defaults(p, d);
    }
}
