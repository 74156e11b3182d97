#include "gl/draw/buffer.h"

#include "gl/context.h"
#include "gl/draw/arrays.h"

#include <stdlib.h>
#include <string.h>

#define MAX_BUFFER_BYTES UINT32_MAX /* so that any index or vertex in a buffer has a 32-bit number */

static void destroy_store(Resource *store)
{
    free(store);
}

/* A copy of `data`, or zeros if that is NULL. */
static Store *create_store(size_t size, const void *data)
{
    size_t bytes = sizeof(Store) + size + VERTEX_ARRAY_PADDING;
    Store *store = data ? malloc(bytes) : calloc(1, bytes);
    if (!store)
        return NULL;
    resource_init(&store->resource, destroy_store);
    if (data) {
        memcpy(store->bytes, data, size);
        memset(store->bytes + size, 0, VERTEX_ARRAY_PADDING);
    }
    return store;
}

static void set_store(Buffer *buffer, Store *store)
{
    if (buffer->store)
        resource_release(&buffer->store->resource);
    buffer->store = store;
}

static void destroy_buffer(void *buffer)
{
    set_store(buffer, NULL);
    free(buffer);
}

const void *buffer_read(GlContext *gl, Buffer *buffer, size_t offset, size_t bytes)
{
    REQUIRE_OR(gl, !buffer->is_mapped, NULL, GL_INVALID_OPERATION, "buffer %u is mapped", buffer->object.name);
    REQUIRE_OR(gl, offset <= buffer->size && bytes <= buffer->size - offset, NULL, GL_INVALID_OPERATION,
               "%zu bytes at offset %zu run past the end of buffer %u", bytes, offset, buffer->object.name);

    return buffer->store ? (const void *)(buffer->store->bytes + offset) : buffer; /* no bytes, but not NULL */
}

void *buffer_write(GlContext *gl, Buffer *buffer, size_t offset, size_t bytes)
{
    void *first = (void *)buffer_read(gl, buffer, offset, bytes);
    if (!first || bytes == 0)
        return first;

    bool is_in_flight = resource_is_in_flight(&buffer->store->resource);
    if (is_in_flight) {
        Store *clone = create_store(buffer->size, buffer->store->bytes);
        REQUIRE_MEMORY_OR(gl, clone, NULL);
        set_store(buffer, clone);
    }
    if (is_in_flight || buffer->copy_budget > 0)
        buffer->copy_budget = buffer->size;
    return buffer->store->bytes + offset;
}

/* NULL, with the error raised, for a bad target. */
static Buffer **binding_of(GlContext *gl, GLenum target)
{
    switch (target) {
    case GL_ARRAY_BUFFER:
        return &gl->arrays->array_buffer;
    case GL_ELEMENT_ARRAY_BUFFER:
        return &gl->arrays->bound->set.element_buffer;
    case GL_PIXEL_PACK_BUFFER:
        return &gl->pixel_pack_buffer;
    case GL_PIXEL_UNPACK_BUFFER:
        return &gl->pixel_unpack_buffer;
    default:
        raise_error(gl, GL_INVALID_ENUM, "0x%X is not a buffer target", target);
        return NULL;
    }
}

/* NULL, with the error raised, if there is none. */
static Buffer *bound_buffer(GlContext *gl, GLenum target)
{
    Buffer **binding = binding_of(gl, target);
    if (!binding)
        return NULL;
    REQUIRE_OR(gl, *binding, NULL, GL_INVALID_OPERATION, "no buffer is bound to target 0x%X", target);
    return *binding;
}

void gl_gen_buffers(GlContext *gl, GLsizei n, GLuint *buffers)
{
    names_generate(gl, NAMES_BUFFER, n, buffers);
}

GLboolean gl_is_buffer(GlContext *gl, GLuint buffer)
{
    return names_find(gl, NAMES_BUFFER, buffer) != NULL;
}

void gl_bind_buffer(GlContext *gl, GLenum target, GLuint buffer)
{
    Buffer **binding = binding_of(gl, target);
    if (!binding)
        return;

    Buffer *object = names_find(gl, NAMES_BUFFER, buffer);
    if (!object && buffer != 0) {
        object = malloc(sizeof *object);
        REQUIRE_MEMORY(gl, object);
        *object = (Buffer){.usage = GL_STATIC_DRAW, .access = GL_READ_WRITE};
        object_init(&object->object, buffer, destroy_buffer);
        if (!names_insert(gl, NAMES_BUFFER, &object->object))
            return;
    }
    OBJECT_BIND(*binding, object);
}

void gl_delete_buffers(GlContext *gl, GLsizei n, const GLuint *buffers)
{
    REQUIRE(gl, n >= 0, GL_INVALID_VALUE, "the count is negative");

    static const GLenum targets[] = {GL_ARRAY_BUFFER, GL_ELEMENT_ARRAY_BUFFER, GL_PIXEL_PACK_BUFFER,
                                     GL_PIXEL_UNPACK_BUFFER};
    for (GLsizei i = 0; i < n; i++) {
        Buffer *buffer = names_find(gl, NAMES_BUFFER, buffers[i]);
        if (buffer) {
            buffer->is_mapped = false;
            arrays_detach_buffer(gl, buffer);
            for (int k = 0; k < COUNT_OF(targets); k++) {
                if (*binding_of(gl, targets[k]) == buffer)
                    gl_bind_buffer(gl, targets[k], 0);
            }
        }
        names_remove(gl, NAMES_BUFFER, buffers[i]);
    }
}

static bool is_usage(GLenum usage)
{
    return usage >= GL_STREAM_DRAW && usage <= GL_DYNAMIC_COPY && (usage - GL_STREAM_DRAW) % 4 != 3;
}

void gl_buffer_data(GlContext *gl, GLenum target, GLsizeiptr size, const void *data, GLenum usage)
{
    Buffer *buffer = bound_buffer(gl, target);
    if (!buffer)
        return;
    REQUIRE(gl, size >= 0, GL_INVALID_VALUE, "the size is negative");
    REQUIRE(gl, is_usage(usage), GL_INVALID_ENUM, "0x%X is not a buffer usage", usage);
    REQUIRE(gl, (size_t)size <= MAX_BUFFER_BYTES, GL_OUT_OF_MEMORY, "a buffer must be smaller than 4 GiB");

    bool is_in_flight = buffer->store && resource_is_in_flight(&buffer->store->resource);
    if (!buffer->store || buffer->size != (size_t)size || is_in_flight) {
        Store *store = size > 0 ? create_store((size_t)size, data) : NULL;
        REQUIRE_MEMORY(gl, store || size == 0);
        set_store(buffer, store);
    } else if (data) {
        memmove(buffer->store->bytes, data, buffer->size);
    }
    buffer->size = (size_t)size;
    buffer->usage = usage;
    buffer->access = GL_READ_WRITE;
    buffer->is_mapped = false;
    /* Streaming code discards a large buffer to put a few vertices in it. */
    buffer->copy_budget = buffer->copy_budget > 0 || (is_in_flight && !data) ? buffer->size : 0;
}

static Buffer *bound_buffer_with_range(GlContext *gl, GLenum target, GLintptr offset, GLsizeiptr size)
{
    Buffer *buffer = bound_buffer(gl, target);
    if (!buffer)
        return NULL;
    REQUIRE_OR(gl, offset >= 0 && size >= 0, NULL, GL_INVALID_VALUE, "the offset or size is negative");
    REQUIRE_OR(gl, (size_t)offset + (size_t)size <= buffer->size, NULL, GL_INVALID_VALUE,
               "the range runs past the buffer's %zu bytes", buffer->size);
    return buffer;
}

void gl_buffer_sub_data(GlContext *gl, GLenum target, GLintptr offset, GLsizeiptr size, const void *data)
{
    Buffer *buffer = bound_buffer_with_range(gl, target, offset, size);
    void *to = buffer ? buffer_write(gl, buffer, (size_t)offset, (size_t)size) : NULL;
    if (to && data)
        memcpy(to, data, (size_t)size);
}

void gl_get_buffer_sub_data(GlContext *gl, GLenum target, GLintptr offset, GLsizeiptr size, void *data)
{
    Buffer *buffer = bound_buffer_with_range(gl, target, offset, size);
    const void *from = buffer ? buffer_read(gl, buffer, (size_t)offset, (size_t)size) : NULL;
    if (from && data)
        memcpy(data, from, (size_t)size);
}

void *gl_map_buffer(GlContext *gl, GLenum target, GLenum access)
{
    REQUIRE_OR(gl, access == GL_READ_ONLY || access == GL_WRITE_ONLY || access == GL_READ_WRITE, NULL, GL_INVALID_ENUM,
               "access must be GL_READ_ONLY, GL_WRITE_ONLY or GL_READ_WRITE");
    Buffer *buffer = bound_buffer(gl, target);
    if (!buffer)
        return NULL;
    REQUIRE_OR(gl, buffer->store, NULL, GL_OUT_OF_MEMORY, "the buffer is empty");
    if (!(access == GL_READ_ONLY ? buffer_read(gl, buffer, 0, buffer->size)
                                 : buffer_write(gl, buffer, 0, buffer->size)))
        return NULL;

    buffer->is_mapped = true;
    buffer->access = access;
    return buffer->store->bytes;
}

GLboolean gl_unmap_buffer(GlContext *gl, GLenum target)
{
    Buffer *buffer = bound_buffer(gl, target);
    if (!buffer)
        return GL_FALSE;
    REQUIRE_OR(gl, buffer->is_mapped, GL_FALSE, GL_INVALID_OPERATION, "the buffer is not mapped");

    buffer->is_mapped = false;
    return GL_TRUE;
}

void gl_get_buffer_parameter(GlContext *gl, GLenum target, GLenum pname, Answer answer)
{
    const Buffer *buffer = bound_buffer(gl, target);
    if (!buffer)
        return;

    if (pname == GL_BUFFER_SIZE)
        answer_value(answer, (double)buffer->size);
    else if (pname == GL_BUFFER_USAGE)
        answer_value(answer, buffer->usage);
    else if (pname == GL_BUFFER_ACCESS)
        answer_value(answer, buffer->access);
    else if (pname == GL_BUFFER_MAPPED)
        answer_value(answer, buffer->is_mapped);
    else
        raise_error(gl, GL_INVALID_ENUM, "0x%X is not a buffer parameter", pname);
}

void gl_get_buffer_pointer(GlContext *gl, GLenum target, GLenum pname, void **params)
{
    REQUIRE(gl, pname == GL_BUFFER_MAP_POINTER, GL_INVALID_ENUM, "pname must be GL_BUFFER_MAP_POINTER");

    const Buffer *buffer = bound_buffer(gl, target);
    if (buffer)
        *params = buffer->is_mapped ? buffer->store->bytes : NULL;
}
