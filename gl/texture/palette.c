/* OpenGL ES 1's paletted textures: a palette, and then the indices of one or more levels. Each level is looked up here,
 * and then uploaded like any pixels. */
#include "gl/pixels/formats.h"
#include "gl/texture/transfer.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    GLenum format, type; /* of an entry */
    int entry_bytes, index_bits;
} Palette;

/* Five formats with indices of 4 bits, and then the same with 8. */
static Palette palette_of(GLenum name)
{
    static const uint16_t entries[][2] = {{GL_RGB, GL_UNSIGNED_BYTE},
                                          {GL_RGBA, GL_UNSIGNED_BYTE},
                                          {GL_RGB, GL_UNSIGNED_SHORT_5_6_5},
                                          {GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4},
                                          {GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1}};
    const uint16_t *entry = entries[(name - GL_PALETTE4_RGB8_OES) % COUNT_OF(entries)];
    return (Palette){entry[0], entry[1], client_pixel_bytes(entry[0], entry[1]), name < GL_PALETTE8_RGB8_OES ? 4 : 8};
}

static int level_side(int side, int level)
{
    return max_int(side >> level, side > 0);
}

/* Where a level's indices start. Each level starts on a byte, but its rows need not. */
static size_t level_offset(Palette palette, const ClientImage *base, int level)
{
    size_t offset = (size_t)palette.entry_bytes << palette.index_bits;
    for (int i = 0; i < level; i++) {
        size_t texels = (size_t)level_side(base->width, i) * (size_t)level_side(base->height, i);
        offset += (texels * (size_t)palette.index_bits + 7) / 8;
    }
    return offset;
}

/* The pixels will be read as the application's are, so their rows are aligned as it asks. */
static size_t row_bytes(const GlContext *gl, Palette palette, int width)
{
    return round_up((size_t)width * (size_t)palette.entry_bytes, (size_t)gl->pixels.unpack.alignment);
}

static void look_up(const GlContext *gl, Palette palette, const uint8_t *entries, const uint8_t *indices,
                    const ClientImage *image, uint8_t *pixels)
{
    size_t bytes = (size_t)palette.entry_bytes, i = 0;
    for (int y = 0; y < image->height; y++, pixels += row_bytes(gl, palette, image->width)) {
        for (size_t x = 0; x < (size_t)image->width; x++, i++) {
            size_t index = palette.index_bits == 8 ? indices[i] : indices[i / 2] >> (i % 2 ? 0 : 4) & 15;
            memcpy(pixels + x * bytes, entries + index * bytes, bytes);
        }
    }
}

void specify_paletted(GlContext *gl, GLenum target, int level, int border, const Source *source)
{
    const ClientImage *base = &source->client;
    int longest = max_int(base->width, base->height);
    REQUIRE(gl, target == GL_TEXTURE_2D, GL_INVALID_ENUM, "the target must be GL_TEXTURE_2D");
    REQUIRE(gl, min_int(base->width, base->height) >= 0 && longest <= MAX_TEXTURE_SIZE, GL_INVALID_VALUE,
            "the sides must be from 0 to %d", MAX_TEXTURE_SIZE);
    REQUIRE(gl, level <= 0 && level > -MAX_TEXTURE_LEVELS && max_int(longest, 1) >> -level, GL_INVALID_VALUE,
            "the level must be 0, or minus the last level that is given");
    REQUIRE(gl, border == 0, GL_INVALID_VALUE, "the border must be 0");
    Palette palette = palette_of(base->format);
    size_t bytes = level_offset(palette, base, 1 - level);
    REQUIRE(gl, (size_t)source->block_bytes == bytes, GL_INVALID_VALUE, "the image has %zu bytes, not %d", bytes,
            source->block_bytes);

    const uint8_t *data = source->pointer;
    uint8_t *pixels = data ? malloc(row_bytes(gl, palette, base->width) * (size_t)base->height + 1) : NULL;
    REQUIRE_MEMORY(gl, pixels || !data);
    for (int i = 0; i <= -level; i++) {
        ClientImage image = {.format = palette.format,
                             .type = palette.type,
                             .width = level_side(base->width, i),
                             .height = level_side(base->height, i),
                             .depth = 1};
        if (pixels)
            look_up(gl, palette, data, data + level_offset(palette, base, i), &image, pixels);
        specify_image(gl, 2, target, i, base->format, 0,
                      (Source){.kind = SOURCE_PALETTE, .client = image, .pointer = pixels});
    }
    free(pixels);
}
