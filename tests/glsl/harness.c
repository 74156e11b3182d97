#include "tests/glsl/harness.h"

#include "core/shader/shader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SHADERS = 8 };

static Api api_of(const char *source)
{
    return strstr(source, ES_CONTEXT) ? API_ES : strstr(source, CORE_CONTEXT) ? API_CORE : API_COMPAT;
}

GlslShader *compile_text(const char *source)
{
    static const char *const marks[GLSL_STAGES] = {"", TESS_CONTROL, TESS_EVALUATION, GEOMETRY, FRAGMENT, COMPUTE};
    GlslStage stage = GLSL_COMPUTE;
    while (!strstr(source, marks[stage]))
        stage--;
    return glsl_compile(api_of(source), stage, source, strlen(source));
}

void expect_compiles(const CompileCase *cases, int count)
{
    int failures = 0;
    for (int i = 0; i < count; i++) {
        const char *message = cases[i][1];
        GlslShader *shader = compile_text(cases[i][0]);
        if (message ? shader->compiled || !strstr(shader->log, message) : !shader->compiled) {
            print_error("%s\nshould give: %s\nbut gave: %s\n", cases[i][0], message ? message : "a shader",
                        shader->log);
            failures++;
        }
        resource_release(&shader->resource);
    }
    assert_int_equal(failures, 0);
}

GlslProgram *link_texts(const char *const *sources, GlslLinkOptions options, Log *log)
{
    GlslShader *shaders[MAX_SHADERS] = {NULL};
    int count = 0;
    for (; sources[count]; count++)
        shaders[count] = compile_text(sources[count]);
    options.api = count ? api_of(sources[0]) : API_COMPAT;
    GlslProgram *program = glsl_link(shaders, count, &options);
    (void)snprintf(log->text, sizeof log->text, "%s", program ? program->log : "out of memory");
    for (int i = 0; i < count; i++) {
        if (!shaders[i] || !shaders[i]->compiled)
            (void)snprintf(log->text, sizeof log->text, "%s", shaders[i] ? shaders[i]->log : "out of memory");
        if (shaders[i])
            resource_release(&shaders[i]->resource);
    }
    return program;
}

void expect_log(const char *message, const char *const *sources)
{
    Log log;
    GlslProgram *program = link_texts(sources, (GlslLinkOptions){0}, &log);
    bool as_expected = message ? !program->linked && strstr(log.text, message) : program->linked;
    resource_release(&program->resource);
    if (!as_expected)
        fail_msg("%.300s\nshould give: %s\nbut gave: %s", sources[0], message ? message : "a program", log.text);
}

void run_vertices(const char *source, const float *xs, int count, float (*positions)[4])
{
    static VertexBatch batch;
    static alignas(64) char scratch[TS_STAGE_SCRATCH];
    FloatMode mode = float_mode_enter();
    Log log;
    GlslProgram *program = LINK(&log, source);
    if (!program->linked)
        fail_msg("%.300s\n%s", source, log.text);
    Shader *shader;
    Settings settings = {.threads = 1, .kernels = kernel_set_best()};
    assert_int_equal(shader_compile(program->function[GLSL_VERTEX], &settings, NULL, &shader), IR_OK);

    batch.count = count;
    batch.scratch = scratch;
    for (int i = 0; i < count; i++) {
        batch.input[ATTRIBUTE_POSITION][0].lane[i] = xs[i];
        batch.input[ATTRIBUTE_POSITION][3].lane[i] = 1;
    }
    void *memory = malloc(shader_snapshot_bytes(shader));
    const VertexStage *stage = &shader_snapshot(shader, program->initial_words, &(ShaderBindings){0}, memory)->vertex;
    stage->shade_positions(stage, &batch);
    for (int i = 0; i < 4 * count; i++)
        positions[i / 4][i % 4] = batch.position[i % 4].lane[i / 4];

    free(memory);
    resource_release(&shader->resource);
    resource_release(&program->resource);
    float_mode_leave(mode);
}

void expect_values(const char *declarations, const float *xs, const float *expected, int count)
{
    char *source;
    const char *version = strstr(declarations, "#version") ? "" : V120;
    assert_true(asprintf(&source, "%s%s\nvoid main() { gl_Position = vec4(f(gl_Vertex.x)); }", version, declarations) >
                0);
    float positions[TS_BATCH][4];
    run_vertices(source, xs, count, positions);
    free(source);
    for (int i = 0; i < count; i++) {
        if (positions[i][0] != expected[i])
            fail_msg("%.300s\nf(%g) is %g, not %g", declarations, xs[i], positions[i][0], expected[i]);
    }
}
