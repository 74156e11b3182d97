/* Our transcendental functions, against libm's doubles. */
#include "simd/maths_scalar.h"
#include "tests/fixed/maths_kernel.h"
#include "tests/support/test.h"

#include <math.h>

enum { TRIALS = 20000 };

/* Fails unless every kernel set gives the same bits. */
static float vector(MathsFunction function, float x, float y)
{
    static int lane;
    lane = (lane + 1) % 8;
    FloatMode mode = float_mode_enter();
    float portable = maths_kernels(KERNELS_PORTABLE)->apply(function, lane, x, y);
    float native = maths_kernels(kernel_set_best())->apply(function, lane, x, y);
    float_mode_leave(mode);
    assert_memory_equal(&portable, &native, sizeof(float));
    return native;
}

static void assert_relatively_near(double actual, double expected, double error)
{
    assert_near(actual, expected, fabs(expected) * error);
}

TEST(exp2_and_log2_are_accurate)
{
    Random random = {1};
    for (int i = 0; i < TRIALS; i++) {
        double x = random_float(&random, -125, 127) * (i % 2 ? 1 : 0.01f);
        assert_relatively_near(vector(MATHS_EXP2, (float)x, 0), exp2(x), 0x1p-22);
        assert_relatively_near(scalar_exp2(x), exp2(x), 1e-13);
        x = (float)exp2(x);
        assert_relatively_near(vector(MATHS_LOG2, (float)x, 0), log2(x), 0x1p-21);
        assert_relatively_near(scalar_log2(x), log2(x), 1e-13);
    }
}

TEST(powers_of_two_are_exact)
{
    for (int n = -126; n <= 127; n++) {
        float power = ldexpf(1, n);
        assert_true(vector(MATHS_EXP2, (float)n, 0) == power && scalar_exp2(n) == power);
        assert_true(vector(MATHS_LOG2, power, 0) == (float)n && scalar_log2(power) == n);
    }
}

TEST(pow_is_accurate)
{
    Random random = {2};
    for (int i = 0; i < TRIALS; i++) {
        double base = random_float(&random, 0.05f, 4);
        double exponent = random_float(&random, -8, 8);
        assert_relatively_near(vector(MATHS_POW, (float)base, (float)exponent), pow(base, exponent), 5e-6);
        assert_relatively_near(scalar_pow(base, exponent), pow(base, exponent), 1e-13);
    }
}

TEST(sin_and_cos_are_accurate)
{
    Random random = {3};
    for (int i = 0; i < TRIALS; i++) {
        double x = random_float(&random, -7, 7) * (i % 2 ? 1.0f : 14000.0f);
        assert_near(vector(MATHS_SIN, (float)x, 0), sin(x), 0x1p-21);
        assert_near(vector(MATHS_COS, (float)x, 0), cos(x), 0x1p-21);
        SinCos turn = scalar_sin_cos_degrees(x);
        assert_near(turn.sin, sin(fmod(x, 360) * M_PI / 180), 1e-13);
        assert_near(turn.cos, cos(fmod(x, 360) * M_PI / 180), 1e-13);
    }
}

TEST(right_angles_are_exact)
{
    static const double sines[] = {0, 1, 0, -1};
    for (int quarters = -8; quarters <= 8; quarters++) {
        for (int far = 0; far < 2; far++) {
            SinCos turn = scalar_sin_cos_degrees(90.0 * quarters + 360e10 * far);
            assert_true(turn.sin == sines[quarters & 3] && turn.cos == sines[(quarters + 1) & 3]);
        }
    }
}

TEST(the_ends_of_the_ranges_are_defined)
{
    assert_true(vector(MATHS_EXP2, 128, 0) == INFINITY && vector(MATHS_EXP2, INFINITY, 0) == INFINITY);
    assert_true(vector(MATHS_EXP2, -127, 0) == 0 && vector(MATHS_EXP2, -INFINITY, 0) == 0);
    assert_true(vector(MATHS_LOG2, 0, 0) == -INFINITY && vector(MATHS_LOG2, INFINITY, 0) == INFINITY);
    assert_true(vector(MATHS_POW, 0, 0) == 1 && scalar_pow(0, 0) == 1);
    assert_true(vector(MATHS_POW, 0, 0.01f) == 0 && scalar_pow(0, 0.01) == 0);
    assert_true(vector(MATHS_POW, 0, -1) == INFINITY && scalar_pow(0, -1) == INFINITY);
    assert_true(vector(MATHS_POW, 1, 128) == 1 && vector(MATHS_POW, -2, 3) == 0);
    assert_true(vector(MATHS_SIN, 0, 0) == 0 && vector(MATHS_COS, 0, 0) == 1);
}

TEST(no_input_gives_nan)
{
    static const float awkward[] = {0, -0.0f, 1, -1, 1e-40f, 3e38f, -3e38f, 1e9f, -1e12f, INFINITY, -INFINITY, NAN};
    for (int i = 0; i < COUNT_OF(awkward); i++) {
        for (int j = 0; j < COUNT_OF(awkward); j++) {
            for (int function = 0; function < MATHS_COUNT; function++)
                assert_false(isnan(vector((MathsFunction)function, awkward[i], awkward[j])));
            assert_false(isnan(scalar_pow(awkward[i], awkward[j])));
        }
        assert_near(vector(MATHS_SIN, awkward[i], 0), 0, 1);
        assert_near(vector(MATHS_COS, awkward[i], 0), 0, 1);
        assert_near(scalar_sin_cos_degrees(awkward[i]).sin, 0, 1);
    }
}

TEST_GROUP(maths, cmocka_unit_test(exp2_and_log2_are_accurate), cmocka_unit_test(powers_of_two_are_exact),
           cmocka_unit_test(pow_is_accurate), cmocka_unit_test(sin_and_cos_are_accurate),
           cmocka_unit_test(right_angles_are_exact), cmocka_unit_test(the_ends_of_the_ranges_are_defined),
           cmocka_unit_test(no_input_gives_nan))
