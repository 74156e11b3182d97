/* The pool's threads, as the system sees them. The pool's lock guards all but threads_join(). */
#pragma once

#include "core/schedule/worker.h"

int threads_count(void);
/* Starts one more, which calls `work` and ends. False if it cannot be had. */
bool threads_add(void (*work)(Worker *worker));
/* See pool_add_cpus(). */
void threads_add_cpus(void);
/* Waits for all of them to end. None may be added meanwhile. */
void threads_join(void);
/* Frees the memory of threads that have ended, or that a child of fork() lacks. */
void threads_forget(void);
