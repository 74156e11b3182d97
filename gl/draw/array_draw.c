#include "gl/draw/array_draw.h"

#include "gl/api/guard.h"
#include "gl/context.h"
#include "gl/draw/arrays.h"
#include "gl/draw/feedback.h"
#include "gl/draw/modes.h"
#include "gl/draw/submit.h"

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

bool array_call_prepare_buffers(GlContext *gl, const ArrayCall *call)
{
    const ArraySet *set = &gl->arrays->bound->set;
    if (call->is_indexed && set->element_buffer && !array_prepare_buffer(gl, set->element_buffer))
        return false;
    const Buffer *last = NULL;
    FOR_EACH_BIT (i, set->enabled) {
        Buffer *buffer = array_binding(set, &set->array[i])->buffer;
        if (buffer && buffer != last && !array_prepare_buffer(gl, buffer))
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
        slots.projective |= set->array[slot].format.components == 4 ? slot_bit((int)slot) : 0;
    return slots;
}

static void *allocate_in_pass(GlContext *gl, size_t bytes)
{
    void *memory = renderer_allocate(gl->renderer, bytes);
    REQUIRE_MEMORY_OR(gl, memory, NULL);
    return memory;
}

bool array_call_check(GlContext *gl, const ArrayCall *call, GLsizei instances)
{
    const char *cause;
    GLenum error = array_call_error(gl, call, &cause);
    REQUIRE_OR(gl, error == GL_NO_ERROR, false, error, "%s", cause);
    REQUIRE_OR(gl, instances >= 0, false, GL_INVALID_VALUE, "the number of instances is negative");
    REQUIRE_OR(gl, gl->api != API_CORE || gl->arrays->bound != gl->arrays->unnamed, false, GL_INVALID_OPERATION,
               "the core profile needs a vertex array object to be bound");
    return check_topology(gl, (Topology)call->mode);
}

typedef enum { CALL_DRAWN, CALL_EMPTY, CALL_REFUSED } Outcome;

static Outcome submit_call(GlContext *gl, const ArrayCall *call);

/* For a shader that can tell the draws apart. */
static Outcome submit_one_by_one(GlContext *gl, const ArrayCall *call)
{
    for (int i = 0; i < call->draws; i++) {
        ArrayCall one = *call;
        one.draws = 1;
        one.first_draw += (uint32_t)i;
        one.counts += i;
        one.firsts = call->firsts ? call->firsts + i : NULL;
        one.indices = call->indices ? call->indices + i : NULL;
        one.base_vertices = call->base_vertices ? call->base_vertices + i : NULL;
        if (submit_call(gl, &one) == CALL_REFUSED)
            return CALL_REFUSED;
        share_yield(gl);
    }
    return CALL_DRAWN;
}

static Outcome submit_call(GlContext *gl, const ArrayCall *call)
{
    if (!array_call_prepare_buffers(gl, call) || !submit_begin(gl, enabled_array_slots(gl)))
        return CALL_REFUSED;
    uint64_t slots = submit_slots(gl);
    bool has_parameters = slots & slot_bit(ATTRIBUTE_DRAW_PARAMETERS);
    if (has_parameters && call->draws > 1)
        return submit_one_by_one(gl, call);

    VertexArray arrays[CURRENT_COUNT];
    Draw geometry;
    if (!gather_geometry(gl, call, slots, (Destination){.allocate = allocate_in_pass}, arrays, &geometry))
        return CALL_EMPTY;
    if (has_parameters)
        submit_draw_with(
            gl, &geometry,
            (DrawParameters){call->base_vertices ? call->base_vertices[0] : 0, call->base_instance, call->first_draw});
    else
        submit_draw(gl, &geometry);
    return CALL_DRAWN;
}

static void draw(GlContext *gl, const ArrayCall *call)
{
    if (array_call_check(gl, call, 1))
        submit_call(gl, call);
}

/* Very many instances go as several draws, so that passes can end between them and memory stays bounded. */
bool array_call_draw_instances(GlContext *gl, ArrayCall call, uint32_t instances)
{
    uint32_t at_once = (uint32_t)max_int(MAX_INSTANCED_PRIMITIVES / max_int(call.counts[0], 1), 1);
    call.draws = instances > 0;
    for (;;) {
        uint32_t some = instances < at_once ? instances : at_once;
        call.further_instances = some - (some > 0);
        Outcome outcome = submit_call(gl, &call);
        call.first_instance += some;
        instances -= some;
        if (instances == 0 || outcome != CALL_DRAWN)
            return outcome != CALL_REFUSED;
        share_yield(gl);
    }
}

static void draw_instances(GlContext *gl, const ArrayCall *call, GLsizei instances)
{
    if (array_call_check(gl, call, instances))
        array_call_draw_instances(gl, *call, (uint32_t)instances);
}

void gl_multi_draw_arrays(GlContext *gl, GLenum mode, const GLint *first, const GLsizei *count, GLsizei drawcount)
{
    draw(gl, &(ArrayCall){mode, drawcount, count, .firsts = first});
}

void gl_draw_arrays(GlContext *gl, GLenum mode, GLint first, GLsizei count)
{
    gl_multi_draw_arrays(gl, mode, &first, &count, 1);
}

void gl_draw_arrays_instanced_base_instance(GlContext *gl, GLenum mode, GLint first, GLsizei count,
                                            GLsizei instancecount, GLuint baseinstance)
{
    draw_instances(gl, &(ArrayCall){mode, 1, &count, .firsts = &first, .base_instance = baseinstance}, instancecount);
}

void gl_draw_arrays_instanced(GlContext *gl, GLenum mode, GLint first, GLsizei count, GLsizei instancecount)
{
    gl_draw_arrays_instanced_base_instance(gl, mode, first, count, instancecount, 0);
}

void gl_draw_transform_feedback_stream_instanced(GlContext *gl, GLenum mode, GLuint id, GLuint stream,
                                                 GLsizei instancecount)
{
    GLsizei count = feedback_vertex_count(gl, id, stream);
    if (count >= 0)
        gl_draw_arrays_instanced(gl, mode, 0, count, instancecount);
}

void gl_draw_transform_feedback_instanced(GlContext *gl, GLenum mode, GLuint id, GLsizei instancecount)
{
    gl_draw_transform_feedback_stream_instanced(gl, mode, id, 0, instancecount);
}

void gl_draw_transform_feedback_stream(GlContext *gl, GLenum mode, GLuint id, GLuint stream)
{
    gl_draw_transform_feedback_stream_instanced(gl, mode, id, stream, 1);
}

void gl_draw_transform_feedback(GlContext *gl, GLenum mode, GLuint id)
{
    gl_draw_transform_feedback_stream(gl, mode, id, 0);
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

void gl_draw_elements_instanced_base_vertex_base_instance(GlContext *gl, GLenum mode, GLsizei count, GLenum type,
                                                          const void *indices, GLsizei instancecount, GLint basevertex,
                                                          GLuint baseinstance)
{
    draw_instances(gl,
                   &(ArrayCall){mode, 1, &count, .is_indexed = true, .index_type = type, .indices = &indices,
                                .base_vertices = &basevertex, .base_instance = baseinstance},
                   instancecount);
}

void gl_draw_elements_instanced_base_instance(GlContext *gl, GLenum mode, GLsizei count, GLenum type,
                                              const void *indices, GLsizei instancecount, GLuint baseinstance)
{
    gl_draw_elements_instanced_base_vertex_base_instance(gl, mode, count, type, indices, instancecount, 0,
                                                         baseinstance);
}

void gl_draw_elements_instanced_base_vertex(GlContext *gl, GLenum mode, GLsizei count, GLenum type, const void *indices,
                                            GLsizei instancecount, GLint basevertex)
{
    gl_draw_elements_instanced_base_vertex_base_instance(gl, mode, count, type, indices, instancecount, basevertex, 0);
}

void gl_draw_elements_instanced(GlContext *gl, GLenum mode, GLsizei count, GLenum type, const void *indices,
                                GLsizei instancecount)
{
    gl_draw_elements_instanced_base_vertex(gl, mode, count, type, indices, instancecount, 0);
}
