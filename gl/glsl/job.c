#include "gl/glsl/job.h"

#include "gl/glsl/limits.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK_BYTES = 16 << 10, MESSAGE_BYTES = 400 };

typedef struct ArenaBlock {
    struct ArenaBlock *next;
    char bytes[];
} ArenaBlock;

bool job_run(Job *job, void (*work)(void *argument), void *argument)
{
    if (setjmp(job->exit)) {
        arena_free(&job->scratch);
        arena_free(&job->kept);
        return false;
    }
    work(argument);
    arena_free(&job->scratch);
    return true;
}

static void write_message(Job *job, Location at, const char *severity, const char *format, va_list arguments)
{
    char *line = job->log + job->log_length;
    int length = at.column ? snprintf(line, MESSAGE_BYTES, "%d:%d(%d): %s: ", at.string, at.line, at.column, severity)
                           : snprintf(line, MESSAGE_BYTES, "%s: ", severity);
    length += vsnprintf(line + length, (size_t)(MESSAGE_BYTES - length), format, arguments);
    length = clamp_int(length, 0, MESSAGE_BYTES - 2);
    line[length++] = '\n';
    line[length] = '\0';
    job->log_length += length;
}

void job_fail(Job *job, Location at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    write_message(job, at, "error", format, arguments);
    va_end(arguments);
    longjmp(job->exit, 1);
}

void job_fail_for_memory(Job *job)
{
    job->is_out_of_memory = true;
    longjmp(job->exit, 1);
}

void job_warn(Job *job, Location at, const char *format, ...)
{
    if (job->log_length > LOG_BYTES - 2 * MESSAGE_BYTES) /* leave room for an error */
        return;
    va_list arguments;
    va_start(arguments, format);
    write_message(job, at, "warning", format, arguments);
    va_end(arguments);
}

char *job_format(Job *job, Arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t bytes = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);

    char *text = job_allocate(job, arena, bytes);
    va_start(arguments, format);
    (void)vsnprintf(text, bytes, format, arguments);
    va_end(arguments);
    return text;
}

char *job_join(Job *job, Arena *arena, const char *first, const char *second, const char *third)
{
    char *text = job_allocate(job, arena, strlen(first) + strlen(second) + strlen(third) + 1);
    stpcpy(stpcpy(stpcpy(text, first), second), third);
    return text;
}

void job_spend(Job *job, int steps)
{
    job->steps += steps;
    if (job->steps > GLSL_MAX_STEPS)
        job_fail(job, job->at, "the shader is too large: it takes more than %d steps to compile", GLSL_MAX_STEPS);
}

static char *add_block(Job *job, Arena *arena, size_t bytes)
{
    if (bytes > GLSL_MAX_MEMORY - job->allocated)
        job_fail(job, job->at, "the shader needs more than %d MiB to compile", GLSL_MAX_MEMORY >> 20);
    ArenaBlock *block = calloc(1, sizeof(ArenaBlock) + bytes);
    if (!block)
        job_fail_for_memory(job);
    job->allocated += bytes;
    block->next = arena->blocks;
    arena->blocks = block;
    return block->bytes;
}

void *job_allocate(Job *job, Arena *arena, size_t bytes)
{
    bytes = round_up(bytes ? bytes : 1, sizeof(void *));
    if (bytes > BLOCK_BYTES / 4)
        return add_block(job, arena, bytes);
    if (bytes > arena->left) {
        arena->free = add_block(job, arena, BLOCK_BYTES);
        arena->left = BLOCK_BYTES;
    }
    arena->free += bytes;
    arena->left -= bytes;
    return arena->free - bytes;
}

void arena_free(Arena *arena)
{
    while (arena->blocks) {
        ArenaBlock *next = arena->blocks->next;
        free(arena->blocks);
        arena->blocks = next;
    }
    *arena = (Arena){0};
}

void *job_grow(Job *job, Arena *arena, const void *items, int *capacity, size_t item_size)
{
    size_t old_bytes = (size_t)*capacity * item_size;
    *capacity = max_int(2 * *capacity, 4);
    void *grown = job_allocate(job, arena, (size_t)*capacity * item_size);
    return old_bytes ? memcpy(grown, items, old_bytes) : grown;
}
