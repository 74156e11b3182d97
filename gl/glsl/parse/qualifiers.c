/* The qualifiers in front of a type: their order, and where each may stand. */
#include "gl/glsl/parse/parser.h"

/* In the order of TokenKind, from TOKEN_INVARIANT. */
static const QualifierClass classes[] = {
    QUALIFIER_INVARIANT, QUALIFIER_INTERPOLATION, QUALIFIER_INTERPOLATION, QUALIFIER_INTERPOLATION,
    QUALIFIER_LAYOUT,    QUALIFIER_CENTROID,      QUALIFIER_CONST,         QUALIFIER_STORAGE,
    QUALIFIER_STORAGE,   QUALIFIER_STORAGE,       QUALIFIER_STORAGE,       QUALIFIER_STORAGE,
    QUALIFIER_STORAGE,   QUALIFIER_PRECISION,     QUALIFIER_PRECISION,     QUALIFIER_PRECISION};

bool at_qualifier(const Parser *p)
{
    return p->token.kind >= TOKEN_INVARIANT && p->token.kind <= TOKEN_HIGHP;
}

static void check_order(Parser *p, const Declaration *d, QualifierClass class)
{
    const char *word = p->token.name->text;
    bool is_free = speaks(p, ARB_420PACK);
    if (d->words[class] && !(is_free && class == QUALIFIER_LAYOUT))
        FAIL(p, p->token.at, "`%s' cannot follow `%s'", word, keyword_spelling(d->words[class]));
    for (QualifierClass later = class + 1; later < QUALIFIER_CLASSES && !is_free; later++) {
        if (d->words[later] && later != QUALIFIER_LAYOUT)
            FAIL(p, p->token.at, "`%s' must come before `%s'", word, keyword_spelling(d->words[later]));
    }
}

Declaration parse_qualifiers(Parser *p)
{
    Declaration d = {.at = p->token.at};
    for (; at_qualifier(p); d.count++) {
        int kind = p->token.kind;
        QualifierClass class = classes[kind - TOKEN_INVARIANT];
        check_order(p, &d, class);
        d.words[class] = kind;
        advance(p);
        if (class == QUALIFIER_LAYOUT)
            parse_layout(p, &d);
        else if (class == QUALIFIER_INTERPOLATION)
            d.qualifiers.interpolation = INTERPOLATE_SMOOTH + (kind - TOKEN_SMOOTH);
        else if (class == QUALIFIER_PRECISION)
            d.qualifiers.precision = PRECISION_LOW + (kind - TOKEN_LOWP);
    }
    d.qualifiers.is_invariant = d.words[QUALIFIER_INVARIANT];
    d.qualifiers.is_centroid = d.words[QUALIFIER_CENTROID];
    return d;
}

void allow_qualifiers(Parser *p, const Declaration *d, unsigned allowed, const char *subject)
{
    for (QualifierClass class = 0; class < QUALIFIER_CLASSES; class ++) {
        if (d->words[class] && !(allowed >> class & 1))
            FAIL(p, d->at, "%s cannot be qualified with `%s'", subject, keyword_spelling(d->words[class]));
    }
}

Storage storage_of(Parser *p, const Declaration *d)
{
    int word = d->words[QUALIFIER_STORAGE];
    if (!word)
        return d->words[QUALIFIER_CONST] ? STORAGE_CONST : STORAGE_PLAIN;
    const char *spelling = keyword_spelling(word);
    if (word == TOKEN_INOUT)
        FAIL(p, d->at, "`inout' is allowed only for a parameter");
    if (p->scope)
        FAIL(p, d->at, "`%s' is allowed only outside functions", spelling);
    if (d->words[QUALIFIER_CONST])
        FAIL(p, d->at, "a variable cannot be both `const' and `%s'", spelling);
    if (word == TOKEN_ATTRIBUTE && p->stage != GLSL_VERTEX)
        FAIL(p, d->at, "`attribute' is allowed only in a vertex shader");
    if (word == TOKEN_IN || word == TOKEN_OUT)
        require_dialect(p, d->at, MODERN | WITH_LOCATIONS | WITH_COORD_CONVENTIONS, "`in' or `out' for a variable");

    if (word == TOKEN_UNIFORM)
        return STORAGE_UNIFORM;
    return word == TOKEN_OUT || (word == TOKEN_VARYING && p->stage != GLSL_FRAGMENT) ? STORAGE_OUTPUT : STORAGE_INPUT;
}

bool is_varying(const Parser *p, Storage storage)
{
    return storage == STORAGE_INPUT ? p->stage != GLSL_VERTEX : storage == STORAGE_OUTPUT && p->stage != GLSL_FRAGMENT;
}

bool may_be_invariant(const Parser *p, Storage storage)
{
    return storage == STORAGE_OUTPUT || (is_varying(p, storage) && !speaks(p, SINCE_ES300));
}

/* ---- Which types may pass between stages ---- */

static void check_attribute(Parser *p, Location at, const Type *type)
{
    const Type *element = speaks(p, SINCE_150) ? without_array(type) : type;
    if (element->shape.kind != GLSL_FLOAT && !(is_integral(element) && speaks(p, MODERN)))
        FAIL(p, at, "an attribute cannot have the type `%s'", type->name);
}

static void check_fragment_output(Parser *p, Location at, const Type *type)
{
    if (!is_numeric(without_array(type)) || is_matrix(without_array(type)))
        FAIL(p, at, "an output of a fragment shader cannot have the type `%s'", type->name);
}

/* GLSL ES passes no aggregate inside another. */
static bool is_nested(const Type *type)
{
    return contains(type, GLSL_STRUCT) && (contains(type, GLSL_ARRAY) || type->depth > 1);
}

static void check_varying(Parser *p, Location at, const Variable *variable)
{
    const Type *type = variable->type;
    bool has_integers = contains(type, GLSL_INT) || contains(type, GLSL_UINT);
    if (!speaks(p, MODERN) && without_array(type)->shape.kind != GLSL_FLOAT)
        FAIL(p, at, "a varying must be a float, vector or matrix, or an array of them, not `%s'", type->name);
    if (contains(type, GLSL_BOOL) || (speaks(p, ES) && is_nested(type)))
        FAIL(p, at, "a value of type `%s' cannot pass between stages", type->name);
    if (contains(type, GLSL_STRUCT))
        require_dialect(p, at, SINCE_150 | SINCE_ES300, "a structure that passes between stages");
    if (has_integers && variable->qualifiers.interpolation != INTERPOLATE_FLAT &&
        (p->stage == GLSL_FRAGMENT || speaks(p, ES)))
        FAIL(p, at, "`%s' holds integers, so it must be `flat'", variable->name);
}

void check_variable(Parser *p, const Declaration *d, const Variable *variable, Location at)
{
    const Type *type = variable->type;
    Storage storage = variable->storage;
    if (type == VOID_TYPE)
        FAIL(p, at, "a variable cannot be void");
    if (contains(type, GLSL_SAMPLER) && (storage != STORAGE_UNIFORM || variable->block))
        FAIL(p, at, "a sampler must be a uniform or a parameter, and outside any block");
    if (variable->qualifiers.is_invariant && !may_be_invariant(p, storage))
        FAIL(p, at, "`%s' is not a varying or an output, so it cannot be invariant", variable->name);
    if (!is_varying(p, storage))
        allow_qualifiers(p, d, ~(1U << QUALIFIER_INTERPOLATION | 1U << QUALIFIER_CENTROID), "what is not a varying");
    if (d->words[QUALIFIER_STORAGE] == TOKEN_VARYING)
        allow_qualifiers(p, d, ~(1U << QUALIFIER_INTERPOLATION), "a `varying'");

    if (is_varying(p, storage))
        check_varying(p, at, variable);
    else if (storage == STORAGE_INPUT)
        check_attribute(p, at, type);
    else if (storage == STORAGE_OUTPUT)
        check_fragment_output(p, at, type);
}
