/* What a batch of geometry is made of: its vertices, the elements and polygons that join them, and the sizes of their
 * lists. */
#pragma once

#include "core/geometry/chunk.h"
#include "core/geometry/tessellator.h"

enum {
    MAX_SOURCE_VERTICES = 8192,
    MAX_CLIP_VERTICES = 2048, /* those that clipping makes, numbered from MAX_SOURCE_VERTICES */
    MAX_VERTICES = MAX_SOURCE_VERTICES + MAX_CLIP_VERTICES,
    MAX_ELEMENTS = 2 * MAX_PIECE_PRIMITIVES,
    MAX_CORNERS = 4 * MAX_PIECE_PRIMITIVES,
    MAX_CLIPPED_CORNERS = MAX_WHOLE_POLYGON + 2 + MAX_CLIP_VERTICES,
    QUEUE_SIZE = 256,
    /* A batch stops here, to stay in the first-level cache, unless a larger one lets more primitives share vertices. */
    SMALL_BATCH = 512,
    MAX_CHUNK_ENTRIES = 1 << 17, /* in the bins, before tessellation pauses */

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

    OUTSIDE_DEPTH = 1 << PLANE_NEAR | 1 << PLANE_FAR,
    OUTSIDE_VIEW = 15 << PLANE_VIEW,
    OUTSIDE_GUARD = 15 << PLANE_GUARD,
    NOT_A_NUMBER = 1 << PLANE_COUNT,
    PLANE_CULL = PLANE_COUNT + 1, /* these cut nothing, but drop what lies wholly outside */
    OUTSIDE_CULL = ((1 << TS_MAX_CLIP_PLANES) - 1) << PLANE_CULL,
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

/* A point, line or triangle. A point repeats its vertex. Under Geometry.numbers_primitives, `provoking` is not a vertex
 * but an index into Geometry.primitives. */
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

/* Some of a stage's outputs, for each vertex of the batch. A vertex's slots lie together, because primitives gather
 * them. */
typedef struct {
    int stride;                 /* how many slots */
    uint8_t slot[OUTPUT_COUNT]; /* in the order of their numbers */
    uint64_t clamped;           /* those that are clamped to 0..1 on the way in */
    alignas(32) float values[(MAX_VERTICES + OVERRUN) * OUTPUT_COUNT][4];
} OutputStore;

/* What the running geometry stage has emitted. Lane i has the `max_vertices` entries from i * max_vertices. */
typedef struct {
    int32_t count[TS_BATCH];
    int32_t ends_strip[TS_BATCH]; /* a mask: the lane's next vertex starts a new strip */
    uint32_t vertex[MAX_SOURCE_VERTICES + OVERRUN];
    bool starts_strip[MAX_SOURCE_VERTICES];
    uint8_t stream[MAX_SOURCE_VERTICES]; /* by the number of the vertex, if the stage has streams */
    Row packed[OUTPUT_COUNT][4];         /* the outputs of the lanes that emit, without gaps */
} Emitted;

/* The vertices of a batch of patches, as the evaluation stage takes them. */
typedef struct {
    uint32_t patch_id[TS_BATCH];
    Pattern pattern;
    float coordinate[3][MAX_SOURCE_VERTICES + OVERRUN];
    int32_t patch[MAX_SOURCE_VERTICES + OVERRUN];
} Tessellated;

/* A batch's elements or polygons, while those of one viewport at a time take their place. */
typedef struct {
    union {
        Element elements[MAX_SOURCE_VERTICES];
        Polygon polygons[MAX_SOURCE_VERTICES];
    };
    uint8_t viewport[MAX_SOURCE_VERTICES];
} Unrouted;
