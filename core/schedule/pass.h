/* Passes, and the order among them.
 *
 * Each resource has a queue of the submitted passes that use it, like a fair lock for readers and writers. A use has
 * its turn when it is first, or when it reads and so do all before it. A pass goes beyond its first phase once all its
 * uses have their turn. It joins all its queues at once, under the pool's lock, so it only ever waits for older passes,
 * and there can be no cycle. */
#pragma once

#include "core/schedule/pool.h"

typedef struct Pass Pass;

typedef struct Use Use;
struct Use {
    Resource *resource;
    Access access;
    bool is_queued, has_turn;
    size_t bytes; /* that it keeps alive */
    Pass *pass;
    Use *next;            /* of the pass */
    Use *earlier, *later; /* in the queue */
};

/* Its owner fills in the Jobs, but for `retire`, and adds the uses. */
struct Pass {
    Jobs jobs;
    Use *uses;
    uint64_t order;      /* among all submitted passes */
    atomic_bool is_done; /* from then on only its owner touches it */
};

void pass_init(Pass *pass, Crew *crew);
/* Takes a reference. `use` lasts as long as the pass. */
void pass_add_use(Pass *pass, Use *use, Resource *resource, Access access, size_t bytes);
/* Gives the first phase its final size, and puts the pass in line. */
void pass_submit(Pass *pass, int job_count, bool is_small);
/* For a pass that will never be submitted. */
void pass_cancel(Pass *pass);
/* Lets go of the resources of a pass that is done, or cancelled. */
void pass_release(Pass *pass);

/* Waits for the passes, submitted so far, that stand in the way of an access. `crew` and `worker` are the caller's, or
 * NULL. False if the time ran out first. */
bool passes_await(Resource *resource, Access access, uint64_t timeout_ns, Crew *crew, Worker *worker);
