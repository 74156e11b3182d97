/* Evaluators, seen through feedback. */
#include "tests/fixed/support.h"

static FedVertex feed_surface_point(float u, float v)
{
    FedPoint point = {0};
    start_feedback(&point, sizeof point);
    glBegin(GL_POINTS);
    glEvalCoord2f(u, v);
    glEnd();
    end_feedback(sizeof point);
    return point.vertex;
}

TEST(a_curve_follows_the_bernstein_polynomials_and_leaves_current_values)
{
    const double points[] = {0, 0, 0, 99, 0, 32, 0, 99, 32, 32, 0, 99, 64, 0, 0};
    FedPoint fed[3] = {0};
    glMap1d(GL_MAP1_VERTEX_3, 2, 6, 4, 4, points);
    glMap1f(GL_MAP1_COLOR_4, 2, 6, 4, 2, (float[]){0, 0, 0, 0, 1, 0, 0, 1});
    glEnable(GL_MAP1_VERTEX_3);
    glEnable(GL_MAP1_COLOR_4);
    glMapGrid1f(4, 2, 6);
    glColor3f(0, 1, 0);
    start_feedback(fed, sizeof fed);
    glEvalMesh1(GL_POINT, 1, 3);
    end_feedback(sizeof fed);

    assert_floats(fed[0].vertex.window, (32 * 9 + 64) / 64.0, 32 * (27 + 9) / 64.0);
    assert_floats(fed[1].vertex.window, 32 * 3 / 8.0 + 8, 24);
    assert_floats(fed[2].vertex.color, 0.75, 0, 0, 0.75);
    assert_state(GL_CURRENT_COLOR, 0, 1, 0, 1);
}

TEST(a_rational_cylinder_has_radial_normals)
{
    const float h = (float)M_SQRT1_2;
    const float points[3][2][4] = {
        {{8, 0, 0, 1}, {8, 0, 1, 1}}, {{8 * h, 8 * h, 0, h}, {8 * h, 8 * h, h, h}}, {{0, 8, 0, 1}, {0, 8, 1, 1}}};
    glMap2f(GL_MAP2_VERTEX_4, 0, 1, 8, 3, 0, 1, 4, 2, (const float *)points);
    glEnable(GL_MAP2_VERTEX_4);
    glEnable(GL_AUTO_NORMAL);
    for (int c = 0; c < 3; c++) {
        glTexGeni(GL_S + c, GL_TEXTURE_GEN_MODE, GL_NORMAL_MAP);
        glEnable(GL_TEXTURE_GEN_S + c);
    }
    for (int i = 1; i < 10; i++) {
        FedVertex vertex = feed_surface_point(0.1f * (float)i, 0.3f);
        assert_near(hypotf(vertex.window[0], vertex.window[1]), 8, 1e-4);
        assert_floats(vertex.texcoord, vertex.window[0] / 8, vertex.window[1] / 8, 0);
    }
}

TEST(a_mesh_covers_its_patch_in_a_list_too)
{
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2, (float[]){4, 4, 0, 20, 4, 0, 4, 12, 0, 20, 12, 0});
    glEnable(GL_MAP2_VERTEX_3);
    glMapGrid2f(7, 0, 1, 3, 0, 1);
    glNewList(1, GL_COMPILE);
    glEvalMesh2(GL_FILL, 0, 7, 0, 3);
    glEndList();
    glEnable(GL_CULL_FACE);
    glFrontFace(GL_CW);
    glCallList(1);
    assert_rect(4, 4, 16, 8, 0xFFFFFFFF);
    assert_int_equal(count_pixels(0, 0, CANVAS_SIZE, CANVAS_SIZE, 0xFFFFFFFF), 16 * 8);
}

TEST(a_bad_map_leaves_the_old_one)
{
    const float points[] = {1, 2, 3, 4, 5, 6};
    float got[6] = {0};
    glGetMapfv(GL_MAP2_NORMAL, GL_COEFF, got);
    assert_floats(got, 0, 0, 1);
    glMap1f(GL_MAP1_NORMAL, 3, 4, 3, 2, points);
    glMap1f(GL_MAP1_NORMAL, 0, 0, 3, 2, points);
    assert_gl_error(GL_INVALID_VALUE);
    glMap1f(GL_MAP1_NORMAL, 0, 1, 2, 2, points);
    assert_gl_error(GL_INVALID_VALUE);
    glMap1f(GL_MAP1_NORMAL, 0, 1, 3, 1000, points);
    assert_gl_error(GL_INVALID_VALUE);
    glMap1f(GL_MAP2_NORMAL, 0, 1, 3, 2, points);
    assert_gl_error(GL_INVALID_ENUM);
    glGetMapfv(GL_MAP1_NORMAL, GL_COEFF, got);
    assert_floats(got, 1, 2, 3, 4, 5, 6);
    glGetMapfv(GL_MAP1_NORMAL, GL_DOMAIN, got);
    assert_floats(got, 3, 4, 3);
}

TEST_GROUP(evaluators, CANVAS_TEST(a_curve_follows_the_bernstein_polynomials_and_leaves_current_values),
           CANVAS_TEST(a_rational_cylinder_has_radial_normals), CANVAS_TEST(a_mesh_covers_its_patch_in_a_list_too),
           CANVAS_TEST(a_bad_map_leaves_the_old_one))
