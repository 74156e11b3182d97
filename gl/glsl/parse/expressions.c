/* The syntax of expressions. Chains of binary and postfix operators are read by loops, so they may have any length. */
#include "gl/glsl/parse/parser.h"

#include <string.h>

static ExpressionList parse_arguments(Parser *p)
{
    ExpressionList arguments = {0};
    expect(p, '(');
    if (p->token.kind == TOKEN_TYPE && p->token.name->type == VOID_TYPE) {
        advance(p);
    } else if (p->token.kind != ')') {
        do {
            Expression *argument = parse_assignment(p);
            APPEND(p->job, scratch, arguments, argument);
        } while (accept_token(p, ','));
    }
    expect(p, ')');
    return arguments;
}

static Expression *make_double_literal(Parser *p, const Token *token)
{
    require_dialect(p, token->at, WITH_DOUBLES, "the suffix `lf'");
    double value = token_double(p->job, token);
    Scalar *words = KEEP(p->job, Scalar, 2);
    memcpy(words, &value, sizeof value);
    return make_constant(p, token->at, DOUBLE_TYPE, words);
}

static Expression *make_literal(Parser *p, const Token *token)
{
    if (token->kind != TOKEN_NUMBER)
        return make_scalar(p, token->at, BOOL_TYPE, token->kind == TOKEN_TRUE ? UINT32_MAX : 0);
    if (token_is_unsigned(token))
        require_dialect(p, token->at, MODERN, "an unsigned number");
    if (!token_is_float(token))
        return make_scalar(p, token->at, token_is_unsigned(token) ? UINT_TYPE : INT_TYPE,
                           (Scalar)token_integer(p->job, token));
    if (token_is_double(token))
        return make_double_literal(p, token);
    if (speaks(p, ES100) && (token->name->text[token->name->length - 1] | ' ') == 'f')
        require_dialect(p, token->at, SINCE_ES300, "the suffix `f'");
    GlslWord word = {.f = token_float(p->job, token, !speaks(p, V110))};
    return make_scalar(p, token->at, FLOAT_TYPE, (Scalar)word.i);
}

static Expression *parse_primary(Parser *p)
{
    Location at = p->token.at;
    int kind = p->token.kind;
    if (p->constructed || (kind != TOKEN_STRUCT && at_type(p))) {
        const Type *type = p->constructed ? p->constructed : parse_type(p);
        p->constructed = NULL;
        return make_constructor(p, type, at, parse_arguments(p));
    }
    if (kind == TOKEN_IDENTIFIER) {
        Name *name = expect_identifier(p);
        if (p->token.kind == '(')
            return make_call(p, name, at, parse_arguments(p));
        const Symbol *symbol = find_symbol(p, name);
        return symbol && symbol->block ? parse_instance_use(p, symbol->block, at)
                                       : make_name(p, name, at, p->token.kind == '[');
    }
    if (kind == TOKEN_NUMBER || kind == TOKEN_TRUE || kind == TOKEN_FALSE) {
        Expression *literal = make_literal(p, &p->token);
        advance(p);
        return literal;
    }
    if (!accept_token(p, '('))
        fail_expecting(p, "an expression");
    Expression *inner = parse_expression(p);
    expect(p, ')');
    return inner;
}

static Expression *parse_postfix(Parser *p)
{
    for (Expression *value = parse_primary(p);;) {
        Location at = p->token.at;
        int kind = p->token.kind;
        if (accept_token(p, '[')) {
            value = make_index(p, value, parse_expression(p));
            expect(p, ']');
        } else if (accept_token(p, '.')) {
            const Name *name = expect_identifier(p);
            bool is_method = accept_token(p, '(');
            value = is_method ? make_length(p, value, name, at) : make_selection(p, value, name, at);
            if (is_method)
                expect(p, ')');
        } else if (accept_token(p, TOKEN_INCREMENT) || accept_token(p, TOKEN_DECREMENT)) {
            value = make_increment(p, EXPRESSION_POSTFIX, kind, at, value);
        } else if (kind == '(' && value->type->prototype) {
            value = make_subroutine_call(p, value, parse_arguments(p));
        } else {
            return value;
        }
    }
}

static Expression *parse_unary(Parser *p)
{
    Location at = p->token.at;
    int kind = p->token.kind;
    bool increments = kind == TOKEN_INCREMENT || kind == TOKEN_DECREMENT;
    Expression *value;
    descend(p);
    if (increments || kind == '+' || kind == '-' || kind == '!' || kind == '~') {
        advance(p);
        value = parse_unary(p);
        value = increments ? make_increment(p, EXPRESSION_ASSIGN, kind, at, value) : make_unary(p, kind, at, value);
    } else {
        value = parse_postfix(p);
    }
    p->depth--;
    return value;
}

static Expression *parse_binary(Parser *p, int lowest_precedence)
{
    Expression *left = parse_unary(p);
    while (token_precedence(p->token.kind) >= lowest_precedence) {
        Location at = p->token.at;
        int sign = p->token.kind;
        advance(p);
        descend(p);
        left = make_binary(p, sign, at, left, parse_binary(p, token_precedence(sign) + 1));
        p->depth--;
    }
    return left;
}

/* If an assignment's operator follows `target`, reads the rest. */
static Expression *parse_assigned_value(Parser *p, Expression *target)
{
    Location at = p->token.at;
    int sign = assignment_operator(p->token.kind);
    if (!sign)
        return target;
    advance(p);
    descend(p);
    Expression *assignment = make_assignment(p, sign, at, target, parse_assignment(p));
    p->depth--;
    return assignment;
}

/* a ? b : c ? d : e leans to the right. It is read by a loop, and put together from its end. */
Expression *parse_conditional(Parser *p)
{
    ExpressionList pairs = {0};
    Expression *value = parse_binary(p, 1);
    while (accept_token(p, '?')) {
        APPEND(p->job, scratch, pairs, value);
        descend(p);
        p->branches++;
        Expression *yes = parse_expression(p);
        p->depth--;
        APPEND(p->job, scratch, pairs, yes);
        expect(p, ':');
        value = parse_binary(p, 1);
    }
    if (pairs.count)
        value = parse_assigned_value(p, value);
    p->branches -= pairs.count / 2;
    for (int i = pairs.count - 2; i >= 0; i -= 2)
        value = make_choice(p, pairs.items[i], pairs.items[i + 1], value);
    return value;
}

Expression *parse_assignment(Parser *p)
{
    return parse_assigned_value(p, parse_conditional(p));
}

Expression *parse_expression(Parser *p)
{
    Expression *value = parse_assignment(p);
    while (accept_token(p, ',')) {
        p->sequences++;
        Expression *next = parse_assignment(p);
        value = make_binary(p, ',', next->at, value, next);
    }
    return value;
}
