/* Reading arrays one element at a time. */
#include "gl/api/convert.h"
#include "gl/api/guard.h"
#include "gl/draw/arrays.h"

uint32_t array_extent(const ClientArray *array, const uint8_t **first)
{
    *first = array->pointer;
    if (!array->buffer)
        return array->pointer && !array->lost_buffer ? UINT32_MAX : 0;

    size_t offset = (uintptr_t)array->pointer;
    size_t size = array->buffer->size;
    if (offset > size || array_element_bytes(array) > size - offset)
        return 0;
    *first = array->buffer->store->bytes + offset;
    return (uint32_t)(size - offset - array_element_bytes(array)) / (uint32_t)array_stride(array) + 1;
}

static Vec4 convert_element(const ClientArray *array, const uint8_t *from)
{
#define READ(Type, convert)                                    \
    for (size_t i = 0; i < array->components; i++) {           \
        Type value;                                            \
        memcpy(&value, from + i * sizeof value, sizeof value); \
        element[i] = convert;                                  \
    }                                                          \
    break
#define READ_INTEGER(Type, suffix) READ(Type, array->normalized ? normalized_##suffix(value) : narrow_##suffix(value))
    float element[4] = {0, 0, 0, 1};
    switch ((ElementType)array->type) {
    case ELEMENT_INT8:
        READ_INTEGER(GLbyte, b);
    case ELEMENT_UINT8:
        READ_INTEGER(GLubyte, ub);
    case ELEMENT_INT16:
        READ_INTEGER(GLshort, s);
    case ELEMENT_UINT16:
        READ_INTEGER(GLushort, us);
    case ELEMENT_INT32:
        READ_INTEGER(GLint, i);
    case ELEMENT_UINT32:
        READ_INTEGER(GLuint, ui);
    case ELEMENT_DOUBLE:
        READ(GLdouble, narrow_d(value));
    case ELEMENT_FLOAT:
        break;
    }
    return (Vec4){element[0], element[1], element[2], element[3]};
}

/* In registers: a vector loaded from the memory that its parts were just stored to would stall. */
static Vec4 float_element(int components, const uint8_t *from)
{
    typedef float Unaligned __attribute__((aligned(1)));
    const Unaligned *part = (const Unaligned *)from;
    return (Vec4){part[0], components > 1 ? part[1] : 0, components > 2 ? part[2] : 0, components > 3 ? part[3] : 1};
}

static bool read_element(GlContext *gl, const ClientArray *array, uint32_t index, Vec4 *value)
{
    const uint8_t *first;
    REQUIRE_OR(gl, !array->buffer || !array->buffer->is_mapped, false, GL_INVALID_OPERATION,
               "an array's buffer is mapped");
    if (index >= array_extent(array, &first))
        return false;

    const uint8_t *from = first + index * array_stride(array);
    *value = array->type == ELEMENT_FLOAT ? float_element(array->components, from) : convert_element(array, from);
    return true;
}

uint64_t arrays_read_element(GlContext *gl, GLint index, Vec4 values[CURRENT_COUNT])
{
    REQUIRE_OR(gl, index >= 0, 0, GL_INVALID_VALUE, "the index is negative");

    const ArraySet *set = &gl->arrays->bound->set;
    uint64_t slots = array_set_slots(set);
    bool is_locked = false;
    FOR_EACH_BIT (slot, slots) {
        const ClientArray *array = array_for_slot(set, (int)slot);
        if (array->buffer && !is_locked) {
            share_lock(gl);
            is_locked = true;
        }
        if (!read_element(gl, array, (uint32_t)index, &values[slot]))
            slots &= ~slot_bit((int)slot);
        else if (slot == ATTRIBUTE_EDGE_FLAG && values[slot][0] != 0)
            values[slot][0] = EDGE_FLAG_SET;
    }
    if (is_locked)
        share_unlock(gl);
    return slots;
}

void gl_array_element(GlContext *gl, GLint i)
{
    Vec4 values[CURRENT_COUNT];
    uint64_t slots = arrays_read_element(gl, i, values);
    FOR_EACH_BIT (slot, slots & ~slot_bit(ATTRIBUTE_POSITION))
        gl_attribute(gl, (int)slot, values[slot]);
    if (slots & slot_bit(ATTRIBUTE_POSITION))
        gl_vertex(gl, values[ATTRIBUTE_POSITION]);
}
