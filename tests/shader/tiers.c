/* When code is generated, and what happens when it cannot be. */
#include "core/jit/jit.h"
#include "tests/shader/harness.h"
#include "tests/support/test.h"

#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MANY_BATCHES = 1000 };

static void compile_square(Harness *harness)
{
    if (jit_best_target() == JIT_NONE)
        skip();
    IrBuilder *ir = ir_create(IR_FRAGMENT);
    ir_output(ir, IR_OUTPUT_COLOR, ir_binary(ir, IR_MULTIPLY, ir_input(ir, 0), ir_input(ir, 0)));
    assert_int_equal(harness_compile(harness, ir, (Settings){.kernels = kernel_set_best()}), IR_OK);
    ir_destroy(ir);
    requests_for_code = 0;
}

static void run_squares(Harness *harness, int batches)
{
    for (int i = 0; i < batches; i++) {
        harness->fragments.varying[0][0].lane[77] = (float)i;
        harness_run(harness, TS_BATCH);
        assert_near(harness->fragments.color[0][0].lane[77], i * i, 0);
    }
}

static void a_routine_starts_on_the_executor_and_is_generated_once(void **state)
{
    Harness *harness = *state;
    compile_square(harness);
    run_squares(harness, 10);
    assert_int_equal(requests_for_code, 0);
    run_squares(harness, MANY_BATCHES);
    harness_snapshot(harness);
    run_squares(harness, 1);
    assert_true(harness_ran_code(harness));
    assert_int_equal(requests_for_code, 1);
}

static void the_executor_goes_on_where_executable_memory_is_refused(void **state)
{
    Harness *harness = *state;
    compile_square(harness);
    refuses_code = true;
    run_squares(harness, MANY_BATCHES);
    refuses_code = false;
    assert_false(harness_ran_code(harness));
    assert_int_equal(requests_for_code, 1);
}

static void a_forked_child_keeps_its_code_when_the_parent_lets_go(void **state)
{
    Harness *harness = *state;
    compile_square(harness);
    run_squares(harness, MANY_BATCHES);
    int go[2], status;
    assert_int_equal(pipe(go), 0);
    pid_t child = fork();
    if (child == 0) {
        harness->fragments.varying[0][0].lane[5] = 3;
        bool was_told = read(go[0], &(char){0}, 1) == 1;
        harness_run(harness, TS_BATCH);
        _exit(!was_told || !harness_ran_code(harness) || harness->fragments.color[0][0].lane[5] != 9);
    }
    compile_square(harness);
    assert_int_equal(write(go[1], "", 1), 1);
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
    close(go[0]);
    close(go[1]);
}

TEST(code_memory_is_bounded_and_given_back)
{
    enum { PIECES = JIT_MAX_INSTALLED_BYTES / JIT_MAX_CODE_BYTES };
    JitCode code = {calloc(1, JIT_MAX_CODE_BYTES), JIT_MAX_CODE_BYTES}, installed[PIECES];
    for (int i = 0; i < PIECES; i++) {
        installed[i] = jit_install(code, NULL);
        assert_non_null(installed[i].bytes);
    }
    assert_null(jit_install((JitCode){code.bytes, 1}, NULL).bytes);
    jit_uninstall(installed[0]);
    installed[0] = jit_install(code, NULL);
    assert_non_null(installed[0].bytes);
    for (int i = 0; i < PIECES; i++)
        jit_uninstall(installed[i]);
    free((void *)code.bytes);
}

/* Every term is made before the sum starts, so all are alive at once: far more than there are registers. */
static void a_long_shader_with_many_live_values_is_generated(void **state)
{
    enum { TERMS = 1000 };
    Harness *harness = *state;
    IrBuilder *ir = ir_create(IR_FRAGMENT);
    IrValue terms[TERMS], sum = IR_ZERO;
    for (int i = 0; i < TERMS; i++)
        terms[i] = ir_binary(ir, IR_ADD, ir_input(ir, 0), ir_float(ir, (float)i));
    for (int i = 0; i < 2 * TERMS; i++)
        sum = ir_binary(ir, IR_ADD, sum, terms[i * 7 % TERMS]);
    ir_output(ir, IR_OUTPUT_COLOR, sum);
    harness->fragments.varying[0][0].lane[100] = 3;
    for (Tier tier = TIER_NARROW_CODE; tier <= TIER_CODE; tier++) {
        assert_int_equal(harness_compile(harness, ir, tier_settings(tier)), IR_OK);
        harness_run(harness, TS_BATCH);
        assert_near(harness->fragments.color[0][0].lane[100], TERMS * (TERMS - 1 + 2 * 3), 0);
        assert_int_equal(harness_ran_code(harness), jit_best_target() != JIT_NONE);
    }
    ir_destroy(ir);
}

TEST_GROUP(tiers, HARNESS_TEST(a_routine_starts_on_the_executor_and_is_generated_once),
           HARNESS_TEST(the_executor_goes_on_where_executable_memory_is_refused),
           HARNESS_TEST(a_forked_child_keeps_its_code_when_the_parent_lets_go),
           cmocka_unit_test(code_memory_is_bounded_and_given_back),
           HARNESS_TEST(a_long_shader_with_many_live_values_is_generated))
