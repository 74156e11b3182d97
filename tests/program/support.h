#pragma once

#include "tests/support/pixels.h"

#define PLAIN_VERTEX "#version 330\nin vec4 position; void main() { gl_Position = position; }"

static inline GLuint use_stages(const char *vertex, const char *geometry, const char *fragment)
{
    GLuint program = link_program(attach_program(vertex, geometry, fragment));
    assert_int_not_equal(program, 0);
    glUseProgram(program);
    return program;
}

static inline GLint program_integer(GLuint program, GLenum name)
{
    GLint value = -1;
    glGetProgramiv(program, name, &value);
    return value;
}
