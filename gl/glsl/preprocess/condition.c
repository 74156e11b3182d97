/* The integer expressions of #if and #line. Their macros have been expanded already. */
#include "gl/glsl/preprocess/preprocessor.h"

typedef struct {
    Preprocessor *pp;
    const Token *token;
    int unused; /* above 0 in an operand that && or || ignores */
} Reader;

static int64_t read_binary(Reader *reader, int lowest_precedence);

static int64_t read_unary(Reader *reader)
{
    Job *job = reader->pp->job;
    const Token *token = reader->token++;
    if (token->kind == TOKEN_NUMBER)
        return token_integer(job, token);
    if (token->kind == TOKEN_IDENTIFIER && reader->pp->dialect & ES && !reader->unused)
        job_fail(job, token->at, "`%s' is not defined, which GLSL ES does not allow in a directive", token->name->text);
    if (token->kind == TOKEN_IDENTIFIER)
        return 0;

    enter_nesting(reader->pp, token->at);
    int64_t value;
    if (token->kind == '(') {
        value = read_binary(reader, 1);
        if (reader->token++->kind != ')')
            job_fail(job, token->at, "this parenthesis is never closed");
    } else if (token->kind == '+' || token->kind == '-' || token->kind == '~' || token->kind == '!') {
        value = read_unary(reader);
    } else {
        job_fail(job, token->at, "expected an integer expression, not `%s'", token_spelling(job, token));
    }
    reader->pp->depth--;
    if (token->kind == '-')
        return (int64_t)(0 - (uint64_t)value);
    return token->kind == '~' ? ~value : token->kind == '!' ? !value : value;
}

static int64_t divide(Reader *reader, const Token *sign, int64_t a, int64_t b)
{
    if (b == 0 && !reader->unused)
        job_fail(reader->pp->job, sign->at, "division by zero in a directive");
    if (b == 0 || b == -1) /* the lowest integer over -1 would trap */
        return sign->kind == '/' ? (int64_t)((uint64_t)a * (uint64_t)b) : 0;
    return sign->kind == '/' ? a / b : a % b;
}

static int64_t apply(Reader *reader, const Token *sign, int64_t a, int64_t b)
{
    switch (sign->kind) {
    case TOKEN_OR:
        return a || b;
    case TOKEN_AND:
        return a && b;
    case '|':
        return a | b;
    case '^':
        return a ^ b;
    case '&':
        return a & b;
    case TOKEN_EQUAL:
        return a == b;
    case TOKEN_NOT_EQUAL:
        return a != b;
    case '<':
        return a < b;
    case '>':
        return a > b;
    case TOKEN_LESS_EQUAL:
        return a <= b;
    case TOKEN_GREATER_EQUAL:
        return a >= b;
    case TOKEN_SHIFT_LEFT:
        return (int64_t)((uint64_t)a << (b & 63));
    case TOKEN_SHIFT_RIGHT:
        return a >> (b & 63);
    case '+':
        return (int64_t)((uint64_t)a + (uint64_t)b);
    case '-':
        return (int64_t)((uint64_t)a - (uint64_t)b);
    case '*':
        return (int64_t)((uint64_t)a * (uint64_t)b);
    default:
        return divide(reader, sign, a, b);
    }
}

static int64_t read_binary(Reader *reader, int lowest_precedence)
{
    int64_t value = read_unary(reader);
    while (token_precedence(reader->token->kind) >= lowest_precedence && reader->token->kind != TOKEN_XOR) {
        const Token *sign = reader->token++;
        bool settled = (sign->kind == TOKEN_AND && !value) || (sign->kind == TOKEN_OR && value);
        enter_nesting(reader->pp, sign->at);
        reader->unused += settled;
        int64_t right = read_binary(reader, token_precedence(sign->kind) + 1);
        reader->unused -= settled;
        reader->pp->depth--;
        value = apply(reader, sign, value, right);
    }
    return value;
}

int64_t evaluate_condition(Preprocessor *pp, const Token **cursor)
{
    Reader reader = {pp, *cursor, 0};
    int64_t value = read_binary(&reader, 1);
    *cursor = reader.token;
    return value;
}
