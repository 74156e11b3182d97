/* Fences. Making a fence finishes the drawing before it, so a fence is always signalled. */
#include "gl/winsys/egl/api.h"

EGLSync eglCreateSync(EGLDisplay dpy, EGLenum type, const EGLAttrib *attrib_list)
{
    if (!egl_find_display(__func__, dpy))
        return EGL_NO_SYNC;
    EGL_REQUIRE(type == EGL_SYNC_FENCE, EGL_BAD_PARAMETER, "the type must be EGL_SYNC_FENCE");
    if (!egl_read_attributes(__func__, (AttributeList){.wide = attrib_list}, NULL, 0))
        return EGL_NO_SYNC;
    EGL_REQUIRE(eglGetCurrentDisplay() == dpy, EGL_BAD_MATCH, "no context of the display is current");
    Handle *fence = handle_allocate(sizeof *fence);
    EGL_REQUIRE(fence, EGL_BAD_ALLOC, "out of memory");
    flush_current_context();
    handle_publish(fence, HANDLE_EGL_SYNC, dpy, (uintptr_t)fence);
    return fence;
}

static Handle *find_fence(const char *call, EGLDisplay display, EGLSync sync)
{
    if (!egl_find_display(call, display))
        return NULL;
    Handle *fence = handle_find(HANDLE_EGL_SYNC, display, (uintptr_t)sync);
    EGL_REQUIRE_IN(call, fence, EGL_BAD_PARAMETER, "the display has no such sync object");
    return fence;
}

EGLBoolean eglDestroySync(EGLDisplay dpy, EGLSync sync)
{
    SCOPED Handle *fence = find_fence(__func__, dpy, sync);
    if (fence)
        handle_withdraw(fence);
    return fence != NULL;
}

EGLint eglClientWaitSync(EGLDisplay dpy, EGLSync sync, EGLint flags, EGLTime timeout)
{
    (void)flags;
    (void)timeout;
    SCOPED Handle *fence = find_fence(__func__, dpy, sync);
    return fence ? EGL_CONDITION_SATISFIED : EGL_FALSE;
}

EGLBoolean eglWaitSync(EGLDisplay dpy, EGLSync sync, EGLint flags)
{
    SCOPED Handle *fence = find_fence(__func__, dpy, sync);
    if (!fence)
        return EGL_FALSE;
    EGL_REQUIRE(eglGetCurrentContext(), EGL_BAD_MATCH, "no context is current");
    EGL_REQUIRE(flags == 0, EGL_BAD_PARAMETER, "the flags must be 0");
    return EGL_TRUE;
}

EGLBoolean eglGetSyncAttrib(EGLDisplay dpy, EGLSync sync, EGLint attribute, EGLAttrib *value)
{
    static const int answers[][2] = {{EGL_SYNC_TYPE, EGL_SYNC_FENCE},
                                     {EGL_SYNC_STATUS, EGL_SIGNALED},
                                     {EGL_SYNC_CONDITION, EGL_SYNC_PRIOR_COMMANDS_COMPLETE}};
    SCOPED Handle *fence = find_fence(__func__, dpy, sync);
    if (!fence)
        return EGL_FALSE;
    int answer;
    EGL_REQUIRE(value, EGL_BAD_PARAMETER, "there is no room for the answer");
    EGL_REQUIRE(find_answer(answers, COUNT_OF(answers), attribute, &answer), EGL_BAD_ATTRIBUTE, "unknown attribute");
    *value = answer;
    return EGL_TRUE;
}
