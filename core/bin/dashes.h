/* The line stipple: which values of the counter it lets through. */
#pragma once

#include "core/bin/primitive.h"
#include "simd/vector.h"

typedef struct {
    u32x8 pattern;
    f32x8 per_factor;
} Dashes;

SIMD_INLINE Dashes dashes_of(const Style *style)
{
    return (Dashes){u32x8_splat(style->line_stipple), f32x8_splat(1.0f / (float)style->line_stipple_factor)};
}

/* Negative where it is on. Counters stay under 2^18, so the added half keeps the quotient clear of rounding errors. */
SIMD_INLINE i32x8 dash_signs(Dashes dashes, f32x8 counter)
{
    i32x8 bit = f32x8_truncate_to_int((counter + 0.5f) * dashes.per_factor) & 15;
    return (i32x8)u32x8_shift_left(dashes.pattern, 31 - bit);
}
