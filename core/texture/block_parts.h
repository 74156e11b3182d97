/* But for ASTC, a block has 4x4 texels, and is one or two parts of 64 bits, each of which codes some channels. Private
 * to compression. */
#pragma once

#include "core/texture/compression.h"

enum { BLOCK_SIZE = 4, BLOCK_TEXELS = BLOCK_SIZE * BLOCK_SIZE };

/* A block's texels, row by row. Signed channels hold two's complement. */
typedef struct {
    int32_t texel[BLOCK_TEXELS][4];
} BlockTexels;

/* A part of one channel takes that channel's number. A colour part writes alpha too, and ignores the number. */
typedef struct {
    void (*decode)(uint64_t bits, int channel, BlockTexels *block);
    uint64_t (*encode)(const BlockTexels *block, int channel); /* may be NULL */
} BlockPart;

/* `bits` is the part's bytes, read as a little-endian number. */
extern const BlockPart dxt_opaque_color, dxt_cut_out_color, dxt_four_colors, dxt_explicit_alpha, rgtc_unsigned,
    rgtc_signed, etc_color, etc_punchthrough_color, eac_alpha, eac_unsigned, eac_signed;

/* Bits `high` down to `low`. */
static inline int bit_field(uint64_t bits, int high, int low)
{
    return (int)(bits >> low & ((UINT64_C(2) << (high - low)) - 1));
}

/* From `bits` bits to `to` bits, at most twice as many, by repeating the high ones. */
static inline int widen_bits(int value, int bits, int to)
{
    return value << (to - bits) | value >> (2 * bits - to);
}
