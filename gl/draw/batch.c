#include "gl/draw/batch.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_BATCH_VERTICES = 1 << 30, KEPT_BYTES = 4 << 20 };

void batch_reset(Batch *batch)
{
    batch->count = 0;
    batch->first = 0;
    batch->range_count = 0;
    batch->width = 1;
    batch->slots = slot_bit(ATTRIBUTE_POSITION);
}

void batch_destroy(Batch *batch)
{
    free(batch->vertices);
    free(batch->ranges);
}

void batch_trim(Batch *batch)
{
    if (batch->capacity * sizeof(Vec4) <= KEPT_BYTES)
        return;
    free(batch->vertices);
    batch->vertices = NULL;
    batch->capacity = 0;
}

static bool make_room(Batch *batch, size_t wanted)
{
    if (wanted <= batch->capacity)
        return true;
    size_t capacity = wanted > 2 * batch->capacity ? wanted : 2 * batch->capacity;
    Vec4 *vertices = reallocarray(batch->vertices, capacity, sizeof *vertices);
    if (!vertices)
        return false;
    batch->vertices = vertices;
    batch->capacity = capacity;
    return true;
}

bool batch_reserve(Batch *batch, size_t vertices)
{
    return vertices <= MAX_BATCH_VERTICES && make_room(batch, vertices * batch->width);
}

bool batch_widen(Batch *batch, int slot, Vec4 old_value)
{
    size_t width = batch->width;
    if (!make_room(batch, batch->count * (width + 1)))
        return false;
    for (size_t vertex = batch->count; vertex-- > 0;) {
        Vec4 *to = batch->vertices + vertex * (width + 1);
        to[width] = old_value;
        for (size_t i = width; i-- > 0;)
            to[i] = batch->vertices[vertex * width + i];
    }
    batch->slot[batch->width++] = (uint8_t)slot;
    batch->slots |= slot_bit(slot);
    return true;
}

bool batch_grow_ranges(Batch *batch)
{
    int capacity = max_int(2 * batch->range_capacity, 64);
    DrawRange *ranges = reallocarray(batch->ranges, (size_t)capacity, sizeof *ranges);
    if (!ranges)
        return false;
    batch->ranges = ranges;
    batch->range_capacity = capacity;
    return true;
}

ArraySlots batch_slots(const Batch *batch)
{
    ArraySlots slots = {.present = batch->slots};
    for (size_t i = 1; i < batch->width; i++) {
        if (batch->slot[i] < ATTRIBUTE_TEXCOORD || batch->slot[i] >= ATTRIBUTE_TEXCOORD + TS_TEXTURE_COORDS)
            continue;
        bool is_projective = false;
        for (size_t vertex = 0; vertex < batch->count; vertex++)
            is_projective |= batch->vertices[vertex * batch->width + i][3] != 1;
        slots.projective |= is_projective ? slot_bit(batch->slot[i]) : 0;
    }
    return slots;
}

Draw batch_describe(const Batch *batch, const Vec4 *vertices, VertexArray *arrays)
{
    for (uint32_t i = 0; i < batch->width; i++) {
        arrays[i] = (VertexArray){.data = vertices + i,
                                  .stride = batch->width * (uint32_t)sizeof(Vec4),
                                  .slot = batch->slot[i],
                                  .components = 4,
                                  .type = ELEMENT_FLOAT};
    }
    return (Draw){.arrays = arrays,
                  .array_count = (int)batch->width,
                  .vertex_count = batch->count,
                  .ranges = batch->ranges,
                  .range_count = batch->range_count};
}
