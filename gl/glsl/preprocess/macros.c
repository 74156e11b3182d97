/* #define and #undef. */
#include "gl/glsl/preprocess/preprocessor.h"

#include <string.h>

void expect_line_end(Preprocessor *pp, const Token *token)
{
    if (token->kind != TOKEN_NEWLINE)
        job_fail(pp->job, token->at, "unexpected `%s' at the end of a directive", token_spelling(pp->job, token));
}

void predefine_macro(Preprocessor *pp, const char *name, int kind)
{
    Macro *macro = SCRATCH(pp->job, Macro, 1);
    macro->kind = kind;
    macro->is_predefined = true;
    APPEND(pp->job, scratch, macro->body, number_token(pp, 1, NOWHERE));
    intern_text(pp->names, name)->macro = macro;
}

static Name *read_macro_name(Preprocessor *pp, const Token *token)
{
    if (token->kind != TOKEN_IDENTIFIER)
        job_fail(pp->job, token->at, "expected the name of a macro");
    Name *name = token->name;
    if ((name->macro && name->macro->is_predefined) || strcmp(name->text, "defined") == 0)
        job_fail(pp->job, token->at, "`%s' is built in, and cannot be changed", name->text);
    return name;
}

/* `token` follows the opening parenthesis. Returns what follows the closing one. */
static const Token *read_parameters(Preprocessor *pp, Macro *macro, const Token *token)
{
    LIST(Name *) parameters = {0};
    while (token->kind != ')') {
        if ((parameters.count && token++->kind != ',') || token->kind != TOKEN_IDENTIFIER)
            job_fail(pp->job, token[-1].at, "malformed list of macro parameters");
        if (token->name->macro_parameter)
            job_fail(pp->job, token->at, "the macro has two parameters named `%s'", token->name->text);
        APPEND(pp->job, scratch, parameters, token->name);
        token++->name->macro_parameter = parameters.count;
    }
    macro->takes_arguments = true;
    macro->parameters = parameters.items;
    macro->parameter_count = parameters.count;
    return token + 1;
}

static void read_body(Preprocessor *pp, Macro *macro, const Token *token)
{
    for (; token->kind != TOKEN_NEWLINE; token++) {
        Token copy = *token;
        if (copy.kind == '#')
            job_fail(pp->job, copy.at, "GLSL has no `#' operator");
        if (copy.kind == TOKEN_PASTE && (!macro->body.count || token[1].kind == TOKEN_NEWLINE))
            job_fail(pp->job, copy.at, "`##' needs a token on each side");
        if (copy.kind == TOKEN_IDENTIFIER && copy.name->macro_parameter) {
            copy.kind = TOKEN_PARAMETER;
            copy.parameter = copy.name->macro_parameter - 1;
        }
        APPEND(pp->job, scratch, macro->body, copy);
    }
    for (int i = 0; i < macro->parameter_count; i++)
        macro->parameters[i]->macro_parameter = 0;
}

static bool same_definition(const Macro *a, const Macro *b, bool compares_spaces)
{
    if (a->takes_arguments != b->takes_arguments || a->parameter_count != b->parameter_count ||
        a->body.count != b->body.count)
        return false;
    for (int i = 0; i < a->parameter_count; i++) {
        if (a->parameters[i] != b->parameters[i])
            return false;
    }
    for (int i = 0; i < a->body.count; i++) {
        const Token *x = &a->body.items[i], *y = &b->body.items[i];
        if (x->kind != y->kind || x->name != y->name || (compares_spaces && i && x->after_space != y->after_space))
            return false;
    }
    return true;
}

void define_macro(Preprocessor *pp, const Token *line)
{
    Name *name = read_macro_name(pp, line);
    if (strncmp(name->text, "GL_", 3) == 0)
        job_fail(pp->job, line->at, "macro names that start with `GL_' are reserved");

    Macro *macro = SCRATCH(pp->job, Macro, 1);
    bool has_parameters = line[1].kind == '(' && !line[1].after_space;
    read_body(pp, macro, has_parameters ? read_parameters(pp, macro, line + 2) : line + 1);
    if (name->macro && !same_definition(name->macro, macro, pp->dialect & ES))
        job_fail(pp->job, line->at, "the macro `%s' already has another definition", name->text);
    name->macro = macro;
}

void undefine_macro(Preprocessor *pp, const Token *line)
{
    read_macro_name(pp, line)->macro = NULL;
    expect_line_end(pp, line + 1);
}
