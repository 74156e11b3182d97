#include "tests/geometry/support.h"

#include <stdlib.h>

void take_picture(Picture *picture)
{
    assert_true(count_pixels(0, 0, CANVAS_SIZE, CANVAS_SIZE, 0) < CANVAS_SIZE * CANVAS_SIZE);
    glReadPixels(0, 0, CANVAS_SIZE, CANVAS_SIZE, GL_RGBA, GL_UNSIGNED_BYTE, picture->pixel);
    glClear(GL_COLOR_BUFFER_BIT);
}

void assert_same_picture(const Picture *expected)
{
    Picture actual;
    take_picture(&actual);
    for (int i = 0; i < COUNT_OF(actual.pixel); i++)
        if (actual.pixel[i] != expected->pixel[i])
            fail_msg("pixel (%d, %d) is %08X, not %08X", i % CANVAS_SIZE, i / CANVAS_SIZE, actual.pixel[i],
                     expected->pixel[i]);
}

void use_look(int look)
{
    static const GLenum modes[LOOKS] = {GL_FILL, GL_FILL, GL_LINE, GL_POINT};
    GLubyte stipple[128];
    random_bytes(&(Random){7}, stipple, sizeof stipple);
    glPolygonStipple(stipple);
    glLineStipple(1, 0x3A67);
    (look == 1 ? glEnable : glDisable)(GL_POLYGON_STIPPLE);
    (look == 2 ? glEnable : glDisable)(GL_LINE_STIPPLE);
    glPolygonMode(GL_FRONT_AND_BACK, modes[look]);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE_MINUS_DST_COLOR, GL_ONE_MINUS_SRC_COLOR);
}

void use_program(const char *vertex, const char *geometry, const char *fragment)
{
    GLuint program = link_program(attach_program(vertex, geometry, fragment));
    assert_true(program);
    glUseProgram(program);
}

GLuint use_recorder(const char *vertex, const char *geometry, int count, const char *const *names)
{
    bool is_es = strstr(vertex, "300 es");
    GLuint program = attach_program(vertex, geometry, is_es ? "#version 300 es\nvoid main() {}" : NULL);
    glTransformFeedbackVaryings(program, count, names, GL_INTERLEAVED_ATTRIBS);
    assert_true(link_program(program));
    glUseProgram(program);
    glEnable(GL_RASTERIZER_DISCARD);
    return program;
}

GLuint make_buffer(GLenum target, const void *data, size_t bytes)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, (GLsizeiptr)bytes, data, GL_STATIC_DRAW);
    return buffer;
}

void begin_recording(GLenum mode, size_t bytes)
{
    void *unwritten = malloc(bytes);
    assert_non_null(unwritten);
    GLuint buffer = make_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, memset(unwritten, UNWRITTEN, bytes), bytes), query;
    free(unwritten);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    glGenQueries(1, &query);
    glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, query);
    glBeginTransformFeedback(mode);
    assert_gl_error(GL_NO_ERROR);
}

GLuint end_recording(void *data, size_t bytes)
{
    GLint buffer, query;
    GLuint written;
    glGetIntegerv(GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, &buffer);
    glGetQueryiv(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, GL_CURRENT_QUERY, &query);
    glEndTransformFeedback();
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    glGetQueryObjectuiv((GLuint)query, GL_QUERY_RESULT, &written);
    const void *mapped = glMapBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, (GLsizeiptr)bytes, GL_MAP_READ_BIT);
    assert_gl_error(GL_NO_ERROR);
    memcpy(data, mapped, bytes);
    glDeleteBuffers(1, &(GLuint){(GLuint)buffer});
    glDeleteQueries(1, &(GLuint){(GLuint)query});
    return written;
}
