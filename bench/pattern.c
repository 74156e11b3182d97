#include "bench/pattern.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TOO_LARGE = 1000000 };

typedef struct {
    const uint8_t *at, *end;
    bool is_pbm;
    PatternError *error;
    int width, height;
    bool is_black[PATTERN_SIZE][PATTERN_SIZE]; /* the top row first */
} Reader;

__attribute__((format(printf, 2, 3))) static bool refuse(PatternError *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
    return false;
}

static int peek(const Reader *reader)
{
    return reader->at < reader->end ? *reader->at : EOF;
}

static bool take(Reader *reader, const char *text)
{
    size_t length = strlen(text);
    if ((size_t)(reader->end - reader->at) < length || memcmp(reader->at, text, length) != 0)
        return false;
    reader->at += length;
    return true;
}

static void skip_to_line_end(Reader *reader)
{
    while (peek(reader) != EOF && peek(reader) != '\n' && peek(reader) != '\r')
        reader->at++;
}

static void skip_space_and_comments(Reader *reader)
{
    for (;;) {
        if (isspace(peek(reader))) {
            reader->at++;
        } else if (take(reader, reader->is_pbm ? "#" : "//")) {
            skip_to_line_end(reader);
        } else if (!reader->is_pbm && take(reader, "/*")) {
            while (peek(reader) != EOF && !take(reader, "*/"))
                reader->at++;
        } else {
            return;
        }
    }
}

/* Returns -1 if there is none, and at most TOO_LARGE. */
static int take_number(Reader *reader)
{
    skip_space_and_comments(reader);
    int base = 10, value = -1;
    if (!reader->is_pbm && (take(reader, "0x") || take(reader, "0X")))
        base = 16;
    for (; isxdigit(peek(reader)); reader->at++) {
        int digit = isdigit(peek(reader)) ? peek(reader) - '0' : tolower(peek(reader)) - 'a' + 10;
        if (digit >= base)
            return -1;
        value = value < 0 ? digit : value * base + digit;
        value = value < TOO_LARGE ? value : TOO_LARGE;
    }
    return value;
}

static bool check_size(const Reader *reader)
{
    if (reader->width < 0 || reader->height < 0)
        return refuse(reader->error, "its width and height are missing, or are not numbers");
    if (reader->width && reader->height && PATTERN_SIZE % reader->width == 0 && PATTERN_SIZE % reader->height == 0)
        return true;
    return refuse(reader->error, "it is %d x %d pixels; each side must be 1, 2, 4, 8, 16 or 32", reader->width,
                  reader->height);
}

static bool read_plain_pbm(Reader *reader)
{
    for (int i = 0; i < reader->width * reader->height; i++, reader->at++) {
        skip_space_and_comments(reader);
        if (peek(reader) != '0' && peek(reader) != '1')
            return refuse(reader->error, "pixel %d of %d is %s", i + 1, reader->width * reader->height,
                          peek(reader) == EOF ? "missing" : "neither 0 nor 1");
        reader->is_black[i / reader->width][i % reader->width] = peek(reader) == '1';
    }
    /* Any text may follow, but nothing but pixels means that the size is wrong. */
    bool has_more_pixels = false;
    for (skip_space_and_comments(reader); take(reader, "0") || take(reader, "1"); skip_space_and_comments(reader))
        has_more_pixels = true;
    return !has_more_pixels || peek(reader) != EOF ||
           refuse(reader->error, "it holds more pixels than its width and height say");
}

/* Copying a file as text turns each LF among its pixels into CRLF, and the file grows by just as much. */
static bool has_grown_as_text(const Reader *reader, int bytes)
{
    ptrdiff_t surplus = reader->end - reader->at - bytes;
    int line_ends = 0;
    for (const uint8_t *at = reader->at; at + 1 < reader->end && at - reader->at < bytes + line_ends; at++)
        line_ends += at[0] == '\r' && at[1] == '\n';
    return line_ends > 0 && surplus == line_ends;
}

static bool read_raw_pbm(Reader *reader)
{
    int row_bytes = (reader->width + 7) / 8, bytes = row_bytes * reader->height;
    if (take(reader, "#"))
        skip_to_line_end(reader);
    /* One white-space character ends the header, as the pixels may look like more. CRLF is told by the length. */
    bool has_crlf = reader->end - reader->at == bytes + 2 && take(reader, "\r\n");
    if (!has_crlf && isspace(peek(reader)))
        reader->at++;
    if (reader->end - reader->at < bytes)
        return refuse(reader->error, "it holds %d bytes of pixels, not %d", (int)(reader->end - reader->at), bytes);
    for (int y = 0; y < reader->height; y++) {
        for (int x = 0; x < reader->width; x++)
            reader->is_black[y][x] = reader->at[y * row_bytes + x / 8] >> (7 - x % 8) & 1;
    }
    return !has_grown_as_text(reader, bytes) ||
           refuse(reader->error, "more follows its %d bytes of pixels; was it copied as text?", bytes);
}

static bool read_pbm(Reader *reader, bool (*read_pixels)(Reader *reader))
{
    reader->is_pbm = true;
    reader->width = take_number(reader);
    reader->height = take_number(reader);
    return check_size(reader) && read_pixels(reader);
}

static bool ends_with(const uint8_t *start, const uint8_t *end, const char *suffix)
{
    size_t length = strlen(suffix);
    return (size_t)(end - start) >= length && memcmp(end - length, suffix, length) == 0;
}

/* Reads up to the array's brace. Returns the bits in an element: 16 in X10's format, and otherwise 8. */
static int read_xbm_header(Reader *reader)
{
    int element_bits = 8;
    reader->width = reader->height = -1;
    for (skip_space_and_comments(reader); peek(reader) != EOF && peek(reader) != '{'; skip_space_and_comments(reader)) {
        /* Programs make the names from the file's, so they may hold anything. */
        const uint8_t *word = reader->at++;
        while (peek(reader) != EOF && !isspace(peek(reader)) && peek(reader) != '{')
            reader->at++;
        if (ends_with(word, reader->at, "width"))
            reader->width = take_number(reader);
        else if (ends_with(word, reader->at, "height"))
            reader->height = take_number(reader);
        else if (reader->at - word == 5 && ends_with(word, reader->at, "short"))
            element_bits = 16;
        else if (ends_with(word, reader->at, "char"))
            element_bits = 8;
    }
    return element_bits;
}

static bool read_xbm(Reader *reader)
{
    int bits = read_xbm_header(reader);
    if (!check_size(reader))
        return false;
    if (!take(reader, "{"))
        return refuse(reader->error, "it has no array of pixels");
    int per_row = (reader->width + bits - 1) / bits, count = per_row * reader->height;
    for (int i = 0; i < count; i++) {
        int value = take_number(reader);
        if (value < 0 || value >> bits)
            return refuse(reader->error, "value %d of %d is missing, or is not a number of %d bits", i + 1, count,
                          bits);
        for (int bit = 0; bit < bits; bit++)
            reader->is_black[i / per_row][i % per_row * bits + bit] = value >> bit & 1;
        skip_space_and_comments(reader);
        take(reader, ",");
    }
    skip_space_and_comments(reader);
    return take(reader, "}") || refuse(reader->error, "its array does not end after %d values", count);
}

static bool read_any(Reader *reader)
{
    if (take(reader, "\xFF\xFE") || take(reader, "\xFE\xFF"))
        return refuse(reader->error, "it is UTF-16 text; save it as ASCII or UTF-8");
    take(reader, "\xEF\xBB\xBF");
    skip_space_and_comments(reader);
    if (peek(reader) == EOF)
        return refuse(reader->error, "it is empty");
    if (take(reader, "P1"))
        return read_pbm(reader, read_plain_pbm);
    if (take(reader, "P4"))
        return read_pbm(reader, read_raw_pbm);
    if (take(reader, "P2") || take(reader, "P3") || take(reader, "P5") || take(reader, "P6") || take(reader, "P7"))
        return refuse(reader->error,
                      "it is in grey or colour; make it one bit a pixel: convert IN -monochrome OUT.pbm");
    if (peek(reader) == '#')
        return read_xbm(reader);
    return refuse(reader->error, "it is neither PBM nor XBM; convert it: convert IN -monochrome OUT.pbm");
}

bool pattern_parse(const uint8_t *bytes, size_t size, Pattern *pattern, PatternError *error)
{
    if (size > MAX_PATTERN_FILE)
        return refuse(error, "it is over 1 MiB, far too much for 32 x 32 pixels");
    Reader reader = {.at = bytes, .end = bytes + size, .error = error};
    if (!read_any(&reader))
        return false;
    *pattern = (Pattern){0};
    for (int y = 0; y < PATTERN_SIZE; y++) {
        for (int x = 0; x < PATTERN_SIZE; x++)
            pattern->row[PATTERN_SIZE - 1 - y][x / 8] |=
                reader.is_black[y & (reader.height - 1)][x & (reader.width - 1)] << (7 - x % 8);
    }
    return true;
}

bool pattern_load(const char *path, Pattern *pattern, PatternError *error)
{
    FILE *file = fopen(path, "rb");
    uint8_t *bytes = file ? malloc(MAX_PATTERN_FILE + 1) : NULL;
    size_t size = bytes ? fread(bytes, 1, MAX_PATTERN_FILE + 1, file) : 0;
    bool loaded =
        bytes && !ferror(file) ? pattern_parse(bytes, size, pattern, error) : refuse(error, "%s", strerror(errno));
    free(bytes);
    if (file)
        (void)fclose(file);
    return loaded;
}
