/* Commands that give a texture storage and no texels: immutable, multisample, or a buffer's. */
#include "gl/texture/storage.h"

enum { FOR_LEVELS = TAKES_PROXY | TAKES_WHOLE_CUBE, FOR_SAMPLES = FOR_LEVELS | TAKES_MULTISAMPLE };

static bool check_mutable(GlContext *gl, const Texture *texture)
{
    REQUIRE_OR(gl, !texture->immutable_levels, false, GL_INVALID_OPERATION, "the texture's storage is immutable");
    return true;
}

static bool check_named(GlContext *gl, const ImageSlot *slot)
{
    REQUIRE_OR(gl, slot->is_proxy || slot->texture->object.name, false, GL_INVALID_OPERATION,
               "texture 0 cannot be made immutable");
    return true;
}

/* What immutable storage asks of a format and a size. */
static bool check_storage(GlContext *gl, const ImageSlot *slot, GLenum internal_format, const ImageLayout *layout)
{
    const InternalFormat *format = internal_format_find(internal_format);
    REQUIRE_OR(gl, format && (format->kind == INTERNAL_SIZED || format->kind == INTERNAL_COMPRESSED), false,
               GL_INVALID_ENUM, "0x%04X is not a sized internal format", internal_format);
    REQUIRE_OR(gl, has_inner_texels(layout, slot->texture->shape), false, GL_INVALID_VALUE,
               "each size must be at least 1");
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

static void allocate_levels(GlContext *gl, ImageSlot slot, int levels, GLenum internal_format, ImageLayout layout)
{
    Texture *texture = slot.texture;
    if (!texture)
        return;
    REQUIRE(gl, levels > 0, GL_INVALID_VALUE, "there must be at least one level");
    layout.format = internal_format_for_texture(gl->api, internal_format);
    REQUIRE(gl, layout.format, GL_INVALID_ENUM, "0x%04X is not an internal format of textures", internal_format);
    if (!check_storage(gl, &slot, internal_format, &layout) || !layout_check(gl, texture->shape, &layout))
        return;
    REQUIRE(gl, levels <= most_levels(layout, texture->shape), GL_INVALID_OPERATION,
            "a texture of this size cannot have %d levels", levels);

    if (check_named(gl, &slot) && check_mutable(gl, texture) && layout_check_limits(gl, &slot, &layout))
        make_immutable(gl, texture, levels, layout);
    if (slot.is_proxy)
        answer_for_proxy(texture, levels);
}

void gl_tex_storage_1d(GlContext *gl, GLenum target, GLsizei levels, GLenum internalformat, GLsizei width)
{
    allocate_levels(gl, slot_at_target(gl, target, 0, TAKES_1D | FOR_LEVELS), levels, internalformat,
                    (ImageLayout){.size = {width, 1, 1}});
}

void gl_texture_storage_1d(GlContext *gl, GLuint texture, GLsizei levels, GLenum internalformat, GLsizei width)
{
    allocate_levels(gl, slot_of_name(gl, texture, 0, TAKES_1D | FOR_LEVELS), levels, internalformat,
                    (ImageLayout){.size = {width, 1, 1}});
}

void gl_tex_storage_2d(GlContext *gl, GLenum target, GLsizei levels, GLenum internalformat, GLsizei width,
                       GLsizei height)
{
    allocate_levels(gl, slot_at_target(gl, target, 0, TAKES_2D | FOR_LEVELS), levels, internalformat,
                    (ImageLayout){.size = {width, height, 1}});
}

void gl_texture_storage_2d(GlContext *gl, GLuint texture, GLsizei levels, GLenum internalformat, GLsizei width,
                           GLsizei height)
{
    allocate_levels(gl, slot_of_name(gl, texture, 0, TAKES_2D | FOR_LEVELS), levels, internalformat,
                    (ImageLayout){.size = {width, height, 1}});
}

void gl_tex_storage_3d(GlContext *gl, GLenum target, GLsizei levels, GLenum internalformat, GLsizei width,
                       GLsizei height, GLsizei depth)
{
    allocate_levels(gl, slot_at_target(gl, target, 0, TAKES_3D | FOR_LEVELS), levels, internalformat,
                    (ImageLayout){.size = {width, height, depth}});
}

void gl_texture_storage_3d(GlContext *gl, GLuint texture, GLsizei levels, GLenum internalformat, GLsizei width,
                           GLsizei height, GLsizei depth)
{
    allocate_levels(gl, slot_of_name(gl, texture, 0, TAKES_3D | FOR_LEVELS), levels, internalformat,
                    (ImageLayout){.size = {width, height, depth}});
}

static ImageLayout sampled_layout(int samples, int width, int height, int depth, bool has_fixed_locations)
{
    return (ImageLayout){
        .size = {width, height, depth}, .samples = samples, .has_free_sample_locations = !has_fixed_locations};
}

/* Completes the layout. False if there is nothing to allocate: after an error, or for a proxy. */
static bool check_samples(GlContext *gl, const ImageSlot *slot, GLenum internal_format, ImageLayout *layout)
{
    layout->format = internal_format_for_renderbuffer(gl->api, internal_format);
    REQUIRE_OR(gl, layout->format && layout->format->target_apis & gl->api, false, GL_INVALID_ENUM,
               "internal format 0x%04X cannot be drawn to", internal_format);
    REQUIRE_OR(gl, layout->samples > 0, false, GL_INVALID_VALUE, "there must be at least one sample");
    REQUIRE_OR(gl, slot->is_proxy || layout->samples <= TS_MAX_SAMPLES, false, GL_INVALID_OPERATION,
               "an image cannot have %d samples", layout->samples);
    REQUIRE_OR(gl, layout->size[0] >= 0 && layout->size[1] >= 0 && layout->size[2] >= 0, false, GL_INVALID_VALUE,
               "a size is negative");
    layout->samples = max_int(layout->samples, TS_MAX_SAMPLES);
    return layout_check_limits(gl, slot, layout) && check_mutable(gl, slot->texture);
}

static void allocate_samples(GlContext *gl, ImageSlot slot, GLenum internal_format, ImageLayout layout)
{
    TextureImage created;
    if (slot.texture && check_samples(gl, &slot, internal_format, &layout) &&
        storage_create(gl, &slot, &layout, false, &created))
        storage_install(gl, &slot, &created);
}

static void allocate_immutable_samples(GlContext *gl, ImageSlot slot, GLenum internal_format, ImageLayout layout)
{
    if (slot.texture && check_storage(gl, &slot, internal_format, &layout) && check_named(gl, &slot) &&
        check_samples(gl, &slot, internal_format, &layout))
        make_immutable(gl, slot.texture, 1, layout);
}

void gl_tex_image_2d_multisample(GlContext *gl, GLenum target, GLsizei samples, GLenum internalformat, GLsizei width,
                                 GLsizei height, GLboolean fixedsamplelocations)
{
    allocate_samples(gl, slot_at_target(gl, target, 0, TAKES_2D | FOR_SAMPLES), internalformat,
                     sampled_layout(samples, width, height, 1, fixedsamplelocations));
}

void gl_tex_storage_2d_multisample(GlContext *gl, GLenum target, GLsizei samples, GLenum internalformat, GLsizei width,
                                   GLsizei height, GLboolean fixedsamplelocations)
{
    allocate_immutable_samples(gl, slot_at_target(gl, target, 0, TAKES_2D | FOR_SAMPLES), internalformat,
                               sampled_layout(samples, width, height, 1, fixedsamplelocations));
}

void gl_texture_storage_2d_multisample(GlContext *gl, GLuint texture, GLsizei samples, GLenum internalformat,
                                       GLsizei width, GLsizei height, GLboolean fixedsamplelocations)
{
    allocate_immutable_samples(gl, slot_of_name(gl, texture, 0, TAKES_2D | FOR_SAMPLES), internalformat,
                               sampled_layout(samples, width, height, 1, fixedsamplelocations));
}

void gl_tex_image_3d_multisample(GlContext *gl, GLenum target, GLsizei samples, GLenum internalformat, GLsizei width,
                                 GLsizei height, GLsizei depth, GLboolean fixedsamplelocations)
{
    allocate_samples(gl, slot_at_target(gl, target, 0, TAKES_3D | FOR_SAMPLES), internalformat,
                     sampled_layout(samples, width, height, depth, fixedsamplelocations));
}

void gl_tex_storage_3d_multisample(GlContext *gl, GLenum target, GLsizei samples, GLenum internalformat, GLsizei width,
                                   GLsizei height, GLsizei depth, GLboolean fixedsamplelocations)
{
    allocate_immutable_samples(gl, slot_at_target(gl, target, 0, TAKES_3D | FOR_SAMPLES), internalformat,
                               sampled_layout(samples, width, height, depth, fixedsamplelocations));
}

void gl_texture_storage_3d_multisample(GlContext *gl, GLuint texture, GLsizei samples, GLenum internalformat,
                                       GLsizei width, GLsizei height, GLsizei depth, GLboolean fixedsamplelocations)
{
    allocate_immutable_samples(gl, slot_of_name(gl, texture, 0, TAKES_3D | FOR_SAMPLES), internalformat,
                               sampled_layout(samples, width, height, depth, fixedsamplelocations));
}

static void attach_buffer(GlContext *gl, Texture *texture, GLenum internal_format, GLuint name, size_t offset,
                          size_t size)
{
    const InternalFormat *format = internal_format_for_texture(gl->api, internal_format);
    REQUIRE(gl, format && internal_format_in_buffer(format) != FORMAT_COUNT, GL_INVALID_ENUM,
            "0x%04X is not a format of buffer textures", internal_format);
    Buffer *buffer = names_find(gl, NAMES_BUFFER, name);
    REQUIRE(gl, buffer || !name, GL_INVALID_OPERATION, "%u is not a buffer object", name);
    REQUIRE(gl, !buffer || (offset <= buffer->size && size <= buffer->size - offset), GL_INVALID_VALUE,
            "the range does not lie inside the buffer");

    texture->images[0][0].layout.format = format;
    OBJECT_BIND(texture->buffer.buffer, buffer);
    texture->buffer.offset = offset;
    texture->buffer.size = size;
    texture_changed(gl, texture);
}

static void attach_range(GlContext *gl, Texture *texture, GLenum internal_format, GLuint name, GLintptr offset,
                         GLsizeiptr size)
{
    REQUIRE(gl, !name || (offset >= 0 && size > 0), GL_INVALID_VALUE, "the offset is negative, or the range is empty");
    REQUIRE(gl, !name || offset % TEXTURE_BUFFER_ALIGNMENT == 0, GL_INVALID_VALUE,
            "the offset must be a multiple of %d", TEXTURE_BUFFER_ALIGNMENT);
    attach_buffer(gl, texture, internal_format, name, name ? (size_t)offset : 0, name ? (size_t)size : 0);
}

/* Takes NULL, and returns it after raising the error. */
static Texture *as_buffer_texture(GlContext *gl, Texture *texture, GLenum error)
{
    REQUIRE_OR(gl, !texture || texture->shape == SHAPE_BUFFER, NULL, error, "the target must be GL_TEXTURE_BUFFER");
    return texture;
}

void gl_tex_buffer(GlContext *gl, GLenum target, GLenum internalformat, GLuint buffer)
{
    Texture *object = as_buffer_texture(gl, texture_at_target(gl, target), GL_INVALID_ENUM);
    if (object)
        attach_buffer(gl, object, internalformat, buffer, 0, 0);
}

void gl_tex_buffer_range(GlContext *gl, GLenum target, GLenum internalformat, GLuint buffer, GLintptr offset,
                         GLsizeiptr size)
{
    Texture *object = as_buffer_texture(gl, texture_at_target(gl, target), GL_INVALID_ENUM);
    if (object)
        attach_range(gl, object, internalformat, buffer, offset, size);
}

void gl_texture_buffer(GlContext *gl, GLuint texture, GLenum internalformat, GLuint buffer)
{
    Texture *object = as_buffer_texture(gl, texture_of_name(gl, texture), GL_INVALID_OPERATION);
    if (object)
        attach_buffer(gl, object, internalformat, buffer, 0, 0);
}

void gl_texture_buffer_range(GlContext *gl, GLuint texture, GLenum internalformat, GLuint buffer, GLintptr offset,
                             GLsizeiptr size)
{
    Texture *object = as_buffer_texture(gl, texture_of_name(gl, texture), GL_INVALID_OPERATION);
    if (object)
        attach_range(gl, object, internalformat, buffer, offset, size);
}
