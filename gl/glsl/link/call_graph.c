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

/* A subroutine is known by its name alone, so it cannot be overloaded. */
static void check_overloading(Linker *linker, const LinkedStage *stage, Routine *routine)
{
    const Function *function = routine->function;
    Name *name = intern_text(&linker->names, job_join(linker->job, &linker->job->scratch, "(", function->name, ""));
    const Routine *other = name->linked[stage->kind];
    if (other && (other->function->subroutine_types.count || function->subroutine_types.count))
        LINK_FAIL(linker, "another function has the name of the subroutine `%s'", function->name);
    name->linked[stage->kind] = routine;
}

static void add_definition(Linker *linker, LinkedStage *stage, LinkedUnit *unit, const Function *function)
{
    Name *signature = signature_of(linker, function);
    if (signature->linked[stage->kind])
        LINK_FAIL(linker, "`%s' is defined by more than one %s shader", function->name, stage_name(stage->kind));
    Routine *routine = SCRATCH(linker->job, Routine, 1);
    *routine = (Routine){.function = function, .unit = unit};
    signature->linked[stage->kind] = unit->routines[function->number] = routine;
    check_overloading(linker, stage, routine);
    if (function->subroutine_types.count)
        APPEND(linker->job, scratch, stage->subroutines, routine);
    if (stage->subroutines.count > GLSL_MAX_SUBROUTINES)
        LINK_FAIL(linker, "the %s shader has more than %d subroutines", stage_name(stage->kind), GLSL_MAX_SUBROUTINES);
}

bool signatures_link(Job *job, const Function *a, const Function *b)
{
    bool is_same = a->parameter_count == b->parameter_count && types_link(job, a->result, b->result);
    for (int i = 0; is_same && i < a->parameter_count; i++)
        is_same = a->parameters[i]->storage == b->parameters[i]->storage &&
                  types_link(job, a->parameters[i]->type, b->parameters[i]->type);
    return is_same;
}

static Routine *find_definition(Linker *linker, const LinkedStage *stage, const Function *prototype)
{
    Routine *routine = signature_of(linker, prototype)->linked[stage->kind];
    if (routine && !signatures_link(linker->job, routine->function, prototype))
        LINK_FAIL(linker, "the prototype of `%s' does not match its definition", prototype->name);
    return routine;
}

static void enter(Routine *routine, Routine *caller, bool is_reached)
{
    routine->state = BEING_WALKED;
    routine->caller = caller;
    for (int i = 0; is_reached && i < routine->function->globals.count; i++)
        routine->unit->globals[routine->function->globals.items[i]->number]->is_active = true;
}

/* A function that calls through subroutine uniforms has all of the stage's subroutines as further candidates. */
static int candidate_count(const LinkedStage *stage, const Function *function)
{
    return function->callees.count + (function->called_types.count ? stage->subroutines.count : 0);
}

/* NULL if it is not defined, or cannot be called from there. */
static Routine *callee_at(Linker *linker, const LinkedStage *stage, const Routine *caller, int number)
{
    const Function *function = caller->function;
    if (number < function->callees.count)
        return caller->unit->routines[function->callees.items[number]->number];
    Routine *subroutine = stage->subroutines.items[number - function->callees.count];
    for (int i = 0; i < function->called_types.count; i++) {
        if (routine_implements(linker->job, subroutine, function->called_types.items[i]))
            return subroutine;
    }
    return NULL;
}

/* Depth first, with no recursion of its own. */
static void walk(Linker *linker, const LinkedStage *stage, Routine *routine, bool is_reached)
{
    if (!routine || routine->state != UNSEEN)
        return;
    enter(routine, NULL, is_reached);
    while (routine) {
        if (routine->next_callee == candidate_count(stage, routine->function)) {
            routine->state = WALKED;
            routine = routine->caller;
            continue;
        }
        Routine *callee = callee_at(linker, stage, routine, routine->next_callee++);
        if (callee && callee->state == BEING_WALKED)
            LINK_FAIL(linker, "`%s' is recursive", callee->function->name);
        if (callee && callee->state == UNSEEN) {
            enter(callee, routine, is_reached);
            routine = callee;
        }
    }
}

typedef enum { DEFINE, RESOLVE, WALK_THE_REST } Pass;

static void visit_functions(Linker *linker, LinkedStage *stage, Pass pass)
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
                walk(linker, stage, linked->routines[i], false);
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
        walk(linker, stage, &(Routine){.function = &stage->units.items[u]->unit->start, .unit = stage->units.items[u]},
             true);
    walk(linker, stage, stage->main, true);
    visit_functions(linker, stage, WALK_THE_REST);
}
