/* From source text to the program in use: compiling, linking and validating. */
#include "gl/api/debug.h"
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

static GlslApi glsl_api(const GlContext *gl)
{
    return gl->api == API_ES ? GLSL_API_ES : gl->api == API_CORE ? GLSL_API_CORE : GLSL_API_COMPATIBILITY;
}

void gl_compile_shader(GlContext *gl, GLuint shader)
{
    ShaderObject *object = find_shader(gl, shader);
    if (!object || !object->source)
        return;
    GlslShader *compiled = glsl_compile(glsl_api(gl), object->stage, object->source, object->source_length);
    REQUIRE_MEMORY(gl, compiled);
    object_release(object->compiled);
    object->compiled = compiled;
    if (!compiled->compiled)
        report_failure(gl, compiled->log);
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

static GlslProgram *link_attached(const GlContext *gl, const ProgramObject *program)
{
    GlslShader **shaders = calloc(program->attached_count + 1, sizeof(GlslShader *));
    if (!shaders)
        return NULL;
    for (int i = 0; i < program->attached_count; i++)
        shaders[i] = program->attached[i]->compiled;
    const LinkRequest *request = &program->request;
    GlslLinkOptions options = {
        .api = glsl_api(gl),
        .attributes = request->attributes.items,
        .attribute_count = request->attributes.count,
        .outputs = request->outputs.items,
        .output_count = request->outputs.count,
        .feedback_names = (const char *const *)request->feedback_names,
        .feedback_name_count = request->feedback_name_count,
        .separates_feedback = request->separates_feedback,
    };
    GlslProgram *linked = glsl_link(shaders, program->attached_count, &options);
    free(shaders);
    return linked;
}

/* Sets the log. NULL if the link fails. */
static Executable *make_executable(GlContext *gl, ProgramObject *program)
{
    if (!are_all_compiled(program)) {
        set_log(gl, program, "", "an attached shader is not compiled");
        return NULL;
    }
    GlslProgram *linked = link_attached(gl, program);
    Executable *executable = NULL;
    IrStatus status = linked ? IR_OK : IR_OUT_OF_MEMORY;
    if (linked && linked->linked)
        status = executable_create(linked, &gl->settings, &executable);
    set_log(gl, program, linked ? linked->log : "", status == IR_OK ? NULL : ir_status_message(status));
    object_release(linked);
    REQUIRE_MEMORY_OR(gl, status != IR_OUT_OF_MEMORY, NULL);
    return executable;
}

void gl_link_program(GlContext *gl, GLuint program)
{
    ProgramObject *object = find_program(gl, program);
    if (!object)
        return;
    object_release(object->executable);
    object->executable = make_executable(gl, object);
    object->is_validated = false;
    current_executable(gl);
    if (!object->executable && object->log)
        report_failure(gl, object->log);
}

void gl_validate_program(GlContext *gl, GLuint program)
{
    ProgramObject *object = find_program(gl, program);
    if (!object)
        return;
    object->is_validated = object->executable && !object->executable->conflicting_units;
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
    if (program == 0 || find_executable(gl, program))
        program_make_current(gl, names_find(gl, NAMES_PROGRAM, program));
}
