/* Compiles what a test has built, and runs it on batches of the test's own. */
#pragma once

#include "core/shader/shader.h"
#include "tests/support/test.h"

enum { TEST_UNIFORMS = 16 };

typedef struct {
    VertexBatch vertices;
    FragmentBatch fragments;
    float uniforms[TEST_UNIFORMS];
    Shader *shader;
    ShaderStage *stage;
    void *scratch;
    int failing_allocation; /* if not 0, that one of the compiler's fails */
} Harness;

#define HARNESS_TEST(name) cmocka_unit_test_setup_teardown(name, harness_set_up, harness_tear_down)
int harness_set_up(void **state);
int harness_tear_down(void **state);

/* Replaces the shader, and takes a snapshot with the uniforms as they are. */
IrStatus harness_compile(Harness *harness, const IrBuilder *builder, KernelSet kernels, bool general_only);
void harness_run(Harness *harness, int count);

/* reference.c: runs the recorded nodes for one fragment, one by one. Returns false if it is discarded. */
bool reference_run(const IrBuilder *builder, const Harness *harness, int lane, float color[4]);
