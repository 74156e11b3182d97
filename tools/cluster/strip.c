#include "tools/cluster/strip.h"

#include "core/sizes.h"

#include <png.h>
#include <stdlib.h>
#include <zlib.h>

enum {
    LEVEL = 3,              /* the last of zlib's quick ones */
    RAW_WINDOW_BITS = -15,  /* negative for no header or trailer */
    MEMORY_LEVEL = 8,       /* the default, for which compressBound() holds */
    FLUSH_MARKER_BYTES = 16 /* at most */
};

static size_t filtered_size(int width)
{
    return 1 + 4 * (size_t)width;
}

size_t strip_capacity(int width)
{
    return sizeof(Strip) + compressBound(TS_TILE_SIZE * filtered_size(width)) + FLUSH_MARKER_BYTES;
}

/* PNG's "Sub" filter, which needs no other row. */
static void filter_row(uint8_t *restrict to, const uint8_t *restrict from, size_t size)
{
    *to++ = PNG_FILTER_VALUE_SUB;
    for (size_t i = 0; i < 4; i++)
        to[i] = from[i];
    for (size_t i = 4; i < size; i++)
        to[i] = (uint8_t)(from[i] - from[i - 4]);
}

static bool deflate_into(Strip *strip, size_t capacity, uint8_t *plain, size_t plain_size)
{
    z_stream stream = {.next_in = plain,
                       .avail_in = (uInt)plain_size,
                       .next_out = strip->bytes,
                       .avail_out = (uInt)(capacity - sizeof *strip)};
    if (deflateInit2(&stream, LEVEL, Z_DEFLATED, RAW_WINDOW_BITS, MEMORY_LEVEL, Z_DEFAULT_STRATEGY) != Z_OK)
        return false;
    /* This flush ends on a whole byte, so that the next strip can follow. */
    bool is_done = deflate(&stream, Z_SYNC_FLUSH) == Z_OK && stream.avail_out > 0;
    strip->size = (uint32_t)stream.total_out;
    strip->plain_size = (uint32_t)plain_size;
    strip->adler32 = (uint32_t)adler32(1, plain, (uInt)plain_size);
    deflateEnd(&stream);
    return is_done;
}

Strip *strip_compress(const uint8_t *pixels, int width, int row_count)
{
    size_t row_size = 4 * (size_t)width, plain_size = (size_t)row_count * filtered_size(width);
    uint8_t *plain = malloc(plain_size);
    Strip *strip = malloc(strip_capacity(width)), *fitted = NULL;
    if (plain && strip) {
        for (int y = 0; y < row_count; y++)
            filter_row(plain + y * filtered_size(width), pixels + (row_count - 1 - y) * row_size, row_size);
        if (deflate_into(strip, strip_capacity(width), plain, plain_size))
            fitted = realloc(strip, sizeof *strip + strip->size);
    }
    if (!fitted)
        free(strip);
    free(plain);
    return fitted;
}
