/* From a coordinate to a position along one axis of a level. Only this folder's kernel files include it. */
#pragma once

#include "core/texture/passes.h"
#include "simd/vector.h"

/* One axis of a level, in positions. */
typedef struct {
    f32x8 scale;     /* from a coordinate */
    f32x8 low, high; /* where the wrap mode stops a sample */
    i32x8 last;      /* the greatest whose footprint is inside */
} Axis;

/* How far inside the image's edges samples stop. The far edge itself belongs to the texel beyond, so a mode that stops
 * at the edges stops just short of them, by less than a linear filter can tell. */
static const float margins[] = {[WRAP_REPEAT] = 0.25f,
                                [WRAP_CLAMP] = 0.25f,
                                [WRAP_MIRROR] = POSITION_ONE * 0.5f,
                                [WRAP_MIRROR_ONCE] = POSITION_ONE * 0.5f,
                                [WRAP_CLAMP_TO_EDGE] = POSITION_ONE * 0.5f,
                                [WRAP_CLAMP_TO_BORDER] = POSITION_ONE * -0.5f};

SIMD_INLINE Axis measure_axis(i32x8 size, Wrap wrap, i32x8 ignored_bits)
{
    i32x8 extent = size << POSITION_BITS;
    f32x8 scale = f32x8_from_int(extent), margin = f32x8_splat(margins[wrap]);
    return (Axis){scale, margin, scale - margin, extent - POSITION_ONE + ignored_bits};
}

/* A position is a sample, stepped back by this and rounded to nearest. A linear filter steps back half a texel. A
 * nearest one rounds down, by stepping back half a unit, and ignores the fraction. */
SIMD_INLINE f32x8 lag_of(i32x8 is_linear)
{
    return f32x8_select(is_linear, f32x8_splat(POSITION_ONE * 0.5f), f32x8_splat(0.5f));
}

/* NaN goes to one end. */
SIMD_INLINE i32x8 position_along(const Axis *axis, Wrap wrap, f32x8 lag, f32x8 coord)
{
    f32x8 sample;
    if (wrap == WRAP_REPEAT)
        sample = (coord - f32x8_floor(coord)) * axis->scale;
    else if (wrap == WRAP_MIRROR)
        sample = f32x8_max(f32x8_abs(coord - 2 * f32x8_round(coord * 0.5f)) * axis->scale, axis->low);
    else if (wrap == WRAP_MIRROR_ONCE)
        sample = f32x8_max(f32x8_abs(coord) * axis->scale, axis->low);
    else
        sample = f32x8_max(coord * axis->scale, axis->low);
    return f32x8_round_to_int(f32x8_min(sample, axis->high) - lag);
}
