/* Single operations, limits, and what the optimiser promises. */
#include "core/shader/routine.h"
#include "tests/shader/harness.h"
#include "tests/support/test.h"

#include <math.h>

static float evaluate(IrOperation operation, float a, float b)
{
    uint32_t bits = ir_evaluate(operation, float_bits(a), float_bits(b), 0);
    memcpy(&a, &bits, sizeof a);
    return a;
}

static int32_t evaluate_int(IrOperation operation, int32_t a, int32_t b)
{
    return (int32_t)ir_evaluate(operation, a, b, 0);
}

TEST(operations_mean_what_glsl_says)
{
    assert_near(evaluate(IR_FRACT, -1.25f, 0), 0.75, 0);
    assert_near(evaluate(IR_FLOOR, -1.25f, 0), -2, 0);
    assert_near(evaluate(IR_INVERSE_SQRT, 16, 0), 0.25, 0);
    assert_near(evaluate(IR_SUBTRACT, 1, 3), -2, 0);
    assert_near(evaluate(IR_DIVIDE, 6, 3), 2, 0);
    assert_near(evaluate(IR_POW, 3, 2.5f), pow(3, 2.5), 1e-4);
    assert_near(evaluate(IR_COS, 2, 0), cos(2), 1e-6);
    assert_int_equal(evaluate_int(IR_FLOAT_TO_INT, (int32_t)float_bits(-2.75f), 0), -2);
    assert_int_equal(evaluate_int(IR_NOT_EQUAL, (int32_t)float_bits(NAN), (int32_t)float_bits(NAN)), -1);
    assert_int_equal(evaluate_int(IR_INT_DIVIDE, -7, 2), -3);
}

TEST(min_and_max_prefer_a_number_to_nan)
{
    for (IrOperation operation = IR_MIN; operation <= IR_MAX; operation++) {
        assert_near(evaluate(operation, NAN, 2), 2, 0);
        assert_near(evaluate(operation, 2, NAN), 2, 0);
    }
}

TEST(integer_division_never_traps)
{
    assert_int_equal(evaluate_int(IR_INT_DIVIDE, 7, 0), 0);
    assert_int_equal(evaluate_int(IR_INT_DIVIDE, INT32_MIN, -1), INT32_MIN);
}

static void compile(Harness *harness, IrBuilder *ir)
{
    assert_int_equal(harness_compile(harness, ir, tier_settings(TIER_EXECUTOR)), IR_OK);
    ir_destroy(ir);
}

static void add_to(IrBuilder *ir, uint32_t variable, IrValue value)
{
    ir_store(ir, variable, ir_binary(ir, IR_ADD, ir_load(ir, variable), value));
}

static void whole_powers_are_accurate_and_ignore_negative_bases(void **state)
{
    Harness *harness = *state;
    for (int exponent = 0; exponent < 300; exponent += 13) {
        IrBuilder *ir = ir_create(IR_FRAGMENT);
        ir_output(ir, IR_OUTPUT_COLOR, ir_binary(ir, IR_POW, ir_input(ir, 0), ir_uniform(ir, 0)));
        harness->uniforms[0] = (float)exponent;
        harness->fragments.varying[0][0] = (Row){{0.99f, -0.99f}};
        compile(harness, ir);
        harness_run(harness, 8);
        assert_near(harness->fragments.color[0][0].lane[0], pow(0.99f, exponent), 1e-5);
        assert_near(harness->fragments.color[0][0].lane[1], exponent == 0, 0);
    }
}

static void derivatives_are_differences_inside_a_quad(void **state)
{
    Harness *harness = *state;
    IrBuilder *ir = ir_create(IR_FRAGMENT);
    ir_output(ir, IR_OUTPUT_COLOR, ir_unary(ir, IR_DERIVATIVE_X, ir_input(ir, 0)));
    ir_output(ir, IR_OUTPUT_COLOR + 1, ir_unary(ir, IR_DERIVATIVE_Y, ir_input(ir, 0)));
    harness->fragments.varying[0][0] = (Row){{0, 0, 0, 0, 1, 3, 11, 13}};
    compile(harness, ir);
    harness_run(harness, 8);
    for (int lane = 0; lane < 8; lane++) {
        assert_near(harness->fragments.color[0][0].lane[lane], lane < 4 ? 0 : 2, 0);
        assert_near(harness->fragments.color[0][1].lane[lane], lane < 4 ? 0 : 10, 0);
    }
}

static void nested_endless_loops_share_one_limit(void **state)
{
    Harness *harness = *state;
    IrBuilder *ir = ir_create(IR_FRAGMENT);
    uint32_t sum = ir_variables(ir, 1).first;
    for (int depth = 0; depth < 3; depth++) {
        IrLabel loop = ir_begin_loop(ir);
        add_to(ir, sum, IR_ONE);
        ir_begin_if(ir, ir_binary(ir, IR_LESS, ir_load(ir, sum), ir_input(ir, 0)));
        ir_leave(ir, loop);
        ir_end(ir);
    }
    for (int depth = 0; depth < 3; depth++)
        ir_end(ir);
    ir_output(ir, IR_OUTPUT_COLOR, ir_load(ir, sum));
    compile(harness, ir);
    harness_run(harness, 8);
    assert_near(harness->fragments.color[0][3].lane[0], 1, 0);
}

static void uniform_work_and_short_loops_leave_no_steps(void **state)
{
    Harness *harness = *state;
    IrBuilder *ir = ir_create(IR_FRAGMENT);
    IrVariables v = ir_variables(ir, 2);
    IrLabel loop = ir_begin_loop(ir);
    IrValue i = ir_load(ir, v.first);
    ir_begin_if(ir, ir_binary(ir, IR_INT_EQUAL, i, ir_int(ir, TEST_UNIFORMS)));
    ir_leave(ir, loop);
    ir_end(ir);
    add_to(ir, v.first + 1, ir_unary(ir, IR_SQRT, ir_uniform_at(ir, 0, TEST_UNIFORMS, i)));
    ir_store(ir, v.first, ir_binary(ir, IR_INT_ADD, i, ir_int(ir, 1)));
    ir_end(ir);
    for (int c = 0; c < 4; c++)
        ir_output(ir, IR_OUTPUT_COLOR + c, ir_binary(ir, IR_MULTIPLY, ir_input(ir, c), ir_load(ir, v.first + 1)));
    for (int k = 0; k < TEST_UNIFORMS; k++)
        harness->uniforms[k] = (float)(k * k);
    harness->fragments.varying[0][2].lane[5] = 2;
    compile(harness, ir);
    harness_run(harness, 8);
    assert_near(harness->fragments.color[0][2].lane[5], TEST_UNIFORMS * (TEST_UNIFORMS - 1), 0);
    assert_int_equal(harness->shader->routine[0]->body.count, 4 + 1);
}

static void a_vertex_shader_is_split_where_that_saves_work(void **state)
{
    Harness *harness = *state;
    for (int shares = 0; shares < 2; shares++) {
        IrBuilder *ir = ir_create(IR_VERTEX);
        IrValue wave = ir_unary(ir, IR_SIN, ir_input(ir, 4 * ATTRIBUTE_NORMAL));
        ir_output(ir, IR_OUTPUT_POSITION, shares ? wave : ir_input(ir, 0));
        ir_output(ir, IR_OUTPUT_VARYING + 4 * VARYING_TEXCOORD, ir_unary(ir, IR_ABS, wave));
        harness->vertices.input[ATTRIBUTE_NORMAL][0].lane[2] = -1;
        compile(harness, ir);
        harness_run(harness, 3);
        assert_int_equal(harness->stage->vertex.shade_varyings == NULL, shares);
        assert_int_equal(harness->stage->vertex.position_inputs, 1 << (shares ? ATTRIBUTE_NORMAL : ATTRIBUTE_POSITION));
        assert_near(harness->vertices.varying[VARYING_TEXCOORD][0].lane[2], sin(1), 1e-6);
        assert_near(harness->vertices.varying[VARYING_TEXCOORD][3].lane[2], 1, 0);
    }
}

static IrStatus compile_array(Harness *harness, int size)
{
    IrBuilder *ir = ir_create(IR_FRAGMENT);
    IrVariables array = ir_variables(ir, size);
    IrValue index = ir_unary(ir, IR_FLOAT_TO_INT, ir_input(ir, 0));
    ir_store_at(ir, array, index, ir_float(ir, 5));
    ir_output(ir, IR_OUTPUT_COLOR, ir_load(ir, array.first));
    ir_output(ir, IR_OUTPUT_COLOR + 1, ir_load(ir, array.first + size - 1));
    IrStatus status = harness_compile(harness, ir, tier_settings(TIER_EXECUTOR));
    ir_destroy(ir);
    return status;
}

static void indices_stay_inside_the_largest_array(void **state)
{
    Harness *harness = *state;
    assert_int_equal(compile_array(harness, IR_MAX_ROWS + 1), IR_TOO_MUCH_STORAGE);
    assert_int_equal(compile_array(harness, IR_MAX_ROWS - 8), IR_OK);
    harness->fragments.varying[0][0] = (Row){{-1e9f, 1e9f, 1}};
    harness_run(harness, TS_BATCH);
    for (int lane = 0; lane < 3; lane++)
        for (int c = 0; c < 2; c++)
            assert_near(harness->fragments.color[0][c].lane[lane], lane == c ? 5 : 0, 0);
}

static void nesting_has_a_limit(void **state)
{
    for (int depth = IR_MAX_NESTING; depth <= IR_MAX_NESTING + 1; depth++) {
        IrBuilder *ir = ir_create(IR_FRAGMENT);
        for (int i = 0; i < depth; i++)
            ir_begin_loop(ir);
        ir_discard(ir);
        for (int i = 0; i < depth; i++)
            ir_end(ir);
        assert_int_equal(harness_compile(*state, ir, tier_settings(TIER_PORTABLE)),
                         depth > IR_MAX_NESTING ? IR_TOO_DEEP : IR_OK);
        ir_destroy(ir);
    }
}

TEST_GROUP(executor, cmocka_unit_test(operations_mean_what_glsl_says),
           cmocka_unit_test(min_and_max_prefer_a_number_to_nan), cmocka_unit_test(integer_division_never_traps),
           HARNESS_TEST(whole_powers_are_accurate_and_ignore_negative_bases),
           HARNESS_TEST(derivatives_are_differences_inside_a_quad), HARNESS_TEST(nested_endless_loops_share_one_limit),
           HARNESS_TEST(uniform_work_and_short_loops_leave_no_steps),
           HARNESS_TEST(a_vertex_shader_is_split_where_that_saves_work),
           HARNESS_TEST(indices_stay_inside_the_largest_array), HARNESS_TEST(nesting_has_a_limit))
