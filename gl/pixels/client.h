/* Images in the application's memory or in a pixel buffer: checking, unpacking and packing them. Only the context's
 * thread calls it. A function that returns false has raised its error, and changed nothing.
 *
 *     ClientImage client = {.format = format, .type = type, .width = width, .height = height, .depth = 1};
 *     if (!client_open_unpack(gl, &client, pointer))
 *         return;
 *     client_unpack(gl, &client, image, x, y, 0);
 */
#pragma once

#include "core/convert/convert.h"
#include "gl/format/internal.h"

typedef enum {
    CONTENT_COLOR,
    CONTENT_INTEGER,
    CONTENT_COLOR_INDEX, /* unpacks as colour; cannot be packed */
    CONTENT_DEPTH,
    CONTENT_STENCIL,
    CONTENT_DEPTH_STENCIL,
} PixelContent;

typedef struct {
    GLenum format, type;
    int width, height, depth; /* none is negative */
    bool is_volume;           /* the image height and skipped images apply */
    BlockSize block;          /* zeros, unless it comes from client_blocks() */

    /* Set by opening it. */
    uint8_t *first;  /* NULL if there are no pixels: an empty image, or a null pointer and no buffer */
    Resource *store; /* the pixel buffer's, or NULL. Retain it before letting go of the share lock. */
    size_t row_stride, image_stride;
    bool swaps_bytes, lsb_first;
    int first_bit; /* of each row of a bitmap */
} ClientImage;

/* Raises GL_INVALID_ENUM or GL_INVALID_OPERATION unless the two are known and go together. */
bool client_check_format(GlContext *gl, GLenum format, GLenum type);
/* `format` has passed that check. */
PixelContent client_content(GLenum format);

/* The image whose pixels are the blocks that hold a compressed image of this size. */
ClientImage client_blocks(Compression compression, const ClientImage *texels);

/* Each waits for the passes that use the pixel buffer, if one is bound, while other contexts run. Opening an image
 * would wait too, but with the share group locked. */
void client_await_unpack(GlContext *gl);
void client_await_pack(GlContext *gl);

/* Each checks the format and type, applies the pixel-store state, and checks the range in a bound pixel buffer.
 * What it finds lasts until the command returns. */
bool client_open_unpack(GlContext *gl, ClientImage *client, const void *pointer);
bool client_open_pack(GlContext *gl, ClientImage *client, void *pointer);
/* Without waiting for a pixel buffer: only a pass that writes `store` may then write the image. */
bool client_open_pack_later(GlContext *gl, ClientImage *client, void *pointer);
/* The same for `bytes` plain bytes, as a pixel map is: only the pixel buffer applies. Other contexts may run
 * meanwhile. */
bool client_open_unpack_bytes(GlContext *gl, const void *pointer, size_t bytes, const void **data);
bool client_open_pack_bytes(GlContext *gl, void *pointer, size_t bytes, void **data);

/* Writes the whole client image, through pixel transfer, to `to` from (x, y, layer) on. It must fit, its content must
 * have the image's aspect, and the caller has made the image writable. Depth and stencil take a call each. */
bool client_unpack(GlContext *gl, const ClientImage *client, Image *to, int x, int y, int layer);
/* The reverse, as glGetTexImage does it: no pixel transfer, and luminance or intensity is red alone. For
 * GL_DEPTH_STENCIL, call it with each image. */
bool client_pack(GlContext *gl, const ClientImage *client, const Image *from, int x, int y, int layer);

/* Converts one pixel in the caller's memory, with no pixel store or transfer, for a clear. NULL gives zeros. */
void client_convert_pixel(const GlContext *gl, GLenum format, GLenum type, const void *from, Format to,
                          uint8_t pixel[MAX_PIXEL_BYTES]);

/* Bit x of rows[y] is pixel (x, y). A null pointer, with no buffer, leaves `rows` as it was. */
bool client_unpack_stipple(GlContext *gl, const void *pointer, uint32_t rows[TS_TILE_SIZE]);
bool client_pack_stipple(GlContext *gl, void *pointer, const uint32_t rows[TS_TILE_SIZE]);

/* Display lists keep an image tight: no padding, no skips, native byte order, the most significant bit first. While a
 * list runs, opening an image to unpack expects just that, whatever the pixel-store state and pixel buffer. */

/* The tight size; it needs no opening and raises no error. 0 for a bad format, type or size; SIZE_MAX on overflow. */
size_t client_tight_bytes(const ClientImage *client);
/* Copies an opened image that has pixels. */
void client_copy_tight(const ClientImage *client, void *to);

/* The read framebuffer as a source. The first checks that it is complete, has `content`, and is not a multisampled
 * framebuffer object. The second then copies `source`, through pixel transfer, to (x, y, layer) of an image, from the
 * buffer of that image's aspect. What lies outside the framebuffer is left as it was. `to` may be attached. The copy
 * is a pass that writes `to`, so nothing need wait before it. */
bool pixels_check_read(GlContext *gl, PixelContent content);
/* pixels_check_read(), and that the source may be copied to a texture of that format, which may be new. */
bool pixels_check_copy(GlContext *gl, const InternalFormat *to, bool is_new);
bool pixels_copy_to_image(GlContext *gl, int source_x, int source_y, int width, int height, Image *to, int x, int y,
                          int layer);

/* The context's converter, for convert_pixels(). */
Converter pixels_converter(const GlContext *gl);
