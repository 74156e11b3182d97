/* Primitive assembly. A batch takes a section from each range in turn: the section's indices are read, turned into
 * numbers of the batch's vertices, and connected. */
#include "core/geometry/geometry.h"
#include "simd/vector.h"

/* A batch stops here, to stay in the first-level cache, unless a larger one lets more primitives share vertices. */
enum { SMALL_BATCH = 512 };

static ElementKind element_kind(const Geometry *geometry, Topology topology)
{
    if (topology < TOPOLOGY_TRIANGLES)
        return topology == TOPOLOGY_POINTS ? ELEMENT_POINTS : ELEMENT_LINES;
    return geometry->outlines ? ELEMENT_POLYGONS : ELEMENT_TRIANGLES;
}

static int section_length(const DrawRange *range, int primitives)
{
    TopologyShape shape = topology_shape(range->topology);
    return (primitives - 1) * shape.step + shape.size;
}

static bool has_pivot(const DrawRange *range)
{
    return range->topology == TOPOLOGY_TRIANGLE_FAN || range->topology == TOPOLOGY_POLYGON;
}

SIMD_INLINE void count_from(uint32_t *numbers, uint32_t first, int count)
{
    u32x8 next = (u32x8)i32x8_lane_numbers() + first;
    FOR_EACH_VECTOR (i, count) {
        u32x8_store(numbers + i, next);
        next += LANES;
    }
}

static uint32_t read_index(const Draw *draw, size_t position)
{
    const uint8_t *at = (const uint8_t *)draw->indices + position * (size_t)draw->index_bytes;
    uint16_t narrow;
    uint32_t wide;
    switch (draw->index_bytes) {
    case 1:
        return *at;
    case 2:
        memcpy(&narrow, at, sizeof narrow);
        return narrow;
    default:
        memcpy(&wide, at, sizeof wide);
        return wide;
    }
}

static void read_indices(const Draw *draw, size_t position, int count, uint32_t *indices)
{
    if (!draw->indices) {
        count_from(indices, (uint32_t)position, count);
    } else if (draw->index_bytes == 4) {
        memcpy(indices, (const uint8_t *)draw->indices + position * 4, (size_t)count * 4);
    } else {
        const uint8_t *from = (const uint8_t *)draw->indices + position * (size_t)draw->index_bytes;
        int i = 0;
        for (; i + LANES <= count && draw->index_bytes == 2; i += LANES)
            i32x8_store(indices + i, i32x8_load_shorts(from + 2 * (size_t)i));
        for (; i < count; i++)
            indices[i] = read_index(draw, position + (size_t)i);
    }
}

/* Reads the indices of primitives first..first+count, and returns how many there are. */
static int read_section(Geometry *geometry, const DrawRange *range, uint32_t first, int count)
{
    TopologyShape shape = topology_shape(range->topology);
    int length = section_length(range, count);
    bool closes = range->topology == TOPOLOGY_LINE_LOOP && first + (uint32_t)count == range->count;

    uint32_t *section = geometry->section;

    read_indices(geometry->draw, range->first + (size_t)first * shape.step, length - closes, section);
    if (closes || (has_pivot(range) && first > 0)) {
        uint32_t pivot = geometry->draw->indices ? read_index(geometry->draw, range->first) : range->first;
        section[closes ? length - 1 : 0] = pivot;
    }
    u32x8_store(section + length, u32x8_splat(section[0]));
    return length;
}

/* Turns indices into places in the arrays. Returns the lowest, and the distance from it to the highest. */
static uint32_t locate_section(Geometry *geometry, int length, uint32_t *spread)
{
    uint32_t first_vertex = geometry->draw->first_vertex, last = geometry->draw->vertex_count - 1;
    u32x8 limit = u32x8_splat(last < INT32_MAX ? last : INT32_MAX);
    i32x8 low = i32x8_splat(INT32_MAX), high = i32x8_splat(0);
    uint32_t *section = geometry->section;
    FOR_EACH_VECTOR (i, length) {
        i32x8 place = (i32x8)u32x8_min(u32x8_load(section + i) - first_vertex, limit);
        i32x8_store(section + i, place);
        low = i32x8_min(low, place);
        high = i32x8_max(high, place);
    }
    int32_t lowest = i32x8_least(low);
    *spread = (uint32_t)(i32x8_greatest(high) - lowest);
    return (uint32_t)lowest;
}

/* When a section uses most of a run of vertices, the batch takes the whole run, and no index need be looked up. */
static void take_run(Geometry *geometry, int length, uint32_t lowest, int run)
{
    uint32_t *source = geometry->source + geometry->source_count, *section = geometry->section;
    uint32_t shift = (uint32_t)geometry->source_count - lowest;
    count_from(source, lowest, run);
    FOR_EACH_VECTOR (i, length)
        u32x8_store(section + i, u32x8_load(section + i) + shift);
    geometry->source_count += run;
}

/* The cache is never cleared: an entry counts only if the vertex that it names is the one sought. */
static void take_scattered(Geometry *geometry, int length)
{
    int count = geometry->source_count;
    for (int i = 0; i < length; i++) {
        uint32_t place = geometry->section[i];
        uint16_t *cached = &geometry->vertex_cache[place % VERTEX_CACHE_SIZE];
        bool known = (*cached < count) & (geometry->source[*cached] == place);
        *cached = known ? *cached : (uint16_t)count;
        geometry->source[count] = place;
        geometry->section[i] = *cached;
        count += !known;
    }
    geometry->source_count = count;
}

/* Takes the vertices of `count` primitives, or of `few` if they are scattered, and returns how many primitives. */
static int take_by_index(Geometry *geometry, const DrawRange *range, uint32_t first, int count, int few)
{
    int length = read_section(geometry, range, first, count);
    uint32_t spread, lowest = locate_section(geometry, length, &spread);
    if (spread < (uint32_t)min_int(length, MAX_SOURCE_VERTICES - geometry->source_count)) {
        take_run(geometry, length, lowest, (int)spread + 1);
        return count;
    }
    take_scattered(geometry, section_length(range, few));
    return few;
}

/* With no indices, the vertices are a run already, unless a fan or a loop goes back to its first. */
static bool take_in_order(Geometry *geometry, const DrawRange *range, uint32_t first, int count)
{
    const Draw *draw = geometry->draw;
    int length = section_length(range, count);
    uint64_t lowest = (uint32_t)(range->first + first * topology_shape(range->topology).step - draw->first_vertex);
    if (draw->indices || range->topology == TOPOLOGY_LINE_LOOP || (has_pivot(range) && first > 0) ||
        lowest + (uint64_t)length > draw->vertex_count)
        return false;
    count_from(geometry->section, (uint32_t)geometry->source_count, length);
    count_from(geometry->source + geometry->source_count, (uint32_t)lowest, length);
    geometry->source_count += length;
    return true;
}

/* Takes up to `count` primitives, and returns how many. The batch holds under SMALL_BATCH vertices before, and a
 * piece has at most MAX_PIECE_PRIMITIVES, so every list has room. */
static int take_section(Geometry *geometry, const DrawRange *range, uint32_t first, int count)
{
    bool is_outline = geometry->kind == ELEMENT_POLYGONS && range->topology == TOPOLOGY_POLYGON;
    int few = min_int(count, is_outline ? MAX_WHOLE_POLYGON : geometry->draw->indices ? SMALL_BATCH : SMALL_BATCH / 2);
    if (is_outline || !geometry->draw->indices)
        count = few;
    if (!take_in_order(geometry, range, first, count))
        count = take_by_index(geometry, range, first, count, few);
    connect_section(geometry, range, first, count);
    return count;
}

void assemble_batch(Geometry *geometry, Piece *rest)
{
    geometry->source_count = geometry->element_count = geometry->corner_count = 0;
    while (rest->count > 0 && geometry->source_count < SMALL_BATCH) {
        const DrawRange *range = &geometry->draw->ranges[rest->range];
        uint32_t left = range_primitives(range) - rest->first;
        if (left == 0) {
            rest->range++;
            rest->first = 0;
            continue;
        }
        ElementKind kind = element_kind(geometry, range->topology);
        if (geometry->element_count > 0 && kind != geometry->kind)
            break;
        geometry->kind = kind;
        uint32_t taken =
            (uint32_t)take_section(geometry, range, rest->first, (int)(left < rest->count ? left : rest->count));
        rest->first += taken;
        rest->count -= taken;
    }
    if (geometry->source_count > 0)
        u32x8_store(geometry->source + geometry->source_count, u32x8_splat(geometry->source[0]));
}
