#include "gl/objects/buffer.h"

#include "gl/api/guard.h"
#include "gl/objects/bindings.h"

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

void *buffer_make(GLuint name, GLenum target)
{
    (void)target;
    Buffer *buffer = malloc(sizeof *buffer);
    if (!buffer)
        return NULL;
    *buffer = (Buffer){.usage = GL_STATIC_DRAW, .access = GL_READ_WRITE};
    object_init(&buffer->object, name, destroy_buffer);
    return buffer;
}

bool check_buffer_range(GlContext *gl, GLintptr offset, GLsizeiptr size, size_t limit)
{
    REQUIRE_OR(gl, offset >= 0 && size >= 0, false, GL_INVALID_VALUE, "the offset or size is negative");
    REQUIRE_OR(gl, (size_t)offset + (size_t)size <= limit, false, GL_INVALID_VALUE,
               "the range runs past the %zu bytes that there are", limit);
    return true;
}

void buffer_unmap(Buffer *buffer)
{
    buffer->is_mapped = false;
    buffer->map_flags = 0;
    buffer->map_offset = buffer->map_length = 0;
}

/* Lets other contexts run during work on that many bytes, if it takes long. Returns what share_resume() takes. */
static int suspend_if_long(GlContext *gl, size_t bytes)
{
    return bytes < LONG_COPY ? 0 : share_suspend(gl);
}

void store_copy_bytes(GlContext *gl, void *to, const void *from, size_t bytes, Store *first, Store *second)
{
    if (bytes < LONG_COPY) {
        memmove(to, from, bytes);
        return;
    }
    object_retain(first);
    object_retain(second);
    int depth = share_suspend(gl);
    memmove(to, from, bytes);
    object_release(first);
    object_release(second);
    share_resume(gl, depth);
}

/* What is filled so far is copied after itself, until it is as much as stays in the cache. */
void store_fill(GlContext *gl, Store *store, uint8_t *to, size_t bytes, const void *pattern, size_t pattern_bytes)
{
    enum { CACHED = 8 << 10 };
    object_retain(store);
    int depth = suspend_if_long(gl, bytes);
    memcpy(to, pattern, pattern_bytes);
    for (size_t done = pattern_bytes, step = done; done < bytes; done += step) {
        step = step < CACHED ? done : step;
        memcpy(to + done, to, step < bytes - done ? step : bytes - done);
    }
    object_release(store);
    share_resume(gl, depth);
}

static Store *create_store_unlocked(GlContext *gl, size_t size, const void *data)
{
    int depth = suspend_if_long(gl, data ? size : 0);
    Store *store = create_store(size, data);
    share_resume(gl, depth);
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
    buffer->changes++;
    buffer_unmap(buffer);
    /* Streaming code discards a large buffer to put a few vertices in it. */
    buffer->copy_budget = buffer->copy_budget > 0 || (is_in_flight && !data) ? size : 0;
    gl->dirty |= buffer->dirties;
    if (keeps_store && data)
        store_copy_bytes(gl, buffer->store->bytes, data, size, buffer->store, NULL);
    return true;
}

/* It takes over a reference. */
static void await_store(GlContext *gl, Store *store, Access access)
{
    int depth = share_suspend(gl);
    renderer_wait(gl->renderer, &store->resource, access, WAIT_FOR_EVER);
    object_release(store);
    share_resume(gl, depth);
}

static void await_unlocked(GlContext *gl, const Buffer *buffer, Access access)
{
    if (buffer->store && resource_is_in_flight(&buffer->store->resource))
        await_store(gl, object_retain(buffer->store), access);
}

void buffer_prepare_read(GlContext *gl, Buffer *buffer)
{
    await_unlocked(gl, buffer, ACCESS_READ);
}

static void take_clone(Buffer *buffer, Store *clone)
{
    set_store(buffer, clone);
    buffer->copy_budget = buffer->size;
}

/* If memory runs out, or another context changes the buffer meanwhile, the write itself tries again. */
void buffer_prepare_write(GlContext *gl, Buffer *buffer)
{
    await_unlocked(gl, buffer, buffer->is_mapped ? ACCESS_WRITE : ACCESS_READ);
    if (buffer->size < LONG_COPY || buffer->is_mapped || buffer_has_writers(buffer) ||
        !resource_is_in_flight(&buffer->store->resource))
        return;

    uint32_t changes = buffer->changes;
    Store *store = object_retain(buffer->store), *clone = create_store_unlocked(gl, buffer->size, store->bytes);
    if (clone && buffer->changes == changes && !buffer->is_mapped) {
        take_clone(buffer, clone);
        buffer->changes++;
        gl->dirty |= buffer->dirties;
    } else {
        object_release(clone);
    }
    object_release(store);
}

static bool check_usable(GlContext *gl, const Buffer *buffer)
{
    REQUIRE_OR(gl, !buffer_is_off_limits(buffer), false, GL_INVALID_OPERATION, "buffer %u is mapped",
               buffer->object.name);
    return true;
}

static void *locate(GlContext *gl, Buffer *buffer, size_t offset, size_t bytes)
{
    REQUIRE_OR(gl, offset <= buffer->size && bytes <= buffer->size - offset, NULL, GL_INVALID_OPERATION,
               "%zu bytes at offset %zu run past the end of buffer %u", bytes, offset, buffer->object.name);

    return buffer->store ? (void *)(buffer->store->bytes + offset) : buffer; /* no bytes, but not NULL */
}

const void *buffer_read(GlContext *gl, Buffer *buffer, size_t offset, size_t bytes)
{
    const void *first = check_usable(gl, buffer) ? locate(gl, buffer, offset, bytes) : NULL;
    if (first && buffer->store)
        renderer_wait(gl->renderer, &buffer->store->resource, ACCESS_READ, WAIT_FOR_EVER);
    return first;
}

void *buffer_write_beside_mapping(GlContext *gl, Buffer *buffer, size_t offset, size_t bytes)
{
    void *first = locate(gl, buffer, offset, bytes);
    if (!first || bytes == 0)
        return first;

    Resource *store = &buffer->store->resource;
    if (resource_is_in_flight(store))
        renderer_wait(gl->renderer, store, buffer->is_mapped ? ACCESS_WRITE : ACCESS_READ, WAIT_FOR_EVER);
    if (!buffer->is_mapped && resource_is_in_flight(store)) {
        Store *clone = create_store(buffer->size, buffer->store->bytes);
        REQUIRE_MEMORY_OR(gl, clone, NULL);
        take_clone(buffer, clone);
    } else if (buffer->copy_budget > 0) {
        buffer->copy_budget = buffer->size;
    }
    buffer->changes++;
    gl->dirty |= buffer->dirties;
    return buffer->store->bytes + offset;
}

void *buffer_write(GlContext *gl, Buffer *buffer, size_t offset, size_t bytes)
{
    return check_usable(gl, buffer) ? buffer_write_beside_mapping(gl, buffer, offset, bytes) : NULL;
}

void *buffer_write_later(GlContext *gl, Buffer *buffer, size_t offset, size_t bytes)
{
    buffer->changes++;
    gl->dirty |= buffer->dirties;
    return check_usable(gl, buffer) ? locate(gl, buffer, offset, bytes) : NULL;
}

/* False if there are no bytes to hold. */
static bool find_held_bytes(const BufferRange *range, size_t most, uint32_t dirty, HeldBytes *held)
{
    alignas(CACHE_LINE) static const uint8_t nothing[CACHE_LINE];
    size_t available = buffer_range_bytes(range), size = available < most ? available : most;
    *held = (HeldBytes){size ? range->buffer->store->bytes + range->offset : nothing, size, false};
    if (range->buffer)
        range->buffer->dirties |= dirty;
    return size > 0;
}

bool buffer_hold(GlContext *gl, const BufferRange *range, size_t most, uint32_t dirty, HeldBytes *held)
{
    Buffer *buffer = range->buffer;
    if (!find_held_bytes(range, most, dirty, held))
        return true;

    /* A snapshot reads its uniform blocks at once, so the order of passes is not enough. */
    if (buffer_has_writers(buffer)) {
        OBJECT_BIND(gl->buffers->awaited, buffer->store);
        return false;
    }
    held->may_change = buffer->map_flags & GL_MAP_PERSISTENT_BIT;
    if (buffer->copy_budget <= held->size) {
        buffer->copy_budget = 0;
        return renderer_hold(gl->renderer, &buffer->store->resource, buffer->size);
    }
    buffer->copy_budget -= held->size;
    held->bytes = renderer_copy(gl->renderer, held->bytes, held->size);
    return held->bytes != NULL;
}

bool buffer_await_for_snapshots(GlContext *gl)
{
    Store *store = gl->buffers->awaited;
    gl->buffers->awaited = NULL;
    if (store)
        await_store(gl, store, ACCESS_READ);
    return store != NULL;
}

bool buffer_hold_texels(GlContext *gl, const BufferRange *range, size_t most, uint32_t dirty, HeldBytes *held)
{
    bool may_copy = range->buffer && range->buffer->copy_budget > 0 && !buffer_has_writers(range->buffer);
    return may_copy ? buffer_hold(gl, range, most, dirty, held) : buffer_hold_in_place(gl, range, dirty, held);
}

bool buffer_hold_in_place(GlContext *gl, const BufferRange *range, uint32_t dirty, HeldBytes *held)
{
    return !find_held_bytes(range, SIZE_MAX, dirty, held) ||
           renderer_hold(gl->renderer, &range->buffer->store->resource, range->buffer->size);
}

bool buffer_hold_written(GlContext *gl, const BufferRange *range, uint32_t dirty, HeldBytes *held)
{
    Buffer *buffer = range->buffer;
    if (!find_held_bytes(range, SIZE_MAX, dirty, held))
        return true;

    buffer->copy_budget = 0;
    buffer->changes++;
    return renderer_hold_written(gl->renderer, &buffer->store->resource, buffer->size);
}
