/* What can be asked of the renderer: draws, pixel rectangles and clears. The renderer copies these structs, and the
 * lists of arrays and ranges. Whatever else they point to must last until the scene is drawn: it is scene memory, or
 * belongs to a resource that the scene holds. */
#pragma once

#include "core/fragment_stage.h"
#include "core/output_state.h"
#include "core/state.h"
#include "core/target.h"

/* A snapshot of a fragment stage and an OutputState, made by renderer_pipeline(). */
typedef struct Pipeline Pipeline;

typedef enum {
    TOPOLOGY_POINTS,
    TOPOLOGY_LINES,
    TOPOLOGY_LINE_LOOP,
    TOPOLOGY_LINE_STRIP,
    TOPOLOGY_TRIANGLES,
    TOPOLOGY_TRIANGLE_STRIP,
    TOPOLOGY_TRIANGLE_FAN,
    TOPOLOGY_QUADS,
    TOPOLOGY_QUAD_STRIP,
    TOPOLOGY_POLYGON,
} Topology;

typedef enum {
    ELEMENT_INT8,
    ELEMENT_UINT8,
    ELEMENT_INT16,
    ELEMENT_UINT16,
    ELEMENT_INT32,
    ELEMENT_UINT32,
    ELEMENT_FLOAT,
    ELEMENT_DOUBLE,
} ElementType;

/* The renderer may read this many bytes from the start of any vertex's element, so pad what holds an array. */
enum { VERTEX_ARRAY_PADDING = 16 };

typedef struct {
    const void *data; /* the element of vertex Draw.first_vertex; it needs no alignment */
    uint32_t stride;  /* in bytes; 0 gives every vertex the same value */
    uint8_t slot;     /* an ATTRIBUTE_ */
    uint8_t components;
    uint8_t type;    /* an ElementType */
    bool normalized; /* unsigned: c / (2^b - 1); signed: (2c + 1) / (2^b - 1) */
} VertexArray;

/* `count` vertices, or indices, from number `first`. Those left over after the last whole primitive are ignored. */
typedef struct {
    Topology topology;
    uint32_t first, count;
} DrawRange;

typedef struct {
    const VertexStage *vertex_stage;
    const RasterState *raster;
    const TileMask *stipple; /* NULL when it is off */
    const Pipeline *pipeline;

    const VertexArray *arrays; /* a slot that the stage reads and none names is 0, 0, 0, 1 */
    int array_count;
    const uint8_t *edge_flags; /* NULL if all are set; otherwise laid out like an array */
    uint32_t edge_flag_stride;
    uint32_t first_vertex, vertex_count; /* what every array holds; a vertex outside it reads the last one */

    const void *indices; /* NULL for none */
    int index_bytes;     /* 1, 2 or 4 */
    const DrawRange *ranges;
    int range_count;
} Draw;

/* Fragments for a rectangle of pixels, all with the same depth and varyings but for what the source gives. Source
 * pixel (i, j) covers the pixel centres from x + i * zoom_x up to x + (i + 1) * zoom_x, and likewise in y. */
typedef struct {
    const Pipeline *pipeline;
    Rect scissor;
    float x, y, z;
    float zoom_x, zoom_y;
    const float (*varyings)[4]; /* TS_MAX_VARYINGS of them; copied */
    int width, height;
    /* Rows of `width` elements, bottom first, with no padding. Each may be NULL. */
    const uint8_t *coverage; /* 0 for no fragment. Needs no zoom, whole x and y, and TS_TILE_SIZE bytes to spare. */
    const uint32_t *colors8; /* RGBA8, in place of VARYING_COLOR */
    const float *colors;     /* the same, as four floats */
    const float *depths;     /* in place of z */
} PixelRect;

/* A vertex after clipping, for feedback, selection and the raster position. */
typedef struct {
    float window[4];            /* x, y, z, and clip-space w */
    const float (*varyings)[4]; /* by slot; the colours have their side picked and flat shading applied */
} CapturedVertex;

/* Takes a point (1 vertex), a line (2) or a filled polygon (3 or more), after culling and polygon mode.
 * `restarts_stipple` is set for the first line of a strip or outline. */
typedef void CaptureFunction(void *user, const CapturedVertex *vertices, int count, bool restarts_stipple);
