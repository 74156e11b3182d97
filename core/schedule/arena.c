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

void arena_reset(Arena *arena, size_t spare_bytes)
{
    ArenaBlock *lists[] = {arena->used, arena->spare};
    *arena = (Arena){0};
    for (int i = 0; i < COUNT_OF(lists); i++) {
        for (ArenaBlock *block = lists[i], *next; block; block = next) {
            next = block->next;
            if (block->bytes > spare_bytes) {
                free(block);
                continue;
            }
            spare_bytes -= block->bytes;
            block->next = arena->spare;
            arena->spare = block;
        }
    }
}
