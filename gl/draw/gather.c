/* Holds or copies the elements that a draw's ranges and instances use. */
#include "core/geometry/indices.h"
#include "gl/context.h"
#include "gl/draw/gathering.h"

#include <string.h>

/* A draw that spans this many times more vertices than it uses is copied vertex by vertex. */
enum { SPARSE_RATIO = 4 };

bool hold_buffer(Gathering *work, Buffer *buffer)
{
    REQUIRE_MEMORY_OR(work->gl, renderer_hold(work->gl->renderer, &buffer->store->resource, buffer->size), false);
    return true;
}

void *allocate_copy(Gathering *work, Buffer *buffer, size_t bytes)
{
    if (buffer)
        buffer->copy_budget -= bytes < buffer->copy_budget ? bytes : buffer->copy_budget;
    return work->to.allocate(work->gl, bytes);
}

/* In the order of their addresses, so that interleaved arrays are neighbours. False if one is empty. */
static bool find_arrays(Gathering *work, uint64_t slots)
{
    const ArraySet *set = &work->gl->arrays->bound->set;
    int count = 0;
    work->extent = UINT32_MAX;
    FOR_EACH_BIT (slot, slots & array_set_slots(set)) {
        ArraySource source = array_source(set, (int)slot);
        if (source.extent == 0)
            return false;
        if (!source.array.divisor && source.extent < work->extent)
            work->extent = source.extent;

        int i = count++;
        for (; i > 0 && (uintptr_t)work->arrays[i - 1].data > (uintptr_t)source.array.data; i--) {
            work->arrays[i] = work->arrays[i - 1];
            work->buffers[i] = work->buffers[i - 1];
            work->extents[i] = work->extents[i - 1];
        }
        work->arrays[i] = source.array;
        work->buffers[i] = source.buffer;
        work->extents[i] = source.extent;
    }
    work->draw->arrays = work->arrays;
    work->draw->array_count = count;
    return true;
}

static uint32_t clamp_vertex(const Gathering *work, const DrawRange *range, uint32_t index)
{
    int64_t vertex = (int64_t)index + (int32_t)range->base_vertex;
    return vertex < 0 ? 0 : vertex < work->extent ? (uint32_t)vertex : work->extent - 1;
}

/* The application's own word for it, in glDrawRangeElements, is too often wrong to read memory by. */
static IndexBounds vertices_used(const Gathering *work)
{
    const Draw *draw = work->draw;
    const IndexKernels *kernels = index_kernels(work->gl->settings.kernels);
    IndexBounds all = {UINT32_MAX, 0};
    for (const DrawRange *range = work->ranges; range < work->ranges + draw->range_count; range++) {
        IndexBounds own = {range->first, range->first + range->count - 1};
        if (draw->indices)
            own = kernels->bounds((const uint8_t *)draw->indices + (size_t)range->first * (size_t)draw->index_bytes,
                                  draw->index_bytes, range->count);
        uint32_t low = clamp_vertex(work, range, own.low), high = clamp_vertex(work, range, own.high);
        all.low = low < all.low ? low : all.low;
        all.high = high > all.high ? high : all.high;
    }
    return all;
}

/* Arrays that move on together, and lie within one stride of each other. */
typedef struct {
    int first, end;
    const uint8_t *data;
    size_t stride, bytes;
    Buffer *buffer;
    uint32_t divisor, extent;
} Interleaving;

static Interleaving interleaving_from(const Gathering *work, int first)
{
    const VertexArray *leader = &work->arrays[first];
    Interleaving group = {first,           first,     leader->data, leader->stride, 0, work->buffers[first],
                          leader->divisor, UINT32_MAX};
    for (; group.end < work->draw->array_count; group.end++) {
        const VertexArray *array = &work->arrays[group.end];
        size_t reach = (uintptr_t)array->data - (uintptr_t)group.data + element_bytes(array->type, array->components);
        bool moves_along = array->stride == group.stride && array->divisor == group.divisor;
        if (group.end > first && (work->buffers[group.end] != group.buffer || !moves_along || reach > group.stride))
            break;
        group.bytes = reach > group.bytes ? reach : group.bytes;
        group.extent = work->extents[group.end] < group.extent ? work->extents[group.end] : group.extent;
    }
    return group;
}

static void move_group(Gathering *work, const Interleaving *group, const uint8_t *data, size_t stride)
{
    for (int i = group->first; i < group->end; i++) {
        work->arrays[i].data = data + ((uintptr_t)work->arrays[i].data - (uintptr_t)group->data);
        work->arrays[i].stride = (uint32_t)stride;
    }
}

static bool take_elements(Gathering *work, const Interleaving *group, size_t first, size_t count)
{
    const uint8_t *from = group->data + first * group->stride;
    if (may_hold(work, group->buffer)) {
        move_group(work, group, from, group->stride);
        return hold_buffer(work, group->buffer);
    }

    size_t stride = group->stride > 4 * group->bytes ? group->bytes : group->stride;
    size_t bytes = (count - 1) * stride + group->bytes;
    uint8_t *copy = allocate_copy(work, group->buffer, bytes);
    if (!copy)
        return false;
    if (stride == group->stride)
        memcpy(copy, from, bytes);
    else
        for (size_t i = 0; i < count; i++)
            memcpy(copy + i * stride, from + i * group->stride, stride);
    move_group(work, group, copy, stride);
    return true;
}

static bool take_instances(Gathering *work, const Interleaving *group)
{
    const Draw *draw = work->draw;
    size_t first = (size_t)work->base_instance + draw->first_instance / group->divisor;
    size_t last = (size_t)work->base_instance + (draw->first_instance + draw->further_instances) / group->divisor;
    last = last < group->extent ? last : group->extent - 1;
    first = first < last ? first : last;
    for (int i = group->first; i < group->end; i++)
        work->arrays[i].last_element = (uint32_t)(last - first);
    return take_elements(work, group, first, last - first + 1);
}

static bool take_each_vertex(Gathering *work, const Interleaving *group, const uint32_t *vertices)
{
    uint8_t *copy = allocate_copy(work, group->buffer, work->used * group->bytes);
    if (!copy)
        return false;
    for (size_t i = 0; i < work->used; i++)
        memcpy(copy + i * group->bytes, group->data + vertices[i] * group->stride, group->bytes);
    move_group(work, group, copy, group->bytes);
    return true;
}

/* Makes the draw one with no indices, and returns the numbers that its vertices had. NULL if memory runs out. */
static const uint32_t *number_in_order(Gathering *work)
{
    Draw *draw = work->draw;
    uint32_t *vertices = work->to.allocate(work->gl, work->used * sizeof *vertices), count = 0;
    if (!vertices)
        return NULL;
    for (DrawRange *range = work->ranges; range < work->ranges + draw->range_count; range++) {
        for (uint32_t k = range->first; k - range->first < range->count; k++)
            vertices[count++] =
                clamp_vertex(work, range, draw->indices ? index_at(draw->indices, draw->index_bytes, k) : k);
        range->first = count - range->count;
        range->base_vertex = 0;
    }
    draw->indices = NULL;
    draw->index_bytes = 0;
    draw->first_vertex = 0;
    draw->vertex_count = count;
    return vertices;
}

static bool gather_vertices(Gathering *work)
{
    Draw *draw = work->draw;
    bool copies = false;
    for (int i = 0; i < draw->array_count; i++)
        copies |= !work->arrays[i].divisor && !may_hold(work, work->buffers[i]);
    IndexBounds used = copies ? vertices_used(work) : (IndexBounds){0, work->extent - 1};
    draw->first_vertex = used.low;
    draw->vertex_count = used.high - used.low + 1;

    bool is_sparse = copies && draw->vertex_count / SPARSE_RATIO > work->used;
    const uint32_t *vertices = is_sparse ? number_in_order(work) : NULL;
    if (is_sparse && !vertices)
        return false;
    const Buffer *held = NULL;
    for (int first = 0; first < draw->array_count;) {
        if (!copies && !work->arrays[first].divisor) { /* it is read in place, from its first element */
            Buffer *buffer = work->buffers[first++];
            if (buffer != held && !hold_buffer(work, buffer))
                return false;
            held = buffer;
            continue;
        }
        Interleaving group = interleaving_from(work, first);
        bool is_taken = group.divisor ? take_instances(work, &group)
                        : is_sparse   ? take_each_vertex(work, &group, vertices)
                                      : take_elements(work, &group, draw->first_vertex, draw->vertex_count);
        if (!is_taken)
            return false;
        first = group.end;
    }
    if (is_sparse)
        work->arrays[draw->array_count++] =
            (VertexArray){vertices, sizeof *vertices, ATTRIBUTE_VERTEX_ID, 1, ELEMENT_UINT32, .flags = ARRAY_INTEGER};
    return true;
}

bool gather_geometry(GlContext *gl, const ArrayCall *call, uint64_t slots, Destination to, VertexArray *arrays,
                     Draw *geometry)
{
    Gathering work; /* not zeroed: most of its lists go unused */
    work.gl = gl;
    work.to = to;
    work.draw = geometry;
    work.arrays = arrays;
    work.base_instance = call->base_instance;
    *geometry = (Draw){.first_instance = call->first_instance, .further_instances = call->further_instances};
    return find_arrays(&work, slots) && gather_ranges(&work, call) && gather_vertices(&work);
}
