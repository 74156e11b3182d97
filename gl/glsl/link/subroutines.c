/* Gives a stage's subroutines their indices, and its subroutine uniforms their locations and words. */
#include "gl/glsl/link/linker.h"

bool routine_implements(Job *job, const Routine *routine, const Type *subroutine_type)
{
    const Function *function = routine->function;
    for (int i = 0; i < function->subroutine_types.count; i++) {
        if (types_link(job, function->subroutine_types.items[i], subroutine_type))
            return true;
    }
    return false;
}

static void assign_indices(Linker *linker, const LinkedStage *stage)
{
    const Routine *by_index[GLSL_MAX_SUBROUTINES] = {0};
    for (int i = 0; i < stage->subroutines.count; i++) {
        Routine *routine = stage->subroutines.items[i];
        const Function *function = routine->function;
        int index = routine->subroutine_index = function->layout.value[LAYOUT_INDEX];
        if (!has_layout(&function->layout, LAYOUT_INDEX))
            continue;
        if (by_index[index])
            LINK_FAIL(linker, "the index of the subroutine `%s' is taken", function->name);
        by_index[index] = routine;
    }
    int next = 0, end = 0;
    for (int i = 0; i < stage->subroutines.count; i++) {
        Routine *routine = stage->subroutines.items[i];
        if (!has_layout(&routine->function->layout, LAYOUT_INDEX)) {
            while (by_index[next])
                next++;
            by_index[routine->subroutine_index = next] = routine;
        }
        end = max_int(end, routine->subroutine_index + 1);
    }
    for (int i = 0; i < end; i++)
        add_resource(linker, GLSL_SUBROUTINES + stage->kind,
                     by_index[i] ? keep_text(linker, by_index[i]->function->name) : "");
}

static void add_subroutine_uniform(Linker *linker, const LinkedStage *stage, LocationTable *table, Global *global)
{
    LIST(int) fitting = {0};
    for (int i = 0; i < stage->subroutines.count; i++) {
        if (routine_implements(linker->job, stage->subroutines.items[i], without_array(global->type)))
            APPEND(linker->job, kept, fitting, stage->subroutines.items[i]->subroutine_index);
    }
    if (!fitting.count)
        LINK_FAIL(linker, "no subroutine has the type of `%s'", global->variable->name);

    const Layout *layout = &global->qualifiers.layout;
    GlslInterface interface = GLSL_SUBROUTINE_UNIFORMS + stage->kind;
    global->location = linker->words.count;
    Leaves leaves = take_apart(linker, listed_name(linker, global), global->type, COLUMN_MAJOR);
    for (const Leaf *leaf = leaves.items; leaf < leaves.items + leaves.count; leaf++) {
        GlslResource *uniform = add_variable(linker, interface, leaf, 1U << stage->kind);
        uniform->word = global->location + leaf->scalar;
        uniform->members = fitting.items;
        uniform->member_count = fitting.count;
        locate_uniform(linker, table, interface,
                       has_layout(layout, LAYOUT_LOCATION) ? layout->value[LAYOUT_LOCATION] + leaf->scalar : -1);
    }
    for (int i = 0; i < global->type->size; i++)
        APPEND(linker->job, kept, linker->words, (GlslWord){.i = fitting.items[0]});
}

void assign_subroutines(Linker *linker, const LinkedStage *stage)
{
    assign_indices(linker, stage);
    LocationTable table = {.limit = GLSL_MAX_SUBROUTINE_UNIFORM_LOCATIONS};
    for (int i = 0; i < stage->globals.count; i++) {
        const Global *global = stage->globals.items[i];
        if (global->variable->storage == STORAGE_SUBROUTINE && has_layout(&global->qualifiers.layout, LAYOUT_LOCATION))
            reserve_locations(linker, &table, global);
    }
    for (int i = 0; i < stage->globals.count; i++) {
        Global *global = stage->globals.items[i];
        if (global->variable->storage == STORAGE_SUBROUTINE && global->is_active)
            add_subroutine_uniform(linker, stage, &table, global);
    }
    linker->tables[stage->kind].subroutine_locations = (GlslLocations){table.locations.items, table.locations.count};
}
