/* Mapping buffers, and asking about them. A mapping is the store's own memory, so every mapping is coherent. */
#include "gl/context.h"
#include "gl/objects/bindings.h"

enum {
    MAP_INVALIDATES = GL_MAP_INVALIDATE_RANGE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT,
    MAP_WRITE_ONLY_FLAGS = MAP_INVALIDATES | GL_MAP_UNSYNCHRONIZED_BIT,
    MAP_LASTING_FLAGS = GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT,
    MAP_ES_FLAGS = MAP_ACCESS | GL_MAP_FLUSH_EXPLICIT_BIT | MAP_WRITE_ONLY_FLAGS,
};

static void *open_mapping(GlContext *gl, Buffer *buffer, size_t offset, size_t length, GLbitfield flags)
{
    if (!(flags & GL_MAP_WRITE_BIT)) {
        buffer_prepare_read(gl, buffer);
        return (void *)buffer_read(gl, buffer, offset, length);
    }
    if (flags & GL_MAP_INVALIDATE_BUFFER_BIT || (flags & GL_MAP_INVALIDATE_RANGE_BIT && length == buffer->size))
        return buffer_replace(gl, buffer, buffer->size, NULL) ? buffer->store->bytes + offset : NULL;
    if (flags & GL_MAP_UNSYNCHRONIZED_BIT)
        return buffer_write_later(gl, buffer, offset, length);
    buffer_prepare_write(gl, buffer);
    return buffer_write(gl, buffer, offset, length);
}

static void *map(GlContext *gl, Buffer *buffer, size_t offset, size_t length, GLbitfield flags)
{
    REQUIRE_OR(gl, !buffer->is_mapped, NULL, GL_INVALID_OPERATION, "the buffer is mapped already");
    REQUIRE_OR(gl, !(flags & (MAP_ACCESS | MAP_LASTING_FLAGS) & ~buffer->storage_flags), NULL, GL_INVALID_OPERATION,
               "the buffer's storage flags do not allow that access");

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
    if (flags & GL_MAP_PERSISTENT_BIT) {
        buffer->copy_budget = 0;
        gl->dirty |= buffer->dirties;
    }
    return first;
}

static void *map_whole(GlContext *gl, Buffer *buffer, GLenum access)
{
    if (!buffer)
        return NULL;
    REQUIRE_OR(
        gl, access == GL_WRITE_ONLY || (gl->api & API_DESKTOP && (access == GL_READ_ONLY || access == GL_READ_WRITE)),
        NULL, GL_INVALID_ENUM, "0x%X is not a way to map a buffer", access);
    REQUIRE_OR(gl, buffer->store, NULL, GL_OUT_OF_MEMORY, "the buffer is empty");

    GLbitfield flags =
        (access != GL_WRITE_ONLY ? GL_MAP_READ_BIT : 0) | (access != GL_READ_ONLY ? GL_MAP_WRITE_BIT : 0);
    return map(gl, buffer, 0, buffer->size, flags);
}

void *gl_map_buffer(GlContext *gl, GLenum target, GLenum access)
{
    return map_whole(gl, bound_buffer(gl, target), access);
}

void *gl_map_named_buffer(GlContext *gl, GLuint buffer, GLenum access)
{
    Buffer *object = object_retain(named_buffer(gl, buffer));
    void *first = map_whole(gl, object, access);
    object_release(object);
    return first;
}

static void *map_range(GlContext *gl, Buffer *buffer, GLintptr offset, GLsizeiptr length, GLbitfield access)
{
    if (!buffer || !check_buffer_range(gl, offset, length, buffer->size))
        return NULL;
    GLbitfield known = MAP_ES_FLAGS | (gl->api & API_DESKTOP ? MAP_LASTING_FLAGS : 0);
    REQUIRE_OR(gl, !(access & ~known), NULL, GL_INVALID_VALUE, "access has unknown bits");
    REQUIRE_OR(gl, length > 0, NULL, GL_INVALID_OPERATION, "the length is 0");
    REQUIRE_OR(gl, access & MAP_ACCESS, NULL, GL_INVALID_OPERATION, "access needs GL_MAP_READ_BIT or GL_MAP_WRITE_BIT");
    REQUIRE_OR(gl, !(access & GL_MAP_READ_BIT && access & MAP_WRITE_ONLY_FLAGS), NULL, GL_INVALID_OPERATION,
               "a mapping for reading cannot invalidate or be unsynchronized");
    REQUIRE_OR(gl, access & GL_MAP_WRITE_BIT || !(access & GL_MAP_FLUSH_EXPLICIT_BIT), NULL, GL_INVALID_OPERATION,
               "GL_MAP_FLUSH_EXPLICIT_BIT needs GL_MAP_WRITE_BIT");

    return map(gl, buffer, (size_t)offset, (size_t)length, access);
}

void *gl_map_buffer_range(GlContext *gl, GLenum target, GLintptr offset, GLsizeiptr length, GLbitfield access)
{
    return map_range(gl, bound_buffer(gl, target), offset, length, access);
}

void *gl_map_named_buffer_range(GlContext *gl, GLuint buffer, GLintptr offset, GLsizeiptr length, GLbitfield access)
{
    Buffer *object = object_retain(named_buffer(gl, buffer));
    void *first = map_range(gl, object, offset, length, access);
    object_release(object);
    return first;
}

/* There is nothing to move. */
static void flush(GlContext *gl, const Buffer *buffer, GLintptr offset, GLsizeiptr length)
{
    if (!buffer || !check_buffer_range(gl, offset, length, SIZE_MAX))
        return;
    REQUIRE(gl, buffer->map_flags & GL_MAP_FLUSH_EXPLICIT_BIT, GL_INVALID_OPERATION,
            "the buffer is not mapped with GL_MAP_FLUSH_EXPLICIT_BIT");
    check_buffer_range(gl, offset, length, buffer->map_length);
}

void gl_flush_mapped_buffer_range(GlContext *gl, GLenum target, GLintptr offset, GLsizeiptr length)
{
    flush(gl, bound_buffer(gl, target), offset, length);
}

void gl_flush_mapped_named_buffer_range(GlContext *gl, GLuint buffer, GLintptr offset, GLsizeiptr length)
{
    flush(gl, named_buffer(gl, buffer), offset, length);
}

static GLboolean unmap(GlContext *gl, Buffer *buffer)
{
    if (!buffer)
        return GL_FALSE;
    REQUIRE_OR(gl, buffer->is_mapped, GL_FALSE, GL_INVALID_OPERATION, "the buffer is not mapped");

    gl->dirty |= buffer->map_flags & GL_MAP_WRITE_BIT ? buffer->dirties : 0;
    buffer_unmap(buffer);
    return GL_TRUE;
}

GLboolean gl_unmap_buffer(GlContext *gl, GLenum target)
{
    return unmap(gl, bound_buffer(gl, target));
}

GLboolean gl_unmap_named_buffer(GlContext *gl, GLuint buffer)
{
    return unmap(gl, named_buffer(gl, buffer));
}

/* -1 for what is no parameter. */
static int64_t parameter_of(const GlContext *gl, const Buffer *buffer, GLenum pname)
{
    switch (api_has_enum(gl, pname) ? pname : GL_NONE) {
    case GL_BUFFER_SIZE:
        return (int64_t)buffer->size;
    case GL_BUFFER_USAGE:
        return buffer->usage;
    case GL_BUFFER_IMMUTABLE_STORAGE:
        return buffer->is_immutable;
    case GL_BUFFER_STORAGE_FLAGS:
        return buffer->storage_flags;
    case GL_BUFFER_ACCESS:
        return gl->api & API_EMBEDDED ? GL_WRITE_ONLY : buffer->access;
    case GL_BUFFER_ACCESS_FLAGS:
        return buffer->map_flags;
    case GL_BUFFER_MAPPED:
        return buffer->is_mapped;
    case GL_BUFFER_MAP_OFFSET:
        return (int64_t)buffer->map_offset;
    case GL_BUFFER_MAP_LENGTH:
        return (int64_t)buffer->map_length;
    default:
        return -1;
    }
}

static void get_parameter(GlContext *gl, const Buffer *buffer, GLenum pname, Answer answer)
{
    if (!buffer)
        return;
    int64_t value = parameter_of(gl, buffer, pname);
    REQUIRE(gl, value >= 0, GL_INVALID_ENUM, "0x%X is not a buffer parameter", pname);

    answer_value(answer, (double)value);
}

void gl_get_buffer_parameter(GlContext *gl, GLenum target, GLenum pname, Answer answer)
{
    get_parameter(gl, bound_buffer(gl, target), pname, answer);
}

void gl_get_named_buffer_parameter(GlContext *gl, GLuint buffer, GLenum pname, Answer answer)
{
    get_parameter(gl, named_buffer(gl, buffer), pname, answer);
}

static bool check_pointer_name(GlContext *gl, GLenum pname)
{
    REQUIRE_OR(gl, pname == GL_BUFFER_MAP_POINTER, false, GL_INVALID_ENUM, "pname must be GL_BUFFER_MAP_POINTER");
    return true;
}

static void get_pointer(const Buffer *buffer, void **params)
{
    if (buffer)
        *params = buffer->is_mapped ? buffer->store->bytes + buffer->map_offset : NULL;
}

void gl_get_buffer_pointer(GlContext *gl, GLenum target, GLenum pname, void **params)
{
    if (check_pointer_name(gl, pname))
        get_pointer(bound_buffer(gl, target), params);
}

void gl_get_named_buffer_pointer(GlContext *gl, GLuint buffer, GLenum pname, void **params)
{
    if (check_pointer_name(gl, pname))
        get_pointer(named_buffer(gl, buffer), params);
}
