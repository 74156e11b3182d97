/* EGL contexts, and making them current. */
#include "gl/winsys/egl/api.h"
#include "gl/winsys/x11/target.h"

#include <dlfcn.h>

/* The attributes of a new context, as the program gave them. */
typedef struct {
    int flags, profiles, debug, forward, robust, no_errors, on_reset, on_release;
} ContextAttributes;

static bool read_attributes(const char *call, const EGLint *list, ContextRequest *request, ContextAttributes *given)
{
    const AttributeSlot slots[] = {
        {EGL_CONTEXT_MAJOR_VERSION, &request->major},
        {EGL_CONTEXT_MINOR_VERSION, &request->minor},
        {EGL_CONTEXT_FLAGS_KHR, &given->flags},
        {EGL_CONTEXT_OPENGL_DEBUG, &given->debug},
        {EGL_CONTEXT_OPENGL_NO_ERROR_KHR, &given->no_errors},
        {EGL_CONTEXT_OPENGL_ROBUST_ACCESS, &given->robust},
        {EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT, &given->robust},
        {EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, &given->on_reset},
        {EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT, &given->on_reset},
        {EGL_CONTEXT_RELEASE_BEHAVIOR_KHR, &given->on_release},
        /* ES lacks the last two. */
        {EGL_CONTEXT_OPENGL_PROFILE_MASK, &given->profiles},
        {EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE, &given->forward},
    };
    bool is_es = request->options.api == API_ES;
    if (!egl_read_attributes(call, (AttributeList){.narrow = list}, slots, COUNT_OF(slots) - (is_es ? 2 : 0)))
        return false;
    int known_flags = EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR | EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR |
                      (is_es ? 0 : EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR);
    EGL_REQUIRE_IN(call, !(given->flags & ~known_flags), EGL_BAD_ATTRIBUTE, "unknown context flag");
    EGL_REQUIRE_IN(call, given->on_reset == EGL_NO_RESET_NOTIFICATION || given->on_reset == EGL_LOSE_CONTEXT_ON_RESET,
                   EGL_BAD_ATTRIBUTE, "unknown reset notification strategy");
    EGL_REQUIRE_IN(call,
                   given->on_release == EGL_CONTEXT_RELEASE_BEHAVIOR_FLUSH_KHR ||
                       given->on_release == EGL_CONTEXT_RELEASE_BEHAVIOR_NONE_KHR,
                   EGL_BAD_ATTRIBUTE, "unknown release behaviour");
    return true;
}

static bool is_loaded(const char *name)
{
    void *library = dlopen(name, RTLD_LAZY | RTLD_NOLOAD);
    if (library)
        dlclose(library);
    return library != NULL;
}

/* EGL's default is ES 1. Most of it is desktop OpenGL's fixed function, so desktop programs that name neither an API
 * nor a version get by with it elsewhere, and programs written for us may count on ES 3. So ES 1 goes only to those
 * whose libraries or config show that they mean it. */
static ContextRequest request_with_no_version(void)
{
    bool has_desktop = is_loaded("libGL.so.1") || is_loaded("libOpenGL.so.0") || is_loaded("libOSMesa.so.8");
    bool has_es1 = is_loaded("libGLESv1_CM.so.1"), has_es2 = is_loaded("libGLESv2.so.2");
    bool chose_es1 = egl_api_was_bound() && egl_chose_es1_config() && (has_es1 || !has_es2);
    if ((has_es1 && !has_desktop) || chose_es1)
        return (ContextRequest){.major = 1, .options.api = API_ES};
    if (egl_api_was_bound() || (has_es2 && !has_desktop))
        return (ContextRequest){.major = 2, .options.api = API_ES};
    return DEFAULT_CONTEXT_REQUEST;
}

static bool names_version(const EGLint *list)
{
    while (list && *list != EGL_NONE && *list != EGL_CONTEXT_MAJOR_VERSION)
        list += 2;
    return list && *list != EGL_NONE;
}

static bool read_request(const char *call, const EGLint *list, ContextRequest *request)
{
    *request = eglQueryAPI() == EGL_OPENGL_API ? DEFAULT_CONTEXT_REQUEST
               : names_version(list)           ? (ContextRequest){.options.api = API_ES}
                                               : request_with_no_version();
    ContextAttributes given = {.profiles = EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                               .on_reset = EGL_NO_RESET_NOTIFICATION,
                               .on_release = EGL_CONTEXT_RELEASE_BEHAVIOR_FLUSH_KHR};
    if (!read_attributes(call, list, request, &given))
        return false;
    ContextOptions *options = &request->options;
    if (options->api != API_ES && request_has_profiles(request)) {
        int known = EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT | EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT;
        EGL_REQUIRE_IN(call, given.profiles && !(given.profiles & ~known) && given.profiles != known, EGL_BAD_MATCH,
                       "the profile must be one of core and compatibility");
        options->api = given.profiles == EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT ? API_CORE : API_COMPAT;
    }
    options->is_debug = given.debug || given.flags & EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR;
    options->is_forward_compatible = given.forward || given.flags & EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR;
    options->is_robust = given.robust || given.flags & EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR;
    options->skips_release_flush = given.on_release == EGL_CONTEXT_RELEASE_BEHAVIOR_NONE_KHR;
    options->has_no_errors = given.no_errors;
    options->notifies_of_reset = given.on_reset == EGL_LOSE_CONTEXT_ON_RESET;
    return true;
}

EGLContext eglCreateContext(EGLDisplay dpy, EGLConfig config, EGLContext share_context, const EGLint *attrib_list)
{
    static const Config no_config;
    const Config *found = config ? egl_find_config(__func__, dpy, config) : &no_config;
    if (!found || !egl_find_display(__func__, dpy))
        return EGL_NO_CONTEXT;
    SCOPED Context *sharer = share_context ? egl_find_context(__func__, dpy, share_context) : NULL;
    if (share_context && !sharer)
        return EGL_NO_CONTEXT;
    ContextRequest request;
    if (!read_request(__func__, attrib_list, &request))
        return EGL_NO_CONTEXT;
    EGL_REQUIRE(request_settle(__func__, &request, sharer ? &sharer->request : NULL) == REQUEST_GRANTED, EGL_BAD_MATCH,
                NULL);
    Context *context = create_context(sizeof *context, found, sharer, &request);
    EGL_REQUIRE(context, EGL_BAD_ALLOC, "out of memory");
    handle_publish(&context->handle, HANDLE_EGL_CONTEXT, dpy, (uintptr_t)context);
    return context;
}

EGLBoolean eglDestroyContext(EGLDisplay dpy, EGLContext ctx)
{
    SCOPED Context *context = egl_find_context(__func__, dpy, ctx);
    if (context)
        handle_withdraw(&context->handle);
    return context != NULL;
}

EGLBoolean eglQueryContext(EGLDisplay dpy, EGLContext ctx, EGLint attribute, EGLint *value)
{
    SCOPED Context *context = egl_find_context(__func__, dpy, ctx);
    if (!context)
        return EGL_FALSE;
    const EglSurface *draw = context == current_context(HANDLE_EGL_CONTEXT) ? (EglSurface *)context->draw : NULL;
    const int answers[][2] = {
        {EGL_CONFIG_ID, context->config.id},
        {EGL_CONTEXT_CLIENT_TYPE, context->request.options.api & API_EMBEDDED ? EGL_OPENGL_ES_API : EGL_OPENGL_API},
        {EGL_CONTEXT_CLIENT_VERSION, context->request.major},
        {EGL_RENDER_BUFFER, draw ? draw->render_buffer : EGL_NONE},
    };
    EGL_REQUIRE(value, EGL_BAD_PARAMETER, "there is no room for the answer");
    EGL_REQUIRE(find_answer(answers, COUNT_OF(answers), attribute, value), EGL_BAD_ATTRIBUTE, "unknown attribute");
    return EGL_TRUE;
}

static bool may_bind(const char *call, const Surface *surface)
{
    if (!surface)
        return true;
    const Context *ours = current_context(HANDLE_EGL_CONTEXT);
    int our_bindings = ours ? (ours->draw == surface) + (ours->read == surface) : 0;
    EGL_REQUIRE_IN(call, surface->bindings == our_bindings, EGL_BAD_ACCESS, "another thread has the surface current");
    EGL_REQUIRE_IN(call, surface->kind != SURFACE_WINDOW || !x11_target_is_lost(surface->target), EGL_BAD_NATIVE_WINDOW,
                   "the window is gone");
    return true;
}

EGLBoolean eglMakeCurrent(EGLDisplay dpy, EGLSurface draw, EGLSurface read, EGLContext ctx)
{
    if (!egl_find_any_display(__func__, dpy))
        return EGL_FALSE;
    if (!ctx && !draw && !read) {
        unbind_context(HANDLE_EGL_CONTEXT);
        return EGL_TRUE;
    }
    if (!egl_find_display(__func__, dpy))
        return EGL_FALSE;
    EGL_REQUIRE(ctx && !draw == !read, EGL_BAD_MATCH, "there must be a context, and either both surfaces or neither");
    SCOPED Context *context = egl_find_context(__func__, dpy, ctx);
    SCOPED Surface *to = context && draw ? (Surface *)egl_find_surface(__func__, dpy, draw) : NULL;
    SCOPED Surface *from = to ? (Surface *)egl_find_surface(__func__, dpy, read) : NULL;
    if (!context || (draw && !from) || !may_bind(__func__, to) || !may_bind(__func__, from))
        return EGL_FALSE;
    EGL_REQUIRE(claim_context(context), EGL_BAD_ACCESS, "another thread has the context current");
    bind_context(context, to, from);
    return EGL_TRUE;
}

EGLContext eglGetCurrentContext(void)
{
    egl_set_error(NULL, EGL_SUCCESS, NULL);
    return current_context(HANDLE_EGL_CONTEXT);
}

EGLDisplay eglGetCurrentDisplay(void)
{
    const Context *context = eglGetCurrentContext();
    return context ? (EGLDisplay)context->handle.owner : EGL_NO_DISPLAY;
}

EGLSurface eglGetCurrentSurface(EGLint readdraw)
{
    const Context *context = eglGetCurrentContext();
    EGL_REQUIRE(readdraw == EGL_DRAW || readdraw == EGL_READ, EGL_BAD_PARAMETER, "it takes EGL_DRAW or EGL_READ");
    return !context ? EGL_NO_SURFACE : readdraw == EGL_DRAW ? context->draw : context->read;
}

EGLBoolean eglWaitClient(void)
{
    if (eglGetCurrentContext())
        finish_current_context();
    return EGL_TRUE;
}

EGLBoolean eglWaitGL(void)
{
    return eglWaitClient();
}

EGLBoolean eglWaitNative(EGLint engine)
{
    const Context *context = eglGetCurrentContext();
    EGL_REQUIRE(engine == EGL_CORE_NATIVE_ENGINE, EGL_BAD_PARAMETER, "the engine must be EGL_CORE_NATIVE_ENGINE");
    if (context)
        x11_target_wait_for_x(context->draw);
    return EGL_TRUE;
}
