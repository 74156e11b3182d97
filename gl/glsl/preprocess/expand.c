/* Macro expansion, by the rules of C. */
#include "gl/glsl/limits.h"
#include "gl/glsl/preprocess/preprocessor.h"

#include <string.h>

typedef struct {
    TokenList written, expanded;
    bool is_expanded;
} Argument;

void enter_nesting(Preprocessor *pp, Location at)
{
    /* A level here takes about twice the stack of one in the parser, which may be at its own limit. */
    if (++pp->depth > GLSL_MAX_NESTING / 2)
        job_fail(pp->job, at, "macro arguments or conditions are nested more than %d deep", GLSL_MAX_NESTING / 2);
}

Token number_token(Preprocessor *pp, int value, Location at)
{
    const char *text = value > 1 ? job_format(pp->job, &pp->job->scratch, "%d", value) : value ? "1" : "0";
    Name *name = intern_text(pp->names, text);
    return (Token){.kind = TOKEN_NUMBER, .name = name, .at = at};
}

/* A very long word counts as several, because each copy of it may be read in full. */
static void count_token(Preprocessor *pp, const Name *spelling, Location at)
{
    pp->copied_tokens += 1 + (spelling ? spelling->length / 64 : 0);
    if (pp->copied_tokens > GLSL_MAX_MACRO_TOKENS)
        job_fail(pp->job, at, "macros expand to more than %d tokens", GLSL_MAX_MACRO_TOKENS);
}

static void copy_token(Preprocessor *pp, TokenList *list, Token token)
{
    count_token(pp, token.name, token.at);
    APPEND(pp->job, scratch, *list, token);
}

static void push_expansion(Preprocessor *pp, const Token *tokens, int count, Macro *macro)
{
    Expansion expansion = {tokens, count ? tokens + count : tokens, macro};
    APPEND(pp->job, scratch, pp->expansions, expansion);
    if (macro)
        macro->is_expanding = true;
}

static Token read_unexpanded(Preprocessor *pp)
{
    if (pp->has_unread) {
        pp->has_unread = false;
        return pp->unread;
    }
    for (; pp->expansions.count; pp->expansions.count--) {
        Expansion *top = &pp->expansions.items[pp->expansions.count - 1];
        if (top->next != top->end) {
            Token token = *top->next++;
            if (token.kind == TOKEN_IDENTIFIER && token.name->macro && token.name->macro->is_expanding)
                token.never_expands = true;
            return token;
        }
        if (!top->macro)
            return (Token){.kind = TOKEN_END};
        top->macro->is_expanding = false;
    }
    return read_source_token(pp);
}

static Argument *read_arguments(Preprocessor *pp, const Macro *macro, const Token *call)
{
    Argument *arguments = SCRATCH(pp->job, Argument, macro->parameter_count + 1);
    int last = 0;
    for (int open = 0; last <= macro->parameter_count;) {
        Token token = read_unexpanded(pp);
        if (token.kind == TOKEN_END)
            job_fail(pp->job, call->at, "the arguments of the macro `%s' never end", call->name->text);
        open += (token.kind == '(') - (token.kind == ')');
        if (open < 0)
            break;
        if (token.kind == ',' && open == 0)
            last++;
        else
            copy_token(pp, &arguments[last].written, token);
    }
    bool none = last == 0 && arguments[0].written.count == 0;
    if (last + 1 != macro->parameter_count && !(none && macro->parameter_count == 0))
        job_fail(pp->job, call->at, "the macro `%s' takes %d arguments", call->name->text, macro->parameter_count);
    return arguments;
}

static Token paste(Preprocessor *pp, Token left, Token right)
{
    if (left.kind == TOKEN_EMPTY || right.kind == TOKEN_EMPTY)
        return left.kind == TOKEN_EMPTY ? right : left;
    Job *job = pp->job;
    const char *text = job_join(job, &job->scratch, token_spelling(job, &left), token_spelling(job, &right), "");
    Lexer lexer;
    lexer_init(&lexer, pp->names, text, strlen(text));
    lexer.at = left.at;
    Token token = lexer_next(&lexer);
    if (token.kind == TOKEN_END || lexer.cursor != lexer.end)
        job_fail(job, left.at, "`##' makes `%s', which is not one token", text);
    return token;
}

/* What one token of a macro's body stands for. */
static TokenList replacement(Preprocessor *pp, Token *token, Argument *arguments, bool is_pasted)
{
    if (token->kind != TOKEN_PARAMETER || !arguments)
        return (TokenList){token, 1, 1};
    Argument *argument = &arguments[token->parameter];
    if (is_pasted)
        return argument->written;
    if (!argument->is_expanded)
        argument->expanded = expand_tokens(pp, argument->written.items, argument->written.count);
    argument->is_expanded = true;
    return argument->expanded;
}

static void substitute(Preprocessor *pp, Macro *macro, Argument *arguments, Location at)
{
    TokenList result = {0};
    Token *body = macro->body.items;
    for (int i = 0; i < macro->body.count; i++) {
        count_token(pp, NULL, at);
        if (body[i].kind == TOKEN_PASTE)
            continue;
        bool joins_previous = i > 0 && body[i - 1].kind == TOKEN_PASTE;
        bool joins_next = i + 1 < macro->body.count && body[i + 1].kind == TOKEN_PASTE;
        TokenList tokens = replacement(pp, &body[i], arguments, joins_previous || joins_next);
        if (joins_next && !joins_previous && !tokens.count)
            copy_token(pp, &result, (Token){.kind = TOKEN_EMPTY, .at = at});
        for (int k = 0; k < tokens.count; k++) {
            Token token = tokens.items[k];
            token.at = body[i].kind == TOKEN_PARAMETER ? token.at : at;
            if (k == 0 && joins_previous && result.count)
                result.items[result.count - 1] = paste(pp, result.items[result.count - 1], token);
            else
                copy_token(pp, &result, token);
        }
        if (!joins_next && result.count && result.items[result.count - 1].kind == TOKEN_EMPTY)
            result.count--;
    }
    push_expansion(pp, result.items, result.count, macro);
}

static Token read_defined(Preprocessor *pp, Location at)
{
    Token token = read_unexpanded(pp);
    bool in_parentheses = token.kind == '(';
    if (in_parentheses)
        token = read_unexpanded(pp);
    if (token.kind != TOKEN_IDENTIFIER || (in_parentheses && read_unexpanded(pp).kind != ')'))
        job_fail(pp->job, at, "`defined' takes the name of a macro");
    return number_token(pp, token.name->macro != NULL, at);
}

static Token expand_special(Preprocessor *pp, const Macro *macro, Location at)
{
    return number_token(pp,
                        macro->kind == MACRO_LINE   ? at.line
                        : macro->kind == MACRO_FILE ? at.string
                                                    : version_number(pp->dialect),
                        at);
}

Token preprocessor_next(Preprocessor *pp)
{
    for (;;) {
        Token token = read_unexpanded(pp);
        if (token.kind != TOKEN_IDENTIFIER)
            return token;
        if (pp->in_condition && strcmp(token.name->text, "defined") == 0)
            return read_defined(pp, token.at);
        Macro *macro = token.name->macro;
        if (!macro || token.never_expands)
            return token;
        if (macro->kind != MACRO_PLAIN)
            return expand_special(pp, macro, token.at);
        if (macro->takes_arguments) {
            pp->unread = read_unexpanded(pp);
            pp->has_unread = pp->unread.kind != '(';
            if (pp->has_unread)
                return token;
        }
        substitute(pp, macro, macro->takes_arguments ? read_arguments(pp, macro, &token) : NULL, token.at);
    }
}

TokenList expand_tokens(Preprocessor *pp, const Token *tokens, int count)
{
    TokenList result = {0};
    if (!count)
        return result;
    enter_nesting(pp, tokens->at);
    push_expansion(pp, tokens, count, NULL);
    for (Token token = preprocessor_next(pp); token.kind != TOKEN_END; token = preprocessor_next(pp))
        copy_token(pp, &result, token);
    pp->expansions.count--;
    pp->depth--;
    return result;
}
