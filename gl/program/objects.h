/* Shader and program objects. They belong to the share group, and are touched only while it is locked. */
#pragma once

#include "gl/context.h"
#include "gl/program/executable.h"

enum { ALL_STAGES = (1 << GLSL_STAGES) - 1 };

#define UNIT_CONFLICT "samplers of different types use the same texture unit"

/* The first member of both kinds, which share their names. */
typedef struct {
    GlObject object;
    bool is_program;
    bool is_deleted; /* its name stays until it has no users */
    int users;       /* the programs that it is attached to, or the contexts and pipelines that use it */
} GlslObject;

typedef struct {
    GlslObject base;
    GlslStage stage;
    char *source; /* NULL until it is given; it has no NUL inside */
    size_t source_length;
    GlslShader *compiled; /* the last result, good or bad, or NULL */
} ShaderObject;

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

/* GL_VERTEX_SHADER, for example. */
GLenum shader_type_of(GlslStage stage);
/* The other way. GLSL_STAGES, with the error raised, if it is not a type of shader. */
GlslStage find_stage(GlContext *gl, GLenum type);

/* A user holds a reference too. */
void glsl_object_add_user(GlslObject *object);
void glsl_object_drop_user(GlContext *gl, GlslObject *object);
/* Makes `user` point to another program, or NULL. */
void program_set_user(GlContext *gl, ProgramObject **user, ProgramObject *program);

/* use.c. `program` is linked, or NULL. */
void program_make_current(GlContext *gl, ProgramObject *program);
/* Takes up the latest executables of the programs in use, which any context may have linked again. */
void program_refresh(GlContext *gl);
/* The active compute stage's. NULL, with the error raised, if it cannot run. */
const Executable *program_for_dispatch(GlContext *gl);
/* A snapshot of it, in a pass of its own. NULL if memory runs out. */
const ComputeStage *program_compute_stage(GlContext *gl);
/* Call it when a uniform or a binding has changed. `dirty` is set if the executable is in use. */
void note_new_values(GlContext *gl, Executable *executable, uint32_t dirty);

/* subroutines.c: puts the context's choices in the words of the stage's executable. */
void write_subroutines(GlContext *gl, GlslStage stage);

static inline void reset_subroutines(GlContext *gl, unsigned stages)
{
    gl->dirty |= gl->program.chosen_subroutines & stages ? DIRTY_UNIFORMS : 0;
    gl->program.chosen_subroutines &= ~stages;
}
