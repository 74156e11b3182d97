/* The attribute lists of OSMesa and EGL. Each is in memory of its exact size. */
#include "tests/fuzz/input.h"
#include "tests/support/canvas.h"

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stdlib.h>

/* Most words are near `base`, where the names are, or small. The rest are too large to be a size that is granted. */
static int *take_list(Input *input, int base, int end)
{
    static const int others[] = {INT32_MAX, INT32_MIN, -1, 1 << 20, OSMESA_RGBA, OSMESA_RGB, EGL_OPENGL_API};
    int count = 2 * take_below(input, 8);
    int *list = malloc((size_t)(count + 1) * sizeof *list);
    if (!list)
        abort();
    for (int i = 0; i < count; i++) {
        int kind = take_below(input, 8);
        if (kind == 7)
            list[i] = TAKE_FROM(input, others);
        else if (i % 2 == 0 || (kind == 6 && list[i - 1] != EGL_WIDTH && list[i - 1] != EGL_HEIGHT))
            list[i] = base + (kind == 5 && base ? 0x180 : 0) + take_below(input, base ? 256 : 64);
        else
            list[i] = take_below(input, 33);
    }
    list[count] = end;
    return list;
}

static void draw(void)
{
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT | GL_ACCUM_BUFFER_BIT);
    glRectf(-1, -1, 0.5f, 0.5f);
    glFinish();
}

static void try_osmesa(Input *input)
{
    static uint32_t pixels[9 * 5];
    int *list = take_list(input, 0, 0);
    OSMesaContext context = OSMesaCreateContextAttribs(list, NULL);
    free(list);
    if (context && OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, 9, 5))
        draw();
    OSMesaDestroyContext(context);
}

static void try_egl(Input *input)
{
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(take_below(input, 2) ? EGL_OPENGL_ES_API : EGL_OPENGL_API))
        abort();
    int *lists[3];
    for (int i = 0; i < COUNT_OF(lists); i++)
        lists[i] = take_list(input, 0x3020, EGL_NONE);
    EGLConfig config = NULL;
    EGLint count = 0;
    if (!eglChooseConfig(display, lists[0], &config, 1, &count) || count == 0)
        eglGetConfigs(display, &config, 1, &count);
    EGLSurface surface = eglCreatePbufferSurface(display, config, lists[1]);
    EGLContext context = eglCreateContext(display, config, EGL_NO_CONTEXT, lists[2]);
    EGLint width = 0, height = 0;
    eglQuerySurface(display, surface, EGL_WIDTH, &width);
    eglQuerySurface(display, surface, EGL_HEIGHT, &height);
    if (width < 100 && height < 100 && eglMakeCurrent(display, surface, surface, context))
        draw();
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglTerminate(display);
    for (int i = 0; i < COUNT_OF(lists); i++)
        free(lists[i]);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Input input = {bytes, bytes + size};
    (take_below(&input, 2) ? try_egl : try_osmesa)(&input);
    return 0;
}
