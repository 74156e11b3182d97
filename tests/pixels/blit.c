/* glBlitFramebuffer. */
#include "tests/pixels/helpers.h"

#include <limits.h>

/* Leaves a 2x2 object to be read, with the reds 0, 100 and above them 40, 200, and the window to be drawn to. */
static void bind_small_source(void)
{
    bind_new_framebuffer();
    attach_new_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 2, 0);
    glWindowPos2i(0, 0);
    glDrawPixels(2, 2, GL_RGBA, GL_UNSIGNED_BYTE, (const uint32_t[]){0, 100, 40, 200});
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
}

TEST(a_blit_scales_and_flips_through_the_scissor_alone)
{
    bind_small_source();
    glColorMask(0, 0, 0, 0);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 15, 64);
    glBlitFramebuffer(0, 2, 2, 0, 20, 0, 0, 40, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    assert_rect(0, 0, 10, 20, 200);
    assert_rect(10, 0, 5, 20, 40);
    assert_rect(15, 0, 5, 20, 0);
    assert_rect(0, 20, 10, 20, 100);
}

TEST(a_filtered_blit_interpolates_and_clamps_to_the_edge)
{
    bind_small_source();
    glBlitFramebuffer(0, 0, 2, 2, 0, 0, 4, 4, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    assert_pixel(1, 0, 25);
    assert_pixel(2, 0, 75);
    assert_pixel(3, 0, 100);
    assert_pixel(1, 1, 39); /* 0.75 * 25 + 0.25 * 80 */
    assert_pixel(3, 3, 200);
}

TEST(what_lies_outside_the_source_is_not_written)
{
    clear_to(GREEN);
    bind_small_source();
    glBlitFramebuffer(INT_MIN, INT_MIN, INT_MAX, INT_MAX, INT_MIN, INT_MIN, INT_MAX, INT_MAX, GL_COLOR_BUFFER_BIT,
                      GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    assert_pixel(1, 1, 200);
    assert_int_equal(count_pixels(0, 0, CANVAS_SIZE, CANVAS_SIZE, GREEN), CANVAS_SIZE * CANVAS_SIZE - 4);
}

TEST(a_blit_inside_one_buffer_reads_before_it_writes)
{
    glDrawPixels(1, 3, GL_RGBA, GL_UNSIGNED_BYTE, (const uint32_t[]){1, 2, 3});
    glBlitFramebuffer(0, 0, 1, 3, 0, 1, 1, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    assert_pixel(0, 3, 3);
}

TEST(resolving_takes_the_mean_wherever_it_lands)
{
    bind_new_framebuffer();
    attach_new_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, CANVAS_SIZE, 4);
    glColor4ub(200, 0, 0, 0);
    glRectf(0, 0, 4.5f, 8);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 8, 8, 0, 0, 8, 8, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBlitFramebuffer(2, 0, 8, 8, 40, 30, 34, 38, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    glBlitFramebuffer(0, 0, 8, 8, 0, 0, 16, 16, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    assert_gl_error(GL_INVALID_OPERATION);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    assert_rect(0, 0, 4, 8, 200);
    assert_rect(4, 0, 1, 8, 100);
    assert_rect(37, 30, 1, 8, 100);
    assert_rect(38, 30, 2, 8, 200);
}

/* From the left: a tile that is covered, one with an edge through some pixels' centres, one that is only cleared, and a
 * narrow one. */
TEST(resolving_reads_every_kind_of_tile)
{
    enum { SIZE = 100 };
    GLint framebuffers[2];
    for (int i = 0; i < 2; i++) {
        bind_new_framebuffer();
        glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &framebuffers[i]);
        attach_new_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, SIZE, 4 * i);
        attach_new_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, SIZE, 4 * i);
    }
    glClearColor(40 / 255.0f, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glColor4ub(200, 0, 0, 0);
    glRectf(0, 0, 40.5f, CANVAS_SIZE);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, (GLuint)framebuffers[0]);
    glBlitFramebuffer(0, 0, SIZE, 50, 0, 0, SIZE, 50, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, (GLuint)framebuffers[0]);
    assert_rect(0, 0, 40, 50, 200);
    assert_rect(40, 0, 1, 50, 120);
    assert_rect(41, 0, SIZE - 41, 50, 40);
    assert_rect(0, 50, SIZE, 10, 0);
    for (int x = 3; x < SIZE; x += 8)
        assert_near(read_depth(x, 49), x < 40 ? 0.5 : 1, 1e-7);
}

TEST(depth_and_stencil_are_copied_between_like_formats)
{
    bind_new_framebuffer();
    attach_new_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 8, 0);
    attach_new_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, 8, 0);
    glClearDepth(0.25);
    glClearStencil(7);
    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 8, 8, 0, 0, 16, 16, GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    glBlitFramebuffer(0, 0, 8, 8, 0, 0, 8, 8, GL_DEPTH_BUFFER_BIT, GL_LINEAR);
    assert_gl_error(GL_INVALID_OPERATION);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH32F_STENCIL8, 8, 8);
    glBlitFramebuffer(0, 0, 8, 8, 0, 0, 8, 8, GL_DEPTH_BUFFER_BIT, GL_NEAREST);
    assert_gl_error(GL_INVALID_OPERATION);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    assert_near(read_depth(15, 15), 0.25, 1e-7);
    assert_int_equal(read_stencil(15, 15), 7);
    assert_int_equal(read_stencil(16, 15), 0);
}

TEST_GROUP(blit, CANVAS_TEST(a_blit_scales_and_flips_through_the_scissor_alone),
           CANVAS_TEST(a_filtered_blit_interpolates_and_clamps_to_the_edge),
           CANVAS_TEST(what_lies_outside_the_source_is_not_written),
           CANVAS_TEST(a_blit_inside_one_buffer_reads_before_it_writes),
           CANVAS_TEST(resolving_takes_the_mean_wherever_it_lands), CANVAS_TEST(resolving_reads_every_kind_of_tile),
           CANVAS_TEST(depth_and_stencil_are_copied_between_like_formats))
