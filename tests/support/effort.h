/* How many seeds a property test tries. TEST_EFFORT=50 in the environment makes it fifty times as many. */
#pragma once

#include <stdlib.h>

static inline int seeds_to_try(int usual)
{
    const char *effort = getenv("TEST_EFFORT");
    return effort ? (int)(usual * strtod(effort, NULL)) + 1 : usual;
}
