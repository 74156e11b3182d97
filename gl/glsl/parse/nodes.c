/* Making expressions: allocation, constant folding and implicit conversion. */
#include "gl/glsl/parse/parser.h"

Expression *make_node(Parser *p, ExpressionKind kind, Location at, const Type *type, Expression *const *operands,
                      int count)
{
    Expression *node = job_allocate(p->job, &p->job->kept, sizeof(Expression) + sizeof(Expression *) * (size_t)count);
    node->kind = kind;
    node->at = at;
    node->type = type;
    node->count = count;
    node->needs_branch = kind == EXPRESSION_CALL || kind == EXPRESSION_SUBROUTINE_CALL;
    bool selects_part = kind == EXPRESSION_INDEX || kind == EXPRESSION_FIELD || kind == EXPRESSION_SWIZZLE;
    node->is_write_only = selects_part && operands[0]->is_write_only;
    for (int i = 0; i < count; i++) {
        if (i || !selects_part)
            require_readable(p, operands[i]);
        node->operands[i] = operands[i];
        node->needs_branch |= operands[i]->needs_branch;
    }
    return node;
}

Expression *make_constant(Parser *p, Location at, const Type *type, const Scalar *value)
{
    Expression *node = make_node(p, EXPRESSION_CONSTANT, at, type, NULL, 0);
    node->constant = value;
    return node;
}

Expression *make_scalar(Parser *p, Location at, const Type *type, Scalar value)
{
    Scalar *kept = KEEP(p->job, Scalar, 1);
    *kept = value;
    return make_constant(p, at, type, kept);
}

Expression *fold(Parser *p, Expression *expression)
{
    for (int i = 0; i < expression->count; i++) {
        if (!constant_of(expression->operands[i]))
            return expression;
    }
    const Scalar **operands = SCRATCH(p->job, const Scalar *, expression->count);
    for (int i = 0; i < expression->count; i++)
        operands[i] = expression->operands[i]->constant;
    expression->constant =
        operate(&(Emitter){.job = p->job, .stage = p->stage, .is_precise = p->unit->has_precise}, expression, operands);
    expression->kind = EXPRESSION_CONSTANT;
    expression->count = 0;
    return expression;
}

bool converts_to(const Parser *p, const Type *from, const Type *to)
{
    if (!is_numeric(from) || from == to || from->shape.columns != to->shape.columns ||
        from->shape.rows != to->shape.rows)
        return false;
    switch (to->shape.kind) {
    case GLSL_UINT:
        return from->shape.kind == GLSL_INT && speaks(p, WITH_GPU_SHADER5);
    case GLSL_FLOAT:
        return is_integral(from) && speaks(p, SINCE_120);
    default:
        return to->shape.kind == GLSL_DOUBLE;
    }
}

Expression *make_conversion(Parser *p, Expression *expression, GlslKind kind)
{
    const Type *type = plain_type(kind, expression->type->shape.columns, expression->type->shape.rows);
    return fold(p, make_node(p, EXPRESSION_CONSTRUCT, expression->at, type, &expression, 1));
}

Expression *convert_if_allowed(Parser *p, Expression *expression, const Type *to)
{
    return converts_to(p, expression->type, to) ? make_conversion(p, expression, to->shape.kind) : expression;
}

/* Other compilers take `int i = min(a, b)`, so shaders have it. This is called only where the specification would
 * refuse the shader, so a valid one keeps its meaning. */
Expression *tolerate_as_integer(Parser *p, Expression *expression)
{
    job_warn(p->job, expression->at, "this function has no integer form before GLSL 1.30");
    return make_conversion(p, expression, GLSL_INT);
}

Expression *require_type(Parser *p, Expression *expression, const Type *type, const char *role)
{
    require_readable(p, expression);
    if (expression->is_whole && type->shape.kind == GLSL_INT && converts_to(p, type, expression->type))
        return tolerate_as_integer(p, expression);
    expression = convert_if_allowed(p, expression, type);
    if (!same_type(expression->type, type))
        FAIL(p, expression->at, "%s must be `%s', not `%s'", role, type->name, expression->type->name);
    return expression;
}

void require_readable(Parser *p, const Expression *expression)
{
    if (expression->is_write_only)
        FAIL(p, expression->at, "cannot read a variable that is `writeonly'");
}

void require_whole_value(Parser *p, const Expression *expression, const char *action)
{
    const Type *type = expression->type;
    if (type->size == 0 || contains_opaque(type))
        FAIL(p, expression->at, "cannot %s a value of type `%s'", action, type->name);
    if (!speaks(p, WITH_ARRAY_VALUES) && (speaks(p, ES) ? contains(type, GLSL_ARRAY) : is_array(type)))
        require_dialect(p, expression->at, WITH_ARRAY_VALUES,
                        job_format(p->job, &p->job->scratch, "to %s a whole array", action));
}
