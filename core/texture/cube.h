/* From directions to the faces of a cube map. Only the sampler's kernel files include it. */
#pragma once

#include "core/texture/passes.h"

/* Where neither is set, z is the longest component. */
typedef struct {
    maskn is_x, is_y;
} MajorAxis;

SIMD_INLINE void load_direction(const Lookup *lookup, size_t vector, f32xn direction[3])
{
    SIMD_UNROLL
    for (int axis = 0; axis < 3; axis++)
        direction[axis] = floats_at(lookup->coord[axis], vector);
}

SIMD_INLINE MajorAxis major_axis(const f32xn direction[3])
{
    f32xn x = f32xn_abs(direction[0]), y = f32xn_abs(direction[1]), z = f32xn_abs(direction[2]);
    maskn is_x = f32xn_less(y, x) & f32xn_less(z, x);
    return (MajorAxis){is_x, ~is_x & f32xn_less(z, y)};
}

SIMD_INLINE f32xn by_axis(MajorAxis axis, f32xn if_x, f32xn if_y, f32xn if_z)
{
    return f32xn_select(axis.is_x, if_x, f32xn_select(axis.is_y, if_y, if_z));
}
