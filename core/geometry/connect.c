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

/* A triangle with adjacency, as offsets from its first vertex: its corners, and the vertex beyond each edge. */
typedef struct {
    int corner[3], adjacent[3];
} Adjacency;

/* OpenGL 3.3, table 2.4. */
static Adjacency triangle_adjacency(const DrawRange *range, uint32_t primitive)
{
    if (range->topology == TOPOLOGY_TRIANGLES_ADJACENCY)
        return (Adjacency){{0, 2, 4}, {1, 3, 5}};
    int behind = primitive == 0 ? 1 : -2, ahead = primitive + 1 == range_primitives(range) ? 5 : 6;
    return primitive % 2 ? (Adjacency){{2, 0, 4}, {behind, 3, ahead}} : (Adjacency){{0, 2, 4}, {behind, ahead, 3}};
}

static void connect_with_adjacency(const Section *section, Element *out, Element *adjacent)
{
    TopologyShape shape = topology_shape(section->range->topology);
    const uint32_t *v = section->vertex;
    for (int i = 0; i < section->count; i++, v += shape.step) {
        uint32_t primitive = section->first + (uint32_t)i;
        if (shape.corners == 2) {
            out[i] = line(v[1], v[2], shape.step > 1 || primitive == 0 ? ELEMENT_RESTARTS : 0);
            adjacent[i] = line(v[0], v[3], 0);
        } else {
            Adjacency at = triangle_adjacency(section->range, primitive);
            out[i] = triangle(v[at.corner[0]], v[at.corner[1]], v[at.corner[2]], 0);
            adjacent[i] = triangle(v[at.adjacent[0]], v[at.adjacent[1]], v[at.adjacent[2]], 0);
        }
    }
}

/* Every element ends on the vertex that provokes it by the usual convention. Returns the end. */
static Element *connect_elements(Geometry *geometry, const Section *section, Element *out)
{
    const DrawRange *range = section->range;
    const uint32_t *v = section->vertex, first = section->first;
    int count = section->count;
    switch (range->topology) {
    case TOPOLOGY_POINTS:
        for (int i = 0; i < count; i++)
            *out++ = line(v[i], v[i], 0);
        return out;
    case TOPOLOGY_LINES:
        for (int i = 0; i < count; i++, v += 2)
            *out++ = line(v[0], v[1], ELEMENT_RESTARTS);
        return out;
    case TOPOLOGY_LINE_LOOP:
    case TOPOLOGY_LINE_STRIP:
        for (int i = 0; i < count; i++)
            *out++ = line(v[i], v[i + 1], first == 0 && i == 0 ? ELEMENT_RESTARTS : 0);
        return out;
    case TOPOLOGY_TRIANGLES:
        return connect_pairs(v, 6, count, (i32x8){0, 1, 2, 2, 3, 4, 5, 5}, (u32x8){0}, out);
    case TOPOLOGY_TRIANGLE_STRIP:
        return connect_pairs(v, 2, count, first % 2 ? (i32x8){1, 0, 2, 2, 1, 2, 3, 3} : (i32x8){0, 1, 2, 2, 2, 1, 3, 3},
                             (u32x8){0}, out);
    case TOPOLOGY_TRIANGLE_FAN:
        for (int i = 0; i < count; i++)
            *out++ = triangle(v[0], v[i + 1], v[i + 2], 0);
        return out;
    case TOPOLOGY_QUADS:
        return connect_pairs(v, 4, 2 * count, (i32x8){0, 1, 3, 3, 1, 2, 3, 3},
                             (u32x8){0, 0, 0, inner_edge(1, true), 0, 0, 0, inner_edge(2, true)}, out);
    case TOPOLOGY_QUAD_STRIP:
        return connect_pairs(v, 2, 2 * count, (i32x8){0, 1, 3, 3, 2, 0, 3, 3},
                             (u32x8){0, 0, 0, inner_edge(2, true), 0, 0, 0, inner_edge(1, true)}, out);
    case TOPOLOGY_POLYGON:
        for (uint32_t i = 0; i < (uint32_t)count; i++)
            *out++ = triangle(v[i + 1], v[i + 2], v[0],
                              inner_edge(2, first + i > 0) | inner_edge(1, first + i + 3 < range->count));
        return out;
    default: /* with no geometry stage to read them, the adjacent vertices need only be out of the way */
        connect_with_adjacency(section, out,
                               geometry->adjacent + (geometry->draw->geometry_stage ? geometry->element_count : 0));
        return out + count;
    }
}

/* Which corner of an element, as it is connected above, provokes it by the first-vertex convention. */
static int first_provoking_corner(Topology topology, uint32_t primitive)
{
    switch (topology) {
    case TOPOLOGY_TRIANGLE_STRIP:
    case TOPOLOGY_TRIANGLE_STRIP_ADJACENCY:
        return (int)(primitive % 2);
    case TOPOLOGY_TRIANGLE_FAN:
        return 1;
    case TOPOLOGY_QUADS:
    case TOPOLOGY_QUAD_STRIP:
    case TOPOLOGY_POLYGON:
        return 2;
    default:
        return 0;
    }
}

/* Transform feedback must write a triangle that the same vertex provokes when it is drawn, so there it is turned. */
static void provoke_by_first(const Geometry *geometry, const Section *section, Element *elements, int count)
{
    for (int i = 0; i < count; i++) {
        uint32_t v[3] = {elements[i].vertex[0], elements[i].vertex[1], elements[i].third_vertex};
        int k = first_provoking_corner(section->range->topology, section->first + (uint32_t)i);
        if (k > 0 && geometry->sink == SINK_FEEDBACK)
            elements[i] = triangle(v[k], v[(k + 1) % 3], v[(k + 2) % 3], 0);
        elements[i].provoking = (uint16_t)v[k];
    }
}

static Polygon *add_polygon(Geometry *geometry, const uint32_t *vertices, int count, uint32_t provoking)
{
    Polygon *polygon = &geometry->polygons[geometry->element_count++];
    *polygon = (Polygon){(uint16_t)geometry->corner_count, (uint16_t)count, (uint16_t)provoking, ELEMENT_RESTARTS};
    for (int i = 0; i < count; i++)
        geometry->corners[geometry->corner_count++] = (Corner)(vertices[i] | CORNER_BOUNDARY);
    return polygon;
}

static void apply_edge_flags(Geometry *geometry, int first_corner)
{
    const Draw *draw = geometry->draw;
    for (Corner *corner = &geometry->corners[first_corner]; corner < &geometry->corners[geometry->corner_count];
         corner++)
        if (!draw->edge_flags[(size_t)geometry->source[*corner & CORNER_VERTEX] * draw->edge_flag_stride])
            *corner &= CORNER_VERTEX;
}

/* A part of a longer polygon hides the edges that join it to the pivot. */
static void add_polygon_part(Geometry *geometry, const Section *section)
{
    Polygon *polygon = add_polygon(geometry, section->vertex, section->count + 2, section->vertex[0]);
    Corner *corners = &geometry->corners[polygon->first_corner];
    if (section->first > 0) {
        corners[0] &= CORNER_VERTEX;
        polygon->flags = 0;
    }
    if (section->first + (uint32_t)section->count + 2 < section->range->count)
        corners[section->count + 1] &= CORNER_VERTEX;
}

/* Separate triangles or quads, whose corners are the section's vertices as they stand. */
static void add_separate_polygons(Geometry *geometry, const Section *section, int size)
{
    Corner *corners = &geometry->corners[geometry->corner_count];
    for (int i = 0; i < section->count * size; i += 2 * LANES) {
        const uint32_t *v = section->vertex + i; /* narrowing works within each half of a vector */
        u16x16 narrow =
            u16x16_narrow_signed((i32x8)f32x8_load_halves(v, v + 8), (i32x8)f32x8_load_halves(v + 4, v + 12));
        u32x8_store(corners + i, (u32x8)(narrow | CORNER_BOUNDARY));
    }
    Polygon *polygons = &geometry->polygons[geometry->element_count];
    const uint32_t *provoking = section->vertex + (section->first_provokes && size == 3 ? 0 : size - 1);
    for (int i = 0, corner = 0; i < section->count; i++, corner += size)
        polygons[i] = (Polygon){(uint16_t)(geometry->corner_count + corner), (uint16_t)size,
                                (uint16_t)provoking[corner], ELEMENT_RESTARTS};
    geometry->corner_count += section->count * size;
    geometry->element_count += section->count;
}

static void add_connected_polygons(Geometry *geometry, const Section *section)
{
    Topology topology = section->range->topology;
    int step = topology_shape(topology).step;
    bool by_first = section->first_provokes;
    const uint32_t *v = section->vertex;
    for (int i = 0; i < section->count; i++, v += step) {
        uint32_t primitive = section->first + (uint32_t)i, odd = primitive % 2;
        if (topology == TOPOLOGY_TRIANGLE_STRIP) {
            add_polygon(geometry, (uint32_t[]){v[odd], v[1 - odd], v[2]}, 3, v[by_first ? 0 : 2]);
        } else if (topology == TOPOLOGY_TRIANGLE_FAN) {
            add_polygon(geometry, (uint32_t[]){section->vertex[0], v[1], v[2]}, 3, v[by_first ? 1 : 2]);
        } else if (topology == TOPOLOGY_QUAD_STRIP) {
            add_polygon(geometry, (uint32_t[]){v[0], v[1], v[3], v[2]}, 4, v[3]);
        } else {
            Adjacency at = triangle_adjacency(section->range, primitive);
            add_polygon(geometry, (uint32_t[]){v[at.corner[0]], v[at.corner[1]], v[4]}, 3, v[by_first ? 0 : 4]);
        }
    }
}

static void connect_polygons(Geometry *geometry, const Section *section)
{
    Topology topology = section->range->topology;
    int first_corner = geometry->corner_count;
    bool is_separate = topology == TOPOLOGY_TRIANGLES || topology == TOPOLOGY_QUADS;
    if (topology == TOPOLOGY_POLYGON)
        add_polygon_part(geometry, section);
    else if (is_separate)
        add_separate_polygons(geometry, section, topology_shape(topology).size);
    else
        add_connected_polygons(geometry, section);
    if ((is_separate || topology == TOPOLOGY_POLYGON) && geometry->draw->edge_flags && !geometry->draw->tessellation)
        apply_edge_flags(geometry, first_corner);
}

void connect_section(Geometry *geometry, const Section *section)
{
    if (geometry->kind == ELEMENT_POLYGONS) {
        connect_polygons(geometry, section);
        return;
    }
    Element *elements = geometry->elements + geometry->element_count;
    int count = (int)(connect_elements(geometry, section, elements) - elements);
    if (section->first_provokes)
        provoke_by_first(geometry, section, elements, count);
    geometry->element_count += count;
}
