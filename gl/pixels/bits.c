/* Images of one bit a pixel, the polygon stipple among them. */
#include "gl/pixels/transfer.h"

#include <stdlib.h>
#include <string.h>

static int place_in_byte(const ClientImage *client, size_t bit)
{
    return (int)(client->lsb_first ? bit % 8 : 7 - bit % 8);
}

/* Each byte keeps the bit of `bits` that its byte of `picks` has, and the addition carries that up. So it is 0 or 1. */
static inline uint64_t spread_bits(uint8_t bits, uint64_t picks)
{
    const uint64_t ones = 0x0101010101010101;
    return ((bits * ones & picks) + 0x7F * ones) >> 7 & ones;
}

void bitmap_expand_rows(const ClientImage *client, const uint8_t *row, int x, int width, int height, uint8_t *bytes)
{
    const size_t bit = (size_t)client->first_bit + (size_t)x, stride = client->row_stride;
    const int shift = (int)(bit % 8);
    const bool lsb_first = client->lsb_first;
    const uint64_t picks = lsb_first ? 0x8040201008040201 : 0x0102040810204080;
    for (size_t y = 0; y < (size_t)height; y++) {
        const uint8_t *from = row + y * stride + bit / 8;
        uint8_t *to = bytes + y * (size_t)width;
        for (int left = width; left > 0; left -= 8, from++, to += 8) {
            unsigned bits = from[0];
            if (shift) {
                unsigned next = left > 8 - shift ? from[1] : 0;
                bits = lsb_first ? (bits | next << 8) >> shift : (bits << 8 | next) >> (8 - shift);
            }
            uint64_t spread = spread_bits((uint8_t)bits, picks);
            memcpy(to, &spread, sizeof spread);
        }
    }
}

void bitmap_compress_row(const ClientImage *client, uint8_t *row, int x, int width, const uint8_t *bytes)
{
    for (int i = 0; i < width; i++) {
        size_t bit = (size_t)client->first_bit + (size_t)x + (size_t)i;
        int place = place_in_byte(client, bit);
        row[bit / 8] = (uint8_t)((row[bit / 8] & ~(1 << place)) | (bytes[i] & 1) << place);
    }
}

bool bitmap_expand(GlContext *gl, ClientImage *client, void **memory)
{
    *memory = NULL;
    if (client->type != GL_BITMAP)
        return true;
    ClientImage bytes = *client;
    bytes.type = GL_UNSIGNED_BYTE;
    size_t size = client_tight_bytes(&bytes);
    bytes.first = *memory = size == SIZE_MAX ? NULL : malloc(size + BITMAP_ROW_SLACK);
    REQUIRE_MEMORY_OR(gl, *memory, false);
    bytes.row_stride = (size_t)client->width;
    bytes.image_stride = bytes.row_stride * (size_t)client->height;
    for (size_t layer = 0; layer < (size_t)client->depth; layer++)
        bitmap_expand_rows(client, client->first + layer * client->image_stride, 0, client->width, client->height,
                           bytes.first + layer * bytes.image_stride);
    *client = bytes;
    return true;
}

static const ClientImage stipple_image = {
    .format = GL_COLOR_INDEX, .type = GL_BITMAP, .width = TS_TILE_SIZE, .height = TS_TILE_SIZE, .depth = 1};

bool client_unpack_stipple(GlContext *gl, const void *pointer, uint32_t rows[TS_TILE_SIZE])
{
    ClientImage client = stipple_image;
    client_await_unpack(gl);
    if (!client_open_unpack(gl, &client, pointer))
        return false;
    for (size_t y = 0; y < TS_TILE_SIZE && client.first; y++) {
        uint64_t bytes[TS_TILE_SIZE / 8] = {0};
        bitmap_expand_rows(&client, client.first + y * client.row_stride, 0, TS_TILE_SIZE, 1, (uint8_t *)bytes);
        rows[y] = 0;
        /* The multiplication lines up the lowest bits of eight bytes in the highest byte. */
        for (int i = 0; i < COUNT_OF(bytes); i++)
            rows[y] |= (uint32_t)(bytes[i] * 0x0102040810204080 >> 56) << 8 * i;
    }
    return true;
}

bool client_pack_stipple(GlContext *gl, void *pointer, const uint32_t rows[TS_TILE_SIZE])
{
    ClientImage client = stipple_image;
    client_await_pack(gl);
    if (!client_open_pack(gl, &client, pointer))
        return false;
    for (size_t y = 0; y < TS_TILE_SIZE && client.first; y++) {
        uint8_t bytes[TS_TILE_SIZE];
        for (int x = 0; x < TS_TILE_SIZE; x++)
            bytes[x] = rows[y] >> x & 1;
        bitmap_compress_row(&client, client.first + y * client.row_stride, 0, TS_TILE_SIZE, bytes);
    }
    return true;
}
