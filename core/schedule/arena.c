#include "core/schedule/arena.h"

#include <stdlib.h>

enum { USUAL_BYTES = 256 << 10 };

struct ArenaBlock {
    ArenaBlock *next;
    size_t bytes;
    alignas(ARENA_ALIGNMENT) char memory[];
};

static ArenaBlock *take_block(Arena *arena, size_t bytes)
{
    for (ArenaBlock **link = &arena->spare; *link; link = &(*link)->next) {
        ArenaBlock *block = *link;
        if (block->bytes >= bytes && block->bytes / 2 <= bytes) {
            *link = block->next;
            arena->spare_bytes -= block->bytes;
            return block;
        }
    }
    ArenaBlock *block = aligned_alloc(ARENA_ALIGNMENT, sizeof *block + bytes + ARENA_READ_AHEAD);
    if (block)
        block->bytes = bytes;
    return block;
}

void *arena_allocate_slowly(Arena *arena, size_t bytes)
{
    if (bytes > PTRDIFF_MAX / 2)
        return NULL;
    bytes = round_up(bytes, ARENA_ALIGNMENT);
    ArenaBlock *block = take_block(arena, bytes > USUAL_BYTES ? bytes : USUAL_BYTES);
    if (!block)
        return NULL;
    block->next = arena->used;
    arena->used = block;
    arena->bytes += block->bytes;
    if (block->bytes - bytes >= (size_t)(arena->end - arena->next)) {
        arena->next = block->memory + bytes;
        arena->end = block->memory + block->bytes;
    }
    return block->memory;
}

void arena_detach(Arena *arena, Arena *part)
{
    *part = (Arena){.used = arena->used, .bytes = arena->bytes};
    *arena = (Arena){.spare = arena->spare, .spare_bytes = arena->spare_bytes};
}

/* Returns how many bytes stay. */
static size_t trim(ArenaBlock **link, size_t most_bytes)
{
    size_t kept = 0;
    for (ArenaBlock *block; (block = *link);) {
        if (block->bytes > most_bytes - kept) {
            *link = block->next;
            free(block);
        } else {
            kept += block->bytes;
            link = &block->next;
        }
    }
    return kept;
}

/* The blocks that were used last are the likeliest to fit again, and to be in the cache. */
void arena_recycle(Arena *arena, Arena *part, size_t most_spare_bytes)
{
    for (ArenaBlock *block = part->used, *next; block; block = next) {
        next = block->next;
        block->next = arena->spare;
        arena->spare = block;
    }
    arena->spare_bytes += part->bytes;
    if (arena->spare_bytes > most_spare_bytes)
        arena->spare_bytes = trim(&arena->spare, most_spare_bytes);
    *part = (Arena){0};
}

void arena_destroy(Arena *arena)
{
    trim(&arena->used, 0);
    trim(&arena->spare, 0);
}
