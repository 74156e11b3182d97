/* BPTC: BC7 for bytes, and BC6H for half floats. A block of 128 bits splits its texels into up to three subsets. Each
 * subset has two ends, and each texel an index that says how far between them it lies. Private to compression. */
#pragma once

#include "core/texture/block_parts.h"

/* Fields follow each other from the lowest bit up. */
typedef unsigned __int128 BptcBits;

/* A channel is a byte, or the bits of a half float. */
void bc7_decode(BptcBits bits, BlockTexels *block);
void bc6h_decode(BptcBits bits, bool is_signed, BlockTexels *block);
/* Each uses only the mode with one subset and indices of four bits. */
BptcBits bc7_encode(const BlockTexels *block);
BptcBits bc6h_encode(const BlockTexels *block, bool is_signed);

/* bptc.c has what the two have in common. */

static inline int bptc_take(BptcBits *bits, int count)
{
    int value = (int)((uint32_t)*bits & low_bits(count));
    *bits >>= count;
    return value;
}

/* Puts a field before those that `bits` has. */
static inline BptcBits bptc_prepend(BptcBits bits, int value, int count)
{
    return bits << count | ((uint32_t)value & low_bits(count));
}

typedef struct {
    uint32_t subsets; /* two bits for each texel */
    uint16_t anchors; /* a bit for one texel of each subset, whose index leaves out its top bit, which is 0 */
} BptcPartition;

BptcPartition bptc_partition(int subsets, int number);

static inline int bptc_subset(BptcPartition partition, int texel)
{
    return (int)(partition.subsets >> 2 * texel & 3);
}

/* Reads each texel's index, and gives the weight of the second end, out of 64. */
void bptc_take_weights(BptcBits *bits, int index_bits, BptcPartition partition, uint8_t weights[BLOCK_TEXELS]);

static inline int bptc_mix(int first, int second, int weight)
{
    return (first * (64 - weight) + second * weight + 32) >> 6;
}

/* Takes the two texels that lie farthest apart for the ends, and returns the indices that are nearest to the rest. */
BptcBits bptc_fit(const BlockTexels *block, const int32_t *ends[2]);
