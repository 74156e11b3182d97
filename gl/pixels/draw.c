/* Pixel rectangles at the raster position: glDrawPixels, glCopyPixels and glBitmap. */
#include "gl/api/guard.h"
#include "gl/draw/stages.h"
#include "gl/draw/submit.h"
#include "gl/framebuffer/surfaces.h"
#include "gl/framebuffer/target.h"
#include "gl/objects/query.h"
#include "gl/pixels/transfer.h"

#include <math.h>
#include <stdlib.h>

/* Along one axis: `count` source pixels from number `first`, whose edge is at `start` in the window. */
typedef struct {
    int first, count;
    double start;
    float zoom;
} Placement;

/* Drops the pixels that lie well outside a window of that size. Bands all have the same window, so they agree. */
static inline Placement place(double start, float zoom, int count, int window_size)
{
    if (zoom == 1 && start >= 0 && start + count <= window_size)
        return (Placement){0, count, start, zoom};
    double a = -start / zoom, b = (window_size - start) / zoom;
    double low = floor(a < b ? a : b) - 1, high = ceil(a < b ? b : a) + 1;
    if (!(low < count && high > 0) || !isfinite(a) || !isfinite(zoom))
        return (Placement){0};
    int first = low > 0 ? (int)low : 0, end = high < count ? (int)high : count;
    return (Placement){first, end - first, start + (double)first * zoom, zoom};
}

/* False if nothing is to be drawn. */
static bool begin_rect(GlContext *gl, PixelRect *rect, Placement x, Placement y)
{
    const RasterPosition *raster = &gl->fixed.raster;
    *rect = (PixelRect){.x = (float)x.start,
                        .y = (float)y.start,
                        .z = raster->window[2],
                        .zoom_x = x.zoom,
                        .zoom_y = y.zoom,
                        .varyings = raster->varyings,
                        .width = x.count,
                        .height = y.count};
    return x.count && y.count && submit_prepare_pixels(gl, rect);
}

/* The pass's memory for `bytes` a pixel. */
static void *allocate_values(GlContext *gl, const PixelRect *rect, size_t bytes)
{
    size_t count = (size_t)rect->width * (size_t)rect->height;
    void *memory = count < PTRDIFF_MAX / 2 / bytes
                       ? renderer_allocate(gl->renderer, count * bytes + BITMAP_ROW_SLACK + TS_TILE_SIZE)
                       : NULL;
    REQUIRE_MEMORY_OR(gl, memory, NULL);
    return memory;
}

/* The caller holds both sides, so other contexts need not wait. */
static void convert_unlocked(GlContext *gl, const PixelRows *to, const PixelRows *from, int width, int height,
                             const Transfer *transfer)
{
    Converter converter = pixels_converter(gl);
    share_unlock(gl);
    convert_pixels(&converter, to, from, width, height, transfer);
    share_lock(gl);
}

static bool fits_bytes(const PixelLayout *layout, const Transfer *transfer)
{
    for (int c = 0; c < 4; c++)
        if (layout->pixel.channel[c].bits != 0 && layout->pixel.channel[c].bits != 8)
            return false;
    return layout->pixel.aspect == ASPECT_COLOR && layout->pixel.numeric == NUMERIC_UNORM && !transfer->scales &&
           !transfer->color_maps;
}

static void draw_fragments(GlContext *gl, Aspect aspect, const PixelRows *from, Placement x, Placement y)
{
    Transfer transfer = pixels_transfer(gl, aspect);
    if (framebuffer_clamps_fragment(gl))
        transfer.clamp = CLAMP_UNIT;
    PixelRect rect;
    if (!begin_rect(gl, &rect, x, y))
        return;
    bool takes_bytes = pipeline_rounds_pixels(rect.pipeline) || fits_bytes(&from->layout, &transfer);
    Format format = aspect == ASPECT_DEPTH ? FORMAT_DEPTH32F : takes_bytes ? FORMAT_RGBA8 : FORMAT_RGBA32F;
    size_t bytes = format_info(format)->bytes;
    void *values = allocate_values(gl, &rect, bytes);
    if (!values)
        return;
    PixelRows to = format_rows(format, values, (ptrdiff_t)bytes * x.count);
    convert_unlocked(gl, &to, from, x.count, y.count, &transfer);
    rect.depths = format == FORMAT_DEPTH32F ? values : NULL;
    rect.colors8 = format == FORMAT_RGBA8 ? values : NULL;
    rect.colors = format == FORMAT_RGBA32F ? values : NULL;
    REQUIRE_MEMORY(gl, renderer_draw_pixels(gl->renderer, &rect));
}

static StretchAxis stretch_axis(Placement placement)
{
    return (StretchAxis){placement.start, (double)placement.zoom * placement.count, 0, placement.count,
                         placement.count};
}

/* Stencil, and the depth that comes with it, meet only the scissor and the write masks. */
static void write_directly(GlContext *gl, Aspect aspect, const PixelRows *from, Placement x, Placement y)
{
    const Target *target = &gl->framebuffer.target;
    Image *to = aspect == ASPECT_DEPTH ? target->depth : target->stencil;
    if (!to || (aspect == ASPECT_DEPTH && !gl->depth.writes))
        return;
    Image *values = image_create(to->format, x.count, y.count, 1);
    REQUIRE_MEMORY(gl, values);
    Transfer transfer = pixels_transfer(gl, aspect);
    PixelRows rows = image_rows(values, 0, 0, 0);
    convert_unlocked(gl, &rows, from, x.count, y.count, &transfer);
    uint8_t protected_bits = aspect == ASPECT_STENCIL ? (uint8_t)~gl->stencil.side[STENCIL_FRONT].write_mask : 0;
    target_stretch(gl, to, values, (Stretch){stretch_axis(x), stretch_axis(y), false}, protected_bits);
    image_release(values);
}

/* Draws one aspect of `content`. */
static void draw_area(GlContext *gl, PixelContent content, Aspect aspect, const ReadArea *area)
{
    const PixelsState *state = &gl->pixels;
    const float *origin = gl->fixed.raster.window;
    Placement x = place(origin[0] + (double)area->skipped_x * state->zoom_x, state->zoom_x, area->width,
                        gl->framebuffer.target.width);
    Placement y = place(origin[1] + (double)area->skipped_y * state->zoom_y, state->zoom_y, area->height,
                        gl->framebuffer.target_window_height);
    if (!x.count || !y.count)
        return;
    PixelRows from = rows_from(area->rows, x.first, y.first);
    if (content == CONTENT_STENCIL || content == CONTENT_DEPTH_STENCIL)
        write_directly(gl, aspect, &from, x, y);
    else
        draw_fragments(gl, aspect, &from, x, y);
}

static bool check_destination(GlContext *gl, PixelContent content)
{
    const Target *target = framebuffer_prepare_draw(gl);
    if (!target || program_check(gl) & PROGRAM_IS_INVALID)
        return false;
    unsigned aspects = content_aspects(content);
    REQUIRE_OR(gl, target->depth || !(aspects & 1u << ASPECT_DEPTH), false, GL_INVALID_OPERATION,
               "there is no depth buffer to draw to");
    REQUIRE_OR(gl, target->stencil || !(aspects & 1u << ASPECT_STENCIL), false, GL_INVALID_OPERATION,
               "there is no stencil buffer to draw to");
    return true;
}

static bool makes_fragments(GlContext *gl, GLenum feedback_token)
{
    return !render_mode_takes_pixels(gl, feedback_token) && gl->fixed.raster.valid && !gl->draw.discards &&
           !query_discards_rendering(gl);
}

/* Other contexts run while the pixels are drawn, so after true the caller has a reference to the image's store. */
static bool open_source(GlContext *gl, ClientImage *client, const void *pointer)
{
    framebuffer_check_size(gl, FOR_DRAWING);
    client_await_unpack(gl);
    if (!client_open_unpack(gl, client, pointer))
        return false;
    object_retain(client->store);
    return true;
}

static void draw_image(GlContext *gl, ClientImage client, PixelContent content)
{
    void *memory;
    if (!bitmap_expand(gl, &client, &memory))
        return;
    FOR_EACH_BIT (aspect, content_aspects(content))
        draw_area(gl, content, aspect,
                  &(ReadArea){.rows = client_rows(&client, aspect, 0), .width = client.width, .height = client.height});
    free(memory);
}

void gl_draw_pixels(GlContext *gl, GLsizei width, GLsizei height, GLenum format, GLenum type, const void *pixels)
{
    REQUIRE(gl, width >= 0 && height >= 0, GL_INVALID_VALUE, "the width or height is negative");
    ClientImage client = {.format = format, .type = type, .width = width, .height = height, .depth = 1};
    PixelContent content = client_content(format);
    REQUIRE(gl, content != CONTENT_INTEGER, GL_INVALID_OPERATION, "integers cannot be drawn as pixels");
    if (!open_source(gl, &client, pixels))
        return;
    if (check_destination(gl, content) && makes_fragments(gl, GL_DRAW_PIXEL_TOKEN) && client.first)
        draw_image(gl, client, content);
    object_release(client.store);
}

void gl_copy_pixels(GlContext *gl, GLint x, GLint y, GLsizei width, GLsizei height, GLenum type)
{
    REQUIRE(gl, width >= 0 && height >= 0, GL_INVALID_VALUE, "the width or height is negative");
    REQUIRE(gl, type == GL_COLOR || type == GL_DEPTH || type == GL_STENCIL || type == GL_DEPTH_STENCIL, GL_INVALID_ENUM,
            "type must be GL_COLOR, GL_DEPTH, GL_STENCIL or GL_DEPTH_STENCIL");
    PixelContent content = type == GL_COLOR     ? CONTENT_COLOR
                           : type == GL_DEPTH   ? CONTENT_DEPTH
                           : type == GL_STENCIL ? CONTENT_STENCIL
                                                : CONTENT_DEPTH_STENCIL;
    if (!check_destination(gl, content) || !pixels_check_read(gl, content) || !makes_fragments(gl, GL_COPY_PIXEL_TOKEN))
        return;

    /* The source is converted whole before anything is written, so the two may overlap. */
    FOR_EACH_BIT (aspect, content_aspects(content)) {
        ReadArea area;
        if (!read_area_open(gl, aspect, x, y, width, height, NULL, &area) || !area.image)
            return;
        share_unlock(gl);
        renderer_read_image(gl->renderer, area.image);
        share_lock(gl);
        draw_area(gl, content, aspect, &area);
        image_release(area.image);
    }
}

/* A raster position that was meant to be whole may come out of the matrices a hair short, so it is first snapped as a
 * vertex is. */
static double bitmap_edge(float raster_position, float origin)
{
    return floor((double)raster_position - origin + 0.5 / (1 << TS_SUBPIXEL_BITS));
}

static void draw_bitmap(GlContext *gl, const ClientImage *client, float origin_x, float origin_y)
{
    const float *position = gl->fixed.raster.window;
    Placement x = place(bitmap_edge(position[0], origin_x), 1, client->width, gl->framebuffer.target.width);
    Placement y = place(bitmap_edge(position[1], origin_y), 1, client->height, gl->framebuffer.target_window_height);
    PixelRect rect;
    uint8_t *coverage = begin_rect(gl, &rect, x, y) ? allocate_values(gl, &rect, 1) : NULL;
    if (!coverage)
        return;
    bitmap_expand_rows(client, client->first + (size_t)y.first * client->row_stride, x.first, x.count, y.count,
                       coverage);
    rect.coverage = coverage;
    REQUIRE_MEMORY(gl, renderer_draw_pixels(gl->renderer, &rect));
}

void gl_bitmap(GlContext *gl, GLsizei width, GLsizei height, GLfloat xorig, GLfloat yorig, GLfloat xmove, GLfloat ymove,
               const GLubyte *bitmap)
{
    REQUIRE(gl, width >= 0 && height >= 0, GL_INVALID_VALUE, "the width or height is negative");
    ClientImage client = {.format = GL_COLOR_INDEX, .type = GL_BITMAP, .width = width, .height = height, .depth = 1};
    if (!open_source(gl, &client, bitmap))
        return;
    if (check_destination(gl, CONTENT_COLOR)) {
        if (makes_fragments(gl, GL_BITMAP_TOKEN) && client.first)
            draw_bitmap(gl, &client, xorig, yorig);
        raster_position_advance(gl, xmove, ymove);
    }
    object_release(client.store);
}
