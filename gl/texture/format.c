#include "gl/texture/format.h"

static const TextureFormat formats[] = {
    {4, GL_RGBA, FORMAT_RGBA8, false},
    {GL_RGBA, GL_RGBA, FORMAT_RGBA8, false},
    {GL_RGBA2, GL_RGBA, FORMAT_RGBA8, false},
    {GL_RGBA4, GL_RGBA, FORMAT_RGBA8, false},
    {GL_RGB5_A1, GL_RGBA, FORMAT_RGBA8, false},
    {GL_RGBA8, GL_RGBA, FORMAT_RGBA8, false},
    {GL_RGB10_A2, GL_RGBA, FORMAT_RGBA8, false},
    {GL_RGBA12, GL_RGBA, FORMAT_RGBA8, false},
    {GL_RGBA16, GL_RGBA, FORMAT_RGBA8, false},
    {GL_SRGB_ALPHA, GL_RGBA, FORMAT_RGBA8, true},
    {GL_SRGB8_ALPHA8, GL_RGBA, FORMAT_RGBA8, true},
    {3, GL_RGB, FORMAT_RGBX8, false},
    {GL_RGB, GL_RGB, FORMAT_RGBX8, false},
    {GL_R3_G3_B2, GL_RGB, FORMAT_RGBX8, false},
    {GL_RGB4, GL_RGB, FORMAT_RGBX8, false},
    {GL_RGB5, GL_RGB, FORMAT_RGBX8, false},
    {GL_RGB8, GL_RGB, FORMAT_RGBX8, false},
    {GL_RGB10, GL_RGB, FORMAT_RGBX8, false},
    {GL_RGB12, GL_RGB, FORMAT_RGBX8, false},
    {GL_RGB16, GL_RGB, FORMAT_RGBX8, false},
    {GL_SRGB, GL_RGB, FORMAT_RGBX8, true},
    {GL_SRGB8, GL_RGB, FORMAT_RGBX8, true},
    {GL_INTENSITY, GL_INTENSITY, FORMAT_INTENSITY8, false},
    {GL_INTENSITY4, GL_INTENSITY, FORMAT_INTENSITY8, false},
    {GL_INTENSITY8, GL_INTENSITY, FORMAT_INTENSITY8, false},
    {GL_INTENSITY12, GL_INTENSITY, FORMAT_INTENSITY8, false},
    {GL_INTENSITY16, GL_INTENSITY, FORMAT_INTENSITY8, false},
    {2, GL_LUMINANCE_ALPHA, FORMAT_LUMINANCE_ALPHA8, false},
    {GL_LUMINANCE_ALPHA, GL_LUMINANCE_ALPHA, FORMAT_LUMINANCE_ALPHA8, false},
    {GL_LUMINANCE4_ALPHA4, GL_LUMINANCE_ALPHA, FORMAT_LUMINANCE_ALPHA8, false},
    {GL_LUMINANCE6_ALPHA2, GL_LUMINANCE_ALPHA, FORMAT_LUMINANCE_ALPHA8, false},
    {GL_LUMINANCE8_ALPHA8, GL_LUMINANCE_ALPHA, FORMAT_LUMINANCE_ALPHA8, false},
    {GL_LUMINANCE12_ALPHA4, GL_LUMINANCE_ALPHA, FORMAT_LUMINANCE_ALPHA8, false},
    {GL_LUMINANCE12_ALPHA12, GL_LUMINANCE_ALPHA, FORMAT_LUMINANCE_ALPHA8, false},
    {GL_LUMINANCE16_ALPHA16, GL_LUMINANCE_ALPHA, FORMAT_LUMINANCE_ALPHA8, false},
    {GL_SLUMINANCE_ALPHA, GL_LUMINANCE_ALPHA, FORMAT_LUMINANCE_ALPHA8, true},
    {GL_SLUMINANCE8_ALPHA8, GL_LUMINANCE_ALPHA, FORMAT_LUMINANCE_ALPHA8, true},
    {1, GL_LUMINANCE, FORMAT_LUMINANCE8, false},
    {GL_LUMINANCE, GL_LUMINANCE, FORMAT_LUMINANCE8, false},
    {GL_LUMINANCE4, GL_LUMINANCE, FORMAT_LUMINANCE8, false},
    {GL_LUMINANCE8, GL_LUMINANCE, FORMAT_LUMINANCE8, false},
    {GL_LUMINANCE12, GL_LUMINANCE, FORMAT_LUMINANCE8, false},
    {GL_LUMINANCE16, GL_LUMINANCE, FORMAT_LUMINANCE8, false},
    {GL_SLUMINANCE, GL_LUMINANCE, FORMAT_LUMINANCE8, true},
    {GL_SLUMINANCE8, GL_LUMINANCE, FORMAT_LUMINANCE8, true},
    {GL_ALPHA, GL_ALPHA, FORMAT_ALPHA8, false},
    {GL_ALPHA4, GL_ALPHA, FORMAT_ALPHA8, false},
    {GL_ALPHA8, GL_ALPHA, FORMAT_ALPHA8, false},
    {GL_ALPHA12, GL_ALPHA, FORMAT_ALPHA8, false},
    {GL_ALPHA16, GL_ALPHA, FORMAT_ALPHA8, false},
    {GL_DEPTH_COMPONENT, GL_DEPTH_COMPONENT, FORMAT_DEPTH24, false},
    {GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT, FORMAT_DEPTH16, false},
    {GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT, FORMAT_DEPTH24, false},
    {GL_DEPTH_COMPONENT32, GL_DEPTH_COMPONENT, FORMAT_DEPTH24, false},
    {GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, FORMAT_DEPTH32F, false},
    {GL_DEPTH_STENCIL, GL_DEPTH_STENCIL, FORMAT_DEPTH24, false},
    {GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL, FORMAT_DEPTH24, false},
    {GL_DEPTH32F_STENCIL8, GL_DEPTH_STENCIL, FORMAT_DEPTH32F, false},
};

/* We have no specific compressed format, so these are stored uncompressed, as the specification allows. */
static const TextureFormat generic_formats[] = {
    {GL_COMPRESSED_ALPHA, GL_ALPHA, FORMAT_ALPHA8, false},
    {GL_COMPRESSED_LUMINANCE, GL_LUMINANCE, FORMAT_LUMINANCE8, false},
    {GL_COMPRESSED_LUMINANCE_ALPHA, GL_LUMINANCE_ALPHA, FORMAT_LUMINANCE_ALPHA8, false},
    {GL_COMPRESSED_INTENSITY, GL_INTENSITY, FORMAT_INTENSITY8, false},
    {GL_COMPRESSED_RGB, GL_RGB, FORMAT_RGBX8, false},
    {GL_COMPRESSED_RGBA, GL_RGBA, FORMAT_RGBA8, false},
    {GL_COMPRESSED_SRGB, GL_RGB, FORMAT_RGBX8, true},
    {GL_COMPRESSED_SRGB_ALPHA, GL_RGBA, FORMAT_RGBA8, true},
    {GL_COMPRESSED_SLUMINANCE, GL_LUMINANCE, FORMAT_LUMINANCE8, true},
    {GL_COMPRESSED_SLUMINANCE_ALPHA, GL_LUMINANCE_ALPHA, FORMAT_LUMINANCE_ALPHA8, true},
};

static const TextureFormat *find_among(const TextureFormat *table, int count, GLenum name)
{
    for (int i = 0; i < count; i++) {
        if (table[i].name == name)
            return &table[i];
    }
    return NULL;
}

const TextureFormat *texture_format_find(GLenum name)
{
    const TextureFormat *format = find_among(formats, COUNT_OF(formats), name);
    return format ? format : find_among(generic_formats, COUNT_OF(generic_formats), name);
}

GLenum texture_format_reported_name(const TextureFormat *format)
{
    return find_among(generic_formats, COUNT_OF(generic_formats), format->name) ? format->base_format : format->name;
}

int texture_format_bits(const TextureFormat *format, GLenum size_name)
{
    GLenum base = format ? format->base_format : GL_NONE;
    switch (size_name) {
    case GL_TEXTURE_RED_SIZE:
    case GL_TEXTURE_GREEN_SIZE:
    case GL_TEXTURE_BLUE_SIZE:
        return base == GL_RGB || base == GL_RGBA ? 8 : 0;
    case GL_TEXTURE_ALPHA_SIZE:
        return base == GL_ALPHA || base == GL_LUMINANCE_ALPHA || base == GL_RGBA ? 8 : 0;
    case GL_TEXTURE_LUMINANCE_SIZE:
        return base == GL_LUMINANCE || base == GL_LUMINANCE_ALPHA ? 8 : 0;
    case GL_TEXTURE_INTENSITY_SIZE:
        return base == GL_INTENSITY ? 8 : 0;
    case GL_TEXTURE_DEPTH_SIZE:
        return format && texture_format_has_depth(format) ? format_info(format->storage)->channel[0].bits : 0;
    case GL_TEXTURE_STENCIL_SIZE:
        return base == GL_DEPTH_STENCIL ? 8 : 0;
    default:
        return -1;
    }
}
