/* Finding the overload that a call means, among the shader's own functions. */

#include "gl/glsl/parse/parser.h"

typedef enum { MISMATCH, CONVERTED, EXACT } Match;

void fail_call(Parser *p, const Name *name, Location at, ExpressionList arguments, const char *cause)
{
    const char *types = "";
    for (int i = 0; i < min_int(arguments.count, 16); i++)
        types = job_format(p->job, &p->job->scratch, "%s%s%s", types, i ? ", " : "", arguments.items[i]->type->name);
    FAIL(p, at, "%s matches the call `%s(%s)'", cause, name->text, types);
}

static Match match_function(Parser *p, const Function *function, ExpressionList arguments)
{
    job_spend(p->job, 1 + arguments.count);
    Match match = function->parameter_count == arguments.count ? EXACT : MISMATCH;
    for (int i = 0; match != MISMATCH && i < arguments.count; i++) {
        const Variable *parameter = function->parameters[i];
        const Type *given = arguments.items[i]->type;
        if (same_type(given, parameter->type))
            continue;
        bool converts = (parameter->storage == STORAGE_IN && converts_to(p, given, parameter->type)) ||
                        (parameter->storage == STORAGE_OUT && converts_to(p, parameter->type, given));
        match = converts ? CONVERTED : MISMATCH;
    }
    return match;
}

static Function *choose_overload(Parser *p, const Name *name, Location at, ExpressionList arguments)
{
    Function *chosen = NULL;
    int candidates = 0;
    for (const Overload *overload = name->overloads; overload; overload = overload->next) {
        Match match = match_function(p, overload->function, arguments);
        if (match == EXACT)
            return overload->function;
        if (match == CONVERTED) {
            chosen = overload->function;
            candidates++;
        }
    }
    if (candidates > 1)
        fail_call(p, name, at, arguments, "more than one function");
    return chosen;
}

static Expression *call_function(Parser *p, Function *function, Location at, ExpressionList arguments)
{
    for (int i = 0; i < arguments.count; i++) {
        if (function->parameters[i]->storage == STORAGE_IN)
            arguments.items[i] = convert_if_allowed(p, arguments.items[i], function->parameters[i]->type);
        else
            mark_written(p, arguments.items[i]);
    }
    if (function->last_caller != p->function)
        APPEND(p->job, kept, p->function->callees, function);
    function->last_caller = p->function;
    Expression *node = make_node(p, EXPRESSION_CALL, at, function->result, arguments.items, arguments.count);
    node->function = function;
    return node;
}

Expression *make_call(Parser *p, Name *name, Location at, ExpressionList arguments)
{
    /* Any declaration of a name hides all the built-in functions of that name. But in GLSL 1.10 a variable does not,
     * and in GLSL ES 1.00 a function only adds an overload. */
    const Symbol *symbol = name->symbol;
    while (symbol && speaks(p, V110) && !symbol->is_function && !symbol->type)
        symbol = symbol->hidden;
    if (symbol && !symbol->is_function)
        FAIL(p, at, "`%s' is not a function here", name->text);
    Function *function = symbol ? choose_overload(p, name, at, arguments) : NULL;
    if (function)
        return call_function(p, function, at, arguments);
    if (symbol && !(speaks(p, ES100) && names_built_in_function(p, name)))
        fail_call(p, name, at, arguments, "no function");
    return call_built_in(p, name, at, arguments);
}
