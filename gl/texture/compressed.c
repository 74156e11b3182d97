/* The commands for compressed images. They take only specific compressed formats, and the specification requires none.
 * We list none, so each call is an error. The generic formats go through glTexImage, and are stored uncompressed. */
#include "gl/texture/object.h"

#pragma GCC diagnostic ignored "-Wunused-parameter"
/* NOLINTBEGIN(misc-unused-parameters): the signatures are given */

static void refuse_format(GlContext *gl, int axes, GLenum target, int level, bool takes_proxy, GLenum format)
{
    ImageSlot slot;
    if (texture_image_at_target(gl, target, level, axes, takes_proxy, &slot))
        raise_error(gl, GL_INVALID_ENUM, "0x%04X is not among GL_COMPRESSED_TEXTURE_FORMATS", format);
}

void gl_compressed_tex_image_1d(GlContext *gl, GLenum target, GLint level, GLenum internalformat, GLsizei width,
                                GLint border, GLsizei imageSize, const void *data)
{
    refuse_format(gl, 1, target, level, true, internalformat);
}

void gl_compressed_tex_image_2d(GlContext *gl, GLenum target, GLint level, GLenum internalformat, GLsizei width,
                                GLsizei height, GLint border, GLsizei imageSize, const void *data)
{
    refuse_format(gl, 2, target, level, true, internalformat);
}

void gl_compressed_tex_image_3d(GlContext *gl, GLenum target, GLint level, GLenum internalformat, GLsizei width,
                                GLsizei height, GLsizei depth, GLint border, GLsizei imageSize, const void *data)
{
    refuse_format(gl, 3, target, level, true, internalformat);
}

void gl_compressed_tex_sub_image_1d(GlContext *gl, GLenum target, GLint level, GLint xoffset, GLsizei width,
                                    GLenum format, GLsizei imageSize, const void *data)
{
    refuse_format(gl, 1, target, level, false, format);
}

void gl_compressed_tex_sub_image_2d(GlContext *gl, GLenum target, GLint level, GLint xoffset, GLint yoffset,
                                    GLsizei width, GLsizei height, GLenum format, GLsizei imageSize, const void *data)
{
    refuse_format(gl, 2, target, level, false, format);
}

void gl_compressed_tex_sub_image_3d(GlContext *gl, GLenum target, GLint level, GLint xoffset, GLint yoffset,
                                    GLint zoffset, GLsizei width, GLsizei height, GLsizei depth, GLenum format,
                                    GLsizei imageSize, const void *data)
{
    refuse_format(gl, 3, target, level, false, format);
}

void gl_get_compressed_tex_image(GlContext *gl, GLenum target, GLint level, void *img)
{
    ImageSlot slot;
    if (texture_image_at_target(gl, target, level, ANY_AXES, false, &slot))
        raise_error(gl, GL_INVALID_OPERATION, "the image is not compressed");
}

/* NOLINTEND(misc-unused-parameters) */
