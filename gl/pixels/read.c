/* Reading the framebuffer: glReadPixels, and the source of every copy. */
#include "gl/framebuffer/surfaces.h"
#include "gl/pixels/transfer.h"

#include <limits.h>
#include <stdlib.h>

static int saturated_end(int start, int length)
{
    return start > INT_MAX - length ? INT_MAX : start + length;
}

bool read_area_open(GlContext *gl, Aspect aspect, int x, int y, int width, int height, const Image *destination,
                    ReadArea *area)
{
    *area = (ReadArea){0};
    Surfaces surfaces = surfaces_get(gl, FOR_READING);
    Rect wanted = {x, y, saturated_end(x, width), saturated_end(y, height)};
    Rect rect = rect_intersect(wanted, surfaces.stored);
    bool is_open = surfaces_check_band(gl, &surfaces, wanted);
    if (is_open && !rect_is_empty(rect) && surfaces_source(&surfaces, aspect)) {
        Image *image = surfaces_read(gl, &surfaces, aspect, rect, destination);
        is_open = image != NULL;
        if (image)
            *area = (ReadArea){.image = image,
                               .rows = image_rows(image, rect.x0, rect.y0 - surfaces.stored.y0, 0),
                               .skipped_x = rect.x0 - x,
                               .skipped_y = rect.y0 - y,
                               .width = rect.x1 - rect.x0,
                               .height = rect.y1 - rect.y0};
    }
    surfaces_release(&surfaces);
    return is_open;
}

bool pixels_copy_to_image(GlContext *gl, int source_x, int source_y, int width, int height, Image *to, int x, int y,
                          int layer)
{
    Aspect aspect = format_info(to->format)->aspect;
    ReadArea area;
    if (!read_area_open(gl, aspect, source_x, source_y, width, height, to, &area))
        return false;
    Converter converter = pixels_converter(gl);
    Transfer transfer = pixels_transfer(gl, aspect);
    PixelRows rows = image_rows(to, x + area.skipped_x, y + area.skipped_y, layer);
    convert_pixels(&converter, &rows, &area.rows, area.width, area.height, &transfer);
    image_release(area.image);
    return true;
}

static void pack_bits(GlContext *gl, const ClientImage *client, const ReadArea *area, const Transfer *transfer)
{
    uint8_t *bytes = malloc((size_t)area->width);
    REQUIRE_MEMORY(gl, bytes);
    Converter converter = pixels_converter(gl);
    for (int y = 0; y < area->height; y++) {
        PixelRows to = format_rows(FORMAT_STENCIL8, bytes, area->width), from = rows_from(area->rows, 0, y);
        convert_pixels(&converter, &to, &from, area->width, 1, transfer);
        bitmap_compress_row(client, client->first + (size_t)(area->skipped_y + y) * client->row_stride, area->skipped_x,
                            area->width, bytes);
    }
    free(bytes);
}

static void pack_area(GlContext *gl, const ClientImage *client, const ReadArea *area, Aspect aspect)
{
    Transfer transfer = pixels_transfer(gl, aspect);
    transfer.sums_luminance = client->format == GL_LUMINANCE || client->format == GL_LUMINANCE_ALPHA;
    if (client->type == GL_BITMAP) {
        pack_bits(gl, client, area, &transfer);
        return;
    }
    Converter converter = pixels_converter(gl);
    PixelRows to = rows_from(client_rows(client, aspect, 0), area->skipped_x, area->skipped_y);
    PixelRows from = rows_as_read(area->rows);
    convert_pixels(&converter, &to, &from, area->width, area->height, &transfer);
}

/* An OSMesa program may read the picture into the very buffer that holds it. Then the area becomes a copy. */
static bool keep_apart(GlContext *gl, const ClientImage *client, ReadArea *area)
{
    if (!area->image->is_borrowed)
        return true;
    ptrdiff_t span = (area->height - 1) * area->rows.stride;
    uintptr_t lowest = (uintptr_t)area->rows.first + (uintptr_t)(span < 0 ? span : 0);
    uintptr_t end = lowest + (size_t)llabs(span) + (size_t)area->width * area->rows.layout.pixel.bytes;
    uintptr_t first = (uintptr_t)client->first;
    if (first >= end || first + (size_t)client->height * client->row_stride <= lowest)
        return true;
    Image *copy = image_create(area->image->format, area->width, area->height, 1);
    REQUIRE_MEMORY_OR(gl, copy, false);
    Converter converter = pixels_converter(gl);
    PixelRows rows = image_rows(copy, 0, 0, 0);
    convert_pixels(&converter, &rows, &area->rows, area->width, area->height, NULL);
    image_release(area->image);
    area->image = copy;
    area->rows = rows;
    return true;
}

void gl_read_pixels(GlContext *gl, GLint x, GLint y, GLsizei width, GLsizei height, GLenum format, GLenum type,
                    void *pixels)
{
    REQUIRE(gl, width >= 0 && height >= 0, GL_INVALID_VALUE, "the width or height is negative");
    ClientImage client = {.format = format, .type = type, .width = width, .height = height, .depth = 1};
    if (!client_check_format(gl, format, type) || !pixels_check_read(gl, client_content(format)) ||
        !pixels_check_read_pair(gl, format, type) || !client_open_pack(gl, &client, pixels) || !client.first)
        return;

    FOR_EACH_BIT (aspect, content_aspects(client_content(format))) {
        ReadArea area;
        if (!read_area_open(gl, aspect, x, y, width, height, NULL, &area) || !area.image)
            return;
        if (keep_apart(gl, &client, &area))
            pack_area(gl, &client, &area, aspect);
        image_release(area.image);
    }
}
