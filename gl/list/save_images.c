/* Compiling the commands that unpack pixels. The list keeps a tight copy. If the arguments are bad it keeps none, and
 * the command raises its error when it runs. */
#include "gl/api/guard.h"
#include "gl/list/list.h"
#include "gl/list/record.h"
#include "gl/pixels/client.h"

/* Replaces `pixels` with the copy. False if the command is to be left out, with the error raised. */
static bool keep_image(GlContext *gl, ClientImage client, const void **pixels)
{
    size_t bytes = client_tight_bytes(&client);
    bool is_too_large = max_int(client.width, max_int(client.height, client.depth)) > 1 << 24;
    if (bytes == 0 || is_too_large) {
        *pixels = NULL;
        return true;
    }
    share_lock(gl);
    client_await_unpack(gl);
    bool is_open = client_open_unpack(gl, &client, *pixels);
    void *copy = is_open && client.first ? list_allocate(gl, bytes) : NULL;
    if (copy)
        client_copy_tight(&client, copy);
    share_unlock(gl);
    *pixels = copy;
    return is_open;
}

static bool keep_bytes(GlContext *gl, int64_t bytes, const void **data)
{
    share_lock(gl);
    const void *source = NULL;
    bool is_open = bytes <= 0 || client_open_unpack_bytes(gl, *data, (size_t)bytes, &source);
    *data = is_open && source ? list_copy(gl, source, (size_t)bytes) : NULL;
    share_unlock(gl);
    return is_open;
}

/* The format of `texels` is an internal one. */
static bool keep_blocks(GlContext *gl, ClientImage texels, int bytes, const void **data)
{
    const InternalFormat *format = internal_format_find(texels.format);
    bool is_known = format && format->kind == INTERNAL_COMPRESSED && texels.width >= 0 && texels.height >= 0;
    ClientImage blocks = is_known ? client_blocks(format->compression, &texels) : (ClientImage){0};
    return keep_image(gl, client_tight_bytes(&blocks) == (size_t)bytes ? blocks : (ClientImage){0}, data);
}

static ClientImage plane(GLenum format, GLenum type, int width, int height)
{
    return (ClientImage){.format = format, .type = type, .width = width, .height = height, .depth = 1};
}

static ClientImage volume(GLenum format, GLenum type, int width, int height, int depth)
{
    return (ClientImage){format, type, width, height, depth, .is_volume = true};
}

/* Commands on proxies are never compiled: they run at once. */
#define SAVE_UNLESS_PROXY(command, kept, ...)                                \
    do {                                                                     \
        if (!texture_target_is_proxy(target) && (kept))                      \
            record_##command(gl, target, __VA_ARGS__);                       \
        else if (texture_target_is_proxy(target) && !list_also_executes(gl)) \
            compatibility_dispatch.command(gl, target, __VA_ARGS__);         \
    } while (0)

void save_tex_image_1d(GlContext *gl, GLenum target, GLint level, GLint internalformat, GLsizei width, GLint border,
                       GLenum format, GLenum type, const void *pixels)
{
    SAVE_UNLESS_PROXY(tex_image_1d, keep_image(gl, plane(format, type, width, 1), &pixels), level, internalformat,
                      width, border, format, type, pixels);
}

void save_tex_image_2d(GlContext *gl, GLenum target, GLint level, GLint internalformat, GLsizei width, GLsizei height,
                       GLint border, GLenum format, GLenum type, const void *pixels)
{
    SAVE_UNLESS_PROXY(tex_image_2d, keep_image(gl, plane(format, type, width, height), &pixels), level, internalformat,
                      width, height, border, format, type, pixels);
}

void save_tex_image_3d(GlContext *gl, GLenum target, GLint level, GLint internalformat, GLsizei width, GLsizei height,
                       GLsizei depth, GLint border, GLenum format, GLenum type, const void *pixels)
{
    SAVE_UNLESS_PROXY(tex_image_3d, keep_image(gl, volume(format, type, width, height, depth), &pixels), level,
                      internalformat, width, height, depth, border, format, type, pixels);
}

void save_tex_sub_image_1d(GlContext *gl, GLenum target, GLint level, GLint xoffset, GLsizei width, GLenum format,
                           GLenum type, const void *pixels)
{
    if (keep_image(gl, plane(format, type, width, 1), &pixels))
        record_tex_sub_image_1d(gl, target, level, xoffset, width, format, type, pixels);
}

void save_texture_sub_image_1d(GlContext *gl, GLuint texture, GLint level, GLint xoffset, GLsizei width, GLenum format,
                               GLenum type, const void *pixels)
{
    if (keep_image(gl, plane(format, type, width, 1), &pixels))
        record_texture_sub_image_1d(gl, texture, level, xoffset, width, format, type, pixels);
}

void save_tex_sub_image_2d(GlContext *gl, GLenum target, GLint level, GLint xoffset, GLint yoffset, GLsizei width,
                           GLsizei height, GLenum format, GLenum type, const void *pixels)
{
    if (keep_image(gl, plane(format, type, width, height), &pixels))
        record_tex_sub_image_2d(gl, target, level, xoffset, yoffset, width, height, format, type, pixels);
}

void save_texture_sub_image_2d(GlContext *gl, GLuint texture, GLint level, GLint xoffset, GLint yoffset, GLsizei width,
                               GLsizei height, GLenum format, GLenum type, const void *pixels)
{
    if (keep_image(gl, plane(format, type, width, height), &pixels))
        record_texture_sub_image_2d(gl, texture, level, xoffset, yoffset, width, height, format, type, pixels);
}

void save_tex_sub_image_3d(GlContext *gl, GLenum target, GLint level, GLint xoffset, GLint yoffset, GLint zoffset,
                           GLsizei width, GLsizei height, GLsizei depth, GLenum format, GLenum type, const void *pixels)
{
    if (keep_image(gl, volume(format, type, width, height, depth), &pixels))
        record_tex_sub_image_3d(gl, target, level, xoffset, yoffset, zoffset, width, height, depth, format, type,
                                pixels);
}

void save_texture_sub_image_3d(GlContext *gl, GLuint texture, GLint level, GLint xoffset, GLint yoffset, GLint zoffset,
                               GLsizei width, GLsizei height, GLsizei depth, GLenum format, GLenum type,
                               const void *pixels)
{
    if (keep_image(gl, volume(format, type, width, height, depth), &pixels))
        record_texture_sub_image_3d(gl, texture, level, xoffset, yoffset, zoffset, width, height, depth, format, type,
                                    pixels);
}

void save_compressed_tex_image_1d(GlContext *gl, GLenum target, GLint level, GLenum internalformat, GLsizei width,
                                  GLint border, GLsizei imageSize, const void *data)
{
    SAVE_UNLESS_PROXY(compressed_tex_image_1d,
                      keep_blocks(gl, plane(internalformat, GL_NONE, width, 1), imageSize, &data), level,
                      internalformat, width, border, imageSize, data);
}

void save_compressed_tex_image_2d(GlContext *gl, GLenum target, GLint level, GLenum internalformat, GLsizei width,
                                  GLsizei height, GLint border, GLsizei imageSize, const void *data)
{
    SAVE_UNLESS_PROXY(compressed_tex_image_2d,
                      keep_blocks(gl, plane(internalformat, GL_NONE, width, height), imageSize, &data), level,
                      internalformat, width, height, border, imageSize, data);
}

void save_compressed_tex_image_3d(GlContext *gl, GLenum target, GLint level, GLenum internalformat, GLsizei width,
                                  GLsizei height, GLsizei depth, GLint border, GLsizei imageSize, const void *data)
{
    SAVE_UNLESS_PROXY(compressed_tex_image_3d,
                      keep_blocks(gl, volume(internalformat, GL_NONE, width, height, depth), imageSize, &data), level,
                      internalformat, width, height, depth, border, imageSize, data);
}

void save_compressed_tex_sub_image_1d(GlContext *gl, GLenum target, GLint level, GLint xoffset, GLsizei width,
                                      GLenum format, GLsizei imageSize, const void *data)
{
    if (keep_blocks(gl, plane(format, GL_NONE, width, 1), imageSize, &data))
        record_compressed_tex_sub_image_1d(gl, target, level, xoffset, width, format, imageSize, data);
}

void save_compressed_texture_sub_image_1d(GlContext *gl, GLuint texture, GLint level, GLint xoffset, GLsizei width,
                                          GLenum format, GLsizei imageSize, const void *data)
{
    if (keep_blocks(gl, plane(format, GL_NONE, width, 1), imageSize, &data))
        record_compressed_texture_sub_image_1d(gl, texture, level, xoffset, width, format, imageSize, data);
}

void save_compressed_tex_sub_image_2d(GlContext *gl, GLenum target, GLint level, GLint xoffset, GLint yoffset,
                                      GLsizei width, GLsizei height, GLenum format, GLsizei imageSize, const void *data)
{
    if (keep_blocks(gl, plane(format, GL_NONE, width, height), imageSize, &data))
        record_compressed_tex_sub_image_2d(gl, target, level, xoffset, yoffset, width, height, format, imageSize, data);
}

void save_compressed_texture_sub_image_2d(GlContext *gl, GLuint texture, GLint level, GLint xoffset, GLint yoffset,
                                          GLsizei width, GLsizei height, GLenum format, GLsizei imageSize,
                                          const void *data)
{
    if (keep_blocks(gl, plane(format, GL_NONE, width, height), imageSize, &data))
        record_compressed_texture_sub_image_2d(gl, texture, level, xoffset, yoffset, width, height, format, imageSize,
                                               data);
}

void save_compressed_tex_sub_image_3d(GlContext *gl, GLenum target, GLint level, GLint xoffset, GLint yoffset,
                                      GLint zoffset, GLsizei width, GLsizei height, GLsizei depth, GLenum format,
                                      GLsizei imageSize, const void *data)
{
    if (keep_blocks(gl, volume(format, GL_NONE, width, height, depth), imageSize, &data))
        record_compressed_tex_sub_image_3d(gl, target, level, xoffset, yoffset, zoffset, width, height, depth, format,
                                           imageSize, data);
}

void save_compressed_texture_sub_image_3d(GlContext *gl, GLuint texture, GLint level, GLint xoffset, GLint yoffset,
                                          GLint zoffset, GLsizei width, GLsizei height, GLsizei depth, GLenum format,
                                          GLsizei imageSize, const void *data)
{
    if (keep_blocks(gl, volume(format, GL_NONE, width, height, depth), imageSize, &data))
        record_compressed_texture_sub_image_3d(gl, texture, level, xoffset, yoffset, zoffset, width, height, depth,
                                               format, imageSize, data);
}

void save_draw_pixels(GlContext *gl, GLsizei width, GLsizei height, GLenum format, GLenum type, const void *pixels)
{
    if (keep_image(gl, plane(format, type, width, height), &pixels))
        record_draw_pixels(gl, width, height, format, type, pixels);
}

void save_bitmap(GlContext *gl, GLsizei width, GLsizei height, GLfloat xorig, GLfloat yorig, GLfloat xmove,
                 GLfloat ymove, const GLubyte *bitmap)
{
    const void *bits = bitmap;
    if (keep_image(gl, plane(GL_COLOR_INDEX, GL_BITMAP, width, height), &bits))
        record_bitmap(gl, width, height, xorig, yorig, xmove, ymove, bits);
}

void save_polygon_stipple(GlContext *gl, const GLubyte *mask)
{
    const void *bits = mask;
    if (keep_image(gl, plane(GL_COLOR_INDEX, GL_BITMAP, TS_TILE_SIZE, TS_TILE_SIZE), &bits))
        record_polygon_stipple(gl, bits);
}

void save_pixel_map(GlContext *gl, GLenum map, GLsizei mapsize, GLenum type, const void *values)
{
    int64_t count = mapsize <= MAX_MAP_SIZE ? mapsize : 0;
    if (keep_bytes(gl, count * (type == GL_UNSIGNED_SHORT ? 2 : 4), &values))
        record_pixel_map(gl, map, mapsize, type, values);
}
