/* Lines that start with #. */
#include "gl/glsl/preprocess/preprocessor.h"

void preprocessor_init(Preprocessor *pp, Api api, Dictionary *names, const char *source, size_t length)
{
    *pp = (Preprocessor){.job = names->job, .names = names, .api = api};
    lexer_init(&pp->lexer, names, source, length);
    predefine_macro(pp, "__LINE__", MACRO_LINE);
    predefine_macro(pp, "__FILE__", MACRO_FILE);
    predefine_macro(pp, "__VERSION__", MACRO_VERSION);
}

static bool is_skipping(const Preprocessor *pp)
{
    return pp->conditionals.count && pp->conditionals.items[pp->conditionals.count - 1].skipping;
}

static const Token *expand_line(Preprocessor *pp, const Token *line)
{
    int count = 0;
    while (line[count].kind != TOKEN_NEWLINE)
        count++;
    TokenList expanded = expand_tokens(pp, line, count);
    APPEND(pp->job, scratch, expanded, line[count]);
    return expanded.items;
}

/* ---- Conditionals ---- */

static bool condition_holds(Preprocessor *pp, const Token *line)
{
    pp->in_condition = true;
    line = expand_line(pp, line);
    pp->in_condition = false;
    bool holds = evaluate_condition(pp, &line) != 0;
    expect_line_end(pp, line);
    return holds;
}

static bool is_defined(Preprocessor *pp, const Token *line)
{
    if (line->kind != TOKEN_IDENTIFIER)
        job_fail(pp->job, line->at, "expected the name of a macro");
    expect_line_end(pp, line + 1);
    return line->name->macro != NULL;
}

static void run_if(Preprocessor *pp, const Token *line)
{
    Conditional conditional = {.at = line[-1].at, .skipping = true, .taken = true};
    if (!is_skipping(pp)) {
        conditional.taken =
            is_word(line - 1, "if") ? condition_holds(pp, line) : is_defined(pp, line) == is_word(line - 1, "ifdef");
        conditional.skipping = !conditional.taken;
    }
    APPEND(pp->job, scratch, pp->conditionals, conditional);
}

static Conditional *open_conditional(Preprocessor *pp, const Token *directive)
{
    if (!pp->conditionals.count)
        job_fail(pp->job, directive->at, "#%s without #if", directive->name->text);
    return &pp->conditionals.items[pp->conditionals.count - 1];
}

/* Also #elif. */
static void run_else(Preprocessor *pp, const Token *line)
{
    Conditional *conditional = open_conditional(pp, line - 1);
    if (conditional->has_else)
        job_fail(pp->job, line[-1].at, "#%s after #else", line[-1].name->text);
    conditional->has_else = is_word(line - 1, "else");
    if (conditional->has_else)
        expect_line_end(pp, line);
    conditional->skipping = conditional->taken || !(conditional->has_else || condition_holds(pp, line));
    conditional->taken |= !conditional->skipping;
}

static void run_endif(Preprocessor *pp, const Token *line)
{
    open_conditional(pp, line - 1);
    expect_line_end(pp, line);
    pp->conditionals.count--;
}

/* ---- The others ---- */

static void run_pragma(Preprocessor *pp, const Token *line)
{
    if ((is_word(line, "optimize") || is_word(line, "debug")) && pp->open_braces > 0)
        job_fail(pp->job, line->at, "#pragma %s is allowed only outside functions", line->name->text);
    if (is_word(line, "STDGL") && is_word(line + 1, "invariant") && line[2].kind == '(' && is_word(line + 3, "all"))
        pp->all_invariant = true;
}

static void run_line(Preprocessor *pp, const Token *line)
{
    const int64_t highest = INT32_MAX / 2; /* leaves room to count on */
    Location at = line->at;
    line = expand_line(pp, line);
    int64_t number = evaluate_condition(pp, &line);
    int64_t string = line->kind == TOKEN_NEWLINE ? at.string : evaluate_condition(pp, &line);
    expect_line_end(pp, line);
    if (number < 0 || number > highest || string < 0 || string > highest)
        job_fail(pp->job, at, "the number in #line is out of range");
    /* Older versions number the directive itself, and later ones the line after it. */
    pp->lexer.at.line = (int)number + !(pp->dialect & (SINCE_330 | ES));
    pp->lexer.at.string = (int)string;
}

static void run_error(Preprocessor *pp, const Token *line)
{
    const char *text = "";
    for (const Token *token = line; token->kind != TOKEN_NEWLINE && token < line + 100; token++)
        text = job_format(pp->job, &pp->job->scratch, "%s%s%s", text, token->after_space ? " " : "",
                          token_spelling(pp->job, token));
    job_fail(pp->job, line[-1].at, "#error%s", text);
}

static const struct {
    const char *name;
    void (*run)(Preprocessor *pp, const Token *line); /* line[-1] is the directive's name */
    bool runs_when_skipping;
} directives[] = {
    {"define", define_macro, false},
    {"undef", undefine_macro, false},
    {"if", run_if, true},
    {"ifdef", run_if, true},
    {"ifndef", run_if, true},
    {"elif", run_else, true},
    {"else", run_else, true},
    {"endif", run_endif, true},
    {"version", run_version, false},
    {"extension", run_extension, false},
    {"pragma", run_pragma, false},
    {"line", run_line, false},
    {"error", run_error, false},
};

static void run_directive(Preprocessor *pp)
{
    TokenList line = {0};
    Token token;
    do {
        token = lexer_next(&pp->lexer);
        token.kind = token.kind == TOKEN_END ? TOKEN_NEWLINE : token.kind;
        APPEND(pp->job, scratch, line, token);
    } while (token.kind != TOKEN_NEWLINE);

    if (!is_word(line.items, "version"))
        settle_version(pp);
    for (int i = 0; i < COUNT_OF(directives); i++) {
        if (is_word(line.items, directives[i].name)) {
            if (directives[i].runs_when_skipping || !is_skipping(pp))
                directives[i].run(pp, line.items + 1);
            return;
        }
    }
    if (line.count > 1 && !is_skipping(pp))
        job_fail(pp->job, line.items->at, "unknown directive #%s", token_spelling(pp->job, line.items));
}

Token read_source_token(Preprocessor *pp)
{
    for (;;) {
        Token token = lexer_next(&pp->lexer);
        if (token.kind == TOKEN_NEWLINE) {
            pp->in_line = false;
            continue;
        }
        if (token.kind == '#' && !pp->in_line) {
            run_directive(pp);
            continue;
        }
        if (token.kind == TOKEN_END && pp->conditionals.count)
            job_fail(pp->job, open_conditional(pp, &token)->at, "this conditional has no #endif");
        pp->in_line = true;
        if (!is_skipping(pp)) {
            if (!pp->has_code)
                settle_version(pp);
            pp->has_code = true;
            pp->open_braces += (token.kind == '{') - (token.kind == '}');
            return token;
        }
        lexer_skip_line(&pp->lexer);
    }
}
