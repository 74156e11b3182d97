/* Declarations of variables, with their qualifiers and initializers. */
#include "gl/glsl/parse/parser.h"

static Storage storage_of(int kind)
{
    switch (kind) {
    case TOKEN_CONST:
        return STORAGE_CONST;
    case TOKEN_ATTRIBUTE:
        return STORAGE_ATTRIBUTE;
    case TOKEN_UNIFORM:
        return STORAGE_UNIFORM;
    case TOKEN_VARYING:
        return STORAGE_VARYING;
    default:
        return STORAGE_PLAIN;
    }
}

bool at_declaration(Parser *p)
{
    int kind = p->token.kind;
    return storage_of(kind) != STORAGE_PLAIN || kind == TOKEN_CENTROID || kind == TOKEN_INVARIANT || at_type(p);
}

/* `invariant` has been read, and names of variables follow. */
static void parse_invariant_names(Parser *p)
{
    do {
        Location at = p->token.at;
        Name *name = expect_identifier(p);
        const Symbol *symbol = find_symbol(p, name);
        Variable *variable = symbol ? symbol->variable : NULL;
        if (p->scope)
            FAIL(p, at, "`invariant' is allowed only outside functions");
        if (!variable ||
            !(variable->storage == STORAGE_VARYING || (variable->is_built_in && variable->storage == STORAGE_PLAIN)))
            FAIL(p, at, "`%s' is not a varying or an output, so it cannot be invariant", name->text);
        if (variable->is_used)
            FAIL(p, at, "`%s' is made invariant after it is used", name->text);
        variable->is_invariant = true;
    } while (accept_token(p, ','));
    expect(p, ';');
}

static Qualifiers parse_qualifiers(Parser *p, bool is_invariant)
{
    Qualifiers qualifiers = {.is_invariant = is_invariant, .is_centroid = accept_token(p, TOKEN_CENTROID)};
    qualifiers.storage = storage_of(p->token.kind);
    if (qualifiers.storage != STORAGE_VARYING && (is_invariant || qualifiers.is_centroid))
        fail_expecting(p, "`varying'");
    if (qualifiers.storage > STORAGE_CONST && p->scope)
        FAIL(p, p->token.at, "`%s' is allowed only outside functions", p->token.name->text);
    if (qualifiers.storage == STORAGE_ATTRIBUTE && p->stage != GLSL_VERTEX)
        FAIL(p, p->token.at, "`attribute' is allowed only in a vertex shader");
    if (qualifiers.storage != STORAGE_PLAIN)
        advance(p);
    return qualifiers;
}

static void check_storage(Parser *p, Location at, Storage storage, const Type *type)
{
    if (type == VOID_TYPE)
        FAIL(p, at, "a variable cannot be void");
    if (type->has_sampler && storage != STORAGE_UNIFORM)
        FAIL(p, at, "a sampler must be a uniform or a parameter");
    if (storage == STORAGE_ATTRIBUTE && type->shape.kind != GLSL_FLOAT)
        FAIL(p, at, "an attribute must be a float, vector or matrix, not `%s'", type->name);
    if (storage == STORAGE_VARYING && (is_array(type) ? type->element : type)->shape.kind != GLSL_FLOAT)
        FAIL(p, at, "a varying must be a float, vector or matrix, or an array of them, not `%s'", type->name);
}

static void parse_initializer(Parser *p, Variable *variable, Location at)
{
    if (variable->storage == STORAGE_ATTRIBUTE || variable->storage == STORAGE_VARYING)
        FAIL(p, at, "an attribute or varying cannot have an initializer");
    if (variable->storage == STORAGE_UNIFORM)
        require_120(p, at, "an initializer for a uniform");

    Expression *value = parse_assignment(p);
    require_whole_value(p, value, "assign");
    if (is_unsized(variable->type) && variable->type->element == value->type->element)
        variable->type = value->type;
    variable->initializer = require_type(p, value, variable->type, "the initializer");
    if (variable->storage != STORAGE_PLAIN && !constant_of(variable->initializer))
        FAIL(p, at, "the initializer of `%s' must be a constant expression", variable->name);
}

/* An array that was declared with no size may be declared again, with one. Returns whether this is such a case. */
static bool give_size(Parser *p, Name *name, Location at, const Variable *declared)
{
    const Symbol *symbol = find_symbol(p, name);
    Variable *array = symbol && symbol->scope == p->scope ? symbol->variable : NULL;
    if (!array || !is_unsized(array->type) || array->type->element != declared->type->element ||
        array->storage != declared->storage)
        return false;
    int length = declared->type->length;
    if (length && length < array->needed_length)
        FAIL(p, at, "`%s' has been indexed by %d, so its size cannot be %d", name->text, array->needed_length - 1,
             length);
    if (array->is_built_in && length > GLSL_MAX_TEXTURE_COORDS)
        FAIL(p, at, "the size of `%s' cannot be more than %d", name->text, GLSL_MAX_TEXTURE_COORDS);
    array->type = declared->type;
    if (declared->initializer && array->storage == STORAGE_PLAIN) {
        Expression *target = make_name(p, name, at, false);
        Expression *assignment = make_assignment(p, '=', at, target, (Expression *)declared->initializer);
        add_statement(p, STATEMENT_EXPRESSION)->expression = assignment;
    } else {
        array->initializer = declared->initializer;
    }
    return true;
}

static void parse_variable(Parser *p, Qualifiers qualifiers, const Type *type, Name *name, Location at)
{
    type = parse_array_suffix(p, type);
    check_storage(p, at, qualifiers.storage, type);
    Variable *variable = new_variable(p, name->text, type, qualifiers.storage);
    variable->is_centroid = qualifiers.is_centroid;
    variable->is_invariant = qualifiers.is_invariant;
    if (accept_token(p, '='))
        parse_initializer(p, variable, at);
    else if (variable->storage == STORAGE_CONST)
        FAIL(p, at, "the constant `%s' needs an initializer", name->text);
    if (give_size(p, name, at, variable))
        return;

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

bool parse_declaration(Parser *p)
{
    bool is_invariant = accept_token(p, TOKEN_INVARIANT);
    if (is_invariant && p->token.kind == TOKEN_IDENTIFIER) {
        parse_invariant_names(p);
        return true;
    }
    Qualifiers qualifiers = parse_qualifiers(p, is_invariant);
    bool defines_structure = p->token.kind == TOKEN_STRUCT;
    const Type *type = parse_type(p);
    if (p->token.kind == '(' && qualifiers.storage == STORAGE_PLAIN && !defines_structure) {
        p->constructed = type;
        return false;
    }
    if (accept_token(p, ';'))
        return true;

    for (bool is_first = true; is_first || accept_token(p, ','); is_first = false) {
        Location at = p->token.at;
        Name *name = expect_identifier(p);
        if (is_first && p->token.kind == '(') {
            if (qualifiers.storage != STORAGE_PLAIN)
                FAIL(p, at, "the result of a function cannot have a qualifier");
            parse_function(p, type, name, at);
            return true;
        }
        parse_variable(p, qualifiers, type, name, at);
    }
    expect(p, ';');
    return true;
}
