/* Drawing from arrays. */
#include "gl/context.h"
#include "gl/draw/arrays.h"
#include "gl/draw/feedback.h"
#include "gl/draw/gather.h"
#include "gl/draw/modes.h"
#include "gl/draw/submit.h"
#include "gl/list/record.h"

GLenum array_call_error(const GlContext *gl, const ArrayCall *call, const char **cause)
{
    *cause = "a count or a first vertex is negative";
    if (call->draws < 0)
        return GL_INVALID_VALUE;
    for (int i = 0; i < call->draws; i++) {
        if (call->counts[i] < 0 || (!call->is_indexed && call->firsts[i] < 0))
            return GL_INVALID_VALUE;
    }
    *cause = "mode is not a primitive type";
    if (!is_topology(gl, call->mode))
        return GL_INVALID_ENUM;

    *cause = "type must be GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT or GL_UNSIGNED_INT";
    GLenum type = call->index_type;
    bool is_index_type = type == GL_UNSIGNED_BYTE || type == GL_UNSIGNED_SHORT || type == GL_UNSIGNED_INT;
    return call->is_indexed && !is_index_type ? GL_INVALID_ENUM : GL_NO_ERROR;
}

static bool prepare_buffer(GlContext *gl, Buffer *buffer)
{
    REQUIRE_OR(gl, !buffer->is_mapped, false, GL_INVALID_OPERATION, "buffer %u is mapped", buffer->object.name);
    if (buffer->store && buffer->store->resource.writers > 0)
        buffer_await_writers(gl, buffer);
    return true;
}

bool array_call_prepare_buffers(GlContext *gl, const ArrayCall *call)
{
    const ArraySet *set = &gl->arrays->bound->set;
    if (call->is_indexed && set->element_buffer && !prepare_buffer(gl, set->element_buffer))
        return false;
    const Buffer *last = NULL;
    FOR_EACH_BIT (i, set->enabled) {
        Buffer *buffer = set->array[i].buffer;
        if (buffer && buffer != last && !prepare_buffer(gl, buffer))
            return false;
        last = buffer;
    }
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

static void *allocate_in_pass(GlContext *gl, size_t bytes)
{
    void *memory = renderer_allocate(gl->renderer, bytes);
    REQUIRE_MEMORY_OR(gl, memory, NULL);
    return memory;
}

/* OpenGL ES refuses a draw unless it can tell beforehand that the feedback will fit. */
static bool check_es_feedback(GlContext *gl, const ArrayCall *call, GLsizei instances)
{
    REQUIRE_OR(gl, !call->is_indexed, false, GL_INVALID_OPERATION,
               "in OpenGL ES, transform feedback takes no indexed draws");
    uint64_t primitives = topology_primitives((Topology)call->mode, (uint32_t)call->counts[0]);
    REQUIRE_OR(gl, primitives * (uint64_t)instances <= feedback_room(gl), false, GL_INVALID_OPERATION,
               "the transform feedback buffers have no room for the draw");
    return true;
}

static bool check_call(GlContext *gl, const ArrayCall *call, GLsizei instances)
{
    const char *cause;
    GLenum error = array_call_error(gl, call, &cause);
    REQUIRE_OR(gl, error == GL_NO_ERROR, false, error, "%s", cause);
    REQUIRE_OR(gl, instances >= 0, false, GL_INVALID_VALUE, "the number of instances is negative");
    REQUIRE_OR(gl, gl->api != API_CORE || gl->arrays->bound != gl->arrays->unnamed, false, GL_INVALID_OPERATION,
               "the core profile needs a vertex array object to be bound");
    if (!check_topology(gl, (Topology)call->mode))
        return false;
    return gl->api != API_ES || !feedback_corners(gl) || check_es_feedback(gl, call, instances);
}

/* False if nothing was drawn. */
static bool submit_call(GlContext *gl, const ArrayCall *call)
{
    VertexArray arrays[CURRENT_COUNT];
    Draw geometry;
    if (!array_call_prepare_buffers(gl, call) || !submit_begin(gl, enabled_array_slots(gl)) ||
        !gather_geometry(gl, call, submit_slots(gl), (Destination){.allocate = allocate_in_pass}, arrays, &geometry))
        return false;
    submit_draw(gl, &geometry);
    return true;
}

static void draw(GlContext *gl, const ArrayCall *call)
{
    if (check_call(gl, call, 1))
        submit_call(gl, call);
}

/* Very many instances go as several draws, so that passes can end between them and memory stays bounded. With none,
 * the draw is empty, but still raises the errors of the framebuffer and the program. */
static void draw_instances(GlContext *gl, ArrayCall call, GLsizei instances)
{
    REQUIRE(gl, !list_is_compiling(gl), GL_INVALID_OPERATION, "a display list cannot hold an instanced draw");
    if (!check_call(gl, &call, instances))
        return;
    int at_once = max_int(MAX_INSTANCED_PRIMITIVES / max_int(call.counts[0], 1), 1);
    call.draws = instances > 0;
    do {
        int some = min_int(instances, at_once);
        call.further_instances = (uint32_t)max_int(some - 1, 0);
        if (!submit_call(gl, &call))
            return;
        call.first_instance += (uint32_t)some;
        instances -= some;
    } while (instances > 0);
}

void gl_multi_draw_arrays(GlContext *gl, GLenum mode, const GLint *first, const GLsizei *count, GLsizei drawcount)
{
    draw(gl, &(ArrayCall){mode, drawcount, count, .firsts = first});
}

void gl_draw_arrays(GlContext *gl, GLenum mode, GLint first, GLsizei count)
{
    gl_multi_draw_arrays(gl, mode, &first, &count, 1);
}

void gl_draw_arrays_instanced(GlContext *gl, GLenum mode, GLint first, GLsizei count, GLsizei instancecount)
{
    draw_instances(gl, (ArrayCall){mode, 1, &count, .firsts = &first}, instancecount);
}

void gl_draw_transform_feedback(GlContext *gl, GLenum mode, GLuint id)
{
    GLsizei count = feedback_vertex_count(gl, id);
    if (count >= 0)
        gl_draw_arrays(gl, mode, 0, count);
}

void gl_multi_draw_elements_base_vertex(GlContext *gl, GLenum mode, const GLsizei *count, GLenum type,
                                        const void *const *indices, GLsizei drawcount, const GLint *basevertex)
{
    draw(gl, &(ArrayCall){mode, drawcount, count, .is_indexed = true, .index_type = type, .indices = indices,
                          .base_vertices = basevertex});
}

void gl_multi_draw_elements(GlContext *gl, GLenum mode, const GLsizei *count, GLenum type, const void *const *indices,
                            GLsizei drawcount)
{
    gl_multi_draw_elements_base_vertex(gl, mode, count, type, indices, drawcount, NULL);
}

void gl_draw_elements_base_vertex(GlContext *gl, GLenum mode, GLsizei count, GLenum type, const void *indices,
                                  GLint basevertex)
{
    gl_multi_draw_elements_base_vertex(gl, mode, &count, type, &indices, 1, &basevertex);
}

void gl_draw_elements(GlContext *gl, GLenum mode, GLsizei count, GLenum type, const void *indices)
{
    gl_draw_elements_base_vertex(gl, mode, count, type, indices, 0);
}

void gl_draw_range_elements_base_vertex(GlContext *gl, GLenum mode, GLuint start, GLuint end, GLsizei count,
                                        GLenum type, const void *indices, GLint basevertex)
{
    REQUIRE(gl, end >= start, GL_INVALID_VALUE, "end is less than start");

    gl_draw_elements_base_vertex(gl, mode, count, type, indices, basevertex);
}

void gl_draw_range_elements(GlContext *gl, GLenum mode, GLuint start, GLuint end, GLsizei count, GLenum type,
                            const void *indices)
{
    gl_draw_range_elements_base_vertex(gl, mode, start, end, count, type, indices, 0);
}

void gl_draw_elements_instanced_base_vertex(GlContext *gl, GLenum mode, GLsizei count, GLenum type, const void *indices,
                                            GLsizei instancecount, GLint basevertex)
{
    ArrayCall call = {
        mode, 1, &count, .is_indexed = true, .index_type = type, .indices = &indices, .base_vertices = &basevertex};
    draw_instances(gl, call, instancecount);
}

void gl_draw_elements_instanced(GlContext *gl, GLenum mode, GLsizei count, GLenum type, const void *indices,
                                GLsizei instancecount)
{
    gl_draw_elements_instanced_base_vertex(gl, mode, count, type, indices, instancecount, 0);
}
