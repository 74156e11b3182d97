/* Formats beyond RGBA8, through the API: as targets, in transfers and in blits, and each API's rules for them. */
#include "tests/pixels/helpers.h"

#include <math.h>

static void draw_on_new(GLenum format, int size)
{
    bind_new_framebuffer();
    attach_new_renderbuffer(GL_COLOR_ATTACHMENT0, format, size, 0);
    assert_status(GL_FRAMEBUFFER_COMPLETE);
}

/* A framebuffer on a texture of one row. */
static GLuint attach_row(GLenum internal_format, int width, GLenum format, GLenum type, const void *pixels)
{
    GLuint framebuffer = bind_new_framebuffer(), texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)internal_format, width, 1, 0, format, type, pixels);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    assert_status(GL_FRAMEBUFFER_COMPLETE);
    return framebuffer;
}

static void assert_floats_at(int x, float red, float green, float blue, float alpha)
{
    float found[4];
    const float expected[4] = {red, green, blue, alpha};
    glReadPixels(x, 0, 1, 1, GL_RGBA, GL_FLOAT, found);
    for (int c = 0; c < 4; c++)
        assert_near(found[c], expected[c], 1e-6);
}

static int attachment_parameter(GLenum point, GLenum name)
{
    GLint value = -1;
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, point, name, &value);
    return value;
}

TEST(each_format_reports_its_sizes_and_type)
{
    static const GLenum cases[][5] = {
        {GL_R8, 8, 0, 0, GL_UNSIGNED_NORMALIZED},
        {GL_RGB16, 16, 16, 0, GL_UNSIGNED_NORMALIZED},
        {GL_RGBA16F, 16, 16, 16, GL_FLOAT},
        {GL_R11F_G11F_B10F, 11, 10, 0, GL_FLOAT},
        {GL_RG32I, 32, 0, 0, GL_INT},
        {GL_RGB10_A2UI, 10, 10, 2, GL_UNSIGNED_INT},
        {GL_RGBA8_SNORM, 8, 8, 8, GL_SIGNED_NORMALIZED},
        {GL_ALPHA32F_ARB, 0, 0, 32, GL_FLOAT},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        draw_on_new(cases[i][0], 4);
        assert_int_equal(attachment_parameter(GL_COLOR_ATTACHMENT0, GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE), cases[i][1]);
        assert_int_equal(attachment_parameter(GL_COLOR_ATTACHMENT0, GL_FRAMEBUFFER_ATTACHMENT_BLUE_SIZE), cases[i][2]);
        assert_int_equal(get_integer(GL_ALPHA_BITS), cases[i][3]);
        assert_int_equal(attachment_parameter(GL_COLOR_ATTACHMENT0, GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE),
                         cases[i][4]);
    }
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGB9_E5, 4, 4);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
}

TEST(floats_are_read_unclamped_unless_asked)
{
    attach_row(GL_RGB16F, 1, GL_RGB, GL_FLOAT, (const float[]){-2, 0.25f, 1000});
    assert_floats_at(0, -2, 0.25f, 1000, 1);
    uint16_t halves[2];
    glReadPixels(0, 0, 1, 1, GL_RG, GL_HALF_FLOAT, halves);
    assert_memory_equal(halves, ((const uint16_t[]){0xC000, 0x3400}), sizeof halves);
    uint32_t packed;
    glReadPixels(0, 0, 1, 1, GL_RGB, GL_UNSIGNED_INT_10F_11F_11F_REV, &packed);
    assert_int_equal(packed, (24u << 5 | 30) << 22 | (13u << 6) << 11);
    assert_pixel(0, 0, RGBA(0, 64, 255, 255));
    glClampColor(GL_CLAMP_READ_COLOR, GL_TRUE);
    assert_floats_at(0, 0, 0.25f, 1, 1);
}

TEST(drawn_pixels_follow_the_fragment_clamp)
{
    draw_on_new(GL_RGBA32F, 4);
    glDrawPixels(1, 1, GL_RGBA, GL_FLOAT, (const float[]){-2, 0.25f, 3, 4});
    assert_floats_at(0, -2, 0.25f, 3, 4);
    glPushAttrib(GL_COLOR_BUFFER_BIT);
    glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_TRUE);
    glDrawPixels(1, 1, GL_RGBA, GL_FLOAT, (const float[]){-2, 0.25f, 3, 4});
    assert_floats_at(0, 0, 0.25f, 1, 1);
    glPopAttrib();
    assert_int_equal(get_integer(GL_CLAMP_FRAGMENT_COLOR), GL_FIXED_ONLY);
}

TEST(fog_keeps_its_color_and_is_clamped_as_fragments_are)
{
    float color[4];
    glFogfv(GL_FOG_COLOR, (const float[]){3, -1, 0.5f, 0});
    glGetFloatv(GL_FOG_COLOR, color);
    assert_near(color[0], 1, 0);
    glEnable(GL_FOG);
    glFogi(GL_FOG_MODE, GL_LINEAR);
    glFogf(GL_FOG_START, -2);
    glFogf(GL_FOG_END, -1);
    glRecti(0, 0, 1, 1);
    draw_on_new(GL_RGBA32F, 4);
    glGetFloatv(GL_FOG_COLOR, color);
    assert_near(color[0], 3, 0);
    glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (const uint32_t[]){WHITE});
    assert_floats_at(0, 3, -1, 0.5f, 1);
}

TEST(integers_clamp_to_their_type_and_skip_pixel_transfer)
{
    glPixelTransferf(GL_RED_SCALE, 3);
    attach_row(GL_RGB16I, 1, GL_BGR_INTEGER, GL_INT, (const int32_t[]){100000, -300, 7});
    int32_t wide[4];
    glReadPixels(0, 0, 1, 1, GL_RGBA_INTEGER, GL_INT, wide);
    assert_memory_equal(wide, ((const int32_t[]){7, -300, 32767, 1}), sizeof wide);
    uint8_t bytes[4];
    glReadPixels(0, 0, 1, 1, GL_RGBA_INTEGER, GL_UNSIGNED_BYTE, bytes);
    assert_memory_equal(bytes, ((const uint8_t[]){7, 0, 255, 1}), sizeof bytes);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
    assert_gl_error(GL_INVALID_OPERATION);
    glReadPixels(0, 0, 1, 1, GL_RGBA_INTEGER, GL_FLOAT, wide);
    assert_gl_error(GL_INVALID_ENUM);
    glDrawPixels(1, 1, GL_RGBA_INTEGER, GL_INT, wide);
    assert_gl_error(GL_INVALID_OPERATION);
}

TEST(a_blit_converts_srgb_only_when_that_is_on)
{
    const uint32_t grey = RGBA(128, 128, 128, 128);
    GLuint linear = attach_row(GL_RGBA8, 1, GL_RGBA, GL_UNSIGNED_BYTE, &grey);
    GLuint srgb = attach_row(GL_SRGB8_ALPHA8, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    for (int is_on = 0; is_on < 2; is_on++) {
        (is_on ? glEnable : glDisable)(GL_FRAMEBUFFER_SRGB);
        glBindFramebuffer(GL_READ_FRAMEBUFFER, linear);
        glBlitFramebuffer(0, 0, 1, 1, 0, 0, 1, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
        glBindFramebuffer(GL_READ_FRAMEBUFFER, srgb);
        assert_pixel(0, 0, is_on ? RGBA(188, 188, 188, 128) : grey);
    }
}

TEST(a_filtered_blit_of_floats_keeps_their_range)
{
    GLuint from = attach_row(GL_RG32F, 3, GL_RG, GL_FLOAT, (const float[]){-8, 0, 8, 4, INFINITY, 0});
    draw_on_new(GL_RGBA16F, 6);
    GLuint to = (GLuint)get_integer(GL_FRAMEBUFFER_BINDING);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, from);
    glBlitFramebuffer(0, 0, 3, 1, 0, 0, 6, 1, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, to);
    assert_floats_at(0, -8, 0, 0, 1);
    assert_floats_at(1, -4, 1, 0, 1);
    assert_floats_at(2, 4, 3, 0, 1);
}

TEST(integers_are_blitted_only_to_their_own_kind)
{
    GLuint from = attach_row(GL_R32UI, 1, GL_RED_INTEGER, GL_UNSIGNED_INT, (const uint32_t[]){70000});
    static const GLenum cases[][3] = {{GL_R32I, GL_NEAREST, GL_INVALID_OPERATION},
                                      {GL_R32F, GL_NEAREST, GL_INVALID_OPERATION},
                                      {GL_R16UI, GL_LINEAR, GL_INVALID_OPERATION},
                                      {GL_R16UI, GL_NEAREST, GL_NO_ERROR}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        draw_on_new(cases[i][0], 2);
        glBindFramebuffer(GL_READ_FRAMEBUFFER, from);
        glBlitFramebuffer(0, 0, 1, 1, 0, 0, 2, 2, GL_COLOR_BUFFER_BIT, cases[i][1]);
        assert_gl_error(cases[i][2]);
    }
    uint32_t value;
    glBindFramebuffer(GL_READ_FRAMEBUFFER, (GLuint)get_integer(GL_DRAW_FRAMEBUFFER_BINDING));
    glReadPixels(1, 1, 1, 1, GL_RED_INTEGER, GL_UNSIGNED_INT, &value);
    assert_int_equal(value, 65535);
}

TEST(a_read_into_a_buffer_sees_the_picture_of_its_moment)
{
    draw_on_new(GL_RGBA8, 512);
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
    glBufferData(GL_PIXEL_PACK_BUFFER, 512 * 512 * 4, NULL, GL_STREAM_READ);
    clear_to(RED);
    glReadPixels(0, 0, 512, 512, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    clear_to(GREEN);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    clear_to(WHITE);
    const uint32_t *pixels = glMapBuffer(GL_PIXEL_PACK_BUFFER, GL_READ_ONLY);
    assert_int_equal(pixels[0], GREEN);
    assert_int_equal(pixels[1], RED);
    assert_int_equal(pixels[512 * 512 - 1], RED);
}

TEST(layered_attachments_must_all_be_layered)
{
    GLuint textures[2];
    glGenTextures(2, textures);
    glBindTexture(GL_TEXTURE_2D_ARRAY, textures[0]);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA8, 4, 4, 3, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glBindTexture(GL_TEXTURE_3D, textures[1]);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, 4, 4, 3, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    bind_new_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, textures[0], 0);
    assert_true(attachment_parameter(GL_COLOR_ATTACHMENT0, GL_FRAMEBUFFER_ATTACHMENT_LAYERED));
    clear_to(GREEN);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, textures[1], 0);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, textures[1], 0, 1);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, textures[0], 0, 2);
    assert_rect(0, 0, 4, 4, GREEN);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, textures[0], 0, 3);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
}

TEST(invalidation_leaves_what_it_does_not_name)
{
    draw_on_new(GL_RGBA8, 40);
    attach_new_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, 40, 0);
    glClearStencil(9);
    glClear(GL_STENCIL_BUFFER_BIT);
    glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (const uint32_t[]){RED});
    glInvalidateFramebuffer(GL_FRAMEBUFFER, 1, (const GLenum[]){GL_DEPTH_ATTACHMENT});
    glInvalidateSubFramebuffer(GL_FRAMEBUFFER, 1, (const GLenum[]){GL_COLOR_ATTACHMENT0}, 1, 0, 40, 40);
    glInvalidateFramebuffer(GL_FRAMEBUFFER, 2, (const GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR});
    assert_gl_error(GL_INVALID_ENUM);
    assert_pixel(0, 0, RED);
    assert_int_equal(read_stencil(39, 39), 9);
}

TEST(the_core_profile_wants_generated_names_and_has_no_luminance)
{
    glBindFramebuffer(GL_FRAMEBUFFER, 77);
    assert_gl_error(GL_INVALID_OPERATION);
    glBindRenderbuffer(GL_RENDERBUFFER, 77);
    assert_gl_error(GL_INVALID_OPERATION);
    draw_on_new(GL_R8, 1);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_LUMINANCE8, 1, 1);
    assert_gl_error(GL_INVALID_ENUM);
    glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_TRUE);
    assert_gl_error(GL_INVALID_ENUM);
}

TEST(es_uploads_follow_its_table)
{
    static const GLenum cases[][4] = {
        {GL_RGB5_A1, GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV, GL_NO_ERROR},
        {GL_RGB9_E5, GL_RGB, GL_HALF_FLOAT, GL_NO_ERROR},
        {GL_LUMINANCE, GL_LUMINANCE, GL_FLOAT, GL_NO_ERROR},
        {GL_BGRA, GL_BGRA, GL_UNSIGNED_BYTE, GL_NO_ERROR},
        {GL_DEPTH_COMPONENT, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, GL_NO_ERROR},
        {GL_RGBA8, GL_RGBA, GL_FLOAT, GL_INVALID_OPERATION},
        {GL_RGBA32F, GL_RGBA, GL_HALF_FLOAT, GL_INVALID_OPERATION},
        {GL_RGB, GL_RGBA, GL_UNSIGNED_BYTE, GL_INVALID_OPERATION},
        {GL_R8UI, GL_RED_INTEGER, GL_BYTE, GL_INVALID_OPERATION},
        {GL_RGBA16, GL_RGBA, GL_UNSIGNED_SHORT, GL_INVALID_VALUE},
        {GL_RGB, GL_BGR, GL_UNSIGNED_BYTE, GL_INVALID_ENUM},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        glTexImage2D(GL_TEXTURE_2D, 0, (GLint)cases[i][0], 1, 1, 0, cases[i][1], cases[i][2], NULL);
        assert_gl_error(cases[i][3]);
    }
}

TEST(es_reads_two_pairs_and_copies_within_a_class)
{
    attach_row(GL_RG8UI, 1, GL_RG_INTEGER, GL_UNSIGNED_BYTE, (const uint8_t[]){3, 4});
    uint32_t pixel[4] = {0};
    glReadPixels(0, 0, 1, 1, GL_RGBA_INTEGER, GL_UNSIGNED_INT, pixel);
    assert_memory_equal(pixel, ((const uint32_t[]){3, 4, 0, 1}), sizeof pixel);
    assert_int_equal(get_integer(GL_IMPLEMENTATION_COLOR_READ_FORMAT), GL_RG_INTEGER);
    assert_int_equal(get_integer(GL_IMPLEMENTATION_COLOR_READ_TYPE), GL_UNSIGNED_BYTE);
    glReadPixels(0, 0, 1, 1, GL_RG_INTEGER, GL_UNSIGNED_BYTE, pixel);
    assert_int_equal(pixel[0], 0x0403);
    glReadPixels(0, 0, 1, 1, GL_RGBA_INTEGER, GL_UNSIGNED_SHORT, pixel);
    assert_gl_error(GL_INVALID_OPERATION);

    static const GLenum copies[][2] = {{GL_R8UI, GL_NO_ERROR},
                                       {GL_R8I, GL_INVALID_OPERATION},
                                       {GL_R16UI, GL_INVALID_OPERATION},
                                       {GL_RGBA8UI, GL_INVALID_OPERATION}};
    glBindTexture(GL_TEXTURE_2D, 0);
    for (int i = 0; i < COUNT_OF(copies); i++) {
        glCopyTexImage2D(GL_TEXTURE_2D, 0, copies[i][0], 0, 0, 1, 1, 0);
        assert_gl_error(copies[i][1]);
    }
}

TEST(es_has_its_own_rules_for_framebuffers)
{
    assert_int_equal(get_integer(GL_READ_BUFFER), GL_BACK);
    glReadBuffer(GL_FRONT);
    assert_gl_error(GL_INVALID_ENUM);
    assert_int_equal(attachment_parameter(GL_BACK, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE), GL_FRAMEBUFFER_DEFAULT);
    draw_on_new(GL_RGBA8, 4);
    glDrawBuffers(1, (const GLenum[]){GL_COLOR_ATTACHMENT1});
    assert_gl_error(GL_INVALID_OPERATION);
    glBlitFramebuffer(0, 0, 1, 1, 1, 1, 2, 2, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    assert_gl_error(GL_INVALID_OPERATION);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 5, GL_R8UI, 4, 4);
    assert_gl_error(GL_INVALID_OPERATION);
    GLint counts[2] = {-1, -1};
    glGetInternalformativ(GL_RENDERBUFFER, GL_R8UI, GL_NUM_SAMPLE_COUNTS, 1, &counts[0]);
    glGetInternalformativ(GL_RENDERBUFFER, GL_RGBA16F, GL_SAMPLES, 1, &counts[1]);
    assert_memory_equal(counts, ((const GLint[]){1, 4}), sizeof counts);
}

TEST_GROUP(formats, CANVAS_TEST(each_format_reports_its_sizes_and_type),
           CANVAS_TEST(floats_are_read_unclamped_unless_asked), CANVAS_TEST(drawn_pixels_follow_the_fragment_clamp),
           CANVAS_TEST(fog_keeps_its_color_and_is_clamped_as_fragments_are),
           CANVAS_TEST(integers_clamp_to_their_type_and_skip_pixel_transfer),
           CANVAS_TEST(a_blit_converts_srgb_only_when_that_is_on),
           CANVAS_TEST(a_filtered_blit_of_floats_keeps_their_range),
           CANVAS_TEST(integers_are_blitted_only_to_their_own_kind),
           CANVAS_TEST(a_read_into_a_buffer_sees_the_picture_of_its_moment),
           CORE_TEST(layered_attachments_must_all_be_layered), CANVAS_TEST(invalidation_leaves_what_it_does_not_name),
           CORE_TEST(the_core_profile_wants_generated_names_and_has_no_luminance), ES_TEST(es_uploads_follow_its_table),
           ES_TEST(es_reads_two_pairs_and_copies_within_a_class), ES_TEST(es_has_its_own_rules_for_framebuffers))
