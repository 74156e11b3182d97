/* Turns a call such as glDrawElements into geometry that lasts: for a pass, or for a display list. Client memory is
 * copied, only as much as is used. A pass holds buffers in place; a list copies them too. */
#pragma once

#include "gl/draw/submit.h"

/* Any of the array-drawing calls, as one of glMultiDraw's. */
typedef struct {
    GLenum mode;
    GLsizei draws;
    const GLsizei *counts;
    bool is_indexed;
    const GLint *firsts; /* if not indexed */
    GLenum index_type;   /* these three, if indexed */
    const void *const *indices;
    const GLint *base_vertices; /* may be NULL */
    uint32_t first_instance, further_instances;
    uint32_t base_instance; /* moves the arrays that have a divisor, and not the instances' numbers */
    uint32_t first_draw;    /* what gl_DrawID counts from */
    int *range_ends;        /* unless NULL, it gets how many ranges there are after each draw */
} ArrayCall;

/* The base-2 logarithm of an index's size. */
static inline int index_shift(GLenum type)
{
    return (int)(type - GL_UNSIGNED_BYTE) / 2;
}

/* The error of a call's arguments, with its cause, or GL_NO_ERROR. */
GLenum array_call_error(const GlContext *gl, const ArrayCall *call, const char **cause);
/* Raises GL_INVALID_OPERATION if a buffer that the call would use is mapped. Otherwise it waits until they can be read,
 * which may end the pass, and other contexts run meanwhile. */
bool array_call_prepare_buffers(GlContext *gl, const ArrayCall *call);

ArraySlots enabled_array_slots(const GlContext *gl);

typedef struct {
    bool is_for_list;
    /* Memory that may be read VERTEX_ARRAY_PADDING past its end. NULL if there is none, with the error raised. */
    void *(*allocate)(GlContext *gl, size_t bytes);
} Destination;

/* Gathers the enabled arrays that feed `slots`, for a call that has passed both of those. `arrays` has room for them.
 * False if there is nothing to draw; any error has been raised. */
bool gather_geometry(GlContext *gl, const ArrayCall *call, uint64_t slots, Destination to, VertexArray *arrays,
                     Draw *geometry);
