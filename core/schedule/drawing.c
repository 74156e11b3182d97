#include "core/schedule/drawing.h"

#include <sched.h>
#include <string.h>

enum {
    /* Less work than this, in visits of a primitive to a tile, is over before another thread could start. */
    WORTH_SHARING = 128,
    VISITS_PER_BIN = 4, /* what storing its tiles costs */
};

static uint64_t start_timing(const Drawing *drawing)
{
    return drawing->settings->print_stats ? monotonic_ns() : 0;
}

static void time_job(Worker *worker, Count stage, uint64_t start)
{
    if (!start)
        return;
    worker->counts.of[stage] += monotonic_ns() - start;
    stats_collect(&worker->counts);
}

/* Jobs start in order, so the chunk before is under way, and the wait ends. */
static bool follow_chunk_before(const Drawing *drawing, int job, Chunk *chunk)
{
    chunk->dash_counter = drawing->dash_counter;
    if (job == 0 || !chunk->waits)
        return true;
    const Chunk *before = drawing->set->chunks[job - 1];
    while (before->state == CHUNK_WAITING)
        sched_yield();
    chunk->dash_counter = before->dash_counter;
    return before->state == CHUNK_BINNED && !before->binned.piece;
}

static void bin_chunk(Drawing *drawing, int job, Worker *worker)
{
    BinSet *set = drawing->set;
    Chunk *chunk = set->chunks[job];
    if ((job > 0 && bin_set_is_full(set)) || !follow_chunk_before(drawing, job, chunk)) {
        chunk->state = CHUNK_PUT_OFF;
        return;
    }
    uint64_t start = start_timing(drawing);
    binner_open(&worker->binner, &set->blocks, &drawing->grid);
    Bookmark from = chunk->drawn.piece ? chunk->drawn : (Bookmark){chunk->first, 0};
    chunk->binned = geometry_kernels(drawing->settings->kernels)
                        ->bin(worker->geometry, worker->stage_scratch, from, &drawing->target, &worker->binner,
                              &chunk->dash_counter, start ? &worker->counts : NULL);
    chunk->bins = &set->bins[set->bins_used++];
    bool is_binned = binner_close(&worker->binner, chunk->bins);
    set->table_bytes += worker->binner.entry_count * sizeof(BinEntry) + chunk->bins->bin_count * sizeof(uint32_t);
    chunk->state = is_binned ? CHUNK_BINNED : CHUNK_PUT_OFF;
    time_job(worker, COUNT_GEOMETRY_NS, start);
}

static void draw_bin(const Drawing *drawing, int job, Worker *worker)
{
    uint64_t start = start_timing(drawing);
    int bin = drawing->is_ordered ? (int)drawing->set->bin_order[job] : job;
    tile_kernels(drawing->settings->kernels)
        ->draw_bin(worker->tile, worker->stage_scratch, &drawing->tiles, bin, &worker->counts);
    time_job(worker, COUNT_TILES_NS, start);
}

/* A bit for each buffer whose memory others use, so that no pass may leave anything deferred in it. */
static unsigned borrowed_buffers(const Target *target)
{
    unsigned buffers = 0;
    for (int i = 0; i < BUFFER_COUNT; i++)
        buffers |= (unsigned)(target_buffer(target, i) && target_buffer(target, i)->is_borrowed) << i;
    return buffers;
}

static void settle_buffers(const Drawing *drawing, unsigned buffers, int tile_row)
{
    FOR_EACH_BIT (buffer, buffers) {
        Image *image = target_buffer(&drawing->target, (int)buffer);
        if (tile_row < image_tile_rows(image))
            tile_kernels(drawing->settings->kernels)->settle_row(image, tile_row);
    }
}

static int most_tile_rows(const Target *target, unsigned buffers)
{
    int rows = 0;
    FOR_EACH_BIT (buffer, buffers)
        rows = max_int(rows, image_tile_rows(target_buffer(target, (int)buffer)));
    return rows;
}

static void run(Jobs *jobs, int index, Worker *worker)
{
    Drawing *drawing = (Drawing *)jobs;
    if (drawing->stage == DRAWING_TILES)
        draw_bin(drawing, index, worker);
    else if (drawing->stage == SETTLING_BEFORE || drawing->stage == SETTLING_AFTER)
        settle_buffers(drawing, drawing->settled, index);
    else
        bin_chunk(drawing, index, worker);
}

void image_forget_tiles(Image *image)
{
    for (; image; image = image->parent)
        if (image->tile_states)
            memset(image->tile_states, TILE_STORED, image_tile_count(image));
}

static bool changes_clear_value(const Image *image, const TileClear *clear)
{
    return memcmp(clear->pixel, image->clear_pixel, sizeof clear->pixel) != 0;
}

/* An image has one clear value. So before it gets another, the tiles that stay must be stored. */
static Phase settle_before_clears(Drawing *drawing)
{
    drawing->stage = SETTLING_BEFORE;
    FOR_EACH_BIT (buffer, drawing->partly_cleared)
        if (changes_clear_value(target_buffer(&drawing->target, (int)buffer), &drawing->clears[buffer]))
            drawing->settled |= 1u << buffer;
    return (Phase){.end = most_tile_rows(&drawing->target, drawing->settled)};
}

static void defer_clear(Image *image, const TileClear *clear)
{
    if (changes_clear_value(image, clear)) {
        memset(image->tile_states, TILE_STORED, image_tile_count(image));
        memcpy(image->clear_pixel, clear->pixel, sizeof clear->pixel);
    }
    size_t columns = (size_t)tiles_for(image->width), rows = (size_t)tiles_for(image->height);
    for (size_t layer = 0; layer < (size_t)image->layers; layer++) {
        for (int y = clear->tiles.y0; y < clear->tiles.y1; y++) {
            uint8_t *row = &image->tile_states[(layer * rows + (size_t)y) * columns];
            for (int x = clear->tiles.x0; x < clear->tiles.x1; x++)
                row[x] = row[x] == TILE_CLEAR_STORED ? TILE_CLEAR_STORED : TILE_CLEAR_PENDING;
        }
    }
}

static void defer_clears(const Drawing *drawing)
{
    FOR_EACH_BIT (buffer, drawing->cleared)
        defer_clear(target_buffer(&drawing->target, (int)buffer), &drawing->clears[buffer]);
    unsigned sampled = drawing->cleared & drawing->sampled;
    for (int row = 0, rows = most_tile_rows(&drawing->target, sampled); row < rows; row++)
        settle_buffers(drawing, sampled, row);
}

/* Returns the chunks that it adds. */
static Phase fill_round(Drawing *drawing, int most)
{
    Chunk **chunks = drawing->set->chunks;
    int first = drawing->round_chunks;
    Chunk *chunk = first ? chunks[first - 1]->next : drawing->chunks;
    for (; chunk && drawing->round_chunks < most; chunk = chunk->next) {
        chunk->state = CHUNK_WAITING;
        chunks[drawing->round_chunks++] = chunk;
    }
    return (Phase){.first = first, .end = drawing->round_chunks};
}

int drawing_bin_ahead(Drawing *drawing)
{
    return fill_round(drawing, MAX_ROUND_CHUNKS).end;
}

/* Takes the chunks up to the first that was put off, or has paused. One that runs out of memory gets one more try, with
 * all of it to itself, before it is lost. Returns the work that they hold. */
static size_t take_binned_chunks(Drawing *drawing)
{
    size_t work = 0;
    int taken = 0;
    while (taken < drawing->round_chunks && drawing->chunks->state == CHUNK_BINNED) {
        Chunk *chunk = drawing->chunks;
        taken++;
        if (chunk->bins->bin_count > 0)
            drawing->set->binned[drawing->tiles.chunk_count++] = chunk->bins;
        work += chunk->bins->tile_visits + (size_t)chunk->bins->bin_count * VISITS_PER_BIN;
        drawing->dash_counter = chunk->dash_counter;
        chunk->drawn = chunk->binned;
        if (chunk->drawn.piece)
            break;
        drawing->chunks = chunk->next;
    }
    bool has_failed = taken == 0 && drawing->round_chunks > 0;
    if (has_failed && drawing->is_retry) {
        *drawing->lost_drawing = true;
        drawing->chunks = drawing->chunks->next;
    }
    drawing->is_retry = has_failed && !drawing->is_retry;
    return work;
}

static Phase start_tiles(Drawing *drawing)
{
    const BinGrid *grid = &drawing->grid;
    TilePass *tiles = &drawing->tiles;
    *tiles = (TilePass){.target = &drawing->target,
                        .grid = *grid,
                        .blocks = &drawing->set->blocks,
                        .chunks = drawing->set->binned,
                        .counts = drawing->settings->print_stats,
                        .maps_heat = drawing->settings->maps_heat};
    size_t work = take_binned_chunks(drawing);
    tiles->completes = drawing->chunks ? 0 : drawing->cleared & borrowed_buffers(&drawing->target);
    tiles->invalidated = drawing->chunks ? 0 : drawing->invalidated;
    work += tiles->completes ? (size_t)grid->count * VISITS_PER_BIN << grid->width_shift : 0;

    int ordered = bin_set_order(drawing->set, tiles);
    drawing->stage = DRAWING_TILES;
    drawing->is_ordered = ordered >= 0;
    return (Phase){.end = ordered >= 0 ? ordered : grid->count, .is_small = work < WORTH_SHARING};
}

static Phase end_round(Drawing *drawing)
{
    bin_set_recycle(drawing->set);
    drawing->round_chunks = 0;
    drawing->stage = drawing->chunks ? BINNING : SETTLING_AFTER;
    if (drawing->chunks)
        return fill_round(drawing, drawing->is_retry || drawing->chunks->drawn.piece ? 1 : MAX_ROUND_CHUNKS);
    /* The bins have stored the clears, but not the samples that are alike. */
    const Target *target = &drawing->target;
    drawing->settled = target->samples > 1 ? borrowed_buffers(target) : 0;
    return (Phase){.end = most_tile_rows(target, drawing->settled)};
}

static Phase next_phase(Drawing *drawing)
{
    switch (drawing->stage) {
    case BINNING_AHEAD:
        return settle_before_clears(drawing);
    case SETTLING_BEFORE:
        defer_clears(drawing);
        drawing->stage = BINNING;
        return fill_round(drawing, MAX_ROUND_CHUNKS);
    case BINNING:
        return start_tiles(drawing);
    case DRAWING_TILES:
        return end_round(drawing);
    default:
        FOR_EACH_BIT (buffer, borrowed_buffers(&drawing->target))
            image_forget_tiles(target_buffer(&drawing->target, (int)buffer));
        FOR_EACH_BIT (buffer, drawing->invalidated) {
            Image *image = target_buffer(&drawing->target, (int)buffer);
            memset(image->tile_states, TILE_CLEAR_PENDING, image_tile_count(image));
        }
        return NO_MORE_PHASES;
    }
}

static Phase advance(Jobs *jobs)
{
    Phase phase;
    do
        phase = next_phase((Drawing *)jobs);
    while (phase.first == phase.end);
    return phase;
}

void drawing_init(Drawing *drawing, Crew *crew, const Settings *settings, atomic_bool *lost_drawing)
{
    *drawing = (Drawing){.settings = settings, .lost_drawing = lost_drawing};
    pass_init(&drawing->pass, crew);
    drawing->pass.jobs.run = run;
    drawing->pass.jobs.advance = advance;
}
