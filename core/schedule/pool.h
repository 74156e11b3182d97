/* The process's one pool of worker threads. They start when first needed, block every signal, and sleep when idle.
 * The pool survives fork(), exit() and dlclose(). If threads cannot be had, callers do the work themselves.
 *
 * The thread that owns a Jobs offers and finishes it. */
#pragma once

#include "core/schedule/worker.h"

/* Numbered jobs, which are started in order, in our floating-point mode. */
typedef struct Jobs Jobs;
struct Jobs {
    void (*run)(void *user, int index, Worker *worker);
    void *user;
    int max_helpers; /* threads besides the owner */

    /* The pool's own; zero at first, and again once finished. */
    atomic_int count, next;
    atomic_int helpers;
    bool is_listed;
    Jobs *link;
};

/* Lets the pool start on the jobs below `count`, which may only grow. */
void jobs_offer(Jobs *jobs, int count);
/* Returns when all the jobs below `count` are done. The caller takes part, and the pool if it has been offered any. */
void jobs_finish(Jobs *jobs, int count, Worker *caller);
/* Returns when the jobs that have started are done. The others never run. */
void jobs_cancel(Jobs *jobs);
