/* Selection and feedback. */
#include "tests/fixed/support.h"

static void draw_slope(float x, float near_z, float far_z)
{
    glBegin(GL_TRIANGLES);
    glVertex3f(x, 0, near_z);
    glVertex3f(x + 8, 0, near_z);
    glVertex3f(x, 8, far_z);
    glEnd();
}

TEST(a_hit_has_the_names_and_the_clipped_depths)
{
    GLuint hits[16] = {0};
    glSelectBuffer(COUNT_OF(hits), hits);
    glRenderMode(GL_SELECT);
    glPushName(7);
    draw_slope(100, 0, 0);
    glPushName(8);
    draw_slope(0, 0.5f, -3);
    glLoadName(9);
    glEnable(GL_CULL_FACE);
    glCullFace(GL_FRONT);
    draw_slope(0, 0, 0);
    glPopName();
    glRasterPos3f(1, 1, 1);
    assert_int_equal(glRenderMode(GL_RENDER), 2);

    const GLuint expected[] = {2, 0x40000000, 0xFFFFFFFF, 7, 8, 1, 0, 0, 7, 0};
    for (int i = 0; i < COUNT_OF(expected); i++)
        assert_near(hits[i], expected[i], i == 1 || i == 2 ? 1024 : 0);
    assert_rect(0, 0, 8, 8, 0);
}

TEST(a_full_buffer_is_reported_and_not_overrun)
{
    GLuint hits[4] = {5, 5, 5, 5};
    glSelectBuffer(3, hits);
    glRenderMode(GL_SELECT);
    glPushName(1);
    draw_slope(0, 0, 0);
    assert_int_equal(glRenderMode(GL_RENDER), -1);
    assert_true(hits[0] == 1 && hits[3] == 5);

    float values[4] = {5, 5, 5, 5};
    glFeedbackBuffer(3, GL_2D, values);
    glRenderMode(GL_FEEDBACK);
    draw_slope(0, 0, 0);
    assert_int_equal(glRenderMode(GL_RENDER), -1);
    assert_true(values[0] == GL_POLYGON_TOKEN && values[3] == 5);
}

TEST(modes_need_their_buffers_and_names_their_stack)
{
    GLuint hits[4];
    glRenderMode(GL_SELECT);
    assert_gl_error(GL_INVALID_OPERATION);
    glRenderMode(GL_FEEDBACK);
    assert_gl_error(GL_INVALID_OPERATION);
    glPopName();
    assert_gl_error(GL_NO_ERROR);

    glSelectBuffer(COUNT_OF(hits), hits);
    glRenderMode(GL_SELECT);
    glPopName();
    assert_gl_error(GL_STACK_UNDERFLOW);
    glLoadName(1);
    assert_gl_error(GL_INVALID_OPERATION);
    GLint limit = 0;
    glGetIntegerv(GL_MAX_NAME_STACK_DEPTH, &limit);
    for (int i = 0; i <= limit; i++)
        glPushName(1);
    assert_gl_error(GL_STACK_OVERFLOW);
    assert_state(GL_NAME_STACK_DEPTH, limit);
}

TEST(feedback_keeps_the_order_of_commands)
{
    float values[32] = {0};
    glFeedbackBuffer(COUNT_OF(values), GL_2D, values);
    glRenderMode(GL_FEEDBACK);
    glBegin(GL_LINE_STRIP);
    glVertex2f(1, 2);
    glVertex2f(3, 4);
    glVertex2f(123, 4);
    glEnd();
    glPassThrough(42);
    glRasterPos2f(5, 6);
    glBitmap(0, 0, 0, 0, 1, 1, NULL);
    glCopyPixels(0, 0, 1, 1, GL_COLOR);
    assert_int_equal(glRenderMode(GL_RENDER), 18);
    assert_floats(values, GL_LINE_RESET_TOKEN, 1, 2, 3, 4, GL_LINE_TOKEN, 3, 4, CANVAS_SIZE, 4, GL_PASS_THROUGH_TOKEN,
                  42, GL_BITMAP_TOKEN, 5, 6, GL_COPY_PIXEL_TOKEN, 6, 7);
}

/* Threads share a draw this large. Every third point is clipped, so no part knows at first where its output begins. */
TEST(a_large_draw_keeps_its_order)
{
    enum { POINTS = 30000, KEPT = POINTS / 3 * 2, FLOATS = 8 };
    static float points[POINTS][3], values[KEPT + 1][FLOATS];
    for (int i = 0; i < POINTS; i++) {
        points[i][0] = i % 3 == 2 ? -9 : 1 + (float)i / 1024;
        points[i][1] = 1;
        points[i][2] = i == 9000 ? 0.5f : i == 21000 ? -0.5f : 0;
    }
    setenv("TESSERA_THREADS", "3", true);
    Canvas canvas = canvas_open(CANVAS_SIZE, CANVAS_SIZE);
    unsetenv("TESSERA_THREADS");
    glVertexPointer(3, GL_FLOAT, 0, points);
    glEnableClientState(GL_VERTEX_ARRAY);
    for (int room = KEPT / 2; room <= KEPT; room += KEPT / 2) {
        glFeedbackBuffer(room * FLOATS, GL_3D_COLOR, values[0]);
        glRenderMode(GL_FEEDBACK);
        glDrawArrays(GL_POINTS, 0, POINTS);
        assert_int_equal(glRenderMode(GL_RENDER), room == KEPT ? KEPT * FLOATS : -1);
        for (int i = 0; i < room; i++) {
            assert_true(values[i][0] == GL_POINT_TOKEN && values[i][FLOATS - 1] == 1);
            assert_near(values[i][1], points[i + i / 2][0], 1e-4);
        }
        assert_true(values[room][0] == 0);
    }

    GLuint hits[3];
    glSelectBuffer(COUNT_OF(hits), hits);
    glRenderMode(GL_SELECT);
    glDrawArrays(GL_POINTS, 0, POINTS);
    assert_int_equal(glRenderMode(GL_RENDER), 1);
    assert_near(hits[1], 0x40000000, 1024);
    assert_near(hits[2], 0xC0000000, 1024);
    canvas_close(&canvas);
}

TEST_GROUP(render_modes, cmocka_unit_test(a_large_draw_keeps_its_order),
           CANVAS_TEST(a_hit_has_the_names_and_the_clipped_depths),
           CANVAS_TEST(a_full_buffer_is_reported_and_not_overrun),
           CANVAS_TEST(modes_need_their_buffers_and_names_their_stack),
           CANVAS_TEST(feedback_keeps_the_order_of_commands))
