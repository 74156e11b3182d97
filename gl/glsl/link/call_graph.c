/* Which function each call means, and what main can reach. */
#include "gl/glsl/link/linker.h"

#include <string.h>

/* Such as "blend(vec3,float,". No variable has a name like it. */
static Name *signature_of(Linker *linker, const Function *function)
{
    size_t bytes = strlen(function->name) + 2;
    for (int i = 0; i < function->parameter_count; i++)
        bytes += strlen(function->parameters[i]->type->name) + 1;
    char *text = SCRATCH(linker->job, char, bytes);
    char *end = stpcpy(stpcpy(text, function->name), "(");
    for (int i = 0; i < function->parameter_count; i++)
        end = stpcpy(stpcpy(end, function->parameters[i]->type->name), ",");
    return intern_text(&linker->names, text);
}

static void add_definition(Linker *linker, const LinkedStage *stage, LinkedUnit *unit, const Function *function)
{
    Name *signature = signature_of(linker, function);
    if (signature->linked[stage->kind])
        LINK_FAIL(linker, "`%s' is defined by more than one %s shader", function->name, stage_name(stage->kind));
    Routine *routine = SCRATCH(linker->job, Routine, 1);
    *routine = (Routine){.function = function, .unit = unit};
    signature->linked[stage->kind] = unit->routines[function->number] = routine;
}

static Routine *find_definition(Linker *linker, const LinkedStage *stage, const Function *prototype)
{
    Routine *routine = signature_of(linker, prototype)->linked[stage->kind];
    if (!routine)
        return NULL;
    const Function *function = routine->function;
    bool agree = types_link(linker->job, function->result, prototype->result);
    for (int i = 0; agree && i < function->parameter_count; i++) {
        const Variable *a = function->parameters[i];
        const Variable *b = prototype->parameters[i];
        agree = a->storage == b->storage && types_link(linker->job, a->type, b->type);
    }
    if (!agree)
        LINK_FAIL(linker, "the prototype of `%s' does not match its definition", function->name);
    return routine;
}

static void enter(Routine *routine, Routine *caller, bool is_reached)
{
    routine->state = BEING_WALKED;
    routine->caller = caller;
    for (int i = 0; is_reached && i < routine->function->globals.count; i++)
        routine->unit->globals[routine->function->globals.items[i]->number]->is_active = true;
}

/* Depth first, with no recursion of its own. */
static void walk(Linker *linker, Routine *routine, bool is_reached)
{
    if (!routine || routine->state != UNSEEN)
        return;
    enter(routine, NULL, is_reached);
    while (routine) {
        if (routine->next_callee == routine->function->callees.count) {
            routine->state = WALKED;
            routine = routine->caller;
            continue;
        }
        const Function *called = routine->function->callees.items[routine->next_callee++];
        Routine *callee = routine->unit->routines[called->number];
        if (callee && callee->state == BEING_WALKED)
            LINK_FAIL(linker, "`%s' is recursive", called->name);
        if (callee && callee->state == UNSEEN) {
            enter(callee, routine, is_reached);
            routine = callee;
        }
    }
}

typedef enum { DEFINE, RESOLVE, WALK_THE_REST } Pass;

static void visit_functions(Linker *linker, const LinkedStage *stage, Pass pass)
{
    for (int u = 0; u < stage->units.count; u++) {
        LinkedUnit *linked = stage->units.items[u];
        for (int i = 0; i < linked->unit->functions.count; i++) {
            const Function *function = linked->unit->functions.items[i];
            if (pass == DEFINE && function->is_defined)
                add_definition(linker, stage, linked, function);
            else if (pass == RESOLVE && !function->is_defined)
                linked->routines[i] = find_definition(linker, stage, function);
            else if (pass == WALK_THE_REST)
                walk(linker, linked->routines[i], false);
        }
    }
}

void resolve_calls(Linker *linker, LinkedStage *stage)
{
    visit_functions(linker, stage, DEFINE);
    visit_functions(linker, stage, RESOLVE);
    stage->main = intern_text(&linker->names, "main(")->linked[stage->kind];
    if (!stage->main)
        LINK_FAIL(linker, "no %s shader defines `main'", stage_name(stage->kind));

    for (int u = 0; u < stage->units.count; u++)
        walk(linker, &(Routine){.function = &stage->units.items[u]->unit->start, .unit = stage->units.items[u]}, true);
    walk(linker, stage->main, true);
    visit_functions(linker, stage, WALK_THE_REST);
}
