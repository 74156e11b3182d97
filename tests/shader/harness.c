#include "tests/shader/harness.h"

#include "core/shader/routine.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

void *__real_malloc(size_t bytes), *__real_calloc(size_t count, size_t bytes), *__real_realloc(void *old, size_t bytes);
void *__wrap_malloc(size_t bytes), *__wrap_calloc(size_t count, size_t bytes), *__wrap_realloc(void *old, size_t bytes);

int __real_mprotect(void *memory, size_t bytes, int access), __wrap_mprotect(void *memory, size_t bytes, int access);

bool refuses_code;
int requests_for_code;

int __wrap_mprotect(void *memory, size_t bytes, int access)
{
    if (access & PROT_EXEC && access & PROT_WRITE)
        abort();
    requests_for_code++;
    return refuses_code ? -1 : __real_mprotect(memory, bytes, access);
}

static int allocations_to_failure;

bool fail_allocation(int number)
{
    bool has_come = allocations_to_failure == 0;
    allocations_to_failure = number;
    return has_come;
}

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
    for (int i = 0; i < TEST_SAMPLERS; i++)
        harness->sampler_list[i] = sampler_black();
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
    for (int i = 0; i < TEST_SAMPLERS; i++)
        release_levels(&harness->textures[i]);
    free(harness->scratch);
    free(harness);
    return 0;
}

Settings tier_settings(Tier tier)
{
    return (Settings){.kernels = tier <= TIER_PORTABLE ? KERNELS_PORTABLE : kernel_set_best(),
                      .generates = tier >= TIER_NARROW_CODE ? GENERATE_ALWAYS : GENERATE_NEVER,
                      .avoids_avx512 = tier == TIER_NARROW_CODE,
                      .general_only = tier == TIER_GENERAL};
}

void harness_set_texture(Harness *harness, int number, TestTexture texture)
{
    release_levels(&harness->textures[number]);
    harness->textures[number] = texture;
    sampler_init(&harness->samplers[number], &(Settings){.kernels = kernel_set_best()}, &texture.state,
                 (const Image *const *)texture.images, texture.level_count);
    harness->sampler_list[number] = &harness->samplers[number];
}

void harness_snapshot(Harness *harness)
{
    ShaderBuffer buffers[] = {{0}, {(const uint32_t *)harness->uniforms, TEST_UNIFORMS}};
    harness->storage[0] = (StorageView){harness->own_words[0], TS_BATCH * OWN_WORDS};
    harness->storage[1] = (StorageView){(uint32_t *)harness->uniforms, TEST_UNIFORMS};
    ShaderBindings bindings = {harness->sampler_list, TEST_SAMPLERS, buffers, &harness->cut_loop, harness->storage, 2};
    FloatMode mode = float_mode_enter();
    free(harness->stage);
    harness->stage = shader_snapshot(harness->shader, harness->uniforms, &bindings,
                                     __real_malloc(shader_snapshot_bytes(harness->shader)));
    float_mode_leave(mode);
}

IrStatus harness_compile(Harness *harness, const IrBuilder *builder, Settings settings)
{
    drop_shader(harness);
    IrStatus status = shader_compile(builder, &settings, NULL, &harness->shader);
    if (status == IR_OK)
        harness_snapshot(harness);
    return status;
}

bool harness_ran_code(const Harness *harness)
{
    const Routine *chosen = ((const Snapshot *)harness->stage)->chosen[harness->fragments.may_pack];
    return chosen && chosen != harness->shader->routine[0];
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
    } else if (harness->shader->stage == IR_GEOMETRY) {
        stage->geometry.run(&stage->geometry, &harness->primitives);
    } else {
        stage->vertex.shade_positions(&stage->vertex, &harness->vertices);
        if (stage->vertex.shade_varyings)
            stage->vertex.shade_varyings(&stage->vertex, &harness->vertices);
    }
    float_mode_leave(mode);
}
