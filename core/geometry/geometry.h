/* What the steps of the geometry stage share: one worker's batch of vertices and primitives. For kernel files only.
 *
 *   assemble   ranges and indices become a list of distinct vertices, and elements that point into it
 *   place      every vertex is fetched, transformed, tested against the clip planes and snapped
 *   route      elements are clipped, and polygons become their outlines or corners, as polygon mode asks
 *   set up     eight at a time: culled, covered if small, shaded if tiny, written as records and binned
 *
 * Vertices are shaded a block at a time, when setup first keeps a primitive that uses the block. */
#pragma once

#include "core/geometry/chunk.h"
#include "core/shade/pipeline.h"

enum {
    MAX_SOURCE_VERTICES = 8192,
    MAX_CLIP_VERTICES = 2048, /* those that clipping makes, numbered from MAX_SOURCE_VERTICES */
    MAX_VERTICES = MAX_SOURCE_VERTICES + MAX_CLIP_VERTICES,
    MAX_ELEMENTS = 2 * MAX_PIECE_PRIMITIVES,
    MAX_CORNERS = 4 * MAX_PIECE_PRIMITIVES,
    MAX_CLIPPED_CORNERS = MAX_WHOLE_POLYGON + 2 + MAX_CLIP_VERTICES,
    QUEUE_SIZE = 256,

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

/* A point, line or triangle. A point repeats its vertex. */
typedef struct {
    alignas(16) uint32_t vertex[2];
    union {
        uint32_t third_vertex;
        float depth_offset; /* of a point or line */
    };
    uint16_t flags, provoking;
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

_Static_assert(MAX_SOURCE_VERTICES / TS_BATCH <= 64, "a word has a bit for each block of vertices");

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
    bool is_one_color;  /* then the records are bare */
    bool needs_planes;  /* for depth or for interpolants */
    uint32_t color;
    bool makes_specks;
    uint32_t stipple[2 * TS_TILE_SIZE]; /* twice over, for specks */
    Counts *counts;                     /* NULL unless they are wanted */
    uint32_t dash_counter;
    CaptureFunction *capture;
    void *capture_user;

    /* The batch. */
    ElementKind kind;
    int source_count, clip_count, element_count, corner_count;
    uint64_t unshaded_blocks;
    uint32_t any_outside;

    ElementKind queue_kind;
    int queue_count;
    Element queue[QUEUE_SIZE + OVERRUN];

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
    CapturedVertex captured[MAX_CLIPPED_CORNERS];

    VertexBatch batch;
    alignas(32) float varyings[(MAX_VERTICES + OVERRUN) * (TS_MAX_VARYINGS + COLOR_VARYINGS)][4];
};

#define assemble_batch KERNEL(assemble_batch)
#define connect_section KERNEL(connect_section)
#define fetch_array KERNEL(fetch_array)
#define fetch_inputs KERNEL(fetch_inputs)
#define place_vertices KERNEL(place_vertices)
#define project_clip_vertex KERNEL(project_clip_vertex)
#define shade_blocks KERNEL(shade_blocks)
#define make_room_to_clip KERNEL(make_room_to_clip)
#define clip_line KERNEL(clip_line)
#define clip_polygon KERNEL(clip_polygon)
#define route_batch KERNEL(route_batch)
#define flush_queue KERNEL(flush_queue)
#define set_up_points KERNEL(set_up_points)
#define set_up_lines KERNEL(set_up_lines)
#define set_up_triangles KERNEL(set_up_triangles)
#define capture_corners KERNEL(capture_corners)
#define bin_pixels KERNEL(bin_pixels)
#define bin_clear KERNEL(bin_clear)

/* Takes primitives off the front of `rest`, which must have some. */
void assemble_batch(Geometry *geometry, Piece *rest);
/* `section` holds the vertices of primitives first..first+count of the range. */
void connect_section(Geometry *geometry, const DrawRange *range, uint32_t first, int count);

/* Fills rows with the vertices at those places in an array, or in all the arrays that `slots` names. */
void fetch_array(const Draw *draw, int slot, const uint32_t *places, int count, Row rows[4]);
void fetch_inputs(const Draw *draw, uint64_t slots, const uint32_t *places, VertexBatch *batch);

void place_vertices(Geometry *geometry);
void project_clip_vertex(Geometry *geometry, int vertex);
/* Shades those of these blocks of TS_BATCH vertices that are not shaded yet. */
void shade_blocks(Geometry *geometry, uint64_t blocks);

/* Call before clipping a primitive of `corner_count` corners. It may flush the queue. */
void make_room_to_clip(Geometry *geometry, int corner_count);
/* Each moves what lies outside `planes` onto them. False, or fewer than three corners, if nothing is left. */
bool clip_line(Geometry *geometry, Element *line, uint32_t planes);
int clip_polygon(Geometry *geometry, const Corner **corners, int count, uint32_t planes);

void route_batch(Geometry *geometry);
void flush_queue(Geometry *geometry);

void set_up_points(Geometry *geometry, const Element *elements, int count);
void set_up_lines(Geometry *geometry, const Element *elements, int count);
/* It may overwrite the elements. */
void set_up_triangles(Geometry *geometry, Element *elements, int count);

void capture_corners(Geometry *geometry, const Corner *corners, int count, int provoking, unsigned flags);
void bin_pixels(Geometry *geometry, const Target *target);
void bin_clear(Geometry *geometry, const Target *target);

static inline void shade_vertex(Geometry *geometry, int vertex)
{
    if (vertex < MAX_SOURCE_VERTICES)
        shade_blocks(geometry, (uint64_t)1 << vertex / TS_BATCH);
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
