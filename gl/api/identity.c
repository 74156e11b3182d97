/* What a context says of itself: its strings, version, flags and extensions. */
#include "gl/api/lifetime.h"
#include "gl/api/tables.h"
#include "gl/context.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void describe_renderer(const Settings *settings, char text[RENDERER_STRING_SIZE])
{
    (void)snprintf(text, RENDERER_STRING_SIZE, "Tessera (%s, %d thread%s)", kernel_set_name(settings->kernels),
                   settings->threads, settings->threads == 1 ? "" : "s");
}

/* NULL past the last one. */
static const char *extension_at(const GlContext *gl, GLuint index)
{
    for (int i = 0; i < extension_row_count; i++) {
        if ((extension_rows[i].apis & gl->api) && index-- == 0)
            return extension_rows[i].name;
    }
    return NULL;
}

static int count_extensions(const GlContext *gl)
{
    int count = 0;
    for (int i = 0; i < extension_row_count; i++)
        count += (extension_rows[i].apis & gl->api) != 0;
    return count;
}

static const char *extension_string(GlContext *gl)
{
    REQUIRE_OR(gl, gl->api != API_CORE, NULL, GL_INVALID_ENUM, "the core profile lists extensions by glGetStringi");
    if (gl->extension_string)
        return gl->extension_string;
    char *end = gl->extension_string = malloc((size_t)extension_row_count * sizeof extension_rows->name);
    REQUIRE_MEMORY_OR(gl, end, NULL);

    for (int i = 0; i < extension_row_count; i++) {
        if (extension_rows[i].apis & gl->api)
            end = stpcpy(stpcpy(end, end == gl->extension_string ? "" : " "), extension_rows[i].name);
    }
    return gl->extension_string;
}

static const char *version_string(Api api)
{
    _Static_assert(DESKTOP_VERSION == 45 && ES_VERSION == 31 && ES1_VERSION == 11, "the strings name these versions");
    if (api == API_ES1)
        return "OpenGL ES-CM 1.1 Tessera " TESSERA_VERSION;
    if (api == API_ES)
        return "OpenGL ES 3.1 Tessera " TESSERA_VERSION;
    return api == API_CORE ? "4.5 (Core Profile) Tessera " TESSERA_VERSION
                           : "4.5 (Compatibility Profile) Tessera " TESSERA_VERSION;
}

const GLubyte *gl_get_string(GlContext *gl, GLenum name)
{
    switch (api_has_enum(gl, name) ? name : GL_NONE) {
    case GL_VENDOR:
        return (const GLubyte *)"Tessera";
    case GL_RENDERER:
        if (!gl->renderer_name[0])
            describe_renderer(&gl->settings, gl->renderer_name);
        return (const GLubyte *)gl->renderer_name;
    case GL_VERSION:
        return (const GLubyte *)version_string(gl->api);
    case GL_SHADING_LANGUAGE_VERSION:
        return (const GLubyte *)(gl->api == API_ES ? "OpenGL ES GLSL ES 3.10" : "4.50");
    case GL_EXTENSIONS:
        return (const GLubyte *)extension_string(gl);
    default:
        raise_error(gl, GL_INVALID_ENUM, "0x%X is not the name of a string", name);
        return NULL;
    }
}

/* What may follow #version. The empty string is GLSL 1.10 with no directive. A core context lacks the last group. */
#define PROFILED_VERSIONS(profile)                                                                           \
    "450" profile, "440" profile, "430" profile, "420" profile, "410" profile, "400" profile, "330" profile, \
        "150" profile
static const char *const language_versions[] = {PROFILED_VERSIONS(""),
                                                PROFILED_VERSIONS(" core"),
                                                "140",
                                                "130",
                                                "120",
                                                "110",
                                                "",
                                                "310 es",
                                                "300 es",
                                                "100",
                                                PROFILED_VERSIONS(" compatibility")};

static int count_language_versions(Api api)
{
    return COUNT_OF(language_versions) - (api == API_CORE ? COUNT_OF(((const char *[]){PROFILED_VERSIONS("")})) : 0);
}

const GLubyte *gl_get_string_indexed(GlContext *gl, GLenum name, GLuint index)
{
    if (name == GL_SHADING_LANGUAGE_VERSION && gl->api != API_ES) {
        int count = count_language_versions(gl->api);
        REQUIRE_OR(gl, index < (GLuint)count, NULL, GL_INVALID_VALUE, "there are only %d versions", count);
        return (const GLubyte *)language_versions[index];
    }
    REQUIRE_OR(gl, name == GL_EXTENSIONS, NULL, GL_INVALID_ENUM, "0x%X is not the name of a list of strings", name);
    const char *extension = extension_at(gl, index);
    REQUIRE_OR(gl, extension, NULL, GL_INVALID_VALUE, "there are only %d extensions", count_extensions(gl));
    return (const GLubyte *)extension;
}

static int context_flags(const ContextOptions *options)
{
    return (options->is_forward_compatible ? GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT : 0) |
           (options->is_debug ? GL_CONTEXT_FLAG_DEBUG_BIT : 0) |
           (options->is_robust ? GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT : 0) |
           (options->has_no_errors ? GL_CONTEXT_FLAG_NO_ERROR_BIT : 0);
}

static bool get(GlContext *gl, GLenum name, Answer answer)
{
    int version = gl->api == API_ES ? ES_VERSION : DESKTOP_VERSION;
    int value = 0;
    switch (name) {
    case GL_MAJOR_VERSION:
        value = version / 10;
        break;
    case GL_MINOR_VERSION:
        value = version % 10;
        break;
    case GL_NUM_EXTENSIONS:
        value = count_extensions(gl);
        break;
    case GL_NUM_SHADING_LANGUAGE_VERSIONS:
        value = count_language_versions(gl->api);
        break;
    case GL_CONTEXT_FLAGS:
        value = context_flags(&gl->options);
        break;
    case GL_CONTEXT_PROFILE_MASK:
        value = gl->api == API_CORE ? GL_CONTEXT_CORE_PROFILE_BIT : GL_CONTEXT_COMPATIBILITY_PROFILE_BIT;
        break;
    case GL_CONTEXT_ROBUST_ACCESS:
        value = gl->options.is_robust;
        break;
    case GL_CONTEXT_RELEASE_BEHAVIOR:
        value = gl->options.skips_release_flush ? GL_NONE : GL_CONTEXT_RELEASE_BEHAVIOR_FLUSH;
        break;
    case GL_RESET_NOTIFICATION_STRATEGY:
        value = gl->options.notifies_of_reset ? GL_LOSE_CONTEXT_ON_RESET : GL_NO_RESET_NOTIFICATION;
        break;
    default:
        return false;
    }
    answer_value(answer, value);
    return true;
}

static bool init(GlContext *gl)
{
    gl->result_room = SIZE_MAX;
    return true;
}

static void destroy(GlContext *gl)
{
    free(gl->extension_string);
}

const Module api_module = {.init = init, .destroy = destroy, .get = get};
