/* What can be asked of the renderer: draws, pixel rectangles and clears. The renderer copies these structs, and the
 * lists of arrays and ranges. Whatever else they point to must last until the pass is drawn: it is the pass's memory,
 * or belongs to a resource that the pass holds. */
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
    /* Only a geometry stage sees the adjacent vertices. */
    TOPOLOGY_LINES_ADJACENCY,
    TOPOLOGY_LINE_STRIP_ADJACENCY,
    TOPOLOGY_TRIANGLES_ADJACENCY,
    TOPOLOGY_TRIANGLE_STRIP_ADJACENCY,
    /* In the renderer, a range of these counts whole patches, not vertices. */
    TOPOLOGY_PATCHES,
} Topology;

/* The first primitive takes `size` vertices, and each further one `step` more. A quad counts as one primitive, and a
 * polygon as the triangles of its fan. */
typedef struct {
    uint8_t size, step;
    uint8_t corners; /* of what it is drawn as: 1 for points, 2 for lines, 3 for triangles */
} TopologyShape;

static inline TopologyShape topology_shape(Topology topology)
{
    static const TopologyShape shapes[] = {
        [TOPOLOGY_POINTS] = {1, 1, 1},
        [TOPOLOGY_LINES] = {2, 2, 2},
        [TOPOLOGY_LINE_LOOP] = {2, 1, 2},
        [TOPOLOGY_LINE_STRIP] = {2, 1, 2},
        [TOPOLOGY_TRIANGLES] = {3, 3, 3},
        [TOPOLOGY_TRIANGLE_STRIP] = {3, 1, 3},
        [TOPOLOGY_TRIANGLE_FAN] = {3, 1, 3},
        [TOPOLOGY_QUADS] = {4, 4, 3},
        [TOPOLOGY_QUAD_STRIP] = {4, 2, 3},
        [TOPOLOGY_POLYGON] = {3, 1, 3},
        [TOPOLOGY_LINES_ADJACENCY] = {4, 4, 2},
        [TOPOLOGY_LINE_STRIP_ADJACENCY] = {4, 1, 2},
        [TOPOLOGY_TRIANGLES_ADJACENCY] = {6, 6, 3},
        [TOPOLOGY_TRIANGLE_STRIP_ADJACENCY] = {6, 2, 3},
        [TOPOLOGY_PATCHES] = {1, 1, 1},
    };
    return shapes[topology];
}

/* How many primitives `vertices` make. */
static inline uint32_t topology_primitives(Topology topology, uint32_t vertices)
{
    TopologyShape shape = topology_shape(topology);
    if (vertices < shape.size)
        return 0;
    /* A step is a power of two, or three times one, which spares a division. */
    uint32_t further = (vertices - shape.size) >> __builtin_ctz(shape.step);
    return (shape.step % 3 ? further : further / 3) + 1 + (topology == TOPOLOGY_LINE_LOOP);
}

typedef enum {
    ELEMENT_INT8,
    ELEMENT_UINT8,
    ELEMENT_INT16,
    ELEMENT_UINT16,
    ELEMENT_INT32,
    ELEMENT_UINT32,
    ELEMENT_FLOAT,
    ELEMENT_DOUBLE,
    ELEMENT_HALF,
    ELEMENT_FIXED, /* 16.16 */
    /* One word: x, y and z have ten bits each, from the lowest, and w two. */
    ELEMENT_INT_2_10_10_10,
    ELEMENT_UINT_2_10_10_10,
    ELEMENT_FLOAT_10_11_11, /* one word of three small floats, as FORMAT_RG11F_B10F has them */
    ELEMENT_TYPE_COUNT,
} ElementType;

/* What becomes of an array's integers c of b bits. With neither of the first two, they are converted to floats. */
enum {
    ARRAY_INTEGER = 1 << 0,    /* they stay integers, and so do the missing components */
    ARRAY_NORMALIZED = 1 << 1, /* c / (2^b - 1); with a sign, c / (2^(b-1) - 1) and at least -1 */
    ARRAY_BGRA = 1 << 2,       /* x and z change places */
};

/* The renderer may read this many bytes from the start of any vertex's element, so pad what holds an array. */
enum { VERTEX_ARRAY_PADDING = 16 };

typedef struct {
    const void *data; /* the element of Draw.first_vertex, or of Draw.first_instance; it needs no alignment */
    uint32_t stride;  /* in bytes; 0 gives every vertex the same value */
    uint8_t slot;     /* an ATTRIBUTE_ */
    uint8_t components;
    uint8_t type;  /* an ElementType */
    uint8_t flags; /* ARRAY_ */
    /* If not 0, the array moves on with every `divisor` instances, not with every vertex, until `last_element`. */
    uint32_t divisor, last_element;
} VertexArray;

/* `count` vertices, or indices, from number `first`. Those left over after the last whole primitive are ignored. */
typedef struct {
    Topology topology;
    uint32_t first, count;
    uint32_t base_vertex;     /* added to each index, modulo 2^32 */
    uint32_t first_primitive; /* what primitive ids count from */
} DrawRange;

static inline uint32_t range_primitives(const DrawRange *range)
{
    return topology_primitives(range->topology, range->count);
}

/* Of all of a draw's instances together, unless it has only one. */
enum { MAX_INSTANCED_PRIMITIVES = 1 << 20 };

typedef struct {
    const ControlStage *control; /* or NULL, and then every patch has these levels */
    float outer_levels[4], inner_levels[2];
    const EvaluationStage *evaluation;
    int patch_vertices;
} Tessellation;

typedef struct {
    const VertexStage *vertex_stage;
    const Tessellation *tessellation;    /* NULL unless the ranges are of patches */
    const GeometryStage *geometry_stage; /* or NULL; it must get the primitives that it takes */
    const RasterState *raster;
    const TileMask *stipple; /* NULL when it is off */
    const Pipeline *pipeline;

    const VertexArray
        *arrays; /* a slot that the stage reads and none names is 0, 0, 0, 1, or the id that it stands for */
    int array_count;
    uint32_t edge_flag_stride;
    const uint8_t *edge_flags;           /* NULL if all are set; otherwise laid out like an array */
    uint32_t first_vertex, vertex_count; /* what every array holds; a vertex outside it reads the last one */

    const void *indices; /* NULL for none */
    int index_bytes;     /* 1, 2 or 4 */
    int range_count;
    const DrawRange *ranges;
    uint32_t first_instance, further_instances; /* all the ranges are drawn for each */
    bool mutes_effects; /* the stages before the rasterizer write no memory, because another run of the draw does */
} Draw;

/* Whether a stage before the rasterizer writes memory. */
static inline bool draw_has_effects(const Draw *draw)
{
    const Tessellation *patches = draw->tessellation;
    bool in_patches =
        patches && ((patches->control && patches->control->has_effects) || patches->evaluation->vertex.has_effects);
    return !draw->mutes_effects && (draw->vertex_stage->has_effects || in_patches ||
                                    (draw->geometry_stage && draw->geometry_stage->has_effects));
}

/* Of one instance. */
static inline uint64_t draw_primitives(const Draw *draw)
{
    uint64_t total = 0;
    for (int i = 0; i < draw->range_count; i++)
        total += range_primitives(&draw->ranges[i]);
    return total;
}

/* Where transform feedback goes. It takes whole points, lines and triangles, in order, until the room
 * of their stream is used up. */
typedef struct {
    const FeedbackLayout *layout;
    uint8_t *buffer[TS_MAX_FEEDBACK_BUFFERS];
    uint64_t room[TS_MAX_STREAMS]; /* in primitives */
} Feedback;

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
    const uint32_t *colors8; /* RGBA8, in place of VARYING_COLOR; with TS_TILE_SIZE bytes to spare */
    const float *colors;     /* the same, as four floats */
    const float *depths;     /* in place of z */
} PixelRect;

/* Whether a pipeline does nothing with the colours of a PixelRect before it rounds them to RGBA8. */
bool pipeline_rounds_pixels(const Pipeline *pipeline);

/* A vertex after clipping, for feedback, selection and the raster position. */
typedef struct {
    const float *window; /* x, y, z, and clip-space w */
    const float (
        *varyings)[4]; /* by slot; fixed function's only. Colours have their side picked, and are flat if asked. */
} CapturedVertex;

/* Takes a point (1 vertex), a line (2) or a filled polygon (3 or more), after culling and polygon mode.
 * `restarts_stipple` is set for the first line of a strip or outline. */
typedef void CaptureFunction(void *user, const CapturedVertex *vertices, int count, bool restarts_stipple);
