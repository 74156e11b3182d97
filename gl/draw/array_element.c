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

static float read_component(const ClientArray *array, const uint8_t *from)
{
#define READ(Type, convert)                 \
    {                                       \
        Type value;                         \
        memcpy(&value, from, sizeof value); \
        return convert;                     \
    }
#define READ_INTEGER(Type, suffix) READ(Type, array->normalized ? normalized_##suffix(value) : narrow_##suffix(value))
    switch ((ElementType)array->type) {
    case ELEMENT_INT8:
        READ_INTEGER(GLbyte, b)
    case ELEMENT_UINT8:
        READ_INTEGER(GLubyte, ub)
    case ELEMENT_INT16:
        READ_INTEGER(GLshort, s)
    case ELEMENT_UINT16:
        READ_INTEGER(GLushort, us)
    case ELEMENT_INT32:
        READ_INTEGER(GLint, i)
    case ELEMENT_UINT32:
        READ_INTEGER(GLuint, ui)
    case ELEMENT_DOUBLE:
        READ(GLdouble, narrow_d(value))
    default:
        READ(GLfloat, value)
    }
}

static bool read_element(GlContext *gl, const ClientArray *array, uint32_t index, Vec4 *value)
{
    const uint8_t *first;
    REQUIRE_OR(gl, !array->buffer || !array->buffer->is_mapped, false, GL_INVALID_OPERATION,
               "an array's buffer is mapped");
    if (index >= array_extent(array, &first))
        return false;

    *value = (Vec4){0, 0, 0, 1};
    for (int i = 0; i < array->components; i++)
        (*value)[i] = read_component(array, first + index * array_stride(array) + i * element_type_bytes(array->type));
    return true;
}

uint64_t arrays_read_element(GlContext *gl, GLint index, Vec4 values[CURRENT_COUNT])
{
    REQUIRE_OR(gl, index >= 0, 0, GL_INVALID_VALUE, "the index is negative");

    const ArraySet *set = &gl->arrays->bound->set;
    uint64_t slots = array_set_slots(set);
    FOR_EACH_BIT (slot, slots) {
        const ClientArray *array = array_for_slot(set, (int)slot);
        if (array->buffer)
            share_lock(gl);
        if (!read_element(gl, array, (uint32_t)index, &values[slot]))
            slots &= ~slot_bit((int)slot);
        else if (slot == ATTRIBUTE_EDGE_FLAG && values[slot][0] != 0)
            values[slot][0] = EDGE_FLAG_SET;
        if (array->buffer)
            share_unlock(gl);
    }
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
