#include "gl/texture/storage.h"

/* Copying this many texels takes about as long as ending a small scene. */
enum { FEW_TEXELS = 1 << 12 };

static bool is_in_flight(const TextureImage *stored)
{
    return resource_is_in_flight(&stored->image->resource);
}

/* Formats with no alpha of their own hold 255 in its place. */
static void make_opaque(Image *image)
{
    const Channel alpha = format_info(image->format)->channel[3];
    if (alpha.source != SOURCE_ONE)
        return;
    uint32_t *texels = (uint32_t *)image->pixels;
    size_t count = image->layer_stride / sizeof *texels * (size_t)image->layers;
    for (size_t i = 0; i < count; i++)
        texels[i] = 0xFFu << alpha.shift;
}

static Image *create_image(const ImageLayout *layout, Format format)
{
    return image_create(format, layout->size[0], layout->size[1], layout->size[2]);
}

bool storage_create(GlContext *gl, const TextureImage *old, const ImageLayout *layout, bool will_be_filled,
                    TextureImage *created)
{
    *created = (TextureImage){.layout = *layout};
    if (layout_texels(layout) == 0)
        return true;
    REQUIRE_OR(gl, layout_texels(layout) <= MAX_TEXTURE_TEXELS, false, GL_OUT_OF_MEMORY,
               "an image may have at most %d texels", MAX_TEXTURE_TEXELS);

    /* Programs that stream pictures specify the same image again and again. Fresh pages would cost them most. */
    if (will_be_filled && old->image && layouts_are_equal(&old->layout, layout) && !old->was_attached &&
        !is_in_flight(old)) {
        created->image = image_retain(old->image);
        created->stencil = image_retain(old->stencil);
        return true;
    }

    bool has_stencil = texture_format_has_stencil(layout->format);
    created->image = create_image(layout, layout->format->storage);
    created->stencil = has_stencil ? create_image(layout, FORMAT_STENCIL8) : NULL;
    if (!created->image || (has_stencil && !created->stencil)) {
        storage_discard(created);
        raise_out_of_memory(gl);
        return false;
    }
    if (!will_be_filled)
        make_opaque(created->image);
    return true;
}

static void note_new_image(GlContext *gl, Texture *texture)
{
    atomic_fetch_add_explicit(&texture->version, 1, memory_order_relaxed);
    texture_changed(gl, texture);
}

void storage_install(GlContext *gl, const ImageSlot *slot, const TextureImage *created)
{
    TextureImage *stored = &slot->texture->images[slot->face][slot->level];
    storage_discard(stored);
    *stored = *created;
    note_new_image(gl, slot->texture);
}

void storage_discard(TextureImage *stored)
{
    image_release(stored->image);
    image_release(stored->stencil);
    *stored = (TextureImage){0};
}

static void settle(GlContext *gl, const TextureImage *stored, void (*open)(Renderer *, Image *))
{
    open(gl->renderer, stored->image);
    if (stored->stencil)
        open(gl->renderer, stored->stencil);
}

void storage_open_for_reading(GlContext *gl, const TextureImage *stored)
{
    if (stored->was_attached)
        settle(gl, stored, renderer_read_image);
}

bool storage_open_for_writing(GlContext *gl, const ImageSlot *slot, int64_t texels)
{
    TextureImage *stored = &slot->texture->images[slot->face][slot->level];
    int64_t kept = layout_texels(&stored->layout) - texels;
    /* A change must not cost far more than its own size: an atlas may gain a glyph before every draw. */
    bool is_worth_copying = kept <= FEW_TEXELS + 3 * texels;
    if (stored->was_attached || (!is_worth_copying && is_in_flight(stored)))
        settle(gl, stored, renderer_write_image);
    if (stored->was_attached || !is_in_flight(stored))
        return true;

    /* The scene keeps the old image. It never samples the stencil. */
    Image *copy = kept ? image_clone(stored->image) : create_image(&stored->layout, stored->image->format);
    REQUIRE_MEMORY_OR(gl, copy, false);
    image_release(stored->image);
    stored->image = copy;
    note_new_image(gl, slot->texture);
    return true;
}

/* One layer without its border. */
static Image *attachable(Image *image, const ImageLayout *layout, TextureShape shape, int layer)
{
    if (image->layers == 1 && !layout->border)
        return image_retain(image);
    int x = border_along(layout, shape, 0), y = border_along(layout, shape, 1);
    return image_view(image, (Rect){x, y, image->width - x, image->height - y}, layer + border_along(layout, shape, 2));
}

bool texture_attachment(Texture *texture, int face, int level, int layer, TextureAttachment *attachment)
{
    TextureShape shape = texture->shape;
    *attachment = (TextureAttachment){0};
    if (face < 0 || face >= shape_faces(shape) || level < 0 || level >= MAX_TEXTURE_LEVELS)
        return true;
    TextureImage *stored = &texture->images[face][level];
    const ImageLayout *layout = &stored->layout;
    if (!stored->image || !inner_size(layout, shape, 0) || !inner_size(layout, shape, 1) || layer < 0 ||
        layer >= inner_size(layout, shape, 2))
        return true;

    Image *image = attachable(stored->image, layout, shape, layer);
    Image *stencil = stored->stencil ? attachable(stored->stencil, layout, shape, layer) : NULL;
    if (!image || (stored->stencil && !stencil)) {
        image_release(image);
        image_release(stencil);
        return false;
    }
    stored->was_attached = true;
    *attachment = (TextureAttachment){.image = image,
                                      .stencil = stencil,
                                      .internal_format = texture_format_reported_name(layout->format),
                                      .base_format = layout->format->base_format,
                                      .is_srgb = layout->format->is_srgb,
                                      .has_fixed_sample_locations = true};
    return true;
}
