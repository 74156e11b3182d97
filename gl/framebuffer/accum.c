/* The accumulation buffer. It holds floats from -1 to 1, and each operation on it is one conversion. */
#include "gl/api/guard.h"
#include "gl/framebuffer/target.h"
#include "gl/framebuffer/window_private.h"
#include "gl/objects/query.h"
#include "gl/pixels/client.h"

/* A part of the accumulation buffer. */
typedef struct {
    Image *image;
    Rect rect; /* in the image */
    PixelRows rows;
} AccumArea;

static WindowBuffers *window_with_accum(const GlContext *gl)
{
    WindowBuffers *window = gl->framebuffer.window[FOR_DRAWING];
    return !gl->framebuffer.object[FOR_DRAWING] && window && window->config.accum_bits ? window : NULL;
}

/* False if there is nothing to do. Otherwise release the image. */
static bool open_area(GlContext *gl, Rect scissor, AccumArea *area)
{
    const Target *target = &gl->framebuffer.target;
    area->image = window_accum_image(window_with_accum(gl));
    REQUIRE_MEMORY_OR(gl, area->image, false);
    area->rect = rect_intersect(rect_from_row(rect_intersect(scissor, target_rect(target)), target->first_row),
                                (Rect){0, 0, area->image->width, area->image->height});
    if (rect_is_empty(area->rect)) {
        image_release(area->image);
        return false;
    }
    area->rows = image_rows(area->image, area->rect.x0, area->rect.y0, 0);
    return true;
}

static void convert_area(GlContext *gl, const AccumArea *area, PixelRows to, PixelRows from, Transfer transfer)
{
    Converter converter = pixels_converter(gl);
    if (to.first == area->rows.first)
        transfer.clamp = CLAMP_SIGNED;
    convert_pixels(&converter, &to, &from, area->rect.x1 - area->rect.x0, area->rect.y1 - area->rect.y0, &transfer);
}

static Transfer linear(float scale, float bias)
{
    return (Transfer){.scales = true, .scale = {scale, scale, scale, scale}, .bias = {bias, bias, bias, bias}};
}

static void take_colors(GlContext *gl, const AccumArea *area, float scale, bool accumulates)
{
    Surfaces surfaces = surfaces_get(gl, FOR_READING);
    Rect rect = rect_from_row(area->rect, -surfaces.stored.y0);
    Image *image = NULL;
    if (surfaces_source(&surfaces, ASPECT_COLOR) && rect.x1 <= surfaces.stored.x1 && rect.y1 <= surfaces.stored.y1)
        image = surfaces_read(gl, &surfaces, ASPECT_COLOR, rect, NULL);
    if (image) {
        renderer_read_image(gl->renderer, image);
        Transfer transfer = linear(scale, 0);
        transfer.accumulates = accumulates;
        convert_area(gl, area, area->rows, image_rows(image, area->rect.x0, area->rect.y0, 0), transfer);
    }
    image_release(image);
    surfaces_release(&surfaces);
}

static void return_colors(GlContext *gl, const AccumArea *area, int buffer, float scale)
{
    Image *image = gl->framebuffer.target.color[buffer];
    unsigned masked_channels = ~gl->color.mask[framebuffer_shares_first_color(gl) ? 0 : buffer] & 0xFu;
    renderer_write_image(gl->renderer, image);
    for (int sample = 0; sample < image->samples; sample++) {
        PixelRows rows = sample_rows(image, area->rect.x0, area->rect.y0, sample);
        rows.layout.keeps_rest = masked_channels != 0;
        FOR_EACH_BIT (channel, masked_channels)
            rows.layout.pixel.channel[channel].bits = 0;
        Transfer transfer = linear(scale, 0);
        transfer.clamp = framebuffer_clamps_fragment(gl) ? CLAMP_UNIT : CLAMP_NONE;
        convert_area(gl, area, rows, area->rows, transfer);
    }
}

void gl_accum(GlContext *gl, GLenum op, GLfloat value)
{
    const FramebufferState *state = &gl->framebuffer;
    REQUIRE(gl, op >= GL_ACCUM && op <= GL_ADD, GL_INVALID_ENUM,
            "op must be GL_ACCUM, GL_LOAD, GL_RETURN, GL_MULT or GL_ADD");
    REQUIRE(gl, window_with_accum(gl), GL_INVALID_OPERATION, "there is no accumulation buffer");
    REQUIRE(gl, !state->object[FOR_READING] && state->window[FOR_READING] == state->window[FOR_DRAWING],
            GL_INVALID_OPERATION, "the read and draw framebuffers differ");

    bool draws = gl->render_mode == GL_RENDER && !gl->draw.discards && !query_discards_rendering(gl);
    const Target *target = draws ? framebuffer_prepare_draw(gl) : NULL;
    AccumArea area;
    if (!target || !open_area(gl, scissor_apply(&gl->scissor, target_rect(target)), &area))
        return;
    share_unlock(gl); /* a window is no shared object */
    if (op == GL_ACCUM || op == GL_LOAD)
        take_colors(gl, &area, value, op == GL_ACCUM);
    else if (op != GL_RETURN)
        convert_area(gl, &area, area.rows, area.rows, op == GL_MULT ? linear(value, 0) : linear(1, value));
    for (int i = 0; i < TS_MAX_COLOR_BUFFERS && op == GL_RETURN; i++)
        if (target->color[i])
            return_colors(gl, &area, i, value);
    share_lock(gl);
    image_release(area.image);
}

void framebuffer_clear_accum(GlContext *gl, Rect scissor)
{
    AccumArea area;
    if (!window_with_accum(gl) || !open_area(gl, scissor, &area))
        return;
    const float *color = gl->framebuffer.accum_clear;
    convert_area(gl, &area, area.rows, area.rows,
                 (Transfer){.scales = true, .bias = {color[0], color[1], color[2], color[3]}});
    image_release(area.image);
}

void gl_clear_accum(GlContext *gl, GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha)
{
    const float color[4] = {red, green, blue, alpha};
    for (int c = 0; c < 4; c++)
        gl->framebuffer.accum_clear[c] = clamp_float(color[c], -1, 1);
}
