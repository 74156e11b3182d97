#include "gl/objects/buffer.h"

#include "gl/api/guard.h"

#include <stdlib.h>
#include <string.h>

enum { LONG_COPY = 64 << 10 }; /* bytes that are worth letting go of the share group for */

_Static_assert((int)VERTEX_ARRAY_PADDING <= CACHE_LINE, "a store must be padded for vertex arrays");

static void destroy_store(Resource *store)
{
    free(store);
}

/* A copy of `data`, or zeros if that is NULL. */
static Store *create_store(size_t size, const void *data)
{
    size_t bytes = sizeof(Store) + size + 2 * (size_t)CACHE_LINE;
    Store *store = data ? malloc(bytes) : calloc(1, bytes);
    if (!store)
        return NULL;
    resource_init(&store->resource, destroy_store);
    store->bytes = (uint8_t *)(store + 1) + -(uintptr_t)(store + 1) % CACHE_LINE;
    if (data) {
        memcpy(store->bytes, data, size);
        memset(store->bytes + size, 0, CACHE_LINE);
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

Buffer *buffer_create(GlContext *gl, GLuint name)
{
    Buffer *buffer = malloc(sizeof *buffer);
    REQUIRE_MEMORY_OR(gl, buffer, NULL);
    *buffer = (Buffer){.usage = GL_STATIC_DRAW, .access = GL_READ_WRITE};
    object_init(&buffer->object, name, destroy_buffer);
    return names_insert(gl, NAMES_BUFFER, &buffer->object) ? buffer : NULL;
}

void buffer_unmap(Buffer *buffer)
{
    buffer->is_mapped = false;
    buffer->map_flags = 0;
    buffer->map_offset = buffer->map_length = 0;
}

void store_copy_bytes(GlContext *gl, void *to, const void *from, size_t bytes, Store *first, Store *second)
{
    if (bytes < LONG_COPY) {
        memmove(to, from, bytes);
        return;
    }
    object_retain(first);
    object_retain(second);
    share_unlock(gl);
    memmove(to, from, bytes);
    object_release(first);
    object_release(second);
    share_lock(gl);
}

static Store *create_store_unlocked(GlContext *gl, size_t size, const void *data)
{
    if (!data || size < LONG_COPY)
        return create_store(size, data);
    share_unlock(gl);
    Store *store = create_store(size, data);
    share_lock(gl);
    return store;
}

bool buffer_replace(GlContext *gl, Buffer *buffer, size_t size, const void *data)
{
    bool is_in_flight = buffer->store && resource_is_in_flight(&buffer->store->resource);
    bool keeps_store = buffer->store && buffer->size == size && !is_in_flight;
    if (!keeps_store) {
        Store *store = size > 0 ? create_store_unlocked(gl, size, data) : NULL;
        REQUIRE_MEMORY_OR(gl, store || size == 0, false);
        set_store(buffer, store);
    }
    buffer->size = size;
    buffer_unmap(buffer);
    /* Streaming code discards a large buffer to put a few vertices in it. */
    buffer->copy_budget = buffer->copy_budget > 0 || (is_in_flight && !data) ? size : 0;
    gl->dirty |= buffer->dirties;
    if (keeps_store && data)
        store_copy_bytes(gl, buffer->store->bytes, data, size, buffer->store, NULL);
    return true;
}

void buffer_await_writers(GlContext *gl, Buffer *buffer)
{
    if (buffer->store)
        renderer_wait(gl->renderer, &buffer->store->resource, ACCESS_READ, WAIT_FOR_EVER);
}

static void *locate(GlContext *gl, Buffer *buffer, size_t offset, size_t bytes)
{
    REQUIRE_OR(gl, !buffer->is_mapped, NULL, GL_INVALID_OPERATION, "buffer %u is mapped", buffer->object.name);
    REQUIRE_OR(gl, offset <= buffer->size && bytes <= buffer->size - offset, NULL, GL_INVALID_OPERATION,
               "%zu bytes at offset %zu run past the end of buffer %u", bytes, offset, buffer->object.name);

    return buffer->store ? (void *)(buffer->store->bytes + offset) : buffer; /* no bytes, but not NULL */
}

const void *buffer_read(GlContext *gl, Buffer *buffer, size_t offset, size_t bytes)
{
    const void *first = locate(gl, buffer, offset, bytes);
    if (first)
        buffer_await_writers(gl, buffer);
    return first;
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
    gl->dirty |= buffer->dirties;
    return buffer->store->bytes + offset;
}

void *buffer_write_later(GlContext *gl, Buffer *buffer, size_t offset, size_t bytes)
{
    gl->dirty |= buffer->dirties;
    return locate(gl, buffer, offset, bytes);
}

bool buffer_hold(GlContext *gl, const BufferRange *range, size_t most, uint32_t dirty, HeldBytes *held)
{
    alignas(CACHE_LINE) static const uint8_t nothing[CACHE_LINE];
    Buffer *buffer = range->buffer;
    size_t available = buffer_range_bytes(range), size = available < most ? available : most;
    *held = (HeldBytes){nothing, size};
    if (buffer)
        buffer->dirties |= dirty;
    if (size == 0)
        return true;

    /* A snapshot reads its uniform blocks at once, so the order of passes is not enough. */
    if (buffer->store->resource.writers > 0)
        buffer_await_writers(gl, buffer);
    held->bytes = buffer->store->bytes + range->offset;
    if (buffer->copy_budget <= size) {
        buffer->copy_budget = 0;
        return renderer_hold(gl->renderer, &buffer->store->resource, buffer->size);
    }
    buffer->copy_budget -= size;
    held->bytes = renderer_copy(gl->renderer, held->bytes, size);
    return held->bytes != NULL;
}
