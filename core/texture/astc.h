/* ASTC's low dynamic range, as KHR_texture_compression_astc_ldr defines it. Private to compression. */
#pragma once

#include "core/texture/compression.h"

enum { ASTC_MAX_TEXELS = 12 * 12 };

typedef unsigned __int128 AstcBits;

/* Gives 16 bits for each channel, row by row. For sRGB, the high bytes are the result. */
void astc_decode(AstcBits bits, BlockSize size, bool is_srgb, uint16_t texels[ASTC_MAX_TEXELS][4]);

/* astc_sequences.c. A block's weights and its colours are each a sequence of numbers of one range, which is 2, 3 or 5
 * times a power of two. Ranges are numbered from the smallest: 2, 3, 4, 5, 6, 8, 10, 12 and so on, up to 256. */
enum { ASTC_RANGE_OF_SIX = 4, ASTC_RANGE_COUNT = 21 };

int astc_sequence_bits(int range, int count);
/* Each reads from bit 0. Weights are scaled to 0..64, and colours to 0..255. */
void astc_read_weights(AstcBits bits, int range, int count, int *weights);
void astc_read_colors(AstcBits bits, int range, int count, int *colors);
