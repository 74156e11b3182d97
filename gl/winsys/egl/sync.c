/* Fences, under their names in EGL 1.5 and in the extensions that came before it. */
#include "gl/winsys/egl/api.h"

typedef struct {
    Handle handle;
    Fence *fence;
} EglSync;

static void destroy_sync(Resource *resource)
{
    handle_release(((EglSync *)resource)->fence);
    free(resource);
}

static EGLSync create_sync(const char *call, EGLDisplay display, EGLenum type, AttributeList list, EGLint bad_type)
{
    if (!egl_find_display(call, display))
        return EGL_NO_SYNC;
    EGL_REQUIRE_IN(call, type == EGL_SYNC_FENCE, bad_type, "the type must be EGL_SYNC_FENCE");
    if (!egl_read_attributes(call, list, NULL, 0))
        return EGL_NO_SYNC;
    EGL_REQUIRE_IN(call, eglGetCurrentDisplay() == display, EGL_BAD_MATCH, "no context of the display is current");
    Fence *fence = fence_current_context();
    EglSync *sync = fence ? handle_allocate(sizeof *sync) : NULL;
    if (!sync)
        handle_release(fence);
    EGL_REQUIRE_IN(call, sync, EGL_BAD_ALLOC, "out of memory");
    sync->fence = fence;
    sync->handle.resource.destroy = destroy_sync;
    handle_publish(&sync->handle, HANDLE_EGL_SYNC, display, (uintptr_t)sync);
    return sync;
}

EGLSync eglCreateSync(EGLDisplay dpy, EGLenum type, const EGLAttrib *attrib_list)
{
    return create_sync(__func__, dpy, type, (AttributeList){.wide = attrib_list}, EGL_BAD_PARAMETER);
}

EGLSyncKHR eglCreateSyncKHR(EGLDisplay dpy, EGLenum type, const EGLint *attrib_list)
{
    return create_sync(__func__, dpy, type, (AttributeList){.narrow = attrib_list}, EGL_BAD_ATTRIBUTE);
}

static EglSync *find_sync(const char *call, EGLDisplay display, EGLSync sync)
{
    if (!egl_find_display(call, display))
        return NULL;
    EglSync *found = handle_find(HANDLE_EGL_SYNC, display, (uintptr_t)sync);
    EGL_REQUIRE_IN(call, found, EGL_BAD_PARAMETER, "the display has no such sync object");
    return found;
}

EGLBoolean eglDestroySync(EGLDisplay dpy, EGLSync sync)
{
    SCOPED EglSync *found = find_sync(__func__, dpy, sync);
    if (found)
        handle_withdraw(&found->handle);
    return found != NULL;
}

EGLBoolean eglDestroySyncKHR(EGLDisplay dpy, EGLSyncKHR sync)
{
    return eglDestroySync(dpy, sync);
}

/* Making a fence submits the drawing before it, so no flag is needed for that. */
EGLint eglClientWaitSync(EGLDisplay dpy, EGLSync sync, EGLint flags, EGLTime timeout)
{
    (void)flags;
    SCOPED EglSync *found = find_sync(__func__, dpy, sync);
    if (!found)
        return EGL_FALSE;
    return renderer_wait_fence(current_renderer(), found->fence, timeout) ? EGL_CONDITION_SATISFIED
                                                                          : EGL_TIMEOUT_EXPIRED;
}

EGLint eglClientWaitSyncKHR(EGLDisplay dpy, EGLSyncKHR sync, EGLint flags, EGLTimeKHR timeout)
{
    return eglClientWaitSync(dpy, sync, flags, timeout);
}

/* Submitted passes that share a resource keep their order by themselves, whichever contexts made them. */
EGLBoolean eglWaitSync(EGLDisplay dpy, EGLSync sync, EGLint flags)
{
    SCOPED EglSync *found = find_sync(__func__, dpy, sync);
    if (!found)
        return EGL_FALSE;
    EGL_REQUIRE(eglGetCurrentContext(), EGL_BAD_MATCH, "no context is current");
    EGL_REQUIRE(flags == 0, EGL_BAD_PARAMETER, "the flags must be 0");
    return EGL_TRUE;
}

EGLint eglWaitSyncKHR(EGLDisplay dpy, EGLSyncKHR sync, EGLint flags)
{
    return (EGLint)eglWaitSync(dpy, sync, flags);
}

EGLBoolean eglGetSyncAttribKHR(EGLDisplay dpy, EGLSyncKHR sync, EGLint attribute, EGLint *value)
{
    SCOPED EglSync *found = find_sync(__func__, dpy, sync);
    if (!found)
        return EGL_FALSE;
    const int answers[][2] = {
        {EGL_SYNC_TYPE, EGL_SYNC_FENCE},
        {EGL_SYNC_STATUS, renderer_wait_fence(NULL, found->fence, 0) ? EGL_SIGNALED : EGL_UNSIGNALED},
        {EGL_SYNC_CONDITION, EGL_SYNC_PRIOR_COMMANDS_COMPLETE},
    };
    EGL_REQUIRE(value, EGL_BAD_PARAMETER, "there is no room for the answer");
    EGL_REQUIRE(find_answer(answers, COUNT_OF(answers), attribute, value), EGL_BAD_ATTRIBUTE, "unknown attribute");
    return EGL_TRUE;
}

EGLBoolean eglGetSyncAttrib(EGLDisplay dpy, EGLSync sync, EGLint attribute, EGLAttrib *value)
{
    EGLint answer = 0;
    if (!eglGetSyncAttribKHR(dpy, sync, attribute, value ? &answer : NULL))
        return EGL_FALSE;
    *value = answer;
    return EGL_TRUE;
}
