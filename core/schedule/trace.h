/* The cost and order of a process's jobs, for tools/simulate/cores.py, which alone knows the file's format.
 *
 * While there is a trace, contexts have one thread, and a pass runs only when something waits for it. So the trace
 * shows both what each job costs and where the application would have to wait. */
#pragma once

#include <stdbool.h>

/* An event also ends a stretch of time, which is the application's unless the comment says otherwise. */
typedef enum {
    TRACE_OFFER = 'O',   /* the number is how many jobs may start */
    TRACE_FOLLOWS = 'F', /* the number is a pass that must be done first */
    TRACE_SUBMIT = 'S',  /* the number is how many jobs the first phase has */
    TRACE_START = 'B',
    TRACE_JOB = 'J',   /* the time is the job's */
    TRACE_PHASE = 'P', /* the time is that of moving on to the next */
    TRACE_DONE = 'D',
} TraceEvent;

/* Budgets and bins are those of a context with this many threads. */
enum { TRACED_THREADS = 16 };

extern bool is_tracing;

void trace_write(TraceEvent event, const void *jobs, long number);

static inline void trace(TraceEvent event, const void *jobs, long number)
{
    if (is_tracing)
        trace_write(event, jobs, number);
}
