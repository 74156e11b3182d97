#include "core/geometry/vertex_format.h"

#include <string.h>

static Numeric array_numeric(const VertexArray *array)
{
    bool is_signed = element_is_signed_integer(array->type);
    if (array->type == ELEMENT_FLOAT || array->type == ELEMENT_HALF)
        return NUMERIC_FLOAT;
    if (array->type == ELEMENT_FIXED)
        return NUMERIC_SSCALED;
    if (array->flags & ARRAY_INTEGER)
        return is_signed ? NUMERIC_SINT : NUMERIC_UINT;
    if (array->flags & ARRAY_NORMALIZED)
        return is_signed ? NUMERIC_SNORM : NUMERIC_UNORM;
    return is_signed ? NUMERIC_SSCALED : NUMERIC_USCALED;
}

static Codec make_codec(const VertexArray *array)
{
    if (array->type == ELEMENT_FLOAT_10_11_11)
        return codec_for(format_info(FORMAT_RG11F_B10F));
    Numeric numeric = array_numeric(array);
    FormatInfo info = element_is_packed(array->type)
                          ? *format_info(FORMAT_RGB10_A2)
                          : format_of_array(numeric, 8 * (int)element_bytes(array->type, 1), array->components);
    info.numeric = numeric;
    if (array->flags & ARRAY_BGRA) {
        uint8_t shift = info.channel[0].shift;
        info.channel[0].shift = info.channel[2].shift;
        info.channel[2].shift = shift;
    }
    for (int c = array->components; c < 4; c++)
        info.channel[c].bits = 0;
    return codec_for(&info);
}

const Codec *array_codec(ArrayCodec *kept, const VertexArray *array)
{
    uint32_t format = array->components | (uint32_t)array->type << 8 | (uint32_t)array->flags << 16;
    if (kept->format != format)
        *kept = (ArrayCodec){format, make_codec(array)};
    return &kept->codec;
}

static void read_doubles(const VertexArray *array, const void *element, float value[4])
{
    double wide[4] = {0, 0, 0, 1};
    memcpy(wide, element, array->components * sizeof(double));
    for (int c = 0; c < 4; c++)
        value[c] = (float)wide[c];
}

void array_read_element(ArrayCodec *kept, const VertexArray *array, const void *element, float value[4])
{
    if (array->type == ELEMENT_DOUBLE) {
        read_doubles(array, element, value);
        return;
    }
    const Codec *codec = array_codec(kept, array);
    codec_read_pixel(codec, element, value);
    if (array->type == ELEMENT_FIXED)
        for (int c = 0; c < array->components; c++)
            value[c] *= 0x1p-16f;
}
