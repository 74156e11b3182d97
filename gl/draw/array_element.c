/* Reading arrays one element at a time. */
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
    size_t further = (size - offset - array_element_bytes(array)) / array_stride(array);
    return further < UINT32_MAX ? (uint32_t)further + 1 : UINT32_MAX;
}

static Vec4 convert_element(GlContext *gl, const ClientArray *array, int slot, const void *from)
{
    VertexArray described = array_describe(array, slot);
    float element[4];
    command_enter(gl, GUARD_FLOATS);
    array_read_element(&gl->arrays->codecs[slot], &described, from, element);
    command_leave(gl, GUARD_FLOATS);
    return (Vec4){element[0], element[1], element[2], element[3]};
}

/* In registers: a vector loaded from the memory that its parts were just stored to would stall. */
static Vec4 float_element(int components, const uint8_t *from)
{
    typedef float Unaligned __attribute__((aligned(1)));
    const Unaligned *part = (const Unaligned *)from;
    return (Vec4){part[0], components > 1 ? part[1] : 0, components > 2 ? part[2] : 0, components > 3 ? part[3] : 1};
}

static bool read_element(GlContext *gl, const ClientArray *array, int slot, uint32_t index, Vec4 *value)
{
    const uint8_t *first;
    REQUIRE_OR(gl, !array->buffer || !array->buffer->is_mapped, false, GL_INVALID_OPERATION,
               "an array's buffer is mapped");
    if (array->buffer)
        buffer_await_writers(gl, array->buffer);
    if (index >= array_extent(array, &first))
        return false;

    const uint8_t *from = first + index * array_stride(array);
    *value =
        array->type == ELEMENT_FLOAT ? float_element(array->components, from) : convert_element(gl, array, slot, from);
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
        if (!read_element(gl, array, (int)slot, array->divisor ? 0 : (uint32_t)index, &values[slot]))
            slots &= ~slot_bit((int)slot);
        else if (slot == ATTRIBUTE_EDGE_FLAG && values[slot][0] != 0)
            values[slot][0] = EDGE_FLAG_SET;
    }
    if (is_locked)
        share_unlock(gl);
    return slots;
}

bool arrays_restart_at(const GlContext *gl, GLint index)
{
    return gl->draw.restarts && (GLuint)index == gl->draw.restart_index;
}

void gl_array_element(GlContext *gl, GLint i)
{
    if (arrays_restart_at(gl, i)) {
        if (gl->in_primitive)
            gl_primitive_restart(gl);
        return;
    }
    Vec4 values[CURRENT_COUNT];
    uint64_t slots = arrays_read_element(gl, i, values);
    FOR_EACH_BIT (slot, slots & ~slot_bit(ATTRIBUTE_POSITION))
        gl_attribute(gl, (int)slot, values[slot]);
    if (slots & slot_bit(ATTRIBUTE_POSITION))
        gl_vertex(gl, values[ATTRIBUTE_POSITION]);
}
