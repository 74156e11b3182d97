/* libEGL_tessera: Tessera as an EGL vendor under glvnd. */
#include "gl/winsys/egl/api.h"
#include "lib/vendor.h"

#include <glvnd/libeglabi.h>

static const __EGLapiExports *glvnd;

enum { DEVICE_ATTRIBUTE, DEVICE_STRING, WINDOW_SURFACE, PIXMAP_SURFACE, CREATE_IMAGE, DESTROY_IMAGE, EXTENSION_COUNT };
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

static EGLBoolean query_device_attribute(EGLDeviceEXT device, EGLint name, EGLAttrib *value)
{
    Procedure query = fetch_for_device(device, DEVICE_ATTRIBUTE);
    return query && ((PFNEGLQUERYDEVICEATTRIBEXTPROC)query)(device, name, value);
}

static const char *query_device_string(EGLDeviceEXT device, EGLint name)
{
    Procedure query = fetch_for_device(device, DEVICE_STRING);
    return query ? ((PFNEGLQUERYDEVICESTRINGEXTPROC)query)(device, name) : NULL;
}

static EGLSurface create_window_surface(EGLDisplay display, EGLConfig config, void *window, const EGLint *attributes)
{
    Procedure create = fetch_for_display(display, WINDOW_SURFACE);
    return create ? ((PFNEGLCREATEPLATFORMWINDOWSURFACEEXTPROC)create)(display, config, window, attributes) : NULL;
}

static EGLSurface create_pixmap_surface(EGLDisplay display, EGLConfig config, void *pixmap, const EGLint *attributes)
{
    Procedure create = fetch_for_display(display, PIXMAP_SURFACE);
    return create ? ((PFNEGLCREATEPLATFORMPIXMAPSURFACEEXTPROC)create)(display, config, pixmap, attributes) : NULL;
}

static EGLImage create_image(EGLDisplay display, EGLContext context, EGLenum target, EGLClientBuffer buffer,
                             const EGLint *attributes)
{
    Procedure create = fetch_for_display(display, CREATE_IMAGE);
    return create ? ((PFNEGLCREATEIMAGEKHRPROC)create)(display, context, target, buffer, attributes) : NULL;
}

static EGLBoolean destroy_image(EGLDisplay display, EGLImage image)
{
    Procedure destroy = fetch_for_display(display, DESTROY_IMAGE);
    return destroy && ((PFNEGLDESTROYIMAGEKHRPROC)destroy)(display, image);
}

static Extension extensions[EXTENSION_COUNT] = {
    [DEVICE_ATTRIBUTE] = {"eglQueryDeviceAttribEXT", (Procedure)query_device_attribute, -1},
    [DEVICE_STRING] = {"eglQueryDeviceStringEXT", (Procedure)query_device_string, -1},
    [WINDOW_SURFACE] = {"eglCreatePlatformWindowSurfaceEXT", (Procedure)create_window_surface, -1},
    [PIXMAP_SURFACE] = {"eglCreatePlatformPixmapSurfaceEXT", (Procedure)create_pixmap_surface, -1},
    [CREATE_IMAGE] = {"eglCreateImageKHR", (Procedure)create_image, -1},
    [DESTROY_IMAGE] = {"eglDestroyImageKHR", (Procedure)destroy_image, -1},
};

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
