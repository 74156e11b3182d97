/* Draws into an EGL pbuffer, with no display, and saves a PNG.
 *
 *     cc egl.c -o egl $(pkg-config --cflags --libs tessera libpng) && ./egl picture.png */
#include "save_png.h"
#include "scene.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>

enum { WIDTH = 512, HEIGHT = 512 };

static bool make_current(EGLDisplay display)
{
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_RED_SIZE, 8,
                             EGL_NONE};
    EGLConfig config;
    EGLint found;
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API) ||
        !eglChooseConfig(display, wanted, &config, 1, &found) || !found)
        return false;
    const EGLint size[] = {EGL_WIDTH, WIDTH, EGL_HEIGHT, HEIGHT, EGL_NONE};
    EGLSurface surface = eglCreatePbufferSurface(display, config, size);
    EGLContext context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
    return surface && context && eglMakeCurrent(display, surface, surface, context);
}

int main(int count, char **arguments)
{
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    if (!make_current(display)) {
        (void)fprintf(stderr, "cannot make an EGL context: error 0x%X\n", eglGetError());
        return 1;
    }
    puts((const char *)glGetString(GL_RENDERER));

    static GLubyte pixels[HEIGHT][WIDTH][4];
    draw_scene(0);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, pixels);

    eglReleaseThread();
    eglTerminate(display);
    return !save_png(count > 1 ? arguments[1] : "picture.png", pixels, WIDTH, HEIGHT);
}
