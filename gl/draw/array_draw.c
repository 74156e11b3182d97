/* Drawing from arrays. */
#include "gl/context.h"
#include "gl/draw/arrays.h"
#include "gl/draw/batch.h"
#include "gl/draw/gather.h"
#include "gl/draw/submit.h"

GLenum array_call_error(const ArrayCall *call, const char **cause)
{
    *cause = "a count or a first vertex is negative";
    if (call->draws < 0)
        return GL_INVALID_VALUE;
    for (int i = 0; i < call->draws; i++) {
        if (call->counts[i] < 0 || (!call->is_indexed && call->firsts[i] < 0))
            return GL_INVALID_VALUE;
    }
    *cause = "mode is not a primitive type";
    if (!is_topology(call->mode))
        return GL_INVALID_ENUM;

    *cause = "type must be GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT or GL_UNSIGNED_INT";
    GLenum type = call->index_type;
    bool is_index_type = type == GL_UNSIGNED_BYTE || type == GL_UNSIGNED_SHORT || type == GL_UNSIGNED_INT;
    return call->is_indexed && !is_index_type ? GL_INVALID_ENUM : GL_NO_ERROR;
}

static bool is_mapped(const Buffer *buffer)
{
    return buffer && buffer->is_mapped;
}

bool array_call_check_buffers(GlContext *gl, const ArrayCall *call)
{
    const ArraySet *set = &gl->arrays->bound->set;
    REQUIRE_OR(gl, !call->is_indexed || !is_mapped(set->element_buffer), false, GL_INVALID_OPERATION,
               "the element buffer is mapped");
    FOR_EACH_BIT (i, set->enabled)
        REQUIRE_OR(gl, !is_mapped(set->array[i].buffer), false, GL_INVALID_OPERATION, "an array's buffer is mapped");
    return true;
}

ArraySlots enabled_array_slots(const GlContext *gl)
{
    const ArraySet *set = &gl->arrays->bound->set;
    ArraySlots slots = {.present = array_set_slots(set)};
    FOR_EACH_BIT (slot, slots.present & (slot_bit(ATTRIBUTE_AMBIENT) - slot_bit(ATTRIBUTE_TEXCOORD)))
        slots.projective |= set->array[slot].components == 4 ? slot_bit((int)slot) : 0;
    return slots;
}

static void *allocate_in_scene(GlContext *gl, size_t bytes)
{
    void *memory = renderer_allocate(gl->renderer, bytes);
    REQUIRE_MEMORY_OR(gl, memory, NULL);
    return memory;
}

static void draw(GlContext *gl, const ArrayCall *call)
{
    const char *cause;
    GLenum error = array_call_error(call, &cause);
    REQUIRE(gl, error == GL_NO_ERROR, error, "%s", cause);
    if (!array_call_check_buffers(gl, call))
        return;

    uint64_t slots = submit_begin(gl, enabled_array_slots(gl));
    VertexArray arrays[CURRENT_COUNT];
    Draw geometry;
    if (slots && gather_geometry(gl, call, slots, (Destination){.allocate = allocate_in_scene}, arrays, &geometry))
        submit_draw(gl, &geometry);
}

void gl_multi_draw_arrays(GlContext *gl, GLenum mode, const GLint *first, const GLsizei *count, GLsizei drawcount)
{
    draw(gl, &(ArrayCall){mode, drawcount, count, .firsts = first});
}

void gl_multi_draw_elements(GlContext *gl, GLenum mode, const GLsizei *count, GLenum type, const void *const *indices,
                            GLsizei drawcount)
{
    draw(gl, &(ArrayCall){mode, drawcount, count, .is_indexed = true, .index_type = type, .indices = indices});
}

void gl_draw_arrays(GlContext *gl, GLenum mode, GLint first, GLsizei count)
{
    gl_multi_draw_arrays(gl, mode, &first, &count, 1);
}

void gl_draw_elements(GlContext *gl, GLenum mode, GLsizei count, GLenum type, const void *indices)
{
    gl_multi_draw_elements(gl, mode, &count, type, &indices, 1);
}

void gl_draw_range_elements(GlContext *gl, GLenum mode, GLuint start, GLuint end, GLsizei count, GLenum type,
                            const void *indices)
{
    REQUIRE(gl, end >= start, GL_INVALID_VALUE, "end is less than start");

    gl_draw_elements(gl, mode, count, type, indices);
}
