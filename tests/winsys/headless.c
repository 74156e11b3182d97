#include "tests/winsys/headless.h"

#include <stdlib.h>

EGLDisplay display;

int initialize_egl(void **state)
{
    (void)state;
    unsetenv("DISPLAY");
    unsetenv("EGL_PLATFORM");
    display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    return !eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API);
}

int terminate_egl(void **state)
{
    (void)state;
    return !eglTerminate(display) || !eglReleaseThread();
}

EGLConfig choose(const EGLint *wanted)
{
    EGLConfig config = NULL;
    EGLint count;
    assert_true(eglChooseConfig(display, wanted, &config, 1, &count));
    return config;
}

EGLSurface bind_pbuffer(EGLConfig config)
{
    EGLSurface surface = eglCreatePbufferSurface(display, config, LIST(EGL_WIDTH, 8, EGL_HEIGHT, 4));
    assert_true(eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL)));
    return surface;
}
