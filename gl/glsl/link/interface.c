/* Gives attributes, varyings and outputs their places among the IR's inputs and outputs. */
#include "gl/glsl/link/linker.h"

#include <string.h>

enum { VARYING_FLOATS = 4 * (TS_MAX_VARYINGS - VARYING_GENERIC) };

static bool is_active(const Global *global)
{
    return global && global->is_active;
}

static bool is_active_attribute(const Global *global)
{
    return global->is_active && global->variable->storage == STORAGE_ATTRIBUTE;
}

/* Returns the locations that it takes. */
static uint32_t place_attribute(Linker *linker, Global *global, int location)
{
    int columns = global->type->shape.columns;
    if (location < 0 || location > GLSL_MAX_VERTEX_ATTRIBS - columns)
        LINK_FAIL(linker, "there is no room for the attribute `%s' in the %d locations", global->variable->name,
                  GLSL_MAX_VERTEX_ATTRIBS);
    global->location = location;
    return ((1U << columns) - 1) << location;
}

static int first_free_location(uint32_t taken, int columns)
{
    int location = 0;
    while (taken >> location & ((1U << columns) - 1))
        location++;
    return location;
}

void assign_attributes(Linker *linker)
{
    const LinkedStage *stage = &linker->stages[GLSL_VERTEX];
    uint32_t taken = is_active(find_global(linker, GLSL_VERTEX, "gl_Vertex")); /* it is generic attribute 0 */
    for (int i = 0; i < linker->binding_count; i++) {
        Global *global = find_global(linker, GLSL_VERTEX, linker->bindings[i].name);
        if (global && is_active_attribute(global) && !global->variable->is_built_in)
            taken |= place_attribute(linker, global, linker->bindings[i].location);
    }
    /* The widest go first, while there are still gaps for them. */
    for (int columns = 4; columns > 0; columns--) {
        for (int i = 0; i < stage->globals.count; i++) {
            Global *global = stage->globals.items[i];
            if (is_active_attribute(global) && !global->variable->is_built_in && global->location < 0 &&
                global->type->shape.columns == columns)
                taken |= place_attribute(linker, global, first_free_location(taken, columns));
        }
    }
    for (int i = 0; i < stage->globals.count; i++) {
        const Global *global = stage->globals.items[i];
        if (!is_active_attribute(global))
            continue;
        GlslAttribute attribute = {job_format(linker->job, &linker->job->kept, "%s", global->variable->name),
                                   global->type->shape, global->location, false, 1};
        APPEND(linker->job, kept, linker->attributes, attribute);
    }
}

/* The fragment shader's own varyings are packed float by float, in the order of their declarations. */
static void assign_fragment_variables(Linker *linker)
{
    const LinkedStage *stage = &linker->stages[GLSL_FRAGMENT];
    int floats = 0;
    for (int i = 0; i < stage->globals.count; i++) {
        Global *global = stage->globals.items[i];
        const Variable *variable = global->variable;
        if (!global->is_active || variable->storage == STORAGE_UNIFORM)
            continue;
        if (variable->is_built_in) {
            global->location = variable->slot;
        } else if (variable->storage == STORAGE_VARYING) {
            if (linker->stages[GLSL_VERTEX].main && !(global->partner && global->partner->is_written))
                LINK_FAIL(linker, "the fragment shader reads the varying `%s', which no vertex shader writes",
                          variable->name);
            global->location = 4 * VARYING_GENERIC + floats;
            if (global->partner)
                global->partner->location = global->location;
            floats += global->type->size;
            if (floats > VARYING_FLOATS)
                LINK_FAIL(linker, "the varyings have more than %d components", VARYING_FLOATS);
        }
    }
}

/* Which elements of a built-in output of the vertex shader the rest of the pipeline can see. */
static uint32_t elements_wanted(Linker *linker, const Variable *output)
{
    if (output->storage != STORAGE_VARYING || !linker->stages[GLSL_FRAGMENT].main)
        return UINT32_MAX;
    const char *name = output->name;
    if (strstr(name, "Color"))
        name = strstr(name, "Secondary") ? "gl_SecondaryColor" : "gl_Color";
    const Global *input = find_global(linker, GLSL_FRAGMENT, name);
    return is_active(input) ? input->elements : 0;
}

static bool writes(Linker *linker, GlslStage stage, const char *name)
{
    const Global *global = find_global(linker, stage, name);
    return is_active(global) && global->is_written;
}

void assign_varyings(Linker *linker)
{
    const LinkedStage *stage = &linker->stages[GLSL_VERTEX];
    if (stage->main && !writes(linker, GLSL_VERTEX, "gl_Position"))
        LINK_FAIL(linker, "the vertex shader does not write to `gl_Position'");
    if (writes(linker, GLSL_FRAGMENT, "gl_FragColor") && writes(linker, GLSL_FRAGMENT, "gl_FragData"))
        LINK_FAIL(linker, "the fragment shaders write to both gl_FragColor and gl_FragData");

    assign_fragment_variables(linker);
    for (int i = 0; i < stage->globals.count; i++) {
        Global *global = stage->globals.items[i];
        if (global->variable->is_built_in && !global->variable->is_read_only) {
            global->elements &= elements_wanted(linker, global->variable);
            global->location = global->variable->slot;
        }
    }
}
