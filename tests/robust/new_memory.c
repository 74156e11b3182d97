/* Storage that was given no contents holds zeros, also where it takes the place of storage that was in use. */
#include "tests/support/pixels.h"

#include <string.h>

enum { LARGEST = 1024 };

/* From what the heap hands out again to what is mapped afresh. */
static const int sides[] = {3, 64, 200, LARGEST};
static uint32_t texels[LARGEST * LARGEST];

static const uint32_t *white_texels(void)
{
    return memset(texels, 0xFF, sizeof texels);
}

static void assert_texels_are_zeros(int count)
{
    uint32_t any = 0;
    for (int i = 0; i < count; i++)
        any |= texels[i];
    assert_int_equal(any, 0);
}

TEST(a_new_texture_image_is_zeros)
{
    for (size_t i = 0; i < sizeof sides / sizeof *sides; i++) {
        for (int round = 0; round < 4; round++)
            glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, sides[i], sides[i], 0, GL_RGBA, GL_UNSIGNED_BYTE,
                         round < 3 ? white_texels() : NULL);
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
        assert_texels_are_zeros(sides[i] * sides[i]);
    }
}

TEST(a_new_face_of_a_cube_is_zeros)
{
    const GLenum first = GL_TEXTURE_CUBE_MAP_POSITIVE_X;
    glBindTexture(GL_TEXTURE_CUBE_MAP, 1);
    for (GLenum face = 0; face < 6; face++)
        glTexImage2D(first + face, 0, GL_RGBA8, 3, 3, 0, GL_RGBA, GL_UNSIGNED_BYTE, white_texels());
    glTexImage2D(first + 2, 0, GL_RGBA8, 3, 3, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glGetTexImage(first + 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    assert_texels_are_zeros(9);
    glGetTexImage(first + 3, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    assert_int_equal(texels[0], UINT32_MAX);

    GLint levels = 0;
    glTexStorage2D(GL_TEXTURE_CUBE_MAP, 1, GL_RGBA8, 3, 3);
    glGetTexParameteriv(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_IMMUTABLE_LEVELS, &levels);
    assert_int_equal(levels, 1);
    glGetTexImage(first + 3, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    assert_texels_are_zeros(9);
}

TEST(new_renderbuffer_storage_is_zeros)
{
    GLuint framebuffer, renderbuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glClearColor(1, 1, 1, 1);
    for (size_t i = 0; i < sizeof sides / sizeof *sides; i++) {
        for (int round = 0; round < 3; round++) {
            glGenRenderbuffers(1, &renderbuffer);
            glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
            glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, sides[i], sides[i]);
            glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
            white_texels();
            glReadPixels(0, 0, sides[i], sides[i], GL_RGBA, GL_UNSIGNED_BYTE, texels);
            assert_texels_are_zeros(sides[i] * sides[i]);
            glClear(GL_COLOR_BUFFER_BIT);
            assert_rect(0, 0, sides[i], sides[i], RGBA(255, 255, 255, 255));
            glDeleteRenderbuffers(1, &renderbuffer);
        }
    }
}

TEST(a_new_buffer_is_zeros)
{
    for (size_t i = 0; i < sizeof sides / sizeof *sides; i++) {
        GLsizeiptr size = (GLsizeiptr)sides[i] * sides[i] * 4;
        for (GLuint name = 1; name <= 3; name++) {
            glBindBuffer(GL_COPY_READ_BUFFER, name);
            glBufferData(GL_COPY_READ_BUFFER, size, name < 3 ? white_texels() : NULL, GL_STREAM_DRAW);
            glGetBufferSubData(GL_COPY_READ_BUFFER, 0, size, texels);
            glDeleteBuffers(1, &name);
        }
        assert_texels_are_zeros(sides[i] * sides[i]);
    }
}

TEST(immutable_storage_is_zeros)
{
    for (size_t i = 0; i < sizeof sides / sizeof *sides; i++) {
        GLsizei side = sides[i], size = side * side * 4;
        for (int round = 0; round < 3; round++) {
            GLuint buffer, texture;
            glCreateBuffers(1, &buffer);
            glNamedBufferStorage(buffer, size, NULL, GL_DYNAMIC_STORAGE_BIT);
            glGetNamedBufferSubData(buffer, 0, size, texels);
            assert_texels_are_zeros(side * side);
            glNamedBufferSubData(buffer, 0, size, white_texels());
            glDeleteBuffers(1, &buffer);

            glCreateTextures(GL_TEXTURE_2D_ARRAY, 1, &texture);
            glTextureStorage3D(texture, 1, GL_RGBA8, side, side, 1);
            glGetTextureImage(texture, 0, GL_RGBA, GL_UNSIGNED_BYTE, size, texels);
            assert_texels_are_zeros(side * side);
            glClearTexImage(texture, 0, GL_RGBA, GL_UNSIGNED_BYTE, white_texels());
            glFinish();
            glDeleteTextures(1, &texture);
        }
    }
}

TEST_GROUP(new_memory, CANVAS_TEST(immutable_storage_is_zeros), CANVAS_TEST(a_new_buffer_is_zeros),
           CANVAS_TEST(a_new_texture_image_is_zeros), CANVAS_TEST(a_new_face_of_a_cube_is_zeros),
           CANVAS_TEST(new_renderbuffer_storage_is_zeros))
