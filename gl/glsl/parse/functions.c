/* Prototypes and definitions of functions. */
#include "gl/glsl/parse/parser.h"

#include <string.h>

typedef LIST(Variable *) ParameterList;

enum {
    PARAMETER_QUALIFIERS = 1 << QUALIFIER_PRECISE | 1 << QUALIFIER_CONST | 1 << QUALIFIER_STORAGE |
                           1 << QUALIFIER_PRECISION | 1 << QUALIFIER_MEMORY
};

/* Returns NULL for the `void` of an empty list. */
static Variable *parse_parameter(Parser *p, bool is_first)
{
    Location at = p->token.at;
    Declaration d = parse_qualifiers(p);
    allow_qualifiers(p, &d, PARAMETER_QUALIFIERS, "a parameter");
    bool is_const = d.words[QUALIFIER_CONST];
    int word = d.words[QUALIFIER_STORAGE];
    if (word && word != TOKEN_IN && word != TOKEN_OUT && word != TOKEN_INOUT)
        FAIL(p, at, "a parameter cannot be qualified with `%s'", keyword_spelling(word));
    Storage storage = word ? STORAGE_IN + (word - TOKEN_IN) : STORAGE_IN;
    const Type *type = parse_type(p);
    if (type == VOID_TYPE && is_first && p->token.kind == ')')
        return NULL;
    const char *name = p->token.kind == TOKEN_IDENTIFIER ? expect_identifier(p)->text : NULL;
    type = parse_array_suffix(p, type);

    if (type->size == 0 || contains(type, GLSL_SUBROUTINE))
        FAIL(p, at, "a parameter cannot have the type `%s'", type->name);
    if (storage != STORAGE_IN && (is_const || contains_opaque(type)))
        FAIL(p, at, "an out or inout parameter cannot be const, or hold a sampler, an image or a counter");
    if (!contains(type, GLSL_IMAGE))
        allow_qualifiers(p, &d, ~(1U << QUALIFIER_MEMORY), "a parameter that is not an image");
    if (storage != STORAGE_IN && is_array(type))
        require_dialect(p, at, SINCE_120 | ES, "an array as an out or inout parameter");
    Variable *parameter = new_variable(p, name, type, storage);
    parameter->is_read_only = is_const;
    parameter->qualifiers = d.qualifiers;
    parameter->qualifiers.precision = precision_of(p, &d, type);
    return parameter;
}

static ParameterList parse_parameters(Parser *p)
{
    ParameterList parameters = {0};
    expect(p, '(');
    if (p->token.kind != ')') {
        do {
            Variable *parameter = parse_parameter(p, parameters.count == 0);
            if (parameter)
                APPEND(p->job, kept, parameters, parameter);
        } while (accept_token(p, ','));
    }
    expect(p, ')');
    return parameters;
}

static Function *find_overload(Parser *p, const Name *name, ParameterList parameters)
{
    for (const Overload *overload = name->overloads; overload; overload = overload->next) {
        Function *function = overload->function;
        bool same = function->parameter_count == parameters.count;
        for (int i = 0; same && i < parameters.count; i++)
            same = same_type(function->parameters[i]->type, parameters.items[i]->type);
        if (same)
            return function;
        job_spend(p->job, 1 + parameters.count);
    }
    return NULL;
}

static Function *declare_function(Parser *p, const Type *result, Name *name, Location at, ParameterList parameters)
{
    declare_function_name(p, name, at);
    Function *function = find_overload(p, name, parameters);
    if (!function) {
        function = KEEP(p->job, Function, 1);
        *function = (Function){.name = name->text,
                               .result = result,
                               .parameters = parameters.items,
                               .parameter_count = parameters.count,
                               .number = p->unit->functions.count};
        APPEND(p->job, kept, p->unit->functions, function);
        Overload *overload = SCRATCH(p->job, Overload, 1);
        *overload = (Overload){name->overloads, function};
        name->overloads = overload;
    }
    if (!same_type(function->result, result))
        FAIL(p, at, "`%s' was declared to return `%s'", name->text, function->result->name);
    for (int i = 0; i < parameters.count; i++) {
        const Variable *before = function->parameters[i];
        if (before->storage != parameters.items[i]->storage ||
            before->is_read_only != parameters.items[i]->is_read_only ||
            before->qualifiers.memory != parameters.items[i]->qualifiers.memory)
            FAIL(p, at, "parameter %d of `%s' was declared with other qualifiers", i + 1, name->text);
    }
    return function;
}

static void parse_body(Parser *p, Function *function, Location at)
{
    Statement **global_tail = p->tail;
    p->function = function;
    p->tail = &function->body;
    p->has_return = false;
    p->scope++;
    for (int i = 0; i < function->parameter_count; i++) {
        Variable *parameter = function->parameters[i];
        if (!parameter->name)
            FAIL(p, at, "parameter %d of `%s' has no name", i + 1, function->name);
        declare_variable(p, intern_text(&p->names, parameter->name), at, parameter);
    }
    bool has_own_scope = speaks(p, ES100); /* so its variables may hide the parameters */
    p->scope += has_own_scope;
    parse_braces(p);
    if (has_own_scope)
        close_scope(p);
    if (function->result != VOID_TYPE && !p->has_return)
        FAIL(p, at, "`%s' must return a value", function->name);
    close_scope(p);
    p->function = &p->unit->start;
    p->tail = global_tail;
}

static void check_result(Parser *p, const Declaration *d, const Type *result, Location at)
{
    unsigned of_subroutines = d->words[QUALIFIER_SUBROUTINE] ? 1U << QUALIFIER_SUBROUTINE | 1U << QUALIFIER_LAYOUT : 0;
    allow_qualifiers(p, d, 1U << QUALIFIER_PRECISION | 1U << QUALIFIER_PRECISE | of_subroutines,
                     "the result of a function");
    if (p->scope)
        require_dialect(p, at, V110, "declaring a function inside another");
    if (contains(result, GLSL_ARRAY) && speaks(p, ES100))
        require_dialect(p, at, WITH_ARRAY_VALUES, "returning an array");
    if (contains_opaque(result) || (is_array(result) && result->size == 0))
        FAIL(p, at, "a function cannot return `%s'", result->name);
}

void parse_function(Parser *p, const Declaration *d, const Type *result, Name *name, Location at)
{
    check_result(p, d, result, at);
    Precision precision = precision_of(p, d, result);
    ParameterList parameters = parse_parameters(p);
    if (d->words[QUALIFIER_SUBROUTINE] && !d->subroutine_types.count) {
        declare_subroutine_type(p, d, name, at,
                                &(Function){.name = name->text,
                                            .result = result,
                                            .parameters = parameters.items,
                                            .parameter_count = parameters.count});
        expect(p, ';');
        return;
    }
    if (strcmp(name->text, "main") == 0 && (result != VOID_TYPE || parameters.count))
        FAIL(p, at, "`main' must return void and take no parameters");

    if (speaks(p, SINCE_ES300) ? names_built_in_function(p, name)
                               : speaks(p, ES100) && has_built_in_overload(p, name, parameters.items, parameters.count))
        FAIL(p, at, "GLSL ES does not allow the built-in function `%s' to be declared again", name->text);
    if (speaks(p, ES100) && p->token.kind != '{' && find_overload(p, name, parameters))
        FAIL(p, at, "`%s' is already declared", name->text);

    Function *function = declare_function(p, result, name, at, parameters);
    if (function->precision && function->precision != precision)
        FAIL(p, at, "`%s' was declared to return another precision", name->text);
    function->precision = precision;
    if (d->subroutine_types.count)
        declare_subroutine(p, d, at, function);
    const Overload *other = name->overloads->next;
    if (other && (function->subroutine_types.count || other->function->subroutine_types.count))
        FAIL(p, at, "the subroutine `%s' cannot be overloaded", name->text);
    if (p->token.kind != '{' || p->scope) {
        expect(p, ';');
        return;
    }
    if (function->is_defined)
        FAIL(p, at, "`%s' is already defined", name->text);
    function->is_defined = true;
    function->parameters = parameters.items;
    function->parameter_count = parameters.count;
    parse_body(p, function, at);
}
