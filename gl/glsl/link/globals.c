/* Global variables that several shaders declare must agree: within a stage, and for uniforms between stages too. */
#include "gl/glsl/link/linker.h"

#include <string.h>

Global *find_global(Linker *linker, GlslStage stage, const char *name)
{
    return intern_text(&linker->names, name)->linked[stage];
}

void merge_types(Linker *linker, Global *global, Global *other)
{
    const Type *a = global->type;
    const Type *b = other->type;
    const char *name = global->variable->name;
    bool one_is_unsized = is_array(a) && is_array(b) && (is_unsized(a) || is_unsized(b));
    if (one_is_unsized ? !types_link(linker->job, a->element, b->element) : !types_link(linker->job, a, b))
        LINK_FAIL(linker, "`%s' is declared as `%s' and as `%s'", name, a->name, b->name);

    global->type = other->type = is_unsized(a) ? b : a;
    global->needed_length = other->needed_length = max_int(global->needed_length, other->needed_length);
    if (global->type->length && global->needed_length > global->type->length)
        LINK_FAIL(linker, "`%s' is declared as `%s', but indexed by %d", name, global->type->name,
                  global->needed_length - 1);
}

static void merge_initializers(Linker *linker, Global *global, const Global *other)
{
    const Scalar *a = constant_of(global->initializer);
    const Scalar *b = constant_of(other->initializer);
    if (!global->initializer)
        global->initializer = other->initializer;
    else if (other->initializer && (!a || !b || memcmp(a, b, sizeof(Scalar) * (size_t)global->type->size) != 0))
        LINK_FAIL(linker, "the initializers of `%s' are not one and the same constant", global->variable->name);
}

static bool fields_have_same_precision(const Type *a, const Type *b)
{
    a = without_array(a), b = without_array(b);
    for (int i = 0; i < a->field_count; i++) {
        if (a->fields[i].precision != b->fields[i].precision ||
            !fields_have_same_precision(a->fields[i].type, b->fields[i].type))
            return false;
    }
    return true;
}

/* A location or binding need be given only once. */
static void merge_layouts(Linker *linker, Global *global, const Global *other)
{
    Layout *layout = &global->qualifiers.layout;
    const Layout *given = &other->qualifiers.layout;
    if (layouts_conflict(layout, given) || layout->value[LAYOUT_FORMAT] != given->value[LAYOUT_FORMAT] ||
        (has_layout(layout, LAYOUT_LOCATION) && has_layout(given, LAYOUT_LOCATION) &&
         layout->value[LAYOUT_COMPONENT] != given->value[LAYOUT_COMPONENT]))
        LINK_FAIL(linker, "the declarations of `%s' have different layouts", global->variable->name);
    inherit_layout(layout, given);
}

/* A built-in variable that one shader redeclares must be the same in all that use it. */
static void merge_built_in_qualifiers(Linker *linker, Global *global, const Global *other)
{
    const Qualifiers *a = &global->qualifiers, *b = &other->qualifiers;
    bool both_count = (global->is_used || global->is_redeclared) && (other->is_used || other->is_redeclared);
    unsigned keys = 1 << LAYOUT_ORIGIN_UPPER_LEFT | 1 << LAYOUT_PIXEL_CENTER_INTEGER | 1 << LAYOUT_DEPTH;
    bool is_coord = strcmp(global->variable->name, "gl_FragCoord") == 0;
    if (both_count && (a->interpolation != b->interpolation || (a->layout.given ^ b->layout.given) & keys ||
                       a->layout.value[LAYOUT_DEPTH] != b->layout.value[LAYOUT_DEPTH] ||
                       (is_coord && global->is_redeclared != other->is_redeclared)))
        LINK_FAIL(linker, "`%s' is not redeclared in the same way by all the shaders that use it",
                  global->variable->name);
    if (other->is_redeclared)
        global->qualifiers = *b;
}

static void merge_qualifiers(Linker *linker, Global *global, const Global *other)
{
    const Variable *a = global->variable, *b = other->variable;
    if (!a->block != !b->block || (a->block && strcmp(a->block->name, b->block->name) != 0))
        LINK_FAIL(linker, "the declarations of `%s' are not in the same block", a->name);
    if (a->built_in) {
        merge_built_in_qualifiers(linker, global, other);
        return;
    }
    if (a->storage != b->storage || a->qualifiers.is_centroid != b->qualifiers.is_centroid ||
        a->qualifiers.is_sample != b->qualifiers.is_sample || a->qualifiers.is_patch != b->qualifiers.is_patch ||
        (a->qualifiers.memory != b->qualifiers.memory && linker->versions & ES) ||
        a->qualifiers.is_invariant != b->qualifiers.is_invariant ||
        a->qualifiers.interpolation != b->qualifiers.interpolation)
        LINK_FAIL(linker, "the declarations of `%s' have different qualifiers", a->name);
    global->qualifiers.memory &= other->qualifiers.memory; /* an image is read-only if every shader says so */
    merge_layouts(linker, global, other);
}

/* The members of a block with an instance name are not global names. */
static Name *key_of(Linker *linker, const Variable *variable)
{
    const Block *block = variable->block;
    if (!block || !block->instance)
        return intern_text(&linker->names, variable->name);
    return intern_text(&linker->names, job_format(linker->job, &linker->job->scratch, "%d %s.%s", block->storage,
                                                  block->name, variable->name));
}

static Global *merge_declaration(Linker *linker, LinkedStage *stage, const Variable *variable)
{
    Global declared = {.variable = variable,
                       .type = variable->type,
                       .qualifiers = variable->qualifiers,
                       .initializer = variable->initializer,
                       .needed_length = variable->needed_length,
                       .elements = variable->elements,
                       .is_used = variable->is_used,
                       .is_written = variable->is_written,
                       .is_redeclared = variable->is_redeclared,
                       .location = -1};
    Name *name = key_of(linker, variable);
    Global *global = name->linked[stage->kind];
    if (!global) {
        name->linked[stage->kind] = global = SCRATCH(linker->job, Global, 1);
        *global = declared;
        APPEND(linker->job, scratch, stage->globals, global);
        if (variable->block) {
            global->block = find_block(linker, stage->kind, variable->storage, variable->block->name);
            APPEND(linker->job, scratch, global->block->members, global);
        }
        return global;
    }
    merge_qualifiers(linker, global, &declared);
    merge_types(linker, global, &declared);
    merge_initializers(linker, global, &declared);
    global->elements |= declared.elements;
    global->is_used |= declared.is_used;
    global->is_written |= declared.is_written;
    global->is_redeclared |= declared.is_redeclared;
    return global;
}

void merge_globals(Linker *linker, LinkedStage *stage)
{
    for (int u = 0; u < stage->units.count; u++) {
        LinkedUnit *linked = stage->units.items[u];
        stage->all_invariant |= linked->unit->all_invariant;
        for (int i = 0; i < linked->unit->blocks.count; i++)
            merge_block(linker, stage, linked->unit->blocks.items[i]);
        for (int i = 0; i < linked->unit->globals.count; i++) {
            const Variable *variable = linked->unit->globals.items[i];
            linked->globals[variable->number] = merge_declaration(linker, stage, variable);
        }
    }
}

/* The same uniform or buffer variable in the first stage that has it, which may be its own. */
static Global *first_declaration(Linker *linker, const Global *uniform)
{
    void *const *linked = key_of(linker, uniform->variable)->linked;
    while (!*linked || ((Global *)*linked)->variable->storage != uniform->variable->storage)
        linked++;
    return *linked;
}

static void match_uniform(Linker *linker, GlslStage stage, Global *uniform)
{
    Global *first = uniform->source = first_declaration(linker, uniform);
    first->stages |= (unsigned)uniform->is_active << stage;
    if (contains(uniform->type, GLSL_ATOMIC_COUNTER))
        linker->counter_bindings |= 1U << uniform->qualifiers.layout.value[LAYOUT_BINDING];
    if (first == uniform)
        return;
    const Type *own_type = uniform->type;
    merge_qualifiers(linker, first, uniform);
    merge_types(linker, first, uniform);
    merge_initializers(linker, first, uniform);
    first->elements |= uniform->elements;
    bool must_match = !(linker->versions & ES100) || (first->is_used && uniform->is_used);
    if (must_match && !uniform->block &&
        (first->qualifiers.precision != uniform->qualifiers.precision ||
         !fields_have_same_precision(first->type, own_type)))
        LINK_FAIL(linker, "the uniform `%s' is declared with different precisions", uniform->variable->name);
}

void match_uniforms(Linker *linker)
{
    for (const LinkedStage *stage = linker->stages; stage < linker->stages + GLSL_STAGES; stage++) {
        for (int i = 0; i < stage->globals.count; i++) {
            if (is_of_program(stage->globals.items[i]->variable->storage))
                match_uniform(linker, stage->kind, stage->globals.items[i]);
        }
    }
}

void size_array(Linker *linker, Global *global)
{
    if (is_unsized(global->type))
        global->type = array_type(linker->job, NOWHERE, global->type->element, max_int(global->needed_length, 1));
}

void size_arrays(Linker *linker)
{
    for (const LinkedStage *stage = linker->stages; stage < linker->stages + GLSL_STAGES; stage++) {
        for (int i = 0; i < stage->globals.count; i++) {
            Global *global = stage->globals.items[i];
            if (is_of_program(global->variable->storage))
                global->type = global->source->type;
            if (global->variable->storage == STORAGE_BUFFER && is_unsized(global->type) &&
                !global->source->needed_length)
                LINK_FAIL(linker, "`%s' has no size, and does not end its block", global->variable->name);
            size_array(linker, global);
        }
    }
}
