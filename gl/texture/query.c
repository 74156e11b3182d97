/* Reading a texture's images, and what is known about them. */
#include "gl/format/transfers.h"
#include "gl/objects/buffer.h"
#include "gl/texture/transfer.h"

static GLenum reported_format(const ImageLayout *layout)
{
    if (!layout->format)
        return layout->is_refused ? 0 : GL_RGBA;
    return layout->format->kind == INTERNAL_GENERIC ? layout->format->base_format : layout->format->name;
}

/* -1 if the name is not that of a component's size or type. */
static int component_property(const ImageLayout *layout, GLenum name)
{
    bool has_coarse_alpha = layout_is_compressed(layout) && layout->format->compression == COMPRESSION_DXT3;
    return has_coarse_alpha && name == GL_TEXTURE_ALPHA_SIZE ? 4 : internal_format_query(layout->format, name);
}

void gl_get_tex_level_parameter(GlContext *gl, GLenum target, GLint level, GLenum pname, Answer answer)
{
    ImageSlot slot;
    if (!texture_image_at_target(gl, target, level, TAKES_ANY_DIMENSIONS | TAKES_PROXY | TAKES_EVERY_SHAPE, &slot))
        return;
    REQUIRE(gl, api_has_enum(gl, pname), GL_INVALID_ENUM, "0x%04X is not a parameter of a texture level", pname);
    ImageLayout layout = layout_of_level(slot.texture, slot.face, level);
    int bits = component_property(&layout, pname);
    switch (pname) {
    case GL_TEXTURE_WIDTH:
        answer_value(answer, layout.size[0]);
        break;
    case GL_TEXTURE_HEIGHT:
        answer_value(answer, layout.size[1]);
        break;
    case GL_TEXTURE_DEPTH:
        answer_value(answer, layout.size[2]);
        break;
    case GL_TEXTURE_BORDER:
        answer_value(answer, layout.border);
        break;
    case GL_TEXTURE_INTERNAL_FORMAT:
        answer_value(answer, reported_format(&layout));
        break;
    case GL_TEXTURE_SAMPLES:
        answer_value(answer, layout.samples);
        break;
    case GL_TEXTURE_FIXED_SAMPLE_LOCATIONS:
        answer_value(answer, !layout.has_free_sample_locations);
        break;
    case GL_TEXTURE_BUFFER_DATA_STORE_BINDING:
        answer_value(answer, slot.texture->buffer ? slot.texture->buffer->object.name : 0);
        break;
    case GL_TEXTURE_COMPRESSED:
        answer_value(answer, layout_is_compressed(&layout));
        break;
    case GL_TEXTURE_COMPRESSED_IMAGE_SIZE:
        REQUIRE(gl, layout_is_compressed(&layout) && !slot.is_proxy, GL_INVALID_OPERATION,
                "the image is not compressed");
        answer_value(answer, (double)compressed_bytes(layout.format, whole_box(&layout)));
        break;
    default:
        REQUIRE(gl, bits >= 0, GL_INVALID_ENUM, "0x%04X is not a parameter of a texture level", pname);
        answer_value(answer, bits);
    }
}

void gl_get_tex_image(GlContext *gl, GLenum target, GLint level, GLenum format, GLenum type, void *pixels)
{
    ImageSlot slot;
    const TextureImage *stored = texture_image_at_target(gl, target, level, TAKES_ANY_DIMENSIONS, &slot);
    if (!stored || !format_check_download(gl, stored->layout.format, format, type))
        return;
    ClientImage client = {.format = format,
                          .type = type,
                          .width = stored->layout.size[0],
                          .height = stored->layout.size[1],
                          .depth = stored->layout.size[2],
                          .is_volume = shape_dimensions(slot.texture->shape) == 3};
    if (!client_open_pack(gl, &client, pixels) || !client.first)
        return;
    TextureImage held = storage_retain(stored);
    transfer_to_client(gl, &client, &slot, &held);
    storage_discard(&held);
}

void gl_get_compressed_tex_image(GlContext *gl, GLenum target, GLint level, void *img)
{
    ImageSlot slot;
    const TextureImage *stored = texture_image_at_target(gl, target, level, TAKES_ANY_DIMENSIONS, &slot);
    if (!stored)
        return;
    REQUIRE(gl, layout_is_compressed(&stored->layout), GL_INVALID_OPERATION, "the image is not compressed");
    Box box = whole_box(&stored->layout);
    void *packed = NULL;
    if (client_open_pack_bytes(gl, img, (size_t)compressed_bytes(stored->layout.format, box), &packed) && packed &&
        stored->part[PART_BLOCKS])
        transfer_blocks(packed, stored->layout.format->compression, stored->part[PART_BLOCKS], stored_box(&slot, box),
                        ACCESS_READ);
}
