/* Looking through a draw's indices, as the GL layer must before it copies client arrays or restarts primitives. */
#pragma once

#include "core/basics.h"
#include "simd/cpu.h"

#include <string.h>

/* `bytes` is 1, 2 or 4. Indices need no alignment. */
static inline uint32_t index_at(const void *indices, int bytes, size_t position)
{
    const uint8_t *at = (const uint8_t *)indices + position * (size_t)bytes;
    uint16_t narrow;
    uint32_t wide;
    switch (bytes) {
    case 1:
        return *at;
    case 2:
        memcpy(&narrow, at, sizeof narrow);
        return narrow;
    default:
        memcpy(&wide, at, sizeof wide);
        return wide;
    }
}

typedef struct {
    uint32_t low, high;
} IndexBounds;

typedef struct {
    /* Of at least one index. */
    IndexBounds (*bounds)(const void *indices, int bytes, size_t count);
    /* The position of the first that equals `wanted`, or `count`. */
    size_t (*find)(const void *indices, int bytes, size_t count, uint32_t wanted);
} IndexKernels;

DECLARE_KERNEL_TABLE(IndexKernels, index_kernels)
