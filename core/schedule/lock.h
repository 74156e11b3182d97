/* The pool's lock, and how threads wait under it: first spinning, and then asleep. */
#pragma once

#include "core/stats.h"

#include <pthread.h>
#include <stdatomic.h>

void pool_lock(void);
void pool_unlock(void);

/* Something that threads wait to hear of. Adding to `count` needs no lock, and reaches those that spin. */
typedef struct {
    atomic_uint count;
    atomic_int spinning;
    int asleep;
    pthread_cond_t bell;
} News;

/* Also in a child of fork(), which lacks the threads that were waiting. */
void news_init(News *news);

/* The rest are called with the lock held. */

void news_announce(News *news);
/* Wakes no more than `sleepers`, and only once the lock is free for them to take. */
void news_tell(News *news, int sleepers);
/* Lets go of the lock until there is news, or the deadline has passed. */
void news_await(News *news, uint64_t deadline_ns);

/* A deadline is on the clock of monotonic_ns(), or 0 for none. */
static inline bool has_passed(uint64_t deadline_ns)
{
    return deadline_ns && monotonic_ns() >= deadline_ns;
}
