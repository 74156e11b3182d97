#include "gl/texture/levels.h"

#include "core/texture/mipmap.h"
#include "gl/texture/sampling.h"
#include "gl/texture/storage.h"

int levels_base(const Texture *texture)
{
    int base = texture->parameters.base_level;
    return texture->immutable_levels ? min_int(base, texture->immutable_levels - 1) : base;
}

int levels_last(const Texture *texture)
{
    int last = texture->parameters.max_level;
    return texture->immutable_levels ? clamp_int(last, levels_base(texture), texture->immutable_levels - 1)
                                     : min_int(last, texture_level_limit(texture) - 1);
}

int levels_layers(const Texture *texture)
{
    TextureShape shape = texture->shape;
    return shape_is_array(shape) ? texture->images[0][0].layout.size[shape_axes(shape)] : shape_faces(shape);
}

/* NULL unless the base level has texels, alike on every face. */
static const ImageLayout *complete_base(const Texture *texture)
{
    int base = levels_base(texture);
    if (base >= texture_level_limit(texture))
        return NULL;
    const ImageLayout *layout = &texture->images[0][base].layout;
    return has_inner_texels(layout, texture->shape) && layout_faces_agree(texture, base, layout) ? layout : NULL;
}

/* From a complete base level on; 0 unless they make a whole mipmap. */
static int count_mipmap_levels(const Texture *texture)
{
    int base = levels_base(texture), level = base + 1;
    if (base > levels_last(texture))
        return 0;
    ImageLayout layout = texture->images[0][base].layout;
    for (; level <= levels_last(texture) && layout_halve(&layout, texture->shape); level++) {
        if (!layout_faces_agree(texture, level, &layout))
            return 0;
    }
    return level - base;
}

static bool suits_filters(const GlContext *gl, const Texture *texture, const ImageLayout *layout,
                          const SamplerParameters *sampling)
{
    bool is_nearest = sampling->mag_filter == GL_NEAREST &&
                      (sampling->min_filter == GL_NEAREST || sampling->min_filter == GL_NEAREST_MIPMAP_NEAREST);
    bool es_reads_depth = gl->api == API_ES && internal_format_has_depth(layout->format) && !layout->is_unsized &&
                          sampling->compare_mode == GL_NONE;
    return is_nearest || !(internal_format_is_integer(layout->format) ||
                           texture_samples_stencil(texture, layout->format) || es_reads_depth);
}

int levels_count_complete(const GlContext *gl, const Texture *texture, const SamplerParameters *sampling)
{
    const ImageLayout *base = complete_base(texture);
    if (!base || shape_is_multisample(texture->shape))
        return base != NULL;
    if (!suits_filters(gl, texture, base, sampling))
        return 0;
    /* Programs fetch from the other levels even where the filter has no use for them. */
    int count = count_mipmap_levels(texture);
    return filter_uses_mipmap(sampling->min_filter) ? count : max_int(count, 1);
}

bool levels_can_attach(const Texture *texture, int level)
{
    int base = levels_base(texture);
    if (texture->immutable_levels)
        return true;
    return complete_base(texture) && (level == base || (level > base && level < base + count_mipmap_levels(texture)));
}

/* Programs copy integers without setting a filter for them, so only the levels count, and not the format. */
bool levels_can_copy(const Texture *texture, int level)
{
    bool needs_mipmap = level != levels_base(texture) || filter_uses_mipmap(texture->parameters.sampling.min_filter);
    return texture->immutable_levels || (complete_base(texture) && (!needs_mipmap || count_mipmap_levels(texture)));
}

/* A level that fits already stays where it is, as a framebuffer may have it. */
static bool prepare_level(GlContext *gl, ImageSlot slot, int faces, const ImageLayout *layout)
{
    for (int end = slot.face + faces; slot.face < end; slot.face++) {
        TextureImage created;
        if (layouts_are_equal(&image_in(&slot)->layout, layout))
            continue;
        if (!storage_create(gl, &slot, layout, true, &created))
            return false;
        storage_install(gl, &slot, &created);
    }
    return true;
}

static Box box_of_faces(const ImageSlot *first, int faces)
{
    Box box = stored_box(first, whole_box(&image_in(first)->layout));
    box.size[2] *= faces;
    return box;
}

static void generate_levels(GlContext *gl, Texture *texture, int first_face, int faces)
{
    TextureShape shape = texture->shape;
    ImageSlot slot = {.texture = texture, .face = first_face, .level = levels_base(texture)};
    ImageLayout layout = image_in(&slot)->layout;
    Reduction reduction = {.to = image_in(&slot)->part[PART_TEXELS],
                           .is_volume = shape == SHAPE_3D,
                           .first_layer = first_face,
                           .general_only = gl->settings.general_only};
    for (int axis = 0; axis < 3; axis++)
        reduction.border[axis] = border_along(&layout, shape, axis);

    while (++slot.level <= levels_last(texture) && layout_halve(&layout, shape)) {
        if (!prepare_level(gl, slot, faces, &layout))
            break;
        reduction.from = reduction.to;
        reduction.to = image_in(&slot)->part[PART_TEXELS];
        reduction.layers = box_of_faces(&slot, faces).size[2];
        mipmap_kernels(gl->settings.kernels)->reduce(gl->renderer, &reduction);
    }
    /* Only now, so that no level is made from what compression has left of the one before. */
    while (layout_is_compressed(&layout) && --slot.level > levels_base(texture))
        storage_compress(gl, &slot, image_in(&slot), box_of_faces(&slot, faces));
}

bool levels_can_reduce(const GlContext *gl, const InternalFormat *format)
{
    return internal_format_has_mipmaps(gl->api, format) &&
           (format->kind != INTERNAL_COMPRESSED || compression_can_encode(format->compression));
}

void levels_follow_change(GlContext *gl, const ImageSlot *slot)
{
    const ImageLayout *layout = &image_in(slot)->layout;
    if (slot->texture->parameters.generates_mipmap && slot->level == levels_base(slot->texture) &&
        has_inner_texels(layout, slot->texture->shape) &&
        (levels_can_reduce(gl, layout->format) || internal_format_has_depth(layout->format)))
        generate_levels(gl, slot->texture, slot->face, slot->is_whole_cube ? CUBE_FACES : 1);
}

static void generate_mipmap(GlContext *gl, Texture *texture, GLenum error_for_target)
{
    if (!texture)
        return;
    REQUIRE(gl, texture_level_limit(texture) > 1, error_for_target, "a texture of this target has no mipmap");
    const ImageLayout *base = complete_base(texture);
    REQUIRE(gl, base || !shape_is_cube(texture->shape), GL_INVALID_OPERATION,
            "the base level's six faces must be alike");
    const InternalFormat *format =
        texture->images[0][min_int(levels_base(texture), MAX_TEXTURE_LEVELS - 1)].layout.format;
    REQUIRE(gl, !format || levels_can_reduce(gl, format), GL_INVALID_OPERATION,
            "a mipmap of format 0x%04X cannot be generated", format->name);
    if (base)
        generate_levels(gl, texture, 0, shape_faces(texture->shape));
}

void gl_generate_mipmap(GlContext *gl, GLenum target)
{
    generate_mipmap(gl, texture_at_target(gl, target), GL_INVALID_ENUM);
}

void gl_generate_texture_mipmap(GlContext *gl, GLuint texture)
{
    generate_mipmap(gl, texture_of_name(gl, texture), GL_INVALID_OPERATION);
}
