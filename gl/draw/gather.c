#include "gl/draw/gather.h"

#include "gl/context.h"
#include "gl/draw/arrays.h"
#include "gl/draw/batch.h"

#include <string.h>

/* A draw that spans this many times more vertices than it uses is copied vertex by vertex. */
enum { SPARSE_RATIO = 4 };

typedef struct {
    GlContext *gl;
    Destination to;
    Draw *draw;
    VertexArray *arrays; /* they point to vertex 0 in the application's memory, until they are held or copied */
    const ClientArray *sources[CURRENT_COUNT];
    DrawRange *ranges;
    uint32_t extent; /* how many vertices every array has */
    uint64_t used;   /* the sum of the ranges' counts */
} Gathering;

static bool may_hold(const Gathering *work, const Buffer *buffer)
{
    return buffer && buffer->copy_budget == 0 && !work->to.is_for_list;
}

static bool hold(Gathering *work, Buffer *buffer)
{
    REQUIRE_MEMORY_OR(work->gl, renderer_hold(work->gl->renderer, &buffer->store->resource, buffer->size), false);
    return true;
}

static void spend_budget(Buffer *buffer, size_t bytes)
{
    if (buffer)
        buffer->copy_budget -= bytes < buffer->copy_budget ? bytes : buffer->copy_budget;
}

/* In the order of their addresses, so that interleaved arrays are neighbours. */
static void find_arrays(Gathering *work, uint64_t slots)
{
    const ArraySet *set = &work->gl->arrays->bound->set;
    int count = 0;
    work->extent = UINT32_MAX;
    FOR_EACH_BIT (slot, slots & array_set_slots(set)) {
        const ClientArray *source = array_for_slot(set, (int)slot);
        const uint8_t *first;
        uint32_t extent = array_extent(source, &first);
        work->extent = extent < work->extent ? extent : work->extent;

        int i = count++;
        for (; i > 0 && (uintptr_t)work->arrays[i - 1].data > (uintptr_t)first; i--) {
            work->arrays[i] = work->arrays[i - 1];
            work->sources[i] = work->sources[i - 1];
        }
        work->sources[i] = source;
        work->arrays[i] = (VertexArray){.data = first,
                                        .stride = (uint32_t)array_stride(source),
                                        .slot = (uint8_t)slot,
                                        .components = source->components,
                                        .type = source->type,
                                        .normalized = source->normalized && source->type < ELEMENT_FLOAT};
    }
    work->draw->arrays = work->arrays;
    work->draw->array_count = count;
}

/* Of `count` things from number `first`, those that are among the first `available`, and make whole primitives. */
static uint32_t usable_count(GLenum mode, size_t first, size_t count, size_t available)
{
    size_t left = first < available ? available - first : 0;
    return whole_vertices((Topology)mode, (uint32_t)(count < left ? count : left));
}

static void add_range(Gathering *work, GLenum mode, uint32_t first, uint32_t count)
{
    if (count > 0)
        work->ranges[work->draw->range_count++] = (DrawRange){(Topology)mode, first, count};
    work->used += count;
}

static uint32_t usable_indices(const Gathering *work, const ArrayCall *call, const Buffer *buffer, int i)
{
    uintptr_t offset = (uintptr_t)call->indices[i];
    size_t available = offset ? SIZE_MAX : 0;
    if (buffer)
        available = offset < buffer->size ? (buffer->size - offset) >> (work->draw->index_bytes / 2) : 0;
    return usable_count(call->mode, 0, (size_t)call->counts[i], available);
}

static bool gather_indices(Gathering *work, const ArrayCall *call)
{
    Buffer *buffer = work->gl->arrays->bound->set.element_buffer;
    int shift = (int)(call->index_type - GL_UNSIGNED_BYTE) / 2;
    work->draw->index_bytes = 1 << shift;
    uint64_t total = 0;
    uintptr_t offset_bits = 0;
    for (int i = 0; i < call->draws; i++) {
        total += usable_indices(work, call, buffer, i);
        offset_bits |= (uintptr_t)call->indices[i];
    }
    if (total == 0)
        return false;
    REQUIRE_MEMORY_OR(work->gl, total <= UINT32_MAX, false);

    bool holds = may_hold(work, buffer) && offset_bits % (1U << shift) == 0;
    uint8_t *indices = holds ? buffer->store->bytes : work->to.allocate(work->gl, total << shift);
    if (!indices || (holds && !hold(work, buffer)))
        return false;
    work->draw->indices = indices;
    for (int i = 0; i < call->draws; i++) {
        uintptr_t offset = (uintptr_t)call->indices[i];
        size_t count = usable_indices(work, call, buffer, i);
        if (!holds && count > 0)
            memcpy(indices + (work->used << shift), buffer ? buffer->store->bytes + offset : call->indices[i],
                   count << shift);
        add_range(work, call->mode, (uint32_t)(holds ? offset >> shift : work->used), (uint32_t)count);
    }
    spend_budget(buffer, total << shift);
    return true;
}

static inline uint32_t vertex_at(const void *indices, int index_bytes, size_t position)
{
    switch (index_bytes) {
    case 1:
        return ((const uint8_t *)indices)[position];
    case 2:
        return ((const uint16_t *)indices)[position];
    case 4:
        return ((const uint32_t *)indices)[position];
    default:
        return (uint32_t)position;
    }
}

typedef struct {
    uint32_t low, high;
} Span;

__attribute__((always_inline)) static inline void scan(Span *span, const void *indices, int bytes, DrawRange range)
{
    Span found = *span;
    for (size_t i = range.first; i < (size_t)range.first + range.count; i++) {
        uint32_t vertex = vertex_at(indices, bytes, i);
        found.low = vertex < found.low ? vertex : found.low;
        found.high = vertex > found.high ? vertex : found.high;
    }
    *span = found;
}

/* The application's own word for it, in glDrawRangeElements, is too often wrong to read memory by. */
static Span vertices_used(const Gathering *work)
{
    const Draw *draw = work->draw;
    Span span = {UINT32_MAX, 0};
    for (int i = 0; i < draw->range_count; i++) {
        DrawRange range = work->ranges[i];
        if (draw->index_bytes == 4) {
            scan(&span, draw->indices, 4, range);
        } else if (draw->index_bytes == 2) {
            scan(&span, draw->indices, 2, range);
        } else if (draw->index_bytes == 1) {
            scan(&span, draw->indices, 1, range);
        } else {
            scan(&span, NULL, 0, (DrawRange){.first = range.first, .count = 1});
            scan(&span, NULL, 0, (DrawRange){.first = range.first + range.count - 1, .count = 1});
        }
    }
    span.high = span.high < work->extent ? span.high : work->extent - 1;
    span.low = span.low < span.high ? span.low : span.high;
    return span;
}

/* Arrays that lie within one stride of each other. */
typedef struct {
    int first, end;
    const uint8_t *data;
    size_t stride, bytes;
} Interleaving;

static Interleaving interleaving_from(const Gathering *work, int first)
{
    Interleaving group = {first, first, work->arrays[first].data, work->arrays[first].stride, 0};
    for (; group.end < work->draw->array_count; group.end++) {
        const VertexArray *array = &work->arrays[group.end];
        size_t reach = (uintptr_t)array->data - (uintptr_t)group.data + array_element_bytes(work->sources[group.end]);
        bool is_same_memory = work->sources[group.end]->buffer == work->sources[first]->buffer;
        if (group.end > first && (!is_same_memory || array->stride != group.stride || reach > group.stride))
            break;
        group.bytes = reach > group.bytes ? reach : group.bytes;
    }
    return group;
}

static void move_group(Gathering *work, Interleaving group, const uint8_t *data, size_t stride)
{
    for (int i = group.first; i < group.end; i++) {
        work->arrays[i].data = data + ((uintptr_t)work->arrays[i].data - (uintptr_t)group.data);
        work->arrays[i].stride = (uint32_t)stride;
    }
}

static void *allocate_copy(Gathering *work, Interleaving group, size_t bytes)
{
    spend_budget(work->sources[group.first]->buffer, bytes);
    return work->to.allocate(work->gl, bytes);
}

static bool take_span(Gathering *work, Interleaving group)
{
    const uint8_t *from = group.data + work->draw->first_vertex * group.stride;
    size_t count = work->draw->vertex_count;
    Buffer *buffer = work->sources[group.first]->buffer;
    if (may_hold(work, buffer)) {
        move_group(work, group, from, group.stride);
        return hold(work, buffer);
    }

    size_t stride = group.stride > 4 * group.bytes ? group.bytes : group.stride;
    size_t bytes = (count - 1) * stride + group.bytes;
    uint8_t *copy = allocate_copy(work, group, bytes);
    if (!copy)
        return false;
    if (stride == group.stride)
        memcpy(copy, from, bytes);
    for (size_t i = 0; stride != group.stride && i < count; i++)
        memcpy(copy + i * stride, from + i * group.stride, stride);
    move_group(work, group, copy, stride);
    return true;
}

static bool take_each_vertex(Gathering *work, Interleaving group)
{
    const Draw *draw = work->draw;
    uint8_t *copy = allocate_copy(work, group, work->used * group.bytes);
    if (!copy)
        return false;
    move_group(work, group, copy, group.bytes);
    for (int i = 0; i < draw->range_count; i++) {
        for (size_t k = 0; k < work->ranges[i].count; k++, copy += group.bytes) {
            uint32_t vertex = vertex_at(draw->indices, draw->index_bytes, work->ranges[i].first + k);
            memcpy(copy, group.data + (vertex < work->extent ? vertex : work->extent - 1) * group.stride, group.bytes);
        }
    }
    return true;
}

static void number_in_order(Gathering *work)
{
    Draw *draw = work->draw;
    draw->indices = NULL;
    draw->index_bytes = 0;
    draw->first_vertex = 0;
    draw->vertex_count = 0;
    for (int i = 0; i < draw->range_count; i++) {
        work->ranges[i].first = draw->vertex_count;
        draw->vertex_count += work->ranges[i].count;
    }
}

static bool gather_vertices(Gathering *work)
{
    Draw *draw = work->draw;
    bool copies = false;
    for (int i = 0; i < draw->array_count; i++)
        copies |= !may_hold(work, work->sources[i]->buffer);
    Span span = copies ? vertices_used(work) : (Span){0, work->extent - 1};
    draw->first_vertex = span.low;
    draw->vertex_count = span.high - span.low + 1;

    bool is_sparse = copies && draw->vertex_count / SPARSE_RATIO > work->used;
    for (int first = 0; first < draw->array_count;) {
        Interleaving group = interleaving_from(work, first);
        if (!(is_sparse ? take_each_vertex(work, group) : take_span(work, group)))
            return false;
        first = group.end;
    }
    if (is_sparse)
        number_in_order(work);
    return true;
}

bool gather_geometry(GlContext *gl, const ArrayCall *call, uint64_t slots, Destination to, VertexArray *arrays,
                     Draw *geometry)
{
    Gathering work; /* not zeroed: most of `sources` goes unused */
    work.gl = gl;
    work.to = to;
    work.draw = geometry;
    work.arrays = arrays;
    work.used = 0;
    *geometry = (Draw){0};
    find_arrays(&work, slots);
    if (work.extent == 0 || call->draws == 0)
        return false;

    work.ranges = to.allocate(gl, (size_t)call->draws * sizeof *work.ranges);
    geometry->ranges = work.ranges;
    if (!work.ranges || (call->is_indexed && !gather_indices(&work, call)))
        return false;
    for (int i = 0; !call->is_indexed && i < call->draws; i++) {
        uint32_t first = (uint32_t)call->firsts[i];
        add_range(&work, call->mode, first, usable_count(call->mode, first, (size_t)call->counts[i], work.extent));
    }
    return work.used > 0 && gather_vertices(&work);
}
