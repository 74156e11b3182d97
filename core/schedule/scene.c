#include "core/schedule/scene.h"

#include "core/shade/pipeline.h"

#include <sched.h>

enum {
    /* Bins this small are still in the last-level cache when the tiles read them. */
    BIN_BUDGET = 4 << 20,
    BIN_BUDGET_PER_THREAD = 2 << 20,
    /* Less work than this, in visits of a primitive to a tile, is over before another thread could start. */
    WORTH_SHARING = 128,
    VISITS_PER_BIN = 4, /* what storing its tiles costs */
};

static uint64_t new_scene_number(void)
{
    static atomic_uint_fast64_t last;
    return ++last;
}

static void time_job(const Renderer *renderer, Worker *worker, Count stage, uint64_t start)
{
    if (!renderer->settings.print_stats)
        return;
    worker->counts.of[stage] += monotonic_ns() - start;
    stats_collect(&worker->counts);
}

static uint64_t start_timing(const Renderer *renderer)
{
    return renderer->settings.print_stats ? monotonic_ns() : 0;
}

/* Jobs start in order, so the chunk before is under way, and the wait ends. */
static bool take_dash_counter(Renderer *renderer, int job, Chunk *chunk)
{
    chunk->dash_counter = renderer->dash_counter;
    if (job == 0 || !chunk->continues_dash)
        return true;
    while (chunk[-1].state == CHUNK_WAITING)
        sched_yield();
    chunk->dash_counter = chunk[-1].dash_counter;
    return chunk[-1].state == CHUNK_BINNED;
}

static void bin_chunk(void *user, int job, Worker *worker)
{
    Renderer *renderer = user;
    Chunk *chunk = &renderer->chunks[renderer->first_chunk + job];
    if ((job > 0 && renderer->bin_bytes > renderer->bin_budget) || !take_dash_counter(renderer, job, chunk)) {
        chunk->state = CHUNK_PUT_OFF;
        return;
    }
    uint64_t start = start_timing(renderer);
    Bins *place = &renderer->bins[renderer->bins_used++], bins = *place; /* its neighbours are other threads' */
    binner_open(&worker->binner, &bins, &renderer->grid);
    geometry_kernels(renderer->settings.kernels)
        ->bin(worker->geometry, worker->stage_scratch, chunk->first, &renderer->target, &worker->binner,
              &chunk->dash_counter);
    if (!binner_close(&worker->binner))
        renderer->lost_drawing = true;
    *place = bins;
    renderer->bin_bytes += bins.size;
    chunk->bins = place;
    chunk->state = CHUNK_BINNED;
    time_job(renderer, worker, COUNT_GEOMETRY_NS, start);
}

typedef struct {
    const Renderer *renderer;
    TilePass pass;
} TileJobs;

static void draw_bin(void *user, int bin, Worker *worker)
{
    const TileJobs *jobs = user;
    uint64_t start = start_timing(jobs->renderer);
    tile_kernels(jobs->renderer->settings.kernels)
        ->draw_bin(worker->tile, worker->stage_scratch, &jobs->pass, bin, &worker->counts);
    time_job(jobs->renderer, worker, COUNT_TILES_NS, start);
}

void scene_run_jobs(Renderer *renderer, int count, bool worth_sharing, void (*run)(void *, int, Worker *), void *user)
{
    Jobs jobs = {.run = run, .user = user, .max_helpers = renderer->settings.threads - 1};
    if (worth_sharing && count > 1)
        jobs_offer(&jobs, count);
    jobs_finish(&jobs, count, &renderer->caller);
}

static void draw_tiles(Renderer *renderer, int chunk_count, unsigned completes)
{
    TileJobs jobs = {renderer,
                     {&renderer->target, renderer->grid, renderer->binned, 0, completes, renderer->settings.print_stats,
                      renderer->settings.maps_heat}};
    size_t work = completes ? (size_t)renderer->grid.count * VISITS_PER_BIN << renderer->grid.width_shift : 0;
    for (int i = 0; i < chunk_count; i++) {
        const Bins *bins = renderer->chunks[renderer->first_chunk + i].bins;
        if (bins->bin_count > 0)
            renderer->binned[jobs.pass.chunk_count++] = bins;
        work += bins->tile_visits + (size_t)bins->bin_count * VISITS_PER_BIN;
    }
    if (work == 0)
        return;
    for (int i = 0; i < TS_MAX_COLOR_BUFFERS && renderer->target.samples > 1; i++)
        if (renderer->target.color[i])
            renderer->target.color[i]->has_deferred = true;
    scene_run_jobs(renderer, renderer->grid.count, work >= WORTH_SHARING, draw_bin, &jobs);
}

/* Bins keep their memory from scene to scene, up to a few budgets' worth. */
static void recycle_bins(Renderer *renderer)
{
    size_t kept = 0;
    for (int i = 0; i < MAX_CHUNKS && (i < renderer->bins_used || renderer->bins[i].records); i++) {
        kept += renderer->bins[i].capacity;
        if (kept > 4 * renderer->bin_budget)
            bins_destroy(&renderer->bins[i]);
    }
    renderer->bins_used = 0;
    renderer->bin_bytes = 0;
}

static void forget_chunks(Renderer *renderer)
{
    renderer->first_chunk = renderer->chunk_count = 0;
    *open_chunk(renderer) = (Chunk){0};
}

/* Each round bins as many chunks as the budget allows, and draws them. */
static void draw_closed_chunks(Renderer *renderer, unsigned completes)
{
    do {
        int waiting = renderer->chunk_count - renderer->first_chunk, binned = 0;
        Chunk *chunks = &renderer->chunks[renderer->first_chunk];
        if (waiting > 1)
            jobs_offer(&renderer->geometry, waiting);
        jobs_finish(&renderer->geometry, waiting, &renderer->caller);
        while (binned < waiting && chunks[binned].state == CHUNK_BINNED)
            renderer->dash_counter = chunks[binned++].dash_counter;
        draw_tiles(renderer, binned, binned == waiting ? completes : 0);
        recycle_bins(renderer);
        for (int i = binned; i < waiting; i++)
            chunks[i].state = CHUNK_WAITING;
        renderer->first_chunk += binned;
    } while (renderer->first_chunk < renderer->chunk_count);
    forget_chunks(renderer);
}

static bool close_chunk(Renderer *renderer)
{
    if (!open_chunk(renderer)->first)
        return false;
    renderer->chunk_count++;
    *open_chunk(renderer) = (Chunk){0};
    return true;
}

void scene_close_chunk(Renderer *renderer)
{
    if (!close_chunk(renderer))
        return;
    if (renderer->chunk_count == MAX_CHUNKS)
        draw_closed_chunks(renderer, 0);
    else
        jobs_offer(&renderer->geometry, renderer->chunk_count);
}

void scene_drop(Renderer *renderer)
{
    jobs_cancel(&renderer->geometry);
    recycle_bins(renderer);
    forget_chunks(renderer);
    for (Held *held = renderer->held; held; held = held->next) {
        atomic_fetch_sub_explicit(&held->resource->scenes, 1, memory_order_release);
        resource_release(held->resource);
    }
    renderer->held = NULL;
    renderer->held_bytes = 0;
    renderer->started_ns = 0;
    arena_reset(&renderer->arena, SCENE_BUDGET);
    renderer->scene = new_scene_number();
}

void scene_end(Renderer *renderer, unsigned completes)
{
    close_chunk(renderer);
    if (renderer->chunk_count == 0 && !completes && !renderer->arena.used)
        return;
    uint64_t start = start_timing(renderer);
    Counts *counts = &renderer->caller.counts;
    if (start && renderer->started_ns)
        counts->of[COUNT_RECORDING_NS] += start - renderer->started_ns;
    counts->of[COUNT_SCENES]++;
    draw_closed_chunks(renderer, completes);
    scene_drop(renderer);
    time_job(renderer, &renderer->caller, COUNT_WAITING_NS, start);
}

void scene_init(Renderer *renderer)
{
    renderer->scene = new_scene_number();
    renderer->bin_budget = BIN_BUDGET + (size_t)renderer->settings.threads * BIN_BUDGET_PER_THREAD;
    renderer->geometry.run = bin_chunk;
    renderer->geometry.user = renderer;
    renderer->geometry.max_helpers = renderer->settings.threads - 1;
}
