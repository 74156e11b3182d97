/* glTexImage, glTexSubImage and their kinds. Each only says which image it means, and where the texels come from. */
#include "gl/texture/transfer.h"

static Source from_client(int axes, int width, int height, int depth, GLenum format, GLenum type, const void *pixels)
{
    return (Source){
        .client =
            {.format = format, .type = type, .width = width, .height = height, .depth = depth, .is_volume = axes == 3},
        .pointer = pixels};
}

static Source from_blocks(int axes, int width, int height, int depth, GLenum format, int bytes, const void *blocks)
{
    return (Source){
        .kind = SOURCE_BLOCKS,
        .client = {.format = format, .width = width, .height = height, .depth = depth, .is_volume = axes == 3},
        .pointer = blocks,
        .block_bytes = bytes};
}

static Source from_framebuffer(int x, int y, int width, int height)
{
    return (Source){
        .kind = SOURCE_FRAMEBUFFER, .client = {.width = width, .height = height, .depth = 1}, .x = x, .y = y};
}

void gl_tex_image_1d(GlContext *gl, GLenum target, GLint level, GLint internalformat, GLsizei width, GLint border,
                     GLenum format, GLenum type, const void *pixels)
{
    specify_image(gl, 1, target, level, (GLenum)internalformat, border,
                  from_client(1, width, 1, 1, format, type, pixels));
}

void gl_tex_image_2d(GlContext *gl, GLenum target, GLint level, GLint internalformat, GLsizei width, GLsizei height,
                     GLint border, GLenum format, GLenum type, const void *pixels)
{
    specify_image(gl, 2, target, level, (GLenum)internalformat, border,
                  from_client(2, width, height, 1, format, type, pixels));
}

void gl_tex_image_3d(GlContext *gl, GLenum target, GLint level, GLint internalformat, GLsizei width, GLsizei height,
                     GLsizei depth, GLint border, GLenum format, GLenum type, const void *pixels)
{
    specify_image(gl, 3, target, level, (GLenum)internalformat, border,
                  from_client(3, width, height, depth, format, type, pixels));
}

void gl_tex_sub_image_1d(GlContext *gl, GLenum target, GLint level, GLint xoffset, GLsizei width, GLenum format,
                         GLenum type, const void *pixels)
{
    specify_part(gl, slot_at_target(gl, target, level, TAKES_1D), (int[3]){xoffset},
                 from_client(1, width, 1, 1, format, type, pixels));
}

void gl_texture_sub_image_1d(GlContext *gl, GLuint texture, GLint level, GLint xoffset, GLsizei width, GLenum format,
                             GLenum type, const void *pixels)
{
    specify_part(gl, slot_of_name(gl, texture, level, TAKES_1D), (int[3]){xoffset},
                 from_client(1, width, 1, 1, format, type, pixels));
}

void gl_tex_sub_image_2d(GlContext *gl, GLenum target, GLint level, GLint xoffset, GLint yoffset, GLsizei width,
                         GLsizei height, GLenum format, GLenum type, const void *pixels)
{
    specify_part(gl, slot_at_target(gl, target, level, TAKES_2D), (int[3]){xoffset, yoffset},
                 from_client(2, width, height, 1, format, type, pixels));
}

void gl_texture_sub_image_2d(GlContext *gl, GLuint texture, GLint level, GLint xoffset, GLint yoffset, GLsizei width,
                             GLsizei height, GLenum format, GLenum type, const void *pixels)
{
    specify_part(gl, slot_of_name(gl, texture, level, TAKES_2D), (int[3]){xoffset, yoffset},
                 from_client(2, width, height, 1, format, type, pixels));
}

void gl_tex_sub_image_3d(GlContext *gl, GLenum target, GLint level, GLint xoffset, GLint yoffset, GLint zoffset,
                         GLsizei width, GLsizei height, GLsizei depth, GLenum format, GLenum type, const void *pixels)
{
    specify_part(gl, slot_at_target(gl, target, level, TAKES_3D), (int[3]){xoffset, yoffset, zoffset},
                 from_client(3, width, height, depth, format, type, pixels));
}

void gl_texture_sub_image_3d(GlContext *gl, GLuint texture, GLint level, GLint xoffset, GLint yoffset, GLint zoffset,
                             GLsizei width, GLsizei height, GLsizei depth, GLenum format, GLenum type,
                             const void *pixels)
{
    specify_part(gl, slot_of_name(gl, texture, level, TAKES_3D), (int[3]){xoffset, yoffset, zoffset},
                 from_client(3, width, height, depth, format, type, pixels));
}

void gl_copy_tex_image_1d(GlContext *gl, GLenum target, GLint level, GLenum internalformat, GLint x, GLint y,
                          GLsizei width, GLint border)
{
    specify_image(gl, 1, target, level, internalformat, border, from_framebuffer(x, y, width, 1));
}

void gl_copy_tex_image_2d(GlContext *gl, GLenum target, GLint level, GLenum internalformat, GLint x, GLint y,
                          GLsizei width, GLsizei height, GLint border)
{
    specify_image(gl, 2, target, level, internalformat, border, from_framebuffer(x, y, width, height));
}

void gl_copy_tex_sub_image_1d(GlContext *gl, GLenum target, GLint level, GLint xoffset, GLint x, GLint y, GLsizei width)
{
    specify_part(gl, slot_at_target(gl, target, level, TAKES_1D), (int[3]){xoffset}, from_framebuffer(x, y, width, 1));
}

void gl_copy_texture_sub_image_1d(GlContext *gl, GLuint texture, GLint level, GLint xoffset, GLint x, GLint y,
                                  GLsizei width)
{
    specify_part(gl, slot_of_name(gl, texture, level, TAKES_1D), (int[3]){xoffset}, from_framebuffer(x, y, width, 1));
}

void gl_copy_tex_sub_image_2d(GlContext *gl, GLenum target, GLint level, GLint xoffset, GLint yoffset, GLint x, GLint y,
                              GLsizei width, GLsizei height)
{
    specify_part(gl, slot_at_target(gl, target, level, TAKES_2D), (int[3]){xoffset, yoffset},
                 from_framebuffer(x, y, width, height));
}

void gl_copy_texture_sub_image_2d(GlContext *gl, GLuint texture, GLint level, GLint xoffset, GLint yoffset, GLint x,
                                  GLint y, GLsizei width, GLsizei height)
{
    specify_part(gl, slot_of_name(gl, texture, level, TAKES_2D), (int[3]){xoffset, yoffset},
                 from_framebuffer(x, y, width, height));
}

void gl_copy_tex_sub_image_3d(GlContext *gl, GLenum target, GLint level, GLint xoffset, GLint yoffset, GLint zoffset,
                              GLint x, GLint y, GLsizei width, GLsizei height)
{
    specify_part(gl, slot_at_target(gl, target, level, TAKES_3D), (int[3]){xoffset, yoffset, zoffset},
                 from_framebuffer(x, y, width, height));
}

void gl_copy_texture_sub_image_3d(GlContext *gl, GLuint texture, GLint level, GLint xoffset, GLint yoffset,
                                  GLint zoffset, GLint x, GLint y, GLsizei width, GLsizei height)
{
    /* It writes one face of a cube, whatever the others are. */
    ImageSlot slot = slot_of_name(gl, texture, level, TAKES_3D);
    if (slot.is_whole_cube) {
        REQUIRE(gl, zoffset >= 0 && zoffset < CUBE_FACES, GL_INVALID_VALUE, "a cube has no face %d", zoffset);
        slot = (ImageSlot){.texture = slot.texture, .face = zoffset, .level = level};
        zoffset = 0;
    }
    specify_part(gl, slot, (int[3]){xoffset, yoffset, zoffset}, from_framebuffer(x, y, width, height));
}

void gl_compressed_tex_image_1d(GlContext *gl, GLenum target, GLint level, GLenum internalformat, GLsizei width,
                                GLint border, GLsizei imageSize, const void *data)
{
    specify_image(gl, 1, target, level, internalformat, border,
                  from_blocks(1, width, 1, 1, internalformat, imageSize, data));
}

void gl_compressed_tex_image_2d(GlContext *gl, GLenum target, GLint level, GLenum internalformat, GLsizei width,
                                GLsizei height, GLint border, GLsizei imageSize, const void *data)
{
    Source source = from_blocks(2, width, height, 1, internalformat, imageSize, data);
    const InternalFormat *format = internal_format_for_texture(gl->api, internalformat);
    if (format && format->kind == INTERNAL_PALETTED)
        specify_paletted(gl, target, level, border, &source);
    else
        specify_image(gl, 2, target, level, internalformat, border, source);
}

void gl_compressed_tex_image_3d(GlContext *gl, GLenum target, GLint level, GLenum internalformat, GLsizei width,
                                GLsizei height, GLsizei depth, GLint border, GLsizei imageSize, const void *data)
{
    specify_image(gl, 3, target, level, internalformat, border,
                  from_blocks(3, width, height, depth, internalformat, imageSize, data));
}

void gl_compressed_tex_sub_image_1d(GlContext *gl, GLenum target, GLint level, GLint xoffset, GLsizei width,
                                    GLenum format, GLsizei imageSize, const void *data)
{
    specify_part(gl, slot_at_target(gl, target, level, TAKES_1D), (int[3]){xoffset},
                 from_blocks(1, width, 1, 1, format, imageSize, data));
}

void gl_compressed_texture_sub_image_1d(GlContext *gl, GLuint texture, GLint level, GLint xoffset, GLsizei width,
                                        GLenum format, GLsizei imageSize, const void *data)
{
    specify_part(gl, slot_of_name(gl, texture, level, TAKES_1D), (int[3]){xoffset},
                 from_blocks(1, width, 1, 1, format, imageSize, data));
}

void gl_compressed_tex_sub_image_2d(GlContext *gl, GLenum target, GLint level, GLint xoffset, GLint yoffset,
                                    GLsizei width, GLsizei height, GLenum format, GLsizei imageSize, const void *data)
{
    specify_part(gl, slot_at_target(gl, target, level, TAKES_2D), (int[3]){xoffset, yoffset},
                 from_blocks(2, width, height, 1, format, imageSize, data));
}

void gl_compressed_texture_sub_image_2d(GlContext *gl, GLuint texture, GLint level, GLint xoffset, GLint yoffset,
                                        GLsizei width, GLsizei height, GLenum format, GLsizei imageSize,
                                        const void *data)
{
    specify_part(gl, slot_of_name(gl, texture, level, TAKES_2D), (int[3]){xoffset, yoffset},
                 from_blocks(2, width, height, 1, format, imageSize, data));
}

void gl_compressed_tex_sub_image_3d(GlContext *gl, GLenum target, GLint level, GLint xoffset, GLint yoffset,
                                    GLint zoffset, GLsizei width, GLsizei height, GLsizei depth, GLenum format,
                                    GLsizei imageSize, const void *data)
{
    specify_part(gl, slot_at_target(gl, target, level, TAKES_3D), (int[3]){xoffset, yoffset, zoffset},
                 from_blocks(3, width, height, depth, format, imageSize, data));
}

void gl_compressed_texture_sub_image_3d(GlContext *gl, GLuint texture, GLint level, GLint xoffset, GLint yoffset,
                                        GLint zoffset, GLsizei width, GLsizei height, GLsizei depth, GLenum format,
                                        GLsizei imageSize, const void *data)
{
    specify_part(gl, slot_of_name(gl, texture, level, TAKES_3D), (int[3]){xoffset, yoffset, zoffset},
                 from_blocks(3, width, height, depth, format, imageSize, data));
}
