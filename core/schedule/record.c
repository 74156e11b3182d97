/* Recording: snapshots, and commands cut into chunks. */
#include "core/schedule/internal.h"

#include <string.h>

enum {
    CHUNK_WEIGHT = 2048,  /* small draws share a chunk until it has this many primitives */
    SMALLEST_CUT = 512,   /* a large draw is cut into chunks of at least this many */
    CHUNKS_PER_DRAW = 32, /* and, beyond that, into about this many */
    LARGEST_CUT = 8192,
    PIECE_WEIGHT = 16,     /* what starting a draw costs */
    MAX_TICKETS = 1 << 22, /* of one chunk, if every primitive covers the whole target */
};

_Static_assert((int)LARGEST_CUT <= MAX_PIECE_PRIMITIVES && (int)MAX_WHOLE_POLYGON <= MAX_PIECE_PRIMITIVES,
               "a piece must fit");

const Pipeline *renderer_pipeline(Renderer *renderer, const FragmentStage *stage, const OutputState *output)
{
    Pipeline *pipeline = arena_allocate(&renderer->arena, sizeof *pipeline);
    if (!pipeline)
        return NULL;
    FloatMode mode = float_mode_enter();
    pipeline_init(pipeline, stage, output, &renderer->target, &renderer->settings);
    float_mode_leave(mode);
    return pipeline;
}

static uint32_t chunk_limit(const Renderer *renderer, uint32_t wanted)
{
    uint32_t most = MAX_TICKETS / (uint32_t)max_int(renderer->grid.count, 1);
    return wanted < most ? wanted : most;
}

static void add_piece(Renderer *renderer, Piece *piece, uint32_t limit)
{
    Chunk *chunk = &renderer->open_chunk;
    *(chunk->last ? &chunk->last->next : &chunk->first) = piece;
    chunk->last = piece;
    chunk->weight += piece->count + PIECE_WEIGHT;
    if (chunk->weight >= limit)
        close_chunk(renderer);
}

bool record_rectangle(Renderer *renderer, const Style *style)
{
    Command *command = arena_allocate(&renderer->arena, sizeof *command);
    Piece *piece = arena_allocate(&renderer->arena, sizeof *piece);
    if (!command || !piece)
        return false;
    command->style = *style;
    *piece = (Piece){.command = command};
    add_piece(renderer, piece, chunk_limit(renderer, CHUNK_WEIGHT));
    return true;
}

static bool has_outlines(const RasterState *raster)
{
    return raster->mode[FACE_FRONT] != POLYGON_FILL || raster->mode[FACE_BACK] != POLYGON_FILL;
}

static bool is_one_dashed_line(const RasterState *raster, Topology topology)
{
    bool is_connected = topology == TOPOLOGY_LINE_LOOP || topology == TOPOLOGY_LINE_STRIP ||
                        (topology == TOPOLOGY_POLYGON && has_outlines(raster));
    return is_connected && raster->line_stipple != UINT16_MAX;
}

/* Takes the next piece off the front of `rest`: whole ranges up to `cut` primitives, or a part of one that is longer.
 */
static Piece next_piece(Piece *rest, uint32_t cut)
{
    const Draw *draw = &rest->command->draw;
    Piece piece = *rest;
    for (; rest->range < draw->range_count; rest->range++, rest->first = 0) {
        const DrawRange *range = &draw->ranges[rest->range];
        uint32_t left = range_primitives(range) - rest->first;
        if (left <= cut - piece.count) {
            piece.count += left;
        } else if (piece.count > 0) {
            break;
        } else {
            bool stays_whole = range->topology == TOPOLOGY_POLYGON && has_outlines(draw->raster);
            piece.count = !stays_whole ? cut : left < MAX_WHOLE_POLYGON ? left : MAX_WHOLE_POLYGON;
            rest->first += piece.count;
            break;
        }
    }
    return piece;
}

static void count_draw(Renderer *renderer, const Pipeline *pipeline, uint64_t primitives)
{
    renderer->caller.counts.of[COUNT_DRAWS]++;
    renderer->caller.counts.of[COUNT_PRIMITIVES] += primitives;
    const char *reason =
        renderer->settings.general_only ? "TESSERA_DEBUG=general" : pipeline_missed_path(pipeline, &renderer->target);
    if (reason)
        stats_note_miss(reason, primitives);
}

static Command *copy_draw(Renderer *renderer, const Draw *draw)
{
    Command *command = arena_allocate(&renderer->arena, sizeof *command);
    if (!command)
        return NULL;
    const RasterState *raster = draw->raster;
    command->style =
        (Style){draw->pipeline, draw->stipple, raster->line_stipple, (uint16_t)max_int(raster->line_stipple_factor, 1),
                NULL,           NULL};
    command->draw = *draw;
    command->draw.arrays = renderer_copy(renderer, draw->arrays, (size_t)draw->array_count * sizeof *draw->arrays);
    command->draw.ranges = renderer_copy(renderer, draw->ranges, (size_t)draw->range_count * sizeof *draw->ranges);
    return command->draw.arrays && command->draw.ranges ? command : NULL;
}

bool renderer_draw(Renderer *renderer, const Draw *draw)
{
    uint64_t total = 0;
    for (int i = 0; i < draw->range_count; i++)
        total += range_primitives(&draw->ranges[i]);
    if (total == 0 || draw->vertex_count == 0 || renderer->grid.count == 0)
        return true;
    uint64_t share = total / CHUNKS_PER_DRAW;
    uint32_t cut = chunk_limit(renderer, share < SMALLEST_CUT  ? SMALLEST_CUT
                                         : share < LARGEST_CUT ? (uint32_t)share
                                                               : LARGEST_CUT);
    uint32_t limit = total > CHUNK_WEIGHT ? cut : chunk_limit(renderer, CHUNK_WEIGHT);

    /* Any two pieces in a row hold more than `cut` primitives. */
    Piece rest = {.command = copy_draw(renderer, draw)};
    Piece *pieces = arena_allocate(&renderer->arena, (total <= cut ? 1 : 2 * (total / cut + 1)) * sizeof *pieces);
    if (!rest.command || !pieces)
        return false;
    if (renderer->settings.print_stats)
        count_draw(renderer, draw->pipeline, total);
    for (Piece *piece = pieces; total > 0; piece++) {
        *piece = next_piece(&rest, cut);
        total -= piece->count;
        if (piece->first > 0 && !renderer->open_chunk.first)
            renderer->open_chunk.continues_dash = is_one_dashed_line(draw->raster, draw->ranges[piece->range].topology);
        add_piece(renderer, piece, limit);
    }
    return true;
}

bool renderer_draw_pixels(Renderer *renderer, const PixelRect *rect)
{
    if (rect->width <= 0 || rect->height <= 0 || renderer->grid.count == 0)
        return true;
    if (rect->width > INT32_MAX / rect->height || max_int(rect->width, rect->height) > 1 << 24)
        return false;
    const Pipeline *pipeline = rect->pipeline;
    if (rect->depths) {
        Pipeline *late = renderer_copy(renderer, pipeline, sizeof *pipeline);
        if (!late)
            return false;
        pipeline_make_tests_late(late);
        pipeline = late;
    }
    PixelRect *copy = renderer_copy(renderer, rect, sizeof *rect);
    float(*varyings)[4] = arena_allocate(&renderer->arena, (size_t)pipeline->interpolant_count * sizeof *varyings);
    if (!copy || !varyings)
        return false;
    for (int i = 0; i < pipeline->interpolant_count; i++)
        memcpy(varyings[i], rect->varyings[pipeline->slot[i]], sizeof *varyings);
    copy->varyings = (const float(*)[4])varyings;
    return record_rectangle(renderer, &(Style){.pipeline = pipeline, .pixels = copy});
}

bool renderer_capture(Renderer *renderer, const Draw *draw, uint32_t varyings, CaptureFunction *take, void *user)
{
    if (draw->vertex_count == 0)
        return true;
    renderer_await_inputs(renderer);
    FloatMode mode = float_mode_enter();
    geometry_kernels(renderer->settings.kernels)
        ->capture(renderer->caller.geometry, renderer->caller.stage_scratch, draw, varyings, take, user);
    float_mode_leave(mode);
    return true;
}
