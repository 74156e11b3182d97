/* libEGL_tessera: Tessera as an EGL vendor under glvnd. */
#include "gl/winsys/egl/api.h"
#include "lib/vendor.h"

#include <glvnd/libeglabi.h>

static const __EGLapiExports *glvnd;

/* Each extension function: its name, what finds its vendor, its result, its parameters and its arguments. */
#define EXTENSIONS(F)                                                                                                \
    F(eglQueryDeviceAttribEXT, device, EGLBoolean, (EGLDeviceEXT a, EGLint b, EGLAttrib * c), (a, b, c))             \
    F(eglQueryDeviceStringEXT, device, const char *, (EGLDeviceEXT a, EGLint b), (a, b))                             \
    F(eglCreatePlatformWindowSurfaceEXT, display, EGLSurface, (EGLDisplay a, EGLConfig b, void *c, const EGLint *d), \
      (a, b, c, d))                                                                                                  \
    F(eglCreatePlatformPixmapSurfaceEXT, display, EGLSurface, (EGLDisplay a, EGLConfig b, void *c, const EGLint *d), \
      (a, b, c, d))                                                                                                  \
    F(eglCreateImageKHR, display, EGLImage,                                                                          \
      (EGLDisplay a, EGLContext b, EGLenum c, EGLClientBuffer d, const EGLint *e), (a, b, c, d, e))                  \
    F(eglDestroyImageKHR, display, EGLBoolean, (EGLDisplay a, EGLImage b), (a, b))                                   \
    F(eglCreateSyncKHR, display, EGLSync, (EGLDisplay a, EGLenum b, const EGLint *c), (a, b, c))                     \
    F(eglDestroySyncKHR, display, EGLBoolean, (EGLDisplay a, EGLSync b), (a, b))                                     \
    F(eglClientWaitSyncKHR, display, EGLint, (EGLDisplay a, EGLSync b, EGLint c, EGLTime d), (a, b, c, d))           \
    F(eglWaitSyncKHR, display, EGLint, (EGLDisplay a, EGLSync b, EGLint c), (a, b, c))                               \
    F(eglGetSyncAttribKHR, display, EGLBoolean, (EGLDisplay a, EGLSync b, EGLint c, EGLint * d), (a, b, c, d))

#define NUMBER(name, ...) NUMBER_##name,
enum { EXTENSIONS(NUMBER) EXTENSION_COUNT };
static Extension extensions[EXTENSION_COUNT];

static Procedure fetch(__EGLvendorInfo *vendor, int extension, EGLint error)
{
    Procedure procedure = vendor ? glvnd->fetchDispatchEntry(vendor, extensions[extension].index) : NULL;
    if (!procedure)
        glvnd->setEGLError(error);
    return procedure && glvnd->setLastVendor(vendor) ? procedure : NULL;
}

static Procedure fetch_for_device(EGLDeviceEXT device, int extension)
{
    glvnd->threadInit();
    return fetch(glvnd->getVendorFromDevice(device), extension, EGL_BAD_DEVICE_EXT);
}

static Procedure fetch_for_display(EGLDisplay display, int extension)
{
    glvnd->threadInit();
    return fetch(glvnd->getVendorFromDisplay(display), extension, EGL_BAD_DISPLAY);
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and lists. */
#define DISPATCHER(name, owner, Result, parameters, arguments)  \
    static Result dispatch_##name parameters                    \
    {                                                           \
        Procedure found = fetch_for_##owner(a, NUMBER_##name);  \
        return found ? ((__typeof__(&name))found)arguments : 0; \
    }
/* NOLINTEND(bugprone-macro-parentheses) */
EXTENSIONS(DISPATCHER)

#define ROW(name, ...) {#name, (Procedure)dispatch_##name, -1},
static Extension extensions[EXTENSION_COUNT] = {EXTENSIONS(ROW)};

static void *get_dispatcher(const char *name)
{
    const Extension *extension = find_extension(extensions, EXTENSION_COUNT, name);
    return extension ? (void *)extension->dispatcher : NULL;
}

static void set_index(const char *name, int index)
{
    Extension *extension = find_extension(extensions, EXTENSION_COUNT, name);
    if (extension)
        extension->index = index;
}

static EGLDisplay get_display(EGLenum platform, void *native, const EGLAttrib *attributes)
{
    return platform == EGL_NONE ? CORE(eglGetDisplay)(native)
                                : CORE(eglGetPlatformDisplay)(platform, native, attributes);
}

static EGLBoolean supports_api(EGLenum api)
{
    return api == EGL_OPENGL_API || api == EGL_OPENGL_ES_API;
}

static const char *get_vendor_string(int name)
{
    return name == __EGL_VENDOR_STRING_PLATFORM_EXTENSIONS
               ? "EGL_EXT_platform_device EGL_EXT_platform_x11 EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless"
               : NULL;
}

EXPORT EGLBoolean __egl_Main(uint32_t version, const __EGLapiExports *exports, __EGLvendorInfo *vendor,
                             __EGLapiImports *imports)
{
    (void)vendor;
    if (EGL_VENDOR_ABI_GET_MAJOR_VERSION(version) != EGL_VENDOR_ABI_MAJOR_VERSION)
        return EGL_FALSE;
    glvnd = exports;
    imports->getPlatformDisplay = get_display;
    imports->getSupportsAPI = supports_api;
    imports->getVendorString = get_vendor_string;
    imports->getProcAddress = (void *(*)(const char *))core_procedure("eglGetProcAddress");
    imports->getDispatchAddress = get_dispatcher;
    imports->setDispatchIndex = set_index;
    return EGL_TRUE;
}
