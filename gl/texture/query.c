/* Reading a texture's images, and what is known about them. */
#include "gl/pixels/client.h"
#include "gl/texture/storage.h"

void gl_get_tex_level_parameter(GlContext *gl, GLenum target, GLint level, GLenum pname, Answer answer)
{
    ImageSlot slot;
    const TextureImage *stored = texture_image_at_target(gl, target, level, ANY_AXES, true, &slot);
    if (!stored)
        return;
    const ImageLayout *layout = &stored->layout;
    int bits = texture_format_bits(layout->format, pname);
    switch (pname) {
    case GL_TEXTURE_WIDTH:
        answer_value(answer, layout->size[0]);
        break;
    case GL_TEXTURE_HEIGHT:
        answer_value(answer, layout->size[1]);
        break;
    case GL_TEXTURE_DEPTH:
        answer_value(answer, layout->size[2]);
        break;
    case GL_TEXTURE_BORDER:
        answer_value(answer, layout->border);
        break;
    case GL_TEXTURE_INTERNAL_FORMAT:
        answer_value(answer, layout->format       ? texture_format_reported_name(layout->format)
                             : layout->is_refused ? 0
                                                  : 1);
        break;
    case GL_TEXTURE_COMPRESSED:
        answer_value(answer, GL_FALSE);
        break;
    case GL_TEXTURE_COMPRESSED_IMAGE_SIZE:
        raise_error(gl, GL_INVALID_OPERATION, "the image is not compressed");
        break;
    default:
        REQUIRE(gl, bits >= 0, GL_INVALID_ENUM, "0x%04X is not a parameter of a texture level", pname);
        answer_value(answer, bits);
    }
}

static bool has_content(const TextureFormat *format, PixelContent content)
{
    if (content == CONTENT_DEPTH_STENCIL)
        return texture_format_has_stencil(format);
    return texture_format_has_depth(format) == (content == CONTENT_DEPTH);
}

void gl_get_tex_image(GlContext *gl, GLenum target, GLint level, GLenum format, GLenum type, void *pixels)
{
    ImageSlot slot;
    const TextureImage *stored = texture_image_at_target(gl, target, level, ANY_AXES, false, &slot);
    if (!stored || !client_check_format(gl, format, type))
        return;
    const ImageLayout *layout = &stored->layout;
    PixelContent content = client_content(format);
    REQUIRE(gl, content != CONTENT_COLOR_INDEX && content != CONTENT_STENCIL, GL_INVALID_ENUM,
            "a texture cannot be read as indices");
    REQUIRE(gl, !layout->format || has_content(layout->format, content), GL_INVALID_OPERATION,
            "the texture does not hold what the format asks for");

    ClientImage client = {.format = format,
                          .type = type,
                          .width = layout->size[0],
                          .height = layout->size[1],
                          .depth = layout->size[2],
                          .is_volume = slot.texture->shape == SHAPE_3D};
    if (!client_open_pack(gl, &client, pixels) || !client.first)
        return;
    storage_open_for_reading(gl, stored);
    if (client_pack(gl, &client, stored->image, 0, 0, 0) && content == CONTENT_DEPTH_STENCIL)
        client_pack(gl, &client, stored->stencil, 0, 0, 0);
}
