/* From source text to an executable: compiling, linking and validating. */
#include "gl/api/debug.h"
#include "gl/api/guard.h"
#include "gl/draw/feedback.h"
#include "gl/program/cache.h"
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
static GlslShader *compile(GlContext *gl, const ShaderObject *object)
{
    GlslShader *compiled = cache_find_shader(gl, object->stage, object->source);
    size_t length = object->source_length;
    char *source = compiled ? NULL : strdup(object->source);
    if (!source)
        return compiled;
    share_unlock(gl);
    compiled = glsl_compile(gl->api, object->stage, source, length);
    share_lock(gl);
    if (compiled)
        cache_keep_shader(gl, compiled, source);
    else
        free(source);
    return compiled;
}

void gl_compile_shader(GlContext *gl, GLuint shader)
{
    ShaderObject *object = find_shader(gl, shader);
    if (!object || !object->source)
        return;
    object_retain(object);
    GlslShader *compiled = compile(gl, object);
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

/* False if memory runs out. */
static bool copy_inputs(LinkInputs *inputs, const ProgramObject *program)
{
    inputs->shaders = calloc(program->attached_count + 1, sizeof(GlslShader *));
    for (int i = 0; inputs->shaders && i < program->attached_count; i++)
        inputs->shaders[inputs->shader_count++] = object_retain(program->attached[i]->compiled);
    return inputs->shaders && link_request_copy(&inputs->request, &program->request);
}

/* Also gives a reference to what holds the log, or NULL. */
static IrStatus link_once(GlContext *gl, LinkInputs *inputs, GlslProgram **linked, Executable **executable)
{
    Executable *model = cache_find_executable(gl, inputs);
    if (model) {
        *linked = object_retain(model->interface);
        *executable = executable_create_like(model);
        object_release(model);
        return *executable ? IR_OK : IR_OUT_OF_MEMORY;
    }
    IrStatus status = IR_OUT_OF_MEMORY;
    share_unlock(gl);
    *linked = link_inputs(inputs, (GlslVaryings){0});
    if (*linked)
        status = (*linked)->linked ? executable_create(*linked, inputs, &gl->settings, executable) : IR_OK;
    share_lock(gl);
    if (*executable)
        cache_keep_executable(gl, *executable, inputs);
    return status;
}

/* Sets the log. NULL if the link fails. */
static Executable *make_executable(GlContext *gl, ProgramObject *program)
{
    if (!are_all_compiled(program)) {
        set_log(gl, program, "", "an attached shader is not compiled");
        return NULL;
    }
    LinkInputs inputs = {.api = gl->api};
    GlslProgram *linked = NULL;
    Executable *executable = NULL;
    IrStatus status = copy_inputs(&inputs, program) ? link_once(gl, &inputs, &linked, &executable) : IR_OUT_OF_MEMORY;
    set_log(gl, program, linked ? linked->log : "", status == IR_OK ? NULL : ir_status_message(status));
    object_release(linked);
    link_inputs_free(&inputs);
    REQUIRE_MEMORY_OR(gl, status != IR_OUT_OF_MEMORY, NULL);
    return executable;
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
    program_refresh(gl);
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
        set_log(gl, object, "", object->is_validated ? NULL : UNIT_CONFLICT);
    else if (!object->log)
        set_log(gl, object, "", "the program is not linked");
}

GLuint gl_create_shader_program(GlContext *gl, GLenum type, GLsizei count, const GLchar *const *strings)
{
    GLuint shader = gl_create_shader(gl, type);
    ShaderObject *part = object_retain(names_find(gl, NAMES_PROGRAM, shader));
    if (!part)
        return 0;
    gl_shader_source(gl, shader, count, strings, NULL);
    gl_compile_shader(gl, shader);
    GLuint program = part->compiled ? gl_create_program(gl) : 0;
    ProgramObject *whole = program ? object_retain(find_program(gl, program)) : NULL;
    if (whole) {
        whole->request.is_separable = true;
        if (part->compiled->compiled) {
            gl_attach_shader(gl, program, shader);
            gl_link_program(gl, program);
            gl_detach_shader(gl, program, shader);
        }
        if (!whole->log || !*whole->log)
            set_log(gl, whole, part->compiled->log, NULL);
    }
    gl_delete_shader(gl, shader);
    object_release(whole);
    object_release(part);
    return program;
}
