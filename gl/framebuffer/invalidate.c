/* Giving up a framebuffer's contents. */
#include "gl/framebuffer/object.h"

/* The slots that `attachments` name. False after raising the error. */
static bool find_slots(GlContext *gl, FramebufferBinding binding, GLsizei count, const GLenum *attachments,
                       unsigned *slots)
{
    REQUIRE_OR(gl, count >= 0, false, GL_INVALID_VALUE, "the count is negative");
    *slots = 0;
    for (int i = 0; i < count; i++) {
        GLenum name = attachments[i];
        if (gl->framebuffer.object[binding]) {
            unsigned named = attachment_point_slots(gl, name);
            if (!named)
                return false;
            *slots |= named;
        } else if (name == GL_DEPTH || name == GL_STENCIL) {
            *slots |= 1u << (name == GL_DEPTH ? SLOT_DEPTH : SLOT_STENCIL);
        } else {
            /* A window's colour is the window system's memory, where nothing would be saved. */
            bool is_one_buffer = (name >= GL_FRONT_LEFT && name <= GL_BACK_RIGHT) ||
                                 (gl->api == API_COMPAT && (name == GL_ACCUM || (name >= GL_AUX0 && name <= GL_AUX3)));
            REQUIRE_OR(gl, name == GL_COLOR || (is_one_buffer && gl->api != API_ES), false, GL_INVALID_ENUM,
                       "0x%04X is not a window's buffer", name);
        }
    }
    return true;
}

void gl_invalidate_sub_framebuffer(GlContext *gl, GLenum target, GLsizei numAttachments, const GLenum *attachments,
                                   GLint x, GLint y, GLsizei width, GLsizei height)
{
    FramebufferBinding binding;
    unsigned slots;
    if (!framebuffer_binding_of(gl, target, &binding) || !find_slots(gl, binding, numAttachments, attachments, &slots))
        return;
    REQUIRE(gl, width >= 0 && height >= 0, GL_INVALID_VALUE, "the width or height is negative");
    Surfaces surfaces = surfaces_get(gl, binding);
    FOR_EACH_BIT (slot, surfaces.status == GL_FRAMEBUFFER_COMPLETE ? slots : 0) {
        Image *image = surfaces.image[slot];
        if (image && x <= 0 && y <= 0 && x + width >= image->width && y + height >= surfaces.stored.y0 + image->height)
            renderer_invalidate(gl->renderer, image);
    }
    surfaces_release(&surfaces);
}

void gl_invalidate_framebuffer(GlContext *gl, GLenum target, GLsizei numAttachments, const GLenum *attachments)
{
    gl_invalidate_sub_framebuffer(gl, target, numAttachments, attachments, 0, 0, INT32_MAX, INT32_MAX);
}

void gl_discard_framebuffer(GlContext *gl, GLenum target, GLsizei numAttachments, const GLenum *attachments)
{
    gl_invalidate_framebuffer(gl, target, numAttachments, attachments);
}
