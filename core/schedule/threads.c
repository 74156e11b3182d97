#include "core/schedule/threads.h"

#include "core/schedule/cpus.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

enum { STACK_BYTES = 1 << 20 };

typedef struct {
    pthread_t id;
    void (*work)(Worker *worker);
    Worker worker;
} Thread;

static Thread *threads[TS_MAX_THREADS];
static int thread_count;
/* A thread inherits its creator's CPUs, and whichever thread first draws may be pinned to one. */
static CpuMask cpus;

int threads_count(void)
{
    return thread_count;
}

void threads_add_cpus(void)
{
    int known = cpu_mask_count(&cpus);
    cpu_mask_add(&cpus, 0);
    cpu_mask_add(&cpus, getpid());
    for (int i = cpu_mask_count(&cpus) > known ? 0 : thread_count; i < thread_count; i++)
        pthread_setaffinity_np(threads[i]->id, sizeof cpus, cpus.parts);
}

static void *run_thread(void *argument)
{
    Thread *thread = argument;
    float_mode_enter();
    pthread_setname_np(pthread_self(), "tessera");
    thread->work(&thread->worker);
    return NULL;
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

bool threads_add(void (*work)(Worker *worker))
{
    if (thread_count == 0)
        threads_add_cpus();
    Thread *thread = malloc(sizeof *thread);
    if (thread && worker_init(&thread->worker)) {
        thread->work = work;
        if (launch(thread)) {
            pthread_setaffinity_np(thread->id, sizeof cpus, cpus.parts);
            threads[thread_count++] = thread;
            return true;
        }
        worker_destroy(&thread->worker);
    }
    free(thread);
    return false;
}

void threads_join(void)
{
    for (int i = 0; i < thread_count; i++)
        pthread_join(threads[i]->id, NULL);
}

/* A child may go on to choose CPUs of its own. */
void threads_forget(void)
{
    for (; thread_count > 0; thread_count--) {
        worker_destroy(&threads[thread_count - 1]->worker);
        free(threads[thread_count - 1]);
    }
    cpus = (CpuMask){0};
}
