/* Which executable runs at each stage: the current program's, or else those of the bound pipeline. */
#include "gl/draw/feedback.h"
#include "gl/program/pipeline.h"

_Static_assert((int)PROGRAM_STAGES == GLSL_STAGES &&
                   (int)SUBROUTINE_LOCATIONS == GLSL_MAX_SUBROUTINE_UNIFORM_LOCATIONS &&
                   PROGRAM_HAS_GEOMETRY == 1 << GLSL_GEOMETRY && PROGRAM_HAS_FRAGMENT == 1 << GLSL_FRAGMENT,
               "these repeat the compiler's numbers");

enum { NEW_VALUES = DIRTY_UNIFORMS | DIRTY_UNIFORM_BUFFERS | DIRTY_TEXTURE };

static void install_stage(GlContext *gl, GlslStage number, Executable *executable, const ExecutableStage *code)
{
    ProgramState *state = &gl->program;
    state->stage[number].executable = code ? executable : NULL;
    state->stage[number].code = code;
    state->stages = code ? state->stages | 1U << number : state->stages & ~(1U << number);
    gl->dirty |= DIRTY_PROGRAM;
}

static void install_program(GlContext *gl, Executable *executable)
{
    OBJECT_BIND(gl->program.executable, executable);
    gl->program.layout = &executable->layout;
    for (GlslStage stage = 0; stage < GLSL_STAGES; stage++)
        install_stage(gl, stage, executable, executable->stage[stage].shader ? &executable->stage[stage] : NULL);
    reset_subroutines(gl, ALL_STAGES);
}

void install_pipeline(GlContext *gl)
{
    ProgramPipeline *pipeline = gl->program.pipeline;
    if (gl->program.current)
        return;
    if (pipeline)
        pipeline_follow_links(pipeline);
    gl->program.layout = pipeline ? &pipeline->layout : NULL;
    for (GlslStage stage = 0; stage < GLSL_STAGES; stage++)
        install_stage(gl, stage, pipeline ? pipeline->executables[stage] : NULL,
                      pipeline ? pipeline->code[stage] : NULL);
}

void program_refresh(GlContext *gl)
{
    ProgramState *state = &gl->program;
    if (state->current) {
        if (state->current->executable != state->executable && state->current->executable)
            install_program(gl, state->current->executable);
        return;
    }
    unsigned changed = state->pipeline ? pipeline_follow_links(state->pipeline) : 0;
    if (changed) {
        reset_subroutines(gl, changed);
        install_pipeline(gl);
    }
}

void program_make_current(GlContext *gl, ProgramObject *program)
{
    ProgramState *state = &gl->program;
    program_set_user(gl, &state->current, program);
    reset_subroutines(gl, ALL_STAGES);
    if (program) {
        program_refresh(gl);
    } else if (state->executable) {
        OBJECT_BIND(state->executable, NULL);
        install_pipeline(gl);
    }
}

void gl_use_program(GlContext *gl, GLuint program)
{
    REQUIRE(gl, !feedback_corners(gl), GL_INVALID_OPERATION, "transform feedback is active, and not paused");

    if (program == 0 || find_executable(gl, program))
        program_make_current(gl, names_find(gl, NAMES_PROGRAM, program));
}

/* ---- Before a draw or a dispatch ---- */

static bool check_program(GlContext *gl)
{
    ProgramState *state = &gl->program;
    REQUIRE_OR(gl, !state->executable->cannot_draw, false, GL_INVALID_OPERATION, UNIT_CONFLICT);
    if (state->uniform_version != state->executable->version)
        gl->dirty |= NEW_VALUES;
    state->uniform_version = state->executable->version;
    return true;
}

static bool check_pipeline(GlContext *gl)
{
    ProgramState *state = &gl->program;
    /* While they are joined, another context may link one of the programs again. */
    while (!state->pipeline->is_joined) {
        const char *fault = pipeline_join(gl, state->pipeline);
        REQUIRE_OR(gl, !fault, false, GL_INVALID_OPERATION, "%s", fault);
        program_refresh(gl);
        install_pipeline(gl);
    }
    FOR_EACH_BIT (number, state->stages) {
        ActiveStage *stage = &state->stage[number];
        if (stage->version != stage->executable->version)
            gl->dirty |= NEW_VALUES;
        stage->version = stage->executable->version;
    }
    REQUIRE_OR(gl, !(gl->dirty & (DIRTY_TEXTURE | DIRTY_PROGRAM)) || !pipeline_unit_users(state->pipeline).cannot_draw,
               false, GL_INVALID_OPERATION, UNIT_CONFLICT);
    return true;
}

int program_check(GlContext *gl)
{
    if (!gl->program.layout)
        return 0;
    program_refresh(gl);
    if (!(gl->program.current ? check_program(gl) : check_pipeline(gl)))
        return PROGRAM_IS_INVALID;
    /* No bit says that the current colour has changed. */
    if (gl->fixed.lighting.color_material)
        gl->dirty |= DIRTY_MATERIAL;
    return (int)(gl->program.stages & ~(1U << GLSL_COMPUTE));
}

const Executable *program_for_dispatch(GlContext *gl)
{
    if (program_check(gl) & PROGRAM_IS_INVALID)
        return NULL;
    const Executable *executable = gl->program.stage[GLSL_COMPUTE].executable;
    REQUIRE_OR(gl, executable, NULL, GL_INVALID_OPERATION, "no compute shader is in use");
    REQUIRE_OR(gl, !executable->cannot_draw, NULL, GL_INVALID_OPERATION, UNIT_CONFLICT);
    return executable;
}

void note_new_values(GlContext *gl, Executable *executable, uint32_t dirty)
{
    /* The version tells other contexts. We know already, unless one of them has made a change too. */
    ProgramState *state = &gl->program;
    if (executable == state->executable) {
        state->uniform_version += state->uniform_version == executable->version;
        gl->dirty |= dirty;
    }
    FOR_EACH_BIT (number, state->current ? 0 : state->stages) {
        if (state->stage[number].executable == executable) {
            state->stage[number].version += state->stage[number].version == executable->version;
            gl->dirty |= dirty;
        }
    }
    executable->version++;
}

const ProgramLayout *program_layout(const GlContext *gl)
{
    return gl->program.layout;
}

void *program_feedback_source(const GlContext *gl)
{
    const ProgramState *state = &gl->program;
    if (state->current || !state->pipeline)
        return state->current;
    GlslStage stage = GLSL_GEOMETRY;
    while (stage != GLSL_VERTEX && !state->stage[stage].code)
        stage--;
    return state->pipeline->programs[stage];
}
