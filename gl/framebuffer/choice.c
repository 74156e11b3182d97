/* Choosing the colour buffers to draw to, and the one to read. */
#include "gl/framebuffer/object.h"
#include "gl/framebuffer/window_private.h"

#include <string.h>

unsigned window_buffer_slots(GLenum buffer)
{
    bool is_both = buffer == GL_LEFT || buffer == GL_FRONT_AND_BACK;
    bool is_front = is_both || buffer == GL_FRONT || buffer == GL_FRONT_LEFT;
    bool is_back = is_both || buffer == GL_BACK || buffer == GL_BACK_LEFT;
    return (unsigned)is_front << SLOT_FRONT | (unsigned)is_back << SLOT_BACK;
}

unsigned object_buffer_slots(GLenum buffer)
{
    GLenum index = buffer - GL_COLOR_ATTACHMENT0;
    return index < TS_MAX_COLOR_BUFFERS ? 1u << index : 0;
}

BufferChoice *bound_choice(GlContext *gl, FramebufferBinding binding)
{
    Framebuffer *object = gl->framebuffer.object[binding];
    return object ? &object->choice : &gl->framebuffer.window_choice;
}

static bool is_buffer_name(Api api, GLenum buffer)
{
    if (buffer == GL_NONE || buffer == GL_BACK || (buffer >= GL_COLOR_ATTACHMENT0 && buffer <= GL_COLOR_ATTACHMENT31))
        return true;
    return api != API_ES && buffer >= GL_FRONT_LEFT && buffer <= (api == API_COMPAT ? GL_AUX3 : GL_FRONT_AND_BACK);
}

static bool can_choose(const GlContext *gl, FramebufferBinding binding, GLenum buffer)
{
    if (buffer == GL_NONE)
        return true;
    if (gl->framebuffer.object[binding])
        return object_buffer_slots(buffer);
    const WindowBuffers *window = gl->framebuffer.window[binding];
    bool has_back = !window || window->config.double_buffered || window->config.back_is_front || gl->api == API_ES;
    return window_buffer_slots(buffer) & (1u << SLOT_FRONT | (unsigned)has_back << SLOT_BACK);
}

static bool check_buffer(GlContext *gl, FramebufferBinding binding, GLenum buffer)
{
    REQUIRE_OR(gl, is_buffer_name(gl->api, buffer), false, GL_INVALID_ENUM, "0x%04X is not a colour buffer", buffer);
    REQUIRE_OR(gl, can_choose(gl, binding, buffer), false, GL_INVALID_OPERATION, "the framebuffer has no buffer 0x%04X",
               buffer);
    return true;
}

static void set_draw_buffers(GlContext *gl, int count, const GLenum *buffers)
{
    BufferChoice *choice = bound_choice(gl, FOR_DRAWING);
    for (int i = 0; i < TS_MAX_COLOR_BUFFERS; i++)
        choice->draw[i] = i < count ? buffers[i] : GL_NONE;
    if (gl->framebuffer.object[FOR_DRAWING])
        gl->framebuffer.object[FOR_DRAWING]->version++;
    gl->framebuffer.target_is_current = false;
    gl->dirty |= DIRTY_TARGET; /* the same images may now take other outputs of a shader */
}

void gl_draw_buffer(GlContext *gl, GLenum buf)
{
    if (check_buffer(gl, FOR_DRAWING, buf))
        set_draw_buffers(gl, 1, &buf);
}

static bool check_es_order(GlContext *gl, GLsizei count, const GLenum *buffers)
{
    REQUIRE_OR(gl, gl->framebuffer.object[FOR_DRAWING] || count == 1, false, GL_INVALID_OPERATION,
               "a window has one draw buffer");
    for (int i = 0; i < count; i++)
        REQUIRE_OR(gl, !object_buffer_slots(buffers[i]) || buffers[i] == GL_COLOR_ATTACHMENT0 + (GLenum)i, false,
                   GL_INVALID_OPERATION, "draw buffer %d must be GL_COLOR_ATTACHMENT%d or GL_NONE", i, i);
    return true;
}

void gl_draw_buffers(GlContext *gl, GLsizei n, const GLenum *bufs)
{
    REQUIRE(gl, n >= 0 && n <= TS_MAX_COLOR_BUFFERS, GL_INVALID_VALUE, "n must be from 0 to %d", TS_MAX_COLOR_BUFFERS);
    for (int i = 0; i < n; i++) {
        bool is_back = bufs[i] == GL_BACK; /* whichever buffer a window draws to */
        REQUIRE(gl, is_back || bufs[i] < GL_FRONT || bufs[i] > GL_FRONT_AND_BACK, GL_INVALID_ENUM,
                "0x%04X may stand for several buffers", bufs[i]);
        REQUIRE(gl, !is_back || (n == 1 && !gl->framebuffer.object[FOR_DRAWING]), GL_INVALID_OPERATION,
                "GL_BACK can only be a window's one draw buffer");
        if (!is_back && !check_buffer(gl, FOR_DRAWING, bufs[i]))
            return;
        for (int earlier = 0; earlier < i; earlier++)
            REQUIRE(gl, bufs[i] == GL_NONE || bufs[i] != bufs[earlier], GL_INVALID_OPERATION,
                    "buffer 0x%04X is named twice", bufs[i]);
    }
    if (gl->api & API_DESKTOP || check_es_order(gl, n, bufs))
        set_draw_buffers(gl, n, bufs);
}

void gl_read_buffer(GlContext *gl, GLenum src)
{
    if (check_buffer(gl, FOR_READING, src))
        bound_choice(gl, FOR_READING)->read = src;
}

void restore_draw_buffers(GlContext *gl, const GLenum buffers[TS_MAX_COLOR_BUFFERS])
{
    for (int i = 0; i < TS_MAX_COLOR_BUFFERS; i++)
        if (!can_choose(gl, FOR_DRAWING, buffers[i]))
            return;
    if (memcmp(bound_choice(gl, FOR_DRAWING)->draw, buffers, TS_MAX_COLOR_BUFFERS * sizeof *buffers) != 0)
        set_draw_buffers(gl, TS_MAX_COLOR_BUFFERS, buffers);
}

void restore_read_buffer(GlContext *gl, GLenum buffer)
{
    if (can_choose(gl, FOR_READING, buffer))
        bound_choice(gl, FOR_READING)->read = buffer;
}
