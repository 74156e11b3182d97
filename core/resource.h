/* Reference counting for whatever recorded drawing may point to: images, buffers, shader code.
 * Any thread may retain and release. The last release destroys. */
#pragma once

#include "core/basics.h"

#include <stdatomic.h>

typedef struct Resource Resource;
struct Resource {
    atomic_int references;
    atomic_int scenes;               /* how many undrawn scenes use it; each holds a reference too */
    atomic_uint_fast64_t last_scene; /* lets a scene hold it only once */
    void (*destroy)(Resource *resource);
};

typedef enum { ACCESS_READ, ACCESS_WRITE } Access;

/* Starts with one reference. */
static inline void resource_init(Resource *resource, void (*destroy)(Resource *))
{
    atomic_init(&resource->references, 1);
    atomic_init(&resource->scenes, 0);
    atomic_init(&resource->last_scene, 0);
    resource->destroy = destroy;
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

/* Whether workers may still read it. If so, change a copy instead, or finish drawing first. */
static inline bool resource_is_in_flight(Resource *resource)
{
    return atomic_load_explicit(&resource->scenes, memory_order_acquire) > 0;
}
