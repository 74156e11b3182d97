/* Connects a section's vertices as its topology says: into elements, or into polygons where polygon mode needs them. */
#include "core/geometry/geometry.h"
#include "simd/vector.h"

static inline Element line(uint32_t from, uint32_t to, uint32_t flags)
{
    return (Element){{from, to}, {.depth_offset = 0}, (uint16_t)flags, (uint16_t)to};
}

static inline Element triangle(uint32_t a, uint32_t b, uint32_t c, uint32_t flags)
{
    return (Element){{a, b}, {c}, (uint16_t)flags, (uint16_t)c};
}

/* Two triangles to a vector. `corners` picks each one's vertices, and its last again, from the eight at `v`. */
SIMD_INLINE Element *connect_pairs(const uint32_t *v, int step, int count, i32x8 corners, u32x8 flags, Element *out)
{
    const i32x8 to_provoking = {0, 0, 0, 16, 0, 0, 0, 16};
    for (int i = 0; i < count; i += 2, v += step) {
        f32x8 words = f32x8_load(v);
        u32x8_store(&out[i], u32x8_shift_left((u32x8)f32x8_permute(&words, corners), to_provoking) | flags);
    }
    return out + count;
}

static inline uint32_t inner_edge(int from, bool is_inner)
{
    return is_inner ? ELEMENT_INNER_EDGE << from : 0;
}

/* Every element ends on its provoking vertex. */
static void connect_elements(Geometry *geometry, const DrawRange *range, uint32_t first, int count)
{
    const uint32_t *v = geometry->section;
    Element *out = geometry->elements + geometry->element_count;
    switch (range->topology) {
    case TOPOLOGY_POINTS:
        for (int i = 0; i < count; i++)
            *out++ = line(v[i], v[i], 0);
        break;
    case TOPOLOGY_LINES:
        for (int i = 0; i < count; i++, v += 2)
            *out++ = line(v[0], v[1], ELEMENT_RESTARTS);
        break;
    case TOPOLOGY_LINE_LOOP:
    case TOPOLOGY_LINE_STRIP:
        for (int i = 0; i < count; i++)
            *out++ = line(v[i], v[i + 1], first == 0 && i == 0 ? ELEMENT_RESTARTS : 0);
        break;
    case TOPOLOGY_TRIANGLES:
        out = connect_pairs(v, 6, count, (i32x8){0, 1, 2, 2, 3, 4, 5, 5}, (u32x8){0}, out);
        break;
    case TOPOLOGY_TRIANGLE_STRIP:
        out = connect_pairs(v, 2, count, first % 2 ? (i32x8){1, 0, 2, 2, 1, 2, 3, 3} : (i32x8){0, 1, 2, 2, 2, 1, 3, 3},
                            (u32x8){0}, out);
        break;
    case TOPOLOGY_TRIANGLE_FAN:
        for (int i = 0; i < count; i++)
            *out++ = triangle(v[0], v[i + 1], v[i + 2], 0);
        break;
    case TOPOLOGY_QUADS:
        out = connect_pairs(v, 4, 2 * count, (i32x8){0, 1, 3, 3, 1, 2, 3, 3},
                            (u32x8){0, 0, 0, inner_edge(1, true), 0, 0, 0, inner_edge(2, true)}, out);
        break;
    case TOPOLOGY_QUAD_STRIP:
        out = connect_pairs(v, 2, 2 * count, (i32x8){0, 1, 3, 3, 2, 0, 3, 3},
                            (u32x8){0, 0, 0, inner_edge(2, true), 0, 0, 0, inner_edge(1, true)}, out);
        break;
    case TOPOLOGY_POLYGON:
        for (uint32_t i = 0; i < (uint32_t)count; i++)
            *out++ = triangle(v[i + 1], v[i + 2], v[0],
                              inner_edge(2, first + i > 0) | inner_edge(1, first + i + 3 < range->count));
        break;
    }
    geometry->element_count = (int)(out - geometry->elements);
}

static Polygon *add_polygon(Geometry *geometry, const uint32_t *vertices, int count, uint32_t provoking, bool flagged)
{
    const uint8_t *flags = flagged ? geometry->draw->edge_flags : NULL;
    Polygon *polygon = &geometry->polygons[geometry->element_count++];
    *polygon = (Polygon){(uint16_t)geometry->corner_count, (uint16_t)count, (uint16_t)provoking, ELEMENT_RESTARTS};
    for (int i = 0; i < count; i++) {
        bool boundary = !flags || flags[(size_t)geometry->source[vertices[i]] * geometry->draw->edge_flag_stride];
        geometry->corners[geometry->corner_count++] = (Corner)(vertices[i] | (boundary ? CORNER_BOUNDARY : 0));
    }
    return polygon;
}

/* A part of a longer polygon hides the edges that join it to the pivot. */
static void add_polygon_part(Geometry *geometry, const DrawRange *range, uint32_t first, int count)
{
    Polygon *polygon = add_polygon(geometry, geometry->section, count + 2, geometry->section[0], true);
    Corner *corners = &geometry->corners[polygon->first_corner];
    if (first > 0) {
        corners[0] &= CORNER_VERTEX;
        polygon->flags = 0;
    }
    if (first + (uint32_t)count + 2 < range->count)
        corners[count + 1] &= CORNER_VERTEX;
}

/* Edge flags apply to separate triangles, quads and polygons alone. */
static void connect_polygons(Geometry *geometry, const DrawRange *range, uint32_t first, int count)
{
    if (range->topology == TOPOLOGY_POLYGON) {
        add_polygon_part(geometry, range, first, count);
        return;
    }
    TopologyShape shape = topology_shape(range->topology);
    const uint32_t *v = geometry->section;
    for (int i = 0; i < count; i++, v += shape.step) {
        uint32_t odd = (first + (uint32_t)i) & 1;
        if (range->topology == TOPOLOGY_TRIANGLE_STRIP)
            add_polygon(geometry, (uint32_t[]){v[odd], v[1 - odd], v[2]}, 3, v[2], false);
        else if (range->topology == TOPOLOGY_TRIANGLE_FAN)
            add_polygon(geometry, (uint32_t[]){geometry->section[0], v[1], v[2]}, 3, v[2], false);
        else if (range->topology == TOPOLOGY_QUAD_STRIP)
            add_polygon(geometry, (uint32_t[]){v[0], v[1], v[3], v[2]}, 4, v[3], false);
        else
            add_polygon(geometry, v, shape.size, v[shape.size - 1], true);
    }
}

void connect_section(Geometry *geometry, const DrawRange *range, uint32_t first, int count)
{
    if (geometry->kind == ELEMENT_POLYGONS)
        connect_polygons(geometry, range, first, count);
    else
        connect_elements(geometry, range, first, count);
}
