/* The factors and equations of blending, for each draw buffer. They are kept as core takes them. */
#include "gl/context.h"
#include "gl/framebuffer/target.h"
#include "gl/state/fragment.h"

enum { EVERY_BUFFER = (1 << TS_MAX_COLOR_BUFFERS) - 1 };

/* In the orders of BlendFactor and BlendEquation. */
static const uint16_t factors[] = {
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
static const uint16_t equations[] = {GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT, GL_MIN, GL_MAX};

static bool takes_second_color(int factor)
{
    return factor >= FACTOR_SECOND_COLOR && factor <= FACTOR_ONE_MINUS_SECOND_ALPHA;
}

/* GL_SRC1_ALPHA also names a combiner's source, so it would not tell. */
static bool api_has_factor(const GlContext *gl, int factor)
{
    return factors[factor] <= GL_SRC_ALPHA_SATURATE ||
           api_has_enum(gl, takes_second_color(factor) ? GL_SRC1_COLOR : GL_CONSTANT_COLOR);
}

/* The names are the source's and the destination's factors for colour, and then for alpha. */
static void set_factors(GlContext *gl, unsigned buffers, const GLenum names[4])
{
    uint8_t factor[4];
    bool has_second = false;
    for (int i = 0; i < 4; i++) {
        int found = position_in(factors, COUNT_OF(factors), names[i]);
        REQUIRE(gl, found >= 0 && api_has_factor(gl, found), GL_INVALID_ENUM, "unknown %s factor",
                i % 2 ? "destination" : "source");
        factor[i] = (uint8_t)found;
        has_second |= takes_second_color(found);
    }

    ColorState *color = &gl->color;
    FOR_EACH_BIT (buffer, buffers) {
        BlendState *blend = &color->blend[buffer];
        *blend =
            (BlendState){{blend->color.equation, factor[0], factor[1]}, {blend->alpha.equation, factor[2], factor[3]}};
    }
    color->second_color_buffers = (uint8_t)((color->second_color_buffers & ~buffers) | (has_second ? buffers : 0));
    gl->dirty |= DIRTY_OUTPUT;
}

static void set_equations(GlContext *gl, unsigned buffers, GLenum of_color, GLenum of_alpha)
{
    int color = position_in(equations, COUNT_OF(equations), of_color);
    int alpha = position_in(equations, COUNT_OF(equations), of_alpha);
    REQUIRE(gl, color >= 0 && alpha >= 0, GL_INVALID_ENUM, "unknown blend equation");

    FOR_EACH_BIT (buffer, buffers) {
        gl->color.blend[buffer].color.equation = (uint8_t)color;
        gl->color.blend[buffer].alpha.equation = (uint8_t)alpha;
    }
    gl->dirty |= DIRTY_OUTPUT;
}

void gl_blend_func_separate(GlContext *gl, GLenum sfactorRGB, GLenum dfactorRGB, GLenum sfactorAlpha,
                            GLenum dfactorAlpha)
{
    set_factors(gl, EVERY_BUFFER, (GLenum[]){sfactorRGB, dfactorRGB, sfactorAlpha, dfactorAlpha});
}

void gl_blend_func(GlContext *gl, GLenum sfactor, GLenum dfactor)
{
    gl_blend_func_separate(gl, sfactor, dfactor, sfactor, dfactor);
}

void gl_blend_func_separate_indexed(GlContext *gl, GLuint buf, GLenum srcRGB, GLenum dstRGB, GLenum srcAlpha,
                                    GLenum dstAlpha)
{
    REQUIRE_DRAW_BUFFER_OR(gl, buf, );
    set_factors(gl, 1u << buf, (GLenum[]){srcRGB, dstRGB, srcAlpha, dstAlpha});
}

void gl_blend_func_indexed(GlContext *gl, GLuint buf, GLenum src, GLenum dst)
{
    gl_blend_func_separate_indexed(gl, buf, src, dst, src, dst);
}

void gl_blend_equation_separate(GlContext *gl, GLenum modeRGB, GLenum modeAlpha)
{
    set_equations(gl, EVERY_BUFFER, modeRGB, modeAlpha);
}

void gl_blend_equation(GlContext *gl, GLenum mode)
{
    set_equations(gl, EVERY_BUFFER, mode, mode);
}

void gl_blend_equation_separate_indexed(GlContext *gl, GLuint buf, GLenum modeRGB, GLenum modeAlpha)
{
    REQUIRE_DRAW_BUFFER_OR(gl, buf, );
    set_equations(gl, 1u << buf, modeRGB, modeAlpha);
}

void gl_blend_equation_indexed(GlContext *gl, GLuint buf, GLenum mode)
{
    gl_blend_equation_separate_indexed(gl, buf, mode, mode);
}

static bool find_name(const BlendState *blend, GLenum name, GLenum *value)
{
    switch (name) {
    case GL_BLEND_SRC:
    case GL_BLEND_SRC_RGB:
    case GL_BLEND_SRC_ALPHA:
        *value = factors[name == GL_BLEND_SRC_ALPHA ? blend->alpha.source : blend->color.source];
        return true;
    case GL_BLEND_DST:
    case GL_BLEND_DST_RGB:
    case GL_BLEND_DST_ALPHA:
        *value = factors[name == GL_BLEND_DST_ALPHA ? blend->alpha.dest : blend->color.dest];
        return true;
    case GL_BLEND_EQUATION_RGB:
    case GL_BLEND_EQUATION_ALPHA:
        *value = equations[name == GL_BLEND_EQUATION_ALPHA ? blend->alpha.equation : blend->color.equation];
        return true;
    default:
        return false;
    }
}

bool blend_get(GlContext *gl, GLenum name, GLuint index, Answer answer)
{
    GLenum value;
    if (!find_name(&gl->color.blend[index % TS_MAX_COLOR_BUFFERS], name, &value))
        return false;
    REQUIRE_DRAW_BUFFER_OR(gl, index, true);
    answer_value(answer, value);
    return true;
}

bool blending_allows_drawing(GlContext *gl)
{
    if (!(gl->color.blended_buffers & gl->color.second_color_buffers) || framebuffer_shares_first_color(gl))
        return true;
    for (int i = 1; i < TS_MAX_COLOR_BUFFERS; i++)
        REQUIRE_OR(gl, !gl->framebuffer.target.color[i], false, GL_INVALID_OPERATION,
                   "blending with a second colour needs a single draw buffer");
    return true;
}
