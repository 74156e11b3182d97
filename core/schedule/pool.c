#include "core/schedule/pool.h"

#include "core/schedule/threads.h"
#include "core/schedule/trace.h"

static struct {
    Jobs *list;        /* oldest first */
    News offers;       /* for the pool's threads: there may be something to do */
    News progress;     /* for the callers': that, or something is done */
    int working, busy; /* threads in a Jobs: the pool's, and all */
    atomic_uint retired;
    atomic_int forks;      /* while not 0, no job starts */
    atomic_bool is_closed; /* for good, to the pool's threads */
} pool;

static bool run_one(Jobs *jobs, Worker *worker)
{
    int index = atomic_load_explicit(&jobs->next, memory_order_relaxed);
    do {
        if (index >= atomic_load_explicit(&jobs->end, memory_order_acquire))
            return false;
    } while (!atomic_compare_exchange_weak(&jobs->next, &index, index + 1));
    jobs->run(jobs, index, worker);
    trace(TRACE_JOB, jobs, index);
    return true;
}

/* The functions from here on that do not take the lock expect it to be held. */

/* Whether every job of the phase has started, and nothing else keeps it from ending. */
static bool is_spent(const Jobs *jobs)
{
    return jobs->is_closed && jobs->blockers == 0 && jobs->next >= jobs->end;
}

static bool has_work(const Jobs *jobs)
{
    return !pool.forks && (jobs->next < jobs->end || (jobs->helpers == 0 && is_spent(jobs)));
}

static int free_places(const Crew *crew)
{
    return crew->is_stranded ? 0 : crew->max_helpers - crew->helpers;
}

static void work(Worker *worker);

/* Starts and wakes as many threads as have something to do. Small phases need none if the caller stays for them. */
static void rouse(bool caller_stays)
{
    int wanted = 0, most = 0;
    for (const Jobs *jobs = pool.list; jobs; jobs = jobs->link) {
        if (!has_work(jobs) || (jobs->is_small && caller_stays))
            continue;
        wanted += min_int(jobs->is_small ? 1 : max_int(jobs->end - jobs->next, 1), free_places(jobs->crew));
        most = max_int(most, jobs->crew->max_helpers);
    }
    if (wanted == 0 || pool.is_closed)
        return;
    while (threads_count() < min_int(pool.working + wanted, most) && threads_add(work))
        continue;
    int idle_awake = threads_count() - pool.working - pool.offers.asleep;
    news_tell(&pool.offers, wanted - idle_awake);
}

static void enlist(Jobs *jobs, bool goes_first)
{
    Jobs **link = &pool.list;
    while (*link && !goes_first)
        link = &(*link)->link;
    jobs->link = *link;
    *link = jobs;
    jobs->is_listed = true;
}

static void unlist(Jobs *jobs)
{
    Jobs **link = &pool.list;
    while (*link != jobs)
        link = &(*link)->link;
    *link = jobs->link;
    jobs->is_listed = false;
}

static void set_phase(Jobs *jobs, Phase phase)
{
    jobs->next = phase.first;
    jobs->end = phase.end;
    jobs->is_small = phase.is_small || phase.end - phase.first <= 1;
}

/* The caller is the only helper, which keeps the others out. */
static void end_phase(Jobs *jobs)
{
    Phase next = NO_MORE_PHASES;
    if (jobs->advance) {
        pool_unlock();
        next = jobs->advance(jobs);
        pool_lock();
    }
    trace(TRACE_PHASE, jobs, 0);
    jobs->helpers = 0;
    if (next.end >= 0) {
        set_phase(jobs, next);
    } else {
        unlist(jobs);
        trace(TRACE_DONE, jobs, 0);
        pool.retired++;
        if (jobs->retire)
            jobs->retire(jobs);
    }
    rouse(true);
}

/* Runs jobs of one phase until there are none or, for a thread that waits, until its wait may be over. */
static void help(Jobs *jobs, Worker *worker, const Wait *wait)
{
    unsigned retired = pool.retired;
    jobs->helpers++;
    pool.busy++;
    trace(TRACE_START, jobs, 0);
    if (jobs->next < jobs->end) {
        pool_unlock();
        while (run_one(jobs, worker) && !pool.forks)
            if (wait ? pool.retired != retired || has_passed(wait->deadline_ns) : pool.is_closed)
                break;
        pool_lock();
    }
    if (jobs->helpers == 1 && is_spent(jobs))
        end_phase(jobs);
    else
        jobs->helpers--;
    pool.busy--;
    news_announce(&pool.progress);
}

static void work(Worker *worker)
{
    pool_lock();
    while (!pool.is_closed) {
        Jobs *jobs = pool.list;
        while (jobs && !(has_work(jobs) && free_places(jobs->crew) > 0))
            jobs = jobs->link;
        if (!jobs) {
            news_await(&pool.offers, 0);
            continue;
        }
        Crew *crew = jobs->crew;
        crew->helpers++;
        pool.working++;
        help(jobs, worker, NULL);
        pool.working--;
        crew->helpers--;
    }
    pool_unlock();
}

/* If none of the crew's own jobs can run or is running, it is others' that hold them up. */
static Jobs *find_work_for(const Crew *crew)
{
    Jobs *foreign = NULL;
    bool is_under_way = false;
    for (Jobs *jobs = pool.list; jobs; jobs = jobs->link) {
        if (jobs->crew == crew && has_work(jobs))
            return jobs;
        is_under_way |= jobs->crew == crew && jobs->helpers > 0;
        foreign = foreign || !has_work(jobs) ? foreign : jobs;
    }
    return is_under_way ? NULL : foreign;
}

bool pool_wait(const Wait *wait)
{
    FloatMode mode = float_mode_enter();
    bool is_over;
    while (!(is_over = wait->is_over(wait->user)) && !has_passed(wait->deadline_ns)) {
        Jobs *jobs = wait->worker ? find_work_for(wait->crew) : NULL;
        if (jobs)
            help(jobs, wait->worker, wait);
        else
            news_await(&pool.progress, wait->deadline_ns);
    }
    rouse(false);
    float_mode_leave(mode);
    return is_over;
}

void pool_hand_over(Crew *crew, Worker *caller)
{
    FloatMode mode = float_mode_enter();
    crew->is_stranded = false;
    for (Jobs *jobs = pool.list; jobs;) {
        bool is_taken = jobs->crew == crew && jobs->is_small && has_work(jobs);
        if (is_taken)
            help(jobs, caller, &(Wait){0});
        jobs = is_taken ? pool.list : jobs->link;
    }
    rouse(false);
    float_mode_leave(mode);
}

bool pool_serves(const Crew *crew)
{
    return crew->max_helpers > 0 && !crew->is_stranded && !pool.is_closed && threads_count() > 0;
}

void pool_add_cpus(void)
{
    pool_lock();
    threads_add_cpus();
    pool_unlock();
}

/* Once the Jobs is listed, the lock is needed only to wake a thread. Only its owner lists it, or takes it off. */
void jobs_offer(Jobs *jobs, int count)
{
    Crew *crew = jobs->crew;
    trace(TRACE_OFFER, jobs, count);
    if (crew->max_helpers == 0)
        return;
    jobs->end = count;
    pool.offers.count += jobs->is_listed;
    if (jobs->is_listed && (crew->helpers == crew->max_helpers || count - jobs->next <= pool.offers.spinning))
        return;
    pool_lock();
    crew->is_stranded = false;
    if (!jobs->is_listed)
        enlist(jobs, false);
    rouse(true);
    pool_unlock();
}

void jobs_close(Jobs *jobs, int count, bool is_small)
{
    jobs->end = count;
    jobs->is_small = is_small;
    jobs->is_closed = true;
    trace(TRACE_SUBMIT, jobs, count);
    jobs->crew->is_stranded = false;
    if (!jobs->is_listed)
        enlist(jobs, false);
    rouse(true);
}

void jobs_cancel(Jobs *jobs)
{
    pool_lock();
    jobs->end = 0;
    while (jobs->helpers > 0)
        news_await(&pool.progress, 0);
    if (jobs->is_listed)
        unlist(jobs);
    pool_unlock();
}

static bool is_unlisted(const void *jobs)
{
    return !((const Jobs *)jobs)->is_listed;
}

void jobs_run(Jobs *jobs, Phase phase, Worker *caller)
{
    set_phase(jobs, phase);
    if (jobs->is_small || (jobs->crew->max_helpers == 0 && !is_tracing)) {
        FloatMode mode = float_mode_enter();
        for (int index = phase.first; index < phase.end; index++)
            jobs->run(jobs, index, caller);
        float_mode_leave(mode);
        return;
    }
    pool_lock();
    enlist(jobs, true);
    jobs_close(jobs, phase.end, false);
    pool_wait(&(Wait){.is_over = is_unlisted, .user = jobs, .crew = jobs->crew, .worker = caller});
    pool_unlock();
}

/* A child gets no threads, so no job may be half done when it is made. */
static void before_fork(void)
{
    pool_lock();
    pool.forks++;
    while (pool.busy > 0)
        news_await(&pool.progress, 0);
}

static void after_fork_in_parent(void)
{
    pool.forks--;
    rouse(false);
    news_announce(&pool.progress);
    pool_unlock();
}

/* What jobs_run() listed is on the stack of a thread that the child lacks. A pass may draw on memory that the parent
 * shares, such as a window's, so the child does not run it unasked. */
static void after_fork_in_child(void)
{
    for (Jobs *jobs = pool.list; jobs; jobs = jobs->link) {
        jobs->crew->is_stranded = true;
        if (!jobs->retire)
            unlist(jobs);
    }
    pool.forks = 0;
    threads_forget();
    news_init(&pool.offers);
    news_init(&pool.progress);
    pool_unlock();
}

__attribute__((constructor)) static void open_pool(void)
{
    news_init(&pool.offers);
    news_init(&pool.progress);
    pool.is_closed = pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child) != 0;
}

__attribute__((destructor)) static void close_pool(void)
{
    pool_lock();
    pool.is_closed = true;
    news_announce(&pool.offers);
    pool_unlock();
    threads_join();
    pool_lock();
    threads_forget();
    pool_unlock();
}
