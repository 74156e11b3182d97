/* The state of the per-fragment operations, but for stencil. */
#include "gl/state/fragment.h"

#include "gl/context.h"

static int position_in(const uint16_t *names, int count, GLenum name)
{
    for (int i = 0; i < count; i++) {
        if (names[i] == name)
            return i;
    }
    return -1;
}

int stencil_op_of(GLenum op)
{
    static const uint16_t names[] = {GL_KEEP, GL_ZERO,   GL_REPLACE,   GL_INCR,
                                     GL_DECR, GL_INVERT, GL_INCR_WRAP, GL_DECR_WRAP};
    return position_in(names, COUNT_OF(names), op);
}

int blend_factor_of(GLenum factor)
{
    static const uint16_t names[] = {
        GL_ZERO,
        GL_ONE,
        GL_SRC_COLOR,
        GL_ONE_MINUS_SRC_COLOR,
        GL_SRC_ALPHA,
        GL_ONE_MINUS_SRC_ALPHA,
        GL_DST_COLOR,
        GL_ONE_MINUS_DST_COLOR,
        GL_DST_ALPHA,
        GL_ONE_MINUS_DST_ALPHA,
        GL_CONSTANT_COLOR,
        GL_ONE_MINUS_CONSTANT_COLOR,
        GL_CONSTANT_ALPHA,
        GL_ONE_MINUS_CONSTANT_ALPHA,
        GL_SRC1_COLOR,
        GL_ONE_MINUS_SRC1_COLOR,
        GL_SRC1_ALPHA,
        GL_ONE_MINUS_SRC1_ALPHA,
        GL_SRC_ALPHA_SATURATE,
    };
    return position_in(names, COUNT_OF(names), factor);
}

int blend_equation_of(GLenum equation)
{
    static const uint16_t names[] = {GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT, GL_MIN, GL_MAX};
    return position_in(names, COUNT_OF(names), equation);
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

void gl_alpha_func(GlContext *gl, GLenum func, GLfloat ref)
{
    REQUIRE(gl, is_comparison(func), GL_INVALID_ENUM, "0x%X is not a comparison", func);

    ColorState *color = edit_color_state(gl);
    color->alpha_function = func;
    color->alpha_reference = clamp_float(ref, 0, 1);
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

static bool is_dest_factor(GLenum factor)
{
    return blend_factor_of(factor) >= 0 && factor != GL_SRC_ALPHA_SATURATE;
}

void gl_blend_func_separate(GlContext *gl, GLenum sfactorRGB, GLenum dfactorRGB, GLenum sfactorAlpha,
                            GLenum dfactorAlpha)
{
    REQUIRE(gl, blend_factor_of(sfactorRGB) >= 0 && blend_factor_of(sfactorAlpha) >= 0, GL_INVALID_ENUM,
            "unknown source factor");
    REQUIRE(gl, is_dest_factor(dfactorRGB) && is_dest_factor(dfactorAlpha), GL_INVALID_ENUM,
            "unknown destination factor");

    ColorState *color = edit_color_state(gl);
    color->source_rgb = sfactorRGB;
    color->dest_rgb = dfactorRGB;
    color->source_alpha = sfactorAlpha;
    color->dest_alpha = dfactorAlpha;
}

void gl_blend_func(GlContext *gl, GLenum sfactor, GLenum dfactor)
{
    gl_blend_func_separate(gl, sfactor, dfactor, sfactor, dfactor);
}

void gl_blend_equation_separate(GlContext *gl, GLenum modeRGB, GLenum modeAlpha)
{
    REQUIRE(gl, blend_equation_of(modeRGB) >= 0 && blend_equation_of(modeAlpha) >= 0, GL_INVALID_ENUM,
            "unknown blend equation");

    ColorState *color = edit_color_state(gl);
    color->equation_rgb = modeRGB;
    color->equation_alpha = modeAlpha;
}

void gl_blend_equation(GlContext *gl, GLenum mode)
{
    gl_blend_equation_separate(gl, mode, mode);
}

void gl_blend_color(GlContext *gl, GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha)
{
    const float constant[4] = {red, green, blue, alpha};
    ColorState *color = edit_color_state(gl);
    for (int i = 0; i < 4; i++)
        color->blend_constant[i] = clamp_float(constant[i], 0, 1);
}

void gl_logic_op(GlContext *gl, GLenum opcode)
{
    REQUIRE(gl, opcode >= GL_CLEAR && opcode <= GL_SET, GL_INVALID_ENUM, "0x%X is not a logic operation", opcode);

    edit_color_state(gl)->logic_op = opcode;
}

void gl_color_mask(GlContext *gl, GLboolean red, GLboolean green, GLboolean blue, GLboolean alpha)
{
    bool *mask = edit_color_state(gl)->mask;
    mask[0] = red;
    mask[1] = green;
    mask[2] = blue;
    mask[3] = alpha;
}

void gl_index_mask(GlContext *gl, GLuint mask)
{
    gl->color.index_mask = mask;
}
