/* The typing rules of the operators. */
#include "gl/glsl/parse/parser.h"

static const char *spelling_of(Parser *p, int sign)
{
    return token_spelling(p->job, &(Token){.kind = sign});
}

static void require_integer_operators(Parser *p, int sign, Location at)
{
    if (!speaks(p, MODERN))
        require_dialect(p, at, MODERN, job_format(p->job, &p->job->scratch, "the operator `%s'", spelling_of(p, sign)));
}

Expression *make_unary(Parser *p, int sign, Location at, Expression *operand)
{
    const Type *type = operand->type;
    if (sign == '~')
        require_integer_operators(p, sign, at);
    if (sign == '!' ? type != BOOL_TYPE : sign == '~' ? !is_integral(type) : !is_numeric(type))
        FAIL(p, at, "`%c' does not apply to `%s'", sign, operand->type->name);
    Expression *node = make_node(p, EXPRESSION_UNARY, at, operand->type, &operand, 1);
    node->sign = sign;
    return fold(p, node);
}

/* Where the components are of two kinds, converts whichever operand may take the other's kind. */
static void balance(Parser *p, Expression *pair[2])
{
    for (int i = 0; i < 2; i++) {
        const Type *own = pair[i]->type, *other = pair[1 - i]->type;
        if (own->shape.kind != other->shape.kind && is_numeric(own) && is_numeric(other) &&
            (is_floating(other) || !is_matrix(own)))
            pair[i] =
                convert_if_allowed(p, pair[i], plain_type(other->shape.kind, own->shape.columns, own->shape.rows));
    }
}

static const Type *arithmetic_type(int sign, const Type *left, const Type *right)
{
    if (!is_numeric(left) || left->shape.kind != right->shape.kind)
        return NULL;
    if (is_scalar(left) || is_scalar(right))
        return is_scalar(left) ? right : left;
    if (sign != '*' || (is_vector(left) && is_vector(right)))
        return left == right ? left : NULL;
    if (element_count(left) != right->shape.rows)
        return NULL;
    return is_vector(left) ? vector_type(left->shape.kind, right->shape.columns)
                           : plain_type(left->shape.kind, right->shape.columns, left->shape.rows);
}

/* NULL if the operator does not apply. */
static const Type *result_type(Parser *p, int sign, Location at, Expression *const pair[2])
{
    const Type *left = pair[0]->type;
    const Type *right = pair[1]->type;
    switch (sign) {
    case '+':
    case '-':
    case '*':
    case '/':
        return arithmetic_type(sign, left, right);
    case '<':
    case '>':
    case TOKEN_LESS_EQUAL:
    case TOKEN_GREATER_EQUAL:
        return left == right && is_numeric(left) && is_scalar(left) ? BOOL_TYPE : NULL;
    case TOKEN_EQUAL:
    case TOKEN_NOT_EQUAL:
        require_whole_value(p, pair[0], "compare");
        return same_type(left, right) ? BOOL_TYPE : NULL;
    case TOKEN_AND:
    case TOKEN_OR:
    case TOKEN_XOR:
        return left == BOOL_TYPE && right == BOOL_TYPE ? BOOL_TYPE : NULL;
    case ',':
        return (is_array(right) && right->size == 0) || (contains_opaque(right) && !contains(right, GLSL_SAMPLER))
                   ? NULL
                   : right;
    case TOKEN_SHIFT_LEFT:
    case TOKEN_SHIFT_RIGHT:
        require_integer_operators(p, sign, at);
        return is_integral(left) && is_integral(right) && (is_scalar(right) || left->size == right->size) ? left : NULL;
    default: /* % & | ^ */
        require_integer_operators(p, sign, at);
        return is_integral(left) ? arithmetic_type(sign, left, right) : NULL;
    }
}

/* NULL unless this adds or subtracts a product, in a stage that fuses them. */
static Expression *make_fused_sum(Parser *p, int sign, Location at, const Type *type, Expression *const pair[2])
{
    int side = pair[1]->is_product;
    if ((sign != '+' && sign != '-') || !pair[side]->is_product || !fuses_in(p->stage) ||
        type->shape.kind != GLSL_FLOAT)
        return NULL;
    Expression *operands[] = {pair[0], NULL, pair[1]};
    operands[side] = pair[side]->operands[0];
    operands[side + 1] = pair[side]->operands[1];
    Expression *node = make_node(p, EXPRESSION_BINARY, at, type, operands, 3);
    node->first_factor = side;
    return node;
}

static Expression *make_operation(Parser *p, int sign, Location at, Expression *left, Expression *right)
{
    Expression *pair[2] = {left, right};
    if (sign != ',' && sign != TOKEN_SHIFT_LEFT && sign != TOKEN_SHIFT_RIGHT)
        balance(p, pair);
    const Type *type = result_type(p, sign, at, pair);
    if (!type)
        FAIL(p, at, "`%s' does not apply to `%s' and `%s'", spelling_of(p, sign), left->type->name, right->type->name);
    Expression *node = make_fused_sum(p, sign, at, type, pair);
    if (!node)
        node = make_node(p, EXPRESSION_BINARY, at, type, pair, 2);
    node->sign = sign;
    node->is_product =
        sign == '*' && type->shape.kind == GLSL_FLOAT && !is_matrix_product(pair[0]->type, pair[1]->type);
    return node;
}

Expression *make_binary(Parser *p, int sign, Location at, Expression *left, Expression *right)
{
    Expression *node = make_operation(p, sign, at, left, right);
    return sign == ',' && speaks(p, SINCE_430 | SINCE_ES300) ? node : fold(p, node);
}

Expression *make_choice(Parser *p, Expression *condition, Expression *yes, Expression *no)
{
    Expression *operands[] = {require_type(p, condition, BOOL_TYPE, "a condition"), yes, no};
    balance(p, operands + 1);
    const Type *type = operands[1]->type;
    if (!same_type(type, operands[2]->type))
        FAIL(p, no->at, "the two sides of `?:' are `%s' and `%s'", yes->type->name, no->type->name);
    if (type != VOID_TYPE)
        require_whole_value(p, yes, "choose");
    return fold(p, make_node(p, EXPRESSION_CHOICE, condition->at, type, operands, 3));
}

Expression *make_assignment(Parser *p, int sign, Location at, Expression *target, Expression *value)
{
    if (sign != '=')
        require_readable(p, target);
    mark_written(p, target);
    require_whole_value(p, target, "assign");
    Expression *node;
    if (sign == '=') {
        value = require_type(p, value, target->type, "the assigned value");
        node = make_node(p, EXPRESSION_ASSIGN, at, target->type, (Expression *[]){target, value}, 2);
    } else {
        node = make_operation(p, sign, at, target, value);
        if (node->type != target->type)
            FAIL(p, at, "`%s=' gives `%s', which cannot be assigned to `%s'", spelling_of(p, sign), node->type->name,
                 target->type->name);
    }
    node->kind = EXPRESSION_ASSIGN;
    node->sign = sign;
    node->needs_branch = true;
    node->is_product = false;
    return node;
}

Expression *make_increment(Parser *p, ExpressionKind kind, int sign, Location at, Expression *target)
{
    if (!is_numeric(target->type))
        FAIL(p, at, "`%s' does not apply to `%s'", spelling_of(p, sign), target->type->name);
    Expression *amount = make_conversion(p, make_scalar(p, at, INT_TYPE, 1), target->type->shape.kind);
    Expression *node = make_assignment(p, sign == TOKEN_INCREMENT ? '+' : '-', at, target, amount);
    node->kind = kind;
    return node;
}
