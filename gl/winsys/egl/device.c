/* The one EGL device, which is the CPU. */
#include "gl/winsys/egl/api.h"

static const char device_extensions[] = "EGL_EXT_device_query_name EGL_MESA_device_software";

EGLDeviceEXT egl_device(void)
{
    return (EGLDeviceEXT)device_extensions;
}

EGLBoolean eglQueryDevicesEXT(EGLint max_devices, EGLDeviceEXT *devices, EGLint *num_devices)
{
    EGL_REQUIRE(num_devices && (!devices || max_devices > 0), EGL_BAD_PARAMETER, "there is no room for the answer");
    if (devices)
        devices[0] = egl_device();
    *num_devices = 1;
    egl_set_error(NULL, EGL_SUCCESS, NULL);
    return EGL_TRUE;
}

const char *eglQueryDeviceStringEXT(EGLDeviceEXT device, EGLint name)
{
    EGL_REQUIRE(device == egl_device(), EGL_BAD_DEVICE_EXT, "there is no such device");
    EGL_REQUIRE(name == EGL_EXTENSIONS || name == EGL_VENDOR || name == EGL_RENDERER_EXT, EGL_BAD_PARAMETER,
                "unknown name");
    egl_set_error(NULL, EGL_SUCCESS, NULL);
    return name == EGL_EXTENSIONS ? device_extensions : "Tessera";
}

EGLBoolean eglQueryDeviceAttribEXT(EGLDeviceEXT device, EGLint attribute, EGLAttrib *value)
{
    (void)attribute;
    (void)value;
    EGL_REQUIRE(device == egl_device(), EGL_BAD_DEVICE_EXT, "there is no such device");
    egl_set_error(__func__, EGL_BAD_ATTRIBUTE, "the device has no attributes");
    return EGL_FALSE;
}

EGLBoolean eglQueryDisplayAttribEXT(EGLDisplay dpy, EGLint attribute, EGLAttrib *value)
{
    if (!egl_find_display(__func__, dpy))
        return EGL_FALSE;
    EGL_REQUIRE(attribute == EGL_DEVICE_EXT, EGL_BAD_ATTRIBUTE, "the attribute must be EGL_DEVICE_EXT");
    EGL_REQUIRE(value, EGL_BAD_PARAMETER, "there is no room for the answer");
    *value = (EGLAttrib)egl_device();
    return EGL_TRUE;
}
