/* Reading the framebuffer: glReadPixels, and the source of every copy. */
#include "gl/api/guard.h"
#include "gl/framebuffer/surfaces.h"
#include "gl/pixels/formats.h"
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

/* The maps are the context's, which may change them before a pass runs. */
static bool uses_maps(const Transfer *transfer)
{
    return transfer->color_maps || transfer->index_map;
}

bool pixels_copy_to_image(GlContext *gl, int source_x, int source_y, int width, int height, Image *to, int x, int y,
                          int layer)
{
    Aspect aspect = format_info(to->format)->aspect;
    ReadArea area;
    if (!read_area_open(gl, aspect, source_x, source_y, width, height, to, &area))
        return false;
    if (!area.image)
        return true;
    Converter converter = pixels_converter(gl);
    Transfer transfer = pixels_transfer(gl, aspect);
    const Job pass = {.reads = {area.image}, .writes = {to}};
    if (uses_maps(&transfer)) {
        renderer_read_image(gl->renderer, area.image);
        renderer_write_image(gl->renderer, to);
    } else {
        converter.pass = &pass;
    }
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

typedef struct {
    uintptr_t first, end;
} Addresses;

static Addresses addresses_of(const PixelRows *rows, const ReadArea *area)
{
    uintptr_t bottom = (uintptr_t)rows->first, top = bottom + (uintptr_t)((area->height - 1) * rows->stride);
    size_t row_bytes = (size_t)area->width * rows->layout.pixel.bytes;
    return rows->stride < 0 ? (Addresses){top, bottom + row_bytes} : (Addresses){bottom, top + row_bytes};
}

/* An OSMesa program may read into the very buffer that it draws on, in another layout or order of rows. */
static void pack_here(GlContext *gl, const PixelRows *to, const ReadArea *area, const Transfer *transfer)
{
    Converter converter = pixels_converter(gl);
    PixelRows from = area->rows;
    Addresses written = addresses_of(to, area), read = addresses_of(&from, area);
    Image *copy = NULL;
    if (written.first < read.end && read.first < written.end) {
        copy = image_create(area->image->format, area->width, area->height, 1);
        REQUIRE_MEMORY(gl, copy);
        from = image_rows(copy, 0, 0, 0);
        convert_pixels(&converter, &from, &area->rows, area->width, area->height, NULL);
    }
    from = rows_as_read(from);
    convert_pixels(&converter, to, &from, area->width, area->height, transfer);
    image_release(copy);
}

static void pack_area(GlContext *gl, const ClientImage *client, const ReadArea *area, Aspect aspect)
{
    Transfer transfer = pixels_transfer(gl, aspect);
    transfer.sums_luminance = client_is_luminance(client->format);
    if (aspect == ASPECT_COLOR && framebuffer_clamps_read(gl, area->image->format))
        transfer.clamp = CLAMP_UNIT;
    PixelRows to = rows_from(client_rows(client, aspect, 0), area->skipped_x, area->skipped_y);
    if (client->store && client->type != GL_BITMAP && !uses_maps(&transfer)) {
        Converter converter = pixels_converter(gl);
        converter.pass = &(Job){.reads = {area->image}, .written_buffer = client->store};
        PixelRows from = rows_as_read(area->rows);
        convert_pixels(&converter, &to, &from, area->width, area->height, &transfer);
        return;
    }
    share_unlock(gl);
    renderer_read_image(gl->renderer, area->image);
    if (client->store)
        renderer_wait(gl->renderer, client->store, ACCESS_WRITE, WAIT_FOR_EVER);
    if (client->type == GL_BITMAP)
        pack_bits(gl, client, area, &transfer);
    else
        pack_here(gl, &to, area, &transfer);
    share_lock(gl);
}

void gl_read_pixels(GlContext *gl, GLint x, GLint y, GLsizei width, GLsizei height, GLenum format, GLenum type,
                    void *pixels)
{
    REQUIRE(gl, width >= 0 && height >= 0, GL_INVALID_VALUE, "the width or height is negative");
    ClientImage client = {.format = format, .type = type, .width = width, .height = height, .depth = 1};
    if (!client_check_format(gl, format, type) || !pixels_check_read(gl, client_content(format)) ||
        !pixels_check_read_pair(gl, format, type) || !client_open_pack_later(gl, &client, pixels) || !client.first)
        return;

    object_retain(client.store);
    FOR_EACH_BIT (aspect, content_aspects(client_content(format))) {
        ReadArea area;
        if (!read_area_open(gl, aspect, x, y, width, height, NULL, &area) || !area.image)
            break;
        pack_area(gl, &client, &area, aspect);
        image_release(area.image);
    }
    resource_release(client.store);
}
