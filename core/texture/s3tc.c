/* The parts of S3TC and RGTC blocks: two end points, and for each texel an index into a palette between them.
 * An encoder takes the block's extremes as end points, and gives each texel the nearest entry. */
#include "core/texture/block_parts.h"

#include <stdlib.h>
#include <string.h>

typedef enum {
    COLORS_OPAQUE,  /* if the first end point is not the greater, the palette is three colours and black */
    COLORS_CUT_OUT, /* likewise, and that black is transparent */
    COLORS_FOUR,    /* always four colours */
} ColorMode;

static const int color_bits[3] = {5, 6, 5}, color_shift[3] = {11, 5, 0};

/* Returns how many entries lie on the line between the end points. */
static int color_palette(ColorMode mode, int first, int second, int32_t palette[4][4])
{
    bool has_four = mode == COLORS_FOUR || first > second;
    for (int c = 0; c < 3; c++) {
        int high = color_shift[c] + color_bits[c] - 1;
        int a = widen_bits(bit_field((uint64_t)first, high, color_shift[c]), color_bits[c], 8);
        int b = widen_bits(bit_field((uint64_t)second, high, color_shift[c]), color_bits[c], 8);
        palette[0][c] = a;
        palette[1][c] = b;
        palette[2][c] = has_four ? (2 * a + b + 1) / 3 : (a + b + 1) / 2;
        palette[3][c] = has_four ? (a + 2 * b + 1) / 3 : 0;
    }
    palette[0][3] = palette[1][3] = palette[2][3] = 255;
    palette[3][3] = has_four || mode == COLORS_OPAQUE ? 255 : 0;
    return has_four ? 4 : 3;
}

static void decode_colors(ColorMode mode, uint64_t bits, BlockTexels *block)
{
    int32_t palette[4][4];
    color_palette(mode, bit_field(bits, 15, 0), bit_field(bits, 31, 16), palette);
    for (int i = 0; i < BLOCK_TEXELS; i++)
        memcpy(block->texel[i], palette[bits >> (32 + 2 * i) & 3], sizeof palette[0]);
}

static int squared_distance(const int32_t a[3], const int32_t b[3])
{
    return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) + (a[2] - b[2]) * (a[2] - b[2]);
}

/* Of the texels that have a bit in `among`. */
static const int32_t *farthest_texel(const BlockTexels *block, unsigned among, const int32_t from[3])
{
    const int32_t *farthest = from;
    FOR_EACH_BIT (i, among) {
        if (squared_distance(block->texel[i], from) > squared_distance(farthest, from))
            farthest = block->texel[i];
    }
    return farthest;
}

static int pack_color(const int32_t color[3])
{
    int packed = 0;
    for (int c = 0; c < 3; c++)
        packed |= (color[c] * ((1 << color_bits[c]) - 1) + 127) / 255 << color_shift[c];
    return packed;
}

static uint64_t encode_colors(ColorMode mode, const BlockTexels *block)
{
    enum { ALL_TEXELS = (1 << BLOCK_TEXELS) - 1, TRANSPARENT = 3 };
    unsigned opaque = 0;
    for (int i = 0; i < BLOCK_TEXELS; i++)
        opaque |= (unsigned)(mode != COLORS_CUT_OUT || block->texel[i][3] >= 128) << i;

    const int32_t *one_end = farthest_texel(block, opaque, block->texel[opaque ? __builtin_ctz(opaque) : 0]);
    int a = pack_color(one_end), b = pack_color(farthest_texel(block, opaque, one_end));
    int first = opaque == ALL_TEXELS ? max_int(a, b) : min_int(a, b), second = a + b - first;
    int32_t palette[4][4];
    int entries = color_palette(mode, first, second, palette);

    uint64_t bits = (uint64_t)first | (uint64_t)second << 16;
    for (int i = 0; i < BLOCK_TEXELS; i++) {
        int nearest = 0;
        for (int entry = 1; entry < entries; entry++) {
            if (squared_distance(palette[entry], block->texel[i]) < squared_distance(palette[nearest], block->texel[i]))
                nearest = entry;
        }
        bits |= (uint64_t)(opaque >> i & 1 ? nearest : TRANSPARENT) << (32 + 2 * i);
    }
    return bits;
}

#define COLOR_PART(name, mode)                                                \
    static void decode_##name(uint64_t bits, int channel, BlockTexels *block) \
    {                                                                         \
        (void)channel;                                                        \
        decode_colors(mode, bits, block);                                     \
    }                                                                         \
    static uint64_t encode_##name(const BlockTexels *block, int channel)      \
    {                                                                         \
        (void)channel;                                                        \
        return encode_colors(mode, block);                                    \
    }                                                                         \
    const BlockPart name = {decode_##name, encode_##name};

COLOR_PART(dxt_opaque_color, COLORS_OPAQUE)
COLOR_PART(dxt_cut_out_color, COLORS_CUT_OUT)
COLOR_PART(dxt_four_colors, COLORS_FOUR)

static void decode_explicit(uint64_t bits, int channel, BlockTexels *block)
{
    for (int i = 0; i < BLOCK_TEXELS; i++)
        block->texel[i][channel] = widen_bits(bit_field(bits, 4 * i + 3, 4 * i), 4, 8);
}

static uint64_t encode_explicit(const BlockTexels *block, int channel)
{
    uint64_t bits = 0;
    for (int i = 0; i < BLOCK_TEXELS; i++)
        bits |= (uint64_t)((block->texel[i][channel] + 8) / 17) << 4 * i;
    return bits;
}

const BlockPart dxt_explicit_alpha = {decode_explicit, encode_explicit};

/* One channel. A signed one is worked on with 128 added, which keeps its order. Then 0 and 1 both mean -1. */
enum { SIGN_BIAS = 128 };

static void channel_palette(int bias, int first, int second, int palette[8])
{
    int least = bias ? 1 : 0, steps = first > second ? 7 : 5;
    palette[0] = max_int(first, least);
    palette[1] = max_int(second, least);
    palette[6] = least;
    palette[7] = 255;
    for (int i = 1; i < steps; i++)
        palette[i + 1] = (palette[0] * (steps - i) + palette[1] * i + steps / 2) / steps;
}

static void decode_channel(int bias, uint64_t bits, int channel, BlockTexels *block)
{
    int palette[8];
    channel_palette(bias, bit_field(bits, 7, 0) ^ bias, bit_field(bits, 15, 8) ^ bias, palette);
    for (int i = 0; i < BLOCK_TEXELS; i++)
        block->texel[i][channel] = palette[bits >> (16 + 3 * i) & 7] ^ bias;
}

static uint64_t encode_channel(int bias, const BlockTexels *block, int channel)
{
    int least = 255, greatest = 0, palette[8];
    for (int i = 0; i < BLOCK_TEXELS; i++) {
        least = min_int(least, block->texel[i][channel] ^ bias);
        greatest = max_int(greatest, block->texel[i][channel] ^ bias);
    }
    channel_palette(bias, greatest, least, palette);

    uint64_t bits = (uint64_t)((greatest ^ bias) | (least ^ bias) << 8);
    for (int i = 0; i < BLOCK_TEXELS; i++) {
        int value = block->texel[i][channel] ^ bias, nearest = 0;
        for (int entry = 1; entry < 8; entry++) {
            if (abs(palette[entry] - value) < abs(palette[nearest] - value))
                nearest = entry;
        }
        bits |= (uint64_t)nearest << (16 + 3 * i);
    }
    return bits;
}

#define CHANNEL_PART(name, bias)                                              \
    static void decode_##name(uint64_t bits, int channel, BlockTexels *block) \
    {                                                                         \
        decode_channel(bias, bits, channel, block);                           \
    }                                                                         \
    static uint64_t encode_##name(const BlockTexels *block, int channel)      \
    {                                                                         \
        return encode_channel(bias, block, channel);                          \
    }                                                                         \
    const BlockPart name = {decode_##name, encode_##name};

CHANNEL_PART(rgtc_unsigned, 0)
CHANNEL_PART(rgtc_signed, SIGN_BIAS)
