/* Primitive assembly. A batch takes a section from each range in turn, and from instance after instance. The section's
 * indices are read, turned into numbers of the batch's vertices, and connected. */
#include "core/geometry/geometry.h"
#include "core/geometry/indices.h"
#include "simd/vector.h"

/* Where a section's indices are, in its range. A strip with adjacency also looks back two vertices, and ahead one. */
typedef struct {
    uint32_t start;
    int length;
    int lead; /* how many of them come before the first primitive's own */
} Extent;

static Extent section_extent(const Section *section)
{
    TopologyShape shape = topology_shape(section->range->topology);
    Extent extent = {section->first * shape.step, (section->count - 1) * shape.step + shape.size, 0};
    if (section->range->topology == TOPOLOGY_TRIANGLE_STRIP_ADJACENCY) {
        extent.lead = section->first > 0 ? 2 : 0;
        extent.start -= (uint32_t)extent.lead;
        extent.length += extent.lead + (section->first + (uint32_t)section->count < range_primitives(section->range));
    }
    return extent;
}

static bool returns_to_pivot(const Section *section)
{
    Topology topology = section->range->topology;
    return (topology == TOPOLOGY_TRIANGLE_FAN || topology == TOPOLOGY_POLYGON) && section->first > 0;
}

SIMD_INLINE void count_from(uint32_t *numbers, uint32_t first, int count)
{
    u32x8 next = (u32x8)i32x8_lane_numbers() + first;
    FOR_EACH_VECTOR (i, count) {
        u32x8_store(numbers + i, next);
        next += LANES;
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
        if (draw->index_bytes == 2)
            for (; i + LANES <= count; i += LANES)
                i32x8_store(indices + i, i32x8_load_shorts(from + 2 * (size_t)i));
        for (; i < count; i++)
            indices[i] = index_at(from, draw->index_bytes, (size_t)i);
    }
}

static void read_section(Geometry *geometry, const Section *section, Extent extent)
{
    const Draw *draw = geometry->draw;
    const DrawRange *range = section->range;
    bool closes = range->topology == TOPOLOGY_LINE_LOOP && section->first + (uint32_t)section->count == range->count;
    uint32_t *indices = geometry->section;
    read_indices(draw, (size_t)range->first + extent.start, extent.length - closes, indices);
    if (closes || returns_to_pivot(section))
        indices[closes ? extent.length - 1 : 0] =
            draw->indices ? index_at(draw->indices, draw->index_bytes, range->first) : range->first;
    u32x8_store(indices + extent.length, u32x8_splat(indices[0]));
}

/* Turns indices into elements of the arrays. Returns the lowest, and the distance from it to the highest. */
static uint32_t locate_section(Geometry *geometry, uint32_t base_vertex, int length, uint32_t *spread)
{
    uint32_t last = geometry->draw->vertex_count - 1;
    u32x8 shift = u32x8_splat(base_vertex - geometry->draw->first_vertex);
    u32x8 limit = u32x8_splat(last < INT32_MAX ? last : INT32_MAX);
    i32x8 low = i32x8_splat(INT32_MAX), high = i32x8_splat(0);
    uint32_t *section = geometry->section;
    FOR_EACH_VECTOR (i, length) {
        i32x8 element = (i32x8)u32x8_min(u32x8_load(section + i) + shift, limit);
        i32x8_store(section + i, element);
        low = i32x8_min(low, element);
        high = i32x8_max(high, element);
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

/* The cache is never cleared: an entry counts only if it names the vertex that is sought, in this instance. */
static void take_scattered(Geometry *geometry, int length)
{
    uint32_t start = (uint32_t)geometry->instance_start, count = (uint32_t)geometry->source_count;
    for (int i = 0; i < length; i++) {
        uint32_t element = geometry->section[i];
        uint16_t *cached = &geometry->vertex_cache[element % VERTEX_CACHE_SIZE];
        bool known = (*cached - start < count - start) & (geometry->source[*cached] == element);
        *cached = known ? *cached : (uint16_t)count;
        geometry->source[count] = element;
        geometry->section[i] = *cached;
        count += !known;
    }
    geometry->source_count = (int)count;
}

/* Takes the section's vertices. If they are scattered, it first shortens the section to `few` primitives. A run may
 * hold vertices that no index names, so it will not do for a stage with effects. */
static void take_by_index(Geometry *geometry, Section *section, Extent extent, int few)
{
    read_section(geometry, section, extent);
    uint32_t spread, lowest = locate_section(geometry, section->range->base_vertex, extent.length, &spread);
    if (spread < (uint32_t)min_int(extent.length, MAX_SOURCE_VERTICES - geometry->source_count) &&
        !geometry->vertex_stage->has_effects) {
        take_run(geometry, extent.length, lowest, (int)spread + 1);
    } else {
        section->count = few;
        take_scattered(geometry, section_extent(section).length);
    }
}

/* With no indices, the vertices are a run already, unless a fan or a loop goes back to its first. */
static bool take_in_order(Geometry *geometry, const Section *section, Extent extent)
{
    const Draw *draw = geometry->draw;
    uint64_t lowest = (uint32_t)(section->range->first + extent.start - draw->first_vertex);
    if (draw->indices || section->range->topology == TOPOLOGY_LINE_LOOP || returns_to_pivot(section) ||
        lowest + (uint64_t)extent.length > draw->vertex_count)
        return false;
    count_from(geometry->section, (uint32_t)geometry->source_count, extent.length);
    count_from(geometry->source + geometry->source_count, (uint32_t)lowest, extent.length);
    geometry->source_count += extent.length;
    return true;
}

/* A quad, a polygon or a patch is one primitive, however it is divided. */
void number_primitives(Geometry *geometry, const Section *section, int start)
{
    int parts = (geometry->element_count - start) / section->count;
    bool is_one = section->range->topology == TOPOLOGY_POLYGON || geometry->draw->tessellation;
    for (int i = start; i < geometry->element_count; i++) {
        uint16_t *provoking =
            geometry->kind == ELEMENT_POLYGONS ? &geometry->polygons[i].provoking : &geometry->elements[i].provoking;
        uint32_t number = is_one ? 0 : section->first + ((uint32_t)(i - start) >> (parts - 1));
        geometry->primitives[i].id = section->range->first_primitive + number;
        geometry->primitives[i].provoking = *provoking;
        *provoking = (uint16_t)i;
    }
}

static void mark_instance(Geometry *geometry, int first_vertex, uint32_t instance)
{
    FOR_EACH_VECTOR (i, geometry->source_count - first_vertex)
        u32x8_store(geometry->instance + first_vertex + i, u32x8_splat(instance));
}

/* Takes up to `count` primitives, and returns how many. The batch holds under SMALL_BATCH vertices before, and a
 * piece has at most MAX_PIECE_PRIMITIVES, so every list has room. */
static int take_section(Geometry *geometry, const Piece *rest, int count)
{
    const Draw *draw = geometry->draw;
    const DrawRange *range = &draw->ranges[rest->range];
    bool is_outline = geometry->kind == ELEMENT_POLYGONS && range->topology == TOPOLOGY_POLYGON;
    int few = min_int(count, is_outline ? MAX_WHOLE_POLYGON : draw->indices ? SMALL_BATCH : SMALL_BATCH / 2);
    int most = range->topology == TOPOLOGY_TRIANGLES_ADJACENCY ? min_int(count, MAX_CORNERS / 6) : count;
    Section section = {range, rest->first, is_outline || !draw->indices ? few : most, geometry->section,
                       geometry->raster->first_vertex_provokes && !draw->geometry_stage};

    int first_vertex = geometry->source_count, first_element = geometry->element_count;
    Extent extent = section_extent(&section);
    if (!take_in_order(geometry, &section, extent))
        take_by_index(geometry, &section, extent, few);
    section.vertex += extent.lead;
    connect_section(geometry, &section);
    if (needs_primitive_ids(geometry))
        number_primitives(geometry, &section, first_element);
    if (draw->further_instances)
        mark_instance(geometry, first_vertex, rest->instance);
    return section.count;
}

/* The batch holds one whole instance, of `primitives`. The next ones differ only in the numbers of their vertices, so
 * a small mesh is assembled once for all of the batch. */
static void repeat_instance(Geometry *geometry, Piece *rest, uint32_t primitives)
{
    int vertices = geometry->source_count, elements = geometry->element_count;
    uint32_t third = geometry->kind == ELEMENT_TRIANGLES;
    u32x8 step = (u32x8){1, 1, third, 1 << 16, 1, 1, third, 1 << 16} * (uint32_t)vertices, shift = step;
    for (; rest->count >= primitives && geometry->source_count < SMALL_BATCH; rest->count -= primitives) {
        int first = geometry->source_count;
        FOR_EACH_VECTOR (i, vertices)
            u32x8_store(geometry->source + first + i, u32x8_load(geometry->source + i));
        for (int i = 0; i < elements; i += 2)
            u32x8_store(&geometry->elements[geometry->element_count + i], u32x8_load(&geometry->elements[i]) + shift);
        geometry->source_count += vertices;
        geometry->element_count += elements;
        mark_instance(geometry, first, rest->instance++);
        shift += step;
    }
}

void assemble_batch(Geometry *geometry, Piece *rest)
{
    const Piece start = *rest;
    bool may_repeat = start.range == 0 && start.first == 0 && !needs_primitive_ids(geometry);
    empty_batch(geometry);
    geometry->instance_start = 0;
    while (rest->count > 0 && geometry->source_count < SMALL_BATCH) {
        const DrawRange *range = &geometry->draw->ranges[rest->range];
        uint32_t left = range_primitives(range) - rest->first;
        if (left > 0) {
            ElementKind kind = element_kind(range->topology, geometry->outlines && !geometry->draw->geometry_stage);
            if (geometry->element_count > 0 && kind != geometry->kind)
                break;
            geometry->kind = kind;
            uint32_t taken = (uint32_t)take_section(geometry, rest, (int)(left < rest->count ? left : rest->count));
            rest->first += taken;
            rest->count -= taken;
            if (taken < left)
                continue;
        }
        piece_next_range(rest);
        if (rest->range == 0) {
            if (may_repeat && rest->instance == start.instance + 1 && geometry->kind != ELEMENT_POLYGONS)
                repeat_instance(geometry, rest, start.count - rest->count);
            geometry->instance_start = geometry->source_count;
        }
    }
    u32x8_store(geometry->source + geometry->source_count, u32x8_splat(geometry->source[0]));
    if (geometry->draw->further_instances)
        u32x8_store(geometry->instance + geometry->source_count, u32x8_splat(geometry->instance[0]));
}
