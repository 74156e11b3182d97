/* Finding the overload that a call means, among the shader's own functions. */
#include "gl/glsl/parse/parser.h"

#include <string.h>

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

/* How an argument reaches its parameter. */
typedef enum { SAME_TYPE, FLOAT_TO_DOUBLE, INTEGER_TO_FLOAT, INTEGER_TO_DOUBLE, INT_TO_UINT } Conversion;

static Conversion conversion_for(const Variable *parameter, const Type *given)
{
    bool is_input = parameter->storage == STORAGE_IN;
    GlslKind from = (is_input ? given : parameter->type)->shape.kind,
             to = (is_input ? parameter->type : given)->shape.kind;
    if (from == to)
        return SAME_TYPE;
    if (to == GLSL_DOUBLE)
        return from == GLSL_FLOAT ? FLOAT_TO_DOUBLE : INTEGER_TO_DOUBLE;
    return to == GLSL_FLOAT ? INTEGER_TO_FLOAT : INT_TO_UINT;
}

static bool is_better_conversion(Conversion a, Conversion b)
{
    return a < b && (a <= FLOAT_TO_DOUBLE || b != INT_TO_UINT);
}

/* Better for some argument, and worse for none: section 6.1 of GLSL 4.50. */
static bool is_better_function(const Function *a, const Function *b, ExpressionList arguments)
{
    bool is_better = false;
    for (int i = 0; i < arguments.count; i++) {
        Conversion of_a = conversion_for(a->parameters[i], arguments.items[i]->type);
        Conversion of_b = conversion_for(b->parameters[i], arguments.items[i]->type);
        if (is_better_conversion(of_b, of_a))
            return false;
        is_better |= is_better_conversion(of_a, of_b);
    }
    return is_better;
}

static Function *choose_overload(Parser *p, const Name *name, Location at, ExpressionList arguments)
{
    Function *best = NULL;
    for (const Overload *overload = name->overloads; overload; overload = overload->next) {
        Match match = match_function(p, overload->function, arguments);
        if (match == EXACT)
            return overload->function;
        if (match == CONVERTED && (!best || is_better_function(overload->function, best, arguments)))
            best = overload->function;
    }
    for (const Overload *overload = name->overloads; best && overload; overload = overload->next) {
        if (overload->function != best && match_function(p, overload->function, arguments) == CONVERTED &&
            !(speaks(p, WITH_GPU_SHADER5 | ARB_GPU_SHADER_FP64) &&
              is_better_function(best, overload->function, arguments)))
            fail_call(p, name, at, arguments, "more than one function");
    }
    return best;
}

/* A function may promise more about an image than its caller does, but not less. */
static void check_image_argument(Parser *p, const Variable *parameter, const Expression *image)
{
    const Variable *variable = variable_of(image);
    unsigned memory = variable ? variable->qualifiers.memory : 0;
    unsigned optional = speaks(p, SINCE_420 | SINCE_ES310) ? MEMORY_RESTRICT : 0;
    FOR_EACH_BIT (bit, memory & ~parameter->qualifiers.memory & ~optional)
        FAIL(p, image->at, "the image is `%s', so the parameter must be too", keyword_spelling(TOKEN_COHERENT + bit));
}

static void pass_arguments(Parser *p, const Function *function, ExpressionList arguments)
{
    for (int i = 0; i < arguments.count; i++) {
        const Variable *parameter = function->parameters[i];
        if (contains(parameter->type, GLSL_IMAGE))
            check_image_argument(p, parameter, arguments.items[i]);
        if (parameter->storage != STORAGE_OUT)
            require_readable(p, arguments.items[i]);
        if (parameter->storage == STORAGE_IN)
            arguments.items[i] = convert_if_allowed(p, arguments.items[i], parameter->type);
        else
            mark_written(p, arguments.items[i]);
    }
}

static Expression *call_function(Parser *p, Function *function, Location at, ExpressionList arguments)
{
    pass_arguments(p, function, arguments);
    if (function->last_caller != p->function)
        APPEND(p->job, kept, p->function->callees, function);
    function->last_caller = p->function;
    Expression *node = make_node(p, EXPRESSION_CALL, at, function->result, arguments.items, arguments.count);
    node->function = function;
    return node;
}

Expression *make_subroutine_call(Parser *p, Expression *uniform, ExpressionList arguments)
{
    const Type *type = uniform->type;
    if (match_function(p, type->prototype, arguments) == MISMATCH)
        fail_call(p, intern_text(&p->names, type->name), uniform->at, arguments, "no subroutine");
    pass_arguments(p, type->prototype, arguments);
    APPEND(p->job, kept, p->function->called_types, type);
    APPEND(p->job, scratch, arguments, uniform);
    Expression *node = make_node(p, EXPRESSION_SUBROUTINE_CALL, uniform->at, type->prototype->result, arguments.items,
                                 arguments.count);
    node->function = type->prototype;
    return node;
}

/* Every invocation of a control shader must reach it, once. */
static void check_control_barrier(Parser *p, Location at)
{
    bool in_main = p->function->name && strcmp(p->function->name, "main") == 0;
    if (!in_main || p->branches || p->loops || p->switch_scope || p->has_return)
        FAIL(p, at,
             "in a tessellation control shader, barrier() must be in `main', outside all control flow and before any "
             "`return'");
}

Expression *make_call(Parser *p, Name *name, Location at, ExpressionList arguments)
{
    /* Any declaration of a name hides all the built-in functions of that name. But in GLSL 1.10 a variable does not,
     * and in GLSL ES 1.00 a function only adds an overload. */
    const Symbol *symbol = name->symbol;
    while (symbol && speaks(p, V110) && !symbol->is_function && !symbol->type)
        symbol = symbol->hidden;
    if (symbol && symbol->variable && symbol->variable->type->prototype)
        return make_subroutine_call(p, make_name(p, name, at, false), arguments);
    if (symbol && !symbol->is_function)
        FAIL(p, at, "`%s' is not a function here", name->text);
    Function *function = symbol ? choose_overload(p, name, at, arguments) : NULL;
    if (function)
        return call_function(p, function, at, arguments);
    if (symbol && !(speaks(p, ES100) && names_built_in_function(p, name)))
        fail_call(p, name, at, arguments, "no function");
    if (p->stage == GLSL_TESS_CONTROL && strcmp(name->text, "barrier") == 0)
        check_control_barrier(p, at);
    return call_built_in(p, name, at, arguments);
}
