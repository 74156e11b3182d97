#include "core/bin/blocks.h"

#include <sys/mman.h>

/* Maps twice as much, and trims it to a slab that is aligned. */
static char *map_slab(bool is_huge)
{
    char *mapped = mmap(NULL, 2 * (size_t)SLAB_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED)
        return NULL;
    size_t before = -(uintptr_t)mapped % SLAB_BYTES;
    if (before)
        munmap(mapped, before);
    munmap(mapped + before + SLAB_BYTES, SLAB_BYTES - before);
    madvise(mapped + before, SLAB_BYTES, is_huge ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
    return mapped + before;
}

bool blocks_take(Blocks *blocks, uint32_t *offset)
{
    uint32_t number = atomic_fetch_add_explicit(&blocks->taken, 1, memory_order_relaxed);
    uint32_t slab = number / (SLAB_BYTES / BLOCK_BYTES);
    if (slab >= MAX_SLABS)
        return false;
    if (!blocks->slab[slab]) {
        char *mapped = map_slab(slab > 0), *none = NULL; /* a small pass should not pay for a whole huge page */
        if (!mapped)
            return false;
        if (!atomic_compare_exchange_strong(&blocks->slab[slab], &none, mapped))
            munmap(mapped, SLAB_BYTES);
    }
    *offset = number * BLOCK_BYTES;
    return true;
}

void blocks_reset(Blocks *blocks, size_t spare_bytes)
{
    blocks->taken = 0;
    for (size_t slab = spare_bytes / SLAB_BYTES; slab < MAX_SLABS; slab++) {
        if (blocks->slab[slab]) {
            munmap(blocks->slab[slab], SLAB_BYTES);
            blocks->slab[slab] = NULL;
        }
    }
}
