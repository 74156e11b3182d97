#include "gl/texture/transfer.h"

#include "gl/api/guard.h"
#include "gl/objects/buffer.h"

#include <string.h>

bool source_open(GlContext *gl, Source *source)
{
    if (source->kind == SOURCE_BLOCKS)
        return client_open_unpack_bytes(gl, source->pointer, (size_t)source->block_bytes,
                                        (const void **)&source->client.first);
    return source->kind == SOURCE_FRAMEBUFFER || client_open_unpack(gl, &source->client, source->pointer);
}

/* Lets other contexts go on while we wait and convert. Returns what keeps a pixel buffer's bytes alive meanwhile. */
static Store *start_unlocked(GlContext *gl, const Buffer *pixel_buffer)
{
    Store *store = object_retain(pixel_buffer ? pixel_buffer->store : NULL);
    share_unlock(gl);
    return store;
}

static void end_unlocked(GlContext *gl, Store *store)
{
    share_lock(gl);
    object_release(store);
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

void transfer_blocks(uint8_t *packed, Compression compression, Image *blocks, Box box, Access access)
{
    Rect rect = compression_blocks_of(compression,
                                      (Rect){box.at[0], box.at[1], box.at[0] + box.size[0], box.at[1] + box.size[1]});
    size_t row_bytes = (size_t)(rect.x1 - rect.x0) * format_info(blocks->format)->bytes;
    for (int layer = 0; layer < box.size[2]; layer++) {
        for (int row = rect.y0; row < rect.y1; row++, packed += row_bytes) {
            uint8_t *stored = image_pixel(blocks, rect.x0, row, box.at[2] + layer);
            memcpy(access == ACCESS_WRITE ? stored : packed, access == ACCESS_WRITE ? packed : stored, row_bytes);
        }
    }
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
    if (to->part[PART_BLOCKS]) {
        storage_wait(gl, to, ACCESS_WRITE);
        storage_compress(to, box);
    }
    return true;
}

static bool unpack(GlContext *gl, const ClientImage *client, const TextureImage *to, Box box)
{
    bool has_stencil = to->part[PART_STENCIL] && client_content(client->format) == CONTENT_DEPTH_STENCIL;
    for (int i = PART_TEXELS; i <= (has_stencil ? PART_STENCIL : PART_TEXELS); i++) {
        if (!client_unpack(gl, client, to->part[i], box.at[0], box.at[1], box.at[2]))
            return false;
    }
    if (to->part[PART_BLOCKS])
        storage_compress(to, box);
    return true;
}

bool source_write(GlContext *gl, const Source *source, const ImageSlot *slot, const TextureImage *to, Box box)
{
    box = stored_box(slot, box);
    if (source->kind == SOURCE_FRAMEBUFFER)
        return copy_from_framebuffer(gl, source, to, box);

    ClientImage client = as_stored(slot, source->client);
    bool is_written = true;
    Store *store = start_unlocked(gl, gl->pixel_unpack_buffer);
    storage_wait(gl, to, ACCESS_WRITE);
    if (source->kind == SOURCE_BLOCKS) {
        transfer_blocks(client.first, to->layout.format->compression, to->part[PART_BLOCKS], box, ACCESS_WRITE);
        storage_decompress(to, box);
    } else {
        is_written = unpack(gl, &client, to, box);
    }
    end_unlocked(gl, store);
    return is_written;
}

void transfer_to_client(GlContext *gl, const ClientImage *client, const ImageSlot *slot, const TextureImage *from)
{
    ClientImage to = as_stored(slot, *client);
    Store *store = start_unlocked(gl, gl->pixel_pack_buffer);
    storage_wait(gl, from, ACCESS_READ);
    if (client_pack(gl, &to, from->part[PART_TEXELS], 0, 0, slot->face) &&
        client_content(to.format) == CONTENT_DEPTH_STENCIL)
        client_pack(gl, &to, from->part[PART_STENCIL], 0, 0, slot->face);
    end_unlocked(gl, store);
}
