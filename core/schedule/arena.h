/* Scene memory: handed out in order, and taken back all at once. For one thread at a time. */
#pragma once

#include "core/basics.h"

/* Vector loads may pass the end of an allocation by ARENA_READ_AHEAD bytes. */
enum { ARENA_ALIGNMENT = 32, ARENA_READ_AHEAD = 64 };

typedef struct ArenaBlock ArenaBlock;

/* Zero bytes are an empty arena. */
typedef struct {
    char *next, *end;
    ArenaBlock *used, *spare;
    size_t bytes; /* of the used blocks */
} Arena;

void *arena_allocate_slowly(Arena *arena, size_t bytes);
/* Keeps up to `spare_bytes` for the next scene. */
void arena_reset(Arena *arena, size_t spare_bytes);

static inline void *arena_allocate(Arena *arena, size_t bytes)
{
    if (bytes >= (size_t)(arena->end - arena->next))
        return arena_allocate_slowly(arena, bytes);
    void *memory = arena->next;
    arena->next += round_up(bytes, ARENA_ALIGNMENT);
    return memory;
}
