#include "tests/api/picture.h"

#include <fenv.h>
#include <string.h>

enum { MANY = 9001 }; /* more than are handed over at once */

static float positions[MANY][2];
static GLubyte colors[MANY][4];

static void make_walk(uint64_t seed)
{
    Random random = {seed};
    random_bytes(&random, colors, sizeof colors);
    for (int i = 0; i < MANY; i++)
        random_floats(&random, positions[i], 2, (float)i / 160, (float)i / 160 + 8);
    glVertexPointer(2, GL_FLOAT, 0, positions);
    glColorPointer(4, GL_UNSIGNED_BYTE, 0, colors);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
}

static void assert_block_matches_arrays(GLenum mode, int points_before)
{
    Picture expected;
    glDrawArrays(GL_POINTS, 0, points_before);
    glDrawArrays(mode, 0, MANY);
    take_picture(&expected);

    for (int block = 0; block < 2; block++) {
        glBegin(block ? mode : GL_POINTS);
        for (int i = 0; i < (block ? MANY : points_before); i++) {
            glColor4ubv(colors[i]);
            glVertex2fv(positions[i]);
        }
        glEnd();
    }
    assert_picture(&expected);
}

TEST(a_huge_block_draws_what_its_arrays_draw)
{
    make_walk(1);
    draw_with_xor();
    glShadeModel(GL_FLAT);
    glEnable(GL_CULL_FACE);
    for (GLenum mode = GL_POINTS; mode < GL_POLYGON; mode++) {
        assert_block_matches_arrays(mode, 1);
        assert_block_matches_arrays(mode, 4094);
    }
}

TEST(a_huge_block_keeps_its_line_stipple_and_outline)
{
    make_walk(2);
    draw_with_xor();
    glShadeModel(GL_FLAT);
    glLineStipple(3, 0x1C47);
    glEnable(GL_LINE_STIPPLE);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    assert_block_matches_arrays(GL_LINE_STRIP, 3);
    assert_block_matches_arrays(GL_LINE_LOOP, 3);
    assert_block_matches_arrays(GL_POLYGON, 3);
}

TEST(each_block_keeps_the_color_and_state_of_its_time)
{
    glColor3f(1, 0, 0);
    glRecti(0, 0, 8, 8);
    glColor3f(0, 1, 0);
    glRecti(8, 0, 16, 8);
    glTranslatef(16, 0, 0);
    glRecti(0, 0, 8, 8);
    glColor3f(0, 0, 1);
    assert_rect(0, 0, 8, 8, RED);
    assert_rect(8, 0, 16, 8, GREEN);
}

TEST(leftover_vertices_do_not_join_the_next_block)
{
    for (int block = 0; block < 2; block++) {
        glBegin(GL_TRIANGLES);
        glVertex2i(0, 64 * block);
        glVertex2i(64, 64 * block);
        glEnd();
    }
    assert_rect(0, 0, 64, 64, BLACK);
}

TEST(a_material_changes_from_primitive_to_primitive_inside_a_block)
{
    glEnable(GL_LIGHTING);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (GLfloat[]){0, 0, 0, 1});
    glBegin(GL_POINTS);
    for (int i = 0; i < 2; i++) {
        glMaterialfv(GL_FRONT, GL_EMISSION, (GLfloat[]){(float)(1 - i), (float)i, 0, 1});
        glVertex2f((float)i + 0.5F, 0.5F);
    }
    glEnd();
    glRecti(2, 0, 3, 1);
    assert_pixel(0, 0, RED);
    assert_rect(1, 0, 2, 1, GREEN);
}

TEST(a_shader_sees_each_block_with_its_own_material)
{
    glUseProgram(
        build_program("void main() { gl_Position = ftransform(); gl_FrontColor = gl_FrontMaterial.emission; }", NULL));
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    for (int y = 0; y < 2; y++) {
        glBegin(GL_POINTS);
        for (int x = 0; x < 32; x++) {
            glVertex2f((float)x + 0.5F, (float)y + 0.5F);
            glMaterialfv(GL_FRONT, GL_EMISSION, (GLfloat[]){(float)(1 - y), (float)y, 0, 1});
        }
        glEnd();
    }
    glEndList();
    glTranslatef(32, 0, 0);
    glCallList(1);
    for (int x = 1; x < CANVAS_SIZE; x += 32) {
        assert_rect(x, 0, 31, 1, RED);
        assert_rect(x, 1, 31, 1, GREEN);
    }
}

TEST(a_shader_sees_each_block_with_its_own_tracked_color)
{
    glUseProgram(build_program(NULL, "void main() { gl_FragColor = gl_FrontMaterial.diffuse; }"));
    glEnable(GL_COLOR_MATERIAL);
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    for (int y = 0; y < 8; y++) {
        glColor3f((float)(y % 2), 0, (float)(1 - y % 2));
        glRecti(0, y, 1, y + 1);
    }
    glEndList();
    glTranslatef(1, 0, 0);
    glCallList(1);
    for (int y = 0; y < 8; y++)
        assert_rect(0, y, 2, 1, y % 2 ? RED : BLUE);
}

TEST(other_commands_inside_a_block_are_refused_and_change_nothing)
{
    glBegin(GL_POINTS);
    glEnable(GL_SCISSOR_TEST);
    assert_gl_error(0);
    glVertex2f(0.5F, 0.5F);
    glEnd();
    assert_gl_error(GL_INVALID_OPERATION);
    assert_false(glIsEnabled(GL_SCISSOR_TEST));
    assert_pixel(0, 0, WHITE);

    glEnd();
    assert_gl_error(GL_INVALID_OPERATION);
    glBegin(GL_PATCHES + 1);
    assert_gl_error(GL_INVALID_ENUM);
}

TEST(integer_colors_map_as_equation_2_2_says)
{
    GLfloat color[4];
    glColor4b(127, -128, 0, 63);
    glGetFloatv(GL_CURRENT_COLOR, color);
    assert_memory_equal(color, ((GLfloat[]){1, -1, 0, 63 / 127.0F}), sizeof color);
    glColor3ui(UINT32_MAX, 0, 0);
    glGetFloatv(GL_CURRENT_COLOR, color);
    assert_memory_equal(color, ((GLfloat[]){1, 0, 0, 1}), sizeof color);
}

TEST(arguments_round_to_nearest_whatever_the_rounding_mode)
{
    const int modes[] = {FE_UPWARD, FE_DOWNWARD};
    for (int i = 0; i < COUNT_OF(modes); i++) {
        GLfloat color[4];
        (void)fesetround(modes[i]);
        glColor4d(0.1, 0.7, 1 + 0x1p-24, 1 + 0x3p-24);
        glGetFloatv(GL_CURRENT_COLOR, color);
        int mode_after = fegetround();
        (void)fesetround(FE_TONEAREST);
        assert_int_equal(mode_after, modes[i]);
        assert_memory_equal(color, ((GLfloat[]){0.1F, 0.7F, 1, 1 + 0x1p-22F}), sizeof color);
    }
}

TEST(calls_with_no_context_do_nothing)
{
    Canvas canvas = canvas_open(4, 4);
    canvas_close(&canvas);
    glBegin(GL_POINTS);
    glVertex2f(0, 0);
    glEnd();
    assert_null(glGetString(GL_VERSION));
    assert_int_equal(glGenLists(1), 0);
}

/* OpenGL 4.5, 9.4.4: glBegin fails, so what follows is outside any block. */
TEST(a_block_on_an_incomplete_framebuffer_never_begins)
{
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glBegin(GL_POINTS);
    glVertex2f(0.5F, 0.5F);
    assert_gl_error(GL_INVALID_FRAMEBUFFER_OPERATION);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    assert_gl_error(GL_NO_ERROR);
    glEnd();
    assert_gl_error(GL_INVALID_OPERATION);
    assert_pixel(0, 0, RGBA(0, 0, 0, 0));
}

TEST_GROUP(immediate, CANVAS_TEST(a_block_on_an_incomplete_framebuffer_never_begins),
           CANVAS_TEST(a_huge_block_draws_what_its_arrays_draw),
           CANVAS_TEST(a_huge_block_keeps_its_line_stipple_and_outline),
           CANVAS_TEST(each_block_keeps_the_color_and_state_of_its_time),
           CANVAS_TEST(leftover_vertices_do_not_join_the_next_block),
           CANVAS_TEST(a_material_changes_from_primitive_to_primitive_inside_a_block),
           CANVAS_TEST(a_shader_sees_each_block_with_its_own_material),
           CANVAS_TEST(a_shader_sees_each_block_with_its_own_tracked_color),
           CANVAS_TEST(other_commands_inside_a_block_are_refused_and_change_nothing),
           CANVAS_TEST(integer_colors_map_as_equation_2_2_says),
           CANVAS_TEST(arguments_round_to_nearest_whatever_the_rounding_mode),
           cmocka_unit_test(calls_with_no_context_do_nothing))
