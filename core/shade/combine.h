/* The arithmetic of a Writer on eight words: logic operations and masks, and every blend of RGBA8. For kernel files. */
#pragma once

#include "core/pipeline/color.h"
#include "core/pipeline/writer.h"

/* Any function of two bits, under a mask, is constant ^ (s & by_source) ^ (d & by_dest) ^ (s & d & by_both). */
typedef struct {
    u32x8 constant, by_source, by_dest, by_both;
} BitFunction;

/* `table` is as in OutputState. Outside the mask the function is the destination. */
SIMD_INLINE BitFunction bit_function(unsigned table, uint32_t mask)
{
    uint32_t both = -(table & 1), source = -(table >> 1 & 1), dest = -(table >> 2 & 1), neither = -(table >> 3 & 1);
    return (BitFunction){u32x8_splat(neither & mask), u32x8_splat((source ^ neither) & mask),
                         u32x8_splat((dest ^ neither) | ~mask), u32x8_splat((both ^ source ^ dest ^ neither) & mask)};
}

/* With a given source, it keeps some bits of the destination, and flips some. */
SIMD_INLINE u32x8 bits_kept(const BitFunction *function, u32x8 source)
{
    return function->by_dest ^ (source & function->by_both);
}

SIMD_INLINE u32x8 bits_flipped(const BitFunction *function, u32x8 source)
{
    return function->constant ^ (source & function->by_source);
}

/* A ByteFactor that does not read the destination. One shuffle both picks its bytes and widens them. */
typedef struct {
    u8x32 low, high;
    u16x16 flips;
} SourceFactor;

SIMD_INLINE SourceFactor source_factor(const ByteFactor *factor)
{
    u8x32 low = u8x32_shuffle(pixel_order(factor->from_source), doubled_bytes());
    return (SourceFactor){low, low + 8, weights_of(u32x8_splat(factor->flips)).low};
}

SIMD_INLINE Weights source_weights(const SourceFactor *factor, u32x8 source)
{
    return (Weights){(u16x16)u8x32_shuffle((u8x32)source, factor->low) >> 1 ^ factor->flips,
                     (u16x16)u8x32_shuffle((u8x32)source, factor->high) >> 1 ^ factor->flips};
}

SIMD_INLINE Weights any_weights(const ByteFactor *factor, u32x8 source, u32x8 dest)
{
    u8x32 picked = u8x32_shuffle((u8x32)source, pixel_order(factor->from_source)) |
                   u8x32_shuffle((u8x32)dest, pixel_order(factor->from_dest));
    return weights_of((u32x8)picked ^ factor->flips);
}

SIMD_INLINE u32x8 weighted_sum(u32x8 a, Weights of_a, u32x8 b, Weights of_b)
{
    return (u32x8)u8x32_add_saturated(weigh(a, of_a), weigh(b, of_b));
}

/* Every equation is worked out, and each channel keeps its own. */
SIMD_INLINE u32x8 blend_bytes(const ByteBlend *blend, u32x8 source, u32x8 dest)
{
    u32x8 s = (u32x8)weigh(source, any_weights(&blend->source, source, dest));
    u32x8 d = (u32x8)weigh(dest, any_weights(&blend->dest, source, dest));
    u8x32 added = u8x32_add_saturated((u8x32)(s & ~blend->subtracts_source), (u8x32)(d & ~blend->subtracts_dest));
    u8x32 subtracted = (u8x32)((s & blend->subtracts_source) | (d & blend->subtracts_dest));
    return ((u32x8)u8x32_subtract_saturated(added, subtracted) & ~(blend->takes_min | blend->takes_max)) |
           ((u32x8)u8x32_min((u8x32)source, (u8x32)dest) & blend->takes_min) |
           ((u32x8)u8x32_max((u8x32)source, (u8x32)dest) & blend->takes_max);
}
