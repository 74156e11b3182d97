#include "core/texture/bptc.h"

#include <stdlib.h>

enum { HALF_ONE = 0x3C00, HALF_MAX = 0x7BFF, HALF_INFINITY = 0x7C00, HALF_SIGN = 0x8000 };
enum { ENCODED_MODE = 3, ENCODED_BITS = 10 };

/* A channel of one of the four ends. */
enum { R0 = 1, G0, B0, R1, G1, B1, R2, G2, B2, R3, G3, B3 };

/* The next bits of a block are these bits of a value. They may run downward. */
typedef struct {
    uint8_t value, first, last;
} Field;

typedef struct {
    uint8_t number, subsets;
    bool has_deltas; /* the other ends count from the first */
    uint8_t first_bits, other_bits[3];
    Field fields[24]; /* up to one with no value */
} Mode;

/* clang-format off */
static const Mode modes[] = {
    {0, 2, true, 10, {5, 5, 5},
     {{G2, 4, 4}, {B2, 4, 4}, {B3, 4, 4}, {R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 4}, {G3, 4, 4}, {G2, 0, 3},
      {G1, 0, 4}, {B3, 0, 0}, {G3, 0, 3}, {B1, 0, 4}, {B3, 1, 1}, {B2, 0, 3}, {R2, 0, 4}, {B3, 2, 2}, {R3, 0, 4},
      {B3, 3, 3}}},
    {1, 2, true, 7, {6, 6, 6},
     {{G2, 5, 5}, {G3, 4, 4}, {G3, 5, 5}, {R0, 0, 6}, {B3, 0, 0}, {B3, 1, 1}, {B2, 4, 4}, {G0, 0, 6}, {B2, 5, 5},
      {B3, 2, 2}, {G2, 4, 4}, {B0, 0, 6}, {B3, 3, 3}, {B3, 5, 5}, {B3, 4, 4}, {R1, 0, 5}, {G2, 0, 3}, {G1, 0, 5},
      {G3, 0, 3}, {B1, 0, 5}, {B2, 0, 3}, {R2, 0, 5}, {R3, 0, 5}}},
    {2, 2, true, 11, {5, 4, 4},
     {{R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 4}, {R0, 10, 10}, {G2, 0, 3}, {G1, 0, 3}, {G0, 10, 10}, {B3, 0, 0},
      {G3, 0, 3}, {B1, 0, 3}, {B0, 10, 10}, {B3, 1, 1}, {B2, 0, 3}, {R2, 0, 4}, {B3, 2, 2}, {R3, 0, 4}, {B3, 3, 3}}},
    {6, 2, true, 11, {4, 5, 4},
     {{R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 3}, {R0, 10, 10}, {G3, 4, 4}, {G2, 0, 3}, {G1, 0, 4}, {G0, 10, 10},
      {G3, 0, 3}, {B1, 0, 3}, {B0, 10, 10}, {B3, 1, 1}, {B2, 0, 3}, {R2, 0, 3}, {B3, 0, 0}, {B3, 2, 2}, {R3, 0, 3},
      {G2, 4, 4}, {B3, 3, 3}}},
    {10, 2, true, 11, {4, 4, 5},
     {{R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 3}, {R0, 10, 10}, {B2, 4, 4}, {G2, 0, 3}, {G1, 0, 3}, {G0, 10, 10},
      {B3, 0, 0}, {G3, 0, 3}, {B1, 0, 4}, {B0, 10, 10}, {B2, 0, 3}, {R2, 0, 3}, {B3, 1, 1}, {B3, 2, 2}, {R3, 0, 3},
      {B3, 4, 4}, {B3, 3, 3}}},
    {14, 2, true, 9, {5, 5, 5},
     {{R0, 0, 8}, {B2, 4, 4}, {G0, 0, 8}, {G2, 4, 4}, {B0, 0, 8}, {B3, 4, 4}, {R1, 0, 4}, {G3, 4, 4}, {G2, 0, 3},
      {G1, 0, 4}, {B3, 0, 0}, {G3, 0, 3}, {B1, 0, 4}, {B3, 1, 1}, {B2, 0, 3}, {R2, 0, 4}, {B3, 2, 2}, {R3, 0, 4},
      {B3, 3, 3}}},
    {18, 2, true, 8, {6, 5, 5},
     {{R0, 0, 7}, {G3, 4, 4}, {B2, 4, 4}, {G0, 0, 7}, {B3, 2, 2}, {G2, 4, 4}, {B0, 0, 7}, {B3, 3, 3}, {B3, 4, 4},
      {R1, 0, 5}, {G2, 0, 3}, {G1, 0, 4}, {B3, 0, 0}, {G3, 0, 3}, {B1, 0, 4}, {B3, 1, 1}, {B2, 0, 3}, {R2, 0, 5},
      {R3, 0, 5}}},
    {22, 2, true, 8, {5, 6, 5},
     {{R0, 0, 7}, {B3, 0, 0}, {B2, 4, 4}, {G0, 0, 7}, {G2, 5, 5}, {G2, 4, 4}, {B0, 0, 7}, {G3, 5, 5}, {B3, 4, 4},
      {R1, 0, 4}, {G3, 4, 4}, {G2, 0, 3}, {G1, 0, 5}, {G3, 0, 3}, {B1, 0, 4}, {B3, 1, 1}, {B2, 0, 3}, {R2, 0, 4},
      {B3, 2, 2}, {R3, 0, 4}, {B3, 3, 3}}},
    {26, 2, true, 8, {5, 5, 6},
     {{R0, 0, 7}, {B3, 1, 1}, {B2, 4, 4}, {G0, 0, 7}, {B2, 5, 5}, {G2, 4, 4}, {B0, 0, 7}, {B3, 5, 5}, {B3, 4, 4},
      {R1, 0, 4}, {G3, 4, 4}, {G2, 0, 3}, {G1, 0, 4}, {B3, 0, 0}, {G3, 0, 3}, {B1, 0, 5}, {B2, 0, 3}, {R2, 0, 4},
      {B3, 2, 2}, {R3, 0, 4}, {B3, 3, 3}}},
    {30, 2, false, 6, {6, 6, 6},
     {{R0, 0, 5}, {G3, 4, 4}, {B3, 0, 0}, {B3, 1, 1}, {B2, 4, 4}, {G0, 0, 5}, {G2, 5, 5}, {B2, 5, 5}, {B3, 2, 2},
      {G2, 4, 4}, {B0, 0, 5}, {G3, 5, 5}, {B3, 3, 3}, {B3, 5, 5}, {B3, 4, 4}, {R1, 0, 5}, {G2, 0, 3}, {G1, 0, 5},
      {G3, 0, 3}, {B1, 0, 5}, {B2, 0, 3}, {R2, 0, 5}, {R3, 0, 5}}},
    {3, 1, false, 10, {10, 10, 10},
     {{R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 9}, {G1, 0, 9}, {B1, 0, 9}}},
    {7, 1, true, 11, {9, 9, 9},
     {{R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 8}, {R0, 10, 10}, {G1, 0, 8}, {G0, 10, 10}, {B1, 0, 8},
      {B0, 10, 10}}},
    {11, 1, true, 12, {8, 8, 8},
     {{R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 7}, {R0, 11, 10}, {G1, 0, 7}, {G0, 11, 10}, {B1, 0, 7},
      {B0, 11, 10}}},
    {15, 1, true, 16, {4, 4, 4},
     {{R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 3}, {R0, 15, 10}, {G1, 0, 3}, {G0, 15, 10}, {B1, 0, 3},
      {B0, 15, 10}}},
};
/* clang-format on */

/* NULL for one that is reserved. */
static const Mode *take_mode(BptcBits *bits)
{
    int number = bptc_take(bits, *bits & 2 ? 5 : 2);
    for (int i = 0; i < COUNT_OF(modes); i++) {
        if (modes[i].number == number)
            return &modes[i];
    }
    return NULL;
}

static int sign_extend(int value, int bits)
{
    int sign = 1 << (bits - 1);
    return ((value & (2 * sign - 1)) ^ sign) - sign;
}

/* From `bits` to 16. The magnitude's middle is taken, but for the least and the greatest. */
static int unquantize(int value, int bits, bool is_signed)
{
    int magnitude = abs(value), greatest = (1 << (bits - is_signed)) - 1;
    if (bits - is_signed >= 15 || value == 0)
        return value;
    magnitude = magnitude >= greatest ? 0xFFFF >> is_signed : ((magnitude << 15) + 0x4000) >> (bits - 1);
    return value < 0 ? -magnitude : magnitude;
}

static void take_ends(BptcBits *bits, const Mode *mode, bool is_signed, int ends[4][3])
{
    int coded[4][3] = {0};
    for (const Field *field = mode->fields; field->value; field++) {
        int *value = &coded[(field->value - R0) / 3][(field->value - R0) % 3];
        if (field->first <= field->last)
            *value |= bptc_take(bits, field->last - field->first + 1) << field->first;
        for (int bit = field->first; field->first > field->last && bit >= field->last; bit--)
            *value |= bptc_take(bits, 1) << bit;
    }
    for (int end = 0; end < 4; end++) {
        for (int c = 0; c < 3; c++) {
            int value = coded[end][c];
            if (end > 0 && mode->has_deltas)
                value = (coded[0][c] + sign_extend(value, mode->other_bits[c])) & (int)low_bits(mode->first_bits);
            ends[end][c] =
                unquantize(is_signed ? sign_extend(value, mode->first_bits) : value, mode->first_bits, is_signed);
        }
    }
}

/* Scaling by 31/32 of the range of magnitudes stops short of infinity. */
static int half_of(int value, bool is_signed)
{
    return (value < 0 ? HALF_SIGN : 0) | abs(value) * 31 >> (6 - is_signed);
}

void bc6h_decode(BptcBits bits, bool is_signed, BlockTexels *block)
{
    int ends[4][3] = {0};
    uint8_t weights[BLOCK_TEXELS] = {0};
    BptcPartition partition = {0};
    const Mode *mode = take_mode(&bits);
    if (mode) {
        take_ends(&bits, mode, is_signed, ends);
        partition = bptc_partition(mode->subsets, bptc_take(&bits, mode->subsets == 2 ? 5 : 0));
        bptc_take_weights(&bits, mode->subsets == 2 ? 3 : 4, partition, weights);
    }
    for (int i = 0; i < BLOCK_TEXELS; i++) {
        int first = 2 * bptc_subset(partition, i);
        for (int c = 0; c < 3; c++)
            block->texel[i][c] = half_of(bptc_mix(ends[first][c], ends[first + 1][c], weights[i]), is_signed);
        block->texel[i][3] = HALF_ONE;
    }
}

/* The format mixes the bits of halves as if they were numbers, so the line is fitted to those. NaN becomes 0. */
static int number_of(int half, bool is_signed)
{
    int magnitude = half & ~HALF_SIGN;
    magnitude = magnitude > HALF_INFINITY ? 0 : min_int(magnitude, HALF_MAX);
    return !(half & HALF_SIGN) ? magnitude : is_signed ? -magnitude : 0;
}

BptcBits bc6h_encode(const BlockTexels *block, bool is_signed)
{
    BlockTexels numbers = {0};
    for (int i = 0; i < BLOCK_TEXELS; i++) {
        for (int c = 0; c < 3; c++)
            numbers.texel[i][c] = number_of(block->texel[i][c], is_signed);
    }
    const int32_t *ends[2];
    BptcBits bits = bptc_fit(&numbers, ends);
    int step = (HALF_MAX + 1) >> (ENCODED_BITS - is_signed);
    for (int end = 1; end >= 0; end--) {
        for (int c = 2; c >= 0; c--)
            bits = bptc_prepend(bits, ends[end][c] / step, ENCODED_BITS);
    }
    return bptc_prepend(bits, ENCODED_MODE, 5);
}
