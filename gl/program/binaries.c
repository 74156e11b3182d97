/* What OpenGL ES asks of a compiler. We have no binary format, of shaders or of programs: compiling is quick, and a
 * format that users store would be ours to keep for ever. */
#include "gl/program/objects.h"

/* NOLINTNEXTLINE(readability-non-const-parameter): the registry's prototype */
void gl_get_program_binary(GlContext *gl, GLuint program, GLsizei bufSize, GLsizei *length, GLenum *binaryFormat,
                           void *binary)
{
    (void)binaryFormat;
    (void)binary;
    REQUIRE(gl, bufSize >= 0, GL_INVALID_VALUE, "bufSize is negative");
    if (length)
        *length = 0;
    if (find_executable(gl, program))
        raise_error(gl, GL_INVALID_OPERATION, "there are no formats of program binaries");
}

void gl_program_binary(GlContext *gl, GLuint program, GLenum binaryFormat, const void *binary, GLsizei length)
{
    (void)binary;
    REQUIRE(gl, length >= 0, GL_INVALID_VALUE, "length is negative");
    if (find_program(gl, program))
        raise_error(gl, GL_INVALID_ENUM, "0x%X is not a format of program binaries: there are none", binaryFormat);
}

void gl_shader_binary(GlContext *gl, GLsizei count, const GLuint *shaders, GLenum binaryFormat, const void *binary,
                      GLsizei length)
{
    (void)shaders;
    (void)binary;
    REQUIRE(gl, count >= 0 && length >= 0, GL_INVALID_VALUE, "count or length is negative");
    raise_error(gl, GL_INVALID_ENUM, "0x%X is not a format of shader binaries: there are none", binaryFormat);
}

/* The compiler holds nothing between calls. */
void gl_release_shader_compiler(GlContext *gl)
{
    (void)gl;
}

/* Every precision computes in 32 bits. */
void gl_get_shader_precision_format(GlContext *gl, GLenum shadertype, GLenum precisiontype, GLint *range,
                                    GLint *precision)
{
    REQUIRE(gl, shadertype == GL_VERTEX_SHADER || shadertype == GL_FRAGMENT_SHADER, GL_INVALID_ENUM,
            "the type must be GL_VERTEX_SHADER or GL_FRAGMENT_SHADER");
    REQUIRE(gl, precisiontype >= GL_LOW_FLOAT && precisiontype <= GL_HIGH_INT, GL_INVALID_ENUM,
            "0x%X is not a precision", precisiontype);

    bool is_float = precisiontype <= GL_HIGH_FLOAT;
    if (range) {
        range[0] = is_float ? 127 : 31;
        range[1] = is_float ? 127 : 30;
    }
    if (precision)
        *precision = is_float ? 23 : 0;
}
