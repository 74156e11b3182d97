/* Mapped ranges, copies and indexed bindings, by sections 2.9 and 6.1.8 of OpenGL 3.3. */
#include "tests/support/pixels.h"

#include <string.h>

static GLuint fill_buffer(GLenum target, const void *data, size_t size)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, (GLsizeiptr)size, data, GL_DYNAMIC_DRAW);
    return buffer;
}

static GLint64 parameter(GLenum target, GLenum name)
{
    GLint64 value = -1;
    glGetBufferParameteri64v(target, name, &value);
    return value;
}

static void assert_holds(GLenum target, const char *text)
{
    assert_memory_equal(glMapBufferRange(target, 0, (GLsizeiptr)strlen(text), GL_MAP_READ_BIT), text, strlen(text));
    assert_true(glUnmapBuffer(target));
}

TEST(a_range_is_mapped_with_its_state)
{
    const GLenum target = GL_COPY_READ_BUFFER;
    const GLbitfield flags = GL_MAP_WRITE_BIT | GL_MAP_FLUSH_EXPLICIT_BIT;
    fill_buffer(target, "abcdefgh", 8);
    char *mapped = glMapBufferRange(target, 2, 3, flags);
    void *asked;
    glGetBufferPointerv(target, GL_BUFFER_MAP_POINTER, &asked);
    assert_ptr_equal(asked, mapped);
    assert_int_equal((uintptr_t)mapped % 64, 2);
    assert_int_equal(parameter(target, GL_BUFFER_MAP_OFFSET), 2);
    assert_int_equal(parameter(target, GL_BUFFER_MAP_LENGTH), 3);
    assert_int_equal(parameter(target, GL_BUFFER_ACCESS_FLAGS), flags);
    memset(mapped, '-', 3);
    glFlushMappedBufferRange(target, 1, 3);
    assert_gl_error(GL_INVALID_VALUE);
    glFlushMappedBufferRange(target, 0, 3);
    assert_true(glUnmapBuffer(target));
    assert_int_equal(parameter(target, GL_BUFFER_MAP_LENGTH), 0);
    assert_int_equal(parameter(target, GL_BUFFER_ACCESS_FLAGS), 0);
    assert_holds(target, "ab---fgh");
}

TEST(bad_mappings_are_refused)
{
    static const struct {
        GLintptr offset, length;
        GLbitfield access;
        GLenum error;
    } cases[] = {
        {-1, 1, GL_MAP_READ_BIT, GL_INVALID_VALUE},
        {4, 5, GL_MAP_READ_BIT, GL_INVALID_VALUE},
        {PTRDIFF_MAX, PTRDIFF_MAX, GL_MAP_READ_BIT, GL_INVALID_VALUE},
        {0, 1, GL_MAP_READ_BIT | 1 << 12, GL_INVALID_VALUE},
        {0, 0, GL_MAP_READ_BIT, GL_INVALID_OPERATION},
        {0, 1, GL_MAP_INVALIDATE_BUFFER_BIT, GL_INVALID_OPERATION},
        {0, 1, GL_MAP_READ_BIT | GL_MAP_WRITE_BIT | GL_MAP_UNSYNCHRONIZED_BIT, GL_INVALID_OPERATION},
        {0, 1, GL_MAP_READ_BIT | GL_MAP_FLUSH_EXPLICIT_BIT, GL_INVALID_OPERATION},
    };
    fill_buffer(GL_ARRAY_BUFFER, "abcdefgh", 8);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        assert_null(glMapBufferRange(GL_ARRAY_BUFFER, cases[i].offset, cases[i].length, cases[i].access));
        assert_gl_error(cases[i].error);
    }
    assert_holds(GL_ARRAY_BUFFER, "abcdefgh");
}

TEST(copies_stay_inside_and_do_not_overlap)
{
    fill_buffer(GL_COPY_READ_BUFFER, "abcdefgh", 8);
    fill_buffer(GL_COPY_WRITE_BUFFER, "------", 6);
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 5, 1, 3);
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_READ_BUFFER, 0, 4, 4);
    assert_gl_error(GL_NO_ERROR);
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_READ_BUFFER, 0, 3, 4);
    assert_gl_error(GL_INVALID_VALUE);
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 0, 0, 7);
    assert_gl_error(GL_INVALID_VALUE);
    assert_holds(GL_COPY_READ_BUFFER, "abcdabcd");
    assert_holds(GL_COPY_WRITE_BUFFER, "-fgh--");
}

static GLint64 indexed(GLenum name, GLuint index)
{
    GLint64 value = -1;
    glGetInteger64i_v(name, index, &value);
    return value;
}

TEST(indexed_bindings_are_kept_until_the_buffer_is_deleted)
{
    GLuint buffer = fill_buffer(GL_ARRAY_BUFFER, NULL, 16);
    GLint general = 0, count = 0;
    glBindBufferRange(GL_UNIFORM_BUFFER, 3, buffer, 256, 100);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 1, buffer);
    glGetIntegerv(GL_UNIFORM_BUFFER_BINDING, &general);
    assert_int_equal(general, buffer);
    assert_int_equal(indexed(GL_UNIFORM_BUFFER_START, 3), 256);
    assert_int_equal(indexed(GL_UNIFORM_BUFFER_SIZE, 3), 100);
    assert_int_equal(indexed(GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, 1), buffer);
    assert_int_equal(indexed(GL_TRANSFORM_FEEDBACK_BUFFER_SIZE, 1), 0);

    glGetIntegerv(GL_MAX_UNIFORM_BUFFER_BINDINGS, &count);
    glBindBufferBase(GL_UNIFORM_BUFFER, (GLuint)count, buffer);
    assert_gl_error(GL_INVALID_VALUE);
    glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer, 0, 6);
    assert_gl_error(GL_INVALID_VALUE);
    glBindBufferBase(GL_ARRAY_BUFFER, 0, buffer);
    assert_gl_error(GL_INVALID_ENUM);

    glDeleteBuffers(1, &buffer);
    assert_int_equal(indexed(GL_UNIFORM_BUFFER_BINDING, 3), 0);
    assert_int_equal(indexed(GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, 1), 0);
}

TEST(the_core_profile_takes_only_generated_names)
{
    glBindBuffer(GL_ARRAY_BUFFER, 77);
    assert_gl_error(GL_INVALID_OPERATION);
}

/* Each way of streaming writes a point, and draws it, before any of the earlier ones is drawn. */
TEST(streamed_vertices_are_drawn_as_they_were)
{
    static const GLbitfield ways[] = {0, GL_MAP_INVALIDATE_RANGE_BIT, GL_MAP_INVALIDATE_BUFFER_BIT,
                                      GL_MAP_UNSYNCHRONIZED_BIT};
    GLuint buffer = fill_buffer(GL_ARRAY_BUFFER, NULL, CANVAS_SIZE * sizeof(GLfloat[2]));
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    for (int y = 0; y < COUNT_OF(ways); y++) {
        glInvalidateBufferData(buffer);
        for (int x = 0; x < CANVAS_SIZE; x++) {
            int first = ways[y] == GL_MAP_UNSYNCHRONIZED_BIT ? x : 1;
            GLfloat point[] = {(float)x + 0.5f, (float)y + 0.5f};
            memcpy(
                glMapBufferRange(GL_ARRAY_BUFFER, first * (int)sizeof point, sizeof point, GL_MAP_WRITE_BIT | ways[y]),
                point, sizeof point);
            glUnmapBuffer(GL_ARRAY_BUFFER);
            glDrawArrays(GL_POINTS, first, 1);
        }
    }
    assert_rect(0, 0, CANVAS_SIZE, COUNT_OF(ways), RGBA(255, 255, 255, 255));
}

TEST(a_uniform_block_sees_pixels_that_were_read_into_it)
{
    glUseProgram(build_program("#version 330\nin vec4 position; void main() { gl_Position = position; }",
                               "#version 330\nuniform B { vec4 color; }; out vec4 o; void main() { o = color.grba; }"));
    glBindBufferBase(GL_UNIFORM_BUFFER, 0,
                     fill_buffer(GL_PIXEL_PACK_BUFFER, NULL, sizeof(float[CANVAS_SIZE][CANVAS_SIZE][4])));
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glReadPixels(0, 0, CANVAS_SIZE, CANVAS_SIZE, GL_RGBA, GL_FLOAT, NULL);
    draw_rect(-1, -1, 1, 1);
    assert_pixel(0, 0, RGBA(0, 255, 0, 255));
}

TEST_GROUP(ranges, CORE_TEST(a_uniform_block_sees_pixels_that_were_read_into_it),
           CORE_TEST(a_range_is_mapped_with_its_state), ES_TEST(a_range_is_mapped_with_its_state),
           CORE_TEST(bad_mappings_are_refused), ES_TEST(copies_stay_inside_and_do_not_overlap),
           ES_TEST(indexed_bindings_are_kept_until_the_buffer_is_deleted),
           CORE_TEST(the_core_profile_takes_only_generated_names),
           CANVAS_TEST(streamed_vertices_are_drawn_as_they_were))
