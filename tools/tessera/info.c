/* Renders a frame through the libraries that `tessera run` would use, checks it, and describes them. */
#include "tools/tessera/command.h"

#include <GL/osmesa.h>
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SIZE = 256 };

static void *library;

static void *find(const char *name)
{
    void *address = dlsym(library, name);
    if (!address)
        fail(EXIT_FAILURE, "%s", dlerror());
    return address;
}

#define CALL(name) ((__typeof__(&(name)))find(#name))

/* White, stippled in a checkerboard, over black. Returns how many pixels are wrong. */
static int render_test_frame(const uint32_t *pixels)
{
    GLubyte pattern[32][4];
    for (int y = 0; y < 32; y++)
        memset(pattern[y], y % 2 ? 0x55 : 0xAA, sizeof pattern[y]);
    CALL(glClear)(GL_COLOR_BUFFER_BIT);
    CALL(glPolygonStipple)(&pattern[0][0]);
    CALL(glEnable)(GL_POLYGON_STIPPLE);
    CALL(glRectf)(-1, -1, 1, 1);
    CALL(glFinish)();
    int wrong = 0;
    for (int y = 0; y < SIZE; y++)
        for (int x = 0; x < SIZE; x++)
            wrong += pixels[y * SIZE + x] != ((x + y) % 2 ? 0 : UINT32_MAX);
    return wrong;
}

static void print_renderer(void)
{
    const char *renderer = (const char *)CALL(glGetString)(GL_RENDERER);
    char kernels[16] = "unknown", threads[8] = "unknown";
    (void)sscanf(renderer, "%*[^(](%15[^,], %7[0-9]", kernels, threads);
    printf("%-22s%s\n", "Version:", TESSERA_VERSION);
    printf("%-22s%s\n", "Renderer:", renderer);
    printf("%-22s%s\n", "OpenGL:", (const char *)CALL(glGetString)(GL_VERSION));
    printf("%-22s%s\n", "GLSL:", (const char *)CALL(glGetString)(GL_SHADING_LANGUAGE_VERSION));
    printf("%-22s%s\n", "Kernels:", kernels);
    printf("%-22s%s\n", "Threads:", threads);
}

static void print_limits(void)
{
    static const struct {
        const char *label;
        GLenum name;
    } limits[] = {
        {"Max viewport size:", GL_MAX_VIEWPORT_DIMS},     {"Max texture size:", GL_MAX_TEXTURE_SIZE},
        {"Max 3D texture size:", GL_MAX_3D_TEXTURE_SIZE}, {"Max texture units:", GL_MAX_TEXTURE_UNITS},
        {"Max draw buffers:", GL_MAX_DRAW_BUFFERS},       {"Max samples:", GL_MAX_SAMPLES},
    };
    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++) {
        GLint values[2] = {0};
        CALL(glGetIntegerv)(limits[i].name, values);
        printf("%-22s%d\n", limits[i].label, values[0]);
    }
}

int command_info(char **arguments)
{
    if (*arguments)
        fail(EXIT_USAGE, "info takes no argument");
    const char *folder = library_folder();
    library = dlopen(format_text("%s/libOSMesa.so.8", folder), RTLD_LAZY);
    if (!library)
        fail(EXIT_FAILURE, "%s", dlerror());
    static uint32_t pixels[SIZE * SIZE];
    OSMesaContext context = CALL(OSMesaCreateContext)(OSMESA_RGBA, NULL);
    if (!context || !CALL(OSMesaMakeCurrent)(context, pixels, GL_UNSIGNED_BYTE, SIZE, SIZE))
        fail(EXIT_FAILURE, "cannot make a context");

    int wrong = render_test_frame(pixels);
    print_renderer();
    print_limits();
    printf("%-22s%s\n", "Library folder:", folder);
    printf("%-22s%s\n", "Test frame:", wrong ? format_text("WRONG in %d pixels", wrong) : "correct");
    CALL(OSMesaDestroyContext)(context);
    return wrong ? EXIT_FAILURE : EXIT_SUCCESS;
}
