/* What a program says of itself. */
#include "tests/program/support.h"

#include <stdio.h>

TEST(every_uniform_of_many_is_found_by_name)
{
    GLuint program = use_stages(PLAIN_VERTEX, NULL,
                                "#version 330\nstruct S { float a, ab[2]; }; uniform S s[100]; uniform int i;"
                                "out vec4 color; void main() { color = vec4(s[i].a + s[i].ab[i]); }");
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < 300; i++) {
            static const char *const members[] = {"a", "ab", "ab[1]"};
            char name[32];
            float value = 0;
            (void)snprintf(name, sizeof name, "s[%d].%s", i / 3, members[i % 3]);
            if (pass == 0)
                glUniform1f(glGetUniformLocation(program, name), (float)i);
            glGetUniformfv(program, glGetUniformLocation(program, name), &value);
            assert_true(value == (float)i);
        }
    }
    static const char *const absent[] = {"", "s", "s[0]", "s[0].a[0]", "s[0].ab[2]", "s[100].a", "s[0].abc", "j"};
    for (int i = 0; i < COUNT_OF(absent); i++)
        assert_int_equal(glGetUniformLocation(program, absent[i]), -1);
}

TEST(unsigned_uniforms_take_only_unsigned_values)
{
    GLuint program = use_stages(PLAIN_VERTEX, NULL,
                                "#version 330\nuniform uint u; out vec4 color; void main() { color = vec4(u >> 31); }");
    GLuint value = 0;
    glUniform1ui(0, 0xFFFFFFFE);
    glUniform1i(0, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    glGetUniformuiv(program, 0, &value);
    assert_int_equal(value, 0xFFFFFFFE);
    draw_rect(-1, -1, 1, 1);
    assert_pixel(0, 0, UINT32_MAX);
}

TEST(outputs_go_where_they_are_bound)
{
    GLuint program = attach_program(PLAIN_VERTEX, NULL,
                                    "#version 330\nout vec4 a[2], b; void main() { a[0] = a[1] = b = vec4(1); }");
    glBindFragDataLocation(program, 3, "a");
    glBindFragDataLocation(program, 1, "b");
    glBindFragDataLocationIndexed(program, 1, 1, "b");
    assert_gl_error(GL_INVALID_VALUE);
    assert_int_equal(link_program(program), program);
    assert_int_equal(glGetFragDataLocation(program, "a[1]"), 4);
    assert_int_equal(glGetFragDataLocation(program, "b"), 1);
    assert_int_equal(glGetFragDataIndex(program, "b"), 0);
    assert_int_equal(glGetFragDataLocation(program, "b[0]"), -1);
}

TEST(feedback_varyings_take_effect_at_the_next_link)
{
    GLuint program =
        use_stages("#version 330\nout vec2 v[3]; void main() { v[0] = v[1] = v[2] = vec2(0); }", NULL, NULL);
    glTransformFeedbackVaryings(program, 2, (const char *[]){"v", "gl_Position"}, GL_SEPARATE_ATTRIBS);
    assert_int_equal(program_integer(program, GL_TRANSFORM_FEEDBACK_VARYINGS), 0);
    glTransformFeedbackVaryings(program, 1, (const char *[]){"v"}, GL_SEPARATE_ATTRIBS);
    assert_int_equal(link_program(program), program);
    assert_int_equal(program_integer(program, GL_TRANSFORM_FEEDBACK_BUFFER_MODE), GL_SEPARATE_ATTRIBS);

    char name[8];
    GLsizei size = 0;
    GLenum type = 0;
    glGetTransformFeedbackVarying(program, 0, sizeof name, NULL, &size, &type, name);
    assert_string_equal(name, "v");
    assert_int_equal(size, 3);
    assert_int_equal(type, GL_FLOAT_VEC2);
    glGetTransformFeedbackVarying(program, 1, sizeof name, NULL, &size, &type, name);
    assert_gl_error(GL_INVALID_VALUE);
}

TEST(only_a_program_with_a_geometry_shader_has_its_layout)
{
    GLuint program = use_stages(PLAIN_VERTEX,
                                "#version 330\nlayout(lines) in; layout(points, max_vertices = 7) out;"
                                "void main() { gl_Position = gl_in[1].gl_Position; EmitVertex(); }",
                                NULL);
    assert_int_equal(program_integer(program, GL_GEOMETRY_VERTICES_OUT), 7);
    assert_int_equal(program_integer(program, GL_GEOMETRY_INPUT_TYPE), GL_LINES);
    assert_int_equal(program_integer(program, GL_GEOMETRY_OUTPUT_TYPE), GL_POINTS);
    assert_int_equal(program_integer(use_stages(PLAIN_VERTEX, NULL, NULL), GL_GEOMETRY_VERTICES_OUT), -1);
    assert_gl_error(GL_INVALID_OPERATION);
}

TEST(es_has_one_shader_a_stage_and_no_binaries)
{
    GLuint program = use_stages("void main() { gl_Position = vec4(0); }", NULL, "void main() {}");
    glAttachShader(program, glCreateShader(GL_VERTEX_SHADER));
    assert_gl_error(GL_INVALID_OPERATION);

    GLint formats = -1, range[2], precision = 0;
    glGetIntegerv(GL_NUM_PROGRAM_BINARY_FORMATS, &formats);
    assert_int_equal(formats, 0);
    glProgramBinary(program, 1, "", 1);
    assert_gl_error(GL_INVALID_ENUM);
    assert_true(program_integer(program, GL_LINK_STATUS));
    glGetShaderPrecisionFormat(GL_FRAGMENT_SHADER, GL_LOW_FLOAT, range, &precision);
    assert_int_equal(precision, 23);
}

TEST(the_binary_hint_takes_effect_at_the_next_link)
{
    GLuint program = use_stages(PLAIN_VERTEX, NULL, NULL);
    glProgramParameteri(program, GL_PROGRAM_BINARY_RETRIEVABLE_HINT, GL_TRUE);
    assert_false(program_integer(program, GL_PROGRAM_BINARY_RETRIEVABLE_HINT));
    glLinkProgram(program);
    assert_true(program_integer(program, GL_PROGRAM_BINARY_RETRIEVABLE_HINT));
}

TEST(es_refuses_inputs_that_share_a_location_even_unread)
{
    GLuint program = attach_program("#version 300 es\nlayout(location = 1) in vec4 a; layout(location = 1) in vec4 b;"
                                    "void main() { gl_Position = a; }",
                                    NULL, "#version 300 es\nvoid main() {}");
    glLinkProgram(program);
    assert_false(program_integer(program, GL_LINK_STATUS));
}

TEST_GROUP(interface, CORE_TEST(the_binary_hint_takes_effect_at_the_next_link),
           ES_TEST(es_refuses_inputs_that_share_a_location_even_unread),
           CORE_TEST(every_uniform_of_many_is_found_by_name), CORE_TEST(unsigned_uniforms_take_only_unsigned_values),
           CORE_TEST(outputs_go_where_they_are_bound), CORE_TEST(feedback_varyings_take_effect_at_the_next_link),
           CORE_TEST(only_a_program_with_a_geometry_shader_has_its_layout),
           ES_TEST(es_has_one_shader_a_stage_and_no_binaries))
