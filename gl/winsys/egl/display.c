/* EGL displays, on the surfaceless, device and X11 platforms. */
#include "gl/winsys/egl/api.h"

static const char client_extensions[] =
    "EGL_EXT_client_extensions EGL_EXT_device_base EGL_EXT_device_enumeration EGL_EXT_device_query "
    "EGL_EXT_platform_base EGL_EXT_platform_device EGL_EXT_platform_x11 EGL_KHR_client_get_all_proc_addresses "
    "EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless";

static const char display_extensions[] =
    "EGL_EXT_create_context_robustness EGL_KHR_context_flush_control EGL_KHR_create_context "
    "EGL_KHR_create_context_no_error EGL_KHR_fence_sync "
    "EGL_KHR_get_all_proc_addresses EGL_KHR_gl_colorspace EGL_KHR_gl_renderbuffer_image EGL_KHR_gl_texture_2D_image "
    "EGL_KHR_gl_texture_3D_image EGL_KHR_gl_texture_cubemap_image EGL_KHR_image_base EGL_KHR_no_config_context "
    "EGL_KHR_surfaceless_context EGL_KHR_wait_sync EGL_MESA_configless_context";

static bool is_same_display(const Handle *handle, const void *argument)
{
    const EglDisplay *a = (const EglDisplay *)handle, *b = argument;
    return a->platform == b->platform && a->native == b->native && a->screen == b->screen;
}

static EGLDisplay display_for(EGLenum platform, void *native, int screen)
{
    EglDisplay *display = handle_allocate(sizeof *display);
    EGL_REQUIRE_IN("eglGetDisplay", display, EGL_BAD_ALLOC, "out of memory");
    display->platform = platform;
    display->native = native;
    display->screen = screen;
    pthread_mutex_init(&display->mutex, NULL);
    SCOPED EglDisplay *found = handle_publish_once(&display->handle, HANDLE_EGL_DISPLAY, is_same_display);
    egl_set_error(NULL, EGL_SUCCESS, NULL);
    return found;
}

EGLDisplay eglGetDisplay(EGLNativeDisplayType display_id)
{
    if ((void *)display_id == egl_device())
        return display_for(EGL_PLATFORM_DEVICE_EXT, egl_device(), -1);
    if (display_id) {
        EGL_REQUIRE(x11_is_display(display_id), EGL_SUCCESS, "the native display is not X11's, the only kind we know");
        return display_for(EGL_PLATFORM_X11_KHR, display_id, -1);
    }
    const char *name = getenv("EGL_PLATFORM");
    if (name && strcmp(name, "surfaceless") == 0)
        return display_for(EGL_PLATFORM_SURFACELESS_MESA, NULL, -1);
    if (name && strcmp(name, "device") == 0)
        return display_for(EGL_PLATFORM_DEVICE_EXT, egl_device(), -1);
    return display_for(name && strcmp(name, "x11") == 0 ? EGL_PLATFORM_X11_KHR : PLATFORM_DEFAULT, NULL, -1);
}

static EGLDisplay platform_display(const char *call, EGLenum platform, void *native, AttributeList list)
{
    bool is_x11 = platform == EGL_PLATFORM_X11_KHR, is_device = platform == EGL_PLATFORM_DEVICE_EXT;
    EGL_REQUIRE_IN(call, is_x11 || is_device || platform == EGL_PLATFORM_SURFACELESS_MESA, EGL_BAD_PARAMETER,
                   "the platform must be X11, device or surfaceless");
    EGL_REQUIRE_IN(call, is_x11 || native == (is_device ? egl_device() : NULL), EGL_BAD_PARAMETER,
                   "the platform has no such native display");
    int screen = -1;
    if (!egl_read_attributes(call, list, &(AttributeSlot){EGL_PLATFORM_X11_SCREEN_KHR, &screen}, is_x11))
        return EGL_NO_DISPLAY;
    return display_for(platform, native, screen);
}

EGLDisplay eglGetPlatformDisplay(EGLenum platform, void *native_display, const EGLAttrib *attrib_list)
{
    return platform_display(__func__, platform, native_display, (AttributeList){.wide = attrib_list});
}

EGLDisplay eglGetPlatformDisplayEXT(EGLenum platform, void *native_display, const EGLint *attrib_list)
{
    return platform_display(__func__, platform, native_display, (AttributeList){.narrow = attrib_list});
}

X11Connection *egl_connection(EglDisplay *display)
{
    pthread_mutex_lock(&display->mutex);
    X11Connection *connection = handle_retain(display->connection);
    pthread_mutex_unlock(&display->mutex);
    return connection;
}

static X11Connection *connect_to_x(const EglDisplay *display)
{
    if (display->platform != EGL_PLATFORM_X11_KHR && display->platform != PLATFORM_DEFAULT)
        return NULL;
    return display->native ? x11_connection(display->native) : x11_connection_open(getenv("DISPLAY"));
}

/* Threads may race to do this. The first to finish wins. */
static bool initialize(EglDisplay *display)
{
    SCOPED X11Connection *connection = connect_to_x(display);
    EGL_REQUIRE_IN("eglInitialize", connection || display->platform != EGL_PLATFORM_X11_KHR, EGL_NOT_INITIALIZED,
                   "cannot reach the X server");
    EGL_REQUIRE_IN("eglInitialize", !connection || display->screen < ScreenCount(connection->display),
                   EGL_NOT_INITIALIZED, "the X server has no such screen");
    EglConfigs configs;
    egl_list_configs(&configs, connection, display->screen);
    pthread_mutex_lock(&display->mutex);
    if (!display->is_initialized) {
        display->connection = handle_retain(connection);
        display->configs = configs;
        display->is_initialized = true;
    }
    pthread_mutex_unlock(&display->mutex);
    return true;
}

EGLBoolean eglInitialize(EGLDisplay dpy, EGLint *major, EGLint *minor)
{
    EglDisplay *display = egl_find_any_display(__func__, dpy);
    if (!display || (!display->is_initialized && !initialize(display)))
        return EGL_FALSE;
    if (major)
        *major = 1;
    if (minor)
        *minor = 5;
    return EGL_TRUE;
}

EGLBoolean eglTerminate(EGLDisplay dpy)
{
    EglDisplay *display = egl_find_any_display(__func__, dpy);
    if (!display)
        return EGL_FALSE;
    pthread_mutex_lock(&display->mutex);
    X11Connection *connection = display->connection;
    display->connection = NULL;
    display->is_initialized = false;
    pthread_mutex_unlock(&display->mutex);
    handle_withdraw_owned(display);
    handle_release(connection); /* a surface that is still current keeps it open */
    return EGL_TRUE;
}

const char *eglQueryString(EGLDisplay dpy, EGLint name)
{
    static const char version[] = "1.5 Tessera " TESSERA_VERSION;
    if (dpy == EGL_NO_DISPLAY && (name == EGL_EXTENSIONS || name == EGL_VERSION)) {
        egl_set_error(NULL, EGL_SUCCESS, NULL);
        return name == EGL_VERSION ? version : client_extensions;
    }
    if (!egl_find_display(__func__, dpy))
        return NULL;
    const char *text = name == EGL_VENDOR        ? "Tessera"
                       : name == EGL_VERSION     ? version
                       : name == EGL_CLIENT_APIS ? "OpenGL OpenGL_ES"
                       : name == EGL_EXTENSIONS  ? display_extensions
                                                 : NULL;
    EGL_REQUIRE(text, EGL_BAD_PARAMETER, "unknown name");
    return text;
}
