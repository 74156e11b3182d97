/* Recorded work, as the geometry kernels take it. A command is cut into pieces, and pieces are grouped into chunks;
 * where the cuts fall depends on the commands alone. All of it is scene memory, which any worker may read. */
#pragma once

#include "core/bin/bins.h"
#include "core/stats.h"

/* A draw, unless its style has pixels or a clear. */
typedef struct {
    Style style;
    Draw draw;
} Command;

/* `count` primitives of a command, from number `first` of one of its ranges on into the next ranges. A quad counts as
 * one primitive, and a polygon as the triangles of its fan. */
typedef struct Piece Piece;
struct Piece {
    const Command *command;
    int range;
    uint32_t first, count;
    Piece *next;
};

/* The first primitive takes `size` vertices, and each further one `step` more. */
typedef struct {
    uint8_t size, step;
} TopologyShape;

static inline TopologyShape topology_shape(Topology topology)
{
    static const TopologyShape shapes[] = {
        [TOPOLOGY_POINTS] = {1, 1},       [TOPOLOGY_LINES] = {2, 2},     [TOPOLOGY_LINE_LOOP] = {2, 1},
        [TOPOLOGY_LINE_STRIP] = {2, 1},   [TOPOLOGY_TRIANGLES] = {3, 3}, [TOPOLOGY_TRIANGLE_STRIP] = {3, 1},
        [TOPOLOGY_TRIANGLE_FAN] = {3, 1}, [TOPOLOGY_QUADS] = {4, 4},     [TOPOLOGY_QUAD_STRIP] = {4, 2},
        [TOPOLOGY_POLYGON] = {3, 1},
    };
    return shapes[topology];
}

static inline uint32_t range_primitives(const DrawRange *range)
{
    TopologyShape shape = topology_shape(range->topology);
    if (range->count < shape.size)
        return 0;
    uint32_t further = range->count - shape.size;
    further = shape.step == 3 ? further / 3 : further >> shape.step / 2;
    return further + 1 + (range->topology == TOPOLOGY_LINE_LOOP);
}

enum {
    MAX_PIECE_PRIMITIVES = 8192,
    MAX_WHOLE_POLYGON = 4096, /* an outline of up to this many fan triangles is handled in one part */
};

/* A worker's memory for geometry. It starts as zero bytes. */
typedef struct Geometry Geometry;

typedef struct {
    size_t (*scratch_bytes)(void);
    /* Turns a list of pieces into binned primitives. `dash_counter` is the line-stipple counter that the first piece
     * continues from, and receives the one that the last ends on. `counts` may be NULL. */
    void (*bin)(Geometry *geometry, void *stage_scratch, const Piece *pieces, const Target *target, Binner *binner,
                uint32_t *dash_counter, Counts *counts);
    void (*capture)(Geometry *geometry, void *stage_scratch, const Draw *draw, uint32_t varyings, CaptureFunction *take,
                    void *user);
} GeometryKernels;

DECLARE_KERNEL_TABLE(GeometryKernels, geometry_kernels)
