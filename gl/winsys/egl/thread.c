/* What EGL keeps for each thread, its error and its API, and the checks that set that error. */
#include "gl/winsys/egl/api.h"
#include "gl/winsys/procedures.h"
#include "gl/winsys/report.h"

static THREAD_LOCAL EGLint last_error = EGL_SUCCESS;
static THREAD_LOCAL EGLenum bound_api = EGL_NONE;

void egl_set_error(const char *call, EGLint error, const char *cause)
{
    last_error = error;
    if (cause)
        report_refusal(call, "%s", cause);
}

EGLint eglGetError(void)
{
    EGLint error = last_error;
    last_error = EGL_SUCCESS;
    return error;
}

EGLBoolean eglBindAPI(EGLenum api)
{
    last_error = EGL_SUCCESS;
    EGL_REQUIRE(api == EGL_OPENGL_API || api == EGL_OPENGL_ES_API, EGL_BAD_PARAMETER,
                "the API must be EGL_OPENGL_API or EGL_OPENGL_ES_API");
    bound_api = api;
    return EGL_TRUE;
}

EGLenum eglQueryAPI(void)
{
    last_error = EGL_SUCCESS;
    return bound_api == EGL_NONE ? EGL_OPENGL_ES_API : bound_api;
}

bool egl_api_was_bound(void)
{
    return bound_api != EGL_NONE;
}

EGLBoolean eglReleaseThread(void)
{
    unbind_context(HANDLE_EGL_CONTEXT);
    last_error = EGL_SUCCESS;
    bound_api = EGL_NONE;
    return EGL_TRUE;
}

__eglMustCastToProperFunctionPointerType eglGetProcAddress(const char *procname)
{
    last_error = EGL_SUCCESS;
    return find_procedure(procname);
}

EglDisplay *egl_find_any_display(const char *call, EGLDisplay display)
{
    SCOPED EglDisplay *found = handle_find(HANDLE_EGL_DISPLAY, NULL, (uintptr_t)display);
    EGL_REQUIRE_IN(call, found, EGL_BAD_DISPLAY, "there is no such display");
    last_error = EGL_SUCCESS;
    return found;
}

EglDisplay *egl_find_display(const char *call, EGLDisplay display)
{
    EglDisplay *found = egl_find_any_display(call, display);
    EGL_REQUIRE_IN(call, !found || found->is_initialized, EGL_NOT_INITIALIZED, "the display is not initialized");
    return found;
}

const Config *egl_find_config(const char *call, EGLDisplay display, EGLConfig config)
{
    const EglDisplay *owner = egl_find_display(call, display);
    if (!owner)
        return NULL;
    EGL_REQUIRE_IN(call, config_is_among(config, owner->configs.config, owner->configs.count), EGL_BAD_CONFIG,
                   "the display has no such config");
    return config;
}

EglSurface *egl_find_surface(const char *call, EGLDisplay display, EGLSurface surface)
{
    if (!egl_find_display(call, display))
        return NULL;
    EglSurface *found = handle_find(HANDLE_EGL_SURFACE, display, (uintptr_t)surface);
    EGL_REQUIRE_IN(call, found, EGL_BAD_SURFACE, "the display has no such surface");
    return found;
}

Context *egl_find_context(const char *call, EGLDisplay display, EGLContext context)
{
    if (!egl_find_display(call, display))
        return NULL;
    Context *found = handle_find(HANDLE_EGL_CONTEXT, display, (uintptr_t)context);
    EGL_REQUIRE_IN(call, found, EGL_BAD_CONTEXT, "the display has no such context");
    return found;
}

bool egl_read_attributes(const char *call, AttributeList list, const AttributeSlot *slots, int count)
{
    for (size_t i = 0; list.narrow || list.wide; i += 2) {
        int name = list.narrow ? list.narrow[i] : (int)list.wide[i];
        if (name == EGL_NONE)
            break;
        if (!fill_slot(slots, count, name, list.narrow ? list.narrow[i + 1] : (int)list.wide[i + 1])) {
            report_refusal(call, "unknown attribute 0x%X", name);
            last_error = EGL_BAD_ATTRIBUTE;
            return false;
        }
    }
    return true;
}
