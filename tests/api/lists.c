#include "tests/api/picture.h"

#include <string.h>

typedef struct {
    Random random;
    bool in_block;
} Script;

static void change_attribute(Random *random)
{
    GLfloat value[4];
    for (int i = 0; i < 4; i++)
        value[i] = (float)random_int(random, 0, 2) / 2;
    switch (random_int(random, 0, 5)) {
    case 0:
        glNormal3fv(value);
        break;
    case 1:
        glEdgeFlag(value[0] > 0);
        break;
    case 2:
        glMaterialfv(GL_FRONT_AND_BACK, GL_EMISSION, value);
        break;
    default:
        glColor4fv(value);
    }
}

static void play_command(Script *script)
{
    Random *random = &script->random;
    GLfloat at[4];
    random_floats(random, at, 4, 0, CANVAS_SIZE);
    int choice = random_int(random, 0, 15);
    if (choice < 2) {
        change_attribute(random);
    } else if (script->in_block && choice == 2) {
        glEnd();
        script->in_block = false;
    } else if (script->in_block) {
        glVertex2fv(at);
    } else if (choice == 2) {
        glRectfv(at, at + 2);
    } else if (choice == 3) {
        (at[0] < CANVAS_SIZE / 2.0 ? glEnable : glDisable)(GL_LIGHTING);
    } else if (choice == 4) {
        glPolygonMode(GL_BACK, at[0] < CANVAS_SIZE / 2.0 ? GL_LINE : GL_FILL);
    } else {
        glBegin((GLenum)random_int(random, GL_POINTS, GL_QUADS));
        script->in_block = true;
    }
}

/* The commands, cut at arbitrary places into lists if `first_list` is not 0. */
static void play(uint64_t seed, int parts, GLuint first_list)
{
    Script script = {{seed}, false};
    for (int part = 0; part < parts; part++) {
        if (first_list)
            glNewList(first_list + (GLuint)part, GL_COMPILE);
        for (int i = 0; i < 150; i++)
            play_command(&script);
        if (part == parts - 1 && script.in_block)
            glEnd();
        if (first_list)
            glEndList();
    }
}

static void get_current_values(GLfloat values[12])
{
    glGetFloatv(GL_CURRENT_COLOR, values);
    glGetFloatv(GL_CURRENT_NORMAL, values + 4);
    glGetFloatv(GL_EDGE_FLAG, values + 7);
    glGetMaterialfv(GL_BACK, GL_EMISSION, values + 8);
}

TEST(lists_do_what_their_commands_do_wherever_they_are_cut)
{
    enum { PARTS = 3 };
    draw_with_xor();
    glShadeModel(GL_FLAT);
    glEnable(GL_LIGHT0);
    for (uint64_t seed = 0; seed < 100; seed++) {
        play(seed, PARTS, 1);
        glColor3f(0.25F, (float)seed / 100, 0.75F);

        Picture expected;
        GLfloat expected_values[12];
        glPushAttrib(GL_ALL_ATTRIB_BITS);
        play(seed, PARTS, 0);
        get_current_values(expected_values);
        take_picture(&expected);
        glPopAttrib();

        GLfloat values[12];
        glCallLists(PARTS, GL_UNSIGNED_BYTE, (GLubyte[]){1, 2, 3});
        get_current_values(values);
        assert_picture(&expected);
        assert_memory_equal(values, expected_values, sizeof values);
    }
}

TEST(compiling_changes_no_state_and_defers_errors)
{
    glNewList(1, GL_COMPILE);
    glColor3f(1, 0, 0);
    glLineWidth(-1);
    glRecti(0, 0, 4, 4);
    assert_int_equal(get_integer(GL_LIST_INDEX), 1);
    glEndList();
    assert_gl_error(GL_NO_ERROR);
    glRecti(4, 0, 8, 4);
    assert_pixel(0, 0, BLACK);
    assert_pixel(4, 0, WHITE);

    glCallList(1);
    assert_gl_error(GL_INVALID_VALUE);
    assert_pixel(0, 0, RED);
}

TEST(a_list_keeps_the_arrays_and_pixel_store_of_its_compiling)
{
    GLshort quad[] = {0, 0, 32, 0, 32, 32, 0, 32};
    GLubyte pattern[128];
    memset(pattern, 0x01, sizeof pattern);
    glVertexPointer(2, GL_SHORT, 0, quad);
    glEnableClientState(GL_VERTEX_ARRAY);
    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_TRUE);
    glNewList(1, GL_COMPILE);
    glPolygonStipple(pattern);
    glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, (GLubyte[]){1, 2, 3, 0});
    glEndList();

    memset(quad, 0, sizeof quad);
    glDisableClientState(GL_VERTEX_ARRAY);
    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_FALSE);
    glEnable(GL_POLYGON_STIPPLE);
    glCallList(1);
    glDeleteLists(1, 1);
    assert_rect(8, 0, 1, 32, WHITE);
    assert_int_equal(count_pixels(0, 0, 64, 64, WHITE), 4 * 32);
}

TEST(a_rectangle_in_a_list_adds_nothing_to_an_open_block)
{
    glNewList(1, GL_COMPILE);
    glRecti(0, 0, 8, 8);
    glEndList();
    glBegin(GL_QUADS);
    glCallList(1);
    glEnd();
    assert_gl_error(GL_INVALID_OPERATION);
    assert_rect(0, 0, 8, 8, BLACK);
}

TEST(nesting_stops_at_its_limit)
{
    glNewList(1, GL_COMPILE);
    glRecti(0, 0, 1, 1);
    glTranslatef(0.5F, 0, 0);
    glCallList(1);
    glEndList();
    glCallList(1);
    GLfloat matrix[16];
    glGetFloatv(GL_MODELVIEW_MATRIX, matrix);
    assert_near(matrix[12], 0.5 * get_integer(GL_MAX_LIST_NESTING), 0);
}

TEST(a_list_that_calls_itself_twice_ends)
{
    glNewList(1, GL_COMPILE);
    glCallList(1);
    glCallList(1);
    glEndList();
    glNewList(2, GL_COMPILE);
    glRecti(0, 0, 1, 1);
    glEndList();
    glCallLists(2, GL_2_BYTES, (GLubyte[]){0, 1, 0, 2});
    assert_pixel(0, 0, WHITE);
}

TEST(compile_and_execute_does_both_and_proxies_are_not_compiled)
{
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glRecti(0, 0, 1, 1);
    glTranslatef(1, 0, 0);
    glEndList();
    glListBase(2);
    glCallLists(1, GL_BYTE, (GLbyte[]){-1});
    assert_int_equal(count_pixels(0, 0, 4, 1, WHITE), 2);

    GLint width = 0;
    glNewList(1, GL_COMPILE);
    glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGBA, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glEndList();
    glGetTexLevelParameteriv(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
    assert_int_equal(width, 8);
}

TEST(named_forms_are_compiled_if_their_bound_forms_are)
{
    GLuint framebuffer = 0;
    GLenum buffers[] = {GL_NONE, GL_COLOR_ATTACHMENT3};
    glCreateFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glNewList(1, GL_COMPILE);
    glNamedFramebufferDrawBuffers(framebuffer, 2, buffers);
    glNamedFramebufferReadBuffer(framebuffer, GL_COLOR_ATTACHMENT2);
    glNamedFramebufferParameteri(framebuffer, GL_FRAMEBUFFER_DEFAULT_WIDTH, 5);
    glEndList();
    buffers[1] = GL_NONE;
    GLint width = 0;
    glGetFramebufferParameteriv(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_WIDTH, &width);
    assert_int_equal(width, 5);
    assert_int_equal(get_integer(GL_DRAW_BUFFER1), GL_NONE);
    assert_int_equal(get_integer(GL_READ_BUFFER), GL_COLOR_ATTACHMENT0);
    glCallList(1);
    assert_int_equal(get_integer(GL_DRAW_BUFFER1), GL_COLOR_ATTACHMENT3);
    assert_int_equal(get_integer(GL_READ_BUFFER), GL_COLOR_ATTACHMENT2);
}

/* Section 21.4.1. The second draw's error shows that it was kept. */
TEST(of_instanced_draws_only_those_of_transform_feedback_are_compiled)
{
    glNewList(1, GL_COMPILE);
    glDrawArraysInstanced(GL_POINTS, 0, 1, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    glDrawTransformFeedbackInstanced(GL_POINTS, 9, 1);
    glEndList();
    assert_gl_error(GL_NO_ERROR);
    glCallList(1);
    assert_gl_error(GL_INVALID_VALUE);
}

TEST_GROUP(lists, CANVAS_TEST(named_forms_are_compiled_if_their_bound_forms_are),
           CANVAS_TEST(of_instanced_draws_only_those_of_transform_feedback_are_compiled),
           CANVAS_TEST(lists_do_what_their_commands_do_wherever_they_are_cut),
           CANVAS_TEST(compiling_changes_no_state_and_defers_errors),
           CANVAS_TEST(a_list_keeps_the_arrays_and_pixel_store_of_its_compiling),
           CANVAS_TEST(a_rectangle_in_a_list_adds_nothing_to_an_open_block), CANVAS_TEST(nesting_stops_at_its_limit),
           CANVAS_TEST(a_list_that_calls_itself_twice_ends),
           CANVAS_TEST(compile_and_execute_does_both_and_proxies_are_not_compiled))
