/* Cutting a draw into pieces. Where the cuts fall depends on the draw alone, never on the threads. */
#include "core/geometry/chunk.h"

#include <math.h>

enum {
    PIECES_PER_DRAW = 32,
    SMALLEST_PIECE = 512,
    MOST_EMITTED = 1 << 16,      /* by tessellation and the geometry stage, for one piece */
    MOST_PATCH_PIECES = 1 << 14, /* in a draw; they pause if that makes them too large */
};

_Static_assert((int)MAX_WHOLE_POLYGON * 2 == MAX_PIECE_PRIMITIVES, "see cutter_most_pieces()");

Cutter cutter_start(const Command *command)
{
    const Draw *draw = &command->draw;
    uint64_t primitives = draw->vertex_count ? draw_primitives(draw) : 0;
    return (Cutter){{.command = command}, primitives, primitives * (draw->further_instances + (uint64_t)1)};
}

/* A quad has the most. Spacing may round a level up by almost 2. */
uint32_t most_patch_primitives(const Tessellation *tessellation)
{
    float highest = tessellation->control ? TS_MAX_TESSELLATION_LEVEL : 1;
    for (int i = 0; i < 4; i++)
        highest = fmaxf(highest, fmaxf(tessellation->outer_levels[i], tessellation->inner_levels[i / 2]));
    uint32_t level = (uint32_t)fminf(highest + 2, TS_MAX_TESSELLATION_LEVEL);
    return 2 * level * level;
}

static uint32_t patches_per_piece(const Cutter *cutter)
{
    uint64_t amplification = draw_amplification(&cutter->next.command->draw);
    uint64_t size = cutter->left / PIECES_PER_DRAW, least = 4 * SMALLEST_PIECE / amplification;
    size = size > least ? size : least;
    size = size * amplification < MOST_EMITTED ? size : MOST_EMITTED / amplification;
    least = cutter->left / MOST_PATCH_PIECES + 1;
    return (uint32_t)(size > least ? size : least);
}

uint32_t cutter_piece_size(const Cutter *cutter)
{
    const Draw *draw = &cutter->next.command->draw;
    if (draw->tessellation)
        return patches_per_piece(cutter);
    uint64_t share = cutter->left / PIECES_PER_DRAW;
    int size = share < MAX_PIECE_PRIMITIVES ? max_int((int)share, SMALLEST_PIECE) : MAX_PIECE_PRIMITIVES;
    return (uint32_t)(draw->geometry_stage ? min_int(size, MOST_EMITTED / (int)draw_amplification(draw)) : size);
}

static bool is_outline(const Draw *draw, const DrawRange *range)
{
    const PolygonMode *mode = draw->raster->mode;
    return range->topology == TOPOLOGY_POLYGON && (mode[FACE_FRONT] != POLYGON_FILL || mode[FACE_BACK] != POLYGON_FILL);
}

/* Steps over as many whole instances as fit in `room`, and returns their primitives. */
static uint32_t take_instances(Cutter *cutter, uint32_t room)
{
    uint32_t instances = (uint32_t)(room / cutter->per_instance);
    cutter->next.instance += instances;
    return instances * (uint32_t)cutter->per_instance;
}

Piece cutter_next(Cutter *cutter, uint32_t size)
{
    Piece *next = &cutter->next, piece = *next;
    const Draw *draw = &next->command->draw;
    if (cutter->left <= size)
        piece.count = (uint32_t)cutter->left;
    else if (next->range == 0 && next->first == 0)
        piece.count = take_instances(cutter, size);

    while (piece.count < size && piece.count < cutter->left) {
        const DrawRange *range = &draw->ranges[next->range];
        uint32_t in_range = range_primitives(range) - next->first;
        if (in_range > size - piece.count) {
            if (piece.count == 0) {
                uint32_t whole = in_range < MAX_WHOLE_POLYGON ? in_range : MAX_WHOLE_POLYGON;
                piece.count = is_outline(draw, range) ? whole : size;
                next->first += piece.count;
            }
            break;
        }
        piece.count += in_range;
        piece_next_range(next);
    }
    cutter->left -= piece.count;
    return piece;
}

bool piece_continues_dash(const Piece *piece)
{
    const Draw *draw = &piece->command->draw;
    const DrawRange *range = &draw->ranges[piece->range];
    TopologyShape shape = topology_shape(range->topology);
    bool is_connected = (shape.corners == 2 && shape.step == 1) || is_outline(draw, range);
    return piece->first > 0 && is_connected && !draw->geometry_stage && draw->raster->line_stipple != UINT16_MAX;
}
