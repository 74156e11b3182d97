/* Copying, clearing and reading parts of images, by sections 18.3.3, 8.21 and 8.11.4 of OpenGL 4.5. */
#include "tests/texture/helpers.h"

#define DXT1 GL_COMPRESSED_RGB_S3TC_DXT1_EXT

/* A DXT1 block of one colour, as two integers. */
enum { RED_BLOCK = 0xF800, GREEN_BLOCK = 0x07E0, BLUE_BLOCK = 0x001F };

static void copy_2d(GLuint to, int to_x, GLuint from, int from_x, int width, int height)
{
    glCopyImageSubData(from, GL_TEXTURE_2D, 0, from_x, 0, 0, to, GL_TEXTURE_2D, 0, to_x, 0, 0, width, height, 1);
}

/* Large enough for several jobs. */
TEST(a_copy_moves_just_its_box_and_keeps_the_bits)
{
    enum { SIDE = 300, TEXELS = SIDE * SIDE * 3 };
    static uint32_t texels[TEXELS];
    for (uint32_t i = 0; i < TEXELS; i++)
        texels[i] = 0x7F800001 + i; /* as floats, each is NaN */
    GLuint from = new_storage(GL_TEXTURE_3D, 1, GL_R32F, SIDE, SIDE, 3);
    GLuint to = new_storage(GL_TEXTURE_2D_ARRAY, 1, GL_RGBA8, SIDE, SIDE, 3);
    glTextureSubImage3D(from, 0, 0, 0, 0, SIDE, SIDE, 3, GL_RED, GL_FLOAT, texels);
    clear_level(to, 0, BLUE);
    glCopyImageSubData(from, GL_TEXTURE_3D, 0, 5, 0, 1, to, GL_TEXTURE_2D_ARRAY, 0, 0, 7, 0, SIDE - 5, SIDE - 7, 2);
    glGetTextureImage(to, 0, GL_RGBA, GL_UNSIGNED_BYTE, sizeof texels, texels);
    for (int i = 0; i < TEXELS; i++) {
        bool is_copied = i % SIDE < SIDE - 5 && i / SIDE % SIDE >= 7 && i < 2 * SIDE * SIDE;
        assert_int_equal(texels[i], is_copied ? 0x7F800001u + i + 5 - 7 * SIDE + SIDE * SIDE : BLUE);
    }
}

TEST(a_block_is_copied_as_one_texel)
{
    uint32_t blocks[2][2] = {{RED_BLOCK}, {GREEN_BLOCK}};
    GLuint plain = new_storage(GL_TEXTURE_2D, 1, GL_RG32UI, 2, 1, 1),
           packed = new_storage(GL_TEXTURE_2D, 1, DXT1, 6, 3, 1);
    glTextureSubImage2D(plain, 0, 0, 0, 2, 1, GL_RG_INTEGER, GL_UNSIGNED_INT, blocks);
    copy_2d(packed, 0, plain, 0, 2, 1);
    assert_int_equal(texel_of(packed, 0, 3, 2, 0), RED);
    assert_int_equal(texel_of(packed, 0, 5, 2, 0), GREEN);
    copy_2d(plain, 0, packed, 4, 2, 3);
    glGetTextureImage(plain, 0, GL_RG_INTEGER, GL_UNSIGNED_INT, sizeof blocks, blocks);
    assert_int_equal(blocks[0][0], GREEN_BLOCK);

    copy_2d(plain, 0, packed, 0, 2, 3);
    assert_gl_error(GL_INVALID_VALUE);
    copy_2d(packed, 2, plain, 0, 1, 1);
    assert_gl_error(GL_INVALID_VALUE);
    copy_2d(packed, 4, plain, 0, 2, 1);
    assert_gl_error(GL_INVALID_VALUE);
    copy_2d(plain, INT32_MAX, plain, 0, INT32_MAX, 1);
    assert_gl_error(GL_INVALID_VALUE);
    GLuint unbound;
    glGenTextures(1, &unbound);
    copy_2d(plain, 0, unbound, 0, 1, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    copy_2d(plain, 0, unbound + 1, 0, 1, 1);
    assert_gl_error(GL_INVALID_VALUE);
    copy_2d(packed, 0, new_storage(GL_TEXTURE_2D, 1, GL_RGBA8, 1, 1, 1), 0, 1, 1);
    assert_gl_error(GL_INVALID_OPERATION);
}

TEST(every_sample_is_cleared_and_copied_to_a_renderbuffer)
{
    GLuint texture, renderbuffer;
    glCreateTextures(GL_TEXTURE_2D_MULTISAMPLE, 1, &texture);
    glTextureStorage2DMultisample(texture, 4, GL_RGBA8, 64, 64, GL_TRUE);
    draw_to(texture, 0, GL_COLOR_ATTACHMENT0);
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glClearTexSubImage(texture, 0, 0, 0, 0, 40, 64, 1, GL_RGBA, GL_UNSIGNED_BYTE, &(uint32_t){GREEN});
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    for (int samples = 0; samples <= 4; samples += 4) {
        glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, GL_RGBA8, 64, 64);
        glCopyImageSubData(texture, GL_TEXTURE_2D_MULTISAMPLE, 0, 0, 0, 0, renderbuffer, GL_RENDERBUFFER, 0, 0, 0, 0,
                           64, 64, 1);
        assert_gl_error(samples ? GL_NO_ERROR : GL_INVALID_OPERATION);
    }
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 64, 64, 0, 0, 64, 64, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    assert_rect(0, 0, 40, 64, GREEN);
    assert_rect(40, 0, 24, 64, RED);
}

TEST(depth_and_stencil_are_cleared_and_copied_together)
{
    GLuint from = new_storage(GL_TEXTURE_2D, 1, GL_DEPTH24_STENCIL8, 2, 1, 1);
    GLuint to = new_storage(GL_TEXTURE_2D, 1, GL_DEPTH24_STENCIL8, 2, 1, 1);
    uint32_t texels[2] = {0x12345678};
    glClearTexImage(from, 0, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, texels);
    assert_gl_error(GL_INVALID_OPERATION);
    glClearTexSubImage(from, 0, 1, 0, 0, 2, 1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, texels);
    assert_gl_error(GL_INVALID_OPERATION);
    glClearTexImage(from, 0, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, texels);
    copy_2d(to, 1, from, 0, 1, 1);
    glGetTextureImage(to, 0, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, sizeof texels, texels);
    assert_memory_equal(texels, ((uint32_t[]){0, 0x12345678}), sizeof texels);
    glGetTextureImage(to, 0, GL_STENCIL_INDEX, GL_UNSIGNED_INT, sizeof texels, texels);
    assert_int_equal(texels[1], 0x78);
}

TEST(clears_and_copies_come_between_the_draws_around_them)
{
    GLuint shown = new_storage(GL_TEXTURE_2D, 1, GL_RGBA8, 1, 1, 1),
           other = new_storage(GL_TEXTURE_2D, 1, GL_RGBA8, 1, 1, 1);
    glBindTextureUnit(0, shown);
    glEnable(GL_TEXTURE_2D);
    clear_level(shown, 0, RED);
    clear_level(other, 0, BLUE);
    draw_square(0, 4);
    clear_level(shown, 0, GREEN);
    draw_square(4, 4);
    copy_2d(shown, 0, other, 0, 1, 1);
    glClearTexImage(other, 0, GL_RGBA, GL_FLOAT, NULL);
    draw_square(8, 4);
    assert_rect(0, 0, 4, 4, RED);
    assert_rect(4, 0, 4, 4, GREEN);
    assert_rect(8, 0, 4, 4, BLUE);
    assert_int_equal(texel_of(other, 0, 0, 0, 0), 0);
}

/* A display list keeps the blocks that the store had picked when it was compiled. */
TEST(the_pixel_store_counts_blocks_once_it_knows_their_size)
{
    const uint32_t given[2][3][2] = {{{RED_BLOCK}, {GREEN_BLOCK}}, {{0}, {BLUE_BLOCK}}};
    GLuint texture = new_storage(GL_TEXTURE_2D, 1, DXT1, 4, 8, 1);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 10);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 3);
    glCompressedTextureSubImage2D(texture, 0, 0, 0, 4, 8, DXT1, 16, given);
    assert_int_equal(texel_of(texture, 0, 0, 4, 0), GREEN);
    glPixelStorei(GL_UNPACK_COMPRESSED_BLOCK_SIZE, 8);
    glPixelStorei(GL_UNPACK_COMPRESSED_BLOCK_WIDTH, 4);
    glCompressedTextureSubImage2D(texture, 0, 0, 0, 4, 8, DXT1, 16, given);
    assert_gl_error(GL_INVALID_OPERATION);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 4);
    glNewList(1, GL_COMPILE);
    glCompressedTextureSubImage2D(texture, 0, 0, 0, 4, 8, DXT1, 16, given);
    glEndList();
    glCallList(1);
    assert_int_equal(texel_of(texture, 0, 0, 0, 0), GREEN);

    uint32_t found[2][2] = {{7}};
    glPixelStorei(GL_PACK_COMPRESSED_BLOCK_SIZE, 8);
    glPixelStorei(GL_PACK_COMPRESSED_BLOCK_WIDTH, 4);
    glPixelStorei(GL_PACK_SKIP_PIXELS, 4);
    glGetCompressedTextureSubImage(texture, 0, 0, 4, 0, 4, 4, 1, sizeof found - 1, found);
    assert_gl_error(GL_INVALID_OPERATION);
    glGetCompressedTextureSubImage(texture, 0, 0, 4, 0, 4, 4, 1, sizeof found, found);
    assert_memory_equal(found, ((uint32_t[]){7, 0, BLUE_BLOCK, 0}), sizeof found);
}

TEST_GROUP(copies, CORE_TEST(a_copy_moves_just_its_box_and_keeps_the_bits), CORE_TEST(a_block_is_copied_as_one_texel),
           CORE_TEST(every_sample_is_cleared_and_copied_to_a_renderbuffer),
           CORE_TEST(depth_and_stencil_are_cleared_and_copied_together),
           CANVAS_TEST(clears_and_copies_come_between_the_draws_around_them),
           CANVAS_TEST(the_pixel_store_counts_blocks_once_it_knows_their_size))
