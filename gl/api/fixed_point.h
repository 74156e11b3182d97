/* How OpenGL ES 1's functions of the suffix x convert their arguments. A GLfixed has 16 bits of fraction, but an enum
 * travels in one as it is. */
#pragma once

#include "gl/api/convert.h"

/* Every library has these functions, and few programs call them, so size counts for more than speed. */
#define OUT_OF_LINE __attribute__((noinline, unused))

/* Exact. */
static inline double widen_x(GLfixed value)
{
    return value / 65536.0;
}

static OUT_OF_LINE float narrow_x(GLfixed value)
{
    return narrow_d(widen_x(value));
}

static OUT_OF_LINE MatrixArgument matrix_from_x(const GLfixed *m, bool transposed)
{
    GLfloat floats[16];
    for (int i = 0; i < 16; i++)
        floats[i] = narrow_x(m[i]);
    return matrix_from_f(floats, transposed);
}

/* Whether the values of a parameter or state variable are enums. GL_TRUE and GL_FALSE count, as those of a texture or
 * its environment. */
static inline bool holds_enums(GLenum pname)
{
    enum { POINT_SIZE_ARRAY_TYPE = 0x898A };
    /* clang-format off */
    static const uint16_t names[] = {
        GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER, GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_GENERATE_MIPMAP,
        GL_TEXTURE_ENV_MODE, GL_COORD_REPLACE, GL_COMBINE_RGB, GL_COMBINE_ALPHA,
        GL_SRC0_RGB, GL_SRC1_RGB, GL_SRC2_RGB, GL_SRC0_ALPHA, GL_SRC1_ALPHA, GL_SRC2_ALPHA,
        GL_OPERAND0_RGB, GL_OPERAND1_RGB, GL_OPERAND2_RGB, GL_OPERAND0_ALPHA, GL_OPERAND1_ALPHA, GL_OPERAND2_ALPHA,
        GL_FOG_MODE, GL_MATRIX_MODE, GL_SHADE_MODEL, GL_CULL_FACE_MODE, GL_FRONT_FACE,
        GL_ACTIVE_TEXTURE, GL_CLIENT_ACTIVE_TEXTURE, GL_COMPRESSED_TEXTURE_FORMATS,
        GL_IMPLEMENTATION_COLOR_READ_FORMAT, GL_IMPLEMENTATION_COLOR_READ_TYPE,
        GL_VERTEX_ARRAY_TYPE, GL_NORMAL_ARRAY_TYPE, GL_COLOR_ARRAY_TYPE, GL_TEXTURE_COORD_ARRAY_TYPE,
        POINT_SIZE_ARRAY_TYPE, GL_ALPHA_TEST_FUNC, GL_DEPTH_FUNC, GL_LOGIC_OP_MODE,
        GL_STENCIL_FUNC, GL_STENCIL_FAIL, GL_STENCIL_PASS_DEPTH_FAIL, GL_STENCIL_PASS_DEPTH_PASS,
        GL_BLEND_SRC, GL_BLEND_DST, GL_BLEND_SRC_RGB, GL_BLEND_DST_RGB, GL_BLEND_SRC_ALPHA, GL_BLEND_DST_ALPHA,
        GL_BLEND_EQUATION_RGB, GL_BLEND_EQUATION_ALPHA,
        GL_PERSPECTIVE_CORRECTION_HINT, GL_POINT_SMOOTH_HINT, GL_LINE_SMOOTH_HINT, GL_FOG_HINT, GL_GENERATE_MIPMAP_HINT,
    };
    /* clang-format on */
    return position_in(names, COUNT_OF(names), pname) >= 0;
}

static OUT_OF_LINE const Params *params_from_x(Params *params, GLenum pname, const GLfixed *from, bool is_array)
{
    params_from_i(params, parameter_size(pname), from, is_array);
    params->is_integer = holds_enums(pname);
    for (int i = 0; i < 4 && !params->is_integer; i++)
        params->value[i] /= 65536;
    return params;
}

static OUT_OF_LINE Answer answer_in_x(GLenum pname, GLfixed *values)
{
    return (Answer){values, holds_enums(pname) ? ANSWER_INTS : ANSWER_FIXED, false};
}
