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

static GLenum status_of(const Framebuffer *framebuffer, const Surfaces *surfaces)
{
    unsigned attached = framebuffer->attached_slots;
    if (!attached)
        return GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT;
    FOR_EACH_BIT (slot, attached)
        if (!surfaces->image[slot])
            return GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT;
    FOR_EACH_BIT (slot, attached)
        if (surfaces->image[slot]->samples != surfaces->samples)
            return GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE;
    /* The first attachment is chosen from the start, and programs that attach only depth leave it so: OpenGL 4.1 allows
     * that, and so do the drivers that they know. */
    unsigned missing = ~attached & ~object_buffer_slots(GL_COLOR_ATTACHMENT0);
    for (int i = 0; i < TS_MAX_COLOR_BUFFERS; i++)
        if (object_buffer_slots(framebuffer->choice.draw[i]) & missing)
            return GL_FRAMEBUFFER_INCOMPLETE_DRAW_BUFFER;
    if (object_buffer_slots(framebuffer->choice.read) & missing)
        return GL_FRAMEBUFFER_INCOMPLETE_READ_BUFFER;
    return GL_FRAMEBUFFER_COMPLETE;
}

void framebuffer_get_surfaces(GlContext *gl, const Framebuffer *framebuffer, Surfaces *surfaces)
{
    surfaces->stored = (Rect){0, 0, TS_MAX_TARGET_SIZE, TS_MAX_TARGET_SIZE};
    FOR_EACH_BIT (slot, framebuffer->attached_slots) {
        TextureAttachment storage;
        if (!attachment_storage(gl, &framebuffer->attachment[slot], &storage))
            continue;
        Image *image = surfaces->image[slot] = image_retain(image_for_slot(&storage, (int)slot));
        surfaces->internal_format[slot] = storage.internal_format;
        storage_release(&storage);
        if (image) {
            surfaces->stored = rect_intersect(surfaces->stored, (Rect){0, 0, image->width, image->height});
            surfaces->samples = image->samples;
        }
    }
    surfaces->window_height = surfaces->stored.y1;
    surfaces->status = status_of(framebuffer, surfaces);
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
