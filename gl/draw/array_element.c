/* Reading arrays one element at a time. */
#include "gl/api/guard.h"
#include "gl/draw/arrays.h"

static Vec4 convert_element(GlContext *gl, const VertexArray *array, const void *from)
{
    float element[4];
    command_enter(gl, GUARD_FLOATS);
    array_read_element(&gl->arrays->codecs[array->slot], array, from, element);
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

static bool read_element(GlContext *gl, const ArraySet *set, int slot, uint32_t index, Vec4 *value)
{
    ArraySource source = array_source(set, slot);
    const VertexArray *array = &source.array;
    index = array->divisor ? 0 : index;
    if (index >= source.extent)
        return false;

    const uint8_t *from = (const uint8_t *)array->data + (size_t)index * array->stride;
    *value = array->type == ELEMENT_FLOAT ? float_element(array->components, from) : convert_element(gl, array, from);
    return true;
}

uint64_t arrays_read_element(GlContext *gl, GLint index, Vec4 values[CURRENT_COUNT])
{
    REQUIRE_OR(gl, index >= 0, 0, GL_INVALID_VALUE, "the index is negative");

    const ArraySet *set = &gl->arrays->bound->set;
    uint64_t slots = array_set_slots(set);
    bool is_locked = false;
    FOR_EACH_BIT (slot, slots) {
        Buffer *buffer = array_binding(set, array_for_slot(set, (int)slot))->buffer;
        if (buffer && !is_locked) {
            share_lock(gl);
            is_locked = true;
        }
        if ((buffer && !array_prepare_buffer(gl, buffer)) ||
            !read_element(gl, set, (int)slot, (uint32_t)index, &values[slot]))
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
