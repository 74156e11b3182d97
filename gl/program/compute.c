/* Dispatches of compute shaders, and barriers for what any shader writes. */
#include "gl/objects/bindings.h"
#include "gl/objects/query.h"
#include "gl/program/objects.h"

_Static_assert((int)GLSL_MAX_WORK_GROUP_COUNT == MAX_WORK_GROUP_COUNT &&
                   (int)GLSL_MAX_WORK_GROUP_INVOCATIONS == MAX_WORK_GROUP_SIZE,
               "these repeat the renderer's limits");

enum {
    COUNTS_BYTES = 3 * sizeof(GLuint),
    REGION_BARRIERS = GL_ATOMIC_COUNTER_BARRIER_BIT | GL_FRAMEBUFFER_BARRIER_BIT | GL_SHADER_IMAGE_ACCESS_BARRIER_BIT |
                      GL_SHADER_STORAGE_BARRIER_BIT | GL_TEXTURE_FETCH_BARRIER_BIT | GL_UNIFORM_BARRIER_BIT,
    ES_BARRIERS = REGION_BARRIERS | GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT | GL_ELEMENT_ARRAY_BARRIER_BIT |
                  GL_COMMAND_BARRIER_BIT | GL_PIXEL_BUFFER_BARRIER_BIT | GL_TEXTURE_UPDATE_BARRIER_BIT |
                  GL_BUFFER_UPDATE_BARRIER_BIT | GL_TRANSFORM_FEEDBACK_BARRIER_BIT,
    BARRIERS = ES_BARRIERS | GL_CLIENT_MAPPED_BUFFER_BARRIER_BIT | GL_QUERY_BUFFER_BARRIER_BIT,
};

/* The counts are the application's, unless they lie in `store`, which has that many bytes. */
static void dispatch(GlContext *gl, const void *counts, Store *store, size_t store_bytes)
{
    while (program_for_dispatch(gl) && !query_discards_rendering(gl)) {
        gl->pass = renderer_begin_dispatch(gl->renderer);
        const void *kept = store ? counts : renderer_copy(gl->renderer, counts, COUNTS_BYTES);
        bool has_counts = store ? renderer_hold(gl->renderer, &store->resource, store_bytes) : kept != NULL;
        if (renderer_dispatch(gl->renderer, has_counts ? program_compute_stage(gl) : NULL, kept))
            return;
        REQUIRE_MEMORY(gl, buffer_await_for_snapshots(gl));
    }
}

void gl_dispatch_compute(GlContext *gl, GLuint num_groups_x, GLuint num_groups_y, GLuint num_groups_z)
{
    const GLuint counts[] = {num_groups_x, num_groups_y, num_groups_z};
    for (int axis = 0; axis < 3; axis++)
        REQUIRE(gl, counts[axis] <= GLSL_MAX_WORK_GROUP_COUNT, GL_INVALID_VALUE,
                "more than %d work groups along one axis", GLSL_MAX_WORK_GROUP_COUNT);

    dispatch(gl, counts, NULL, 0);
}

void gl_dispatch_compute_indirect(GlContext *gl, GLintptr indirect)
{
    Buffer *buffer = gl->buffers->dispatch_indirect;
    REQUIRE(gl, indirect >= 0 && indirect % sizeof(GLuint) == 0, GL_INVALID_VALUE,
            "the offset is negative, or no multiple of 4");
    REQUIRE(gl, buffer, GL_INVALID_OPERATION, "no buffer is bound to GL_DISPATCH_INDIRECT_BUFFER");
    REQUIRE(gl, !buffer_is_off_limits(buffer), GL_INVALID_OPERATION, "buffer %u is mapped", buffer->object.name);
    REQUIRE(gl, (size_t)indirect + COUNTS_BYTES <= buffer->size, GL_INVALID_OPERATION,
            "the counts run past the end of buffer %u", buffer->object.name);

    Store *store = object_retain(buffer->store); /* other contexts may run meanwhile */
    dispatch(gl, store->bytes + indirect, store, buffer->size);
    object_release(store);
}

/* Passes keep their order whatever they use a buffer or an image for, so the bits need not be told apart. */
static void barrier(GlContext *gl, GLbitfield barriers, GLbitfield known)
{
    REQUIRE(gl, barriers == GL_ALL_BARRIER_BITS || !(barriers & ~known), GL_INVALID_VALUE, "barriers has unknown bits");

    if (barriers)
        renderer_memory_barrier(gl->renderer);
}

void gl_memory_barrier(GlContext *gl, GLbitfield barriers)
{
    barrier(gl, barriers, api_has_enum(gl, GL_QUERY_BUFFER) ? BARRIERS : ES_BARRIERS);
}

void gl_memory_barrier_by_region(GlContext *gl, GLbitfield barriers)
{
    barrier(gl, barriers, REGION_BARRIERS);
}
