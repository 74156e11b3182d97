/* Limits, and what the optimiser promises. */
#include "core/shader/routine.h"
#include "tests/shader/harness.h"
#include "tests/support/test.h"

#include <math.h>

static void compile(Harness *harness, IrBuilder *ir)
{
    assert_int_equal(harness_compile(harness, ir, tier_settings(TIER_EXECUTOR)), IR_OK);
    ir_destroy(ir);
}

static void add_to(IrBuilder *ir, uint32_t variable, IrValue value)
{
    ir_store(ir, variable, ir_binary(ir, IR_ADD, ir_load(ir, variable), value));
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

/* Counts to input 0, in loops that nest that deep and of which only the innermost can end by itself. */
static IrBuilder *count_in_loops(int depth)
{
    IrBuilder *ir = ir_create(IR_FRAGMENT);
    uint32_t sum = ir_variables(ir, 1).first;
    IrLabel outermost = ir_begin_loop(ir);
    for (int i = 1; i < depth; i++)
        ir_begin_loop(ir);
    ir_begin_if(ir, ir_binary(ir, IR_LESS_EQUAL, ir_input(ir, 0), ir_load(ir, sum)));
    ir_leave(ir, outermost);
    ir_end(ir);
    add_to(ir, sum, IR_ONE);
    for (int i = 0; i < depth; i++)
        ir_end(ir);
    ir_output(ir, IR_OUTPUT_COLOR, ir_load(ir, sum));
    return ir;
}

static void a_cut_loop_keeps_its_work_and_is_reported(void **state)
{
    Harness *harness = *state;
    for (int depth = 1; depth <= 3; depth += 2) {
        IrBuilder *ir = count_in_loops(depth);
        for (Tier tier = depth == 1 ? TIER_EXECUTOR : TIER_CODE; tier <= TIER_CODE; tier += 2) {
            assert_int_equal(harness_compile(harness, ir, tier_settings(tier)), IR_OK);
            harness->cut_loop = false;
            harness->fragments.varying[0][0] = (Row){{5, 1000, [8] = INFINITY /* past the batch's end */}};
            harness_run(harness, 8);
            assert_false(harness->cut_loop);
            harness->fragments.varying[0][0] = (Row){{5, 1000000, INFINITY}};
            harness_run(harness, 8);
            assert_true(harness->cut_loop);
            assert_memory_equal(&harness->fragments.color[0][0], ((float[]){5, 1000000, IR_MAX_LOOP_ITERATIONS}),
                                3 * sizeof(float));
        }
        ir_destroy(ir);
    }
}

/* Lane i spends its 300,000 iterations in round i of the outer loop, so together they spend more than the limit. */
static void the_loop_limit_is_counted_for_each_lane(void **state)
{
    Harness *harness = *state;
    IrBuilder *ir = ir_create(IR_FRAGMENT);
    uint32_t round = ir_variables(ir, 1).first, sum = ir_variables(ir, 1).first;
    IrLabel outer = ir_begin_loop(ir);
    ir_begin_if(ir, ir_binary(ir, IR_EQUAL, ir_load(ir, round), ir_input(ir, 0)));
    IrLabel inner = ir_begin_loop(ir);
    add_to(ir, sum, IR_ONE);
    ir_begin_if(ir, ir_binary(ir, IR_EQUAL, ir_load(ir, sum), ir_float(ir, 300000)));
    ir_leave(ir, inner);
    ir_end(ir);
    ir_end(ir);
    ir_end(ir);
    add_to(ir, round, IR_ONE);
    ir_begin_if(ir, ir_binary(ir, IR_EQUAL, ir_load(ir, round), ir_uniform(ir, 0)));
    ir_leave(ir, outer);
    ir_end(ir);
    ir_end(ir);
    ir_output(ir, IR_OUTPUT_COLOR, ir_load(ir, sum));

    harness->uniforms[0] = 4;
    harness->fragments.varying[0][0] = (Row){{0, 1, 2, 3, 3, 3, 3, 3}};
    assert_int_equal(harness_compile(harness, ir, tier_settings(TIER_CODE)), IR_OK);
    harness_run(harness, 8);
    for (int lane = 0; lane < 8; lane++)
        assert_near(harness->fragments.color[0][0].lane[lane], 300000, 0);
    assert_false(harness->cut_loop);
    ir_destroy(ir);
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

static int emitted[8], ended[8];

static void note_vertex(GeometryBatch *batch, const int32_t *mask)
{
    for (int lane = 0; lane < batch->vertex.count; lane++)
        if (mask[lane])
            emitted[lane] = 10 * emitted[lane] + (int)batch->vertex.output[OUTPUT_POSITION][0].lane[lane];
}

static void note_end(GeometryBatch *batch, const int32_t *mask)
{
    for (int lane = 0; lane < batch->vertex.count; lane++)
        ended[lane] -= mask[lane];
}

/* Primitive n emits its first n vertices, and the last one again for any past them. */
static void each_lane_emits_vertices_of_its_own(void **state)
{
    Harness *harness = *state;
    IrBuilder *ir = ir_create(IR_GEOMETRY);
    uint32_t counter = ir_variables(ir, 1).first;
    IrLabel loop = ir_begin_loop(ir);
    IrValue i = ir_load(ir, counter);
    ir_begin_if(ir, ir_binary(ir, IR_INT_EQUAL, i, ir_input(ir, 4 * ATTRIBUTE_VERTEX_ID)));
    ir_leave(ir, loop);
    ir_end(ir);
    ir_output(ir, IR_OUTPUT_POSITION, ir_vertex_input(ir, 4 * VARYING_GENERIC, 3, i));
    ir_emit_vertex(ir);
    ir_store(ir, counter, ir_binary(ir, IR_INT_ADD, i, ir_int(ir, 1)));
    ir_end(ir);
    ir_end_primitive(ir);

    GeometryBatch *batch = &harness->primitives;
    batch->emit_vertex = note_vertex;
    batch->end_primitive = note_end;
    memcpy(&batch->vertex.input[ATTRIBUTE_VERTEX_ID][0], (int32_t[]){0, 1, 2, 3, 4}, 5 * sizeof(int32_t));
    for (int k = 0; k < 3 * 8; k++)
        batch->input[k / 8][VARYING_GENERIC][0].lane[k % 8] = (float)(int)(k / 8 + 1);
    for (Tier tier = 0; tier < TIER_COUNT; tier++) {
        memset(emitted, 0, sizeof emitted);
        memset(ended, 0, sizeof ended);
        assert_int_equal(harness_compile(harness, ir, tier_settings(tier)), IR_OK);
        assert_int_equal(harness->stage->geometry.inputs, slot_bit(VARYING_GENERIC));
        harness_run(harness, 5);
        assert_memory_equal(emitted, ((int[]){0, 1, 12, 123, 1233}), 5 * sizeof(int));
        assert_memory_equal(ended, ((int[]){1, 1, 1, 1, 1}), 5 * sizeof(int));
    }
    ir_destroy(ir);
}

TEST_GROUP(executor, HARNESS_TEST(derivatives_are_differences_inside_a_quad),
           HARNESS_TEST(a_cut_loop_keeps_its_work_and_is_reported),
           HARNESS_TEST(the_loop_limit_is_counted_for_each_lane),
           HARNESS_TEST(uniform_work_and_short_loops_leave_no_steps),
           HARNESS_TEST(a_vertex_shader_is_split_where_that_saves_work),
           HARNESS_TEST(each_lane_emits_vertices_of_its_own), HARNESS_TEST(indices_stay_inside_the_largest_array),
           HARNESS_TEST(nesting_has_a_limit))
