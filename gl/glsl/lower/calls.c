/* Inlines calls. There is no recursion, so each variable needs only one place at a time. */
#include "gl/glsl/lower/lowering.h"

typedef struct {
    Place given, parameter;
} Argument;

static Argument *lower_arguments(Lowering *l, const Expression *call, const Function *function)
{
    Argument *arguments = SCRATCH(l->job, Argument, function->parameter_count);
    for (int i = 0; i < function->parameter_count; i++) {
        const Variable *parameter = function->parameters[i];
        arguments[i].given = lower_place(l, call->operands[i]);
        if (parameter->storage == STORAGE_OUT)
            arguments[i].parameter = variables_place(l, parameter->type->size);
        else
            bind_variable(l, &arguments[i].parameter, parameter, &arguments[i].given);
    }
    return arguments;
}

/* The parameters get their places only here, because an argument may have called the same function. */
static void inline_routine(Lowering *l, const Expression *call, const Routine *routine, const Argument *arguments,
                           Place result)
{
    const Function *function = routine->function;
    for (int i = 0; i < function->parameter_count; i++)
        routine->unit->locals[function->parameters[i]->number] = arguments[i].parameter;
    lower_body(l, routine, result);
    for (int i = 0; i < function->parameter_count; i++) {
        const Type *type = function->parameters[i]->type, *given = call->operands[i]->type;
        if (function->parameters[i]->storage == STORAGE_IN)
            continue;
        const Scalar *values = load_place(l, &arguments[i].parameter, type);
        store_place(l, &arguments[i].given, given, emit_conversions(&l->emitter, values, type, given->shape.kind));
    }
}

const Scalar *lower_call(Lowering *l, const Expression *call)
{
    const Routine *routine = l->frame.unit->routines[call->function->number];
    if (!routine) /* only now, because a call under a condition that is never true needs no definition */
        LINK_FAIL(l->linker, "`%s' is called, but never defined", call->function->name);
    const Argument *arguments = lower_arguments(l, call, routine->function);
    Place result = variables_place(l, call->type->size);
    inline_routine(l, call, routine, arguments, result);
    return load_place(l, &result, call->type);
}

/* A branch for each subroutine of the type. The conditions are uniform, so a variant keeps only one. */
const Scalar *lower_subroutine_call(Lowering *l, const Expression *call)
{
    int count = call->function->parameter_count;
    const Argument *arguments = lower_arguments(l, call, call->function);
    IrValue chosen = lower_value(l, call->operands[count])[0];
    Place result = variables_place(l, call->type->size);
    for (int k = 0; k < l->stage->subroutines.count; k++) {
        const Routine *routine = l->stage->subroutines.items[k];
        if (!routine_implements(l->job, routine, call->operands[count]->type))
            continue;
        /* Types are matched by name, and another shader may mean something else by it. */
        if (!signatures_link(l->job, routine->function, call->function))
            LINK_FAIL(l->linker, "the subroutine type `%s' differs between shaders", call->operands[count]->type->name);
        ir_begin_if(l->ir, ir_binary(l->ir, IR_INT_EQUAL, chosen, ir_int(l->ir, routine->subroutine_index)));
        Argument *own = SCRATCH(l->job, Argument, count);
        for (int i = 0; i < count; i++) {
            own[i].given = arguments[i].given;
            bind_variable(l, &own[i].parameter, routine->function->parameters[i], &arguments[i].parameter);
        }
        inline_routine(l, call, routine, own, result);
        ir_end(l->ir);
    }
    return load_place(l, &result, call->type);
}
