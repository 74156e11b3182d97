/* The memory that one thread works in. Each thread of the pool has its own, and each renderer has one for its caller.
 */
#pragma once

#include "core/geometry/chunk.h"
#include "core/tile/job.h"

typedef struct {
    Geometry *geometry;
    Tile *tile;
    void *stage_scratch;
    size_t mapped_bytes;
    Binner binner;
    Counts counts;
} Worker;

/* False if memory runs out. */
bool worker_init(Worker *worker);
void worker_destroy(Worker *worker);
