/* From a framebuffer object's attachments to its images, and whether they make a complete framebuffer. */
#include "gl/framebuffer/object.h"

bool attachment_storage(GlContext *gl, const Attachment *attachment, TextureAttachment *storage)
{
    *storage = (TextureAttachment){0};
    if (attachment->renderbuffer) {
        *storage = attachment->renderbuffer->storage;
        image_retain(storage->image);
        image_retain(storage->stencil);
    } else if (attachment->texture) {
        REQUIRE_MEMORY_OR(
            gl,
            texture_attachment(attachment->texture, attachment->face, attachment->level, attachment->layer, storage),
            false);
    }
    return true;
}

void storage_release(TextureAttachment *storage)
{
    image_release(storage->image);
    image_release(storage->stencil);
}

/* The image, if the storage has one that suits the slot. */
static Image *image_for_slot(const TextureAttachment *storage, int slot)
{
    if (slot == SLOT_STENCIL)
        return storage->stencil;
    Aspect aspect = slot == SLOT_DEPTH ? ASPECT_DEPTH : ASPECT_COLOR;
    return storage->image && format_info(storage->image->format)->aspect == aspect ? storage->image : NULL;
}

int storage_bits(const TextureAttachment *storage, int which)
{
    if (which < 4)
        return image_channel_bits(image_for_slot(storage, 0), which);
    return image_channel_bits(image_for_slot(storage, SLOT_DEPTH + which - 4), 0);
}

/* Adds a slot's image, if it can be drawn to there. Returns whether its samples lie where a renderbuffer's do. */
static bool add_image(GlContext *gl, const Attachment *attachment, int slot, Surfaces *surfaces)
{
    TextureAttachment storage;
    if (!attachment_storage(gl, attachment, &storage))
        return true;
    const InternalFormat *format = internal_format_find(storage.internal_format);
    bool is_usable = format && format->target_apis & gl->api && !(gl->api == API_ES && storage.is_level_unusable);
    Image *image = is_usable ? image_for_slot(&storage, slot) : NULL;
    surfaces->image[slot] = image_retain(image);
    surfaces->internal_format[slot] = storage.internal_format;
    if (image) {
        surfaces->stored = rect_intersect(surfaces->stored, (Rect){0, 0, image->width, image->height});
        surfaces->samples = image->samples;
        if (attachment->layer == ALL_LAYERS)
            surfaces->layers = surfaces->layers ? min_int(surfaces->layers, image->layers) : image->layers;
    }
    storage_release(&storage);
    return storage.has_fixed_sample_locations;
}

/* If one is layered, all are, and the colours are textures of one target. */
static bool are_layered_alike(const Framebuffer *framebuffer)
{
    const Attachment *first = &framebuffer->attachment[__builtin_ctz(framebuffer->attached_slots)];
    FOR_EACH_BIT (slot, framebuffer->attached_slots) {
        const Attachment *attachment = &framebuffer->attachment[slot];
        if ((attachment->layer == ALL_LAYERS) != (first->layer == ALL_LAYERS))
            return false;
        if (first->layer == ALL_LAYERS && slot < SLOT_DEPTH &&
            texture_target(attachment->texture) != texture_target(first->texture))
            return false;
    }
    return true;
}

static bool have_one_size(const Surfaces *surfaces, unsigned slots)
{
    FOR_EACH_BIT (slot, slots)
        if (surfaces->image[slot]->width != surfaces->stored.x1 || surfaces->image[slot]->height != surfaces->stored.y1)
            return false;
    return true;
}

static bool attachments_are_equal(const Attachment *a, const Attachment *b)
{
    return a->renderbuffer == b->renderbuffer && a->texture == b->texture && a->face == b->face &&
           a->level == b->level && a->layer == b->layer;
}

/* A draw or read buffer with nothing attached is no fault, as in OpenGL 4.1 and ES. */
static GLenum status_of(Api api, const Framebuffer *framebuffer, const Surfaces *surfaces, unsigned fixed_slots)
{
    unsigned attached = framebuffer->attached_slots;
    FOR_EACH_BIT (slot, attached)
        if (!surfaces->image[slot])
            return GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT;
    FOR_EACH_BIT (slot, attached)
        if (surfaces->image[slot]->samples != surfaces->samples || (fixed_slots && fixed_slots != attached))
            return GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE;
    if (api == API_ES1 && !have_one_size(surfaces, attached))
        return GL_FRAMEBUFFER_INCOMPLETE_DIMENSIONS_EXT;
    if (!are_layered_alike(framebuffer))
        return GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS;
    if (api == API_ES && surfaces->image[SLOT_DEPTH] && surfaces->image[SLOT_STENCIL] &&
        !attachments_are_equal(&framebuffer->attachment[SLOT_DEPTH], &framebuffer->attachment[SLOT_STENCIL]))
        return GL_FRAMEBUFFER_UNSUPPORTED;
    return GL_FRAMEBUFFER_COMPLETE;
}

/* It has no images, but its bins take memory. So it may have only as many pixels, in all layers, as the largest image.
 */
static void get_empty_surfaces(const int defaults[DEFAULT_COUNT], Surfaces *surfaces)
{
    surfaces->stored = (Rect){0, 0, defaults[DEFAULT_WIDTH], defaults[DEFAULT_HEIGHT]};
    surfaces->window_height = defaults[DEFAULT_HEIGHT];
    surfaces->layers = defaults[DEFAULT_LAYERS];
    surfaces->samples = defaults[DEFAULT_SAMPLES] ? TS_MAX_SAMPLES : 1;
    int64_t pixels = (int64_t)defaults[DEFAULT_WIDTH] * defaults[DEFAULT_HEIGHT] * max_int(surfaces->layers, 1);
    surfaces->status = pixels == 0 ? GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT
                       : pixels > (int64_t)TS_MAX_TARGET_SIZE * TS_MAX_TARGET_SIZE ? GL_FRAMEBUFFER_UNSUPPORTED
                                                                                   : GL_FRAMEBUFFER_COMPLETE;
}

void framebuffer_get_surfaces(GlContext *gl, const Framebuffer *framebuffer, Surfaces *surfaces)
{
    if (!framebuffer->attached_slots) {
        get_empty_surfaces(framebuffer->defaults, surfaces);
        return;
    }
    unsigned fixed_slots = 0;
    surfaces->stored = (Rect){0, 0, TS_MAX_TARGET_SIZE, TS_MAX_TARGET_SIZE};
    FOR_EACH_BIT (slot, framebuffer->attached_slots)
        fixed_slots |= (unsigned)add_image(gl, &framebuffer->attachment[slot], (int)slot, surfaces) << slot;
    surfaces->window_height = surfaces->stored.y1;
    surfaces->status = status_of(gl->api, framebuffer, surfaces, fixed_slots);
}

FramebufferVersion framebuffer_version(const Framebuffer *framebuffer)
{
    /* Versions only grow, so their sum changes whenever one does. */
    FramebufferVersion version = {.own = framebuffer->version};
    FOR_EACH_BIT (slot, framebuffer->attached_slots) {
        const Attachment *attachment = &framebuffer->attachment[slot];
        version.attached +=
            attachment->texture ? texture_version(attachment->texture) : attachment->renderbuffer->version;
    }
    return version;
}
