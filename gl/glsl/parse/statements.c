/* Statements. Each is added to the list that p->tail ends. */
#include "gl/glsl/parse/parser.h"

Statement *add_statement(Parser *p, StatementKind kind)
{
    Statement *statement = KEEP(p->job, Statement, 1);
    statement->kind = kind;
    *p->tail = statement;
    p->tail = &statement->next;
    return statement;
}

void parse_braces(Parser *p)
{
    expect(p, '{');
    while (!accept_token(p, '}'))
        parse_statement(p);
}

/* The body of a branch or loop. */
static void parse_into(Parser *p, Statement **list, bool has_own_scope)
{
    Statement **tail = p->tail;
    p->tail = list;
    p->scope += has_own_scope;
    parse_statement(p);
    if (has_own_scope)
        close_scope(p);
    p->tail = tail;
}

static const Expression *parse_test(Parser *p)
{
    return require_type(p, parse_expression(p), BOOL_TYPE, "a condition");
}

/* A chain of `else if` is read by a loop, so that its length is not nesting. */
static void parse_if(Parser *p)
{
    Statement *first = add_statement(p, STATEMENT_IF);
    p->branches++;
    for (Statement *statement = first;; statement = add_statement(p, STATEMENT_IF)) {
        expect(p, '(');
        statement->expression = parse_test(p);
        expect(p, ')');
        parse_into(p, &statement->body, true);
        if (!accept_token(p, TOKEN_ELSE))
            break;
        if (!accept_token(p, TOKEN_IF)) {
            parse_into(p, &statement->otherwise, true);
            break;
        }
        p->tail = &statement->otherwise;
    }
    p->branches--;
    p->tail = &first->next;
}

/* A declaration, an expression, or nothing. */
static void parse_simple_statement(Parser *p)
{
    if (accept_token(p, ';') || (at_declaration(p) && parse_declaration(p)))
        return;
    const Expression *expression = parse_expression(p);
    add_statement(p, STATEMENT_EXPRESSION)->expression = expression;
    expect(p, ';');
}

static void parse_loop_condition(Parser *p, Statement *loop)
{
    const Type *type = at_type(p) ? parse_type(p) : NULL;
    if (type && p->token.kind != '(') {
        loop->variable = parse_condition_variable(p, type);
    } else {
        p->constructed = type;
        loop->expression = parse_test(p);
    }
}

static void parse_loop_body(Parser *p, Statement *loop)
{
    Statement **tail = p->tail;
    p->loops++;
    /* In later versions, what the head of a loop declares is in the same scope as its body. */
    if (p->token.kind == '{' && !loop->tests_last && speaks(p, MODERN | ES)) {
        p->tail = &loop->body;
        parse_braces(p);
        p->tail = tail;
    } else {
        parse_into(p, &loop->body, loop->tests_last);
    }
    p->loops--;
}

static void parse_for_or_while(Parser *p, bool is_for)
{
    expect(p, '(');
    p->scope++;
    if (is_for)
        parse_simple_statement(p);
    Statement *loop = add_statement(p, STATEMENT_LOOP);
    if (!is_for || p->token.kind != ';')
        parse_loop_condition(p, loop);
    if (is_for) {
        expect(p, ';');
        loop->step = p->token.kind == ')' ? NULL : parse_expression(p);
    }
    expect(p, ')');
    parse_loop_body(p, loop);
    close_scope(p);
}

static void parse_do(Parser *p)
{
    Statement *loop = add_statement(p, STATEMENT_LOOP);
    loop->tests_last = true;
    parse_loop_body(p, loop);
    expect(p, TOKEN_WHILE);
    expect(p, '(');
    loop->expression = parse_test(p);
    expect(p, ')');
    expect(p, ';');
}

static void parse_return(Parser *p, Location at)
{
    const Function *function = p->function;
    Expression *value = p->token.kind == ';' ? NULL : parse_expression(p);
    if (value && function->result == VOID_TYPE)
        FAIL(p, at, "`%s' is void, so it cannot return a value", function->name);
    if (value)
        require_readable(p, value);
    if (value && speaks(p, WITH_420PACK))
        value = convert_if_allowed(p, value, function->result);
    const Type *type = value ? value->type : VOID_TYPE;
    if (!same_type(type, function->result))
        FAIL(p, at, "`%s' must return `%s', not `%s'", function->name, function->result->name, type->name);
    add_statement(p, STATEMENT_RETURN)->expression = value;
    p->has_return = true;
    expect(p, ';');
}

static void parse_jump(Parser *p, StatementKind kind)
{
    if (kind == STATEMENT_DISCARD && p->stage != GLSL_FRAGMENT)
        FAIL(p, p->token.at, "`discard' is allowed only in a fragment shader");
    if (kind == STATEMENT_CONTINUE && !p->loops)
        FAIL(p, p->token.at, "`continue' is allowed only in a loop");
    if (kind == STATEMENT_BREAK && !p->loops && !p->switch_scope)
        FAIL(p, p->token.at, "`break' is allowed only in a loop or a switch");
    add_statement(p, kind);
    advance(p);
    expect(p, ';');
}

void parse_statement(Parser *p)
{
    descend(p);
    int kind = p->token.kind;
    Location at = p->token.at;
    if (kind == '{') {
        p->scope++;
        parse_braces(p);
        close_scope(p);
    } else if (accept_token(p, TOKEN_IF)) {
        parse_if(p);
    } else if (accept_token(p, TOKEN_FOR) || accept_token(p, TOKEN_WHILE)) {
        parse_for_or_while(p, kind == TOKEN_FOR);
    } else if (accept_token(p, TOKEN_SWITCH)) {
        parse_switch(p);
    } else if (kind == TOKEN_CASE || kind == TOKEN_DEFAULT) {
        FAIL(p, at, "a label is allowed only directly in a switch");
    } else if (accept_token(p, TOKEN_DO)) {
        parse_do(p);
    } else if (accept_token(p, TOKEN_RETURN)) {
        parse_return(p, at);
    } else if (kind == TOKEN_BREAK || kind == TOKEN_CONTINUE) {
        parse_jump(p, kind == TOKEN_BREAK ? STATEMENT_BREAK : STATEMENT_CONTINUE);
    } else if (kind == TOKEN_DISCARD) {
        parse_jump(p, STATEMENT_DISCARD);
    } else {
        parse_simple_statement(p);
    }
    p->depth--;
}
