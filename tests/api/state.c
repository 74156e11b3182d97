#include "tests/api/picture.h"

#include <limits.h>

/* From the specification's state tables. */
static const struct {
    GLenum name;
    GLbitfield group;
    double initial;
} variables[] = {
    {GL_SHADE_MODEL, GL_LIGHTING_BIT, GL_SMOOTH},
    {GL_POINT_SIZE, GL_POINT_BIT, 1},
    {GL_LINE_STIPPLE_PATTERN, GL_LINE_BIT, 0xFFFF},
    {GL_POLYGON_MODE, GL_POLYGON_BIT, GL_FILL},
    {GL_CULL_FACE, GL_POLYGON_BIT | GL_ENABLE_BIT, 0},
    {GL_DITHER, GL_COLOR_BUFFER_BIT | GL_ENABLE_BIT, 1},
    {GL_BLEND_DST_ALPHA, GL_COLOR_BUFFER_BIT, GL_ZERO},
    {GL_DEPTH_CLEAR_VALUE, GL_DEPTH_BUFFER_BIT, 1},
    {GL_STENCIL_BACK_FUNC, GL_STENCIL_BUFFER_BIT, GL_ALWAYS},
    {GL_SCISSOR_BOX, GL_SCISSOR_BIT, 0},
    {GL_DEPTH_RANGE, GL_VIEWPORT_BIT, 0},
    {GL_CLIP_ORIGIN, GL_TRANSFORM_BIT, GL_LOWER_LEFT},
    {GL_SAMPLE_COVERAGE_VALUE, GL_MULTISAMPLE_BIT, 1},
    {GL_FOG_HINT, GL_HINT_BIT, GL_DONT_CARE},
    {GL_LIST_BASE, GL_LIST_BIT, 0},
    {GL_CURRENT_TEXTURE_COORDS, GL_CURRENT_BIT, 0},
    {GL_EDGE_FLAG, GL_CURRENT_BIT, 1},
};

static void change_them_all(void)
{
    glShadeModel(GL_FLAT);
    glPointSize(2);
    glLineStipple(1, 1);
    glPolygonMode(GL_FRONT, GL_LINE);
    glEnable(GL_CULL_FACE);
    glDisable(GL_DITHER);
    glBlendFunc(GL_ONE, GL_ONE);
    glClearDepth(0.5);
    glStencilFunc(GL_LESS, 0, 0);
    glScissor(1, 1, 1, 1);
    glDepthRange(0.5, 1);
    glClipControl(GL_UPPER_LEFT, GL_ZERO_TO_ONE);
    glSampleCoverage(0.5F, GL_FALSE);
    glHint(GL_FOG_HINT, GL_NICEST);
    glListBase(1);
    glTexCoord1f(1);
    glEdgeFlag(GL_FALSE);
}

TEST(each_group_restores_its_own_variables_and_no_others)
{
    for (int bit = 0; bit < 32; bit++) {
        glPushAttrib(GL_ALL_ATTRIB_BITS);
        glPushAttrib(1U << bit);
        change_them_all();
        glPopAttrib();
        for (int i = 0; i < COUNT_OF(variables); i++) {
            GLdouble values[4];
            glGetDoublev(variables[i].name, values);
            if ((values[0] == variables[i].initial) != (variables[i].group >> bit & 1))
                fail_msg("0x%X is %g after popping bit %d", variables[i].name, values[0], bit);
        }
        glPopAttrib();
    }
}

TEST(popped_state_reaches_the_next_draw)
{
    glPushAttrib(GL_COLOR_BUFFER_BIT | GL_SCISSOR_BIT);
    glColorMask(GL_TRUE, GL_FALSE, GL_FALSE, GL_TRUE);
    glScissor(1, 0, INT_MAX, INT_MAX);
    glEnable(GL_SCISSOR_TEST);
    glRecti(0, 0, 2, 1);
    glPopAttrib();
    glRecti(0, 1, 2, 2);
    assert_pixel(0, 0, BLACK);
    assert_pixel(1, 0, RED);
    assert_rect(0, 1, 2, 1, WHITE);
}

TEST(the_attribute_stack_has_ends)
{
    glPopAttrib();
    assert_gl_error(GL_STACK_UNDERFLOW);
    int depth = get_integer(GL_MAX_ATTRIB_STACK_DEPTH);
    for (int i = 0; i <= depth; i++)
        glPushAttrib(GL_TEXTURE_BIT);
    assert_gl_error(GL_STACK_OVERFLOW);
    assert_int_equal(get_integer(GL_ATTRIB_STACK_DEPTH), depth);
}

TEST(queries_convert_as_section_2_2_2_says)
{
    GLint integers[4];
    glColor4f(1, -1, 0, 0.5F);
    glGetIntegerv(GL_CURRENT_COLOR, integers);
    assert_memory_equal(integers, ((GLint[]){INT_MAX, -INT_MAX, 0, INT_MAX / 2}), sizeof integers);
    glLineWidth(2.6F);
    assert_int_equal(get_integer(GL_LINE_WIDTH), 3);
    GLboolean flag = GL_FALSE;
    glGetBooleanv(GL_LINE_WIDTH, &flag);
    assert_int_equal(flag, GL_TRUE);

    assert_int_equal(get_integer(0), -12345);
    assert_gl_error(GL_INVALID_ENUM);
    glEnable(GL_LINE_WIDTH);
    assert_gl_error(GL_INVALID_ENUM);
}

TEST(integer_colors_of_parameters_have_an_exact_zero)
{
    const GLint given[] = {INT_MAX, -INT_MAX, 0, INT_MIN};
    const GLfloat expected[] = {1, -1, 0, -1};
    GLfloat color[4];
    glLightiv(GL_LIGHT0, GL_DIFFUSE, given);
    glGetLightfv(GL_LIGHT0, GL_DIFFUSE, color);
    assert_memory_equal(color, expected, sizeof color);
    glMaterialiv(GL_FRONT, GL_DIFFUSE, given);
    glGetMaterialfv(GL_FRONT, GL_DIFFUSE, color);
    assert_memory_equal(color, expected, sizeof color);
}

static int stencil_of_back_face(void)
{
    glRecti(1, 0, 0, 1);
    return read_stencil(0, 0);
}

TEST(two_sided_stencil_has_back_state_of_its_own)
{
    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
    glStencilFuncSeparate(GL_BACK, GL_ALWAYS, 300, 0);
    glActiveStencilFaceEXT(GL_BACK);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
    glStencilFunc(GL_ALWAYS, 2, 0);
    assert_int_equal(stencil_of_back_face(), 255);
    glEnable(GL_STENCIL_TEST_TWO_SIDE_EXT);
    assert_int_equal(stencil_of_back_face(), 2);
}

TEST(clip_control_flips_the_picture_but_not_the_facing)
{
    glClipControl(GL_UPPER_LEFT, GL_ZERO_TO_ONE);
    glEnable(GL_CULL_FACE);
    glEnable(GL_DEPTH_TEST);
    glTranslatef(0, 0, -0.25F);
    glRecti(0, 0, 1, 1);
    assert_pixel(0, CANVAS_SIZE - 1, WHITE);
    assert_near(read_depth(0, CANVAS_SIZE - 1), 0.25, 1e-6);
}

TEST_GROUP(state, CANVAS_TEST(each_group_restores_its_own_variables_and_no_others),
           CANVAS_TEST(popped_state_reaches_the_next_draw), CANVAS_TEST(the_attribute_stack_has_ends),
           CANVAS_TEST(queries_convert_as_section_2_2_2_says),
           CANVAS_TEST(integer_colors_of_parameters_have_an_exact_zero),
           CANVAS_TEST(two_sided_stencil_has_back_state_of_its_own),
           CANVAS_TEST(clip_control_flips_the_picture_but_not_the_facing))
