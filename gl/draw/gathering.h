/* What the two halves of gather_geometry() share: the ranges come first, and say which vertices are needed. */
#pragma once

#include "gl/draw/arrays.h"
#include "gl/draw/gather.h"

typedef struct {
    GlContext *gl;
    Destination to;
    Draw *draw;
    VertexArray *arrays; /* they point to element 0 in the application's memory, until they are held or copied */
    Buffer *buffers[CURRENT_COUNT];
    uint32_t extents[CURRENT_COUNT]; /* how many elements each has */
    uint32_t base_instance;
    DrawRange *ranges;
    int range_capacity;
    uint32_t extent; /* how many vertices every array has, of those with no divisor */
    uint64_t used;   /* the sum of the ranges' counts */
} Gathering;

/* Sets the draw's ranges and indices. False if there is nothing to draw; any error has been raised. */
bool gather_ranges(Gathering *work, const ArrayCall *call);

static inline bool may_hold(const Gathering *work, const Buffer *buffer)
{
    return buffer && buffer->copy_budget == 0 && !work->to.is_for_list;
}

/* False, with the error raised, if memory runs out. */
bool hold_buffer(Gathering *work, Buffer *buffer);
/* Memory for a copy of some of `buffer`, which is NULL for client memory. NULL, with the error raised, if there is
 * none.
 */
void *allocate_copy(Gathering *work, Buffer *buffer, size_t bytes);
