/* The primitives of pixel_primitives.h, on eight lanes. */
#pragma once

#include "simd/maths.h"
#include "simd/pixel_primitives.h"
#include "simd/vector.h"

/* In each quad, four shorts from number `first` on, with a lane for each. */
SIMD_INLINE u32x8 u32x8_of_shorts(u32x8 v, uint32_t first)
{
    const u32x8 order = {0x80800100, 0x80800302, 0x80800504, 0x80800706,
                         0x80800100, 0x80800302, 0x80800504, 0x80800706};
    return (u32x8)u8x32_shuffle((u8x32)v, (u8x32)(order + first * 0x0202));
}

PIXEL_PRIMITIVES(DEFINE_PRIMITIVE)
