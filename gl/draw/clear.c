#include "gl/context.h"
#include "gl/framebuffer/target.h"

#include <string.h>

void gl_clear_color(GlContext *gl, GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha)
{
    const float color[4] = {red, green, blue, alpha};
    for (int i = 0; i < 4; i++)
        gl->color.clear[i] = clamp_float(color[i], 0, 1);
}

void gl_clear_index(GlContext *gl, GLfloat c)
{
    gl->color.clear_index = c;
}

void gl_clear_depth(GlContext *gl, GLdouble depth)
{
    gl->depth.clear = clamp_depth(depth);
}

void gl_clear_stencil(GlContext *gl, GLint s)
{
    gl->stencil.clear = s;
}

void gl_clear(GlContext *gl, GLbitfield mask)
{
    const GLbitfield drawn = GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT;
    REQUIRE(gl, !(mask & ~(drawn | GL_ACCUM_BUFFER_BIT)), GL_INVALID_VALUE, "mask 0x%X has a bit of no buffer", mask);

    uint8_t color_mask = mask & GL_COLOR_BUFFER_BIT ? color_mask_bits(&gl->color) : 0;
    bool renders = gl->render_mode == GL_RENDER;
    if (renders && color_mask == 0xF && !gl->scissor.enabled)
        framebuffer_discard_color(gl);
    const Target *target = framebuffer_prepare_draw(gl);
    if (!target || !renders)
        return;
    Clear clear = {
        .scissor = scissor_apply(&gl->scissor, target_rect(target)),
        .clears_depth = (mask & GL_DEPTH_BUFFER_BIT) && gl->depth.writes,
        .stencil_mask = mask & GL_STENCIL_BUFFER_BIT ? (uint8_t)gl->stencil.side[STENCIL_FRONT].write_mask : 0,
        .depth = (float)gl->depth.clear,
        .stencil = (uint8_t)gl->stencil.clear,
    };
    memset(clear.color_mask, color_mask, sizeof clear.color_mask);
    memcpy(clear.color, gl->color.clear, sizeof clear.color);
    if (rect_is_empty(clear.scissor))
        return;
    if (mask & drawn)
        REQUIRE_MEMORY(gl, renderer_clear(gl->renderer, &clear));
    if (mask & GL_ACCUM_BUFFER_BIT)
        framebuffer_clear_accum(gl, clear.scissor);
}
