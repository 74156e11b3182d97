/* Recorded work, as the geometry kernels take it. A command is cut into pieces, and pieces are grouped into chunks;
 * where the cuts fall depends on the commands alone. All of it is the pass's memory, which any worker may read. */
#pragma once

#include "core/bin/bins.h"
#include "core/stats.h"

/* A draw, unless its style has pixels or a clear. */
typedef struct {
    Style style;
    Draw draw;
} Command;

/* `count` primitives of a command, from number `first` of one of its ranges on into the next ranges and instances. */
typedef struct Piece Piece;
struct Piece {
    const Command *command;
    uint32_t instance; /* counted from the draw's first */
    int range;
    uint32_t first, count;
    Piece *next;
};

static inline void piece_next_range(Piece *piece)
{
    piece->first = 0;
    if (++piece->range == piece->command->draw.range_count) {
        piece->range = 0;
        piece->instance++;
    }
}

enum {
    MAX_PIECE_PRIMITIVES = 8192,
    MAX_WHOLE_POLYGON = 4096, /* an outline of up to this many fan triangles is handled in one part */
};

/* Cuts a draw's stream of primitives into pieces. */
typedef struct {
    Piece next;
    uint64_t per_instance, left; /* primitives */
} Cutter;

Cutter cutter_start(const Command *command);
/* The size of piece that spreads what is left over the workers, and bounds what one piece can put in bins. */
uint32_t cutter_piece_size(const Cutter *cutter);
/* Takes whole ranges up to `size` primitives, or a part of one that is longer. Some must be left. */
Piece cutter_next(Cutter *cutter, uint32_t size);

/* Any two pieces in a row hold at least `size` primitives. */
static inline size_t cutter_most_pieces(const Cutter *cutter, uint32_t size)
{
    return cutter->left <= size ? 1 : 2 * (cutter->left / size + 1);
}

uint32_t most_patch_primitives(const Tessellation *tessellation);

/* The most primitives that one of the draw's can become. */
static inline uint32_t draw_amplification(const Draw *draw)
{
    const GeometryStage *stage = draw->geometry_stage;
    int emitted =
        stage ? max_int(stage->max_vertices - stage->output_vertices + 1, 1) * (stage->further_invocations + 1) : 1;
    return (uint32_t)emitted * (draw->tessellation ? most_patch_primitives(draw->tessellation) : 1);
}

/* The slots that the last stage writes. */
static inline uint64_t draw_outputs(const Draw *draw)
{
    if (draw->geometry_stage)
        return draw->geometry_stage->outputs;
    return draw->tessellation ? draw->tessellation->evaluation->vertex.outputs : draw->vertex_stage->outputs;
}

/* Whether the piece starts inside a stippled strip or outline, and so needs the counter that the one before ends on. */
bool piece_continues_dash(const Piece *piece);

/* A place in a list of pieces, or with no piece its end. Only patches have steps past the first. */
typedef struct {
    const Piece *piece;
    uint32_t step;
} Bookmark;

/* A worker's memory for geometry. It starts as zero bytes. */
typedef struct Geometry Geometry;

typedef struct {
    size_t (*scratch_bytes)(void);
    /* Turns a list of pieces into binned primitives. `dash_counter` is the line-stipple counter that the first piece
     * continues from, and receives the one that the last ends on. `counts` may be NULL. Returns how far it got. */
    Bookmark (*bin)(Geometry *geometry, void *stage_scratch, Bookmark start, const Target *target, Binner *binner,
                    uint32_t *dash_counter, Counts *counts);
    void (*capture)(Geometry *geometry, void *stage_scratch, const Piece *piece, uint32_t varyings,
                    CaptureFunction *take, void *user);
    /* Adds the points, lines or triangles that a piece yields to the count of each stream. With `feedback`, it also
     * writes them there, numbered from those counts. */
    void (*feed_back)(Geometry *geometry, void *stage_scratch, const Piece *piece, const Feedback *feedback,
                      uint64_t next[TS_MAX_STREAMS]);
} GeometryKernels;

DECLARE_KERNEL_TABLE(GeometryKernels, geometry_kernels)
