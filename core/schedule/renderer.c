/* A renderer's life, its passes in flight, and waiting for them. */
#include "core/pipeline/routines.h"
#include "core/schedule/internal.h"
#include "core/schedule/trace.h"

#include <stdlib.h>

/* The caller waits rather than run further ahead than this. */
enum { PACED_PASSES = MAX_PASSES / 2, PACED_BYTES = 2 * PASS_BUDGET };

Renderer *renderer_create(const Settings *settings)
{
    Renderer *renderer = calloc(1, sizeof *renderer);
    if (!renderer || !worker_init(&renderer->caller)) {
        free(renderer);
        return NULL;
    }
    renderer->settings = *settings;
    renderer->write_routines = write_routines_create(settings);
    renderer->crew.max_helpers = settings->threads - 1;
    renderer->target.samples = 1;
    resource_init(&renderer->timeline, NULL);
    for (int i = 0; i < BIN_SETS; i++)
        bin_set_init(&renderer->bin_sets[i], is_tracing ? TRACED_THREADS : settings->threads);
    if (settings->threads > 1)
        pool_add_cpus();
    return renderer;
}

void release_done_passes(Renderer *renderer)
{
    for (Slot **link = &renderer->submitted, *slot; (slot = *link);) {
        if (!slot->pass.is_done) {
            link = &slot->next;
            continue;
        }
        *link = slot->next;
        renderer->submitted_count--;
        renderer->submitted_bytes -= slot->memory.bytes;
        pass_release(&slot->pass);
        arena_recycle(&renderer->arena, &slot->memory, PASS_BUDGET);
        if (slot->is_task)
            free(slot->task.arguments);
        slot->next = renderer->free_slots;
        renderer->free_slots = slot;
    }
}

/* An orphan is what the application has replaced or deleted, so that only passes keep it alive. One that several passes
 * use is shared out among them. */
static size_t orphan_bytes(const Slot *slot)
{
    size_t bytes = 0;
    for (const Use *use = slot->pass.uses; use; use = use->next) {
        int uses = use->resource->uses;
        bytes += use->resource->references <= uses ? use->bytes / (size_t)uses : 0;
    }
    return bytes;
}

bool count_orphans(Renderer *renderer)
{
    release_done_passes(renderer);
    size_t bytes = renderer->open ? orphan_bytes(renderer->open) : 0;
    for (const Slot *slot = renderer->submitted; slot; slot = slot->next)
        bytes += orphan_bytes(slot);
    bool is_over = bytes > ORPHAN_BUDGET - ORPHAN_COUNT_BYTES;
    renderer->held_bytes = is_over ? renderer->held_bytes : 0;
    return is_over;
}

static uint64_t start_waiting(const Renderer *renderer)
{
    return renderer->settings.print_stats ? monotonic_ns() : 0;
}

static void end_waiting(Renderer *renderer, uint64_t start)
{
    release_done_passes(renderer);
    if (!start)
        return;
    renderer->caller.counts.of[COUNT_WAITING_NS] += monotonic_ns() - start;
    stats_collect(&renderer->caller.counts);
}

static bool await(Renderer *renderer, Resource *resource, Access access, uint64_t timeout_ns)
{
    uint64_t start = start_waiting(renderer);
    bool is_over = passes_await(resource, access, timeout_ns, &renderer->crew, &renderer->caller);
    end_waiting(renderer, start);
    return is_over;
}

static bool has_a_done_pass(const void *user)
{
    const Slot *slot = ((const Renderer *)user)->submitted;
    while (slot && !slot->pass.is_done)
        slot = slot->next;
    return slot != NULL;
}

static void await_any_pass(Renderer *renderer)
{
    uint64_t start = start_waiting(renderer);
    pool_lock();
    pool_wait(
        &(Wait){.is_over = has_a_done_pass, .user = renderer, .crew = &renderer->crew, .worker = &renderer->caller});
    pool_unlock();
    end_waiting(renderer, start);
}

static void hand_over(Renderer *renderer)
{
    uint64_t start = start_waiting(renderer);
    pool_lock();
    pool_hand_over(&renderer->crew, &renderer->caller);
    renderer->must_finish |= !pool_serves(&renderer->crew) && !is_tracing;
    pool_unlock();
    end_waiting(renderer, start);
}

void renderer_keep_pace(Renderer *renderer)
{
    if (!renderer->needs_pace)
        return;
    hand_over(renderer);
    renderer->must_finish |= has_too_many_orphans(renderer);
    while (renderer->submitted && (renderer->must_finish || renderer->submitted_count > PACED_PASSES ||
                                   renderer->submitted_bytes > PACED_BYTES))
        await_any_pass(renderer);
    renderer->needs_pace = renderer->must_finish = renderer->is_over_budget = false;
}

Slot *slot_take(Renderer *renderer)
{
    release_done_passes(renderer);
    if (!renderer->free_slots && renderer->slots_used == MAX_PASSES)
        await_any_pass(renderer);
    Slot *slot = renderer->free_slots ? renderer->free_slots : &renderer->slots[renderer->slots_used++];
    renderer->free_slots = slot->next;
    slot->is_task = slot->uses_borrowed = false;
    slot->own_use_count = 0;
    return slot;
}

void slot_use(Slot *slot, Resource *resource, Access access)
{
    pass_add_use(&slot->pass, &slot->own_uses[slot->own_use_count++], resource, access, 0);
}

void slot_use_image(Slot *slot, Image *image, Access access)
{
    Image *root = image_root(image);
    slot_use(slot, &root->resource, access);
    slot->pass.uses->bytes = image_bytes(root);
    slot->uses_borrowed |= root->is_borrowed;
    if (image != root)
        slot_use(slot, &image->resource, access);
}

/* Callers may free their memory as soon as we return, whatever they have asked us to draw on it. */
void slot_submit(Renderer *renderer, Slot *slot, int job_count, bool is_small)
{
    slot_use(slot, &renderer->timeline, slot->is_task && slot->task.fence ? ACCESS_WRITE : ACCESS_READ);
    for (int i = 0; i < slot->own_use_count; i++)
        renderer->held_bytes += slot->own_uses[i].bytes;
    slot->next = renderer->submitted;
    renderer->submitted = slot;
    renderer->submitted_count++;
    renderer->submitted_bytes += slot->memory.bytes;
    renderer->must_finish |= slot->uses_borrowed;
    renderer->needs_pace = true;
    pass_submit(&slot->pass, job_count, is_small);
}

bool renderer_wait(Renderer *renderer, Resource *resource, Access access, uint64_t timeout_ns)
{
    if (!resource_is_in_flight(resource))
        return true;
    if (!renderer)
        return passes_await(resource, access, timeout_ns, NULL, NULL);
    submit_if_in_the_way(renderer, resource, access);
    if (access == ACCESS_READ && resource->writers == 0)
        return true;
    renderer->needs_pace = true; /* in a child of fork(), this is what starts threads */
    renderer_keep_pace(renderer);
    return await(renderer, resource, access, timeout_ns);
}

bool renderer_flush(Renderer *renderer)
{
    submit_open_pass(renderer);
    renderer_keep_pace(renderer);
    return !atomic_exchange(&renderer->lost_drawing, false);
}

void renderer_finish_submitted(Renderer *renderer)
{
    renderer->needs_pace = renderer->must_finish = renderer->submitted != NULL;
    renderer_keep_pace(renderer);
}

bool renderer_finish(Renderer *renderer)
{
    submit_open_pass(renderer);
    renderer_finish_submitted(renderer);
    return renderer_flush(renderer);
}

void renderer_destroy(Renderer *renderer)
{
    if (!renderer)
        return;
    if (renderer->open) {
        pass_cancel(&renderer->open->pass);
        pass_release(&renderer->open->pass);
    }
    renderer_finish_submitted(renderer);
    /* The thread that retired the last pass is done with the crew once it lets go of the lock. */
    pool_lock();
    pool_unlock();
    for (int i = 0; i < BUFFER_COUNT; i++)
        image_release(target_buffer(&renderer->target, i));
    for (int i = 0; i < BIN_SETS; i++)
        bin_set_destroy(&renderer->bin_sets[i]);
    arena_destroy(&renderer->arena);
    worker_destroy(&renderer->caller);
    write_routines_destroy(renderer->write_routines);
    free(renderer);
}

typedef struct {
    Jobs jobs;
    void (*run)(void *user, int index, Worker *worker);
    void *user;
} CallersJobs;

static void run_callers_job(Jobs *jobs, int index, Worker *worker)
{
    const CallersJobs *own = (const CallersJobs *)jobs;
    own->run(own->user, index, worker);
}

void renderer_run_jobs(Renderer *renderer, int count, bool worth_sharing, void (*run)(void *, int, Worker *),
                       void *user)
{
    CallersJobs own = {{.crew = &renderer->crew, .run = run_callers_job}, run, user};
    jobs_run(&own.jobs, (Phase){.end = count, .is_small = !worth_sharing}, &renderer->caller);
}

typedef struct {
    void (*job)(void *user, int index);
    void *user;
} PlainJobs;

static void plain_job(void *user, int index, Worker *worker)
{
    (void)worker;
    const PlainJobs *jobs = user;
    jobs->job(jobs->user, index);
}

void renderer_parallel_for(Renderer *renderer, int count, void (*job)(void *user, int index), void *user)
{
    renderer_run_jobs(renderer, count, true, plain_job, &(PlainJobs){job, user});
}
