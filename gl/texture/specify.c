/* Giving a texture its texels, whole or in part, from the application or from the read framebuffer. */
#include "gl/pixels/client.h"
#include "gl/texture/levels.h"
#include "gl/texture/storage.h"

/* Where the texels come from. Its size is the size of what is specified. */
typedef struct {
    ClientImage client;
    const void *pointer;
    bool is_framebuffer; /* then `client` has only the size */
    int x, y;
} Source;

static Source from_client(int axes, int width, int height, int depth, GLenum format, GLenum type, const void *pixels)
{
    return (Source){
        .client =
            {.format = format, .type = type, .width = width, .height = height, .depth = depth, .is_volume = axes == 3},
        .pointer = pixels};
}

static Source from_framebuffer(int x, int y, int width, int height)
{
    return (Source){.client = {.width = width, .height = height, .depth = 1}, .is_framebuffer = true, .x = x, .y = y};
}

static bool check_size(GlContext *gl, const Source *source)
{
    const ClientImage *client = &source->client;
    REQUIRE_OR(gl, client->width >= 0 && client->height >= 0 && client->depth >= 0, false, GL_INVALID_VALUE,
               "a size is negative");
    return source->is_framebuffer || client_check_format(gl, client->format, client->type);
}

static bool check_content(GlContext *gl, const Source *source, const TextureFormat *format)
{
    bool has_depth = texture_format_has_depth(format);
    if (source->is_framebuffer)
        return pixels_check_read(gl, texture_format_has_stencil(format) ? CONTENT_DEPTH_STENCIL
                                     : has_depth                        ? CONTENT_DEPTH
                                                                        : CONTENT_COLOR);
    PixelContent content = client_content(source->client.format);
    REQUIRE_OR(gl, content != CONTENT_STENCIL || has_depth, false, GL_INVALID_ENUM,
               "a texture cannot be given stencil alone");
    REQUIRE_OR(gl, has_depth == (content == CONTENT_DEPTH || content == CONTENT_DEPTH_STENCIL), false,
               GL_INVALID_OPERATION, "the format and the internal format must both be depth, or both colour");
    return true;
}

static bool open_source(GlContext *gl, Source *source)
{
    return source->is_framebuffer || client_open_unpack(gl, &source->client, source->pointer);
}

static bool write_image(GlContext *gl, const Source *source, Image *to, const int at[3])
{
    const ClientImage *client = &source->client;
    if (source->is_framebuffer)
        return pixels_copy_to_image(gl, source->x, source->y, client->width, client->height, to, at[0], at[1], at[2]);
    return !client->first || client_unpack(gl, client, to, at[0], at[1], at[2]);
}

static bool write_texels(GlContext *gl, const Source *source, const TextureImage *to, const int at[3])
{
    bool has_stencil = source->is_framebuffer || client_content(source->client.format) == CONTENT_DEPTH_STENCIL;
    return write_image(gl, source, to->image, at) &&
           (!to->stencil || !has_stencil || write_image(gl, source, to->stencil, at));
}

/* What a proxy answers about; the rest is an error for proxies too. */
static bool is_within_limits(const ImageSlot *slot, const ImageLayout *layout)
{
    TextureShape shape = slot->texture->shape;
    int largest = (shape == SHAPE_3D ? MAX_3D_TEXTURE_SIZE : MAX_TEXTURE_SIZE) >> slot->level;
    return inner_size(layout, shape, 0) <= largest && inner_size(layout, shape, 1) <= largest &&
           inner_size(layout, shape, 2) <= largest;
}

static bool check_layout(GlContext *gl, TextureShape shape, const ImageLayout *layout)
{
    REQUIRE_OR(gl, layout->border == 0 || (layout->border == 1 && shape != SHAPE_RECTANGLE), false, GL_INVALID_VALUE,
               "this texture cannot have a border of %d", layout->border);
    for (int axis = 0; axis < 3; axis++)
        REQUIRE_OR(gl, inner_size(layout, shape, axis) >= 0, false, GL_INVALID_VALUE, "the border does not fit");
    REQUIRE_OR(gl, shape != SHAPE_CUBE || layout->size[0] == layout->size[1], false, GL_INVALID_VALUE,
               "the faces of a cube must be square");
    /* Depth cubes came only with OpenGL 3.0, but programs use them without asking. */
    REQUIRE_OR(gl, !texture_format_has_depth(layout->format) || shape != SHAPE_3D, false, GL_INVALID_OPERATION,
               "a 3D texture cannot hold depth");
    return true;
}

static void specify_image(GlContext *gl, int axes, GLenum target, int level, GLenum internal_format, int border,
                          Source source)
{
    ImageSlot slot;
    TextureImage *old = texture_image_at_target(gl, target, level, axes, !source.is_framebuffer, &slot);
    if (!old || !check_size(gl, &source))
        return;
    const ClientImage *client = &source.client;
    ImageLayout layout = {.format = texture_format_find(internal_format),
                          .size = {client->width, client->height, client->depth},
                          .border = border};
    bool is_known = layout.format && !(source.is_framebuffer && internal_format <= 4);
    REQUIRE(gl, is_known, source.is_framebuffer ? GL_INVALID_ENUM : GL_INVALID_VALUE,
            "0x%04X is not an internal format of this command", internal_format);
    if (!check_layout(gl, slot.texture->shape, &layout) || !check_content(gl, &source, layout.format))
        return;

    bool fits = is_within_limits(&slot, &layout);
    if (slot.is_proxy) {
        fits = fits && layout_texels(&layout) * shape_faces(slot.texture->shape) <= MAX_TEXTURE_TEXELS;
        old->layout = fits ? layout : (ImageLayout){.is_refused = true};
        return;
    }
    REQUIRE(gl, fits, GL_INVALID_VALUE, "%d x %d x %d is too large for level %d", client->width, client->height,
            client->depth, level);

    TextureImage created;
    if (!open_source(gl, &source) || !storage_create(gl, old, &layout, client->first != NULL, &created))
        return;
    if (created.image && !write_texels(gl, &source, &created, (int[3]){0})) {
        storage_discard(&created);
        return;
    }
    storage_install(gl, &slot, &created);
    levels_follow_change(gl, &slot);
}

static void specify_part(GlContext *gl, int axes, GLenum target, int level, const int offset[3], Source source)
{
    ImageSlot slot;
    TextureImage *stored = texture_image_at_target(gl, target, level, axes, false, &slot);
    if (!stored || !check_size(gl, &source))
        return;
    const ImageLayout *layout = &stored->layout;
    REQUIRE(gl, layout->format, GL_INVALID_OPERATION, "level %d has no image yet", level);
    ImageLayout part = {.size = {source.client.width, source.client.height, source.client.depth}};
    int at[3];
    for (int axis = 0; axis < 3; axis++) {
        int64_t first = (int64_t)offset[axis] + border_along(layout, slot.texture->shape, axis);
        REQUIRE(gl, first >= 0 && first + part.size[axis] <= layout->size[axis], GL_INVALID_VALUE,
                "the part does not lie inside the image");
        at[axis] = (int)first;
    }
    if (!check_content(gl, &source, layout->format) || !open_source(gl, &source))
        return;
    if (layout_texels(&part) == 0 || (!source.is_framebuffer && !source.client.first))
        return;

    /* A copy skips what lies outside the framebuffer, so it cannot promise to write every texel. */
    if (storage_open_for_writing(gl, &slot, layout_texels(&part) - source.is_framebuffer) &&
        write_texels(gl, &source, stored, at))
        levels_follow_change(gl, &slot);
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
    specify_part(gl, 1, target, level, (int[3]){xoffset}, from_client(1, width, 1, 1, format, type, pixels));
}

void gl_tex_sub_image_2d(GlContext *gl, GLenum target, GLint level, GLint xoffset, GLint yoffset, GLsizei width,
                         GLsizei height, GLenum format, GLenum type, const void *pixels)
{
    specify_part(gl, 2, target, level, (int[3]){xoffset, yoffset},
                 from_client(2, width, height, 1, format, type, pixels));
}

void gl_tex_sub_image_3d(GlContext *gl, GLenum target, GLint level, GLint xoffset, GLint yoffset, GLint zoffset,
                         GLsizei width, GLsizei height, GLsizei depth, GLenum format, GLenum type, const void *pixels)
{
    specify_part(gl, 3, target, level, (int[3]){xoffset, yoffset, zoffset},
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
    specify_part(gl, 1, target, level, (int[3]){xoffset}, from_framebuffer(x, y, width, 1));
}

void gl_copy_tex_sub_image_2d(GlContext *gl, GLenum target, GLint level, GLint xoffset, GLint yoffset, GLint x, GLint y,
                              GLsizei width, GLsizei height)
{
    specify_part(gl, 2, target, level, (int[3]){xoffset, yoffset}, from_framebuffer(x, y, width, height));
}

void gl_copy_tex_sub_image_3d(GlContext *gl, GLenum target, GLint level, GLint xoffset, GLint yoffset, GLint zoffset,
                              GLint x, GLint y, GLsizei width, GLsizei height)
{
    specify_part(gl, 3, target, level, (int[3]){xoffset, yoffset, zoffset}, from_framebuffer(x, y, width, height));
}
