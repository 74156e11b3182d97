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

    TOKEN_INCREMENT, /* the first of several characters */
    TOKEN_DECREMENT,
    TOKEN_LESS_EQUAL,
    TOKEN_GREATER_EQUAL,
    TOKEN_EQUAL,
    TOKEN_NOT_EQUAL,
    TOKEN_AND,
    TOKEN_OR,
    TOKEN_XOR,
    TOKEN_SHIFT_LEFT,
    TOKEN_SHIFT_RIGHT,
    TOKEN_PASTE,
    TOKEN_ADD_ASSIGN, /* the first compound assignment */
    TOKEN_SUBTRACT_ASSIGN,
    TOKEN_MULTIPLY_ASSIGN,
    TOKEN_DIVIDE_ASSIGN,
    TOKEN_REMAINDER_ASSIGN,
    TOKEN_AND_ASSIGN,
    TOKEN_OR_ASSIGN,
    TOKEN_XOR_ASSIGN,
    TOKEN_SHIFT_LEFT_ASSIGN,
    TOKEN_SHIFT_RIGHT_ASSIGN, /* the last */

    /* Keywords, which are identifiers to the preprocessor. */
    TOKEN_TYPE,
    TOKEN_INVARIANT, /* the first qualifier */
    TOKEN_PRECISE,
    TOKEN_SMOOTH,
    TOKEN_FLAT,
    TOKEN_NOPERSPECTIVE,
    TOKEN_LAYOUT,
    TOKEN_CENTROID,
    TOKEN_SAMPLE,
    TOKEN_PATCH,
    TOKEN_SUBROUTINE,
    TOKEN_CONST,
    TOKEN_ATTRIBUTE,
    TOKEN_VARYING,
    TOKEN_UNIFORM,
    TOKEN_BUFFER,
    TOKEN_SHARED,
    TOKEN_IN,
    TOKEN_OUT,
    TOKEN_INOUT,
    TOKEN_COHERENT, /* in the order of the MEMORY_ bits */
    TOKEN_VOLATILE,
    TOKEN_RESTRICT,
    TOKEN_READONLY,
    TOKEN_WRITEONLY,
    TOKEN_LOWP,
    TOKEN_MEDIUMP,
    TOKEN_HIGHP, /* the last */
    TOKEN_PRECISION,
    TOKEN_STRUCT,
    TOKEN_IF,
    TOKEN_ELSE,
    TOKEN_SWITCH,
    TOKEN_CASE,
    TOKEN_DEFAULT,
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

bool is_word(const Token *token, const char *word);

/* How tightly a binary operator binds, from 1 up; 0 for any other token. */
int token_precedence(int kind);
/* The operator that an assignment applies: '=' for a plain one, and 0 for any other token. */
int assignment_operator(int kind);

/* These read a TOKEN_NUMBER, and fail the job if it is malformed. */
bool token_is_float(const Token *token);
bool token_is_double(const Token *token); /* it is a float too */
bool token_is_unsigned(const Token *token);
int64_t token_integer(Job *job, const Token *token);
float token_float(Job *job, const Token *token, bool allow_suffix);
double token_double(Job *job, const Token *token);
