/* The current values of vertex attributes and materials. */
#pragma once

#include "gl/values.h"

#include <string.h>

#define MATERIAL_SLOTS (slot_bit(ATTRIBUTE_GENERIC) - slot_bit(ATTRIBUTE_AMBIENT))

enum { MAX_GENERIC_ATTRIBUTES = TS_GENERIC_ATTRIBUTES };

void current_init(GlContext *gl);
bool current_get(GlContext *gl, GLenum name, Answer answer);

/* The slots that the program in use reads through the built-in materials, so that one draw can have only one value. */
uint64_t uniform_slots(const GlContext *gl);

/* The slots that a glMaterial call sets, each to `value`. 0 if the call is in error, or sets the colour indexes. */
uint64_t material_slots(GLenum face, GLenum pname, const Params *params, Vec4 *value);

/* The bits of the first two doubles, or of the last two. */
static inline Vec4 half_of_doubles(const DoubleVec4 *value, bool is_upper)
{
    Vec4 half;
    memcpy(&half, &value->component[is_upper ? 2 : 0], sizeof half);
    return half;
}

static inline bool is_coordinate_unit(GLenum unit)
{
    return unit - GL_TEXTURE0 < TS_TEXTURE_COORDS;
}
