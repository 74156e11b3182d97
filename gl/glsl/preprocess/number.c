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

bool token_is_double(const Token *token)
{
    const char *suffix = token->name->text + max_int(token->name->length - 2, 0);
    return token_is_float(token) && (strcmp(suffix, "lf") == 0 || strcmp(suffix, "LF") == 0);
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

typedef struct {
    const char *whole, *fraction, *suffix;
    int whole_digits, fraction_digits;
    long exponent;
} Decimal;

static Decimal read_decimal(Job *job, const Token *token)
{
    Decimal d = {.whole = token->name->text};
    d.whole_digits = (int)strspn(d.whole, decimal_digits);
    d.fraction = d.whole + d.whole_digits + (d.whole[d.whole_digits] == '.');
    d.fraction_digits = (int)strspn(d.fraction, decimal_digits);

    const char *rest = d.fraction + d.fraction_digits;
    if (*rest == 'e' || *rest == 'E') {
        bool negative = rest[1] == '-';
        rest += negative || rest[1] == '+' ? 2 : 1;
        if (!strspn(rest, decimal_digits))
            reject(job, token);
        for (; *rest >= '0' && *rest <= '9'; rest++)
            d.exponent = d.exponent < 100000000 ? d.exponent * 10 + (*rest - '0') : d.exponent;
        d.exponent = negative ? -d.exponent : d.exponent;
    }
    d.suffix = rest;
    return d;
}

/* Without its decimal point, a number reads the same in every locale. */
static const char *without_point(Job *job, const Decimal *d)
{
    return job_format(job, &job->scratch, "%.*s%.*se%ld", d->whole_digits, d->whole, d->fraction_digits, d->fraction,
                      d->exponent - d->fraction_digits);
}

/* Most numbers are a few digits over a small power of ten. Both are exact as floats, so the quotient is rounded once.
 */
static bool read_short_float(const Decimal *d, float *value)
{
    enum { EXACT_DIGITS = 7 };
    if (d->exponent || d->whole_digits + d->fraction_digits > EXACT_DIGITS)
        return false;
    int digits = 0, power = 1;
    for (int i = 0; i < d->whole_digits; i++)
        digits = 10 * digits + (d->whole[i] - '0');
    for (int i = 0; i < d->fraction_digits; i++, power *= 10)
        digits = 10 * digits + (d->fraction[i] - '0');
    *value = (float)digits / (float)power;
    return true;
}

float token_float(Job *job, const Token *token, bool allow_suffix)
{
    Decimal decimal = read_decimal(job, token);
    bool has_suffix = (decimal.suffix[0] | ' ') == 'f';
    if (has_suffix && !allow_suffix)
        job_warn(job, token->at, "the suffix of `%s' is not standard before GLSL 1.20", token->name->text);
    if (decimal.suffix[has_suffix])
        reject(job, token);
    float value;
    return read_short_float(&decimal, &value) ? value : strtof(without_point(job, &decimal), NULL);
}

double token_double(Job *job, const Token *token)
{
    Decimal decimal = read_decimal(job, token);
    if (strlen(decimal.suffix) != 2)
        reject(job, token);
    return strtod(without_point(job, &decimal), NULL);
}
