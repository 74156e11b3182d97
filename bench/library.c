#include "bench/library.h"

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/osmesa.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

#define CALL(name) ((__typeof__(name) *)dlsym(library->handle, #name))

static bool open_osmesa(Library *library, int width, int height)
{
    library->pixels = aligned_alloc(64, ((size_t)width * (size_t)height * 4 + 63) / 64 * 64);
    library->context = CALL(OSMesaCreateContextExt)(OSMESA_RGBA, 24, 0, 0, NULL);
    return library->pixels && library->context &&
           CALL(OSMesaMakeCurrent)(library->context, library->pixels, GL_UNSIGNED_BYTE, width, height);
}

/* The default display may want a window system; a device does not. */
static bool open_egl_display(Library *library)
{
    library->display = CALL(eglGetDisplay)(EGL_DEFAULT_DISPLAY);
    if (CALL(eglInitialize)(library->display, NULL, NULL))
        return true;
    PFNEGLQUERYDEVICESEXTPROC query_devices = (PFNEGLQUERYDEVICESEXTPROC)CALL(eglGetProcAddress)("eglQueryDevicesEXT");
    EGLDeviceEXT device;
    EGLint count = 0;
    if (!query_devices || !CALL(eglGetPlatformDisplay) || !query_devices(1, &device, &count) || count == 0)
        return false;
    library->display = CALL(eglGetPlatformDisplay)(EGL_PLATFORM_DEVICE_EXT, device, NULL);
    return CALL(eglInitialize)(library->display, NULL, NULL);
}

/* Deeper colour sorts first, so the first match may not be RGBA8. */
static EGLConfig choose_egl_config(const Library *library)
{
    static const EGLint wanted[] = {
        EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_ALPHA_SIZE, 8, EGL_DEPTH_SIZE, 24,
        EGL_NONE};
    EGLConfig configs[256];
    EGLint count = 0, red_bits = 0;
    CALL(eglChooseConfig)(library->display, wanted, configs, sizeof configs / sizeof configs[0], &count);
    for (int i = 0; i < count; i++) {
        if (CALL(eglGetConfigAttrib)(library->display, configs[i], EGL_RED_SIZE, &red_bits) && red_bits == 8)
            return configs[i];
    }
    return NULL;
}

static bool open_egl(Library *library, int width, int height)
{
    if (!open_egl_display(library) || !CALL(eglBindAPI)(EGL_OPENGL_API))
        return false;
    EGLConfig config = choose_egl_config(library);
    if (!config)
        return false;
    const EGLint size[] = {EGL_WIDTH, width, EGL_HEIGHT, height, EGL_NONE};
    library->surface = CALL(eglCreatePbufferSurface)(library->display, config, size);
    library->context = CALL(eglCreateContext)(library->display, config, EGL_NO_CONTEXT, NULL);
    return library->surface && library->context &&
           CALL(eglMakeCurrent)(library->display, library->surface, library->surface, library->context);
}

void *library_find(const Library *library, const char *name)
{
    void *(*find)(const char *) =
        dlsym(library->handle, library->uses_egl ? "eglGetProcAddress" : "OSMesaGetProcAddress");
    return find(name);
}

static bool find_calls(Library *library)
{
    bool found = true;
#define FIND_CALL(name) found = found && (library->gl.name = library_find(library, "gl" #name));
    LIBRARY_CALLS(FIND_CALL)
    bool has_basics = found;
    FRAMEBUFFER_CALLS(FIND_CALL)
    library->has_framebuffers = found;
    return has_basics;
}

const char *library_open_context(Library *library, int width, int height)
{
    const char *error = NULL;
    if (!(library->uses_egl ? open_egl : open_osmesa)(library, width, height))
        error = "it makes no context with RGBA8 and 24 bits of depth";
    else if (!find_calls(library))
        error = "it lacks some of OpenGL 1.5";
    if (error)
        library_close_context(library);
    return error;
}

void library_close_context(Library *library)
{
    if (library->display) {
        CALL(eglMakeCurrent)(library->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
        CALL(eglDestroyContext)(library->display, library->context);
        CALL(eglDestroySurface)(library->display, library->surface);
    } else if (library->context) {
        CALL(OSMesaDestroyContext)(library->context);
    }
    free(library->pixels);
    library->context = library->display = library->surface = library->pixels = NULL;
}

const char *library_open(Library *library, const char *path, int width, int height)
{
    library->handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!library->handle)
        return dlerror();
    library->uses_egl = !CALL(OSMesaCreateContextExt);
    if (library->uses_egl && !CALL(eglGetDisplay))
        return "it offers neither OSMesa nor EGL; name a libOSMesa or a libEGL";
    const char *error = library_open_context(library, width, height);
    if (!error)
        (void)snprintf(library->renderer, sizeof library->renderer, "%s", library->gl.GetString(GL_RENDERER));
    return error;
}

const char *library_load(Library *library, const char *path)
{
    const char *error = library_open(library, path, 1, 1);
    if (!error)
        library_close_context(library);
    return error;
}
