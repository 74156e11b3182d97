/* What one compile or link runs on: arena memory, a log, and a way out.
 *
 * The first error ends the job, by a jump back to `job_run`. All memory is in arenas, so nothing leaks on the way,
 * and no code in between has to check for failure. */
#pragma once

#include "core/basics.h"

#include <setjmp.h>

/* Lines and columns count from 1. Column 0 means no place in particular. */
typedef struct {
    int string, line, column;
} Location;

#define NOWHERE ((Location){0, 0, 0})

typedef struct {
    struct ArenaBlock *blocks;
    char *free;
    size_t left;
} Arena;

enum { LOG_BYTES = 2048 };

typedef struct {
    Arena kept;    /* outlives the job, in its result */
    Arena scratch; /* freed when the job ends */
    size_t allocated;
    int steps;
    Location at; /* how far it has got, for errors with no place of their own */
    bool is_out_of_memory;
    jmp_buf exit;
    int log_length;
    char log[LOG_BYTES];
} Job;

/* Returns whether `work` ran to its end. */
bool job_run(Job *job, void (*work)(void *argument), void *argument);

_Noreturn void job_fail(Job *job, Location at, const char *format, ...) __attribute__((format(printf, 3, 4)));
_Noreturn void job_fail_for_memory(Job *job);
void job_warn(Job *job, Location at, const char *format, ...) __attribute__((format(printf, 3, 4)));
char *job_format(Job *job, Arena *arena, const char *format, ...) __attribute__((format(printf, 3, 4)));
/* The same as the format "%s%s%s", in a fraction of the time. */
char *job_join(Job *job, Arena *arena, const char *first, const char *second, const char *third);

/* Counts work that the length of the source does not bound. */
void job_spend(Job *job, int steps);

/* Zeroed memory. */
void *job_allocate(Job *job, Arena *arena, size_t bytes);
#define KEEP(job, Type, count) ((Type *)job_allocate(job, &(job)->kept, sizeof(Type) * (size_t)(count)))
#define SCRATCH(job, Type, count) ((Type *)job_allocate(job, &(job)->scratch, sizeof(Type) * (size_t)(count)))

void arena_free(Arena *arena);

/* An array that grows in an arena. It starts zeroed. */
#define LIST(Type)           \
    struct {                 \
        Type *items;         \
        int count, capacity; \
    }
#define APPEND(job, arena, list, item)                                                                             \
    do {                                                                                                           \
        if ((list).count == (list).capacity)                                                                       \
            (list).items = job_grow(job, &(job)->arena, (list).items, &(list).capacity, sizeof(__typeof__(item))); \
        (list).items[(list).count] = (item);                                                                       \
        (list).count++;                                                                                            \
    } while (0)

void *job_grow(Job *job, Arena *arena, const void *items, int *capacity, size_t item_size);
