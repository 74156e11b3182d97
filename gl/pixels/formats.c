#include "gl/pixels/formats.h"

#include <GL/glext.h>
#include <string.h>

typedef struct {
    GLenum name;
    PixelContent content;
    char elements[5]; /* in order: red, green, blue, alpha, luminance, depth or index */
} ClientFormat;

typedef struct {
    GLenum name;
    uint8_t bytes;
    bool is_signed, is_float;
    bool is_reversed; /* the first element has the lowest bits, not the highest */
    uint8_t bits[4];  /* of a packed type's elements, in order */
} ClientType;

static const ClientFormat formats[] = {
    {GL_RGBA, CONTENT_COLOR, "rgba"},
    {GL_RGB, CONTENT_COLOR, "rgb"},
    {GL_BGRA, CONTENT_COLOR, "bgra"},
    {GL_BGR, CONTENT_COLOR, "bgr"},
    {GL_ABGR_EXT, CONTENT_COLOR, "abgr"},
    {GL_RED, CONTENT_COLOR, "r"},
    {GL_GREEN, CONTENT_COLOR, "g"},
    {GL_BLUE, CONTENT_COLOR, "b"},
    {GL_ALPHA, CONTENT_COLOR, "a"},
    {GL_LUMINANCE, CONTENT_COLOR, "l"},
    {GL_LUMINANCE_ALPHA, CONTENT_COLOR, "la"},
    {GL_COLOR_INDEX, CONTENT_COLOR_INDEX, "i"},
    {GL_STENCIL_INDEX, CONTENT_STENCIL, "i"},
    {GL_DEPTH_COMPONENT, CONTENT_DEPTH, "d"},
    {GL_DEPTH_STENCIL, CONTENT_DEPTH_STENCIL, "di"},
};

static const ClientType types[] = {
    {GL_UNSIGNED_BYTE, .bytes = 1},
    {GL_BYTE, 1, .is_signed = true},
    {GL_UNSIGNED_SHORT, .bytes = 2},
    {GL_SHORT, 2, .is_signed = true},
    {GL_UNSIGNED_INT, .bytes = 4},
    {GL_INT, 4, .is_signed = true},
    {GL_FLOAT, 4, .is_float = true},
    {GL_BITMAP, .bytes = 1},
    {GL_UNSIGNED_BYTE_3_3_2, 1, .bits = {3, 3, 2}},
    {GL_UNSIGNED_BYTE_2_3_3_REV, 1, .is_reversed = true, .bits = {3, 3, 2}},
    {GL_UNSIGNED_SHORT_5_6_5, 2, .bits = {5, 6, 5}},
    {GL_UNSIGNED_SHORT_5_6_5_REV, 2, .is_reversed = true, .bits = {5, 6, 5}},
    {GL_UNSIGNED_SHORT_4_4_4_4, 2, .bits = {4, 4, 4, 4}},
    {GL_UNSIGNED_SHORT_4_4_4_4_REV, 2, .is_reversed = true, .bits = {4, 4, 4, 4}},
    {GL_UNSIGNED_SHORT_5_5_5_1, 2, .bits = {5, 5, 5, 1}},
    {GL_UNSIGNED_SHORT_1_5_5_5_REV, 2, .is_reversed = true, .bits = {5, 5, 5, 1}},
    {GL_UNSIGNED_INT_8_8_8_8, 4, .bits = {8, 8, 8, 8}},
    {GL_UNSIGNED_INT_8_8_8_8_REV, 4, .is_reversed = true, .bits = {8, 8, 8, 8}},
    {GL_UNSIGNED_INT_10_10_10_2, 4, .bits = {10, 10, 10, 2}},
    {GL_UNSIGNED_INT_2_10_10_10_REV, 4, .is_reversed = true, .bits = {10, 10, 10, 2}},
    {GL_UNSIGNED_INT_24_8, 4, .bits = {24, 8}},
    {GL_FLOAT_32_UNSIGNED_INT_24_8_REV, 8, .is_float = true, .is_reversed = true, .bits = {32, 8}},
};

static const ClientFormat *find_format(GLenum name)
{
    for (int i = 0; i < COUNT_OF(formats); i++)
        if (formats[i].name == name)
            return &formats[i];
    return NULL;
}

static const ClientType *find_type(GLenum name)
{
    for (int i = 0; i < COUNT_OF(types); i++)
        if (types[i].name == name)
            return &types[i];
    return NULL;
}

/* 0 if the type is not packed. */
static size_t packed_elements(const ClientType *type)
{
    return strnlen((const char *)type->bits, sizeof type->bits);
}

static GLenum fail(GLenum error, const char **message, const char *cause)
{
    *message = cause;
    return error;
}

GLenum client_format_error(GLenum format, GLenum type, const char **message)
{
    const ClientFormat *known_format = find_format(format);
    const ClientType *known_type = find_type(type);
    if (!known_type)
        return fail(GL_INVALID_ENUM, message, "type is not a pixel type");

    size_t packed = packed_elements(known_type);
    if (!known_format) /* which no packed type matches either */
        return fail(packed ? GL_INVALID_OPERATION : GL_INVALID_ENUM, message, "format is not a pixel format");
    if (type == GL_BITMAP && format != GL_COLOR_INDEX && format != GL_STENCIL_INDEX)
        return fail(GL_INVALID_ENUM, message, "GL_BITMAP needs GL_COLOR_INDEX or GL_STENCIL_INDEX");
    if (format == GL_DEPTH_STENCIL && packed != 2)
        return fail(GL_INVALID_ENUM, message, "GL_DEPTH_STENCIL needs a packed depth and stencil type");
    if (packed && (packed != strlen(known_format->elements) || format == GL_BGR || format == GL_LUMINANCE_ALPHA))
        return fail(GL_INVALID_OPERATION, message, "the packed type does not match the format");
    return GL_NO_ERROR;
}

PixelContent client_content(GLenum format)
{
    const ClientFormat *known = find_format(format);
    return known ? known->content : CONTENT_COLOR;
}

int client_pixel_bytes(GLenum format, GLenum type)
{
    const ClientType *known = find_type(type);
    return known->bytes * (packed_elements(known) ? 1 : (int)strlen(find_format(format)->elements));
}

int client_unit_bytes(GLenum type)
{
    return min_int(find_type(type)->bytes, 4);
}

static Channel element_channel(const ClientType *type, int element, ChannelSource source)
{
    if (!packed_elements(type))
        return (Channel){(uint8_t)(element * type->bytes * 8), (uint8_t)(type->bytes * 8), (uint8_t)source};
    int before = 0;
    for (int i = 0; i < element; i++)
        before += type->bits[i];
    int shift = type->is_reversed ? before : type->bytes * 8 - before - type->bits[element];
    return (Channel){(uint8_t)shift, type->bits[element], (uint8_t)source};
}

PixelLayout client_layout(GLenum format, GLenum type, Aspect aspect, bool swaps_bytes)
{
    static const char *const wanted[] = {[ASPECT_COLOR] = "rgba", [ASPECT_DEPTH] = "d", [ASPECT_STENCIL] = "i"};
    const ClientType *known = find_type(type);
    const char *elements = find_format(format)->elements;
    bool is_half = format == GL_DEPTH_STENCIL;
    int unit = client_unit_bytes(type);
    PixelLayout layout = {.pixel = {.bytes = (uint8_t)client_pixel_bytes(format, type),
                                    .aspect = aspect,
                                    .is_float = known->is_float && !(is_half && aspect == ASPECT_STENCIL)},
                          .is_signed = known->is_signed,
                          .swapped_unit = (uint8_t)(swaps_bytes && unit > 1 ? unit : 0),
                          .keeps_rest = is_half};
    for (int c = 0; wanted[aspect][c]; c++) {
        const char *element = strchr(elements, wanted[aspect][c]);
        if (element)
            layout.pixel.channel[c] = element_channel(known, (int)(element - elements), (ChannelSource)c);
        else if (elements[0] == 'l' && c != SOURCE_ALPHA)
            layout.pixel.channel[c] = element_channel(known, 0, SOURCE_RED);
    }
    return layout;
}
