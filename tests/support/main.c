#include "tests/support/test.h"

#include <stdlib.h>

static TestGroup *first_group;

void test_group_add(TestGroup *group)
{
    TestGroup **end = &first_group;
    while (*end)
        end = &(*end)->next;
    *end = group;
}

int main(int argc, char **argv)
{
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    bool passed = first_group != NULL;
    for (const TestGroup *group = first_group; group; group = group->next)
        passed &= _cmocka_run_group_tests(group->name, group->tests, (size_t)group->count, NULL, NULL) == 0;
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
