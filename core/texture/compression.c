/* Which parts make each kind of block, and moving blocks' texels to and from an image. */
#include "core/texture/astc.h"
#include "core/texture/bptc.h"

#include <string.h>

enum { PART_BYTES = 8, RED = 0, GREEN = 1, ALPHA = 3 };

typedef struct {
    int channels, channel_bytes; /* of a decoded texel */
    struct {
        const BlockPart *codec;
        int channel;
    } part[2];
} BlockLayout;

static const BlockLayout layouts[COMPRESSION_ASTC] = {
    [COMPRESSION_DXT1] = {4, 1, {{&dxt_opaque_color, RED}}},
    [COMPRESSION_DXT1_ALPHA] = {4, 1, {{&dxt_cut_out_color, RED}}},
    [COMPRESSION_DXT3] = {4, 1, {{&dxt_explicit_alpha, ALPHA}, {&dxt_four_colors, RED}}},
    [COMPRESSION_DXT5] = {4, 1, {{&rgtc_unsigned, ALPHA}, {&dxt_four_colors, RED}}},
    [COMPRESSION_ETC2] = {4, 1, {{&etc_color, RED}}},
    [COMPRESSION_ETC2_PUNCHTHROUGH] = {4, 1, {{&etc_punchthrough_color, RED}}},
    [COMPRESSION_ETC2_ALPHA] = {4, 1, {{&eac_alpha, ALPHA}, {&etc_color, RED}}},
    [COMPRESSION_RGTC_R] = {1, 1, {{&rgtc_unsigned, RED}}},
    [COMPRESSION_RGTC_SIGNED_R] = {1, 1, {{&rgtc_signed, RED}}},
    [COMPRESSION_RGTC_RG] = {2, 1, {{&rgtc_unsigned, RED}, {&rgtc_unsigned, GREEN}}},
    [COMPRESSION_RGTC_SIGNED_RG] = {2, 1, {{&rgtc_signed, RED}, {&rgtc_signed, GREEN}}},
    [COMPRESSION_EAC_R] = {1, 2, {{&eac_unsigned, RED}}},
    [COMPRESSION_EAC_SIGNED_R] = {1, 2, {{&eac_signed, RED}}},
    [COMPRESSION_EAC_RG] = {2, 2, {{&eac_unsigned, RED}, {&eac_unsigned, GREEN}}},
    [COMPRESSION_EAC_SIGNED_RG] = {2, 2, {{&eac_signed, RED}, {&eac_signed, GREEN}}},
    [COMPRESSION_BC7] = {.channels = 4, .channel_bytes = 1},
    [COMPRESSION_BC6H] = {.channels = 4, .channel_bytes = 2},
    [COMPRESSION_BC6H_SIGNED] = {.channels = 4, .channel_bytes = 2},
};

static int part_count(const BlockLayout *layout)
{
    return layout->part[1].codec ? 2 : 1;
}

Format compression_block_format(Compression compression)
{
    return compression >= COMPRESSION_BC7 || part_count(&layouts[compression]) == 2 ? FORMAT_RGBA32UI : FORMAT_RG32UI;
}

bool compression_can_encode(Compression compression)
{
    return compression_is_bptc(compression) ||
           (compression < COMPRESSION_BC7 && layouts[compression].part[0].codec->encode != NULL);
}

Compression compression_with_other_sign(Compression compression)
{
    static const Compression pairs[][2] = {{COMPRESSION_RGTC_R, COMPRESSION_RGTC_SIGNED_R},
                                           {COMPRESSION_RGTC_RG, COMPRESSION_RGTC_SIGNED_RG},
                                           {COMPRESSION_BC6H, COMPRESSION_BC6H_SIGNED}};
    for (int i = 0; i < COUNT_OF(pairs); i++) {
        if (compression == pairs[i][0] || compression == pairs[i][1])
            return pairs[i][compression == pairs[i][0]];
    }
    return compression;
}

BlockSize compression_block_size(Compression compression)
{
    static const BlockSize astc_sizes[] = {{4, 4}, {5, 4},  {5, 5},  {6, 5},  {6, 6},   {8, 5},   {8, 6},
                                           {8, 8}, {10, 5}, {10, 6}, {10, 8}, {10, 10}, {12, 10}, {12, 12}};
    return compression < COMPRESSION_ASTC ? (BlockSize){BLOCK_SIZE, BLOCK_SIZE}
                                          : astc_sizes[compression - COMPRESSION_ASTC];
}

Rect compression_blocks_of(Compression compression, Rect texels)
{
    BlockSize size = compression_block_size(compression);
    return (Rect){texels.x0 / size.width, texels.y0 / size.height,
                  texels.x1 / size.width + (texels.x1 % size.width != 0),
                  texels.y1 / size.height + (texels.y1 % size.height != 0)};
}

static void store_block(const BlockLayout *layout, const BlockTexels *block, Image *image, int x, int y, int layer)
{
    int width = min_int(BLOCK_SIZE, image->width - x), height = min_int(BLOCK_SIZE, image->height - y);
    for (int j = 0; j < height; j++) {
        const int32_t(*texel)[4] = &block->texel[j * BLOCK_SIZE];
        uint8_t *bytes = image_pixel(image, x, y + j, layer);
        for (int i = 0; i < width; i++) {
            for (int c = 0; c < layout->channels; c++) {
                *bytes++ = (uint8_t)texel[i][c];
                if (layout->channel_bytes == 2)
                    *bytes++ = (uint8_t)(texel[i][c] >> 8);
            }
        }
    }
}

/* Past the image's edge the last texel repeats, which adds no colour that the block must code. */
static void load_block(const BlockLayout *layout, BlockTexels *block, const Image *image, int x, int y, int layer)
{
    for (int i = 0; i < BLOCK_TEXELS; i++) {
        const uint8_t *bytes = image_pixel(image, min_int(x + i % BLOCK_SIZE, image->width - 1),
                                           min_int(y + i / BLOCK_SIZE, image->height - 1), layer);
        for (int c = 0; c < layout->channels; c++, bytes += layout->channel_bytes)
            block->texel[i][c] = layout->channel_bytes == 2 ? bytes[0] | bytes[1] << 8 : bytes[0];
    }
}

static void decode_parts(const BlockLayout *layout, const uint8_t *code, Image *image, int x, int y, int layer)
{
    BlockTexels block;
    uint64_t bits[2];
    memcpy(bits, code, (size_t)part_count(layout) * PART_BYTES);
    /* Backward, so that an alpha part overwrites the colour part's alpha. */
    for (int i = part_count(layout) - 1; i >= 0; i--)
        layout->part[i].codec->decode(bits[i], layout->part[i].channel, &block);
    store_block(layout, &block, image, x, y, layer);
}

static void decode_bptc(Compression compression, const uint8_t *code, Image *image, int x, int y, int layer)
{
    BlockTexels block;
    BptcBits bits;
    memcpy(&bits, code, sizeof bits);
    if (compression == COMPRESSION_BC7)
        bc7_decode(bits, &block);
    else
        bc6h_decode(bits, compression == COMPRESSION_BC6H_SIGNED, &block);
    store_block(&layouts[compression], &block, image, x, y, layer);
}

static void decode_astc(BlockSize size, const uint8_t *code, Image *image, int x, int y, int layer)
{
    AstcBits bits;
    uint16_t texels[ASTC_MAX_TEXELS][4];
    bool is_srgb = format_is_srgb(image->format);
    memcpy(&bits, code, sizeof bits);
    astc_decode(bits, size, is_srgb, texels);
    int width = min_int(size.width, image->width - x), height = min_int(size.height, image->height - y);
    for (int j = 0; j < height; j++) {
        uint8_t *bytes = image_pixel(image, x, y + j, layer);
        if (!is_srgb)
            memcpy(bytes, &texels[(size_t)j * size.width], width * sizeof *texels);
        for (int i = 0; is_srgb && i < 4 * width; i++)
            bytes[i] = texels[j * size.width + i / 4][i % 4] >> 8;
    }
}

void compression_decode(Compression compression, const Image *blocks, Image *image, int layer, Rect rect)
{
    BlockSize size = compression_block_size(compression);
    Rect touched = compression_blocks_of(compression, rect);
    for (int row = touched.y0; row < touched.y1; row++) {
        for (int column = touched.x0; column < touched.x1; column++) {
            const uint8_t *code = image_pixel(blocks, column, row, layer);
            if (compression_is_bptc(compression))
                decode_bptc(compression, code, image, column * size.width, row * size.height, layer);
            else if (compression < COMPRESSION_ASTC)
                decode_parts(&layouts[compression], code, image, column * size.width, row * size.height, layer);
            else
                decode_astc(size, code, image, column * size.width, row * size.height, layer);
        }
    }
}

static void encode_block(Compression compression, const BlockTexels *block, uint8_t *code)
{
    const BlockLayout *layout = &layouts[compression];
    if (compression_is_bptc(compression)) {
        BptcBits bits = compression == COMPRESSION_BC7 ? bc7_encode(block)
                                                       : bc6h_encode(block, compression == COMPRESSION_BC6H_SIGNED);
        memcpy(code, &bits, sizeof bits);
        return;
    }
    for (int i = 0; i < part_count(layout); i++, code += PART_BYTES) {
        uint64_t bits = layout->part[i].codec->encode(block, layout->part[i].channel);
        memcpy(code, &bits, sizeof bits);
    }
}

void compression_encode(Compression compression, Image *blocks, const Image *image, int layer, Rect rect)
{
    const BlockLayout *layout = &layouts[compression];
    Rect touched = compression_blocks_of(compression, rect);
    for (int row = touched.y0; row < touched.y1; row++) {
        for (int column = touched.x0; column < touched.x1; column++) {
            BlockTexels block;
            load_block(layout, &block, image, column * BLOCK_SIZE, row * BLOCK_SIZE, layer);
            encode_block(compression, &block, image_pixel(blocks, column, row, layer));
        }
    }
}
