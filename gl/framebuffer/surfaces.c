#include "gl/framebuffer/object.h"
#include "gl/framebuffer/target.h"
#include "gl/framebuffer/window_private.h"
#include "gl/pixels/client.h"

void framebuffer_check_size(GlContext *gl, FramebufferBinding binding)
{
    FramebufferState *state = &gl->framebuffer;
    if (!state->suspects_resize || state->object[binding])
        return;
    state->suspects_resize = false;
    WindowBuffers *draw = state->window[FOR_DRAWING], *read = state->window[FOR_READING];
    if (draw)
        window_check_size(draw);
    if (read && read != draw)
        window_check_size(read);
}

Surfaces surfaces_get(GlContext *gl, FramebufferBinding binding)
{
    FramebufferState *state = &gl->framebuffer;
    Surfaces surfaces = {.status = GL_FRAMEBUFFER_UNDEFINED, .samples = 1, .choice = bound_choice(gl, binding)};
    if (state->object[binding]) {
        framebuffer_get_surfaces(gl, state->object[binding], &surfaces);
    } else if (state->window[binding]) {
        framebuffer_check_size(gl, binding);
        window_get_surfaces(state->window[binding], &surfaces);
    }
    return surfaces;
}

void surfaces_release(Surfaces *surfaces)
{
    for (int slot = 0; slot < SLOT_COUNT; slot++)
        image_release(surfaces->image[slot]);
}

static const char *status_cause(GLenum status)
{
    switch (status) {
    case GL_FRAMEBUFFER_UNDEFINED:
        return "the context has no window";
    case GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT:
        return "nothing is attached, and it has no default size";
    case GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE:
        return "its images differ in their number of samples";
    case GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS:
        return "its attachments are not layered alike";
    case GL_FRAMEBUFFER_UNSUPPORTED:
        return "depth and stencil are not one image, or its default size has too many pixels";
    default:
        return "an attached image is empty, or its format does not suit its place";
    }
}

bool surfaces_check_complete(GlContext *gl, const Surfaces *surfaces)
{
    REQUIRE_OR(gl, surfaces->status == GL_FRAMEBUFFER_COMPLETE, false, GL_INVALID_FRAMEBUFFER_OPERATION,
               "the framebuffer is incomplete: %s", status_cause(surfaces->status));
    return true;
}

unsigned surfaces_slots(const Surfaces *surfaces, GLenum buffer)
{
    unsigned named = surfaces->window ? window_buffer_slots(buffer) : object_buffer_slots(buffer), slots = 0;
    /* A context that moves from a double-buffered window to a pixmap still has GL_BACK chosen. */
    if (surfaces->window && named && !surfaces->image[SLOT_BACK])
        named = 1u << SLOT_FRONT;
    FOR_EACH_BIT (slot, named)
        slots |= (unsigned)(surfaces->image[slot] != NULL) << slot;
    return slots;
}

static GLenum window_internal_format(Format format)
{
    switch (format) {
    case FORMAT_DEPTH16:
        return GL_DEPTH_COMPONENT16;
    case FORMAT_DEPTH24:
        return GL_DEPTH_COMPONENT24;
    case FORMAT_DEPTH32F:
        return GL_DEPTH_COMPONENT32F;
    case FORMAT_STENCIL8:
        return GL_STENCIL_INDEX8;
    case FORMAT_RGB565:
        return GL_RGB565;
    default:
        break;
    }
    bool has_alpha = format_has_alpha(format);
    if (format_is_float(format))
        return has_alpha ? GL_RGBA32F : GL_RGB32F;
    if (format_is_srgb(format))
        return has_alpha ? GL_SRGB8_ALPHA8 : GL_SRGB8;
    if (format_is_unorm8(format))
        return has_alpha ? GL_RGBA8 : GL_RGB8;
    return has_alpha ? GL_RGBA16 : GL_RGB16;
}

const InternalFormat *surfaces_format(const Surfaces *surfaces, int slot)
{
    return internal_format_find(surfaces->window ? window_internal_format(surfaces->image[slot]->format)
                                                 : surfaces->internal_format[slot]);
}

int surfaces_read_slot(const Surfaces *surfaces)
{
    return __builtin_ffs((int)surfaces_slots(surfaces, surfaces->choice->read)) - 1;
}

Image *surfaces_source(const Surfaces *surfaces, Aspect aspect)
{
    if (aspect != ASPECT_COLOR)
        return surfaces->image[aspect == ASPECT_DEPTH ? SLOT_DEPTH : SLOT_STENCIL];
    int slot = surfaces_read_slot(surfaces);
    return slot >= 0 ? surfaces->image[slot] : NULL;
}

bool surfaces_check_band(GlContext *gl, const Surfaces *surfaces, Rect rect)
{
    Rect stored = surfaces->stored, read = rect_intersect(rect, (Rect){0, 0, stored.x1, surfaces->window_height});
    if (rect_is_empty(read) || (read.y0 >= stored.y0 && read.y1 <= stored.y1))
        return true;
    if (surfaces->window)
        surfaces->window->was_read_outside_band = true;
    raise_error(gl, GL_INVALID_OPERATION, "only rows %d to %d of the window are stored here", stored.y0, stored.y1 - 1);
    return false;
}

static bool shares_memory(const Image *a, const Image *b)
{
    return a->pixels == b->pixels || (a->parent ? a->parent : a) == (b->parent ? b->parent : b);
}

/* An image that reaches as far as `rect`. The pages that lie outside are never touched. */
static Image *resolved_copy(GlContext *gl, Image *image, Rect rect)
{
    Image *copy = image_create(image->format, rect.x1, rect.y1, 1);
    REQUIRE_MEMORY_OR(gl, copy, NULL);
    renderer_resolve(gl->renderer, image, copy, rect);
    return copy;
}

static Image *plain_copy(GlContext *gl, Image *image, Rect rect)
{
    Image *copy = image_create_sampled(image->format, rect.x1, rect.y1, 1, image->samples);
    REQUIRE_MEMORY_OR(gl, copy, NULL);
    Converter converter = pixels_converter(gl);
    converter.pass = &(Job){.reads = {image}, .writes = {copy}};
    for (int sample = 0; sample < image->samples; sample++) {
        PixelRows to = sample_rows(copy, rect.x0, rect.y0, sample), from = sample_rows(image, rect.x0, rect.y0, sample);
        convert_pixels(&converter, &to, &from, rect.x1 - rect.x0, rect.y1 - rect.y0, NULL);
    }
    return copy;
}

Image *surfaces_read(GlContext *gl, const Surfaces *surfaces, Aspect aspect, Rect rect, const Image *destination)
{
    Image *image = surfaces_source(surfaces, aspect);
    rect = rect_from_row(rect_intersect(rect, surfaces->stored), surfaces->stored.y0);
    if (surfaces->window && aspect == ASPECT_COLOR) {
        Image *shown = window_resolve(gl, surfaces->window, image == surfaces->image[SLOT_BACK]);
        /* Another thread may have resized the window meanwhile. */
        if (image->samples > 1 && shown && shown->width == image->width && shown->height == image->height)
            return shown;
        image_release(shown);
    }
    if (image->samples > 1 && !(destination && destination->samples > 1))
        return resolved_copy(gl, image, rect);
    return destination && shares_memory(image, destination) ? plain_copy(gl, image, rect) : image_retain(image);
}

int image_channel_bits(const Image *image, int channel)
{
    const Channel *stored = image ? &format_info(image->format)->channel[channel] : NULL;
    return stored && stored->source == channel ? stored->bits : 0;
}
