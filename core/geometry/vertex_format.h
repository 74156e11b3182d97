/* How the elements of a vertex array are read. Pixels have the same kinds of field, so their codec does most of it. */
#pragma once

#include "core/draw.h"
#include "core/image/codec.h"

static inline bool element_is_packed(ElementType type)
{
    return type >= ELEMENT_INT_2_10_10_10 && type <= ELEMENT_FLOAT_10_11_11;
}

static inline size_t element_bytes(ElementType type, int components)
{
    static const uint8_t component_bytes[ELEMENT_TYPE_COUNT] = {1, 1, 2, 2, 4, 4, 4, 8, 2, 4};
    return element_is_packed(type) ? 4 : (size_t)component_bytes[type] * (size_t)components;
}

static inline bool element_is_signed_integer(ElementType type)
{
    return type == ELEMENT_INT8 || type == ELEMENT_INT16 || type == ELEMENT_INT32 || type == ELEMENT_INT_2_10_10_10;
}

/* A codec takes a while to make, so a reader keeps the last one for each slot. It starts as zero bytes. */
typedef struct {
    uint32_t format; /* the array's type, components and flags */
    Codec codec;
} ArrayCodec;

/* Both need our floating-point mode. */

/* For any type but ELEMENT_DOUBLE. It takes ELEMENT_FIXED for a whole number. */
const Codec *array_codec(ArrayCodec *kept, const VertexArray *array);
/* One element, with the bits that a draw would fetch. */
void array_read_element(ArrayCodec *kept, const VertexArray *array, const void *element, float value[4]);
