/* Programs that are built from the same text share code, and nothing that the application can see. */
#include "tests/program/support.h"

#include <stdio.h>

#define TINTED "#version 330\nuniform vec4 tint = vec4(1, 0, 0, 1); out vec4 color; void main() { color = tint; }"

static const uint32_t red = RGBA(255, 0, 0, 255), green = RGBA(0, 255, 0, 255);

static void expect_draws(GLuint program, uint32_t color)
{
    glUseProgram(program);
    draw_rect(-1, -1, 1, 1);
    assert_pixel(5, 5, color);
}

static void each_has_its_own_uniforms_and_outlasts_the_other(void **state)
{
    (void)state;
    GLuint first = use_stages(PLAIN_VERTEX, NULL, TINTED);
    glUniform4f(glGetUniformLocation(first, "tint"), 0, 1, 0, 1);
    GLuint second = use_stages(PLAIN_VERTEX, NULL, TINTED);
    expect_draws(first, green);
    expect_draws(second, red);
    glLinkProgram(first);
    expect_draws(first, red);
    glDeleteProgram(first);
    expect_draws(second, red);
}

static void each_has_its_own_block_bindings(void **state)
{
    (void)state;
    const char *fragment = "#version 330\nuniform B { vec4 b; }; out vec4 color; void main() { color = b; }";
    glUniformBlockBinding(use_stages(PLAIN_VERTEX, NULL, fragment), 0, 3);
    GLint binding = -1;
    glGetActiveUniformBlockiv(use_stages(PLAIN_VERTEX, NULL, fragment), 0, GL_UNIFORM_BLOCK_BINDING, &binding);
    assert_int_equal(binding, 0);
}

static void a_link_follows_what_was_asked_since_the_last(void **state)
{
    (void)state;
    GLuint program = use_stages(PLAIN_VERTEX, NULL, TINTED);
    for (GLuint location = 1; location <= 2; location++) {
        glBindAttribLocation(program, location, "position");
        glLinkProgram(program);
        assert_int_equal(glGetAttribLocation(program, "position"), location);
    }
    for (GLuint index = 0; index <= 1; index++) {
        glBindFragDataLocationIndexed(program, 0, index, "color");
        glLinkProgram(program);
        assert_int_equal(glGetFragDataIndex(program, "color"), index);
    }
    glTransformFeedbackVaryings(program, 1, (const char *[]){"gl_Position"}, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    assert_int_equal(program_integer(program, GL_TRANSFORM_FEEDBACK_VARYINGS), 1);
    glTransformFeedbackVaryings(program, 1, (const char *[]){"absent"}, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    assert_false(program_integer(program, GL_LINK_STATUS));
}

static void one_text_is_compiled_for_each_stage(void **state)
{
    (void)state;
    for (int i = 0; i < 4; i++) {
        GLuint shader = glCreateShader(i % 2 ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
        glShaderSource(shader, 1, (const char *[]){PLAIN_VERTEX}, NULL);
        glCompileShader(shader);
        GLint is_compiled = -1;
        glGetShaderiv(shader, GL_COMPILE_STATUS, &is_compiled);
        assert_int_equal(is_compiled, i % 2 == 0);
    }
}

static void more_programs_than_are_remembered_all_draw(void **state)
{
    (void)state;
    for (int i = 0; i < 200; i++) {
        int shade = i < 100 ? i : 199 - i;
        char text[100];
        (void)snprintf(text, sizeof text, "#version 330\nout vec4 c; void main() { c = vec4(%d) / 255.; }", shade);
        GLuint program = use_stages(PLAIN_VERTEX, NULL, text);
        expect_draws(program, RGBA(shade, shade, shade, shade));
        glDeleteProgram(program);
    }
}

TEST_GROUP(rebuilding, CORE_TEST(each_has_its_own_uniforms_and_outlasts_the_other),
           CORE_TEST(each_has_its_own_block_bindings), CORE_TEST(a_link_follows_what_was_asked_since_the_last),
           CORE_TEST(one_text_is_compiled_for_each_stage), CORE_TEST(more_programs_than_are_remembered_all_draw))
