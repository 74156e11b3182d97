/* Makes allocations fail, and the creation of threads. The linker sends the library's calls here. */
#pragma once

#include <stdbool.h>

typedef enum { ALLOCATIONS, THREADS, RESOURCE_COUNT } Resource;

/* After `successes` more requests, `failures` of them fail. */
void start_failing(Resource resource, long successes, long failures);
/* Returns whether any did fail. */
bool stop_failing(Resource resource);
