/* Declarations of variables, with their initializers. */
#include "gl/glsl/parse/parser.h"

bool at_declaration(Parser *p)
{
    return at_qualifier(p) || p->token.kind == TOKEN_PRECISION || at_type(p);
}

static Expression *parse_initial_value(Parser *p, const Type *type);

/* A list in braces is a constructor, with one argument for each field, element, column or component. */
static Expression *parse_initializer_list(Parser *p, const Type *type)
{
    Location at = p->token.at;
    require_dialect(p, at, WITH_420PACK, "an initializer in braces");
    if (is_scalar(type) || contains_opaque(type))
        FAIL(p, at, "`%s' cannot have an initializer in braces", type->name);
    int count = type->fields ? type->field_count : element_count(type);
    ExpressionList parts = {0};
    descend(p);
    expect(p, '{');
    do {
        if (parts.count && parts.count == count)
            FAIL(p, p->token.at, "`%s' takes only %d initializers", type->name, count);
        const Type *part = type->fields ? type->fields[parts.count].type : element_type(type);
        Expression *value = parse_initial_value(p, part);
        value = require_type(p, value, complete_type(part, value->type), "the initializer");
        APPEND(p->job, scratch, parts, value);
    } while (accept_token(p, ',') && p->token.kind != '}');
    expect(p, '}');
    p->depth--;
    if (parts.count < count)
        FAIL(p, at, "`%s' takes %d initializers, not %d", type->name, count, parts.count);
    return make_constructor(p, type, at, parts);
}

static Expression *parse_initial_value(Parser *p, const Type *type)
{
    return p->token.kind == '{' ? parse_initializer_list(p, type) : parse_assignment(p);
}

static void parse_initializer(Parser *p, Variable *variable, Location at)
{
    if (variable->storage == STORAGE_INPUT || variable->storage == STORAGE_OUTPUT)
        FAIL(p, at, "an input or output cannot have an initializer");
    if (variable->storage == STORAGE_SHARED)
        FAIL(p, at, "a shared variable cannot have an initializer");
    if (variable->storage == STORAGE_UNIFORM)
        require_dialect(p, at, SINCE_120, "an initializer for a uniform");

    Expression *value = parse_initial_value(p, variable->type);
    require_whole_value(p, value, "assign");
    variable->type = complete_type(variable->type, value->type);
    variable->initializer = require_type(p, value, variable->type, "the initializer");
    if (constant_of(variable->initializer))
        return;
    if (variable->storage == STORAGE_CONST && p->scope && speaks(p, WITH_420PACK))
        variable->storage = STORAGE_PLAIN; /* it stays read-only */
    if (variable->storage != STORAGE_PLAIN || (!p->scope && speaks(p, ES)))
        FAIL(p, at, "the initializer of `%s' must be a constant expression", variable->name);
}

static void parse_variable(Parser *p, const Declaration *d, const Type *type, Name *name, Location at)
{
    Variable *variable = new_variable(p, name->text, parse_array_suffix(p, type), storage_of(p, d));
    variable->qualifiers = d->qualifiers;
    variable->qualifiers.precision = precision_of(p, d, type);
    check_variable(p, d, variable, at);
    if (accept_token(p, '='))
        parse_initializer(p, variable, at);
    else if (variable->storage == STORAGE_CONST)
        FAIL(p, at, "the constant `%s' needs an initializer", name->text);
    require_inner_sizes(p, at, variable->type);
    if (is_per_vertex(p->stage, variable->storage, variable->qualifiers.is_patch))
        size_per_vertex_variable(p, at, variable);
    else if (is_unsized(variable->type) && speaks(p, ES))
        FAIL(p, at, "the array `%s' needs a size", name->text);
    if (redeclare(p, d, name, at, variable))
        return;

    apply_variable_layout(p, d, variable);
    declare_variable(p, name, at, variable);
    bool is_computed = variable->initializer && !constant_of(variable->initializer);
    if (variable->is_global && is_computed)
        APPEND(p->job, kept, p->function->globals, variable);
    if (variable->is_global ? is_computed : variable->storage != STORAGE_CONST)
        add_statement(p, STATEMENT_DECLARE)->variable = variable;
}

Variable *parse_condition_variable(Parser *p, const Type *type)
{
    Location at = p->token.at;
    Name *name = expect_identifier(p);
    if (type != BOOL_TYPE)
        FAIL(p, at, "a condition must be `bool', not `%s'", type->name);
    Variable *variable = new_variable(p, name->text, type, STORAGE_PLAIN);
    expect(p, '=');
    parse_initializer(p, variable, at);
    declare_variable(p, name, at, variable);
    return variable;
}

/* Returns false if the qualifiers are followed by a type. */
static bool parse_untyped_declaration(Parser *p, const Declaration *d)
{
    if (d->words[QUALIFIER_LAYOUT] && p->token.kind == ';') {
        declare_layout(p, d);
        advance(p);
    } else if (p->token.kind != TOKEN_IDENTIFIER || at_type(p)) {
        return false;
    } else if (d->count && d->count == d->qualifiers.is_invariant + d->qualifiers.is_precise) {
        parse_qualified_names(p, d);
    } else {
        parse_block(p, d);
    }
    return true;
}

static void parse_declarators(Parser *p, Declaration *d, const Type *type)
{
    for (; !d->declared || accept_token(p, ','); d->declared++) {
        Location at = p->token.at;
        Name *name = expect_identifier(p);
        if (!d->declared && p->token.kind == '(') {
            parse_function(p, d, type, name, at);
            return;
        }
        parse_variable(p, d, type, name, at);
    }
    expect(p, ';');
}

/* A type with no name after it. Its qualifiers must still suit it, and they may set the next counter's offset. */
static void declare_nothing(Parser *p, const Declaration *d, const Type *type)
{
    if (d->qualifiers.precision)
        precision_of(p, d, type);
    if (d->count && speaks(p, SINCE_420 | SINCE_ES310)) {
        Variable none = {.name = type->name, .type = type, .storage = storage_of(p, d), .qualifiers = d->qualifiers};
        check_variable(p, d, &none, d->at);
    }
    if (type->shape.kind == GLSL_ATOMIC_COUNTER && d->words[QUALIFIER_LAYOUT] && storage_of(p, d) == STORAGE_UNIFORM)
        set_counter_offset(p, d);
    if (is_array(type) && type->size == 0 && speaks(p, ES))
        FAIL(p, d->at, "the array needs a size");
}

bool parse_declaration(Parser *p)
{
    if (accept_token(p, TOKEN_PRECISION)) {
        parse_default_precision(p);
        return true;
    }
    Declaration d = parse_qualifiers(p);
    if (parse_untyped_declaration(p, &d))
        return true;
    bool defines_structure = p->token.kind == TOKEN_STRUCT;
    const Type *type = parse_type(p);
    if (p->token.kind == '(' && !d.count && !defines_structure) {
        p->constructed = type;
        return false;
    }
    if (p->token.kind != ';') {
        parse_declarators(p, &d, type);
        return true;
    }
    declare_nothing(p, &d, type);
    advance(p);
    return true;
}
