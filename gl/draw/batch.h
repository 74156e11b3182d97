/* Vertices gathered from glBegin blocks, for immediate mode and for display lists alike.
 *
 * A vertex is its position, then one Vec4 for each attribute that has varied. An attribute that has not takes no room:
 * it is still the current value. When one first changes, the vertices so far are widened with its old value. */
#pragma once

#include "gl/draw/submit.h"

typedef struct {
    Vec4 *vertices;
    uint32_t count;
    uint32_t width; /* in Vec4s */
    uint8_t slot[CURRENT_COUNT];
    uint64_t slots;  /* the same, as a set */
    size_t capacity; /* in Vec4s */

    DrawRange *ranges; /* of the primitives that have ended */
    int range_count, range_capacity;
    Topology topology; /* of the open primitive */
    uint32_t first;
} Batch;

/* Forgets the vertices and their layout. Zeros that have been reset are an empty batch. */
void batch_reset(Batch *batch);
void batch_destroy(Batch *batch);
/* Frees the memory of an empty batch, if one very long primitive has made it large. */
void batch_trim(Batch *batch);

/* Each returns false if memory runs out, and then changes nothing. */
bool batch_reserve(Batch *batch, size_t vertices);
bool batch_widen(Batch *batch, int slot, Vec4 old_value);
bool batch_grow_ranges(Batch *batch);

ArraySlots batch_slots(const Batch *batch);
/* Describes the ended primitives, with the vertices copied to `vertices`. `arrays` has room for the batch's width. */
Draw batch_describe(const Batch *batch, const Vec4 *vertices, VertexArray *arrays);

static inline size_t batch_bytes(const Batch *batch)
{
    return (size_t)batch->count * batch->width * sizeof(Vec4);
}

static inline void batch_begin(Batch *batch, Topology topology)
{
    batch->topology = topology;
    batch->first = batch->count;
}

/* There is room. */
static inline void batch_add(Batch *batch, Vec4 position, const Vec4 *current)
{
    uint32_t width = batch->width;
    Vec4 *vertex = batch->vertices + (size_t)batch->count++ * width;
    vertex[0] = position;
    for (uint32_t i = 1; i < width; i++)
        vertex[i] = current[batch->slot[i]];
}

/* `corners` is x1, y1, x2, y2. There is room. */
static inline void batch_add_rect(Batch *batch, Vec4 corners, const Vec4 *current)
{
    batch_add(batch, (Vec4){corners[0], corners[1], 0, 1}, current);
    batch_add(batch, (Vec4){corners[2], corners[1], 0, 1}, current);
    batch_add(batch, (Vec4){corners[2], corners[3], 0, 1}, current);
    batch_add(batch, (Vec4){corners[0], corners[3], 0, 1}, current);
}

/* How many of `count` vertices make whole primitives. */
static inline uint32_t whole_vertices(Topology topology, uint32_t count)
{
    switch (topology) {
    case TOPOLOGY_POINTS:
        return count;
    case TOPOLOGY_LINES:
        return count & ~1U;
    case TOPOLOGY_TRIANGLES:
        return count - count % 3;
    case TOPOLOGY_QUADS:
    case TOPOLOGY_LINES_ADJACENCY:
        return count & ~3U;
    case TOPOLOGY_TRIANGLES_ADJACENCY:
        return count - count % 6;
    case TOPOLOGY_QUAD_STRIP:
    case TOPOLOGY_TRIANGLE_STRIP_ADJACENCY:
        return count < topology_shape(topology).size ? 0 : count & ~1U;
    default:
        return count < topology_shape(topology).size ? 0 : count;
    }
}

/* Patches do not count: their size is known only when they are drawn. */
static inline bool is_independent(Topology topology)
{
    const unsigned independent = 1 << TOPOLOGY_POINTS | 1 << TOPOLOGY_LINES | 1 << TOPOLOGY_TRIANGLES |
                                 1 << TOPOLOGY_QUADS | 1 << TOPOLOGY_LINES_ADJACENCY |
                                 1 << TOPOLOGY_TRIANGLES_ADJACENCY;
    return independent >> topology & 1;
}

/* Adds the vertices that follow a range to it, if they then draw what they would apart. */
static inline bool join_range(DrawRange *before, Topology topology, uint32_t count)
{
    if (before->topology != topology || !is_independent(topology))
        return false;
    before->count += count;
    return true;
}

typedef enum { RANGE_JOINED, RANGE_APART } RangeEnd;

/* Drops the open primitive's leftover vertices, and makes a range of the rest. False if memory runs out, and then it
 * is dropped whole. */
__attribute__((always_inline)) static inline bool batch_end(Batch *batch, RangeEnd end)
{
    Topology topology = batch->topology;
    uint32_t first = batch->first, count = whole_vertices(topology, batch->count - first);
    int next = batch->range_count;
    batch->count = first;
    if (count == 0)
        return true;

    if (end == RANGE_APART || next == 0 || !join_range(&batch->ranges[next - 1], topology, count)) {
        if (next == batch->range_capacity && !batch_grow_ranges(batch))
            return false;
        batch->ranges[batch->range_count++] = (DrawRange){topology, first, .count = count};
    }
    batch->count = first + count;
    return true;
}

/* Bit for bit, so that NaN equals itself. */
static inline bool vec4_same(Vec4 a, Vec4 b)
{
    typedef uint64_t Bits __attribute__((vector_size(16)));
    Bits difference = (Bits)a ^ (Bits)b;
    return (difference[0] | difference[1]) == 0;
}
