/* The accumulation buffer. */
#include "tests/pixels/helpers.h"

TEST(accumulating_takes_a_weighted_sum)
{
    clear_to(RGBA(200, 0, 40, 255));
    glAccum(GL_LOAD, 0.25f);
    clear_to(RGBA(0, 100, 80, 255));
    glAccum(GL_ACCUM, 0.75f);
    glAccum(GL_RETURN, 1);
    assert_rect(0, 0, CANVAS_SIZE, CANVAS_SIZE, RGBA(50, 75, 70, 255));
}

TEST(accumulated_values_may_be_negative)
{
    glClearAccum(-0.4f, 0.4f, -7, 0);
    glClear(GL_ACCUM_BUFFER_BIT);
    glAccum(GL_MULT, -0.5f);
    glAccum(GL_ADD, 0.1f);
    glAccum(GL_RETURN, 2);
    assert_pixel(0, 0, RGBA(153, 0, 255, 51));
}

TEST(returning_obeys_the_scissor_and_the_colour_mask)
{
    clear_to(RGBA(1, 2, 3, 4));
    glClearAccum(1, 1, 1, 1);
    glClear(GL_ACCUM_BUFFER_BIT);
    glEnable(GL_SCISSOR_TEST);
    glScissor(3, 3, 5, 5);
    glColorMask(0, 1, 0, 1);
    glAccum(GL_RETURN, 1);
    assert_rect(3, 3, 5, 5, RGBA(1, 255, 3, 255));
    assert_int_equal(count_pixels(0, 0, 16, 16, RGBA(1, 2, 3, 4)), 16 * 16 - 25);
}

TEST(an_object_has_no_accumulation_buffer)
{
    bind_new_framebuffer();
    attach_new_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 8, 0);
    assert_int_equal(get_integer(GL_ACCUM_RED_BITS), 0);
    glAccum(GL_LOAD, 1);
    assert_gl_error(GL_INVALID_OPERATION);
}

TEST_GROUP(accum, CANVAS_TEST(accumulating_takes_a_weighted_sum), CANVAS_TEST(accumulated_values_may_be_negative),
           CANVAS_TEST(returning_obeys_the_scissor_and_the_colour_mask),
           CANVAS_TEST(an_object_has_no_accumulation_buffer))
