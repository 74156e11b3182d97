/* Precision qualifiers. They change no result, but GLSL ES has rules for them. A default is kept as a symbol under the
 * name of its type, so it ends with its scope. */
#include "gl/glsl/parse/parser.h"

/* The type whose default precision applies; NULL if `type` has no precision. */
static const Type *governing_type(const Type *type)
{
    type = without_array(type);
    if (is_numeric(type) && type->shape.kind != GLSL_DOUBLE)
        return is_integral(type) ? INT_TYPE : FLOAT_TYPE;
    return !type->fields && !type->prototype && contains_opaque(type) ? type : NULL;
}

static Precision predeclared_precision(const Parser *p, GlslShape shape)
{
    if (shape.kind == GLSL_SAMPLER) {
        bool is_basic = shape.target == SHAPE_2D || shape.target == SHAPE_CUBE || shape.target == SHAPE_EXTERNAL;
        return is_basic && !shape.shadow && shape.texel == GLSL_FLOAT ? PRECISION_LOW : PRECISION_NONE;
    }
    if (shape.kind == GLSL_IMAGE)
        return PRECISION_NONE;
    if (p->stage != GLSL_FRAGMENT || shape.kind == GLSL_ATOMIC_COUNTER)
        return PRECISION_HIGH;
    return shape.kind == GLSL_INT ? PRECISION_MEDIUM : PRECISION_NONE;
}

static void check_counter_precision(Parser *p, const Declaration *d, const Type *type)
{
    if (speaks(p, ES) && contains(type, GLSL_ATOMIC_COUNTER) && d->qualifiers.precision &&
        d->qualifiers.precision != PRECISION_HIGH)
        FAIL(p, d->at, "an atomic counter can only be `highp'");
}

Precision precision_of(Parser *p, const Declaration *d, const Type *type)
{
    const Type *governing = governing_type(type);
    Precision precision = d->qualifiers.precision;
    if (precision && !governing)
        FAIL(p, d->at, "`%s' cannot have a precision", type->name);
    check_counter_precision(p, d, type);
    if (!governing || !speaks(p, ES))
        return PRECISION_NONE;
    if (precision)
        return precision;

    const Symbol *symbol = intern_text(&p->names, governing->name)->symbol;
    precision = symbol ? symbol->precision : predeclared_precision(p, governing->shape);
    if (!precision)
        FAIL(p, d->at, "`%s' has no precision here: give one, or a default such as `precision mediump %s;'", type->name,
             governing->name);
    return precision;
}

void parse_default_precision(Parser *p)
{
    Declaration d = parse_qualifiers(p);
    if (d.count != 1 || !d.qualifiers.precision)
        FAIL(p, d.at, "expected `lowp', `mediump' or `highp'");
    Location at = p->token.at;
    const Type *type = parse_type(p);
    const Type *governing = governing_type(type);
    if (!governing || governing != type)
        FAIL(p, at, "only `float', `int' and opaque types have a default precision, not `%s'", type->name);
    check_counter_precision(p, &d, type);
    declare_precision(p, intern_text(&p->names, type->name), d.qualifiers.precision);
    expect(p, ';');
}
