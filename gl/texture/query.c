/* What is known about a texture's images. */
#include "gl/texture/layout.h"

static GLenum reported_format(const ImageLayout *layout)
{
    if (!layout->format)
        return layout->is_refused ? 0 : GL_RGBA;
    return layout->format->kind == INTERNAL_GENERIC ? layout->format->base_format : layout->format->name;
}

static void get_level_parameter(GlContext *gl, ImageSlot slot, GLenum pname, Answer answer)
{
    if (!slot.texture)
        return;
    /* ES has no name for the size of a compressed image, but programs ask. */
    REQUIRE(gl, api_has_enum(gl, pname) || pname == GL_TEXTURE_COMPRESSED_IMAGE_SIZE, GL_INVALID_ENUM,
            "0x%04X is not a parameter of a texture level", pname);
    ImageLayout layout = layout_of_level(slot.texture, slot.face, slot.level);
    const BufferRange *range = &slot.texture->buffer;
    int bits = internal_format_query(layout.format, pname);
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
        answer_value(answer, object_name(range->buffer));
        break;
    case GL_TEXTURE_BUFFER_OFFSET:
        answer_value(answer, (double)range->offset);
        break;
    case GL_TEXTURE_BUFFER_SIZE:
        answer_value(answer, (double)(range->size ? range->size : buffer_range_bytes(range)));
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

void gl_get_tex_level_parameter(GlContext *gl, GLenum target, GLint level, GLenum pname, Answer answer)
{
    get_level_parameter(gl, slot_at_target(gl, target, level, TAKES_ANY_DIMENSIONS | TAKES_PROXY | TAKES_EVERY_SHAPE),
                        pname, answer);
}

/* A cube answers for its first face. */
void gl_get_texture_level_parameter(GlContext *gl, GLuint texture, GLint level, GLenum pname, Answer answer)
{
    get_level_parameter(gl, slot_of_name(gl, texture, level, TAKES_ANY_DIMENSIONS | TAKES_EVERY_SHAPE), pname, answer);
}
