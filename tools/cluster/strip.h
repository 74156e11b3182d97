/* One row of tiles, compressed as a piece of a PNG's data. Compressing takes longer than most drawing, so each rank
 * does its own. A strip refers to no other, so the file is the same however the strips were shared out. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint32_t size;                /* of `bytes` */
    uint32_t plain_size, adler32; /* of what they expand to */
    uint8_t bytes[];              /* deflate blocks, none of them final */
} Strip;

/* The most that a strip takes, with its header. */
size_t strip_capacity(int width);
/* `pixels` is RGBA, bottom row first. The caller frees the result, which is NULL if memory runs out. */
Strip *strip_compress(const uint8_t *pixels, int width, int row_count);
