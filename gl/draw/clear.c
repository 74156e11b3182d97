#include "gl/context.h"
#include "gl/framebuffer/target.h"
#include "gl/objects/query.h"
#include "gl/state/fragment.h"

#include <string.h>

enum { EVERY_DRAW_BUFFER = (1 << TS_MAX_COLOR_BUFFERS) - 1 };

void gl_clear_color(GlContext *gl, GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha)
{
    memcpy(gl->color.clear, (GLfloat[]){red, green, blue, alpha}, sizeof gl->color.clear);
}

void gl_clear_color_ii(GlContext *gl, GLint red, GLint green, GLint blue, GLint alpha)
{
    memcpy(gl->color.clear, (GLint[]){red, green, blue, alpha}, sizeof gl->color.clear);
}

void gl_clear_color_iui(GlContext *gl, GLuint red, GLuint green, GLuint blue, GLuint alpha)
{
    memcpy(gl->color.clear, (GLuint[]){red, green, blue, alpha}, sizeof gl->color.clear);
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

static bool overwrites_all_color(const GlContext *gl, const Clear *clear)
{
    unsigned channels = 15;
    for (int i = 0; i < TS_MAX_COLOR_BUFFERS; i++)
        channels &= clear->color_mask[i];
    return channels == 15 && !(gl->scissor.enabled & 1);
}

/* Clears the buffers of `mask` to the values in `clear`. Of colour, only those draw buffers. */
static void clear_buffers(GlContext *gl, GLbitfield mask, unsigned draw_buffers, Clear *clear)
{
    bool renders = gl->render_mode == GL_RENDER && !gl->draw.discards && !query_discards_rendering(gl);
    color_masks_of_target(gl, mask & GL_COLOR_BUFFER_BIT ? draw_buffers : 0, clear->color_mask);
    if (renders && overwrites_all_color(gl, clear))
        framebuffer_discard_color(gl);
    const Target *target = framebuffer_prepare_draw(gl);
    if (!target || !renders)
        return;
    clear->scissor = scissor_apply(&gl->scissor, target_rect(target));
    if (target->color[0] && format_is_float(target->color[0]->format) && !gl->framebuffer.target_has_floats)
        for (int c = 0; c < 4; c++)
            clear->color[c] = clamp_float(clear->color[c], 0, 1);
    clear->encodes_srgb = gl->framebuffer.encodes_srgb;
    clear->clears_depth = (mask & GL_DEPTH_BUFFER_BIT) && gl->depth.writes;
    clear->stencil_mask = mask & GL_STENCIL_BUFFER_BIT ? (uint8_t)gl->stencil.side[STENCIL_FRONT].write_mask : 0;
    if (rect_is_empty(clear->scissor))
        return;
    if (mask & ~(GLbitfield)GL_ACCUM_BUFFER_BIT)
        REQUIRE_MEMORY(gl, framebuffer_clear(gl, clear));
    if (mask & GL_ACCUM_BUFFER_BIT)
        framebuffer_clear_accum(gl, clear->scissor);
}

void gl_clear(GlContext *gl, GLbitfield mask)
{
    const GLbitfield known = GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT |
                             (gl->api == API_COMPAT ? GL_ACCUM_BUFFER_BIT : 0);
    REQUIRE(gl, !(mask & ~known), GL_INVALID_VALUE, "mask 0x%X has a bit of no buffer", mask);

    Clear clear = {.depth = (float)gl->depth.clear, .stencil = (uint8_t)gl->stencil.clear};
    memcpy(clear.color, gl->color.clear, sizeof clear.color);
    clear_buffers(gl, mask, EVERY_DRAW_BUFFER, &clear);
}

static void clear_color_buffer(GlContext *gl, GLint drawbuffer, const Params *params)
{
    REQUIRE(gl, drawbuffer >= 0 && drawbuffer < TS_MAX_COLOR_BUFFERS, GL_INVALID_VALUE, "there is no draw buffer %d",
            drawbuffer);

    PixelValue value;
    for (int c = 0; c < 4; c++) {
        if (params->is_integer)
            value.u[c] = (uint32_t)(int64_t)params->value[c];
        else
            value.f[c] = params_float(params, c);
    }
    Clear clear = {0};
    memcpy(clear.color, &value, sizeof clear.color);
    clear_buffers(gl, GL_COLOR_BUFFER_BIT, 1u << drawbuffer, &clear);
}

static void clear_depth_or_stencil(GlContext *gl, GLbitfield mask, GLint drawbuffer, double depth, GLint stencil)
{
    REQUIRE(gl, drawbuffer == 0, GL_INVALID_VALUE, "drawbuffer must be 0 for depth and stencil");

    clear_buffers(gl, mask, 0, &(Clear){.depth = (float)clamp_depth(depth), .stencil = (uint8_t)stencil});
}

void gl_clear_buffer(GlContext *gl, GLenum buffer, GLint drawbuffer, const Params *params)
{
    GLenum single = !params->is_integer ? GL_DEPTH : !params->is_unsigned ? GL_STENCIL : GL_COLOR;
    REQUIRE(gl, buffer == GL_COLOR || buffer == single, GL_INVALID_ENUM, "0x%X is not a buffer of that type", buffer);

    if (buffer == GL_COLOR)
        clear_color_buffer(gl, drawbuffer, params);
    else
        clear_depth_or_stencil(gl, buffer == GL_DEPTH ? GL_DEPTH_BUFFER_BIT : GL_STENCIL_BUFFER_BIT, drawbuffer,
                               params->value[0], params_int(params));
}

void gl_clear_bufferfi(GlContext *gl, GLenum buffer, GLint drawbuffer, GLfloat depth, GLint stencil)
{
    REQUIRE(gl, buffer == GL_DEPTH_STENCIL, GL_INVALID_ENUM, "buffer must be GL_DEPTH_STENCIL");

    clear_depth_or_stencil(gl, GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, drawbuffer, depth, stencil);
}
