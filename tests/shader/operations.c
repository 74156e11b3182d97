/* Single operations, against C's own arithmetic. */
#include "core/shader/doubles.h"
#include "core/shader/node.h"
#include "tests/shader/harness.h"
#include "tests/support/effort.h"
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

/* Of any size, and often just beside a power of two. */
static uint32_t awkward_integer(Random *random)
{
    uint32_t bits = (uint32_t)random_int(random, 0, 0xFFFF) << 16;
    bits |= (uint32_t)random_int(random, 0, 0xFFFF);
    bits = random_one_in(random, 3) ? UINT32_MAX : bits;
    bits >>= random_one_in(random, 2) ? 0 : random_int(random, 0, 31);
    return bits + (uint32_t)random_int(random, -1, 1);
}

TEST(integer_operations_are_exact)
{
    Random random = {1};
    for (int i = 0; i < seeds_to_try(20000); i++) {
        uint32_t b = awkward_integer(&random), a = awkward_integer(&random);
        a = i % 2 && b ? a / b * b - i / 2 % 2 : a; /* at a multiple, or just below it */
        assert_int_equal(ir_evaluate(IR_UINT_DIVIDE, a, b, 0), b ? a / b : 0);
        assert_int_equal(ir_evaluate(IR_UINT_REMAINDER, a, b, 0), b ? a % b : a);
        assert_int_equal(ir_evaluate(IR_INT_DIVIDE, a, b, 0), b ? (uint32_t)((int64_t)(int32_t)a / (int32_t)b) : 0);
        assert_int_equal(ir_evaluate(IR_UINT_LESS, a, b, 0), a < b ? UINT32_MAX : 0);
        assert_int_equal(ir_evaluate(IR_UINT_SHIFT_RIGHT, a, b, 0), a >> b % 32);
        assert_int_equal(ir_evaluate(IR_UINT_TO_FLOAT, a, 0, 0), float_bits((float)a));
        float below = (float)(a & ~0xFFU);
        assert_int_equal(ir_evaluate(IR_FLOAT_TO_UINT, float_bits(below), 0, 0), (uint32_t)below);
    }
}

static float half_value(uint32_t half)
{
    int exponent = (int)(half >> 10);
    return ldexpf((float)(half % 1024 + (exponent ? 1024 : 0)), max_int(exponent, 1) - 25);
}

TEST(halves_convert_exactly_and_ties_go_to_even)
{
    for (uint32_t half = 0; half < 0x7C00; half += 3) {
        assert_int_equal(ir_evaluate(IR_HALF_TO_FLOAT, half | 0x8000, 0, 0), float_bits(-half_value(half)));
        uint32_t tie = float_bits((half_value(half) + half_value(half + 1)) / 2);
        assert_int_equal(ir_evaluate(IR_FLOAT_TO_HALF, tie - 1, 0, 0), half);
        assert_int_equal(ir_evaluate(IR_FLOAT_TO_HALF, tie, 0, 0), half + half % 2);
        assert_int_equal(ir_evaluate(IR_FLOAT_TO_HALF, (tie + 1) | 0x80000000, 0, 0), (half + 1) | 0x8000);
    }
    assert_int_equal(ir_evaluate(IR_HALF_TO_FLOAT, 0x7C00, 0, 0), float_bits(INFINITY));
    assert_int_equal(ir_evaluate(IR_FLOAT_TO_HALF, float_bits(1e30f), 0, 0), 0x7C00);
}

TEST(a_nan_shows_the_same_bits_on_every_cpu)
{
    uint32_t nan = ir_evaluate(IR_DIVIDE, 0, 0, 0);
    assert_int_equal(ir_evaluate(IR_FLOAT_BITS, nan, 0, 0), 0x7FC00000);
    assert_int_equal(ir_evaluate(IR_FLOAT_TO_HALF, nan, 0, 0), 0x7E00);
}

/* The exact sums lie a hair from a tie, where rounding to a double first would go wrong. */
TEST(a_fused_sum_is_rounded_once)
{
    for (int k = 1; k < 200; k++) {
        float a = 1 + (float)k * 0x1p-23f, b = (1 - (float)k * 0x1p-23f) * (k % 2 ? 0x1p-24f : -0x1p-24f);
        float c = 1.5f + (float)(k / 2 % 2) * 0x1p-23f;
        assert_int_equal(ir_evaluate(IR_MULTIPLY_ADD, float_bits(a), float_bits(b), float_bits(c)),
                         float_bits(fmaf(a, b, c)));
    }
}

TEST(the_rough_inverse_square_root_keeps_its_bound)
{
    Random random = {2};
    for (int i = 0; i < seeds_to_try(20000); i++) {
        float x = ldexpf(random_float(&random, 1, 4), random_int(&random, -126, 125));
        assert_near(evaluate(IR_ROUGH_INVERSE_SQRT, x, 0) * sqrt((double)x), 1, 0x1p-22);
    }
    for (int k = -63; k <= 63; k++)
        assert_near(evaluate(IR_ROUGH_INVERSE_SQRT, ldexpf(1, 2 * k), 0), ldexp(1, -k), 0);
    assert_true(isfinite(evaluate(IR_ROUGH_INVERSE_SQRT, 0, 0)));
}

TEST(a_quotient_that_a_float_holds_is_exact)
{
    Random random = {3};
    for (int i = 0; i < seeds_to_try(20000); i++) {
        float divisor = ldexpf((float)random_int(&random, 1, 4095), random_int(&random, -50, 50)) * (i % 2 ? 1.0f : -1);
        float whole = (float)random_int(&random, -4095, 4095), any = random_float(&random, -100, 100);
        assert_near(evaluate(IR_QUOTIENT, whole * divisor, divisor), whole, 0);
        assert_near(evaluate(IR_QUOTIENT, divisor, any) * (double)any / divisor, 1, 0x1.0001p-24);
    }
    static const float values[] = {0, -0.0f, 1, -2, 3, 0.1f, -7, INFINITY, -INFINITY, NAN};
    for (int i = 0; i < COUNT_OF(values) * COUNT_OF(values); i++) {
        float a = values[i % COUNT_OF(values)], b = values[i / COUNT_OF(values)], got = evaluate(IR_QUOTIENT, a, b);
        assert_true(isnan(a / b) ? isnan(got) : float_bits(got) == float_bits(a / b));
    }
}

/* Shaders find a cell of a grid with floor(x / size), so a plain reciprocal would not do. */
static void whole_numbers_divide_exactly_by_a_uniform(void **state)
{
    Harness *harness = *state;
    for (int i = 0; i < 40 * TIER_COUNT; i++) {
        int whole = 20 + i / TIER_COUNT;
        float divisor = harness->uniforms[0] = (float)whole;
        for (int lane = 0; lane < TS_BATCH; lane++)
            harness->fragments.varying[0][0].lane[lane] = (float)lane * divisor;
        IrBuilder *ir = ir_create(IR_FRAGMENT);
        ir_allow_quotients(ir);
        ir_output(ir, IR_OUTPUT_COLOR, ir_binary(ir, IR_DIVIDE, ir_input(ir, 0), ir_uniform(ir, 0)));
        ir_output(ir, IR_OUTPUT_COLOR + 1, ir_binary(ir, IR_DIVIDE, ir_input(ir, 0), ir_float(ir, divisor)));
        assert_int_equal(harness_compile(harness, ir, tier_settings(i % TIER_COUNT)), IR_OK);
        ir_destroy(ir);
        harness_run(harness, TS_BATCH);
        for (int lane = 0; lane < TS_BATCH; lane++)
            for (int c = 0; c < 2; c++)
                assert_near(harness->fragments.color[0][c].lane[lane], lane, 0);
    }
}

static void pow_has_one_value_whatever_is_constant(void **state)
{
    Harness *harness = *state;
    static const float bases[8] = {0.99f, -0.5f, 0, 1.25f}, exponents[] = {0, 1, 2, 3, 4, 8, 9, 30, 255, 256, 2.2f, -1};
    memcpy(&harness->fragments.varying[0][0], bases, sizeof bases);
    for (int i = 0; i < 2 * COUNT_OF(exponents); i++) {
        float exponent = harness->uniforms[0] = exponents[i / 2];
        harness->fragments.varying[0][1] = (Row){{exponent, exponent, exponent, exponent, 0.5f, 7}};
        IrBuilder *ir = ir_create(IR_FRAGMENT);
        IrValue spellings[] = {ir_float(ir, exponent), ir_uniform(ir, 0), ir_input(ir, 1)};
        for (int c = 0; c < 3; c++)
            ir_output(ir, IR_OUTPUT_COLOR + c, ir_binary(ir, IR_POW, ir_input(ir, 0), spellings[c]));
        assert_int_equal(harness_compile(harness, ir, tier_settings(i % 2 ? TIER_CODE : TIER_EXECUTOR)), IR_OK);
        ir_destroy(ir);
        harness_run(harness, 8);
        for (int lane = 0; lane < 4; lane++) {
            bool keeps_sign = exponent == floorf(exponent) && exponent >= 0 && exponent <= 8;
            double expected = pow(keeps_sign || bases[lane] > 0 ? (double)bases[lane] : 0, exponent);
            float folded = evaluate(IR_POW, bases[lane], exponent);
            assert_true(folded == expected || fabs(folded - expected) <= 2e-5 * fabs(expected));
            for (int c = 0; c < 3; c++)
                assert_true(harness->fragments.color[0][c].lane[lane] == folded);
        }
    }
}

static IrDouble words_of(double value)
{
    IrDouble words;
    memcpy(&words, &value, sizeof words);
    return isnan(value) ? (IrDouble){UINT32_MAX, UINT32_MAX} : words;
}

/* Each lane has another pair of them. */
static void doubles_are_exact_on_every_tier(void **state)
{
    static const double values[] = {0.1,          -2.5,  3.5,     -0.0,     -0.3, 0x1p52 + 1,
                                    0x1p51 + 0.5, 1e100, 1 / 3.0, INFINITY, NAN};
    static const IrOperation operations[] = {IR_FLOOR,    IR_TRUNCATE, IR_ROUND,  IR_SQRT,        IR_ADD,
                                             IR_SUBTRACT, IR_MULTIPLY, IR_DIVIDE, IR_MULTIPLY_ADD};
    enum { COUNT = COUNT_OF(values) };
    Harness *harness = *state;
    for (int i = 0; i < 2 * TS_BATCH; i++) {
        int lane = i / 2;
        uint32_t words[2];
        memcpy(words, &values[(i % 2 ? lane / COUNT : lane) % COUNT], sizeof words);
        for (int k = 0; k < 2; k++)
            memcpy(&harness->fragments.varying[VARYING_GENERIC][i % 2 * 2 + k].lane[lane], &words[k], sizeof *words);
    }
    for (int i = 0; i < TIER_COUNT * COUNT_OF(operations); i++) {
        IrBuilder *ir = ir_create(IR_FRAGMENT);
        IrValue in[4];
        for (int c = 0; c < 4; c++)
            in[c] = ir_input(ir, 4 * VARYING_GENERIC + c);
        IrDouble result = ir_double(ir, operations[i / TIER_COUNT],
                                    (IrDouble[]){{in[0], in[1]}, {in[2], in[3]}, {IR_ZERO, ir_bits(ir, 0xBFF00000)}});
        ir_output(ir, IR_OUTPUT_COLOR, result.low);
        ir_output(ir, IR_OUTPUT_COLOR + 1, result.high);
        assert_int_equal(harness_compile(harness, ir, tier_settings(i % TIER_COUNT)), IR_OK);
        ir_destroy(ir);
        harness_run(harness, TS_BATCH);
        for (int lane = 0; lane < TS_BATCH; lane++) {
            double a = values[lane % COUNT], b = values[lane / COUNT % COUNT];
            double expected[] = {floor(a), trunc(a), nearbyint(a), sqrt(a), a + b, a - b, a * b, a / b, fma(a, b, -1)};
            IrDouble wanted = words_of(expected[i / TIER_COUNT]);
            IrDouble folded =
                ir_evaluate_double(operations[i / TIER_COUNT], (IrDouble[]){words_of(a), words_of(b), words_of(-1)});
            assert_memory_equal(&folded, &wanted, sizeof wanted);
            assert_int_equal(float_bits(harness->fragments.color[0][0].lane[lane]), wanted.low);
            assert_int_equal(float_bits(harness->fragments.color[0][1].lane[lane]), wanted.high);
        }
    }
}

TEST_GROUP(operations, cmocka_unit_test(operations_mean_what_glsl_says),
           cmocka_unit_test(min_and_max_prefer_a_number_to_nan), cmocka_unit_test(integer_division_never_traps),
           cmocka_unit_test(integer_operations_are_exact), cmocka_unit_test(halves_convert_exactly_and_ties_go_to_even),
           cmocka_unit_test(a_nan_shows_the_same_bits_on_every_cpu), cmocka_unit_test(a_fused_sum_is_rounded_once),
           cmocka_unit_test(the_rough_inverse_square_root_keeps_its_bound),
           cmocka_unit_test(a_quotient_that_a_float_holds_is_exact),
           HARNESS_TEST(whole_numbers_divide_exactly_by_a_uniform),
           HARNESS_TEST(pow_has_one_value_whatever_is_constant), HARNESS_TEST(doubles_are_exact_on_every_tier))
