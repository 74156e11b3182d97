/* Images of one bit a pixel, the polygon stipple among them. */
#include "gl/pixels/transfer.h"

#include <stdlib.h>
#include <string.h>

static int place_in_byte(const ClientImage *client, size_t bit)
{
    return (int)(client->lsb_first ? bit % 8 : 7 - bit % 8);
}

/* Byte i is 1 if the i-th pixel of `bits` is set. Each byte keeps a different bit, and the addition carries it up. */
static uint64_t spread_bits(uint8_t bits, bool lsb_first)
{
    const uint64_t ones = 0x0101010101010101;
    uint64_t picked = bits * ones & (lsb_first ? 0x8040201008040201 : 0x0102040810204080);
    return (picked + 0x7F * ones) >> 7 & ones;
}

void bitmap_expand_row(const ClientImage *client, const uint8_t *row, int x, int width, uint8_t *bytes)
{
    size_t bit = (size_t)client->first_bit + (size_t)x;
    int shift = (int)(bit % 8);
    row += bit / 8;
    for (; width > 0; width -= 8, row++, bytes += 8) {
        unsigned next = shift && width > 8 - shift ? row[1] : 0;
        unsigned bits = client->lsb_first ? (row[0] | next << 8) >> shift : (row[0] << 8u | next) >> (8 - shift);
        uint64_t spread = spread_bits((uint8_t)bits, client->lsb_first);
        memcpy(bytes, &spread, sizeof spread);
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
        for (size_t y = 0; y < (size_t)client->height; y++)
            bitmap_expand_row(client, client->first + layer * client->image_stride + y * client->row_stride, 0,
                              client->width, bytes.first + layer * bytes.image_stride + y * bytes.row_stride);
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
        bitmap_expand_row(&client, client.first + y * client.row_stride, 0, TS_TILE_SIZE, (uint8_t *)bytes);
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
