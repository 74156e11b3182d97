/* Textures by name, and the targets, formats and questions that came with OpenGL 4. */
#include "tests/texture/helpers.h"

static int indexed(GLenum name, GLuint unit)
{
    GLint value = -1;
    glGetIntegeri_v(name, unit, &value);
    return value;
}

static int64_t about(GLenum target, GLenum format, GLenum name)
{
    GLint64 value = -1;
    glGetInternalformati64v(target, format, name, 1, &value);
    return value;
}

TEST(a_named_cube_has_its_faces_for_layers)
{
    GLuint cube = new_texture(GL_TEXTURE_CUBE_MAP);
    uint32_t faces[6] = {RED, GREEN, BLUE};
    for (int face = 0; face < 6; face++) {
        glGetTextureImage(cube, 0, GL_RGBA, GL_UNSIGNED_BYTE, sizeof faces, faces);
        assert_gl_error(GL_INVALID_OPERATION);
        solid_level(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, 1, WHITE);
    }
    glTextureSubImage2D(cube, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, faces);
    assert_gl_error(GL_INVALID_OPERATION);
    glTextureSubImage3D(cube, 0, 0, 0, 4, 1, 1, 3, GL_RGBA, GL_UNSIGNED_BYTE, faces);
    assert_gl_error(GL_INVALID_VALUE);
    glTextureSubImage3D(cube, 0, 0, 0, 1, 1, 1, 3, GL_RGBA, GL_UNSIGNED_BYTE, faces);
    assert_int_equal(color_at(0, 1, 0), GREEN);
    glCopyTextureSubImage3D(cube, 0, 0, 0, 5, 0, 0, 1, 1);
    glGetTextureImage(cube, 0, GL_RGBA, GL_UNSIGNED_BYTE, sizeof faces, faces);
    assert_memory_equal(faces, ((uint32_t[]){WHITE, RED, GREEN, BLUE, WHITE, GREEN}), sizeof faces);
}

TEST(a_wrong_target_is_a_bad_enum_but_a_wrong_texture_a_bad_operation)
{
    GLuint samples, unused;
    glCreateTextures(GL_TEXTURE_2D_MULTISAMPLE, 1, &samples);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, samples);
    glTexParameteri(GL_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_WRAP_S, GL_REPEAT);
    assert_gl_error(GL_INVALID_ENUM);
    glTextureParameteri(samples, GL_TEXTURE_WRAP_S, GL_REPEAT);
    assert_gl_error(GL_INVALID_OPERATION);
    glTexStorage2D(GL_TEXTURE_2D_MULTISAMPLE, 1, GL_RGBA8, 1, 1);
    assert_gl_error(GL_INVALID_ENUM);
    glTextureStorage2D(samples, 1, GL_RGBA8, 1, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    glGenTextures(1, &unused);
    glGenerateTextureMipmap(unused);
    assert_gl_error(GL_INVALID_OPERATION);
    glTextureStorage2DMultisample(samples, 2, GL_RGBA8, 1, 1, GL_TRUE);
    assert_gl_error(GL_NO_ERROR);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 2, GL_RGBA8, 1, 1, GL_TRUE);
    assert_gl_error(GL_INVALID_OPERATION);
}

TEST(binding_several_skips_only_the_bad_name)
{
    GLuint names[3] = {new_storage(GL_TEXTURE_2D, 1, GL_R8, 1, 1, 1), 77,
                       new_storage(GL_TEXTURE_3D, 1, GL_R8, 1, 1, 1)};
    glBindTextures(94, 3, names);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_int_equal(indexed(GL_TEXTURE_BINDING_2D, 94), 0);
    glBindTextures(93, 3, names);
    assert_gl_error(GL_INVALID_OPERATION);
    glPushAttrib(GL_TEXTURE_BIT);
    glBindTextures(93, 3, NULL);
    assert_int_equal(indexed(GL_TEXTURE_BINDING_3D, 95), 0);
    glPopAttrib();
    assert_int_equal(indexed(GL_TEXTURE_BINDING_2D, 93), names[0]);
    assert_int_equal(indexed(GL_TEXTURE_BINDING_3D, 95), names[2]);
    glCreateSamplers(1, names);
    glBindSamplers(95, 1, names);
    assert_int_equal(indexed(GL_SAMPLER_BINDING, 95), names[0]);
    indexed(GL_SAMPLER_BINDING, 96);
    assert_gl_error(GL_INVALID_VALUE);
}

TEST(an_array_of_cubes_has_square_faces_in_sixes)
{
    new_storage(GL_TEXTURE_CUBE_MAP_ARRAY, 1, GL_RGBA8, 2, 2, 7);
    assert_gl_error(GL_INVALID_VALUE);
    new_storage(GL_TEXTURE_CUBE_MAP_ARRAY, 1, GL_RGBA8, 2, 4, 6);
    assert_gl_error(GL_INVALID_VALUE);
    glTexStorage3D(GL_PROXY_TEXTURE_CUBE_MAP_ARRAY, 2, GL_RGBA8, 2, 2, 12);
    assert_int_equal(level_parameter(GL_PROXY_TEXTURE_CUBE_MAP_ARRAY, 1, GL_TEXTURE_DEPTH), 12);
    GLuint cubes = new_storage(GL_TEXTURE_CUBE_MAP_ARRAY, 2, GL_RGBA8, 2, 2, 12);
    draw_to(cubes, 0, GL_COLOR_ATTACHMENT0);
    glClearBufferfv(GL_COLOR, 0, (float[]){0, 0, 1, 1});
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, cubes, 0, 10);
    glClearBufferfv(GL_COLOR, 0, (float[]){1, 0, 0, 1});
    glGenerateTextureMipmap(cubes);
    assert_int_equal(texel_of(cubes, 1, 0, 0, 10), RED);
    assert_int_equal(texel_of(cubes, 1, 0, 0, 11), BLUE);
}

TEST(a_stencil_texture_is_given_tested_and_read)
{
    GLuint stencil = new_storage(GL_TEXTURE_2D, 1, GL_STENCIL_INDEX8, 4, 1, 1);
    uint8_t values[4] = {1, 2, 3, 4};
    glTextureSubImage2D(stencil, 0, 0, 0, 4, 1, GL_RED, GL_UNSIGNED_BYTE, values);
    assert_gl_error(GL_INVALID_OPERATION);
    glTextureSubImage2D(stencil, 0, 0, 0, 4, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, values);
    draw_to(stencil, 0, GL_STENCIL_ATTACHMENT);
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_LESS, 2, 255);
    glStencilOp(GL_KEEP, GL_INCR, GL_INCR);
    glRecti(0, 0, 4, 1);
    glGetTextureImage(stencil, 0, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, sizeof values, values);
    assert_memory_equal(values, ((uint8_t[]){1, 2, 4, 5}), sizeof values);
}

TEST(a_buffer_texture_has_as_much_of_its_range_as_the_buffer_does)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_TEXTURE_BUFFER, buffer);
    glBufferData(GL_TEXTURE_BUFFER, 100, NULL, GL_STATIC_DRAW);
    glTexBufferRange(GL_TEXTURE_BUFFER, GL_RGB32F, buffer, 16, 85);
    assert_gl_error(GL_INVALID_VALUE);
    glTexBufferRange(GL_TEXTURE_BUFFER, GL_RGB32F, buffer, 12, 60);
    assert_gl_error(GL_INVALID_VALUE);
    glTexBufferRange(GL_TEXTURE_BUFFER, GL_RGB16F, buffer, 16, 60);
    assert_gl_error(GL_INVALID_ENUM);
    glTexBufferRange(GL_TEXTURE_BUFFER, GL_RGB32F, buffer, 16, 60);
    assert_int_equal(level_parameter(GL_TEXTURE_BUFFER, 0, GL_TEXTURE_WIDTH), 5);
    glBufferData(GL_TEXTURE_BUFFER, 41, NULL, GL_STATIC_DRAW);
    assert_int_equal(level_parameter(GL_TEXTURE_BUFFER, 0, GL_TEXTURE_WIDTH), 2);
    assert_int_equal(level_parameter(GL_TEXTURE_BUFFER, 0, GL_TEXTURE_BUFFER_SIZE), 60);
}

TEST(formats_are_described_as_the_specification_lists_them)
{
    assert_int_equal(about(GL_TEXTURE_2D, GL_RGB16I, GL_VIEW_COMPATIBILITY_CLASS), GL_VIEW_CLASS_48_BITS);
    assert_int_equal(about(GL_TEXTURE_2D, GL_RGB565, GL_VIEW_COMPATIBILITY_CLASS), GL_NONE);
    assert_int_equal(about(GL_TEXTURE_2D, GL_RG16_SNORM, GL_IMAGE_COMPATIBILITY_CLASS), GL_IMAGE_CLASS_2_X_16);
    assert_int_equal(about(GL_TEXTURE_2D, GL_RGB10_A2UI, GL_IMAGE_PIXEL_TYPE), GL_UNSIGNED_INT_2_10_10_10_REV);
    assert_int_equal(about(GL_TEXTURE_2D, GL_SRGB8_ALPHA8, GL_SHADER_IMAGE_STORE), GL_NONE);
    assert_int_equal(about(GL_TEXTURE_2D, GL_RGBA8UI, GL_FILTER), GL_NONE);
    assert_int_equal(about(GL_TEXTURE_3D, GL_COMPRESSED_RGBA_BPTC_UNORM, GL_TEXTURE_COMPRESSED_BLOCK_SIZE), 16);
    assert_int_equal(about(GL_RENDERBUFFER, GL_RGBA8, GL_SAMPLES), 4);
    assert_int_equal(about(GL_TEXTURE_2D, GL_RGBA8, GL_SAMPLES), -1);
    assert_int_equal(about(GL_TEXTURE_2D, GL_BLEND, GL_MAX_WIDTH), 0);
    assert_gl_error(GL_NO_ERROR);
    assert_int_equal(about(GL_TEXTURE_2D, GL_BLEND, GL_BLEND), -1);
    assert_gl_error(GL_INVALID_ENUM);
}

/* Every sized format's name lies in this range. */
TEST(what_is_said_to_be_supported_can_be_made)
{
    static const GLenum targets[] = {GL_TEXTURE_2D, GL_TEXTURE_3D, GL_TEXTURE_RECTANGLE, GL_TEXTURE_1D_ARRAY};
    int images = 0;
    for (GLenum format = GL_ALPHA4; format < 0x9400; format++) {
        if (about(GL_TEXTURE_2D, format, GL_INTERNALFORMAT_PREFERRED) != format)
            continue;
        images += about(GL_TEXTURE_2D, format, GL_SHADER_IMAGE_LOAD) == GL_FULL_SUPPORT;
        for (int i = 0; i < COUNT_OF(targets); i++) {
            GLuint texture = new_storage(targets[i], 1, format, 4, 4, 1);
            bool is_made = glGetError() == GL_NO_ERROR;
            assert_int_equal(about(targets[i], format, GL_INTERNALFORMAT_SUPPORTED), is_made);
            glDeleteTextures(1, &texture);
        }
    }
    assert_int_equal(images, 39); /* table 8.26 */
}

TEST(es_draws_in_floats_only_if_their_size_was_asked_for)
{
    GLuint texture, framebuffer;
    glGenTextures(1, &texture);
    glGenFramebuffers(1, &framebuffer);
    glBindTexture(GL_TEXTURE_2D, texture);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_FLOAT, NULL);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, 1, 1, 0, GL_RGBA, GL_FLOAT, NULL);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
    assert_int_equal(level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_RED_TYPE), GL_FLOAT);
}

TEST_GROUP(named, CANVAS_TEST(a_named_cube_has_its_faces_for_layers),
           CORE_TEST(a_wrong_target_is_a_bad_enum_but_a_wrong_texture_a_bad_operation),
           CANVAS_TEST(binding_several_skips_only_the_bad_name), CORE_TEST(an_array_of_cubes_has_square_faces_in_sixes),
           CANVAS_TEST(a_stencil_texture_is_given_tested_and_read),
           CORE_TEST(a_buffer_texture_has_as_much_of_its_range_as_the_buffer_does),
           CORE_TEST(formats_are_described_as_the_specification_lists_them),
           CORE_TEST(what_is_said_to_be_supported_can_be_made),
           ES_TEST(es_draws_in_floats_only_if_their_size_was_asked_for))
