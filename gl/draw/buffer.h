/* Buffer objects. Their bytes are a separate, reference-counted store, so that a scene keeps the version that it was
 * given while the application goes on to change the buffer. Commands call it, with the share group locked. */
#pragma once

#include "gl/names.h"

/* Its bytes may be read VERTEX_ARRAY_PADDING past their end. */
typedef struct {
    Resource resource;
    alignas(16) uint8_t bytes[];
} Store;

typedef struct Buffer {
    GlObject object;
    Store *store; /* NULL while the size is 0 */
    size_t size;
    GLenum usage, access;
    bool is_mapped;
    /* A buffer that changes between draws would be cloned for each. So after one clone, draws copy what they use, as
     * they do from client memory, until they have copied this much with no further change. */
    size_t copy_budget;
} Buffer;

/* Each checks that the buffer is not mapped and holds the range, and returns the range's first byte, which lasts until
 * the command returns. Otherwise it raises the error and returns NULL. */
const void *buffer_read(GlContext *gl, Buffer *buffer, size_t offset, size_t bytes);
void *buffer_write(GlContext *gl, Buffer *buffer, size_t offset, size_t bytes);
