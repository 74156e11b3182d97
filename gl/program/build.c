/* From source text to the program in use: compiling, linking and validating. */
#include "gl/api/debug.h"
#include "gl/api/guard.h"
#include "gl/draw/feedback.h"
#include "gl/program/objects.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A NUL ends a string even if its length says otherwise: many programs count the NUL in. */
static size_t string_length(const GLchar *const *strings, const GLint *lengths, int i)
{
    return lengths && lengths[i] >= 0 ? strnlen(strings[i], lengths[i]) : strlen(strings[i]);
}

void gl_shader_source(GlContext *gl, GLuint shader, GLsizei count, const GLchar *const *string, const GLint *length)
{
    ShaderObject *object = find_shader(gl, shader);
    if (!object)
        return;
    REQUIRE(gl, count >= 0, GL_INVALID_VALUE, "count is negative");
    REQUIRE(gl, string || count == 0, GL_INVALID_VALUE, "the list of strings is NULL");
    size_t total = 0;
    for (int i = 0; i < count; i++) {
        REQUIRE(gl, string[i], GL_INVALID_OPERATION, "string %d is NULL", i);
        total += string_length(string, length, i);
    }

    char *source = malloc(total + 1), *end = source;
    REQUIRE_MEMORY(gl, source);
    for (int i = 0; i < count; i++)
        end = mempcpy(end, string[i], string_length(string, length, i));
    *end = '\0';
    free(object->source);
    object->source = source;
    object->source_length = total;
}

static void report_failure(GlContext *gl, const char *log)
{
    debug_report(gl, GL_DEBUG_SOURCE_SHADER_COMPILER, GL_DEBUG_TYPE_ERROR, 1, GL_DEBUG_SEVERITY_HIGH, log);
    if (gl->settings.print_errors)
        (void)fprintf(stderr, "tessera: a shader did not compile or link:\n%s", log);
}

/* Compiling and linking take long, so they work on copies, and leave the share group to other contexts meanwhile. */
void gl_compile_shader(GlContext *gl, GLuint shader)
{
    ShaderObject *object = find_shader(gl, shader);
    if (!object || !object->source)
        return;
    size_t length = object->source_length;
    char *source = strdup(object->source);
    REQUIRE_MEMORY(gl, source);

    object_retain(object);
    share_unlock(gl);
    GlslShader *compiled = glsl_compile(gl->api, object->stage, source, length);
    free(source);
    share_lock(gl);
    if (compiled) {
        object_release(object->compiled);
        object->compiled = compiled;
    }
    if (compiled && !compiled->compiled)
        report_failure(gl, compiled->log);
    object_release(object); /* the last, if another context has deleted it */
    REQUIRE_MEMORY(gl, compiled);
}

/* ---- Linking ---- */

/* Replaces the log with `text` and, if it is not NULL, one more error. */
static void set_log(GlContext *gl, ProgramObject *program, const char *text, const char *error)
{
    free(program->log);
    if (asprintf(&program->log, error ? "%serror: %s\n" : "%s", text, error) < 0) {
        program->log = NULL;
        raise_out_of_memory(gl);
    }
}

static bool are_all_compiled(const ProgramObject *program)
{
    for (int i = 0; i < program->attached_count; i++)
        if (!program->attached[i]->compiled || !program->attached[i]->compiled->compiled)
            return false;
    return true;
}

/* All that one link reads and makes. */
typedef struct {
    LinkRequest request;
    GlslShader **shaders;
    int shader_count;
    GlslProgram *linked;
    Executable *executable;
} Link;

/* False if memory runs out. */
static bool link_prepare(Link *link, const ProgramObject *program)
{
    link->shaders = calloc(program->attached_count + 1, sizeof(GlslShader *));
    for (int i = 0; link->shaders && i < program->attached_count; i++)
        link->shaders[link->shader_count++] = object_retain(program->attached[i]->compiled);
    return link->shaders && link_request_copy(&link->request, &program->request);
}

static IrStatus link_run(Link *link, const GlContext *gl)
{
    const LinkRequest *request = &link->request;
    GlslLinkOptions options = {
        .api = gl->api,
        .attributes = request->attributes.items,
        .attribute_count = request->attributes.count,
        .outputs = request->outputs.items,
        .output_count = request->outputs.count,
        .feedback_names = (const char *const *)request->feedback_names,
        .feedback_name_count = request->feedback_name_count,
        .separates_feedback = request->separates_feedback,
    };
    link->linked = glsl_link(link->shaders, link->shader_count, &options);
    if (!link->linked)
        return IR_OUT_OF_MEMORY;
    return link->linked->linked ? executable_create(link->linked, &gl->settings, &link->executable) : IR_OK;
}

/* Sets the log. NULL if the link fails. */
static Executable *make_executable(GlContext *gl, ProgramObject *program)
{
    if (!are_all_compiled(program)) {
        set_log(gl, program, "", "an attached shader is not compiled");
        return NULL;
    }
    Link link = {0};
    IrStatus status = IR_OUT_OF_MEMORY;
    if (link_prepare(&link, program)) {
        share_unlock(gl);
        status = link_run(&link, gl);
        share_lock(gl);
    }
    set_log(gl, program, link.linked ? link.linked->log : "", status == IR_OK ? NULL : ir_status_message(status));
    object_release(link.linked);
    for (int i = 0; i < link.shader_count; i++)
        object_release(link.shaders[i]);
    free(link.shaders);
    link_request_free(&link.request);
    REQUIRE_MEMORY_OR(gl, status != IR_OUT_OF_MEMORY, NULL);
    return link.executable;
}

void gl_link_program(GlContext *gl, GLuint program)
{
    ProgramObject *object = find_program(gl, program);
    if (!object)
        return;
    REQUIRE(gl, !feedback_uses_program(gl, object), GL_INVALID_OPERATION, "transform feedback is using the program");

    object_retain(object);
    Executable *executable = make_executable(gl, object);
    object_release(object->executable);
    object->executable = executable;
    object->is_validated = false;
    if (executable)
        object->wanted_binary = object->request.wants_binary;
    current_executable(gl);
    if (!executable && object->log)
        report_failure(gl, object->log);
    object_release(object);
}

void gl_validate_program(GlContext *gl, GLuint program)
{
    ProgramObject *object = find_program(gl, program);
    if (!object)
        return;
    object->is_validated = object->executable && !object->executable->has_unit_conflict;
    if (object->executable)
        set_log(gl, object, "", object->is_validated ? NULL : "samplers of different types use the same texture unit");
    else if (!object->log)
        set_log(gl, object, "", "the program is not linked");
}

/* ---- Using ---- */

Executable *current_executable(GlContext *gl)
{
    ProgramState *state = &gl->program;
    Executable *latest = state->current ? state->current->executable : NULL;
    if (latest != state->executable && (latest || !state->current)) {
        OBJECT_BIND(state->executable, latest);
        gl->dirty |= DIRTY_PROGRAM;
    }
    return state->executable;
}

void program_make_current(GlContext *gl, ProgramObject *program)
{
    ProgramObject *previous = gl->program.current;
    if (program)
        glsl_object_add_user(&program->base);
    gl->program.current = program;
    if (previous)
        glsl_object_drop_user(gl, &previous->base);
    current_executable(gl);
}

void gl_use_program(GlContext *gl, GLuint program)
{
    REQUIRE(gl, !feedback_corners(gl), GL_INVALID_OPERATION, "transform feedback is active, and not paused");

    if (program == 0 || find_executable(gl, program))
        program_make_current(gl, names_find(gl, NAMES_PROGRAM, program));
}
