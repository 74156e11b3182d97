/* glPixelMap and glGetPixelMap. */
#include "gl/context.h"
#include "gl/pixels/formats.h"

#include <string.h>

static PixelMap *find_map(GlContext *gl, GLenum name)
{
    REQUIRE_OR(gl, name >= GL_PIXEL_MAP_I_TO_I && name <= GL_PIXEL_MAP_A_TO_A, NULL, GL_INVALID_ENUM,
               "0x%04X is not a pixel map", name);
    return &gl->pixels.map[name - GL_PIXEL_MAP_I_TO_I];
}

/* What an entry of 1 is in the caller's type. */
static double unit_of(GLenum map, GLenum type)
{
    if (type == GL_FLOAT || map <= GL_PIXEL_MAP_S_TO_S)
        return 1;
    return type == GL_UNSIGNED_SHORT ? UINT16_MAX : UINT32_MAX;
}

/* A value of any of the three types, at any alignment. */
typedef union {
    float as_float;
    uint32_t as_integer; /* a short lies in its low half */
} MapValue;

void gl_pixel_map(GlContext *gl, GLenum map, GLsizei mapsize, GLenum type, const void *values)
{
    PixelMap *table = find_map(gl, map);
    if (!table)
        return;
    REQUIRE(gl, mapsize >= 1 && mapsize <= MAX_MAP_SIZE, GL_INVALID_VALUE, "the size must be from 1 to %d",
            MAX_MAP_SIZE);
    REQUIRE(gl, map >= GL_PIXEL_MAP_R_TO_R || !(mapsize & (mapsize - 1)), GL_INVALID_VALUE,
            "the size of an index map must be a power of two");
    size_t size = (size_t)client_unit_bytes(type);
    const void *data;
    if (!client_open_unpack_bytes(gl, values, size * (size_t)mapsize, &data) || !data)
        return;

    table->size = mapsize;
    for (int i = 0; i < mapsize; i++) {
        MapValue value = {.as_integer = 0};
        memcpy(&value, (const char *)data + size * (size_t)i, size);
        float entry = type == GL_FLOAT ? value.as_float : (float)(value.as_integer / unit_of(map, type));
        table->entry[i] = map <= GL_PIXEL_MAP_S_TO_S ? entry : clamp_float(entry, 0, 1);
    }
}

void gl_get_pixel_map(GlContext *gl, GLenum map, GLenum type, void *values)
{
    const PixelMap *table = find_map(gl, map);
    size_t size = (size_t)client_unit_bytes(type);
    void *data;
    if (!table || !client_open_pack_bytes(gl, values, size * (size_t)table->size, &data) || !data)
        return;

    for (int i = 0; i < table->size; i++) {
        MapValue value = {.as_float = table->entry[i]};
        if (type != GL_FLOAT) {
            double rounded = clamp_float(table->entry[i], 0, 0x1p32f) * unit_of(map, type) + 0.5;
            value.as_integer = rounded < UINT32_MAX ? (uint32_t)rounded : UINT32_MAX;
        }
        memcpy((char *)data + size * (size_t)i, &value, size);
    }
}
