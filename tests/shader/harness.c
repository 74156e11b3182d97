#include "tests/shader/harness.h"

#include <stdlib.h>
#include <string.h>

void *__real_malloc(size_t bytes), *__real_calloc(size_t count, size_t bytes), *__real_realloc(void *old, size_t bytes);
void *__wrap_malloc(size_t bytes), *__wrap_calloc(size_t count, size_t bytes), *__wrap_realloc(void *old, size_t bytes);

static int allocations_to_failure;

static bool fails(void)
{
    return allocations_to_failure > 0 && --allocations_to_failure == 0;
}

void *__wrap_malloc(size_t bytes)
{
    return fails() ? NULL : __real_malloc(bytes);
}

void *__wrap_calloc(size_t count, size_t bytes)
{
    return fails() ? NULL : __real_calloc(count, bytes);
}

void *__wrap_realloc(void *old, size_t bytes)
{
    return fails() ? NULL : __real_realloc(old, bytes);
}

int harness_set_up(void **state)
{
    Harness *harness = aligned_alloc(alignof(Harness), sizeof *harness);
    memset(harness, 0, sizeof *harness);
    harness->scratch = aligned_alloc(64, TS_STAGE_SCRATCH);
    harness->vertices.scratch = harness->fragments.scratch = harness->scratch;
    *state = harness;
    return 0;
}

static void drop_shader(Harness *harness)
{
    resource_release((Resource *)harness->shader);
    free(harness->stage);
    harness->stage = NULL;
}

int harness_tear_down(void **state)
{
    Harness *harness = *state;
    drop_shader(harness);
    free(harness->scratch);
    free(harness);
    return 0;
}

IrStatus harness_compile(Harness *harness, const IrBuilder *builder, KernelSet kernels, bool general_only)
{
    drop_shader(harness);
    Settings settings = {.kernels = kernels, .general_only = general_only};
    allocations_to_failure = harness->failing_allocation;
    IrStatus status = shader_compile(builder, &settings, NULL, &harness->shader);
    bool has_failed = harness->failing_allocation && allocations_to_failure == 0;
    allocations_to_failure = 0;
    assert_int_equal(status == IR_OUT_OF_MEMORY, has_failed);
    if (status != IR_OK)
        return status;
    FloatMode mode = float_mode_enter();
    harness->stage = shader_snapshot(harness->shader, harness->uniforms, &(ShaderBindings){0},
                                     malloc(shader_snapshot_bytes(harness->shader)));
    float_mode_leave(mode);
    return IR_OK;
}

static void run_fragments(const FragmentStage *stage, FragmentBatch *batch)
{
    if (stage->run)
        stage->run(stage, batch);
    for (int c = 0; c < 4 && !stage->run; c++)
        for (int lane = 0; lane < batch->count; lane++)
            batch->color[0][c].lane[lane] =
                stage->is_constant ? stage->color[c] : batch->varying[stage->color_slot][c].lane[lane];
}

void harness_run(Harness *harness, int count)
{
    const ShaderStage *stage = harness->stage;
    harness->vertices.count = harness->fragments.count = count;
    memset(harness->fragments.alive, -1, sizeof harness->fragments.alive);
    FloatMode mode = float_mode_enter();
    if (harness->shader->stage == IR_FRAGMENT) {
        run_fragments(&stage->fragment, &harness->fragments);
    } else {
        stage->vertex.shade_positions(&stage->vertex, &harness->vertices);
        if (stage->vertex.shade_varyings)
            stage->vertex.shade_varyings(&stage->vertex, &harness->vertices);
    }
    float_mode_leave(mode);
}
