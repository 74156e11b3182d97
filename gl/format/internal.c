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
    if (!format || name <= 4 || !(format->target_apis & api || (name == GL_RGB9_E5 && api & API_DESKTOP)))
        return NULL;
    return api & API_DESKTOP || format->kind == INTERNAL_SIZED || name == GL_BGRA ? format : NULL;
}

const InternalFormat *internal_format_sized(const InternalFormat *format)
{
    bool has_size = format->kind == INTERNAL_SIZED || format->kind == INTERNAL_COMPRESSED;
    for (const InternalFormat *sized = internal_formats; !has_size && sized < internal_formats + internal_format_count;
         sized++) {
        if (sized->kind == INTERNAL_SIZED && sized->storage == format->storage &&
            sized->base_format == format->base_format)
            return sized;
    }
    return format;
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
    if (name == GL_TEXTURE_ALPHA_SIZE && format && format->compression == COMPRESSION_DXT3)
        return 4;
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
    return internal_format_for_renderbuffer(api, format->name) ? TS_MAX_SAMPLES : 0;
}

/* Red, green, blue and alpha, as opposed to luminance and its kind. */
static bool is_exact_color(const InternalFormat *format)
{
    GLenum base = format->base_format;
    return format->is_exact && (base == GL_RGBA || base == GL_RGB || base == GL_RG || base == GL_RED);
}

int internal_format_bits(const InternalFormat *format)
{
    if (format->kind == INTERNAL_COMPRESSED)
        return 8 * format_info(compression_block_format(format->compression))->bytes;
    const FormatInfo *info = format_info(format->storage);
    return 8 * info->bytes - (info->channel[3].source == SOURCE_ONE ? info->channel[3].bits : 0);
}

Format internal_format_in_buffer(const InternalFormat *format)
{
    const FormatInfo *info = format_info(format->storage);
    if (!format->is_exact || info->channel[0].bits % 8 || info->numeric == NUMERIC_SRGB ||
        info->numeric == NUMERIC_SNORM)
        return FORMAT_COUNT;
    if (format->base_format != GL_RGB)
        return format->storage;
    if (info->channel[0].bits != 32)
        return FORMAT_COUNT;
    return info->numeric == NUMERIC_FLOAT  ? FORMAT_RGB32F
           : info->numeric == NUMERIC_UINT ? FORMAT_RGB32UI
                                           : FORMAT_RGB32I;
}

bool internal_format_suits_image(Api api, const InternalFormat *format)
{
    if (!is_exact_color(format) || format_is_srgb(format->storage) || !(format->texture_apis & api))
        return false;
    int bits = format_info(format->storage)->channel[0].bits;
    if (api == API_ES)
        return format->base_format == GL_RGBA ? bits != 10 : format->base_format == GL_RED && bits == 32;
    return format->base_format != GL_RGB || format->name == GL_R11F_G11F_B10F;
}

GLenum internal_format_view_class(const InternalFormat *format)
{
    static const uint16_t by_bytes[MAX_PIXEL_BYTES + 1] = {
        [1] = GL_VIEW_CLASS_8_BITS,   [2] = GL_VIEW_CLASS_16_BITS,  [3] = GL_VIEW_CLASS_24_BITS,
        [4] = GL_VIEW_CLASS_32_BITS,  [6] = GL_VIEW_CLASS_48_BITS,  [8] = GL_VIEW_CLASS_64_BITS,
        [12] = GL_VIEW_CLASS_96_BITS, [16] = GL_VIEW_CLASS_128_BITS};
    static const uint16_t by_compression[COMPRESSION_ASTC] = {
        [COMPRESSION_DXT1] = GL_VIEW_CLASS_S3TC_DXT1_RGB,    [COMPRESSION_DXT1_ALPHA] = GL_VIEW_CLASS_S3TC_DXT1_RGBA,
        [COMPRESSION_DXT3] = GL_VIEW_CLASS_S3TC_DXT3_RGBA,   [COMPRESSION_DXT5] = GL_VIEW_CLASS_S3TC_DXT5_RGBA,
        [COMPRESSION_RGTC_R] = GL_VIEW_CLASS_RGTC1_RED,      [COMPRESSION_RGTC_SIGNED_R] = GL_VIEW_CLASS_RGTC1_RED,
        [COMPRESSION_RGTC_RG] = GL_VIEW_CLASS_RGTC2_RG,      [COMPRESSION_RGTC_SIGNED_RG] = GL_VIEW_CLASS_RGTC2_RG,
        [COMPRESSION_BC7] = GL_VIEW_CLASS_BPTC_UNORM,        [COMPRESSION_BC6H] = GL_VIEW_CLASS_BPTC_FLOAT,
        [COMPRESSION_BC6H_SIGNED] = GL_VIEW_CLASS_BPTC_FLOAT};
    if (format->kind == INTERNAL_COMPRESSED)
        return format->compression < COMPRESSION_ASTC ? by_compression[format->compression] : GL_NONE;
    return is_exact_color(format) ? by_bytes[internal_format_bits(format) / 8] : GL_NONE;
}

bool internal_formats_share_views(const InternalFormat *a, const InternalFormat *b)
{
    GLenum view_class = internal_format_view_class(a);
    return a == b || (view_class != GL_NONE && view_class == internal_format_view_class(b));
}

bool internal_format_has_mipmaps(Api api, const InternalFormat *format)
{
    if (internal_format_is_integer(format) || internal_format_has_stencil(format))
        return false;
    /* In ES, only an unsized format with a floating-point type leads to one that ES has no name for. */
    bool is_unsized = format->kind == INTERNAL_UNSIZED || !(format->texture_apis & API_ES);
    return api != API_ES || (internal_format_is_color(format) && (is_unsized || format->target_apis & API_ES));
}
