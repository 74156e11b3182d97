#include "gl/values.h"

#include <limits.h>
#include <math.h>

int round_to_int(double value)
{
    if (isnan(value))
        return 0;
    if (value >= INT_MAX || value <= INT_MIN)
        return value > 0 ? INT_MAX : INT_MIN;
    return (int)(value < 0 ? value - 0.5 : value + 0.5);
}

void answer_at(Answer answer, int index, double value)
{
    switch (answer.type) {
    case ANSWER_BOOLEANS:
        ((GLboolean *)answer.values)[index] = value != 0;
        break;
    case ANSWER_INTS:
        ((GLint *)answer.values)[index] = round_to_int(value);
        break;
    case ANSWER_UINTS:
        ((GLuint *)answer.values)[index] = value > 0 ? (GLuint)fmin(value + 0.5, UINT_MAX) : 0;
        break;
    case ANSWER_INT64S:
        ((GLint64 *)answer.values)[index] = isnan(value) ? 0 : llround(fmax(-0x1p63, fmin(value, 0x1p63 - 1024)));
        break;
    case ANSWER_FLOATS:
        ((GLfloat *)answer.values)[index] = (GLfloat)value;
        break;
    case ANSWER_DOUBLES:
        ((GLdouble *)answer.values)[index] = value;
        break;
    case ANSWER_FIXED:
        ((GLfixed *)answer.values)[index] = round_to_int(value * 65536);
        break;
    }
}

void answer_color_at(Answer answer, int index, double value)
{
    bool maps = answer.type == ANSWER_INTS || answer.type == ANSWER_INT64S;
    answer_at(answer, index, maps ? trunc(value * INT32_MAX) : value);
}

size_t answer_bytes(Answer answer, int count)
{
    bool is_wide = answer.type == ANSWER_INT64S || answer.type == ANSWER_DOUBLES;
    return (size_t)count * (answer.type == ANSWER_BOOLEANS ? 1 : is_wide ? 8 : 4);
}

void answer_floats(Answer answer, const float *values, int count)
{
    for (int i = 0; i < count; i++)
        answer_at(answer, i, values[i]);
}

void answer_colors(Answer answer, const float *values, int count)
{
    for (int i = 0; i < count; i++)
        answer_color_at(answer, i, values[i]);
}
