/* The commands that allocate, fill, read and copy buffers. The bound and the named form of each share a function, which
 * takes NULL for a buffer that was not found. Other contexts may run meanwhile, so the named form holds a reference. */
#include "gl/api/guard.h"
#include "gl/objects/bindings.h"
#include "gl/pixels/formats.h"

#define MAX_BUFFER_BYTES UINT32_MAX /* so that any index or vertex in a buffer has a 32-bit number */

enum {
    MUTABLE_FLAGS = MAP_ACCESS | GL_DYNAMIC_STORAGE_BIT,
    STORAGE_FLAGS = MUTABLE_FLAGS | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT | GL_CLIENT_STORAGE_BIT,
};

/* ---- Allocating ---- */

static bool allocate(GlContext *gl, Buffer *buffer, size_t size, const void *data, GLenum usage, GLbitfield flags)
{
    REQUIRE_OR(gl, !buffer->is_immutable, false, GL_INVALID_OPERATION, "the buffer's storage is immutable");
    REQUIRE_OR(gl, size <= MAX_BUFFER_BYTES, false, GL_OUT_OF_MEMORY, "a buffer must be smaller than 4 GiB");

    if (!buffer_replace(gl, buffer, size, data))
        return false;
    buffer->usage = usage;
    buffer->access = GL_READ_WRITE;
    buffer->storage_flags = flags;
    return true;
}

static bool is_usage(GLenum usage)
{
    return usage >= GL_STREAM_DRAW && usage <= GL_DYNAMIC_COPY && (usage - GL_STREAM_DRAW) % 4 != 3;
}

static void set_data(GlContext *gl, Buffer *buffer, GLsizeiptr size, const void *data, GLenum usage)
{
    if (!buffer)
        return;
    REQUIRE(gl, size >= 0, GL_INVALID_VALUE, "the size is negative");
    REQUIRE(gl, is_usage(usage) && api_has_enum(gl, usage), GL_INVALID_ENUM, "0x%X is not a buffer usage", usage);

    allocate(gl, buffer, (size_t)size, data, usage, MUTABLE_FLAGS);
}

void gl_buffer_data(GlContext *gl, GLenum target, GLsizeiptr size, const void *data, GLenum usage)
{
    set_data(gl, bound_buffer(gl, target), size, data, usage);
}

void gl_named_buffer_data(GlContext *gl, GLuint buffer, GLsizeiptr size, const void *data, GLenum usage)
{
    Buffer *object = object_retain(named_buffer(gl, buffer));
    set_data(gl, object, size, data, usage);
    object_release(object);
}

static void set_storage(GlContext *gl, Buffer *buffer, GLsizeiptr size, const void *data, GLbitfield flags)
{
    if (!buffer)
        return;
    REQUIRE(gl, size > 0, GL_INVALID_VALUE, "the size must be positive");
    REQUIRE(gl, !(flags & ~STORAGE_FLAGS), GL_INVALID_VALUE, "flags has unknown bits");
    REQUIRE(gl, !(flags & GL_MAP_PERSISTENT_BIT) || flags & MAP_ACCESS, GL_INVALID_VALUE,
            "GL_MAP_PERSISTENT_BIT needs GL_MAP_READ_BIT or GL_MAP_WRITE_BIT");
    REQUIRE(gl, !(flags & GL_MAP_COHERENT_BIT) || flags & GL_MAP_PERSISTENT_BIT, GL_INVALID_VALUE,
            "GL_MAP_COHERENT_BIT needs GL_MAP_PERSISTENT_BIT");

    if (allocate(gl, buffer, (size_t)size, data, GL_DYNAMIC_DRAW, flags))
        buffer->is_immutable = true;
}

void gl_buffer_storage(GlContext *gl, GLenum target, GLsizeiptr size, const void *data, GLbitfield flags)
{
    set_storage(gl, bound_buffer(gl, target), size, data, flags);
}

void gl_named_buffer_storage(GlContext *gl, GLuint buffer, GLsizeiptr size, const void *data, GLbitfield flags)
{
    Buffer *object = object_retain(named_buffer(gl, buffer));
    set_storage(gl, object, size, data, flags);
    object_release(object);
}

/* ---- Writing ---- */

/* The range must lie in the buffer, and clear of any mapping but a persistent one. */
static inline bool check_written_range(GlContext *gl, const Buffer *buffer, GLintptr offset, GLsizeiptr size)
{
    if (!buffer || !check_buffer_range(gl, offset, size, buffer->size))
        return false;
    size_t first = (size_t)offset, end = first + (size_t)size;
    bool is_clear = end <= buffer->map_offset || first >= buffer->map_offset + buffer->map_length;
    REQUIRE_OR(gl, is_clear || !buffer_is_off_limits(buffer), false, GL_INVALID_OPERATION,
               "part of the range is mapped");
    return true;
}

/* Such a write has nothing to copy or wait for. */
static bool replaces_store(const Buffer *buffer, GLsizeiptr size)
{
    return (size_t)size == buffer->size && !buffer->is_mapped;
}

static inline void *open_range(GlContext *gl, Buffer *buffer, GLintptr offset, GLsizeiptr size)
{
    if (replaces_store(buffer, size))
        return buffer_replace(gl, buffer, buffer->size, NULL) ? buffer->store->bytes : NULL;
    if (resource_is_in_flight(&buffer->store->resource))
        buffer_prepare_write(gl, buffer);
    return buffer_write_beside_mapping(gl, buffer, (size_t)offset, (size_t)size);
}

static void set_sub_data(GlContext *gl, Buffer *buffer, GLintptr offset, GLsizeiptr size, const void *data)
{
    if (!check_written_range(gl, buffer, offset, size))
        return;
    REQUIRE(gl, !buffer->is_immutable || buffer->storage_flags & GL_DYNAMIC_STORAGE_BIT, GL_INVALID_OPERATION,
            "the buffer's storage lacks GL_DYNAMIC_STORAGE_BIT");
    if (!data || size == 0)
        return;

    if (replaces_store(buffer, size)) {
        buffer_replace(gl, buffer, buffer->size, data);
        return;
    }
    void *to = open_range(gl, buffer, offset, size);
    if (to)
        store_copy_bytes(gl, to, data, (size_t)size, buffer->store, NULL);
}

void gl_buffer_sub_data(GlContext *gl, GLenum target, GLintptr offset, GLsizeiptr size, const void *data)
{
    set_sub_data(gl, bound_buffer(gl, target), offset, size, data);
}

void gl_named_buffer_sub_data(GlContext *gl, GLuint buffer, GLintptr offset, GLsizeiptr size, const void *data)
{
    Buffer *object = object_retain(named_buffer(gl, buffer));
    set_sub_data(gl, object, offset, size, data);
    object_release(object);
}

typedef struct {
    GLenum internal_format, format, type;
    const void *data; /* NULL for zeros */
} ClearValue;

/* Converts the value to one texel of a buffer texture, and returns its size. 0 after raising an error. */
static size_t encode_clear_value(GlContext *gl, const ClearValue *value, uint8_t texel[MAX_PIXEL_BYTES])
{
    const char *cause;
    const InternalFormat *internal = internal_format_for_texture(gl->api, value->internal_format);
    Format format = internal ? internal_format_in_buffer(internal) : FORMAT_COUNT;
    REQUIRE_OR(gl, format != FORMAT_COUNT, 0, GL_INVALID_ENUM, "0x%X is not a format of buffer textures",
               value->internal_format);
    REQUIRE_OR(gl, client_format_error(gl->api, value->format, value->type, &cause) == GL_NO_ERROR, 0, GL_INVALID_VALUE,
               "%s", cause);
    PixelContent content = client_content(value->format);
    REQUIRE_OR(gl, content == CONTENT_COLOR || content == CONTENT_INTEGER, 0, GL_INVALID_VALUE,
               "format is not a format of colours");
    REQUIRE_OR(gl, (content == CONTENT_INTEGER) == internal_format_is_integer(internal), 0, GL_INVALID_OPERATION,
               "only one of the two formats is of integers");

    client_convert_pixel(gl, value->format, value->type, value->data, format, texel);
    return format_info(format)->bytes;
}

static void clear(GlContext *gl, Buffer *buffer, GLintptr offset, GLsizeiptr size, const ClearValue *value)
{
    uint8_t texel[MAX_PIXEL_BYTES] = {0};
    size_t bytes = check_written_range(gl, buffer, offset, size) ? encode_clear_value(gl, value, texel) : 0;
    if (bytes == 0)
        return;
    REQUIRE(gl, (size_t)offset % bytes == 0 && (size_t)size % bytes == 0, GL_INVALID_VALUE,
            "the offset and size must be multiples of %zu", bytes);

    uint8_t *to = size > 0 ? open_range(gl, buffer, offset, size) : NULL;
    if (to)
        store_fill(gl, buffer->store, to, (size_t)size, texel, bytes);
}

static GLsizeiptr size_of(const Buffer *buffer)
{
    return buffer ? (GLsizeiptr)buffer->size : 0;
}

void gl_clear_buffer_sub_data(GlContext *gl, GLenum target, GLenum internalformat, GLintptr offset, GLsizeiptr size,
                              GLenum format, GLenum type, const void *data)
{
    Buffer **binding = buffer_binding(gl, target);
    if (!binding)
        return;
    REQUIRE(gl, *binding, GL_INVALID_VALUE, "no buffer is bound to target 0x%X", target);

    clear(gl, *binding, offset, size, &(ClearValue){internalformat, format, type, data});
}

void gl_clear_buffer_data(GlContext *gl, GLenum target, GLenum internalformat, GLenum format, GLenum type,
                          const void *data)
{
    Buffer **binding = buffer_binding(gl, target);
    if (binding)
        gl_clear_buffer_sub_data(gl, target, internalformat, 0, size_of(*binding), format, type, data);
}

void gl_clear_named_buffer_sub_data(GlContext *gl, GLuint buffer, GLenum internalformat, GLintptr offset,
                                    GLsizeiptr size, GLenum format, GLenum type, const void *data)
{
    Buffer *object = object_retain(named_buffer(gl, buffer));
    clear(gl, object, offset, size, &(ClearValue){internalformat, format, type, data});
    object_release(object);
}

void gl_clear_named_buffer_data(GlContext *gl, GLuint buffer, GLenum internalformat, GLenum format, GLenum type,
                                const void *data)
{
    GLsizeiptr size = size_of(names_find(gl, NAMES_BUFFER, buffer));
    gl_clear_named_buffer_sub_data(gl, buffer, internalformat, 0, size, format, type, data);
}

void gl_invalidate_buffer_sub_data(GlContext *gl, GLuint buffer, GLintptr offset, GLsizeiptr length)
{
    Buffer *object = names_find(gl, NAMES_BUFFER, buffer);
    REQUIRE(gl, object, GL_INVALID_VALUE, "%u is not a buffer", buffer);

    if (check_written_range(gl, object, offset, length) && replaces_store(object, length))
        buffer_replace(gl, object, object->size, NULL);
}

void gl_invalidate_buffer_data(GlContext *gl, GLuint buffer)
{
    gl_invalidate_buffer_sub_data(gl, buffer, 0, size_of(names_find(gl, NAMES_BUFFER, buffer)));
}

/* ---- Reading and copying ---- */

static void get_sub_data(GlContext *gl, Buffer *buffer, GLintptr offset, GLsizeiptr size, void *data)
{
    if (!buffer || !check_buffer_range(gl, offset, size, buffer->size))
        return;

    buffer_prepare_read(gl, buffer);
    const void *from = buffer_read(gl, buffer, (size_t)offset, (size_t)size);
    if (from && data)
        store_copy_bytes(gl, data, from, (size_t)size, buffer->store, NULL);
}

void gl_get_buffer_sub_data(GlContext *gl, GLenum target, GLintptr offset, GLsizeiptr size, void *data)
{
    get_sub_data(gl, bound_buffer(gl, target), offset, size, data);
}

void gl_get_named_buffer_sub_data(GlContext *gl, GLuint buffer, GLintptr offset, GLsizeiptr size, void *data)
{
    Buffer *object = object_retain(named_buffer(gl, buffer));
    get_sub_data(gl, object, offset, size, data);
    object_release(object);
}

static void copy(GlContext *gl, Buffer *from, Buffer *to, GLintptr read_offset, GLintptr write_offset, GLsizeiptr size)
{
    if (!from || !to)
        return;
    REQUIRE(gl, !buffer_is_off_limits(from) && !buffer_is_off_limits(to), GL_INVALID_OPERATION,
            "one of the buffers is mapped");
    if (!check_buffer_range(gl, read_offset, size, from->size) || !check_buffer_range(gl, write_offset, size, to->size))
        return;
    REQUIRE(gl, from != to || read_offset + size <= write_offset || write_offset + size <= read_offset,
            GL_INVALID_VALUE, "the ranges overlap");

    /* In this order, because writing may give the buffer another store. */
    buffer_prepare_read(gl, from);
    void *written = size > 0 ? open_range(gl, to, write_offset, size) : NULL;
    const void *read = written ? buffer_read(gl, from, (size_t)read_offset, (size_t)size) : NULL;
    if (read)
        store_copy_bytes(gl, written, read, (size_t)size, to->store, from->store);
}

void gl_copy_buffer_sub_data(GlContext *gl, GLenum readTarget, GLenum writeTarget, GLintptr readOffset,
                             GLintptr writeOffset, GLsizeiptr size)
{
    Buffer *from = bound_buffer(gl, readTarget);
    copy(gl, from, from ? bound_buffer(gl, writeTarget) : NULL, readOffset, writeOffset, size);
}

void gl_copy_named_buffer_sub_data(GlContext *gl, GLuint readBuffer, GLuint writeBuffer, GLintptr readOffset,
                                   GLintptr writeOffset, GLsizeiptr size)
{
    Buffer *from = object_retain(named_buffer(gl, readBuffer));
    Buffer *to = from ? object_retain(named_buffer(gl, writeBuffer)) : NULL;
    copy(gl, from, to, readOffset, writeOffset, size);
    object_release(from);
    object_release(to);
}
