/* Global variables that several shaders declare must agree, within a stage and between the two. */
#include "gl/glsl/link/linker.h"

#include <string.h>

Global *find_global(Linker *linker, GlslStage stage, const char *name)
{
    return intern_text(&linker->names, name)->linked[stage];
}

static void merge_types(Linker *linker, Global *global, const Global *other)
{
    const Type *a = global->type;
    const Type *b = other->type;
    const char *name = global->variable->name;
    bool one_is_unsized = is_array(a) && is_array(b) && (is_unsized(a) || is_unsized(b));
    if (one_is_unsized ? !types_link(linker->job, a->element, b->element) : !types_link(linker->job, a, b))
        LINK_FAIL(linker, "`%s' is declared as `%s' and as `%s'", name, a->name, b->name);

    global->type = is_unsized(a) ? b : a;
    global->needed_length = max_int(global->needed_length, other->needed_length);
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

static Global *merge_declaration(Linker *linker, LinkedStage *stage, const Variable *variable)
{
    Global declared = {.variable = variable,
                       .type = variable->type,
                       .initializer = variable->initializer,
                       .needed_length = variable->needed_length,
                       .elements = variable->elements,
                       .is_written = variable->is_written,
                       .location = -1};
    Name *name = intern_text(&linker->names, variable->name);
    Global *global = name->linked[stage->kind];
    if (!global) {
        name->linked[stage->kind] = global = SCRATCH(linker->job, Global, 1);
        *global = declared;
        APPEND(linker->job, scratch, stage->globals, global);
        return global;
    }
    const Variable *first = global->variable;
    if (first->storage != variable->storage || first->is_centroid != variable->is_centroid ||
        (first->is_invariant != variable->is_invariant && !variable->is_built_in))
        LINK_FAIL(linker, "the declarations of `%s' have different qualifiers", variable->name);
    merge_types(linker, global, &declared);
    merge_initializers(linker, global, &declared);
    global->elements |= declared.elements;
    global->is_written |= declared.is_written;
    return global;
}

void merge_globals(Linker *linker, LinkedStage *stage)
{
    for (int u = 0; u < stage->units.count; u++) {
        LinkedUnit *linked = stage->units.items[u];
        stage->all_invariant |= linked->unit->all_invariant;
        for (int i = 0; i < linked->unit->globals.count; i++) {
            const Variable *variable = linked->unit->globals.items[i];
            linked->globals[variable->number] = merge_declaration(linker, stage, variable);
        }
    }
}

static void match_global(Linker *linker, Global *global)
{
    const Variable *variable = global->variable;
    Global *partner = find_global(linker, GLSL_VERTEX, variable->name);
    if (!partner || partner->variable->storage != variable->storage)
        return;
    if (variable->storage != STORAGE_UNIFORM && (variable->storage != STORAGE_VARYING || variable->is_built_in))
        return;
    if (variable->is_invariant != partner->variable->is_invariant && !linker->stages[GLSL_VERTEX].all_invariant)
        LINK_FAIL(linker, "`%s' is invariant in only one stage", variable->name);

    merge_types(linker, partner, global);
    merge_initializers(linker, partner, global);
    global->type = partner->type;
    global->needed_length = partner->needed_length;
    global->initializer = partner->initializer;
    global->elements = partner->elements |= global->elements;
    global->partner = partner;
    partner->partner = global;
}

void match_stages(Linker *linker)
{
    const LinkedStage *fragment = &linker->stages[GLSL_FRAGMENT];
    for (int i = 0; i < fragment->globals.count; i++)
        match_global(linker, fragment->globals.items[i]);

    /* An array that nothing gave a size is as long as its highest index needs. */
    for (const LinkedStage *stage = linker->stages; stage < linker->stages + GLSL_STAGES; stage++) {
        for (int i = 0; i < stage->globals.count; i++) {
            Global *global = stage->globals.items[i];
            if (is_unsized(global->type))
                global->type =
                    array_type(linker->job, NOWHERE, global->type->element, max_int(global->needed_length, 1));
        }
    }
}
