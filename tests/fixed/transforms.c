/* Matrices, clip planes, generated coordinates, point sizes and the raster position. */
#include "tests/fixed/support.h"

TEST(matrices_multiply_on_the_right)
{
    glTranslatef(1, 2, 3);
    glRotatef(120, 1, 1, 1);
    glScalef(2, 3, 4);
    assert_state(GL_MODELVIEW_MATRIX, 0, 2, 0, 0, 0, 0, 3, 0, 4, 0, 0, 0, 1, 2, 3, 1);
    assert_state(GL_TRANSPOSE_MODELVIEW_MATRIX, 0, 0, 4, 1, 2, 0, 0, 2, 0, 3, 0, 3, 0, 0, 0, 1);
    glLoadIdentity();
    glFrustum(-1, 3, -2, 6, 2, 4);
    assert_state(GL_MODELVIEW_MATRIX, 1, 0, 0, 0, 0, 0.5, 0, 0, 0.5, 0.5, -3, -1, 0, 0, -8, 0);
    glLoadIdentity();
    glOrtho(-1, 3, -2, 6, 2, 4);
    assert_state(GL_MODELVIEW_MATRIX, 0.5, 0, 0, 0, 0, 0.25, 0, 0, 0, 0, -1, 0, -0.5, -0.5, -3, 1);
}

TEST(right_angle_turns_are_exact)
{
    const float expected[16] = {0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
    float matrix[16];
    glRotatef(270, 0, 0, 7);
    glRotatef(33, 0, 0, 0);
    glGetFloatv(GL_MODELVIEW_MATRIX, matrix);
    for (int i = 0; i < 16; i++)
        assert_true(matrix[i] == expected[i]);
}

TEST(stacks_stop_at_both_ends)
{
    static const GLenum stacks[][3] = {
        {GL_MODELVIEW, GL_MAX_MODELVIEW_STACK_DEPTH, GL_MODELVIEW_STACK_DEPTH},
        {GL_PROJECTION, GL_MAX_PROJECTION_STACK_DEPTH, GL_PROJECTION_STACK_DEPTH},
        {GL_TEXTURE, GL_MAX_TEXTURE_STACK_DEPTH, GL_TEXTURE_STACK_DEPTH},
    };
    glActiveTexture(GL_TEXTURE7);
    for (int i = 0; i < COUNT_OF(stacks); i++) {
        GLint limit = 0;
        glGetIntegerv(stacks[i][1], &limit);
        glMatrixMode(stacks[i][0]);
        glPopMatrix();
        assert_gl_error(GL_STACK_UNDERFLOW);
        for (int depth = 1; depth < limit; depth++)
            glPushMatrix();
        assert_gl_error(GL_NO_ERROR);
        glPushMatrix();
        assert_gl_error(GL_STACK_OVERFLOW);
        assert_state(stacks[i][2], limit);
    }
    glActiveTexture(GL_TEXTURE8);
    glLoadIdentity();
    assert_gl_error(GL_INVALID_OPERATION);
}

/* However it is stored, the plane must still pass through the same points. */
TEST(a_plane_follows_any_modelview_into_eye_space)
{
    Random random = {21};
    for (int trial = 0; trial < 100; trial++) {
        float m[16];
        double eye[4], object[4] = {1, -2, 3, 0.5};
        random_floats(&random, m, 16, -1, 1);
        for (int i = 0; i < 16; i += 5)
            m[i] += 4;
        glLoadMatrixf(m);
        glClipPlane(GL_CLIP_PLANE5, object);
        glGetClipPlane(GL_CLIP_PLANE5, eye);
        for (int i = 0; i < 16; i += 4)
            assert_near(eye[0] * m[i] + eye[1] * m[i + 1] + eye[2] * m[i + 2] + eye[3] * m[i + 3], object[i / 4], 1e-5);
    }
}

TEST(a_clip_plane_stays_where_it_was_put)
{
    glTranslatef(10, 0, 0);
    glClipPlane(GL_CLIP_PLANE2, (double[]){1, 0, 0, 0});
    glEnable(GL_CLIP_PLANE2);
    glTranslatef(-20, 0, 0);
    glRecti(10, 0, 40, 4);
    assert_rect(0, 0, 10, 4, 0);
    assert_rect(10, 0, 20, 4, 0xFFFFFFFF);
}

static void generate(GLint mode, int coordinates)
{
    for (int c = 0; c < 4; c++) {
        set_enabled(GL_TEXTURE_GEN_S + c, c < coordinates);
        if (c < coordinates)
            glTexGeni(GL_S + c, GL_TEXTURE_GEN_MODE, mode);
    }
}

static void check_texgen(void)
{
    glTexCoord4f(5, 6, 7, 8);
    glNormal3f(0, 0.6f, 0.8f);
    glTexGenfv(GL_T, GL_OBJECT_PLANE, (float[]){1, 2, 3, 4});
    glTranslatef(1, 0, 0);
    glTexGenfv(GL_T, GL_EYE_PLANE, (float[]){1, 0, 0, 0});
    glTranslatef(1, 0, 0);

    /* The point is at (3, 4, 0) in eye space, so u = (0.6, 0.8, 0), and r = u - 0.96 n. */
    generate(GL_OBJECT_LINEAR, 2);
    assert_floats(feed_point(1, 4, 0, 1).texcoord, 1, 13, 7, 8);
    generate(GL_EYE_LINEAR, 2);
    assert_floats(feed_point(1, 4, 0, 1).texcoord, 3, 2, 7, 8);
    generate(GL_NORMAL_MAP, 3);
    assert_floats(feed_point(1, 4, 0, 1).texcoord, 0, 0.6, 0.8, 8);
    generate(GL_REFLECTION_MAP, 3);
    assert_floats(feed_point(1, 4, 0, 1).texcoord, 0.6, 0.224, -0.768, 8);
    generate(GL_SPHERE_MAP, 2);
    double m = 2 * sqrt(0.6 * 0.6 + 0.224 * 0.224 + 0.232 * 0.232);
    assert_floats(feed_point(1, 4, 0, 1).texcoord, 0.6 / m + 0.5, 0.224 / m + 0.5, 7, 8);

    generate(GL_OBJECT_LINEAR, 1);
    glMatrixMode(GL_TEXTURE);
    glTranslatef(1, 0, 2);
    assert_floats(feed_point(1, 4, 0, 1).texcoord, 9, 6, 23, 8);
    glTexGeni(GL_R, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
    assert_gl_error(GL_INVALID_ENUM);
}

TEST(coordinates_are_generated_and_then_transformed)
{
    with_each_kernel_set(check_texgen);
}

TEST(points_shrink_with_distance)
{
    glPointSize(12);
    glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, (float[]){1, 0.08f, 0.0016f});
    glBegin(GL_POINTS);
    glVertex2f(30, 40); /* 50 away, so 1 + 4 + 4 = 9 */
    glEnd();
    assert_int_equal(count_pixels(0, 0, CANVAS_SIZE, CANVAS_SIZE, 0xFFFFFFFF), 4 * 4);
}

TEST(the_raster_position_is_treated_as_a_vertex)
{
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glMultiTexCoord2f(GL_TEXTURE3, 5, 6);
    glTranslatef(1, 2, 0);
    glRasterPos4f(20, 40, -1, 2);
    assert_state(GL_CURRENT_RASTER_POSITION, 11, 22, 0.75, 2);
    assert_state(GL_CURRENT_RASTER_COLOR, 0.84, 0.84, 0.84, 1);
    assert_state(GL_CURRENT_RASTER_DISTANCE, 0.5);
    glActiveTexture(GL_TEXTURE3);
    assert_state(GL_CURRENT_RASTER_TEXTURE_COORDS, 5, 6, 0, 1);

    glPushAttrib(GL_CURRENT_BIT);
    glRasterPos2f(-1.5f, 0);
    assert_state(GL_CURRENT_RASTER_POSITION_VALID, 0);
    glPopAttrib();
    assert_state(GL_CURRENT_RASTER_POSITION_VALID, 1);
}

TEST(the_window_position_is_neither_lit_nor_clipped)
{
    glEnable(GL_LIGHTING);
    glColor3f(2, 0.5f, -1);
    glDepthRange(0.2, 0.6);
    glIndexi(5);
    glWindowPos3f(-100, 7, 3);
    assert_state(GL_CURRENT_RASTER_INDEX, 1);
    assert_state(GL_CURRENT_RASTER_POSITION_VALID, 1);
    assert_state(GL_CURRENT_RASTER_POSITION, -100, 7, 0.6, 1);
    assert_state(GL_CURRENT_RASTER_COLOR, 1, 0.5, 0, 1);
}

TEST_GROUP(transforms, CANVAS_TEST(matrices_multiply_on_the_right), CANVAS_TEST(right_angle_turns_are_exact),
           CANVAS_TEST(stacks_stop_at_both_ends), CANVAS_TEST(a_plane_follows_any_modelview_into_eye_space),
           CANVAS_TEST(a_clip_plane_stays_where_it_was_put),
           cmocka_unit_test(coordinates_are_generated_and_then_transformed), CANVAS_TEST(points_shrink_with_distance),
           CANVAS_TEST(the_raster_position_is_treated_as_a_vertex),
           CANVAS_TEST(the_window_position_is_neither_lit_nor_clipped))
