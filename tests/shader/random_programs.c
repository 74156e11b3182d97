/* Random programs, full of nested control flow, against the reference. */
#include "tests/shader/harness.h"
#include "tests/support/effort.h"

#include <math.h>
#include <string.h>

enum { MAX_DEPTH = 4, MAX_SCOPE = 64, SCRATCH_IN_USE = 640 << 10 };

typedef struct {
    Random random;
    IrBuilder *ir;
    bool takes_derivatives;
    IrVariables arrays[MAX_SCOPE]; /* those in scope; most have one element */
    IrValue counters[MAX_DEPTH + 1];
    IrLabel labels[2 * MAX_DEPTH + 2];
    int array_count, counter_count, label_count;
} Writer;

static int below(Writer *w, int count)
{
    return random_int(&w->random, 0, count - 1);
}

static IrValue number(Writer *w, int depth);

static IrValue integer(Writer *w)
{
    if (w->counter_count && below(w, 2))
        return w->counters[below(w, w->counter_count)];
    return below(w, 2) ? ir_int(w->ir, below(w, 8) - 1) : ir_unary(w->ir, IR_FLOAT_TO_INT, number(w, 0));
}

static IrValue truth(Writer *w, int depth)
{
    static const IrOperation comparisons[] = {IR_LESS, IR_LESS, IR_LESS, IR_LESS_EQUAL, IR_EQUAL, IR_NOT_EQUAL};
    static const IrOperation logic[] = {IR_AND, IR_OR, IR_OR, IR_XOR, IR_AND_NOT};
    int choice = depth > 0 ? below(w, 5) : 4;
    if (choice == 0)
        return ir_unary(w->ir, IR_NOT, truth(w, depth - 1));
    IrValue a = choice == 1 ? truth(w, depth - 1) : number(w, depth);
    IrValue b = choice == 1 ? truth(w, depth - 1) : number(w, 0);
    return ir_binary(w->ir, choice == 1 ? RANDOM_PICK(&w->random, logic) : RANDOM_PICK(&w->random, comparisons), a, b);
}

static IrValue leaf(Writer *w)
{
    IrVariables array = w->arrays[below(w, w->array_count)];
    switch (below(w, 12)) {
    case 0:
        return ir_float(w->ir, (float)(below(w, 9) - 3) / 2);
    case 1:
        return ir_uniform(w->ir, below(w, TEST_UNIFORMS));
    case 2:
        return below(w, 2) ? ir_uniform_at(w->ir, 3, 5, integer(w)) : ir_unary(w->ir, IR_INT_TO_FLOAT, integer(w));
    case 3:
    case 4:
    case 5:
        return ir_input(w->ir, 4 * VARYING_GENERIC + below(w, 4));
    default:
        return ir_load_at(w->ir, array, array.count > 1 ? integer(w) : IR_ZERO);
    }
}

static IrValue sum_of_products(Writer *w)
{
    int kind = below(w, 3);
    IrValue sum = IR_ZERO;
    for (int terms = 2 + below(w, 3); terms > 0; terms--) {
        IrValue a = leaf(w), b = kind == 0 ? a : kind == 1 ? ir_uniform(w->ir, terms) : leaf(w);
        sum = ir_binary(w->ir, IR_ADD, sum, ir_binary(w->ir, IR_MULTIPLY, a, b));
    }
    return kind == 0 && below(w, 2) ? ir_unary(w->ir, IR_SQRT, sum) : sum;
}

/* Nothing here can tell 0 from -0, which the optimiser may swap. */
static IrValue number(Writer *w, int depth)
{
    static const IrOperation unary[] = {IR_NEGATE, IR_NEGATE, IR_ABS, IR_FLOOR, IR_FRACT, IR_SIN, IR_DERIVATIVE_X};
    static const IrOperation binary[] = {IR_ADD, IR_ADD, IR_SUBTRACT, IR_MULTIPLY, IR_MULTIPLY, IR_MIN, IR_MAX};
    int choice = depth > 0 ? below(w, 10) : 0;
    if (choice < 2)
        return leaf(w);
    if (choice == 2)
        return sum_of_products(w);
    IrValue a = number(w, depth - 1);
    if (choice < 5)
        return ir_unary(w->ir, unary[below(w, COUNT_OF(unary) - !w->takes_derivatives)], a);
    IrValue b = number(w, depth - 1);
    if (choice == 5)
        return ir_select(w->ir, truth(w, depth - 1), a, b);
    return ir_binary(w->ir, RANDOM_PICK(&w->random, binary), a, b);
}

static void statements(Writer *w, int depth);

static void leave_if(Writer *w, IrValue condition, IrLabel label)
{
    ir_begin_if(w->ir, condition);
    ir_leave(w->ir, label);
    ir_end(w->ir);
}

static void block(Writer *w, int depth)
{
    w->labels[w->label_count++] = ir_begin_block(w->ir);
    statements(w, depth);
    w->label_count--;
    ir_end(w->ir);
}

static void loop(Writer *w, int depth)
{
    uint32_t counter = ir_variables(w->ir, 1).first;
    IrValue limit = ir_binary(w->ir, IR_INT_MIN, integer(w), ir_int(w->ir, 4));
    IrLabel label = w->labels[w->label_count++] = ir_begin_loop(w->ir);
    IrValue i = w->counters[w->counter_count++] = ir_load(w->ir, counter);
    leave_if(w, ir_unary(w->ir, IR_NOT, ir_binary(w->ir, IR_INT_LESS, i, limit)), label);
    block(w, depth);
    ir_store(w->ir, counter, ir_binary(w->ir, IR_INT_ADD, i, ir_int(w->ir, 1)));
    w->counter_count--;
    w->label_count--;
    ir_end(w->ir);
}

static void branch(Writer *w, int depth)
{
    ir_begin_if(w->ir, truth(w, 1));
    statements(w, depth);
    if (below(w, 2)) {
        ir_else(w->ir);
        statements(w, depth);
    }
    ir_end(w->ir);
}

static void statement(Writer *w, int depth)
{
    static void (*const constructs[])(Writer *, int) = {branch, branch, loop, loop, block};
    int choice = below(w, 24);
    if (choice < 8 && depth > 0) {
        RANDOM_PICK(&w->random, constructs)(w, depth - 1);
    } else if (choice == 8) {
        w->arrays[w->array_count++] = ir_variables(w->ir, 1 + below(w, 6));
    } else if (choice > 8 && choice < 13 && w->label_count) {
        IrLabel label = w->labels[below(w, w->label_count)];
        leave_if(w, below(w, 4) ? truth(w, 1) : IR_TRUE, label);
    } else if (choice == 13 && below(w, 4) == 0) {
        ir_begin_if(w->ir, truth(w, 0));
        ir_discard(w->ir);
        ir_end(w->ir);
    } else {
        IrVariables array = w->arrays[below(w, w->array_count)];
        IrValue index = array.count > 1 ? integer(w) : IR_ZERO;
        ir_store_at(w->ir, array, index, number(w, below(w, 4)));
    }
}

static void statements(Writer *w, int depth)
{
    int array_count = w->array_count;
    for (int count = 1 + below(w, 5); count > 0; count--)
        statement(w, depth);
    w->array_count = array_count;
}

static IrBuilder *random_program(Harness *harness, uint64_t seed, bool takes_derivatives)
{
    Writer w = {{seed}, ir_create(IR_FRAGMENT), .takes_derivatives = takes_derivatives};
    for (; w.array_count < 5; w.array_count++)
        w.arrays[w.array_count] = ir_global_variables(w.ir, w.array_count < 4 ? 1 : 6);
    for (int i = 0; i < 3; i++)
        statements(&w, MAX_DEPTH);
    for (int c = 0; c < 4; c++)
        ir_output(w.ir, IR_OUTPUT_COLOR + c, ir_load(w.ir, w.arrays[c].first));

    /* Runs of like lanes make whole vectors skip branches. */
    random_floats(&w.random, harness->uniforms, TEST_UNIFORMS, -2, 4);
    for (int c = 0; c < 4; c++) {
        float *lanes = harness->fragments.varying[VARYING_GENERIC][c].lane;
        for (int lane = 0; lane < TS_BATCH; lane++)
            lanes[lane] = lane && below(&w, 1 + 8 * c) ? lanes[lane - 1] : random_float(&w.random, -2, 4);
    }
    return w.ir;
}

static void run_on_rubbish(Harness *harness, int count, int rubbish)
{
    memset(harness->scratch, rubbish, SCRATCH_IN_USE);
    harness_run(harness, count);
}

static void assert_lane(const Harness *harness, int lane, bool survives, const float color[4], int seed)
{
    if ((harness->fragments.alive[lane] != 0) != survives)
        fail_msg("program %d, lane %d: wrongly %s", seed, lane, survives ? "discarded" : "kept");
    for (int c = 0; c < 4 && survives; c++) {
        float actual = harness->fragments.color[0][c].lane[lane];
        if (actual != color[c] && !(isnan(actual) && isnan(color[c])))
            fail_msg("program %d, lane %d, channel %d: %g should be %g", seed, lane, c, actual, color[c]);
    }
}

static void optimised_programs_do_what_was_written(void **state)
{
    Harness *harness = *state;
    for (int seed = 0; seed < seeds_to_try(300); seed++) {
        IrBuilder *ir = random_program(harness, seed, false);
        int count = seed % 3 ? TS_BATCH : 8 + seed % 16 * 8;
        KernelSet kernels = seed % 4 ? kernel_set_best() : KERNELS_PORTABLE;
        assert_int_equal(harness_compile(harness, ir, kernels, seed % 5 == 0), IR_OK);
        run_on_rubbish(harness, count, seed % 2 ? 0xFF : 0x40);
        for (int lane = seed % 3; lane < count; lane += 3) {
            float color[4];
            bool survives = reference_run(ir, harness, lane, color);
            assert_lane(harness, lane, survives, color, seed);
        }
        ir_destroy(ir);
    }
}

/* GLSL leaves them undefined where a quad diverges, but they must not depend on what else is in the batch. */
static void derivatives_never_see_skipped_work(void **state)
{
    Harness *harness = *state;
    for (int seed = 0; seed < seeds_to_try(300); seed++) {
        IrBuilder *ir = random_program(harness, seed, true);
        assert_int_equal(harness_compile(harness, ir, KERNELS_PORTABLE, true), IR_OK);
        run_on_rubbish(harness, TS_BATCH, 0x40);
        float color[TS_BATCH][4];
        int32_t alive[TS_BATCH];
        memcpy(alive, harness->fragments.alive, sizeof alive);
        for (int i = 0; i < 4 * TS_BATCH; i++)
            color[i / 4][i % 4] = harness->fragments.color[0][i % 4].lane[i / 4];

        assert_int_equal(harness_compile(harness, ir, kernel_set_best(), false), IR_OK);
        run_on_rubbish(harness, TS_BATCH, 0xFF);
        for (int lane = 0; lane < TS_BATCH; lane++)
            assert_lane(harness, lane, alive[lane], color[lane], seed);
        ir_destroy(ir);
    }
}

static void any_allocation_may_fail(void **state)
{
    Harness *harness = *state;
    for (int seed = 0; seed < seeds_to_try(20); seed++) {
        IrBuilder *ir = random_program(harness, seed, true);
        harness->failing_allocation = 1;
        while (harness_compile(harness, ir, KERNELS_PORTABLE, false) != IR_OK)
            harness->failing_allocation++;
        assert_true(harness->failing_allocation > 1);
        ir_destroy(ir);
    }
}

TEST_GROUP(random_programs, HARNESS_TEST(any_allocation_may_fail), HARNESS_TEST(optimised_programs_do_what_was_written),
           HARNESS_TEST(derivatives_never_see_skipped_work))
