/* Compiling draws from arrays: the list gets a copy of what they use, indices and all. */
#include "gl/api/guard.h"
#include "gl/draw/gather.h"
#include "gl/list/list.h"
#include "gl/list/record.h"

#include <string.h>

/* False if memory runs out. */
static bool keep_parameters(GlContext *gl, ArrayCall *call)
{
    size_t bytes = (size_t)call->draws * sizeof(GLint);
    if (call->draws == 0 || (call->draws == 1 && (!call->base_vertices || call->base_vertices[0] == 0))) {
        call->base_vertices = NULL;
        return true;
    }
    call->range_ends = list_allocate(gl, bytes);
    if (!call->range_ends || !call->base_vertices)
        return call->range_ends != NULL;
    call->base_vertices = list_copy(gl, call->base_vertices, bytes);
    return call->base_vertices != NULL;
}

static void record_geometry(GlContext *gl, ArrayCall call)
{
    ArraySlots slots = enabled_array_slots(gl);
    VertexArray arrays[CURRENT_COUNT];
    Draw geometry;
    Destination list = {.is_for_list = true, .allocate = list_allocate};
    if (!keep_parameters(gl, &call) || !array_call_prepare_buffers(gl, &call) ||
        !gather_geometry(gl, &call, slots.present, list, arrays, &geometry))
        return;

    size_t array_bytes = (size_t)geometry.array_count * sizeof *arrays;
    DrawNode *node = list_record(gl, NODE_ARRAYS, sizeof *node + array_bytes);
    if (!node)
        return;
    *node = (DrawNode){.geometry = geometry,
                       .slots = slots,
                       .draws = call.draws,
                       .range_ends = call.range_ends,
                       .base_vertices = call.base_vertices};
    memcpy(node->arrays, arrays, array_bytes);
}

static void save_call(GlContext *gl, const ArrayCall *call)
{
    const char *cause;
    GLenum error = array_call_error(gl, call, &cause);
    if (error != GL_NO_ERROR) {
        list_record_error(gl, error, cause);
    } else if (gl->lists->blocks.in_primitive) {
        list_record_error(gl, GL_INVALID_OPERATION, "arrays cannot be drawn between glBegin and glEnd");
    } else {
        share_lock(gl);
        record_geometry(gl, *call);
        share_unlock(gl);
    }
}

void save_multi_draw_arrays(GlContext *gl, GLenum mode, const GLint *first, const GLsizei *count, GLsizei drawcount)
{
    save_call(gl, &(ArrayCall){mode, drawcount, count, .firsts = first});
}

void save_multi_draw_elements_base_vertex(GlContext *gl, GLenum mode, const GLsizei *count, GLenum type,
                                          const void *const *indices, GLsizei drawcount, const GLint *basevertex)
{
    save_call(gl, &(ArrayCall){mode, drawcount, count, .is_indexed = true, .index_type = type, .indices = indices,
                               .base_vertices = basevertex});
}

void save_multi_draw_elements(GlContext *gl, GLenum mode, const GLsizei *count, GLenum type, const void *const *indices,
                              GLsizei drawcount)
{
    save_multi_draw_elements_base_vertex(gl, mode, count, type, indices, drawcount, NULL);
}

void save_draw_arrays(GlContext *gl, GLenum mode, GLint first, GLsizei count)
{
    save_multi_draw_arrays(gl, mode, &first, &count, 1);
}

void save_draw_elements_base_vertex(GlContext *gl, GLenum mode, GLsizei count, GLenum type, const void *indices,
                                    GLint basevertex)
{
    save_multi_draw_elements_base_vertex(gl, mode, &count, type, &indices, 1, &basevertex);
}

void save_draw_elements(GlContext *gl, GLenum mode, GLsizei count, GLenum type, const void *indices)
{
    save_draw_elements_base_vertex(gl, mode, count, type, indices, 0);
}

void save_draw_range_elements_base_vertex(GlContext *gl, GLenum mode, GLuint start, GLuint end, GLsizei count,
                                          GLenum type, const void *indices, GLint basevertex)
{
    if (end < start)
        list_record_error(gl, GL_INVALID_VALUE, "end is less than start");
    else
        save_draw_elements_base_vertex(gl, mode, count, type, indices, basevertex);
}

void save_draw_range_elements(GlContext *gl, GLenum mode, GLuint start, GLuint end, GLsizei count, GLenum type,
                              const void *indices)
{
    save_draw_range_elements_base_vertex(gl, mode, start, end, count, type, indices, 0);
}
