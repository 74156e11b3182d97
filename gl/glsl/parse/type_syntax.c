/* Type specifiers: names, structures and array sizes. */
#include "gl/glsl/parse/parser.h"

typedef LIST(Field) FieldList;

bool at_type(Parser *p)
{
    if (p->token.kind != TOKEN_IDENTIFIER)
        return p->token.kind == TOKEN_TYPE || p->token.kind == TOKEN_STRUCT;
    const Symbol *symbol = find_symbol(p, p->token.name);
    return symbol && symbol->type;
}

void fail_for_type(Parser *p, const Name *name, Location at)
{
    explain_if_keyword(p, name, at);
    FAIL(p, at, "`%s' is not a type", name->text);
}

int parse_constant_integer(Parser *p, const char *role)
{
    Location at = p->token.at;
    int sequences = p->sequences;
    const Expression *value = parse_conditional(p);
    if (!constant_of(value) || !is_integral(value->type) || !is_scalar(value->type) ||
        (p->sequences != sequences && !speaks(p, ES100)))
        FAIL(p, at, "%s must be a constant int", role);
    return (int32_t)value->constant[0];
}

/* The first size is the outermost, so the type is put together from the last. */
const Type *parse_array_suffix(Parser *p, const Type *element)
{
    if (!accept_token(p, '['))
        return element;
    Location at = p->token.at;
    int length = 0;
    if (p->token.kind != ']' && (length = parse_constant_integer(p, "the size of an array")) <= 0)
        FAIL(p, at, "the size of an array must be greater than zero");
    expect(p, ']');
    descend(p);
    element = parse_array_suffix(p, element);
    p->depth--;
    if (is_array(element))
        require_dialect(p, at, WITH_ARRAYS_OF_ARRAYS, "an array of arrays");
    return array_type(p->job, at, element, length);
}

const Type *complete_type(const Type *type, const Type *given)
{
    const Type *a = type, *b = given;
    for (; is_array(a) && is_array(b) && (is_unsized(a) || a->length == b->length); b = b->element)
        a = a->element;
    return a == b ? given : type;
}

void require_inner_sizes(Parser *p, Location at, const Type *type)
{
    if (is_array(type) && type->element->size == 0)
        FAIL(p, at, "only the first size of `%s' may be left out", type->name);
}

static void parse_field(Parser *p, FieldList *fields, const Type *type, Precision precision)
{
    Location at = p->token.at;
    const Name *name = expect_identifier(p);
    if (speaks(p, MODERN | ES))
        check_not_reserved(p, name, at);
    Field field = {.name = name->text, .precision = precision};
    field.type = parse_array_suffix(p, type);
    if (field.type->size == 0 || (contains_opaque(field.type) && !contains(field.type, GLSL_SAMPLER)))
        FAIL(p, at, "a field cannot have the type `%s'", field.type->name);
    job_spend(p->job, fields->count / 8);
    for (int i = 0; i < fields->count; i++) {
        if (fields->items[i].name == field.name)
            FAIL(p, at, "the structure has two fields named `%s'", field.name);
    }
    APPEND(p->job, kept, *fields, field);
}

static const Type *parse_structure(Parser *p)
{
    Location at = p->token.at;
    Name *name = p->token.kind == '{' ? NULL : expect_identifier(p);
    expect(p, '{');
    descend(p);
    FieldList fields = {0};
    do {
        Declaration d = parse_qualifiers(p);
        allow_qualifiers(p, &d, 1U << QUALIFIER_PRECISION, "a field");
        if (p->token.kind == TOKEN_STRUCT)
            require_dialect(p, p->token.at, V110, "defining one structure inside another");
        const Type *type = parse_type(p);
        do
            parse_field(p, &fields, type, precision_of(p, &d, type));
        while (accept_token(p, ','));
        expect(p, ';');
    } while (!accept_token(p, '}'));
    p->depth--;

    const Type *type = struct_type(p->job, at, name ? name->text : "struct", fields.items, fields.count);
    if (name)
        declare_type(p, name, at, type);
    return type;
}

const Type *parse_type(Parser *p)
{
    Token token = p->token;
    if (!at_type(p) && token.kind == TOKEN_IDENTIFIER)
        fail_for_type(p, token.name, token.at);
    if (!at_type(p))
        fail_expecting(p, "a type");
    advance(p);
    const Type *type = token.kind == TOKEN_STRUCT ? parse_structure(p)
                       : token.kind == TOKEN_TYPE ? token.name->type
                                                  : token.name->symbol->type;
    if (p->token.kind == '[')
        require_dialect(p, p->token.at, SINCE_120 | ES, "a size after a type");
    return parse_array_suffix(p, type);
}
