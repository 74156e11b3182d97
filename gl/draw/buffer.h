/* Buffer objects. Their bytes are a separate, reference-counted store, so that a scene keeps the version that it was
 * given while the application goes on to change the buffer. Commands call it, with the share group locked. */
#pragma once

#include "gl/names.h"

/* Its bytes may be read VERTEX_ARRAY_PADDING past their end. */
typedef struct {
    Resource resource;
    size_t size;
    alignas(16) uint8_t bytes[];
} Store;

/* One reference to zeros, or NULL if memory runs out. */
Store *store_create(size_t size);

typedef struct Buffer {
    GlObject object;
    Store *store; /* NULL while the size is 0 */
    size_t size;
    GLenum usage, access;
    bool is_mapped;
} Buffer;

/* Each checks that the buffer is not mapped and holds the range, and returns the range's first byte, which lasts until
 * the command returns. Otherwise it raises the error and returns NULL. */
const void *buffer_read(GlContext *gl, Buffer *buffer, size_t offset, size_t bytes);
void *buffer_write(GlContext *gl, Buffer *buffer, size_t offset, size_t bytes);
