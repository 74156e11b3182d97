/* The parts of ETC2 and EAC blocks, as appendix C of the OpenGL ES 3.0 specification defines them. They are
 * big-endian, and number their texels column by column. */
#include "core/texture/block_parts.h"

#include <stdlib.h>

typedef struct {
    int channel[3];
} Color;

/* From a texel's number by rows to its number by columns. */
static int by_columns(int texel)
{
    return texel % BLOCK_SIZE * BLOCK_SIZE + texel / BLOCK_SIZE;
}

static int color_index(uint64_t bits, int texel)
{
    return (int)((bits >> (15 + by_columns(texel)) & 2) | (bits >> by_columns(texel) & 1));
}

static Color widen_color(int bits, int red, int green, int blue)
{
    return (Color){{widen_bits(red, bits, 8), widen_bits(green, bits, 8), widen_bits(blue, bits, 8)}};
}

/* In a block with holes, index 2 is transparent black. */
static void put_texel(int32_t texel[4], Color color, int lift, int index, bool has_holes)
{
    bool is_hole = has_holes && index == 2;
    for (int c = 0; c < 3; c++)
        texel[c] = is_hole ? 0 : clamp_int(color.channel[c] + lift, 0, 255);
    texel[3] = is_hole ? 0 : 255;
}

/* ETC1's modes: each half of the block has a colour, which its texels lighten or darken. */
static void decode_halves(uint64_t bits, const Color color[2], bool has_holes, BlockTexels *block)
{
    static const int lifts[8][2] = {{2, 8}, {5, 17}, {9, 29}, {13, 42}, {18, 60}, {24, 80}, {33, 106}, {47, 183}};
    bool is_flipped = bit_field(bits, 32, 32);
    for (int i = 0; i < BLOCK_TEXELS; i++) {
        int half = (is_flipped ? i : by_columns(i)) >= BLOCK_TEXELS / 2, index = color_index(bits, i);
        int lift = has_holes && index == 0 ? 0 : lifts[bit_field(bits, 39 - 3 * half, 37 - 3 * half)][index & 1];
        put_texel(block->texel[i], color[half], index & 2 ? -lift : lift, index, has_holes);
    }
}

static const int distances[8] = {3, 6, 11, 16, 23, 32, 41, 64};

/* One colour alone, and three around another. */
static void decode_t_mode(uint64_t bits, bool has_holes, BlockTexels *block)
{
    static const int directions[4] = {0, 1, 0, -1};
    const Color color[2] = {widen_color(4, bit_field(bits, 60, 59) << 2 | bit_field(bits, 57, 56),
                                        bit_field(bits, 55, 52), bit_field(bits, 51, 48)),
                            widen_color(4, bit_field(bits, 47, 44), bit_field(bits, 43, 40), bit_field(bits, 39, 36))};
    int distance = distances[bit_field(bits, 35, 34) << 1 | bit_field(bits, 32, 32)];
    for (int i = 0; i < BLOCK_TEXELS; i++) {
        int index = color_index(bits, i);
        put_texel(block->texel[i], color[index > 0], directions[index] * distance, index, has_holes);
    }
}

static int color_rank(Color color)
{
    return color.channel[0] << 16 | color.channel[1] << 8 | color.channel[2];
}

/* Two around each of two colours, whose order is the distance's last bit. */
static void decode_h_mode(uint64_t bits, bool has_holes, BlockTexels *block)
{
    const Color color[2] = {widen_color(4, bit_field(bits, 62, 59),
                                        bit_field(bits, 58, 56) << 1 | bit_field(bits, 52, 52),
                                        bit_field(bits, 51, 51) << 3 | bit_field(bits, 49, 47)),
                            widen_color(4, bit_field(bits, 46, 43), bit_field(bits, 42, 39), bit_field(bits, 38, 35))};
    int distance = distances[bit_field(bits, 34, 34) << 2 | bit_field(bits, 32, 32) << 1 |
                             (color_rank(color[0]) >= color_rank(color[1]))];
    for (int i = 0; i < BLOCK_TEXELS; i++) {
        int index = color_index(bits, i);
        put_texel(block->texel[i], color[index >> 1], index & 1 ? -distance : distance, index, has_holes);
    }
}

/* A gradient, given by its colour at the origin and four texels along each axis. */
static void decode_planar(uint64_t bits, BlockTexels *block)
{
    static const int precision[3] = {6, 7, 6};
    const int origin[3] = {bit_field(bits, 62, 57), bit_field(bits, 56, 56) << 6 | bit_field(bits, 54, 49),
                           bit_field(bits, 48, 48) << 5 | bit_field(bits, 44, 43) << 3 | bit_field(bits, 41, 39)};
    const int along_x[3] = {bit_field(bits, 38, 34) << 1 | bit_field(bits, 32, 32), bit_field(bits, 31, 25),
                            bit_field(bits, 24, 19)};
    const int along_y[3] = {bit_field(bits, 18, 13), bit_field(bits, 12, 6), bit_field(bits, 5, 0)};
    for (int c = 0; c < 3; c++) {
        int start = widen_bits(origin[c], precision[c], 8);
        int dx = widen_bits(along_x[c], precision[c], 8) - start, dy = widen_bits(along_y[c], precision[c], 8) - start;
        for (int i = 0; i < BLOCK_TEXELS; i++) {
            block->texel[i][c] = clamp_int((4 * start + i % BLOCK_SIZE * dx + i / BLOCK_SIZE * dy + 2) >> 2, 0, 255);
            block->texel[i][3] = 255;
        }
    }
}

/* The second colour is a difference from the first. A sum out of range, which ETC1 forbids, selects a newer mode. */
static void decode_differential(uint64_t bits, bool has_holes, BlockTexels *block)
{
    int first[3], second[3];
    for (int c = 0; c < 3; c++) {
        first[c] = bit_field(bits, 63 - 8 * c, 59 - 8 * c);
        second[c] = first[c] + (bit_field(bits, 58 - 8 * c, 56 - 8 * c) ^ 4) - 4;
    }
    if (second[0] & ~31) {
        decode_t_mode(bits, has_holes, block);
    } else if (second[1] & ~31) {
        decode_h_mode(bits, has_holes, block);
    } else if (second[2] & ~31) {
        decode_planar(bits, block);
    } else {
        const Color color[2] = {widen_color(5, first[0], first[1], first[2]),
                                widen_color(5, second[0], second[1], second[2])};
        decode_halves(bits, color, has_holes, block);
    }
}

static void decode_color(uint64_t stored, int channel, BlockTexels *block)
{
    (void)channel;
    uint64_t bits = __builtin_bswap64(stored);
    if (bit_field(bits, 33, 33)) {
        decode_differential(bits, false, block);
        return;
    }
    const Color color[2] = {widen_color(4, bit_field(bits, 63, 60), bit_field(bits, 55, 52), bit_field(bits, 47, 44)),
                            widen_color(4, bit_field(bits, 59, 56), bit_field(bits, 51, 48), bit_field(bits, 43, 40))};
    decode_halves(bits, color, false, block);
}

static void decode_punchthrough(uint64_t stored, int channel, BlockTexels *block)
{
    (void)channel;
    uint64_t bits = __builtin_bswap64(stored);
    decode_differential(bits, !bit_field(bits, 33, 33), block);
}

/* EAC: a base, plus a multiple of one of eight modifiers. Each of the last four is -1 minus one of the first. */
static int eac_modifier(uint64_t bits, int texel)
{
    static const int sizes[16][4] = {{2, 5, 8, 14}, {2, 6, 9, 12}, {1, 4, 7, 12}, {1, 3, 5, 12},
                                     {2, 5, 7, 11}, {2, 6, 8, 10}, {3, 6, 7, 10}, {2, 4, 7, 10},
                                     {1, 5, 7, 9},  {1, 4, 7, 9},  {1, 3, 7, 9},  {1, 4, 6, 9},
                                     {2, 3, 6, 9},  {0, 1, 2, 9},  {3, 5, 7, 8},  {2, 4, 6, 8}};
    int index = (int)(bits >> (45 - 3 * by_columns(texel)) & 7), size = sizes[bit_field(bits, 51, 48)][index & 3];
    return index & 4 ? size : -1 - size;
}

/* The same in eleven bits, where a multiplier of 0 means an eighth. */
static int eac_fine_change(uint64_t bits, int texel)
{
    return eac_modifier(bits, texel) * max_int(8 * bit_field(bits, 55, 52), 1);
}

static void decode_alpha(uint64_t stored, int channel, BlockTexels *block)
{
    uint64_t bits = __builtin_bswap64(stored);
    for (int i = 0; i < BLOCK_TEXELS; i++)
        block->texel[i][channel] =
            clamp_int(bit_field(bits, 63, 56) + eac_modifier(bits, i) * bit_field(bits, 55, 52), 0, 255);
}

static void decode_unsigned(uint64_t stored, int channel, BlockTexels *block)
{
    uint64_t bits = __builtin_bswap64(stored);
    for (int i = 0; i < BLOCK_TEXELS; i++)
        block->texel[i][channel] =
            widen_bits(clamp_int(8 * bit_field(bits, 63, 56) + 4 + eac_fine_change(bits, i), 0, 2047), 11, 16);
}

static void decode_signed(uint64_t stored, int channel, BlockTexels *block)
{
    uint64_t bits = __builtin_bswap64(stored);
    int base = max_int((bit_field(bits, 63, 56) ^ 128) - 128, -127);
    for (int i = 0; i < BLOCK_TEXELS; i++) {
        int value = clamp_int(8 * base + eac_fine_change(bits, i), -1023, 1023), size = widen_bits(abs(value), 10, 15);
        block->texel[i][channel] = value < 0 ? -size : size;
    }
}

const BlockPart etc_color = {decode_color, NULL}, etc_punchthrough_color = {decode_punchthrough, NULL},
                eac_alpha = {decode_alpha, NULL}, eac_unsigned = {decode_unsigned, NULL},
                eac_signed = {decode_signed, NULL};
