#include "gl/texture/levels.h"

#include "core/texture/mipmap.h"
#include "gl/texture/storage.h"

/* Turns a level's layout into the next one's. Returns false if it is the last. */
static bool halve_layout(ImageLayout *layout, TextureShape shape)
{
    bool shrinks = false;
    for (int axis = 0; axis < 3; axis++) {
        int inner = inner_size(layout, shape, axis);
        shrinks |= inner > 1;
        layout->size[axis] -= inner - max_int(inner / 2, 1);
    }
    return shrinks;
}

static bool has_inner_texels(const ImageLayout *layout, TextureShape shape)
{
    return inner_size(layout, shape, 0) > 0 && inner_size(layout, shape, 1) > 0 && inner_size(layout, shape, 2) > 0;
}

static bool every_face_has(const Texture *texture, int level, const ImageLayout *layout)
{
    for (int face = 0; face < shape_faces(texture->shape); face++) {
        if (!layouts_are_equal(&texture->images[face][level].layout, layout))
            return false;
    }
    return true;
}

static bool base_is_complete(const Texture *texture)
{
    int base = texture->parameters.base_level;
    if (base >= texture_level_limit(texture))
        return false;
    const ImageLayout *layout = &texture->images[0][base].layout;
    return has_inner_texels(layout, texture->shape) && every_face_has(texture, base, layout);
}

static int last_level(const Texture *texture)
{
    return min_int(texture->parameters.max_level, texture_level_limit(texture) - 1);
}

int levels_count_complete(const Texture *texture)
{
    int base = texture->parameters.base_level;
    if (!base_is_complete(texture))
        return 0;
    if (!filter_uses_mipmap(texture->parameters.min_filter))
        return 1;
    if (base > last_level(texture))
        return 0;

    ImageLayout layout = texture->images[0][base].layout;
    int level = base + 1;
    for (; level <= last_level(texture) && halve_layout(&layout, texture->shape); level++) {
        if (!every_face_has(texture, level, &layout))
            return 0;
    }
    return level - base;
}

/* A level that fits already stays where it is, as a framebuffer may have it. */
static bool prepare_level(GlContext *gl, const ImageSlot *slot, const ImageLayout *layout)
{
    const TextureImage *old = &slot->texture->images[slot->face][slot->level];
    if (layouts_are_equal(&old->layout, layout))
        return storage_open_for_writing(gl, slot, layout_texels(layout));
    TextureImage created;
    if (!storage_create(gl, old, layout, true, &created))
        return false;
    storage_install(gl, slot, &created);
    return true;
}

static void generate_levels(GlContext *gl, Texture *texture, int face)
{
    const TextureImage *images = texture->images[face];
    int base = texture->parameters.base_level;
    ImageLayout layout = images[base].layout;
    if (!has_inner_texels(&layout, texture->shape))
        return;

    storage_open_for_reading(gl, &images[base]);
    Reduction reduction = {.is_srgb = layout.format->is_srgb, .general_only = gl->settings.general_only};
    for (int axis = 0; axis < 3; axis++)
        reduction.border[axis] = border_along(&layout, texture->shape, axis);
    for (int level = base + 1; level <= last_level(texture) && halve_layout(&layout, texture->shape); level++) {
        if (!prepare_level(gl, &(ImageSlot){.texture = texture, .face = face, .level = level}, &layout))
            return;
        reduction.from = images[level - 1].image;
        reduction.to = images[level].image;
        mipmap_kernels(gl->settings.kernels)->reduce(gl->renderer, &reduction);
    }
}

void levels_follow_change(GlContext *gl, const ImageSlot *slot)
{
    const TextureParameters *parameters = &slot->texture->parameters;
    if (parameters->generates_mipmap && slot->level == parameters->base_level)
        generate_levels(gl, slot->texture, slot->face);
}

void gl_generate_mipmap(GlContext *gl, GLenum target)
{
    REQUIRE(gl, target != GL_TEXTURE_RECTANGLE, GL_INVALID_ENUM, "a rectangle texture has no mipmap");
    Texture *texture = texture_at_target(gl, target);
    if (!texture)
        return;
    bool has_base = base_is_complete(texture);
    REQUIRE(gl, has_base || texture->shape != SHAPE_CUBE, GL_INVALID_OPERATION,
            "the base level's six faces must be alike");

    for (int face = 0; has_base && face < shape_faces(texture->shape); face++)
        generate_levels(gl, texture, face);
}
