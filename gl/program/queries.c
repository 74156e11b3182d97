/* Asking about shaders and programs. */
#include "gl/program/objects.h"

#include <string.h>

/* Copies `text` and then `suffix`, as far as they fit with a NUL after them. */
static void answer_text(const char *text, const char *suffix, GLsizei room, GLsizei *length, GLchar *to)
{
    size_t used = 0;
    if (room > 0 && to) {
        used = strnlen(text, room - 1);
        memcpy(to, text, used);
        while (*suffix && used < (size_t)room - 1)
            to[used++] = *suffix++;
        to[used] = '\0';
    }
    if (length)
        *length = (GLsizei)used;
}

static const char *log_of(const GlslObject *object)
{
    if (object->is_program) {
        const char *log = ((const ProgramObject *)object)->log;
        return log ? log : "";
    }
    const GlslShader *compiled = ((const ShaderObject *)object)->compiled;
    return compiled ? compiled->log : "";
}

static const GlslProgram *interface_of(const ProgramObject *program)
{
    static const GlslProgram nothing;
    return program->executable ? program->executable->interface : &nothing;
}

static const char *subscript_of(const GlslUniform *uniform)
{
    return uniform->is_array ? "[0]" : "";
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
        *value = shader->type;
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

static int longest_uniform(const GlslProgram *interface)
{
    int longest = 0;
    for (int i = 0; i < interface->uniform_count; i++) {
        const GlslUniform *uniform = &interface->uniforms[i];
        longest = max_int(longest, (int)(strlen(uniform->name) + strlen(subscript_of(uniform)) + 1));
    }
    return longest;
}

static int longest_attribute(const GlslProgram *interface)
{
    int longest = 0;
    for (int i = 0; i < interface->attribute_count; i++)
        longest = max_int(longest, (int)strlen(interface->attributes[i].name) + 1);
    return longest;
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
    case GL_ACTIVE_UNIFORMS:
        *value = interface_of(program)->uniform_count;
        return true;
    case GL_ACTIVE_UNIFORM_MAX_LENGTH:
        *value = longest_uniform(interface_of(program));
        return true;
    case GL_ACTIVE_ATTRIBUTES:
        *value = interface_of(program)->attribute_count;
        return true;
    case GL_ACTIVE_ATTRIBUTE_MAX_LENGTH:
        *value = longest_attribute(interface_of(program));
        return true;
    default:
        return get_shared_parameter(&program->base, name, value);
    }
}

static void answer_parameter(GlContext *gl, const GlslObject *object, GLenum name, Answer answer)
{
    if (!object)
        return;
    size_t value;
    bool is_known = object->is_program ? get_program_parameter((const ProgramObject *)object, name, &value)
                                       : get_shader_parameter((const ShaderObject *)object, name, &value);
    REQUIRE(gl, is_known, GL_INVALID_ENUM, "a %s has no parameter 0x%04X", object->is_program ? "program" : "shader",
            name);
    answer_value(answer, (double)value);
}

void gl_get_shader(GlContext *gl, GLuint shader, GLenum pname, Answer answer)
{
    answer_parameter(gl, (GlslObject *)find_shader(gl, shader), pname, answer);
}

void gl_get_program(GlContext *gl, GLuint program, GLenum pname, Answer answer)
{
    answer_parameter(gl, (GlslObject *)find_program(gl, program), pname, answer);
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

static void answer_type(int count, GlslShape shape, GLint *size, GLenum *type)
{
    if (size)
        *size = count;
    if (type)
        *type = shape.gl_type;
}

void gl_get_active_uniform(GlContext *gl, GLuint program, GLuint index, GLsizei bufSize, GLsizei *length, GLint *size,
                           GLenum *type, GLchar *name)
{
    REQUIRE(gl, bufSize >= 0, GL_INVALID_VALUE, "bufSize is negative");
    const ProgramObject *object = find_program(gl, program);
    if (!object)
        return;
    const GlslProgram *interface = interface_of(object);
    REQUIRE(gl, index < (GLuint)interface->uniform_count, GL_INVALID_VALUE, "index must be below GL_ACTIVE_UNIFORMS");

    const GlslUniform *uniform = &interface->uniforms[index];
    answer_text(uniform->name, subscript_of(uniform), bufSize, length, name);
    answer_type(uniform->count, uniform->shape, size, type);
}

void gl_get_active_attrib(GlContext *gl, GLuint program, GLuint index, GLsizei bufSize, GLsizei *length, GLint *size,
                          GLenum *type, GLchar *name)
{
    REQUIRE(gl, bufSize >= 0, GL_INVALID_VALUE, "bufSize is negative");
    const ProgramObject *object = find_program(gl, program);
    if (!object)
        return;
    const GlslProgram *interface = interface_of(object);
    REQUIRE(gl, index < (GLuint)interface->attribute_count, GL_INVALID_VALUE,
            "index must be below GL_ACTIVE_ATTRIBUTES");

    answer_text(interface->attributes[index].name, "", bufSize, length, name);
    answer_type(1, interface->attributes[index].shape, size, type);
}

GLint gl_get_attrib_location(GlContext *gl, GLuint program, const GLchar *name)
{
    const Executable *executable = find_executable(gl, program);
    for (int i = 0; executable && name && i < executable->interface->attribute_count; i++)
        if (strcmp(executable->interface->attributes[i].name, name) == 0)
            return executable->interface->attributes[i].location;
    return -1;
}
