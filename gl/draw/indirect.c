/* Draws whose arguments are in a buffer. They are read when the call is made, after any pass that writes them, and then
 * take the way of any other draw. */
#include "gl/api/guard.h"
#include "gl/context.h"
#include "gl/draw/array_draw.h"
#include "gl/draw/arrays.h"
#include "gl/objects/bindings.h"

#include <string.h>

/* As for indexed draws. The others have no base vertex, so their base instance is in its place. */
typedef struct {
    uint32_t count, instances, first;
    int32_t base_vertex;
    uint32_t base_instance;
} IndirectCommand;

static size_t command_bytes(const ArrayCall *call)
{
    return sizeof(IndirectCommand) - (call->is_indexed ? 0 : sizeof(int32_t));
}

static bool check_es_sources(GlContext *gl)
{
    const ArraySet *set = bound_array_set(gl);
    if (!set)
        return false;
    FOR_EACH_BIT (i, set->enabled)
        REQUIRE_OR(gl, array_binding(set, &set->array[i])->buffer, false, GL_INVALID_OPERATION,
                   "an enabled array has no buffer");
    return true;
}

static bool check_indirect(GlContext *gl, const ArrayCall *call, uintptr_t offset, GLsizei count, GLsizei stride)
{
    REQUIRE_OR(gl, count >= 0, false, GL_INVALID_VALUE, "the number of draws is negative");
    REQUIRE_OR(gl, stride >= 0 && stride % 4 == 0 && offset % 4 == 0, false, GL_INVALID_VALUE,
               "the offset and the stride must be multiples of 4");
    if (!array_call_check(gl, call, 0) || (gl->api == API_ES && !check_es_sources(gl)))
        return false;
    REQUIRE_OR(gl, gl->buffers->draw_indirect || (gl->api == API_COMPAT && offset), false, GL_INVALID_OPERATION,
               "no buffer is bound to GL_DRAW_INDIRECT_BUFFER");
    REQUIRE_OR(gl, !call->is_indexed || gl->arrays->bound->set.element_buffer, false, GL_INVALID_OPERATION,
               "no buffer is bound to GL_ELEMENT_ARRAY_BUFFER");
    return true;
}

static bool draw_command(GlContext *gl, ArrayCall call, const uint8_t *bytes)
{
    IndirectCommand command;
    memcpy(&command, bytes, command_bytes(&call));
    GLsizei count = command.count < INT32_MAX ? (GLsizei)command.count : INT32_MAX;
    GLint first = (GLint)command.first;
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): it is an offset into the buffer */
    const void *indices = (const void *)((uintptr_t)command.first << index_shift(call.index_type));
    call.counts = &count;
    call.firsts = &first;
    call.indices = &indices;
    call.base_vertices = call.is_indexed ? &command.base_vertex : NULL;
    call.base_instance = call.is_indexed ? command.base_instance : (uint32_t)command.base_vertex;
    return array_call_draw_instances(gl, call, count > 0 ? command.instances : 0);
}

static void draw_indirect(GlContext *gl, ArrayCall call, const void *indirect, GLsizei count, GLsizei stride)
{
    call.draws = 1;
    call.counts = call.firsts = &(GLint){0};
    if (!check_indirect(gl, &call, (uintptr_t)indirect, count, stride))
        return;

    Buffer *buffer = gl->buffers->draw_indirect;
    size_t step = stride ? (size_t)stride : command_bytes(&call);
    const uint8_t *commands = indirect;
    if (buffer) {
        buffer_prepare_read(gl, buffer);
        size_t bytes = count > 0 ? (size_t)(count - 1) * step + command_bytes(&call) : 0;
        commands = buffer_read(gl, buffer, (uintptr_t)indirect, bytes);
    }
    if (!commands)
        return;
    /* A draw may let other contexts run, or give the buffer another store. */
    Store *store = buffer ? object_retain(buffer->store) : NULL;
    while (call.first_draw < (uint32_t)count && draw_command(gl, call, commands + call.first_draw * step)) {
        call.first_draw++;
        share_yield(gl);
    }
    object_release(store);
}

void gl_multi_draw_arrays_indirect(GlContext *gl, GLenum mode, const void *indirect, GLsizei drawcount, GLsizei stride)
{
    draw_indirect(gl, (ArrayCall){mode, .index_type = GL_UNSIGNED_BYTE}, indirect, drawcount, stride);
}

void gl_draw_arrays_indirect(GlContext *gl, GLenum mode, const void *indirect)
{
    gl_multi_draw_arrays_indirect(gl, mode, indirect, 1, 0);
}

void gl_multi_draw_elements_indirect(GlContext *gl, GLenum mode, GLenum type, const void *indirect, GLsizei drawcount,
                                     GLsizei stride)
{
    draw_indirect(gl, (ArrayCall){mode, .is_indexed = true, .index_type = type}, indirect, drawcount, stride);
}

void gl_draw_elements_indirect(GlContext *gl, GLenum mode, GLenum type, const void *indirect)
{
    gl_multi_draw_elements_indirect(gl, mode, type, indirect, 1, 0);
}
