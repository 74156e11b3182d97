#include "core/schedule/scene.h"

#include "core/shade/pipeline.h"

#include <sched.h>

enum {
    /* Each round loads and stores the tiles again, which costs more than keeping the bins out of the cache. */
    BIN_BUDGET = 32 << 20,
    BIN_BUDGET_PER_THREAD = 1 << 20,
    LARGEST_BIN_BUDGET = 128 << 20,
    KEPT_TABLE_BYTES = 8 << 20,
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
    if ((job > 0 && bins_are_full(renderer)) || !take_dash_counter(renderer, job, chunk)) {
        chunk->state = CHUNK_PUT_OFF;
        return;
    }
    uint64_t start = start_timing(renderer);
    binner_open(&worker->binner, &renderer->blocks, &renderer->grid);
    geometry_kernels(renderer->settings.kernels)
        ->bin(worker->geometry, worker->stage_scratch, chunk->first, &renderer->target, &worker->binner,
              &chunk->dash_counter, renderer->settings.print_stats ? &worker->counts : NULL);
    chunk->bins = &renderer->bins[renderer->bins_used++];
    bool is_binned = binner_close(&worker->binner, chunk->bins);
    renderer->table_bytes += worker->binner.ticket_count * sizeof(BinEntry) + chunk->bins->bin_count * sizeof(uint32_t);
    chunk->state = is_binned ? CHUNK_BINNED : CHUNK_PUT_OFF;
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
                     {&renderer->target, renderer->grid, &renderer->blocks, renderer->binned, 0, completes,
                      renderer->settings.print_stats, renderer->settings.maps_heat}};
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

/* Memory is kept from scene to scene, up to about the budget. */
static void recycle_bins(Renderer *renderer)
{
    size_t kept = 0;
    for (int i = 0; i < MAX_CHUNKS && (i < renderer->bins_used || renderer->bins[i].starts); i++) {
        kept += renderer->bins[i].capacity * sizeof(uint32_t);
        if (kept > KEPT_TABLE_BYTES)
            bins_destroy(&renderer->bins[i]);
    }
    blocks_reset(&renderer->blocks, renderer->bin_budget * 5 / 4);
    renderer->bins_used = 0;
    renderer->table_bytes = 0;
}

static void forget_chunks(Renderer *renderer)
{
    renderer->first_chunk = renderer->chunk_count = 0;
    *open_chunk(renderer) = (Chunk){0};
}

/* Bins up to `most` chunks, as the budget and memory allow, and draws them. Returns how many. */
static int draw_round(Renderer *renderer, int most, unsigned completes)
{
    Chunk *chunks = &renderer->chunks[renderer->first_chunk];
    if (most > 1)
        jobs_offer(&renderer->geometry, most);
    jobs_finish(&renderer->geometry, most, &renderer->caller);
    int binned = 0;
    while (binned < most && chunks[binned].state == CHUNK_BINNED)
        renderer->dash_counter = chunks[binned++].dash_counter;
    draw_tiles(renderer, binned, renderer->first_chunk + binned == renderer->chunk_count ? completes : 0);
    recycle_bins(renderer);
    for (int i = binned; i < most; i++)
        chunks[i].state = CHUNK_WAITING;
    renderer->first_chunk += binned;
    return binned;
}

/* A chunk that runs out of memory gets one more try, with all of it to itself, before it is lost. */
static void draw_closed_chunks(Renderer *renderer, unsigned completes)
{
    for (bool is_done = false; !is_done;) {
        int waiting = renderer->chunk_count - renderer->first_chunk;
        if (draw_round(renderer, waiting, completes) > 0 || waiting == 0 || draw_round(renderer, 1, completes) > 0) {
            is_done = renderer->first_chunk == renderer->chunk_count;
        } else {
            renderer->lost_drawing = true;
            renderer->first_chunk++;
        }
    }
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
    renderer->bin_budget =
        (size_t)min_int(BIN_BUDGET + renderer->settings.threads * BIN_BUDGET_PER_THREAD, LARGEST_BIN_BUDGET);
    renderer->geometry.run = bin_chunk;
    renderer->geometry.user = renderer;
    renderer->geometry.max_helpers = renderer->settings.threads - 1;
}
