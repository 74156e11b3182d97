/* Recording: snapshots, and commands cut into chunks. */
#include "core/schedule/internal.h"

#include <string.h>

enum {
    /* Small draws share a chunk until it has about this many primitives. */
    FIRST_CHUNK_WEIGHT = 256,
    CHUNK_WEIGHT = 2048,
    CHUNK_GROWTH = 8,      /* between the two, a chunk is this fraction of what the pass has so far */
    PIECE_WEIGHT = 16,     /* what starting a draw costs */
    STAGE_WEIGHT = 8,      /* the most that a primitive counts for, for what a geometry stage may make of it */
    PATCH_WEIGHT = 1024,   /* the same for a patch */
    MAX_ENTRIES = 1 << 22, /* in the bins of one chunk, if every primitive covers a whole layer of the target */
};

_Static_assert(sizeof(Pipeline) - offsetof(Pipeline, writer) - sizeof(Writer[TS_MAX_COLOR_BUFFERS]) < alignof(Pipeline),
               "the writers come last");

/* A pipeline ends with the writer of the target's last colour buffer. */
static size_t pipeline_bytes(const Target *target)
{
    size_t writers = TS_MAX_COLOR_BUFFERS;
    while (writers > 1 && !target->color[writers - 1])
        writers--;
    return offsetof(Pipeline, writer) + writers * sizeof(Writer);
}

/* Padding may make equal things differ, which costs only time. */
static bool same_bytes(const void *a, const void *b, size_t bytes)
{
    return memcmp(a, b, bytes) == 0;
}

/* A recent pipeline from which all the same follows. Its stage may have other uniforms and textures. */
static PlannedPipeline *find_planned(Renderer *renderer, const FragmentStage *stage, const OutputState *output)
{
    for (uint32_t age = 1; age <= RECENT_PIPELINES && age <= renderer->planned_count; age++) {
        PlannedPipeline *planned = &renderer->planned[(renderer->planned_count - age) % RECENT_PIPELINES];
        if (same_bytes(output, &planned->output, sizeof *output) &&
            same_bytes(stage, planned->pipeline->stage, sizeof *stage))
            return planned;
    }
    return NULL;
}

/* Programs go back and forth among a few states, or change only uniforms. */
const Pipeline *renderer_pipeline(Renderer *renderer, const FragmentStage *stage, const OutputState *output)
{
    PlannedPipeline *planned = find_planned(renderer, stage, output);
    if (planned && planned->pipeline->stage == stage)
        return planned->pipeline;
    size_t bytes = pipeline_bytes(&renderer->target);
    Pipeline *pipeline = arena_allocate(&renderer->arena, bytes);
    if (!pipeline)
        return NULL;
    if (planned) {
        memcpy(pipeline, planned->pipeline, bytes);
        pipeline->stage = stage;
    } else {
        FloatMode mode = float_mode_enter();
        pipeline_init(pipeline, stage, output, &renderer->target, &renderer->settings);
        float_mode_leave(mode);
        pipeline->routines = renderer->write_routines;
        planned = &renderer->planned[renderer->planned_count++ % RECENT_PIPELINES];
        memcpy(&planned->output, output, sizeof *output);
    }
    return planned->pipeline = pipeline;
}

static uint32_t chunk_limit(const Renderer *renderer, uint32_t wanted)
{
    uint32_t bins = (uint32_t)renderer->most_bins;
    return (uint64_t)wanted * bins <= MAX_ENTRIES ? wanted : MAX_ENTRIES / bins;
}

/* The first chunks are small, so that even a small pass has geometry for several threads. */
static uint32_t shared_chunk_limit(const Renderer *renderer)
{
    uint64_t share = renderer->closed_weight / CHUNK_GROWTH;
    return chunk_limit(renderer,
                       share < CHUNK_WEIGHT ? (uint32_t)max_int((int)share, FIRST_CHUNK_WEIGHT) : CHUNK_WEIGHT);
}

static void add_piece(Renderer *renderer, Piece *piece, uint32_t weight, uint32_t limit)
{
    Chunk *chunk = &renderer->open_chunk;
    *(chunk->last ? &chunk->last->next : &chunk->first) = piece;
    chunk->last = piece;
    chunk->weight += weight + PIECE_WEIGHT;
    arena_prefetch(&renderer->arena);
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
    add_piece(renderer, piece, 0, chunk_limit(renderer, CHUNK_WEIGHT));
    return true;
}

static void count_draw(Renderer *renderer, const Pipeline *pipeline, uint64_t primitives)
{
    renderer->caller.counts.of[COUNT_DRAWS]++;
    renderer->caller.counts.of[COUNT_PRIMITIVES] += primitives;
    const char *reason = renderer->settings.general_only ? "TESSERA_DEBUG=general" : pipeline_missed_path(pipeline);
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

/* OpenGL lets a vertex or an evaluation shader run again for the same vertex, but no other. */
static bool must_run_once(const Draw *draw)
{
    const ControlStage *control = draw->tessellation ? draw->tessellation->control : NULL;
    return (control && control->has_effects) || (draw->geometry_stage && draw->geometry_stage->has_effects);
}

bool renderer_draw(Renderer *renderer, const Draw *draw)
{
    const Command *command = copy_draw(renderer, draw);
    if (!command)
        return false;
    Cutter cutter = cutter_start(command);
    if (cutter.left == 0 || renderer->grid.count == 0)
        return true;
    uint32_t amplification = draw_amplification(draw), size = cutter_piece_size(&cutter);
    uint32_t weight = (uint32_t)min_int((int)amplification, draw->tessellation ? PATCH_WEIGHT : STAGE_WEIGHT);
    if (!draw->tessellation) /* patches pause instead */
        size = chunk_limit(renderer, size * amplification) / amplification;
    size = size > 0 ? size : 1;
    uint32_t limit = cutter.left * weight > CHUNK_WEIGHT ? size * weight : shared_chunk_limit(renderer);

    Piece *pieces = arena_allocate(&renderer->arena, cutter_most_pieces(&cutter, size) * sizeof *pieces);
    if (!pieces)
        return false;
    if (renderer->settings.print_stats)
        count_draw(renderer, draw->pipeline, cutter.left);
    for (Piece *piece = pieces; cutter.left > 0; piece++) {
        *piece = cutter_next(&cutter, size);
        if (!renderer->open_chunk.first)
            renderer->open_chunk.waits = piece_continues_dash(piece) || must_run_once(draw);
        add_piece(renderer, piece, piece->count * weight, limit);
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
        Pipeline *late = renderer_copy(renderer, pipeline, pipeline_bytes(&renderer->target));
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
