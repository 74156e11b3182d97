/* ASTC blocks put together by hand, from the tables of KHR_texture_compression_astc_hdr. */
#include "tests/texture/helpers.h"

typedef unsigned __int128 Bits;

/* Shows one texel to a pixel. */
static void show_blocks(GLenum format, int width, int height, const Bits *blocks, int count)
{
    glUseProgram(build_program("#version 300 es\nin vec4 position; void main() { gl_Position = position; }",
                               "#version 300 es\nuniform sampler2D t; out highp vec4 color;"
                               "void main() { color = texelFetch(t, ivec2(gl_FragCoord.xy), 0); }"));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, width, height, 0, count * (int)sizeof(Bits), blocks);
    draw_rect(-1, -1, 1, 1);
}

static Bits constant_block(uint64_t color)
{
    return (Bits)color << 64 | 0xFFFFFFFFFFFFFDFC;
}

TEST(blocks_of_any_size_tile_the_image)
{
    const Bits reserved = 0, blocks[] = {constant_block(0xFFFF00000000FFFF), reserved};
    show_blocks(GL_COMPRESSED_RGBA_ASTC_10x6_KHR, 13, 5, blocks, 2);
    assert_rect(0, 0, 10, 5, RED);
    assert_rect(10, 0, 3, 5, RGBA(255, 0, 255, 255));

    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 4, 0, 9, 5, GL_COMPRESSED_RGBA_ASTC_10x6_KHR, 16, blocks);
    assert_gl_error(GL_INVALID_OPERATION);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 10, 0, 3, 5, GL_COMPRESSED_RGBA_ASTC_10x6_KHR, 16, blocks);
    draw_rect(-1, -1, 1, 1);
    assert_rect(0, 0, 13, 5, RED);
}

/* A 4x4 grid of two-bit weights, which count 0 to 3 along each row, between two colours of eight bits a channel. */
static Bits ramp_block(int endpoint_mode, uint64_t numbers)
{
    enum { MODE = 2 << 5 | 2, REVERSED_ROW = 0x27 };
    return (Bits)(REVERSED_ROW * 0x01010101U) << 96 | (Bits)numbers << 17 | endpoint_mode << 13 | MODE;
}

TEST(weights_mix_the_ends)
{
    /* Direct RGB from (0, 64, 10) to (192, 0, 10), then the same ends swapped, which contracts them toward blue. */
    const Bits blocks[] = {ramp_block(8, 0x0A0A0040C000), ramp_block(8, 0x0A0A400000C0), ramp_block(11, 0)};
    show_blocks(GL_COMPRESSED_RGBA_ASTC_4x4_KHR, 12, 4, blocks, 3);
    const int weights[] = {0, 21, 43, 64};
    for (int x = 0; x < 4; x++)
        assert_rect(x, 0, 1, 4, RGBA(3 * weights[x], 64 - weights[x], 10, 255));
    assert_pixel(4, 0, RGBA(5, 37, 10, 255));
    assert_pixel(7, 3, RGBA(101, 5, 10, 255));
    assert_rect(8, 0, 4, 4, RGBA(255, 0, 255, 255));
}

TEST(srgb_is_decoded_after_the_block)
{
    show_blocks(GL_COMPRESSED_SRGB8_ALPHA8_ASTC_5x5_KHR, 5, 5, (const Bits[]){constant_block(0x80FFFF0000FFBC12)}, 1);
    assert_rect(0, 0, 5, 5, RGBA(128, 0, 255, 128));
}

TEST_GROUP(astc, ES_TEST(blocks_of_any_size_tile_the_image), ES_TEST(weights_mix_the_ends),
           ES_TEST(srgb_is_decoded_after_the_block))
