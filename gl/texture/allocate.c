/* Commands that give a texture storage and no texels: immutable, multisample, or a buffer's. And invalidation. */
#include "gl/objects/buffer.h"
#include "gl/texture/storage.h"

static bool check_mutable(GlContext *gl, const Texture *texture)
{
    REQUIRE_OR(gl, !texture->immutable_levels, false, GL_INVALID_OPERATION, "the texture's storage is immutable");
    return true;
}

static int most_levels(ImageLayout layout, TextureShape shape)
{
    int levels = 1;
    while (levels < shape_table[shape].levels && layout_halve(&layout, shape))
        levels++;
    return levels;
}

static void answer_for_proxy(Texture *proxy, int levels)
{
    ImageLayout layout = proxy->images[0][0].layout;
    for (int level = 1; level < MAX_TEXTURE_LEVELS; level++) {
        bool exists = layout.format && level < levels && layout_halve(&layout, proxy->shape);
        proxy->images[0][level].layout = exists ? layout : (ImageLayout){.is_refused = !layout.format};
    }
}

static void make_immutable(GlContext *gl, Texture *texture, int levels, ImageLayout layout)
{
    TextureImage created[MAX_TEXTURE_LEVELS];
    for (int level = 0; level < levels; level++, layout_halve(&layout, texture->shape)) {
        if (!storage_create_fresh(gl, &(ImageSlot){.texture = texture, .level = level}, &layout, &created[level])) {
            while (level > 0)
                storage_discard(&created[--level]);
            return;
        }
    }
    storage_discard_all(texture);
    texture->immutable_levels = levels;
    for (int level = 0; level < levels; level++) {
        texture->images[0][level] = created[level];
        for (int face = 1; face < shape_faces(texture->shape); face++)
            texture->images[face][level] = storage_retain(&created[level]);
    }
    texture_images_changed(gl, texture);
}

static void allocate_levels(GlContext *gl, TargetSet dimensions, GLenum target, int levels, GLenum internal_format,
                            ImageLayout layout)
{
    ImageSlot slot;
    if (!texture_image_at_target(gl, target, 0, dimensions | TAKES_PROXY | TAKES_WHOLE_CUBE, &slot))
        return;
    Texture *texture = slot.texture;
    layout.format = internal_format_for_texture(gl->api, internal_format);
    REQUIRE(gl, layout.format && (layout.format->kind == INTERNAL_SIZED || layout_is_compressed(&layout)),
            GL_INVALID_ENUM, "0x%04X is not a sized internal format", internal_format);
    REQUIRE(gl, levels > 0 && has_inner_texels(&layout, texture->shape), GL_INVALID_VALUE,
            "the sizes and the number of levels must be at least 1");
    if (!layout_check(gl, texture->shape, &layout))
        return;
    REQUIRE(gl, levels <= most_levels(layout, texture->shape), GL_INVALID_OPERATION,
            "a texture of this size cannot have %d levels", levels);
    REQUIRE(gl, slot.is_proxy || texture->object.name, GL_INVALID_OPERATION, "texture 0 cannot be made immutable");

    if (check_mutable(gl, texture) && layout_check_limits(gl, &slot, &layout))
        make_immutable(gl, texture, levels, layout);
    if (slot.is_proxy)
        answer_for_proxy(texture, levels);
}

void gl_tex_storage_1d(GlContext *gl, GLenum target, GLsizei levels, GLenum internalformat, GLsizei width)
{
    allocate_levels(gl, TAKES_1D, target, levels, internalformat, (ImageLayout){.size = {width, 1, 1}});
}

void gl_tex_storage_2d(GlContext *gl, GLenum target, GLsizei levels, GLenum internalformat, GLsizei width,
                       GLsizei height)
{
    allocate_levels(gl, TAKES_2D, target, levels, internalformat, (ImageLayout){.size = {width, height, 1}});
}

void gl_tex_storage_3d(GlContext *gl, GLenum target, GLsizei levels, GLenum internalformat, GLsizei width,
                       GLsizei height, GLsizei depth)
{
    allocate_levels(gl, TAKES_3D, target, levels, internalformat, (ImageLayout){.size = {width, height, depth}});
}

static void allocate_samples(GlContext *gl, TargetSet dimensions, GLenum target, GLenum internal_format,
                             ImageLayout layout)
{
    ImageSlot slot;
    if (!texture_image_at_target(gl, target, 0, dimensions | TAKES_PROXY | TAKES_MULTISAMPLE, &slot))
        return;
    layout.format = internal_format_for_renderbuffer(gl->api, internal_format);
    REQUIRE(gl, layout.format, GL_INVALID_ENUM, "internal format 0x%04X cannot be drawn to", internal_format);
    REQUIRE(gl, layout.samples > 0, GL_INVALID_VALUE, "there must be at least one sample");
    REQUIRE(gl, slot.is_proxy || layout.samples <= internal_format_max_samples(gl->api, layout.format),
            GL_INVALID_OPERATION, "this format cannot have %d samples", layout.samples);
    REQUIRE(gl, layout.size[0] >= 0 && layout.size[1] >= 0 && layout.size[2] >= 0, GL_INVALID_VALUE,
            "a size is negative");
    layout.samples = max_int(layout.samples, TS_MAX_SAMPLES);

    TextureImage created;
    if (check_mutable(gl, slot.texture) && layout_check_limits(gl, &slot, &layout) &&
        storage_create(gl, &slot, &layout, false, &created))
        storage_install(gl, &slot, &created);
}

void gl_tex_image_2d_multisample(GlContext *gl, GLenum target, GLsizei samples, GLenum internalformat, GLsizei width,
                                 GLsizei height, GLboolean fixedsamplelocations)
{
    allocate_samples(gl, TAKES_2D, target, internalformat,
                     (ImageLayout){.size = {width, height, 1},
                                   .samples = samples,
                                   .has_free_sample_locations = !fixedsamplelocations});
}

void gl_tex_image_3d_multisample(GlContext *gl, GLenum target, GLsizei samples, GLenum internalformat, GLsizei width,
                                 GLsizei height, GLsizei depth, GLboolean fixedsamplelocations)
{
    allocate_samples(gl, TAKES_3D, target, internalformat,
                     (ImageLayout){.size = {width, height, depth},
                                   .samples = samples,
                                   .has_free_sample_locations = !fixedsamplelocations});
}

/* Those whose texels are a plain array of one, two or four numbers. */
static bool suits_buffer(const InternalFormat *format)
{
    static const GLenum normalized[] = {GL_R8,
                                        GL_RG8,
                                        GL_RGBA8,
                                        GL_R16,
                                        GL_RG16,
                                        GL_RGBA16,
                                        GL_ALPHA8,
                                        GL_ALPHA16,
                                        GL_LUMINANCE8,
                                        GL_LUMINANCE16,
                                        GL_INTENSITY8,
                                        GL_INTENSITY16,
                                        GL_LUMINANCE8_ALPHA8,
                                        GL_LUMINANCE16_ALPHA16};
    for (int i = 0; i < COUNT_OF(normalized); i++) {
        if (format->name == normalized[i])
            return true;
    }
    return (internal_format_is_integer(format) || format_is_float(format->storage)) &&
           internal_format_is_color(format) && format->base_format != GL_RGB && format->storage != FORMAT_RGB10_A2UI;
}

void gl_tex_buffer(GlContext *gl, GLenum target, GLenum internalformat, GLuint buffer)
{
    REQUIRE(gl, target == GL_TEXTURE_BUFFER, GL_INVALID_ENUM, "the target must be GL_TEXTURE_BUFFER");
    const InternalFormat *format = internal_format_for_texture(gl->api, internalformat);
    REQUIRE(gl, format && suits_buffer(format), GL_INVALID_ENUM, "0x%04X is not a format of buffer textures",
            internalformat);
    Buffer *object = names_find(gl, NAMES_BUFFER, buffer);
    REQUIRE(gl, object || !buffer, GL_INVALID_OPERATION, "%u is not a buffer object", buffer);

    Texture *texture = gl->texture.bound[gl->active_texture][SHAPE_BUFFER];
    texture->images[0][0].layout.format = format;
    OBJECT_BIND(texture->buffer, object);
    texture_changed(gl, texture);
}

/* Invalidation is only a hint, and we keep the texels. NULL after raising the error. */
static const Texture *find_invalidated(GlContext *gl, GLuint name, int level)
{
    const Texture *texture = names_find(gl, NAMES_TEXTURE, name);
    REQUIRE_OR(gl, texture, NULL, GL_INVALID_VALUE, "%u is not a texture", name);
    REQUIRE_OR(gl, level >= 0 && level < texture_level_limit(texture), NULL, GL_INVALID_VALUE,
               "the texture cannot have level %d", level);
    return texture;
}

void gl_invalidate_tex_image(GlContext *gl, GLuint texture, GLint level)
{
    find_invalidated(gl, texture, level);
}

void gl_invalidate_tex_sub_image(GlContext *gl, GLuint texture, GLint level, GLint xoffset, GLint yoffset,
                                 GLint zoffset, GLsizei width, GLsizei height, GLsizei depth)
{
    const Texture *object = find_invalidated(gl, texture, level);
    if (!object)
        return;
    ImageLayout layout = layout_of_level(object, 0, level);
    layout.size[2] *= shape_faces(object->shape);
    layout_check_part(gl, object->shape, &layout, &(Box){{xoffset, yoffset, zoffset}, {width, height, depth}});
}
