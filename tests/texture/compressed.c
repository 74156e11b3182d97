/* Compressed formats. The blocks are put together by hand, and their texels worked out from the specifications. */
#include "tests/texture/helpers.h"

#include <string.h>

/* Of texels (0, 0), (1, 0), (2, 0) and (3, 0), in the units of `one`. */
typedef struct {
    GLenum format;
    int bytes, one;
    uint8_t block[16];
    int texel[4][4];
} KnownBlock;

/* ETC's indices 0, 1, 2 and 3 along the first row; and EAC's 0, 3, 4 and 7. */
#define ETC_INDICES 0x11, 0x00, 0x10, 0x10
#define EAC_INDICES 0x00, 0x06, 0x00, 0x80, 0x0E, 0x00

/* clang-format off */
static const KnownBlock known_blocks[] = {
    /* Red, then blue: four colours. The other way round: three, and black. */
    {GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 8, 255, {0x00, 0xF8, 0x1F, 0x00, 0xE4},
     {{255, 0, 0, 255}, {0, 0, 255, 255}, {170, 0, 85, 255}, {85, 0, 170, 255}}},
    {GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 8, 255, {0x1F, 0x00, 0x00, 0xF8, 0xE4},
     {{0, 0, 255, 255}, {255, 0, 0, 255}, {128, 0, 128, 255}, {0, 0, 0, 255}}},
    {GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, 8, 255, {0x1F, 0x00, 0x00, 0xF8, 0xE4},
     {{0, 0, 255, 255}, {255, 0, 0, 255}, {128, 0, 128, 255}, {0, 0, 0, 0}}},
    {GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, 16, 255, {0x10, 0xF8, [8] = 0x1F, 0x00, 0x00, 0xF8, 0xE4},
     {{0, 0, 255, 0}, {255, 0, 0, 17}, {85, 0, 170, 136}, {170, 0, 85, 255}}},
    /* Indices 1, 2, 6 and 7, among eight values and among six. */
    {GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 16, 255, {210, 70, 0x91, 0x0F, [8] = 0xE0, 0x07},
     {{0, 255, 0, 70}, {0, 255, 0, 190}, {0, 255, 0, 110}, {0, 255, 0, 90}}},
    {GL_COMPRESSED_RED_RGTC1, 8, 255, {50, 150, 0x91, 0x0F},
     {{150, 0, 0, 255}, {70, 0, 0, 255}, {0, 0, 0, 255}, {255, 0, 0, 255}}},
    {GL_COMPRESSED_SIGNED_RG_RGTC2, 16, 127, {0xCE /* -50 */, 50, 0x91, 0x0F, [8] = 70, 0xBA /* -70 */, 0x91, 0x0F},
     {{50, -70, 0, 127}, {-30, 50, 0, 127}, {-127, -30, 0, 127}, {127, -50, 0, 127}}},
    /* Two colours of four bits, with tables 0 and 7. */
    {GL_COMPRESSED_RGB8_ETC2, 8, 255, {0x1F, 0x28, 0x30, 0x1C, ETC_INDICES},
     {{19, 36, 53, 255}, {25, 42, 59, 255}, {208, 89, 0, 255}, {72, 0, 0, 255}}},
    /* 16, 8, 4 and the differences 1, -1, 0, with tables 1 and 2. Then the same with holes. */
    {GL_COMPRESSED_RGB8_ETC2, 8, 255, {0x81, 0x47, 0x20, 0x2A, ETC_INDICES},
     {{137, 71, 38, 255}, {149, 83, 50, 255}, {131, 48, 24, 255}, {111, 28, 4, 255}}},
    {GL_COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2, 8, 255, {0x81, 0x47, 0x20, 0x28, ETC_INDICES},
     {{132, 66, 33, 255}, {149, 83, 50, 255}, {0, 0, 0, 0}, {111, 28, 4, 255}}},
    /* T: 15, 1, 2 and 8, 4, 6, at distance 3 (16). */
    {GL_COMPRESSED_RGB8_ETC2, 8, 255, {0xFB, 0x12, 0x84, 0x67, ETC_INDICES},
     {{255, 17, 34, 255}, {152, 84, 118, 255}, {136, 68, 102, 255}, {120, 52, 86, 255}}},
    /* H: 8, 2, 0 and 2, 4, 6, at distance 1 (6), as the first is the greater. */
    {GL_COMPRESSED_RGB8_ETC2, 8, 255, {0x41, 0x04, 0x12, 0x32, ETC_INDICES},
     {{142, 40, 6, 255}, {130, 28, 0, 255}, {40, 74, 108, 255}, {28, 62, 96, 255}}},
    /* Planar: from black to 63, 127, 0 along x. */
    {GL_COMPRESSED_RGB8_ETC2, 8, 255, {0x00, 0x00, 0x04, 0x7F, 0xFE},
     {{0, 0, 0, 255}, {64, 64, 0, 255}, {128, 128, 0, 255}, {191, 191, 0, 255}}},
    /* Table 0 has -3, -15, 2 and 14 there. */
    {GL_COMPRESSED_RGBA8_ETC2_EAC, 16, 255, {100, 0x20, EAC_INDICES},
     {{2, 2, 2, 94}, {2, 2, 2, 70}, {2, 2, 2, 104}, {2, 2, 2, 128}}},
    {GL_COMPRESSED_R11_EAC, 8, 2047, {100, 0x00, EAC_INDICES},
     {{801, 0, 0, 2047}, {789, 0, 0, 2047}, {806, 0, 0, 2047}, {818, 0, 0, 2047}}},
    {GL_COMPRESSED_SIGNED_R11_EAC, 8, 1023, {0x80, 0x10, EAC_INDICES},
     {{-1023, 0, 0, 1023}, {-1023, 0, 0, 1023}, {-1000, 0, 0, 1023}, {-904, 0, 0, 1023}}},
};
/* clang-format on */

TEST(each_kind_of_block_decodes_as_specified_and_reads_back_unchanged)
{
    for (const KnownBlock *known = known_blocks; known < known_blocks + COUNT_OF(known_blocks); known++) {
        glCompressedTexImage2D(GL_TEXTURE_2D, 0, known->format, 4, 4, 0, known->bytes, known->block);
        float texels[16][4];
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, texels);
        for (int x = 0; x < 4; x++) {
            for (int c = 0; c < 4; c++)
                assert_near(texels[x][c] * known->one, known->texel[x][c], 0.1);
        }
        uint8_t block[16];
        glGetCompressedTexImage(GL_TEXTURE_2D, 0, block);
        assert_memory_equal(block, known->block, known->bytes);
    }
}

TEST(what_is_compressed_on_upload_is_near_and_equals_its_blocks)
{
    static const GLenum formats[] = {GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, GL_COMPRESSED_RGBA_S3TC_DXT3_EXT,
                                     GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, GL_COMPRESSED_RG_RGTC2};
    enum { WIDTH = 10, HEIGHT = 7 };
    uint8_t given[HEIGHT][WIDTH][4], first[HEIGHT][WIDTH][4], second[HEIGHT][WIDTH][4], blocks[6 * 16];
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        int x = i % WIDTH, y = i / WIDTH;
        memcpy(given[y][x], (uint8_t[]){10 * (x + y), 250 - 8 * (x + y), 40, 255}, 4);
    }
    for (int i = 0; i < COUNT_OF(formats); i++) {
        glTexImage2D(GL_TEXTURE_2D, 0, (GLint)formats[i], WIDTH, HEIGHT, 0, GL_RGBA, GL_UNSIGNED_BYTE, given);
        int bytes = level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_COMPRESSED_IMAGE_SIZE);
        assert_int_equal(bytes, i == 0 ? 6 * 8 : 6 * 16);
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, first);
        glGetCompressedTexImage(GL_TEXTURE_2D, 0, blocks);
        glCompressedTexImage2D(GL_TEXTURE_2D, 1, formats[i], WIDTH, HEIGHT, 0, bytes, blocks);
        glGetTexImage(GL_TEXTURE_2D, 1, GL_RGBA, GL_UNSIGNED_BYTE, second);
        assert_memory_equal(first, second, sizeof first);
        /* A block spans 60, so its four colours are 20 apart, and 5 bits add 4 more. */
        for (int t = 0; t < WIDTH * HEIGHT; t++) {
            const uint8_t *read = first[t / WIDTH][t % WIDTH], *written = given[t / WIDTH][t % WIDTH];
            assert_near(read[0], written[0], 14);
            assert_near(read[1], written[1], 14);
        }
    }
}

TEST(a_part_must_be_whole_blocks_and_changes_only_those)
{
    const GLenum format = GL_COMPRESSED_RGB_S3TC_DXT1_EXT;
    const uint8_t red[8] = {0x00, 0xF8}, greens[4][8] = {{0xE0, 7}, {0xE0, 7}, {0xE0, 7}, {0xE0, 7}};
    new_texture(GL_TEXTURE_2D);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 6, 6, 0, sizeof greens, greens);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 2, 0, 4, 4, format, sizeof red, red);
    assert_gl_error(GL_INVALID_OPERATION);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 4, format, sizeof red, red);
    assert_gl_error(GL_INVALID_OPERATION);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, format, 7, red);
    assert_gl_error(GL_INVALID_VALUE);
    glCompressedTexImage3D(GL_TEXTURE_3D, 0, format, 4, 4, 1, 0, sizeof red, red);
    assert_gl_error(GL_INVALID_OPERATION);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB8_ETC2, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, red);
    assert_gl_error(GL_INVALID_OPERATION);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 4, 0, 2, 4, format, sizeof red, red);
    draw_square(0, 6);
    assert_rect(4, 0, 2, 4, RED);
    assert_int_equal(count_pixels(0, 0, 6, 6, GREEN), 28);
}

TEST_GROUP(compressed, CANVAS_TEST(each_kind_of_block_decodes_as_specified_and_reads_back_unchanged),
           CANVAS_TEST(what_is_compressed_on_upload_is_near_and_equals_its_blocks),
           CANVAS_TEST(a_part_must_be_whole_blocks_and_changes_only_those))
