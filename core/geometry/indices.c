#include "core/geometry/indices.h"

#include "simd/vector.h"

SIMD_INLINE i32x8 load_indices(const void *indices, int bytes, size_t position)
{
    const uint8_t *at = (const uint8_t *)indices + position * (size_t)bytes;
    return bytes == 1 ? i32x8_load_bytes(at) : bytes == 2 ? i32x8_load_shorts(at) : i32x8_load(at);
}

/* With their top bits flipped, unsigned numbers are ordered as signed ones. */
SIMD_INLINE IndexBounds bounds_of(const void *indices, int bytes, size_t count)
{
    i32x8 low = i32x8_splat(INT32_MAX), high = i32x8_splat(INT32_MIN);
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        i32x8 flipped = load_indices(indices, bytes, i) ^ INT32_MIN;
        low = i32x8_min(low, flipped);
        high = i32x8_max(high, flipped);
    }
    IndexBounds bounds = {(uint32_t)(i32x8_least(low) ^ INT32_MIN), (uint32_t)(i32x8_greatest(high) ^ INT32_MIN)};
    for (; i < count; i++) {
        uint32_t index = index_at(indices, bytes, i);
        bounds.low = index < bounds.low ? index : bounds.low;
        bounds.high = index > bounds.high ? index : bounds.high;
    }
    return bounds;
}

SIMD_INLINE size_t find_in(const void *indices, int bytes, size_t count, uint32_t wanted)
{
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        unsigned found = i32x8_sign_bits(i32x8_equal(load_indices(indices, bytes, i), (i32x8)u32x8_splat(wanted)));
        if (found)
            return i + (size_t)__builtin_ctz(found);
    }
    while (i < count && index_at(indices, bytes, i) != wanted)
        i++;
    return i;
}

static IndexBounds bounds(const void *indices, int bytes, size_t count)
{
    return bytes == 1   ? bounds_of(indices, 1, count)
           : bytes == 2 ? bounds_of(indices, 2, count)
                        : bounds_of(indices, 4, count);
}

static size_t find(const void *indices, int bytes, size_t count, uint32_t wanted)
{
    return bytes == 1   ? find_in(indices, 1, count, wanted)
           : bytes == 2 ? find_in(indices, 2, count, wanted)
                        : find_in(indices, 4, count, wanted);
}

const IndexKernels KERNEL(index_kernels) = {.bounds = bounds, .find = find};
