/* Creating, attaching and deleting. */
#include "gl/program/objects.h"

#include <stdlib.h>

GlslObject *find_glsl_object(GlContext *gl, GLuint name)
{
    GlslObject *object = names_find(gl, NAMES_PROGRAM, name);
    REQUIRE_OR(gl, object, NULL, GL_INVALID_VALUE, "%u is neither a shader nor a program", name);
    return object;
}

ShaderObject *find_shader(GlContext *gl, GLuint name)
{
    GlslObject *object = find_glsl_object(gl, name);
    REQUIRE_OR(gl, !object || !object->is_program, NULL, GL_INVALID_OPERATION, "%u is a program, not a shader", name);
    return (ShaderObject *)object;
}

ProgramObject *find_program(GlContext *gl, GLuint name)
{
    GlslObject *object = find_glsl_object(gl, name);
    REQUIRE_OR(gl, !object || object->is_program, NULL, GL_INVALID_OPERATION, "%u is a shader, not a program", name);
    return (ProgramObject *)object;
}

Executable *find_executable(GlContext *gl, GLuint program)
{
    const ProgramObject *object = find_program(gl, program);
    if (!object)
        return NULL;
    REQUIRE_OR(gl, object->executable, NULL, GL_INVALID_OPERATION, "program %u is not linked", program);
    return object->executable;
}

const GlslProgram *interface_of(const ProgramObject *program)
{
    static const GlslProgram nothing;
    return program->executable ? program->executable->interface : &nothing;
}

GLboolean gl_is_shader(GlContext *gl, GLuint shader)
{
    const GlslObject *object = names_find(gl, NAMES_PROGRAM, shader);
    return object && !object->is_program;
}

GLboolean gl_is_program(GlContext *gl, GLuint program)
{
    const GlslObject *object = names_find(gl, NAMES_PROGRAM, program);
    return object && object->is_program;
}

/* ---- Creating ---- */

static void destroy_shader(void *object)
{
    ShaderObject *shader = object;
    object_release(shader->compiled);
    free(shader->source);
    free(shader);
}

static void destroy_program(void *object)
{
    ProgramObject *program = object;
    for (int i = 0; i < program->attached_count; i++)
        object_release(program->attached[i]);
    link_request_free(&program->request);
    object_release(program->executable);
    free(program->attached);
    free(program->log);
    free(program);
}

static void *create_object(GlContext *gl, size_t bytes, void (*destroy)(void *object))
{
    GlslObject *object = calloc(1, bytes);
    REQUIRE_MEMORY_OR(gl, object, NULL);
    GLuint name = names_reserve_range(gl, NAMES_PROGRAM, 1);
    if (!name) {
        free(object);
        return NULL;
    }
    object_init(&object->object, name, destroy);
    return names_insert(gl, NAMES_PROGRAM, &object->object) ? object : NULL;
}

GLenum shader_type_of(GlslStage stage)
{
    static const GLenum types[GLSL_STAGES] = {GL_VERTEX_SHADER,   GL_TESS_CONTROL_SHADER, GL_TESS_EVALUATION_SHADER,
                                              GL_GEOMETRY_SHADER, GL_FRAGMENT_SHADER,     GL_COMPUTE_SHADER};
    return types[stage];
}

GlslStage find_stage(GlContext *gl, GLenum type)
{
    GlslStage stage = GLSL_VERTEX;
    while (stage < GLSL_STAGES && shader_type_of(stage) != type)
        stage++;
    REQUIRE_OR(gl, stage < GLSL_STAGES && api_has_enum(gl, type), GLSL_STAGES, GL_INVALID_ENUM,
               "0x%X is not a type of shader", type);
    return stage;
}

GLuint gl_create_shader(GlContext *gl, GLenum type)
{
    GlslStage stage = find_stage(gl, type);
    if (stage == GLSL_STAGES)
        return 0;
    ShaderObject *shader = create_object(gl, sizeof *shader, destroy_shader);
    if (!shader)
        return 0;
    shader->stage = stage;
    return shader->base.object.name;
}

GLuint gl_create_program(GlContext *gl)
{
    ProgramObject *program = create_object(gl, sizeof *program, destroy_program);
    if (!program)
        return 0;
    program->base.is_program = true;
    return program->base.object.name;
}

/* ---- Deleting ---- */

static void remove_if_unused(GlContext *gl, GlslObject *object)
{
    if (!object->is_deleted || object->users > 0)
        return;
    if (object->is_program) {
        ProgramObject *program = (ProgramObject *)object;
        while (program->attached_count > 0)
            glsl_object_drop_user(gl, &program->attached[--program->attached_count]->base);
    }
    names_remove(gl, NAMES_PROGRAM, object->object.name);
}

void glsl_object_add_user(GlslObject *object)
{
    object->users++;
    object_retain(object);
}

void glsl_object_drop_user(GlContext *gl, GlslObject *object)
{
    object->users--;
    remove_if_unused(gl, object);
    object_release(object);
}

void program_set_user(GlContext *gl, ProgramObject **user, ProgramObject *program)
{
    ProgramObject *previous = *user;
    if (program)
        glsl_object_add_user(&program->base);
    *user = program;
    if (previous)
        glsl_object_drop_user(gl, &previous->base);
}

static void delete_object(GlContext *gl, GlslObject *object)
{
    if (!object)
        return;
    object->is_deleted = true;
    remove_if_unused(gl, object);
}

void gl_delete_shader(GlContext *gl, GLuint shader)
{
    if (shader)
        delete_object(gl, (GlslObject *)find_shader(gl, shader));
}

void gl_delete_program(GlContext *gl, GLuint program)
{
    if (program)
        delete_object(gl, (GlslObject *)find_program(gl, program));
}

void gl_delete_object(GlContext *gl, GLhandleARB obj)
{
    if (obj)
        delete_object(gl, find_glsl_object(gl, obj));
}

/* ---- Attaching ---- */

static int find_attachment(const ProgramObject *program, const ShaderObject *shader)
{
    for (int i = 0; i < program->attached_count; i++)
        if (program->attached[i] == shader)
            return i;
    return -1;
}

void gl_attach_shader(GlContext *gl, GLuint program, GLuint shader)
{
    ProgramObject *owner = find_program(gl, program);
    ShaderObject *part = owner ? find_shader(gl, shader) : NULL;
    if (!part)
        return;
    REQUIRE(gl, find_attachment(owner, part) < 0, GL_INVALID_OPERATION, "shader %u is already attached", shader);
    for (int i = 0; gl->api == API_ES && i < owner->attached_count; i++)
        REQUIRE(gl, owner->attached[i]->stage != part->stage, GL_INVALID_OPERATION,
                "OpenGL ES takes one shader of each type");

    ShaderObject **attached = reallocarray(owner->attached, owner->attached_count + 1, sizeof(ShaderObject *));
    REQUIRE_MEMORY(gl, attached);
    owner->attached = attached;
    attached[owner->attached_count++] = part;
    glsl_object_add_user(&part->base);
}

void gl_detach_shader(GlContext *gl, GLuint program, GLuint shader)
{
    ProgramObject *owner = find_program(gl, program);
    ShaderObject *part = owner ? find_shader(gl, shader) : NULL;
    if (!part)
        return;
    int place = find_attachment(owner, part);
    REQUIRE(gl, place >= 0, GL_INVALID_OPERATION, "shader %u is not attached", shader);

    owner->attached_count--;
    for (int i = place; i < owner->attached_count; i++)
        owner->attached[i] = owner->attached[i + 1];
    glsl_object_drop_user(gl, &part->base);
}
