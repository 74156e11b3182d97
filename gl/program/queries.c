/* Asking about shaders and programs. */
#include "gl/program/interface.h"

#include <string.h>

static const char *log_of(const GlslObject *object)
{
    if (object->is_program) {
        const char *log = ((const ProgramObject *)object)->log;
        return log ? log : "";
    }
    const GlslShader *compiled = ((const ShaderObject *)object)->compiled;
    return compiled ? compiled->log : "";
}

/* ---- Parameters. Each returns whether it knows the name. ---- */

static bool get_shared_parameter(const GlslObject *object, GLenum name, size_t *value)
{
    size_t log_length = name == GL_INFO_LOG_LENGTH ? strlen(log_of(object)) : 0;
    *value = name == GL_DELETE_STATUS ? object->is_deleted : log_length + (log_length > 0);
    return name == GL_DELETE_STATUS || name == GL_INFO_LOG_LENGTH;
}

static bool get_shader_parameter(const ShaderObject *shader, GLenum name, size_t *value)
{
    switch (name) {
    case GL_SHADER_TYPE:
        *value = shader_type_of(shader->stage);
        return true;
    case GL_COMPILE_STATUS:
        *value = shader->compiled && shader->compiled->compiled;
        return true;
    case GL_SHADER_SOURCE_LENGTH:
        *value = shader->source ? shader->source_length + 1 : 0;
        return true;
    default:
        return get_shared_parameter(&shader->base, name, value);
    }
}

static bool get_program_parameter(const ProgramObject *program, GLenum name, size_t *value)
{
    switch (name) {
    case GL_LINK_STATUS:
        *value = program->executable != NULL;
        return true;
    case GL_VALIDATE_STATUS:
        *value = program->is_validated;
        return true;
    case GL_ATTACHED_SHADERS:
        *value = program->attached_count;
        return true;
    case GL_TRANSFORM_FEEDBACK_BUFFER_MODE:
        *value = interface_of(program)->separates_feedback ? GL_SEPARATE_ATTRIBS : GL_INTERLEAVED_ATTRIBS;
        return true;
    case GL_PROGRAM_BINARY_RETRIEVABLE_HINT:
        *value = program->wanted_binary;
        return true;
    case GL_PROGRAM_SEPARABLE:
        *value = program->request.is_separable;
        return true;
    case GL_PROGRAM_BINARY_LENGTH:
        *value = 0;
        return true;
    default:
        return interface_get(program, name, value) || get_shared_parameter(&program->base, name, value);
    }
}

static void answer_parameter(GlContext *gl, const GlslObject *object, GLenum name, Answer answer)
{
    if (!object)
        return;
    size_t value;
    bool is_known = object->is_program ? get_program_parameter((const ProgramObject *)object, name, &value)
                                       : get_shader_parameter((const ShaderObject *)object, name, &value);
    REQUIRE(gl, is_known && api_has_enum(gl, name), GL_INVALID_ENUM, "a %s has no parameter 0x%04X",
            object->is_program ? "program" : "shader", name);
    answer_value(answer, (double)value);
}

void gl_get_shader(GlContext *gl, GLuint shader, GLenum pname, Answer answer)
{
    answer_parameter(gl, (GlslObject *)find_shader(gl, shader), pname, answer);
}

/* Returns whether the name is of something that one stage declares. */
static bool answer_stage_parameter(GlContext *gl, const GlslProgram *linked, GLenum name, Answer answer)
{
    static const GLenum domains[] = {GL_TRIANGLES, GL_QUADS, GL_ISOLINES};
    static const GLenum spacings[] = {GL_EQUAL, GL_FRACTIONAL_EVEN, GL_FRACTIONAL_ODD};
    const TessellationMode *mode = &linked->tessellation.mode;
    const struct {
        GLenum name;
        GlslStage stage;
        unsigned value;
    } rows[] = {
        {GL_TESS_CONTROL_OUTPUT_VERTICES, GLSL_TESS_CONTROL, linked->tessellation.vertices},
        {GL_TESS_GEN_MODE, GLSL_TESS_EVALUATION, domains[mode->domain]},
        {GL_TESS_GEN_SPACING, GLSL_TESS_EVALUATION, spacings[mode->spacing]},
        {GL_TESS_GEN_VERTEX_ORDER, GLSL_TESS_EVALUATION, mode->is_clockwise ? GL_CW : GL_CCW},
        {GL_TESS_GEN_POINT_MODE, GLSL_TESS_EVALUATION, mode->makes_points},
        {GL_GEOMETRY_VERTICES_OUT, GLSL_GEOMETRY, linked->geometry.max_vertices},
        {GL_GEOMETRY_INPUT_TYPE, GLSL_GEOMETRY, linked->geometry.input},
        {GL_GEOMETRY_OUTPUT_TYPE, GLSL_GEOMETRY, linked->geometry.output},
        {GL_GEOMETRY_SHADER_INVOCATIONS, GLSL_GEOMETRY, linked->geometry.invocations},
        {GL_COMPUTE_WORK_GROUP_SIZE, GLSL_COMPUTE, linked->compute.local_size[0]},
    };
    for (int i = 0; i < COUNT_OF(rows); i++) {
        if (rows[i].name != name)
            continue;
        REQUIRE_OR(gl, linked->stages >> rows[i].stage & 1, true, GL_INVALID_OPERATION,
                   "the program is not linked with a shader that has parameter 0x%04X", name);
        answer_value(answer, rows[i].value);
        for (int axis = 1; name == GL_COMPUTE_WORK_GROUP_SIZE && axis < 3; axis++)
            answer_at(answer, axis, linked->compute.local_size[axis]);
        return true;
    }
    return false;
}

void gl_get_program(GlContext *gl, GLuint program, GLenum pname, Answer answer)
{
    const ProgramObject *object = find_program(gl, program);
    if (!object || !api_has_enum(gl, pname) || !answer_stage_parameter(gl, interface_of(object), pname, answer))
        answer_parameter(gl, (const GlslObject *)object, pname, answer);
}

void gl_get_object_parameter(GlContext *gl, GLhandleARB obj, GLenum pname, Answer answer)
{
    const GlslObject *object = find_glsl_object(gl, obj);
    if (object && pname == GL_OBJECT_TYPE_ARB)
        answer_value(answer, object->is_program ? GL_PROGRAM_OBJECT_ARB : GL_SHADER_OBJECT_ARB);
    else
        answer_parameter(gl, object, pname, answer);
}

GLhandleARB gl_get_handle(GlContext *gl, GLenum pname)
{
    REQUIRE_OR(gl, pname == GL_PROGRAM_OBJECT_ARB, 0, GL_INVALID_ENUM, "pname must be GL_PROGRAM_OBJECT_ARB");
    return gl->program.current ? gl->program.current->base.object.name : 0;
}

/* ---- Texts and lists ---- */

static void answer_log(GlContext *gl, const GlslObject *object, GLsizei room, GLsizei *length, GLchar *log)
{
    REQUIRE(gl, room >= 0, GL_INVALID_VALUE, "the buffer's size is negative");
    if (object)
        answer_text(log_of(object), "", room, length, log);
}

void gl_get_shader_info_log(GlContext *gl, GLuint shader, GLsizei bufSize, GLsizei *length, GLchar *infoLog)
{
    answer_log(gl, (GlslObject *)find_shader(gl, shader), bufSize, length, infoLog);
}

void gl_get_program_info_log(GlContext *gl, GLuint program, GLsizei bufSize, GLsizei *length, GLchar *infoLog)
{
    answer_log(gl, (GlslObject *)find_program(gl, program), bufSize, length, infoLog);
}

void gl_get_info_log(GlContext *gl, GLhandleARB obj, GLsizei maxLength, GLsizei *length, GLcharARB *infoLog)
{
    answer_log(gl, find_glsl_object(gl, obj), maxLength, length, infoLog);
}

void gl_get_shader_source(GlContext *gl, GLuint shader, GLsizei bufSize, GLsizei *length, GLchar *source)
{
    REQUIRE(gl, bufSize >= 0, GL_INVALID_VALUE, "bufSize is negative");
    const ShaderObject *object = find_shader(gl, shader);
    if (object)
        answer_text(object->source ? object->source : "", "", bufSize, length, source);
}

void gl_get_attached_shaders(GlContext *gl, GLuint program, GLsizei maxCount, GLsizei *count, GLuint *shaders)
{
    REQUIRE(gl, maxCount >= 0, GL_INVALID_VALUE, "maxCount is negative");
    const ProgramObject *object = find_program(gl, program);
    if (!object)
        return;
    int listed = min_int(maxCount, object->attached_count);
    for (int i = 0; i < listed && shaders; i++)
        shaders[i] = object->attached[i]->base.object.name;
    if (count)
        *count = listed;
}

void gl_get_attached_objects(GlContext *gl, GLhandleARB containerObj, GLsizei maxCount, GLsizei *count,
                             GLhandleARB *obj)
{
    gl_get_attached_shaders(gl, containerObj, maxCount, count, obj);
}
