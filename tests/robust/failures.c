#include "tests/robust/failures.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/mman.h>

static struct {
    atomic_long requests, first_failure, failures;
} plans[RESOURCE_COUNT];

void start_failing(Resource resource, long successes, long failures)
{
    plans[resource].requests = 0;
    plans[resource].first_failure = successes;
    plans[resource].failures = failures;
}

bool stop_failing(Resource resource)
{
    plans[resource].failures = 0;
    return plans[resource].requests > plans[resource].first_failure;
}

static bool fails(Resource resource)
{
    long number = plans[resource].requests++ - plans[resource].first_failure;
    if (number < 0 || number >= plans[resource].failures)
        return false;
    errno = ENOMEM;
    return true;
}

#define WRAP(resource, Result, name, failure, parameters, arguments)  \
    Result __real_##name parameters;                                  \
    Result __wrap_##name parameters;                                  \
    Result __wrap_##name parameters                                   \
    {                                                                 \
        return fails(resource) ? (failure) : __real_##name arguments; \
    }

WRAP(ALLOCATIONS, void *, malloc, NULL, (size_t size), (size))
WRAP(ALLOCATIONS, void *, calloc, NULL, (size_t count, size_t size), (count, size))
WRAP(ALLOCATIONS, void *, realloc, NULL, (void *old, size_t size), (old, size))
WRAP(ALLOCATIONS, void *, reallocarray, NULL, (void *old, size_t count, size_t size), (old, count, size))
WRAP(ALLOCATIONS, void *, aligned_alloc, NULL, (size_t alignment, size_t size), (alignment, size))
WRAP(ALLOCATIONS, int, posix_memalign, ENOMEM, (void **made, size_t alignment, size_t size), (made, alignment, size))
WRAP(ALLOCATIONS, char *, strdup, NULL, (const char *text), (text))
WRAP(ALLOCATIONS, void *, mmap, MAP_FAILED, (void *at, size_t size, int access, int flags, int file, off_t offset),
     (at, size, access, flags, file, offset))
WRAP(THREADS, int, pthread_create, EAGAIN,
     (pthread_t * thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument),
     (thread, attributes, run, argument))
