/* The values of numeric literals, whatever the process's locale. */
#include "gl/glsl/preprocess/token.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char decimal_digits[] = "0123456789";

static bool is_hexadecimal(const char *text)
{
    return text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
}

_Noreturn static void reject(Job *job, const Token *token)
{
    job_fail(job, token->at, "`%s' is not a number", token->name->text);
}

bool token_is_float(const Token *token)
{
    return !is_hexadecimal(token->name->text) && strpbrk(token->name->text, ".eE");
}

bool token_is_unsigned(const Token *token)
{
    return (token->name->text[token->name->length - 1] | ' ') == 'u';
}

int64_t token_integer(Job *job, const Token *token)
{
    char *end;
    unsigned long long value = strtoull(token->name->text, &end, 0);
    if (end[token_is_unsigned(token)] || (token->name->text[1] | ' ') == 'b') /* some C libraries read binary */
        reject(job, token);
    if (value > UINT32_MAX)
        job_fail(job, token->at, "`%s' does not fit in 32 bits", token->name->text);
    return (int64_t)value;
}

/* Most numbers are a few digits over a small power of ten. Both are exact as floats, so the quotient is rounded once.
 */
static bool read_short_float(const char *text, int whole_digits, int fraction_digits, float *value)
{
    enum { EXACT_DIGITS = 7 };
    if (whole_digits + fraction_digits > EXACT_DIGITS)
        return false;
    int digits = 0, power = 1;
    for (int i = 0; i < whole_digits; i++)
        digits = 10 * digits + (text[i] - '0');
    for (int i = 0; i < fraction_digits; i++, power *= 10)
        digits = 10 * digits + (text[whole_digits + 1 + i] - '0');
    *value = (float)digits / (float)power;
    return true;
}

float token_float(Job *job, const Token *token, bool allow_suffix)
{
    const char *text = token->name->text;
    int whole_digits = (int)strspn(text, decimal_digits);
    const char *fraction = text + whole_digits + (text[whole_digits] == '.');
    int fraction_digits = (int)strspn(fraction, decimal_digits);

    const char *rest = fraction + fraction_digits;
    long exponent = 0;
    if (*rest == 'e' || *rest == 'E') {
        bool negative = rest[1] == '-';
        rest += negative || rest[1] == '+' ? 2 : 1;
        if (!strspn(rest, decimal_digits))
            reject(job, token);
        for (; *rest >= '0' && *rest <= '9'; rest++)
            exponent = exponent < 100000000 ? exponent * 10 + (*rest - '0') : exponent;
        exponent = negative ? -exponent : exponent;
    }
    if (*rest == 'f' || *rest == 'F') {
        if (!allow_suffix)
            job_warn(job, token->at, "the suffix of `%s' is not standard before GLSL 1.20", text);
        rest++;
    }
    if (*rest)
        reject(job, token);

    float value;
    if (exponent == 0 && read_short_float(text, whole_digits, fraction_digits, &value))
        return value;
    /* Without its decimal point, the number reads the same in every locale. */
    return strtof(job_format(job, &job->scratch, "%.*s%.*se%ld", whole_digits, text, fraction_digits, fraction,
                             exponent - fraction_digits),
                  NULL);
}
