/* The commands for program pipelines. */
#include "gl/draw/feedback.h"
#include "gl/program/interface.h"
#include "gl/program/pipeline.h"

#include <stdlib.h>
#include <string.h>

static void destroy_pipeline(void *object)
{
    ProgramPipeline *pipeline = object;
    for (int stage = 0; stage < GLSL_STAGES; stage++) {
        object_release(pipeline->executables[stage]);
        object_release(pipeline->joints[stage]);
    }
    free(pipeline);
}

static void *make_pipeline(GLuint name, GLenum target)
{
    (void)target;
    ProgramPipeline *pipeline = calloc(1, sizeof *pipeline);
    if (pipeline)
        object_init(&pipeline->object, name, destroy_pipeline);
    return pipeline;
}

/* A name that was only generated gets its object. */
static ProgramPipeline *find_pipeline(GlContext *gl, GLuint name)
{
    REQUIRE_OR(gl, name && names_is_used(gl, NAMES_PIPELINE, name), NULL, GL_INVALID_OPERATION,
               "%u is not the name of a program pipeline", name);
    return names_find_or_make(gl, NAMES_PIPELINE, name, make_pipeline, GL_NONE);
}

void gl_gen_program_pipelines(GlContext *gl, GLsizei n, GLuint *pipelines)
{
    names_generate(gl, NAMES_PIPELINE, n, pipelines);
}

void gl_create_program_pipelines(GlContext *gl, GLsizei n, GLuint *pipelines)
{
    names_create(gl, NAMES_PIPELINE, n, pipelines, make_pipeline, GL_NONE);
}

GLboolean gl_is_program_pipeline(GlContext *gl, GLuint pipeline)
{
    return names_find(gl, NAMES_PIPELINE, pipeline) != NULL;
}

static void bind_pipeline(GlContext *gl, ProgramPipeline *pipeline)
{
    if (!gl->program.current)
        reset_subroutines(gl, ALL_STAGES);
    if (pipeline == gl->program.pipeline)
        return;
    gl->program.pipeline = pipeline;
    install_pipeline(gl);
}

void gl_bind_program_pipeline(GlContext *gl, GLuint pipeline)
{
    REQUIRE(gl, !feedback_corners(gl), GL_INVALID_OPERATION, "transform feedback is active, and not paused");
    ProgramPipeline *object = pipeline ? find_pipeline(gl, pipeline) : NULL;
    if (object || !pipeline)
        bind_pipeline(gl, object);
}

/* Deleting a program needs a context, which destroying an object does not have. */
static void let_go(GlContext *gl, ProgramPipeline *pipeline)
{
    if (!pipeline)
        return;
    if (pipeline == gl->program.pipeline)
        bind_pipeline(gl, NULL);
    for (int stage = 0; stage < GLSL_STAGES; stage++)
        program_set_user(gl, &pipeline->programs[stage], NULL);
    program_set_user(gl, &pipeline->active, NULL);
}

void gl_delete_program_pipelines(GlContext *gl, GLsizei n, const GLuint *pipelines)
{
    REQUIRE(gl, n >= 0, GL_INVALID_VALUE, "the count is negative");
    for (GLsizei i = 0; i < n; i++) {
        let_go(gl, names_find(gl, NAMES_PIPELINE, pipelines[i]));
        names_remove(gl, NAMES_PIPELINE, pipelines[i]);
    }
}

void pipelines_destroy(GlContext *gl)
{
    const NameTable *table = &gl->own_names[NAMES_PIPELINE - SHARED_NAME_KINDS];
    for (uint32_t i = 0; i < table->capacity; i++)
        let_go(gl, (ProgramPipeline *)table->slots[i].object);
}

void gl_use_program_stages(GlContext *gl, GLuint pipeline, GLbitfield stages, GLuint program)
{
    static const GLbitfield bits[GLSL_STAGES] = {GL_VERTEX_SHADER_BIT,          GL_TESS_CONTROL_SHADER_BIT,
                                                 GL_TESS_EVALUATION_SHADER_BIT, GL_GEOMETRY_SHADER_BIT,
                                                 GL_FRAGMENT_SHADER_BIT,        GL_COMPUTE_SHADER_BIT};
    GLbitfield known = 0;
    unsigned chosen = 0;
    for (GlslStage stage = 0; stage < GLSL_STAGES; stage++) {
        known |= api_has_enum(gl, shader_type_of(stage)) ? bits[stage] : 0;
        chosen |= stages & bits[stage] ? 1U << stage : 0;
    }
    ProgramPipeline *object = find_pipeline(gl, pipeline);
    if (!object)
        return;
    REQUIRE(gl, stages == GL_ALL_SHADER_BITS || !(stages & ~known), GL_INVALID_VALUE, "0x%X are not all stages",
            stages);
    bool is_in_use = object == gl->program.pipeline && !gl->program.current;
    REQUIRE(gl, !is_in_use || !feedback_corners(gl), GL_INVALID_OPERATION,
            "transform feedback is active, and not paused");
    const Executable *executable = program ? find_executable(gl, program) : NULL;
    if (program && !executable)
        return;
    REQUIRE(gl, !executable || executable->interface->is_separable, GL_INVALID_OPERATION,
            "program %u was not linked as separable", program);

    FOR_EACH_BIT (stage, chosen) {
        bool has_stage = executable && executable->interface->stages >> stage & 1;
        program_set_user(gl, &object->programs[stage], has_stage ? names_find(gl, NAMES_PROGRAM, program) : NULL);
    }
    unsigned changed = pipeline_follow_links(object);
    if (is_in_use)
        reset_subroutines(gl, chosen | changed);
    if (is_in_use && changed)
        install_pipeline(gl);
}

void gl_active_shader_program(GlContext *gl, GLuint pipeline, GLuint program)
{
    ProgramPipeline *object = find_pipeline(gl, pipeline);
    if (object && (!program || find_executable(gl, program)))
        program_set_user(gl, &object->active, names_find(gl, NAMES_PROGRAM, program));
}

void gl_validate_program_pipeline(GlContext *gl, GLuint pipeline)
{
    ProgramPipeline *object = find_pipeline(gl, pipeline);
    if (!object)
        return;
    program_refresh(gl);
    pipeline_follow_links(object);
    object->log = pipeline_join(gl, object);
    if (!object->log && pipeline_unit_users(object).has_conflict)
        object->log = UNIT_CONFLICT;
    object->is_validated = !object->log;
    program_refresh(gl);
    if (object == gl->program.pipeline)
        install_pipeline(gl);
}

void gl_get_program_pipeline(GlContext *gl, GLuint pipeline, GLenum pname, Answer answer)
{
    const ProgramPipeline *object = find_pipeline(gl, pipeline);
    if (!object)
        return;
    if (pname == GL_ACTIVE_PROGRAM) {
        answer_value(answer, object_name(object->active));
    } else if (pname == GL_VALIDATE_STATUS) {
        answer_value(answer, object->is_validated);
    } else if (pname == GL_INFO_LOG_LENGTH) {
        answer_value(answer, object->log ? (double)strlen(object->log) + 1 : 0);
    } else {
        GlslStage stage = find_stage(gl, pname);
        if (stage != GLSL_STAGES)
            answer_value(answer, object_name(object->programs[stage]));
    }
}

void gl_get_program_pipeline_info_log(GlContext *gl, GLuint pipeline, GLsizei bufSize, GLsizei *length, GLchar *infoLog)
{
    REQUIRE(gl, bufSize >= 0, GL_INVALID_VALUE, "bufSize is negative");
    REQUIRE(gl, pipeline && names_is_used(gl, NAMES_PIPELINE, pipeline), GL_INVALID_VALUE,
            "%u is not the name of a program pipeline", pipeline);
    const ProgramPipeline *object = names_find(gl, NAMES_PIPELINE, pipeline);
    answer_text(object && object->log ? object->log : "", "", bufSize, length, infoLog);
}
