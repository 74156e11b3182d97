/* Finding the overload that a call means, among the shader's functions or the built-in ones. */
#include "gl/glsl/lower/built_ins.h"
#include "gl/glsl/parse/parser.h"

#include <string.h>

typedef enum { MISMATCH, CONVERTED, EXACT } Match;

_Noreturn static void fail_call(Parser *p, const Name *name, Location at, ExpressionList arguments, const char *cause)
{
    const char *types = "";
    for (int i = 0; i < min_int(arguments.count, 16); i++)
        types = job_format(p->job, &p->job->scratch, "%s%s%s", types, i ? ", " : "", arguments.items[i]->type->name);
    FAIL(p, at, "%s matches the call `%s(%s)'", cause, name->text, types);
}

/* ---- The shader's own functions ---- */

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
    if (candidates != 1)
        fail_call(p, name, at, arguments, candidates ? "more than one function" : "no function");
    return chosen;
}

static Expression *call_function(Parser *p, const Name *name, Location at, ExpressionList arguments)
{
    Function *function = choose_overload(p, name, at, arguments);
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

/* ---- Built-in functions ---- */

/* The sizes that a signature leaves open. The first argument to meet each one fixes it. */
typedef struct {
    int n, m;
    const Type *matrix;
} Sizes;

/* The type that a letter of a signature stands for; NULL if `given` cannot fix it. */
static const Type *type_for(char letter, const BuiltIn *built_in, const Type *given, Sizes *sizes)
{
    if (letter == 'f' || letter == 'B')
        return letter == 'f' ? FLOAT_TYPE : BOOL_TYPE;
    if (letter >= '2' && letter <= '4')
        return vector_type(GLSL_FLOAT, letter - '0');
    if (letter == 's' || letter == 'S') {
        GlslShape shape = given->shape;
        bool fits =
            shape.kind == GLSL_SAMPLER && (int)shape.target == built_in->code && shape.shadow == (letter == 'S');
        return fits ? given : NULL;
    }
    if (letter == 'm') {
        if (!sizes->matrix && is_matrix(given))
            sizes->matrix = given;
        return sizes->matrix;
    }
    if (letter == 'T')
        return sizes->matrix ? matrix_type(sizes->matrix->shape.rows, sizes->matrix->shape.columns) : NULL;
    if (letter == 'O')
        return matrix_type(sizes->m, sizes->n);

    int *size = letter == 'w' ? &sizes->m : &sizes->n;
    if (!*size && (is_vector(given) || (letter == 'g' && is_scalar(given))))
        *size = given->size;
    return *size ? vector_type(letter == 'i' ? GLSL_INT : letter == 'b' ? GLSL_BOOL : GLSL_FLOAT, *size) : NULL;
}

/* Returns the type of the result, having converted the arguments; or NULL. */
static const Type *match_signature(Parser *p, const BuiltIn *built_in, const char *signature, ExpressionList arguments)
{
    int count = (int)strcspn(signature, " ") - 1;
    bool takes_bias = (built_in->flags & (LOOKUP | LOD)) == LOOKUP && built_in->code != GLSL_SAMPLER_RECTANGLE &&
                      p->stage == GLSL_FRAGMENT;
    if (arguments.count != count && !(takes_bias && arguments.count == count + 1))
        return NULL;

    Sizes sizes = {0};
    const Type *types[MAX_BUILT_IN_ARGUMENTS];
    for (int i = 0; i < arguments.count; i++) {
        const Type *given = arguments.items[i]->type;
        types[i] = i < count ? type_for(signature[i + 1], built_in, given, &sizes) : FLOAT_TYPE;
        if (!types[i] || (given != types[i] && !converts_to(p, given, types[i])))
            return NULL;
    }
    for (int i = 0; i < arguments.count; i++)
        arguments.items[i] = convert_if_allowed(p, arguments.items[i], types[i]);
    return type_for(signature[0], built_in, VOID_TYPE, &sizes);
}

static Expression *make_ftransform(Parser *p, Location at)
{
    Expression *matrix = make_name(p, intern_text(&p->names, "gl_ModelViewProjectionMatrix"), at, false);
    return make_binary(p, '*', at, matrix, make_name(p, intern_text(&p->names, "gl_Vertex"), at, false));
}

static const BuiltIn *available_built_in(Parser *p, const Name *name, Location at)
{
    const BuiltIn *built_in = find_built_in(name->text);
    if (!built_in)
        FAIL(p, at, "there is no function named `%s'", name->text);
    unsigned only = built_in->flags & (ONLY_VERTEX | ONLY_FRAGMENT);
    if (only && only != 1U << p->stage)
        FAIL(p, at, "`%s' is allowed only in a %s shader", name->text, only == ONLY_VERTEX ? "vertex" : "fragment");
    if (built_in->flags & SINCE_120)
        require_120(p, at, name->text);
    return built_in;
}

static Expression *call_built_in(Parser *p, const Name *name, Location at, ExpressionList arguments)
{
    const BuiltIn *built_in = available_built_in(p, name, at);
    bool is_whole = built_in->flags & KEEPS_WHOLE;
    for (int i = 0; i < arguments.count; i++)
        is_whole &= arguments.items[i]->type->shape.kind == GLSL_INT || arguments.items[i]->is_whole;
    for (int i = 0; is_whole && i < arguments.count; i++)
        arguments.items[i] = make_conversion(p, arguments.items[i], GLSL_FLOAT);

    const char *signature = built_in->signatures;
    const Type *type;
    while (!(type = match_signature(p, built_in, signature, arguments))) {
        signature = strchr(signature, ' ');
        if (!signature)
            fail_call(p, name, at, arguments, "no function");
        signature++;
    }
    if (arguments.count == 0)
        return make_ftransform(p, at);

    Expression *node = make_node(p, EXPRESSION_BUILT_IN, at, type, arguments.items, arguments.count);
    node->built_in = built_in;
    node->is_whole = is_whole;
    node->needs_branch |= (built_in->flags & (LOOKUP | NEVER_CONSTANT)) != 0;
    if (p->version < 120)
        return is_whole ? tolerate_as_integer(p, node) : node;
    return built_in->flags & NEVER_CONSTANT ? node : fold(p, node);
}

Expression *make_call(Parser *p, Name *name, Location at, ExpressionList arguments)
{
    /* Any declaration of a name hides all the built-in functions of that name. In GLSL 1.10, a variable does not. */
    const Symbol *symbol = name->symbol;
    while (symbol && p->version < 120 && !symbol->is_function && !symbol->type)
        symbol = symbol->hidden;
    if (symbol && !symbol->is_function)
        FAIL(p, at, "`%s' is not a function here", name->text);
    return symbol ? call_function(p, name, at, arguments) : call_built_in(p, name, at, arguments);
}
