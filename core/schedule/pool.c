#include "core/schedule/pool.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>

enum {
    /* Waking a thread takes tens of microseconds, so one that runs out of work looks for more for a moment. It yields
     * as it does, in case there are more threads than cores. */
    SPIN_NS = 200000,
    PAUSES_PER_YIELD = 64,
    STACK_BYTES = 1 << 20,
};

typedef struct {
    pthread_t id;
    Worker worker;
} Thread;

static struct {
    pthread_mutex_t lock;
    pthread_cond_t has_work, has_left;
    Jobs *list;
    atomic_uint offers; /* grows whenever there may be something new to do */
    atomic_int pauses;  /* while not 0, no thread of the pool starts a job */
    bool is_closed;     /* for good */
    int busy, asleep;   /* threads */
    int thread_count;
    Thread *threads[TS_MAX_THREADS];
} pool = {
    .lock = PTHREAD_MUTEX_INITIALIZER, .has_work = PTHREAD_COND_INITIALIZER, .has_left = PTHREAD_COND_INITIALIZER};

/* Returns false when it is time to give up spinning. */
static bool spin(uint64_t *deadline)
{
    for (int i = 0; i < PAUSES_PER_YIELD; i++)
        cpu_relax();
    uint64_t now = monotonic_ns();
    if (*deadline)
        sched_yield();
    else
        *deadline = now + SPIN_NS;
    return now < *deadline;
}

static bool run_one(Jobs *jobs, Worker *worker)
{
    int index = atomic_load_explicit(&jobs->next, memory_order_relaxed);
    do {
        if (index >= atomic_load_explicit(&jobs->count, memory_order_acquire))
            return false;
    } while (!atomic_compare_exchange_weak(&jobs->next, &index, index + 1));
    jobs->run(jobs->user, index, worker);
    return true;
}

/* The functions from here on that do not take the lock expect it to be held. */

static Jobs *find_work(void)
{
    for (Jobs *jobs = pool.pauses ? NULL : pool.list; jobs; jobs = jobs->link)
        if (jobs->next < jobs->count && jobs->helpers < jobs->max_helpers)
            return jobs;
    return NULL;
}

static void help(Jobs *jobs, Worker *worker)
{
    jobs->helpers++;
    pool.busy++;
    pthread_mutex_unlock(&pool.lock);
    while (!pool.pauses && run_one(jobs, worker))
        continue;
    pthread_mutex_lock(&pool.lock);
    jobs->helpers--;
    pool.busy--;
    pthread_cond_broadcast(&pool.has_left);
}

static void await_offer(void)
{
    unsigned seen = pool.offers;
    pthread_mutex_unlock(&pool.lock);
    for (uint64_t deadline = 0; pool.offers == seen && spin(&deadline);)
        continue;
    pthread_mutex_lock(&pool.lock);
    pool.asleep++;
    while (pool.offers == seen)
        pthread_cond_wait(&pool.has_work, &pool.lock);
    pool.asleep--;
}

static void *run_thread(void *argument)
{
    Thread *thread = argument;
    float_mode_enter();
    pthread_setname_np(pthread_self(), "tessera");
    pthread_mutex_lock(&pool.lock);
    while (!pool.is_closed) {
        Jobs *jobs = find_work();
        if (jobs)
            help(jobs, &thread->worker);
        else
            await_offer();
    }
    pthread_mutex_unlock(&pool.lock);
    return NULL;
}

static void free_threads(void)
{
    for (; pool.thread_count > 0; pool.thread_count--) {
        worker_destroy(&pool.threads[pool.thread_count - 1]->worker);
        free(pool.threads[pool.thread_count - 1]);
    }
}

/* A child gets no threads, so no job may be half done when it is made. What has not started, its owner will do. */
static void before_fork(void)
{
    pthread_mutex_lock(&pool.lock);
    pool.pauses++;
    while (pool.busy > 0)
        pthread_cond_wait(&pool.has_left, &pool.lock);
}

static void after_fork_in_parent(void)
{
    pool.pauses--;
    pool.offers++;
    pthread_cond_broadcast(&pool.has_work);
    pthread_mutex_unlock(&pool.lock);
}

/* The list may hold jobs of threads that the child lacks. Its own are listed again when it offers more. */
static void after_fork_in_child(void)
{
    for (Jobs *jobs = pool.list; jobs; jobs = jobs->link)
        jobs->is_listed = false;
    pool.list = NULL;
    pool.pauses = pool.is_closed;
    pool.asleep = 0;
    free_threads();
    pthread_cond_init(&pool.has_work, NULL);
    pthread_cond_init(&pool.has_left, NULL);
    pthread_mutex_unlock(&pool.lock);
}

__attribute__((constructor)) static void open_pool(void)
{
    pool.is_closed = pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child) != 0;
}

__attribute__((destructor)) static void close_pool(void)
{
    pthread_mutex_lock(&pool.lock);
    pool.is_closed = true;
    pool.pauses++;
    pool.offers++;
    pthread_cond_broadcast(&pool.has_work);
    pthread_mutex_unlock(&pool.lock);
    for (int i = 0; i < pool.thread_count; i++)
        pthread_join(pool.threads[i]->id, NULL);
    pthread_mutex_lock(&pool.lock);
    free_threads();
    pthread_mutex_unlock(&pool.lock);
}

/* A thread inherits its creator's signal mask, so there is no moment at which it could take one of the caller's. */
static bool launch(Thread *thread)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    sigset_t all, old;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &old);
    bool launched = pthread_create(&thread->id, &attributes, run_thread, thread) == 0 ||
                    pthread_create(&thread->id, NULL, run_thread, thread) == 0; /* thread-local data may not fit */
    pthread_sigmask(SIG_SETMASK, &old, NULL);
    pthread_attr_destroy(&attributes);
    return launched;
}

static bool add_thread(void)
{
    Thread *thread = malloc(sizeof *thread);
    if (thread && worker_init(&thread->worker)) {
        if (launch(thread)) {
            pool.threads[pool.thread_count++] = thread;
            return true;
        }
        worker_destroy(&thread->worker);
    }
    free(thread);
    return false;
}

void jobs_offer(Jobs *jobs, int count)
{
    atomic_store_explicit(&jobs->count, count, memory_order_release);
    int wanted = min_int(count - jobs->next, jobs->max_helpers - jobs->helpers);
    if (jobs->max_helpers == 0)
        return;
    pthread_mutex_lock(&pool.lock);
    if (!jobs->is_listed) {
        jobs->link = pool.list;
        pool.list = jobs;
        jobs->is_listed = true;
    }
    while (!pool.is_closed && pool.thread_count < min_int(pool.busy + wanted, jobs->max_helpers) && add_thread())
        continue;
    pool.offers++;
    int to_wake = min_int(wanted - (pool.thread_count - pool.busy - pool.asleep), pool.asleep);
    pthread_mutex_unlock(&pool.lock);
    for (; to_wake > 0; to_wake--)
        pthread_cond_signal(&pool.has_work);
}

void jobs_cancel(Jobs *jobs)
{
    jobs->count = 0;
    if (jobs->is_listed) {
        for (uint64_t deadline = 0; jobs->helpers > 0 && spin(&deadline);)
            continue;
        pthread_mutex_lock(&pool.lock);
        Jobs **link = &pool.list;
        while (*link != jobs)
            link = &(*link)->link;
        *link = jobs->link;
        jobs->is_listed = false;
        while (jobs->helpers > 0)
            pthread_cond_wait(&pool.has_left, &pool.lock);
        pthread_mutex_unlock(&pool.lock);
    }
    jobs->next = 0;
}

void jobs_finish(Jobs *jobs, int count, Worker *caller)
{
    if (jobs->is_listed && count > jobs->count)
        jobs_offer(jobs, count);
    jobs->count = count;
    FloatMode mode = float_mode_enter();
    while (run_one(jobs, caller))
        continue;
    float_mode_leave(mode);
    jobs_cancel(jobs);
}
