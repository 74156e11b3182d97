/* Moving texels between a texture's images and the application or the read framebuffer. Private to this folder.
 * A function that returns false has raised its error. */
#pragma once

#include "gl/pixels/client.h"
#include "gl/texture/storage.h"

typedef enum { SOURCE_CLIENT, SOURCE_BLOCKS, SOURCE_FRAMEBUFFER } SourceKind;

typedef struct {
    SourceKind kind;
    ClientImage client; /* every kind has its size here, and blocks their format and first byte too */
    const void *pointer;
    int block_bytes; /* in all */
    int x, y;        /* in the framebuffer */
} Source;

static inline Box source_box(const Source *source)
{
    return (Box){.size = {source->client.width, source->client.height, source->client.depth}};
}

bool source_open(GlContext *gl, Source *source);

/* Once it is open. */
static inline bool source_has_texels(const Source *source)
{
    return source->kind == SOURCE_FRAMEBUFFER || source->client.first;
}

/* Each may let go of the share group's lock meanwhile, so the image holds references of its own. */
bool source_write(GlContext *gl, const Source *source, const ImageSlot *slot, const TextureImage *to, Box box);
/* `client` is open, and of the whole image's size. */
void transfer_to_client(GlContext *gl, const ClientImage *client, const ImageSlot *slot, const TextureImage *from);

/* Between tightly packed blocks and those of a stored box. */
void transfer_blocks(uint8_t *packed, Compression compression, Image *blocks, Box box, Access access);
