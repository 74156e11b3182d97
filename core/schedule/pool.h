/* The process's one pool of worker threads. They start when first needed, block every signal, and sleep when idle.
 * A thread that waits for jobs runs them too, so everything still gets done if no thread can be had. The pool survives
 * fork(), exit() and dlclose().
 *
 * One lock guards the list of work. Starting a job does not take it. */
#pragma once

#include "core/schedule/lock.h"
#include "core/schedule/worker.h"

/* The jobs of one renderer. */
typedef struct {
    int max_helpers; /* of the pool's threads */

    /* The pool's own. */
    atomic_int helpers;
    bool is_stranded; /* by fork(): the child leaves its jobs alone until somebody wants them */
} Crew;

/* The jobs from `first` up to `end`. */
typedef struct {
    int first, end;
    bool is_small; /* over before another thread could start */
} Phase;

#define NO_MORE_PHASES ((Phase){.end = -1})

/* Work that comes in phases. The jobs of a phase start in order, in our floating-point mode. */
typedef struct Jobs Jobs;
struct Jobs {
    Crew *crew;
    void (*run)(Jobs *jobs, int index, Worker *worker);
    /* Called when a phase is done, by the thread that did the last of it, and returns the next. May be NULL. */
    Phase (*advance)(Jobs *jobs);
    /* Called after the last phase, with the lock held. May be NULL. The pool then touches the Jobs no more. */
    void (*retire)(Jobs *jobs);
    int blockers; /* the first phase may run, but is not done until this is 0; guarded by the lock */

    /* The pool's own; zero at first. */
    atomic_int next, end;
    int helpers;
    bool is_small, is_closed, is_listed;
    Jobs *link;
};

/* Workers may use the CPUs of every thread that has called this, and of the process's first thread. */
void pool_add_cpus(void);

/* Lets the pool start on the first `count` jobs of the first phase, which may yet grow. */
void jobs_offer(Jobs *jobs, int count);
/* For jobs that were never closed. Returns when those that have started are done; the others never run. */
void jobs_cancel(Jobs *jobs);
/* Runs one phase, ahead of all other work, and returns when it is done. */
void jobs_run(Jobs *jobs, Phase phase, Worker *caller);

/* The rest are called with the lock held, and may let go of it meanwhile. */

/* Gives the first phase its final size. A small one is left for the caller's next pool_hand_over(). */
void jobs_close(Jobs *jobs, int count, bool is_small);
/* Runs the crew's small phases, and wakes threads for the rest. */
void pool_hand_over(Crew *crew, Worker *caller);
/* Whether the crew's jobs get done though nobody waits for them. */
bool pool_serves(const Crew *crew);

typedef struct {
    bool (*is_over)(const void *user); /* asked with the lock held, at least whenever a Jobs retires */
    const void *user;
    Crew *crew;           /* whose jobs come first; may be NULL */
    Worker *worker;       /* NULL to run none */
    uint64_t deadline_ns; /* see has_passed() */
} Wait;

/* False if the deadline came first. */
bool pool_wait(const Wait *wait);
