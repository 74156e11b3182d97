/* Ranges that reach past a buffer's end, and counts far beyond what a buffer holds. AddressSanitizer sees any access
 * that strays. */
#include "tests/support/pixels.h"

static GLuint fill_buffer(GLenum target, size_t size, const void *data)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, (GLsizeiptr)size, data, GL_STREAM_DRAW);
    return buffer;
}

static const char plain_vertex[] = "#version 330\n in vec4 position; void main() { gl_Position = position; }";

TEST(a_uniform_block_reads_the_last_word_where_its_buffer_has_ended)
{
    static const GLfloat green[8] = {0, 1, 0, 1, 0, 1, 0, 1};
    GLuint program =
        build_program(plain_vertex, "#version 330\n uniform Block { vec4 table[4096]; }; uniform int index;"
                                    "out vec4 color; void main() { color = table[index]; }");
    GLuint buffer = fill_buffer(GL_UNIFORM_BUFFER, sizeof green, green);
    glUseProgram(program);
    static const struct {
        GLintptr offset;
        int index;
        uint32_t color;
    } cases[] = {{0, 1, RGBA(0, 255, 0, 255)},
                 {0, 2, UINT32_MAX},
                 {0, 4095, UINT32_MAX},
                 {256, 0, 0},
                 {PTRDIFF_MAX - 255, 0, 0}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        glBindBufferRange(GL_UNIFORM_BUFFER, 0, buffer, cases[i].offset, PTRDIFF_MAX);
        glUniform1i(glGetUniformLocation(program, "index"), cases[i].index);
        glClearBufferfv(GL_COLOR, 0, (GLfloat[]){1, 0, 0, 1});
        draw_rect(-1, -1, 1, 1);
        assert_pixel(0, 0, cases[i].color);
    }
}

TEST(feedback_stops_at_the_end_of_a_buffer_that_is_shorter_than_its_range)
{
    GLuint program =
        attach_program("#version 330\n flat out int id; void main() { id = gl_InstanceID + 1; }", NULL, NULL);
    glTransformFeedbackVaryings(program, 1, (const char *[]){"id"}, GL_INTERLEAVED_ATTRIBS);
    glUseProgram(link_program(program));
    GLint ids[5] = {0};
    GLuint buffer = fill_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof ids, ids), query, written;
    glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer, 8, 1 << 30);
    glEnable(GL_RASTERIZER_DISCARD);
    glGenQueries(1, &query);
    glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, query);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArraysInstanced(GL_POINTS, 0, 1, 100000);
    glEndTransformFeedback();
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &written);
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof ids, ids);
    assert_int_equal(written, 3);
    assert_memory_equal(ids, ((GLint[]){0, 0, 1, 2, 3}), sizeof ids);
}

/* A count is no reason to allocate, or to loop, where there is nothing to draw. */
TEST(the_most_instances_of_no_primitive_take_no_time)
{
    glUseProgram(build_program(plain_vertex, "#version 330\n out vec4 color; void main() { color = vec4(1); }"));
    fill_buffer(GL_ARRAY_BUFFER, sizeof(GLfloat[2][4]), NULL);
    glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
    glDrawArraysInstanced(GL_TRIANGLES, 0, 2, INT32_MAX);
    glDrawArraysInstanced(GL_TRIANGLES, INT32_MAX - 3, 3, INT32_MAX);
    assert_rect(0, 0, CANVAS_SIZE, CANVAS_SIZE, 0);
}

TEST_GROUP(limits, CORE_TEST(a_uniform_block_reads_the_last_word_where_its_buffer_has_ended),
           CORE_TEST(feedback_stops_at_the_end_of_a_buffer_that_is_shorter_than_its_range),
           CORE_TEST(the_most_instances_of_no_primitive_take_no_time))
