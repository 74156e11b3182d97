/* Shader and program objects. They belong to the share group, and are touched only while it is locked. */
#pragma once

#include "gl/context.h"
#include "gl/program/executable.h"

/* The first member of both kinds, which share their names. */
typedef struct {
    GlObject object;
    bool is_program;
    bool is_deleted; /* its name stays until it has no users */
    int users;       /* the programs that it is attached to, or the contexts that it is current in */
} GlslObject;

typedef struct {
    GlslObject base;
    GlslStage stage;
    char *source; /* NULL until it is given; it has no NUL inside */
    size_t source_length;
    GlslShader *compiled; /* the last result, good or bad, or NULL */
} ShaderObject;

/* It owns the names, and has each once. */
typedef struct {
    GlslBinding *items;
    int count;
} Bindings;

/* What the application asks of the next link. */
typedef struct {
    Bindings attributes, outputs;
    char **feedback_names; /* one allocation, with the texts */
    int feedback_name_count;
    bool separates_feedback;
    bool wants_binary;
} LinkRequest;

typedef struct ProgramObject {
    GlslObject base;
    ShaderObject **attached;
    int attached_count;
    LinkRequest request;
    Executable *executable; /* NULL unless the last link succeeded */
    bool is_validated;
    bool wanted_binary; /* at the last link that succeeded */
    char *log;          /* NULL if it is empty */
} ProgramObject;

/* Each raises the specified error, and returns NULL, if `name` is not one of that kind. */
GlslObject *find_glsl_object(GlContext *gl, GLuint name);
ShaderObject *find_shader(GlContext *gl, GLuint name);
ProgramObject *find_program(GlContext *gl, GLuint name);
/* Of a program whose last link succeeded. */
Executable *find_executable(GlContext *gl, GLuint program);

/* Empty unless the last link succeeded. */
const GlslProgram *interface_of(const ProgramObject *program);
/* The same, of a program's name. NULL, with the error raised, if it is not one. */
const GlslProgram *find_interface(GlContext *gl, GLuint program);

/* GL_VERTEX_SHADER, for example. */
GLenum shader_type_of(GlslStage stage);
/* `copy` starts empty, and is to be freed even after false, which means that memory ran out. */
bool link_request_copy(LinkRequest *copy, const LinkRequest *request);
void link_request_free(LinkRequest *request);

/* A user holds a reference too. */
void glsl_object_add_user(GlslObject *object);
void glsl_object_drop_user(GlContext *gl, GlslObject *object);

/* `program` is linked, or NULL. */
void program_make_current(GlContext *gl, ProgramObject *program);
/* The executable of the program in use, which any context may have linked again. NULL if none is in use. */
Executable *current_executable(GlContext *gl);
