/* Gives attributes and a fragment shader's own outputs their locations. The shader's layout decides first, and then
 * what the application has bound; the rest go wherever there is room. */
#include "gl/glsl/link/linker.h"

#include <string.h>

typedef struct {
    const char *noun;
    int limit;
    bool may_alias;
    uint32_t taken[2]; /* for each index */
} Locations;

static int locations_of(const Global *global)
{
    return max_int(global->type->length, 1) * without_array(global->type)->shape.columns;
}

static void apply_binding(Linker *linker, GlslStage stage, Storage storage, const GlslBinding *binding)
{
    /* An array may be bound by the name of its first element. */
    size_t length = strlen(binding->name);
    bool has_subscript = length > 3 && strcmp(binding->name + length - 3, "[0]") == 0;
    Global *global = intern(&linker->names, binding->name, (int)length - 3 * has_subscript)->linked[stage];
    if (!global || strpbrk(binding->name, " (") || !is_user_variable(global, storage) ||
        (has_subscript && !is_array(global->type)))
        return;
    Layout bound = {.given = 1 << LAYOUT_LOCATION | 1 << LAYOUT_INDEX};
    bound.value[LAYOUT_LOCATION] = binding->location;
    bound.value[LAYOUT_INDEX] = binding->index;
    if (!has_layout(&global->qualifiers.layout, LAYOUT_LOCATION))
        inherit_layout(&global->qualifiers.layout, &bound);
}

static void take(Linker *linker, Locations *locations, Global *global, int location)
{
    const char *name = global->variable->name;
    int index = global->qualifiers.layout.value[LAYOUT_INDEX];
    int limit = index ? GLSL_MAX_DUAL_SOURCE_DRAW_BUFFERS : locations->limit;
    if (location < 0 || location > limit - locations_of(global))
        LINK_FAIL(linker, "there is no room for the %s `%s' in the %d locations", locations->noun, name, limit);
    uint32_t wanted = ((1U << locations_of(global)) - 1) << location;
    if (locations->taken[index] & wanted && !locations->may_alias)
        LINK_FAIL(linker, "the %s `%s' shares a location with another", locations->noun, name);
    locations->taken[index] |= wanted;
    global->location = location;
}

static int first_free_location(uint32_t taken, int count)
{
    int location = 0;
    while (taken >> location & ((1U << count) - 1))
        location++;
    return location;
}

static void assign_locations(Linker *linker, const LinkedStage *stage, Storage storage, Locations *locations)
{
    for (int i = 0; i < stage->globals.count; i++) {
        Global *global = stage->globals.items[i];
        const Layout *layout = &global->qualifiers.layout;
        /* In GLSL ES 3.00, even an input that is never read may not share its location (section 12.46). */
        bool counts = global->is_active || (storage == STORAGE_INPUT && !locations->may_alias);
        if (counts && is_user_variable(global, storage) && has_layout(layout, LAYOUT_LOCATION))
            take(linker, locations, global, layout->value[LAYOUT_LOCATION]);
    }
    /* The widest go first, while there are still gaps for them. */
    for (int count = locations->limit; count > 0; count--) {
        for (int i = 0; i < stage->globals.count; i++) {
            Global *global = stage->globals.items[i];
            if (global->is_active && is_user_variable(global, storage) && global->location < 0 &&
                locations_of(global) >= count)
                take(linker, locations, global, first_free_location(locations->taken[0], count));
        }
    }
}

void assign_attributes(Linker *linker)
{
    const LinkedStage *stage = &linker->stages[GLSL_VERTEX];
    const Global *position = find_global(linker, GLSL_VERTEX, "gl_Vertex"); /* it is generic attribute 0 */
    Locations locations = {
        "attribute", GLSL_MAX_VERTEX_ATTRIBS, !(linker->versions & SINCE_ES300), {position && position->is_active}};
    for (int i = 0; i < linker->options->attribute_count; i++)
        apply_binding(linker, GLSL_VERTEX, STORAGE_INPUT, &linker->options->attributes[i]);
    assign_locations(linker, stage, STORAGE_INPUT, &locations);

    for (int i = 0; i < stage->globals.count; i++) {
        const Global *global = stage->globals.items[i];
        if (!global->is_active || global->variable->storage != STORAGE_INPUT)
            continue;
        GlslAttribute attribute = {keep_text(linker, global->variable->name), without_array(global->type)->shape,
                                   global->location, is_array(global->type), max_int(global->type->length, 1)};
        APPEND(linker->job, kept, linker->attributes, attribute);
    }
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

    for (int i = 0; i < stage->globals.count; i++) {
        const Global *global = stage->globals.items[i];
        if (!global->is_active || !is_user_variable(global, STORAGE_OUTPUT))
            continue;
        GlslOutput output = {keep_text(linker, global->variable->name),
                             without_array(global->type)->shape,
                             global->location,
                             global->qualifiers.layout.value[LAYOUT_INDEX],
                             is_array(global->type),
                             max_int(global->type->length, 1)};
        APPEND(linker->job, kept, linker->outputs, output);
    }
}
