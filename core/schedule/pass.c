#include "core/schedule/pass.h"

#include "core/schedule/trace.h"

/* A thread with less time than this would risk it all on one job. */
enum { TIME_TO_HELP_NS = 5000000 };

static uint64_t submitted_passes;

static void give_turn(Use *use)
{
    use->pass->jobs.blockers -= !use->has_turn;
    use->has_turn = true;
}

static void enqueue(Use *use)
{
    Resource *resource = use->resource;
    Use *last = resource->last_use;
    if (last && last->pass == use->pass)
        return;
    use->is_queued = true;
    use->earlier = last;
    *(last ? &last->later : &resource->first_use) = use;
    resource->last_use = use;
    resource->writers += use->access == ACCESS_WRITE;
    use->pass->jobs.blockers++;
    if (!last || (last->has_turn && last->access == ACCESS_READ && use->access == ACCESS_READ))
        give_turn(use);
    for (; last && is_tracing; last = last->earlier)
        if (last->access == ACCESS_WRITE || use->access == ACCESS_WRITE)
            trace(TRACE_FOLLOWS, use->pass, (long)last->pass);
}

static void dequeue(Use *use)
{
    Resource *resource = use->resource;
    *(use->earlier ? &use->earlier->later : &resource->first_use) = use->later;
    *(use->later ? &use->later->earlier : &resource->last_use) = use->earlier;
    if (use->access == ACCESS_WRITE)
        resource->writers--;

    Use *next = resource->first_use;
    if (!next || next->has_turn)
        return;
    give_turn(next);
    for (; next->access == ACCESS_READ && next->later && next->later->access == ACCESS_READ; next = next->later)
        give_turn(next->later);
}

static void retire(Jobs *jobs)
{
    Pass *pass = (Pass *)jobs;
    for (Use *use = pass->uses; use; use = use->next) {
        if (use->is_queued)
            dequeue(use);
        use->resource->uses--;
    }
    pass->is_done = true;
}

void pass_init(Pass *pass, Crew *crew)
{
    *pass = (Pass){.jobs = {.crew = crew, .retire = retire}};
}

void pass_add_use(Pass *pass, Use *use, Resource *resource, Access access, size_t bytes)
{
    *use = (Use){.resource = resource, .access = access, .bytes = bytes, .pass = pass, .next = pass->uses};
    pass->uses = use;
    resource_retain(resource);
    resource->uses++;
    resource->open_uses++;
}

/* A pass stands in a queue only once, so its writes go first. */
void pass_submit(Pass *pass, int job_count, bool is_small)
{
    pool_lock();
    pass->order = ++submitted_passes;
    for (Use *use = pass->uses; use; use = use->next)
        if (use->access == ACCESS_WRITE)
            enqueue(use);
    for (Use *use = pass->uses; use; use = use->next) {
        if (use->access == ACCESS_READ)
            enqueue(use);
        use->resource->open_uses--;
    }
    jobs_close(&pass->jobs, job_count, is_small);
    pool_unlock();
}

void pass_cancel(Pass *pass)
{
    jobs_cancel(&pass->jobs);
    for (Use *use = pass->uses; use; use = use->next) {
        use->resource->open_uses--;
        use->resource->uses--;
    }
}

void pass_release(Pass *pass)
{
    for (Use *use = pass->uses; use; use = use->next)
        resource_release(use->resource);
    pass->uses = NULL;
}

typedef struct {
    const Resource *resource;
    Access access;
    uint64_t order; /* later passes do not count, or others could keep a caller waiting for ever */
} Claim;

static const Pass *find_obstacle(const Claim *claim)
{
    for (const Use *use = claim->resource->first_use; use && use->pass->order <= claim->order; use = use->later)
        if (use->access == ACCESS_WRITE || claim->access == ACCESS_WRITE)
            return use->pass;
    return NULL;
}

static bool has_no_obstacle(const void *claim)
{
    return !find_obstacle(claim);
}

bool passes_await(Resource *resource, Access access, uint64_t timeout_ns, Crew *crew, Worker *worker)
{
    pool_lock();
    Claim claim = {resource, access, submitted_passes};
    const Pass *obstacle = find_obstacle(&claim);
    Wait wait = {.is_over = has_no_obstacle, .user = &claim, .crew = crew, .worker = worker};
    Worker spare = {0};
    if (obstacle && !pool_serves(obstacle->jobs.crew)) {
        /* Nobody else will do it, so a caller that polls would poll for ever. */
        if (!worker && worker_init(&spare))
            wait.worker = &spare;
    } else if (timeout_ns < UINT64_MAX / 2) {
        wait.deadline_ns = monotonic_ns() + timeout_ns;
        wait.worker = timeout_ns < TIME_TO_HELP_NS ? NULL : worker;
    }
    bool is_over = !obstacle || pool_wait(&wait);
    pool_unlock();
    if (wait.worker == &spare)
        worker_destroy(&spare);
    return is_over;
}
