/* A pass's memory: handed out in order, and taken back all at once. For one thread at a time. */
#pragma once

#include "core/basics.h"

/* Vector loads may pass the end of an allocation by ARENA_READ_AHEAD bytes. */
enum { ARENA_ALIGNMENT = 32, ARENA_READ_AHEAD = 64 };

typedef struct ArenaBlock ArenaBlock;

/* Zero bytes are an empty arena. */
typedef struct {
    char *next, *end;
    uintptr_t prefetched; /* up to here */
    ArenaBlock *used, *spare;
    size_t bytes, spare_bytes; /* of those blocks */
} Arena;

void *arena_allocate_slowly(Arena *arena, size_t bytes);
/* Moves all that has been handed out to an empty arena. */
void arena_detach(Arena *arena, Arena *part);
/* Takes a detached part back, and keeps up to `most_spare_bytes` for later. */
void arena_recycle(Arena *arena, Arena *part, size_t most_spare_bytes);
void arena_destroy(Arena *arena);

static inline void *arena_allocate(Arena *arena, size_t bytes)
{
    if (bytes >= (size_t)(arena->end - arena->next))
        return arena_allocate_slowly(arena, bytes);
    void *memory = arena->next;
    arena->next += round_up(bytes, ARENA_ALIGNMENT);
    return memory;
}

/* Call it now and then. A pass is larger than the caches, and a store that misses them holds up all that follow. */
static inline void arena_prefetch(Arena *arena)
{
    enum { AHEAD = 4096 };
    uintptr_t next = (uintptr_t)arena->next, line = arena->prefetched;
    if (line - next > AHEAD + CACHE_LINE)
        line = next;
    for (; line < next + AHEAD; line += CACHE_LINE)
        __builtin_prefetch((const void *)line, 1);
    arena->prefetched = line;
}
