/* Finding internal formats, and the questions that GL asks about them. */
#include "gl/format/internal.h"

#include "core/sizes.h"

const InternalFormat *internal_format_find(GLenum name)
{
    for (int i = 0; i < internal_format_count; i++) {
        if (internal_formats[i].name == name)
            return &internal_formats[i];
    }
    return NULL;
}

const InternalFormat *internal_format_for_texture(Api api, GLenum name)
{
    const InternalFormat *format = internal_format_find(name);
    return format && format->texture_apis & api ? format : NULL;
}

const InternalFormat *internal_format_for_renderbuffer(Api api, GLenum name)
{
    const InternalFormat *format = internal_format_find(name);
    /* The desktop takes a shared exponent too, and then finds the framebuffer incomplete. */
    if (!format || name <= 4 || !(format->target_apis & api || (name == GL_RGB9_E5 && api != API_ES)))
        return NULL;
    return api != API_ES || format->kind == INTERNAL_SIZED || name == GL_BGRA ? format : NULL;
}

GLenum internal_format_reported_name(const InternalFormat *format)
{
    if (format->kind != INTERNAL_GENERIC)
        return format->name;
    const InternalFormat *unsized = internal_formats;
    while (unsized->kind != INTERNAL_UNSIZED || unsized->storage != format->storage)
        unsized++;
    return unsized->name;
}

GLenum component_type_of(Format storage)
{
    static const GLenum types[] = {[NUMERIC_UNORM] = GL_UNSIGNED_NORMALIZED, [NUMERIC_SRGB] = GL_UNSIGNED_NORMALIZED,
                                   [NUMERIC_SNORM] = GL_SIGNED_NORMALIZED,   [NUMERIC_FLOAT] = GL_FLOAT,
                                   [NUMERIC_UINT] = GL_UNSIGNED_INT,         [NUMERIC_SINT] = GL_INT};
    return types[format_info(storage)->numeric];
}

/* Each with the channel that holds it, and the base formats that have it. */
static const struct {
    GLenum size_name, type_name;
    int channel;
    GLenum bases[4];
} components[] = {
    {GL_TEXTURE_RED_SIZE, GL_TEXTURE_RED_TYPE, 0, {GL_RGBA, GL_RGB, GL_RG, GL_RED}},
    {GL_TEXTURE_GREEN_SIZE, GL_TEXTURE_GREEN_TYPE, 1, {GL_RGBA, GL_RGB, GL_RG}},
    {GL_TEXTURE_BLUE_SIZE, GL_TEXTURE_BLUE_TYPE, 2, {GL_RGBA, GL_RGB}},
    {GL_TEXTURE_ALPHA_SIZE, GL_TEXTURE_ALPHA_TYPE, 3, {GL_RGBA, GL_ALPHA, GL_LUMINANCE_ALPHA}},
    {GL_TEXTURE_LUMINANCE_SIZE, GL_TEXTURE_LUMINANCE_TYPE, 0, {GL_LUMINANCE, GL_LUMINANCE_ALPHA}},
    {GL_TEXTURE_INTENSITY_SIZE, GL_TEXTURE_INTENSITY_TYPE, 0, {GL_INTENSITY}},
    {GL_TEXTURE_DEPTH_SIZE, GL_TEXTURE_DEPTH_TYPE, 0, {GL_DEPTH_COMPONENT, GL_DEPTH_STENCIL}},
};

int internal_format_query(const InternalFormat *format, GLenum name)
{
    if (name == GL_TEXTURE_STENCIL_SIZE)
        return format && internal_format_has_stencil(format) ? 8 : 0;
    if (name == GL_TEXTURE_SHARED_SIZE)
        return format && format->storage == FORMAT_RGB9_E5 ? 5 : 0;
    for (int i = 0; i < COUNT_OF(components); i++) {
        if (name != components[i].size_name && name != components[i].type_name)
            continue;
        bool has_it = false;
        for (int b = 0; b < COUNT_OF(components[i].bases); b++)
            has_it |= format && format->base_format == components[i].bases[b];
        if (!has_it)
            return 0;
        return name == components[i].type_name ? (int)component_type_of(format->storage)
                                               : format_info(format->storage)->channel[components[i].channel].bits;
    }
    return -1;
}

int internal_format_named_bits(const InternalFormat *format, int c)
{
    Channel channel = format_info(format->storage)->channel[c];
    if (channel.source != c)
        return 0;
    if (format->name == GL_RGB565)
        return c == 1 ? 6 : 5;
    if (format->name == GL_RGB5_A1)
        return c == 3 ? 1 : 5;
    return format->name == GL_RGBA4 ? 4 : channel.bits;
}

int internal_format_max_samples(Api api, const InternalFormat *format)
{
    return api == API_ES && internal_format_is_integer(format) ? 0 : TS_MAX_SAMPLES;
}

bool internal_format_has_mipmaps(Api api, const InternalFormat *format)
{
    if (internal_format_is_integer(format) || internal_format_has_stencil(format))
        return false;
    /* In ES, only an unsized format with a floating-point type leads to one that ES has no name for. */
    bool is_unsized = format->kind == INTERNAL_UNSIZED || !(format->texture_apis & API_ES);
    return api != API_ES || (internal_format_is_color(format) && (is_unsized || format->target_apis & API_ES));
}
