/* Uniform blocks, from their layout to the pixels. */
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

TEST_GROUP(blocks, CORE_TEST(std140_is_laid_out_as_specified),
           CORE_TEST(each_draw_keeps_the_binding_and_the_bytes_that_it_was_issued_with),
           CORE_TEST(a_block_with_no_buffer_reads_zeros))
