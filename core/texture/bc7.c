#include "core/texture/bptc.h"

enum { ALPHA = 3, MAX_ENDS = 6, ENCODED_MODE = 6 };

typedef struct {
    uint8_t subsets;
    uint8_t partition_bits, rotation_bits, selection_bits;
    uint8_t color_bits, alpha_bits;
    uint8_t ends_per_low_bit; /* 1 or 2 if ends have one more bit, the same below every channel; else 0 */
    uint8_t index_bits[2];
} Mode;

static const Mode modes[8] = {
    {3, 4, 0, 0, 4, 0, 1, {3, 0}}, {2, 6, 0, 0, 6, 0, 2, {3, 0}}, {3, 6, 0, 0, 5, 0, 0, {2, 0}},
    {2, 6, 0, 0, 7, 0, 1, {2, 0}}, {1, 0, 2, 1, 5, 6, 0, {2, 3}}, {1, 0, 2, 0, 7, 8, 0, {2, 2}},
    {1, 0, 0, 0, 7, 7, 1, {4, 0}}, {2, 6, 0, 0, 5, 5, 1, {2, 0}},
};

static void take_ends(BptcBits *bits, const Mode *mode, int ends[MAX_ENDS][4])
{
    int count = 2 * mode->subsets, extra = mode->ends_per_low_bit != 0, low_bit = 0;
    for (int c = 0; c < 4; c++) {
        for (int end = 0; end < count; end++)
            ends[end][c] = bptc_take(bits, c == ALPHA ? mode->alpha_bits : mode->color_bits);
    }
    for (int end = 0; end < count; end++) {
        if (extra && end % mode->ends_per_low_bit == 0)
            low_bit = bptc_take(bits, 1);
        for (int c = 0; c < 4; c++) {
            int stored = c == ALPHA ? mode->alpha_bits : mode->color_bits;
            ends[end][c] = stored ? widen_bits(ends[end][c] << extra | low_bit, stored + extra, 8) : 255;
        }
    }
}

/* The mode is the number of zeros before the first one. A block with no mode is transparent black. */
void bc7_decode(BptcBits bits, BlockTexels *block)
{
    if ((uint8_t)bits == 0) {
        *block = (BlockTexels){0};
        return;
    }
    int number = __builtin_ctz((uint8_t)bits);
    const Mode *mode = &modes[number];
    bits >>= number + 1;
    BptcPartition partition = bptc_partition(mode->subsets, bptc_take(&bits, mode->partition_bits));
    int rotation = bptc_take(&bits, mode->rotation_bits);
    int color_set = bptc_take(&bits, mode->selection_bits), alpha_set = mode->index_bits[1] && !color_set;
    int ends[MAX_ENDS][4] = {0};
    take_ends(&bits, mode, ends);
    uint8_t weights[2][BLOCK_TEXELS] = {0};
    for (int set = 0; set < 2 && mode->index_bits[set]; set++)
        bptc_take_weights(&bits, mode->index_bits[set], partition, weights[set]);

    /* A rotation swaps alpha with red, green or blue. */
    int swapped = (rotation + ALPHA) % 4;
    for (int i = 0; i < BLOCK_TEXELS; i++) {
        int first = 2 * bptc_subset(partition, i);
        for (int c = 0; c < ALPHA; c++)
            block->texel[i][c == swapped ? ALPHA : c] =
                bptc_mix(ends[first][c], ends[first + 1][c], weights[color_set][i]);
        block->texel[i][swapped] = bptc_mix(ends[first][ALPHA], ends[first + 1][ALPHA], weights[alpha_set][i]);
    }
}

/* An end's low bit is its alpha's, so that opaque stays opaque, and clear stays clear. */
BptcBits bc7_encode(const BlockTexels *block)
{
    const int32_t *ends[2];
    BptcBits bits = bptc_fit(block, ends);
    for (int end = 1; end >= 0; end--)
        bits = bptc_prepend(bits, ends[end][ALPHA], 1);
    for (int c = ALPHA; c >= 0; c--) {
        for (int end = 1; end >= 0; end--)
            bits = bptc_prepend(bits, ends[end][c] >> 1, 7);
    }
    return bptc_prepend(bits, 1 << ENCODED_MODE, ENCODED_MODE + 1);
}
