/* Image units: binding a level of a texture for shaders to load and store, and the snapshot of that. */
#include "gl/texture/image_units.h"

#include "gl/objects/bindings.h"
#include "gl/texture/layout.h"
#include "gl/texture/levels.h"

/* ---- Binding ---- */

static ImageUnit empty_unit(const GlContext *gl)
{
    return (ImageUnit){.access = GL_READ_ONLY, .format = gl->api == API_ES ? GL_R32UI : GL_R8};
}

static void set_unit(GlContext *gl, GLuint index, ImageUnit value)
{
    ImageUnit *unit = &gl->texture.image_unit[index];
    object_retain(value.texture);
    object_release(unit->texture);
    *unit = value;
    gl->dirty |= DIRTY_TEXTURE;
}

void image_units_unbind(GlContext *gl, const Texture *texture)
{
    for (GLuint i = 0; i < IMAGE_UNITS; i++) {
        if (!texture || gl->texture.image_unit[i].texture == texture)
            set_unit(gl, i, empty_unit(gl));
    }
}

static bool suits_image(const GlContext *gl, const InternalFormat *format)
{
    return format && internal_format_suits_image(gl->api, format);
}

void gl_bind_image_texture(GlContext *gl, GLuint unit, GLuint texture, GLint level, GLboolean layered, GLint layer,
                           GLenum access, GLenum format)
{
    Texture *found = texture ? names_find(gl, NAMES_TEXTURE, texture) : NULL;
    REQUIRE(gl, unit < IMAGE_UNITS, GL_INVALID_VALUE, "the image unit must be below %d", IMAGE_UNITS);
    REQUIRE(gl, found || !texture, GL_INVALID_VALUE, "%u is not a texture", texture);
    REQUIRE(gl, level >= 0 && layer >= 0, GL_INVALID_VALUE, "the level or the layer is negative");
    REQUIRE(gl, access == GL_READ_ONLY || access == GL_WRITE_ONLY || access == GL_READ_WRITE, GL_INVALID_ENUM,
            "0x%04X is not a kind of access", access);
    REQUIRE(gl, suits_image(gl, internal_format_find(format)), GL_INVALID_VALUE, "0x%04X is not a format of images",
            format);
    REQUIRE(gl, !found || found->immutable_levels || gl->api != API_ES, GL_INVALID_OPERATION,
            "the texture's storage is not immutable");
    set_unit(gl, unit, (ImageUnit){found, level, layer, layered != GL_FALSE, access, format});
}

static void bind_whole_texture(GlContext *gl, GLuint unit, GLuint name)
{
    Texture *texture = texture_of_name(gl, name);
    if (!texture)
        return;
    ImageLayout layout = layout_of_level(texture, 0, 0);
    REQUIRE(gl, texture->shape == SHAPE_BUFFER || has_inner_texels(&layout, texture->shape), GL_INVALID_OPERATION,
            "texture %u has no level 0", name);
    REQUIRE(gl, suits_image(gl, layout.format), GL_INVALID_OPERATION, "texture %u has no format of images", name);
    set_unit(gl, unit,
             (ImageUnit){texture, .is_layered = true, .access = GL_READ_WRITE, .format = layout.format->name});
}

void gl_bind_image_textures(GlContext *gl, GLuint first, GLsizei count, const GLuint *textures)
{
    if (!check_binding_run(gl, first, count, IMAGE_UNITS))
        return;
    for (GLuint i = 0; i < (GLuint)count; i++) {
        if (textures && textures[i])
            bind_whole_texture(gl, first + i, textures[i]);
        else
            set_unit(gl, first + i, empty_unit(gl));
    }
}

/* -1 if the name is not of a unit's state. */
static int64_t state_of(const ImageUnit *unit, GLenum name)
{
    switch (name) {
    case GL_IMAGE_BINDING_NAME:
        return object_name(unit->texture);
    case GL_IMAGE_BINDING_LEVEL:
        return unit->level;
    case GL_IMAGE_BINDING_LAYERED:
        return unit->is_layered;
    case GL_IMAGE_BINDING_LAYER:
        return unit->layer;
    case GL_IMAGE_BINDING_ACCESS:
        return unit->access;
    case GL_IMAGE_BINDING_FORMAT:
        return unit->format;
    default:
        return -1;
    }
}

bool image_units_get(GlContext *gl, GLenum name, GLuint index, Answer answer)
{
    int64_t value = state_of(&gl->texture.image_unit[index % IMAGE_UNITS], name);
    if (value < 0)
        return false;
    REQUIRE_OR(gl, index < IMAGE_UNITS, true, GL_INVALID_VALUE, "the image unit must be below %d", IMAGE_UNITS);
    answer_value(answer, (double)value);
    return true;
}

/* ---- Snapshots ---- */

/* By the rules of section 8.26, but for whether the layer exists. `format` is the unit's. */
static bool is_valid(const GlContext *gl, const ImageUnit *unit, Format format)
{
    /* Programs often leave the filters of an image as they began, which would make it incomplete. */
    static const SamplerParameters unfiltered = {.min_filter = GL_NEAREST, .mag_filter = GL_NEAREST};
    const Texture *texture = unit->texture;
    if (!texture)
        return false;
    if (texture->shape != SHAPE_BUFFER) {
        int base = levels_base(texture), count = levels_count_complete(gl, texture, &unfiltered);
        if (unit->level < base || unit->level >= base + count)
            return false;
    }
    const InternalFormat *own = texture->images[0][texture->shape == SHAPE_BUFFER ? 0 : unit->level].layout.format;
    return suits_image(gl, own) && format_info(own->storage)->bytes == format_info(format)->bytes;
}

/* Each of the next two gives `texels` its size and memory, if there are any, and returns false if memory ran out. */
static bool hold_buffer(GlContext *gl, const Texture *texture, bool writes, Image *texels)
{
    HeldBytes held;
    int width = layout_of_level(texture, 0, 0).size[0];
    size_t bytes = (size_t)width * format_info(texels->format)->bytes;
    if (!(writes ? buffer_hold_written(gl, &texture->buffer, DIRTY_TEXTURE, &held)
                 : buffer_hold_texels(gl, &texture->buffer, bytes, DIRTY_TEXTURE, &held)))
        return false;
    texels->width = width;
    texels->height = texels->layers = 1;
    texels->pixels = (uint8_t *)held.bytes;
    return true;
}

static bool hold_level(GlContext *gl, const ImageUnit *unit, bool writes, Image *texels)
{
    bool is_one_layer = !unit->is_layered && texture_has_layers(unit->texture);
    bool is_face = is_one_layer && unit->texture->shape == SHAPE_CUBE;
    int layer = is_face ? 0 : is_one_layer ? unit->layer : ALL_LAYERS;
    TextureAttachment level;
    if (!texture_attachment(unit->texture, is_face ? unit->layer : 0, unit->level, layer, &level))
        return false;
    Image *image = level.image;
    if (!image)
        return true;
    bool is_held =
        writes ? renderer_hold_written_image(gl->renderer, image) : renderer_hold_texture(gl->renderer, image);
    *texels = (Image){.format = texels->format,
                      .width = image->width,
                      .height = image->height,
                      .layers = image->layers,
                      .samples = image->samples,
                      .pixels = image->pixels,
                      .row_stride = image->row_stride,
                      .layer_stride = image->layer_stride,
                      .sample_stride = image->sample_stride};
    image_release(image);
    return is_held;
}

const Sampler *texture_snapshot_image(GlContext *gl, int unit, bool has_effects)
{
    static const uint8_t nothing[CACHE_LINE];
    const ImageUnit *bound = &gl->texture.image_unit[unit];
    Image texels = {.format = internal_format_find(bound->format)->storage, .samples = 1, .pixels = (uint8_t *)nothing};
    bool writes = has_effects && bound->access != GL_READ_ONLY;
    if (is_valid(gl, bound, texels.format) &&
        !(bound->texture->shape == SHAPE_BUFFER ? hold_buffer(gl, bound->texture, writes, &texels)
                                                : hold_level(gl, bound, writes, &texels)))
        return NULL;

    struct {
        Sampler sampler;
        Codec codec;
    } *snapshot = renderer_allocate(gl->renderer, sizeof *snapshot);
    if (!snapshot)
        return NULL;
    SamplerState state = {.shape = !texels.row_stride   ? SHAPE_BUFFER
                                   : texels.samples > 1 ? SHAPE_MULTISAMPLE_ARRAY
                                                        : SHAPE_2D_ARRAY,
                          .swizzle = {SOURCE_RED, SOURCE_GREEN, SOURCE_BLUE, SOURCE_ALPHA}};
    sampler_init(&snapshot->sampler, &gl->settings, &state, &(const Image *){&texels}, 1);
    if (writes) {
        snapshot->codec = format_codec(texels.format);
        snapshot->sampler.store_codec = &snapshot->codec;
    }
    return &snapshot->sampler;
}
