#include "core/schedule/trace.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

bool is_tracing;
static FILE *file;
static _Thread_local long last_ns;

/* The thread's own time, so that a busy machine changes little. */
static long thread_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec * 1000000000 + now.tv_nsec;
}

/* What reading the clock costs is measured each time, and left out. */
void trace_write(TraceEvent event, const void *jobs, long number)
{
    long ns = thread_ns() - last_ns;
    (void)fprintf(file, "%c %ld %ld %ld\n", (int)event, (long)jobs, number, ns > 0 ? ns : 0);
    long before = thread_ns(), after = thread_ns();
    last_ns = after + (after - before);
}

__attribute__((constructor)) static void open_trace(void)
{
    const char *path = secure_getenv("TESSERA_TRACE");
    file = path && *path ? fopen(path, "ae") : NULL;
    is_tracing = file != NULL;
}

/* Other threads may still be drawing, so it stays open. */
__attribute__((destructor)) static void flush_trace(void)
{
    if (file)
        (void)fflush(file);
}
