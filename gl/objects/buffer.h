/* Buffer objects. Their bytes are a separate, reference-counted store, so that a pass keeps the version that it was
 * given while the application goes on to change the buffer. Commands call it, with the share group locked. */
#pragma once

#include "gl/names.h"

/* Its bytes start on a cache line, and may be read CACHE_LINE past their end. */
typedef struct {
    Resource resource;
    uint8_t *bytes;
} Store;

typedef struct Buffer {
    GlObject object;
    Store *store; /* NULL while the size is 0 */
    size_t size;
    GLenum usage;
    bool is_immutable;
    GLbitfield storage_flags;
    /* While it is mapped, it keeps its store: a change waits for the passes that use it. */
    bool is_mapped;
    GLenum access;        /* of the latest mapping */
    GLbitfield map_flags; /* these three are 0 unless it is mapped */
    size_t map_offset, map_length;
    /* A buffer that changes between draws would be cloned for each. So after one clone, draws copy what they use, as
     * they do from client memory, until they have copied this much with no further change. */
    size_t copy_budget;
    uint32_t changes; /* counts the writes to the store */
    uint32_t dirties; /* the DIRTY_ bits that a change sets: those of the snapshots that have held it */
} Buffer;

/* Whether commands must refuse to use it: it is mapped, and not persistently. */
static inline bool buffer_is_off_limits(const Buffer *buffer)
{
    return buffer->is_mapped && !(buffer->map_flags & GL_MAP_PERSISTENT_BIT);
}

/* What is bound to an indexed target. It may reach past the buffer's end. */
typedef struct {
    Buffer *buffer; /* a reference, or NULL */
    size_t offset;
    size_t size; /* 0 for all the rest, however the buffer changes */
} BufferRange;

/* How much of the range the buffer has. */
static inline size_t buffer_range_bytes(const BufferRange *range)
{
    size_t rest = range->buffer && range->offset < range->buffer->size ? range->buffer->size - range->offset : 0;
    return range->size && range->size < rest ? range->size : rest;
}

/* Whether a submitted pass has yet to write it. */
static inline bool buffer_has_writers(const Buffer *buffer)
{
    return buffer->store && buffer->store->resource.writers > 0;
}

/* These do the slow part of a read or a write beforehand: waiting, and cloning a store that passes still read. Other
 * contexts run meanwhile, so hold a reference to the buffer, and look at it only afterwards. */
void buffer_prepare_read(GlContext *gl, Buffer *buffer);
void buffer_prepare_write(GlContext *gl, Buffer *buffer);

/* Each checks that the buffer is not off limits and holds the range, waits for any pass that writes it, and returns the
 * range's first byte. That lasts until the command returns, or while the caller holds `buffer->store`. Otherwise it
 * raises the error and returns NULL. */
const void *buffer_read(GlContext *gl, Buffer *buffer, size_t offset, size_t bytes);
void *buffer_write(GlContext *gl, Buffer *buffer, size_t offset, size_t bytes);
/* The same without the wait, for a Job that has `buffer->store` as its written_buffer. */
void *buffer_write_later(GlContext *gl, Buffer *buffer, size_t offset, size_t bytes);

typedef struct {
    const uint8_t *bytes; /* never NULL; CACHE_LINE more than `size` may be read, even if that is 0 */
    size_t size;
    bool may_change; /* through a persistent mapping, so what one draw has read from it does not serve the next */
} HeldBytes;

/* Gives a snapshot the first `most` bytes of a range, or as many as there are, until the pass is drawn. From then on a
 * change to the buffer sets `dirty` in the context that makes it. It raises no error: false if memory runs out, or if
 * a pass has yet to write the bytes. */
bool buffer_hold(GlContext *gl, const BufferRange *range, size_t most, uint32_t dirty, HeldBytes *held);
/* Call it after snapshots have failed. True if a writer was the cause: it has then waited, while other contexts ran,
 * and all the snapshots are to be made again. */
bool buffer_await_for_snapshots(GlContext *gl);
/* The same as buffer_hold() for what only workers read. It leaves a writer to the order of passes. */
bool buffer_hold_texels(GlContext *gl, const BufferRange *range, size_t most, uint32_t dirty, HeldBytes *held);
/* The same for a whole range that only workers read, or that shaders write. It is the store itself, and nothing waits.
 * Do not write an empty one. */
bool buffer_hold_in_place(GlContext *gl, const BufferRange *range, uint32_t dirty, HeldBytes *held);
bool buffer_hold_written(GlContext *gl, const BufferRange *range, uint32_t dirty, HeldBytes *held);

/* For gl/objects alone. */
enum { MAP_ACCESS = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT };
MakeObject buffer_make;
/* Raises GL_INVALID_VALUE unless the range lies within `limit` bytes. */
bool check_buffer_range(GlContext *gl, GLintptr offset, GLsizeiptr size, size_t limit);
/* buffer_write(), for a caller that has checked the range against any mapping. */
void *buffer_write_beside_mapping(GlContext *gl, Buffer *buffer, size_t offset, size_t bytes);
/* Unmaps the buffer and gives it new contents: `data`, or else zeros or what it held. False, with the error raised, if
 * memory runs out. With `data`, other contexts may run meanwhile. */
bool buffer_replace(GlContext *gl, Buffer *buffer, size_t size, const void *data);
void buffer_unmap(Buffer *buffer);
/* Other contexts may run meanwhile. `first` and `second` own whichever of the memory is not the application's. */
void store_copy_bytes(GlContext *gl, void *to, const void *from, size_t bytes, Store *first, Store *second);
/* Likewise. It repeats `pattern` over `bytes`, which is a multiple of its size. */
void store_fill(GlContext *gl, Store *store, uint8_t *to, size_t bytes, const void *pattern, size_t pattern_bytes);
