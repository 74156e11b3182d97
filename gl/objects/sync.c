#include "gl/objects/sync.h"

#include "gl/api/guard.h"

#include <stdlib.h>

typedef struct {
    GlObject object;
    Fence *fence;
} Sync;

static void destroy_sync(void *object)
{
    object_release(((Sync *)object)->fence);
    free(object);
}

static GlObject *look_up(GlContext *gl, const void *handle)
{
    return (uintptr_t)handle <= UINT32_MAX ? names_find(gl, NAMES_SYNC, (GLuint)(uintptr_t)handle) : NULL;
}

GlObject *sync_find(GlContext *gl, const void *handle)
{
    GlObject *sync = look_up(gl, handle);
    REQUIRE_OR(gl, sync, NULL, GL_INVALID_VALUE, "%p is not a sync object", handle);
    return sync;
}

GLsync gl_fence_sync(GlContext *gl, GLenum condition, GLbitfield flags)
{
    REQUIRE_OR(gl, condition == GL_SYNC_GPU_COMMANDS_COMPLETE, NULL, GL_INVALID_ENUM,
               "condition must be GL_SYNC_GPU_COMMANDS_COMPLETE");
    REQUIRE_OR(gl, flags == 0, NULL, GL_INVALID_VALUE, "flags must be 0");
    Sync *sync = malloc(sizeof *sync);
    REQUIRE_MEMORY_OR(gl, sync, NULL);

    GLuint name;
    share_unlock(gl); /* as a flush, it may draw or wait */
    sync->fence = renderer_fence(gl->renderer);
    share_lock(gl);
    if (!sync->fence)
        raise_out_of_memory(gl);
    if (!sync->fence || !names_generate(gl, NAMES_SYNC, 1, &name)) {
        destroy_sync(sync);
        return NULL;
    }
    object_init(&sync->object, name, destroy_sync);
    return names_insert(gl, NAMES_SYNC, &sync->object) ? (GLsync)(uintptr_t)name : NULL;
}

GLboolean gl_is_sync(GlContext *gl, GLsync sync)
{
    return look_up(gl, sync) != NULL;
}

void gl_delete_sync(GlContext *gl, GLsync sync)
{
    const GlObject *object = sync ? sync_find(gl, sync) : NULL;
    if (object)
        names_remove(gl, NAMES_SYNC, object->name);
}

/* The sync object may be gone when it returns. */
static GLenum await_sync(GlContext *gl, const Sync *sync, uint64_t timeout_ns)
{
    Fence *fence = object_retain(sync->fence);
    share_unlock(gl);
    GLenum status = GL_ALREADY_SIGNALED;
    if (!renderer_wait_fence(gl->renderer, fence, 0))
        status = renderer_wait_fence(gl->renderer, fence, timeout_ns) ? GL_CONDITION_SATISFIED : GL_TIMEOUT_EXPIRED;
    object_release(fence);
    share_lock(gl);
    return status;
}

/* Making a fence flushes, so the flag has nothing left to do. */
GLenum gl_client_wait_sync(GlContext *gl, GLsync sync, GLbitfield flags, GLuint64 timeout)
{
    REQUIRE_OR(gl, !(flags & ~GL_SYNC_FLUSH_COMMANDS_BIT), GL_WAIT_FAILED, GL_INVALID_VALUE, "flags has unknown bits");

    const Sync *object = (Sync *)sync_find(gl, sync);
    return object ? await_sync(gl, object, timeout) : GL_WAIT_FAILED;
}

/* Whatever came before the fence is submitted, and passes that share a resource keep their order unasked. */
void gl_wait_sync(GlContext *gl, GLsync sync, GLbitfield flags, GLuint64 timeout)
{
    REQUIRE(gl, flags == 0, GL_INVALID_VALUE, "flags must be 0");
    REQUIRE(gl, timeout == GL_TIMEOUT_IGNORED, GL_INVALID_VALUE, "timeout must be GL_TIMEOUT_IGNORED");

    sync_find(gl, sync);
}

void gl_get_sync(GlContext *gl, GLsync sync, GLenum pname, GLsizei count, GLsizei *length, Answer answer)
{
    const Sync *object = (Sync *)sync_find(gl, sync);
    if (!object)
        return;
    REQUIRE(gl, pname >= GL_OBJECT_TYPE && pname <= GL_SYNC_FLAGS, GL_INVALID_ENUM, "0x%X is not a sync parameter",
            pname);
    REQUIRE(gl, count >= 0, GL_INVALID_VALUE, "the count is negative");

    GLenum value = pname == GL_OBJECT_TYPE      ? GL_SYNC_FENCE
                   : pname == GL_SYNC_CONDITION ? GL_SYNC_GPU_COMMANDS_COMPLETE
                                                : 0;
    if (pname == GL_SYNC_STATUS)
        value = await_sync(gl, object, 0) == GL_TIMEOUT_EXPIRED ? GL_UNSIGNALED : GL_SIGNALED;
    if (count > 0)
        answer_value(answer, value);
    if (length)
        *length = count > 0;
}
