/* Reference counting for whatever recorded drawing may point to: images, buffers, shader code.
 * Any thread may retain and release. The last release destroys. */
#pragma once

#include "core/basics.h"

#include <stdatomic.h>

typedef enum { ACCESS_READ, ACCESS_WRITE } Access;

typedef struct Resource Resource;
struct Resource {
    atomic_int references;
    void (*destroy)(Resource *resource);

    /* The scheduler's own: see core/schedule/pass.h. */
    atomic_int uses;                /* by passes that are not done; each holds a reference too */
    atomic_int open_uses;           /* those of them that are still being recorded */
    atomic_int writers;             /* submitted passes that write it */
    atomic_uint_fast64_t last_pass; /* lets a pass hold it only once */
    struct Use *first_use, *last_use;
};

/* Starts with one reference. */
static inline void resource_init(Resource *resource, void (*destroy)(Resource *))
{
    *resource = (Resource){.references = 1, .destroy = destroy};
}

static inline void resource_retain(Resource *resource)
{
    atomic_fetch_add_explicit(&resource->references, 1, memory_order_relaxed);
}

static inline void resource_release(Resource *resource)
{
    if (resource && atomic_fetch_sub_explicit(&resource->references, 1, memory_order_acq_rel) == 1)
        resource->destroy(resource);
}

/* Whether workers may still use it. If so, change a copy instead, or wait first. */
static inline bool resource_is_in_flight(Resource *resource)
{
    return atomic_load_explicit(&resource->uses, memory_order_acquire) > 0;
}
