/* The named forms of the framebuffer commands. Clears and blits go through the renderer's target, which follows the
 * binding, so each form binds its framebuffer, is the bound form, and puts the binding back. */
#include "gl/framebuffer/object.h"

/* A name of 0 is the window. */
static bool check_name(GlContext *gl, GLuint name)
{
    REQUIRE_OR(gl, name == 0 || gl_is_framebuffer(gl, name), false, GL_INVALID_OPERATION, "%u is not a framebuffer",
               name);
    return true;
}

#define WHILE_BOUND(gl, binding, name, command)                                                                     \
    do {                                                                                                            \
        if (check_name(gl, name)) {                                                                                 \
            Framebuffer *before_##binding = framebuffer_swap(gl, binding, names_find(gl, NAMES_FRAMEBUFFER, name)); \
            command;                                                                                                \
            framebuffer_swap_back(gl, binding, before_##binding);                                                   \
        }                                                                                                           \
    } while (0)

void gl_named_framebuffer_renderbuffer(GlContext *gl, GLuint framebuffer, GLenum attachment, GLenum renderbuffertarget,
                                       GLuint renderbuffer)
{
    WHILE_BOUND(gl, FOR_DRAWING, framebuffer,
                gl_framebuffer_renderbuffer(gl, GL_DRAW_FRAMEBUFFER, attachment, renderbuffertarget, renderbuffer));
}

void gl_named_framebuffer_texture(GlContext *gl, GLuint framebuffer, GLenum attachment, GLuint texture, GLint level)
{
    WHILE_BOUND(gl, FOR_DRAWING, framebuffer,
                gl_framebuffer_texture(gl, GL_DRAW_FRAMEBUFFER, attachment, texture, level));
}

void gl_named_framebuffer_texture_layer(GlContext *gl, GLuint framebuffer, GLenum attachment, GLuint texture,
                                        GLint level, GLint layer)
{
    WHILE_BOUND(gl, FOR_DRAWING, framebuffer,
                gl_framebuffer_texture_layer(gl, GL_DRAW_FRAMEBUFFER, attachment, texture, level, layer));
}

void gl_named_framebuffer_parameteri(GlContext *gl, GLuint framebuffer, GLenum pname, GLint param)
{
    WHILE_BOUND(gl, FOR_DRAWING, framebuffer, gl_framebuffer_parameteri(gl, GL_DRAW_FRAMEBUFFER, pname, param));
}

void gl_named_framebuffer_draw_buffer(GlContext *gl, GLuint framebuffer, GLenum buf)
{
    WHILE_BOUND(gl, FOR_DRAWING, framebuffer, gl_draw_buffer(gl, buf));
}

void gl_named_framebuffer_draw_buffers(GlContext *gl, GLuint framebuffer, GLsizei n, const GLenum *bufs)
{
    WHILE_BOUND(gl, FOR_DRAWING, framebuffer, gl_draw_buffers(gl, n, bufs));
}

void gl_named_framebuffer_read_buffer(GlContext *gl, GLuint framebuffer, GLenum src)
{
    WHILE_BOUND(gl, FOR_READING, framebuffer, gl_read_buffer(gl, src));
}

void gl_get_named_framebuffer_parameter(GlContext *gl, GLuint framebuffer, GLenum pname, Answer answer)
{
    WHILE_BOUND(gl, FOR_DRAWING, framebuffer, gl_get_framebuffer_parameter(gl, GL_DRAW_FRAMEBUFFER, pname, answer));
}

void gl_get_named_framebuffer_attachment_parameter(GlContext *gl, GLuint framebuffer, GLenum attachment, GLenum pname,
                                                   Answer answer)
{
    WHILE_BOUND(gl, FOR_DRAWING, framebuffer,
                gl_get_framebuffer_attachment_parameter(gl, GL_DRAW_FRAMEBUFFER, attachment, pname, answer));
}

void gl_invalidate_named_framebuffer_data(GlContext *gl, GLuint framebuffer, GLsizei numAttachments,
                                          const GLenum *attachments)
{
    WHILE_BOUND(gl, FOR_DRAWING, framebuffer,
                gl_invalidate_framebuffer(gl, GL_DRAW_FRAMEBUFFER, numAttachments, attachments));
}

void gl_invalidate_named_framebuffer_sub_data(GlContext *gl, GLuint framebuffer, GLsizei numAttachments,
                                              const GLenum *attachments, GLint x, GLint y, GLsizei width,
                                              GLsizei height)
{
    WHILE_BOUND(
        gl, FOR_DRAWING, framebuffer,
        gl_invalidate_sub_framebuffer(gl, GL_DRAW_FRAMEBUFFER, numAttachments, attachments, x, y, width, height));
}

void gl_clear_named_framebuffer(GlContext *gl, GLuint framebuffer, GLenum buffer, GLint drawbuffer,
                                const Params *params)
{
    WHILE_BOUND(gl, FOR_DRAWING, framebuffer, gl_clear_buffer(gl, buffer, drawbuffer, params));
}

void gl_clear_named_framebufferfi(GlContext *gl, GLuint framebuffer, GLenum buffer, GLint drawbuffer, GLfloat depth,
                                  GLint stencil)
{
    WHILE_BOUND(gl, FOR_DRAWING, framebuffer, gl_clear_bufferfi(gl, buffer, drawbuffer, depth, stencil));
}

void gl_blit_named_framebuffer(GlContext *gl, GLuint readFramebuffer, GLuint drawFramebuffer, GLint srcX0, GLint srcY0,
                               GLint srcX1, GLint srcY1, GLint dstX0, GLint dstY0, GLint dstX1, GLint dstY1,
                               GLbitfield mask, GLenum filter)
{
    WHILE_BOUND(
        gl, FOR_READING, readFramebuffer,
        WHILE_BOUND(gl, FOR_DRAWING, drawFramebuffer,
                    gl_blit_framebuffer(gl, srcX0, srcY0, srcX1, srcY1, dstX0, dstY0, dstX1, dstY1, mask, filter)));
}

GLenum gl_check_named_framebuffer_status(GlContext *gl, GLuint framebuffer, GLenum target)
{
    FramebufferBinding binding;
    GLenum status = 0;
    if (framebuffer_binding_of(gl, target, &binding))
        WHILE_BOUND(gl, binding, framebuffer, status = gl_check_framebuffer_status(gl, target));
    return status;
}
