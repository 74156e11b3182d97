/* BC7 and BC6H. The blocks are put together field by field, and their texels worked out from the specification. */
#include "tests/texture/helpers.h"

#include <string.h>

enum { ONE = 0x3C00, GREATEST = 0x7BFF }; /* as half floats */

typedef struct {
    GLenum format;
    int fields[32][2]; /* each a number of bits and a value, from the lowest bit on. The rest is zeros. */
    int texel[4][4];   /* of the first row: bytes, or the bits of half floats */
} KnownBlock;

/* clang-format off */
static const KnownBlock known_blocks[] = {
    /* Mode 6: the ends are 255, 1, 65, 255 and 0, 254, 64, 254. The weights are 0, 64, 34 and 4. */
    {GL_COMPRESSED_RGBA_BPTC_UNORM,
     {{7, 64}, {7, 127}, {7, 0}, {7, 0}, {7, 127}, {7, 32}, {7, 32}, {7, 127}, {7, 127}, {1, 1}, {1, 0},
      {3, 0}, {4, 15}, {4, 8}, {4, 1}},
     {{255, 1, 65, 255}, {0, 254, 64, 254}, {120, 135, 64, 254}, {239, 17, 65, 255}}},
    /* Mode 1, partition 0: a left and a right subset, each with a low bit of its own. */
    {GL_COMPRESSED_RGBA_BPTC_UNORM,
     {{2, 2}, {6, 0}, {6, 63}, {18, 0}, {12, 0}, {6, 63}, {6, 0}, {6, 0}, {6, 63}, {12, 0}, {1, 1}, {1, 0},
      {2, 0}, {3, 7}, {3, 0}, {3, 7}},
     {{255, 2, 2, 255}, {2, 2, 255, 255}, {0, 253, 0, 255}, {0, 0, 0, 255}}},
    /* Mode 4, with red and alpha swapped, and the colours taking the second set of indices. */
    {GL_COMPRESSED_RGBA_BPTC_UNORM,
     {{5, 16}, {2, 1}, {1, 1}, {5, 31}, {5, 0}, {5, 0}, {5, 31}, {10, 0}, {6, 0}, {6, 63},
      {1, 0}, {2, 3}, {28, 0}, {2, 0}, {3, 0}, {3, 7}, {3, 1}},
     {{0, 0, 0, 255}, {255, 0, 0, 255}, {0, 255, 0, 0}, {0, 36, 0, 219}}},
    /* No mode. */
    {GL_COMPRESSED_RGBA_BPTC_UNORM, {{8, 0}, {24, 0xFFFFFF}}, {{0}}},
    /* Mode 3 has ends of ten bits, where 495 stands for one. The weights are 0, 64, 34 and 0. */
    {GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT,
     {{5, 3}, {10, 495}, {10, 0}, {10, 1023}, {10, 0}, {10, 495}, {10, 0}, {3, 0}, {4, 15}, {4, 8}},
     {{ONE, 0, GREATEST, ONE}, {0, ONE, 0, ONE}, {7200, 8160, 14880, ONE}, {ONE, 0, GREATEST, ONE}}},
    /* Mode 15 has its high bits in reverse: red is -16384 with a difference of -8, and green is 16384. */
    {GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT,
     {{5, 15}, {30, 0}, {4, 8}, {6, 3}, {4, 0}, {6, 2}, {10, 0}, {3, 0}, {4, 15}},
     {{0xBE00, 0x3E00, 0, ONE}, {0xBE07, 0x3E00, 0, ONE}, {0xBE00, 0x3E00, 0, ONE}, {0xBE00, 0x3E00, 0, ONE}}},
    /* Mode 0, partition 0. The right subset starts 16 lower in green, which wraps to 1008. */
    {GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT,
     {{2, 0}, {1, 1}, {2, 0}, {10, 495}},
     {{ONE, 0, 0, ONE}, {ONE, 0, 0, ONE}, {ONE, 31263, 0, ONE}, {ONE, 31263, 0, ONE}}},
    /* A reserved mode. */
    {GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT, {{5, 19}, {24, 0xFFFFFF}},
     {{0, 0, 0, ONE}, {0, 0, 0, ONE}, {0, 0, 0, ONE}, {0, 0, 0, ONE}}},
};
/* clang-format on */

TEST(each_kind_of_bptc_block_decodes_as_specified)
{
    for (const KnownBlock *known = known_blocks; known < known_blocks + COUNT_OF(known_blocks); known++) {
        uint8_t block[16] = {0}, bytes[16][4];
        uint16_t halves[16][4];
        for (int f = 0, at = 0; known->fields[f][0]; f++) {
            for (int bit = 0; bit < known->fields[f][0]; bit++, at++)
                block[at / 8] |= (known->fields[f][1] >> bit & 1) << at % 8;
        }
        glCompressedTexImage2D(GL_TEXTURE_2D, 0, known->format, 4, 4, 0, sizeof block, block);
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_HALF_FLOAT, halves);
        for (int i = 0; i < 16; i++) {
            int found = known->format == GL_COMPRESSED_RGBA_BPTC_UNORM ? bytes[i / 4][i % 4] : halves[i / 4][i % 4];
            assert_int_equal(found, known->texel[i / 4][i % 4]);
        }
    }
}

/* A volume, which of all compressed formats only these can be, large enough for several jobs. */
TEST(ramps_survive_the_bptc_encoders)
{
    enum { WIDTH = 150, HEIGHT = 130, DEPTH = 2, TEXELS = WIDTH * HEIGHT * DEPTH };
    static const GLenum formats[] = {GL_COMPRESSED_RGBA_BPTC_UNORM, GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT,
                                     GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT};
    static float given[TEXELS][4], found[TEXELS][4];
    for (int f = 0; f < COUNT_OF(formats); f++) {
        for (int i = 0; i < TEXELS; i++) {
            float ramp = (float)((i % WIDTH + i / WIDTH) % 20) / 40;
            memcpy(given[i], (float[]){0.5f + ramp, 0.99f - ramp, f == 2 ? -0.75f : 0, 1}, sizeof given[i]);
        }
        glTexImage3D(GL_TEXTURE_3D, 0, (GLint)formats[f], WIDTH, HEIGHT, DEPTH, 0, GL_RGBA, GL_FLOAT, given);
        glGetTexImage(GL_TEXTURE_3D, 0, GL_RGBA, GL_FLOAT, found);
        /* A block spans at most 0.5, in 15 steps, and an end is within a step of ten signed bits. */
        for (int i = 0; i < 4 * TEXELS; i++)
            assert_near(found[i / 4][i % 4], given[i / 4][i % 4], i % 4 == 3 ? 0 : 0.5 / 30 + 0.02);
    }
}

TEST_GROUP(bptc, CORE_TEST(each_kind_of_bptc_block_decodes_as_specified), CORE_TEST(ramps_survive_the_bptc_encoders))
