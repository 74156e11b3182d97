#include "tests/support/canvas.h"

#include <stdio.h>
#include <stdlib.h>

void use_pixel_coordinates(int width, int height)
{
    glViewport(0, 0, width, height);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glOrtho(0, width, 0, height, -1, 1);
    glMatrixMode(GL_MODELVIEW);
    glLoadIdentity();
}

Canvas canvas_open(int width, int height)
{
    Canvas canvas = {
        .context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 8, 16, NULL),
        .width = width,
        .height = height,
        .pixels = calloc((size_t)width * (size_t)height, sizeof(uint32_t)),
    };
    if (!canvas.context || !canvas.pixels ||
        !OSMesaMakeCurrent(canvas.context, canvas.pixels, GL_UNSIGNED_BYTE, width, height)) {
        (void)fprintf(stderr, "cannot make a canvas of %d x %d\n", width, height);
        exit(EXIT_FAILURE);
    }
    use_pixel_coordinates(width, height);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    return canvas;
}

void canvas_close(Canvas *canvas)
{
    OSMesaDestroyContext(canvas->context);
    free(canvas->pixels);
    *canvas = (Canvas){0};
}

static void attach_shader(GLuint program, GLenum type, const char *source)
{
    if (!source)
        return;
    GLuint shader = glCreateShader(type);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    GLint compiled = GL_FALSE;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    if (!compiled) {
        char log[1024] = "";
        glGetShaderInfoLog(shader, sizeof log, NULL, log);
        (void)fprintf(stderr, "%s\n", log);
    }
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

GLuint build_program(const char *vertex_source, const char *fragment_source)
{
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, vertex_source);
    attach_shader(program, GL_FRAGMENT_SHADER, fragment_source);
    glLinkProgram(program);
    GLint linked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (linked)
        return program;
    char log[1024] = "";
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    (void)fprintf(stderr, "%s\n", log);
    glDeleteProgram(program);
    return 0;
}
