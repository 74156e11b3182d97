#include "tests/support/canvas.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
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

static EGLDisplay headless_display(void)
{
    return eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
}

static Canvas open_pbuffer(EGLenum api, int major, int minor, int width, int height)
{
    static const EGLint wanted[] = {EGL_SURFACE_TYPE,
                                    EGL_PBUFFER_BIT,
                                    EGL_RENDERABLE_TYPE,
                                    EGL_OPENGL_BIT,
                                    EGL_ALPHA_SIZE,
                                    8,
                                    EGL_DEPTH_SIZE,
                                    24,
                                    EGL_STENCIL_SIZE,
                                    8,
                                    EGL_NONE};
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, major, EGL_CONTEXT_MINOR_VERSION, minor, EGL_NONE};
    const EGLint size[] = {EGL_WIDTH, width, EGL_HEIGHT, height, EGL_NONE};
    EGLDisplay display = headless_display();
    EGLConfig config = NULL;
    EGLint count = 0;
    eglInitialize(display, NULL, NULL);
    eglBindAPI(api);
    eglChooseConfig(display, wanted, &config, 1, &count);
    Canvas canvas = {
        .egl_context = eglCreateContext(display, config, EGL_NO_CONTEXT, version),
        .egl_surface = eglCreatePbufferSurface(display, config, size),
        .width = width,
        .height = height,
    };
    if (!canvas.egl_context || !eglMakeCurrent(display, canvas.egl_surface, canvas.egl_surface, canvas.egl_context)) {
        (void)fprintf(stderr, "cannot make a pbuffer of %d x %d\n", width, height);
        exit(EXIT_FAILURE);
    }
    GLuint arrays = 0;
    glGenVertexArrays(1, &arrays);
    glBindVertexArray(arrays);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    return canvas;
}

Canvas canvas_open_core(int width, int height)
{
    return open_pbuffer(EGL_OPENGL_API, 3, 3, width, height);
}

Canvas canvas_open_es(int width, int height)
{
    return open_pbuffer(EGL_OPENGL_ES_API, 3, 0, width, height);
}

Canvas canvas_open_es1(int width, int height)
{
    Canvas canvas = open_pbuffer(EGL_OPENGL_ES_API, 1, 1, width, height);
    glBindVertexArray(0);
    use_pixel_coordinates(width, height);
    return canvas;
}

void canvas_close(Canvas *canvas)
{
    if (canvas->egl_context) {
        EGLDisplay display = headless_display();
        eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
        eglDestroySurface(display, canvas->egl_surface);
        eglDestroyContext(display, canvas->egl_context);
    } else {
        OSMesaDestroyContext(canvas->context);
    }
    free(canvas->pixels);
    *canvas = (Canvas){0};
}

void attach_shader(GLuint program, GLenum type, const char *source)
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

GLuint attach_program(const char *vertex_source, const char *geometry_source, const char *fragment_source)
{
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, vertex_source);
    attach_shader(program, GL_GEOMETRY_SHADER, geometry_source);
    attach_shader(program, GL_FRAGMENT_SHADER, fragment_source);
    glBindAttribLocation(program, 0, "position");
    return program;
}

GLuint link_program(GLuint program)
{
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

GLuint build_program(const char *vertex_source, const char *fragment_source)
{
    return link_program(attach_program(vertex_source, NULL, fragment_source));
}

void draw_rect(float x0, float y0, float x1, float y1)
{
    const float corners[] = {x0, y0, x1, y0, x0, y1, x1, y1};
    GLint previous = 0;
    GLuint buffer = 0;
    glGetIntegerv(GL_ARRAY_BUFFER_BINDING, &previous);
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, sizeof corners, corners, GL_STREAM_DRAW);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    glDisableVertexAttribArray(0);
    glDeleteBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, (GLuint)previous);
}
