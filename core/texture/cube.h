/* From directions to the faces of a cube map. Only the sampler's kernel files include it. */
#pragma once

#include "core/texture/passes.h"
#include "simd/vector.h"

/* Masks. Where neither is set, z is the longest component. */
typedef struct {
    i32x8 is_x, is_y;
} MajorAxis;

/* The direction that is `depth` toward a face, and s and t along it from its centre. */
typedef struct {
    i32x8 face;
    f32x8 s, t, depth;
} FacePoint;

SIMD_INLINE void load_direction(const Lookup *lookup, int lane, f32x8 direction[3])
{
    direction[0] = f32x8_load(&lookup->coord[0]->lane[lane]);
    direction[1] = f32x8_load(&lookup->coord[1]->lane[lane]);
    direction[2] = f32x8_load(&lookup->coord[2]->lane[lane]);
}

SIMD_INLINE MajorAxis major_axis(const f32x8 direction[3])
{
    f32x8 x = f32x8_abs(direction[0]), y = f32x8_abs(direction[1]), z = f32x8_abs(direction[2]);
    i32x8 is_x = f32x8_less(y, x) & f32x8_less(z, x);
    return (MajorAxis){is_x, ~is_x & f32x8_less(z, y)};
}

SIMD_INLINE f32x8 by_axis(MajorAxis axis, f32x8 if_x, f32x8 if_y, f32x8 if_z)
{
    return f32x8_select(axis.is_x, if_x, f32x8_select(axis.is_y, if_y, if_z));
}

SIMD_INLINE f32x8 negate_where(i32x8 mask, f32x8 v)
{
    return (f32x8)((i32x8)v ^ (mask & INT32_MIN));
}

/* Table 3.19 of the specification. */
SIMD_INLINE FacePoint project_on_cube(const f32x8 direction[3])
{
    f32x8 x = direction[0], y = direction[1], z = direction[2];
    MajorAxis axis = major_axis(direction);
    f32x8 major = by_axis(axis, x, y, z);
    i32x8 is_negative = f32x8_less(major, f32x8_splat(0));
    return (FacePoint){.face = (~axis.is_x & (4 + axis.is_y + axis.is_y)) - is_negative,
                       .s = negate_where(is_negative & ~axis.is_y, f32x8_select(axis.is_x, -z, x)),
                       .t = f32x8_select(axis.is_y, negate_where(is_negative, z), -y),
                       .depth = f32x8_abs(major)};
}
