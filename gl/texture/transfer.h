/* Moving texels between a texture's images and the application or the read framebuffer. Private to this folder.
 * A function that returns false has raised its error. */
#pragma once

#include "gl/pixels/client.h"
#include "gl/texture/storage.h"

/* The last is pixels too: those that palette.c has looked up. */
typedef enum { SOURCE_CLIENT, SOURCE_BLOCKS, SOURCE_FRAMEBUFFER, SOURCE_PALETTE } SourceKind;

typedef struct {
    SourceKind kind;
    ClientImage client; /* every kind has its size here, and blocks their internal format too */
    const void *pointer;
    int block_bytes; /* in all */
    int x, y;        /* in the framebuffer */
} Source;

static inline Box source_box(const Source *source)
{
    return (Box){.size = {source->client.width, source->client.height, source->client.depth}};
}

/* From here on, the client image of blocks is the one from client_blocks(). */
bool source_open(GlContext *gl, Source *source);

/* Once it is open. */
static inline bool source_has_texels(const Source *source)
{
    return source->kind == SOURCE_FRAMEBUFFER || source->client.first;
}

/* specify.c: all of glTexImage, glTexSubImage and their kinds. */
void specify_image(GlContext *gl, int axes, GLenum target, int level, GLenum internal_format, int border,
                   Source source);
void specify_part(GlContext *gl, ImageSlot slot, const int offset[3], Source source);
/* palette.c: glCompressedTexImage2D for a paletted format. */
void specify_paletted(GlContext *gl, GLenum target, int level, int border, const Source *source);

/* Each may let go of the share group's lock meanwhile, so the image holds references of its own. */
bool source_write(GlContext *gl, const Source *source, const ImageSlot *slot, const TextureImage *to, Box box);
/* `client` is open, and has the box's texels or blocks. */
void transfer_to_client(GlContext *gl, const ClientImage *client, const ImageSlot *slot, const TextureImage *from,
                        Box box);
