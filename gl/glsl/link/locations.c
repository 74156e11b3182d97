/* The locations of inputs and outputs. A varying's only serve to match it, but must not overlap. For attributes and a
 * fragment shader's own outputs, the shader's layout decides first, and then what the application has bound; the rest
 * go wherever there is room. */
#include "gl/glsl/link/linker.h"

#include <string.h>

enum { MAX_LOCATIONS = GLSL_MAX_VARYING_FLOATS / 4 };

typedef struct {
    unsigned components;
    const Global *user; /* the latest */
    GlslKind kind;
} LocationUse;

typedef struct {
    const char *noun;
    int limit;
    bool are_attributes; /* any vector takes one location, and those of different types may share it */
    bool may_alias;
    LocationUse uses[2][MAX_LOCATIONS]; /* for each index */
} Locations;

static int locations_of(const Locations *locations, const Type *type)
{
    return locations->are_attributes ? flat_length(type) * without_array(type)->shape.columns : location_count(type);
}

static bool may_share_location(const LocationUse *use, const Global *global, GlslKind kind)
{
    const Qualifiers *a = &use->user->qualifiers, *b = &global->qualifiers;
    return (use->kind == GLSL_UINT ? GLSL_INT : use->kind) == (kind == GLSL_UINT ? GLSL_INT : kind) &&
           interpolation_of(use->user) == interpolation_of(global) && a->is_centroid == b->is_centroid &&
           a->is_sample == b->is_sample && a->is_patch == b->is_patch;
}

static void take_components(Linker *linker, const Locations *locations, LocationUse *use, LocationUse wanted)
{
    const char *name = wanted.user->variable->name;
    if (use->components & wanted.components && !locations->may_alias)
        LINK_FAIL(linker, "the %s `%s' shares a location with another", locations->noun, name);
    if (use->user && !locations->are_attributes && !may_share_location(use, wanted.user, wanted.kind))
        LINK_FAIL(linker, "the %s `%s' is in one location with `%s', but has another type or other qualifiers",
                  locations->noun, name, use->user->variable->name);
    wanted.components |= use->components;
    *use = wanted;
}

/* Takes the locations from `use` on, and returns the one after them. */
static LocationUse *take_part(Linker *linker, const Locations *locations, const Global *global, const Type *part,
                              LocationUse *use)
{
    const Type *type = without_array(part);
    int words = type->shape.rows * words_of_kind(type->shape.kind);
    unsigned components = ((1U << words) - 1) << global->qualifiers.layout.value[LAYOUT_COMPONENT];
    for (int element = 0; element < flat_length(part); element++) {
        for (int i = 0; i < type->field_count; i++)
            use = take_part(linker, locations, global, type->fields[i].type, use);
        for (int column = 0; column < type->shape.columns; column++) {
            take_components(linker, locations, use++, (LocationUse){components & 15, global, type->shape.kind});
            if (words > 4 && !locations->are_attributes)
                take_components(linker, locations, use++, (LocationUse){components >> 4, global, type->shape.kind});
        }
    }
    return use;
}

static void take(Linker *linker, Locations *locations, const Global *global, int64_t location)
{
    int index = global->qualifiers.layout.value[LAYOUT_INDEX];
    int limit = index              ? GLSL_MAX_DUAL_SOURCE_DRAW_BUFFERS
                : is_patch(global) ? GLSL_MAX_TESS_PATCH_COMPONENTS / 4
                                   : locations->limit;
    if (location < 0 || location > limit - locations_of(locations, vertex_type(global)))
        LINK_FAIL(linker, "there is no room for the %s `%s' in the %d locations", locations->noun,
                  global->variable->name, limit);
    take_part(linker, locations, global, vertex_type(global), &locations->uses[index][location]);
}

/* ---- Varyings ---- */

void check_varying_locations(Linker *linker, const LinkedStage *stage, Storage storage)
{
    Locations locations = {.noun = storage == STORAGE_INPUT ? "input" : "output", .limit = MAX_LOCATIONS};
    for (int i = 0; i < stage->globals.count; i++) {
        const Global *global = stage->globals.items[i];
        const Layout *layout = &global->qualifiers.layout;
        if (!is_user_variable(global, storage) || !has_layout(layout, LAYOUT_LOCATION))
            continue;
        take(linker, &locations, global, layout->value[LAYOUT_LOCATION]);
        /* In an array of blocks, each element follows the whole of the one before. */
        int64_t span = 0;
        int elements = vertex_scalars(global) / vertex_type(global)->size;
        for (int k = 0; elements > 1 && k < global->block->members.count; k++)
            span += location_count(global->block->members.items[k]->type);
        for (int element = 1; element < elements; element++)
            take(linker, &locations, global, layout->value[LAYOUT_LOCATION] + element * span);
    }
}

/* ---- Attributes and colours ---- */

static void apply_binding(Linker *linker, GlslStage stage, Storage storage, const GlslBinding *binding)
{
    /* An array may be bound by the name of its first element. */
    size_t length = strlen(binding->name);
    bool has_subscript = length > 3 && strcmp(binding->name + length - 3, "[0]") == 0;
    Global *global = intern(&linker->names, binding->name, (int)length - 3 * has_subscript)->linked[stage];
    if (strpbrk(binding->name, " (") || !global || !is_user_variable(global, storage) ||
        (has_subscript && !is_array(global->type)))
        return;
    Layout bound = {.given = 1 << LAYOUT_LOCATION | 1 << LAYOUT_INDEX};
    bound.value[LAYOUT_LOCATION] = binding->location;
    bound.value[LAYOUT_INDEX] = binding->index;
    if (!has_layout(&global->qualifiers.layout, LAYOUT_LOCATION))
        inherit_layout(&global->qualifiers.layout, &bound);
}

static int first_free_location(const Locations *locations, int count)
{
    int first = 0;
    for (int i = 0; i < first + count && i < locations->limit; i++)
        first = locations->uses[0][i].components ? i + 1 : first;
    return first;
}

static void assign_locations(Linker *linker, const LinkedStage *stage, Storage storage, Locations *locations)
{
    for (int i = 0; i < stage->globals.count; i++) {
        Global *global = stage->globals.items[i];
        const Layout *layout = &global->qualifiers.layout;
        /* In GLSL ES 3.00, even an input that is never read may not share its location (section 12.46). */
        bool counts = global->is_active || (storage == STORAGE_INPUT && !locations->may_alias);
        if (counts && is_user_variable(global, storage) && has_layout(layout, LAYOUT_LOCATION))
            take(linker, locations, global, global->location = layout->value[LAYOUT_LOCATION]);
    }
    /* The widest go first, while there are still gaps for them. */
    for (int count = locations->limit; count > 0; count--) {
        for (int i = 0; i < stage->globals.count; i++) {
            Global *global = stage->globals.items[i];
            if (global->is_active && is_user_variable(global, storage) && global->location < 0 &&
                locations_of(locations, global->type) >= count)
                take(linker, locations, global, global->location = first_free_location(locations, count));
        }
    }
}

void assign_attributes(Linker *linker)
{
    const Global *position = find_global(linker, GLSL_VERTEX, "gl_Vertex"); /* it is generic attribute 0 */
    Locations locations = {.noun = "attribute",
                           .limit = GLSL_MAX_VERTEX_ATTRIBS,
                           .are_attributes = true,
                           .may_alias = !(linker->versions & SINCE_ES300)};
    locations.uses[0][0].components = position && position->is_active ? 15 : 0;
    for (int i = 0; i < linker->options->attribute_count; i++)
        apply_binding(linker, GLSL_VERTEX, STORAGE_INPUT, &linker->options->attributes[i]);
    assign_locations(linker, &linker->stages[GLSL_VERTEX], STORAGE_INPUT, &locations);
}

static void check_es_outputs(Linker *linker, const LinkedStage *stage)
{
    int count = 0, located = 0;
    for (int i = 0; i < stage->globals.count; i++) {
        Global *global = stage->globals.items[i];
        if (is_user_variable(global, STORAGE_OUTPUT)) {
            count++;
            located += has_layout(&global->qualifiers.layout, LAYOUT_LOCATION);
            global->is_active = true;
        }
    }
    if (count > 1 && located < count)
        LINK_FAIL(linker, "in GLSL ES, each of several outputs of a fragment shader needs a location");
}

void assign_fragment_outputs(Linker *linker)
{
    const LinkedStage *stage = &linker->stages[GLSL_FRAGMENT];
    for (int i = 0; i < linker->options->output_count; i++)
        apply_binding(linker, GLSL_FRAGMENT, STORAGE_OUTPUT, &linker->options->outputs[i]);
    if (linker->versions & ES)
        check_es_outputs(linker, stage);
    assign_locations(linker, stage, STORAGE_OUTPUT, &(Locations){.noun = "output", .limit = GLSL_MAX_DRAW_BUFFERS});
}
