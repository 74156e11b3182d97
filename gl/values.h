/* The types that let one command stand for a whole family of public functions. */
#pragma once

#include "core/stage.h"
#include "gl/api.h"

#include <GL/gl.h>
#include <GL/glext.h>

typedef struct GlContext GlContext;
typedef struct Dispatch Dispatch;

enum { RENDERER_STRING_SIZE = 64 };

/* A vertex attribute, with missing components filled in from 0, 0, 0, 1. It travels in one register. */
typedef float Vec4 __attribute__((vector_size(16), aligned(4)));

/* An integer attribute. It is cast to a Vec4, which keeps its bits. */
typedef int32_t IntVec4 __attribute__((vector_size(16), aligned(4)));

/* What glVertexAttribL3d and its kind were given, filled in likewise. */
typedef struct {
    double component[4];
} DoubleVec4;

/* What glVertexP3ui and its kind were given. */
typedef struct {
    GLenum type;
    GLuint word;
    uint8_t size;
    bool is_normalized;
} PackedVector;

/* Current values that no stage reads. They take slots that core leaves free. */
enum {
    ATTRIBUTE_EDGE_FLAG = ATTRIBUTE_GENERIC, /* generic attribute 0 is the position */
    ATTRIBUTE_COLOR_INDEX = ATTRIBUTE_COUNT,
    CURRENT_COUNT,
};

/* A set edge flag, as the first component. Its lowest byte is not zero, so core can read it as a flag. */
#define EDGE_FLAG_SET 0x1.000002p0f

/* What glLightf, glLightiv and their kind were given for one `pname`. */
typedef struct {
    double value[4]; /* exactly */
    bool is_integer, is_unsigned;
    bool is_unconverted; /* from a function such as glTexParameterIiv: a colour stays in integers */
    bool is_complete;    /* false if a one-value function named a parameter of several: GL_INVALID_ENUM */
} Params;

/* -1 if it is not there. */
static inline int position_in(const uint16_t *names, int count, GLenum name)
{
    for (int i = 0; i < count; i++) {
        if (names[i] == name)
            return i;
    }
    return -1;
}

/* Rounded to nearest and clamped to the range of int. NaN gives 0. */
int round_to_int(double value);

static inline float params_float(const Params *params, int index)
{
    return (float)params->value[index];
}

/* Integers map onto -1..1. Nothing is clamped. */
static inline float params_color(const Params *params, int index)
{
    double value = params->value[index];
    return (float)(params->is_integer ? value / INT32_MAX : value);
}

static inline int params_int(const Params *params)
{
    return round_to_int(params->value[0]);
}

static inline GLenum params_enum(const Params *params)
{
    return (GLenum)params_int(params);
}

static inline bool params_bool(const Params *params)
{
    return params->value[0] != 0;
}

/* Where a glGet function of any type wants its values. */
typedef enum {
    ANSWER_BOOLEANS,
    ANSWER_INTS,
    ANSWER_UINTS,
    ANSWER_INT64S,
    ANSWER_FLOATS,
    ANSWER_DOUBLES,
    ANSWER_FIXED
} AnswerType;
typedef struct {
    void *values;
    AnswerType type;
    bool is_unconverted; /* from a function such as glGetTexParameterIiv */
} Answer;

/* Each converts as the specification says. For colours, depths and normals, 1 maps to the greatest int. */
void answer_at(Answer answer, int index, double value);
void answer_color_at(Answer answer, int index, double value);
size_t answer_bytes(Answer answer, int count);
void answer_floats(Answer answer, const float *values, int count);
void answer_colors(Answer answer, const float *values, int count);

/* One integer, enum, boolean or float. */
static inline void answer_value(Answer answer, double value)
{
    answer_at(answer, 0, value);
}

/* Which glUniform function was called. Only the matrix functions have more than one column. */
typedef struct {
    uint8_t columns, rows;
    uint16_t type; /* GL_FLOAT, GL_DOUBLE, GL_INT or GL_UNSIGNED_INT */
    bool transpose;
} UniformShape;
