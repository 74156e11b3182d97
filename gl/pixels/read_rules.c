/* What may be read from the read framebuffer, by glReadPixels or by a copy to a texture. */
#include "gl/format/transfers.h"
#include "gl/framebuffer/surfaces.h"
#include "gl/pixels/transfer.h"

static bool check_source(GlContext *gl, const Surfaces *surfaces, PixelContent content)
{
    static const char *const names[] = {
        [ASPECT_COLOR] = "colour", [ASPECT_DEPTH] = "depth", [ASPECT_STENCIL] = "stencil"};
    if (!surfaces_check_complete(gl, surfaces))
        return false;
    REQUIRE_OR(gl, surfaces->window || surfaces->samples == 1, false, GL_INVALID_OPERATION,
               "a multisampled framebuffer object must be resolved by a blit first");
    REQUIRE_OR(gl, content != CONTENT_COLOR_INDEX, false, GL_INVALID_OPERATION, "the framebuffer holds no indices");
    FOR_EACH_BIT (aspect, content_aspects(content))
        REQUIRE_OR(gl, surfaces_source(surfaces, aspect), false, GL_INVALID_OPERATION, "there is no %s buffer to read",
                   names[aspect]);
    if (content == CONTENT_COLOR || content == CONTENT_INTEGER)
        REQUIRE_OR(gl,
                   format_is_integer(surfaces_source(surfaces, ASPECT_COLOR)->format) == (content == CONTENT_INTEGER),
                   false, GL_INVALID_OPERATION, "the read buffer and the format must both be integer, or neither");
    return true;
}

bool pixels_check_read(GlContext *gl, PixelContent content)
{
    Surfaces surfaces = surfaces_get(gl, FOR_READING);
    bool can_read = check_source(gl, &surfaces, content);
    surfaces_release(&surfaces);
    return can_read;
}

/* NULL if the framebuffer is incomplete, or the read buffer has no image. */
static const InternalFormat *read_buffer_format(GlContext *gl)
{
    Surfaces surfaces = surfaces_get(gl, FOR_READING);
    int slot = surfaces.status == GL_FRAMEBUFFER_COMPLETE ? surfaces_read_slot(&surfaces) : -1;
    const InternalFormat *format = slot >= 0 ? surfaces_format(&surfaces, slot) : NULL;
    surfaces_release(&surfaces);
    return format;
}

void pixels_answer_read_pair(GlContext *gl, GLenum name, Answer answer)
{
    const InternalFormat *source = read_buffer_format(gl);
    REQUIRE(gl, source, GL_INVALID_OPERATION, "there is no colour buffer to read");
    ClientPair pair = format_read_pair(source);
    answer_value(answer, name == GL_IMPLEMENTATION_COLOR_READ_FORMAT ? pair.format : pair.type);
}

static bool es_reads(const InternalFormat *source, GLenum format, GLenum type)
{
    ClientPair preferred = format_read_pair(source);
    if (format == preferred.format && (type == GL_HALF_FLOAT_ES ? GL_HALF_FLOAT : type) == preferred.type)
        return true;
    switch (format_info(source->storage)->numeric) {
    case NUMERIC_FLOAT:
        return format == GL_RGBA && type == GL_FLOAT;
    case NUMERIC_UINT:
        return format == GL_RGBA_INTEGER && type == GL_UNSIGNED_INT;
    case NUMERIC_SINT:
        return format == GL_RGBA_INTEGER && type == GL_INT;
    default:
        if (format == GL_BGRA && (type == GL_UNSIGNED_SHORT_4_4_4_4_REV || type == GL_UNSIGNED_SHORT_1_5_5_5_REV))
            return true;
        return (format == GL_RGBA || format == GL_BGRA) && type == GL_UNSIGNED_BYTE;
    }
}

bool pixels_check_read_pair(GlContext *gl, GLenum format, GLenum type)
{
    if (gl->api & API_DESKTOP)
        return true;
    const InternalFormat *source = read_buffer_format(gl);
    REQUIRE_OR(gl, source && es_reads(source, format, type), false, GL_INVALID_OPERATION,
               "the read buffer cannot be read as format 0x%04X with type 0x%04X", format, type);
    return true;
}

/* ES copies only within a numeric class, and only channels that the source has. */
static bool check_es_copy(GlContext *gl, const InternalFormat *to, bool is_new)
{
    const InternalFormat *from = read_buffer_format(gl);
    REQUIRE_OR(
        gl, from && internal_format_is_color(to) && !internal_format_is_given_compressed(to) && to->name != GL_RGB9_E5,
        false, GL_INVALID_OPERATION, "nothing can be copied to internal format 0x%04X", to->name);
    REQUIRE_OR(gl, format_info(to->storage)->numeric == format_info(from->storage)->numeric, false,
               GL_INVALID_OPERATION, "the read buffer holds another kind of value than the texture");
    bool needs_same_sizes = is_new && (to->kind == INTERNAL_SIZED || from->name == GL_RGB10_A2);
    for (int c = 0; c < 4; c++) {
        int wanted = internal_format_named_bits(to, c), found = internal_format_named_bits(from, c);
        REQUIRE_OR(gl, !wanted || found, false, GL_INVALID_OPERATION, "the read buffer lacks a channel of the texture");
        REQUIRE_OR(gl, !wanted || !needs_same_sizes || wanted == found, false, GL_INVALID_OPERATION,
                   "the read buffer's channels have other sizes than the texture's");
    }
    return true;
}

bool pixels_check_copy(GlContext *gl, const InternalFormat *to, bool is_new)
{
    PixelContent content = to->base_format == GL_STENCIL_INDEX ? CONTENT_STENCIL
                           : internal_format_has_stencil(to)   ? CONTENT_DEPTH_STENCIL
                           : internal_format_has_depth(to)     ? CONTENT_DEPTH
                           : internal_format_is_integer(to)    ? CONTENT_INTEGER
                                                               : CONTENT_COLOR;
    return pixels_check_read(gl, content) && (gl->api & API_DESKTOP || check_es_copy(gl, to, is_new));
}
