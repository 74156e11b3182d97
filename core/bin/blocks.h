/* The memory that records are written to. Any number of workers take blocks at once, without a lock; the renderer takes
 * them all back when nobody is using them.
 *
 * Tiles read records in no order that a CPU can guess, and address translation would be much of the cost. So blocks
 * are cut from slabs that are huge pages where the system allows. */
#pragma once

#include "core/basics.h"

#include <stdatomic.h>

enum { BLOCK_BYTES = 32 << 10, SLAB_BYTES = 2 << 20, MAX_SLABS = 128 };

/* Zero bytes are an empty pool. */
typedef struct {
    atomic_uint taken;
    _Atomic(char *) slab[MAX_SLABS];
} Blocks;

/* Gives the block's offset in the pool. False if memory runs out. */
bool blocks_take(Blocks *blocks, uint32_t *offset);
/* Keeps about `spare_bytes` mapped for the next use. */
void blocks_reset(Blocks *blocks, size_t spare_bytes);

static inline char *blocks_address(const Blocks *blocks, uint32_t offset)
{
    return atomic_load_explicit(&blocks->slab[offset / SLAB_BYTES], memory_order_relaxed) + offset % SLAB_BYTES;
}
