#include "core/schedule/lock.h"

#include "simd/cpu.h"

#include <sched.h>

enum {
    /* Waking a thread takes tens of microseconds, so one that runs out of work looks for more for a moment. It yields
     * as it does, in case there are more threads than cores. */
    SPIN_NS = 200000,
    PAUSES_PER_YIELD = 64,
};

static pthread_mutex_t lock = PTHREAD_ADAPTIVE_MUTEX_INITIALIZER_NP;
static News *told;
static int to_wake;

void pool_lock(void)
{
    pthread_mutex_lock(&lock);
}

void pool_unlock(void)
{
    News *news = told;
    int sleepers = to_wake;
    to_wake = 0;
    pthread_mutex_unlock(&lock);
    for (; sleepers > 0; sleepers--)
        pthread_cond_signal(&news->bell);
}

void news_init(News *news)
{
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(&news->bell, &attributes);
    pthread_condattr_destroy(&attributes);
    news->spinning = news->asleep = 0;
}

void news_tell(News *news, int sleepers)
{
    news->count++;
    told = news;
    to_wake = min_int(sleepers, news->asleep);
}

/* Returns false when there is news, or it is time to give up spinning. */
static bool spin(const News *news, unsigned seen, uint64_t *deadline)
{
    for (int i = 0; i < PAUSES_PER_YIELD; i++) {
        if (news->count != seen)
            return false;
        cpu_relax();
    }
    uint64_t now = monotonic_ns();
    if (*deadline)
        sched_yield();
    else
        *deadline = now + SPIN_NS;
    return now < *deadline;
}

void news_announce(News *news)
{
    news->count++;
    if (news->asleep)
        pthread_cond_broadcast(&news->bell);
}

void news_await(News *news, uint64_t deadline_ns)
{
    unsigned seen = news->count;
    news->spinning++;
    pool_unlock();
    for (uint64_t spin_end = 0; spin(news, seen, &spin_end);)
        continue;
    news->spinning--;
    pool_lock();
    struct timespec until = {(time_t)(deadline_ns / 1000000000), (long)(deadline_ns % 1000000000)};
    news->asleep++;
    while (news->count == seen && !has_passed(deadline_ns)) {
        if (deadline_ns)
            pthread_cond_timedwait(&news->bell, &lock, &until);
        else
            pthread_cond_wait(&news->bell, &lock);
    }
    news->asleep--;
}
