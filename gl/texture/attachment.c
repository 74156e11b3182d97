/* Lending a texture's images to framebuffers and EGL, and taking one from EGL. */
#include "gl/texture/levels.h"
#include "gl/texture/storage.h"

/* The texels of one layer, or of all, without the border. It is empty if there is no such layer. */
static Box attached_box(const ImageSlot *slot, int layer)
{
    TextureShape shape = slot->texture->shape;
    const ImageLayout *layout = &image_in(slot)->layout;
    Box box = inner_box(slot);
    if (layer != ALL_LAYERS) {
        bool exists = layer >= 0 && layer < box.size[2];
        box.at[2] += exists ? layer : 0;
        box.size[2] = exists;
    } else if (shape == SHAPE_CUBE) {
        box.at[2] = 0;
        box.size[2] = layout_faces_agree(slot->texture, slot->level, layout) ? CUBE_FACES : 0;
    }
    return box;
}

/* Takes NULL. */
static Image *view_of(Image *image, Box box)
{
    if (!image || (box.size[0] == image->width && box.size[2] == image->layers))
        return image_retain(image);
    return image_view_layers(image, box_rect(box), box.at[2], box.size[2]);
}

bool texture_attachment(Texture *texture, int face, int level, int layer, TextureAttachment *attachment)
{
    *attachment = (TextureAttachment){0};
    if (face < 0 || face >= shape_faces(texture->shape) || level < 0 || level >= MAX_TEXTURE_LEVELS)
        return true;
    ImageSlot slot = {.texture = texture, .face = face, .level = level};
    const TextureImage *stored = image_in(&slot);
    const ImageLayout *layout = &stored->layout;
    Box box = attached_box(&slot, layer);
    if (!stored->part[PART_TEXELS] || box_texels(box) == 0)
        return true;

    Image *image = view_of(stored->part[PART_TEXELS], box), *stencil = view_of(stored->part[PART_STENCIL], box);
    if (!image || (stored->part[PART_STENCIL] && !stencil)) {
        image_release(image);
        image_release(stencil);
        return false;
    }
    storage_pin(&slot);
    bool is_stencil = image->format == FORMAT_STENCIL8;
    /* ES draws in floats only where the format was asked for by its size, or has 16 bits. */
    bool is_unsized_float = layout->is_unsized && format_is_float(image->format) &&
                            internal_format_is_color(layout->format) &&
                            format_info(image->format)->channel[0].bits == 32;
    *attachment = (TextureAttachment){.image = is_stencil ? NULL : image,
                                      .stencil = is_stencil ? image : stencil,
                                      .internal_format = internal_format_reported_name(layout->format),
                                      .is_level_unusable = is_unsized_float || !levels_can_attach(texture, level),
                                      .samples = layout->samples,
                                      .has_fixed_sample_locations = !layout->has_free_sample_locations};
    return true;
}

bool texture_export_image(Texture *texture, int face, int level, int layer, SharedImage *shared)
{
    TextureAttachment attachment;
    bool has_memory = texture_attachment(texture, face, level, layer == ALL_LAYERS ? INT32_MAX : layer, &attachment);
    *shared = attachment.image ? (SharedImage){attachment.image, attachment.stencil, attachment.internal_format}
                               : (SharedImage){attachment.stencil, NULL, attachment.internal_format};
    return has_memory;
}

void texture_import_image(GlContext *gl, GLenum target, const SharedImage *shared)
{
    REQUIRE(gl, target == GL_TEXTURE_2D || target == GL_TEXTURE_EXTERNAL_ES, GL_INVALID_ENUM,
            "0x%04X cannot take an EGL image", target);
    Texture *texture = texture_at_target(gl, target);
    if (!texture)
        return;
    REQUIRE(gl, !texture->immutable_levels, GL_INVALID_OPERATION, "the texture's storage is immutable");
    Image *image = shared->image;
    const InternalFormat *format = internal_format_find(shared->internal_format);
    bool is_whole = format && format->kind != INTERNAL_COMPRESSED && format->storage != FORMAT_STENCIL8;
    REQUIRE(gl, is_whole && image->samples == 1 && max_int(image->width, image->height) <= MAX_TEXTURE_SIZE,
            GL_INVALID_OPERATION, "a texture cannot be made of this image");

    TextureImage imported = {.layout = {.format = format, .size = {image->width, image->height, 1}},
                             .part = {image_retain(image), image_retain(shared->stencil)},
                             .is_pinned = true};
    storage_discard_all(texture);
    ImageSlot slot = {.texture = texture};
    storage_install(gl, &slot, &imported);
    levels_follow_change(gl, &slot);
}
