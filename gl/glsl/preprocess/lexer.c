#include "gl/glsl/preprocess/lexer.h"

#include <string.h>

enum { END_OF_TEXT = -1 };

/* In the order of TokenKind. */
static const char operators[][4] = {"++", "--", "<=", ">=", "==", "!=", "&&", "||", "^^", "<<",  ">>",
                                    "##", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="};

static bool is_digit(int c)
{
    return c >= '0' && c <= '9';
}

static bool is_letter(int c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

static bool is_line_end(int c)
{
    return c == '\n' || c == '\r';
}

/* CR, LF, or one of each. */
static void pass_line_end(Lexer *lexer)
{
    char first = *lexer->cursor++;
    if (lexer->cursor < lexer->end && is_line_end(*lexer->cursor) && *lexer->cursor != first)
        lexer->cursor++;
    lexer->at.line++;
    lexer->at.column = 1;
}

static bool may_count_as_nothing(int c)
{
    return c == '\0' || c == '\\' || c == 0xef;
}

/* Passes over whatever counts as nothing at all, and returns the character after it. */
static int skip_to_character(Lexer *lexer)
{
    while (lexer->cursor < lexer->end) {
        int c = (uint8_t)*lexer->cursor;
        ptrdiff_t left = lexer->end - lexer->cursor;
        if (c == '\\' && left > 1 && is_line_end(lexer->cursor[1])) {
            lexer->cursor++;
            pass_line_end(lexer);
        } else if (c == 0xef && left > 2 && memcmp(lexer->cursor, "\xef\xbb\xbf", 3) == 0) {
            lexer->cursor += 3;
        } else if (c == '\0') {
            lexer->cursor++;
        } else {
            return c;
        }
    }
    return END_OF_TEXT;
}

static inline int peek(Lexer *lexer)
{
    int c = lexer->cursor < lexer->end ? (uint8_t)*lexer->cursor : '\0';
    return may_count_as_nothing(c) ? skip_to_character(lexer) : c;
}

static bool at_line_end(Lexer *lexer)
{
    int c = peek(lexer);
    return c == END_OF_TEXT || is_line_end(c);
}

static inline int take(Lexer *lexer)
{
    int c = peek(lexer);
    if (is_line_end(c)) {
        pass_line_end(lexer);
        return '\n';
    }
    if (c != END_OF_TEXT) {
        lexer->cursor++;
        lexer->at.column += (c & 0xc0) != 0x80; /* a UTF-8 character is one column */
    }
    return c;
}

/* Nearly all text is printable ASCII with no backslash, where a byte is a character and a column. Passes over such
 * bytes, up to `stop`. */
static void pass_simple_text(Lexer *lexer, char stop)
{
    const char *cursor = lexer->cursor;
    while (cursor < lexer->end && *cursor >= ' ' && *cursor <= '~' && *cursor != '\\' && *cursor != stop)
        cursor++;
    lexer->at.column += (int)(cursor - lexer->cursor);
    lexer->cursor = cursor;
}

/* Called after a slash. */
static bool skip_comment(Lexer *lexer, Location start)
{
    if (peek(lexer) == '/') {
        for (; !at_line_end(lexer); pass_simple_text(lexer, '\0'))
            take(lexer);
        return true;
    }
    if (peek(lexer) != '*')
        return false;
    take(lexer);
    for (int c = take(lexer); c != '*' || peek(lexer) != '/'; c = take(lexer)) {
        if (c == END_OF_TEXT)
            job_fail(lexer->names->job, start, "this comment never ends");
        pass_simple_text(lexer, '*');
    }
    take(lexer);
    return true;
}

/* A name that nothing interrupts is read where it lies. `lexer` is just past its first letter. */
static Name *read_simple_name(Lexer *lexer)
{
    const char *start = lexer->cursor - 1, *cursor = lexer->cursor;
    while (cursor < lexer->end && (is_letter(*cursor) || is_digit(*cursor)))
        cursor++;
    if (cursor < lexer->end && may_count_as_nothing((uint8_t)*cursor))
        return NULL;
    lexer->at.column += (int)(cursor - lexer->cursor);
    lexer->cursor = cursor;
    return intern(lexer->names, start, (int)(cursor - start));
}

/* A number runs on through any letters, so that "1x" is one bad token. */
static Name *read_word(Lexer *lexer, int first, bool is_number)
{
    char *text = lexer->spelling;
    int length = 0;
    text[length++] = (char)first;
    for (bool takes_point = is_number && first != '.';; text[length++] = (char)take(lexer)) {
        int c = peek(lexer);
        if (is_letter(c) || is_digit(c))
            continue;
        bool in_exponent = is_number && (text[length - 1] | ' ') == 'e' && (text[1] | ' ') != 'x';
        if (c == '.' ? !takes_point : !in_exponent || (c != '+' && c != '-'))
            return intern(lexer->names, text, length);
        takes_point = false;
    }
}

static int read_operator(Lexer *lexer, int first)
{
    int second = peek(lexer);
    for (int i = 0; (second == '=' || second == first) && i < COUNT_OF(operators); i++) {
        if (operators[i][0] != first || operators[i][1] != second)
            continue;
        take(lexer);
        int kind = TOKEN_INCREMENT + i;
        if ((kind != TOKEN_SHIFT_LEFT && kind != TOKEN_SHIFT_RIGHT) || peek(lexer) != '=')
            return kind;
        take(lexer);
        return kind == TOKEN_SHIFT_LEFT ? TOKEN_SHIFT_LEFT_ASSIGN : TOKEN_SHIFT_RIGHT_ASSIGN;
    }
    return first;
}

void lexer_init(Lexer *lexer, Dictionary *names, const char *source, size_t length)
{
    *lexer = (Lexer){names, source, source + length, {0, 1, 1}, SCRATCH(names->job, char, length)};
}

Token lexer_next(Lexer *lexer)
{
    for (Token token = {0};; token.after_space = true) {
        for (; lexer->cursor < lexer->end && *lexer->cursor == ' '; token.after_space = true) {
            lexer->cursor++;
            lexer->at.column++;
        }
        peek(lexer);
        token.at = lexer->at;
        int c = take(lexer);
        if (c == ' ' || c == '\t' || c == '\v' || c == '\f' || (c == '/' && skip_comment(lexer, token.at)))
            continue;
        bool is_number = is_digit(c) || (c == '.' && is_digit(peek(lexer)));
        if (is_number || is_letter(c)) {
            token.kind = is_number ? TOKEN_NUMBER : TOKEN_IDENTIFIER;
            if (is_number || !(token.name = read_simple_name(lexer)))
                token.name = read_word(lexer, c, is_number);
            if (peek(lexer) > '~') /* the fault to report is the letter that is not ASCII, not half a word */
                return lexer_next(lexer);
        } else if (c != END_OF_TEXT) {
            token.kind = c == '\n' ? TOKEN_NEWLINE : read_operator(lexer, c);
        }
        return token;
    }
}

void lexer_skip_line(Lexer *lexer)
{
    for (; !at_line_end(lexer); pass_simple_text(lexer, '/')) {
        Location at = lexer->at;
        if (take(lexer) == '/')
            skip_comment(lexer, at);
    }
}

const char *token_spelling(Job *job, const Token *token)
{
    if (token->name)
        return token->name->text;
    if (token->kind >= TOKEN_INCREMENT)
        return operators[token->kind - TOKEN_INCREMENT];
    if (token->kind == TOKEN_END || token->kind == TOKEN_NEWLINE)
        return token->kind == TOKEN_END ? "end of text" : "end of line";
    return job_format(job, &job->scratch, token->kind > ' ' && token->kind <= '~' ? "%c" : "\\x%02x", token->kind);
}

bool is_word(const Token *token, const char *word)
{
    return token->kind == TOKEN_IDENTIFIER && token->name->text[0] == word[0] && strcmp(token->name->text, word) == 0;
}

int assignment_operator(int kind)
{
    static const int applied[] = {'+', '-', '*', '/', '%', '&', '|', '^', TOKEN_SHIFT_LEFT, TOKEN_SHIFT_RIGHT};
    if (kind >= TOKEN_ADD_ASSIGN && kind <= TOKEN_SHIFT_RIGHT_ASSIGN)
        return applied[kind - TOKEN_ADD_ASSIGN];
    return kind == '=' ? '=' : 0;
}

int token_precedence(int kind)
{
    static const uint8_t levels[TOKEN_PASTE] = {[TOKEN_OR] = 1,
                                                [TOKEN_XOR] = 2,
                                                [TOKEN_AND] = 3,
                                                ['|'] = 4,
                                                ['^'] = 5,
                                                ['&'] = 6,
                                                [TOKEN_EQUAL] = 7,
                                                [TOKEN_NOT_EQUAL] = 7,
                                                ['<'] = 8,
                                                ['>'] = 8,
                                                [TOKEN_LESS_EQUAL] = 8,
                                                [TOKEN_GREATER_EQUAL] = 8,
                                                [TOKEN_SHIFT_LEFT] = 9,
                                                [TOKEN_SHIFT_RIGHT] = 9,
                                                ['+'] = 10,
                                                ['-'] = 10,
                                                ['*'] = 11,
                                                ['/'] = 11,
                                                ['%'] = 11};
    return kind < TOKEN_PASTE ? levels[kind] : 0;
}
