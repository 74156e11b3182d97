/* The compiler's two entry points. Each runs one job, and packs what it kept into a resource. */
#include "gl/glsl/glsl.h"

#include "gl/glsl/link/linker.h"
#include "gl/glsl/parse/parser.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    GlslShader shader;
    Arena memory;
    char log[];
} OwnedShader;

typedef struct {
    GlslProgram program;
    Arena memory;
    char log[];
} OwnedProgram;

typedef struct {
    Job job;
    Api api;
    GlslStage stage;
    const char *source;
    size_t length;
    const GlslUnit *unit;
} Compilation;

typedef struct {
    Job job;
    Linker linker;
    GlslShader *const *shaders;
    int shader_count;
    GlslProgram program;
} Linking;

/* With room for the log. */
static void *allocate_result(const Job *job, size_t bytes)
{
    return job->is_out_of_memory ? NULL : calloc(1, bytes + (size_t)job->log_length + 1);
}

static void destroy_shader(Resource *resource)
{
    arena_free(&((OwnedShader *)resource)->memory);
    free(resource);
}

static void compile(void *argument)
{
    Compilation *c = argument;
    if (c->length > GLSL_MAX_SOURCE_BYTES)
        job_fail(&c->job, c->job.at, "the source is longer than %d bytes", GLSL_MAX_SOURCE_BYTES);
    c->unit = parse_shader(&c->job, c->api, c->stage, c->length ? c->source : "", c->length);
}

GlslShader *glsl_compile(Api api, GlslStage stage, const char *source, size_t length)
{
    Compilation c = {.job.at = {0, 1, 1}, .api = api, .stage = stage, .source = source, .length = length};
    bool compiled = job_run(&c.job, compile, &c);
    OwnedShader *owned = allocate_result(&c.job, sizeof *owned);
    if (!owned) {
        arena_free(&c.job.kept);
        return NULL;
    }
    owned->memory = c.job.kept;
    memcpy(owned->log, c.job.log, (size_t)c.job.log_length);
    owned->shader =
        (GlslShader){.stage = stage, .compiled = compiled, .log = owned->log, .unit = c.unit, .bytes = c.job.allocated};
    resource_init(&owned->shader.resource, destroy_shader);
    return &owned->shader;
}

static void destroy_functions(IrBuilder *const functions[GLSL_STAGES])
{
    for (int stage = 0; stage < GLSL_STAGES; stage++) {
        if (functions[stage])
            ir_destroy(functions[stage]);
    }
}

static void destroy_program(Resource *resource)
{
    OwnedProgram *owned = (OwnedProgram *)resource;
    destroy_functions(owned->program.function);
    arena_free(&owned->memory);
    free(owned);
}

static void add_shader(Linker *linker, const GlslShader *shader)
{
    if (!shader || !shader->compiled)
        LINK_FAIL(linker, "an attached shader has not been compiled, or did not compile");
    const GlslUnit *unit = shader->unit;
    LinkedUnit *linked = SCRATCH(linker->job, LinkedUnit, 1);
    linked->unit = unit;
    linker->versions |= unit->version;
    linker->stage_mask |= 1U << shader->stage;
    linked->globals = SCRATCH(linker->job, Global *, unit->variable_count);
    linked->locals = SCRATCH(linker->job, Place, unit->variable_count);
    linked->routines = SCRATCH(linker->job, Routine *, unit->functions.count);
    APPEND(linker->job, scratch, linker->stages[shader->stage].units, linked);
}

static GlslProgram program_of(Linker *linker)
{
    GlslProgram program = {
        .linked = true,
        .stages = linker->stage_mask,
        .uniform_locations = {linker->uniform_locations.locations.items, linker->uniform_locations.locations.count},
        .samplers = linker->samplers.items,
        .sampler_count = linker->samplers.count,
        .states = linker->states.items,
        .state_count = linker->states.count,
        .initial_words = linker->words.items,
        .word_count = linker->words.count,
        .modes = linker->modes,
        .tessellation = linker->tessellation,
        .geometry = linker->geometry,
        .compute = linker->compute,
        .feedback = linker->feedback,
        .varyings_in = linker->varyings_in,
        .varyings_out = linker->varyings_out,
        .is_separable = linker->options->is_separable,
        .separates_feedback = linker->separates_feedback,
        .shades_each_sample = linker->shades_each_sample,
        .has_early_tests = linker->has_early_tests,
        .clips_position_itself = (linker->versions & SINCE_130) != 0,
        .has_vector_shadows = linker->has_vector_shadows,
    };
    memcpy(program.function, linker->function, sizeof program.function);
    memcpy(program.tables, linker->tables, sizeof program.tables);
    for (GlslInterface interface = 0; interface < GLSL_INTERFACES; interface++)
        program.resources[interface] = finish_resources(linker, interface);
    return program;
}

static void link_program(void *argument)
{
    Linking *linking = argument;
    Linker *linker = &linking->linker;
    for (int i = 0; i < linking->shader_count; i++)
        add_shader(linker, linking->shaders[i]);

    for (GlslStage kind = 0; kind < GLSL_STAGES; kind++) {
        LinkedStage *stage = &linker->stages[kind];
        stage->kind = kind;
        merge_globals(linker, stage);
        if (stage->units.count)
            resolve_calls(linker, stage);
    }
    check_stages(linker);
    match_buffer_blocks(linker);
    match_uniforms(linker);
    for (const LinkedStage *stage = linker->stages; stage < linker->stages + GLSL_STAGES; stage++) {
        if (stage->next)
            match_stages(linker, stage, stage->next);
    }
    size_arrays(linker);

    assign_attributes(linker);
    assign_fragment_outputs(linker);
    assign_varyings(linker);
    assign_feedback(linker);
    list_inputs_and_outputs(linker);
    assign_uniforms(linker);
    assign_buffers(linker);
    FOR_EACH_BIT (kind, linker->stage_mask)
        assign_subroutines(linker, &linker->stages[kind]);
    FOR_EACH_BIT (kind, linker->stage_mask) {
        lower_stage(linker, &linker->stages[kind]);
        check_sampler_count(linker, (GlslStage)kind);
        check_unwritten_varyings(linker, &linker->stages[kind]);
    }
    linking->program = program_of(linker);
}

GlslProgram *glsl_link(GlslShader *const *shaders, int shader_count, const GlslLinkOptions *options)
{
    Linking l = {.shaders = shaders, .shader_count = shader_count};
    l.linker = (Linker){.job = &l.job, .names.job = &l.job, .options = options};
    bool linked = job_run(&l.job, link_program, &l);
    OwnedProgram *owned = allocate_result(&l.job, sizeof *owned);
    if (!linked || !owned)
        destroy_functions(l.linker.function);
    if (!owned) {
        arena_free(&l.job.kept);
        return NULL;
    }
    owned->memory = l.job.kept;
    memcpy(owned->log, l.job.log, (size_t)l.job.log_length);
    if (linked)
        owned->program = l.program;
    owned->program.log = owned->log;
    resource_init(&owned->program.resource, destroy_program);
    return &owned->program;
}
