/* How the public functions convert their arguments, each named for the functions' type suffix. They run in the
 * caller's floating-point mode, so no result here depends on the rounding direction. */
#pragma once

#include "gl/values.h"

#include <string.h>

/* Rounds to nearest even on the bits, so that the conversion itself is exact. */
static inline float narrow_d(double value)
{
    const uint64_t dropped = (1 << 29) - 1;
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    bits = (bits + dropped / 2 + (bits >> 29 & 1)) & ~dropped;
    memcpy(&value, &bits, sizeof bits);
    return (float)value;
}

#define DEFINE_INTEGER(suffix, Type, largest)                               \
    static inline float narrow_##suffix(Type value)                         \
    {                                                                       \
        return sizeof value < 4 ? (float)value : narrow_d(value);           \
    }                                                                       \
    static inline float normalized_##suffix(Type value)                     \
    {                                                                       \
        return value < -(largest) ? -1 : narrow_d(value * (1 / (largest))); \
    }

DEFINE_INTEGER(b, GLbyte, 127.0)
DEFINE_INTEGER(ub, GLubyte, 255.0)
DEFINE_INTEGER(s, GLshort, 32767.0)
DEFINE_INTEGER(us, GLushort, 65535.0)
DEFINE_INTEGER(i, GLint, 2147483647.0)
DEFINE_INTEGER(ui, GLuint, 4294967295.0)

typedef struct {
    GLfloat element[16];
} MatrixArgument;

static inline MatrixArgument matrix_from_f(const GLfloat *m, bool transposed)
{
    MatrixArgument matrix;
    for (int i = 0; i < 16; i++)
        matrix.element[i] = m[transposed ? i % 4 * 4 + i / 4 : i];
    return matrix;
}

static inline MatrixArgument matrix_from_d(const GLdouble *m, bool transposed)
{
    MatrixArgument matrix;
    for (int i = 0; i < 16; i++)
        matrix.element[i] = narrow_d(m[transposed ? i % 4 * 4 + i / 4 : i]);
    return matrix;
}

static inline int parameter_size(GLenum pname)
{
    switch (pname) {
    case GL_AMBIENT:
    case GL_DIFFUSE:
    case GL_AMBIENT_AND_DIFFUSE:
    case GL_SPECULAR:
    case GL_EMISSION:
    case GL_POSITION:
    case GL_LIGHT_MODEL_AMBIENT:
    case GL_FOG_COLOR:
    case GL_TEXTURE_ENV_COLOR:
    case GL_TEXTURE_BORDER_COLOR:
    case GL_TEXTURE_SWIZZLE_RGBA:
    case GL_OBJECT_PLANE:
    case GL_EYE_PLANE:
        return 4;
    case GL_SPOT_DIRECTION:
    case GL_COLOR_INDEXES:
    case GL_POINT_DISTANCE_ATTENUATION:
        return 3;
    default:
        return 1;
    }
}

/* Type is a type. NOLINTBEGIN(bugprone-macro-parentheses) */
#define DEFINE_PARAMS(suffix, Type, integer, unsigned_integer)                                                  \
    static inline const Params *params_from_##suffix(Params *params, int size, const Type *from, bool is_array) \
    {                                                                                                           \
        params->is_unsigned = (unsigned_integer);                                                               \
        params->is_integer = (integer);                                                                         \
        params->is_complete = is_array || size == 1;                                                            \
        for (int i = 0; i < (is_array ? size : 1); i++)                                                         \
            params->value[i] = from[i];                                                                         \
        return params;                                                                                          \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

DEFINE_PARAMS(i, GLint, true, false)
DEFINE_PARAMS(ui, GLuint, true, true)
DEFINE_PARAMS(f, GLfloat, false, false)
DEFINE_PARAMS(d, GLdouble, false, false)
