/* From a call's counts and indices to ranges. Primitive restart ends here: each run between restarts is a range. */
#include "core/geometry/indices.h"
#include "gl/context.h"
#include "gl/draw/batch.h"
#include "gl/draw/gathering.h"

#include <string.h>

/* Leaves out the vertices past the last whole primitive: their indices may be anything. */
static void add_range(Gathering *work, DrawRange range)
{
    range.count = whole_vertices(range.topology, range.count);
    if (range.count == 0 || work->draw->range_count == work->range_capacity)
        return;
    work->ranges[work->draw->range_count++] = range;
    work->used += range.count;
}

static void end_draw(const Gathering *work, const ArrayCall *call, int number)
{
    if (call->range_ends)
        call->range_ends[number] = work->draw->range_count;
}

static bool allocate_ranges(Gathering *work, uint64_t count)
{
    REQUIRE_MEMORY_OR(work->gl, count <= INT32_MAX, false);
    work->range_capacity = (int)count;
    work->draw->ranges = work->ranges = work->to.allocate(work->gl, count * sizeof *work->ranges);
    return work->ranges != NULL;
}

static bool gather_unindexed(Gathering *work, const ArrayCall *call)
{
    if (!allocate_ranges(work, (uint64_t)call->draws))
        return false;
    for (int i = 0; i < call->draws; i++) {
        uint32_t first = (uint32_t)call->firsts[i], count = (uint32_t)call->counts[i];
        uint32_t available = first < work->extent ? work->extent - first : 0;
        add_range(work, (DrawRange){(Topology)call->mode, first, .count = count < available ? count : available});
        end_draw(work, call, i);
    }
    return true;
}

/* Of one of the call's draws, as far as there are any. */
typedef struct {
    const uint8_t *data;
    uint32_t count;
} Indices;

static Indices indices_of(const Gathering *work, const ArrayCall *call, const Buffer *buffer, int i)
{
    uint32_t count = (uint32_t)call->counts[i];
    uintptr_t offset = (uintptr_t)call->indices[i];
    if (!buffer)
        return (Indices){call->indices[i], offset ? count : 0};
    if (offset >= buffer->size)
        return (Indices){NULL, 0};
    size_t available = (buffer->size - offset) >> (work->draw->index_bytes / 2);
    return (Indices){buffer->store->bytes + offset, count < available ? count : (uint32_t)available};
}

/* False if no index of this size restarts a primitive. */
static bool find_restart_index(const DrawState *state, int index_bytes, uint32_t *index)
{
    uint32_t greatest = UINT32_MAX >> (32 - 8 * index_bytes);
    *index = state->restarts_at_fixed_index ? greatest : state->restart_index;
    return state->restarts_at_fixed_index || (state->restarts && *index <= greatest);
}

/* The length of the run that starts at `start`. */
static uint32_t run_length(const Gathering *work, Indices indices, uint32_t start, uint32_t restart_index)
{
    int bytes = work->draw->index_bytes;
    return (uint32_t)index_kernels(work->gl->settings.kernels)
        ->find(indices.data + (size_t)start * (size_t)bytes, bytes, indices.count - start, restart_index);
}

/* How many more ranges than one the indices can make. */
static uint32_t count_restarts(const Gathering *work, Indices indices, uint32_t restart_index)
{
    uint32_t restarts = 0;
    for (uint32_t start = 0; start < indices.count; start++) {
        uint32_t length = run_length(work, indices, start, restart_index);
        start += length;
        restarts += start < indices.count && (length > 0 || restarts == 0);
    }
    return restarts;
}

/* Primitive ids count on across a restart. */
static void add_runs(Gathering *work, DrawRange whole, Indices indices, uint32_t restart_index)
{
    DrawRange run = whole;
    for (uint32_t start = 0; start < indices.count; start += run.count + 1) {
        run.first = whole.first + start;
        run.count = run_length(work, indices, start, restart_index);
        add_range(work, run);
        uint32_t primitives = range_primitives(&run);
        run.first_primitive += run.topology == TOPOLOGY_POLYGON ? primitives > 0 : primitives;
    }
}

static bool gather_indexed(Gathering *work, const ArrayCall *call)
{
    Buffer *buffer = work->gl->arrays->bound->set.element_buffer;
    int shift = index_shift(call->index_type);
    work->draw->index_bytes = 1 << shift;
    uint32_t restart_index;
    bool may_restart = find_restart_index(&work->gl->draw, 1 << shift, &restart_index) && call->mode != GL_PATCHES;
    uint64_t total = 0, restarts = 0;
    uintptr_t offset_bits = 0;
    for (int i = 0; i < call->draws; i++) {
        Indices indices = indices_of(work, call, buffer, i);
        total += indices.count;
        restarts += may_restart ? count_restarts(work, indices, restart_index) : 0;
        offset_bits |= (uintptr_t)call->indices[i];
    }
    REQUIRE_MEMORY_OR(work->gl, total <= UINT32_MAX, false);
    if (total == 0 || !allocate_ranges(work, (uint64_t)call->draws + restarts))
        return false;

    bool holds = may_hold(work, buffer) && offset_bits % (1U << shift) == 0 && buffer->size <= UINT32_MAX;
    uint8_t *kept = holds ? buffer->store->bytes : allocate_copy(work, buffer, total << shift);
    if (!kept || (holds && !hold_buffer(work, buffer)))
        return false;
    work->draw->indices = kept;
    uint32_t copied = 0;
    for (int i = 0; i < call->draws; i++) {
        Indices indices = indices_of(work, call, buffer, i);
        DrawRange range = {(Topology)call->mode, holds ? (uint32_t)((uintptr_t)call->indices[i] >> shift) : copied,
                           indices.count, .base_vertex = call->base_vertices ? (uint32_t)call->base_vertices[i] : 0};
        if (!holds && indices.count > 0)
            memcpy(kept + ((size_t)copied << shift), indices.data, (size_t)indices.count << shift);
        copied += indices.count;
        if (restarts)
            add_runs(work, range, indices, restart_index);
        else
            add_range(work, range);
        end_draw(work, call, i);
    }
    return true;
}

bool gather_ranges(Gathering *work, const ArrayCall *call)
{
    work->used = 0;
    return call->draws > 0 && (call->is_indexed ? gather_indexed : gather_unindexed)(work, call) && work->used > 0;
}
