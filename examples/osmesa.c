/* Draws into memory through OSMesa, with no display, and saves a PNG.
 *
 *     cc osmesa.c -o osmesa $(pkg-config --cflags --libs tessera libpng) && ./osmesa picture.png */
#include "save_png.h"
#include "scene.h"

#include <GL/osmesa.h>

enum { WIDTH = 512, HEIGHT = 512 };

int main(int count, char **arguments)
{
    static GLubyte pixels[HEIGHT][WIDTH][4];
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, NULL);
    if (!context || !OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, WIDTH, HEIGHT)) {
        (void)fputs("cannot make an OSMesa context\n", stderr);
        return 1;
    }
    puts((const char *)glGetString(GL_RENDERER));

    draw_scene(0);
    glFinish();

    OSMesaDestroyContext(context);
    return !save_png(count > 1 ? arguments[1] : "picture.png", pixels, WIDTH, HEIGHT);
}
