/* The switch statement. */
#include "gl/glsl/parse/parser.h"

/* Labels are filed among the names, under the bytes of their switch and value, so finding a repeat takes no search. */
static bool is_repeated(Parser *p, const Statement *statement, const Expression *label)
{
    int64_t key[] = {(int64_t)(intptr_t)statement, label ? (int64_t)label->constant[0] : -1};
    int names = p->names.count;
    intern(&p->names, (const char *)key, sizeof key);
    return p->names.count == names;
}

static const Expression *parse_label(Parser *p, const Statement *statement)
{
    Location at = p->token.at;
    const Expression *label = NULL;
    if (!accept_token(p, TOKEN_DEFAULT)) {
        expect(p, TOKEN_CASE);
        const Type *type = statement->expression->type;
        Expression *value = parse_expression(p);
        /* The language would convert an int selector to uint. Converting the label instead compares the same bits. */
        if (converts_to(p, type, value->type) && is_integral(value->type))
            value = make_conversion(p, value, type->shape.kind);
        label = require_type(p, value, type, "the label");
        if (!constant_of(label))
            FAIL(p, label->at, "a label must be a constant expression");
    }
    if (is_repeated(p, statement, label))
        FAIL(p, at, "the switch has this label already");
    expect(p, ':');
    return label;
}

static bool at_label(const Parser *p)
{
    return p->token.kind == TOKEN_CASE || p->token.kind == TOKEN_DEFAULT;
}

static void parse_cases(Parser *p, Statement *statement)
{
    for (Statement **next = &statement->body; !accept_token(p, '}');) {
        p->tail = next;
        Statement *group = add_statement(p, STATEMENT_CASE);
        group->expression = parse_label(p, statement);
        if (p->token.kind == '}')
            FAIL(p, p->token.at, "the last label of a switch needs a statement after it");
        next = &group->next;
        p->tail = &group->body;
        while (!at_label(p) && p->token.kind != '}')
            parse_statement(p);
    }
}

void parse_switch(Parser *p)
{
    Statement *statement = add_statement(p, STATEMENT_SWITCH);
    expect(p, '(');
    statement->expression = parse_expression(p);
    const Type *type = statement->expression->type;
    require_readable(p, statement->expression);
    if (type != INT_TYPE && type != UINT_TYPE)
        FAIL(p, statement->expression->at, "a switch takes `int' or `uint', not `%s'", type->name);
    expect(p, ')');
    expect(p, '{');

    int outer_switch = p->switch_scope;
    p->switch_scope = ++p->scope;
    parse_cases(p, statement);
    close_scope(p);
    p->switch_scope = outer_switch;
    p->tail = &statement->next;
}
