/* The words of the language. */
#pragma once

#include "gl/glsl/names.h"

/* A token of one character is that character. */
typedef enum {
    TOKEN_END = 0,
    TOKEN_NEWLINE = '\n',

    TOKEN_IDENTIFIER = 256,
    TOKEN_NUMBER,
    TOKEN_PARAMETER, /* in the body of a macro */
    TOKEN_EMPTY,     /* an empty argument beside ## */

    TOKEN_INCREMENT, /* the first of two characters */
    TOKEN_DECREMENT,
    TOKEN_LESS_EQUAL,
    TOKEN_GREATER_EQUAL,
    TOKEN_EQUAL,
    TOKEN_NOT_EQUAL,
    TOKEN_AND,
    TOKEN_OR,
    TOKEN_XOR,
    TOKEN_ADD_ASSIGN,
    TOKEN_SUBTRACT_ASSIGN,
    TOKEN_MULTIPLY_ASSIGN,
    TOKEN_DIVIDE_ASSIGN,
    TOKEN_SHIFT_LEFT,
    TOKEN_SHIFT_RIGHT,
    TOKEN_PASTE, /* the last */

    /* Keywords, which are identifiers to the preprocessor. */
    TOKEN_TYPE,
    TOKEN_RESERVED,
    TOKEN_ATTRIBUTE,
    TOKEN_CONST,
    TOKEN_UNIFORM,
    TOKEN_VARYING,
    TOKEN_CENTROID,
    TOKEN_INVARIANT,
    TOKEN_IN,
    TOKEN_OUT,
    TOKEN_INOUT,
    TOKEN_STRUCT,
    TOKEN_IF,
    TOKEN_ELSE,
    TOKEN_FOR,
    TOKEN_WHILE,
    TOKEN_DO,
    TOKEN_BREAK,
    TOKEN_CONTINUE,
    TOKEN_RETURN,
    TOKEN_DISCARD,
    TOKEN_TRUE,
    TOKEN_FALSE,
} TokenKind;

typedef struct {
    Name *name; /* the spelling of an identifier, keyword or number */
    Location at;
    int kind;
    int parameter; /* of TOKEN_PARAMETER */
    bool after_space;
    bool never_expands; /* it named a macro inside that macro's own expansion */
} Token;

typedef LIST(Token) TokenList;

const char *token_spelling(Job *job, const Token *token);

/* How tightly a binary operator binds, from 1 up; 0 for any other token. */
int token_precedence(int kind);

/* These read a TOKEN_NUMBER, and fail the job if it is malformed. */
bool token_is_float(const Token *token);
int64_t token_integer(Job *job, const Token *token);
float token_float(Job *job, const Token *token, bool allow_suffix);
