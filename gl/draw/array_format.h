/* From the arguments that describe an array to its format. Programs may pass them for every draw, so it is inline. */
#pragma once

#include "gl/context.h"
#include "gl/draw/arrays.h"
#include "gl/draw/current.h"

/* The number of a generic attribute or binding. -1, with the error raised, for a bad index. */
static inline int array_of_generic(GlContext *gl, GLuint index)
{
    REQUIRE_OR(gl, index < MAX_GENERIC_ATTRIBUTES, -1, GL_INVALID_VALUE,
               "index %u is past the last of the %d attributes and bindings", index, MAX_GENERIC_ATTRIBUTES);
    return index == 0 ? ARRAY_GENERIC_ZERO : ATTRIBUTE_GENERIC + (int)index;
}

/* What an array's format may be. */
typedef struct {
    int min_size, max_size;
    int types; /* a bit for each ElementType */
    int flags; /* the array's. ARRAY_BGRA only says that the size may be GL_BGRA. */
} ArrayRules;

enum {
    INTEGER_TYPES = (1 << ELEMENT_FLOAT) - 1,
    REAL_TYPES = 1 << ELEMENT_FLOAT | 1 << ELEMENT_DOUBLE | 1 << ELEMENT_HALF,
    PACKED_TYPES = 1 << ELEMENT_INT_2_10_10_10 | 1 << ELEMENT_UINT_2_10_10_10,
    COLOR_TYPES = INTEGER_TYPES | REAL_TYPES | PACKED_TYPES,
};

/* Of generic attributes. Doubles keep their bits, as integers do. */
#define INTEGER_ARRAY_RULES ((ArrayRules){1, 4, INTEGER_TYPES, ARRAY_INTEGER})
#define DOUBLE_ARRAY_RULES ((ArrayRules){1, 4, 1 << ELEMENT_DOUBLE, ARRAY_INTEGER})

/* ELEMENT_TYPE_COUNT for one that the context lacks. */
static inline ElementType element_type_of(const GlContext *gl, GLenum type)
{
    _Static_assert(GL_FLOAT - GL_BYTE == ELEMENT_FLOAT, "the first element types are in GL's order");
    enum { HALF_FLOAT_OES = 0x8D61 };
    switch (type) {
    case GL_DOUBLE:
        return gl->api & API_DESKTOP ? ELEMENT_DOUBLE : ELEMENT_TYPE_COUNT;
    case HALF_FLOAT_OES:
        return gl->api & API_ES ? ELEMENT_HALF : ELEMENT_TYPE_COUNT;
    case GL_HALF_FLOAT:
        return ELEMENT_HALF;
    case GL_FIXED:
        return ELEMENT_FIXED;
    case GL_INT_2_10_10_10_REV:
        return ELEMENT_INT_2_10_10_10;
    case GL_UNSIGNED_INT_2_10_10_10_REV:
        return ELEMENT_UINT_2_10_10_10;
    case GL_UNSIGNED_INT_10F_11F_11F_REV:
        return gl->api & API_DESKTOP ? ELEMENT_FLOAT_10_11_11 : ELEMENT_TYPE_COUNT;
    default:
        return type >= GL_BYTE && type <= GL_FLOAT ? (ElementType)(type - GL_BYTE) : ELEMENT_TYPE_COUNT;
    }
}

static inline ArrayRules float_array_rules(const GlContext *gl, bool is_normalized)
{
    return (ArrayRules){1, 4, COLOR_TYPES | 1 << ELEMENT_FIXED | 1 << ELEMENT_FLOAT_10_11_11,
                        (is_normalized ? ARRAY_NORMALIZED : 0) | (gl->api & API_DESKTOP ? ARRAY_BGRA : 0)};
}

/* False, with the error raised, if they break the rules. */
static inline bool array_format_of(GlContext *gl, ArrayRules rules, GLint size, GLenum type, ArrayFormat *format)
{
    ElementType element = element_type_of(gl, type);
    bool is_bgra = size == GL_BGRA && rules.flags & ARRAY_BGRA;
    REQUIRE_OR(gl, rules.types >> element & 1, false, GL_INVALID_ENUM, "0x%X is not a type of this array", type);
    if (is_bgra) {
        REQUIRE_OR(gl, (PACKED_TYPES | 1 << ELEMENT_UINT8) >> element & 1 && rules.flags & ARRAY_NORMALIZED, false,
                   GL_INVALID_OPERATION, "GL_BGRA needs unsigned bytes or packed integers, normalized");
    } else {
        int packed_size = element == ELEMENT_FLOAT_10_11_11 ? 3 : rules.max_size;
        REQUIRE_OR(gl, size >= rules.min_size && size <= rules.max_size, false, GL_INVALID_VALUE,
                   "size must be from %d to %d", rules.min_size, rules.max_size);
        REQUIRE_OR(gl, !element_is_packed(element) || size == packed_size, false, GL_INVALID_OPERATION,
                   "this packed type needs a size of %d", packed_size);
    }
    *format = (ArrayFormat){(uint16_t)type, (uint8_t)(is_bgra ? 4 : size), (uint8_t)element,
                            (uint8_t)(is_bgra ? rules.flags : rules.flags & ~ARRAY_BGRA), 0};
    return true;
}
