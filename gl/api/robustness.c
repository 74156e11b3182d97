/* The robustness extensions. Every context already keeps each access inside its object, and none is ever reset. What is
 * left are the queries that take the size of the caller's memory: each is its namesake, with that size in force. */
#include "gl/context.h"

GLenum gl_get_graphics_reset_status(GlContext *gl)
{
    (void)gl;
    return GL_NO_ERROR;
}

bool check_result_room(GlContext *gl, size_t bytes)
{
    REQUIRE_OR(gl, bytes <= gl->result_room, false, GL_INVALID_OPERATION,
               "the result takes %zu bytes, but bufSize is %zu", bytes, gl->result_room);
    return true;
}

void gl_readn_pixels(GlContext *gl, GLint x, GLint y, GLsizei width, GLsizei height, GLenum format, GLenum type,
                     GLsizei bufSize, void *data)
{
    WITH_ROOM(gl, bufSize, gl_read_pixels(gl, x, y, width, height, format, type, data));
}

void gl_getn_tex_image(GlContext *gl, GLenum target, GLint level, GLenum format, GLenum type, GLsizei bufSize,
                       void *pixels)
{
    WITH_ROOM(gl, bufSize, gl_get_tex_image(gl, target, level, format, type, pixels));
}

void gl_getn_compressed_tex_image(GlContext *gl, GLenum target, GLint lod, GLsizei bufSize, void *pixels)
{
    WITH_ROOM(gl, bufSize, gl_get_compressed_tex_image(gl, target, lod, pixels));
}

void gl_getn_uniform(GlContext *gl, GLuint program, GLint location, GLsizei bufSize, Answer answer)
{
    WITH_ROOM(gl, bufSize, gl_get_uniform(gl, program, location, answer));
}

void gl_getn_map(GlContext *gl, GLenum target, GLenum query, GLsizei bufSize, Answer answer)
{
    WITH_ROOM(gl, bufSize, gl_get_map(gl, target, query, answer));
}

void gl_getn_pixel_map(GlContext *gl, GLenum map, GLsizei bufSize, GLenum type, void *values)
{
    WITH_ROOM(gl, bufSize, gl_get_pixel_map(gl, map, type, values));
}

void gl_getn_polygon_stipple(GlContext *gl, GLsizei bufSize, GLubyte *pattern)
{
    WITH_ROOM(gl, bufSize, gl_get_polygon_stipple(gl, pattern));
}

void gl_get_imaging_state(GlContext *gl)
{
    raise_error(gl, GL_INVALID_OPERATION, "there is no imaging subset");
}
