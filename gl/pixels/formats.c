#include "gl/pixels/formats.h"

#include "gl/format/internal.h"

#include <string.h>

typedef struct {
    GLenum name;
    Api apis;
    PixelContent content;
    char elements[5]; /* in order: red, green, blue, alpha, luminance, depth or index */
} ClientFormat;

typedef struct {
    GLenum name;
    Api apis;
    uint8_t bytes;
    uint8_t numeric;  /* for colour that is not integer, and for depth */
    bool is_reversed; /* the first element has the lowest bits, not the highest */
    uint8_t bits[4];  /* of a packed type's elements, in order */
} ClientType;

/* The core profile has no alpha or luminance formats, but programs use them there and other drivers let them. */
static const ClientFormat formats[] = {
    {GL_RGBA, API_ALL, CONTENT_COLOR, "rgba"},
    {GL_RGB, API_ALL, CONTENT_COLOR, "rgb"},
    {GL_BGRA, API_ALL, CONTENT_COLOR, "bgra"},
    {GL_RED, API_MODERN, CONTENT_COLOR, "r"},
    {GL_RG, API_MODERN, CONTENT_COLOR, "rg"},
    {GL_ALPHA, API_ALL, CONTENT_COLOR, "a"},
    {GL_LUMINANCE, API_ALL, CONTENT_COLOR, "l"},
    {GL_LUMINANCE_ALPHA, API_ALL, CONTENT_COLOR, "la"},
    {GL_BGR, API_DESKTOP, CONTENT_COLOR, "bgr"},
    {GL_ABGR_EXT, API_COMPAT, CONTENT_COLOR, "abgr"},
    {GL_GREEN, API_DESKTOP, CONTENT_COLOR, "g"},
    {GL_BLUE, API_DESKTOP, CONTENT_COLOR, "b"},
    {GL_COLOR_INDEX, API_COMPAT, CONTENT_COLOR_INDEX, "i"},
    {GL_STENCIL_INDEX, API_DESKTOP, CONTENT_STENCIL, "i"},
    {GL_DEPTH_COMPONENT, API_MODERN, CONTENT_DEPTH, "d"},
    {GL_DEPTH_STENCIL, API_ALL, CONTENT_DEPTH_STENCIL, "di"},
    {GL_RGBA_INTEGER, API_MODERN, CONTENT_INTEGER, "rgba"},
    {GL_RGB_INTEGER, API_MODERN, CONTENT_INTEGER, "rgb"},
    {GL_RG_INTEGER, API_MODERN, CONTENT_INTEGER, "rg"},
    {GL_RED_INTEGER, API_MODERN, CONTENT_INTEGER, "r"},
    {GL_BGRA_INTEGER, API_DESKTOP, CONTENT_INTEGER, "bgra"},
    {GL_BGR_INTEGER, API_DESKTOP, CONTENT_INTEGER, "bgr"},
    {GL_GREEN_INTEGER, API_DESKTOP, CONTENT_INTEGER, "g"},
    {GL_BLUE_INTEGER, API_DESKTOP, CONTENT_INTEGER, "b"},
    {GL_ALPHA_INTEGER, API_DESKTOP, CONTENT_INTEGER, "a"},
    {GL_LUMINANCE_INTEGER_EXT, API_DESKTOP, CONTENT_INTEGER, "l"},
    {GL_LUMINANCE_ALPHA_INTEGER_EXT, API_DESKTOP, CONTENT_INTEGER, "la"},
};

static const ClientType types[] = {
    {GL_UNSIGNED_BYTE, API_ALL, .bytes = 1},
    {GL_BYTE, API_MODERN, 1, .numeric = NUMERIC_SNORM},
    {GL_UNSIGNED_SHORT, API_MODERN, .bytes = 2},
    {GL_SHORT, API_MODERN, 2, .numeric = NUMERIC_SNORM},
    {GL_UNSIGNED_INT, API_MODERN, .bytes = 4},
    {GL_INT, API_MODERN, 4, .numeric = NUMERIC_SNORM},
    {GL_FLOAT, API_MODERN, 4, .numeric = NUMERIC_FLOAT},
    {GL_HALF_FLOAT, API_MODERN, 2, .numeric = NUMERIC_FLOAT},
    {GL_HALF_FLOAT_ES, API_ES, 2, .numeric = NUMERIC_FLOAT},
    {GL_BITMAP, API_COMPAT, .bytes = 1},
    {GL_UNSIGNED_BYTE_3_3_2, API_DESKTOP, 1, .bits = {3, 3, 2}},
    {GL_UNSIGNED_BYTE_2_3_3_REV, API_DESKTOP, 1, .is_reversed = true, .bits = {3, 3, 2}},
    {GL_UNSIGNED_SHORT_5_6_5, API_ALL, 2, .bits = {5, 6, 5}},
    {GL_UNSIGNED_SHORT_5_6_5_REV, API_DESKTOP, 2, .is_reversed = true, .bits = {5, 6, 5}},
    {GL_UNSIGNED_SHORT_4_4_4_4, API_ALL, 2, .bits = {4, 4, 4, 4}},
    {GL_UNSIGNED_SHORT_4_4_4_4_REV, API_ALL, 2, .is_reversed = true, .bits = {4, 4, 4, 4}},
    {GL_UNSIGNED_SHORT_5_5_5_1, API_ALL, 2, .bits = {5, 5, 5, 1}},
    {GL_UNSIGNED_SHORT_1_5_5_5_REV, API_ALL, 2, .is_reversed = true, .bits = {5, 5, 5, 1}},
    {GL_UNSIGNED_INT_8_8_8_8, API_DESKTOP, 4, .bits = {8, 8, 8, 8}},
    {GL_UNSIGNED_INT_8_8_8_8_REV, API_DESKTOP, 4, .is_reversed = true, .bits = {8, 8, 8, 8}},
    {GL_UNSIGNED_INT_10_10_10_2, API_DESKTOP, 4, .bits = {10, 10, 10, 2}},
    {GL_UNSIGNED_INT_2_10_10_10_REV, API_MODERN, 4, .is_reversed = true, .bits = {10, 10, 10, 2}},
    {GL_UNSIGNED_INT_10F_11F_11F_REV, API_MODERN, 4, NUMERIC_FLOAT, .is_reversed = true, .bits = {11, 11, 10}},
    {GL_UNSIGNED_INT_5_9_9_9_REV, API_MODERN, 4, NUMERIC_FLOAT, .is_reversed = true, .bits = {9, 9, 9}},
    {GL_UNSIGNED_INT_24_8, API_ALL, 4, .bits = {24, 8}},
    {GL_FLOAT_32_UNSIGNED_INT_24_8_REV, API_MODERN, 8, NUMERIC_FLOAT, .is_reversed = true, .bits = {32, 8}},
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
    return !type->bits[0] ? 0 : !type->bits[2] ? 2 : !type->bits[3] ? 3 : 4;
}

static GLenum fail(GLenum error, const char **message, const char *cause)
{
    *message = cause;
    return error;
}

static bool packed_type_matches(const ClientType *type, const ClientFormat *format)
{
    size_t count = packed_elements(type);
    if (count == 2)
        return format->content == CONTENT_DEPTH_STENCIL;
    if (count == 3)
        return format->name == GL_RGB || (format->name == GL_RGB_INTEGER && type->numeric != NUMERIC_FLOAT);
    return count == strlen(format->elements);
}

GLenum client_format_error(Api api, GLenum format, GLenum type, const char **message)
{
    const ClientFormat *known_format = find_format(format);
    const ClientType *known_type = find_type(type);
    if (!known_type || !(known_type->apis & api))
        return fail(GL_INVALID_ENUM, message, "type is not a pixel type");

    size_t packed = packed_elements(known_type);
    if (!known_format || !(known_format->apis & api)) /* which no packed type matches either */
        return fail(packed && api & API_DESKTOP ? GL_INVALID_OPERATION : GL_INVALID_ENUM, message,
                    "format is not a pixel format");
    GLenum mismatch = api & API_EMBEDDED ? GL_INVALID_OPERATION : GL_INVALID_ENUM;
    if (type == GL_BITMAP && format != GL_COLOR_INDEX && format != GL_STENCIL_INDEX)
        return fail(mismatch, message, "GL_BITMAP needs GL_COLOR_INDEX or GL_STENCIL_INDEX");
    if (format == GL_DEPTH_STENCIL && packed != 2)
        return fail(mismatch, message, "GL_DEPTH_STENCIL needs a packed depth and stencil type");
    if (packed && !packed_type_matches(known_type, known_format))
        return fail(GL_INVALID_OPERATION, message, "the packed type does not match the format");
    if (known_format->content == CONTENT_INTEGER && known_type->numeric == NUMERIC_FLOAT)
        return fail(mismatch, message, "an integer format needs an integer type");
    return GL_NO_ERROR;
}

PixelContent client_content(GLenum format)
{
    const ClientFormat *known = find_format(format);
    return known ? known->content : CONTENT_COLOR;
}

bool client_is_luminance(GLenum format)
{
    return find_format(format)->elements[0] == 'l';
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

static Numeric numeric_of(GLenum format, const ClientType *type, Aspect aspect)
{
    if (aspect != ASPECT_STENCIL && client_content(format) != CONTENT_INTEGER)
        return type->numeric;
    if (type->numeric == NUMERIC_FLOAT && format != GL_DEPTH_STENCIL)
        return NUMERIC_FLOAT;
    return type->numeric == NUMERIC_SNORM ? NUMERIC_SINT : NUMERIC_UINT;
}

PixelLayout client_layout(GLenum format, GLenum type, Aspect aspect, bool swaps_bytes)
{
    static const char *const wanted[] = {[ASPECT_COLOR] = "rgba", [ASPECT_DEPTH] = "d", [ASPECT_STENCIL] = "i"};
    const ClientType *known = find_type(type);
    const char *elements = find_format(format)->elements;
    int unit = client_unit_bytes(type);
    PixelLayout layout = {.pixel = {.bytes = (uint8_t)client_pixel_bytes(format, type),
                                    .aspect = aspect,
                                    .numeric = numeric_of(format, known, aspect)},
                          .swapped_unit = (uint8_t)(swaps_bytes && unit > 1 ? unit : 0),
                          .keeps_rest = format == GL_DEPTH_STENCIL};
    for (int c = 0; wanted[aspect][c]; c++) {
        const char *element = strchr(elements, wanted[aspect][c]);
        if (element)
            layout.pixel.channel[c] = element_channel(known, (int)(element - elements), (ChannelSource)c);
        else if (elements[0] == 'l' && c != SOURCE_ALPHA)
            layout.pixel.channel[c] = element_channel(known, 0, SOURCE_RED);
    }
    return layout;
}
