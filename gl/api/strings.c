#include "gl/api/lifetime.h"
#include "gl/context.h"
#include "gl/dispatch.h"

#include <stdio.h>

static void describe_renderer(const Settings *settings, char text[RENDERER_STRING_SIZE])
{
    (void)snprintf(text, RENDERER_STRING_SIZE, "Tessera (%s, %d thread%s)", kernel_set_name(settings->kernels),
                   settings->threads, settings->threads == 1 ? "" : "s");
}

void renderer_string(char text[RENDERER_STRING_SIZE])
{
    Settings settings = settings_from_environment();
    describe_renderer(&settings, text);
}

const GLubyte *gl_get_string(GlContext *gl, GLenum name)
{
    switch (name) {
    case GL_VENDOR:
        return (const GLubyte *)"Tessera";
    case GL_RENDERER:
        if (!gl->renderer_name[0])
            describe_renderer(&gl->settings, gl->renderer_name);
        return (const GLubyte *)gl->renderer_name;
    case GL_VERSION:
        return (const GLubyte *)"2.1 Tessera " TESSERA_VERSION;
    case GL_SHADING_LANGUAGE_VERSION:
        return (const GLubyte *)"1.20";
    case GL_EXTENSIONS:
        return (const GLubyte *)EXTENSION_STRING;
    default:
        raise_error(gl, GL_INVALID_ENUM, "0x%X is not the name of a string", name);
        return NULL;
    }
}
