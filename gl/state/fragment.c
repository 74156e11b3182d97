/* The state of the per-fragment operations, but for stencil. */
#include "gl/state/fragment.h"

#include "gl/context.h"
#include "gl/framebuffer/target.h"

#include <string.h>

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

static bool takes_second_color(GLenum factor)
{
    return factor == GL_SRC1_COLOR || factor == GL_ONE_MINUS_SRC1_COLOR || factor == GL_SRC1_ALPHA ||
           factor == GL_ONE_MINUS_SRC1_ALPHA;
}

static bool is_factor(const GlContext *gl, GLenum factor)
{
    return blend_factor_of(factor) >= 0 && (gl->api != API_ES || !takes_second_color(factor));
}

bool blending_allows_drawing(GlContext *gl)
{
    const ColorState *color = &gl->color;
    if (!color->blended_buffers || !color->blends_second_color || framebuffer_shares_first_color(gl))
        return true;
    for (int i = 1; i < TS_MAX_COLOR_BUFFERS; i++)
        REQUIRE_OR(gl, !gl->framebuffer.target.color[i], false, GL_INVALID_OPERATION,
                   "blending with a second colour needs a single draw buffer");
    return true;
}

void gl_blend_func_separate(GlContext *gl, GLenum sfactorRGB, GLenum dfactorRGB, GLenum sfactorAlpha,
                            GLenum dfactorAlpha)
{
    REQUIRE(gl, is_factor(gl, sfactorRGB) && is_factor(gl, sfactorAlpha), GL_INVALID_ENUM, "unknown source factor");
    REQUIRE(gl, is_factor(gl, dfactorRGB) && is_factor(gl, dfactorAlpha), GL_INVALID_ENUM,
            "unknown destination factor");

    ColorState *color = edit_color_state(gl);
    color->source_rgb = sfactorRGB;
    color->dest_rgb = dfactorRGB;
    color->source_alpha = sfactorAlpha;
    color->dest_alpha = dfactorAlpha;
    color->blends_second_color = takes_second_color(sfactorRGB) || takes_second_color(dfactorRGB) ||
                                 takes_second_color(sfactorAlpha) || takes_second_color(dfactorAlpha);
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
