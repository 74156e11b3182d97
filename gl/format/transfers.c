#include "gl/format/transfers.h"

#include "gl/context.h"
#include "gl/pixels/transfer.h"

static GLenum natural_format(const InternalFormat *internal)
{
    static const GLenum integer_formats[][2] = {
        {GL_RED, GL_RED_INTEGER}, {GL_RG, GL_RG_INTEGER}, {GL_RGB, GL_RGB_INTEGER}, {GL_RGBA, GL_RGBA_INTEGER}};
    if (internal->name == GL_BGRA || internal->name == GL_BGRA8_ES)
        return GL_BGRA;
    if (!internal_format_is_integer(internal))
        return internal->base_format == GL_INTENSITY ? GL_RED : internal->base_format;
    for (int i = 0; i < COUNT_OF(integer_formats); i++) {
        if (integer_formats[i][0] == internal->base_format)
            return integer_formats[i][1];
    }
    return GL_RGBA_INTEGER;
}

static GLenum natural_type(const InternalFormat *internal)
{
    const FormatInfo *info = format_info(internal->storage);
    bool is_signed = info->numeric == NUMERIC_SNORM || info->numeric == NUMERIC_SINT;
    bool is_float = info->numeric == NUMERIC_FLOAT;
    if (internal->base_format == GL_DEPTH_STENCIL)
        return is_float ? GL_FLOAT_32_UNSIGNED_INT_24_8_REV : GL_UNSIGNED_INT_24_8;
    switch (max_int(info->channel[0].bits, info->channel[3].bits)) {
    case 8:
        return is_signed ? GL_BYTE : GL_UNSIGNED_BYTE;
    case 9:
        return GL_UNSIGNED_INT_5_9_9_9_REV;
    case 10:
        return internal->base_format == GL_RGBA ? GL_UNSIGNED_INT_2_10_10_10_REV : GL_UNSIGNED_SHORT;
    case 11:
        return GL_UNSIGNED_INT_10F_11F_11F_REV;
    case 16:
        return is_float ? GL_HALF_FLOAT : is_signed ? GL_SHORT : GL_UNSIGNED_SHORT;
    default:
        return is_float ? GL_FLOAT : is_signed ? GL_INT : GL_UNSIGNED_INT;
    }
}

ClientPair format_natural_pair(const InternalFormat *internal)
{
    return (ClientPair){natural_format(internal), natural_type(internal)};
}

/* Three channels are stored as four, and read soonest so. */
ClientPair format_read_pair(const InternalFormat *source)
{
    ClientPair pair = format_natural_pair(source);
    if (pair.format == GL_RGB && pair.type != GL_UNSIGNED_INT_10F_11F_11F_REV)
        pair.format = GL_RGBA;
    return pair;
}

static GLenum desktop_type(GLenum type)
{
    return type == GL_HALF_FLOAT_ES ? GL_HALF_FLOAT : type;
}

/* ES's tables 3.2 and 3.3: the natural pair, wider floats for narrower ones, and a few more. */
static bool es_allows(const InternalFormat *internal, GLenum format, GLenum type)
{
    static const GLenum others[][2] = {
        {GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4},
        {GL_RGBA4, GL_UNSIGNED_SHORT_4_4_4_4},
        {GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1},
        {GL_RGB5_A1, GL_UNSIGNED_SHORT_5_5_5_1},
        {GL_RGB, GL_UNSIGNED_SHORT_5_6_5},
        {GL_RGB565, GL_UNSIGNED_SHORT_5_6_5},
        {GL_RGB5_A1, GL_UNSIGNED_INT_2_10_10_10_REV},
        {GL_DEPTH_COMPONENT16, GL_UNSIGNED_INT},
    };
    if (internal->kind == INTERNAL_COMPRESSED) /* where an extension has pixels compressed, they need not match */
        return format == internal->base_format || format == GL_RGB || format == GL_RGBA;
    if (format != natural_format(internal) || internal->kind == INTERNAL_PALETTED)
        return false;
    type = desktop_type(type);
    GLenum natural = natural_type(internal);
    if (type == natural)
        return true;
    if (format_is_float(internal->storage) && internal_format_is_color(internal))
        return type == GL_FLOAT || (type == GL_HALF_FLOAT && natural != GL_FLOAT);
    for (int i = 0; i < COUNT_OF(others); i++) {
        if (others[i][0] == internal->name && others[i][1] == type)
            return true;
    }
    return false;
}

/* In ES, an unsized format of floats or of depth is the sized one that suits the type. */
static const InternalFormat *es_effective_format(const InternalFormat *unsized, GLenum type)
{
    bool is_float = type == GL_FLOAT || desktop_type(type) == GL_HALF_FLOAT;
    if (unsized->kind != INTERNAL_UNSIZED || unsized->name == GL_BGRA || is_float != internal_format_is_color(unsized))
        return unsized;
    for (int i = 0; i < internal_format_count; i++) {
        const InternalFormat *sized = &internal_formats[i];
        if (sized->kind == INTERNAL_SIZED && sized->base_format == unsized->base_format &&
            natural_type(sized) == desktop_type(type))
            return sized;
    }
    return unsized;
}

static bool check_integers(GlContext *gl, const InternalFormat *internal, GLenum format)
{
    REQUIRE_OR(gl, internal_format_is_integer(internal) == (client_content(format) == CONTENT_INTEGER), false,
               GL_INVALID_OPERATION, "the format and the internal format must both be integer, or neither");
    return true;
}

static bool check_contents(GlContext *gl, const InternalFormat *internal, GLenum format, GLenum type)
{
    REQUIRE_OR(gl, gl->api & API_DESKTOP || es_allows(internal, format, type), false, GL_INVALID_OPERATION,
               "internal format 0x%04X cannot be given format 0x%04X with type 0x%04X", internal->name, format, type);
    PixelContent content = client_content(format);
    bool has_depth = internal_format_has_depth(internal);
    REQUIRE_OR(gl, (content == CONTENT_STENCIL) == (internal->base_format == GL_STENCIL_INDEX), false,
               GL_INVALID_OPERATION, "the format and the internal format must both be stencil alone, or neither");
    REQUIRE_OR(gl, has_depth == (content == CONTENT_DEPTH || content == CONTENT_DEPTH_STENCIL), false,
               GL_INVALID_OPERATION, "the format and the internal format must both be depth, or both colour");
    return check_integers(gl, internal, format);
}

const InternalFormat *format_for_upload(GlContext *gl, GLenum internal_format, GLenum format, GLenum type)
{
    if (!client_check_format(gl, format, type))
        return NULL;
    const InternalFormat *internal = internal_format_for_texture(gl->api, internal_format);
    REQUIRE_OR(gl, internal, NULL, GL_INVALID_VALUE, "0x%04X is not an internal format of textures", internal_format);
    if (gl->api == API_ES)
        internal = es_effective_format(internal, type);
    return check_contents(gl, internal, format, type) ? internal : NULL;
}

bool format_check_upload(GlContext *gl, const InternalFormat *internal, GLenum format, GLenum type)
{
    return client_check_format(gl, format, type) && check_contents(gl, internal, format, type);
}

bool format_check_download(GlContext *gl, const InternalFormat *internal, GLenum format, GLenum type)
{
    if (!client_check_format(gl, format, type))
        return false;
    PixelContent content = client_content(format);
    REQUIRE_OR(gl, content != CONTENT_COLOR_INDEX && type != GL_BITMAP, false, GL_INVALID_ENUM,
               "a texture cannot be read as colour indices or as bits");
    if (!internal)
        return true;
    REQUIRE_OR(gl, !(content_aspects(content) & ~internal_format_aspects(internal)), false, GL_INVALID_OPERATION,
               "the texture does not hold what the format asks for");
    return check_integers(gl, internal, format);
}
