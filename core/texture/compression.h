/* Compressed textures. Each block of texels is coded alone. Blocks are decoded on upload, so the sampler knows
 * nothing of them. Any thread may call this. */
#pragma once

#include "core/image/image.h"

typedef struct {
    int width, height;
} BlockSize;

typedef enum {
    /* Decoded to four bytes. */
    COMPRESSION_DXT1,
    COMPRESSION_DXT1_ALPHA,
    COMPRESSION_DXT3,
    COMPRESSION_DXT5,
    COMPRESSION_ETC2, /* which includes ETC1 */
    COMPRESSION_ETC2_PUNCHTHROUGH,
    COMPRESSION_ETC2_ALPHA,
    /* Decoded to a byte for each channel. */
    COMPRESSION_RGTC_R,
    COMPRESSION_RGTC_SIGNED_R,
    COMPRESSION_RGTC_RG,
    COMPRESSION_RGTC_SIGNED_RG,
    /* Decoded to 16 bits for each channel. */
    COMPRESSION_EAC_R,
    COMPRESSION_EAC_SIGNED_R,
    COMPRESSION_EAC_RG,
    COMPRESSION_EAC_SIGNED_RG,
    /* BPTC. BC7 is decoded to four bytes, and BC6H to four half floats. */
    COMPRESSION_BC7,
    COMPRESSION_BC6H,
    COMPRESSION_BC6H_SIGNED,
    /* Add the number of the block size, in OpenGL's order. Decoded to four bytes if sRGB, or else to 4 x 16 bits. */
    COMPRESSION_ASTC,
} Compression;

static inline bool compression_is_bptc(Compression compression)
{
    return compression >= COMPRESSION_BC7 && compression <= COMPRESSION_BC6H_SIGNED;
}

/* Blocks are kept as the pixels of an image, whose format has their size. */
Format compression_block_format(Compression compression);
BlockSize compression_block_size(Compression compression);
/* ETC, EAC and ASTC can only be decoded. */
bool compression_can_encode(Compression compression);
/* What reads the same blocks of RGTC or BC6H as signed in place of unsigned, or the reverse. */
Compression compression_with_other_sign(Compression compression);

/* The blocks that a rectangle of texels touches. */
Rect compression_blocks_of(Compression compression, Rect texels);

/* Each takes the blocks that `rect`, which counts texels, touches. */
void compression_decode(Compression compression, const Image *blocks, Image *image, int layer, Rect rect);
void compression_encode(Compression compression, Image *blocks, const Image *image, int layer, Rect rect);
