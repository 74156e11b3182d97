#include "gl/texture/transfer.h"

#include "gl/api/guard.h"
#include "gl/pixels/transfer.h"

bool source_open(GlContext *gl, Source *source)
{
    if (source->kind == SOURCE_BLOCKS)
        source->client = client_blocks(internal_format_find(source->client.format)->compression, &source->client);
    return source->kind == SOURCE_FRAMEBUFFER || client_open_unpack(gl, &source->client, source->pointer);
}

/* The rows of a 1D array's client image are its layers. */
static ClientImage as_stored(const ImageSlot *slot, ClientImage client)
{
    if (slot->texture->shape == SHAPE_1D_ARRAY) {
        client.depth = client.height;
        client.height = 1;
        client.image_stride = client.row_stride;
    }
    return client;
}

static bool copy_from_framebuffer(GlContext *gl, const Source *source, const TextureImage *to, Box box)
{
    for (int i = PART_TEXELS; i <= PART_STENCIL && to->part[i]; i++) {
        /* Only a 1D array has several layers here, and they are the source's rows. */
        for (int layer = 0; layer < box.size[2] && source->y <= INT32_MAX - layer; layer++) {
            if (!pixels_copy_to_image(gl, source->x, source->y + layer, box.size[0], box.size[1], to->part[i],
                                      box.at[0], box.at[1], box.at[2] + layer))
                return false;
        }
    }
    return true;
}

/* Moves each part that the client image has, with the share group unlocked. */
static bool exchange(GlContext *gl, ClientImage client, const TextureImage *stored, Box box, Access access)
{
    bool has_blocks = client.block.width != 0, is_done = true;
    unsigned aspects = content_aspects(client_content(client.format));
    int x = box.at[0] / max_int(client.block.width, 1), y = box.at[1] / max_int(client.block.height, 1);
    Resource *store = object_retain(client.store);
    share_unlock(gl);
    for (ImagePart i = PART_TEXELS; i <= PART_BLOCKS && is_done; i++) {
        Image *part = stored->part[i];
        if (!part || (i == PART_BLOCKS) != has_blocks || !(aspects >> format_info(part->format)->aspect & 1))
            continue;
        if (access == ACCESS_WRITE) {
            renderer_write_image(gl->renderer, part);
            is_done = client_unpack(gl, &client, part, x, y, box.at[2]);
        } else {
            renderer_read_image(gl->renderer, part);
            is_done = client_pack(gl, &client, part, x, y, box.at[2]);
        }
    }
    share_lock(gl);
    object_release(store);
    return is_done;
}

bool source_write(GlContext *gl, const Source *source, const ImageSlot *slot, const TextureImage *to, Box box)
{
    box = stored_box(slot, box);
    if (source->kind == SOURCE_FRAMEBUFFER ? !copy_from_framebuffer(gl, source, to, box)
                                           : !exchange(gl, as_stored(slot, source->client), to, box, ACCESS_WRITE))
        return false;
    if (to->part[PART_BLOCKS])
        (source->kind == SOURCE_BLOCKS ? storage_decompress : storage_compress)(gl, slot, to, box);
    return true;
}

void transfer_to_client(GlContext *gl, const ClientImage *client, const ImageSlot *slot, const TextureImage *from,
                        Box box)
{
    exchange(gl, as_stored(slot, *client), from, stored_box(slot, box), ACCESS_READ);
}
