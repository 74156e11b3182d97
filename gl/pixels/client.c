/* Finding a client image's pixels: the pixel-store state, pixel buffers, and the tight copies that lists keep. */
#include "gl/objects/buffer.h"
#include "gl/pixels/formats.h"
#include "gl/pixels/transfer.h"

#include <string.h>

static const PixelStore tight_store = {.alignment = 1};

bool client_check_format(GlContext *gl, GLenum format, GLenum type)
{
    const char *message = NULL;
    GLenum error = client_format_error(gl->api, format, type, &message);
    REQUIRE_OR(gl, error == GL_NO_ERROR, false, error, "%s", message);
    return true;
}

/* sum + a * b, where SIZE_MAX stands for any size that is too large to address. */
static size_t add_product(size_t sum, size_t a, size_t b)
{
    size_t product;
    if (__builtin_mul_overflow(a, b, &product) || __builtin_add_overflow(sum, product, &sum) || sum > PTRDIFF_MAX)
        return SIZE_MAX;
    return sum;
}

/* The bytes that this many pixels of a row reach into. */
static inline size_t row_bytes(const ClientImage *client, size_t pixels)
{
    if (client->type == GL_BITMAP)
        return (pixels + 7) / 8;
    return pixels * (size_t)client_pixel_bytes(client->format, client->type);
}

static bool is_empty(const ClientImage *client)
{
    return client->width <= 0 || client->height <= 0 || client->depth <= 0;
}

/* From the pointer that was given to the first pixel, and to the end of the last. */
typedef struct {
    size_t first, end;
} ByteRange;

static ByteRange apply_store(ClientImage *client, const PixelStore *store)
{
    size_t width = (size_t)client->width, height = (size_t)client->height, skip_pixels = (size_t)store->skip_pixels;
    size_t image_rows = client->is_volume && store->image_height ? (size_t)store->image_height : height;
    client->row_stride =
        round_up(row_bytes(client, store->row_length ? (size_t)store->row_length : width), (size_t)store->alignment);
    client->image_stride = add_product(0, client->row_stride, image_rows);
    client->swaps_bytes = store->swaps_bytes;
    client->lsb_first = store->lsb_first;
    client->first_bit = client->type == GL_BITMAP ? store->skip_pixels % 8 : 0;

    size_t first = row_bytes(client, skip_pixels - (size_t)client->first_bit);
    first = add_product(first, client->row_stride, (size_t)store->skip_rows);
    first = add_product(first, client->image_stride, client->is_volume ? (size_t)store->skip_images : 0);
    size_t end = add_product(first, row_bytes(client, (size_t)client->first_bit + width), 1);
    end = add_product(end, client->row_stride, height - 1);
    return (ByteRange){first, add_product(end, client->image_stride, (size_t)client->depth - 1)};
}

ClientImage client_blocks(Compression compression, const ClientImage *texels)
{
    Rect blocks = compression_blocks_of(compression, (Rect){0, 0, texels->width, texels->height});
    return (ClientImage){.format =
                             compression_block_format(compression) == FORMAT_RG32UI ? GL_RG_INTEGER : GL_RGBA_INTEGER,
                         .type = GL_UNSIGNED_INT,
                         .width = blocks.x1,
                         .height = blocks.y1,
                         .depth = texels->depth,
                         .is_volume = texels->is_volume,
                         .block = compression_block_size(compression)};
}

/* The store as it counts blocks. The stated size of a block only says which axes it applies to: were it not the
 * format's own, the result would be undefined. */
static bool store_in_blocks(GlContext *gl, const ClientImage *client, const PixelStore *store, PixelStore *blocks)
{
    const int skips[3] = {store->skip_pixels, store->skip_rows, client->is_volume ? store->skip_images : 0};
    int axes = 0;
    for (; store->block_bytes && axes < 3 && store->block_size[axes]; axes++)
        REQUIRE_OR(gl, skips[axes] % store->block_size[axes] == 0, false, GL_INVALID_OPERATION,
                   "what the pixel store skips must be whole blocks");
    BlockSize size = client->block;
    *blocks =
        (PixelStore){.alignment = 1,
                     .row_length = axes > 0 && store->row_length ? (store->row_length - 1) / size.width + 1 : 0,
                     .skip_pixels = axes > 0 ? skips[0] / size.width : 0,
                     .image_height = axes > 1 && store->image_height ? (store->image_height - 1) / size.height + 1 : 0,
                     .skip_rows = axes > 1 ? skips[1] / size.height : 0,
                     .skip_images = axes > 2 ? skips[2] : 0};
    return true;
}

static Buffer *unpack_buffer(const GlContext *gl)
{
    return gl->list_depth ? NULL : gl->pixel_unpack_buffer;
}

void client_await_unpack(GlContext *gl)
{
    if (unpack_buffer(gl))
        buffer_prepare_read(gl, unpack_buffer(gl));
}

void client_await_pack(GlContext *gl)
{
    if (gl->pixel_pack_buffer)
        buffer_prepare_write(gl, gl->pixel_pack_buffer);
}

static bool open_unpack_bytes(GlContext *gl, const void *pointer, size_t bytes, const void **data)
{
    Buffer *buffer = unpack_buffer(gl);
    *data = buffer && bytes ? buffer_read(gl, buffer, (size_t)pointer, bytes) : buffer ? NULL : pointer;
    return *data || !buffer || !bytes;
}

bool client_open_unpack_bytes(GlContext *gl, const void *pointer, size_t bytes, const void **data)
{
    client_await_unpack(gl);
    return open_unpack_bytes(gl, pointer, bytes, data);
}

bool client_open_pack_bytes(GlContext *gl, void *pointer, size_t bytes, void **data)
{
    Buffer *buffer = gl->pixel_pack_buffer;
    if (!buffer && !check_result_room(gl, bytes))
        return false;
    client_await_pack(gl);
    *data = buffer && bytes ? buffer_write(gl, buffer, (size_t)pointer, bytes) : buffer ? NULL : pointer;
    return *data || !buffer || !bytes;
}

/* Checks all but the range in a buffer. An empty image gets an empty range. */
static bool locate(GlContext *gl, ClientImage *client, const PixelStore *store, const Buffer *buffer,
                   const void *pointer, ByteRange *range)
{
    client->first = NULL;
    client->store = NULL;
    *range = (ByteRange){0};
    PixelStore blocks;
    bool has_blocks = client->block.width != 0;
    bool is_bitmap = client->type == GL_BITMAP && client->format == GL_COLOR_INDEX && gl->api == API_COMPAT;
    if (has_blocks ? !store_in_blocks(gl, client, store, &blocks)
                   : !is_bitmap && !client_check_format(gl, client->format, client->type))
        return false;
    REQUIRE_OR(gl, !buffer || has_blocks || (size_t)pointer % (size_t)client_unit_bytes(client->type) == 0, false,
               GL_INVALID_OPERATION, "the offset into the pixel buffer is not a multiple of the type's size");
    if (is_empty(client) || (!buffer && !pointer))
        return true;
    *range = apply_store(client, has_blocks ? &blocks : store);
    REQUIRE_OR(gl, range->end != SIZE_MAX, false, GL_INVALID_OPERATION, "the image is larger than any memory");
    return true;
}

bool client_open_unpack(GlContext *gl, ClientImage *client, const void *pointer)
{
    ByteRange range;
    const void *data;
    if (!locate(gl, client, gl->list_depth ? &tight_store : &gl->pixels.unpack, unpack_buffer(gl), pointer, &range) ||
        !open_unpack_bytes(gl, pointer, range.end, &data))
        return false;
    client->first = range.end ? (uint8_t *)data + range.first : NULL;
    client->store = client->first && unpack_buffer(gl) ? &unpack_buffer(gl)->store->resource : NULL;
    return true;
}

static bool open_pack(GlContext *gl, ClientImage *client, void *pointer, __typeof__(buffer_write) *open_buffer)
{
    Buffer *buffer = gl->pixel_pack_buffer;
    ByteRange range;
    if (!locate(gl, client, &gl->pixels.pack, buffer, pointer, &range))
        return false;
    if (!range.end)
        return true;
    if (!buffer && !check_result_room(gl, range.end))
        return false;
    uint8_t *data = buffer ? open_buffer(gl, buffer, (size_t)pointer, range.end) : pointer;
    if (!data)
        return false;
    client->first = data + range.first;
    client->store = buffer ? &buffer->store->resource : NULL;
    return true;
}

bool client_open_pack(GlContext *gl, ClientImage *client, void *pointer)
{
    return open_pack(gl, client, pointer, buffer_write);
}

bool client_open_pack_later(GlContext *gl, ClientImage *client, void *pointer)
{
    return open_pack(gl, client, pointer, buffer_write_later);
}

size_t client_tight_bytes(const ClientImage *client)
{
    const char *message;
    if (client_format_error(API_COMPAT, client->format, client->type, &message) || is_empty(client))
        return 0;
    ClientImage tight = *client;
    return apply_store(&tight, &tight_store).end;
}

static void copy_tight_bits(const ClientImage *client, uint8_t *to, const uint8_t *from)
{
    enum { STEP = 64 };
    const ClientImage tight = {0};
    to[(client->width - 1) / 8] = 0;
    for (int x = 0, left = client->width; left > 0; x += min_int(left, STEP), left -= STEP) {
        uint8_t bytes[STEP];
        bitmap_expand_rows(client, from, x, min_int(left, STEP), 1, bytes);
        bitmap_compress_row(&tight, to, x, min_int(left, STEP), bytes);
    }
}

void client_copy_tight(const ClientImage *client, void *to)
{
    size_t bytes = row_bytes(client, (size_t)client->width);
    size_t swap = client->swaps_bytes ? (size_t)client_unit_bytes(client->type) - 1 : 0;
    uint8_t *row = to;
    for (size_t layer = 0; layer < (size_t)client->depth; layer++)
        for (size_t y = 0; y < (size_t)client->height; y++, row += bytes) {
            const uint8_t *from = client->first + layer * client->image_stride + y * client->row_stride;
            if (client->type == GL_BITMAP && (client->first_bit || client->lsb_first))
                copy_tight_bits(client, row, from);
            else if (!swap)
                memcpy(row, from, bytes);
            else
                for (size_t i = 0; i < bytes; i++)
                    row[i] = from[i ^ swap];
        }
}

void client_convert_pixel(const GlContext *gl, GLenum format, GLenum type, const void *from, Format to,
                          uint8_t pixel[MAX_PIXEL_BYTES])
{
    memset(pixel, 0, MAX_PIXEL_BYTES);
    if (!from)
        return;
    Aspect aspect = format_info(to)->aspect;
    PixelRows to_rows = format_rows(to, pixel, 0);
    PixelRows from_rows =
        client_rows(&(ClientImage){.format = format, .type = type, .first = (uint8_t *)from}, aspect, 0);
    Converter converter = pixels_converter(gl);
    convert_pixels(&converter, &to_rows, &from_rows, 1, 1,
                   aspect == ASPECT_DEPTH ? &(Transfer){.clamp = CLAMP_UNIT} : NULL);
}
