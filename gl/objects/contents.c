/* The commands that fill, read, copy and map buffers. */
#include "gl/api/guard.h"
#include "gl/objects/bindings.h"

#define MAX_BUFFER_BYTES UINT32_MAX /* so that any index or vertex in a buffer has a 32-bit number */

enum {
    MAP_INVALIDATES = GL_MAP_INVALIDATE_RANGE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT,
    MAP_WRITE_ONLY_FLAGS = MAP_INVALIDATES | GL_MAP_UNSYNCHRONIZED_BIT,
    MAP_FLAGS = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT | GL_MAP_FLUSH_EXPLICIT_BIT | MAP_WRITE_ONLY_FLAGS,
};

/* Other contexts run meanwhile, so call it before looking at the buffer. */
static void await_writers_unlocked(GlContext *gl, const Buffer *buffer)
{
    Resource *store = buffer && buffer->store ? &buffer->store->resource : NULL;
    if (!store || !resource_is_in_flight(store))
        return;
    resource_retain(store);
    share_unlock(gl);
    renderer_wait(gl->renderer, store, ACCESS_READ, WAIT_FOR_EVER);
    share_lock(gl);
    resource_release(store);
}

static Buffer *settled_buffer(GlContext *gl, GLenum target)
{
    Buffer *buffer = bound_buffer(gl, target);
    await_writers_unlocked(gl, buffer);
    return buffer;
}

static bool check_range(GlContext *gl, GLintptr offset, GLsizeiptr size, size_t limit)
{
    REQUIRE_OR(gl, offset >= 0 && size >= 0, false, GL_INVALID_VALUE, "the offset or size is negative");
    REQUIRE_OR(gl, (size_t)offset + (size_t)size <= limit, false, GL_INVALID_VALUE,
               "the range runs past the %zu bytes that there are", limit);
    return true;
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

    if (!buffer_replace(gl, buffer, (size_t)size, data))
        return;
    buffer->usage = usage;
    buffer->access = GL_READ_WRITE;
}

void gl_buffer_sub_data(GlContext *gl, GLenum target, GLintptr offset, GLsizeiptr size, const void *data)
{
    Buffer *buffer = settled_buffer(gl, target);
    if (!buffer || !check_range(gl, offset, size, buffer->size))
        return;

    if (data && (size_t)size == buffer->size && !buffer->is_mapped) {
        buffer_replace(gl, buffer, buffer->size, data);
        return;
    }
    void *to = buffer_write(gl, buffer, (size_t)offset, (size_t)size);
    if (to && data)
        store_copy_bytes(gl, to, data, (size_t)size, buffer->store, NULL);
}

void gl_get_buffer_sub_data(GlContext *gl, GLenum target, GLintptr offset, GLsizeiptr size, void *data)
{
    Buffer *buffer = settled_buffer(gl, target);
    if (!buffer || !check_range(gl, offset, size, buffer->size))
        return;

    const void *from = buffer_read(gl, buffer, (size_t)offset, (size_t)size);
    if (from && data)
        store_copy_bytes(gl, data, from, (size_t)size, buffer->store, NULL);
}

void gl_copy_buffer_sub_data(GlContext *gl, GLenum readTarget, GLenum writeTarget, GLintptr readOffset,
                             GLintptr writeOffset, GLsizeiptr size)
{
    Buffer *from = settled_buffer(gl, readTarget), *to = from ? settled_buffer(gl, writeTarget) : NULL;
    if (!to)
        return;
    REQUIRE(gl, !from->is_mapped && !to->is_mapped, GL_INVALID_OPERATION, "one of the buffers is mapped");
    if (!check_range(gl, readOffset, size, from->size) || !check_range(gl, writeOffset, size, to->size))
        return;
    REQUIRE(gl, from != to || readOffset + size <= writeOffset || writeOffset + size <= readOffset, GL_INVALID_VALUE,
            "the ranges overlap");

    /* In this order, because writing may give the buffer another store. */
    void *written = buffer_write(gl, to, (size_t)writeOffset, (size_t)size);
    const void *read = written ? buffer_read(gl, from, (size_t)readOffset, (size_t)size) : NULL;
    if (read)
        store_copy_bytes(gl, written, read, (size_t)size, to->store, from->store);
}

static void *open_mapping(GlContext *gl, Buffer *buffer, size_t offset, size_t length, GLbitfield flags)
{
    if (!(flags & GL_MAP_WRITE_BIT))
        return (void *)buffer_read(gl, buffer, offset, length);
    if (flags & GL_MAP_INVALIDATE_BUFFER_BIT || (flags & GL_MAP_INVALIDATE_RANGE_BIT && length == buffer->size))
        return buffer_replace(gl, buffer, buffer->size, NULL) ? buffer->store->bytes + offset : NULL;
    return (flags & GL_MAP_UNSYNCHRONIZED_BIT ? buffer_write_later : buffer_write)(gl, buffer, offset, length);
}

static void *map(GlContext *gl, Buffer *buffer, size_t offset, size_t length, GLbitfield flags)
{
    REQUIRE_OR(gl, !buffer->is_mapped, NULL, GL_INVALID_OPERATION, "the buffer is mapped already");

    void *first = open_mapping(gl, buffer, offset, length, flags);
    if (!first)
        return NULL;
    buffer->is_mapped = true;
    buffer->access = !(flags & GL_MAP_WRITE_BIT) ? GL_READ_ONLY
                     : flags & GL_MAP_READ_BIT   ? GL_READ_WRITE
                                                 : GL_WRITE_ONLY;
    buffer->map_flags = flags;
    buffer->map_offset = offset;
    buffer->map_length = length;
    return first;
}

void *gl_map_buffer(GlContext *gl, GLenum target, GLenum access)
{
    REQUIRE_OR(
        gl, access == GL_WRITE_ONLY || (gl->api & API_DESKTOP && (access == GL_READ_ONLY || access == GL_READ_WRITE)),
        NULL, GL_INVALID_ENUM, "0x%X is not a way to map a buffer", access);
    Buffer *buffer = settled_buffer(gl, target);
    if (!buffer)
        return NULL;
    REQUIRE_OR(gl, buffer->store, NULL, GL_OUT_OF_MEMORY, "the buffer is empty");

    GLbitfield flags =
        (access != GL_WRITE_ONLY ? GL_MAP_READ_BIT : 0) | (access != GL_READ_ONLY ? GL_MAP_WRITE_BIT : 0);
    return map(gl, buffer, 0, buffer->size, flags);
}

void *gl_map_buffer_range(GlContext *gl, GLenum target, GLintptr offset, GLsizeiptr length, GLbitfield access)
{
    bool may_wait = !(access & (GL_MAP_INVALIDATE_BUFFER_BIT | GL_MAP_UNSYNCHRONIZED_BIT));
    Buffer *buffer = may_wait ? settled_buffer(gl, target) : bound_buffer(gl, target);
    if (!buffer || !check_range(gl, offset, length, buffer->size))
        return NULL;
    REQUIRE_OR(gl, !(access & ~MAP_FLAGS), NULL, GL_INVALID_VALUE, "access has unknown bits");
    REQUIRE_OR(gl, length > 0, NULL, GL_INVALID_OPERATION, "the length is 0");
    REQUIRE_OR(gl, access & (GL_MAP_READ_BIT | GL_MAP_WRITE_BIT), NULL, GL_INVALID_OPERATION,
               "access needs GL_MAP_READ_BIT or GL_MAP_WRITE_BIT");
    REQUIRE_OR(gl, !(access & GL_MAP_READ_BIT && access & MAP_WRITE_ONLY_FLAGS), NULL, GL_INVALID_OPERATION,
               "a mapping for reading cannot invalidate or be unsynchronized");
    REQUIRE_OR(gl, access & GL_MAP_WRITE_BIT || !(access & GL_MAP_FLUSH_EXPLICIT_BIT), NULL, GL_INVALID_OPERATION,
               "GL_MAP_FLUSH_EXPLICIT_BIT needs GL_MAP_WRITE_BIT");

    return map(gl, buffer, (size_t)offset, (size_t)length, access);
}

/* A mapping is the buffer's own memory, so there is nothing to move. */
void gl_flush_mapped_buffer_range(GlContext *gl, GLenum target, GLintptr offset, GLsizeiptr length)
{
    const Buffer *buffer = bound_buffer(gl, target);
    if (!buffer || !check_range(gl, offset, length, SIZE_MAX))
        return;
    REQUIRE(gl, buffer->map_flags & GL_MAP_FLUSH_EXPLICIT_BIT, GL_INVALID_OPERATION,
            "the buffer is not mapped with GL_MAP_FLUSH_EXPLICIT_BIT");
    check_range(gl, offset, length, buffer->map_length);
}

GLboolean gl_unmap_buffer(GlContext *gl, GLenum target)
{
    Buffer *buffer = bound_buffer(gl, target);
    if (!buffer)
        return GL_FALSE;
    REQUIRE_OR(gl, buffer->is_mapped, GL_FALSE, GL_INVALID_OPERATION, "the buffer is not mapped");

    gl->dirty |= buffer->map_flags & GL_MAP_WRITE_BIT ? buffer->dirties : 0;
    buffer_unmap(buffer);
    return GL_TRUE;
}

void gl_invalidate_buffer_sub_data(GlContext *gl, GLuint buffer, GLintptr offset, GLsizeiptr length)
{
    Buffer *object = names_find(gl, NAMES_BUFFER, buffer);
    REQUIRE(gl, object, GL_INVALID_VALUE, "%u is not a buffer", buffer);
    if (!check_range(gl, offset, length, object->size))
        return;
    size_t first = (size_t)offset, end = first + (size_t)length;
    REQUIRE(gl, end <= object->map_offset || first >= object->map_offset + object->map_length, GL_INVALID_OPERATION,
            "part of the range is mapped");

    /* The next write then has nothing to copy or wait for. */
    if ((size_t)length == object->size)
        buffer_replace(gl, object, object->size, NULL);
}

void gl_invalidate_buffer_data(GlContext *gl, GLuint buffer)
{
    const Buffer *object = names_find(gl, NAMES_BUFFER, buffer);
    gl_invalidate_buffer_sub_data(gl, buffer, 0, object ? (GLsizeiptr)object->size : 0);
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
        answer_value(answer, gl->api == API_ES ? GL_WRITE_ONLY : buffer->access);
    else if (pname == GL_BUFFER_ACCESS_FLAGS)
        answer_value(answer, buffer->map_flags);
    else if (pname == GL_BUFFER_MAPPED)
        answer_value(answer, buffer->is_mapped);
    else if (pname == GL_BUFFER_MAP_OFFSET)
        answer_value(answer, (double)buffer->map_offset);
    else if (pname == GL_BUFFER_MAP_LENGTH)
        answer_value(answer, (double)buffer->map_length);
    else
        raise_error(gl, GL_INVALID_ENUM, "0x%X is not a buffer parameter", pname);
}

void gl_get_buffer_pointer(GlContext *gl, GLenum target, GLenum pname, void **params)
{
    REQUIRE(gl, pname == GL_BUFFER_MAP_POINTER, GL_INVALID_ENUM, "pname must be GL_BUFFER_MAP_POINTER");

    const Buffer *buffer = bound_buffer(gl, target);
    if (buffer)
        *params = buffer->is_mapped ? buffer->store->bytes + buffer->map_offset : NULL;
}
