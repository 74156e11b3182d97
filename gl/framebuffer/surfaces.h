/* The images that a bound framebuffer has at this moment, be it a window or an object. Commands call it. */
#pragma once

#include "core/convert/convert.h"
#include "gl/context.h"
#include "gl/format/internal.h"

/* A window's colour buffers take the places of the first two colour attachments. */
enum { SLOT_FRONT, SLOT_BACK, SLOT_DEPTH = TS_MAX_COLOR_BUFFERS, SLOT_STENCIL, SLOT_COUNT };

typedef struct {
    GLenum status;
    Image *image[SLOT_COUNT];           /* references; any may be NULL */
    GLenum internal_format[SLOT_COUNT]; /* 0 for a window */
    int samples;
    int layers;        /* 0 unless it is layered */
    Rect stored;       /* in window coordinates; the images start at its corner */
    int window_height; /* more than is stored, for a band */
    const BufferChoice *choice;
    WindowBuffers *window; /* NULL for an object */
} Surfaces;

/* Raises no error but GL_OUT_OF_MEMORY. Whatever the status, release the result. */
Surfaces surfaces_get(GlContext *gl, FramebufferBinding binding);
void surfaces_release(Surfaces *surfaces);
/* Raises GL_INVALID_FRAMEBUFFER_OPERATION unless it is complete. */
bool surfaces_check_complete(GlContext *gl, const Surfaces *surfaces);
/* A bit for each slot with an image that a draw or read buffer, such as GL_FRONT_AND_BACK, names. */
unsigned surfaces_slots(const Surfaces *surfaces, GLenum buffer);
/* The internal format of a slot that has an image. For a window, the one that is most like its own. */
const InternalFormat *surfaces_format(const Surfaces *surfaces, int slot);
/* Returns the colour slots that are drawn to. */
unsigned surfaces_describe_target(const Surfaces *surfaces, Target *target);
/* The slot of the read buffer, or -1 if it has no image. */
int surfaces_read_slot(const Surfaces *surfaces);
/* What is read for an aspect, or NULL. */
Image *surfaces_source(const Surfaces *surfaces, Aspect aspect);
/* Raises GL_INVALID_OPERATION if `rect` has pixels of the window that are not stored here. */
bool surfaces_check_band(GlContext *gl, const Surfaces *surfaces, Rect rect);
/* A reference to an image that has the stored pixels of `rect`, in the same places as the source for `aspect`. A pass
 * may read it at once, and the caller after renderer_read_image(). It has one sample, unless `destination` has several
 * too, and shares no memory with `destination`, which may be NULL. Returns NULL after raising GL_OUT_OF_MEMORY. */
Image *surfaces_read(GlContext *gl, const Surfaces *surfaces, Aspect aspect, Rect rect, const Image *destination);

/* From window coordinates to those of the images. */
static inline Rect rect_from_row(Rect rect, int first_row)
{
    return (Rect){rect.x0, rect.y0 - first_row, rect.x1, rect.y1 - first_row};
}

/* Writes every sample of one of the prepared target's images, through the scissor and sRGB conversion alone, as a
 * pass. `stretch` goes from the pixels of `from` to window coordinates. */
void target_stretch(GlContext *gl, Image *to, Image *from, Stretch stretch, uint8_t protected_stencil_bits);

/* Whether the renderer's target is the draw framebuffer as it is now. */
bool framebuffer_is_prepared(const GlContext *gl);
/* Whether the draw framebuffer, described as `target`, can hold colours outside 0..1 as floats. */
bool target_has_floats(const GlContext *gl, const Target *target);
/* What depends on whether colours are clamped. */
enum {
    DIRTY_CLAMP =
        DIRTY_TARGET | DIRTY_OUTPUT | DIRTY_RASTER | DIRTY_LIGHTING | DIRTY_FOG | DIRTY_TEXTURE_ENV | DIRTY_UNIFORMS
};
/* Whether glReadPixels clamps the colours of a buffer of that format. */
bool framebuffer_clamps_read(const GlContext *gl, Format format);

/* The slots that a draw or read buffer names in a window, or else in an object. */
unsigned window_buffer_slots(GLenum buffer);
unsigned object_buffer_slots(GLenum buffer);
BufferChoice *bound_choice(GlContext *gl, FramebufferBinding binding);
/* For the attribute stack: each does nothing if the bound framebuffer cannot have that choice. */
void restore_draw_buffers(GlContext *gl, const GLenum buffers[TS_MAX_COLOR_BUFFERS]);
void restore_read_buffer(GlContext *gl, GLenum buffer);

/* The size of a channel, as glGet reports it. `image` may be NULL. */
int image_channel_bits(const Image *image, int channel);
