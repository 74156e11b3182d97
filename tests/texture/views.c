/* Texture views, by section 8.18 of OpenGL 4.5. */
#include "tests/texture/helpers.h"

static GLuint view_of(GLuint texture, GLenum target, GLenum format, GLuint level, GLuint levels, GLuint layer,
                      GLuint layers)
{
    GLuint name;
    glGenTextures(1, &name);
    glTextureView(name, target, texture, format, level, levels, layer, layers);
    return name;
}

static int parameter_of(GLuint texture, GLenum name)
{
    GLint value = -1;
    glGetTextureParameteriv(texture, name, &value);
    return value;
}

TEST(a_view_of_a_view_adds_up_its_ranges_and_outlives_both)
{
    GLuint array = new_storage(GL_TEXTURE_2D_ARRAY, 4, GL_RGBA8, 8, 8, 14);
    GLuint cubes = view_of(array, GL_TEXTURE_CUBE_MAP_ARRAY, GL_RGBA8, 1, 99, 2, 99);
    GLuint cube = view_of(cubes, GL_TEXTURE_CUBE_MAP, GL_RGBA8, 1, 2, 6, 6);
    assert_int_equal(parameter_of(cubes, GL_TEXTURE_VIEW_NUM_LAYERS), 12);
    assert_int_equal(parameter_of(cubes, GL_TEXTURE_VIEW_NUM_LEVELS), 3);
    assert_int_equal(parameter_of(cube, GL_TEXTURE_VIEW_MIN_LEVEL), 2);
    assert_int_equal(parameter_of(cube, GL_TEXTURE_VIEW_MIN_LAYER), 8);
    assert_int_equal(parameter_of(cube, GL_TEXTURE_IMMUTABLE_LEVELS), 4);

    glClearTexSubImage(array, 2, 0, 0, 10, 2, 2, 1, GL_RGBA, GL_UNSIGNED_BYTE, &(uint32_t){GREEN});
    glGenerateTextureMipmap(cube);
    assert_int_equal(texel_of(array, 3, 0, 0, 10), GREEN);
    assert_int_equal(texel_of(array, 3, 0, 0, 9), 0);
    glDeleteTextures(2, (GLuint[]){array, cubes});
    glBindTexture(GL_TEXTURE_CUBE_MAP, cube);
    glEnable(GL_TEXTURE_CUBE_MAP);
    assert_int_equal(color_at(0, 1, 0), GREEN);
}

/* Were the origin swapped for a copy, as other textures in use are, its view would keep the old texels. */
TEST(a_change_between_draws_reaches_the_view_in_order)
{
    GLuint origin = new_storage(GL_TEXTURE_2D, 1, GL_R32UI, 1, 1, 1);
    glBindTexture(GL_TEXTURE_2D, view_of(origin, GL_TEXTURE_2D, GL_RGBA8, 0, 1, 0, 1));
    glEnable(GL_TEXTURE_2D);
    const uint32_t colors[] = {RED, GREEN, BLUE};
    for (int i = 0; i < 3; i++) {
        glTextureSubImage2D(origin, 0, 0, 0, 1, 1, GL_RED_INTEGER, GL_UNSIGNED_INT, &colors[i]);
        draw_square(4 * i, 4);
    }
    for (int i = 0; i < 3; i++)
        assert_rect(4 * i, 0, 4, 4, colors[i]);
}

/* A clear is only noted at first, and one that repeats is skipped. Neither may be so behind the other's back. */
TEST(a_view_and_its_origin_see_each_others_clears)
{
    GLuint origin = new_storage(GL_TEXTURE_2D, 1, GL_RGBA8, 64, 64, 1);
    GLuint both[2] = {origin, view_of(origin, GL_TEXTURE_2D, GL_SRGB8_ALPHA8, 0, 1, 0, 1)};
    for (int turn = 0; turn < 5; turn++) {
        draw_to(both[turn % 2], 0, GL_COLOR_ATTACHMENT0);
        glClearColor(turn % 2 ? 0 : 1, turn % 2 ? 1 : 0, 0, 1);
        glClear(GL_COLOR_BUFFER_BIT);
        assert_int_equal(texel_of(both[1 - turn % 2], 0, 40, 40, 0), turn % 2 ? GREEN : RED);
    }
    draw_to(both[1], 0, GL_COLOR_ATTACHMENT0);
    glEnable(GL_FRAMEBUFFER_SRGB);
    glColor3f(0.5f, 0, 1);
    glRecti(0, 0, 2, 2);
    assert_int_equal(texel_of(origin, 0, 1, 1, 0), RGBA(188, 0, 255, 255));
    assert_int_equal(texel_of(origin, 0, 2, 2, 0), RED);
}

TEST(compressed_views_of_both_signs_follow_the_blocks)
{
    const uint8_t first[8] = {0xC0, 0xC0}, second[8] = {0x20, 0x20};
    GLuint origin = new_storage(GL_TEXTURE_2D_ARRAY, 1, GL_COMPRESSED_RED_RGTC1, 4, 4, 2);
    glCompressedTextureSubImage3D(origin, 0, 0, 0, 1, 4, 4, 1, GL_COMPRESSED_RED_RGTC1, 8, first);
    GLuint view = view_of(origin, GL_TEXTURE_2D, GL_COMPRESSED_SIGNED_RED_RGTC1, 0, 1, 1, 1);
    int8_t texels[16];
    glGetTextureImage(view, 0, GL_RED, GL_BYTE, sizeof texels, texels);
    assert_int_equal(texels[5], -64);
    glCompressedTextureSubImage2D(view, 0, 0, 0, 4, 4, GL_COMPRESSED_SIGNED_RED_RGTC1, 8, second);
    assert_int_equal(texel_of(origin, 0, 1, 1, 1), RGBA(32, 0, 0, 255));
    assert_int_equal(texel_of(origin, 0, 1, 1, 0), RGBA(0, 0, 0, 255));
    glCompressedTextureSubImage3D(origin, 0, 0, 0, 1, 4, 4, 1, GL_COMPRESSED_RED_RGTC1, 8, first);
    glGetTextureImage(view, 0, GL_RED, GL_BYTE, sizeof texels, texels);
    assert_int_equal(texels[5], -64);
}

TEST(a_refused_view_leaves_its_name_unused)
{
    static const struct {
        GLenum target, format;
        GLuint level, layer, layers;
        GLenum error;
    } cases[] = {
        {GL_TEXTURE_3D, GL_RGBA8, 0, 0, 1, GL_INVALID_OPERATION},
        {GL_TEXTURE_2D, GL_RGB8, 0, 0, 1, GL_INVALID_OPERATION},
        {GL_TEXTURE_2D, GL_RGBA4, 0, 0, 1, GL_INVALID_OPERATION},
        {GL_TEXTURE_2D, GL_DEPTH_COMPONENT32F, 0, 0, 1, GL_INVALID_OPERATION},
        {GL_TEXTURE_2D, GL_RGBA8, 2, 0, 1, GL_INVALID_VALUE},
        {GL_TEXTURE_2D, GL_RGBA8, 0, UINT32_MAX, 1, GL_INVALID_VALUE},
        {GL_TEXTURE_2D, GL_RGBA8, 0, 0, 2, GL_INVALID_VALUE},
        {GL_TEXTURE_CUBE_MAP, GL_RGBA8, 0, 2, 6, GL_INVALID_VALUE},
        {GL_TEXTURE_CUBE_MAP, GL_RGBA8, 0, 0, 6, GL_INVALID_OPERATION},
    };
    GLuint origin = new_storage(GL_TEXTURE_2D_ARRAY, 2, GL_RGBA8, 4, 2, 7);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        GLuint name =
            view_of(origin, cases[i].target, cases[i].format, cases[i].level, 1, cases[i].layer, cases[i].layers);
        assert_gl_error(cases[i].error);
        assert_false(glIsTexture(name));
    }
    glTextureView(origin, GL_TEXTURE_2D, origin, GL_RGBA8, 0, 1, 0, 1);
    assert_gl_error(GL_INVALID_OPERATION);
}

/* Three channels are stored as four. What one format leaves in the fourth must never be another's alpha. */
TEST(a_view_or_a_copy_of_three_channels_is_opaque)
{
    enum { SIDE = 32 };
    GLuint origin = new_storage(GL_TEXTURE_2D, 1, GL_RGB8UI, SIDE, SIDE, 1);
    GLuint copy = new_storage(GL_TEXTURE_2D, 1, GL_RGB8, SIDE, SIDE, 1);
    glClearTexImage(origin, 0, GL_RGB_INTEGER, GL_UNSIGNED_BYTE, (GLubyte[]){0, 255, 0});
    glCopyImageSubData(origin, GL_TEXTURE_2D, 0, 0, 0, 0, copy, GL_TEXTURE_2D, 0, 0, 0, 0, SIDE, SIDE, 1);
    const GLuint both[] = {view_of(origin, GL_TEXTURE_2D, GL_RGB8, 0, 1, 0, 1), copy};
    glUseProgram(
        build_program(NULL, "uniform sampler2D t; void main() { gl_FragColor = texture2D(t, gl_TexCoord[0].st); }"));
    for (int i = 0; i < 2; i++) {
        assert_int_equal(texel_of(both[i], 0, 3, 3, 0), GREEN);
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
        glBindTexture(GL_TEXTURE_2D, both[i]);
        for (int size = SIDE / 2; size <= 2 * SIDE; size *= 2) {
            draw_square(0, size);
            assert_rect(0, 0, size, size, GREEN);
        }
        glClear(GL_COLOR_BUFFER_BIT);
        glBindTexture(GL_TEXTURE_2D, 0);
        draw_to(both[i], 0, GL_COLOR_ATTACHMENT0);
        assert_rect(0, 0, SIDE, SIDE, GREEN);
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
        glBlitFramebuffer(0, 0, SIDE, SIDE, 0, 0, SIDE, SIDE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
        assert_rect(0, 0, SIDE, SIDE, GREEN);

        draw_to(both[i], 0, GL_COLOR_ATTACHMENT0);
        glEnable(GL_BLEND);
        glBlendFunc(GL_ZERO, GL_DST_ALPHA);
        draw_square(0, SIDE);
        glDisable(GL_BLEND);
        assert_rect(0, 0, SIDE, SIDE, GREEN);
    }
}

TEST_GROUP(views, CANVAS_TEST(a_view_or_a_copy_of_three_channels_is_opaque),
           CANVAS_TEST(a_view_of_a_view_adds_up_its_ranges_and_outlives_both),
           CANVAS_TEST(a_change_between_draws_reaches_the_view_in_order),
           CANVAS_TEST(a_view_and_its_origin_see_each_others_clears),
           CORE_TEST(compressed_views_of_both_signs_follow_the_blocks),
           CORE_TEST(a_refused_view_leaves_its_name_unused))
