/* The preprocessor. The parser pulls tokens from it one at a time. */
#pragma once

#include "gl/glsl/dialect.h"
#include "gl/glsl/preprocess/lexer.h"

typedef struct Macro {
    TokenList body;
    Name **parameters;
    int parameter_count;
    bool takes_arguments;
    bool is_predefined;
    bool is_expanding;
    enum { MACRO_PLAIN, MACRO_LINE, MACRO_FILE, MACRO_VERSION } kind;
} Macro;

/* Tokens to read before any more of the source. */
typedef struct {
    const Token *next, *end;
    Macro *macro; /* whose expansion they are; NULL for a list that is read by itself, up to a TOKEN_END */
} Expansion;

typedef struct {
    Location at;
    bool skipping, taken, has_else;
} Conditional;

typedef struct {
    Job *job;
    Dictionary *names;
    Lexer lexer;
    bool in_line; /* a token has been read from this line */

    LIST(Expansion) expansions;
    Token unread;
    bool has_unread;
    bool in_condition; /* `defined` is an operator */
    int depth, copied_tokens;

    LIST(Conditional) conditionals;
    bool has_code; /* a token has gone to the parser */
    int open_braces;

    Api api;
    Dialect dialect; /* 0 until it is too late for #version */
    bool all_invariant;
} Preprocessor;

void preprocessor_init(Preprocessor *pp, Api api, Dictionary *names, const char *source, size_t length);
Token preprocessor_next(Preprocessor *pp);

/* ---- Between its own files ---- */

/* directives.c: the next token of the source that is neither skipped nor part of a directive. */
Token read_source_token(Preprocessor *pp);

/* dialect.c */
void run_version(Preprocessor *pp, const Token *line);
void run_extension(Preprocessor *pp, const Token *line);
void settle_version(Preprocessor *pp); /* to the default, if there was no #version */

/* macros.c. `line` follows the directive's name, and ends with a TOKEN_NEWLINE. */
void predefine_macro(Preprocessor *pp, const char *name, int kind);
void define_macro(Preprocessor *pp, const Token *line);
void undefine_macro(Preprocessor *pp, const Token *line);
void expect_line_end(Preprocessor *pp, const Token *token);

/* expand.c */
TokenList expand_tokens(Preprocessor *pp, const Token *tokens, int count);
Token number_token(Preprocessor *pp, int value, Location at);
void enter_nesting(Preprocessor *pp, Location at);

/* condition.c: reads an integer expression, and moves `cursor` past it. */
int64_t evaluate_condition(Preprocessor *pp, const Token **cursor);
