/* Clearing and invalidating a texture's images. */
#include "gl/format/transfers.h"
#include "gl/pixels/transfer.h"
#include "gl/texture/storage.h"

static bool check_value(GlContext *gl, const InternalFormat *internal, GLenum format, GLenum type)
{
    if (!client_check_format(gl, format, type))
        return false;
    REQUIRE_OR(gl, internal, false, GL_INVALID_OPERATION, "the level has no image yet");
    REQUIRE_OR(gl, internal->kind != INTERNAL_COMPRESSED && internal->kind != INTERNAL_GENERIC, false,
               GL_INVALID_OPERATION, "a compressed image cannot be cleared");
    REQUIRE_OR(gl, content_aspects(client_content(format)) == internal_format_aspects(internal), false,
               GL_INVALID_OPERATION, "the format must have just what the image has: colour, depth or stencil");
    return format_check_download(gl, internal, format, type);
}

/* `part` is NULL for the whole image. */
static void clear(GlContext *gl, GLuint name, int level, const Box *part, GLenum format, GLenum type, const void *data)
{
    ImageSlot slot = slot_of_name(gl, name, level, TAKES_ANY_DIMENSIONS | TAKES_EVERY_SHAPE);
    if (!slot.texture)
        return;
    REQUIRE(gl, slot.texture->shape != SHAPE_BUFFER, GL_INVALID_OPERATION, "a buffer texture cannot be cleared");
    ImageLayout layout = layout_of_slot(&slot);
    Box box = part ? *part : whole_box(&layout);
    REQUIRE(gl, box.size[0] >= 0 && box.size[1] >= 0 && box.size[2] >= 0, GL_INVALID_VALUE, "a size is negative");
    if (!check_value(gl, layout.format, format, type) || !layout_check_faces(gl, &slot) ||
        (part && !layout_check_part(gl, slot.texture->shape, &layout, &box, GL_INVALID_OPERATION)))
        return;

    const TextureImage *stored = image_in(&slot);
    for (int i = PART_TEXELS; i <= PART_STENCIL && stored->part[i]; i++) {
        uint8_t pixel[MAX_PIXEL_BYTES];
        client_convert_pixel(gl, format, type, data, stored->part[i]->format, pixel);
        fill_box(gl->renderer, stored->part[i], stored_box(&slot, box), pixel);
    }
}

void gl_clear_tex_image(GlContext *gl, GLuint texture, GLint level, GLenum format, GLenum type, const void *data)
{
    clear(gl, texture, level, NULL, format, type, data);
}

void gl_clear_tex_sub_image(GlContext *gl, GLuint texture, GLint level, GLint xoffset, GLint yoffset, GLint zoffset,
                            GLsizei width, GLsizei height, GLsizei depth, GLenum format, GLenum type, const void *data)
{
    clear(gl, texture, level, &(Box){{xoffset, yoffset, zoffset}, {width, height, depth}}, format, type, data);
}

/* Invalidation is only a hint, and we keep the texels. NULL after raising the error. */
static const Texture *find_invalidated(GlContext *gl, GLuint name, int level)
{
    const Texture *texture = names_find(gl, NAMES_TEXTURE, name);
    REQUIRE_OR(gl, texture, NULL, GL_INVALID_VALUE, "%u is not a texture", name);
    REQUIRE_OR(gl, level >= 0 && level < texture_level_limit(texture), NULL, GL_INVALID_VALUE,
               "the texture cannot have level %d", level);
    return texture;
}

void gl_invalidate_tex_image(GlContext *gl, GLuint texture, GLint level)
{
    find_invalidated(gl, texture, level);
}

void gl_invalidate_tex_sub_image(GlContext *gl, GLuint texture, GLint level, GLint xoffset, GLint yoffset,
                                 GLint zoffset, GLsizei width, GLsizei height, GLsizei depth)
{
    const Texture *object = find_invalidated(gl, texture, level);
    if (!object)
        return;
    ImageLayout layout = layout_of_level(object, 0, level);
    layout.size[2] *= shape_faces(object->shape);
    layout_check_part(gl, object->shape, &layout, &(Box){{xoffset, yoffset, zoffset}, {width, height, depth}},
                      GL_INVALID_VALUE);
}
