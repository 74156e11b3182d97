/* Runs the vector checks on the values where CPUs and fallbacks tend to disagree. It does without cmocka, so that
 * it can be cross-compiled with a bare toolchain. */
#include "tests/simd/checks.h"
#include "tests/support/random.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TRIALS = 4000, SIGN = INT32_MIN, EXPONENT = 0x7F800000 };

static const float awkward_floats[] = {
    0,        1,       0.5f,           0x1.fffffep-2f, 0x1.000002p-1f, 1.5f,           2.5f,
    254.5f,   255.5f,  0x1p22f,        0x1p23f,        0x1.fffffep22f, 0x1.000002p22f, 0x1.000002p23f,
    0x1p24f,  0x1p31f, 0x1.fffffep30f, 0x1p32f,        FLT_MIN,        0x1p-140f,      FLT_MAX,
    INFINITY, NAN,
};

static const int32_t awkward_integers[] = {
    0, 1, -1, 31, 32, 33, 255, 256, 0x4000, 32767, 32768, -32768, -32769, 65535, 0x1000001, INT32_MAX, INT32_MIN,
};

static uint32_t random_lane(Random *random, int kind)
{
    Lanes lane = {0};
    switch (kind) {
    case 0:
        lane.f[0] = RANDOM_PICK(random, awkward_floats);
        return lane.u[0] | (random_bits(random) & (uint32_t)SIGN);
    case 1:
        return (uint32_t)RANDOM_PICK(random, awkward_integers);
    case 2:
        lane.i16[0] = (int16_t)RANDOM_PICK(random, awkward_integers);
        lane.i16[1] = (int16_t)RANDOM_PICK(random, awkward_integers);
        return lane.u[0];
    case 3:
        lane.f[0] = (float)random_int(random, -40, 40) / 4;
        return lane.u[0];
    case 4:
        return (uint32_t)random_int(random, -2, 34);
    default:
        return random_bits(random);
    }
}

static uint32_t canonical_float(uint32_t bits)
{
    if ((bits & ~(uint32_t)SIGN) > EXPONENT)
        return UINT32_MAX;
    return bits & EXPONENT ? bits : bits & (uint32_t)SIGN;
}

static void print_lanes(const char *name, const Lanes *lanes)
{
    printf("%10s", name);
    for (int i = 0; i < COUNT_OF(lanes->u); i++)
        printf(" %08x", lanes->u[i]);
    printf("\n");
}

static bool passes(const VectorCheck *check)
{
    Random random = {1};
    for (int trial = 0; trial < TRIALS; trial++) {
        Lanes operand[4], got, expected;
        for (int n = 0; n < COUNT_OF(operand); n++) {
            int kind = trial % 2 ? trial / 2 % 6 : random_int(&random, 0, 5);
            for (int i = 0; i < COUNT_OF(got.u); i++)
                operand[n].u[i] = random_lane(&random, kind);
        }
        check->run(operand, &got, &expected);
        for (int i = 0; check->gives_floats && i < COUNT_OF(got.u); i++) {
            got.u[i] = canonical_float(got.u[i]);
            expected.u[i] = canonical_float(expected.u[i]);
        }
        if (memcmp(&got, &expected, sizeof got) == 0)
            continue;
        for (int n = 0; n < 3; n++)
            print_lanes("operand", &operand[n]);
        print_lanes("got", &got);
        print_lanes("expected", &expected);
        return false;
    }
    return true;
}

int main(void)
{
    int passed = 0, failed = 0;
    FloatMode mode = float_mode_enter();
    for (KernelSet set = 0; set < KERNEL_SET_COUNT; set++) {
        if (!kernel_set_is_available(set))
            continue;
        const VectorChecks *checks = vector_checks(set);
        for (int i = 0; i < checks->count; i++) {
            if (passes(&checks->check[i])) {
                passed++;
            } else {
                printf("%s differs from plain C in the %s kernels\n", checks->check[i].name, kernel_set_name(set));
                failed++;
            }
        }
    }
    float_mode_leave(mode);
    printf("%d passed, %d failed\n", passed, failed);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
