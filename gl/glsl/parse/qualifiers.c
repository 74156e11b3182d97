/* The qualifiers in front of a type: their order, and where each may stand. */
#include "gl/glsl/parse/parser.h"

static QualifierClass class_of(int kind)
{
    static const struct {
        TokenKind last;
        QualifierClass class;
    } runs[] = {{TOKEN_INVARIANT, QUALIFIER_INVARIANT},
                {TOKEN_PRECISE, QUALIFIER_PRECISE},
                {TOKEN_NOPERSPECTIVE, QUALIFIER_INTERPOLATION},
                {TOKEN_LAYOUT, QUALIFIER_LAYOUT},
                {TOKEN_PATCH, QUALIFIER_AUXILIARY},
                {TOKEN_SUBROUTINE, QUALIFIER_SUBROUTINE},
                {TOKEN_CONST, QUALIFIER_CONST},
                {TOKEN_INOUT, QUALIFIER_STORAGE},
                {TOKEN_WRITEONLY, QUALIFIER_MEMORY},
                {TOKEN_HIGHP, QUALIFIER_PRECISION}};
    int run = 0;
    while (run < COUNT_OF(runs) - 1 && kind > (int)runs[run].last)
        run++;
    return runs[run].class;
}

bool at_qualifier(const Parser *p)
{
    return p->token.kind >= TOKEN_INVARIANT && p->token.kind <= TOKEN_HIGHP;
}

static void check_order(Parser *p, const Declaration *d, QualifierClass class)
{
    const char *word = p->token.name->text;
    bool is_free = speaks(p, WITH_BINDINGS);
    if (class == QUALIFIER_MEMORY)
        return;
    if (d->words[class] && !(is_free && class == QUALIFIER_LAYOUT))
        FAIL(p, p->token.at, "`%s' cannot follow `%s'", word, keyword_spelling(d->words[class]));
    for (QualifierClass later = class + 1; later < QUALIFIER_MEMORY && !is_free; later++) {
        if (d->words[later] && later != QUALIFIER_LAYOUT)
            FAIL(p, p->token.at, "`%s' must come before `%s'", word, keyword_spelling(d->words[later]));
    }
}

Declaration parse_qualifiers(Parser *p)
{
    Declaration d = {.at = p->token.at};
    for (; at_qualifier(p); d.count++) {
        int kind = p->token.kind;
        QualifierClass class = class_of(kind);
        check_order(p, &d, class);
        d.words[class] = kind;
        advance(p);
        if (class == QUALIFIER_LAYOUT)
            parse_layout(p, &d);
        else if (class == QUALIFIER_INTERPOLATION)
            d.qualifiers.interpolation = INTERPOLATE_SMOOTH + (kind - TOKEN_SMOOTH);
        else if (class == QUALIFIER_PRECISION)
            d.qualifiers.precision = PRECISION_LOW + (kind - TOKEN_LOWP);
        else if (class == QUALIFIER_MEMORY)
            d.qualifiers.memory |= 1U << (kind - TOKEN_COHERENT);
        else if (class == QUALIFIER_SUBROUTINE)
            parse_subroutine_types(p, &d);
    }
    d.qualifiers.is_invariant = d.words[QUALIFIER_INVARIANT];
    d.qualifiers.is_precise = d.words[QUALIFIER_PRECISE];
    d.qualifiers.is_centroid = d.words[QUALIFIER_AUXILIARY] == TOKEN_CENTROID;
    d.qualifiers.is_sample = d.words[QUALIFIER_AUXILIARY] == TOKEN_SAMPLE;
    d.qualifiers.is_patch = d.words[QUALIFIER_AUXILIARY] == TOKEN_PATCH;
    p->unit->has_precise |= d.qualifiers.is_precise;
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
        require_dialect(p, d->at,
                        MODERN | ARB_TESSELLATION_SHADER | ARB_EXPLICIT_ATTRIB_LOCATION |
                            ARB_FRAGMENT_COORD_CONVENTIONS | ARB_SEPARATE_SHADER_OBJECTS | ARB_CONSERVATIVE_DEPTH |
                            ARB_COMPUTE_SHADER,
                        "`in' or `out' for a variable");
    if (word == TOKEN_SHARED && p->stage != GLSL_COMPUTE)
        FAIL(p, d->at, "`shared' is allowed only in a compute shader");

    if (word == TOKEN_UNIFORM)
        return d->words[QUALIFIER_SUBROUTINE] ? STORAGE_SUBROUTINE : STORAGE_UNIFORM;
    if (word == TOKEN_BUFFER || word == TOKEN_SHARED)
        return word == TOKEN_BUFFER ? STORAGE_BUFFER : STORAGE_SHARED;
    return word == TOKEN_OUT || (word == TOKEN_VARYING && p->stage != GLSL_FRAGMENT) ? STORAGE_OUTPUT : STORAGE_INPUT;
}

bool is_varying(const Parser *p, Storage storage)
{
    if (p->stage == GLSL_COMPUTE)
        return false;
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
    if (element->shape.kind == GLSL_DOUBLE)
        require_dialect(p, at, WITH_DOUBLE_ATTRIBUTES, "an attribute of doubles");
    if (!is_floating(element) && !(is_integral(element) && speaks(p, MODERN)))
        FAIL(p, at, "an attribute cannot have the type `%s'", type->name);
}

static void check_fragment_output(Parser *p, Location at, const Type *type)
{
    const Type *element = speaks(p, ES) && is_array(type) ? type->element : without_array(type);
    if (!is_numeric(element) || is_matrix(element) || element->shape.kind == GLSL_DOUBLE)
        FAIL(p, at, "an output of a fragment shader cannot have the type `%s'", type->name);
}

/* GLSL ES passes no aggregate inside another. */
static bool is_nested(const Type *type)
{
    return type->depth + type->dimensions > 1;
}

static void check_varying(Parser *p, Location at, const Variable *variable)
{
    const Type *type = variable->type;
    bool is_arrayed = is_array(type) && !variable->block && is_per_vertex(p->stage, variable->storage, false);
    bool has_integers = contains(type, GLSL_INT) || contains(type, GLSL_UINT);
    if (!speaks(p, MODERN) && without_array(type)->shape.kind != GLSL_FLOAT)
        FAIL(p, at, "a varying must be a float, vector or matrix, or an array of them, not `%s'", type->name);
    if (contains(type, GLSL_BOOL) || (speaks(p, ES) && is_nested(is_arrayed ? type->element : type)))
        FAIL(p, at, "a value of type `%s' cannot pass between stages", type->name);
    if (contains(type, GLSL_STRUCT))
        require_dialect(p, at, SINCE_150 | SINCE_ES300, "a structure that passes between stages");
    if (has_integers && variable->qualifiers.interpolation != INTERPOLATE_FLAT &&
        (p->stage == GLSL_FRAGMENT || (p->stage == GLSL_VERTEX && speaks(p, ES))))
        FAIL(p, at, "`%s' holds integers, so it must be `flat'", variable->name);
    if (contains(type, GLSL_DOUBLE) && variable->qualifiers.interpolation != INTERPOLATE_FLAT &&
        p->stage == GLSL_FRAGMENT)
        FAIL(p, at, "`%s' holds doubles, so it must be `flat'", variable->name);
}

void check_patch(Parser *p, const Declaration *d, Storage storage)
{
    if (d->qualifiers.is_patch &&
        (!is_varying(p, storage) || p->stage != (storage == STORAGE_INPUT ? GLSL_TESS_EVALUATION : GLSL_TESS_CONTROL)))
        FAIL(p, d->at, "`patch' is allowed only for what passes between the two tessellation stages");
}

static void check_storage(Parser *p, const Declaration *d, const Variable *variable, Location at)
{
    const Type *type = variable->type;
    Storage storage = variable->storage;
    if (contains(type, GLSL_SUBROUTINE) != (storage == STORAGE_SUBROUTINE) || d->subroutine_types.count ||
        (d->words[QUALIFIER_SUBROUTINE] && storage != STORAGE_SUBROUTINE))
        FAIL(p, at, "a subroutine variable is declared as `subroutine uniform', with a subroutine type");
    if (storage != STORAGE_SUBROUTINE && contains_opaque(type) && (storage != STORAGE_UNIFORM || variable->block))
        FAIL(p, at, "%s must be a uniform or a parameter, and outside any block", opaque_noun(type));
    if (storage == STORAGE_BUFFER && !variable->block)
        FAIL(p, at, "a `buffer' variable must be in a block");
    if (p->stage == GLSL_COMPUTE && (storage == STORAGE_INPUT || storage == STORAGE_OUTPUT))
        FAIL(p, at, "a compute shader cannot declare an input or output");
    if (storage != STORAGE_BUFFER && !contains(type, GLSL_IMAGE))
        allow_qualifiers(p, d, ~(1U << QUALIFIER_MEMORY), "what is not an image or in a storage block");
    check_patch(p, d, storage);
}

const char *opaque_noun(const Type *type)
{
    return contains(type, GLSL_SAMPLER)          ? "a sampler"
           : contains(type, GLSL_IMAGE)          ? "an image"
           : contains(type, GLSL_ATOMIC_COUNTER) ? "an atomic counter"
                                                 : "a subroutine";
}

void check_variable(Parser *p, const Declaration *d, const Variable *variable, Location at)
{
    const Type *type = variable->type;
    Storage storage = variable->storage;
    if (type == VOID_TYPE)
        FAIL(p, at, "a variable cannot be void");
    check_storage(p, d, variable, at);
    if (variable->qualifiers.is_invariant && !may_be_invariant(p, storage))
        FAIL(p, at, "`%s' is not a varying or an output, so it cannot be invariant", variable->name);
    if (!is_varying(p, storage))
        allow_qualifiers(p, d, ~(1U << QUALIFIER_INTERPOLATION | 1U << QUALIFIER_AUXILIARY), "what is not a varying");
    if (d->words[QUALIFIER_STORAGE] == TOKEN_VARYING)
        allow_qualifiers(p, d, ~(1U << QUALIFIER_INTERPOLATION), "a `varying'");

    if (is_varying(p, storage))
        check_varying(p, at, variable);
    else if (storage == STORAGE_INPUT)
        check_attribute(p, at, type);
    else if (storage == STORAGE_OUTPUT)
        check_fragment_output(p, at, type);
}
