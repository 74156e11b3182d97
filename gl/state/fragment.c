/* The state of the per-fragment operations, but for stencil and the functions of blending. */
#include "gl/state/fragment.h"

#include "gl/context.h"

#include <string.h>

int stencil_op_of(GLenum op)
{
    static const uint16_t names[] = {GL_KEEP, GL_ZERO,   GL_REPLACE,   GL_INCR,
                                     GL_DECR, GL_INVERT, GL_INCR_WRAP, GL_DECR_WRAP};
    return position_in(names, COUNT_OF(names), op);
}

static ColorState *edit_color_state(GlContext *gl)
{
    gl->dirty |= DIRTY_OUTPUT;
    return &gl->color;
}

void gl_sample_coverage(GlContext *gl, GLfloat value, GLboolean invert)
{
    gl->multisample.coverage = clamp_float(value, 0, 1);
    gl->multisample.inverts_coverage = invert;
    gl->dirty |= DIRTY_OUTPUT;
}

void gl_min_sample_shading(GlContext *gl, GLfloat value)
{
    gl->multisample.shaded_share = clamp_float(value, 0, 1);
    gl->dirty |= DIRTY_OUTPUT;
}

/* Lookups read the target as it was before the pass, so a new pass sees all that was drawn. */
void gl_texture_barrier(GlContext *gl)
{
    REQUIRE_MEMORY(gl, renderer_flush(gl->renderer));
}

void gl_alpha_func(GlContext *gl, GLenum func, GLfloat ref)
{
    REQUIRE(gl, is_comparison(func), GL_INVALID_ENUM, "0x%X is not a comparison", func);

    ColorState *color = edit_color_state(gl);
    color->alpha_function = func;
    color->alpha_reference = ref;
}

void gl_depth_func(GlContext *gl, GLenum func)
{
    REQUIRE(gl, is_comparison(func), GL_INVALID_ENUM, "0x%X is not a comparison", func);

    gl->depth.function = func;
    gl->dirty |= DIRTY_OUTPUT;
}

void gl_depth_mask(GlContext *gl, GLboolean flag)
{
    gl->depth.writes = flag;
    gl->dirty |= DIRTY_OUTPUT;
}

void gl_blend_color(GlContext *gl, GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha)
{
    memcpy(edit_color_state(gl)->blend_constant, (GLfloat[]){red, green, blue, alpha}, sizeof gl->color.blend_constant);
}

void gl_logic_op(GlContext *gl, GLenum opcode)
{
    REQUIRE(gl, opcode >= GL_CLEAR && opcode <= GL_SET, GL_INVALID_ENUM, "0x%X is not a logic operation", opcode);

    edit_color_state(gl)->logic_op = opcode;
}

void gl_index_mask(GlContext *gl, GLuint mask)
{
    gl->color.index_mask = mask;
}
