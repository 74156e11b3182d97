/* Compiles what a test has built, and runs it on batches of the test's own. It needs no test library, so that it also
 * runs under an emulator. */
#pragma once

#include "core/shader/shader.h"
#include "tests/texture/lookups.h"

enum { TEST_UNIFORMS = 16, TEST_SAMPLERS = 2, OWN_WORDS = 8 };

typedef struct {
    union {
        VertexBatch vertices;
        GeometryBatch primitives;
    };
    FragmentBatch fragments;
    float uniforms[TEST_UNIFORMS];           /* they are uniform buffer 1 too; buffer 0 is not bound */
    uint32_t own_words[TS_BATCH][OWN_WORDS]; /* storage buffer 0; the uniforms are storage buffer 1 */
    StorageView storage[2];
    TestTexture textures[TEST_SAMPLERS];
    Sampler samplers[TEST_SAMPLERS];
    const Sampler *sampler_list[TEST_SAMPLERS];
    atomic_bool cut_loop;
    Shader *shader;
    ShaderStage *stage;
    void *scratch;
} Harness;

#define HARNESS_TEST(name) cmocka_unit_test_setup_teardown(name, harness_set_up, harness_tear_down)
int harness_set_up(void **state);
int harness_tear_down(void **state);

/* The ways to run a shader. The general one is the plain executor, and the last two are the same without AVX-512. */
typedef enum { TIER_GENERAL, TIER_PORTABLE, TIER_EXECUTOR, TIER_NARROW_CODE, TIER_CODE, TIER_COUNT } Tier;
Settings tier_settings(Tier tier);

/* Takes over the texture. */
void harness_set_texture(Harness *harness, int number, TestTexture texture);
/* Replaces the shader, and takes a snapshot with the uniforms as they are. */
IrStatus harness_compile(Harness *harness, const IrBuilder *builder, Settings settings);
void harness_snapshot(Harness *harness);
void harness_run(Harness *harness, int count);
/* Whether the snapshot has settled on generated code. */
bool harness_ran_code(const Harness *harness);

/* The allocation of that number from now fails. Returns whether the last one that was set has come. */
bool fail_allocation(int number);

/* Whether executable memory is refused, and how often it has been asked for. */
extern bool refuses_code;
extern int requests_for_code;

/* random_program.c: a fragment shader full of nested control flow, with inputs, uniforms and textures for it. Unless it
 * is wild, no result depends on other lanes or on the sign of a zero, which the optimiser may change. */
IrBuilder *random_program(Harness *harness, uint64_t seed, bool is_wild);
/* Runs it with rubbish in the scratch memory, and hashes what survives. Any NaN counts as the same. */
uint64_t hash_of_run(Harness *harness, int count, int rubbish);

/* reference.c: runs the recorded nodes for one fragment, one by one. Its own words start as zeros. Returns false if it
 * is discarded. */
bool reference_run(const IrBuilder *builder, const Harness *harness, int lane, float color[4],
                   uint32_t own_words[OWN_WORDS]);
