/* Keeps the renderer's target in step with the draw framebuffer. */
#include "gl/framebuffer/target.h"

#include "gl/framebuffer/object.h"
#include "gl/framebuffer/window_private.h"
#include "gl/pixels/client.h"

#include <string.h>

static FramebufferVersion draw_version(const FramebufferState *state)
{
    if (state->object[FOR_DRAWING])
        return framebuffer_version(state->object[FOR_DRAWING]);
    return (FramebufferVersion){.own = state->window[FOR_DRAWING] ? state->window[FOR_DRAWING]->version : 0};
}

unsigned surfaces_describe_target(const Surfaces *surfaces, Target *target)
{
    memset(target, 0, sizeof *target); /* its padding too, for comparing */
    target->depth = surfaces->image[SLOT_DEPTH];
    target->stencil = surfaces->image[SLOT_STENCIL];
    target->width = surfaces->stored.x1;
    target->height = surfaces->stored.y1 - surfaces->stored.y0;
    target->first_row = surfaces->stored.y0;
    target->samples = surfaces->samples;
    target->layers = surfaces->layers;

    unsigned drawn = 0;
    for (int i = 0; i < TS_MAX_COLOR_BUFFERS; i++) {
        /* Only glDrawBuffer can name two buffers, and then the next place is free. */
        int place = i;
        unsigned slots = surfaces_slots(surfaces, surfaces->choice->draw[i]) & ~drawn;
        FOR_EACH_BIT (slot, slots)
            target->color[place++] = surfaces->image[slot];
        drawn |= slots;
    }
    return drawn;
}

static bool set_target(GlContext *gl, const Surfaces *surfaces)
{
    FramebufferState *state = &gl->framebuffer;
    if (!surfaces_check_complete(gl, surfaces) || rect_is_empty(surfaces->stored))
        return false;
    Target target;
    unsigned slots = surfaces_describe_target(surfaces, &target);
    if (surfaces->window)
        window_begin_drawing(gl, surfaces->window, slots);
    REQUIRE_MEMORY_OR(gl, renderer_set_target(gl->renderer, &target), false);
    if (memcmp(&target, &state->target, sizeof target) != 0)
        gl->dirty |= DIRTY_TARGET;
    bool has_floats = target_has_floats(gl, &target);
    if (has_floats != state->target_has_floats)
        gl->dirty |= DIRTY_CLAMP;
    state->target_has_floats = has_floats;
    memcpy(&state->target, &target, sizeof target);
    state->target_window_height = surfaces->window_height;
    return true;
}

bool framebuffer_is_prepared(const GlContext *gl)
{
    const FramebufferState *state = &gl->framebuffer;
    FramebufferVersion version = draw_version(state);
    return state->target_is_current && version.own == state->target_version.own &&
           version.attached == state->target_version.attached;
}

const Target *framebuffer_prepare_draw(GlContext *gl)
{
    FramebufferState *state = &gl->framebuffer;
    if (framebuffer_is_prepared(gl))
        return &state->target;

    FramebufferVersion version = draw_version(state);
    Surfaces surfaces = surfaces_get(gl, FOR_DRAWING);
    state->target_is_current = set_target(gl, &surfaces);
    state->target_version = version;
    surfaces_release(&surfaces);
    return state->target_is_current ? &state->target : NULL;
}

static Image **image_in(Target *target, int place)
{
    return place == SLOT_DEPTH ? &target->depth : place == SLOT_STENCIL ? &target->stencil : &target->color[place];
}

/* A target has only the layers that all its images have, so an image with more is made a target by itself. */
static bool clear_deeper_images(GlContext *gl, const Clear *clear)
{
    Target whole = gl->framebuffer.target;
    for (int place = 0; place < SLOT_COUNT; place++)
        image_retain(*image_in(&whole, place));
    bool is_done = true;
    for (int place = 0; place < SLOT_COUNT; place++) {
        Image *image = *image_in(&whole, place);
        if (image && image->layers > whole.layers) {
            Target alone = {
                .width = whole.width, .height = whole.height, .samples = whole.samples, .layers = image->layers};
            *image_in(&alone, place) = image;
            is_done &= renderer_set_target(gl->renderer, &alone) && renderer_clear(gl->renderer, clear);
        }
    }
    is_done &= renderer_set_target(gl->renderer, &whole);
    for (int place = 0; place < SLOT_COUNT; place++)
        image_release(*image_in(&whole, place));
    return is_done;
}

bool framebuffer_clear(GlContext *gl, const Clear *clear)
{
    return renderer_clear(gl->renderer, clear) && (!gl->framebuffer.target.layers || clear_deeper_images(gl, clear));
}

bool framebuffer_shares_first_color(const GlContext *gl)
{
    const FramebufferState *state = &gl->framebuffer;
    return !state->object[FOR_DRAWING] &&
           window_buffer_slots(state->window_choice.draw[0]) == (1u << SLOT_FRONT | 1u << SLOT_BACK);
}

void target_stretch(GlContext *gl, Image *to, Image *from, Stretch stretch, uint8_t protected_stencil_bits)
{
    const Target *target = &gl->framebuffer.target;
    Rect clip = rect_from_row(scissor_apply(&gl->scissor, target_rect(target)), target->first_row);
    stretch.y.to_start -= target->first_row;
    Converter converter = pixels_converter(gl);
    converter.pass = &(Job){.reads = {from}, .writes = {to}};
    for (int sample = 0; sample < to->samples; sample++) {
        PixelRows to_rows = sample_rows(to, 0, 0, sample), from_rows = sample_rows(from, 0, 0, sample % from->samples);
        if (gl->framebuffer.encodes_srgb) {
            to_rows.layout.pixel = *format_info(to->format);
            from_rows.layout.pixel = *format_info(from->format);
        }
        to_rows.layout.keeps_rest = protected_stencil_bits != 0;
        to_rows.layout.protected_bits = protected_stencil_bits;
        stretch_pixels(&converter, &to_rows, clip, &from_rows, &stretch);
    }
}

void framebuffer_suspect_resize(GlContext *gl)
{
    gl->framebuffer.suspects_resize = true;
    if (!gl->framebuffer.object[FOR_DRAWING])
        gl->framebuffer.target_is_current = false;
}

void framebuffer_flush(GlContext *gl)
{
    if (!renderer_flush(gl->renderer))
        raise_out_of_memory(gl);
    if (gl->framebuffer.window[FOR_DRAWING])
        window_flush_front(gl, gl->framebuffer.window[FOR_DRAWING]);
    framebuffer_suspect_resize(gl);
}

void framebuffer_bind_windows(GlContext *gl, WindowBuffers *draw, WindowBuffers *read)
{
    FramebufferState *state = &gl->framebuffer;
    WindowBuffers *old_draw = state->window[FOR_DRAWING], *old_read = state->window[FOR_READING];
    state->window[FOR_DRAWING] = window_retain(draw);
    state->window[FOR_READING] = window_retain(read);
    window_release(old_draw);
    window_release(old_read);
    if (draw && !state->has_window_choice) {
        GLenum buffer = draw->config.double_buffered || gl->api & API_EMBEDDED ? GL_BACK : GL_FRONT;
        state->window_choice = (BufferChoice){.draw = {buffer}, .read = buffer};
        state->has_window_choice = true;
    }
    framebuffer_suspect_resize(gl);
}
