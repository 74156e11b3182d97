/* What the steps of the geometry stage share: one worker's batch of vertices and primitives. For kernel files only.
 *
 *   assemble   ranges and indices become a list of distinct vertices, and elements that point into it
 *   place      every vertex is fetched, transformed, tested against the clip planes and snapped
 *   route      elements are clipped, and polygons become their outlines or corners, as polygon mode asks
 *   set up     eight at a time: culled, covered if small, written as records and binned
 *   finish     only the vertices of what was binned are shaded, and the records get their interpolants */
#pragma once

#include "core/geometry/chunk.h"
#include "core/shade/pipeline.h"

enum {
    MAX_SOURCE_VERTICES = 8192,
    MAX_CLIP_VERTICES = 2048, /* those that clipping makes; they follow the others */
    MAX_VERTICES = MAX_SOURCE_VERTICES + MAX_CLIP_VERTICES,
    MAX_ELEMENTS = 2 * MAX_PIECE_PRIMITIVES,
    MAX_CORNERS = 4 * MAX_PIECE_PRIMITIVES,
    MAX_CLIPPED_CORNERS = MAX_WHOLE_POLYGON + 2 + MAX_CLIP_VERTICES,
    QUEUE_SIZE = 256,
    UNFINISHED_SIZE = 256,
    VERTEX_CACHE_SIZE = 2048,
    OVERRUN = 16, /* lists are filled and read by whole vectors */
};

/* A bit for each plane that a vertex is outside of. */
enum {
    PLANE_NEAR,
    PLANE_FAR,
    PLANE_VIEW,                   /* left, right, bottom, top */
    PLANE_GUARD = PLANE_VIEW + 4, /* likewise; a vertex outside any has all four bits */
    PLANE_USER = PLANE_GUARD + 4,
    PLANE_COUNT = PLANE_USER + TS_MAX_CLIP_PLANES,

    OUTSIDE_VIEW = 15 << PLANE_VIEW,
    OUTSIDE_GUARD = 15 << PLANE_GUARD,
    NOT_A_NUMBER = 1 << PLANE_COUNT,
};

typedef struct {
    int32_t x, y; /* snapped */
    float z;      /* in the units of the depth buffer */
    float inverse_w;
} WindowVertex;

typedef enum { ELEMENT_POINTS, ELEMENT_LINES, ELEMENT_TRIANGLES, ELEMENT_POLYGONS } ElementKind;

enum {
    ELEMENT_BACK = PRIMITIVE_BACK, /* a point or line of a polygon that faces away */
    ELEMENT_RESTARTS = 1 << 3,     /* a line or outline that resets the line stipple */
    ELEMENT_INNER_EDGE = 1 << 4,   /* three bits: the edge from that vertex of a triangle lies inside a polygon */
};

/* A point, line or triangle. A point or line repeats its last vertex. */
typedef struct {
    alignas(16) uint16_t vertex[3];
    uint16_t provoking;
    uint32_t flags;
    float depth_offset; /* of a point or line */
} Element;

/* A vertex of a polygon, with these flags. */
typedef uint16_t Corner;
enum {
    CORNER_VERTEX = 0x3FFF,
    CORNER_ON_VIEW_PLANE = 0x4000,
    CORNER_BOUNDARY = 0x8000, /* the edge that starts here is drawn */
};

typedef struct {
    uint16_t first_corner, corner_count;
    uint16_t provoking, flags;
} Polygon;

/* Vertex `made` lies a share `t` of the way from `inside` to `outside`. */
typedef struct {
    uint16_t made, inside, outside;
    float t;
} Cut;

/* A record that lacks its interpolants. The weights are how much of the differences from the first vertex to the
 * second, and to the third, goes into dx and dy. */
typedef struct {
    alignas(16) float weight[4]; /* second x, y, third x, y; for a sprite, what s and t gain from pixel to pixel */
    uint16_t vertex[3], provoking;
    uint32_t offset;
    uint32_t flags;
} Unfinished;

enum { UNFINISHED_SPRITE = 1 << 16 }; /* beside the PRIMITIVE_ flags */

struct Geometry {
    /* The piece. */
    const Draw *draw;
    const RasterState *raster;
    const Style *style;
    Binner *binner;
    Rect scissor, viewport; /* both inside the target; the viewport is inside the scissor too */
    float depth_scale;
    bool depth_is_float, multisampled, outlines;
    int interpolant_count;
    const uint8_t *interpolant_slot;
    int color_count;    /* how many interpolants, the first ones, are colours */
    int varying_stride; /* in groups of four floats: the interpolants, then any back colours */
    uint32_t dash_counter;
    CaptureFunction *capture;
    void *capture_user;

    /* The batch. */
    ElementKind kind;
    int source_count, vertex_count, element_count, corner_count;
    uint32_t any_outside;

    ElementKind queue_kind;
    int queue_count, unfinished_count, wanted_count, cut_count;
    Element queue[QUEUE_SIZE + OVERRUN];
    Unfinished unfinished[UNFINISHED_SIZE + OVERRUN];
    alignas(32) char discarded[4096]; /* where the lanes that make no record write theirs */

    uint16_t vertex_cache[VERTEX_CACHE_SIZE];
    uint32_t section[MAX_CORNERS + OVERRUN];
    uint32_t source[MAX_SOURCE_VERTICES + OVERRUN]; /* each vertex's place in the arrays */
    Element elements[MAX_ELEMENTS + OVERRUN];
    Polygon polygons[MAX_PIECE_PRIMITIVES];
    Corner corners[MAX_CORNERS];
    Corner clipped[2][MAX_CLIPPED_CORNERS];

    WindowVertex window[MAX_VERTICES + OVERRUN];
    uint32_t outside[MAX_VERTICES + OVERRUN];
    float clip[8][MAX_VERTICES + OVERRUN]; /* position, then the vertex for user planes */
    float point_size[MAX_VERTICES + OVERRUN];
    uint8_t is_wanted[MAX_VERTICES]; /* it is shaded, or soon will be */
    uint16_t wanted[MAX_VERTICES + OVERRUN];
    Cut cuts[MAX_CLIP_VERTICES];
    CapturedVertex captured[MAX_CLIPPED_CORNERS];

    VertexBatch batch;
    alignas(32) float varyings[(MAX_VERTICES + OVERRUN) * (TS_MAX_VARYINGS + COLOR_VARYINGS)][4];
};

#define assemble_batch KERNEL(assemble_batch)
#define fetch_array KERNEL(fetch_array)
#define fetch_inputs KERNEL(fetch_inputs)
#define place_vertices KERNEL(place_vertices)
#define project_clip_vertex KERNEL(project_clip_vertex)
#define shade_wanted_vertices KERNEL(shade_wanted_vertices)
#define make_room_to_clip KERNEL(make_room_to_clip)
#define clip_line KERNEL(clip_line)
#define clip_polygon KERNEL(clip_polygon)
#define route_batch KERNEL(route_batch)
#define flush_queue KERNEL(flush_queue)
#define set_up_points KERNEL(set_up_points)
#define set_up_lines KERNEL(set_up_lines)
#define set_up_triangles KERNEL(set_up_triangles)
#define finish_records KERNEL(finish_records)
#define capture_corners KERNEL(capture_corners)
#define bin_pixels KERNEL(bin_pixels)
#define bin_clear KERNEL(bin_clear)

/* Takes primitives off the front of `rest`, which must have some. */
void assemble_batch(Geometry *geometry, Piece *rest);

/* Fills rows with the vertices at those places in an array, or in all the arrays that `slots` names. */
void fetch_array(const Draw *draw, int slot, const uint32_t *places, int count, Row rows[4]);
void fetch_inputs(const Draw *draw, uint64_t slots, const uint32_t *places, VertexBatch *batch);

void place_vertices(Geometry *geometry);
void project_clip_vertex(Geometry *geometry, int vertex);
void shade_wanted_vertices(Geometry *geometry);

/* Call before clipping a primitive of `corner_count` corners. It may flush the queue. */
void make_room_to_clip(Geometry *geometry, int corner_count);
/* Each moves what lies outside `planes` onto them. False, or fewer than three corners, if nothing is left. */
bool clip_line(Geometry *geometry, Element *line, uint32_t planes);
int clip_polygon(Geometry *geometry, const Corner **corners, int count, uint32_t planes);

void route_batch(Geometry *geometry);
void flush_queue(Geometry *geometry);

void set_up_points(Geometry *geometry, const Element *elements, int count);
void set_up_lines(Geometry *geometry, const Element *elements, int count);
void set_up_triangles(Geometry *geometry, const Element *elements, int count);
void finish_records(Geometry *geometry);

void capture_corners(Geometry *geometry, const Corner *corners, int count, const Element *traits);
void bin_pixels(Geometry *geometry, const Target *target);
void bin_clear(Geometry *geometry, const Target *target);

static inline void want_vertex(Geometry *geometry, int vertex)
{
    geometry->wanted[geometry->wanted_count] = (uint16_t)vertex;
    geometry->wanted_count += !geometry->is_wanted[vertex];
    geometry->is_wanted[vertex] = true;
}

static inline float (*vertex_varyings(Geometry *geometry, int vertex))[4]
{
    return &geometry->varyings[(size_t)vertex * (size_t)geometry->varying_stride];
}

/* Where a vertex keeps the colours of one side. */
static inline int side_offset(const Geometry *geometry, uint32_t flags)
{
    return flags & PRIMITIVE_BACK && geometry->raster->two_sided ? geometry->interpolant_count : 0;
}

static inline Rect target_rect(const Target *target)
{
    return (Rect){0, target->first_row, target->width, target->first_row + target->height};
}
