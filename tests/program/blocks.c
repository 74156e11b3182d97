/* Uniforms and blocks, from their layout and their queries to the pixels. */
#include "tests/program/support.h"

static const uint32_t red = RGBA(255, 0, 0, 255), green = RGBA(0, 255, 0, 255), blue = RGBA(0, 0, 255, 255);

static GLint member(GLuint program, const char *name, GLenum parameter)
{
    GLuint index = GL_INVALID_INDEX;
    GLint value = -2;
    glGetUniformIndices(program, 1, &name, &index);
    assert_int_not_equal(index, GL_INVALID_INDEX);
    glGetActiveUniformsiv(program, 1, &index, parameter, &value);
    return value;
}

/* The offsets follow from the rules of OpenGL 3.3, section 2.11.4. */
TEST(std140_is_laid_out_as_specified)
{
    GLuint program = use_stages(PLAIN_VERTEX, NULL,
                                "#version 330\nuniform float loose; out vec4 color;"
                                "layout(std140) uniform B { float a; vec3 b; float c[2]; layout(row_major) mat2x3 d; };"
                                "void main() { color = vec4(a + loose, b.x, c[1], d[0][0]); }");
    assert_int_equal(member(program, "b", GL_UNIFORM_OFFSET), 16);
    assert_int_equal(member(program, "c[0]", GL_UNIFORM_OFFSET), 32);
    assert_int_equal(member(program, "c", GL_UNIFORM_ARRAY_STRIDE), 16);
    assert_int_equal(member(program, "c", GL_UNIFORM_NAME_LENGTH), sizeof "c[0]");
    assert_int_equal(member(program, "d", GL_UNIFORM_OFFSET), 64);
    assert_int_equal(member(program, "d", GL_UNIFORM_IS_ROW_MAJOR), GL_TRUE);
    assert_int_equal(member(program, "loose", GL_UNIFORM_BLOCK_INDEX), -1);
    assert_int_equal(glGetUniformLocation(program, "a"), -1);

    GLint value = 0;
    glGetActiveUniformBlockiv(program, glGetUniformBlockIndex(program, "B"), GL_UNIFORM_BLOCK_DATA_SIZE, &value);
    assert_int_equal(value, 64 + 3 * 16);
    assert_int_equal(glGetUniformBlockIndex(program, "b"), GL_INVALID_INDEX);
    glUniformBlockBinding(program, 1, 0);
    assert_gl_error(GL_INVALID_VALUE);
}

static GLuint use_color_block(void)
{
    static const float colors[3][64] = {{1, 0, 0, 1}, {0, 1, 0, 1}, {0, 0, 1, 1}};
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer);
    glBufferData(GL_UNIFORM_BUFFER, sizeof colors, colors, GL_DYNAMIC_DRAW);
    glBindBufferRange(GL_UNIFORM_BUFFER, 5, buffer, sizeof colors[0], 16);
    return use_stages(PLAIN_VERTEX, NULL,
                      "#version 330\nlayout(std140) uniform B { vec4 c; }; out vec4 color; void main() { color = c; }");
}

TEST(each_draw_keeps_the_binding_and_the_bytes_that_it_was_issued_with)
{
    GLuint program = use_color_block();
    draw_rect(-1, -1, -0.5f, 1);
    glUniformBlockBinding(program, 0, 5);
    draw_rect(-0.5f, -1, 0, 1);
    glBufferSubData(GL_UNIFORM_BUFFER, 256, 16, (const float[]){0, 0, 1, 1});
    draw_rect(0, -1, 0.5f, 1);
    GLint buffer = 0;
    glGetIntegeri_v(GL_UNIFORM_BUFFER_BINDING, 5, &buffer);
    glBindBufferBase(GL_UNIFORM_BUFFER, 5, buffer);
    draw_rect(0.5f, -1, 1, 1);

    const uint32_t expected[] = {red, green, blue, red};
    for (int i = 0; i < COUNT_OF(expected); i++)
        assert_rect(16 * i, 0, 16, CANVAS_SIZE, expected[i]);
}

TEST(a_block_with_no_buffer_reads_zeros)
{
    glUniformBlockBinding(use_color_block(), 0, 7);
    glClearColor(1, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    draw_rect(-1, -1, 1, 1);
    assert_pixel(5, 5, 0);
}

static GLint property(GLuint program, GLenum interface, GLuint index, GLenum name)
{
    GLint value = -2;
    glGetProgramResourceiv(program, interface, index, 1, &name, 1, NULL, &value);
    return value;
}

TEST(every_kind_of_resource_is_listed)
{
    GLuint program = use_stages(
        "#version 450\nlayout(location = 2) in mat2 m[2]; layout(binding = 4, offset = 8) uniform atomic_uint n[2];"
        "void main() { gl_Position = vec4(m[1]) + atomicCounter(n[1]) + gl_VertexID; }",
        NULL,
        "#version 450\nlayout(binding = 1) buffer B { vec4 a, b[]; } c[2][2]; layout(location = 1) out vec4 color;"
        "void main() { color = c[1][0].b[3]; }");
    assert_int_equal(glGetProgramResourceLocation(program, GL_PROGRAM_INPUT, "m[1]"), 4);
    assert_int_equal(glGetProgramResourceLocation(program, GL_PROGRAM_INPUT, "m[2]"), -1);
    assert_int_equal(glGetProgramResourceLocation(program, GL_PROGRAM_INPUT, "gl_VertexID"), -1);
    assert_int_equal(glGetProgramResourceLocationIndex(program, GL_PROGRAM_OUTPUT, "color"), 0);
    assert_int_equal(member(program, "n", GL_UNIFORM_ATOMIC_COUNTER_BUFFER_INDEX), 0);
    assert_int_equal(member(program, "n", GL_UNIFORM_BLOCK_INDEX), -1);
    assert_int_equal(property(program, GL_ATOMIC_COUNTER_BUFFER, 0, GL_BUFFER_DATA_SIZE), 16);
    assert_int_equal(property(program, GL_ATOMIC_COUNTER_BUFFER, 0, GL_REFERENCED_BY_FRAGMENT_SHADER), 0);

    GLuint block = glGetProgramResourceIndex(program, GL_SHADER_STORAGE_BLOCK, "B[1][0]");
    assert_int_equal(glGetProgramResourceIndex(program, GL_SHADER_STORAGE_BLOCK, "B[1]"), block);
    assert_int_equal(property(program, GL_SHADER_STORAGE_BLOCK, block, GL_BUFFER_BINDING), 3);
    glShaderStorageBlockBinding(program, block, 9);
    GLint values[3] = {-1, -1, -1};
    GLsizei length = 0;
    glGetProgramResourceiv(program, GL_SHADER_STORAGE_BLOCK, block, 2,
                           (const GLenum[]){GL_BUFFER_BINDING, GL_ACTIVE_VARIABLES}, 2, &length, values);
    assert_int_equal(length, 2);
    assert_memory_equal(values, ((const GLint[]){9, 0, -1}), sizeof values);
    GLuint last = glGetProgramResourceIndex(program, GL_BUFFER_VARIABLE, "B.b[0]");
    assert_int_equal(property(program, GL_BUFFER_VARIABLE, last, GL_ARRAY_SIZE), 0);

    assert_int_equal(property(program, GL_BUFFER_VARIABLE, last, GL_LOCATION), -2);
    assert_gl_error(GL_INVALID_OPERATION);
    property(program, GL_BUFFER_VARIABLE, 2, GL_TYPE);
    assert_gl_error(GL_INVALID_VALUE);
    glGetProgramResourceIndex(program, GL_ATOMIC_COUNTER_BUFFER, "");
    assert_gl_error(GL_INVALID_ENUM);
}

TEST(located_uniforms_hold_doubles_and_inactive_ones_are_ignored)
{
    GLuint program = use_stages(PLAIN_VERTEX, NULL,
                                "#version 450\nlayout(location = 5) uniform dmat2 m[2]; out vec4 color;"
                                "layout(location = 2) uniform int unused; void main() { color = vec4(m[1]); }");
    const double rows[] = {0, 1e-300, 1, 1};
    double columns[4] = {0};
    glUniformMatrix2dv(6, 1, GL_TRUE, rows);
    glUniform1i(2, 1);
    glGetUniformdv(program, 6, columns);
    assert_memory_equal(columns, ((const double[]){0, 1, 1e-300, 1}), sizeof columns);
    draw_rect(-1, -1, 1, 1);
    assert_pixel(5, 5, green);
    assert_gl_error(GL_NO_ERROR);

    glUniform1i(3, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    glUniformMatrix2fv(6, 1, GL_FALSE, (const float[4]){0});
    assert_gl_error(GL_INVALID_OPERATION);
}

TEST_GROUP(blocks, CORE_TEST(every_kind_of_resource_is_listed),
           CORE_TEST(located_uniforms_hold_doubles_and_inactive_ones_are_ignored),
           CORE_TEST(std140_is_laid_out_as_specified),
           CORE_TEST(each_draw_keeps_the_binding_and_the_bytes_that_it_was_issued_with),
           CORE_TEST(a_block_with_no_buffer_reads_zeros))
