/* Cuts source text into tokens. Comments, line continuations, byte-order marks and NULs end here. */
#pragma once

#include "gl/glsl/preprocess/token.h"

typedef struct {
    Dictionary *names;
    const char *cursor, *end;
    Location at;
    char *spelling; /* room for the longest token */
} Lexer;

void lexer_init(Lexer *lexer, Dictionary *names, const char *source, size_t length);
Token lexer_next(Lexer *lexer);
/* Passes over the rest of the line, but not its end. */
void lexer_skip_line(Lexer *lexer);
