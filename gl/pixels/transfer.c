/* Moving pixels between client images and ours. */
#include "gl/pixels/transfer.h"

#include "gl/pixels/formats.h"

#include <stdlib.h>

Converter pixels_converter(const GlContext *gl)
{
    return (Converter){
        .renderer = gl->renderer, .kernels = gl->settings.kernels, .general_only = gl->settings.general_only};
}

Transfer pixels_transfer(const GlContext *gl, Aspect aspect)
{
    const PixelsState *state = &gl->pixels;
    Transfer transfer = {.index_shift = state->index_shift, .index_offset = state->index_offset};
    if (aspect == ASPECT_STENCIL) {
        transfer.index_map = state->maps_stencil ? &state->map[MAP_S_TO_S] : NULL;
        return transfer;
    }
    for (int c = 0; c < 4; c++) {
        transfer.scale[c] = aspect == ASPECT_DEPTH ? state->depth_scale : state->scale[c];
        transfer.bias[c] = aspect == ASPECT_DEPTH ? state->depth_bias : state->bias[c];
        transfer.scales |= transfer.scale[c] != 1 || transfer.bias[c] != 0;
    }
    transfer.clamp = aspect == ASPECT_DEPTH ? CLAMP_UNIT : CLAMP_NONE;
    if (aspect == ASPECT_COLOR) {
        transfer.index_colors = &state->map[MAP_I_TO_R];
        transfer.color_maps = state->maps_color ? &state->map[MAP_R_TO_R] : NULL;
    }
    return transfer;
}

unsigned content_aspects(PixelContent content)
{
    static const uint8_t aspects[] = {
        [CONTENT_COLOR] = 1 << ASPECT_COLOR,       [CONTENT_INTEGER] = 1 << ASPECT_COLOR,
        [CONTENT_COLOR_INDEX] = 1 << ASPECT_COLOR, [CONTENT_DEPTH] = 1 << ASPECT_DEPTH,
        [CONTENT_STENCIL] = 1 << ASPECT_STENCIL,   [CONTENT_DEPTH_STENCIL] = 1 << ASPECT_DEPTH | 1 << ASPECT_STENCIL};
    return aspects[content];
}

PixelRows client_rows(const ClientImage *client, Aspect aspect, int layer)
{
    Aspect stored = client->format == GL_COLOR_INDEX ? ASPECT_STENCIL : aspect;
    return (PixelRows){client_layout(client->format, client->type, stored, client->swaps_bytes),
                       client->first + client->image_stride * (size_t)layer, (ptrdiff_t)client->row_stride};
}

PixelRows rows_as_read(PixelRows rows)
{
    for (int c = 0; c < 4; c++)
        if (rows.layout.pixel.channel[c].source != c)
            rows.layout.pixel.channel[c].bits = 0;
    return rows;
}

bool client_unpack(GlContext *gl, const ClientImage *client, Image *to, int x, int y, int layer)
{
    if (!client->first)
        return true;
    ClientImage source = *client;
    void *memory;
    if (!bitmap_expand(gl, &source, &memory))
        return false;
    Aspect aspect = format_info(to->format)->aspect;
    Converter converter = pixels_converter(gl);
    Transfer transfer = pixels_transfer(gl, aspect);
    for (int i = 0; i < source.depth; i++) {
        PixelRows to_rows = image_rows(to, x, y, layer + i), from_rows = client_rows(&source, aspect, i);
        convert_pixels(&converter, &to_rows, &from_rows, source.width, source.height, &transfer);
    }
    free(memory);
    return true;
}

bool client_pack(GlContext *gl, const ClientImage *client, const Image *from, int x, int y, int layer)
{
    REQUIRE_OR(gl, client->type != GL_BITMAP && client->format != GL_COLOR_INDEX, false, GL_INVALID_ENUM,
               "an image cannot be read as indices");
    Converter converter = pixels_converter(gl);
    for (int i = 0; i < client->depth && client->first; i++) {
        PixelRows to_rows = client_rows(client, format_info(from->format)->aspect, i);
        PixelRows from_rows = rows_as_read(image_rows(from, x, y, layer + i));
        convert_pixels(&converter, &to_rows, &from_rows, client->width, client->height, NULL);
    }
    return true;
}
