/* cmocka, and a main() for every test program. Each file of tests ends with its group:
 *
 *     TEST_GROUP(stipple, cmocka_unit_test(starts_as_all_ones), CANVAS_TEST(masks_depth_too))
 *
 * The program runs every group, or with an argument only the tests whose names match it (* and ? are wild). */
#pragma once

#include "core/basics.h"
#include "tests/support/random.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

/* Begins a test that needs nothing from cmocka's state. */
#define TEST(name) static void name(void **state __attribute__((unused)))

typedef struct TestGroup {
    const char *name;
    const struct CMUnitTest *tests;
    int count;
    struct TestGroup *next;
} TestGroup;

void test_group_add(TestGroup *group);

#define TEST_GROUP(group_name, ...)                                           \
    __attribute__((constructor)) static void add_##group_name##_tests(void)   \
    {                                                                         \
        static const struct CMUnitTest tests[] = {__VA_ARGS__};               \
        static TestGroup group = {#group_name, tests, COUNT_OF(tests), NULL}; \
        test_group_add(&group);                                               \
    }

/* Unlike cmocka's own, this fails on NaN. */
#define assert_near(actual, expected, tolerance) check_near(actual, expected, tolerance, __FILE__, __LINE__)

static inline void check_near(double actual, double expected, double tolerance, const char *file, int line)
{
    if (actual >= expected - tolerance && actual <= expected + tolerance)
        return;
    print_error("%.9g is not within %g of %.9g\n", actual, tolerance, expected);
    _fail(file, line);
}
