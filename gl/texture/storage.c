#include "gl/texture/storage.h"

#include <string.h>

/* Copying this many texels takes about as long as ending a small pass. */
enum { FEW_TEXELS = 1 << 12 };

static bool is_in_flight(const TextureImage *stored)
{
    return resource_is_in_flight(&stored->part[PART_TEXELS]->resource);
}

static bool create_parts(GlContext *gl, const ImageSlot *slot, TextureImage *created)
{
    const ImageLayout *layout = &created->layout;
    Box box = stored_box(slot, whole_box(layout));
    int width = box.size[0], height = box.size[1], layers = box.size[2] * shape_faces(slot->texture->shape);
    int samples = max_int(layout->samples, 1);
    REQUIRE_OR(gl, box_texels(box) * samples <= MAX_TEXTURE_TEXELS, false, GL_OUT_OF_MEMORY,
               "an image may have at most %d texels", MAX_TEXTURE_TEXELS);

    Image **part = created->part;
    bool has_all = (part[PART_TEXELS] = image_create_sampled(layout->format->storage, width, height, layers, samples));
    if (has_all && layout->format->base_format == GL_DEPTH_STENCIL)
        has_all = (part[PART_STENCIL] = image_create_sampled(FORMAT_STENCIL8, width, height, layers, samples));
    if (has_all && layout_is_compressed(layout)) {
        Compression compression = layout->format->compression;
        Rect blocks = compression_blocks_of(compression, (Rect){0, 0, width, height});
        has_all =
            (part[PART_BLOCKS] = image_create(compression_block_format(compression), blocks.x1, blocks.y1, layers));
    }
    if (!has_all)
        storage_discard(created);
    REQUIRE_MEMORY_OR(gl, has_all, false);
    return true;
}

/* An image whose parts can serve for a new one in the slot, or NULL. */
static const TextureImage *find_reusable(const ImageSlot *slot, const ImageLayout *layout, bool will_be_filled)
{
    for (int face = 0; face < shape_faces(slot->texture->shape); face++) {
        const TextureImage *other = &slot->texture->images[face][slot->level];
        if (face != slot->face && layouts_are_equal(&other->layout, layout))
            return other;
    }
    /* Programs that stream pictures specify the same image again and again. Fresh pages would cost them most. */
    const TextureImage *old = image_in(slot);
    return will_be_filled && layouts_are_equal(&old->layout, layout) && !old->is_pinned && !is_in_flight(old) ? old
                                                                                                              : NULL;
}

bool storage_create_fresh(GlContext *gl, const ImageSlot *slot, const ImageLayout *layout, TextureImage *created)
{
    *created = (TextureImage){.layout = *layout};
    return box_texels(whole_box(layout)) == 0 || create_parts(gl, slot, created);
}

bool storage_create(GlContext *gl, const ImageSlot *slot, const ImageLayout *layout, bool will_be_filled,
                    TextureImage *created)
{
    bool is_empty = box_texels(whole_box(layout)) == 0;
    const TextureImage *reusable = is_empty ? NULL : find_reusable(slot, layout, will_be_filled);
    if (!reusable)
        return storage_create_fresh(gl, slot, layout, created);
    *created = storage_retain(reusable);
    created->layout = *layout;
    return true;
}

void storage_erase_face(GlContext *gl, const ImageSlot *slot, const TextureImage *created)
{
    if (!created->part[PART_TEXELS] || !image_in(slot)->layout.format || !find_reusable(slot, &created->layout, false))
        return;
    static const uint8_t zeros[MAX_PIXEL_BYTES];
    for (int i = 0; i < PART_COUNT; i++) {
        Image *part = created->part[i];
        if (part)
            fill_box(gl->renderer, part, (Box){{0, 0, slot->face}, {part->width, part->height, 1}}, zeros);
    }
}

/* Gives the slot's parts to every face that should share them. */
static void share_among_faces(const ImageSlot *slot)
{
    const TextureImage *stored = image_in(slot);
    for (int face = 0; face < shape_faces(slot->texture->shape); face++) {
        TextureImage *other = &slot->texture->images[face][slot->level];
        if (other->part[PART_TEXELS] != stored->part[PART_TEXELS] &&
            layouts_are_equal(&other->layout, &stored->layout)) {
            storage_discard(other);
            *other = storage_retain(stored);
        }
    }
}

void storage_install(GlContext *gl, const ImageSlot *slot, const TextureImage *created)
{
    storage_discard(image_in(slot));
    *image_in(slot) = *created;
    share_among_faces(slot);
    texture_images_changed(gl, slot->texture);
}

void storage_pin(const ImageSlot *slot)
{
    for (int face = 0; face < shape_faces(slot->texture->shape); face++) {
        TextureImage *other = &slot->texture->images[face][slot->level];
        other->is_pinned |= other->part[PART_TEXELS] == image_in(slot)->part[PART_TEXELS];
    }
}

TextureImage storage_retain(const TextureImage *stored)
{
    for (int i = 0; i < PART_COUNT; i++)
        image_retain(stored->part[i]);
    return *stored;
}

void storage_discard(TextureImage *stored)
{
    for (int i = 0; i < PART_COUNT; i++)
        image_release(stored->part[i]);
    *stored = (TextureImage){0};
}

void storage_discard_all(Texture *texture)
{
    for (int face = 0; face < shape_faces(texture->shape); face++) {
        for (int level = 0; level < MAX_TEXTURE_LEVELS; level++)
            storage_discard(&texture->images[face][level]);
    }
}

/* As a pass, the copy runs once the share group is unlocked, but also waits for any earlier fence. So it is made at
 * once where that holds up no one. */
static void copy_texels(GlContext *gl, Image *to, Image *from)
{
    bool is_small = box_texels(image_box(from)) <= FEW_TEXELS;
    if (from->resource.writers == 0 && (is_small || gl->shared->contexts == 1))
        memcpy(to->pixels, from->pixels, image_bytes(from));
    else
        copy_box(gl->renderer, to, (int[3]){0}, from, image_box(from));
}

bool storage_prepare_change(GlContext *gl, const ImageSlot *slot, int64_t texels)
{
    const TextureImage *stored = image_in(slot);
    Image *old = stored->part[PART_TEXELS];
    int64_t kept = (int64_t)old->width * old->height * old->layers - texels;
    /* A change must not cost far more than its own size: an atlas may gain a glyph before every draw. */
    if (stored->is_pinned || !is_in_flight(stored) || kept > FEW_TEXELS + 3 * texels)
        return true;

    /* Passes keep the old texels. */
    Image *copy = image_create(old->format, old->width, old->height, old->layers);
    REQUIRE_MEMORY_OR(gl, copy, false);
    if (kept)
        copy_texels(gl, copy, old);
    TextureImage changed = storage_retain(stored);
    image_release(old);
    changed.part[PART_TEXELS] = copy;
    storage_install(gl, slot, &changed);
    return true;
}
