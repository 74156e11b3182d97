#include "gl/api/debug.h"
#include "gl/api/lifetime.h"
#include "gl/api/thread.h"
#include "gl/context.h"

#include <stdarg.h>
#include <stdio.h>

static const char *error_name(GLenum error)
{
    switch (error) {
    case GL_INVALID_ENUM:
        return "GL_INVALID_ENUM";
    case GL_INVALID_VALUE:
        return "GL_INVALID_VALUE";
    case GL_STACK_OVERFLOW:
        return "GL_STACK_OVERFLOW";
    case GL_STACK_UNDERFLOW:
        return "GL_STACK_UNDERFLOW";
    case GL_OUT_OF_MEMORY:
        return "GL_OUT_OF_MEMORY";
    case GL_INVALID_FRAMEBUFFER_OPERATION:
        return "GL_INVALID_FRAMEBUFFER_OPERATION";
    default:
        return "GL_INVALID_OPERATION";
    }
}

static const char *caller_name(void)
{
    if (tessera_thread.function >= 0)
        return function_name(tessera_thread.function);
    return tessera_thread.function == FUNCTION_BEGIN ? "glBegin" : "a call";
}

void raise_error(GlContext *gl, GLenum error, const char *cause, ...)
{
    if (gl->error == GL_NO_ERROR)
        gl->error = error;
    if (!gl->settings.print_errors && !gl->debug_output)
        return;

    char text[512];
    int length = snprintf(text, sizeof text, "%s in %s: ", error_name(error), caller_name());
    va_list arguments;
    va_start(arguments, cause);
    (void)vsnprintf(text + length, sizeof text - (size_t)length, cause, arguments);
    va_end(arguments);

    if (gl->settings.print_errors)
        (void)fprintf(stderr, "tessera: %s\n", text);
    debug_report(gl, GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_ERROR, error, GL_DEBUG_SEVERITY_HIGH, text);
}

void raise_out_of_memory(GlContext *gl)
{
    raise_error(gl, GL_OUT_OF_MEMORY, "out of memory");
}

void raise_not_in_api(GlContext *gl)
{
    const char *api = gl->api == API_ES1    ? "OpenGL ES 1"
                      : gl->api == API_ES   ? "OpenGL ES"
                      : gl->api == API_CORE ? "the core profile"
                                            : "desktop OpenGL";
    raise_error(gl, GL_INVALID_OPERATION, "%s has no such function", api);
}

void context_refuse_call(void)
{
    tessera_thread.function = FUNCTION_UNKNOWN;
    if (tessera_thread.gl)
        raise_error(tessera_thread.gl, GL_INVALID_OPERATION, "the function is of a version or extension that we lack");
}

GLenum gl_get_error(GlContext *gl)
{
    GLenum error = gl->error;
    gl->error = GL_NO_ERROR;
    return error;
}
