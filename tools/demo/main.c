/* Renders the picture with four samples a pixel, times it, and saves it as a PNG. */
#include "tools/demo/demo.h"

#include <math.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { WIDTH = 1440, HEIGHT = 810, SAMPLES = 4, TIMED_FRAMES = 20 };

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void attach_renderbuffer(GLenum attachment, GLenum format)
{
    GLuint renderbuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, SAMPLES, format, WIDTH, HEIGHT);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
}

static GLuint make_framebuffer(void)
{
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8);
    attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24);
    return framebuffer;
}

static double count_pixels_drawn(void)
{
    GLuint query, samples = 0;
    glGenQueries(1, &query);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    draw_picture();
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &samples);
    return (double)samples / SAMPLES;
}

static double time_frame(GLuint framebuffer)
{
    double start = seconds_now();
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
    draw_picture();
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, WIDTH, HEIGHT, 0, 0, WIDTH, HEIGHT, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glFinish();
    return seconds_now() - start;
}

static int fail(const char *what, const char *why)
{
    (void)fprintf(stderr, "demo: %s: %s\n", what, why);
    return EXIT_FAILURE;
}

int main(int argc, char **argv)
{
    static GLubyte pixels[HEIGHT][WIDTH][4], saved[HEIGHT][WIDTH][3];
    if (argc != 2)
        return fail("usage", "demo FILE.png");
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 0, 0, 0, NULL);
    if (!context || !OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, WIDTH, HEIGHT))
        return fail("OSMesa", "no context");
    GLuint framebuffer = make_framebuffer();
    build_engine();
    prepare_picture(WIDTH, HEIGHT);

    double drawn = count_pixels_drawn(), best = INFINITY;
    for (int frame = 0; frame < TIMED_FRAMES; frame++)
        best = fmin(best, time_frame(framebuffer));
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGB, GL_UNSIGNED_BYTE, saved);
    if (glGetError() != GL_NO_ERROR)
        return fail("OpenGL raised an error", "TESSERA_DEBUG=errors shows it");

    png_image image = {.version = PNG_IMAGE_VERSION, .width = WIDTH, .height = HEIGHT, .format = PNG_FORMAT_RGB};
    if (!png_image_write_to_file(&image, argv[1], 0, saved, -(int)sizeof saved[0], NULL))
        return fail(argv[1], image.message);
    printf("Renderer:   %s\n", (const char *)glGetString(GL_RENDERER));
    printf("Picture:    %s, %d x %d, %d samples a pixel\n", argv[1], WIDTH, HEIGHT, SAMPLES);
    printf("Frame time: %.2f ms, the best of %d\n", best * 1e3, TIMED_FRAMES);
    printf("Fill rate:  %.0f million pixels a second, counting those that pass stipple and depth\n",
           drawn / best / 1e6);
    OSMesaDestroyContext(context);
    return EXIT_SUCCESS;
}
