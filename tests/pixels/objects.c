/* Framebuffer objects and renderbuffers. */
#include "tests/pixels/helpers.h"

TEST(each_rule_of_completeness_has_its_status)
{
    bind_new_framebuffer();
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
    glClear(GL_COLOR_BUFFER_BIT);
    assert_gl_error(GL_INVALID_FRAMEBUFFER_OPERATION);
    attach_new_renderbuffer(GL_DEPTH_ATTACHMENT, GL_RGBA8, 8, 0);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT, 0, 8);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT, 8, 8);
    glDrawBuffer(GL_COLOR_ATTACHMENT1); /* a buffer with nothing attached is no fault */
    glReadBuffer(GL_COLOR_ATTACHMENT1);
    assert_status(GL_FRAMEBUFFER_COMPLETE);
    attach_new_renderbuffer(GL_STENCIL_ATTACHMENT, GL_STENCIL_INDEX8, 8, 1);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE);
}

TEST(any_multisampled_request_gives_four_samples)
{
    bind_new_framebuffer();
    for (int samples = 0; samples <= 4; samples++) {
        attach_new_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGB, 8, samples);
        assert_int_equal(get_integer(GL_SAMPLES), samples ? 4 : 0);
    }
    assert_int_equal(get_integer(GL_ALPHA_BITS), 0);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 5, GL_RGB, 8, 8);
    assert_gl_error(GL_INVALID_OPERATION);
    uint32_t pixel;
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
    assert_gl_error(GL_INVALID_OPERATION);
}

TEST(a_renderbuffer_takes_no_component_count_or_compressed_format)
{
    glBindRenderbuffer(GL_RENDERBUFFER, 1);
    glRenderbufferStorage(GL_RENDERBUFFER, 3, 8, 8);
    assert_gl_error(GL_INVALID_ENUM);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_COMPRESSED_RGB, 8, 8);
    assert_gl_error(GL_INVALID_ENUM);
}

TEST(drawing_follows_new_storage_without_a_rebind)
{
    bind_new_framebuffer();
    attach_new_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 8, 0);
    clear_to(RED);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 40, 40);
    assert_rect(0, 0, 40, 40, 0);
    clear_to(GREEN);
    assert_rect(0, 0, 40, 40, GREEN);

    glBindTexture(GL_TEXTURE_2D, 1);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 1);
    for (int size = 4; size <= 8; size += 4) {
        glTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA, size, size, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        clear_to(RED);
        assert_rect(0, 0, size, size, RED);
    }
}

TEST(a_slice_is_drawn_without_its_neighbours)
{
    bind_new_framebuffer();
    uint32_t texels[3] = {1, 2, 3};
    glBindTexture(GL_TEXTURE_3D, 1);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, 1, 1, 3, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 1, 0, 1);
    clear_to(RED);
    glGetTexImage(GL_TEXTURE_3D, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    assert_memory_equal(texels, ((const uint32_t[]){1, RED, 3}), sizeof texels);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 1, 0, 3);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
}

TEST(grey_attachments_read_as_red_and_alpha)
{
    static const uint32_t cases[][2] = {{GL_ALPHA, RGBA(0, 0, 0, 40)},
                                        {GL_LUMINANCE, RGBA(10, 0, 0, 255)},
                                        {GL_LUMINANCE_ALPHA, RGBA(10, 0, 0, 40)},
                                        {GL_INTENSITY, RGBA(10, 0, 0, 255)}};
    bind_new_framebuffer();
    for (int i = 0; i < COUNT_OF(cases); i++) {
        attach_new_renderbuffer(GL_COLOR_ATTACHMENT0, cases[i][0], 8, 0);
        clear_to(RGBA(10, 20, 30, 40));
        assert_pixel(7, 7, cases[i][1]);
    }
}

TEST(only_the_chosen_buffers_are_drawn_and_only_where_all_overlap)
{
    bind_new_framebuffer();
    for (int i = 0; i < 3; i++)
        attach_new_renderbuffer(GL_COLOR_ATTACHMENT0 + i, GL_RGBA8, 40 - 10 * i, 0);
    glDrawBuffers(3, (const GLenum[]){GL_COLOR_ATTACHMENT2, GL_NONE, GL_COLOR_ATTACHMENT0});
    glRectf(0, 0, CANVAS_SIZE, CANVAS_SIZE);
    for (int i = 0; i < 3; i++) {
        glReadBuffer(GL_COLOR_ATTACHMENT0 + i);
        assert_rect(0, 0, 20, 20, i == 1 ? 0 : WHITE);
    }
    glDrawBuffers(2, (const GLenum[]){GL_COLOR_ATTACHMENT1, GL_COLOR_ATTACHMENT1});
    assert_gl_error(GL_INVALID_OPERATION);
    glDrawBuffer(GL_FRONT);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_int_equal(get_integer(GL_DRAW_BUFFER2), GL_COLOR_ATTACHMENT0);
}

TEST(deleting_detaches_only_from_the_bound_framebuffer)
{
    GLuint unbound = bind_new_framebuffer();
    GLuint renderbuffer = attach_new_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 8, 0);
    clear_to(RED);
    GLuint bound = bind_new_framebuffer();
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    glDeleteRenderbuffers(1, &renderbuffer);
    assert_status(GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
    glDeleteFramebuffers(1, &bound);
    assert_int_equal(get_integer(GL_FRAMEBUFFER_BINDING), 0);
    glBindFramebuffer(GL_FRAMEBUFFER, unbound);
    assert_pixel(0, 0, RED);
}

TEST(float_depth_keeps_what_24_bits_cannot)
{
    bind_new_framebuffer();
    glDrawBuffer(GL_NONE);
    glReadBuffer(GL_NONE);
    attach_new_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH32F_STENCIL8, 8, 0);
    glClearDepth(0x1p-40);
    glClearStencil(9);
    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    assert_near(read_depth(0, 0), 0x1p-40, 0);
    assert_int_equal(read_stencil(0, 0), 9);
    GLint type;
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE,
                                          &type);
    assert_int_equal(type, GL_FLOAT);
}

TEST(the_attribute_stack_restores_the_choice_of_buffers)
{
    glPushAttrib(GL_COLOR_BUFFER_BIT);
    glDrawBuffer(GL_NONE);
    clear_to(RED);
    assert_pixel(0, 0, 0);
    glPopAttrib();
    clear_to(GREEN);
    assert_pixel(0, 0, GREEN);
}

TEST_GROUP(objects, CANVAS_TEST(each_rule_of_completeness_has_its_status),
           CANVAS_TEST(any_multisampled_request_gives_four_samples),
           CANVAS_TEST(a_renderbuffer_takes_no_component_count_or_compressed_format),
           CANVAS_TEST(drawing_follows_new_storage_without_a_rebind),
           CANVAS_TEST(a_slice_is_drawn_without_its_neighbours), CANVAS_TEST(grey_attachments_read_as_red_and_alpha),
           CANVAS_TEST(only_the_chosen_buffers_are_drawn_and_only_where_all_overlap),
           CANVAS_TEST(deleting_detaches_only_from_the_bound_framebuffer),
           CANVAS_TEST(float_depth_keeps_what_24_bits_cannot),
           CANVAS_TEST(the_attribute_stack_restores_the_choice_of_buffers))
